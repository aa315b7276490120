"""The Overview page: what is open, what to do next, and where each question stands."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QPushButton, QTabBar, QWidget

from engine import Progress
from engine.planners.protocol import Planner
from engine.planners.registry import PLANNERS
from engine.site.counts import count_title
from engine.site.summary import ImportSummary
from ui.app.theme import icon
from ui.app.workspace import Workspace
from ui.data.summary_bar import SummaryBar
from ui.overview.findings import finding_views
from ui.overview.next_step import NextStepBar
from ui.overview.order_views import OrderViews
from ui.planners.assumed import assumed_views
from ui.planners.registry import VIEWS
from ui.widgets.basics import (
    button,
    card,
    column,
    framed,
    label,
    replace_widgets,
    row,
    scrolling,
    with_role,
)

CARDS_PER_ROW = 4  # more don't fit a laptop's screen
NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


class _PlannerCard(QFrame):
    def __init__(self, planner: Planner[Any], show_page: QPushButton) -> None:
        super().__init__()
        with_role(self, "card")
        self.planner, self.show_page = planner, show_page
        self.answer, self.status = label(role="heading", wrap=True), label(role="muted", wrap=True)
        self._cautions, self._preview = column(spacing=4), VIEWS[planner.name].preview(self)
        canvas, mark = self._preview.canvas, label()
        canvas.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        mark.setPixmap(icon(VIEWS[planner.name].icon, "accent").pixmap(26, 26))
        heading = row(mark, label(planner.title, "title"), None, show_page, spacing=8)
        question = label(planner.question, "muted", wrap=True)
        layout = column(heading, question, self.answer, self.status, self._cautions, canvas, margin=14)
        layout.setStretchFactor(canvas, 1)
        layout.addStretch(0)
        self.setLayout(layout)

    def say(self, status: str) -> None:
        self.status.setText(status)
        self.status.setVisible(bool(status))

    def show_status(self, workspace: Workspace) -> None:
        name = self.planner.name
        plan, missing = workspace.plans.get(name), workspace.missing_data(name)
        outdated = f"Out of date. {workspace.outdated[name]}" if name in workspace.outdated else ""
        self.say(missing or (outdated if plan else f"Ready to plan. {self.planner.benefit}"))
        self.answer.setEnabled(not outdated)
        self.show_page.setText("What it needs" if missing else "Watch the plan" if plan else "Show")
        self._preview.canvas.setVisible(not missing)

    def show_plan(self, workspace: Workspace) -> None:
        missing = workspace.missing_data(self.planner.name)
        plan = None if missing else workspace.plans.get(self.planner.name)
        site = plan.site if plan else workspace.site
        self.show_status(workspace)
        self.answer.setText(plan.answer() if plan else "")
        self.answer.setVisible(plan is not None)
        shortfall = [label(undone, "banner", wrap=True)] if plan and (undone := plan.shortfall()) else []
        assumed = self.planner.plan_type.assumed_on(site) if site and not missing else []
        replace_widgets(self._cautions, *shortfall, *assumed_views(workspace, assumed))
        if site:
            self._preview.show(site, plan)


class OverviewPage(QWidget):
    page_wanted, watch_wanted = Signal(str), Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._stale = workspace, set[str]()
        self.title, self._introduction = label("Slotwise", "title"), label(role="muted", wrap=True)
        self._counts, self._findings = row(spacing=10), column()
        self.summary = SummaryBar(workspace)
        self._about = card(label("About the data", "heading"), self._findings, margin=12)
        self.cards = {
            name: _PlannerCard(planner, button("Show", partial(self._show_page, name)))
            for name, planner in PLANNERS.items()
        }
        self.next_step, heading = NextStepBar(workspace), column(self.title, self._introduction, spacing=2)
        cards = QGridLayout()
        cards.setContentsMargins(0, 0, 0, 0)
        cards.setSpacing(10)
        for place, each in enumerate(self.cards.values()):
            cards.addWidget(each, *divmod(place, CARDS_PER_ROW))
            cards.setColumnStretch(place % CARDS_PER_ROW, 1)
        self.orders, self.tabs = OrderViews(workspace), QTabBar(drawBase=False, expanding=False)
        faces = framed(cards), self.orders
        for title in (f"The {NUMBERS[len(self.cards)]} questions", "The orders"):
            self.tabs.addTab(title)
        parts = (heading, self.next_step, self.summary, self.tabs, *faces, self._counts, self._about)
        page = column(*parts, margin=16, spacing=8)
        for place, face in enumerate(faces):
            page.setStretchFactor(face, 1)
            self.tabs.currentChanged.connect(lambda at, place=place, face=face: face.setVisible(at == place))
        self.setLayout(column(scrolling(page)))
        for part in (self._about, self.orders):
            part.hide()
        self._catching_up = QTimer(self, singleShot=True)
        self._catching_up.timeout.connect(self._catch_up)
        workspace.site_changed.connect(partial(self._expire, "site", *self.cards))
        for signal in (workspace.plan_changed, workspace.plan_amended):
            signal.connect(self._expire)
        workspace.jobs.busy_changed.connect(self._show_status)
        workspace.jobs.progressed.connect(self._show_progress)

    def _show_page(self, name: str) -> None:
        if name in self._workspace.plans and not self._workspace.missing_data(name):
            self.watch_wanted.emit(name)
        else:
            self.page_wanted.emit(name if self._workspace.site else "data")  # a planner's page offers what it lacks

    def _expire(self, *parts: str) -> None:
        self._stale.update(parts)
        self._catching_up.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._catching_up.start()

    def _catch_up(self) -> None:
        """Redraws one part at a time, so that a large site never holds up the window for long."""
        if self.isVisible() and self._stale:
            self._stale.remove(part := next(each for each in ("site", *self.cards) if each in self._stale))
            self._show_site() if part == "site" else self.cards[part].show_plan(self._workspace)
            self.next_step.refresh()
            self._catching_up.start()

    def show_origin(self, name: str, origin: str) -> None:
        self.title.setText(name)
        self._introduction.setText(origin)

    def _show_site(self) -> None:
        status, draft = self._workspace.status, self._workspace.draft
        tiles = (
            card(label(f"{number:,}", "number"), label(count_title(draft, key), "muted"), spacing=0, margin=9)
            for key, number in status.counts.items()
            if self.summary.isHidden() or not hasattr(ImportSummary, key)  # the line has those already
        )
        replace_widgets(self._counts, *tiles)
        replace_widgets(self._findings, *finding_views(status.checked.findings))
        self._about.setVisible(bool(status.checked.findings))

    def _show_status(self) -> None:
        self.next_step.refresh()
        for each in self.cards.values():
            each.show_status(self._workspace)

    def _show_progress(self, progress: Progress) -> None:
        if progress.planner in self.cards:
            self.cards[progress.planner].say(f"{progress.task}: {progress.fraction:.0%}")
