"""The main window: menus, the toolbar, and a rail of pages."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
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
from engine.version import VERSION
from ui import dialogs
from ui.compare.page import ComparePage
from ui.files.document import Document
from ui.files.exporting import Exports
from ui.files.opening import Opener
from ui.files.recent import RecentFiles
from ui.files.recovery import Recovery
from ui.manual import PAGES, Manual
from ui.pages.data import DataPage
from ui.pages.overview import OverviewPage
from ui.pages.planner import PlannerPage
from ui.pages.pods import PodsPage
from ui.pages.sequence import SequencePage
from ui.pages.waves import WavesPage
from ui.pages.zones import ZonesPage
from ui.run_commands import RunCommands
from ui.scenes.canvas import Canvas, Drawing
from ui.status import StatusBar
from ui.theme import SCHEMES, apply_theme, icon
from ui.widgets import plain_tip, with_role
from ui.workspace import Workspace

TIPS = {
    "new": "Lay out pods and aisles from a few numbers (Ctrl+N)",
    "open": "Open a project, or a workbook with your warehouse's sheets (Ctrl+O)",
    "import": "Read order lines, stock or any other sheet from your own exports (Ctrl+I)",
    "save": "Keep the data, the settings and the plans in a project file (Ctrl+S)",
    "export": "Write the summary and the work lists to a workbook (Ctrl+E)",
}
TOOLS = {
    "open": "Open",
    "import": "Import orders",
    "save": "Save",
    "undo": "Undo",
    "redo": "Redo",
    "run": "Run",
    "stop": "Stop",
    "export": "Export to Excel",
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
        self.commands: dict[str, QAction] = {}
        self._add_file_menu()
        edit_menu = self.menuBar().addMenu("&Edit")
        self._add_plan_menu()

        commands = self.commands
        self.overview = OverviewPage(workspace, commands["run"], commands["export"])
        self.data = DataPage(workspace, [commands["new"], commands["import"], commands["export-data"]])
        self._fill_edit_menu(edit_menu)
        self.pods, self.sequence, self.zones = PodsPage(workspace), SequencePage(workspace), ZonesPage(workspace)
        self.waves, self.compare = WavesPage(workspace), ComparePage(workspace, self.run_commands, self.exports)
        self.pages: dict[str, QWidget] = {
            "overview": self.overview,
            "data": self.data,
            "pods": self.pods,
            "sequence": self.sequence,
            "zones": self.zones,
            "waves": self.waves,
            "compare": self.compare,
        }
        self._stack = QStackedWidget()
        for page in self.pages.values():
            self._stack.addWidget(page)
            if isinstance(page, PlannerPage):
                page.data_wanted.connect(self.show_data)
                page.keep_wanted.connect(partial(self.run_commands.keep, page.planner.name))
                page.apply_wanted.connect(partial(self._apply, page.planner.name))
        self.data.tabs.currentChanged.connect(self._enable_zoom)
        self.overview.page_wanted.connect(self.show_page)
        self.setCentralWidget(self._stack)
        self._add_view_menu()
        help_menu = self.menuBar().addMenu("&Help")
        self._add(help_menu, "manual", "&Manual", self._show_manual, "F1")
        self._add(help_menu, "about", "&About Slotwise", self._about)
        self._add_toolbars()
        self.status = StatusBar(workspace)
        self.setStatusBar(self.status)

        self.exports.written.connect(self.status.show_export)
        workspace.opened.connect(self._opened)
        self.opener.imported.connect(self._show_first_error)
        for signal in (
            self.document.changed,
            workspace.site_changed,
            workspace.plan_changed,
            workspace.jobs.busy_changed,
        ):
            signal.connect(self._show_state)
        workspace.jobs.failed.connect(self.show_failure)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_scheme)
        self.setWindowIcon(icon("slotwise"))
        self.setAcceptDrops(True)
        self.resize(QSize(1500, 900).boundedTo(self.screen().availableSize() - QSize(16, 48)))
        if isinstance(geometry := preferences.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self.show_page("overview")
        self._show_state()

    def _add(
        self, menu: QMenu, name: str, text: str, act: Callable[[], object], keys: str = "", picture: str = ""
    ) -> QAction:
        action = self.commands[name] = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.triggered.connect(partial(self._act, act))
        if picture:
            action.setIcon(icon(picture))
        return action

    def _act(self, act: Callable[[], object], _: bool = False) -> None:
        self._commit_typing()
        act()

    def _commit_typing(self) -> None:
        """A box or a cell takes what is typed in it when it loses the keyboard."""
        if isinstance(self.focusWidget(), (QLineEdit, QAbstractSpinBox)) and (page := self._stack.currentWidget()):
            page.setFocus()

    def _add_file_menu(self) -> None:
        menu, opener, exports = self.menuBar().addMenu("&File"), self.opener, self.exports
        self._add(menu, "new", "&New warehouse…", opener.lay_out, "Ctrl+N")
        self._add(menu, "open", "&Open…", opener.ask_file, "Ctrl+O", "open")
        self._add(menu, "folder", "Open a &folder of CSV files…", opener.ask_folder)
        self._add(menu, "sample", "Open the sam&ple", opener.open_sample)
        menu.addMenu(self.recent)
        self._add(menu, "import", "&Import orders or other data…", opener.ask_imports, "Ctrl+I", "import")
        menu.addSeparator()
        self._add(menu, "save", "&Save", self.document.save, "Ctrl+S", "save")
        self._add(menu, "save-as", "Save &as…", self.document.save_as, "Ctrl+Shift+S F12")
        menu.addSeparator()
        self._add(menu, "export", "&Export to Excel…", exports.plans, "Ctrl+E", "export")
        self._add(menu, "report", "&Report as PDF…", exports.current_report, "Ctrl+P")
        self._add(menu, "picture", "Save the dra&wing as PNG…", self._save_drawing)
        self._add(menu, "export-data", "Export the &data…", exports.data)
        self._add(menu, "template", "Save an empty &template…", exports.template)
        menu.addSeparator()
        self._add(menu, "exit", "E&xit", self.close, "Ctrl+Q")
        for name, tip in TIPS.items():
            self.commands[name].setToolTip(tip)

    def _fill_edit_menu(self, menu: QMenu) -> None:
        self._add(menu, "undo", "&Undo", self.workspace.undo, "Ctrl+Z", "undo")
        self._add(menu, "redo", "&Redo", self.workspace.redo, "Ctrl+Y Ctrl+Shift+Z", "redo")
        menu.addSeparator()
        menu.addActions(list(self.data.commands.actions.values()))

    def _add_plan_menu(self) -> None:
        menu = self.menuBar().addMenu("&Plan")
        self._add(menu, "run", "&Run", self.workspace.run, "F5").setToolTip(
            "Answer every question that has its data (F5)"
        )
        self._add(menu, "stop", "&Stop", self.workspace.jobs.stop, "Esc", "stop")
        self.commands["run"].setIcon(icon("play", "on_accent"))
        self.commands["run"].setIconVisibleInMenu(False)
        self.commands["stop"].setToolTip("Stop, and keep the best plan so far (Esc)")

    def _add_view_menu(self) -> None:
        menu, pages = self.menuBar().addMenu("&View"), QActionGroup(self)
        for number, name in enumerate(self.pages, 1):
            action = self._add(menu, name, name.capitalize(), partial(self.show_page, name), f"Ctrl+{number}", name)
            action.setCheckable(True)
            pages.addAction(action)
        menu.addSeparator()
        self._add(menu, "find", "&Find a SKU", self._find, "Ctrl+F")
        self._add(menu, "zoom-in", "Zoom &in", partial(self._zoom, 1.6), "Ctrl++ Ctrl+=")
        self._add(menu, "zoom-out", "Zoom &out", partial(self._zoom, 1 / 1.6), "Ctrl+-")
        self._add(menu, "fit", "Show &everything", partial(self._zoom, None), "Ctrl+0")
        menu.addSeparator()
        themes, schemes = menu.addMenu("&Colours"), QActionGroup(self)
        for scheme, title in zip(SCHEMES, ("As the &system", "&Light", "&Dark"), strict=True):
            action = self._add(themes, scheme, title, partial(self._choose_scheme, scheme))
            action.setCheckable(True)
            action.setChecked(scheme == self._scheme)
            schemes.addAction(action)

    def _add_toolbars(self) -> None:
        tools = QToolBar("Commands", movable=False, iconSize=QSize(18, 18))
        tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, title in TOOLS.items():
            if name in ("undo", "run"):
                tools.addSeparator()
            self.commands[name].setIconText(title)
            tools.addAction(self.commands[name])
        with_role(tools.widgetForAction(self.commands["run"]), "primary")
        self.addToolBar(tools)
        rail = QToolBar("Pages", movable=False, iconSize=QSize(24, 24))
        rail.setObjectName("rail")
        rail.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        rail.addActions([self.commands[name] for name in self.pages])
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, rail)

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
        only_a_layout = self.workspace.draft.filled <= {"Pods", "Aisles", "Locations"}
        self.show_page("data" if only_a_layout else "overview")
        self._show_first_error()

    def _show_first_error(self) -> None:
        if errors := self.workspace.standing.checked.errors:
            self.show_page("data")
            self.data.go_to(errors[0])

    def _show_state(self) -> None:
        workspace, document, commands = self.workspace, self.document, self.commands
        is_open, idle = bool(workspace.draft.name), not workspace.jobs.busy
        self.setWindowTitle(f"{document.name}[*] – Slotwise" if is_open else "Slotwise[*]")
        self.setWindowModified(document.unsaved)
        self.overview.show_origin(*((document.name, document.origin) if is_open else ("Slotwise", "")))
        commands["stop"].setEnabled(not idle)
        for name in ("export", "report"):
            commands[name].setEnabled(idle and bool(workspace.current_plans))
        for name in ("run", "export-data", "template"):
            commands[name].setEnabled(idle and is_open)
        for name in ("save", "save-as"):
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
            self.recovery.keep_now()
        elif not self.workspace.jobs.busy:
            self.opener.ensure_open()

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

    def _show_manual(self) -> None:
        """At the page for what is shown."""
        name = next(name for name, page in self.pages.items() if page is self._stack.currentWidget())
        self.manual.show_page(name if name in PAGES else PAGES[0])
        self.manual.show()
        self.manual.activateWindow()

    def _about(self) -> None:
        QMessageBox.about(self, "About Slotwise", f"Slotwise {VERSION}\nWarehouse planning from your order history.")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """Every drawing can be saved. Qt's own menu here would let the toolbars be hidden."""
        under = self.childAt(event.pos())
        for drawing in self.findChildren(Drawing):
            if under and drawing.isAncestorOf(under):
                menu = QMenu(self)
                menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
                menu.addAction("Save as PNG…", partial(self.exports.picture, drawing))
                menu.addAction("Copy the picture", drawing.copy_picture)
                menu.popup(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if (urls := event.mimeData().urls()) and all(url.isLocalFile() for url in urls):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """On the Data page, or with several files, it is an import. A dialog must not hold up the drag's source."""
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls()]
        opens = len(paths) == 1 and not self.data.isVisible()
        QTimer.singleShot(0, self, lambda: self.opener.open(paths[0]) if opens else self.opener.start_import(paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._commit_typing()
        if self.isVisible() and not self.document.may_discard(self.close):
            event.ignore()
            return
        self._preferences.setValue("geometry", self.saveGeometry())
        self.workspace.close()
        self.recovery.close()
        super().closeEvent(event)
