"""Opens projects and imports files, and asks the user where a file is ambiguous."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from engine import InputError, Monitor, Reading, sample_site
from engine.project.file import is_project, read_project
from engine.project.model import Project
from engine.project.opening import grids_of
from engine.reading.importing import ImportMode, imported
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from engine.reading.sources import Source
from engine.reading.tables.questions import AmbiguousSource
from engine.site.draft import Draft
from engine.site.layouts.rebuilding import with_layout
from engine.wording import listed
from ui.app.workspace import Workspace
from ui.files.document import Document, LoadedProject, checked
from ui.files.import_dialog import ImportDialog
from ui.files.layout.step import LayoutDialog, LayoutStart, layout_start
from ui.files.new_warehouse import NewWarehouseDialog
from ui.files.recent import RecentFiles
from ui.widgets import dialogs


class Opener(QObject):
    """The opener runs the commands that open, import or lay out a warehouse. If one fails, what is open stays."""

    imported = Signal()  # once an import into the open project has been checked

    def __init__(
        self, window: QWidget, workspace: Workspace, document: Document, recent: RecentFiles, preferences: QSettings
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document, self._recent = window, workspace, document, recent
        self._preferences, self._jobs, self._trials = preferences, workspace.jobs, workspace.runner()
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

    def ask_imports(self) -> None:
        if paths := dialogs.ask_files(self._window, "Import one or several files", self._recent.folder):
            self.start_import(paths)

    def open_sample(self) -> None:
        def work(monitor: Monitor) -> LoadedProject:
            return checked(Project(sample_site().draft), monitor)

        take = partial(self._document.take, sample=True)
        self._document.after_save_prompt(lambda: self._jobs.start("Opening the sample", work, take))

    def open(self, path: Path) -> None:
        self._document.after_save_prompt(partial(self._open, path))

    def _open(self, path: Path) -> None:
        mappings, step = self._saved_mappings, self._workspace.history.current

        sources: list[Source] = []

        def work(monitor: Monitor) -> LoadedProject:
            if is_project(path):
                return checked(read_project(path, monitor), monitor)
            sources.extend(_sources([path], None, mappings, None, monitor))
            return _as_new(path, sources, monitor)

        def take(loaded: LoadedProject) -> None:
            self._recent.remember(path)
            self._document.take(loaded, path.resolve() if is_project(path) else None)

        def done(loaded: LoadedProject) -> None:
            edited_meanwhile = step is not self._workspace.history.current
            self._document.after_save_prompt(partial(take, loaded)) if edited_meanwhile else take(loaded)

        def failed(error: BaseException) -> None:
            if isinstance(error, AmbiguousSource):
                self._ask([path], sources, only_new=True).show_ambiguity(error)
            else:
                self._jobs.failed.emit(error)

        self._jobs.start(f"Opening {path.name}", work, done, failed)

    def start_import(self, paths: Sequence[Path]) -> None:
        if len(paths) == 1 and is_project(paths[0]):
            self.open(paths[0])
        else:
            self._jobs.start(
                "Reading",
                partial(_sources, paths, None, self._saved_mappings, self._own_draft),
                partial(self._show_dialog, paths),
            )

    def _show_dialog(self, paths: Sequence[Path], sources: list[Source]) -> None:
        self._ask(paths, sources, only_new=False)

    def _ask(self, paths: Sequence[Path], sources: list[Source], only_new: bool) -> ImportDialog:
        is_own = self._own_draft is not None
        dialog = ImportDialog(self._window, sources, self._trials, "" if only_new else self._document.name, is_own)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.submitted.connect(partial(self._submit, dialog, paths[0], only_new))
        dialog.code_page_chosen.connect(partial(self._read_again, dialog, paths))
        dialog.rejected.connect(self._jobs.drop)
        dialog.rejected.connect(self.ensure_open)
        self._jobs.progressed.connect(dialog.show_progress)
        dialog.open()
        return dialog

    def _read_again(self, dialog: ImportDialog, paths: Sequence[Path], code_page: str) -> None:
        self._jobs.start(
            "Reading",
            partial(_sources, paths, code_page, self._saved_mappings, self._own_draft),
            dialog.show_sources,
            dialog.show_failure,
        )

    def _submit(self, dialog: ImportDialog, first: Path, asked_to_save: bool) -> None:
        sources, mode, draft = dialog.sources, dialog.mode, self._workspace.draft

        def finish() -> None:
            (mappings := self._saved_mappings).remember(sources)
            self._preferences.setValue("layouts", mappings.text)
            self._recent.remember(first)
            dialog.done(ImportDialog.DialogCode.Accepted)

        def take_new(loaded: LoadedProject) -> None:
            finish()
            self._document.take(loaded, saved=False)

        def take_edit(changed: Draft) -> None:
            finish()
            self._workspace.edit("the import", changed)
            names = list(dict.fromkeys(source.sheet.name for source in sources if source.sheet))
            self._workspace.status_message.emit(f"Imported {listed(names, 9)}. Undo takes it back.")
            self._workspace.when_checked(self.imported.emit)

        def start_new() -> None:
            if isValid(dialog):  # it may have been closed while the old project was being saved
                self._jobs.start("Importing", partial(_as_new, first, sources), take_new, dialog.show_failure)

        if mode:
            self._jobs.start("Importing", partial(imported, draft, sources, mode), take_edit, dialog.show_failure)
        else:
            start_new() if asked_to_save else self._document.after_save_prompt(start_new)

    def lay_out(self) -> None:
        workspace = self._workspace
        dialog = NewWarehouseDialog(self._window, workspace.site, self._document.is_sample)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def build() -> None:
            name, shape = dialog.name.text().strip() or "My warehouse", dialog.shape

            def start_new() -> None:
                self._jobs.start(
                    "Laying out",
                    lambda monitor: checked(Project(with_layout(Draft(name), shape)), monitor),
                    partial(self._document.take, saved=False),
                )

            if dialog.keep.isChecked():
                workspace.edit("the new layout", with_layout(workspace.draft, shape))
            else:
                self._document.after_save_prompt(start_new)

        dialog.accepted.connect(build)
        dialog.open()

    def change_layout(self) -> None:
        """Opens the layout step again. A warehouse that no list has laid out needs one first."""
        workspace, draft = self._workspace, self._workspace.draft

        def ask(start: LayoutStart) -> None:
            dialog = LayoutDialog(self._window, start, self._trials)
            dialog.accepted.connect(lambda: workspace.edit("the change of layout", dialog.layout_step.outcome.draft))
            dialog.open()

        if draft.layout.has_aisles or draft.layout.has_pods:
            self._trials.start("Laying out", partial(layout_start, draft, {}), ask)
        else:
            self.ask_imports()

    def ensure_open(self) -> None:
        """Opens the sample if nothing is open, as when the first file could not be read."""
        if not self._workspace.draft.name:
            self.open_sample()


def _sources(
    paths: Sequence[Path], code_page: str | None, mappings: SavedMappings, joining: Draft | None, monitor: Monitor
) -> list[Source]:
    sources = recognise(grids_of(paths, code_page, monitor), Reading(), joining)
    if not any(source.grid.has_cells for source in sources):
        raise InputError(f"There is nothing in {listed([path.name for path in paths])}. Choose another file.")
    return [mappings.apply_to(source) for source in sources]


def _as_new(first: Path, sources: Sequence[Source], monitor: Monitor) -> LoadedProject:
    return checked(Project(imported(Draft(first.resolve().stem), sources, ImportMode.APPEND, monitor)), monitor)
