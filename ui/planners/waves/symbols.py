"""The machines' names and colours, and the marks that the close-up and the whole stores share."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from engine.planners.waves.equipment import MachineKind
from ui.app.theme import ink
from ui.drawing.paint import box, centred, write

MACHINE_NAMES = {
    MachineKind.CRANE: "Crane",
    MachineKind.RGV: "Vehicle",
    MachineKind.SHUTTLE: "Shuttle",
    MachineKind.LIFT: "Lift",
}
MACHINE_COLOURS = {
    MachineKind.CRANE: "text",
    MachineKind.RGV: "accent_text",
    MachineKind.SHUTTLE: "caution",
    MachineKind.LIFT: "good",
}


def paint_empty_tote(painter: QPainter, rect: QRectF) -> None:
    box(painter, rect, ink("panel"), ink("text"), min(4, rect.height() / 8))


def paint_tag(painter: QPainter, centre: QPointF, text: str, pixels: float, kind: MachineKind) -> None:
    """Writes a machine's name on a tag that is edged in its colour, or nothing for a size of 0."""
    if pixels:
        rect = centred(centre, (0.6 * len(text) + 1) * pixels, 1.4 * pixels)
        box(painter, rect, ink("panel"), ink(MACHINE_COLOURS[kind]), rect.height() / 2, 1.5)
        write(painter, rect, text, pixels, ink("text"))
