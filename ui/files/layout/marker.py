"""An example code, in which the user marks what each part is."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from engine.site.bins.patterns import BREAK, RUN, SKIPPED
from ui.app.theme import SKU_COLOURS, ink
from ui.drawing.paint import box, grown, write

WIDEST_CELL, CELL_HEIGHT, NAME_HEIGHT = 32, 34, 18
SEPARATOR_SHARE, IGNORED_SHARE = 0.5, 0.6  # of a cell's width, where a long code needs the room
DRAG_FROM = 5  # pixels
IGNORED = "ignored"


class CodeMarker(QWidget):
    """The marker shows each part in a colour, above its role. A click or a drag offers the roles in a menu."""

    marked = Signal()

    def __init__(self, roles: Sequence[str]) -> None:
        super().__init__()
        self.code, self.marks, self._roles = "", list[str](), roles
        self._anchor = self._cursor = 0
        self._pressed: QPointF | None = None
        self.menu = QMenu(self)
        for role in (*roles, SKIPPED):
            self.menu.addAction(f"&{(role or IGNORED).capitalize()}", partial(self._mark, role))
        self.menu.aboutToHide.connect(self.update)
        self.setFixedHeight(CELL_HEIGHT + NAME_HEIGHT + 4)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName("The parts of a code. Select with the arrow keys and Shift, then press Space.")

    def show_code(self, code: str, marks: Sequence[str]) -> None:
        if code != self.code:
            self._anchor = self._cursor = 0
        self.code, self.marks = code, list(marks)
        self.setAccessibleDescription(", ".join(f"{code[start:end]}: {name}" for name, start, end in self._parts()))
        self.update()

    def cells(self) -> list[QRectF]:
        """Returns the rectangle of each character."""
        shares = [SEPARATOR_SHARE if BREAK.match(letter) else 1 for letter in self.code]
        room = self.width() - 8
        if sum(shares) * WIDEST_CELL > room and any(self.marks):
            shares = [
                share if mark else min(share, IGNORED_SHARE) for share, mark in zip(shares, self.marks, strict=True)
            ]
        width = min(WIDEST_CELL, room / max(1, sum(shares)))
        return [QRectF(2 + width * sum(shares[:at]), 2, width * share, CELL_HEIGHT) for at, share in enumerate(shares)]

    def _parts(self) -> list[tuple[str, int, int]]:
        """Returns the name, start and end of each stretch that has one role and no separator."""
        names = [
            "" if BREAK.match(letter) else mark or IGNORED for letter, mark in zip(self.code, self.marks, strict=True)
        ]
        runs = ((name, list(places)) for name, places in groupby(range(len(names)), names.__getitem__))
        return [(name, places[0], places[-1] + 1) for name, places in runs if name]

    @property
    def _selected(self) -> range:
        return range(min(self._anchor, self._cursor), max(self._anchor, self._cursor) + 1)

    def _mark(self, role: str) -> None:
        self.show_code(self.code, [role if at in self._selected else mark for at, mark in enumerate(self.marks)])
        self.marked.emit()

    def _offer_roles(self) -> None:
        corner = self.cells()[self._selected[0]].bottomLeft() + QPointF(0, NAME_HEIGHT + 2)
        self.menu.popup(self.mapToGlobal(corner.toPoint()))
        self.update()

    def _character_at(self, point: QPointF) -> int:
        return next((at for at, cell in enumerate(self.cells()) if point.x() < cell.right()), len(self.code) - 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.code:
            self._pressed = event.position()
            self._anchor = self._cursor = self._character_at(event.position())
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is not None:
            self._cursor = self._character_at(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """Selects what was dragged across. A click takes a whole part, unless no separator says where that ends."""
        if self._pressed is None:
            return
        is_click, self._pressed = abs(event.position().x() - self._pressed.x()) < DRAG_FROM, None
        self._cursor = self._character_at(event.position())
        for run in RUN.finditer(self.code) if is_click and BREAK.search(self.code) else ():
            if run.start() <= self._cursor < run.end():
                self._anchor, self._cursor = run.start(), run.end() - 1
        self._offer_roles()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.code and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._cursor = min(
                max(self._cursor + (1 if event.key() == Qt.Key.Key_Right else -1), 0), len(self.code) - 1
            )
            if not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self._anchor = self._cursor
            self.update()
        elif self.code and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Down):
            self._offer_roles()
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        cells, colours = self.cells(), dict(zip(self._roles, map(QColor, SKU_COLOURS), strict=False))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for name, start, end in self._parts():
                rect = cells[start].united(cells[end - 1])
                box(painter, rect.adjusted(1, 0, -1, 0), colours.get(name, ink("hover")), radius=5)
                if name != IGNORED or rect.width() > 30:
                    below = QRectF(max(0, rect.x() - 4), rect.bottom() + 2, rect.width() + 8, NAME_HEIGHT)
                    write(painter, below, name, 12, ink("muted" if name == IGNORED else "text"))
            for letter, mark, cell in zip(self.code, self.marks, cells, strict=True):
                is_marked = bool(mark) and not BREAK.match(letter)
                size = max(9, min(18, cell.width() * 1.1))
                write(painter, grown(cell, 5), letter, size, ink("on_accent" if is_marked else "muted"), is_marked)
            if cells and (self.hasFocus() or self.menu.isVisible() or self._pressed is not None):
                box(painter, cells[self._anchor].united(cells[self._cursor]), None, ink("text"), 5, 2)
