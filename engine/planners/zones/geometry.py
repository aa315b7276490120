"""Where the aisles and locations lie on the floor, in metres. The depot is at (0, 0), and y grows downwards."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import NONE, Floats, Ints, ints
from engine.planners.zones.layout import Layout
from engine.site.cells.codes import natural_key
from engine.site.model import numbers_of
from engine.site.picking import REAR_CLEARANCE
from engine.site.routes import ROUTES

CROSS_AISLE, BACK_CROSS_AISLE = 2.4, 1.8  # the widths of the front one, and of those behind it
WIDEST_PITCH, LONGEST_BAY = 4.0, 4.0
AISLE_SHARE, RACK_SHARE = 0.3, 0.33  # of the pitch
FARTHER_BACK = np.arange(0, 10, 0.5)  # metres behind the usual rear, where a cross aisle may be put too


class Rack(NamedTuple):
    """A rack is one side of an aisle, seen from the front. All but `levels` are by location."""

    locations: Ints
    start: Floats  # along the aisle, as on the floor
    length: Floats
    shelf: Ints  # from 0 at the bottom
    levels: Ints  # by shelf: one of its locations, which tells the level and its seconds


class AisleGeometry:
    """The geometry gives each aisle and location a rectangle to be drawn in.

    Two aisles at one offset face each other across the cross aisle. Any more get a storey of their own, drawn below.
    `cells` and `strips` hold the left, top, width and height of each location, and of each aisle with its racks.
    A cross aisle has no width in the data, so the racks behind it are drawn as much farther back as it needs.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        gaps = np.diff(np.unique(layout.offset))
        self.pitch = float(min(WIDEST_PITCH, gaps.min(initial=WIDEST_PITCH)))
        self.cross_aisles = _drawn_cross_aisles(layout)
        self._start, self._length = self._make_room(*_bays(layout))
        extent = np.full(len(layout.offset), (self.along(self.cross_aisles) + BACK_CROSS_AISLE / 2).max(initial=0))
        np.maximum.at(extent, layout.aisle_of, self._start + self._length)
        self.label_height = max(1.5, 0.055 * extent.max(), 0.035 * np.ptp(np.append(layout.offset, 0)))
        rank = _ranks_at_offset(layout)
        self.direction = np.where(rank % 2, 1.0, -1.0)  # by aisle: which way y runs into it
        self.base = rank // 2 * 2 * (extent.max() + 2.2 * self.label_height)  # by aisle: the y of its cross aisle

        self.level, self.side = _level_ranks(layout), _sides(layout)  # by location
        start, length = _shared(self._start, self._length, [layout.aisle_of, layout.depth, self.side], self.level)
        width = np.full(len(layout), RACK_SHARE * self.pitch)
        middle = layout.offset[layout.aisle_of] + np.where(self.side, 1, -1) * (AISLE_SHARE * self.pitch + width) / 2
        top = self._top(layout.aisle_of, start, length)
        self.cells: Floats = np.column_stack((middle - width / 2, top, width, length))
        top = self._top(np.arange(len(extent)), np.full(len(extent), CROSS_AISLE / 2), extent - CROSS_AISLE / 2)
        self.strips: Floats = np.column_stack(
            (layout.offset - self.pitch / 2, top, np.full(len(extent), self.pitch), extent - CROSS_AISLE / 2)
        )

    def _make_room(self, start: Floats, length: Floats) -> tuple[Floats, Floats]:
        """Returns the bays, set back to clear the cross aisles. One at a cross aisle's own depth lies before it."""
        depth, shift = self.layout.depth, CROSS_AISLE / 2 + max(0.0, -float(start.min()))
        shifts, lanes, edge = np.full(len(depth), shift), {0.0: 0.0}, CROSS_AISLE / 2
        for crossing in self.cross_aisles.tolist():
            behind = depth > crossing
            edge = (start + length + shifts)[~behind].max(initial=edge)
            lanes[crossing] = max(crossing + shift, edge + BACK_CROSS_AISLE / 2)
            edge = lanes[crossing] + BACK_CROSS_AISLE / 2
            shifts[behind] = shift = max(lanes[crossing] - crossing, edge - start[behind].min(initial=np.inf))
        far = max(depth.max(), *lanes) + 1000
        known = dict(zip(depth.tolist(), (depth + shifts).tolist(), strict=True)) | lanes | {far: far + shift}
        self._depths, self._distances = np.array(sorted(known.items())).T.copy()
        return start + shifts, length

    def _top(self, aisles: np.ndarray, start: Floats, length: Floats) -> Floats:
        return np.asarray(self.base[aisles] + np.where(self.direction[aisles] > 0, start, -start - length))

    def along(self, depths: Floats) -> Floats:
        """Returns how far from the middle of the front cross aisle these depths are drawn."""
        return np.asarray(np.interp(depths, self._depths, self._distances))

    def y_of(self, aisles: Ints, depths: Floats) -> Floats:
        """Returns the y of points so deep in these aisles. A cross aisle's depth gives its middle."""
        return np.asarray(self.base[aisles] + self.direction[aisles] * self.along(depths))

    def location_at(self, x: float, y: float) -> int:
        left, top, width, height = self.cells.T
        hits = np.flatnonzero((left <= x) & (x < left + width) & (top <= y) & (y < top + height))
        return int(hits[0]) if len(hits) else NONE

    @cached_property
    def wings(self) -> list[Ints]:
        """Lists the groups of aisles that lie side by side, and so share their cross aisles."""
        keys = np.unique(np.column_stack((self.base, self.direction)), axis=0, return_inverse=True)[1]
        return [ints(np.flatnonzero(keys == key)) for key in range(keys.max() + 1)]

    def lane(self, wing: Ints, depth: float) -> tuple[float, float, float, float]:
        """Returns the left, top, width and height of a cross aisle at this depth."""
        offsets, middle = self.layout.offset[wing], float(self.y_of(wing[:1], np.array([depth]))[0])
        left, width = float(offsets.min()) - self.pitch / 2, float(np.ptp(offsets)) + self.pitch
        return left, middle - BACK_CROSS_AISLE / 2, width, BACK_CROSS_AISLE

    @cached_property
    def between_bays(self) -> Floats:
        """Gives the depths that suit a cross aisle: midway between two bays, and behind the last."""
        depths = np.unique(self.layout.depth)
        return np.append((depths[1:] + depths[:-1]) / 2, depths[-1] + REAR_CLEARANCE + FARTHER_BACK).round(6)

    @property
    def has_levels(self) -> bool:
        return bool((self.level != NONE).any())

    def rack_of(self, location: int) -> Rack:
        """Returns the rack that this location is in. Those without a level get a shelf below the others."""
        layout = self.layout
        held = ints(np.flatnonzero((layout.aisle_of == layout.aisle_of[location]) & (self.side == self.side[location])))
        _, firsts, shelf = np.unique(self.level[held], return_index=True, return_inverse=True)
        start, length = _shared(self._start[held], self._length[held], [layout.depth[held], shelf], held)
        return Rack(held, start, length, ints(shelf), held[firsts])


