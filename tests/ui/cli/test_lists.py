import json

import pytest
from openpyxl import load_workbook

QUICK = ("--method", "random", "--iterations", 2000)


@pytest.fixture
def orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text("order,sku\n" + "".join(f"{n // 3},S{n * n % 53}\n" for n in range(300)))
    return "orders.csv"


def test_the_lists_are_written_alone_or_beside_the_tables(run, orders):
    status, out, _ = run("pods", orders, *QUICK, "--lists", "alone.xlsx", "--json")
    assert (status, json.loads(out)["planner"]) == (0, "pods")
    assert load_workbook("alone.xlsx").sheetnames == ["Summary", "Put-away"]
    status, out, _ = run("sequence", orders, *QUICK, "--lists", "lists.xlsx", "--out", "plan.xlsx")
    assert (status, out.splitlines()[-1]) == (0, "Written to plan.xlsx and lists.xlsx")
    assert load_workbook("lists.xlsx").sheetnames == ["Summary", "Put-away", "Refill station"]
    assert load_workbook("plan.xlsx").sheetnames == ["Summary", "Pod plan", "Pallet sequence", "Unit trips"]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("--lists", "lists.csv"), "Let it end in .xlsx"),
        (("--lists", "a.xlsx", "--out", "./a.xlsx"), "a name of its own"),
        (("--lists", "site.xlsx"), "holds the data that was read"),
    ],
)
def test_a_bad_name_is_refused_before_the_search(run, orders, monkeypatch, words, said):
    run("import", orders, "--out", "site.xlsx")
    monkeypatch.setattr("ui.cli.commands.plan_named", lambda *_: pytest.fail("it searched"))
    status, _, errors = run("pods", "site.xlsx", *words)
    assert (status, said in errors) == (2, True)
