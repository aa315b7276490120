import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QImage
from PySide6.QtWidgets import QApplication, QMenu

from engine import Monitor, Options, plan_zones
from engine.planners.running import run_planners
from engine.project.file import read_project
from engine.project.kept_runs import with_kept_run
from engine.site.building import site_of
from engine.studies.catalogue import STUDIES
from ui.app import theme
from ui.report.contents import report_of
from ui.widgets import dialogs

OTHER_METHOD = {"pods": "greedy", "sequence": "first-need", "zones": "frequency", "waves": "share"}
NAME = "<b>First & best"


def two_runs(driver, monkeypatch, planner):
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: NAME)
    driver.click(driver.page(planner).keep_run_button)
    workspace = driver.workspace
    runs = {planner: Options(method=OTHER_METHOD[planner])}
    workspace.adopt(run_planners(workspace.site, runs, Monitor(), workspace.current_plans))
    driver.finish()
    return driver.page("compare").runs


@pytest.mark.parametrize("planner", OTHER_METHOD)
def test_from_two_runs_to_a_pdf(planned, monkeypatch, pick, tmp_path, planner):
    view = two_runs(planned, monkeypatch, planner)
    assert (list(view.drawings), len(view.curves.series)) == ([NAME, "The current plan"], 2)
    assert view.tables["Settings"].frame_model.frame.values[0].tolist() == ["Method", "best", OTHER_METHOD[planner]]
    one, other = (each.picture() for each in view.drawings.values())
    assert one != other
    pick(tmp_path / "report")
    planned.click(view.choice.report_button)
    planned.finish()
    pages = PdfReader(tmp_path / "report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages[:5]).split())
    for plan in view.choice.ticked.values():
        assert plan.comparisons()[0].figure.text(plan.comparisons()[0].after) in text
    assert [part for part in (NAME, "Assumptions", "Done") if part not in text] == []
    assert sum(len(page.images) for page in pages[:3]) >= 5


def test_a_report_sets_runs_of_other_routes_and_goals_side_by_side(planned, pick, tmp_path):
    workspace = planned.workspace
    plain = workspace.draft.with_sheets_from({"Levels": {}, "Cross aisles": {}}).with_setting("route", "return")
    kept = plan_zones(site_of(plain), Options(method="frequency"))
    workspace.commit("keeping", with_kept_run(workspace.project, "Plain", kept))
    planned.finish()
    planned.page("zones")
    view = planned.page("compare").runs
    assert [plan.goal for plan in view.choice.ticked.values()] == ["distance", "pick_hours"]
    pick(tmp_path / "report")
    planned.click(view.choice.report_button)
    planned.finish()
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages[:6]).split())
    assert [part for part in ("return / s-shape", "Pick time against the baseline") if part not in text] == []


def test_only_what_the_runs_share_is_greyed_out(planned, monkeypatch):
    view = two_runs(planned, monkeypatch, "pods")
    floor, differences = view.drawings[NAME], view.tables["Differences"].frame_model.frame
    untouched_pods = 90 - differences["pod, slot"].str.partition(",")[0].nunique()
    for width, greyed in ((900, 720 - len(differences)), (200, untouched_pods)):
        floor.resize(width, width // 2)
        floor.picture()
        assert len(floor.greyed_out) == greyed


def test_runs_are_renamed_saved_taken_up_and_deleted(planned, monkeypatch, pick, tmp_path):
    choice, figures = two_runs(planned, monkeypatch, "zones").choice, planned.workspace.project.kept_runs[NAME].figures
    choice.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    choice.list.setCurrentRow(0)
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: "Second")
    planned.click(choice.buttons["Rename…"])
    pick(tmp_path / "site")
    planned.command("save")
    planned.finish()
    assert read_project(tmp_path / "site.slotwise", Monitor()).kept_runs["Second"].figures == figures
    assert list(choice.ticked) == ["Second"]
    choice.list.setCurrentRow(0)
    planned.click(choice.buttons["Take up"])
    planned.finish()
    assert (planned.workspace.current_plans["zones"].figures, list(choice.runs)) == (figures, ["Second"])
    planned.click(choice.buttons["Delete"])
    assert planned.workspace.project.kept_runs == {}


def test_a_plan_becomes_today_and_undo_takes_it_back(planned, monkeypatch):
    page, before = planned.page("zones"), planned.workspace.draft
    slotting = page.plan.decisions().tolist()
    monkeypatch.setattr(dialogs, "confirm", lambda *_: True)
    planned.click(page.apply_button)
    planned.finish()
    assert (planned.workspace.draft["Locations"].columns["sku"].to_array().tolist(), page.plan) == (slotting, None)
    planned.command("undo")
    planned.finish()
    assert (planned.workspace.draft, page.plan.decisions().tolist()) == (before, slotting)


def test_the_report_is_light_in_a_dark_window(planned):
    planned.command("dark")
    report = report_of("sample", planned.workspace.current_plans)
    planned.command("light")
    assert {image.pixelColor(2, 2).name() for pair in report.pictures.values() for _, image in pair} == {
        theme.LIGHT.panel
    }


@pytest.mark.parametrize("name", ["canvas", "savings"])
def test_any_drawing_is_saved_as_a_picture(planned, pick, tmp_path, name):
    drawing = getattr(planned.page("zones"), name)
    point = drawing.rect().center()
    QApplication.sendEvent(
        drawing, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, drawing.mapToGlobal(point))
    )
    (menu,) = [each for each in planned.window.findChildren(QMenu) if each.isVisible()]
    pick(tmp_path / "picture")
    menu.actions()[0].trigger()
    menu.close()
    planned.finish()
    image = QImage(tmp_path / "picture.png")
    assert image.size() == 2 * drawing.size()
    assert len({image.pixel(x, image.height() // 2) for x in range(image.width())}) > 3


def test_a_study_is_stopped_shown_and_exported(planned, pick, tmp_path):
    page = planned.page("compare")
    page.tabs.setCurrentIndex(1)
    view = page.studies
    view.list.setCurrentRow(list(STUDIES).index("equipment"))
    view.seeds.setValue(100)
    planned.click(view.run_button)
    planned.until(lambda: planned.window.status.meter.value() > 2, 300)
    planned.click(view.run_button)
    planned.finish()
    assert ("Stopped after" in view.about.text(), view.table.frame_model.rowCount()) == (True, 2)
    pick(tmp_path / "study")
    planned.click(view.export_button)
    planned.finish()
    assert load_workbook(tmp_path / "study.xlsx").sheetnames[:2] == ["Summary", "More machines"]
    planned.workspace.change_settings({"rgvs": 2})
    planned.finish()
    assert "has changed" in view.banner.text()


def test_a_project_keeps_its_studies_and_knows_whether_they_hold(planned, pick, tmp_path):
    page = planned.page("compare")
    page.tabs.setCurrentIndex(1)
    view = page.studies
    view.list.setCurrentRow(list(STUDIES).index("buffers"))
    view.seconds.setValue(0.1)
    planned.click(view.run_button)
    planned.finish()
    before = view.results["buffers"].to_dict()
    for name, banner in (("same", ""), ("changed", "The data has changed since this study was run.")):
        pick(path := tmp_path / f"{name}.slotwise")
        planned.command("save-as")
        planned.finish()
        planned.window.opener.open(path)
        planned.finish()
        planned.page("compare")
        assert (view.results["buffers"].to_dict(), view.banner.text()) == (before, banner)
        assert view.table.frame_model.rowCount() == len(before["tables"][0]["rows"])
        planned.workspace.change_settings({"buffers": 7})
        planned.finish()
