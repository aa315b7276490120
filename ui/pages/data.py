"""The Data page: each sheet as it was read."""

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QTabBar, QWidget

from engine.site.schema import SHEETS
from engine.wording import counted, listed
from ui.data.table import FrameTable
from ui.pages.findings import finding_views
from ui.widgets import action_button, card, column, label, refill, row, scrolling, search_box
from ui.workspace import Workspace


class DataPage(QWidget):
    def __init__(self, workspace: Workspace, actions: list[QAction]) -> None:
        super().__init__()
        self._workspace, self._stale = workspace, True
        self.tabs, self.table, self.search = (
            QTabBar(drawBase=False, expanding=False),
            FrameTable(),
            search_box("Find in sheet"),
        )
        self.table.verticalHeader().show()
        self._meaning, self.row_count, self._findings = (
            label(role="muted", wrap=True),
            label(role="muted"),
            column(margin=10),
        )
        self._about = card(scrolling(self._findings), margin=1)
        self._about.setMaximumHeight(96)
        heading = row(label("Data", "title"), None, *map(action_button, actions))
        sheet = card(row(self.tabs, None, self.row_count, self.search), self._meaning, self.table, margin=8)
        self.setLayout(column(heading, sheet, self._about, margin=12, spacing=8))
        self.setFocusProxy(self.table)

        typing = QTimer(self, singleShot=True, interval=250)
        self.search.textChanged.connect(lambda: typing.start())
        typing.timeout.connect(self._filter)
        self.tabs.currentChanged.connect(self._show_sheet)
        workspace.site_changed.connect(self._expire)

    def _expire(self) -> None:
        self._stale = True
        if self.isVisible():
            self._show_site()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._show_site()

    def _show_site(self) -> None:
        if (site := self._workspace.site) is None:
            return
        self._stale = False
        with QSignalBlocker(self.tabs):
            while self.tabs.count():
                self.tabs.removeTab(0)
            for name in site.tables:
                self.tabs.addTab(name)
        self.search.clear()
        refill(self._findings, *finding_views(site.findings))
        self._about.setVisible(bool(site.findings))
        self._show_sheet()

    def _show_sheet(self) -> None:
        assert self._workspace.site
        sheet = SHEETS[self.tabs.tabText(self.tabs.currentIndex())]
        table = self._workspace.site.tables[sheet.name]
        unused = [name for name, cells in table.items() if name not in sheet.required and cells.isna().all()]
        self._meaning.setText(sheet.meaning + (f" Not given: {listed(unused, 99)}." if unused else ""))
        self.table.show_frame(table.drop(columns=unused), {each.name: each.meaning for each in sheet.columns})
        self._filter()

    def _filter(self) -> None:
        model = self.table.frame_model
        model.filter(self.search.text().strip())
        shown = f"{len(model.rows):,} of " if len(model.rows) < len(model.frame) else ""
        self.row_count.setText(shown + counted(len(model.frame), "row"))
