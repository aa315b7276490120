"""Hours against positions: what smaller and larger lots would give in the long run on all waves."""

import numpy as np

from engine.arrays import Longs
from engine.planners.waves import evaluate
from engine.planners.waves.problem import WaveProblem
from engine.progress import Monitor

TASK = "Trying smaller and larger lots"
POINTS, MIN_POINTS = 12, 5
WORK = 1_500_000  # the most points times entries
REACH = 0.65, 1.25  # the least and the most positions, against those of the lots that the curve is to show


def curve_points(problem: WaveProblem, shown: list[Longs], monitor: Monitor) -> list[tuple[int, float]]:
    """Returns the peak totes and the hours of ever larger lots, on a range that covers the lots `shown`."""
    # These load numba.
    from engine.planners.waves.search.construction import largest_within, priced_rule
    from engine.planners.waves.search.expected_cost import lots_of, nearest_candidates
    from engine.planners.waves.search.objective import objective_for

    monitor.checkpoint(TASK)
    objective = objective_for(problem, 1)
    objective = objective._replace(limits=objective.limits._replace(surge=0.0))
    rule, rates = priced_rule(objective), problem.equipment.rates
    # With so many totes a lot, the two stores are equally busy. Beyond that, more positions gain nothing.
    even = np.minimum(max(1, round(rates.shuttle / rates.crane)) * problem.packing.tote, problem.packing.pallet)
    stocks = [max(1, objective.positions(nearest_candidates(objective.expected, lots))) for lots in (*shown, even)]
    least = REACH[0] * min(stocks)
    count = min(POINTS, max(MIN_POINTS, WORK // max(1, len(problem.demand.cases))))
    found = set()
    for done, positions in enumerate(np.geomspace(least, max(*stocks[:-1], REACH[1] * stocks[-1]), count).tolist()):
        monitor.checkpoint(TASK, done / count)
        lots = lots_of(objective.expected, largest_within(objective, rule, positions))
        figures = evaluate.long_run(problem, lots).figures
        found.add((int(figures["peak_totes"]), figures["hours"]))
    return sorted(found)
