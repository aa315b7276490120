import pytest

from engine import NoFeasiblePlan
from engine.planners.zones.construction.caps import least_change, partial_slottings, without_needless_moves
from tests.engine.planners.zones.builders import problem_of, slotting_from, stock_in, zone_site


def test_each_cap_gets_the_most_rewarding_exchanges_that_fit_in_it():
    # D gains 4 picks × 3 m by changing places with A, and then C 3 × 1 m with B. Each exchange moves two SKUs.
    site = zone_site([(1, "x", "ABCD")], ["ABCD", "BCD", "CD", "D"])
    found = partial_slottings(problem_of(site), slotting_from(site, "DCBA"), [1, 2, 3, 4])
    assert [stock_in(site, each) for each in found] == ["ABCD", "DBCA", "DBCA", "DCBA"]


def test_skus_go_home_where_that_changes_no_trip():
    # A and B are at one depth, nobody orders C and D, and the exchange of E and F matters.
    site = zone_site([(1, "x", "ABCDEF")], ["ABEF"], {"depth": [1, 1, 2, 3, 4, 5]})
    assert stock_in(site, without_needless_moves(problem_of(site), slotting_from(site, "BADCFE"))) == "ABCDFE"


def test_a_cap_below_the_moves_that_the_rules_force_is_refused():
    # N fits only where A is.
    site = zone_site([(1, "x", "A.")], ["AN"], {"size": [2, 1]}, {"size": {"A": 1, "N": 2}})
    assert stock_in(site, least_change(problem_of(site, max_moves=1))) == "NA"
    with pytest.raises(NoFeasiblePlan, match="Slotwise moves 1 SKU"):
        least_change(problem_of(site, max_moves=0))
