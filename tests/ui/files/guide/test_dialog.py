from engine import read_site
from tests.engine.reading.builders import written
from tests.ui.driver import choose
from tests.ui.files.exports import PATH, bins, order_export, pick_list, stock_report


def test_two_exports_lead_to_a_move_list_between_the_sites_own_bins(driver, tmp_path, pick, short_runs):
    driver.command("new")
    dialog = driver.dialog()
    assert not dialog.next_button.isEnabled()
    pick(order_export(tmp_path))
    driver.click(dialog.files.choose_button)
    driver.finish()
    assert dialog.step is dialog.files and "invents a warehouse" in dialog.files.stock.shown.text()
    driver.drop(stock_report(tmp_path, bins()), on=dialog)
    assert dialog.step is dialog.columns
    driver.click(dialog.next_button)
    driver.finish()
    assert dialog.layout_step.aisles.summary.text() == "3 aisles up to 18 m long, 36 bins, 36 SKUs"
    driver.click(dialog.next_button)
    driver.click(dialog.picking.question.routes.buttons["s-shape"])
    dialog.picking.question.cart_orders.setValue(3)
    assert not dialog.picking.question.pickers.isVisible()  # there are no zones
    driver.click(dialog.next_button)
    driver.finish()

    page, settings = driver.window.pages["zones"], driver.workspace.site.settings
    moves = page.plan.sheets()["Moves"]
    assert page.isVisible() and (settings["route"], settings["cart_orders"]) == ("s-shape", 3)
    assert len(moves) and {*moves["from"], *moves["to"]} <= {*bins(), "STAGING"}


def test_back_keeps_the_answers_and_the_import_is_one_step_to_undo(driver, tmp_path, runs):
    driver.load(read_site(order_export(tmp_path)))
    before = driver.workspace.draft
    driver.drop(stock_report(tmp_path, bins(PATH)))
    dialog = driver.dialog()
    driver.click(dialog.next_button)
    driver.finish()
    dialog.layout_step.aisles.form.bay_length.setValue(2)
    driver.click(dialog.next_button)  # while it is still being laid out
    driver.finish()
    dialog.picking.question.cart_orders.setValue(6)
    for _ in range(3):
        driver.click(dialog.back_button)
    assert dialog.step is dialog.files and driver.workspace.draft is before
    driver.click(dialog.next_button)
    choose(dialog.columns.form.answers["dates"], "month-first")  # so that the files are imported anew
    assert driver.click_through() == ["Columns", "Layout", "Picking"]
    site = driver.workspace.site
    assert (site.tables["Locations"]["depth"].max(), site.settings["cart_orders"], runs) == (11, 6, [["zones"]])
    driver.command("undo")
    assert driver.workspace.draft is before


def test_next_weeks_exports_need_one_click_unless_a_new_code_does_not_match(driver, tmp_path, runs):
    driver.load(read_site([order_export(tmp_path), stock_report(tmp_path, [*bins(), "DOCK"])]))
    driver.command("layout")
    driver.dialog().layout_step.aisles.form.facing.click()
    driver.click_through()

    driver.drop(order_export(tmp_path, 500, "week 2.csv"), stock_report(tmp_path, [*bins()[::-1], "DOCK"], "s2.csv"))
    assert driver.dialog().next_button.text() == "Import and plan"
    assert driver.click_through() == ["Columns"]
    assert driver.workspace.status.counts["orders"] == 200  # both weeks
    locations = driver.workspace.site.tables["Locations"].set_index("location")
    assert (locations["depth"].max(), locations["sku"]["A-03-06-2"], runs) == (7.5, "K0", [["zones"]])

    driver.drop(stock_report(tmp_path, [*bins(), "DOCK", "YARD"], "s3.csv"))
    assert driver.click_through() == ["Columns", "Layout"]


def test_the_orders_of_another_warehouse_start_a_new_one(driver, tmp_path):
    driver.drop(written(tmp_path, "order,sku\n" + "".join(f"{at // 2},X{at}\n" for at in range(40))))
    assert driver.dialog().destination.mode is None and driver.dialog().destination.modes[None].isVisible()


