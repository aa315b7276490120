"""The order of one trip's stops on its shortest tour: the dynamic programme is traced back, and its edges walked."""

from bisect import bisect_left
from collections import Counter, defaultdict
from itertools import cycle, islice, pairwise

import numpy as np

from engine.arrays import Floats
from engine.planners.zones.routing.route import Waypoint
from engine.planners.zones.routing.shortest_states import (
    FROM_BOTH,
    FROM_FRONT,
    FROM_REAR,
    ONCE,
    SKIP,
    TWICE,
    WAYS,
    edges_across,
    steps_for,
    whole_tours,
)

Edges = defaultdict[Waypoint, Counter[Waypoint]]  # how many join each two points


def shortest_tour(
    stops: dict[int, list[float]], offsets: Floats, crossings: list[float], start: Waypoint
) -> list[Waypoint]:
    """Lists the stops in walking order. They come by aisle, with `offsets` rising, and the start is one of them.

    The crossings are the depths of all cross aisles, with the front one.
    """
    aisles, blocks = list(stops), len(crossings) - 1
    points = [_points_by_block(depths, crossings) for depths in stops.values()]
    costs: list[Floats] = []
    for own, width in zip(points, np.diff(offsets, append=offsets[-1]), strict=True):
        costs += [*map(_costs, own), 2 * width * np.array(WAYS)]
    edges: Edges = defaultdict(Counter)

    def join(one: Waypoint, other: Waypoint, count: int) -> None:
        if count and one != other:
            edges[one][other] += count
            edges[other][one] += count

    for at, (way, state) in enumerate(_cheapest_transitions(blocks, costs[:-1])):
        visit, block = divmod(at, blocks + 1)
        aisle = aisles[visit]
        if block < blocks:
            for (near, far), count in zip(
                pairwise(points[visit][block]), _walked(points[visit][block], way), strict=True
            ):
                join(Waypoint(aisle, near), Waypoint(aisle, far), count)
        else:
            for depth, count in zip(crossings, edges_across(steps_for(blocks)[block].states[state]), strict=True):
                join(Waypoint(aisle, depth), Waypoint(aisles[visit + 1], depth), count)
    for aisle, depths in stops.items():
        for near, far in pairwise([crossings[-1], *(depth for depth in depths if depth > crossings[-1])]):
            join(Waypoint(aisle, near), Waypoint(aisle, far), 2)
    return [point for point in dict.fromkeys(_euler_tour(edges, start)) if point.depth in stops[point.aisle]]


def _points_by_block(depths: list[float], crossings: list[float]) -> list[list[float]]:
    """Lists each block's front, stops and rear. A stop behind the last cross aisle counts as one on it."""
    points = [[front] for front in crossings[:-1]]
    for depth in depths:
        points[bisect_left(crossings, depth, 1, len(points)) - 1].append(min(depth, crossings[-1]))
    return [[*own, rear] for own, rear in zip(points, crossings[1:], strict=True)]


def _walked(points: list[float], way: int) -> list[int]:
    """Counts how often each stretch between a block's points is walked."""
    gaps = [far - near for near, far in pairwise(points)]
    left_out = {SKIP: 0, FROM_FRONT: len(gaps) - 1, FROM_REAR: 0, FROM_BOTH: gaps.index(max(gaps))}.get(way)
    return [0 if gap == left_out else 1 if way == ONCE else 2 for gap in range(len(gaps))]


def _costs(points: list[float]) -> Floats:
    """Returns the metres of each way to serve a block."""
    gaps, length = [far - near for near, far in pairwise(points)], points[-1] - points[0]
    costs = np.empty(len(WAYS))
    costs[SKIP], costs[ONCE], costs[TWICE] = np.inf if len(gaps) > 1 else 0, length, 2 * length
    costs[FROM_FRONT], costs[FROM_REAR], costs[FROM_BOTH] = (
        2 * (length - gap) for gap in (gaps[-1], gaps[0], max(gaps))
    )
    return costs


def _cheapest_transitions(blocks: int, costs: list[Floats]) -> list[tuple[int, int]]:
    """Lists the way of each step of the shortest tour, and the state to which it leads. The costs are by way."""
    steps = list(islice(cycle(steps_for(blocks)), len(costs)))
    metres, totals = np.full(len(steps_for(blocks)[-1].states), np.inf), []
    metres[0] = 0
    for step, cost in zip(steps, costs, strict=True):
        totals.append(metres[step.source] + cost[step.way])
        metres = np.full(len(step.states), np.inf)
        np.minimum.at(metres, step.target, totals[-1])
    state, taken = min(whole_tours(blocks), key=metres.__getitem__), []
    for step, total in zip(steps[::-1], totals[::-1], strict=True):
        best = np.where(step.target == state, total, np.inf).argmin()
        taken.append((int(step.way[best]), int(state)))
        state = step.source[best]
    return taken[::-1]


def _euler_tour(edges: Edges, start: Waypoint) -> list[Waypoint]:
    """Uses up the edges in one closed walk, by Hierholzer's method.

    Like a picker, it serves a dead end on first passing it, and finishes with an aisle before it goes on to another.
    """
    trail, tour = [start], []
    while trail:
        here = trail[-1]
        if onward := +edges[here]:
            there = min(onward, key=lambda point: ([point] == trail[-2:-1], -onward[point], point.aisle != here.aisle))
            edges[here][there] -= 1
            edges[there][here] -= 1
            trail.append(there)
        else:
            tour.append(trail.pop())
    return tour[::-1]
