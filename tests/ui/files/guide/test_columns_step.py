import pytest

from engine.reading.importing import ImportMode
from tests.engine.reading.builders import rows_of, told, written
from tests.ui.driver import choose

pytestmark = pytest.mark.usefixtures("runs")
ODD = "Bon;Ding;Datum\n1;A;03/04/2025\n"


def test_the_import_dialog_maps_asks_and_remembers(driver, tmp_path, pick, answers):
    pick(written(tmp_path, ODD, "week 1.csv"))
    driver.command("open")
    dialog = driver.dialog()
    assert (dialog.next_button.isEnabled(), dialog.columns.form.preview.table.item(0, 2).text()) == (False, "A")
    choose(dialog.columns.form.columns["order"], 0)
    choose(dialog.columns.form.columns["sku"], 1)
    driver.click(dialog.next_button)
    assert "either the day or the month" in driver.dialog().columns.questions.message.text()
    choose(dialog.columns.form.answers["dates"], "month-first")
    driver.click(dialog.next_button)
    driver.finish()

    pick(written(tmp_path, ODD.replace("1;A;03", "2;B;05"), "week 2.csv"))
    driver.command("import")
    driver.click(driver.dialog().files.choose_button)
    assert driver.dialog().destination.mode is ImportMode.APPEND
    driver.click(driver.dialog().next_button)
    driver.finish()
    assert [f"{date:%b}" for (date,) in rows_of(driver.workspace.site, "Orders", "date")] == ["Mar", "May"]
    driver.command("undo")
    assert len(driver.workspace.draft["Orders"]) == 1


def test_the_dialog_asks_with_examples_and_shows_what_is_left_out(driver, tmp_path):
    rows = "1,K1,T7,2\n1,K2,T8,1\n2,K1,T8,-1\n2,K3,T7,4\n3,K2,T9,1\nTotal,,,7\n"
    driver.window.opener.open(written(tmp_path, f"Order,Item,Article,Qty\n{rows}", "export.csv"))
    dialog = driver.dialog()
    answers = dialog.columns.questions.buttons
    assert [each.text() for each in answers] == ["'Item' (K1, K2, K3)", "'Article' (T7, T8, T9)"]
    assert not dialog.next_button.isEnabled()
    assert dialog.columns.form.columns["sku"].itemText(3).endswith("(T7, T8, T9)")

    driver.click(answers[1])
    driver.finish()
    preview = dialog.columns.form.preview
    assert preview.summary.text() == "3 orders, 4 lines, 3 SKUs, 8 pieces, no dates, 2 rows left out"
    preview.tabs.setCurrentIndex(1)
    shown = [(preview.table.verticalHeaderItem(at).text(), preview.table.item(at, 0).text()) for at in range(2)]
    assert shown == [("7", "with totals"), ("4", "with returns or cancellations")]
    driver.click(dialog.next_button)
    driver.finish()
    assert driver.workspace.site.skus.tolist() == ["T7", "T8", "T9"]


def test_the_dialog_asks_whether_a_list_is_stock_or_orders(driver, tmp_path):
    stock = written(tmp_path, "Order,Item,Bin\n7,A,X-01-1\n8,B,X-02-1\n", "list.csv")
    driver.window.opener.start_import([written(tmp_path, "order,sku\n1,A\n1,B\n"), stock])
    dialog = driver.dialog()
    assert (dialog.columns.list.currentRow(), dialog.next_button.isEnabled()) == (1, False)
    driver.click(next(each for each in dialog.columns.questions.buttons if each.text() == "Aisle stock"))
    driver.finish()
    driver.click(dialog.destination.modes[None])
    driver.click_through()
    assert rows_of(driver.workspace.site, "Locations", "sku") == [["A"], ["B"]]


def test_a_file_with_only_a_header_holds_up_no_import(driver, tmp_path):
    driver.window.opener.start_import([written(tmp_path, "order,sku\n1,A\n"), written(tmp_path, "Bon,Ding\n", "b.csv")])
    driver.click(driver.dialog().next_button)
    driver.finish()
    assert "b.csv has no rows of data" in told(driver.workspace.site)


def test_another_file_leaves_the_columns_that_were_chosen_by_hand(driver, tmp_path, pick):
    driver.drop(written(tmp_path, "Order,Item,Article\n1,K1,T7\n1,K2,T8\n2,K1,T8\n", "export.csv"))
    dialog = driver.dialog()
    driver.click(dialog.columns.questions.buttons[1])
    driver.click(dialog.destination.modes[None])
    driver.finish()
    assert "add your stock report" in dialog.columns.questions.message.text()
    pick(written(tmp_path, "sku,bin\nT7,A-01-1\nT8,A-02-1\n", "stock.csv"))
    driver.click(dialog.columns.add_button)
    driver.click_through()
    assert driver.workspace.draft["Orders"].keys("sku") == {"t7", "t8"}


def test_a_warning_points_to_the_boxes_of_this_step(driver, tmp_path):
    driver.drop(written(tmp_path, "Order,SKU,Qty,Qty shipped\n1,A,2,1\n1,B,3,3\n2,A,5,4\n"))
    assert "choose it in the boxes above." in driver.dialog().columns.questions.message.text()


def test_a_file_that_was_corrected_meanwhile_keeps_the_choices_and_not_the_old_rows(driver, tmp_path):
    driver.drop(path := written(tmp_path, "Order,Item,Article\n1,K1,T7\n1,K2,T8\n2,K1,T8\n", "export.csv"))
    driver.click((dialog := driver.dialog()).columns.questions.buttons[1])
    driver.click(dialog.destination.modes[None])
    driver.finish()
    path.write_text("Order,Item,Article\n1,K1,T7\n1,K2,T9\n2,K1,T9\n")
    driver.drop(path, on=dialog)
    driver.click_through()
    assert driver.workspace.draft["Orders"].keys("sku") == {"t7", "t9"}


def test_baskets_below_a_header_are_named_beside_the_question(driver, tmp_path):
    driver.drop(written(tmp_path, "Order,Item 1,Item 2,Item 3\n1,A\n2,B,A\n3,C,A,B\n4,A,C\n5,B,C,A\n"))
    assert "a row for each order line" in driver.dialog().columns.questions.message.text()
