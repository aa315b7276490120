from itertools import combinations

import pytest

from engine.planners.sequence.exact import bound
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.needs import needs_of_sheet
from tests.engine.planners.sequence.builders import refill_problem, refill_site


def test_a_trip_serves_at_most_one_need_a_buffer():
    # Five needs on two buffers take three trips, and three take two.
    assert lower_bound(refill_problem(["ABCDE", "ABC"], 2)) == 3 + 2


@pytest.mark.parametrize(("buffers", "overlaps"), [(2, 0 + 1 + 1 + 1 + 1), (3, 0 + 1 + 2 + 2 + 2)])
def test_only_an_overlap_saves_a_trip(buffers, overlaps):
    # Each of the ten pairs is a unit, so there are 20 needs. A pallet overlaps those that it finds on entering.
    assert lower_bound(refill_problem(list(combinations("ABCDE", 2)), buffers)) == 20 - overlaps


def test_the_overlaps_go_to_the_pairs_that_share_the_most_units():
    # Three pallets on two buffers overlap twice. Of ten needs, A with B saves three trips and another pair one.
    needs = needs_of_sheet(refill_site(["AB", "BA", "AB", "AC", "BC"], 2))
    assert lower_bound(needs.problem(2)) == 10 - 3 - 1


def test_with_too_many_pairs_only_the_buffers_count(monkeypatch):
    monkeypatch.setattr(bound, "MAX_PAIRS", 5)
    assert lower_bound(refill_problem(list(combinations("ABCDE", 2)), 2)) == 10
