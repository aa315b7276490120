import pytest

from engine.planners.sequence.published import itemsets
from engine.planners.sequence.published.itemsets import centrality, itemsets_with
from tests.engine.planners.sequence.builders import letters, refill_problem

# With A, three units need B, two each C, D, BC and BD, and one CD and BCD. The units without A do not count.
NEEDS = ["ABCD", "ABC", "ABD", "CD", "CD", "CD"]


def companions_of_a(buffers, min_support):
    return [letters(items) for items in itemsets_with(refill_problem(NEEDS, buffers), 0, min_support)]


def test_centrality_follows_the_corrected_equation():
    # A is with B in two units and with C in one: (2/3)^2 / (1/2 + 1). C has (2/3)^2 / (1 + 1), and D is with none.
    assert centrality(refill_problem(["AB", "ABC", "D"], 2)).tolist() == pytest.approx([8 / 27, 8 / 27, 2 / 9, 0])


def test_itemsets_come_by_support_then_size():
    assert companions_of_a(4, 1) == ["B", "BC", "BD", "C", "D", "BCD", "CD"]


def test_itemsets_below_the_minimum_support_are_pruned():
    assert companions_of_a(4, 2) == ["B", "BC", "BD", "C", "D"]


def test_no_itemset_is_larger_than_a_group():
    assert companions_of_a(2, 1) == ["B", "C", "D"]


def test_of_too_many_itemsets_the_most_frequent_are_kept(monkeypatch):
    monkeypatch.setattr(itemsets, "MAX_ITEMSETS", 1)
    assert companions_of_a(4, 1) == ["B"]
