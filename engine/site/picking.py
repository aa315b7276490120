"""How a site picks: its cross aisles and its shelf levels."""

import numpy as np

from engine.arrays import Floats
from engine.site.cells.values import code_key
from engine.site.model import Site, numbers_of

REAR_CLEARANCE = 1.5  # metres from the deepest location to the rear cross aisle, if the site lists none


def cross_aisle_depths(site: Site) -> Floats:
    """Returns the rising depths of the cross aisles behind the front one. There is always one."""
    table = site.tables.get("Cross aisles")
    depths = np.unique(table["depth"][table["depth"] > 0]) if table is not None else np.zeros(0)
    return depths if len(depths) else np.array([site.tables["Locations"]["depth"].max() + REAR_CLEARANCE])


def level_seconds(site: Site) -> Floats:
    """Returns the seconds that an order line takes at each location. One without a listed level takes none."""
    levels, table = site.tables["Locations"]["level"], site.tables.get("Levels")
    listed = {} if table is None else dict(zip(map(code_key, table["level"]), table["seconds"], strict=True))
    seconds = [listed.get(code_key(level), 0.0) for level in levels.cat.categories]
    return np.array([*seconds, 0.0])[numbers_of(levels)]
