import pandas as pd
import pytest
from openpyxl import load_workbook

from engine import Monitor, Options, plan_site, plan_zones, write_plans
from engine.site.assumptions import confirmed
from engine.site.building import site_of
from engine.studies.catalogue import STUDIES
from engine.studies.model import Effort
from engine.studies.running import run_study
from tests.engine.reading.builders import read, told
from tests.engine.reading.lists.builders import ORDERS, site_with, stock, updated

QUICK = Options(iterations=1000)
BINS = stock("A-01-1,B", "A-02-1,", "B-03-1,A")


def assumptions(site):
    return {plan.planner: (plan.assumptions, plan.example) for plan in plan_site(site, QUICK).values()}


def test_a_bare_order_file_plans_all_four_ways_as_examples(tmp_path):
    pods = ["The pods are invented.", "The incoming stock is estimated from the orders."]
    assert assumptions(read(tmp_path, ORDERS)) == {
        "pods": (pods, True),
        "sequence": (pods, True),
        "zones": (["The aisles and bins are invented, and so is today's slotting. Yours may have more to gain."], True),
        "waves": (["The pack sizes are estimated from the orders."], True),
    }


def test_the_sample_assumes_nothing(sample_plans):
    assert [(plan.to_dict()["assumptions"], plan.to_dict()["example"]) for plan in sample_plans.values()] == [
        ([], False)
    ] * 4


def test_a_stock_list_makes_the_moves_real_and_leaves_the_measures_assumed(tmp_path):
    found = assumptions(site_with(tmp_path, BINS, pattern="{aisle}-{bay}-{level}"))
    measures = "The layout assumes bays 3 m long, aisles 4 m apart and the depot beside aisle A."
    assert found == {"zones": ([measures], False)}


def test_a_refill_sheet_frees_the_sequence_from_the_invented_pods(tmp_path):
    site = updated(read(tmp_path, ORDERS), tmp_path, "unit,sku\nU1,A\nU2,B\n", sheet={"next week": "Refill"})
    assert assumptions(site)["sequence"] == ([], False)


@pytest.mark.parametrize(
    ("layout", "left"),
    [
        ({"bay_length": 2, "depot": "B"}, ["The layout assumes aisles 4 m apart."]),
        ({"bay_length": 3, "aisle_spacing": 4, "depot": "start"}, []),
        ({"checked": "yes"}, []),
    ],
)
def test_what_the_user_has_said_is_not_assumed(tmp_path, layout, left):
    site = site_with(tmp_path, BINS, pattern="{aisle}-{bay}-{level}", layout=layout)
    assert (plan_zones(site, QUICK).assumptions, "The layout assumes" in told(site)) == (left, bool(left))


def test_a_confirmed_sheet_is_the_users_own(tmp_path):
    site = site_of(confirmed(read(tmp_path, ORDERS).draft, "Aisles"))
    assert (plan_zones(site, QUICK).example, "Slotwise made up SKUs and Pods." in told(site)) == (False, True)


def test_exports_mark_an_example_in_the_summary_and_on_each_row(tmp_path):
    plans = plan_site(read(tmp_path, ORDERS), QUICK).values()
    for name in ("plan", "plan.xlsx"):
        write_plans(plans, tmp_path / name)
    assert set(pd.read_csv(tmp_path / "plan/lots.csv")["example"]) == {"Example only, not for the floor"}
    assert pd.read_csv(tmp_path / "plan/summary.csv")["assumes"].str.startswith("This is only an example.").all()
    book = load_workbook(tmp_path / "plan.xlsx")
    marked = [sheet.title for sheet in book if "example" in next(sheet.values)]
    assert marked == [name for plan in plans for name in plan.sheets() if name in plan.work_lists]
    assert sum(str(row[0]).startswith("This is only an example.") for row in book["Summary"].values) == 4


def test_moves_between_real_bins_are_not_marked(tmp_path):
    write_plans([plan_zones(site_with(tmp_path, BINS), QUICK)], tmp_path / "plan")
    assert "example" not in pd.read_csv(tmp_path / "plan/moves.csv")
    assert pd.read_csv(tmp_path / "plan/summary.csv")["assumes"].str.contains("bays 3 m long").all()


def test_a_study_says_what_its_own_planners_assume(tmp_path):
    result = run_study(STUDIES["methods"], read(tmp_path, ORDERS), Effort(True, 0.05, 1), Monitor(), planners=["waves"])
    assert ("pack sizes are estimated" in result.about, "invented" in result.about) == (True, False)
