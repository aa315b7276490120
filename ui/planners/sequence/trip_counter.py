"""The trips so far, against what the baseline takes for the same work."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.wording import counted
from ui.app.theme import ink
from ui.drawing.paint import CENTRE, box, part, write
from ui.planners.sequence.state import SequenceViewState
from ui.widgets.basics import LEFT, RIGHT


class TripCounter(QWidget):
    def __init__(self, state: SequenceViewState, baseline_title: str) -> None:
        super().__init__()
        self._state, self._baseline_title = state, baseline_title
        self.setMinimumHeight(140)
        self.setToolTip("Both counts are for the same amount of refilling done.")
        state.changed.connect(self.update)

    def counts(self) -> tuple[int, int]:
        """Returns the plan's trips so far, and the baseline's for as many needs."""
        timeline, events = self._state.timeline, self._state.finished_events
        return (int(timeline.trips_before[events]), timeline.baseline_trips(events)) if timeline else (0, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not (timeline := self._state.timeline):
                painter.setPen(ink("muted"))
                painter.drawText(
                    self.rect(),
                    CENTRE | Qt.TextFlag.TextWordWrap,
                    "The trips are counted here as the plan plays.",
                )
                return
            plan_trips, baseline_trips = self.counts()
            most = max(len(timeline.trips.step), timeline.baseline_trips(len(timeline)))
            write(painter, QRectF(0, 0, self.width(), 18), "Trips so far", 14, ink("text"), True, LEFT)
            for top, title, trips, colour in (
                (26, "This plan", plan_trips, "accent"),
                (70, self._baseline_title, baseline_trips, "faint"),
            ):
                line, bar = QRectF(0, top, self.width(), 24), QRectF(0, top + 26, self.width(), 8)
                write(painter, line, title, 12, ink("muted"), align=LEFT)
                write(painter, line, f"{trips:,}", 20, ink("text"), True, RIGHT)
                box(painter, bar, ink("hover"), radius=4)
                box(painter, part(bar, 0, 0, trips / most, 1), ink(colour), radius=4)
            if baseline_trips > plan_trips:
                write(
                    painter,
                    QRectF(0, 114, self.width(), 20),
                    f"{counted(baseline_trips - plan_trips, 'trip')} saved",
                    13,
                    ink("good"),
                    True,
                    LEFT,
                )
