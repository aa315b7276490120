"""A study's result as JSON can hold it."""

from typing import Any

import pandas as pd

from engine.project.model import KeptStudy
from engine.site.draft import Draft
from engine.studies.catalogue import STUDIES
from engine.studies.model import Chart, Result, Table


def _frame_entry(frame: pd.DataFrame) -> dict[str, Any]:
    return {"columns": list(frame.columns), "rows": frame.astype(object).where(frame.notna(), None).to_numpy().tolist()}


def _frame_from(entry: dict[str, Any]) -> pd.DataFrame:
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


def study_from(name: str, entry: dict[str, Any], draft: Draft) -> KeptStudy:
    tables = [
        Table(each["name"], each["about"], _frame_from(each["frame"]), each["chart"] and Chart(*each["chart"]))
        for each in entry["tables"]
    ]
    result = Result(STUDIES[name], entry["about"], tables, _frame_from(entry["runs"]), entry["planned_runs"])
    return KeptStudy(result, draft if entry["is_current"] else None)
