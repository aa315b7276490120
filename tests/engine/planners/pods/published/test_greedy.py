from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    correlated_pods,
    pod_site,
    refilled,
)


def test_a_sku_joins_its_closest_partner_where_that_is_stored():
    # Step 1. B is closest to A (0.5), and C to D (0.5, against 0.25 with A).
    assert refilled(pod_site(["A.", "D.", "."], "BC", WORKED_ORDERS), "greedy") == {"AB CD ."}


def test_the_second_closest_partner_is_not_sought():
    site = correlated_pods(["X", "Y.", "Z."], "A", {"AX": 0.9, "AY": 0.5})
    assert refilled(site, "greedy") == {"X AY .Z", "X .Y AZ"}  # X's pod is full, so A lies at random


def test_a_sku_enters_each_pod_of_its_partner_once():
    # The first pod holds A already, and the second has room for both items.
    site = correlated_pods(["XA.", "X..", "X."], "AA", {"AX": 0.9})
    assert refilled(site, "greedy") == {".AX .AX AX"}


def test_two_incoming_partners_go_side_by_side_into_pods_with_room_for_both():
    # Step 2, with as many such pods as pairs.
    site = correlated_pods(["..", ".", "..", "."], "AABB", {"AB": 0.9})
    assert refilled(site, "greedy") == {"AB . AB ."}


def test_a_pod_with_room_left_takes_another_pair():
    site = correlated_pods(["....", ".", "."], "ABCD", {"AB": 0.9, "CD": 0.8})
    assert refilled(site, "greedy") == {"ABCD . ."}


def test_a_pod_that_step_1_has_left_one_slot_gets_no_half_of_a_pair():
    site = correlated_pods(["..", "X..", "."], "ABC", {"AX": 0.9, "BC": 0.8})
    assert refilled(site, "greedy") == {"BC .AX ."}


def test_a_sku_takes_no_slot_from_one_that_could_go_nowhere_else():
    limits = {"skus": {"weight": {"B": 5}}, "slots": {"max_weight": [9, 9, 1]}}
    assert refilled(correlated_pods(["X.", "."], "AB", {"AX": 0.9}, **limits), "greedy") == {"BX A"}


def test_a_sku_stays_out_of_a_slot_that_cannot_bear_it():
    limits = {"skus": {"weight": {"A": 5}}, "slots": {"max_weight": [9, 1, 9]}}
    assert refilled(correlated_pods(["X.", "."], "A", {"AX": 0.9}, **limits), "greedy") == {".X A"}


def test_step_2_takes_the_partner_along_though_that_has_a_closer_one():
    assert refilled(correlated_pods(["..", "X."], "AB", {"AB": 0.5, "BX": 0.9}), "greedy") == {"AB .X"}


def test_a_sku_whose_partner_is_not_incoming_claims_no_pod_with_room_for_two():
    assert refilled(correlated_pods(["X", "..", "."], "A", {"AX": 0.9}), "greedy") == {"X .A .", "X .. A"}
