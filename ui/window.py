"""The main window: menus, the toolbar, and a rail of pages."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QGuiApplication,
    QKeySequence,
)
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox, QStackedWidget, QToolBar, QWidget

from engine import Cancelled
from engine.version import VERSION
from ui import dialogs
from ui.file_commands import FileCommands
from ui.pages.data import DataPage
from ui.pages.overview import OverviewPage
from ui.pages.planner import PlannerPage
from ui.pages.pods import PodsPage
from ui.pages.sequence import SequencePage
from ui.pages.waves import WavesPage
from ui.pages.zones import ZonesPage
from ui.status import StatusBar
from ui.theme import SCHEMES, apply_theme, icon
from ui.widgets import with_role
from ui.workspace import Workspace


class MainWindow(QMainWindow):
    def __init__(self, preferences: QSettings) -> None:
        super().__init__()
        self._preferences = preferences
        self._apply_scheme()
        self.workspace = workspace = Workspace(self)
        self.files = FileCommands(self, workspace, preferences)
        self.commands: dict[str, QAction] = {}
        self._add_file_menu()
        self._add_plan_menu()

        commands = self.commands
        self.overview = OverviewPage(workspace, commands["run"], commands["export"])
        self.data = DataPage(workspace, [commands["template"], commands["export-data"]])
        self.pods, self.sequence, self.zones = PodsPage(workspace), SequencePage(workspace), ZonesPage(workspace)
        self.waves = WavesPage(workspace)
        self.pages: dict[str, QWidget] = {
            "overview": self.overview,
            "data": self.data,
            "pods": self.pods,
            "sequence": self.sequence,
            "zones": self.zones,
            "waves": self.waves,
        }
        self._stack = QStackedWidget()
        for page in self.pages.values():
            self._stack.addWidget(page)
            if isinstance(page, PlannerPage):
                page.data_wanted.connect(partial(self.show_page, "data"))
        self.overview.page_wanted.connect(self.show_page)
        self.setCentralWidget(self._stack)
        self._add_view_menu()
        self._add(self.menuBar().addMenu("&Help"), "about", "&About Slotwise", self._about)
        self._add_toolbars()
        self.status = StatusBar(workspace)
        self.setStatusBar(self.status)

        workspace.site_changed.connect(partial(self.show_page, "overview"))
        for signal in (workspace.site_changed, workspace.plan_changed, workspace.jobs.busy_changed):
            signal.connect(self._show_state)
        workspace.jobs.failed.connect(self._show_failure)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_scheme)
        self.setWindowIcon(icon("slotwise"))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # or the toolbars could be hidden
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
        action.triggered.connect(lambda: act())
        if picture:
            action.setIcon(icon(picture))
        return action

    def _add_file_menu(self) -> None:
        menu, files = self.menuBar().addMenu("&File"), self.files
        self._add(menu, "open", "&Open…", partial(files.open_file, "Open a warehouse"), "Ctrl+O", "open")
        self._add(
            menu,
            "import",
            "&Import orders…",
            partial(files.open_file, "Import order lines"),
            "Ctrl+I",
            "import",
        )
        self.commands["open"].setToolTip("Open a workbook with your warehouse's sheets (Ctrl+O)")
        self.commands["import"].setToolTip(
            "Start from a bare export of order lines; Slotwise lays out a warehouse to suit (Ctrl+I)"
        )
        self._add(menu, "folder", "Open a &folder of CSV files…", files.open_folder)
        self._add(menu, "sample", "Open the &sample", partial(self.workspace.open, None))
        menu.addMenu(files.recent_menu)
        menu.addSeparator()
        self._add(menu, "export", "&Export to Excel…", files.export_plans, "Ctrl+E", "export")
        self.commands["export"].setToolTip("Write the summary and the work lists to a workbook (Ctrl+E)")
        self._add(menu, "export-data", "Export the &data…", files.export_site)
        self._add(menu, "template", "Save an empty &template…", files.save_template)
        menu.addSeparator()
        self._add(menu, "exit", "E&xit", self.close, "Ctrl+Q")

    def _add_plan_menu(self) -> None:
        menu = self.menuBar().addMenu("&Plan")
        self._add(menu, "run", "&Run", self._run, "F5").setToolTip("Answer every question that has its data (F5)")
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
        for name in ("open", "import", "run", "stop", "export"):
            self.commands[name].setIconText(self.commands[name].text().replace("&", "").rstrip("…"))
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
        self.commands["find"].setEnabled(page is not self.overview)
        for command in ("zoom-in", "zoom-out", "fit"):
            self.commands[command].setEnabled(isinstance(page, PlannerPage))

    def _show_state(self) -> None:
        workspace, busy = self.workspace, self.workspace.jobs.busy
        self.setWindowTitle(f"{workspace.site.name} – Slotwise" if workspace.site else "Slotwise")
        self.commands["stop"].setEnabled(busy)
        self.commands["export"].setEnabled(not busy and bool(workspace.current_plans))
        self.commands["template"].setEnabled(not busy)
        for name in ("run", "export-data"):
            self.commands[name].setEnabled(not busy and workspace.site is not None)

    def _show_failure(self, error: BaseException) -> None:
        if isinstance(error, Cancelled):
            self.status.text.setText(str(error))
        else:
            dialogs.show_error(self, error)
        if self.workspace.site is None and self.workspace.opening is not None:
            self.workspace.open(None)

    def _run(self) -> None:
        if isinstance(page := self._stack.currentWidget(), PlannerPage):
            page.settings.commit_typing()
        self.workspace.run()

    def _find(self) -> None:
        if isinstance(page := self._stack.currentWidget(), (PlannerPage, DataPage)):
            page.search.setFocus()
            page.search.selectAll()

    def _zoom(self, factor: float | None) -> None:
        if isinstance(page := self._stack.currentWidget(), PlannerPage):
            page.canvas.zoom(factor) if factor else page.canvas.fit()

    @property
    def _scheme(self) -> str:
        return str(self._preferences.value("colours", "system"))

    def _choose_scheme(self, scheme: str) -> None:
        self._preferences.setValue("colours", scheme)
        self._apply_scheme()

    def _apply_scheme(self) -> None:
        apply_theme(self._scheme)

    def _about(self) -> None:
        QMessageBox.about(self, "About Slotwise", f"Slotwise {VERSION}\nWarehouse planning from your order history.")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if len(urls := event.mimeData().urls()) == 1 and urls[0].isLocalFile():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.workspace.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._preferences.setValue("geometry", self.saveGeometry())
        self.workspace.close()
        super().closeEvent(event)
