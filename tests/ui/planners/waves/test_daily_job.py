import numpy as np
import pytest
from openpyxl import load_workbook

from engine import Options, read_site
from tests.engine.reading.builders import written
from tests.ui.driver import selected_row

ORDERS = "order,sku,quantity,name\n1,A,12,Mug\n2,A,5,Mug\n2,B,3,Bowl\n"
STOCK = "bin,sku,quantity\nA-01-1,A,5\nA-02-1,B,5\n"


@pytest.fixture
def page(driver, tmp_path):
    driver.load(read_site([written(tmp_path, ORDERS), written(tmp_path, STOCK, "stock.csv")]))
    page = driver.page("waves")
    page.show_options(Options(method="pallet"))
    return page


def give_defaults(driver, page, *sizes):
    for box, size in zip(page.offer.boxes.values(), sizes, strict=True):
        driver.click(box)
        driver.qtbot.keyClicks(box, str(size))
    driver.click(page.offer.plan_button)
    driver.finish()


def shown_list(page):
    assert page.tables["Next refill"].isVisible()
    return page.tables["Next refill"].frame_model.frame.iloc[:, :4].values.tolist()


def test_two_days_from_an_export_to_the_refill(driver, page, pick, tmp_path, monkeypatch):
    def import_wave(text):
        pick(written(tmp_path, f"order,sku,quantity,name\n{text}", "export.csv"))
        driver.click(page.import_button)
        driver.click_through()

    monkeypatch.setattr("ui.widgets.dialogs.confirm", lambda *_: True)
    give_defaults(driver, page, 10, 40)
    assert "10 cases a tote and 40 cases a pallet for all 2 ordered SKUs" in page.plan.assumptions[0]
    assert not page.tabs.isTabVisible(0) and page.boxes["cases_per_tote"].isVisible()

    monkeypatch.setattr(driver.workspace, "run", lambda *_: pytest.fail("the lots are in force"))
    import_wave("7,A,25,Mug\n7,C,11,Tray\n")
    assert shown_list(page) == [["A", 40, 1, 4], ["C", 20, 1, 2]]
    assert (page.wave.text(), len(driver.workspace.site.tables["Orders"])) == ("Next wave", 3)
    page.tables["Next refill"].selectRow(1)
    assert "fetches a pallet of C Tray" in page.bar.caption.text()
    pick(tmp_path / "plan.xlsx")
    driver.command("export-plans")
    driver.finish()
    assert list(load_workbook(tmp_path / "plan.xlsx")["Next refill"].values)[2][:5] == ("C", 20, 1, 2, "Tray")
    driver.click(page.apply_button)
    driver.finish()
    assert not page.tabs.isTabVisible(0) and not driver.workspace.outdated

    import_wave("8,A,15,Mug\n8,C,10,Tray\n")
    assert shown_list(page) == [["C", 10, 1, 1]]
    driver.drop(written(tmp_path, "sku,tote_stock\nA,14\nC,12\n", "totes.csv"))
    driver.click_through()
    assert shown_list(page) == [["A", 40, 1, 4]]


def test_unusable_defaults_are_not_taken(driver, page):
    give_defaults(driver, page, 40, 10)
    assert page.offer.complaint.isVisible() and "cases_per_tote" not in driver.workspace.site.settings


def test_the_offer_leads_to_the_listed_skus(driver, page):
    driver.workspace.edit("a deletion", driver.workspace.draft.with_sheets_from({"SKUs": {}}))
    driver.finish()
    driver.click(page.offer.sheet_button)
    driver.finish()
    assert driver.window.data.isVisible()
    assert driver.workspace.draft["SKUs"].columns["name"].to_array().tolist() == ["Mug", "Bowl"]


def test_the_next_wave_plays_beside_those_of_the_history(planned):
    page = planned.page("waves")
    assert page.state.timeline.formula_hours == page.plan.next_refill.figures["hours"]
    page.playback.seek(page.playback.length)
    assert selected_row(page.tables["Next refill"])["sku"] in page.bar.caption.text()
    page.wave.stepUp()
    planned.finish()
    assert page.bar.caption.text().startswith("Wave 1 needs")
    page.tables["Next refill"].selectRow(3)
    planned.finish()
    assert page.wave.text() == "Next wave"


def test_a_refill_over_a_limit_is_warned_of_above_the_list(planned):
    page, draft = planned.page("waves"), planned.workspace.draft
    assert not page.refill_warnings.isVisible()
    lines = {"sku": np.repeat(page.plan.site.skus, 10), "quantity": np.full(10 * len(page.plan.site.skus), 47)}
    planned.workspace.edit("a large wave", draft.with_sheets_from({"Next wave": lines}))
    planned.finish()
    assert page.refill_warnings.isVisible() and "overflows the tote store" in page.refill_warnings.text()
