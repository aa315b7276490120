"""The main window: it holds the pages, and joins the commands to what they do."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import (
    QCloseEvent,
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
)
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QLineEdit,
    QMainWindow,
    QMenu,
    QMessageBox,
    QStackedWidget,
    QToolBar,
    QWidget,
)

from engine import Cancelled, SlotwiseError
from engine.planners.registry import PLANNERS
from engine.version import VERSION
from ui.app.landing import landing_after_import
from ui.app.manual import Manual
from ui.app.menus import add_menus, add_toolbars, make_commands
from ui.app.status_bar import StatusBar
from ui.app.theme import SCHEMES, apply_theme, icon
from ui.app.workspace import Workspace
from ui.compare.page import ComparePage
from ui.compare.run_commands import RunCommands
from ui.data.page import DataPage
from ui.drawing.canvas import ZOOM, Canvas, Drawing
from ui.files.document import Document
from ui.files.exporting import Exports
from ui.files.opening import Opener
from ui.files.recent import RecentFiles
from ui.files.recovery import Recovery
from ui.overview.page import OverviewPage
from ui.planners.page import PlannerPage
from ui.planners.registry import VIEWS
from ui.planners.stage import Arrangement
from ui.widgets import dialogs
from ui.widgets.basics import column, framed, label, plain_tip

ARRANGEMENTS = {
    "list": Arrangement.LIST,
    "whole-list": Arrangement.WHOLE_LIST,
    "details": Arrangement.DETAILS,
    "whole-drawing": Arrangement.WHOLE_DRAWING,
}


class MainWindow(QMainWindow):
    def __init__(self, preferences: QSettings, recovery_folder: Path) -> None:
        super().__init__()
        self._preferences = preferences
        self._apply_scheme()
        self.workspace = workspace = Workspace(self)
        self.recent = RecentFiles(self, preferences)
        self.document = Document(self, workspace, self.recent)
        self.opener = Opener(self, workspace, self.document, self.recent, preferences)
        self.exports = Exports(self, workspace, self.document)
        self.recovery = Recovery(self, workspace, self.document, recovery_folder)
        self.run_commands = RunCommands(self, workspace)
        self.commands = commands = make_commands(self, self._act)
        commands[self._scheme].setChecked(True)

        self.overview = OverviewPage(workspace)
        self.data = DataPage(workspace, [commands["new"], commands["import"], commands["export-data"]])
        self.planner_pages: dict[str, PlannerPage] = {name: VIEWS[name].page(workspace) for name in PLANNERS}
        self.compare = ComparePage(workspace, self.run_commands, self.exports)
        self.pages: dict[str, QWidget] = {
            "overview": self.overview,
            "data": self.data,
            **self.planner_pages,
            "compare": self.compare,
        }
        self._stack = QStackedWidget()
        for each in self.pages.values():
            self._stack.addWidget(each)
        for name, page in self.planner_pages.items():
            page.data_wanted.connect(self.show_data)
            page.window_wanted.connect(self._clear_window)
            page.keep_wanted.connect(partial(self.run_commands.keep, name))
            page.apply_wanted.connect(partial(self._apply, name))
        self.data.tabs.currentChanged.connect(self._enable_zoom)
        self.overview.page_wanted.connect(self.show_page)
        self.overview.watch_wanted.connect(self.watch)
        self._opening = label("Opening your warehouse…", "title")
        self._opening.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCentralWidget(framed(column(self._stack, self._opening)))
        add_menus(
            self, commands, {"recent": [self.recent.menuAction()], "cells": [*self.data.commands.actions.values()]}
        )
        self._run_bar = add_toolbars(self, commands)
        self.status = StatusBar(workspace)
        self.setStatusBar(self.status)

        self.exports.written.connect(self.status.show_export)
        workspace.opened.connect(self._opened)
        workspace.command_wanted.connect(self._act)
        workspace.import_wanted.connect(self.opener.import_as)
        workspace.sheet_wanted.connect(self.show_data)
        self.opener.imported.connect(self._imported)
        self.opener.laid_out.connect(self._laid_out)
        for signal in (
            self.document.changed,
            workspace.site_changed,
            workspace.plan_changed,
            workspace.jobs.busy_changed,
        ):
            signal.connect(self._show_state)
        workspace.jobs.failed.connect(self.show_failure)
        workspace.room_short.connect(self._offer_what_fits)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_scheme)
        self.setWindowIcon(icon("slotwise"))
        self.setAcceptDrops(True)
        self.resize(QSize(1500, 900).boundedTo(self.screen().availableSize() - QSize(16, 48)))
        if isinstance(geometry := preferences.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.show_page("overview")
        self._show_state()

    def _act(self, command: str, _: bool = False) -> None:
        workspace, opener, exports = self.workspace, self.opener, self.exports
        acts: dict[str, Callable[[], object]] = {
            "new": opener.start_new,
            "open": opener.ask_file,
            "folder": opener.ask_folder,
            "sample": opener.open_sample,
            "import": opener.start_import,
            "layout": opener.change_layout,
            "save": self.document.save,
            "save-as": self.document.save_as,
            "export": exports.current_lists,
            "print": lambda: exports.print_lists(self._page_name),
            "export-plans": exports.plans,
            "report": exports.current_report,
            "picture": self._save_drawing,
            "export-data": exports.data,
            "template": exports.template,
            "exit": self.close,
            "undo": workspace.undo,
            "redo": workspace.redo,
            "run": page.run if (page := self._planner_page) else workspace.run,
            "stop": workspace.jobs.stop,
            "move": page.move_selected if page else lambda: None,
            "find": self._find,
            "zoom-in": partial(self._zoom, ZOOM),
            "zoom-out": partial(self._zoom, 1 / ZOOM),
            "fit": partial(self._zoom, None),
            "manual": self._show_manual,
            "about": self._about,
            **{name: partial(self.show_page, name) for name in self.pages},
            **{name: partial(self._arrange, each) for name, each in ARRANGEMENTS.items()},
            **{scheme: partial(self._choose_scheme, scheme) for scheme in SCHEMES},
        }
        self._commit_typing()
        acts[command]()

    def _commit_typing(self) -> None:
        """Takes the keyboard from a box or a cell, so that it accepts what was typed in it."""
        if isinstance(self.focusWidget(), (QLineEdit, QAbstractSpinBox)) and (page := self._stack.currentWidget()):
            page.setFocus()

    def show_page(self, name: str) -> None:
        page = self.pages[name]
        self._stack.setCurrentWidget(page)
        self.commands[name].setChecked(True)
        page.setFocus()
        self.commands["find"].setEnabled(isinstance(page, (PlannerPage, DataPage)))
        if isinstance(page, PlannerPage):
            self.compare.runs.choice.show_planner(name)
        self.data.commands.set_active(page is self.data)
        self._enable_zoom()
        self._run_bar.setVisible(not self._planner_page)
        for command in (*ARRANGEMENTS, "move"):
            self.commands[command].setEnabled(bool(self._planner_page))

    def watch(self, planner: str) -> None:
        self.show_page(planner)
        self.planner_pages[planner].watch()

    @property
    def _planner_page(self) -> PlannerPage | None:
        return page if isinstance(page := self._stack.currentWidget(), PlannerPage) else None

    def _arrange(self, arrangement: Arrangement) -> None:
        if page := self._planner_page:
            page.toggle(arrangement)

    def _clear_window(self, clear: bool) -> None:
        """Takes the bars away from round a drawing, or brings them back. The menus stay, with their keys."""
        for bar in (*self.findChildren(QToolBar), self.status):
            if bar is not self._run_bar:
                bar.setVisible(not clear)

    def _enable_zoom(self) -> None:
        for command in ("zoom-in", "zoom-out", "fit"):
            self.commands[command].setEnabled(self._canvas is not None)

    def _save_drawing(self) -> None:
        if (drawing := self.compare.drawing if self.compare.isVisible() else self._canvas) and drawing.isVisible():
            self.exports.picture(drawing)
        else:
            self.status.say("This page shows no drawing. Right-click any chart to save it.")

    @property
    def _canvas(self) -> Canvas | None:
        page = self._stack.currentWidget()
        return page.canvas if isinstance(page, (PlannerPage, DataPage)) else None

    def show_data(self, sheet: str = "") -> None:
        self.show_page("data")
        if sheet:
            self.data.show_sheet(sheet)

    def _opened(self) -> None:
        only_a_layout = self.workspace.draft.filled <= {"Pods", "Aisles", "Locations", "Cross aisles", "Levels"}
        self.show_page("data" if only_a_layout else "overview")
        self._show_first_error()

    def _imported(self, is_to_plan: bool) -> None:
        page, planners = landing_after_import(self.workspace, self._page_name, is_to_plan)
        self.show_page(page)
        if planners:
            self.workspace.run(planners)
        self._show_first_error()

    def _laid_out(self) -> None:
        workspace = self.workspace
        names = [name for name in workspace.outdated if VIEWS[name].places and not workspace.missing_data(name)]
        if names and not workspace.jobs.busy:
            workspace.run(names)
        self._show_first_error()

    def _show_first_error(self) -> None:
        if errors := self.workspace.status.checked.errors:
            self.show_page("data")
            self.data.go_to(errors[0])

    def _show_state(self) -> None:
        workspace, document, commands = self.workspace, self.document, self.commands
        is_open, idle = bool(workspace.draft.name), not workspace.jobs.busy
        self.setWindowTitle(f"{document.name}[*] – Slotwise" if is_open else "Slotwise[*]")
        self._stack.setVisible(has_data := is_open or bool(workspace.draft.filled))
        self._opening.setVisible(not has_data)
        self.setWindowModified(document.unsaved)
        self.overview.show_origin(*((document.name, document.origin) if is_open else ("Slotwise", "")))
        commands["stop"].setEnabled(not idle)
        for name in ("export", "print", "export-plans", "report"):
            commands[name].setEnabled(idle and bool(workspace.current_plans))
        for name in ("run", "export-data", "template"):
            commands[name].setEnabled(idle and is_open)
        for name in ("save", "save-as", "layout"):
            commands[name].setEnabled(is_open)
        for name, what, keys in (("undo", workspace.history.to_undo, "Z"), ("redo", workspace.history.to_redo, "Y")):
            commands[name].setEnabled(bool(what))
            commands[name].setText(f"&{name.capitalize()} {what.replace('&', '&&')}".strip())
            commands[name].setToolTip(plain_tip(f"{name.capitalize()} {what} (Ctrl+{keys})"))

    def show_failure(self, error: BaseException) -> None:
        if isinstance(error, Cancelled):
            self.status.say(str(error))
        else:
            dialogs.show_error(self, error)
        if not isinstance(error, SlotwiseError):
            self.recovery.write_now()
        elif not self.workspace.jobs.busy:
            self.opener.ensure_open()

    def _offer_what_fits(self, shortage: str, plan: Callable[[], None]) -> None:
        headline, _, details = shortage.partition("\n")
        advice = "Or plan what fits, the most needed first, and get a list of the rest."
        answers = "Plan what fits", "Cancel"
        if dialogs.choose(self, headline, f"{details}\n\n{advice}", *answers, warning=True) == answers[0]:
            plan()

    def _apply(self, planner: str) -> None:
        self.run_commands.apply(self.workspace.plans[planner])

    def _find(self) -> None:
        if isinstance(page := self._stack.currentWidget(), (PlannerPage, DataPage)):
            page.search.setFocus()
            page.search.selectAll()

    def _zoom(self, factor: float | None) -> None:
        if canvas := self._canvas:
            canvas.zoom(factor) if factor else canvas.fit()

    @property
    def _scheme(self) -> str:
        return str(self._preferences.value("colours", "system"))

    def _choose_scheme(self, scheme: str) -> None:
        self._preferences.setValue("colours", scheme)
        self._apply_scheme()

    def _apply_scheme(self) -> None:
        apply_theme(self._scheme)

    @cached_property
    def manual(self) -> Manual:
        return Manual(self)

    @property
    def _page_name(self) -> str:
        return next(name for name, page in self.pages.items() if page is self._stack.currentWidget())

    def _show_manual(self) -> None:
        """Opens the manual at the page about what is shown."""
        name = self._page_name
        self.manual.show_page(name if name in self.manual.pages else self.manual.pages[0])
        self.manual.show()
        self.manual.activateWindow()

    def _about(self) -> None:
        QMessageBox.about(self, "About Slotwise", f"Slotwise {VERSION}\nWarehouse planning from your order history.")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Offers to save or copy a drawing. Qt's own menu here would let the toolbars be hidden."""
        under = self.childAt(event.pos())
        for drawing in self.findChildren(Drawing):
            if under and drawing.isAncestorOf(under):
                menu = QMenu(self)
                menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
                menu.addAction("Save as PNG…", partial(self.exports.picture, drawing))
                menu.addAction("Copy the picture", drawing.copy_picture)
                menu.popup(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dialogs.dropped_files(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        # Later, so that no dialog holds up the program from which the file was dragged.
        QTimer.singleShot(0, self, partial(self.opener.start_import, dialogs.dropped_files(event)))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._commit_typing()
        if self.isVisible() and not self.document.may_discard(self.close):
            event.ignore()
            return
        self._preferences.setValue("geometry", self.saveGeometry())
        self.workspace.close()
        self.recovery.close()
        super().closeEvent(event)