def test_pod_stock_leads_to_the_page_that_says_what_it_still_needs(driver, tmp_path, runs):
    driver.command("new")
    driver.drop(order_export(tmp_path), stock_report(tmp_path, bins("P{}{}-{}"), "Pod stock.csv"), on=driver.dialog())
    assert driver.click_through() == ["Columns", "Layout"]
    assert driver.window.pages["pods"].isVisible() and runs == []


def test_an_opened_pick_list_is_confirmed_and_asks_about_saving_once(planned, tmp_path, answers, runs):
    answers.append("Don't save")
    planned.window.opener.open(pick_list(tmp_path))
    assert planned.click_through() == ["Columns", "Layout", "Picking"]
    assert (planned.workspace.draft["Aisles"].keys("aisle"), runs) == ({"a1", "a2"}, [["zones"]])


def test_stock_takes_the_place_of_aisles_from_numbers(driver, tmp_path, runs):
    driver.command("new")
    dialog = driver.dialog()
    driver.click(dialog.files.numbers_button)
    dialog.numbers.keep.setChecked(False)
    driver.click_through()
    assert len(driver.workspace.draft["Aisles"]) == 8
    driver.drop(stock_report(tmp_path, bins()))
    assert driver.dialog().goal() == ("", "Import")  # there are no orders yet
    driver.click_through()
    draft = driver.workspace.draft
    assert (len(draft["Aisles"]), len(draft["Locations"]), runs) == (3, 36, [])


def test_codes_that_are_spelled_differently_are_offered_before_any_plan(driver, tmp_path, runs):
    stock = written(tmp_path, "sku,bin\n071,A-01-1\n072,A-02-1\n", "stock.csv")
    driver.drop(written(tmp_path, "order,sku\n1,71\n1,72\n"), stock)
    driver.click(driver.dialog().destination.modes[None])
    driver.click_through()
    assert driver.window.overview.summary.match_button.isVisible() and runs == []


def test_a_file_that_cannot_be_read_leaves_the_others_and_any_can_be_removed(driver, tmp_path):
    before = driver.workspace.draft
    driver.command("new")
    dialog = driver.dialog()
    driver.drop(orders := order_export(tmp_path), on=dialog)
    driver.drop(tmp_path / "gone.xlsx", on=dialog)
    assert "gone.xlsx" in driver.message()
    assert (dialog.paths, dialog.next_button.isEnabled()) == ([orders], True)
    driver.click(dialog.files.remove_buttons[0])
    assert (dialog.paths, dialog.next_button.isEnabled()) == ([], False)
    dialog.reject()
    assert driver.workspace.draft is before


def test_the_layout_of_an_invented_warehouse_asks_for_a_stock_list(driver, tmp_path):
    driver.load(read_site(order_export(tmp_path)))
    driver.workspace.command_wanted.emit("layout")
    files = driver.dialog().files
    assert "invented" in files.note.text() and files.note.isVisible()


def test_a_warehouse_with_orders_takes_any_file_without_asking_for_orders_and_stock(driver, tmp_path):
    driver.load(read_site(order_export(tmp_path)))
    driver.command("import")
    dialog = driver.dialog()
    assert "orders" not in dialog.files.task and not dialog.files.needs.isVisible()
    driver.drop(written(tmp_path, "sku,quantity\nK35,4\n", "delivery.csv"), on=dialog)
    assert dialog.step is dialog.columns


def test_orders_with_pack_sizes_are_not_told_to_add_stock(driver, tmp_path):
    driver.command("new")
    packs = written(tmp_path, "sku,cases_per_tote,cases_per_pallet\nK35,4,40\n", "packs.csv")
    driver.drop(order_export(tmp_path), packs, on=(dialog := driver.dialog()))
    assert dialog.step is dialog.columns and "stock" not in dialog.columns.questions.message.text()
