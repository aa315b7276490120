"""The Overview page: what is open, and where each question stands."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from engine import Progress
from engine.planning import PLANNERS, Planner
from engine.site.overview import COUNT_TITLES
from ui.pages.figures import figure_views
from ui.pages.findings import finding_views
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
        self.figures = column(spacing=8)
        mark = label()
        mark.setPixmap(icon(planner.name, "accent").pixmap(26, 26))
        heading = row(mark, label(planner.title, "title"), None, show_page, spacing=8)
        self.setLayout(
            column(
                heading,
                label(planner.question, wrap=True),
                self.status,
                self.figures,
                None,
                margin=16,
                spacing=8,
            )
        )
        self.setMinimumHeight(210)

    def refresh(self, workspace: Workspace) -> None:
        name = self.planner.name
        plan, lack = workspace.plans.get(name), workspace.site and self.planner.lacks(workspace.site)
        status = plan.outline() if plan else lack or f"Not planned yet. {self.planner.benefit}"
        self.status.setText(f"Out of date. {workspace.outdated[name]}" if name in workspace.outdated else status)
        self.show_page.setText("Watch the plan" if plan else "Go to Data" if lack else "Show")
        refill(self.figures, *(figure_views(plan, most=2) if plan else ()))


class OverviewPage(QWidget):
    page_wanted = Signal(str)

    def __init__(self, workspace: Workspace, run: QAction, export: QAction) -> None:
        super().__init__()
        self._workspace = workspace
        self.title, self._introduction = label("Slotwise", "title"), label(role="muted", wrap=True)
        self._counts, self._findings = row(spacing=10), column()
        self._about = card(label("About the data", "heading"), self._findings, margin=16)
        self.cards = {
            name: _PlannerCard(planner, button("Show", lambda name=name: self._show_page(name)))  # type: ignore[misc]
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
        self.setLayout(
            column(scrolling(column(heading, self._counts, cards, self._about, None, margin=20, spacing=12)))
        )
        self._about.hide()
        workspace.site_changed.connect(self._show_site)
        workspace.plan_changed.connect(self._show_plans)
        workspace.jobs.busy_changed.connect(self._show_plans)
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
        self._show_plans()

    def _show_plans(self) -> None:
        for each in self.cards.values():
            each.refresh(self._workspace)

    def _show_progress(self, progress: Progress) -> None:
        if progress.planner in self.cards:
            self.cards[progress.planner].status.setText(f"{progress.task}: {progress.fraction:.0%}")
