import json
from dataclasses import replace
from zipfile import ZipFile

import numpy as np
import pytest

from engine import Monitor, Reading, read_site
from engine.project.file import write_project
from engine.project.integrity import MANIFEST
from engine.project.model import Project
from engine.project.opening import with_files
from engine.site.building import site_of
from engine.site.summary import site_summary
from engine.writing.sites import write_template
from tests.engine.reading.builders import archived, errors, read, rows_of, told, workbook, written
from tests.engine.reading.lists.builders import updated

ORDERS = "order,sku\n1,A\n1,B\n2,C\n"
LOCATIONS = "location,aisle,depth,sku\nL1,G10,1,A\nL2,G2,1,B\nL3,g2,2,C\n"


def replaced(draft, path):
    return with_files(draft, [], [path], Reading(), Monitor())


def warnings(site):
    return [finding.message for finding in site.findings if finding.severity == "warning"]


def test_rows_left_out_add_up_over_joined_files_and_stock_lists(tmp_path):
    files = {
        "a.csv": f"Title\n{ORDERS}",
        "b.csv": "order,sku\n2,C\n4,\n3,C\n",
        "bins.csv": "location,sku\nA-1,A\n\nA-1,B\nA-1,A\n",
    }
    site = read_site([written(tmp_path, text, name) for name, text in files.items()])
    assert (site.draft["Orders"].left_out, site.draft["Locations"].left_out) == (3, 2)
    assert site_summary(site).rows_left_out == 5
    new = written(tmp_path, "Title\nlocation,sku\nA-1,A\n", "new.csv")
    assert replaced(site.draft, new)["Locations"].left_out == 1


def test_a_project_keeps_the_rows_left_out_and_an_older_one_has_them_in_its_notes(tmp_path):
    draft, path = read(tmp_path, "order,sku,qty\n1,A,1\n1,,1\n" + "2,A,-1\n" * 1200).draft, tmp_path / "new.slotwise"
    write_project(Project(draft.with_sheets(replace(draft["Orders"], left_out=7))), path, Monitor())
    assert site_summary(read_site(path)).rows_left_out == 7
    with ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(parts[MANIFEST])
    for entry in manifest["sheets"]:
        del entry["left_out"]
    archived(older := tmp_path / "old.slotwise", parts | {MANIFEST: json.dumps(manifest)})
    assert site_summary(read_site(older)).rows_left_out == 1201


@pytest.mark.parametrize("content", ["", "\r\n", "order,sku\n", "Invoice;Item;Qty\n\n", "Foo,Bar\n", "sku,name\n"])
def test_an_empty_file_among_several_is_named(tmp_path, content):
    site = read_site([written(tmp_path, ORDERS), written(tmp_path, content, "may.csv")])
    assert [each.partition(".csv")[0] for each in warnings(site)] == ["may"]
    assert (len(site.tables["Orders"]), "Not read" in told(site)) == (3, False)


def test_an_empty_file_replaces_nothing(tmp_path):
    site = site_of(replaced(read(tmp_path, ORDERS).draft, written(tmp_path, "Invoice,Item\n", "may.csv")))
    assert (len(site.tables["Orders"]), "may.csv has no rows" in told(site)) == (3, True)


def test_a_workbook_is_named_only_if_all_its_worksheets_are_empty(tmp_path):
    orders, template = written(tmp_path, ORDERS), tmp_path / "template.xlsx"
    write_template(template)
    book = workbook(tmp_path, Orders=[["order", "sku"], [9, "A"]], Pods=[["pod", "slot"]], Spare=[])
    assert warnings(read_site([orders, template, book])) == []
    book = workbook(tmp_path, Orders=[["order", "sku"]], Spare=[])
    assert f"{book.name} has no rows" in told(read_site([orders, book]))


def test_a_location_list_gets_its_aisles_in_natural_order(tmp_path):
    site = read_site([written(tmp_path, ORDERS), written(tmp_path, LOCATIONS, "locations.csv")])
    assert rows_of(site, "Aisles", "aisle", "offset") == [["G2", 2], ["G10", 6]]
    assert ["4 m apart" in each and "File → Layout" in each for each in warnings(site)] == [True]


def test_an_aisles_sheet_that_lacks_an_aisle_is_an_error(tmp_path):
    files = [written(tmp_path, LOCATIONS, "locations.csv"), written(tmp_path, "aisle,offset\nG2,3\n", "aisles.csv")]
    assert "Aisle G10 is not on the Aisles sheet" in errors(files)[0].message


def test_a_location_list_leaves_no_assumed_aisles_behind(tmp_path):
    draft = replaced(read(tmp_path, ORDERS).draft, written(tmp_path, LOCATIONS, "locations.csv"))
    assert rows_of(site_of(draft), "Aisles", "aisle") == [["G2"], ["G10"]]
    path = written(tmp_path, "location,aisle,depth\nL1,H1,1\n", "locations.csv")
    assert rows_of(site_of(replaced(draft, path)), "Aisles", "aisle") == [["H1"]]
    measured = draft.with_sheets(draft["Aisles"].with_value("offset", np.array([0]), 3.0))
    assert replaced(measured, path)["Aisles"] is measured["Aisles"]


@pytest.mark.parametrize(("first_day", "warned"), [(3, 1), (9, 0), (10, 0), (20, 0)])
def test_other_orders_for_days_that_are_there_already_get_a_warning(tmp_path, first_day, warned):
    def export(prefix, first):
        return "order,sku,date\n" + "".join(f"{prefix}{at},A,2025-03-{first + at:02}\n" for at in range(10))

    site = updated(read(tmp_path, export("X", 1)), tmp_path, export("Y", first_day), replacing=False)
    assert sum("adds 7 lines from days that the history covers already" in each for each in warnings(site)) == warned
    assert len(warnings(site)) == warned
