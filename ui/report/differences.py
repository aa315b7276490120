"""Alternative runs as drawings in which only their differences have full colour."""

import pandas as pd

from engine.project.kept_runs import Runs
from engine.wording import counted
from ui.drawing.canvas import Drawing
from ui.planners.registry import VIEWS


def difference_drawings(runs: Runs, differences: pd.DataFrame) -> dict[str, Drawing]:
    """Draws each run, and greys out the decisions that are not in the runs' `difference_table`."""
    is_marked = len(runs) > 1 and len(differences) > 0  # or nothing would be left to see
    return {
        name: VIEWS[plan.planner].difference(plan, ~plan.decisions().index.isin(differences.index) & is_marked)
        for name, plan in runs.items()
    }


def greyed_out_note(differences: pd.DataFrame) -> str:
    if not len(differences):
        return "The runs do not differ in this."
    return f"What the runs share is greyed out: there are {counted(len(differences), 'difference')}."
