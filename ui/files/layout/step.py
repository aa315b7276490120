"""The layout step, and the dialog that has it alone."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QTabWidget, QWidget

from engine import Monitor
from engine.site.bins.laying_out import has_own_edits
from engine.site.bins.model import LayoutChoices
from engine.site.draft import Draft
from ui.app.jobs import JobRunner
from ui.files.layout.outcome import LayoutOutcome, laid_out
from ui.files.layout.panes import AislesPane, PodsPane
from ui.widgets import dialogs
from ui.widgets.basics import column, label
from ui.widgets.steps import DialogStep, StepDialog

PATIENCE_MILLISECONDS = 400  # a shorter wait is not worth a flicker
REPLACE_EDITS = "Replace them"
EDITED = "You have changed aisles or bins by hand. A change here lays them out anew, and replaces those changes."


class LayoutStart(NamedTuple):
    """This is a draft whose layout is to be confirmed, with what the step shows first."""

    base: Draft
    outcome: LayoutOutcome
    is_edited: bool


def layout_start(base: Draft, changes: dict[str, Any], monitor: Monitor) -> LayoutStart:
    """Lays out a draft for the step, with the `changes` that the user has made to its choices so far."""
    outcome = laid_out(base, base.layout.choices._replace(**changes), monitor)
    return LayoutStart(base, outcome, base.layout.has_aisles and has_own_edits(base))


class LayoutStep(DialogStep):
    """The step lays the warehouse out anew after each choice, in a job, and always from the draft it started with."""

    title, task = "Layout", "Does this look like your warehouse?"

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self.changes: dict[str, Any] = {}
        self.outcome: LayoutOutcome
        self._start: LayoutStart
        self._jobs, self._has_failed = jobs, False
        self._waiting: Callable[[], object] | None = None
        self.aisles, self.pods, self.tabs = AislesPane(), PodsPane(), QTabWidget(documentMode=True)
        self._panes = (self.aisles, self.pods)
        for pane in self._panes:
            self.tabs.addTab(pane, pane.title)
            pane.chosen.connect(self._choose)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MILLISECONDS)
        self._patience.timeout.connect(self._say_busy)
        self.warning = label(EDITED, "banner", wrap=True)
        self.setLayout(column(self.warning, self.tabs))

    @property
    def choices(self) -> LayoutChoices:
        return self._start.base.layout.choices._replace(**self.changes)

    @property
    def is_ready(self) -> bool:
        shown = (pane for pane in self._panes if pane.sheet in self.outcome.places)
        return not self._has_failed and all(pane.is_ready for pane in shown)

    def load(self, start: LayoutStart) -> None:
        self._jobs.drop()
        self._start, self._waiting = start, None
        self.warning.setVisible(start.is_edited)
        for at, pane in enumerate(self._panes):
            pane.show_choices(self.choices)
            self.tabs.setTabVisible(at, pane.sheet in start.outcome.places)
        self.tabs.tabBar().setVisible(len(start.outcome.places) > 1)
        self._show(start.outcome)
        shown = [pane for pane in self._panes if pane.sheet in start.outcome.places]
        self.tabs.setCurrentWidget(min(shown, key=lambda pane: pane.is_ready))

    def _choose(self, name: str, value: object) -> None:
        self.changes[name] = tuple(value) if isinstance(value, list) else value
        self._jobs.start("Laying out", partial(laid_out, self._start.base, self.choices), self._show, self._fail)
        self._patience.start()

    def _say_busy(self) -> None:
        for pane in self._panes if self._jobs.busy else ():
            pane.summary.setText("Laying out…")

    def _show(self, outcome: LayoutOutcome) -> None:
        self.outcome, self._has_failed = outcome, False
        for pane in self._panes:
            if pane.sheet in outcome.places:
                pane.show_outcome(outcome)
        self.changed.emit()
        waiting, self._waiting = self._waiting, None
        if waiting:
            self.leave(waiting)

    def _fail(self, error: BaseException) -> None:
        self._has_failed, self._waiting = True, None
        self.changed.emit()
        dialogs.show_error(self, error)

    def leave(self, then: Callable[[], object]) -> None:
        if self._jobs.busy:
            self._waiting = then
        elif self.is_ready and self._may_replace_edits():
            then()

    def _may_replace_edits(self) -> bool:
        old = self._start.base.layout.choices
        if not self._start.is_edited or self.choices._replace(checked=old.checked, pod_pattern=old.pod_pattern) == old:
            return True
        headline = "Replace what you changed by hand?"
        text = "The aisles, and the bins' aisles, depths, sides and levels, are laid out anew. Undo takes it back."
        return dialogs.choose(self, headline, text, REPLACE_EDITS, "Cancel", warning=True) == REPLACE_EDITS


class LayoutDialog(StepDialog):
    """This dialog opens the layout step again, for the open project."""

    def __init__(self, parent: QWidget, start: LayoutStart, jobs: JobRunner) -> None:
        super().__init__(parent, "Layout")
        self.layout_step = LayoutStep(jobs)
        self.layout_step.load(start)
        self.add_step(self.layout_step)
        self.show_step(self.layout_step)
        self.finished.connect(jobs.drop)

    def way(self) -> Sequence[DialogStep]:
        return [self.layout_step]

    def goal(self) -> tuple[str, str]:
        return "", "OK"

    def advance(self) -> None:
        self.accept()
