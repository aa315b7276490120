"""A planner that is only added to the two lists gets its place in the whole window."""

import pytest
from pypdf import PdfReader

from engine import Options, plan_site
from engine.planners.registry import PLANNERS
from engine.site.building import site_from_columns
from tests.builders import order_columns
from tests.toy.planner import BenchPlanner
from tests.toy.views import BenchViews
from tests.ui.driver import picture
from ui.planners.registry import VIEWS
from ui.widgets import dialogs


@pytest.fixture
def with_bench(monkeypatch, start_window):
    monkeypatch.setitem(PLANNERS, "bench", BenchPlanner())
    monkeypatch.setitem(VIEWS, "bench", BenchViews())
    (driver := start_window()).load(site_from_columns("shop", {"Orders": order_columns(["AB", "C", "CD", "D", "D"])}))
    driver.click(driver.page("bench").run_button)
    driver.finish()
    return driver


def test_it_has_a_page_that_plays_and_a_card_on_the_overview(with_bench):
    window, page = with_bench.window, with_bench.page("bench")
    assert (list(window.pages)[-2:], window.commands["bench"].shortcut().toString()) == (["bench", "compare"], "Ctrl+7")
    assert page.tables["Shelf"].frame_model.frame["sku"].tolist() == ["D", "C"]
    empty = picture(page.canvas)
    with_bench.click(page.bar.buttons["last"])
    assert page.bar.caption.text() == "C goes on the shelf."
    assert (picture(page.canvas) != empty).any()
    card = with_bench.page("overview").cards["bench"]
    with_bench.until(lambda: card.answer.text() == "Puts 2 SKUs on the shelf.")


def test_its_card_fits_a_small_screen_beside_the_others(with_bench):
    window, cards = with_bench.window, with_bench.page("overview").cards
    with_bench.workspace.adopt(plan_site(with_bench.workspace.site, Options(iterations=100)))
    with_bench.until(lambda: all(card.show_page.text() == "Watch the plan" for card in cards.values()))
    with_bench.finish()
    assert max(card.mapTo(window, card.rect().topRight()).x() for card in cards.values()) < window.width()


def test_its_runs_are_kept_compared_and_reported(with_bench, monkeypatch, pick, tmp_path):
    monkeypatch.setattr(dialogs, "ask_text", lambda *_: "Best sellers")
    page = with_bench.page("bench")
    with_bench.click(page.keep_run_button)
    page.settings.method.setCurrentIndex(1)
    with_bench.click(page.run_button)
    with_bench.finish()
    runs = with_bench.page("compare").runs
    assert runs.tables["Figures"].frame_model.frame.values[0].tolist() == ["Fetches", "5", "2 (-60.0%)", "5 (+0.0%)"]
    assert [list(drawing.codes) for drawing in runs.drawings.values()] == [["D", "C"], ["A", "B"]]
    pick(tmp_path / "report.pdf")
    with_bench.click(runs.choice.report_button)
    with_bench.finish()
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split())
    assert [
        part for part in (BenchPlanner.question, "shelf from the front", "Shelf (The current plan)") if part not in text
    ] == []


def test_an_edit_to_what_it_reads_outdates_its_plan(with_bench):
    workspace = with_bench.workspace
    workspace.change_settings({"buffers": 7})
    with_bench.finish()
    assert workspace.outdated == {}
    with_bench.page("data").show_sheet("Orders")
    table = with_bench.window.data.table
    table.go_to_cell(0, 0)
    with_bench.window.data.commands.actions["delete"].trigger()
    with_bench.finish()
    assert workspace.outdated == {"bench": "The Orders sheet has changed."}
