"""Every number that a user gives has a range, whose ends give a plan or a clear refusal."""

import json
import math
import random
import re
import tracemalloc
from dataclasses import fields

import numpy as np
import pytest
from ortools.sat.python import cp_model

from engine import InputError, NoFeasiblePlan, Options, plan_pods
from engine.planners.registry import PLANNERS
from engine.planners.waves.exact.model import LotModel
from engine.planners.waves.problem import wave_problem
from engine.ranges import MAX_NUMBER, Range
from engine.reading.headers import READABLE_SHEETS
from engine.site.bins.choices import CHOICES, changed_choices
from engine.site.bins.model import LayoutChoices
from engine.site.building import site_from_columns
from engine.site.routes import ROUTES
from engine.site.schema import SHEETS
from engine.site.settings import SETTING_COLUMNS
from engine.solving.options import OPTION_RANGES
from engine.studies.model import Effort
from tests.extremes import READ, case_of, extremes_for, is_number, plans_of, sheets_with, use

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")  # which is how NumPy reports an overflow

REMEDY = re.compile(r"(^|[.\n] ?)(Add|Allow|Correct|Delete|Fill|Give|Raise|To store|Write|A tote must) ")


def test_every_number_is_declared_with_a_range():
    sheets = (*SHEETS.values(), *READABLE_SHEETS.values())
    columns = [*(column for sheet in sheets for column in sheet.columns), *SETTING_COLUMNS.values(), *CHOICES.values()]
    for column in filter(is_number, columns):
        assert column.least is not None and column.most is not None, column.name
        assert -MAX_NUMBER <= column.least < column.most <= MAX_NUMBER, column.name
        assert column.default is None or column.range.holds(column.default), column.name
    numbers = {each.name for each in fields(Options) if each.type in (int, float, int | None, float | None)}
    assert set(OPTION_RANGES) == numbers
    for planner in PLANNERS.values():
        assert all(flag.name in OPTION_RANGES for flag in planner.flags if flag.convert in (int, float))
        for each in (each for method in planner.methods.offered for each in method.parameters):
            assert isinstance(each.default, str) or (each.range.holds(each.default) and each.most <= MAX_NUMBER)


def test_every_number_of_a_site_has_its_extremes_tried():
    sheets, settings = ({name for each in READ.values() for name in each[at]} for at in (0, 1))
    assert sheets == {name for name, sheet in SHEETS.items() if any(map(is_number, sheet.columns))}
    numbers = {name for name, column in SETTING_COLUMNS.items() if is_number(column)}
    assert numbers - settings == {"starter_zones", "starter_slots", "starter_empty_share"}


@pytest.mark.parametrize("end", ["least", "most"])
def test_a_starter_warehouse_is_laid_out_at_the_ends_of_its_settings(end):
    settings = {name: getattr(each, end) for name, each in SETTING_COLUMNS.items() if name.startswith("starter")}
    sheets = sheets_with({}, settings)
    site = site_from_columns("bare", {name: sheets[name] for name in ("Orders", "Settings")})
    assert len(site.tables["Pods"]) % settings["starter_slots"] == 0
    assert plan_pods(site, Options(method="random")).figures["pod_visits"] > 0


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Options(holdout=1), "from 0 to below 1"),
        (lambda: Options(payback_weeks=0), "more than 0"),
        (lambda: Options(max_load=math.inf), "1 or more"),
        (lambda: Options(time_limit=math.nan), "0 or more seconds"),
        (lambda: Options(iterations=10**400), "from 0 to 10^15"),
        (lambda: Effort(seeds=1001), "from 1 to 1,000"),
        (lambda: plans_of(case_of("waves", [("parameters", "headroom", 10**400)])), "from 0 to 100"),
        (lambda: changed_choices(LayoutChoices(), (), {"zones": 1e300}), "zones: 1e+300 is too large. Write 1,000 or"),
        (
            lambda: plans_of(case_of("zones", [("cells", ("Aisles", "offset"), [-2e15])])),
            "Aisles, row 2, column offset: -2e+15 is too small. Write -10^15 or more.",
        ),
    ],
)
def test_a_number_beyond_its_range_is_refused_with_the_range(make, complaint):
    with pytest.raises(InputError, match=re.escape(complaint)):
        make()


def test_a_range_is_worded_with_its_ends_in_full():
    assert str(Range(1e-9, 1e6)) == "from 0.000000001 to 1,000,000"
    assert str(Range(-MAX_NUMBER, 10)) == "up to 10"


