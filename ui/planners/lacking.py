"""What a planner's page shows while it cannot be planned."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ui.widgets.basics import button, column, label, row


class LackingData(QWidget):
    """This face of a page says what is missing, and leads to the Data page or to the page's own `remedies`."""

    def __init__(self, go_to_data: Callable[[], object]) -> None:
        super().__init__()
        self.title, self._missing, self.remedies = label(role="title"), label(wrap=True), column()
        self.data_button = button("Go to Data", go_to_data, "primary")
        self._missing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        title, *offers = (row(None, part, None) for part in (self.title, self.remedies, self.data_button))
        self.setLayout(column(None, title, self._missing, *offers, None, spacing=12))

    def say(self, planner: str, missing: str) -> None:
        self.title.setText(f"{planner} cannot be planned yet")
        self._missing.setText(missing)
