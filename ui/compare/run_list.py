"""One planner's plan and its kept runs, to tick for comparing, and the commands on them."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from engine import Plan
from engine.planners.registry import PLANNERS
from engine.project.kept_runs import Runs, with_run_restored
from ui.app.workspace import Workspace
from ui.compare.run_commands import CURRENT, RunCommands
from ui.files.exporting import Exports
from ui.widgets.basics import button, column, label, row
from ui.widgets.fields import combo_box, set_value

Ticked, Unticked = Qt.CheckState.Checked, Qt.CheckState.Unchecked
MAX_TICKED = 4  # at first; more can be ticked by hand


class RunList(QWidget):
    changed = Signal()

    def __init__(self, workspace: Workspace, commands: RunCommands, exports: Exports) -> None:
        super().__init__()
        self._workspace, self._exports = workspace, exports
        self.runs: dict[str, Plan] = {}
        self._ticks: dict[str, bool] = {}
        self.planner, self.list = (
            combo_box([(planner.title, name) for name, planner in PLANNERS.items()]),
            QListWidget(),
        )
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.keep_button = button("Keep the current plan…", lambda: commands.keep(self.planner.currentData()))
        self.buttons = {
            "Rename…": button("Rename…", lambda: commands.rename(self._name)),
            "Delete": button("Delete", lambda: commands.delete(self._name)),
            "Take up": button("Take up", self._take_up),
            "Apply…": button("Apply…", lambda: commands.apply(self.runs[self._name])),
        }
        self.buttons["Take up"].setToolTip("Makes it the planner's plan again, with its settings.")
        self.buttons["Apply…"].setToolTip("Makes it today's warehouse. Undo takes that back.")
        self.lists_button = button("Export its work lists…", self._export)
        self.report_button = button("Report the ticked as PDF…", lambda: exports.report(self.ticked), "primary")
        rename, delete, take_up, apply = self.buttons.values()
        parts = (self.keep_button, row(rename, delete), row(take_up, apply), self.lists_button, self.report_button)
        self.setLayout(column(row(label("Runs of"), self.planner), self.list, *parts))
        self.planner.activated.connect(self.refresh)
        self.list.itemChanged.connect(self._tick)
        self.list.currentRowChanged.connect(self._enable)
        workspace.jobs.busy_changed.connect(self._enable)
        workspace.opened.connect(self._ticks.clear)

    @property
    def ticked(self) -> Runs:
        return {
            name: plan for at, (name, plan) in enumerate(self.runs.items()) if self.list.item(at).checkState() == Ticked
        }

    @property
    def _name(self) -> str:
        return list(self.runs)[self.list.currentRow()] if self.list.currentRow() >= 0 else ""

    def show_planner(self, name: str) -> None:
        set_value(self.planner, name)

    def show_any_runs(self) -> None:
        """Goes to the first planner that has runs, if the one chosen has none."""
        plans = (*self._workspace.plans.values(), *self._workspace.project.kept_runs.values())
        if (planners := [plan.planner for plan in plans]) and self.planner.currentData() not in planners:
            self.show_planner(planners[0])
        self.refresh()

    def refresh(self) -> None:
        planner, chosen, kept = self.planner.currentData(), self._name, self._workspace.project.kept_runs
        self.runs = {name: plan for name, plan in kept.items() if plan.planner == planner}
        current = self._workspace.plans.get(planner)
        if is_new := bool(current and not any(current.is_run_of(plan) for plan in self.runs.values())):
            self.runs[CURRENT] = self._workspace.plans[planner]
        with QSignalBlocker(self.list):
            self.list.clear()
            for at, (name, plan) in enumerate(self.runs.items()):
                first = plan.comparisons()[0]
                value = f"{first.figure.text(first.after)} {first.figure.unit}".strip()
                old = " (out of date)" * (name == CURRENT and planner in self._workspace.outdated)
                item = QListWidgetItem(f"{name}{old}\n{first.figure.title}: {value}")
                item.setCheckState(Ticked if self._ticks.get(name, at >= len(self.runs) - MAX_TICKED) else Unticked)
                self.list.addItem(item)
            self.list.setCurrentRow(list(self.runs).index(chosen) if chosen in self.runs else len(self.runs) - 1)
        self.keep_button.setEnabled(is_new)
        self._enable()
        self.changed.emit()

    def _tick(self, item: QListWidgetItem) -> None:
        self._ticks[list(self.runs)[self.list.row(item)]] = item.checkState() == Ticked
        self._enable()
        self.changed.emit()

    def _enable(self) -> None:
        idle = not self._workspace.jobs.busy
        for title, each in self.buttons.items():
            each.setEnabled(idle and bool(self._name) and (self._name != CURRENT or title == "Apply…"))
        self.lists_button.setEnabled(idle and bool(self._name))
        self.report_button.setEnabled(idle and bool(self.ticked))

    def _take_up(self) -> None:
        name = self._name
        self._workspace.commit(f"taking up {name}", with_run_restored(self._workspace.project, self.runs[name]))
        self._workspace.status_message.emit(f"{name} is now the plan on its page.")

    def _export(self) -> None:
        self._exports.lists({self._name: self.runs[self._name]})
