"""The columns step's line of advice, with a button for each answer where it asks something."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QPushButton, QWidget

from ui.widgets.basics import button, column, framed, label, replace_widgets, row

Answer = tuple[str, Callable[[], object]]


class QuestionBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.message, self._answers = label(role="banner", wrap=True), column()
        self.buttons: list[QPushButton] = []
        self.setLayout(column(self.message, self._answers, spacing=4))

    def say(self, text: str, answers: Sequence[Answer] = ()) -> None:
        self.message.setText(text)
        self.buttons = [button(title.replace("&", "&&"), act) for title, act in answers]
        for each in self.buttons:
            each.setAutoDefault(False)
        replace_widgets(self._answers, *([framed(row(*self.buttons, None))] if answers else []))
        self.setVisible(bool(text))
