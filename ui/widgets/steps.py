"""A dialog that leads through several steps, and shows which one it is at."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDialog, QLineEdit, QStackedWidget, QWidget

from engine import Progress
from ui.widgets.basics import button, column, label, replace_widgets, row


class DialogStep(QWidget):
    """A step is one page of a `StepDialog`."""

    title: str
    task: str  # what the user is to do here
    changed = Signal()  # whether it is ready, or which steps follow

    @property
    def is_ready(self) -> bool:
        return True

    def leave(self, then: Callable[[], object]) -> None:
        """Takes in what was typed, and calls `then` unless something is still to be settled."""
        if self.is_ready:
            then()


class StepDialog(QDialog):
    """This dialog has Back and Next. A subclass says which steps lie on the way, and what Next does."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._stack, self._bar, self._task = QStackedWidget(), row(spacing=4), label(role="heading")
        self._doing, self._footer = label(role="muted"), row()
        self.back_button, self.next_button = button("Back", self._back), button("Next", self._next, "primary")
        self.next_button.setMinimumWidth(110)
        cancel = button("Cancel", self.reject)
        for each in (self.back_button, cancel):
            each.setAutoDefault(False)
        bottom = row(self._footer, None, self._doing, self.back_button, self.next_button, cancel)
        self.setLayout(column(row(self._task, None, self._bar), self._stack, bottom, margin=10, spacing=8))
        self.resize(QSize(1240, 660).boundedTo(parent.size() - QSize(30, 50)))
        self._footers: dict[DialogStep, QWidget] = {}

    def way(self) -> Sequence[DialogStep]:
        """Lists the steps that have something to ask, as far as is known by now."""
        raise NotImplementedError

    def goal(self) -> tuple[str, str]:
        """Returns the title of what follows the last step, or a blank, and the text of the button that leads there."""
        raise NotImplementedError

    def advance(self) -> None:
        """Goes on from the step on show, which is settled."""
        raise NotImplementedError

    @property
    def step(self) -> DialogStep:
        step = self._stack.currentWidget()
        assert isinstance(step, DialogStep)
        return step

    def add_step(self, step: DialogStep, footer: QWidget | None = None) -> None:
        """Adds a step, which is not yet shown. Its `footer` stands beside the buttons."""
        self._stack.addWidget(step)
        step.changed.connect(self.refresh)
        if footer:
            self._footers[step] = footer
            self._footer.addWidget(footer)

    def show_step(self, step: DialogStep) -> None:
        self._stack.setCurrentWidget(step)
        self.show_work("")
        step.setFocus()

    def show_work(self, task: str) -> None:
        """Says what the dialog is waiting for, and locks the step until it is given a blank."""
        self._doing.setText(task and f"{task}…")
        self.refresh()

    def show_progress(self, progress: Progress) -> None:
        self.show_work(progress.task)

    def refresh(self) -> None:
        step, way, (goal, verb), idle = self.step, list(self.way()), self.goal(), not self._doing.text()
        at = way.index(step) if step in way else 0
        titles = [*(each.title for each in way), *filter(None, [goal])]
        marks = (
            label(f"{'✓' if number < at else number + 1}  {title}", "current-step" if number == at else "step")
            for number, title in enumerate(titles)
        )
        replace_widgets(self._bar, *(marks if len(titles) > 1 else ()))
        self._task.setText(step.task)
        self._stack.setEnabled(idle)
        for owner, footer in self._footers.items():
            footer.setVisible(owner is step)
            footer.setEnabled(idle)
        self.back_button.setVisible(len(way) > 1)
        self.back_button.setEnabled(idle and at > 0)
        self.next_button.setText(verb if step is way[-1] else "Next")
        self.next_button.setEnabled(idle and step.is_ready)
        self.next_button.setDefault(True)

    def _back(self) -> None:
        way = list(self.way())
        self.show_step(way[way.index(self.step) - 1])

    def _next(self) -> None:
        step = self.step
        step.leave(lambda: self.advance() if self.step is step else None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Keeps Enter in a box from leaving the step, as it is pressed there to see what the value does."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and isinstance(self.focusWidget(), (QLineEdit, QAbstractSpinBox))):
            super().keyPressEvent(event)
