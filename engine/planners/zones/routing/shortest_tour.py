"""The order of one trip's stops on its shortest tour: the dynamic programme is traced back, and its edges walked."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import cycle, islice, pairwise
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.planners.zones.routing.route import Waypoint
from engine.planners.zones.routing.shortest_states import (
    FROM_BOTH,
    FROM_FRONT,
    FROM_REAR,
    ONCE,
    SKIP,
    WAYS,
    Programme,
    State,
    edges_across,
    programme_for,
)

Edges = tuple[Waypoint, Waypoint, int]  # two points, and how often the tour goes between them


class Visit(NamedTuple):
    offset: float
    aisle: int
    depths: list[float]  # of its stops, rising


def shortest_tour(visits: list[Visit], crossings: list[float], start: Waypoint) -> list[Waypoint]:
    """Lists the stops in walking order, from one of them. The visits and the depths of all cross aisles rise."""
    stops = {Waypoint(visit.aisle, depth) for visit in visits for depth in visit.depths}
    return [point for point in dict.fromkeys(_euler_tour(_edges(visits, crossings), start)) if point in stops]


def _edges(visits: list[Visit], crossings: list[float]) -> Iterator[Edges]:
    """Yields the edges of the shortest tour."""
    arrivals = [(*pair, _points_by_block(pair[1].depths, crossings)) for pair in pairwise([visits[0], *visits])]
    costs: list[Floats] = []
    for before, visit, blocks in arrivals:
        costs += [2 * (visit.offset - before.offset) * np.array(WAYS), *map(_costs, blocks)]
    taken = iter(_cheapest_steps(programme_for(len(crossings) - 1), costs))
    for before, (_, aisle, depths), blocks in arrivals:
        _, state = next(taken)
        for depth, count in zip(crossings, edges_across(state), strict=True):
            yield Waypoint(before.aisle, depth), Waypoint(aisle, depth), count
        for points in blocks:
            way, _ = next(taken)
            left_out = _gaps_left_out(points).get(way)
            for gap, (near, far) in enumerate(pairwise(points)):
                yield Waypoint(aisle, near), Waypoint(aisle, far), 0 if gap == left_out else 1 if way == ONCE else 2
        for near, far in pairwise([crossings[-1], *(depth for depth in depths if depth > crossings[-1])]):
            yield Waypoint(aisle, near), Waypoint(aisle, far), 2


def _points_by_block(depths: list[float], crossings: list[float]) -> list[list[float]]:
    """Lists each block's front, stops and rear. A stop behind the last cross aisle counts as one on it."""
    points = [[front] for front in crossings[:-1]]
    for depth in depths:
        points[bisect_left(crossings, depth, 1, len(points)) - 1].append(min(depth, crossings[-1]))
    return [[*own, rear] for own, rear in zip(points, crossings[1:], strict=True)]


def _gaps_left_out(points: list[float]) -> dict[int, int]:
    """Tells after which of a block's points there is a gap, for each way that leaves one."""
    gaps = [far - near for near, far in pairwise(points)]
    return {SKIP: 0, FROM_FRONT: len(gaps) - 1, FROM_REAR: 0, FROM_BOTH: gaps.index(max(gaps))}


def _costs(points: list[float]) -> Floats:
    """Returns the metres of each way to serve a block."""
    length = points[-1] - points[0]
    costs = [length if way == ONCE else 2 * length for way in WAYS]
    for way, gap in _gaps_left_out(points).items():
        costs[way] -= 2 * (points[gap + 1] - points[gap])
    costs[SKIP] = np.inf if len(points) > 2 else 0.0
    return np.array(costs)


def _cheapest_steps(programme: Programme, costs: list[Floats]) -> list[tuple[int, State]]:
    """Lists the way that the shortest tour takes at each step, and the state after it. A step's costs are by way."""
    steps = list(islice(cycle(programme.steps), len(costs)))
    metres = np.full((len(steps) + 1, len(programme.states)), np.inf)
    metres[0, 0] = 0
    for at, step in enumerate(steps):
        np.minimum.at(metres[at + 1], step.target, metres[at][step.source] + costs[at][step.way])
    state, taken = programme.closed[metres[-1, programme.closed].argmin()], []
    for at, step in reversed(list(enumerate(steps))):
        into = np.flatnonzero(step.target == state)
        best = into[(metres[at][step.source[into]] + costs[at][step.way[into]]).argmin()]
        taken.append((int(step.way[best]), programme.states[state]))
        state = step.source[best]
    return taken[::-1]


def _euler_tour(edges: Iterable[Edges], start: Waypoint) -> list[Waypoint]:
    """Joins the edges into one closed walk, by Hierholzer's method.

    Like a picker, it serves a dead end on first passing it, and finishes with an aisle before it goes on to another.
    """
    unwalked: defaultdict[Waypoint, Counter[Waypoint]] = defaultdict(Counter)
    for one, other, count in edges:
        if one != other:
            unwalked[one][other] = unwalked[other][one] = count
    trail, tour = [start], []
    while trail:
        here = trail[-1]
        onward = [
            ([there] == trail[-2:-1], -count, there.aisle != here.aisle, there)
            for there, count in unwalked[here].items()
            if count
        ]
        if onward:
            *_, there = min(onward)
            unwalked[here][there] -= 1
            unwalked[there][here] -= 1
            trail.append(there)
        else:
            tour.append(trail.pop())
    return tour[::-1]
