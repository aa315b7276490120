"""The plain evaluator behind every figure of a pod plan."""

import numpy as np

from engine.arrays import CSR, NONE, Floats, Ints, Longs, pairs_within
from engine.caching import cached_by_first
from engine.planners.pods.problem import PodProblem, slot_counts
from engine.planners.pods.slots import Slots
from engine.planners.trial import Trial
from engine.site.orders import Orders

FIGURE_OF = {"visits": "pod_visits", "correlation": "correlation_gain", "pairing": "pairing"}
CACHED_ASSIGNMENTS = 8  # the search and then the plan ask for the same visits, and Stop should not wait for both


def check(problem: PodProblem, assignment: Ints) -> None:
    """Raises AssertionError for an assignment that breaks a rule, which is a solver's fault."""
    if ((assignment != problem.fixed) & (problem.fixed != NONE)).any():
        raise AssertionError("stored or locked stock has moved")
    if not np.array_equal(slot_counts(assignment, problem.sku_count), problem.required):
        raise AssertionError("a SKU misses its required slots")
    new = np.flatnonzero(assignment != problem.slots.stored)
    if not problem.compatibility.admits(new, assignment[new]).all():
        raise AssertionError("a SKU does not fit its slot")


def figures(problem: PodProblem, assignment: Ints) -> dict[str, float]:
    """Checks an assignment, and returns all its figures on all orders."""
    check(problem, assignment)
    found = visit_figures(problem, assignment, problem.orders) if problem.orders else {}
    found["correlation_gain"] = correlation_gain(problem, assignment)
    if problem.objective == "pairing":
        found["pairing"] = correlation_gain(problem, assignment, by_slots=True)
    return found


def objective_figure(problem: PodProblem, assignment: Ints) -> float:
    if problem.objective == "visits" and problem.orders:
        return visit_figures(problem, assignment, problem.orders)["pod_visits"]
    return correlation_gain(problem, assignment, by_slots=problem.objective == "pairing")


def trial_of(problem: PodProblem, baseline: Ints, assignment: Ints) -> Trial | None:
    """Scores a trial plan and the baseline on the held-out orders, if there are any."""
    if not (orders := problem.held_out):
        return None
    before, after = (visits(problem, each, orders) for each in (baseline, assignment))
    figures = visit_figures(problem, assignment, orders), visit_figures(problem, baseline, orders)
    return Trial(*figures, "pod_visits", before, after)


def visit_figures(problem: PodProblem, assignment: Ints, orders: Orders) -> dict[str, float]:
    total = round(visits(problem, assignment, orders).sum())
    lines = int(orders.frequency[slot_counts(assignment, problem.sku_count) > 0].sum())
    return {"pod_visits": total, "pile_on": lines / max(total, 1)}


def visits(problem: PodProblem, assignment: Ints, orders: Orders) -> Floats:
    """Counts each order's pod visits. Where several orders are open, it has its share of each."""
    return _visits(problem.slots, assignment, orders, problem.sku_count, problem.station_orders)


@cached_by_first(CACHED_ASSIGNMENTS)
def _visits(slots: Slots, assignment: Ints, orders: Orders, sku_count: int, places: int) -> Floats:
    from engine.planners.pods.evaluate_kernels import visits_at_station, visits_by_order

    contents = slots.contents(assignment)
    given = orders.lines, contents, contents.transposed(sku_count)
    return visits_at_station(*given, places) if places > 1 else visits_by_order(*given).astype(float)


def correlation_gain(problem: PodProblem, assignment: Ints, by_slots: bool = False) -> float:
    """Returns the summed correlation of the pairs that the assignment adds to the pods.

    A pair counts once in a pod or, `by_slots`, as often as the scarcer of the two has slots there.
    """
    contents = problem.slots.contents(assignment)
    before, after = (_slots_held(problem, contents, each) for each in (problem.slots.stored, assignment))
    if not by_slots:
        before, after = np.minimum(before, 1), np.minimum(after, 1)
    ones, others = pairs_within(contents)
    added = np.minimum(after[ones], after[others]) - np.minimum(before[ones], before[others])
    ones, others, added = ones[added > 0], others[added > 0], added[added > 0]
    return float(np.sum(added * problem.correlation.of(contents.values[ones], contents.values[others])))


def _slots_held(problem: PodProblem, contents: CSR, assignment: Ints) -> Longs:
    """Counts the slots that each SKU of `contents` has in its pod under this assignment."""
    held = assignment != NONE
    keys = contents.row_indices.astype(np.int64) << 32 | contents.values
    places = np.searchsorted(keys, problem.slots.pod_of[held].astype(np.int64) << 32 | assignment[held])
    return np.bincount(places, minlength=len(keys))
