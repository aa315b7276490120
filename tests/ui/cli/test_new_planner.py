"""A planner that is only added to the engine's list gets the whole command line."""

import json

import pytest

from engine import Monitor
from engine.planners.registry import PLANNERS
from engine.project.file import read_project
from tests.toy.planner import BenchPlanner

ORDERS = "order,sku\n1,A\n1,B\n2,C\n3,C\n3,D\n4,D\n5,D\n"  # 7 lines: A and B have 1, C has 2 and D has 3


@pytest.fixture
def orders(tmp_path, monkeypatch):
    monkeypatch.setitem(PLANNERS, "bench", BenchPlanner())
    (tmp_path / "export.csv").write_text(ORDERS)
    return tmp_path / "export.csv"


def test_it_has_a_command_with_its_own_flag(run, orders, tmp_path):
    status, out, _ = run("bench", orders, "--places", 3, "--json", "--out", tmp_path / "plan")
    assert (status, json.loads(out)["figures"], json.loads(out)["baseline"]) == (0, {"fetches": 1}, {"fetches": 3})
    assert (tmp_path / "plan" / "shelf.csv").read_text("utf-8-sig").split() == ["place,sku", "1,D", "2,C", "3,A"]


def test_it_is_checked_planned_with_the_others_and_saved(run, orders, tmp_path):
    assert "The bench planner has its data." in run("check", orders)[1]
    status, out, _ = run("plan", orders, "--iterations", 100, "--out", tmp_path / "site.slotwise")
    assert (status, "Puts 2 SKUs on the shelf." in out) == (0, True)
    plans = read_project(tmp_path / "site.slotwise", Monitor()).plans
    assert (list(plans), plans["bench"].figures) == (list(PLANNERS), {"fetches": 2})


def test_its_methods_are_compared(run, orders):
    (table,) = json.loads(run("study", "methods", orders, "--planner", "bench", "--quick", "--json")[1])["tables"]
    assert {row["method"]: row["mean"] for row in table["rows"]} == {"best": 2, "first": 5}
