import math

import numpy as np
import pytest

from engine.planners.pods.published import alns_operators as operators
from tests.engine.planners.pods.builders import (
    pods_of,
    sorted_pods,
    state_of,
)

pytestmark = pytest.mark.usefixtures("uncompiled")

FIVE_ITEMS = ["Xab", "Xcd", "Xe"], {"AX": 0.4, "BX": 0.1, "CX": 0.3, "DX": 0.2}
CONTESTED = ["Xa", "Yb"], {"AX": 0.9, "AY": 0.8, "BX": 0.7, "BY": 0.1}


def chosen_by(operator, wanted, problem, state):
    removal = operators.new_removal(state, 0)
    slots = removal.slots[: operator(state, removal, wanted)]
    return "".join(sorted(problem.site.skus[state.assignment[slots]]))


def with_all_removed(pods, correlations, **columns):
    problem, state = state_of(pods, correlations, **columns)
    removal, slots = operators.new_removal(state, 0), np.flatnonzero(state.assignment != problem.fixed)
    removal.slots[: len(slots)] = slots
    operators.remove_items(state, removal, len(slots), 0)
    return problem, state, removal


def repaired_by(operator, pods, correlations, **columns):
    problem, state, removal = with_all_removed(pods, correlations, **columns)
    if not operators.repair(state, removal, operator):
        return None
    return sorted_pods(problem, state.assignment), pytest.approx(state.objective[0], abs=1e-6)


@pytest.mark.parametrize(("pods", "given", "most"), [(4, 0, 10), (121, 0, 11), (122, 0, 12), (4, 5, 5), (4, 1, 2)])
def test_at_most_the_root_of_the_pods_with_room_or_ten_items_are_removed(pods, given, most):
    _, state = state_of(["Xa"] * pods + ["X"] * 30, {"AX": 1})
    assert operators.new_removal(state, given).most_items == most


@pytest.mark.parametrize(("draw", "removed"), [(0, 2), (0.3, 5), (0.99, 10)])
def test_the_number_removed_follows_algorithm_3(draw, removed, draws):
    problem, state = state_of(["Xa"] * 12, {"AX": 1})
    draws(draw)  # L = 2 + ceil((10 - 2) * draw)
    operators.destroy(state, operators.new_removal(state, 0), operators.RANDOM)
    assert (pods_of(problem, state.assignment).count("X."), state.objective[0]) == (removed, 12 - removed)


def test_random_destroy_may_choose_any_incoming_items_and_nothing_else():
    problem, state = state_of(["Xab", "X.", "c."], {"AX": 1})
    assert {chosen_by(operators.random_destroy, 2, problem, state) for _ in range(40)} == {"AB", "AC", "BC"}
    assert chosen_by(operators.random_destroy, 5, problem, state) == "ABC"


def test_pod_destroy_chooses_one_item_from_each_of_some_pods():
    problem, state = state_of(["Xab", "X.", "c.", "d"], {"AX": 1})
    assert {chosen_by(operators.pod_destroy, 2, problem, state) for _ in range(60)} == {"AC", "AD", "BC", "BD", "CD"}
    assert chosen_by(operators.pod_destroy, 5, problem, state) in ("ACD", "BCD")


@pytest.mark.parametrize(
    ("wanted", "chosen"),
    [
        (2, "BC"),  # B (0.1) adds less than A (0.4), and C is drawn from outside the sample
        (3, "BCD"),  # the lower ceil(3 / 2) of A, B and C (0.3), and D from outside
        (4, "BDE"),  # B and D (0.2), and all that lies outside
    ],
)
def test_worst_destroy_chooses_the_half_that_adds_least_and_the_rest_from_outside(wanted, chosen, draws):
    draws(*[0] * 5)  # the items are drawn in alphabetical order
    assert chosen_by(operators.worst_destroy, wanted, *state_of(*FIVE_ITEMS)) == chosen


@pytest.mark.parametrize(
    ("name", "left"),
    [("random", ["X..", "X.D", "XE"]), ("pod", ["XA.", "XC.", "X."]), ("worst", ["XA.", "X..", "XE"])],
)
def test_each_destroy_operator_runs_under_its_own_name(name, left, draws):
    problem, state = state_of(*FIVE_ITEMS)
    draws(0.5, *[0] * 8)  # three items; such draws give the items in order, and a pod's last
    operators.destroy(state, operators.new_removal(state, 3), operators.DESTROY_NAMES.index(name))
    assert pods_of(problem, state.assignment) == left


