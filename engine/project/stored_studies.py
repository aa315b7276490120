"""A study's result as JSON can hold it."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from engine.project.integrity import check_types
from engine.project.model import KeptStudy
from engine.site.draft import Draft
from engine.studies.catalogue import STUDIES
from engine.studies.model import Chart, Result, Table

_FRAME_TYPES = {"columns": Sequence[str | float], "rows": Sequence[Sequence[Any]]}
_TABLE_TYPES = {"name": str, "about": str, "chart": tuple[Sequence[str], str, bool] | None}


def _frame_entry(frame: pd.DataFrame) -> dict[str, Any]:
    return {"columns": list(frame.columns), "rows": frame.astype(object).where(frame.notna(), None).to_numpy().tolist()}


def _frame_from(entry: dict[str, Any]) -> pd.DataFrame:
    check_types(entry, _FRAME_TYPES)
    return pd.DataFrame(entry["rows"], columns=entry["columns"])


def study_entry(kept: KeptStudy, draft: Draft) -> dict[str, Any]:
    """Returns the study's tables and runs, and whether they are of this draft."""
    result = kept.result
    return {
        "about": result.about,
        "tables": [table._asdict() | {"frame": _frame_entry(table.frame)} for table in result.tables],
        "runs": _frame_entry(result.runs),
        "planned_runs": result.planned_runs,
        "is_current": kept.draft is draft,
    }


def _table_from(entry: dict[str, Any]) -> Table:
    check_types(entry, _TABLE_TYPES)
    frame, chart = _frame_from(entry["frame"]), entry["chart"] and Chart(*entry["chart"])
    if chart and not set(chart.series) <= set(frame.columns):
        raise ValueError("a chart shows a column that its table lacks")
    return Table(entry["name"], entry["about"], frame, chart)


def study_from(name: str, entry: dict[str, Any], draft: Draft) -> KeptStudy:
    check_types(entry, {"about": str, "planned_runs": int})
    tables = list(map(_table_from, entry["tables"]))
    result = Result(STUDIES[name], entry["about"], tables, _frame_from(entry["runs"]), entry["planned_runs"])
    return KeptStudy(result, draft if entry["is_current"] else None)
