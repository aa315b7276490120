"""Drives the real window through every page on the sample, as a check of an installation."""

import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget
from python_calamine import CalamineWorkbook

from engine import Monitor, Plan, read_site, write_plans
from engine.project.file import read_project, write_project
from engine.studies.catalogue import STUDIES
from engine.writing.lists import write_lists
from engine.writing.paging import handouts_of
from engine.writing.safe_files import scratch_folder
from engine.writing.sites import write_site
from ui.app.application import application, open_window
from ui.app.window import MainWindow
from ui.files.guide.dialog import ImportDialog
from ui.planners.page import PlannerPage
from ui.planners.registry import VIEWS
from ui.report.contents import report_of, write_report
from ui.report.printing import print_lists

PATIENCE_SECONDS = 300  # the first run compiles


class _Failure(Exception):
    pass


class _SelfTest:
    def __init__(self, window: MainWindow, screenshots: Path | None) -> None:
        self.window, self.workspace, self._screenshots = window, window.workspace, screenshots
        self.errors: list[BaseException] = []
        self.workspace.jobs.failed.connect(self.errors.append)

    def expect(self, claim: str, holds: Callable[[], object]) -> None:
        """Waits until the window has come to rest, and then checks a claim."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.workspace.busy or any(page.playback.moving for page in self.window.planner_pages.values()):
            if time.monotonic() > deadline:
                raise _Failure(f"{claim}: no answer")
            self.rest(0.02)
        self.rest(0.05)
        if self.errors or not holds():
            raise _Failure(f"{claim}: {self.errors[0]!r}" if self.errors else claim)
        print(f"ok      {claim}", flush=True)

    @staticmethod
    def rest(seconds: float) -> None:
        loop = QEventLoop()  # unlike QTest.qWait, it lets other threads run
        QTimer.singleShot(round(1000 * seconds), loop.quit)
        loop.exec()

    @staticmethod
    def click(widget: QWidget) -> None:
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)

    def screenshot(self, name: str, widget: QWidget | None = None) -> None:
        if self._screenshots:
            self.rest(0.4)
            if not (widget or self.window).grab().save(str(self._screenshots / f"{name}.png")):
                raise _Failure(f"{self._screenshots} takes no screenshot")

    def run(self, scratch: Path) -> None:
        window, workspace = self.window, self.workspace
        self.expect("the sample opens", lambda: workspace.site)
        for page in self.window.planner_pages.values():
            page.settings.seconds.setValue(1)
        window.commands["run"].trigger()
        self.expect("every planner gives a plan", lambda: workspace.plans.keys() == self.window.planner_pages.keys())
        self.screenshot("overview")
        window.overview.tabs.setCurrentIndex(1)
        self.expect("the orders are charted", lambda: window.overview.orders.profile)
        self.screenshot("orders")
        window.commands["data"].trigger()
        self.expect("Data shows the orders", lambda: len(window.data.table.sheet_model.rows))
        window.data.show_sheet("Pods")
        window.data.editors["Pods"].choose(42)
        self.screenshot("data")
        for name, page in self.window.planner_pages.items():
            self.visit(name, page)
        self.compare(scratch)
        self.write_and_read(scratch)
        self.import_exports(scratch)
        window.commands["manual"].trigger()
        self.expect("the manual opens", lambda: "Compare" in window.manual.text.toPlainText())

    def write_and_read(self, scratch: Path) -> None:
        window, workspace, draft = self.window, self.workspace, self.workspace.draft
        path = scratch / "plan.xlsx"
        window.exports.write(path, partial(write_plans, workspace.plans.values()))
        lists = {name: len(table) for plan in workspace.plans.values() for name, table in plan.sheets().items()}
        self.expect("the export holds every work list", lambda: lists.items() <= _row_counts(path).items())
        window.exports.write(path := scratch / "lists.xlsx", partial(write_lists, workspace.plans.values()))
        self.expect("the crews get their lists", lambda: "Re-slotting" in _row_counts(path))
        (printer := QPrinter()).setOutputFileName(str(printout := scratch / "lists.pdf"))
        print_lists(handouts_of(workspace.plans.values())[:1], printer, Monitor())
        self.expect("a list is printed", lambda: printout.read_bytes().startswith(b"%PDF"))
        window.exports.write(path := scratch / "Sample data.xlsx", partial(write_site, draft))
        self.expect(
            "the data comes back from Excel the same",
            lambda: all(sheet.same_as(draft[name]) for name, sheet in read_site(path).draft.sheets.items()),
        )
        window.exports.write(project := scratch / "sample.slotwise", partial(write_project, window.document.project))
        self.expect(
            "a project keeps the plans",
            lambda: _figures(read_project(project, Monitor()).plans) == _figures(workspace.plans),
        )

    def import_exports(self, scratch: Path) -> None:
        """Takes the sample's orders and stock through the import dialog, as if another program had written them."""
        site, paths = self.workspace.site, [scratch / "Order lines.csv", scratch / "Stock report.csv"]
        assert site
        titles = {"order": "Order No.", "sku": "Item", "quantity": "Qty", "date": "Date", "location": "Bin"}
        orders = site.tables["Orders"][["order", "date", "sku", "quantity"]]
        stock = site.tables["Locations"][["sku", "location"]].dropna()
        stock = stock.assign(location=stock["location"].str.replace(r"(-[LR])", r"\1-", regex=True))
        for table, path in zip((orders, stock), paths, strict=True):
            table.rename(columns=titles).to_csv(path, index=False)
        self.window.commands["new"].trigger()
        dialog = self.window.findChild(ImportDialog)
        assert dialog
        dialog.add_files(paths)
        self.expect("an import shows the columns", lambda: dialog.step is dialog.columns)
        self.screenshot("import", dialog)
        self.click(dialog.next_button)
        aisles = f"{len(site.tables['Aisles'])} aisles"
        self.expect("a stock report gives the aisles", lambda: aisles in dialog.layout_step.aisles.summary.text())
        self.screenshot("layout", dialog)
        self.click(dialog.next_button)
        self.expect("an import asks how you pick", lambda: dialog.step is dialog.picking)
        dialog.reject()

    def compare(self, scratch: Path) -> None:
        window, workspace, page = self.window, self.workspace, self.window.compare
        for kept in workspace.project.kept_runs.values():
            window.commands[kept.planner].trigger()  # the Compare page follows the planner last shown
        window.commands["compare"].trigger()
        self.expect("two runs stand side by side", lambda: len(page.runs.drawings) == 2)
        self.screenshot("compare")
        report = scratch / "report.pdf"
        window.exports.write(report, partial(write_report, report_of("the sample", page.runs.choice.ticked)))
        self.expect("the report is written", lambda: report.read_bytes().startswith(b"%PDF"))
        page.tabs.setCurrentIndex(1)
        page.studies.list.setCurrentRow(list(STUDIES).index("buffers"))
        self.click(page.studies.run_button)
        self.expect("a study runs", lambda: page.studies.results)
        self.screenshot("study")

    def visit(self, name: str, page: PlannerPage) -> None:
        self.window.commands[name].trigger()
        self.expect(f"{name}: the plan beats its baseline", lambda: page.plan and page.plan.comparisons()[0].improves)
        page.playback.seek(middle := page.playback.length // 2)
        before = page.canvas.grab().toImage()
        self.click(page.bar.buttons["next"])
        self.expect(
            f"{name}: a step changes the drawing",
            lambda: page.playback.position == middle + 1 and page.canvas.grab().toImage() != before,
        )
        self.screenshot(name)
        self.click(page.stage_switches.list)
        self.expect(f"{name}: the work list opens", lambda: page.tabs.isVisible() and page.canvas.isVisible())
        self.screenshot(f"{name}-list")
        self.click(page.stage_switches.list)
        VIEWS[name].self_test(page, self)


def _figures(plans: Mapping[str, Plan]) -> dict[str, object]:
    return {name: plan.figures for name, plan in plans.items()}


def _row_counts(path: Path) -> dict[str, int]:
    with CalamineWorkbook.from_path(path) as book:
        return {name: book.get_sheet_by_name(name).height - 1 for name in book.sheet_names}


def run_self_test(screenshots: Path | None) -> bool:
    application()
    with scratch_folder() as scratch:
        window = open_window(QSettings(str(scratch / "preferences.ini"), QSettings.Format.IniFormat), scratch, None)
        window.resize(1366, 728)
        test, previous_hook = _SelfTest(window, screenshots), sys.excepthook
        sys.excepthook = lambda _, error, __: test.errors.append(error)  # Qt only prints a failing slot
        try:
            if screenshots:
                screenshots.mkdir(parents=True, exist_ok=True)
            test.run(scratch)
        except (_Failure, OSError) as failure:
            print(f"FAILED  {failure}")
            return False
        finally:
            sys.excepthook = previous_hook
            window.hide()  # so that it does not ask about saving
            window.close()
    print("The self-test passed.")
    return True
