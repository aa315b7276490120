import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtWidgets import QLabel, QPushButton

from engine import Options, plan_site
from tests.engine.reading.builders import read
from tests.engine.reading.lists.builders import ORDERS, site_with, stock


def with_plans(start_window, site):
    (driver := start_window()).load(site)
    driver.workspace.adopt(plan_site(driver.workspace.site, Options(iterations=1000)))
    driver.finish()
    return driver


@pytest.fixture
def bare(start_window, tmp_path):
    return with_plans(start_window, read(tmp_path, ORDERS))


def shown(page, kind):
    return {each.text(): each for each in page.findChildren(kind) if each.isVisible()}


def wanted_by(driver, button):
    wanted = []
    driver.workspace.command_wanted.disconnect()
    driver.workspace.command_wanted.connect(wanted.append)
    driver.click(button)
    return wanted


def test_invented_bins_are_marked_beside_the_figures_and_on_the_move_list(bare):
    page = bare.page("zones")
    assert {
        "Example only",
        "The aisles and bins are invented, and so is today's slotting. Yours may have more to gain.",
    } <= shown(page, QLabel).keys()
    assert page.tabs.tabText(0) == "Moves (example)"
    assert wanted_by(bare, shown(page, QPushButton)["Import your stock list…"]) == ["import"]


def test_guessed_measures_lead_to_the_layout(start_window, tmp_path):
    driver = with_plans(start_window, site_with(tmp_path, stock("A-01-1,B", "B-03-1,A")))
    page = driver.page("zones")
    assert (page.tabs.tabText(0), "Example only" in shown(page, QLabel)) == ("Moves", False)
    assert wanted_by(driver, shown(page, QPushButton)["Check the layout…"]) == ["layout"]


def test_estimated_pack_sizes_lead_to_their_sheet_where_they_can_be_confirmed(bare):
    overview = bare.page("overview")
    bare.until(lambda: "Enter the pack sizes…" in shown(overview, QPushButton))
    bare.click(shown(overview, QPushButton)["Enter the pack sizes…"])
    data = bare.window.data
    assert (data.isVisible(), data.sheet_name) == (True, "SKUs")
    bare.click(data.generated.confirm_button)
    bare.finish()
    assert (data.generated.isVisible(), bare.workspace.outdated) == (False, {})
    assert "Example only" not in shown(bare.page("waves"), QLabel)
    bare.command("undo")
    bare.finish()
    assert "Example only" in shown(bare.page("waves"), QLabel)


def test_the_report_marks_examples_in_short_and_above_each_list(bare, pick, tmp_path):
    pick(tmp_path / "report.pdf")
    bare.command("report")
    bare.finish()
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split())
    assert text.count("This is only an example. The aisles and bins are invented") == 2
    assert "aisles (invented)" in text
    assert text.count("Example only, not for the") == text.count("tick the line") + text.count("Work from the top") > 0


@pytest.mark.parametrize(("strays", "offered"), [([], []), (["DOCK,C"], ["1 warning on the data…"])])
def test_warnings_about_the_data_are_a_click_from_the_figures(start_window, tmp_path, strays, offered):
    driver = with_plans(start_window, site_with(tmp_path, stock("A-01-1,B", "B-03-1,A", *strays)))
    buttons = shown(driver.page("zones"), QPushButton)
    assert [text for text in buttons if "warning" in text] == offered
    for text in offered:
        driver.click(buttons[text])
    assert driver.window.data.isVisible() == bool(offered)


def test_the_crews_get_no_examples_beside_real_work_and_no_question_about_them(start_window, tmp_path, pick):
    driver = with_plans(
        start_window, read(tmp_path, "Order,Item,Bin\n1,A,A-09-1\n2,A,A-09-1\n3,A,A-09-1\n4,B,A-01-1\n")
    )
    driver.workspace.change_settings({"station_orders": 2})
    driver.finish()
    assert {name for name, plan in driver.workspace.plans.items() if plan.example} == {"pods", "sequence", "waves"}
    pick(tmp_path / "lists.xlsx")
    driver.command("export")
    driver.finish()
    assert load_workbook(tmp_path / "lists.xlsx").sheetnames == ["Summary", "Re-slotting"]
