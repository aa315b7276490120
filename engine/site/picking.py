"""How a site picks: its cross aisles, shelf levels and reserve, and what is wrong with them."""

import numpy as np
import pandas as pd

from engine.arrays import Floats
from engine.errors import Finding, row_findings
from engine.site.cells.values import code_key
from engine.site.model import Site, numbers_of
from engine.site.routes import ROUTES, RoutingPolicy
from engine.wording import counted, listed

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


def _picking_locations(site: Site) -> pd.DataFrame:
    return site.tables["Locations"][~site.tables["Locations"]["reserve"]]


def route_faults(site: Site, route_name: str) -> list[Finding]:
    """Returns an error for each part of the layout that this route cannot walk. The site may have other errors."""
    if "Locations" not in site.tables:
        return []
    route = ROUTES[route_name]
    return [*_shared_offsets(site, route), *_behind_rear(site, route), *_surplus_cross_aisles(site, route)]


def _shared_offsets(site: Site, route: RoutingPolicy) -> list[Finding]:
    if not route.own_offsets or (aisles := site.tables.get("Aisles")) is None:
        return []
    walked = set(map(code_key, _picking_locations(site)["aisle"].unique()))
    aisles = aisles[[code_key(aisle) in walked for aisle in aisles["aisle"]]].drop_duplicates("aisle")
    aisles = aisles[aisles["offset"].notna()]
    later = aisles["offset"].duplicated()
    firsts = dict(zip(aisles["offset"][~later], aisles["aisle"][~later], strict=True))
    others = listed([each.name for each in ROUTES.values() if not each.own_offsets], joint="or")
    messages = (
        f"Aisles {firsts[offset]} and {aisle} both lie at {offset:g} m, and the {route.name} route needs each at an "
        f"offset of its own. Correct one offset, or set the route to {others}."
        for aisle, offset in zip(aisles["aisle"][later], aisles["offset"][later], strict=True)
    )
    return row_findings("error", "Aisles", "offset", aisles.index[later].to_numpy(), messages)


def _behind_rear(site: Site, route: RoutingPolicy) -> list[Finding]:
    table = site.tables.get("Cross aisles")
    if route.behind_rear or table is None or table["depth"].isna().any():  # the faulty depth may be the rear's
        return []
    rear, locations = cross_aisle_depths(site)[-1], _picking_locations(site)
    behind = locations[locations["depth"] > rear]
    others = listed([each.name for each in ROUTES.values() if each.behind_rear], joint="or")
    messages = (
        f"Location {location} lies {depth:g} m deep, behind the last cross aisle at {rear:g} m, where the "
        f"{route.name} route does not go. Add the rear one to the Cross aisles sheet, "
        f"or set the route to {others}."
        for location, depth in zip(behind["location"], behind["depth"], strict=True)
    )
    return row_findings("error", "Locations", "depth", behind.index.to_numpy(), messages)


def _surplus_cross_aisles(site: Site, route: RoutingPolicy) -> list[Finding]:
    depths, most = cross_aisle_depths(site), route.max_cross_aisles
    if most is None or len(depths) <= most:
        return []
    table = site.tables["Cross aisles"]
    message = (
        f"There are {len(depths):,} cross aisles behind the front one, and the {route.name} route takes at most "
        f"{most}. Delete those that are used least, or choose another route."
    )
    return [Finding("error", message, "Cross aisles", int(table.index[table["depth"] == depths[most]][0]), "depth")]


def level_findings(site: Site) -> list[Finding]:
    """Checks the levels of the picking locations against the Levels sheet, if that has rows."""
    if (table := site.tables.get("Levels")) is None:
        return []
    levels, known = _picking_locations(site)["level"], set(map(code_key, table["level"]))
    blank = levels.index[levels.isna()]
    if len(blank) == len(levels):
        message = (
            "No picking location has a level, so these seconds count nowhere. Fill in level on the Locations sheet."
        )
        return [Finding("warning", message, "Levels", column="level")]
    uses, firsts = levels.value_counts(), levels.dropna().drop_duplicates()
    strays = firsts[np.array([code_key(level) not in known for level in firsts])]
    messages = (
        f"Level {level} is not on the Levels sheet, and is that of {counted(uses.loc[level], 'picking location')}. "
        "Add it there with its seconds, or correct it here."
        for level in strays
    )
    found = row_findings("error", "Locations", "level", strays.index.to_numpy(), messages)
    if len(blank):
        message = (
            f"No level in {counted(len(blank), 'picking location')}, from this one on. A pick there counts 0 seconds, "
            "so a plan will favour such a location. Fill the levels in."
        )
        found.append(Finding("warning", message, "Locations", int(blank[0]), "level"))
    return found


def reserve_findings(site: Site) -> list[Finding]:
    """Returns a notice of the ordered SKUs that are only in reserve."""
    locations = site.tables["Locations"]
    if "Orders" not in site.tables or not locations["reserve"].any():
        return []
    held = locations["sku"][locations["reserve"]].dropna().drop_duplicates()
    held = held[held.isin(site.tables["Orders"]["sku"].unique()) & ~held.isin(_picking_locations(site)["sku"].unique())]
    if not len(held):
        return []
    message = f"Ordered, but only in reserve: {listed(list(held))}. Such a SKU is new, and gets a picking location."
    return [Finding("notice", message, "Locations", int(held.index[0]), "reserve")]
