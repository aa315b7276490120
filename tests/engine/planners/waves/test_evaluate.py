from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import NoFeasiblePlan
from engine.planners.waves import evaluate
from tests.engine.planners.waves.builders import (
    EXAMPLE,
    candidate_lots,
    loads_by_definition,
    round_problem,
    rows,
    wave_cases,
)


def evaluated(lot, waves, packs, **settings):
    problem = round_problem(waves, packs, **settings)
    return problem, evaluate.evaluation_of(problem, np.full(len(packs), lot))


@pytest.mark.parametrize(
    ("lot", "loads", "hours"),
    [
        (1, [(2, 4, 2), (2, 2, 1), (2, 6, 3)], [0.2, 0.2, 0.3]),
        (20, [(2, 4, 2), (0, 0, 1), (1, 8, 5)], [0.2, 0, 0.4]),
        (40, [(1, 8, 4), (0, 0, 3), (1, 8, 7)], [0.4, 0, 0.4]),
    ],
)
def test_the_worked_example(lot, loads, hours):
    _, evaluation = evaluated(lot, *EXAMPLE)
    assert (rows(evaluation), evaluation.hours.tolist()) == (loads, pytest.approx(hours))


def test_the_figures_are_sums_over_the_waves_but_for_the_peak():
    figures = {"hours": 0.7, "peak_totes": 3, "crane_tasks": 6, "shuttle_tasks": 12}
    assert evaluated(1, *EXAMPLE)[1].figures == pytest.approx(figures)


def test_a_broken_pallet_goes_back_after_the_whole_ones():
    # Two orders of 30 in one wave: two pallets out and one back (Eq. 33), and six totes out and in (Eq. 34).
    assert rows(evaluated(1, [{"A": 30}] * 2, {"A": (10, 40, 0)}, wave_size=2)[1]) == [(3, 12, 6)]


def test_stock_takes_positions_whether_or_not_it_is_ordered():
    # A's 15 cases cover the first wave from 2 totes; the second needs 6 more. B's 21 cases stay in 3 totes.
    _, evaluation = evaluated(1, [{"A": 12}, {"A": 9}], {"A": (10, 40, 15), "B": (10, 40, 21)})
    assert rows(evaluation) == [(0, 0, 2 + 3), (2, 2, 1 + 3)]


@given(wave_cases(), st.data())
def test_the_evaluator_follows_the_definition(case, data):
    waves, packs = case
    problem = round_problem(waves, packs)
    lots = {sku: data.draw(st.sampled_from(candidate_lots(*pack))) for sku, pack in packs.items()}
    evaluation = evaluate.evaluation_of(problem, np.array([lots[sku] for sku in problem.site.skus]))
    assert rows(evaluation) == loads_by_definition(waves, packs, lots)


@pytest.mark.parametrize(
    ("lot", "columns", "where"),
    [
        (10, 2, None),  # 2, 1 and 4 totes in 4 positions
        (20, 2, "wave 3 by 1 tote"),  # 2, 1 and 5 in 4
        (40, 1, "wave 1 by 2 totes, and in 2 more waves (at worst in wave 3 by 5 totes)"),  # 4, 3 and 7 in 2
    ],
)
def test_totes_overflow_only_beyond_the_last_position(lot, columns, where):
    found = evaluated(lot, *EXAMPLE, tote_columns=columns)
    assert evaluate.overflow(*found) == (where and f"overflows the tote store in {where}")
    assert (evaluate.overrun(*found), evaluate.fits(*found)) == (None, where is None)


@pytest.mark.parametrize(
    ("limit", "where"),
    [
        (0, None),  # no limit
        (0.3, None),  # the waves take 0.2, 0.2 and 0.3 hours
        (0.25, "wave 3 by 0.05 hours"),
        (0.15, "wave 1 by 0.05 hours, and in 2 more waves (at worst in wave 3 by 0.15 hours)"),  # wave 2 by its cranes
    ],
)
def test_a_wave_overruns_only_beyond_its_limit(limit, where):
    found = evaluated(1, *EXAMPLE, wave_hours=limit)
    assert evaluate.overrun(*found) == (where and f"takes longer than a wave may in {where}")
    assert (evaluate.overflow(*found), evaluate.fits(*found)) == (None, where is None)


@pytest.mark.parametrize(
    ("lot", "limits", "remedy"),
    [
        (40, {"tote_columns": 3}, "Add to its 6 positions, or use the method best"),
        (1, {"tote_columns": 1}, "Add to its 2 positions, or make the waves smaller"),
        (1, {"wave_hours": 0.25}, "Raise wave_hours"),
    ],
)
def test_lots_over_a_limit_are_refused_with_a_remedy(lot, limits, remedy):
    with pytest.raises(NoFeasiblePlan, match=remedy):
        evaluate.require_feasible(round_problem(*EXAMPLE, **limits), np.array([lot]), "It")


@given(wave_cases(), st.data())
def test_the_long_run_is_the_waves_ten_times_in_a_row(case, data):
    waves, packs = case
    problem = round_problem(waves, packs)
    lots = {sku: data.draw(st.integers(1, pack[1])) for sku, pack in packs.items()}
    with patch.object(evaluate, "ENTRIES_AT_ONCE", data.draw(st.sampled_from([1, 3, 8000]))):
        run = evaluate.long_run(problem, by_number := np.array([lots[sku] for sku in problem.site.skus]))
        refills = evaluate.refills(problem.packing, problem.demand, by_number)
    assert np.array_equal(refills.cases, evaluate.refills(problem.packing, problem.demand, by_number).cases)
    expected = loads_by_definition(waves * 10, packs, lots)
    assert [row for play in run.plays for row in rows(play)] == expected
    assert run.mean_hours.sum() == pytest.approx(
        sum(max(crane / 10, shuttle / 20) for crane, shuttle, _ in expected) / 10
    )
