import numpy as np
import pytest

from engine.planners.pods.floor import floor_plan_of
from engine.planners.pods.slots import Slots
from tests.engine.planners.pods.builders import (
    pod_site,
)


@pytest.mark.parametrize("count", [1, 7, 90, 333])
def test_every_pod_has_a_cell_of_its_own_beside_a_lane(count):
    floor = floor_plan_of(Slots(pod_site(["."] * count, "A")))
    assert len(set(zip(floor.columns.tolist(), floor.rows.tolist(), strict=True))) == count
    assert (np.isin(floor.rows - 1, floor.lane_rows) | np.isin(floor.rows + 1, floor.lane_rows)).all()


def test_the_sheets_own_floor_is_used():
    floor = floor_plan_of(Slots(pod_site(["..", "."], "A", slots={"row": [5, "", 7], "column": [3, "", 2]})))
    assert (floor.rows.tolist(), floor.columns.tolist(), floor.lane_rows.tolist()) == ([1, 3], [2, 1], [0, 2, 4])
