import pytest

from engine import read_site
from engine.reading.importing import ImportMode
from tests.engine.reading.builders import rows_of, written
from tests.ui.driver import choose
from tests.ui.files.exports import order_export

pytestmark = pytest.mark.usefixtures("runs")
PACKS, TOTES = "sku,cases_per_tote,cases_per_pallet\nK35,4,40\n", "sku,tote_stock\nK35,8\n"


def offered(driver, *paths):
    """The preselected choice, and what the step says."""
    driver.drop(*paths)
    dialog = driver.dialog()
    return dialog.destination.modes[dialog.destination.mode].text(), dialog.columns.questions.message.text()


def test_the_same_orders_again_replace_their_first_reading(driver, tmp_path):
    driver.load(read_site(path := written(tmp_path, "Order,SKU,Qty,Qty shipped\n1,A,2,1\n1,B,3,3\n2,A,5,4\n")))
    choice, said = offered(driver, path)
    assert choice == "Replace these sheets" and "imported orders.csv before" in said
    choose(driver.dialog().columns.form.columns["quantity"], 3)
    driver.click_through()
    assert rows_of(driver.workspace.site, "Orders", "quantity") == [[1], [3], [4]]


def test_one_of_several_order_files_again_does_not_drop_the_others(driver, tmp_path):
    driver.load(read_site([order_export(tmp_path), second := order_export(tmp_path, 500, "week 2.csv")]))
    choice, said = offered(driver, second)
    assert choice == "Add rows to these sheets" and "counts a line twice" in said and "all your order files" in said
    driver.click((dialog := driver.dialog()).destination.modes[ImportMode.REPLACE])
    assert "drops the orders of your other files" in dialog.columns.questions.message.text()


def test_next_weeks_orders_under_the_same_name_are_added_also_beside_the_tote_stock(driver, tmp_path):
    driver.load(read_site(order_export(tmp_path)))
    choice, said = offered(driver, order_export(tmp_path, 500), written(tmp_path, TOTES, "totes.csv"))
    assert choice == "Add the orders, replace the others" and "before" not in said
    driver.click_through()
    assert driver.workspace.status.counts["orders"] == 200


@pytest.mark.parametrize(
    ("text", "expected", "words"),
    [
        (PACKS, "Update only these SKUs", "changes only cases_per_tote and cases_per_pallet"),
        (TOTES, "Replace the tote stock", "Waves counts its saving and its refill list again"),
    ],
)
def test_a_file_of_skus_says_what_it_changes(driver, tmp_path, text, expected, words):
    driver.load(read_site(order_export(tmp_path)))
    choice, said = offered(driver, written(tmp_path, text, "export.csv"))
    assert choice == expected and words in said


def test_a_next_wave_cannot_be_added(driver, tmp_path):
    driver.load(read_site(order_export(tmp_path)))
    assert offered(driver, order_export(tmp_path, 500, "next wave.csv"))[0] == "Replace the next wave"
    assert not driver.dialog().destination.modes[ImportMode.APPEND].isVisible()
