"""The import dialog, which leads from the files over their columns, the layout and the picking to a plan."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QWidget

from engine import Cancelled, Monitor, Site
from engine.reading.sources import Source
from engine.reading.tables.questions import AmbiguousSource
from engine.site.building import check_draft
from engine.site.draft import Draft
from engine.site.layouts.rebuilding import with_layout
from engine.site.schema import Sheet
from ui.app.jobs import JobRunner
from ui.files.guide.columns_step import ColumnsStep
from ui.files.guide.destination import Destination, imported_into
from ui.files.guide.files_step import FilesStep
from ui.files.guide.numbers_step import NumbersStep
from ui.files.guide.picking_step import PickingStep
from ui.files.guide.questions import OpenQuestions, expected_questions, leads_to_plan, open_questions
from ui.files.layout.step import LayoutStart, LayoutStep, layout_start
from ui.widgets import dialogs
from ui.widgets.basics import framed, row
from ui.widgets.steps import DialogStep, StepDialog

NOTHING = Draft("")


class GuideRunners(NamedTuple):
    """Each kind of job has its own runner, as a runner's new job drops the one before."""

    reading: JobRunner
    previews: JobRunner
    layouts: JobRunner
    pictures: JobRunner


class ImportContext(NamedTuple):
    """This is what the dialog needs of the window."""

    draft: Draft  # what is open
    site: Site | None
    name: str
    is_own: bool  # rather than the sample, or nothing
    only_new: bool  # the files are to start a new warehouse
    folder: Path
    read: Callable[[Sequence[Path], str | None, Monitor], list[Source]]  # takes the files and their code page
    runners: GuideRunners


class ImportResult(NamedTuple):
    """This is the draft that all the steps together have made. It has no sources if it was laid out from numbers."""

    draft: Draft
    is_new: bool
    sources: Sequence[Source] = ()
    is_to_plan: bool = False


class _Imported(NamedTuple):
    draft: Draft
    questions: OpenQuestions
    layout: LayoutStart | None
    site: Site | None  # only if there is a question


