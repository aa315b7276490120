"""The page that all planners share: a line of settings, the answer, and the drawing with its playback."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from typing import TypeVar

from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QButtonGroup, QStackedLayout, QTabWidget, QToolButton, QWidget

from engine import Options, Plan, Progress, Site
from engine.arrays import NONE, Ints
from engine.planners.registry import PLANNERS
from engine.planners.running import with_fed
from engine.project.plan_status import PlanStatus
from ui.app.theme import icon
from ui.app.workspace import Workspace
from ui.drawing.canvas import ZOOM, Canvas
from ui.drawing.legend import Legend
from ui.planners.assumed import CautionStrip
from ui.planners.figures import Details
from ui.planners.lacking import LackingData
from ui.planners.run_settings import RunSettings
from ui.planners.stage import Arrangement, Stage, StageSwitches, ToolLine
from ui.widgets import dialogs
from ui.widgets.basics import (
    Part,
    button,
    card,
    column,
    framed,
    icon_button,
    label,
    row,
    search_box,
    tab_through,
    text_button,
)
from ui.widgets.playback import Playback, PlaybackBar
from ui.widgets.table import FrameTable

RUN_WIDTH = 96
STILL_OLD = "What you see below is still the old plan."
PAN_SHARE = 0.3  # of the view, for a key
PANS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
Choice = TypeVar("Choice", bound=Enum)


class PlannerPage(QWidget):
    """A subclass makes its drawings, calls `assemble`, and says how to show a plan and a step of it."""

    data_wanted = Signal(str)  # a sheet, or "" for the page as it is
    keep_wanted, apply_wanted = Signal(), Signal()
    window_wanted = Signal(bool)  # whether the drawing is to have all of it

    def __init__(self, workspace: Workspace, name: str, sheets: Sequence[str]) -> None:
        super().__init__()
        self.workspace, self.planner = workspace, PLANNERS[name]
        self.plan: Plan | None = None
        self._stale = True
        self._shown_status: PlanStatus | None = None
        self.playback = Playback(self)
        self.bar = PlaybackBar(self.playback)
        self.settings = RunSettings(self.planner.methods)
        self.run_button = button("Run", self._run_or_stop, "primary")
        self.run_button.setFixedWidth(RUN_WIDTH)
        self.answer = label(role="answer", wrap=True)
        self.keep_run_button = button("Keep…", self.keep_wanted.emit)
        self.apply_button = button("Apply…", self.apply_wanted.emit)
        self.keep_run_button.setToolTip("Keeps this run under a name, to compare others with.")
        self.apply_button.setToolTip("Makes this plan today's warehouse. Undo takes that back.")
        self.search, self._search_result = search_box("Find a SKU"), label(role="muted")
        self.tables = {sheet: FrameTable() for sheet in sheets}
        self.tabs = QTabWidget()
        for sheet, table in self.tables.items():
            self.tabs.addTab(table, sheet)
        self.strip, self.details, self.stage_switches = CautionStrip(workspace), Details(), StageSwitches()
        self.lacking = LackingData(lambda: self.data_wanted.emit(""))

    def options(self) -> Options:
        return self.settings.options()

    def show_options(self, options: Options) -> None:
        self.settings.show_options(options)

    @property
    def site(self) -> Site | None:
        """Gives the site that is drawn. An outdated plan is shown on the data that it was made for."""
        return self.plan.site if self.plan else self.workspace.site

    def edit_button(self, sheet: str, tip: str) -> QToolButton:
        return icon_button("edit", tip, lambda: self.data_wanted.emit(sheet), "floating")

    def show_amended(self) -> None:
        """Shows a plan that was changed by hand. A page may override this to keep its playback and selection."""
        self.show_plan()

    def show_controls(self) -> None:
        """Enables the page's own controls for changing the plan, if it has any."""

    def move_selected(self) -> None:
        """Asks where the selected SKU is to go, as a drag would say. A page that has no such drag says so."""
        self.bar.caption.setText("Nothing is moved by hand on this page.")

    def ask_place(self, sku: str, places: Sequence[str]) -> int:
        """Asks for one of these places by its name, and returns its position, or NONE if the user cancels."""
        question, answer = f"Where should {sku} go? Type a part of the place's code, and choose it.", ""
        names = [each.casefold() for each in places]
        while answer := dialogs.ask_text(self, "Move the SKU", question, answer, places) or "":
            if answer.casefold() in names:
                return names.index(answer.casefold())
            question = f"There is no place {answer} for {sku}. Type a part of the code, and choose from the list."
        return NONE

    def show_plan(self) -> None:
        """Loads the drawings and the playback from `self.plan`, which may be None."""
        raise NotImplementedError

    def show_step(self, step: int) -> str:
        """Selects what the step is about, and returns its caption."""
        raise NotImplementedError

    def show_found(self, skus: Ints) -> str:
        """Marks these SKUs, and says where they are."""
        raise NotImplementedError

    def go_to_found(self) -> None:
        """Goes to the next of the SKUs that `show_found` has marked."""
        raise NotImplementedError

    def assemble(
        self,
        canvas: Canvas,
        detail: QWidget,
        tools: Sequence[Part],
        below: Sequence[QWidget] = (),
        frame: QWidget | None = None,
    ) -> None:
        """Lays the page out round its main drawing.

        `detail` goes into the narrow panel beside the canvas, `tools` above it and `below` under it. `frame` holds the
        canvas, if other drawings stand beside it.
        """
        self.canvas, self.drawing, self.legend = canvas, frame or canvas, Legend(wraps=True)
        switches = self.stage_switches
        zoom = (
            icon_button("zoom-out", "Zoom out (Ctrl+-)", lambda: self.canvas.zoom(1 / ZOOM), "floating"),
            icon_button("zoom-in", "Zoom in (Ctrl++)", lambda: self.canvas.zoom(ZOOM), "floating"),
            icon_button("fit", "Show everything (Ctrl+0)", lambda: self.canvas.fit(), "floating"),
        )
        finding = (self._search_result, self.search, *zoom, switches.whole_drawing)
        drawn = column(ToolLine(tools, self.legend, finding), self.drawing, *below, self.bar, margin=4, spacing=2)
        drawn.setStretchFactor(self.drawing, 1)
        self.tabs.setCornerWidget(switches.whole_list)
        self.stage = Stage(
            framed(drawn, "card"), card(detail, margin=7), card(self.tabs, margin=4), card(self.details, margin=1)
        )
        answer = row(self.answer, switches.list, switches.details, spacing=4)
        answer.setStretchFactor(self.answer, 1)
        commands = row(self.settings, self.run_button, None, self.keep_run_button, self.apply_button)
        self._head = framed(column(commands, answer, self.strip, spacing=3))
        body = column(self._head, self.stage, margin=4, spacing=3)
        body.setStretchFactor(self.stage, 1)
        self._faces = QStackedLayout(self)
        self._faces.addWidget(framed(body))
        self._faces.addWidget(self.lacking)
        self.setFocusProxy(canvas)
        self._connect()

    def watch(self) -> None:
        """Plays the plan from its start. The page must be showing."""
        if self.stage.arrangement is Arrangement.WHOLE_LIST:
            self.stage.arrange(Arrangement.LIST)
        self.playback.seek(0)
        self.playback.toggle()

    def toggle(self, arrangement: Arrangement) -> None:
        """Goes to an arrangement of the page, or back from it."""
        if self.stage.isVisible():
            self.stage.toggle(arrangement)

    def _show_arrangement(self) -> None:
        shown, switches = self.stage.arrangement, self.stage_switches
        switches.show(shown)
        self._head.setVisible(shown is not Arrangement.WHOLE_DRAWING)
        self.window_wanted.emit(shown is Arrangement.WHOLE_DRAWING)
        self.setFocusProxy(self.tabs.currentWidget() if shown is Arrangement.WHOLE_LIST else self.canvas)
        if self.isVisible() and not (switches.list.hasFocus() or switches.details.hasFocus()):
            (self.tabs.currentWidget() if switches.list.isChecked() else self.canvas).setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_whole = self.stage.arrangement in (Arrangement.WHOLE_DRAWING, Arrangement.WHOLE_LIST)
        if event.key() == Qt.Key.Key_Escape and is_whole:
            self.stage.toggle(self.stage.arrangement)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier and (way := PANS.get(Qt.Key(event.key()))):
            view = self.canvas.view
            shift = QPointF(way[0] * view.width(), way[1] * view.height()) * PAN_SHARE
            self.canvas.look_at(view.center() + shift, self.canvas.scale)
        else:
            super().keyPressEvent(event)

    def _leave_whole_window(self) -> None:
        if self.stage.arrangement is Arrangement.WHOLE_DRAWING:
            self.stage.toggle(Arrangement.WHOLE_DRAWING)

    def switches(self, choices: Iterable[Choice], choose: Callable[[Choice], None]) -> dict[Choice, QToolButton]:
        """Makes buttons for the tools above the drawing, of which one is down."""
        made, group = {}, QButtonGroup(self)
        for choice in choices:
            made[choice] = text_button(choice.value, "segment")
            made[choice].clicked.connect(lambda _=False, choice=choice: choose(choice))
            group.addButton(made[choice])
        return made

    def _connect(self) -> None:
        workspace, typing = self.workspace, QTimer(self, singleShot=True, interval=200)
        workspace.opened.connect(self._opened)
        workspace.site_changed.connect(self._site_changed)
        workspace.plan_changed.connect(self._plan_changed)
        workspace.plan_amended.connect(self._plan_amended)
        workspace.edit_jobs.busy_changed.connect(self.show_controls)
        workspace.jobs.busy_changed.connect(self._show_busy)
        workspace.jobs.progressed.connect(self._show_progress)
        self.stage.arranged.connect(self._show_arrangement)
        self.stage_switches.connect(self.stage)
        self.settings.changed.connect(self._store_options)
        self.playback.step_changed.connect(lambda step: self.bar.caption.setText(self.show_step(step)))
        self.playback.step_changed.connect(self.show_controls)
        self.search.textChanged.connect(lambda: typing.start())
        typing.timeout.connect(self._find)
        self.search.returnPressed.connect(self._find)
        self.search.returnPressed.connect(self.go_to_found)
        self._show_busy(False)

    def _store_options(self) -> None:
        self.workspace.options[self.planner.name] = self.options()

    def _opened(self) -> None:
        self.search.clear()
        if options := self.workspace.project.options.get(self.planner.name):
            self.show_options(options)

    def _site_changed(self) -> None:
        if self.planner.name not in self.workspace.current_plans:  # else that plan's own signal follows
            self._expire()

    def _plan_changed(self, name: str) -> None:
        if name == self.planner.name:
            self._expire()

    def _plan_amended(self, name: str) -> None:
        if name == self.planner.name and (self._stale or not self.isVisible()):
            self._expire()
        elif name == self.planner.name:
            self.plan = self.workspace.plans[name]
            self._show_tables()
            self._show_figures()
            self.show_amended()
            self.show_controls()

    def _expire(self) -> None:
        """Marks the page as stale. A hidden one catches up when shown, so that a new plan never stalls the window."""
        self._stale = self._shown_status is not self.workspace.status  # one edit can send several signals
        if self._stale and self.isVisible():
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.playback.pause()
        if not event.spontaneous():  # as it is when the window is minimised
            self._leave_whole_window()

    def _refresh(self) -> None:
        workspace, name = self.workspace, self.planner.name
        self._stale, self._shown_status, self.plan = False, workspace.status, workspace.plans.get(name)
        missing = workspace.missing_data(name)
        self.lacking.say(self.planner.title, missing or "")
        self._faces.setCurrentIndex(bool(missing))
        if missing:
            self.plan = None
            self._leave_whole_window()
        self._show_tables()
        self._show_figures()
        self.show_plan()
        self.show_controls()
        self._find()

    def _show_tables(self) -> None:
        sheets = self.plan.sheets() if self.plan else {}
        for sheet, table in self.tables.items():
            table.show_frame(sheets.get(sheet))
            self.tabs.setTabText(self.tabs.indexOf(table), self.plan.sheet_title(sheet) if self.plan else sheet)

    def _enable_run_commands(self) -> None:
        self.keep_run_button.setEnabled(self.plan is not None)
        self.apply_button.setEnabled(self.workspace.can_amend(self.planner.name))

    def _show_answer(self) -> None:
        plan, change = self.plan, self.workspace.outdated.get(self.planner.name)
        self.answer.setText(plan.answer() if plan else f"{self.planner.question} Press Run to find out.")
        self.answer.setEnabled(change is None)
        self.strip.show_outdated("" if change is None else f"Out of date. {change} Press Run to plan again.")

    def _show_figures(self) -> None:
        self._enable_run_commands()
        self._show_answer()
        plan, site = self.plan, self.site
        assumed = plan.assumed if plan else self.planner.plan_type.assumed_on(site) if site else []
        self.strip.show_notes(assumed, plan.cautions() if plan else [])
        self.details.show_plan(plan)
        tab_through(self)

    def _show_progress(self, progress: Progress) -> None:
        if not (self.isVisible() and (site := self.site) and progress.planner):
            return
        if progress.planner == self.planner.name:
            self.details.curve.show_points(self.planner.goal(site, self.options()).title, progress.curve)
        if progress.planner in (self.planner.name, self.planner.fed_by(site)):
            self.answer.setText("Looking for the best plan… Stop keeps the best so far.")
            if self.strip.outdated not in ("", STILL_OLD):
                self.strip.show_outdated(STILL_OLD)

    def _show_busy(self, busy: bool) -> None:
        self.run_button.setText("Stop" if busy else "Run")
        self.run_button.setIcon(icon("stop" if busy else "play", "on_accent"))
        self.settings.setEnabled(not busy)
        if not busy:
            self._show_answer()
        self._enable_run_commands()
        self.show_controls()

    def _run_or_stop(self) -> None:
        if self.workspace.jobs.busy:
            self.workspace.jobs.stop()
        else:
            self.run()
        self.setFocus()

    def run(self) -> None:
        self.settings.commit_typing()
        names, site = [self.planner.name], self.workspace.site
        self.workspace.run(with_fed(site, names, self.workspace.plans) if site else names)

    def _find(self) -> None:
        if site := self.site:
            skus, text = site.find_skus(self.search.text()), self.search.text().strip()
            where = self.show_found(skus)
            self._search_result.setText("" if not text else where if len(skus) else "No such SKU")
