import io
import json
import signal
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from engine import Monitor
from engine.planners.pods.planner import TASK
from engine.project.file import read_project
from engine.solving import options
from ui import log
from ui.cli import commands as cli
from ui.cli import display, terminal

ROOT = Path(__file__).parents[3]
ORDERS = "InvoiceNo,StockCode,Quantity\nC0,S1,-1\n" + "".join(f"{n // 3},S{n * n % 53},1\n" for n in range(300))
QUICK = ("--iterations", 2000)
FIGURE_KEYS = {
    "pods": {"pod_visits", "correlation_gain"},
    "sequence": {"unit_trips"},
    "zones": {"distance"},
    "waves": {"hours", "peak_totes"},
}


@pytest.fixture
def orders(tmp_path):
    (tmp_path / "export.csv").write_text(ORDERS)
    return tmp_path / "export.csv"


def test_plan_takes_bare_orders_to_a_workbook(run, orders, tmp_path):
    status, out, err = run("plan", orders, *QUICK, "--out", tmp_path / "plan.xlsx")
    assert status == 0
    assert "Pod visits, held-out orders" in out
    assert "Left out 1 row with returns" in err
    assert {"Summary", "Pod plan", "Pallet sequence", "Moves"} <= set(load_workbook(tmp_path / "plan.xlsx").sheetnames)


def test_json_is_all_that_is_printed(run, orders):
    plans = json.loads(run("plan", orders, *QUICK, "--json")[1])
    assert list(plans) == list(FIGURE_KEYS)
    for name, keys in FIGURE_KEYS.items():
        alone = json.loads(run(name, orders, *QUICK, "--json")[1])
        assert {"planner", "method", "seconds", "figures", "held_out", "baseline", "bound", "optimal"} <= alone.keys()
        assert keys <= alone["figures"].keys()
        assert (alone["planner"], alone["figures"]) == (name, plans[name]["figures"])


def test_a_method_applies_to_the_planners_that_have_it(run, orders):
    plans = json.loads(run("plan", orders, *QUICK, "--method", "first-need", "--json")[1])
    assert [plan["method"] for plan in plans.values()][:3] == ["best", "first-need", "best"]


def test_the_zones_flags_reach_the_planner(run, orders):
    capped = json.loads(run("zones", orders, *QUICK, "--max-moves", 5, "--max-load", 3, "--keep-blocks", "--json")[1])
    assert 0 < capped["moves"] <= 5
    ranked = (run("zones", orders, *QUICK, "--method", "model-a", "--ranking", each, "--json")[1] for each in "ab")
    assert len({json.loads(each)["figures"]["distance"] for each in ranked}) == 2


def test_check_counts_and_lists(run, orders):
    status, out, _ = run("check", orders, "--json")
    told = json.loads(out)
    assert (status, told["orders"], told["skus"]) == (0, 100, 27)
    assert told["problems"][0].keys() == {"severity", "sheet", "row", "column", "message"}
    orders.write_text("order,sku,quantity\n1,A,x\n")
    status, out, _ = run("check", orders, "--json")
    assert (status, json.loads(out)["problems"][0]["row"]) == (2, 2)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [(("--method", "magic"), "Choose best"), (("--holdout", 2), "holdout"), (("--out", ROOT / "main.py"), "is a file")],
)
def test_unusable_arguments_exit_with_2(run, orders, words, complaint):
    status, out, err = run("pods", orders, *words)
    assert (status, out) == (2, "")
    assert complaint in err


def test_stock_that_cannot_fit_exits_with_3(run, tmp_path):
    for name, text in {"orders": "order,sku\n1,A", "skus": "sku,required_slots\nA,3", "pods": "pod,slot\nP,1"}.items():
        (tmp_path / f"{name}.csv").write_text(text)
    status, _, err = run("pods", tmp_path)
    assert status == 3
    assert "2 slots, for A" in err


def test_reading_options_and_several_files(run, orders, tmp_path):
    (more := tmp_path / "more.csv").write_text("Bon;Ding;Datum\nX1;NEW;03/04/2025\n")
    status, out, _ = run("check", orders, more)
    assert (status, "--map" in out) == (2, True)
    options = ("--map", "order=Bon", "--map", "Orders.sku=Ding", "--dates", "day-first", "--json")
    assert json.loads(run("check", orders, more, *options)[1])["orders"] == 101
    assert json.loads(run("check", orders, "--replace", more, *options)[1])["orders"] == 1


