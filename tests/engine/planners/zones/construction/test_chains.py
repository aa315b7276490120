from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from engine import Options, plan_zones
from engine.arrays import NONE
from engine.planners.zones.construction.chains import MAX_STEPS
from engine.planners.zones.timeline import MoveTimeline
from tests.builders import seeds
from tests.engine.planners.zones.builders import picking, problem_of, slotting_from, stock_in, zone_cases, zone_site

QUICK = Options(iterations=5000, threads=1, holdout=0)
CODES = [f"S{number}" for number in range(100)]


def carry_out(sheets, fits=lambda sku, location: True):
    """Follows the move list as a crew would, and returns the length of each chain."""
    locations = sheets["Slotting"]
    held = dict(zip(locations["location"], locations["today"], strict=True)) | {"STAGING": ""}
    for _, chain in sheets["Moves"].groupby("chain"):
        for sku, source, target in chain[["sku", "from", "to"]].to_numpy():
            assert held[target] == ""
            assert held[source] == sku if source else sku not in held.values()
            assert target == "STAGING" or fits(sku, target)
            held[source], held[target] = "", sku
        assert held["STAGING"] == ""
    assert [held[location] for location in locations["location"]] == locations["sku"].tolist()
    assert sheets["Moves"]["chain"].is_monotonic_increasing
    return sheets["Moves"].groupby("chain").size().tolist()


@given(zone_cases(), seeds)
def test_the_moves_can_be_carried_out_as_written(case, seed):
    plan = plan_zones(zone_site(*case), replace(QUICK, method="random", seed=seed))
    assert sum(carry_out(plan.sheets())) == plan.point.steps


def test_a_ring_stages_its_least_picked_sku():
    moves = plan_zones(zone_site([(1, "x", "AB")], ["B", "B", "A"]), QUICK).sheets()["Moves"]
    expected = [["A", "A0-1", "STAGING"], ["B", "A0-2", "A0-1"], ["A", "STAGING", "A0-2"]]
    assert moves[["sku", "from", "to"]].to_numpy().tolist() == expected


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("spare", [0, 2])
def test_no_chain_is_too_long_and_a_parked_sku_fits_where_it_waits(seed, spare):
    sizes = {code: 1 + number % 3 // 2 for number, code in enumerate(CODES)}
    rooms = [max(size, 1 + number % 2) for number, size in enumerate(sizes.values())] + [2] * spare
    site = zone_site([(1, "x", CODES + ["."] * spare)], [CODES], {"size": rooms}, {"size": sizes})
    plan = plan_zones(site, replace(QUICK, method="random", seed=seed))
    lengths = carry_out(plan.sheets(), lambda sku, location: sizes[sku] <= rooms[int(location[3:]) - 1])
    assert MAX_STEPS - 2 <= max(lengths) <= MAX_STEPS


@pytest.mark.parametrize(("skus", "lengths"), [(19, [20]), (20, [20, 3]), (37, [20, 20]), (38, [20, 20, 3])])
def test_a_long_ring_costs_two_more_steps_for_each_further_part(skus, lengths):
    problem = problem_of(zone_site([(1, "x", CODES[:skus])], [CODES[:skus]]))
    timeline = MoveTimeline(problem, planned := np.roll(problem.layout.stored, 1))
    assert np.bincount(timeline.chain).tolist() == lengths
    assert timeline.slotting_after(len(timeline)).tolist() == planned.tolist()
    for end in np.cumsum(lengths):
        assert (timeline.staged_after(end), timeline.staged_after(end - 1)) == (NONE, timeline.skus[end - 1])
        assert sorted(timeline.slotting_after(end)) == sorted(planned)
    assert ("for now" in timeline.caption(19)) == (len(lengths) > 1)


def test_the_chain_that_gains_most_under_the_sites_picking_comes_first():
    # Every cart walks the first two aisles through for A and B. So C gains a whole aisle by going deeper into the
    # first, and D gains only 2 m by coming forward in its own zone.
    aisles = [(1, "x", "A......."), (2, "x", "B"), (3, "x", "C"), (-1, "y", ".D")]
    site = zone_site(aisles, ["AB"] * 40 + ["ABC", "D"], **picking("s-shape", 2))
    timeline = MoveTimeline(problem_of(site), slotting_from(site, "A......CB.D."))
    assert stock_in(site, timeline.skus) == "CD"


def test_a_moves_caption_tells_what_the_level_saves():
    site = zone_site([(1, "x", "A.")], ["A"], {"level": [1, 2]}, **picking(levels={1: 9, 2: 4}))
    caption = MoveTimeline(problem_of(site), slotting_from(site, ".A")).caption(0)
    assert caption.endswith("to A0-2, 1 m farther from the depot, on a level that takes 5 s less.")
