import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from engine import Monitor, NoFeasiblePlan, plan_pods, plan_sequence
from engine.planners.pods.planner import PodsPlanner
from engine.studies.catalogue import study_named
from engine.studies.model import Effort
from engine.studies.running import run_study
from tests.engine.planners.pods.delivery.builders import QUICK, WHAT_FITS, delivery_site, rows_in


def placed(site):
    return "".join(sorted(plan_pods(site, WHAT_FITS).sheets()["Pod plan"]["sku"]))


def test_a_delivery_that_does_not_fit_says_how_many_slots_are_short():
    with pytest.raises(NoFeasiblePlan) as raised:
        plan_pods(delivery_site(["A.", "D."], [("B", 35), ("C", 10)]), QUICK)
    assert str(raised.value).splitlines() == [
        "The delivery does not fit: 3 slots are short. It needs 5 slots, and there is room for 2.",
        "- 3 slots, for B and C",
        "To store it all, empty or add such slots on the Pods sheet.",
        "To plan what fits and list the rest, give --what-fits.",
    ]


def test_what_fits_is_planned_and_the_rest_is_listed_with_a_warning():
    plan = plan_pods(delivery_site(["A.", "D."], [("B", 35, "Bolt"), ("C", 4, "")]), WHAT_FITS)
    assert rows_in(plan, "Pod plan", "sku", "quantity") == [["B", 10], ["C", 4]]
    assert plan.sheets()["Not placed"].to_dict("records") == [{"sku": "B", "quantity": 25, "slots": 3, "name": "Bolt"}]
    assert plan.warnings()[0].startswith("Not all of the delivery fits: 25 pieces of 1 SKU would need 3 more slots.")
    assert plan_sequence(plan.site, QUICK, pod_plan=plan).warnings() == plan.warnings()[:1]


@pytest.mark.parametrize(
    ("empty", "expected"), [(1, "B"), (2, "BC"), (3, "BCN"), (4, "BBCN"), (5, "ABBCN"), (6, "ABBCCN"), (8, "AABBCCDN")]
)
def test_skus_in_no_pod_go_first_and_then_the_stock_that_runs_out_soonest(empty, expected):
    # A is ordered 7 times and has 2 slots, B 4 times, C 3 times, D once with a slot, and N never.
    orders = ["ABC"] * 3 + ["AB", "A", "A", "AD"]
    rows = [(sku, 20) for sku in "NDCBA"]
    assert placed(delivery_site(["AAD", "." * empty], rows, orders=orders)) == expected


def test_a_load_makes_way_for_one_that_fits_only_its_slot():
    limits = {"size": [9, 1, 9], "max_weight": [9, 9, 1]}
    skus = {"size": {"B": 1, "C": 1}, "weight": {"B": 1, "C": 5}}
    assert placed(delivery_site(["A.."], [("B", 20), ("C", 10)], skus=skus, slots=limits)) == "BC"


def test_a_sku_for_which_there_is_no_slot_of_its_class_leaves_the_room_to_others():
    site = delivery_site(["A.."], [("B", 10), ("A", 20)], skus={"storage_class": {"B": "chilled"}})
    assert placed(site) == "AA"
    with pytest.raises(NoFeasiblePlan, match="1 slot with storage class chilled, for B"):
        plan_pods(site, QUICK)


def test_full_pods_and_an_absurd_quantity_are_told_at_once():
    site = delivery_site(["AB"], [("A", 10**9), ("B", 10**9), ("C", 10**9)], per_slot=1)
    with pytest.raises(NoFeasiblePlan, match=r"(?s)3,000,000,000 slots are short.*No slot is empty"):
        plan_pods(site, QUICK)
    plan = plan_pods(site, WHAT_FITS)
    assert plan.outline() == "Nothing of the delivery fits."
    assert plan_sequence(site, QUICK, pod_plan=plan).outline() == "Nothing needs refilling."


def test_the_next_run_keeps_the_locks_and_the_rest_without_being_told_again():
    site = delivery_site(["A.", "D."], [("B", 35), ("C", 4)])
    earlier = plan_pods(site, WHAT_FITS).moved(1, 3)
    plan = PodsPlanner().solve(site, QUICK, Monitor(), earlier=earlier)
    assert rows_in(plan, "Pod plan", "pod", "sku") == [["P1", "C"], ["P2", "B"]]
    assert plan.options.what_fits and rows_in(plan, "Not placed", "sku", "quantity") == [["B", 25]]


LOADS = st.tuples(st.integers(1, 3), st.integers(1, 3), st.sampled_from(["", "", "cold"]))


@given(
    st.lists(st.tuples(st.sampled_from("ABCDEN"), st.integers(0, 30)), min_size=1, max_size=8),
    st.lists(st.tuples(LOADS, st.integers(1, 12)), min_size=6, max_size=6),
    st.lists(LOADS, min_size=1, max_size=14),
)
def test_no_piece_is_lost_no_slot_overfilled_and_no_room_wasted(rows, products, limits):
    loads, per_slot = (dict(zip("ABCDEN", each, strict=True)) for each in zip(*products, strict=True))
    skus = {name: {sku: loads[sku][at] for sku in loads} for at, name in enumerate(("size", "weight", "storage_class"))}
    slots = dict(zip(("size", "max_weight", "storage_class"), zip((9, 9, ""), *limits, strict=True), strict=True))
    site = delivery_site(["A" + "." * len(limits)], rows, skus=skus | {"units_per_slot": per_slot}, slots=slots)
    plan = plan_pods(site, replace(WHAT_FITS, method="random"))

    delivered, listed = Counter(), Counter()
    for sku, pieces in rows:
        delivered[sku] += pieces
    for sku, pieces in rows_in(plan, "Pod plan", "sku", "quantity"):
        assert 0 < pieces <= per_slot[sku]
        listed[sku] += pieces
    trips = plan_sequence(site, replace(QUICK, method="first-need"), pod_plan=plan).sheets()
    assert all(dict(table.groupby("sku")["quantity"].sum()) == listed for table in trips.values() if listed)
    listed.update(dict(rows_in(plan, "Not placed", "sku", "quantity")))
    assert listed == delivered

    wanted = [loads[sku] for sku in delivered for _ in range(math.ceil(delivered[sku] / per_slot[sku]))]
    fits = [[own[0] <= most[0] and own[1] <= most[1] and own[2] == most[2] for most in limits] for own in wanted]
    room = (maximum_bipartite_matching(csr_array(np.array(fits))) >= 0).sum() if wanted else 0
    assert (len(plan.timeline), plan.sheets()["Not placed"]["slots"].sum()) == (room, len(wanted) - room)


def test_a_study_compares_runs_on_the_part_that_fits():
    site = delivery_site(["A.", "D."], [("B", 35), ("C", 4)])
    result = run_study(study_named("buffers"), site, Effort(True, 0.01, 1, 1), Monitor())
    assert set(result.runs["figure"].dropna()) == {2}
