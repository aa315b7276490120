"""Moving a cross aisle by dragging it, and what speaks against a change to the cross aisles."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from engine import Finding, Site
from engine.site.layouts import rebuilding
from engine.site.picking import route_faults
from ui.app.workspace import Workspace
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import ZoneViewState


def faults_with(site: Site, depths: Iterable[float]) -> list[Finding]:
    """Returns the errors that the site's route would have with these cross aisles."""
    tables = {**site.tables, "Cross aisles": pd.DataFrame({"depth": np.array(list(depths), float)})}
    return route_faults(replace(site, tables=tables), site.settings["route"])


class CrossAisleDragging(QObject):
    """This event filter moves the cross aisle that is dragged. It snaps between bays, and keeps the route walkable."""

    clicked = Signal(float)  # a depth
    dropped = Signal(float)
    told = Signal(str)

    def __init__(self, workspace: Workspace, state: ZoneViewState, floors: Sequence[ZoneFloor]) -> None:
        super().__init__(state)
        self._workspace, self._state = workspace, state
        self._held: tuple[int, float] | None = None  # the wing, and the depth
        self._pressed_at, self._hovering = QPointF(), False
        for floor in floors:
            floor.setMouseTracking(True)
            floor.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QMouseEvent) and isinstance(watched, ZoneFloor)):
            return False
        if self._held:
            if event.type() == QEvent.Type.MouseMove:
                self._move(watched, event.position(), *self._held)
            elif event.type() == QEvent.Type.MouseButtonRelease:
                self._release(self._held[1], event.button() == Qt.MouseButton.LeftButton)
            return True
        free = self._workspace.site and not self._workspace.jobs.busy
        under = watched.cross_aisle_at(event.position()) if free else None
        if event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
            self._held, self._pressed_at = under, event.position()
        elif not event.buttons() and self._hovering != bool(under):
            self._hovering = bool(under)
            watched.setCursor(Qt.CursorShape.SplitVCursor) if under else watched.unsetCursor()
        return self._held is not None

    def _move(self, floor: ZoneFloor, point: QPointF, wing: int, old: float) -> None:
        state, geometry, site = self._state, self._state.geometry, self._workspace.site
        still = state.carried is None and abs(point.y() - self._pressed_at.y()) < QApplication.startDragDistance() / 2
        if still or not (geometry and site):
            return
        others = state.cross_aisles[state.cross_aisles != old]
        depths = np.append(old, np.setdiff1d(geometry.between_bays, others))
        ys = geometry.y_of(geometry.wings[wing][:1], depths)
        if (new := float(depths[abs(ys - floor.in_world(point).y()).argmin()])) != state.carried:
            faults = faults_with(site, [*others, new])
            state.carried, state.target_invalid = new, bool(faults)
            self.told.emit(faults[0].message if faults else f"Drop it to put the cross aisle {new:g} m in.")
            state.changed.emit()

    def _release(self, old: float, wanted: bool) -> None:
        state = self._state
        new, state.carried, self._held = state.carried, None, None
        state.changed.emit()
        if new is None or new == old or not wanted:
            self.clicked.emit(old)
        elif not state.target_invalid:
            self._workspace.when_checked(partial(self._put, old, new))

    def _put(self, old: float, new: float) -> None:
        workspace = self._workspace
        workspace.edit("moving a cross aisle", rebuilding.with_cross_aisle_moved(workspace.draft, old, new))
        self.dropped.emit(new)
