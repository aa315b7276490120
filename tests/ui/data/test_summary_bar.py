from PySide6.QtCore import Qt

from engine import read_site
from engine.site.assortment.ignoring import marks_of
from tests.engine.reading.builders import written

ORDERS = "order,sku,name\n1,71,Apron\n1,POST,Postage\n2,72,Bowl\n2,POST,Postage\n2,V,Gift voucher\n"


def test_the_ticked_skus_are_ignored_in_one_edit(driver, tmp_path):
    bar = driver.window.overview.summary
    assert not bar.isVisible()  # the sample was not read from files
    driver.window.opener.open(written(tmp_path, ORDERS))
    driver.finish()
    before = "2 orders, 5 lines, 4 SKUs, 5 pieces, no dates, 0 rows left out"
    assert (bar.line.text(), bar.match_button.isVisible()) == (before, False)
    driver.click(bar.choose_button)
    assert [bar.chooser.skus.topLevelItem(0).text(at) for at in range(3)] == ["POST", "Postage", "2"]
    bar.chooser.skus.topLevelItem(1).setCheckState(0, Qt.CheckState.Unchecked)
    driver.click(bar.chooser.ignore_button)
    driver.finish()
    assert marks_of(driver.workspace.draft["SKUs"]) == {"POST": True, "V": False}
    assert bar.line.text() == "2 orders, 3 lines, 3 SKUs, 3 pieces, no dates, 2 rows left out"
    assert not (bar.choose_button.isVisible() or bar.chooser.skus.isVisible())
    driver.command("undo")
    driver.finish()
    assert (bar.line.text(), bar.choose_button.isVisible()) == (before, True)


def test_codes_are_matched_in_one_edit(driver, tmp_path):
    driver.load(
        read_site([written(tmp_path, ORDERS), written(tmp_path, "location,sku\nA-1,071\nA-2,072\n", "bins.csv")])
    )
    bar, draft = driver.page("data").summary, driver.workspace.draft
    assert "2 codes differently (leading zeros), such as 71 and 071" in bar.matches_text.text()
    driver.click(bar.match_button)
    driver.finish()
    assert (driver.workspace.draft["Locations"].keys("sku"), bar.match_button.isVisible()) == ({"71", "72"}, False)
    driver.command("undo")
    assert driver.workspace.draft is draft


def test_an_import_brings_the_summary_into_sight(driver, tmp_path, runs):
    driver.load(read_site(written(tmp_path, ORDERS)))
    driver.page("zones")
    driver.window.opener.start_import([written(tmp_path, "order,sku\n3,71\n", "more.csv")])
    driver.click_through()
    assert driver.window.overview.summary.line.isVisible()


def test_a_note_of_a_row_that_was_left_out_selects_no_other_row(driver, tmp_path):
    driver.load(site := read_site(written(tmp_path, "order,sku,quantity\n1,A,1\n1,B,-1\n2,A,2\n")))
    page = driver.page("data")
    page.problems.chosen.emit(next(each for each in site.findings if each.row == 3))
    assert (page.sheet_name, page.table.selectedIndexes(), page.table.currentIndex().isValid()) == ("Orders", [], False)
    assert "Row 3 was left out" in driver.window.statusBar().text.text()
