"""Small building blocks that the pages share."""

import html
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ui.app.theme import icon

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
AnyWidget = TypeVar("AnyWidget", bound=QWidget)
Part = QWidget | QLayout | None  # None is a stretch


def with_role(widget: AnyWidget, role: str) -> AnyWidget:
    """Gives a widget the role that selects its rule in the style sheet."""
    widget.setProperty("role", role)
    return widget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    made = with_role(QLabel(text), role)
    made.setTextFormat(Qt.TextFormat.PlainText)  # it may show the user's own text
    made.setWordWrap(wrap)
    return made


def plain_tip(text: str) -> str:
    """Escapes text for a tooltip, which Qt would read as markup if it looked like it."""
    return f"<p style='white-space:pre'>{html.escape(text)}</p>"


def wrapped_tip(*paragraphs: str) -> str:
    """Escapes paragraphs for a tooltip that breaks its lines."""
    return "".join(f"<p>{html.escape(text)}</p>" for text in paragraphs)


def button(text: str, on_click: Callable[[], object], role: str = "") -> QPushButton:
    made = with_role(QPushButton(text), role)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # or one that disables itself passes the keys on to a text box
    made.clicked.connect(lambda: on_click())
    return made


def action_button(action: QAction, role: str = "") -> QPushButton:
    made = button(action.text().replace("&", ""), action.trigger, role)
    made.setIcon(action.icon())
    made.setToolTip(action.toolTip())
    made.setEnabled(action.isEnabled())
    action.enabledChanged.connect(made.setEnabled)
    return made


def icon_button(name: str, tip: str, on_click: Callable[[], object], role: str = "") -> QToolButton:
    made = with_role(QToolButton(), role)
    made.setIcon(icon(name, "text"))
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.clicked.connect(lambda: on_click())
    return made


def text_button(text: str, role: str, checkable: bool = True) -> QToolButton:
    made = with_role(QToolButton(), role)
    made.setText(text)
    made.setCheckable(checkable)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return made


def search_box(prompt: str) -> QLineEdit:
    box = with_role(QLineEdit(), "search")
    box.setPlaceholderText(prompt)
    box.setAccessibleName(prompt)
    box.setClearButtonEnabled(True)
    box.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
    box.setMaximumWidth(240)
    return box


def choice_list(titles: Iterable[str]) -> QListWidget:
    made = QListWidget()
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for title in titles:
        QListWidgetItem(title, made).setSizeHint(QSize(0, made.fontMetrics().height() + 12))
    return made


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _fill(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, margin, spacing)


def framed(layout: QLayout, role: str = "") -> QFrame:
    """Wraps a layout in a frame, for use where a widget is needed."""
    frame = with_role(QFrame(), role)
    frame.setLayout(layout)
    return frame


def card(*parts: Part, margin: int = 12, spacing: int = 6) -> QFrame:
    return framed(column(*parts, margin=margin, spacing=spacing), "card")


def scrolling(layout: QLayout) -> QScrollArea:
    """Wraps a layout in an area that scrolls up and down."""
    area, inner = QScrollArea(), framed(layout)
    inner.setObjectName("scrolled")
    area.setWidget(inner)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def tab_through(widget: QWidget) -> None:
    """Has Tab go through a widget's controls in the order of its layout. Qt takes the order in which they came."""

    def controls(layout: QLayout | None) -> Iterator[QWidget]:
        # Not by `itemAt`: its wrappers outlive the items of a layout whose widgets are replaced.
        if not (layout and (owner := layout.parentWidget())):
            return
        parts: list[QWidget | QLayout] = [
            *(each for each in owner.children() if isinstance(each, QWidget) and layout.indexOf(each) >= 0),
            *(each for each in layout.children() if isinstance(each, QLayout)),
        ]
        for part in sorted(parts, key=layout.indexOf):
            yield from within(part) if isinstance(part, QWidget) else controls(part)

    def within(part: QWidget) -> Iterator[QWidget]:
        if isinstance(part, QTabWidget):
            yield from filter(None, (part.tabBar(), part.cornerWidget()))
        if isinstance(part, (QSplitter, QStackedWidget, QTabWidget)):
            for inner in filter(None, map(part.widget, range(part.count()))):
                yield from within(inner)
        elif part.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield part
        else:
            yield from controls(part.layout())

    for one, other in pairwise(controls(widget.layout())):
        QWidget.setTabOrder(one, other)


def replace_widgets(layout: QBoxLayout, *parts: QWidget) -> None:
    """Replaces the layout's widgets."""
    while item := layout.takeAt(0):
        if old := item.widget():
            old.hide()
            old.deleteLater()
    for part in parts:
        layout.addWidget(part)
