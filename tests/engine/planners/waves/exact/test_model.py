import pytest
from hypothesis import given, settings

from engine import Monitor, Options
from engine.planners.waves import evaluate
from engine.planners.waves.baselines import on_demand
from engine.planners.waves.exact.model import LotModel
from engine.planners.waves.planner import goal_of
from engine.planners.waves.problem import wave_problem
from engine.solving.cp_sat import solve_model
from engine.solving.search import Search
from tests.engine.planners.waves.builders import (
    EXAMPLE,
    QUICK,
    brute_force,
    by_sku,
    round_problem,
    tight_limits,
    wave_cases,
    wave_site,
)


def solved(problem):
    model = LotModel(problem, on_demand(problem))
    outcome = solve_model(model.model, model.lots, Search(goal_of(problem), Options(threads=1), Monitor()))
    assert outcome.finished
    return outcome, model


def test_the_objective_is_the_hours_of_the_quickest_lot():
    outcome, model = solved(round_problem(*EXAMPLE))
    assert (outcome.solution.tolist(), outcome.bound / model.ticks_per_hour) == ([10], pytest.approx(0.5, rel=1e-5))


@pytest.mark.parametrize(("idle_stock", "lot"), [(0, 10), (1, 1)])
def test_the_totes_may_fill_the_positions_but_no_more(idle_stock, lot):
    # A lot of 10 fills all 4 positions. Beside one tote of B, only the 3 totes of a lot of 1 fit.
    waves, packs = EXAMPLE
    problem = round_problem(waves, packs | {"B": (10, 40, idle_stock)}, tote_columns=2)
    assert by_sku(problem, solved(problem)[0].solution) == {"A": lot, "B": 1}


@pytest.mark.parametrize(("limit", "lots"), [(0.3, [30]), (0.25, [20]), (0.15, None)])
def test_both_stores_keep_to_the_limit_on_a_wave(limit, lots):
    # Six waves of 5 cases. A lot of 30 takes 0.3 h once, one of 20 takes 0.2 h twice, and a pallet 0.4 h once.
    # Any broken pallet takes the cranes 0.2 h, so nothing is within 0.15 h.
    solution = solved(round_problem([{"A": 5}] * 6, {"A": (10, 40, 0)}, wave_hours=limit))[0].solution
    assert (None if solution is None else solution.tolist()) == lots


@settings(max_examples=40)
@given(wave_cases(), tight_limits)
def test_cp_sat_alone_agrees_with_brute_force(case, limits):
    problem = wave_problem(wave_site(*case, **limits), QUICK)
    outcome, _ = solved(problem)
    hours = None if outcome.solution is None else evaluate.hours(problem, outcome.solution)
    assert hours == pytest.approx(brute_force(problem, *case))
