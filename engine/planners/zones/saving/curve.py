"""The saving against the number of moves, and which point of it to deliver.

Each point has two slottings under one cap on moves: the trial's, whose saving on the held-out orders is the forecast,
and the one made from all orders, which is delivered.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import NONE, Ints
from engine.planners.trial import Trial
from engine.planners.zones import evaluate
from engine.planners.zones.construction.chains import step_count
from engine.planners.zones.construction.today import todays_slotting
from engine.planners.zones.problem import ZoneProblem
from engine.planners.zones.saving.estimates import net_hours

CAP_SHARES = (0.007, 0.02, 0.04, 0.08, 0.15, 0.25, 0.4, 0.6)  # of the SKUs that may move
MIN_MOVE_GAIN = 0.005  # of the cost that a SKU causes, on average; a move that gains less earns nothing
CHANCE_DEVIATIONS = 2
NEWS = 0.05  # of today's cost; if demand drifts, a plan this far ahead of its trial plan follows a recent change


class SavingPoint(NamedTuple):
    """A point of the saving curve is a whole slotting, with the trial plan that forecasts its saving."""

    slotting: Ints
    moves: int
    steps: int
    figures: Mapping[str, float]
    promised: float  # the share of today's cost that it saves on the weighted orders that it was made from
    trial_slotting: Ints | None
    trial: Trial | None
    unforeseen: float  # the share that it promises for a change in demand which the trial plan could not know

    @property
    def saving(self) -> float:
        """Gives the share of today's cost that it saves: on the held-out orders, if there are any."""
        return self.trial.saving.percent / 100 if self.trial else self.promised


def curve_caps(problem: ZoneProblem) -> list[int]:
    """Returns the caps that the saving curve is drawn from: round numbers below the most moves, rising."""
    most = int(np.count_nonzero(problem.layout.home[problem.movable] != NONE))
    most = most if problem.max_moves is None else min(most, problem.max_moves)
    return sorted({cap for share in CAP_SHARES if 2 <= (cap := int(float(f"{share * most:.2g}"))) < most})


def point_of(problem: ZoneProblem, slotting: Ints, tried: Ints | None) -> SavingPoint:
    """Has the evaluator count a slotting, and its trial plan if it has one."""
    promised, trial, unforeseen = _promised(problem, slotting), None, 0.0
    if (
        tried is not None
        and (trial := _trial_of(problem, tried))
        and not trial.saving.too_few
        and np.ptp(problem.weights)
    ):
        unforeseen = max(0, promised - _promised(problem, tried) - NEWS)
    moves, steps = problem.layout.moved(slotting), step_count(problem, slotting)
    return SavingPoint(
        slotting, moves, steps, evaluate.figures_of(problem, slotting), promised, tried, trial, unforeseen
    )


def trial_point_of(problem: ZoneProblem, tried: Ints) -> SavingPoint:
    """Scores a trial plan as if it were to be delivered, before the plan from all orders is known."""
    assert problem.for_trial
    moves = problem.layout.moved(tried)  # about as many as its steps, which are slow to count
    promised = _promised(problem.for_trial, tried)
    return SavingPoint(tried, moves, moves, {}, promised, tried, _trial_of(problem, tried), 0)


def todays_forecast(problem: ZoneProblem) -> float:
    return evaluate.forecast_cost(problem, todays_slotting(problem))


def _trial_of(problem: ZoneProblem, tried: Ints) -> Trial | None:
    return evaluate.trial_of(problem, todays_slotting(problem.for_trial), tried) if problem.for_trial else None


def _promised(problem: ZoneProblem, slotting: Ints) -> float:
    today = todays_forecast(problem)
    return 1 - evaluate.forecast_cost(problem, slotting) / today if today else 0.0


def pareto_front(points: Iterable[SavingPoint]) -> tuple[SavingPoint, ...]:
    """Keeps the points that promise more than any with fewer moves."""
    kept: list[SavingPoint] = []
    for point in sorted(points, key=lambda point: (point.moves, -point.promised)):
        if not kept or point.promised > kept[-1].promised:
            kept.append(point)
    return tuple(kept)


def worth_its_moves(problem: ZoneProblem, points: Sequence[SavingPoint], weeks: float | None) -> SavingPoint:
    """Picks the point that saves most, over so many weeks and after its moves. Of equals it takes the fewest moves.

    A trial on too few orders says less than the orders searched do, and is passed over. A gain that may be chance
    counts as none, as the best of several such would always look like one.
    """
    metres = todays_forecast(problem) / len(problem.orders)

    def worth(point: SavingPoint) -> tuple[float, int]:
        if point.trial and not point.trial.saving.too_few:
            gains = (point.trial.before - point.trial.after) * problem.cost_of_goal_unit
            chance = gains.std() / np.sqrt(len(gains) / problem.cart_orders)  # a cart's orders gain alike
            saved = float(gains.mean()) + point.unforeseen * metres
            saved = min(saved, 0) if saved < CHANCE_DEVIATIONS * chance else saved
            saved -= (weeks is None) * MIN_MOVE_GAIN * metres * point.moves / np.count_nonzero(problem.picks)
        else:
            saved = point.promised * metres
        saved *= problem.no_room.keeps_order.mean()
        return saved if weeks is None else net_hours(problem.site, saved, point.steps, weeks), -point.moves

    return max(points, key=worth)
