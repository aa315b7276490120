import pytest

from engine import Monitor, Reading, read_site
from engine.reading.files import read_grids
from engine.reading.recognition.sheets import recognise
from engine.site.picking import cross_aisle_depths, level_seconds
from engine.site.schema import CROSS_AISLES, LEVELS
from tests.engine.reading.builders import errors, folder, rows_of, told, workbook, written

FILES = {
    "orders": "order,sku\n1,A\n1,B\n2,C\n",
    "aisles": "aisle,offset\nX,2\nY,6\n",
    "locations": "location,aisle,depth,sku,level\nL1,X,1,A,1\nL2,X,20,B,2\nL3,Y,1,C,1\n",
}
SHEETS = {name: [line.split(",") for line in text.splitlines()] for name, text in FILES.items()}


@pytest.mark.parametrize(
    "files",
    [
        {"cross_aisles": "depth\n10.5\n22\n", "levels": "level,seconds\n1,4\n2,7.5\n"},
        {
            "cross_aisles": "name,Depth (m)\nMiddle,10.5\nRear,22\nTotal,\n",
            "levels": "Level,Seconds per pick\n1,4\n2,7.5",
        },
        {"Quergänge": "Tiefe\n10,5\n22\n", "Ebenen": "Ebene;Sekunden\n1;4\n2;7,5\n"},
        {"allées transversales": "Profondeur\n10,5\n22\n", "niveaux": "Niveau;Secondes\n1;4\n2;7,5\n"},
        {"pasillos transversales": "Profundidad\n10,5\n22\n", "niveles": "Nivel;Segundos\n1;4\n2;7,5\n"},
    ],
)
def test_a_folder_has_cross_aisles_and_levels(tmp_path, files):
    site = read_site(folder(tmp_path, **FILES, **files))
    assert (cross_aisle_depths(site).tolist(), level_seconds(site).tolist()) == ([10.5, 22], [4, 7.5, 4])


@pytest.mark.parametrize(
    "text",
    [
        "sku,name,width,depth\nA,Mug,8,8\nB,Tray,30,20\nC,Pan,40,28\n",
        "location,depth,level,seconds\nL1,1,1,4\nL2,20,2,4\n",
        "carton,depth\nSmall,20\nLarge,40\n",
    ],
)
def test_a_depth_or_a_level_alone_makes_neither_sheet(tmp_path, text):
    grids = read_grids([written(tmp_path, FILES["orders"]), written(tmp_path, text, "export.csv")], Monitor())
    assert recognise(grids, Reading())[1].sheet not in (CROSS_AISLES, LEVELS)


def test_a_file_of_another_name_is_read_as_cross_aisles_on_request(tmp_path):
    paths = [written(tmp_path, text, f"{name}.csv") for name, text in {**FILES, "ways": "depth\n22\n"}.items()]
    assert rows_of(read_site(paths, reading=Reading(sheet={"ways": "Cross aisles"})), "Cross aisles", "depth") == [[22]]


def test_a_worksheet_of_stock_levels_keeps_no_workbook_from_being_read(tmp_path):
    site = read_site(workbook(tmp_path, **SHEETS, Levels=[["sku", "min", "max", "level"], ["A", 1, 9, 4]]))
    assert "Levels" not in site.tables
    assert [each.message[:20] for each in site.findings if each.severity == "warning"] == ["Levels was not read."]


def test_a_time_that_may_be_minutes_is_not_taken_for_seconds(tmp_path):
    (fault,) = errors(folder(tmp_path, **FILES, levels="level,Pick time (min)\n1,0.1\n2,0.2\n"))
    assert "seconds" in fault.message


def read_reserve(tmp_path, title, *cells):
    rows = zip(FILES["locations"].splitlines(), (title, *cells), strict=True)
    site = read_site(folder(tmp_path, **FILES | {"locations": "".join(f"{row},{cell}\n" for row, cell in rows)}))
    return site.tables["Locations"]["reserve"].tolist(), told(site)


@pytest.mark.parametrize(
    ("title", "yes", "no"),
    [("Reserve", "x", ""), ("IsReserve", 1, 0), ("Reserveplatz", "ja", "nein"), ("Réserve", "oui", "non")],
)
def test_reserve_locations_are_read(tmp_path, title, yes, no):
    assert read_reserve(tmp_path, title, no, yes, no)[0] == [False, True, False]


@pytest.mark.parametrize(
    ("title", "cells", "warned"),
    [
        ("Reserved", (0, 1, 0), False),
        ("Reserve qty", (0, 1, 0), False),
        ("Reserve (pcs)", (0, 1, 0), True),
        ("Reserve", (1, 1, 12), True),
        ("Reserve location", ("R-01", "", "R-02"), True),
        ("Reserve", ("bulk", "bulk", "x"), True),
    ],
)
def test_a_quantity_or_a_code_is_no_mark_of_reserve(tmp_path, title, cells, warned):
    marks, said = read_reserve(tmp_path, title, *cells)
    assert (any(marks), "other things than yes and no" in said) == (False, warned)


def test_one_unclear_mark_gets_a_warning_in_its_row(tmp_path):
    marks, said = read_reserve(tmp_path, "Reserve", "yse", "yes", "yes")
    assert marks == [False, True, True]
    assert "Locations, row 2, column Reserve: This is no clear yes or no" in said


def test_a_stock_list_is_read_whatever_it_says_of_reserve(tmp_path):
    stock = "Reserve location,SKU,Qty,Reserved,Reserve qty\nX-01-1,A,5,1,0\nX-02-1,B,0,0,1\nY-01-1,C,2,0,1\n"
    site = read_site(folder(tmp_path, orders=FILES["orders"], stock=stock))
    assert rows_of(site, "Locations", "sku", "reserve") == [["A", False], ["", False], ["C", False]]
