from tests.engine.planners.pods.builders import (
    pod_site,
    refilled,
)


def test_each_class_goes_to_the_pods_where_it_leads():
    # A requires 4 slots, so it sells best; B's 3 are not more than 3. Best sellers lead by -2, 0 and 2 in the pods.
    site = pod_site(["BB..", "X.A.", "AA.."], "AB", ["AB"])
    assert refilled(site, "class-based") == {".BBB ..AX .AAA"}


def test_the_parameter_says_who_is_a_best_seller():
    # With more than 2 slots, B sells best too. Its pod, which has room for both items, leads with 2 against 1 and -1.
    site = pod_site(["BB..", "X.", "A."], "AAB", ["AB"])
    assert refilled(site, "class-based", best_seller_slots=2) == {"AABB .X AB", "ABBB .X AA"}


def test_empty_slots_count_for_neither_class():
    site = pod_site(["X.....", "XY.", "AAA"], "AB", ["AB"])  # the leads are -1, -2 and 3, and the last pod is full
    assert refilled(site, "class-based") == {"....AX BXY AAA"}


def test_the_classes_never_share_a_pod_in_an_empty_warehouse_with_room():
    outcomes = refilled(pod_site(["....", "...."], "AAAABC", ["AB"]), "class-based")
    assert outcomes == {"AAAA ..BC", "..BC AAAA"}
