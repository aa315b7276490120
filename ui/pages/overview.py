"""The Overview page: what is open, and where each question stands."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from engine import Progress
from engine.planning import PLANNERS, Planner
from engine.site.overview import COUNT_TITLES
from ui.pages.figures import figure_views
from ui.pages.findings import finding_views
from ui.pages.previews import PREVIEWS
from ui.theme import icon
from ui.widgets import action_button, button, card, column, label, refill, row, scrolling, with_role
from ui.workspace import Workspace

SAMPLE_INTRODUCTION = (
    "An invented homeware shop, to try things on. Press Run to plan it. To plan your own, open a workbook "
    "or import any export of order lines; you can also drop the file on this window."
)


class _PlannerCard(QFrame):
    def __init__(self, planner: Planner, show_page: QPushButton) -> None:
        super().__init__()
        with_role(self, "card")
        self.planner, self.show_page, self.status = planner, show_page, label(role="muted", wrap=True)
        self._figures, self._preview = column(spacing=4), PREVIEWS[planner.name](self)
        canvas, mark = self._preview.canvas, label()
        canvas.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        mark.setPixmap(icon(planner.name, "accent").pixmap(26, 26))
        heading = row(mark, label(planner.title, "title"), None, show_page, spacing=8)
        layout = column(heading, label(planner.question, wrap=True), self.status, self._figures, canvas, margin=14)
        layout.setStretchFactor(canvas, 1)
        layout.addStretch(0)
        self.setLayout(layout)

    def show_status(self, workspace: Workspace) -> None:
        name = self.planner.name
        plan, lack = workspace.plans.get(name), workspace.site and self.planner.lacks(workspace.site)
        status = plan.outline() if plan else lack or f"Not planned yet. {self.planner.benefit}"
        self.status.setText(f"Out of date. {workspace.outdated[name]}" if name in workspace.outdated else status)
        self.show_page.setText("Watch the plan" if plan else "Go to Data" if lack else "Show")
        self._preview.canvas.setVisible(not lack)

    def show_plan(self, workspace: Workspace) -> None:
        plan = workspace.plans.get(self.planner.name)
        self.show_status(workspace)
        refill(self._figures, *(figure_views(plan, most=1) if plan else ()))
        if workspace.site:
            self._preview.show(workspace.site, plan)


class OverviewPage(QWidget):
    page_wanted = Signal(str)

    def __init__(self, workspace: Workspace, run: QAction, export: QAction) -> None:
        super().__init__()
        self._workspace = workspace
        self.title, self._introduction = label("Slotwise", "title"), label(role="muted", wrap=True)
        self._counts, self._findings = row(spacing=10), column()
        self._about = card(label("About the data", "heading"), self._findings, margin=12)
        self.cards = {
            name: _PlannerCard(planner, button("Show", partial(self._show_page, name)))
            for name, planner in PLANNERS.items()
        }
        self.run_button = action_button(run, "primary")
        heading = row(
            column(self.title, self._introduction, spacing=2),
            self.run_button,
            action_button(export),
            spacing=10,
        )
        heading.setStretch(0, 1)
        cards = row(*self.cards.values(), spacing=10)
        for place in range(len(self.cards)):
            cards.setStretch(place, 1)
        page = column(heading, self._counts, cards, self._about, margin=16, spacing=10)
        page.setStretchFactor(cards, 1)
        self.setLayout(column(scrolling(page)))
        self._about.hide()
        workspace.site_changed.connect(self._show_site)
        for signal in (workspace.plan_changed, workspace.plan_amended):
            signal.connect(lambda name: self.cards[name].show_plan(workspace))
        workspace.jobs.busy_changed.connect(self._show_status)
        workspace.jobs.progressed.connect(self._show_progress)

    def _show_page(self, name: str) -> None:
        site = self._workspace.site
        self.page_wanted.emit("data" if site and PLANNERS[name].lacks(site) else name)

    def _show_site(self) -> None:
        site, counts = self._workspace.site, self._workspace.counts
        assert site
        self.title.setText(site.name)
        self._introduction.setText(f"Read from {site.source}" if site.source else SAMPLE_INTRODUCTION)
        tiles = (
            card(label(f"{number:,}", "number"), label(COUNT_TITLES[key], "muted"), spacing=0)
            for key, number in counts.items()
        )
        refill(self._counts, *tiles)
        refill(self._findings, *finding_views(site.findings))
        self._about.setVisible(bool(site.findings))
        for each in self.cards.values():
            each.show_plan(self._workspace)

    def _show_status(self) -> None:
        for each in self.cards.values():
            each.show_status(self._workspace)

    def _show_progress(self, progress: Progress) -> None:
        if progress.planner in self.cards:
            self.cards[progress.planner].status.setText(f"{progress.task}: {progress.fraction:.0%}")
