"""The plain evaluator behind every figure of a pallet sequence."""

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.sequence.problem import RefillProblem, Schedule


def check(problem: RefillProblem, schedule: Schedule) -> None:
    """Raises AssertionError for a schedule that cannot be carried out, which is a solver's fault."""
    for order in schedule:
        if not np.array_equal(np.sort(order), np.arange(problem.sku_count)):
            raise AssertionError("a pallet is missing or comes twice")
    first, last = problem.stays(schedule)
    if (first > last).any():
        raise AssertionError("a pallet leaves before it comes")
    if first[: problem.preloaded].any():
        raise AssertionError("a pallet that is at the station comes later")


def service_steps(problem: RefillProblem, schedule: Schedule) -> Ints:
    """Returns the step at which each need is served, if every unit makes its fewest trips.

    A unit waits until one of its pallets is about to leave, and is then served from all that are there.
    """
    check(problem, schedule)
    first, last = problem.stays(schedule)
    units, skus = problem.needs.row_indices, problem.needs.values
    steps = np.full(len(skus), NONE)
    waiting = np.arange(len(skus))
    while len(waiting):
        next_trip = np.full(problem.needs.row_count, problem.steps)
        np.minimum.at(next_trip, units[waiting], last[skus[waiting]])
        trip = next_trip[units[waiting]]
        present = first[skus[waiting]] <= trip
        steps[waiting[present]] = trip[present]
        waiting = waiting[~present]
    return ints(steps)


def trips_by_unit(problem: RefillProblem, schedule: Schedule) -> Ints:
    trips = np.sort(problem.needs.row_indices.astype(np.int64) * problem.steps + service_steps(problem, schedule))
    return ints(np.bincount(trips[np.diff(trips, prepend=-1) != 0] // max(1, problem.steps)))


def unit_trips(problem: RefillProblem, schedule: Schedule) -> int:
    return int(trips_by_unit(problem, schedule).sum())


def figures(problem: RefillProblem, schedule: Schedule) -> dict[str, float]:
    trips = unit_trips(problem, schedule)
    return {"unit_trips": trips, "needs_per_trip": len(problem.needs.values) / max(trips, 1)}
