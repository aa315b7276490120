"""The plain evaluator behind every figure of a pod plan."""

from weakref import WeakKeyDictionary

import numpy as np

from engine.arrays import CSR, NONE, Ints, Longs, pairs_within
from engine.planners.pods.problem import PodProblem, slot_counts
from engine.planners.pods.slots import Slots
from engine.site.orders import Orders

FIGURE_OF = {"visits": "pod_visits", "correlation": "correlation_gain", "pairing": "pairing"}
REMEMBERED = 8

_counted: WeakKeyDictionary[Slots, dict[tuple[Orders, bytes], dict[str, float]]] = WeakKeyDictionary()


def check(problem: PodProblem, filling: Ints) -> None:
    """Raises AssertionError for a filling that breaks a rule, which is a solver's fault."""
    if ((filling != problem.fixed) & (problem.fixed != NONE)).any():
        raise AssertionError("stored or locked stock has moved")
    if not np.array_equal(slot_counts(filling, problem.sku_count), problem.required):
        raise AssertionError("a SKU misses its required slots")
    new = np.flatnonzero(filling != problem.slots.stored)
    if not problem.compatibility.admits(new, filling[new]).all():
        raise AssertionError("a SKU does not fit its slot")


def figures(problem: PodProblem, filling: Ints) -> dict[str, float]:
    """Every figure on the orders searched."""
    check(problem, filling)
    found = visit_figures(problem, filling, problem.orders) if problem.orders else {}
    found["correlation_gain"] = correlation_gain(problem, filling)
    if problem.objective == "pairing":
        found["pairing"] = correlation_gain(problem, filling, by_slots=True)
    return found


def objective_figure(problem: PodProblem, filling: Ints) -> float:
    if problem.objective == "visits" and problem.orders:
        return visit_figures(problem, filling, problem.orders)["pod_visits"]
    return correlation_gain(problem, filling, by_slots=problem.objective == "pairing")


def visit_figures(problem: PodProblem, filling: Ints, orders: Orders) -> dict[str, float]:
    from engine.planners.pods.evaluate_kernels import visits_by_order

    # The search and then the plan ask for the same filling's visits, and Stop should not wait for both.
    key, counted = (orders, filling.tobytes()), _counted.setdefault(problem.slots, {})
    if key not in counted:
        contents = problem.slots.contents(filling)
        pods_of = contents.transposed(problem.sku_count)
        visits = int(visits_by_order(orders.lines, contents, pods_of).sum())
        lines = int(orders.frequency[pods_of.sizes > 0].sum())
        if len(counted) == REMEMBERED:
            del counted[next(iter(counted))]
        counted[key] = {"pod_visits": visits, "pile_on": lines / max(visits, 1)}
    return dict(counted[key])


def correlation_gain(problem: PodProblem, filling: Ints, by_slots: bool = False) -> float:
    """The summed correlation of the pairs that the filling adds to the pods.

    A pair counts once in a pod or, `by_slots`, as often as the scarcer of the two has slots there.
    """
    contents = problem.slots.contents(filling)
    before, after = (_slots_held(problem, contents, state) for state in (problem.slots.stored, filling))
    if not by_slots:
        before, after = np.minimum(before, 1), np.minimum(after, 1)
    ones, others = pairs_within(contents)
    added = np.minimum(after[ones], after[others]) - np.minimum(before[ones], before[others])
    ones, others, added = ones[added > 0], others[added > 0], added[added > 0]
    return float(np.sum(added * problem.correlation.of(contents.values[ones], contents.values[others])))


def _slots_held(problem: PodProblem, contents: CSR, filling: Ints) -> Longs:
    """For each pod and SKU of `contents`, its slots in this filling."""
    held = filling != NONE
    keys = contents.owners.astype(np.int64) << 32 | contents.values
    places = np.searchsorted(keys, problem.slots.pod_of[held].astype(np.int64) << 32 | filling[held])
    return np.bincount(places, minlength=len(keys))
