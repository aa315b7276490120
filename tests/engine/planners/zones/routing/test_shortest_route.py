"""The shortest route, held against brute force on the whole graph of aisles."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from engine.arrays import CSR, ints, starts_of
from engine.planners.zones.layout import Layout
from engine.planners.zones.routing import route_for
from engine.site.routes import ROUTES
from tests.engine.planners.zones.builders import picking, zone_site
from tests.engine.planners.zones.routing.test_route import AISLES, todays_plan

BLOCKS = range(1, ROUTES["shortest"].max_cross_aisles + 1)


def layout_of(offsets, depths, cross_aisles):
    """Lays out aisles that each have a location at each of these depths."""
    aisles = [(offset, "x", "." * len(depths)) for offset in offsets]
    columns = {"depth": [*depths] * len(offsets)}
    return Layout(zone_site(aisles, ["A"], columns, **picking("shortest", cross_aisles=cross_aisles)))


def random_layout(random, blocks, behind=2):
    """Has locations at the front, on cross aisles and behind the last, and the depot anywhere along the front."""
    cross_aisles = np.cumsum(random.integers(1, 9, blocks))
    offsets = np.cumsum(random.integers(1, random.choice([2, 4, 12]), random.integers(1, 9)))
    offsets -= random.integers(-1, offsets[-1] + 3)
    scale = random.choice([0.1, 0.25, 1])
    return layout_of((offsets * scale).tolist(), range(cross_aisles[-1] + 1 + behind), cross_aisles.tolist())


def random_trips(random, layout, count, most):
    return [ints(random.integers(len(layout), size=random.integers(1, most + 1))) for _ in range(count)]


def lengths(route, trips):
    return route.lengths(CSR(starts_of([len(trip) for trip in trips]), np.concatenate(trips)))


def distances(layout):
    """Returns the metres between all locations, and last the depot, through any aisle and cross aisle."""
    places = [*zip(layout.offset[layout.aisle_of], layout.depth, strict=True), (0, 0)]
    crossings, offsets = [0, *layout.cross_aisles], sorted(layout.offset)
    lines = [[(offset, depth) for depth in sorted({*layout.depth, *crossings})] for offset in offsets]
    lines += [[(offset, depth) for offset in offsets] for depth in crossings[1:]]
    lines += [[(offset, 0) for offset in sorted({0, *offsets})]]
    numbers = {point: number for number, point in enumerate({point for line in lines for point in line})}
    graph = np.full((len(numbers),) * 2, np.inf)
    for one, other in (pair for line in lines for pair in pairwise(line)):
        graph[numbers[one], numbers[other]] = np.abs(np.subtract(one, other)).sum()
    kept = [numbers[place] for place in places]
    return shortest_path(csgraph_from_dense(graph, null_value=np.inf), directed=False)[np.ix_(kept, kept)]


def held_karp(metres, picks):
    """Returns the length of the best of all orders of the picks."""
    between, bits = metres[np.ix_(picks, picks)], 1 << np.arange(len(picks))
    best = np.full((1 << len(picks), len(picks)), np.inf)  # by the picks made, and the last of them
    best[bits, np.arange(len(picks))] = metres[-1, picks]
    sets = np.arange(len(best))
    for size in range(2, len(picks) + 1):
        made = sets[np.bitwise_count(sets) == size]
        best[made] = (best[made[:, None] ^ bits] + between).min(axis=2)
    return (best[-1] + metres[-1, picks]).min()


@pytest.mark.parametrize("blocks", BLOCKS)
def test_lengths_and_paths_match_brute_force(blocks):
    random = np.random.default_rng(blocks)
    for _ in range(8):
        route = route_for(layout := random_layout(random, blocks))
        trips, metres = random_trips(random, layout, 20, 10), distances(layout)
        shortest = [held_karp(metres, trip) for trip in trips]
        assert lengths(route, trips) == pytest.approx(shortest)
        assert [route.path(trip).length for trip in trips] == pytest.approx(shortest)


@pytest.mark.parametrize("blocks", BLOCKS)
def test_no_other_route_is_shorter_on_long_trips(blocks):
    random = np.random.default_rng(blocks)
    for _ in range(3):
        route = route_for(layout := random_layout(random, blocks, behind=0))
        shortest = lengths(route, trips := random_trips(random, layout, 10, 60))
        assert [route.path(trip).length for trip in trips] == pytest.approx(shortest)
        for name in ROUTES:
            assert (shortest <= lengths(route_for(layout, name), trips) + 1e-9).all()


def test_a_middle_cross_aisle_shortens_the_tour():
    assert todays_plan("shortest", AISLES, "ABCDEFGH", [10, 20]).figures["distance"] == 96


def test_a_path_has_only_corners_and_serves_a_dead_end_on_first_passing_it():
    aisles = [(2, "x", "A"), (4, "x", "..B....C"), (6, "x", ".....D...E")]
    (path,) = todays_plan("shortest", aisles, "ABCDE", [9]).walks.paths(0, 1)
    assert path.offset.tolist() == [0, 2, 2, 2, 4, 4, 6, 6, 6, 0]
    assert path.depth.tolist() == [0, 0, 1, 0, 0, 9, 9, 10, 0, 0]
