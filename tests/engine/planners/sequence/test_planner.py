import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Options, plan_pods, plan_sequence
from engine.planners.sequence.planner import METHODS
from engine.site.building import site_from_columns
from tests.engine.planners.pods.builders import WORKED_ORDERS, pod_site
from tests.engine.planners.sequence.builders import WORKED_NEEDS, refill_site

needs = st.lists(st.sets(st.sampled_from("ABCDEFGH"), min_size=1, max_size=4).map(sorted), min_size=1, max_size=8)


def test_best_solves_the_worked_example():
    assert plan_sequence(refill_site(WORKED_NEEDS, 2), Options(iterations=2000)).figures["unit_trips"] == 5


def test_reaching_the_bound_ends_the_search_and_proves_the_plan():
    plan = plan_sequence(refill_site(["AC", "BD", "CE", "DF"], 2), Options(iterations=10**14))
    assert (plan.figures["unit_trips"], plan.bound, plan.optimal) == (4, 4, True)


def test_a_plan_above_its_bound_is_not_called_optimal():
    plan = plan_sequence(refill_site(["AC", "BD", "AB", "CE"], 2), Options(method="first-need"))
    assert plan.figures["unit_trips"] > plan.bound
    assert not plan.optimal


@given(needs, st.integers(1, 5), st.sampled_from(sorted(METHODS.by_name)))
def test_the_work_lists_can_be_carried_out(needs, buffers, method):
    plan = plan_sequence(refill_site(needs, buffers), Options(method=method, iterations=300, threads=1))
    pallets, trips = plan.sheets().values()
    held, at_step = {}, {}
    for row in pallets.itertuples():
        assert held.get(row.buffer, "") == row.replaces
        held[row.buffer] = row.sku
        at_step[row.step] = dict(held)
    assert sorted(pallets["sku"]) == sorted({sku for unit in needs for sku in unit})
    assert pallets["step"].tolist() == [1] * len(held) + list(range(2, len(pallets) - len(held) + 2))
    assert all(at_step[row.step][row.buffer] == row.sku for row in trips.itertuples())
    wanted = [(f"U{number + 1}", sku) for number, unit in enumerate(needs) for sku in unit]
    assert sorted(zip(trips["unit"], trips["sku"], strict=True)) == sorted(wanted)
    assert len(trips.drop_duplicates(["step", "unit"])) == trips["trip"].max() == plan.figures["unit_trips"]


def test_repeated_needs_add_their_quantities():
    site = site_from_columns(
        "test", {"Refill": {"unit": ["U", "u", "V"], "sku": ["A", "a", "A"], "quantity": [2, 3, 4]}}
    )
    trips = plan_sequence(site).sheets()["Unit trips"]
    assert trips[["unit", "sku", "quantity"]].values.tolist() == [["U", "A", 5], ["V", "A", 4]]


def test_the_pod_plan_gives_the_needs(sample_plans):
    placed, trips = sample_plans["pods"].sheets()["Pod plan"], sample_plans["sequence"].sheets()["Unit trips"]
    listed = [(row.unit, slot, row.sku) for row in trips.itertuples() for slot in row.slots.split(", ")]
    assert sorted(listed) == sorted(placed[["pod", "slot", "sku"]].itertuples(index=False, name=None))


def test_an_empty_pod_plan_needs_no_pallets():
    site = pod_site(["AB"], "", WORKED_ORDERS)
    plan = plan_sequence(site, pod_plan=plan_pods(site))
    assert plan.figures["unit_trips"] == len(plan.timeline) == 0
    assert all(table.empty for table in plan.sheets().values())


def test_a_pod_plan_of_another_site_is_refused(sample_plans):
    with pytest.raises(InputError, match="this site"):
        plan_sequence(pod_site(["A."], "B", WORKED_ORDERS), pod_plan=sample_plans["pods"])


def test_the_timeline_tells_each_event():
    timeline = plan_sequence(refill_site(WORKED_NEEDS, 2), Options(method="first-need")).timeline
    captions = [timeline.caption(event) for event in range(len(timeline))]
    assert captions[:5] == [
        "Step 1 of 3: the pallet of A comes to buffer 1.",
        "Step 1 of 3: the pallet of B comes to buffer 2.",
        "Step 1 of 3: unit U1 comes for A and B. It is then complete.",
        "Step 1 of 3: unit U3 comes for A. It comes back for 1 more SKU.",
        "Step 2 of 3: A is empty and leaves buffer 1. C takes its place.",
    ]
    assert len(captions) == 4 + 5


def test_the_trip_counter_ends_at_both_totals(sample_plans):
    plan = sample_plans["sequence"]
    timeline = plan.timeline
    assert timeline.trips_before[-1] == plan.figures["unit_trips"] < plan.baseline["unit_trips"]
    assert (timeline.baseline_trips(0), timeline.baseline_trips(len(timeline))) == (0, plan.baseline["unit_trips"])
