from datetime import date, datetime

from openpyxl.utils.datetime import CALENDAR_MAC_1904

from engine import read_site
from engine.progress import Monitor
from engine.reading.files import read_grids
from engine.site.cells.column import Cells
from tests.engine.reading.builders import errors, workbook, written


def test_rows_that_continue_a_merged_cell_are_flagged(tmp_path):
    def merge(sheet):
        for cells in ("A2:A4", "A5:A9", "B3:C4", "B5:C5"):
            sheet.merge_cells(cells)

    grid = read_grids([workbook(tmp_path, merge, Export=[[row] * 4 for row in range(6)])], Monitor())[-1]
    assert [grid.carried(at).nonzero()[0].tolist() for at in range(4)] == [[2, 3, 5], [3], [3], []]
    assert grid.columns[0].to_array().tolist() == [0, 1, 1, 1, 4, 4]


def test_a_grid_knows_its_files_notation(tmp_path):
    path = workbook(tmp_path, lambda sheet: setattr(sheet.parent, "epoch", CALENDAR_MAC_1904), Export=[[1]])
    *_, sheet, text = read_grids([path, written(tmp_path, "a,b\n")], Monitor())
    assert (sheet.notation.date_1904, sheet.notation.comma_separated) == (True, False)
    assert (text.notation.date_1904, text.notation.comma_separated) == (False, True)


def test_true_is_not_one(tmp_path):
    values = [1.0, True, 0.0, False, True, date(2024, 1, 2), datetime(2024, 1, 2, 3)]
    assert list(map(repr, Cells.of(values).to_array())) == list(map(repr, values))
    assert len(Cells.of([1, 1.0]).distinct) == 1
    header = ["order", "sku", "quantity"]
    site = read_site(workbook(tmp_path, Orders=[header, [1, 1], [1, True], [1, False], [1, 0]]))
    assert site.skus.tolist() == ["1", "True", "False", "0"]
    assert [found.row for found in errors(workbook(tmp_path, Orders=[header, [1, "A", True], [1, "B", 1]]))] == [2]
