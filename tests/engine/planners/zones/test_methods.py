from dataclasses import replace

import pytest

from engine import Options, plan_zones
from engine.planners.zones.planner import METHODS
from tests.engine.planners.zones.builders import picking, stock_of, zone_site

QUICK = Options(iterations=20_000, threads=2, holdout=0)


@pytest.mark.parametrize("method", METHODS.by_name)
@pytest.mark.parametrize("sheets", [{}, picking("s-shape", 2)], ids=["singly", "carts"])
def test_every_method_obeys_the_rules_and_repeats_itself(method, sheets):
    aisles = [(-2, "x", "AB.", 1), (1, "y", "CDE", 1), (3, "y", "F.G", 2), (5, "z", "H..", 2)]
    limits = {"pinned": ["yes", *[""] * 6, "yes", *[""] * 4], "max_weight": [1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9]}
    site = zone_site(
        aisles, ["HG", "HGB", "HN", "EH", "BE", "ACDF"] * 3, limits, {"weight": {"H": 5, "N": 5}}, **sheets
    )
    options = replace(QUICK, method=method, max_moves=4, max_load=1.8, keep_blocks=True)
    plan = plan_zones(site, options)
    stock, today = stock_of(plan), "AB.CDEF.GH.."
    assert (stock[0], stock[7], sorted(stock[:6]), sorted(stock[6:])) == ("A", ".", list(".ABCDE"), list("..FGHN"))
    assert sum(stock.index(sku) != today.index(sku) for sku in "ABCDEFGH") == plan.moves <= 4
    assert plan.problem.loads(plan.slotting).max() <= 1.8 * 45 / 3
    assert stock_of(plan_zones(site, options)) == stock
