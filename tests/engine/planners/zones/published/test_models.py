from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from engine import Options, plan_zones
from engine.arrays import NONE
from engine.planners.zones.published import models
from engine.planners.zones.published.centroids import anneal, objective
from engine.solving.worker import Worker
from tests.engine.planners.zones.builders import stock_in, stock_of, zone_cases, zone_site

QUICK = Options(iterations=2000, threads=1, holdout=0)
EVEN = {"score_ratio": "1:1", "picking_ratio": "1:1"}


def blocks_of(site, letter, parameters=None):
    """Returns the states from which a model starts to anneal each block."""
    blocks, block_for = [], models.block_for

    def recorded(*arguments):
        blocks.append(block_for(*arguments))
        return blocks[-1]

    with pytest.MonkeyPatch.context() as patch:
        options = replace(QUICK, method=f"model-{letter}", parameters=parameters or {}, iterations=1)
        plan_zones(site, options)  # so that the toy problems are not recorded
        patch.setattr(models, "block_for", recorded)
        plan_zones(site, options)
    return blocks


def three_zones(slots):
    """Builds a site whose zones have so many locations, from the farthest to the nearest."""
    aisles = [(offset, sku, sku.ljust(count, ".")) for offset, sku, count in zip((9, -5, 1), "ABC", slots, strict=True)]
    return zone_site(aisles[1:] + aisles[:1], ["ABC"])


def penalty(targets, scores, picks):
    return objective(targets, np.array(scores, float), np.array(picks, float)) - sum(scores)


def test_model_a_gives_row_1_of_the_papers_table_1():
    (block,) = blocks_of(three_zones([45, 49, 54]), "a", {"score_ratio": "55:30:15", "picking_ratio": "10:30:60"})
    scores, picks = [38817, 28481, 23475], [13539, 13287, 15543]
    assert block.targets.score_shares * sum(scores) == pytest.approx([38762.52, 28642.56, 23367.91], abs=0.01)
    assert block.targets.picking_shares * sum(picks) == pytest.approx([8559.68, 13369.14, 20440.18], abs=0.01)
    assert penalty(block.targets, scores, picks) == pytest.approx(-10831.79, abs=0.01)  # printed as -10830.23


def test_model_b_gives_row_3_of_the_papers_table_1():
    (block,) = blocks_of(three_zones([45, 49, 54]), "b", {"score_ratio": "15:30:55", "picking_ratio": "10:30:60"})
    assert penalty(block.targets, [15955, 32341, 53868], [11238, 14149, 16982]) == pytest.approx(-7789.69, abs=1)


# Scores of 12, 3 and 3 miss their centroid by +6, -3 and -3, and picks of 1, 1 and 7 theirs by -2, -2 and +4.
# Eq. 11 scales the picks' terms by 18 / 9 = 2. Eq. 3 is -D (tD - D + 1) / (tD + 1), which gives:
#   D          2      3       4        6
#   t = 2    -6/5   -12/7   -20/9    -42/13
#   t = 10          -84/31  -148/41  -330/61
@pytest.mark.parametrize(
    ("letter", "expected"),
    [
        ("a", -42 / 13 - 2 * 12 / 7 + 2 * (-2 * 6 / 5 - 20 / 9)),  # every miss
        ("b", -42 / 13 + 2 * -20 / 9),  # only a surplus
        ("c", +42 / 13),  # a surplus of score is rewarded, and picks do not count
        ("d", -330 / 61 + 2 * -148 / 41),  # as B, with t = 10
        ("e", -2 * 84 / 31 + 2 * -148 / 41),  # too little score, and too many picks
    ],
)
def test_each_model_counts_the_deviations_of_figure_9(letter, expected):
    (block,) = blocks_of(three_zones([2, 2, 2]), letter, {} if letter == "c" else EVEN)
    assert penalty(block.targets, [12, 3, 3], [1, 1, 7]) == pytest.approx(expected)


