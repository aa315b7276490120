"""Exports: workbooks, the report, pictures and printouts."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QObject, Signal
from PySide6.QtWidgets import QWidget

from engine import Monitor
from engine.planners.registry import PLANNERS
from engine.project.kept_runs import Runs
from engine.studies.export import write_result
from engine.studies.model import Result
from engine.wording import listed
from engine.writing.lists import write_lists
from engine.writing.paging import Handout, handouts_of
from engine.writing.plans import check_not_a_source, write_tables
from engine.writing.safe_files import write_whole
from engine.writing.sites import write_site, write_template
from ui.app.workspace import Workspace
from ui.drawing.canvas import Drawing
from ui.files.document import Document
from ui.files.writing import NameQuestion, Writing, write_file
from ui.report.contents import report_of, write_report
from ui.widgets import dialogs
from ui.widgets.regional import regional_dialect


class Exports(QObject):
    """These commands each ask for a file's name, and write the file in the background."""

    written = Signal(Path)

    def __init__(self, window: QWidget, workspace: Workspace, document: Document) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document = window, workspace, document
        self._pictures = workspace.runner()  # so that one can be saved during a run

    def current_lists(self) -> None:
        self._workspace.when_checked(partial(self._with_current_plans, self.lists, for_floor=True))

    def lists(self, plans: Runs) -> None:
        self.export("Export the work lists", " work lists.xlsx", partial(write_lists, list(plans.values())))

    def plans(self) -> None:
        def export(plans: Runs) -> None:
            write = partial(write_tables, plans.values(), dialect=regional_dialect())
            self.export("Export the plans' tables", " plan.xlsx", write, dialogs.ask_workbook_or_folder)

        self._workspace.when_checked(partial(self._with_current_plans, export))

    def study(self, result: Result) -> None:
        write = partial(write_result, result, dialect=regional_dialect(), sources=self._workspace.draft.sources)
        self.export("Export the study", f" {result.study.name}.xlsx", write, dialogs.ask_workbook_or_folder)

    def print_lists(self, shown: str) -> None:
        """Prints the lists that the user chooses, and suggests those of the page that is `shown`."""

        def prepare(plans: Runs) -> None:
            choose = partial(self._print, shown)
            self._workspace.jobs.start("Preparing the lists", lambda _: handouts_of(plans.values()), choose)

        self._workspace.when_checked(partial(self._with_current_plans, prepare, "Print", for_floor=True))

    def _print(self, shown: str, handouts: list[Handout]) -> None:
        from ui.report import printing  # here, so that the window shows without loading Qt's print support

        say = self._workspace.status_message.emit
        if not handouts:
            say("There is nothing to print, as no plan has work for a crew.")
            return
        chosen = printing.ask_lists(self._window, handouts, shown)
        if chosen and (printer := printing.ask_printer(self._window)):
            sent = f"Printed {listed([each.work.title for each in chosen], 9)}."
            self._workspace.jobs.start("Printing", partial(printing.print_lists, chosen, printer), lambda _: say(sent))

    def current_report(self) -> None:
        self._workspace.when_checked(partial(self._with_current_plans, self.report))

    def _with_current_plans(
        self, export: Callable[[Runs], None], verb: str = "Export", for_floor: bool = False
    ) -> None:
        """Asks before it leaves out an outdated plan. `for_floor`, examples are passed over if any plan is real."""
        workspace = self._workspace
        real = [name for name, plan in workspace.plans.items() if not plan.example]
        names = real if for_floor and real else list(workspace.plans)
        outdated = listed([PLANNERS[name].title for name in names if name in workspace.outdated])
        if outdated and not dialogs.confirm(
            self._window, f"The plan for {outdated} is out of date.", f"{verb} without it?"
        ):
            return
        if plans := {plan.title: plan for name, plan in workspace.current_plans.items() if name in names}:
            export(plans)
        else:
            workspace.status_message.emit("No plan is up to date. Press Run first.")

    def report(self, runs: Runs) -> None:
        if path := dialogs.ask_name(self._window, "Save the report", self._document.suggestion(" report.pdf")):
            self.write(path, partial(write_report, report_of(self._document.name, runs)))

    def picture(self, drawing: Drawing) -> None:
        image, buffer = drawing.picture(), QBuffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        data = bytes(buffer.data().data())
        if path := dialogs.ask_name(self._window, "Save the picture", self._document.suggestion(".png")):
            write_file(
                self._window, self._pictures, path, lambda target, _: write_whole(target, data), self.written.emit
            )

    def data(self) -> None:
        self.export("Export the data", " data.xlsx", partial(write_site, self._workspace.draft))

    def template(self) -> None:
        self.export("Save an empty workbook", " template.xlsx", lambda path, _: write_template(path))

    def export(self, title: str, ending: str, write: Writing, ask: NameQuestion = dialogs.ask_name) -> None:
        if path := ask(self._window, title, self._document.suggestion(ending)):
            self.write(path, write, ask)

    def write(self, path: Path, write: Writing, ask: NameQuestion = dialogs.ask_name) -> None:
        draft = self._workspace.draft

        def work(target: Path, monitor: Monitor) -> None:
            check_not_a_source(draft, target)
            write(target, monitor)

        write_file(self._window, self._workspace.jobs, path, work, self.written.emit, ask)
