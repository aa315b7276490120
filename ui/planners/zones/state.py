"""What the two floor plans of the aisles, today's and the plan's, both show."""

from enum import Enum

import numpy as np
from PySide6.QtCore import QObject

from engine import Site
from engine.arrays import NONE, Ints
from engine.planners.zones.floor import Floor
from engine.planners.zones.layout import Layout
from engine.planners.zones.plan import ZonePlan
from engine.planners.zones.walks import Route
from engine.site.compatibility import limits_of
from engine.site.model import numbers_of
from engine.wording import counted
from ui.app.theme import HEAT_COLOURS
from ui.drawing.dragging import DragState
from ui.widgets.playback import phase_of

TODAY, PLAN = 0, 1
LANDING = 0.85  # of a step: when a moved SKU is in its place, or the last picker is back


class Mode(Enum):
    MOVES = "Moves"
    ORDERS = "Orders"


class ZoneState(DragState):
    """The aisles at one position of the playback. `slottings` and `routes` are by side: TODAY and PLAN."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.floor: Floor | None = None
        self.plan: ZonePlan | None = None
        self.mode, self.position = Mode.MOVES, 0.0
        self.selected = NONE  # a SKU
        self.found = self.picks = self.levels = np.zeros(0, np.int32)
        self.slottings = self.places = [self.found, self.found]
        self.routes: list[list[Route]] = [[], []]
        self._shown: tuple[Mode, int, bool] | None = None

    def load(self, site: Site | None, plan: ZonePlan | None) -> None:
        self.plan, self._shown = plan, None
        site = plan.site if plan else site
        if not (site and "Locations" in site.tables):
            self.floor = None
            return
        if not (self.floor and site.has_sheets_of(self.floor.layout.site)):
            self.floor, self.selected, self.found = (
                Floor(plan.problem.layout if plan else Layout(site)),
                NONE,
                self.found[:0],
            )
        lines = numbers_of(site.tables["Orders"]["sku"]) if "Orders" in site.tables else self.found[:0]
        self.picks = (plan.problem.picks if plan else np.bincount(lines, minlength=len(site.skus) + 1)).astype(np.int32)
        picked = self.picks[self.picks > 0] if self.picks.any() else np.ones(1)
        edges = np.geomspace(np.quantile(picked, 0.15), picked.max(), len(HEAT_COLOURS) + 1)[1:-1]
        self.levels = np.searchsorted(edges, self.picks).astype(np.int32)
        self.move_to(self.position)

    def move_to(self, position: float) -> None:
        self.position = position
        step, progress = phase_of(position)
        shown = self.mode, step, self.mode is Mode.MOVES and progress < LANDING
        if self.floor and shown != self._shown:
            self._shown, layout = shown, self.floor.layout
            self.slottings, self.routes = [layout.stored, layout.stored], [[], []]
            if (plan := self.plan) and self.mode is Mode.ORDERS:
                self.slottings = [plan.today, plan.slotting]
                self.routes = [plan.walks.routes(step, side) if step >= 0 else [] for side in (TODAY, PLAN)]
            elif plan:
                self.slottings[PLAN] = slotting = plan.timeline.slotting_after(step + (not shown[2]))
                if shown[2] and (source := plan.timeline.sources[step]) >= 0:
                    slotting[source] = NONE
            self.places = [layout.places(slotting) for slotting in self.slottings]
        self.changed.emit()

    @property
    def flight(self) -> tuple[int, float] | None:
        """The move under way, and how far it has got."""
        step, progress = phase_of(self.position)
        return (step, progress / LANDING) if self.plan and self.mode is Mode.MOVES and progress < LANDING else None

    @property
    def staged(self) -> int:
        if not self.plan or self.mode is Mode.ORDERS:
            return NONE
        sku = self.plan.timeline.staged_after(int(self.position + 1 - LANDING))
        return NONE if self.flight and self.plan.timeline.skus[self.flight[0]] == sku else sku

    @property
    def shows_whole_plan(self) -> bool:
        return bool(self.plan and (self.mode is Mode.ORDERS or self.position >= len(self.plan.timeline)))

    @property
    def reach(self) -> float:
        """The metres that a picker can have walked by now. All walk at one speed."""
        longest = max((route.metres[-1] for side in self.routes for route in side), default=0)
        return float(longest * min(1, phase_of(self.position)[1] / LANDING))

    def walked(self, side: int) -> float:
        return float(sum(min(route.metres[-1], self.reach) for route in self.routes[side]))

    def pinned(self, side: int) -> Ints:
        assert self.floor
        by_hand = list(self.plan.pins) if self.plan and side == PLAN and self.shows_whole_plan else []
        return np.append(np.flatnonzero(self.floor.layout.pinned), by_hand).astype(np.int32)

    def describe(self, side: int, location: int) -> str:
        assert self.floor
        layout = self.floor.layout
        place = ", ".join([layout.place(location), *limits_of(layout.table.iloc[location])])
        if (sku := layout.with_reserve(self.slottings[side])[location]) == NONE:
            return f"{place}\nEmpty"
        picks = "A second location" if layout.reserve[location] != NONE else counted(int(self.picks[sku]), "pick")
        return f"{place}\n{layout.site.label(sku)}\n{picks}{', pinned' * (location in self.pinned(side))}"
