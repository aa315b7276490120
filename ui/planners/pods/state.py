"""What the floor plan and the front view both show."""

from collections.abc import Callable
from enum import Enum

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtGui import QPainter

from engine import Site
from engine.arrays import NONE, Floats, Ints
from engine.planners.pods.plan import PodPlan
from engine.planners.pods.slots import Slots
from engine.planners.pods.timeline import PodTimeline
from ui.app.theme import ink
from ui.drawing.dragging import DragState
from ui.drawing.paint import centred, paint_empty, paint_lock, sku_box, write
from ui.widgets.playback import phase_of

LANDING = 0.8  # of a step: when the incoming SKU is in its slot


class PodViewMode(Enum):
    """The mode says which stock the drawings show. Its value is its button's text."""

    BEFORE = "Before"
    AFTER = "After"
    CHANGES = "Changes only"


class PodViewState(DragState):
    """The view state holds the pods at one position of the playback, with the selection and the locks."""

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.slots: Slots | None = None
        self.timeline: PodTimeline | None = None
        self.mode, self.position, self.selected = PodViewMode.BEFORE, 0.0, NONE
        self.found = np.zeros(0, np.int32)  # SKUs that the search matches
        self.assignment = np.zeros(0, np.int32)
        self.locked = frozenset[int]()
        self._landed = NONE

    def load(self, site: Site | None, plan: PodPlan | None) -> None:
        site = plan.problem.site if plan else site
        if not (site and self.slots and site.has_sheets_of(self.slots.site)):
            self.selected, self.found = NONE, self.found[:0]
        self.slots = plan.problem.slots if plan else Slots(site) if site and "Pods" in site.tables else None
        self.timeline, self._landed, self.position = plan.timeline if plan else None, NONE, 0
        self.locked = plan.locked if plan else frozenset()
        self.refresh()

    def refresh(self) -> None:
        landed = 0 if self.mode is PodViewMode.BEFORE else int(self.position + 1 - LANDING + 1e-9)
        if self.slots and landed != self._landed:
            self._landed = landed
            self.assignment = self.timeline.assignment_after(landed) if self.timeline else self.slots.stored
        self.changed.emit()

    @property
    def in_flight(self) -> tuple[int, float] | None:
        """Gives the slot that a SKU is on its way to and how far it has got, or None if none is moving."""
        step, progress = phase_of(self.position)
        if not self.timeline or self.mode is PodViewMode.BEFORE or step < 0 or progress >= LANDING:
            return None
        return int(self.timeline.slots[step]), progress / LANDING

    def is_placement(self, slot: int) -> bool:
        """Tells whether the slot shows incoming stock."""
        return bool(self.slots and slot != NONE and self.assignment[slot] != self.slots.stored[slot])

    def paint_marks(self, painter: QPainter, rect_of: Callable[[int], QRectF | None]) -> None:
        """Paints the locks and both ends of a drag. `rect_of` gives a slot's rectangle, if it is in view."""
        for slot in self.locked:
            if self.is_placement(slot) and (rect := rect_of(slot)):
                paint_lock(painter, centred(rect.topRight() + QPointF(-3, 2), 14, 14))
        self.paint_drag(painter, rect_of)

    def paint_incoming(self, painter: QPainter, rect: QRectF, slot: int) -> None:
        assert self.slots and self.timeline
        sku, site = self.timeline.assignment[slot], self.slots.site
        sku_box(painter, rect, site.skus[sku], site.names[sku], mark="+ ")

    def paint_slot(self, painter: QPainter, rect: QRectF, slot: int) -> None:
        assert self.slots
        sku, site = self.assignment[slot], self.slots.site
        if sku == NONE:
            paint_empty(painter, rect)
            if rect.height() > 26:
                write(painter, rect, "empty", 11, ink("faint"))
        elif self.slots.stored[slot] == NONE:
            self.paint_incoming(painter, rect, slot)
        else:
            sku_box(painter, rect, site.skus[sku], site.names[sku], strong=False)

    def describe(self, slot: int) -> str:
        assert self.slots
        sku, site, place = self.assignment[slot], self.slots.site, self.slots.place(slot)
        lines = [", ".join([place[0].upper() + place[1:], *self.slots.limits(slot)])]
        if sku == NONE:
            return f"{lines[0]}\nEmpty"
        is_new = self.slots.stored[slot] == NONE
        load = self.timeline.load(slot) if self.timeline and is_new else site.label(sku)
        lines.append(f"{'Locked' if slot in self.locked else 'Incoming' if is_new else 'Stored'}: {load}")
        for neighbour in self.timeline.neighbours(slot)[:4] if self.timeline and is_new else ():
            lines.append(f"    with {site.label(neighbour.sku)}: {neighbour.strength}")
        return "\n".join(lines)


def slot_grid(counts: Ints, places: Ints) -> tuple[Floats, Floats, Floats, Floats]:
    """Returns the left, top, width and height of slots, as shares of their pod's face.

    Slot i is number `places[i]` in a pod of `counts[i]` slots.
    """
    columns = np.floor(np.sqrt(counts))
    rows = np.ceil(counts / columns)
    return places % columns / columns, places // columns / rows, 1 / columns, 1 / rows
