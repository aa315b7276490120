from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Monitor, NoFeasiblePlan, Options, plan_waves
from engine.planners.waves import evaluate
from engine.planners.waves.exact.solve import LotModel, solve_model
from engine.planners.waves.planner import goal_of
from engine.planners.waves.problem import wave_problem
from engine.site.layouts.generated import wave_site as generated_site
from engine.solving.search import Search
from tests.engine.planners.waves.builders import loads_by_definition, lots_on_offer, wave_cases, wave_site

QUICK = Options(iterations=30_000, threads=1, holdout=0)
limits = st.fixed_dictionaries(
    {"tote_tiers": st.just(1), "tote_columns": st.integers(3, 9), "wave_hours": st.sampled_from([0, 0, 0.06, 0.1])}
)


def brute_force(problem, waves, packs):
    """The fewest hours within the limits, or None."""
    crane_rate, shuttle_rate, found = *problem.equipment.rates, []
    for lots in product(*(lots_on_offer(*pack) for pack in packs.values())):
        loads = loads_by_definition(waves, packs, dict(zip(packs, lots, strict=True)))
        hours = [max(crane / crane_rate, shuttle / shuttle_rate) for crane, shuttle, _ in loads]
        if max(totes for *_, totes in loads) <= problem.positions and max(hours) <= problem.most_hours:
            found.append(sum(hours))
    return min(found, default=None)


@settings(max_examples=40)
@given(wave_cases(), limits)
def test_cp_sat_alone_agrees_with_brute_force(case, limits):
    problem = wave_problem(wave_site(*case, **limits), QUICK)
    model, search = LotModel(problem, problem.by_share(0)), Search(goal_of(problem), Options(threads=1), Monitor())
    outcome = solve_model(model.model, model.lots, search)
    hours = None if outcome.solution is None else evaluate.hours(problem, outcome.solution)
    assert (outcome.finished, hours) == (True, pytest.approx(brute_force(problem, *case)))


@settings(max_examples=25)
@given(wave_cases(), limits)
def test_exact_proves_the_optimum_and_best_bounds_it(case, limits):
    site = wave_site(*case, **limits)
    if (optimum := brute_force(wave_problem(site, QUICK), *case)) is None:
        with pytest.raises(NoFeasiblePlan, match="in wave"):
            plan_waves(site, replace(QUICK, method="exact"))
        return
    exact = plan_waves(site, replace(QUICK, method="exact", iterations=10**6))
    assert (exact.figures["hours"], exact.optimal) == (pytest.approx(optimum), True)
    best = plan_waves(site, replace(QUICK, parameters={"headroom": 0}))
    assert best.bound - 1e-9 <= optimum == pytest.approx(best.figures["hours"])


def test_share_is_the_best_of_all_shares_that_fit(sample):
    plan = plan_waves(sample, replace(QUICK, method="share"))
    problem = plan.problem
    replays = [evaluate.replay(problem, problem.by_share(count)) for count in range(len(problem.packed) + 1)]
    assert plan.figures["hours"] == min(each.figures["hours"] for each in replays if evaluate.fits(problem, each))
    assert np.mean(plan.lots > 1) == plan.details["share"]


@pytest.mark.parametrize(
    ("method", "columns", "complaint"),
    [
        ("pallet", 3, "whole pallets overflows the tote store in wave 3 by 1 tote"),
        ("best", 1, "Even .* wave 3 by 1 tote"),
    ],
)
def test_an_overflow_names_its_wave_and_its_size(method, columns, complaint):
    site = wave_site([{"A": 12}, {"A": 5}, {"A": 30}], {"A": (10, 40, 0)}, tote_tiers=1, tote_columns=columns)
    with pytest.raises(NoFeasiblePlan, match=complaint + r"\."):
        plan_waves(site, replace(QUICK, method=method))


def test_an_overflow_of_the_held_out_waves_is_a_warning():
    site = wave_site([{"A": 1}, {"A": 30}], {"A": (5, 40, 0)}, tote_tiers=1, tote_columns=2)
    remarks = plan_waves(site, replace(QUICK, method="demand", holdout=0.5)).remarks()
    assert remarks[0] == "Warning: on the held-out waves this plan overflows the tote store in wave 2 by 2 totes."


def test_headroom_lets_later_waves_fit_a_tight_store():
    site = generated_site(300, 120, 20, 8, 10, seed=0, skew=0.5).with_setting("tote_columns", 25)
    options = Options(iterations=200_000, threads=2, holdout=0.5)
    best, reckless = (plan_waves(site, replace(options, parameters={"headroom": each})) for each in (1.25, 0))
    assert best.held_out["peak_totes"] <= 750 < reckless.held_out["peak_totes"]
    assert best.held_out["hours"] < plan_waves(site, replace(options, method="share")).held_out["hours"]
    assert best.lots.tolist() == plan_waves(site, options).lots.tolist()


def test_the_recommended_wave_size_is_within_the_limit_on_a_wave(sample):
    sweeps = plan_waves(sample.with_setting("wave_hours", 2.5), QUICK).sweeps
    sizes = sweeps.sizes.set_index("wave_size")
    assert sizes["longest_wave_hours"][sweeps.recommended] <= 2.5 < sizes["longest_wave_hours"].max()
