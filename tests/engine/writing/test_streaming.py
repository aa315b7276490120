import tempfile
from datetime import date, datetime
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from python_calamine import CalamineWorkbook

from engine import Cancelled, Monitor
from engine.writing import streaming
from engine.writing.workbook import add_table, new_workbook

LONG = pd.DataFrame({"step": np.arange(2 * streaming.BLOCK_ROWS + 1)})


def written(table, folder, monitor=None):
    with new_workbook(folder / "table.xlsx") as book:
        add_table(book, "Table", table, monitor or Monitor())
    return folder / "table.xlsx"


def test_each_kind_of_value_reads_back_as_it_was(tmp_path):
    texts = ["1", "=1+1", "#N/A", " a ", "<b>&amp;]]>", "two\nlines", "货位🙂"]
    values = [*texts, 1, True, 1.5, -2e-30, 10**15, datetime(2025, 3, 4, 5, 6, 7)]
    path = written(pd.DataFrame({"value": values}, dtype=object), tmp_path)
    cells = load_workbook(path)["Table"]["A"][1:]
    assert [cell.value for cell in cells] == values
    assert "".join(cell.data_type for cell in cells) == "sssssssnbnnnd"
    assert CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()[1:] == [[value] for value in values]


def test_what_excel_cannot_hold_is_blank_escaped_or_cut(tmp_path):
    columns = {
        "count": pd.array([None, 1, 2], "Int64"),
        "share": [np.nan, np.inf, 0.5],
        "day": [pd.NaT, date(2025, 1, 2), pd.Timestamp("2025-01-03 04:00")],
        "text": pd.Series(["\r\ud800", "_x0041_", "a" * 40_000], dtype=object),
    }
    assert list(load_workbook(written(pd.DataFrame(columns), tmp_path))["Table"].values)[1:] == [
        (None, None, None, "_x000D__xD800_"),
        (1, None, datetime(2025, 1, 2), "_x005F_x0041_"),
        (2, 0.5, datetime(2025, 1, 3, 4), "a" * 32_767),
    ]


@pytest.mark.parametrize("huge", [False, True])
def test_all_blocks_arrive_without_a_temporary_folder(huge, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    if huge:
        monkeypatch.setattr(streaming, "ZIP64_BYTES", 1000)
    with written(LONG, tmp_path).open("rb") as file:
        assert [row[0] for row in load_workbook(file, read_only=True)["Table"].values] == ["step", *LONG["step"]]
        assert (ZipFile(file).getinfo("xl/worksheets/sheet1.xml").extract_version > 20) == huge


def test_a_stop_within_a_sheet_leaves_no_file(tmp_path):
    monitor = Monitor(lambda progress: progress.fraction and monitor.stop())
    with pytest.raises(Cancelled):
        written(LONG, tmp_path, monitor)
    assert not list(tmp_path.iterdir())
