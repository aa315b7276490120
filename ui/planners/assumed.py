"""The notes beside a plan's figures on what they assume and on doubtful data, with buttons to the remedies."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from engine.site.assumptions import Assumption, Remedy, assumption_findings
from engine.wording import counted
from ui.app.theme import icon
from ui.app.workspace import Workspace
from ui.widgets.basics import button, column, framed, label, replace_widgets, row, with_role

COMMANDS = {Remedy.IMPORT: "import", Remedy.CHECK_LAYOUT: "layout"}
GAP = 8
FOLDED_LINES = 2  # more would take the drawing under half of a laptop's window


def _lead_to_remedy(workspace: Workspace, assumption: Assumption) -> None:
    if command := COMMANDS.get(assumption.remedy):
        workspace.command_wanted.emit(command)
    else:
        workspace.sheet_wanted.emit(assumption.sheet)


def _remedy_button(workspace: Workspace, assumption: Assumption, role: str = "") -> QPushButton:
    made = button(f"{assumption.action}…", partial(_lead_to_remedy, workspace, assumption), role)
    made.setToolTip(assumption.advice)
    return made


class CautionStrip(QFrame):
    """The strip under the answer says that a plan is out of date, what it assumes and what must not be missed.

    What does not fit its lines is cut short, until More unfolds it.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "banner")
        self._workspace, self._notes = workspace, list[str]()
        self._example, self.text, self._remedies = label("Example only", "strong"), label(wrap=True), row(spacing=GAP)
        self.outdated, self._beside = "", list[QWidget]()
        self.more_button = button("More", self._fit, "small")
        self.more_button.setCheckable(True)
        self.setLayout(line := row(self._example, self.text, self.more_button, self._remedies, spacing=GAP))
        line.setContentsMargins(8, 1, 2, 1)
        line.setStretchFactor(self.text, 1)
        self.hide()

    def show_notes(self, assumed: Sequence[Assumption], cautions: Sequence[str]) -> None:
        """Shows these, with a button to mend the first assumption and one to the data's warnings."""
        buttons = [_remedy_button(self._workspace, each, "small") for each in assumed[:1]]
        replace_widgets(self._remedies, *(shown := [*buttons, *data_warning_views(self._workspace)]))
        notes = [*filter(None, [" ".join(each.sentence for each in assumed)]), *cautions]
        self._notes = notes or ["The data may have faults."] * bool(shown)
        self._example.setVisible(is_example := any(each.is_invented for each in assumed))
        self._beside = [*shown, *[self._example] * is_example]
        self._fit()

    def show_outdated(self, text: str) -> None:
        self.outdated = text
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        notes, metrics = [*filter(None, [self.outdated]), *self._notes], self.text.fontMetrics()
        room = self.width() - sum(each.sizeHint().width() + GAP for each in self._beside) - 2 * GAP

        def fits(text: str, width: int) -> bool:
            needed = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height()
            return needed < (FOLDED_LINES + 0.5) * metrics.lineSpacing()

        apart, together = "\n".join(notes), " ".join(notes)
        is_long, is_unfolded = not fits(together, room), self.more_button.isChecked()
        if is_long and not is_unfolded:
            words, room = together.split(), room - self.more_button.sizeHint().width() - GAP
            while len(words) > 1 and not fits(together := f"{' '.join(words)}…", room):
                words.pop()
        self.text.setText(apart if fits(apart, room) or (is_long and is_unfolded) else together)
        self.more_button.setText("Less" if is_unfolded else "More")
        self.more_button.setVisible(is_long)
        self.setVisible(bool(notes))


def assumed_views(workspace: Workspace, assumed: Sequence[Assumption], wide: bool = False) -> list[QWidget]:
    """Makes the note, if anything is assumed. Its button mends the first assumption, which matters most."""
    if not assumed:
        return []
    heading = [label("Example only", "strong")] * any(each.is_invented for each in assumed)
    remedy = _remedy_button(workspace, assumed[0])
    text = label(" ".join(each.sentence for each in assumed), wrap=True)
    layout = (row if wide else column)(*heading, text, remedy, margin=8, spacing=8 if wide else 4)
    layout.setStretchFactor(text, 1)
    return [framed(layout, "banner")]


def data_warning_views(workspace: Workspace) -> list[QWidget]:
    """Makes a button to the data's warnings, if there are any, as an import leads past them straight to the plan."""
    status, told = workspace.status, assumption_findings(workspace.draft)
    count = sum(each.severity == "warning" and each not in told for each in status.checked.findings)
    if not count:
        return []
    made = button(f"{counted(count, 'warning')} on the data…", partial(workspace.sheet_wanted.emit, ""), "small")
    made.setIcon(icon("warning", "caution"))
    return [made]
