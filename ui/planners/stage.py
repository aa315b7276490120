"""The body of a planner's page: the drawing, and beside it a close-up, the work lists or the details."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from ui.app.theme import icon
from ui.widgets.basics import Part, column, icon_button, row, text_button

CLOSE_UP_WIDTH, DETAILS_WIDTH, LEAST_LIST_WIDTH = 204, 400, 320
LIST_SHARE = 0.44  # of the width, until the user drags the divider
LEGEND_BETWEEN_FROM = 940  # pixels of the tool line
UNLIMITED = 16_777_215  # Qt's largest width


class Arrangement(Enum):
    """An arrangement says what shares the page with the drawing, or what has it alone."""

    CLOSE_UP = auto()
    LIST = auto()
    DETAILS = auto()
    WHOLE_LIST = auto()
    WHOLE_DRAWING = auto()


class ToolLine(QWidget):
    """The line above a drawing has its legend between the tools or, where there is no room for that, below them."""

    def __init__(self, left: Sequence[Part], legend: QWidget, right: Sequence[Part]) -> None:
        super().__init__()
        self._legend, self._between = legend, row(legend, None, spacing=0)
        self._between.setStretch(0, 1000)  # the stretch beside it is for when it is away
        line = row(*left, self._between, *right, spacing=4)
        line.setStretchFactor(self._between, 1)
        self.setLayout(lines := column(line, spacing=2))
        self._lines = lines

    def resizeEvent(self, event: QResizeEvent) -> None:
        fits, is_between = self.width() >= LEGEND_BETWEEN_FROM, self._between.indexOf(self._legend) >= 0
        if fits and not is_between:
            self._lines.removeWidget(self._legend)
            self._between.insertWidget(0, self._legend, 1000)
        elif is_between and not fits:
            self._between.removeWidget(self._legend)
            self._lines.addWidget(self._legend)


class StageSwitches:
    """These buttons arrange a stage, and show how it is arranged. The page gives each its place."""

    def __init__(self) -> None:
        self.list, self.details = text_button("Work list", "segment"), text_button("Details", "segment")
        self.list.setToolTip("Shows the work list and the other tables beside the drawing (F6).")
        self.details.setToolTip("Shows all the figures, and how they were counted (F7).")
        self.whole_drawing, self.whole_list = (
            icon_button("expand", tip, lambda: None, "floating")
            for tip in (
                "Give the drawing the whole window, or go back (F11)",
                "Give the list the whole page, or go back (Shift+F6)",
            )
        )

    def connect(self, stage: "Stage") -> None:
        self.list.clicked.connect(lambda down: stage.arrange(Arrangement.LIST if down else Arrangement.CLOSE_UP))
        self.details.clicked.connect(partial(stage.toggle, Arrangement.DETAILS))
        self.whole_list.clicked.connect(partial(stage.toggle, Arrangement.WHOLE_LIST))
        self.whole_drawing.clicked.connect(partial(stage.toggle, Arrangement.WHOLE_DRAWING))

    def show(self, shown: Arrangement) -> None:
        self.list.setChecked(shown in (Arrangement.LIST, Arrangement.WHOLE_LIST))
        self.details.setChecked(shown is Arrangement.DETAILS)
        self.whole_list.setIcon(icon("shrink" if shown is Arrangement.WHOLE_LIST else "expand", "text"))
        self.whole_drawing.setIcon(icon("shrink" if shown is Arrangement.WHOLE_DRAWING else "expand", "text"))


class Stage(QSplitter):
    arranged = Signal()

    def __init__(self, drawing: QWidget, close_up: QWidget, lists: QWidget, details: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=6)
        self._drawing, self._side, self._list_share = drawing, QStackedWidget(), LIST_SHARE
        self._panels = {
            Arrangement.CLOSE_UP: close_up,
            Arrangement.LIST: lists,
            Arrangement.WHOLE_LIST: lists,
            Arrangement.DETAILS: details,
        }
        for panel in (close_up, lists, details):
            self._side.addWidget(panel)
        for place, part in enumerate((drawing, self._side)):
            self.addWidget(part)
            self.setStretchFactor(place, 1)
        self.splitterMoved.connect(self._keep_share)
        self.arrangement = self._before_whole = Arrangement.CLOSE_UP
        self.arrange(Arrangement.CLOSE_UP)

    def toggle(self, arrangement: Arrangement) -> None:
        """Goes to an arrangement or, if that is showing, back from it."""
        if arrangement is not self.arrangement:
            self.arrange(arrangement)
        elif arrangement in (Arrangement.WHOLE_LIST, Arrangement.WHOLE_DRAWING):
            self.arrange(self._before_whole)
        else:
            self.arrange(Arrangement.CLOSE_UP)

    def arrange(self, arrangement: Arrangement) -> None:
        self.arrangement = arrangement
        if arrangement not in (Arrangement.WHOLE_LIST, Arrangement.WHOLE_DRAWING):
            self._before_whole = arrangement
        if panel := self._panels.get(arrangement):
            self._side.setCurrentWidget(panel)
        fixed = {Arrangement.CLOSE_UP: CLOSE_UP_WIDTH, Arrangement.DETAILS: DETAILS_WIDTH}.get(arrangement)
        self._side.setMinimumWidth(fixed or LEAST_LIST_WIDTH)
        self._side.setMaximumWidth(fixed or UNLIMITED)
        self._side.setVisible(panel is not None)
        self._drawing.setVisible(arrangement is not Arrangement.WHOLE_LIST)
        self.handle(1).setEnabled(arrangement is Arrangement.LIST)
        side = fixed or round(self._list_share * self.width())
        self.setSizes([max(1, self.width() - side), side])
        self.arranged.emit()

    def _keep_share(self) -> None:
        self._list_share = self._side.width() / self.width()
