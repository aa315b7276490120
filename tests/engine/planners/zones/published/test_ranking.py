import numpy as np
import pytest

from engine import Options, plan_zones
from engine.planners.zones.published.ranking import ranked, ranks
from engine.site.orders import order_history
from tests.engine.planners.zones.builders import problem_of, stock_in, stock_of, zone_site


# With A and B in one zone, the suborders are AB, AB, A and C. A has P = 3 and C = 2, B has 2 and 2, and C 1 and 0.
@pytest.mark.parametrize(
    ("ranking", "expected"),
    [("a", [2 + 3, 2 + 2, 1]), ("b", [9 / 5, 4 / 4, 1]), ("c", [1 / 2 + 1 / 2 + 1, 1 / 2 + 1 / 2, 1])],
)
def test_the_ranks_follow_equations_19_to_21(ranking, expected):
    orders = order_history(zone_site([(1, "x", "AB"), (2, "y", "C")], ["AB", "ABC", "A"]))
    assert ranks(orders, np.array([0, 0, 1]), ranking) == pytest.approx(expected)


# A is only ordered alone, B once alone and once with the three others, and C thrice with one of them.
#       P  C   a    b    c
#   A   1  0   1    1    1
#   B   2  3   5   4/5  5/4
#   C   3  3   6   3/2  3/2
@pytest.mark.parametrize(
    ("method", "parameters", "expected"),
    [
        *((f"model-{letter}", {}, "CBA") for letter in "abcd"),
        ("model-a", {"ranking": "b"}, "CAB"),
        ("model-a", {"ranking": "c"}, "CBA"),
    ],
)
def test_the_highest_rank_comes_nearest_the_depot(method, parameters, expected):
    site = zone_site([(1, "x", "ABCXYZ")], ["A", "B", "BXYZ", "CX", "CY", "CZ"])
    stock = stock_of(plan_zones(site, Options(method=method, parameters=parameters, iterations=100, holdout=0)))
    assert "".join(sku for sku in stock if sku in "ABC") == expected


@pytest.mark.parametrize(("letter", "first"), [*((letter, "B") for letter in "abcd"), ("e", "A")])
def test_only_model_e_ranks_by_method_c(letter, first):
    # B has 3 picks and 9 co-orders, and A 2 picks alone. Method A ranks them 12 and 2, and method C 3/4 and 2.
    # Method B would agree with C there, but puts D (1 pick alone) before E (2 picks, 1 alone, 3 co-orders).
    site = zone_site([(1, "x", "ABDEXYZ")], ["A", "A", *["BXYZ"] * 3, "D", "E", "EXYZ"])
    stock = stock_of(plan_zones(site, Options(method=f"model-{letter}", iterations=100, holdout=0)))
    assert min("AB", key=stock.index) == first
    assert stock.index("E") < stock.index("D")


@pytest.mark.parametrize(("zones", "blocks"), [("xy", (1, 1)), ("xx", (1, 2))])
def test_ranking_moves_no_sku_out_of_its_zone_or_block(zones, blocks):
    site = zone_site([(1, zones[0], "AB", blocks[0]), (5, zones[1], "CD", blocks[1])], [*"ABBCCCDDDD"])
    problem = problem_of(site)
    assert stock_in(site, ranked(problem, problem.rules, problem.layout.stored, "a")) == "BADC"
