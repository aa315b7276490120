"""The notes beside a plan's figures on what they assume and on doubtful data, with buttons to the remedies."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from engine import Plan
from engine.site.assumptions import Assumption, Remedy, assumption_findings
from engine.wording import counted
from ui.app.theme import icon
from ui.app.workspace import Workspace
from ui.widgets.basics import button, column, framed, label, row

COMMANDS = {Remedy.IMPORT: "import", Remedy.CHECK_LAYOUT: "layout"}


def _lead_to_remedy(workspace: Workspace, assumption: Assumption) -> None:
    if command := COMMANDS.get(assumption.remedy):
        workspace.command_wanted.emit(command)
    else:
        workspace.sheet_wanted.emit(assumption.sheet)


def _remedy_button(workspace: Workspace, assumption: Assumption, role: str = "") -> QPushButton:
    made = button(f"{assumption.action}…", partial(_lead_to_remedy, workspace, assumption), role)
    made.setToolTip(assumption.advice)
    return made


def caution_views(workspace: Workspace, plan: Plan) -> list[QWidget]:
    """Makes one strip of what the plan assumes, its warnings, and the buttons to their remedies, if it has any."""
    assumed = plan.assumed
    texts = [*filter(None, [" ".join(each.sentence for each in assumed)]), *plan.cautions()]
    buttons = [*(_remedy_button(workspace, each, "small") for each in assumed[:1]), *data_warning_views(workspace)]
    if not texts and not buttons:
        return []
    heading = [label("Example only", "strong")] * plan.example
    said = column(*(label(text, wrap=True) for text in texts or ["The data may have faults."]), spacing=1)
    layout = row(*heading, said, *buttons, spacing=8)
    layout.setContentsMargins(8, 2, 2, 2)
    layout.setStretchFactor(said, 1)
    return [framed(layout, "banner")]


def assumed_views(workspace: Workspace, assumed: Sequence[Assumption], wide: bool = False) -> list[QWidget]:
    """Makes the note, if anything is assumed. Its button mends the first assumption, which matters most."""
    if not assumed:
        return []
    heading = [label("Example only", "strong")] * any(each.is_invented for each in assumed)
    remedy = _remedy_button(workspace, assumed[0])
    text = label(" ".join(each.sentence for each in assumed), wrap=True)
    layout = (row if wide else column)(*heading, text, remedy, margin=8, spacing=8 if wide else 4)
    layout.setStretchFactor(text, 1)
    return [framed(layout, "banner")]


def data_warning_views(workspace: Workspace) -> list[QWidget]:
    """Makes a button to the data's warnings, if there are any, as an import leads past them straight to the plan."""
    status, told = workspace.status, assumption_findings(workspace.draft)
    count = sum(each.severity == "warning" and each not in told for each in status.checked.findings)
    if not count:
        return []
    made = button(f"{counted(count, 'warning')} on the data…", partial(workspace.sheet_wanted.emit, ""), "small")
    made.setIcon(icon("warning", "caution"))
    return [made]
