"""A button that drops down a panel of controls."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QAbstractSpinBox, QFrame, QLayout, QPushButton, QWidget

from ui.widgets.basics import column, tab_through, with_role


class _Panel(QFrame):
    def __init__(self, owner: QWidget, content: QLayout) -> None:
        super().__init__(owner, Qt.WindowType.Popup)
        with_role(self, "dropped").setLayout(layout := column(content, margin=12))
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)

    def hideEvent(self, event: QHideEvent) -> None:
        for field in self.findChildren(QAbstractSpinBox):
            field.interpretText()


class DropDown(QPushButton):
    """The panel closes on Esc or a click outside it, and then takes a number that is typed but not confirmed."""

    def __init__(self, text: str, content: QLayout) -> None:
        super().__init__()
        self.panel = _Panel(self, content)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.show_text(text)
        self.clicked.connect(self.drop)

    def show_text(self, text: str) -> None:
        self.setText(f"{text} ▾")

    def drop(self) -> None:
        panel, room = self.panel, self.window().geometry()
        panel.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)  # or a click on this button would open it again
        panel.adjustSize()
        corner = self.mapToGlobal(QPoint(0, self.height() + 2))
        panel.move(max(room.left(), min(corner.x(), room.right() - panel.width() - 4)), corner.y())
        tab_through(panel)
        panel.show()
        panel.focusNextChild()

    def hideEvent(self, event: QHideEvent) -> None:
        self.panel.hide()