@pytest.mark.parametrize("planner", PLANNERS)
def test_extremes_give_a_plan_that_can_be_used_or_a_refusal_with_a_remedy(planner, tmp_path):
    """Each extreme comes up in some run. Those of a refused run are tried again in halves, and so at last alone."""
    chance, planned = random.Random(0), []
    extremes = [each for each in extremes_for(planner) if each[1] != "threads"]
    values = [chance.sample(values, len(values)) for _, _, values in extremes]
    waiting = [
        [(field, key, own[turn]) for (field, key, _), own in zip(extremes, values, strict=True) if turn < len(own)]
        for turn in range(max(map(len, values)))
    ]
    while waiting:
        changes = waiting.pop()
        route = [("settings", "route", chance.choice(list(ROUTES)))] * (planner == "zones")
        try:
            plans = plans_of(case_of(planner, changes + route))
        except (InputError, NoFeasiblePlan) as error:
            assert REMEDY.search(str(error)), changes
            chance.shuffle(changes)
            waiting += [changes[::2], changes[1::2]] if len(changes) > 1 else []
        else:
            json.dumps(plans[planner].to_dict(), allow_nan=False)
            planned.append((len(changes), plans))
    assert len(planned) >= 3
    for _, plans in sorted(planned, key=lambda each: each[0])[-3:]:  # those with the most extremes
        use(plans, tmp_path)


@pytest.mark.parametrize(
    ("planner", "method"),
    [("pods", "alns"), ("pods", "avns"), ("sequence", "sascc"), ("zones", "model-a"), ("zones", "class-based")],
)
def test_a_method_gives_a_plan_with_its_parameters_at_their_ends(planner, method):
    parameters = [each for each in extremes_for(planner, method) if each[0] == "parameters"]
    for turn in range(3):
        changes = [(field, key, values[turn % len(values)]) for field, key, values in parameters]
        plan = plans_of(case_of(planner, changes, method=method))[planner]
        assert plan.method == method and 0 < plan.figures[plan.goal] < math.inf


def test_a_million_slots_for_each_of_4000_skus_are_refused_without_listing_them():
    sheets = sheets_with({}, {})
    sheets["SKUs"] = {"sku": [*"ABCDE", *map(str, range(3995))], "required_slots": [10**6] * 4000}
    site = site_from_columns("tiny", sheets)
    tracemalloc.start()
    try:
        with pytest.raises(NoFeasiblePlan, match=r"(?s)3,999,999,991 more slots.*lower required_slots on the SKUs"):
            plan_pods(site)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("planner", "method", "change"),
    [
        ("zones", "best", ("options", "max_load", 1e308)),
        ("zones", "best", ("options", "max_moves", 10**30)),
        ("waves", "exact", ("settings", "wave_hours", 9e14)),
    ],
)
def test_an_enormous_cap_is_no_cap(planner, method, change):
    fast = [("settings", "tote_aisles", 200)]  # whose tasks in so many hours are more than CP-SAT can count
    cases = (case_of(planner, fast + each, method=method, iterations=10**5) for each in ([change], []))
    capped, free = map(plans_of, cases)
    assert capped[planner].figures == free[planner].figures


def test_only_the_proportions_of_a_ratio_count():
    huge, plain = (
        plans_of(case_of("zones", [("parameters", "score_ratio", ratio)], method="model-a"))["zones"]
        for ratio in ("1.6e308:0.8e308", "2:1")
    )
    assert huge.figures == plain.figures


def test_the_exact_model_of_lots_has_a_solution_though_one_store_is_a_billion_times_slower():
    slow = {"pallet_aisles": 1, "pallet_columns": 5000, "pallet_width": 20, "crane_speed": 0.01}
    fast = {"tote_aisles": 200, "tote_tiers": 1, "tote_columns": 1, "shuttle_handling": 0.01, "lift_handling": 0.01}
    problem = wave_problem(site_from_columns("tiny", sheets_with({}, slow | fast)), Options())
    assert cp_model.CpSolver().solve(LotModel(problem, np.ones(5, np.int64)).model) == cp_model.OPTIMAL


def test_the_bound_does_not_try_a_hundred_million_lots(monkeypatch):
    plans_of(case_of("waves", []))  # which compiles
    monkeypatch.setattr("engine.planners.waves.exact.bound.cheapest_lots", lambda *_: pytest.fail("they are tried"))
    cells = {("SKUs", "cases_per_tote"): [1], ("SKUs", "cases_per_pallet"): [10**9], ("Orders", "quantity"): [10**8]}
    store = {name: SETTING_COLUMNS[name].most for name in ("tote_aisles", "tote_tiers", "tote_columns")}
    plan = plans_of(case_of("waves", [], iterations=10**5)._replace(cells=cells, settings=store))["waves"]
    assert 0 < plan.bound <= plan.figures["hours"]


def test_the_populations_of_many_threads_share_the_memory(monkeypatch):
    monkeypatch.setattr("engine.planners.sequence.published.population.MAX_GENES", 2000)
    for threads, size in ((8, 100), (32, 25)):  # of four rows each, with five SKUs
        changes = [("parameters", "population", 10**9), ("cells", ("Refill", "quantity"), [])]
        plan = plans_of(case_of("sequence", changes, method="ga", threads=threads))["sequence"]
        assert f"The population was cut to {size}, to fit in memory." in plan.notes
