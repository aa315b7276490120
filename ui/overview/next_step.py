"""The one thing to do next with the open site, and why."""

from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from engine.planners.registry import PLANNERS
from engine.wording import listed
from ui.app.workspace import Workspace
from ui.widgets.basics import button, label, row, with_role


class NextStep(NamedTuple):
    advice: str
    command: str = ""  # the key of the window's command that does it, unless that is Run
    action: str = ""


def _titles(names: list[str]) -> str:
    return listed([PLANNERS[name].title for name in names], len(PLANNERS))


def next_step(workspace: Workspace) -> NextStep:
    """Names the first thing that stands between this site and work lists for the floor."""
    if (site := workspace.site) is None and not workspace.errors_text:
        return NextStep("Open a project, or import your orders.", "import", "Import…")
    if site is None:
        return NextStep(workspace.errors_text or "", "data", "Go to Data")
    if workspace.jobs.busy:
        return NextStep("Slotwise is at work. Stop keeps the best plans so far.")
    ready = [name for name in PLANNERS if not workspace.missing_data(name)]
    lacking = [name for name in PLANNERS if name not in ready]
    others = f" {_titles(lacking)} {'lacks' if len(lacking) == 1 else 'lack'} data, as said below." * bool(lacking)
    if not ready:
        return NextStep("Nothing can be planned yet. Each question below says what it lacks.", "import", "Import…")
    assumed = {name: PLANNERS[name].plan_type.assumed_on(site) for name in ready}
    real = [name for name in ready if not any(each.is_invented for each in assumed[name])]
    if waiting := [name for name in real or ready if name not in workspace.current_plans]:
        again = " again" * all(name in workspace.outdated for name in waiting)
        example = "" if real else ", as examples on an invented warehouse"
        return NextStep(f"Press Run to plan {_titles(waiting)}{again}{example}.{others}")
    if not real:
        advice = "These plans are examples. Import your stock report to plan your own warehouse."
        return NextStep(advice, "import", "Import…")
    check = "Check what is assumed below, and hand" if any(assumed[name] for name in real) else "Hand"
    return NextStep(f"{check} out the work for {_titles(real)}.{others}", "export", "Export the work lists…")


class NextStepBar(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        with_role(self, "card")
        self._workspace, self._command, self.advice = workspace, "", label(wrap=True)
        self.button = button("", lambda: workspace.command_wanted.emit(self._command))
        layout = row(label("Next", "heading"), self.advice, self.button, margin=10, spacing=14)
        layout.setStretchFactor(self.advice, 1)
        self.setLayout(layout)
        self.setMinimumHeight(self.button.sizeHint().height() + 22)  # so that the page doesn't jump

    def refresh(self) -> None:
        advice, self._command, action = next_step(self._workspace)
        self.advice.setText(advice)
        self.button.setText(action)
        self.button.setVisible(bool(action))
