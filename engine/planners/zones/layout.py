"""A site's aisles, zones and picking locations."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from engine.arrays import NONE, Floats, Ints, grouped, ints
from engine.site.cells.values import code_key
from engine.site.model import Site, numbers_of
from engine.site.picking import cross_aisle_depths, level_seconds

ALL_AISLES = "All"  # the zone of a site with one picker


class Spots(NamedTuple):
    """A *spot* is where a picker stands: one depth of one aisle, with the locations of both sides and all levels.

    These arrays are by spot. Spots run zone by zone, then by rising offset, then aisle by aisle and by rising depth.
    """

    aisle: Ints
    offset: Floats
    depth: Floats
    zone: Ints


class Layout:
    """A layout tells where the locations are and what they hold today. How pickers walk there is up to a `Route`.

    Locations are numbered as in their sheet. Aisles run zone by zone, and outwards on each side of the depot.
    A SKU is picked from the first of its locations that is no reserve. `stored` leaves out the others, which
    are `pinned`, and `reserve` has what they hold.
    """

    def __init__(self, site: Site) -> None:
        self.site = site
        self.table: pd.DataFrame = site.tables["Locations"]
        self.codes = np.asarray(self.table["location"], dtype=object)
        self.depth = np.array(self.table["depth"], dtype=float)

        keys = [code_key(code) for code in self.table["aisle"].cat.categories]
        aisles = site.tables["Aisles"].set_axis([code_key(code) for code in site.tables["Aisles"]["aisle"]])
        aisles = aisles[aisles.index.isin(keys)]
        names = aisles["zone"].astype(object).fillna(aisles["aisle"].astype(object))
        names = names.map(lambda _: ALL_AISLES) if site.settings["pickers"] == "one" else names
        aisles = aisles.assign(zone=pd.factorize(names.map(code_key))[0], zone_name=names)
        aisles = aisles.iloc[np.lexsort((aisles["offset"].abs(), aisles["offset"] < 0, aisles["zone"]))]
        self.aisle_codes = np.asarray(aisles["aisle"], dtype=object)
        self.zone_codes = np.asarray(aisles.drop_duplicates("zone")["zone_name"], dtype=object)
        self.offset = np.array(aisles["offset"], dtype=float)  # these three by aisle
        self.zone = ints(aisles["zone"])
        self.block = numbers_of(aisles["block"]) + 1  # aisles without one share block 0
        self.aisle_of = ints(aisles.index.get_indexer(keys))[numbers_of(self.table["aisle"])]
        self.zone_of, self.block_of = self.zone[self.aisle_of], self.block[self.aisle_of]
        self.in_aisle = grouped(self.aisle_of, np.arange(len(self)), len(aisles))

        self.cross_aisles = cross_aisle_depths(site)  # those behind the front one
        self.rear = float(self.cross_aisles[-1])
        self.seconds = level_seconds(site)  # by location
        self.spots, self.spot_of = self._number_spots()

        held, self.is_reserve = numbers_of(self.table["sku"]), self.table["reserve"].to_numpy()
        again = pd.Series(np.where(self.is_reserve, NONE, held)).duplicated().to_numpy()
        self.reserve = ints(np.where(again | self.is_reserve, held, NONE))
        self.stored = ints(np.where(self.reserve == NONE, held, NONE))
        self.pinned = self.table["pinned"].to_numpy() | self.is_reserve | (self.reserve != NONE)
        self.home = self.places(self.stored)  # by SKU: its location today, or NONE

    def __len__(self) -> int:
        return len(self.codes)

    def _number_spots(self) -> tuple[Spots, Ints]:
        places = np.column_stack((self.zone_of, self.offset[self.aisle_of], self.aisle_of, self.depth))
        order = np.lexsort(places.T[::-1])  # np.unique on rows is ten times slower
        is_first = np.append(True, np.diff(places[order], axis=0).any(axis=1))
        zone, offset, aisle, depth = places[order[is_first]].T.copy()
        return Spots(ints(aisle), offset, depth, ints(zone)), ints(np.cumsum(is_first) - 1)[np.argsort(order)]

    def places(self, slotting: Ints) -> Ints:
        """Returns each SKU's location in a slotting, or NONE."""
        places, held = np.full(len(self.site.skus), NONE, np.int32), np.flatnonzero(slotting != NONE)
        places[slotting[held]] = held
        return places

    def moved(self, slotting: Ints) -> int:
        """Counts the stored SKUs that are away from home in this slotting."""
        return int(np.count_nonzero((slotting != self.stored) & (self.stored != NONE)))

    def with_reserve(self, slotting: Ints) -> Ints:
        """Returns the slotting with the reserve stock filled in."""
        return np.where(self.reserve == NONE, slotting, self.reserve)

    def metres_from_depot(self, location: int) -> float:
        return float(abs(self.offset[self.aisle_of[location]]) + self.depth[location])

    def describe(self, location: int) -> str:
        aisle = self.aisle_of[location]
        zone = "" if self.site.settings["pickers"] == "one" else f"zone {self.zone_codes[self.zone[aisle]]}, "
        return f"{self.codes[location]}: {zone}aisle {self.aisle_codes[aisle]}, {self.depth[location]:g} m in"
