"""How long the wave that is shown takes, and how busy its machines are."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.planners.waves.equipment import MachineKind
from engine.planners.waves.timeline import WaveTimeline
from ui.app.theme import ink
from ui.drawing.paint import box, part, write
from ui.planners.waves.state import clock_text
from ui.planners.waves.symbols import MACHINE_COLOURS, MACHINE_NAMES
from ui.widgets.basics import LEFT, RIGHT, column, label

BAR_PITCH = 30
WHY_THEY_DIFFER = (
    "The plan's figures count each store's tasks at its mean pace. The playback simulates every trip, with the "
    "filling and the waits."
)


class BusyBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shares: dict[MachineKind, float] = {}
        self.setFixedHeight(BAR_PITCH * len(MachineKind))
        self.setToolTip("The share of the wave in which a machine travels, loads or unloads.")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, (kind, share) in enumerate(self.shares.items()):
                line = QRectF(0, place * BAR_PITCH, self.width(), 18)
                write(painter, line, f"{MACHINE_NAMES[kind]}s", 12, ink("muted"), align=LEFT)
                write(painter, line, f"{share:.0%} busy", 12, ink("text"), share == max(self.shares.values()), RIGHT)
                box(painter, bar := QRectF(0, line.bottom(), self.width(), 6), ink("hover"))
                box(painter, part(bar, 0, 0, share, 1), ink(MACHINE_COLOURS[kind]))


class MachinePanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.text, self.bars = label(role="strong", wrap=True), label(role="muted", wrap=True), BusyBars()
        self.setLayout(column(self.title, self.text, self.bars, spacing=4))

    def show_wave(self, timeline: WaveTimeline | None, otherwise: str) -> None:
        """Shows a wave's figures or, without a wave, this text."""
        self.bars.shares = {kind: timeline.busy_share(kind) for kind in MachineKind} if timeline else {}
        self.bars.setVisible(bool(timeline))
        self.bars.update()
        self.text.setToolTip(WHY_THEY_DIFFER * bool(timeline))
        if not timeline:
            self.title.setText("The machines")
            self.text.setText(otherwise)
            return
        simulated, counted = (clock_text(3600 * hours) for hours in (timeline.hours, timeline.formula_hours))
        played = "it" if timeline.complete else "the part that is played"
        self.title.setText("This wave")
        self.text.setText(f"The plan counts {counted} for it. Trip by trip, {played} takes {simulated}.")
