import subprocess
import sys
import threading
from pathlib import Path

from openpyxl import load_workbook

from engine import Options, plan_pods
from engine.planners.pods.evaluate import objective_figure
from engine.planners.registry import PLANNERS
from tests.engine.planners.pods.builders import pod_site
from tests.engine.planners.sequence.builders import WORKED_NEEDS, refill_site
from ui.app import theme
from ui.widgets import dialogs

ROOT = Path(__file__).parents[3]


def test_open_run_step_and_export(driver, tmp_path, pick, short_runs):
    window, orders = driver.window, tmp_path / "export.csv"
    orders.write_text("Order No.,Item\n" + "".join(f"{n // 3},S{n * n % 101}\n" for n in range(600)))
    pick(orders)
    driver.command("import")
    assert not window.commands["export"].isEnabled()
    driver.click(driver.dialog().files.choose_button)
    driver.click(driver.dialog().destination.modes[None])
    assert driver.click_through() == ["Columns"]
    assert (window.overview.title.text(), window.recent.names) == ("export", [str(orders)])
    assert window.overview.isVisible()
    for name in PLANNERS:
        page = driver.page(name)
        driver.click(page.bar.buttons["first"])
        driver.click(page.bar.buttons["next"])
        driver.until(lambda page=page: page.playback.position == 1)
        steps = page.plan.timeline.journeys if name == "waves" else page.plan.timeline
        assert page.bar.caption.text() == steps.caption(0)

    pick(tmp_path / "lists")
    driver.command("export-plans")
    driver.finish()
    assert load_workbook(tmp_path / "lists.xlsx")["Pod plan"].max_row == window.pages["pods"].playback.length + 1
    assert "lists.xlsx" in window.status.text.text()


def start_endless_run(driver):
    page = driver.page("pods")
    page.settings.seconds.setValue(3600)
    driver.click(page.run_button)
    driver.until(
        lambda: (
            len(page.details.curve.points) > 1 and page.details.curve.points[-1][1] < page.details.curve.points[0][1]
        ),
        300,
    )
    return page


def test_stop_keeps_the_best_plan(driver):
    page = start_endless_run(driver)
    assert page.run_button.text() == "Stop"
    assert driver.window.status.meter.isVisible()
    shown = page.details.curve.points[-1][1]
    driver.click(page.run_button)
    driver.finish()
    assert page.plan.stopped
    assert objective_figure(page.plan.problem.for_trial, page.plan.assignment) <= shown  # the curve was the trial's
    assert page.run_button.text() == "Run"


def test_closing_during_a_run_leaves_no_thread(driver):
    start_endless_run(driver)
    driver.window.close()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith(("job", "search"))]


def test_opening_another_site_drops_the_run_under_way(driver):
    start_endless_run(driver)
    driver.load(refill_site(WORKED_NEEDS, 2))
    assert driver.workspace.plans == {}


def test_a_bad_file_is_explained_and_nothing_is_lost(planned, tmp_path):
    (tmp_path / "bad.csv").write_text("order,sku\n1,A\n2,B,<b>x\n")
    planned.drop(tmp_path / "bad.csv")
    planned.click(planned.dialog().next_button)
    planned.finish()
    assert "Orders, row 3: This row has more cells" in planned.message()
    assert list(planned.workspace.current_plans) == list(PLANNERS)


def test_stock_that_cannot_fit_is_explained(driver):
    driver.load(pod_site(["."], "AB", ["AB"]))
    driver.command("run")
    driver.finish()
    assert "1 more slot" in driver.message()


def test_a_page_without_data_says_so_and_leads_to_data(driver):
    driver.load(refill_site(WORKED_NEEDS, 2))
    page = driver.page("pods")
    assert not page.canvas.isVisible()
    driver.click(page.lacking.data_button)
    assert driver.window.data.isVisible()
    assert driver.page("sequence").canvas.isVisible()


def test_a_new_pod_plan_outdates_its_sequence_which_is_not_exported(planned, tmp_path, monkeypatch, pick):
    planned.workspace.adopt({"pods": plan_pods(planned.workspace.site, Options(method="random"))})
    planned.finish()
    assert "pods has changed" in planned.page("sequence").strip.text.text()
    monkeypatch.setattr(dialogs, "confirm", lambda *_: True)
    pick(tmp_path / "plan.xlsx")
    planned.command("export-plans")
    planned.finish()
    names = load_workbook(tmp_path / "plan.xlsx").sheetnames
    assert ("Pod plan" in names, "Pallet sequence" in names) == (True, False)


def test_dark_colours_reach_the_drawing(planned):
    page = planned.page("pods")
    for scheme, colours in (("dark", theme.DARK), ("light", theme.LIGHT)):
        planned.command(scheme)
        assert page.floor.grab().toImage().pixelColor(1, 1).name() == colours.panel


def test_the_window_fits_a_small_screen(planned):
    for name in planned.window.pages:
        planned.page(name)
    least = planned.window.minimumSizeHint()
    assert least.width() <= 1366
    assert least.height() <= 690


def test_the_self_test_passes_and_takes_its_pictures(tmp_path, sample_plans):
    command = [sys.executable, ROOT / "main.py", "self-test", "--screenshots", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=400)
    assert done.returncode == 0, done.stdout + done.stderr
    assert {"overview", "data", *PLANNERS} <= {picture.stem for picture in tmp_path.glob("*.png")}