def test_by_default_the_farthest_zone_gets_most_correlation_and_fewest_picks():
    # 2 : 1.5 : 1 gives shares of 4/9, 3/9 and 2/9, and each is averaged with a third of the slots.
    site = three_zones([1, 1, 1])
    (block,) = blocks_of(site, "e")
    assert stock_in(site, block.slotting[np.argsort(block.zone_of)]) == "ABC"
    assert block.targets.score_shares * 18 == pytest.approx([7, 6, 5])
    assert block.targets.picking_shares * 18 == pytest.approx([5, 6, 7])


def test_the_centroids_of_model_c_are_the_mean_whatever_the_slots():
    (block,) = blocks_of(three_zones([1, 2, 5]), "c")
    assert block.targets.score_shares == pytest.approx([1 / 3] * 3)


def test_a_zones_score_counts_each_pair_of_its_skus_once_an_order():
    # The far zone has AB twice, and AC and BC once. The near one has DE once. F is in another block.
    site = zone_site([(5, "x", "ABC", 1), (1, "y", "DE", 1), (9, "z", "F", 2)], ["ABC", "ABD", "DEF", "A"])
    (block,) = blocks_of(site, "a")
    assert (block.scores.tolist(), block.picks.tolist()) == ([4, 1], [3 + 2 + 1, 2 + 1])


@settings(max_examples=25)
@given(zone_cases())
def test_annealing_keeps_the_totals_of_equations_8_and_16(case):
    site = zone_site(*case)
    for block in blocks_of(site, "e"):
        reached = anneal(block, 200, 1.0)
        for zone, (score, picks) in enumerate(zip(block.scores, block.picks, strict=True)):
            skus = set(site.skus[block.slotting[(block.zone_of == zone) & (block.slotting != NONE)]])
            sizes = [len(skus & set(order)) for order in case[1]]
            assert (score, picks) == (sum(size * (size - 1) / 2 for size in sizes), sum(sizes))
        assert reached == pytest.approx(objective(block.targets, block.scores, block.picks))


def test_a_worker_keeps_the_slotting_with_the_highest_objective(monkeypatch):
    (block,) = blocks_of(zone_site([(1, "x", "AC"), (2, "y", "BD")], ["AB", "CD"]), "e")
    reached = []

    def wander(block, moves, temperature):
        reached.append(anneal(block, moves, 1e9))
        return reached[-1]

    monkeypatch.setattr(models, "anneal", wander)
    worker = Worker(lambda: False, -np.inf, [], 0, np.random.default_rng(0), seconds=np.inf, moves=50)
    models._assign(block, worker)
    assert -worker.best.cost == max(reached) > min(reached)


@pytest.mark.parametrize("letter", "abcde")
def test_the_models_zone_what_is_ordered_together_within_its_block(letter):
    aisles = [(1, "w", "AC", 1), (2, "x", "BD", 1), (3, "y", "EG", 2), (4, "z", "FH", 2)]
    site = zone_site(aisles, ["AB", "CD", "EF", "GH", "AE"] * 5)
    stock = stock_of(plan_zones(site, replace(QUICK, method=f"model-{letter}", parameters={"penalty": 1.1})))
    pairs = ["".join(sorted(stock[first : first + 2])) for first in range(0, 8, 2)]
    assert (sorted(pairs[:2]), sorted(pairs[2:])) == (["AB", "CD"], ["EF", "GH"])


def test_a_model_parts_skus_that_are_ordered_together_if_one_does_not_fit():
    # Only A and C fit the near aisle, so neither AB nor CD can share a zone.
    limits, sizes = {"size": [1, 1, 2, 2]}, {"size": {"B": 2, "D": 2}}
    site = zone_site([(1, "x", "AC"), (2, "y", "BD")], ["AB", "CD"] * 5, limits, sizes)
    assert sorted(stock_of(plan_zones(site, replace(QUICK, method="model-c")))[:2]) == ["A", "C"]
