from dataclasses import replace

import pytest

from engine import InputError, plan_pods, plan_sequence, plan_site
from engine.planners.pods.planner import METHODS
from engine.site.counts import site_counts
from tests.engine.planners.pods.builders import WORKED_ORDERS, pod_site
from tests.engine.planners.pods.delivery.builders import QUICK, delivery_site, rows_in
from tests.engine.reading.builders import told


def test_the_rows_of_a_sku_are_summed_and_fill_whole_slots_but_the_last():
    site = delivery_site(["A..", "D."], [("B", 4), ("C", 6), ("b", 9)], skus={"units_per_slot": {"C": 6}})
    plan = plan_pods(site, QUICK)
    assert site_counts(site)["incoming"] == 3
    assert list(plan.sheets()["Pod plan"]) == ["pod", "slot", "sku", "name", "quantity"]
    assert sorted(rows_in(plan, "Pod plan", "sku", "quantity")) == [["B", 3], ["B", 10], ["C", 6]]
    assert plan.outline() == "Fills 3 slots in 2 pods with 19 pieces of 2 SKUs."
    assert plan.sheets()["Not placed"].empty and not plan.warnings()


@pytest.mark.parametrize("method", METHODS.by_name)
def test_every_method_places_a_new_sku_under_its_name_and_needs_no_skus_sheet(method):
    site = delivery_site(["A.", "D."], [("B", 7, "Bolt"), ("N", 5, "Nut")])
    plan = plan_pods(site, replace(QUICK, method=method))
    assert sorted(rows_in(plan, "Pod plan", "sku", "name", "quantity")) == [["B", "Bolt", 7], ["N", "Nut", 5]]
    assert "Never ordered and in no pod, so placed as new: N." in told(site)
    assert "required_slots" not in told(site)


def test_a_delivery_takes_the_place_of_required_slots_and_comes_on_top_of_the_stock():
    site = delivery_site(["A.", "D."], [("A", 1)], skus={"required_slots": {"A": 1, "B": 9}})
    assert rows_in(plan_pods(site, QUICK), "Pod plan", "sku", "quantity") == [["A", 1]]


def test_fractions_that_add_up_to_a_slot_take_one():
    plan = plan_pods(delivery_site(["A..."], [("B", 0.1), ("B", 2.7), ("B", 0.2), ("C", 3.5)], per_slot=3), QUICK)
    assert sorted(rows_in(plan, "Pod plan", "sku", "quantity")) == [["B", 3], ["C", 0.5], ["C", 3]]


def test_skus_without_units_per_slot_are_named_with_the_remedy():
    site = delivery_site(["A..."], [("B", 4), ("C", 6), ("D", 0)], per_slot=0, skus={"units_per_slot": {"C": 6}})
    with pytest.raises(InputError, match=r"fill a slot, for B\. Give units_per_slot on the SKUs sheet, or a default"):
        plan_pods(site, QUICK)
    with pytest.raises(InputError, match=r"The pallets follow from the pod plan\. .* for B"):
        plan_site(site, QUICK)


def test_a_quantity_of_0_brings_nothing_and_a_negative_one_is_an_error_at_its_cell():
    site = delivery_site(["A."], [("B", 0)])
    assert "row 2, column quantity: A quantity of 0 fills no slot: B." in told(site)
    assert plan_pods(site, QUICK).outline() == "The delivery has nothing to put away."
    with pytest.raises(InputError, match="Deliveries, row 3, column quantity: A quantity below 0 cannot be put away"):
        delivery_site(["A."], [("B", 5), ("B", -5)])


def test_a_delivery_of_only_ignored_skus_does_not_bring_back_required_slots():
    site = delivery_site(["A."], [("X", 5)], skus={"ignore": {"X": "yes"}, "required_slots": {"B": 1}})
    assert plan_pods(site, QUICK).sheets()["Pod plan"].empty


def test_quantities_reach_the_pallets_the_trips_and_the_captions():
    site = delivery_site(["A..", "D."], [("B", 14), ("C", 1)], slots={"size": [9, 9, 9, 9, 1]}, skus={"size": {"B": 5}})
    pods = plan_pods(site, QUICK)
    pallets = plan_sequence(site, QUICK, pod_plan=pods)
    assert list(pallets.sheets()["Pallet sequence"]) == ["step", "buffer", "sku", "replaces", "name", "quantity"]
    assert list(pallets.sheets()["Unit trips"])[-2:] == ["slots", "quantity"]
    assert rows_in(pallets, "Pallet sequence", "sku", "quantity") == [["B", 14], ["C", 1]]
    assert rows_in(pallets, "Unit trips", "unit", "slots", "quantity") == [["P1", "2, 3", 14], ["P2", "2", 1]]
    assert pods.timeline.caption(1).startswith("B (4 pieces) goes into pod P1, slot 3.")
    assert pallets.timeline.caption(0) == "Step 1 of 1: the pallet of B (14 pieces) comes to buffer 1."
    assert pallets.timeline.caption(3) == "Step 1 of 1: pod P2 comes for C (1 piece). It is then complete."


def test_a_placement_moved_by_hand_keeps_the_sum():
    plan = plan_pods(delivery_site(["A..", "D."], [("B", 14)]), QUICK)
    first, empty = int(plan.timeline.slots[0]), int((plan.assignment < 0).argmax())
    assert sorted(plan.moved(first, empty).sheets()["Pod plan"]["quantity"]) == [4, 10]


def test_a_site_without_a_delivery_has_no_quantities():
    site = pod_site(["A.", "D."], "BC", WORKED_ORDERS)
    plans = plan_site(site, QUICK)
    assert list(plans["pods"].sheets()) == ["Pod plan"]
    assert not any("quantity" in table for plan in plans.values() for table in plan.sheets().values())
