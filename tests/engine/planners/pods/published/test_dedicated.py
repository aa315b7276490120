from tests.engine.planners.pods.builders import (
    pod_site,
    refilled,
)


def test_a_sku_first_fills_the_pods_that_hold_it():
    # Two items of A top up its pod, and the third goes to the emptiest.
    assert refilled(pod_site(["X.", "A..", "..."], "AAA", ["AX"]), "dedicated") == {".X AAA ..A"}


def test_the_sku_with_most_items_gets_the_emptiest_pod():
    assert refilled(pod_site(["..", ".", "..."], "ABBCCC", ["AB"]), "dedicated") == {"BB A CCC"}
