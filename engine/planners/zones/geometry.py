"""Where the aisles and locations lie on the floor, in metres. The depot is at (0, 0), and y grows downwards."""

import numpy as np
import pandas as pd

from engine.arrays import NONE, Floats, Ints
from engine.planners.zones.layout import Layout
from engine.site.model import numbers_of

CROSS_AISLE = 2.4
WIDEST_PITCH, LONGEST_BAY = 4.0, 4.0
AISLE_SHARE, RACK_SHARE = 0.3, 0.33  # of the pitch


class AisleGeometry:
    """The geometry gives each aisle and location a rectangle to be drawn in.

    Two aisles at one offset face each other across the cross aisle. Any more get a storey of their own, drawn below.
    `cells` and `strips` hold the left, top, width and height of each location, and of each aisle with its racks.
    """

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        gaps = np.diff(np.unique(layout.offset))
        self.pitch = float(min(WIDEST_PITCH, gaps.min(initial=WIDEST_PITCH)))
        start, length = _bays(layout)
        self._setback = CROSS_AISLE / 2 + max(0.0, -float(start.min()))
        extent = np.zeros(len(layout.offset))
        np.maximum.at(extent, layout.aisle_of, self._setback + start + length)
        self.label_height = max(1.5, 0.055 * max(extent.max(), np.ptp(np.append(layout.offset, 0))))
        rank = pd.Series(layout.offset).groupby(layout.offset).cumcount().to_numpy()
        self.direction = np.where(rank % 2, 1.0, -1.0)  # by aisle: which way y runs into it
        self.base = rank // 2 * 2 * (extent.max() + 2.2 * self.label_height)  # by aisle: the y of its cross aisle

        side = _sides(layout)
        stack = pd.DataFrame({"aisle": layout.aisle_of, "depth": layout.depth, "side": side})
        stacks = stack.groupby(["aisle", "depth", "side"])["side"]
        length = length / stacks.transform("size").to_numpy()
        start = start + stacks.cumcount().to_numpy() * length
        width = np.full(len(layout), RACK_SHARE * self.pitch)
        left = (
            layout.offset[layout.aisle_of] + np.where(side, 1, -1) * (AISLE_SHARE * self.pitch + width) / 2 - width / 2
        )
        top = self._top(layout.aisle_of, self._setback + start, length)
        self.cells: Floats = np.column_stack((left, top, width, length))
        top = self._top(np.arange(len(extent)), np.full(len(extent), CROSS_AISLE / 2), extent - CROSS_AISLE / 2)
        self.strips: Floats = np.column_stack(
            (layout.offset - self.pitch / 2, top, np.full(len(extent), self.pitch), extent - CROSS_AISLE / 2)
        )

    def _top(self, aisles: np.ndarray, start: Floats, length: Floats) -> Floats:
        return np.asarray(self.base[aisles] + np.where(self.direction[aisles] > 0, start, -start - length))

    def y_of(self, aisles: Ints, depths: Floats) -> Floats:
        """Returns the y of points so deep in these aisles. Depth 0 is the middle of the front cross aisle."""
        return np.asarray(self.base[aisles] + self.direction[aisles] * (depths + self._setback * (depths > 0)))

    def location_at(self, x: float, y: float) -> int:
        left, top, width, height = self.cells.T
        hits = np.flatnonzero((left <= x) & (x < left + width) & (top <= y) & (y < top + height))
        return int(hits[0]) if len(hits) else NONE


def _bays(layout: Layout) -> tuple[Floats, Floats]:
    """Returns the start and length of each location's bay, which lies round its depth and clear of its neighbours."""
    bays, which = np.unique(np.column_stack((layout.aisle_of, layout.depth)), axis=0, return_inverse=True)
    gaps = np.where(np.diff(bays[:, 0]) == 0, np.diff(bays[:, 1]), np.inf)
    usual = min(LONGEST_BAY, float(np.median(gaps[gaps < np.inf]))) if (gaps < np.inf).any() else LONGEST_BAY / 2
    halves = np.minimum(np.concatenate(([np.inf], gaps, [np.inf])), usual) / 2
    return (bays[:, 1] - halves[:-1])[which], (halves[:-1] + halves[1:])[which]


def _sides(layout: Layout) -> Ints:
    """Returns each location's side of its aisle, 0 for left and 1 for right: as the sheet says, else in turn."""
    given, in_turn = numbers_of(layout.table["side"]), pd.Series(0, range(len(layout)))
    turns = in_turn.groupby([layout.aisle_of, layout.depth]).cumcount().to_numpy()
    names = layout.table["side"].cat.categories.str.casefold()
    ranks = np.append(np.argsort(np.argsort(names)), 0)  # L before R
    return np.asarray(np.where(given == NONE, turns, ranks[given]) % 2, np.int32)
