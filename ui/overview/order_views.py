"""The Overview's second tab: what the order history looks like."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.site.order_profile import PAIRED_SKUS, OrderProfile, profile_of
from ui.app.workspace import Workspace
from ui.overview.order_charts import AbcChart, SizeChart, TimeChart
from ui.widgets.basics import card, column, framed, label
from ui.widgets.table import FrameTable

TIPS = {
    "orders": "The orders that hold both SKUs.",
    "times_chance": "How many times more often than if the two had nothing to do with each other.",
}


class OrderViews(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._runner, self._stale = workspace, workspace.runner(), True
        self.profile: OrderProfile | None = None
        self.charts = {"Orders over time": TimeChart(), "ABC curve": AbcChart(), "Order sizes": SizeChart()}
        self.pairs, self._about_pairs, self.status = FrameTable(), label(role="muted"), label(role="muted")
        self.pairs.horizontalHeader().setStretchLastSection(True)
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(10)
        parts = [card(label(title, "heading"), chart, spacing=0, margin=10) for title, chart in self.charts.items()]
        parts.append(card(label("Ordered together", "heading"), self._about_pairs, self.pairs, spacing=0, margin=10))
        for place, part in enumerate(parts):
            part.setMinimumHeight(190)
            grid.addWidget(part, *divmod(place, 2))
            grid.setColumnStretch(place % 2, 1)
            grid.setRowStretch(place // 2, 1)
        for chart in self.charts.values():
            chart.view.setSizePolicy(chart.view.sizePolicy().Policy.Ignored, chart.view.sizePolicy().Policy.Ignored)
        self._grid = framed(grid)
        self.setLayout(column(self.status, self._grid))
        workspace.site_changed.connect(self._expire)

    def _expire(self) -> None:
        self._stale = True
        if self.isVisible():
            self._count()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._count()

    def _count(self) -> None:
        self._stale = False
        self._show(None)
        self._runner.drop()
        if site := self._workspace.site:
            self.status.setText("Counting the orders…")
            self._runner.start("Counting", partial(profile_of, site), self._show)

    def _show(self, profile: OrderProfile | None) -> None:
        self.profile = profile
        self.status.setText(
            "There are no orders yet." if self._workspace.site else "The data has errors to mend first."
        )
        self.status.setVisible(profile is None)
        self._grid.setVisible(profile is not None)
        for chart in self.charts.values():
            chart.show_profile(profile)
        self.pairs.show_frame(profile.pairs if profile else None, TIPS)
        self.pairs.setColumnWidth(self.pairs.frame_model.columnCount() - 1, 0)  # it stretches
        among = f", among the {PAIRED_SKUS:,} most ordered SKUs" * bool(profile and len(profile.ranked) > PAIRED_SKUS)
        self._about_pairs.setText(f"The pairs in the most orders{among}.")