def _drawn_cross_aisles(layout: Layout) -> Floats:
    """Returns the listed cross aisles, or the implied rear one if the route walks through aisles."""
    site = layout.site
    listed = "Cross aisles" in site.tables and site.tables["Cross aisles"]["depth"].any()
    return layout.cross_aisles if listed or ROUTES[site.settings["route"]].own_offsets else np.zeros(0)


def _ranks_at_offset(layout: Layout) -> Ints:
    """Numbers the aisles at each offset. Those that are picked from come first, as a path may join their rears."""
    idle = ~np.isin(np.arange(len(layout.offset)), layout.aisle_of[~layout.is_reserve])
    return ints(pd.Series(idle).groupby(layout.offset).rank(method="first").to_numpy() - 1)


def _bays(layout: Layout) -> tuple[Floats, Floats]:
    """Returns the start and length of each location's bay, which lies round its depth and clear of its neighbours."""
    bays, which = layout.spots, layout.spot_of
    gaps = np.where(np.diff(bays.aisle) == 0, np.diff(bays.depth), np.inf)
    usual = min(LONGEST_BAY, float(np.median(gaps[gaps < np.inf]))) if (gaps < np.inf).any() else LONGEST_BAY / 2
    halves = np.minimum(np.concatenate(([np.inf], gaps, [np.inf])), usual) / 2
    return (bays.depth - halves[:-1])[which], (halves[:-1] + halves[1:])[which]


def _shared(start: Floats, length: Floats, keys: list[np.ndarray], order: Ints) -> tuple[Floats, Floats]:
    """Divides each bay evenly among its locations that have the same keys, in this order."""
    groups = pd.Series(order).groupby(keys)
    length = length / groups.transform("size").to_numpy()
    return start + (groups.rank(method="first").to_numpy() - 1) * length, length


def _level_ranks(layout: Layout) -> Ints:
    """Returns each location's level as its place in their natural order, or NONE."""
    levels = layout.table["level"]
    ranks = np.argsort(np.argsort([natural_key(level) for level in levels.cat.categories]))
    return ints(np.append(ranks, NONE)[numbers_of(levels)])


def _sides(layout: Layout) -> Ints:
    """Returns each location's side of its aisle, 0 for left and 1 for right: as the sheet says, else in turn."""
    given, in_turn = numbers_of(layout.table["side"]), pd.Series(0, range(len(layout)))
    turns = in_turn.groupby([layout.aisle_of, layout.depth, numbers_of(layout.table["level"])]).cumcount().to_numpy()
    names = layout.table["side"].cat.categories.str.casefold()
    ranks = np.append(np.argsort(np.argsort(names)), 0)  # L before R
    return np.asarray(np.where(given == NONE, turns, ranks[given]) % 2, np.int32)
