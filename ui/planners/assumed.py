"""The notes beside a plan's figures on what they assume and on doubtful data, with buttons to the remedies."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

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


def assumed_views(workspace: Workspace, assumed: Sequence[Assumption], wide: bool = False) -> list[QWidget]:
    """Makes the note, if anything is assumed. Its button mends the first assumption, which matters most."""
    if not assumed:
        return []
    first = assumed[0]
    heading = [label("Example only", "strong")] * any(each.is_invented for each in assumed)
    remedy = button(f"{first.action}…", partial(_lead_to_remedy, workspace, first))
    remedy.setToolTip(first.advice)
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
    made = button(f"{counted(count, 'warning')} on the data…", partial(workspace.sheet_wanted.emit, ""))
    made.setIcon(icon("warning", "caution"))
    return [made]
