import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QLabel

from engine.reading.importing import ImportMode
from tests.engine.planners.pods.delivery.builders import delivery_site
from tests.engine.reading.builders import rows_of, written

ORDERS = "Order No,Item\n1,A\n1,B\n2,A\n2,B\n3,A\n3,C\n4,B\n5,C\n5,D\n"


@pytest.fixture(autouse=True)
def quick(short_runs, monkeypatch):
    monkeypatch.setattr("ui.widgets.dialogs.confirm", lambda *_: True)


def stock(tmp_path, *pods):
    slots = ((pod, slot, sku) for pod, skus in enumerate(pods, 1) for slot, sku in enumerate(skus, 1))
    rows = "".join(f"P{pod},{slot},{sku.strip('.')}\n" for pod, slot, sku in slots)
    return written(tmp_path, f"Pod,Slot,Item\n{rows}", "stock.csv")


def note(tmp_path, rows):
    return written(tmp_path, f"Item No.,Description,Quantity\n{rows}", "delivery note.csv")


def shown_text(page):
    return "\n".join(each.text() for each in page.findChildren(QLabel) if each.isVisible())


def exported(driver, pick, path):
    pick(path)
    driver.command("export-plans")
    driver.finish()
    tables = {sheet.title: list(sheet.values) for sheet in load_workbook(path)}
    return lambda sheet, *names: sorted(
        tuple(row[tables[sheet][0].index(name)] for name in names) for row in tables[sheet][1:]
    )


def held(driver):
    return "".join(sku or "." for (sku,) in rows_of(driver.workspace.site, "Pods", "sku"))


def test_two_days_from_the_stock_and_the_delivery_to_the_lists(start_window, pick, answers, tmp_path):
    (driver := start_window()).window.opener.open_sample()
    driver.finish()
    delivery = note(tmp_path, "B,Bolt,20\nC,Clip,5\nN,New nut,3\nB,Bolt,10\nTotal,,38\n")
    driver.drop(written(tmp_path, ORDERS), stock(tmp_path, "A..", "D.."), delivery)
    driver.click_through()
    page = driver.window.pages["pods"]
    assert "how many pieces fill a slot, for B, C and N" in shown_text(page)
    assert not page.offer.plan_button.isEnabled()
    driver.click(page.offer.box)
    driver.qtbot.keyClicks(page.offer.box, "24")
    driver.click(page.offer.plan_button)
    driver.finish()
    assert "The default of 24 pieces a slot is assumed for B, C and N." in shown_text(page)
    assert not page.tabs.isTabVisible(1)
    page.boxes["station_orders"].setValue(2)
    driver.click(page.run_button)
    driver.finish()
    assert list(driver.workspace.current_plans) == ["pods", "sequence"]  # one Run gives both crews their lists
    page.table.selectRow(0)
    driver.click(page.lock_button)
    driver.finish()
    assert page.plan.locked
    lists = exported(driver, pick, tmp_path / "monday.xlsx")
    assert lists("Pod plan", "sku", "quantity") == [("B", 6), ("B", 24), ("C", 5), ("N", 3)]
    assert lists("Pallet sequence", "name", "quantity") == [("Bolt", 30), ("Clip", 5), ("New nut", 3)]
    assert sum(pieces for (pieces,) in lists("Unit trips", "quantity")) == 38
    sequence = driver.page("sequence")
    driver.click(sequence.apply_button)
    driver.finish()
    assert sorted(held(driver)) == list("ABBCDN")
    for waiting in (sequence, page):
        text = shown_text(driver.page(waiting.planner.name))
        assert "Waiting for the next delivery" in text and "required_slots" not in text

    answers.append("Plan what fits")
    driver.click(page.offer.import_button)
    pick(stock(tmp_path, "AB.", "DN."), note(tmp_path, "A,Anchor,50\nC,Clip,7\n"))
    driver.click(driver.dialog().files.choose_button)
    driver.click_through()
    assert not page.plan.locked and not driver.workspace.outdated
    assert "26 pieces of 1 SKU would need 2 more slots" in shown_text(page) and page.tabs.isTabVisible(1)
    lists = exported(driver, pick, tmp_path / "tuesday.xlsx")
    assert lists("Pod plan", "sku", "quantity") == lists("Unit trips", "sku", "quantity") == [("A", 24), ("C", 7)]
    assert lists("Not placed", "sku", "quantity", "slots") == [("A", 26, 2)]
    driver.click(page.apply_button)
    driver.finish()
    assert held(driver) in ("ABADNC", "ABCDNA")
    assert rows_of(driver.workspace.site, "Deliveries", "sku", "quantity") == [["A", 26]]
    assert "What did not fit waits" in page.bar.caption.text()


