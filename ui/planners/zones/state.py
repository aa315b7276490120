"""What the two floor plans of the aisles, today's and the plan's, both show."""

from enum import Enum

import numpy as np
from PySide6.QtCore import QObject

from engine import Site
from engine.arrays import NONE, Flags, Floats, Ints
from engine.planners.zones.geometry import AisleGeometry, Rack
from engine.planners.zones.layout import Layout
from engine.planners.zones.plan import ZonePlan
from engine.planners.zones.routing.route import TripPath
from engine.site.compatibility import limits_of
from engine.site.model import numbers_of
from engine.site.picking import cross_aisle_depths
from engine.site.routes import ROUTES
from engine.wording import counted, listed
from ui.app.theme import HEAT_COLOURS
from ui.drawing.dragging import DragState
from ui.widgets.playback import phase_of

TODAY, PLAN = 0, 1
ARRIVAL = 0.85  # of a step: when a moved SKU is in its place, or the last picker is back
DRAWN_SETTINGS = ("route", "pickers")
_CROSSING = listed([route.title for route in ROUTES.values() if route.max_cross_aisles])
MIDDLE_CROSS_AISLES = f"Only the route {_CROSSING} uses the middle cross aisles."


class ZonePlaybackMode(Enum):
    MOVES = "Moves"
    ORDERS = "Orders"


