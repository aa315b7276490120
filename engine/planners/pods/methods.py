"""The pods planner's methods. The defaults are those of Li, Deng and Ma (2024, Table 4)."""

from engine.solving.methods import Method
from engine.solving.parameters import RUNS, Parameter, annealing

LENGTH = (
    Parameter("intervals", 120, "Scoring intervals of a run.", least=1),
    Parameter("interval_length", 100, "Iterations of an interval.", least=1),
    RUNS,
)
COOLING = annealing(1.0, 0.001, 0.998)
SCORES = (
    Parameter("reaction", 0.1, "How fast the operators' weights follow their scores.", most=1),
    Parameter("score_best", 40.0, "An operator's score for a new best plan."),
    Parameter("score_better", 20.0, "Its score for a plan better than the current one."),
    Parameter("score_accepted", 10.0, "Its score for a worse plan that is accepted."),
)
MAX_REMOVED = Parameter("most_removed", 0, "Items removed at most. 0: the root of the pods with room, or 10.", most=500)
SCAN = Parameter("scan", 100, "Exchanges tried for each shaken slot. 0: no local search.", most=10_000)
CLASSES = Parameter("best_seller_slots", 3, "A SKU that requires more slots than this is a best seller.")

OFFERED = (
    Method("best", "Slotwise (recommended)", "engine.planners.pods.search.best:solve"),
    Method("exact", "Exact, with proof", "engine.planners.pods.exact.solve:solve"),
    Method("alns", "ALNS", "engine.planners.pods.published.alns:solve", (*LENGTH, *COOLING, *SCORES, MAX_REMOVED)),
    Method("greedy", "Greedy", "engine.planners.pods.published.greedy:solve"),
    Method("vns", "VNS", "engine.planners.pods.published.vns:solve", (*LENGTH, SCAN)),
    Method("vns-sa", "VNS with annealing", "engine.planners.pods.published.vns:solve", (*LENGTH, *COOLING, SCAN)),
    Method("avns", "Adaptive VNS", "engine.planners.pods.published.vns:solve", (*LENGTH, *SCORES[:3], SCAN)),
    Method("random", "Random fill", "engine.planners.pods.baselines:solve_random"),
    Method("dedicated", "Dedicated storage", "engine.planners.pods.published.dedicated:solve"),
    Method("class-based", "Class-based storage", "engine.planners.pods.published.class_based:solve", (CLASSES,)),
)
