"""Opens projects and imports files, and asks the user where a file is ambiguous."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from engine import InputError, Monitor, Reading, sample_site
from engine.project.file import is_project, project_fingerprint, read_project
from engine.project.model import Project
from engine.project.opening import grids_of
from engine.reading.importing import ImportMode, imported
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from engine.reading.sources import Source
from engine.reading.tables.questions import AmbiguousSource
from engine.site.draft import Draft
from engine.site.schema import SHEETS, Sheet
from engine.wording import listed
from engine.writing.safe_files import NO_FILE
from ui.app.undo import Step
from ui.app.workspace import Workspace
from ui.files.document import Document, LoadedProject, checked
from ui.files.guide.dialog import GuideRunners, ImportContext, ImportDialog, ImportResult
from ui.files.guide.questions import expected_questions, has_own_places
from ui.files.layout.step import LayoutDialog, LayoutStart, layout_start
from ui.files.recent import RecentFiles
from ui.widgets import dialogs

INVENTED = "This warehouse is invented. Bring a stock report or a pick list, and Slotwise lays out your own from it."
OWN_SHEETS = (
    "This warehouse is laid out by your own sheets, which you change on the Data page. To have Slotwise lay it out "
    "from the codes of its bins, bring a stock report and start a new warehouse."
)


class Opener(QObject):
    """The opener runs the commands that open, import or lay out a warehouse. If one fails, what is open stays."""

    imported = Signal(bool)  # once an import has been checked: whether it is to be planned
    laid_out = Signal()  # once a change of layout has been checked

    def __init__(
        self, window: QWidget, workspace: Workspace, document: Document, recent: RecentFiles, preferences: QSettings
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document, self._recent = window, workspace, document, recent
        self._preferences, self._jobs = preferences, workspace.jobs
        self._runners = GuideRunners(*(workspace.runner() for _ in GuideRunners._fields))
        recent.chosen.connect(self.open)

    @property
    def _saved_mappings(self) -> SavedMappings:
        return SavedMappings(str(self._preferences.value("layouts", "")))

    @property
    def _own_draft(self) -> Draft | None:
        """Gives the open data, unless that is nothing or the sample."""
        return self._workspace.draft if self._workspace.draft.filled and not self._document.is_sample else None

    def ask_file(self) -> None:
        if path := dialogs.ask_file(self._window, "Open a project or a warehouse's data", self._recent.folder):
            self.open(path)

    def ask_folder(self) -> None:
        if path := dialogs.ask_folder(self._window, self._recent.folder):
            self.open(path)

    def open_sample(self) -> None:
        def work(monitor: Monitor) -> LoadedProject:
            return checked(Project(sample_site().draft), monitor)

        take = partial(self._document.take, sample=True)
        self._document.after_save_prompt(lambda: self._jobs.start("Opening the sample", work, take))

    def open(self, path: Path) -> None:
        self._document.after_save_prompt(partial(self._open, path))

    def _open(self, path: Path) -> None:
        """Opens a file at once, unless it is ambiguous or is a list whose layout is to be confirmed."""
        mappings, step = self._saved_mappings, self._workspace.history.current
        sources: list[Source] = []
        fingerprint = NO_FILE

        def work(monitor: Monitor) -> LoadedProject | None:
            nonlocal fingerprint
            if is_project(path):
                fingerprint = project_fingerprint(path)
                return checked(read_project(path, monitor), monitor)
            sources.extend(_sources(mappings, None, [path], None, monitor))
            draft = Draft(path.resolve().stem)
            if expected_questions(draft, [source.sheet for source in sources if source.sheet]).layout:
                return None
            return checked(Project(imported(draft, sources, ImportMode.APPEND, monitor)), monitor)

        def take(loaded: LoadedProject) -> None:
            self._recent.remember(path)
            self._document.take(loaded, path.resolve() if fingerprint else None, fingerprint=fingerprint)

        def ask() -> ImportDialog:
            (dialog := self._guide(only_new=True, discards=step)).show_sources([path], True, sources)
            return dialog

        def done(loaded: LoadedProject | None) -> None:
            if loaded is None:
                ask()
            elif step is not self._workspace.history.current:  # it was edited meanwhile
                self._document.after_save_prompt(partial(take, loaded))
            else:
                take(loaded)

        def failed(error: BaseException) -> None:
            ask().show_failure(error) if isinstance(error, AmbiguousSource) else self._jobs.failed.emit(error)

        self._jobs.start(f"Opening {path.name}", work, done, failed)

    def start_new(self) -> None:
        self._guide(only_new=True)

    def start_import(self, paths: Sequence[Path] = ()) -> None:
        """Opens the import dialog, at the columns if there are files already. A project is opened instead."""
        if len(paths) == 1 and is_project(paths[0]):
            self.open(paths[0])
        elif paths:
            self._guide(only_new=False).add_files(paths, moves_on=True)
        else:
            self._guide(only_new=False)

    def import_as(self, sheet: str) -> None:
        """Asks for a file, and opens the import dialog with it read as this sheet."""
        if path := dialogs.ask_file(self._window, f"Import: {sheet}", self._recent.folder):
            self._guide(only_new=False, sheet=SHEETS[sheet]).add_files([path], moves_on=True)

    def _guide(self, only_new: bool, discards: Step | None = None, sheet: Sheet | None = None) -> ImportDialog:
        """Opens the import dialog. `discards` is the state of the open project that the user has already given up."""
        workspace, own = self._workspace, self._own_draft
        read = partial(_sources, self._saved_mappings, None if only_new else own, sheet=sheet)
        opened = (workspace.draft, workspace.site, self._document.name, own is not None)
        dialog = ImportDialog(self._window, ImportContext(*opened, only_new, self._recent.folder, read, self._runners))
        dialog.completed.connect(partial(self._take, dialog, discards))
        dialog.rejected.connect(self.ensure_open)
        dialog.open()
        return dialog

    def _take(self, dialog: ImportDialog, discards: Step | None, result: ImportResult) -> None:
        workspace = self._workspace

        def close() -> None:
            if result.sources:
                (mappings := self._saved_mappings).remember(result.sources)
                self._preferences.setValue("layouts", mappings.text)
                self._recent.remember(dialog.paths[0])
            dialog.accept()

        def take_new(loaded: LoadedProject) -> None:
            close()
            self._document.take(loaded, saved=False)
            if result.is_to_plan:
                self.imported.emit(True)

        def check_new() -> None:
            if isValid(dialog):  # it may have been closed while the old project was being saved
                self._runners.reading.start(
                    "Checking", partial(checked, Project(result.draft)), take_new, dialog.show_failure
                )

        if result.is_new:
            check_new() if discards is workspace.history.current else self._document.after_save_prompt(check_new)
            return
        close()
        workspace.edit("the import" if result.sources else "the new layout", result.draft)
        if names := list(dict.fromkeys(source.sheet.name for source in result.sources if source.sheet)):
            workspace.status_message.emit(f"Imported {listed(names, 9)}. Undo takes it back.")
            workspace.when_checked(partial(self.imported.emit, result.is_to_plan))

    def change_layout(self) -> None:
        """Opens the layout step again. A warehouse that no list has laid out needs one first."""
        workspace, draft = self._workspace, self._workspace.draft

        def take(changed: Draft) -> None:
            workspace.edit("the change of layout", changed)
            workspace.when_checked(self.laid_out.emit)

        def ask(start: LayoutStart) -> None:
            if workspace.draft is not draft:  # it was edited meanwhile
                self.change_layout()
                return
            dialog = LayoutDialog(self._window, start, self._runners.layouts)
            dialog.accepted.connect(lambda: take(dialog.layout_step.outcome.draft))
            dialog.open()

        if draft.layout.has_aisles or draft.layout.has_pods:
            self._runners.layouts.start("Laying out", partial(layout_start, draft, {}), ask)
        else:
            self._guide(only_new=False).files.say(OWN_SHEETS if self._own_draft and has_own_places(draft) else INVENTED)

    def ensure_open(self) -> None:
        """Opens the sample if nothing is open, as when the first file could not be read."""
        if not self._workspace.draft.name:
            self.open_sample()


def _sources(
    mappings: SavedMappings,
    joining: Draft | None,
    paths: Sequence[Path],
    code_page: str | None,
    monitor: Monitor,
    sheet: Sheet | None = None,
) -> list[Source]:
    sources = recognise(grids_of(paths, code_page, monitor), Reading(), joining)
    if not any(source.grid.has_cells for source in sources):
        raise InputError(f"There is nothing in {listed([path.name for path in paths])}. Choose another file.")
    if sheet and all(source.sheet is not sheet for source in sources):
        meant = max(sources, key=lambda source: (source.sheet is not None, source.grid.height))
        sources = [source.read_as(sheet if source is meant else None, Reading()) for source in sources]
    return [mappings.apply_to(source) for source in sources]
