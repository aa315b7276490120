"""The open project's file: whether it has all the work, and saving it."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from engine import Monitor
from engine.project.file import SUFFIX, ChangedMeanwhile, name_for_copy, write_project
from engine.project.model import Project
from engine.project.plan_status import PlanStatus, status_of
from engine.site.draft import Draft
from engine.wording import listed
from engine.writing.safe_files import NO_FILE, is_among
from ui.app.undo import Step
from ui.app.workspace import Workspace
from ui.files.recent import RecentFiles
from ui.files.writing import write_file
from ui.widgets import dialogs

SAVE, DISCARD = "Save", "Don't save"
KEEP_BOTH, OVERWRITE = "Save mine as a copy…", "Overwrite their changes"
SAMPLE_INTRODUCTION = (
    "An invented homeware shop, to try things on. Press Run to plan it. To plan your own, open a workbook "
    "or import any export of order lines; you can also drop the file on this window."
)
LoadedProject = tuple[Project, PlanStatus]


def checked(project: Project, monitor: Monitor) -> LoadedProject:
    """Checks a project's data and plans, and returns the project with that status."""
    return project, status_of(project, monitor)


class Document(QObject):
    """The document knows the open project's file and whether it has unsaved work, and saves it."""

    changed = Signal()

    def __init__(self, window: QWidget, workspace: Workspace, recent: RecentFiles) -> None:
        super().__init__(window)
        self._window, self._workspace, self._recent, self._saves = window, workspace, recent, workspace.runner()
        self.path: Path | None = None
        self._fingerprints: dict[Path, str] = {}  # of the files that this project was opened from or saved to
        self._saved: Step | None = workspace.history.current
        self._sample: Draft | None = None
        workspace.changed.connect(self.changed)

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self._workspace.draft.name

    @property
    def origin(self) -> str:
        """Says in a sentence where the open data came from, or where it is saved."""
        if self.path:
            return f"Saved as {self.path}"
        if self.is_sample:
            return SAMPLE_INTRODUCTION
        if sources := self._workspace.draft.sources:
            return f"Read from {sources[0] if len(sources) == 1 else listed([each.name for each in sources])}"
        return "Not saved yet."

    @property
    def is_sample(self) -> bool:
        return self._sample is not None and self.path is None

    @property
    def unsaved(self) -> bool:
        """Tells whether closing would lose work. Plans for the untouched sample don't count."""
        untouched_sample = (
            self.is_sample and self._workspace.draft is self._sample and not self._workspace.project.kept_runs
        )
        return self._workspace.history.current is not self._saved and not untouched_sample

    @property
    def project(self) -> Project:
        return replace(self._workspace.project, options=dict(self._workspace.options))

    @property
    def fingerprint(self) -> str:
        """Gives the fingerprint that the project's file had when it was opened or last saved."""
        return self._fingerprints.get(self.path, NO_FILE) if self.path else NO_FILE

    def suggestion(self, ending: str) -> Path:
        """Suggests a path for a file to write: the project's name with this ending, in the latest folder."""
        return self._recent.folder / (re.sub(r'[\\/:*?"<>|]', " ", self.name) + ending)

    def take(
        self,
        loaded: LoadedProject,
        path: Path | None = None,
        saved: bool = True,
        sample: bool = False,
        fingerprint: str = NO_FILE,
    ) -> None:
        """Makes this the open project. `saved` says that opening its file again would give all of it."""
        self.path, self._sample = path, loaded[0].draft if sample else None
        self._fingerprints = {path: fingerprint} if path else {}
        self._workspace.open(*loaded)
        self._saved = self._workspace.history.current if saved else None
        self.changed.emit()

    def save(self, then: Callable[[], object] | None = None) -> None:
        self._write(self.path, then) if self.path else self.save_as(then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        suggestion = self.path.with_suffix(SUFFIX) if self.path else self.suggestion(SUFFIX)
        if path := dialogs.ask_name(self._window, "Save the project", suggestion):
            self._write(path, then)

    def _write(self, path: Path, then: Callable[[], object] | None) -> None:
        history, step = self._workspace.history, self._workspace.history.current
        project, fingerprints = self.project, self._fingerprints
        accepted: dict[Path, str] = {}  # the changed files that the user has agreed to overwrite

        def write(target: Path, monitor: Monitor) -> None:
            # The job notes the fingerprint itself, as `done` is not called if another save follows at once.
            names = [each for each in fingerprints if is_among(target, [each])]
            expected = accepted.get(target, fingerprints[names[0]] if names else None)
            fingerprints.update(dict.fromkeys([*names, target], write_project(project, target, monitor, expected)))

        def changed(target: Path, change: ChangedMeanwhile) -> None:
            self._workspace.status_message.emit(f"{target.name} was not saved.")
            headline = f"Somebody else has changed {target.name} since you opened or saved it."
            if fingerprints.get(target) == NO_FILE:  # an earlier release's recovery copy does not record it
                headline = f"Slotwise cannot tell whether somebody else has changed {target.name} meanwhile."
            text = "Save yours as a copy to keep both versions. If you overwrite the file, their changes are lost."
            answer = dialogs.choose(self._window, headline, text, KEEP_BOTH, OVERWRITE, "Cancel", warning=True)
            if answer == OVERWRITE:
                accepted[target] = change.found
                save(target)
            elif answer == KEEP_BOTH and (copy := dialogs.ask_name(self._window, "Save a copy", name_for_copy(target))):
                save(copy)

        def done(written: Path) -> None:
            self._recent.remember(written)
            self._workspace.status_message.emit(f"Saved to {written}")
            if history is self._workspace.history:
                self.path, self._saved = written, step
                self.changed.emit()
                if then:
                    self.after_save_prompt(then)  # there may be newer changes by now

        def save(target: Path) -> None:
            self._workspace.status_message.emit(f"Saving {target.name}…")
            write_file(self._window, self._saves, target, write, done, changed=changed)

        save(path)

    def may_discard(self, after_saving: Callable[[], object]) -> bool:
        """Tells whether unsaved work may be dropped, and asks if there is any.

        If the user chooses to save it, the answer is no, and `after_saving` is called once it is saved.
        """
        if not self.unsaved:
            return True
        question = "If you don't, the changes to the data and the plans are lost."
        answer = dialogs.choose(self._window, f"Save {self.name}?", question, SAVE, DISCARD, "Cancel")
        if answer == SAVE:
            self.save(after_saving)
        return answer == DISCARD

    def after_save_prompt(self, then: Callable[[], object]) -> None:
        """Calls `then` once any unsaved work has been saved or given up, and not at all if the user cancels."""
        if self.may_discard(then):
            then()