def test_removing_takes_off_each_pair_once_and_can_be_undone():
    problem, state, removal = with_all_removed(["XYab"], {"AB": 0.5, "AX": 0.25, "BX": 0.125, "XY": 1})
    assert (pods_of(problem, state.assignment), state.objective[0]) == (["XY.."], 0)
    operators.undo(state, removal, 0.875)
    assert (pods_of(problem, state.assignment), state.objective[0]) == (["XYAB"], 0.875)


def test_a_repair_may_use_spare_slots_which_an_undo_empties_again():
    problem, state = state_of(["Xa", "Y.", "Zb"], {"AY": 0.5, "AZ": 0.9})
    removal = operators.new_removal(state, 0)
    removal.slots[0] = 1
    operators.remove_items(state, removal, 1, 3)
    assert removal.slots[: removal.vacancy_count[0]].tolist() == [1, 3]
    assert operators.repair(state, removal, operators.MAX_CORRELATION)
    assert pods_of(problem, state.assignment) == ["X.", "YA", "ZB"]
    operators.undo(state, removal, 0)
    assert pods_of(problem, state.assignment) == ["XA", "Y.", "ZB"]


def test_max_correlation_repair_inserts_the_highest_gain_first():
    # A gains 0.9 with X and B only 0.7, which leaves B 0.1 with Y.
    for pods in (["Xa", "Yb"], ["Xb", "Ya"], ["Yb", "Xa"]):
        after, gain = repaired_by(operators.REPAIR_NAMES.index("max correlation"), pods, CONTESTED[1])
        assert (sorted(after), gain) == (["AX", "BY"], 1.0)


def test_regret_repair_inserts_the_highest_regret_first():
    # The regrets are 0.9 - 0.8 for A and 0.7 - 0.1 for B. So B joins X, which leaves A 0.8 with Y.
    assert repaired_by(operators.REPAIR_NAMES.index("regret"), *CONTESTED) == (["BX", "AY"], 1.5)


@pytest.mark.parametrize(
    ("gains", "by_gain", "by_regret"),
    [
        ([[9, 8, 0], [7, 3, 2], [1, 1, 1]], 0, 1),  # the regrets are 1, 4 and 0: the third-best pod does not count
        ([[1, 1, 1], [2, 3, 5], [8, 9, 8]], 2, 1),  # 0, 2 and 1
        ([[9, 1, 1], [2, -math.inf, -math.inf], [1, 1, 1]], 0, 1),  # an item with one pod left cannot wait
        ([[9, 1, 1], [-math.inf] * 3, [1, 1, 1]], -1, -1),
    ],
)
def test_the_repair_operators_choose_the_next_item_from_the_gains(gains, by_gain, by_regret):
    _, state, removal = with_all_removed(["Xa", "Yb", "Zc"], {"AX": 1})
    removal.gains[:3, :3] = gains
    assert (operators.max_correlation_repair(removal), operators.regret_repair(state, removal)) == (by_gain, by_regret)


def test_regret_looks_past_a_second_slot_in_the_same_pod():
    # Against Y's pod the regrets are 0.1, 0.6 and 0.4. Within X's they would all be 0, and A would go first.
    correlations = CONTESTED[1] | {"CX": 0.6, "CY": 0.2}
    assert repaired_by(operators.REGRET, ["Xab", "Yc"], correlations) == (["BCX", "AY"], 2.1)


def test_an_inserted_item_adds_to_the_gains_of_its_pod():
    # B alone prefers Y (0.5), but gains 0.8 beside A once A has joined X.
    correlations = {"AX": 0.9, "AB": 0.8, "BY": 0.5}
    assert repaired_by(operators.MAX_CORRELATION, ["Xac", "Yb"], correlations) == (["ABX", "CY"], 1.7)


def test_a_repair_fails_if_it_gives_away_the_only_slot_that_bears_an_item():
    limits = {"skus": {"weight": {"B": 5}}, "slots": {"max_weight": [9, 9, 1, 1]}}
    assert repaired_by(operators.MAX_CORRELATION, ["Xb", "Ya"], CONTESTED[1], **limits) is None
    assert repaired_by(operators.REGRET, ["Xb", "Ya"], CONTESTED[1], **limits) == (["BX", "AY"], 1.5)
