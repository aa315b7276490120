"""Where the pods, lanes and stations stand, in cells of one pod's width. Only drawings use this."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, ints
from engine.planners.pods.slots import Slots
from engine.site.checks import floor_cells

BLOCK_COLUMNS, BLOCK_ROWS = 5, 2  # every pod of such a block touches a lane
ASPECT = 2.3  # the width over the height of the room that the floor is drawn in


class PodFloorPlan(NamedTuple):
    """A floor plan is a grid whose rows and columns without pods are lanes. Stations line the bottom lane."""

    columns: Ints  # by pod
    rows: Ints
    width: int
    height: int
    lane_columns: Ints
    lane_rows: Ints
    picking_stations: int


def floor_plan_of(slots: Slots) -> PodFloorPlan:
    """Returns the floor that the Pods sheet gives or, if it gives none, one with the pods in blocks."""
    if (given := floor_cells(slots.table)) is not None:
        columns, rows = (ints(given[name] - given[name].min() + 1) for name in ("column", "row"))
    else:
        columns, rows = _in_blocks(slots.pod_count)
    width, height = int(columns.max()) + 2, int(rows.max()) + 2
    lane_columns, lane_rows = (
        ints(np.setdiff1d(np.arange(width), columns)),
        ints(np.setdiff1d(np.arange(height), rows)),
    )
    return PodFloorPlan(columns, rows, width, height, lane_columns, lane_rows, int(slots.site.settings["stations"]))


def _in_blocks(pod_count: int) -> tuple[Ints, Ints]:
    block_size = BLOCK_COLUMNS * BLOCK_ROWS
    blocks = -(-pod_count // block_size)
    counts = np.arange(1, max(1, blocks) + 1)  # of the blocks side by side
    width, height = counts * (BLOCK_COLUMNS + 1) + 1, -(-blocks // counts) * (BLOCK_ROWS + 1) + 1
    across = counts[np.maximum(width / ASPECT, height).argmin()]
    block, within = np.divmod(np.arange(pod_count), block_size)
    columns = 1 + block % across * (BLOCK_COLUMNS + 1) + within % BLOCK_COLUMNS
    return ints(columns), ints(1 + block // across * (BLOCK_ROWS + 1) + within // BLOCK_COLUMNS)