def test_a_project_takes_plans_and_more_orders_and_no_other_is_overwritten(run, orders, tmp_path):
    project = tmp_path / "site.slotwise"
    (more := tmp_path / "more.csv").write_text("order,sku\nX1,S1\n")
    assert run("pods", orders, *QUICK, "--out", project)[0] == 0
    assert run("import", project, more, "--out", project)[0] == 0
    assert run("import", more, "--out", project)[0] == 2
    assert json.loads(run("check", project, "--json")[1])["orders"] == 101
    assert list(read_project(project, Monitor()).plans) == ["pods"]


def test_planning_into_a_project_stores_its_sheets_once(run, orders, tmp_path):
    project = tmp_path / "site.slotwise"
    assert [run(*words, *QUICK, "--out", project)[0] for words in (("pods", orders), ("zones", project))] == [0, 0]
    assert list(read_project(project, Monitor()).plans) == ["pods", "zones"]
    with ZipFile(project) as archive:
        assert [name for name in archive.namelist() if name.endswith("orders.csv")] == ["orders.csv"]


def test_an_unexpected_error_goes_to_the_log(run, orders, monkeypatch):
    monkeypatch.setattr(cli, "site_counts", lambda _: 1 / 0)
    status, _, err = run("check", orders)
    assert (status, str(log.log_file()) in err) == (1, True)
    assert "ZeroDivisionError" in log.log_file().read_text()


def test_studies_are_listed_run_and_written(run, orders, tmp_path):
    assert "waves-paper" in run("study")[1]
    status, out, _ = run("study", "buffers", orders, "--quick", "--time-limit", 0.02, "--json", "--out", tmp_path / "b")
    assert (status, [row["buffers"] for row in json.loads(out)["tables"][0]["rows"]]) == (0, [1, 2, 3, 4, 5, 6])
    assert (tmp_path / "b" / "runs.csv").exists()
    assert [run("study", *words)[0] for words in (["magic"], ["pods-paper", orders], ["methods", "--seeds", 0])] == [
        2
    ] * 3


def test_template_never_overwrites(run, tmp_path):
    assert [run("template", tmp_path / "site.xlsx")[0] for _ in range(2)] == [0, 2]


def test_ctrl_c_writes_the_best_plan_so_far(run, orders, tmp_path, monkeypatch):
    def interrupt(_, progress):
        if progress.planner:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(terminal._Bar, "show", interrupt)
    status, out, _ = run("plan", orders, "--time-limit", 3600, "--out", tmp_path / "plan")
    assert status == 0
    assert "Stopped early" in out
    assert (tmp_path / "plan" / "unit_trips.csv").exists()


def test_a_terminal_gets_a_progress_bar_and_a_pipe_does_not(run, orders, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    assert "%|" not in run("pods", orders, *QUICK)[2]
    monkeypatch.setattr(sys, "stderr", screen := Terminal())
    run("pods", orders, *QUICK)
    assert f"{TASK} " in screen.getvalue()
    assert "%|" in screen.getvalue()


def test_without_a_display_the_sample_is_planned_into_a_new_workbook(run, tmp_path, monkeypatch):
    monkeypatch.setattr(cli, "has_display", lambda: False)
    monkeypatch.setattr(options, "DEFAULT_SECONDS", 0.05)
    monkeypatch.chdir(tmp_path)
    Path("slotwise-plan.xlsx").write_text("mine")
    status, out, _ = run()
    assert (status, Path("slotwise-plan.xlsx").read_text()) == (0, "mine")
    assert "no display" in out
    assert "Pod plan" in load_workbook("slotwise-plan-2.xlsx").sheetnames


def test_missing_libraries_are_named_with_their_packages(run, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(display, "_loads", lambda library: library != "libEGL.so.1")
    status, _, err = run()
    assert status == 2
    assert "missing: libEGL.so.1." in err
    assert "install libegl1" in err


def test_starting_loads_neither_qt_nor_the_compiler():
    code = "import sys, ui.cli; print(sorted({'PySide6', 'numba', 'ortools'} & sys.modules.keys()))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"