class ZoneViewState(DragState):
    """This state holds the aisles at one position of the playback.

    `slottings`, `places` and `paths` are by side: TODAY and PLAN.
    """

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.geometry: AisleGeometry | None = None
        self.plan: ZonePlan | None = None
        self.mode, self.position = ZonePlaybackMode.MOVES, 0.0
        self.selected = NONE  # a SKU
        self.chosen = NONE  # a location, which is marked while no SKU is selected
        self.rack: Rack | None = None  # the one that is shown from the front
        self.cross_aisles: Floats = np.zeros(0)  # the data's own depths, which an outdated plan may not have
        self.chosen_cross_aisle: float | None = None
        self.carried: float | None = None  # the depth to which a cross aisle is being dragged
        self.found = self.picks = self.heat_levels = np.zeros(0, np.int32)
        self.slottings = self.places = [self.found, self.found]
        self.paths: list[list[TripPath]] = [[], []]
        self._shown: tuple[ZonePlaybackMode, int, bool] | None = None

    def load(self, site: Site | None, plan: ZonePlan | None) -> None:
        self.plan, self._shown = plan, None
        current, site = site, plan.site if plan else site
        if not (site and "Locations" in site.tables):
            self.geometry = self.rack = None
            return
        if not (self.geometry and _look_alike(site, self.geometry.layout.site)):
            self.geometry, self.rack = AisleGeometry(plan.problem.layout if plan else Layout(site)), None
            self.selected, self.chosen, self.found = NONE, NONE, self.found[:0]
        self.cross_aisles = self.geometry.cross_aisles
        has_same_racks = current and current.draft["Locations"].same_as(site.draft["Locations"])
        if current and has_same_racks and (len(self.cross_aisles) or "Cross aisles" in current.tables):
            self.cross_aisles = cross_aisle_depths(current)
        lines = numbers_of(site.tables["Orders"]["sku"]) if "Orders" in site.tables else self.found[:0]
        self.picks = (plan.problem.picks if plan else np.bincount(lines, minlength=len(site.skus) + 1)).astype(np.int32)
        picked = self.picks[self.picks > 0] if self.picks.any() else np.ones(1)
        edges = np.geomspace(np.quantile(picked, 0.15), picked.max(), len(HEAT_COLOURS) + 1)[1:-1]
        self.heat_levels = np.searchsorted(edges, self.picks).astype(np.int32)
        self.move_to(self.position)

    def move_to(self, position: float) -> None:
        self.position = position
        step, progress = phase_of(position)
        carrying = self.mode is ZonePlaybackMode.MOVES and progress < ARRIVAL
        shown = self.mode, step, carrying
        if self.geometry and shown != self._shown:
            self._shown, layout = shown, self.geometry.layout
            self.slottings, self.paths = [layout.stored, layout.stored], [[], []]
            if (plan := self.plan) and self.mode is ZonePlaybackMode.ORDERS:
                self.slottings = [plan.today, plan.slotting]
                self.paths = [plan.walks.paths(step, side) if step >= 0 else [] for side in (TODAY, PLAN)]
            elif plan:
                self.slottings[PLAN] = slotting = plan.timeline.slotting_after(step + (not carrying))
                if carrying and (source := plan.timeline.sources[step]) >= 0:
                    slotting[source] = NONE
            self.places = [layout.places(slotting) for slotting in self.slottings]
        self.changed.emit()

    @property
    def move_under_way(self) -> tuple[int, float] | None:
        """Gives the step whose SKU is being carried, and how far it has got from 0 to 1."""
        step, progress = phase_of(self.position)
        return (
            (step, progress / ARRIVAL)
            if self.plan and self.mode is ZonePlaybackMode.MOVES and progress < ARRIVAL
            else None
        )

    @property
    def staged(self) -> int:
        """Gives the SKU that waits at the staging place, or NONE."""
        if not self.plan or self.mode is ZonePlaybackMode.ORDERS:
            return NONE
        sku = self.plan.timeline.staged_after(int(self.position + 1 - ARRIVAL))
        return NONE if self.move_under_way and self.plan.timeline.skus[self.move_under_way[0]] == sku else sku

    @property
    def shows_whole_plan(self) -> bool:
        return bool(self.plan and (self.mode is ZonePlaybackMode.ORDERS or self.position >= len(self.plan.timeline)))

    @property
    def metres_along(self) -> float:
        """Gives the metres that a picker can have walked at this position. All walk at one speed."""
        longest = max((path.length for side in self.paths for path in side), default=0)
        return float(longest * min(1, phase_of(self.position)[1] / ARRIVAL))

    def walked(self, side: int) -> float:
        return float(sum(min(path.length, self.metres_along) for path in self.paths[side]))

    @property
    def reserve(self) -> Flags:
        """Flags the reserve locations, and the second locations of SKUs."""
        assert self.geometry
        return np.asarray(self.geometry.layout.is_reserve | (self.geometry.layout.reserve != NONE))

    def pinned(self, side: int) -> Ints:
        """Returns the pinned picking locations."""
        assert self.geometry
        layout = self.geometry.layout
        by_hand = list(self.plan.pins) if self.plan and side == PLAN and self.shows_whole_plan else []
        return np.append(np.flatnonzero(layout.pinned & ~self.reserve), by_hand).astype(np.int32)

    @property
    def selection_colour(self) -> str:
        """Gives the colour of the selection's ring, which must not pass for a cart's pick."""
        return "text" if self.mode is ZonePlaybackMode.ORDERS else "accent_text"

    def marked(self, side: int) -> int:
        """Returns the selected SKU's location, else the chosen one, or NONE."""
        return self.chosen if self.selected == NONE else int(self.places[side][self.selected])

    def show_rack_of(self, location: int) -> None:
        if self.geometry and location != NONE and not (self.rack and location in self.rack.locations):
            self.rack = self.geometry.rack_of(location)

    def level_text(self, location: int) -> str:
        """Names a location's level, with its seconds if the site has any."""
        assert self.geometry
        layout = self.geometry.layout
        if self.geometry.level[location] == NONE:
            return ""
        timed = "Levels" in layout.site.tables and not layout.is_reserve[location]
        return f"level {layout.table['level'].iloc[location]}" + f", {layout.seconds[location]:g} s" * timed

    def describe_cross_aisle(self, depth: float) -> str:
        kind = "The last cross aisle" if depth == self.cross_aisles[-1] else "A middle cross aisle"
        return f"{kind}, {depth:g} m in. Drag it to move it." + f"\n{MIDDLE_CROSS_AISLES}" * (
            len(self.cross_aisles) > 1
        )

    def describe_unpicked(self, location: int) -> str:
        """Says briefly why no SKU is picked from a location, today or in the plan."""
        assert self.geometry
        layout = self.geometry.layout
        if (sku := layout.reserve[location]) != NONE:
            return f"{layout.site.label(sku)}\nReserve stock in {layout.codes[location]}."
        today, planned = (slotting[location] != NONE for slotting in self.slottings)
        return f"{layout.codes[location]} is empty{' today' if planned else ' in the plan' if today else ''}."

    def describe(self, side: int, location: int) -> str:
        assert self.geometry
        layout = self.geometry.layout
        about = [layout.describe(location), self.level_text(location), *limits_of(layout.table.iloc[location])]
        sku = layout.with_reserve(self.slottings[side])[location]
        lines = [", ".join(filter(None, about)), "Empty" if sku == NONE else layout.site.label(sku)]
        if layout.is_reserve[location]:
            lines.append("Reserve: never picked from, filled or emptied")
        elif layout.reserve[location] != NONE:
            lines.append("A second location, which counts as reserve")
        elif sku != NONE:
            lines.append(counted(int(self.picks[sku]), "pick") + ", pinned" * (location in self.pinned(side)))
        return "\n".join(lines)


def _look_alike(one: Site, other: Site) -> bool:
    return one.has_sheets_of(other) and all(one.settings[name] == other.settings[name] for name in DRAWN_SETTINGS)