class ImportDialog(StepDialog):
    """The dialog changes nothing in the open project. It stays open after `completed`, until the result is taken."""

    completed = Signal(object)  # an ImportResult

    def __init__(self, parent: QWidget, context: ImportContext) -> None:
        super().__init__(parent, "New warehouse" if context.only_new else "Import")
        self._context = context
        self.paths: list[Path] = []
        self._code_page: str | None = None
        self._imported: _Imported | None = None
        self.files, self.numbers = FilesStep(), NumbersStep(context.site, context.is_own)
        self.destination = Destination(self._own, context.name)
        self.columns = ColumnsStep(context.runners.previews, self.destination)
        self.layout_step, self.picking = LayoutStep(context.runners.layouts), PickingStep(context.runners.pictures)
        self.add_step(self.files, framed(row(self.files.numbers_button)))
        self.add_step(self.columns, self.destination)
        for step in (self.numbers, self.layout_step, self.picking):
            self.add_step(step)
        self.files.files_wanted.connect(self._ask_files)
        self.columns.files_wanted.connect(self._ask_files)
        self.files.removed.connect(lambda path: self._read([each for each in self.paths if each != path], False))
        self.files.numbers_wanted.connect(partial(self.show_step, self.numbers))
        self.columns.code_page_chosen.connect(self._read_as)
        self.columns.edited.connect(self._forget_import)
        context.runners.reading.progressed.connect(self.show_progress)
        for runner in context.runners:
            self.finished.connect(runner.drop)
        self.setAcceptDrops(True)
        self.files.show_files([], [], self._own)
        self.show_step(self.files)

    @property
    def _own(self) -> Draft:
        """Gives the user's own warehouse, if the files may join it."""
        return self._context.draft if self._context.is_own and not self._context.only_new else NOTHING

    @property
    def _before(self) -> Draft:
        return self._context.draft if self.destination.mode else NOTHING

    @property
    def _sheets(self) -> list[Sheet]:
        return [source.sheet for source in self.columns.sources if source.sheet]

    @property
    def _site(self) -> Site | None:
        assert self._imported
        return self.layout_step.outcome.site if self._imported.layout else self._imported.site

    def way(self) -> Sequence[DialogStep]:
        if self.step is self.numbers:
            return [self.files, self.numbers]
        if self._imported:
            layout, picking = self._imported.questions
            picking = picking and bool(self._site or (layout and not self.layout_step.is_ready))
        elif self.paths:
            layout, picking = expected_questions(self._before, self._sheets)
        else:
            layout = picking = True
        return [self.files, self.columns, *[self.layout_step] * layout, *[self.picking] * picking]

    def goal(self) -> tuple[str, str]:
        if self.step is self.numbers:
            return "", "Lay it out"
        return (
            ("Plan", "Import and plan")
            if not self.paths or leads_to_plan(self._before, self._sheets)
            else ("", "Import")
        )

    def advance(self) -> None:
        step, way = self.step, list(self.way())
        if step is self.numbers:
            keeps = self.numbers.keep.isChecked()
            draft = self._context.draft if keeps else Draft(self.numbers.name.text().strip() or "My warehouse")
            shape = self.numbers.shape
            self._start("Laying out", lambda _: ImportResult(with_layout(draft, shape), not keeps), self.completed.emit)
        elif step is self.columns and not self._imported:
            self._import()
        elif step is way[-1]:
            self._complete()
        else:
            if (following := way[way.index(step) + 1]) is self.picking and self._site:
                self.picking.load(self._site)
            self.show_step(following)

    def add_files(self, paths: Sequence[Path], moves_on: bool = False) -> None:
        """Reads more files. Unless told to move on, it stays at the first step while orders or stock are missing."""
        self._read(
            list(dict.fromkeys((*self.paths, *paths))), True if moves_on or self.step is not self.files else None
        )

    def show_sources(self, paths: Sequence[Path], moves_on: bool | None, sources: list[Source]) -> None:
        """Takes the files as they were read. If `moves_on` is None, it goes to the columns once nothing is missing."""
        self.paths, self._imported = list(paths), None
        self.columns.show_sources(sources)
        self.files.show_files(paths, self.columns.sources, self._own)
        self.show_step(self.columns if (self.files.is_complete if moves_on is None else moves_on) else self.files)

    def _ask_files(self) -> None:
        folder = self.paths[-1].parent if self.paths else self._context.folder
        if paths := dialogs.ask_files(self, "Choose one or several files", folder):
            self.add_files(paths)

    def _read(self, paths: Sequence[Path], moves_on: bool | None) -> None:
        if paths:
            read = partial(self._context.read, paths, self._code_page)
            self._start("Reading", read, partial(self.show_sources, paths, moves_on))
        else:
            self.show_sources([], False, [])

    def _read_as(self, code_page: str) -> None:
        self._code_page = code_page
        self._read(self.paths, True)

    def _forget_import(self) -> None:
        self._imported = None
        self.files.show_files(self.paths, self.columns.sources, self._own)

    def _import(self) -> None:
        mode, sources, sheets = self.destination.mode, self.columns.sources, self._sheets
        changes = dict(self.layout_step.changes)
        before = self._context.draft if mode else Draft(self.paths[0].resolve().stem)

        def work(monitor: Monitor) -> _Imported:
            draft = imported_into(before, sources, mode, monitor)
            questions = open_questions(before, draft, sheets)
            if questions.layout:
                return _Imported(draft, questions, layout_start(draft, changes, monitor), None)
            return _Imported(draft, questions, None, check_draft(draft, monitor).site if questions.picking else None)

        def take(result: _Imported) -> None:
            if result.layout:
                self.layout_step.load(result.layout)
            self._imported = result
            self.advance()

        self._context.runners.previews.drop()
        self._start("Importing", work, take)

    def _complete(self) -> None:
        assert self._imported
        draft = self.layout_step.outcome.draft if self._imported.layout else self._imported.draft
        draft = self.picking.with_answers(draft) if self.step is self.picking else draft
        is_to_plan = leads_to_plan(self._before, self._sheets)
        self.completed.emit(ImportResult(draft, not self.destination.mode, self.columns.sources, is_to_plan))

    def _start(self, task: str, work: Callable[[Monitor], Any], then: Callable[[Any], object]) -> None:
        def done(result: object) -> None:
            self.show_work("")
            then(result)

        self._context.runners.reading.start(task, work, done, self.show_failure)

    def show_failure(self, error: BaseException) -> None:
        self.show_work("")
        if isinstance(error, AmbiguousSource):
            self.columns.show_ambiguity(error)
        elif not isinstance(error, Cancelled):
            dialogs.show_error(self, error)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dialogs.dropped_files(event) and not self._context.runners.reading.busy:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        QTimer.singleShot(0, self, partial(self.add_files, dialogs.dropped_files(event)))
