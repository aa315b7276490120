import csv

import pytest
from openpyxl import load_workbook

from engine import Cancelled, Monitor, Options, OutputError, plan_sequence, read_site, write_plans
from engine.reading import limits
from engine.site.schema import SHEETS
from engine.writing.sites import write_site, write_template
from tests.engine.planners.sequence.builders import refill_site

CONTRACT = {
    "Pod plan": ["pod", "slot", "sku"],
    "Pallet sequence": ["step", "buffer", "sku", "replaces"],
    "Unit trips": ["step", "unit", "sku"],
    "Moves": ["step", "sku", "from", "to"],
    "Slotting": ["location", "sku"],
    "Zone replay": ["zone", "slotting", "distance", "trips", "lines_per_trip", "utilisation_percent", "waiting_hours"],
    "Saving curve": ["moves", "distance", "held_out_distance", "saving_percent"],
    "Next refill": ["sku", "cases", "pallets", "totes"],
    "Lots": ["sku", "lot"],
    "Wave tasks": ["wave", "sku", "cases", "crane_tasks", "shuttle_tasks"],
    "Wave loads": ["wave", "hours", "crane_tasks", "shuttle_tasks", "totes"],
    "Throughput": ["store", "vehicle", "count", "cycle_seconds", "tasks_an_hour", "bottleneck"],
    "Wave sizes": ["wave_size", "hours", "peak_totes", "fits"],
    "Positions curve": ["positions", "hours", "lots", "fits"],
}


def test_the_workbook_is_fit_to_print(sample_plans, tmp_path):
    write_plans(sample_plans.values(), tmp_path / "plan.xlsx")
    book = load_workbook(tmp_path / "plan.xlsx")
    assert book.sheetnames == ["Summary", *CONTRACT]
    for name, columns in CONTRACT.items():
        sheet = book[name]
        assert [cell.value for cell in sheet[1]][: len(columns)] == columns
        assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("A2", sheet.dimensions, "$1:$1")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        for cells in sheet.columns:
            assert sheet.column_dimensions[cells[0].column_letter].width > max(
                len(str(cell.value or "")) for cell in cells
            )
    rows = {row[0]: row[1:3] for row in book["Summary"].iter_rows(values_only=True)}
    pods, sequence = sample_plans["pods"], sample_plans["sequence"]
    assert rows["Pod visits, held-out orders"] == (pods.baseline_held_out["pod_visits"], pods.held_out["pod_visits"])
    assert rows["Refill trips"] == (sequence.baseline["unit_trips"], sequence.figures["unit_trips"])


def test_a_folder_gets_a_file_a_sheet(sample_plans, tmp_path):
    write_plans(sample_plans.values(), tmp_path / "new" / "plan")
    names = sorted(path.name for path in (tmp_path / "new" / "plan").glob("[!.]*"))
    assert names == sorted(f"{sheet.lower().replace(' ', '_')}.csv" for sheet in ("Summary", *CONTRACT))
    with (tmp_path / "new" / "plan" / "pallet_sequence.csv").open(encoding="utf-8-sig") as file:
        first = next(csv.DictReader(file))
    assert (first["step"], first["buffer"], first["replaces"]) == ("1", "1", "")


def test_codes_stay_text_in_a_workbook_and_in_csv(tmp_path):
    plan = plan_sequence(refill_site([["=1+1", "007", "#5", "a\x07b"]], 4), Options(method="first-need"))
    write_plans([plan], tmp_path / "plan.xlsx")
    cells = load_workbook(tmp_path / "plan.xlsx")["Pallet sequence"]["C"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=1+1", "s"),
        ("007", "s"),
        ("#5", "s"),
        ("a_x0007_b", "s"),
    ]
    write_plans([plan], tmp_path / "plan")
    with (tmp_path / "plan" / "pallet_sequence.csv").open(encoding="utf-8-sig") as file:
        assert [row["sku"] for row in csv.DictReader(file)] == ["'=1+1", "007", "#5", "a\x07b"]


def test_a_failed_or_stopped_export_leaves_the_old_file(sample_plans, tmp_path, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.xlsx"
    path.write_text("old")
    monitor = Monitor(lambda _: monitor.stop())
    with pytest.raises(Cancelled):
        write_plans(sample_plans.values(), path, monitor)
    monkeypatch.setattr("engine.writing.workbook.rows_xml", fill_the_disk)
    with pytest.raises(OutputError, match="No space left"):
        write_plans(sample_plans.values(), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_workbook_that_was_read_is_not_overwritten(tmp_path):
    write_site(refill_site(["AB"], 2).draft, tmp_path / "site.xlsx", Monitor())
    with pytest.raises(OutputError, match="holds the data"):
        write_plans([plan_sequence(read_site(tmp_path / "site.xlsx"))], tmp_path / "site.xlsx")


def test_an_exported_site_reads_back_the_same(sample, tmp_path):
    write_site(sample.with_setting("buffers", 6).draft, tmp_path / "site.xlsx", Monitor())
    back = read_site(tmp_path / "site.xlsx")
    assert all(table.equals(back.tables[name]) for name, table in sample.tables.items())
    assert (back.settings["buffers"], back.findings) == (6, ())


def test_a_sheet_too_long_for_excel_is_split_and_joined_again(sample, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "EXCEL_ROWS", 7000)
    write_site(sample.draft, tmp_path / "site.xlsx", Monitor())
    assert load_workbook(tmp_path / "site.xlsx", read_only=True).sheetnames[1:5] == [
        "Orders",
        "Orders (2)",
        "Orders (3)",
        "SKUs",
    ]
    assert read_site(tmp_path / "site.xlsx").draft["Orders"].same_as(sample.draft["Orders"])


def test_the_template_has_every_column_and_reads_once_filled(tmp_path):
    write_template(tmp_path / "site.xlsx")
    book = load_workbook(tmp_path / "site.xlsx")
    for name, sheet in SHEETS.items():
        assert [cell.value for cell in book[name][1]] == [column.name for column in sheet.columns]
    assert book["Orders"].column_dimensions["B"].number_format == "@"
    book["Orders"].append(["1", "007"])
    book.save(tmp_path / "site.xlsx")
    assert read_site(tmp_path / "site.xlsx").skus.tolist() == ["007"]


def test_the_template_offers_the_words_that_a_setting_takes(tmp_path):
    write_template(tmp_path / "site.xlsx")
    book = load_workbook(tmp_path / "site.xlsx")
    settings = book["Settings"]
    offered = {
        settings[str(each.sqref)].offset(0, -1).value: each.formula1
        for each in settings.data_validations.dataValidation
    }
    assert offered == {"route": '"return,s-shape,midpoint,largest-gap,shortest"', "pickers": '"zones,one"'}
    assert next(row[3] for row in book["Guide"].values if row[0] == "pickers").endswith("zones or one. Blank: zones.")