@pytest.fixture
def with_rest(driver, answers):
    driver.load(delivery_site(["A.", "D."], [("B", 35)]))
    page = driver.page("pods")
    answers += ["Cancel", "Plan what fits"]
    for is_planned in (False, True, True):  # the last run asks nothing, as the rest has been accepted
        driver.click(page.run_button)
        driver.finish()
        assert (page.plan is not None) == is_planned
    driver.click(page.apply_button)
    driver.finish()
    return driver


@pytest.mark.parametrize(
    ("mode", "delivered"), [(ImportMode.REPLACE, [["C", 7]]), (ImportMode.APPEND, [["B", 15], ["C", 7]])]
)
def test_the_rest_is_replaced_with_a_word_or_added_to_and_the_stock_is_fresh(with_rest, tmp_path, mode, delivered):
    driver = with_rest
    driver.drop(stock(tmp_path, "A.", ".."), note(tmp_path, "C,Clip,7\n"))
    dialog = driver.dialog()
    assert dialog.destination.mode is ImportMode.REPLACE
    driver.click(dialog.destination.modes[mode])
    assert ("replaces what did not fit" in dialog.columns.questions.message.text()) == (mode is ImportMode.REPLACE)
    driver.click_through()
    assert (rows_of(driver.workspace.site, "Deliveries", "sku", "quantity"), held(driver)) == (delivered, "A...")


def test_the_days_orders_extend_the_history_while_its_delivery_replaces_the_last(driver, tmp_path):
    driver.load(delivery_site(["A.", "D."], [("B", 5)]))
    driver.drop(written(tmp_path, "order,sku\n77,A\n"), note(tmp_path, "C,Clip,7\n"))
    driver.click_through()
    assert len(driver.workspace.site.tables["Orders"]) == 10
    assert rows_of(driver.workspace.site, "Deliveries", "sku") == [["C"]]


def test_a_delivery_to_a_warehouse_that_has_aisles_too_plans_only_its_refill(driver, runs, sample, tmp_path):
    driver.workspace.change_settings({"units_per_slot": 10})
    driver.drop(note(tmp_path, f"{sample.skus[0]},,7\n"))
    driver.click_through()
    assert runs == [["pods", "sequence"]] and driver.window.pages["pods"].isVisible()


def test_a_list_of_item_and_quantity_is_asked_about(driver, tmp_path):
    driver.load(delivery_site(["A.", "D."], [("B", 5)]))
    driver.drop(written(tmp_path, "Item,Qty\nC,7\n", "export.csv"))
    dialog = driver.dialog()
    buttons = dialog.columns.questions.buttons
    assert [each.text() for each in buttons] == ["Deliveries", "SKUs", "Next wave"]
    assert not dialog.next_button.isEnabled()
    driver.click(buttons[0])
    driver.click_through()
    assert driver.workspace.plans["pods"].sheets()["Pod plan"]["quantity"].tolist() == [7]


def test_the_skus_that_lack_their_pieces_a_slot_are_listed_to_fill_in(driver):
    driver.load(delivery_site(["A.", "D."], [("N", 5, "Nut")], per_slot=0))
    driver.click(driver.page("pods").offer.sheet_button)
    driver.finish()
    draft = driver.workspace.draft
    assert driver.window.data.isVisible() and draft["SKUs"].text(0, "name") == "Nut"
    driver.workspace.edit("typing", draft.with_sheets(draft["SKUs"].with_value("units_per_slot", [0], 4.0)))
    driver.finish()
    assert driver.workspace.status.counts["incoming"] == 2
