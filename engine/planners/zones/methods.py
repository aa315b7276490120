"""The zones planner's methods. Models A to E and their defaults are those of Al Nashmi (2024, Figure 9)."""

from engine.solving.methods import Method, WarmUp
from engine.solving.parameters import Parameter

RANKINGS = ("a", "b", "c")
RATIOS = (
    Parameter("score_ratio", "2:1", "The zones' shares of correlation, from the farthest to the nearest."),
    Parameter("picking_ratio", "1:2", "Their shares of the picks. Too few or too many numbers are spread evenly."),
)
CLASSES = (
    Parameter("a_share", 0.2, "The share of the SKUs in class A, nearest the depot.", most=1),
    Parameter("b_share", 0.3, "The share in class B. The rest are class C.", most=1),
)
WARM_UPS = (
    WarmUp("engine.planners.zones.search.warm_up:pair_loop", 30),
    WarmUp("engine.planners.zones.search.warm_up:trip_loop", 15),
    WarmUp("engine.planners.zones.search.warm_up:starts", 15),
)


def _model(letter: str, penalty: float, ranking: str, ratios: tuple[Parameter, ...] = RATIOS) -> Method:
    own = (
        Parameter("penalty", penalty, "The paper's t: a missed target costs about 1 − 1/t of the miss.", 1, 1e6),
        Parameter("ranking", ranking, "The order of the SKUs within a zone.", choices=RANKINGS),
    )
    return Method(
        f"model-{letter}",
        f"Model {letter.upper()}",
        f"engine.planners.zones.published.models:solve_{letter}",
        (*ratios, *own),
    )


OFFERED = (
    Method("best", "Slotwise (recommended)", "engine.planners.zones.search.best:solve", warm_ups=WARM_UPS),
    _model("a", 2.0, "a"),
    _model("b", 2.0, "a"),
    _model("c", 2.0, "a", ratios=()),
    _model("d", 10.0, "a"),
    _model("e", 10.0, "c"),
    Method("frequency", "By frequency", "engine.planners.zones.baselines:solve_frequency"),
    Method("class-based", "Class-based (ABC)", "engine.planners.zones.baselines:solve_class_based", CLASSES),
    Method("random", "Random", "engine.planners.zones.baselines:solve_random"),
    Method("today", "As today", "engine.planners.zones.baselines:solve_today"),
)
