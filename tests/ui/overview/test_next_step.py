from engine import Options, plan_site
from tests.engine.reading.builders import read
from tests.engine.reading.lists.builders import ORDERS, site_with, stock


def advice(driver):
    bar = driver.page("overview").next_step
    driver.finish()
    driver.until(lambda: not driver.window.overview._stale)
    return bar.advice.text(), bar.button.text()


def plan(driver):
    driver.workspace.adopt(plan_site(driver.workspace.site, Options(iterations=1000)))
    driver.finish()


def test_orders_alone_lead_to_examples_and_then_to_the_stock_report(driver, tmp_path):
    driver.load(read(tmp_path, ORDERS))
    examples = "Press Run to plan Pods, Sequence, Zones and Waves, as examples on an invented warehouse."
    assert advice(driver) == (examples, "")
    plan(driver)
    assert advice(driver) == (
        "These plans are examples. Import your stock report to plan your own warehouse.",
        "Import…",
    )
    driver.click(driver.window.overview.next_step.button)
    driver.dialog().reject()


def test_own_aisles_lead_to_the_work_lists_and_an_edit_back_to_run_or_the_data(driver, tmp_path):
    driver.load(site_with(tmp_path, stock("A-01-1,B", "B-03-1,A")))
    others = "Pods, Sequence and Waves lack data, as said below."
    assert advice(driver) == (f"Press Run to plan Zones. {others}", "")
    plan(driver)
    hand_out = f"Check what is assumed below, and hand out the work for Zones. {others}"
    assert advice(driver) == (hand_out, "Export the work lists…")
    assert driver.window.overview.cards["zones"].answer.text() == driver.workspace.plans["zones"].answer()
    driver.workspace.change_settings({"cart_orders": 2})
    assert advice(driver) == (f"Press Run to plan Zones again. {others}", "")
    driver.workspace.change_settings({"cart_orders": -1})
    assert advice(driver)[1] == "Go to Data"
