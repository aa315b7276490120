import numpy as np
import pytest
from hypothesis import given

from engine.planners.sequence.baselines import random_schedule
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.published import sascc
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.search.state import new_search_state
from tests.builders import seeds
from tests.engine.planners.sequence.builders import (
    current_schedule,
    refill_problem,
    refill_problems,
    schedule_of,
    search_for,
    spelled,
)

A, B, C, D = ((sku, 4) for sku in range(4))  # the draws that pick these of four SKUs
SHORT_RUN = {"start_temperature": 1, "end_temperature": 0.125, "cooling": 0.5, "moves_a_temperature": 5}


def after_one_move(needs, entering, leaving, temperature, preloaded=0):
    problem = refill_problem(needs, 2, preloaded)
    state = new_search_state(problem, schedule_of(entering, leaving), np.random.default_rng(0))
    sascc.anneal_swaps(state, 0, 1, temperature, 0.5, temperature)
    return spelled(current_schedule(state)), state.cost[0], state.best_cost[0]


def test_a_swap_replaces_each_sku_by_the_other_in_both_rows(uncompiled):
    # AB, AC, CD takes 1 + 2 trips. With A and D swapped, DB, DC, CA takes 1 + 1.
    uncompiled.script(A, D)
    assert after_one_move(["AC", "BD"], "ABCD", "BACD", 1e-9) == (("DBCA", "BDCA"), 2, 2)


def test_a_swap_that_costs_nothing_is_accepted(uncompiled):
    # The unit ABC comes twice both for AB, BC, CD and for AD, DC, CB.
    uncompiled.script(B, D)
    assert after_one_move(["ABC", "D"], "ABCD", "ABCD", 1e-9) == (("ADCB", "ADCB"), 3, 3)


@pytest.mark.parametrize(("draw", "order", "trips"), [(0.36, "ABCD", 4), (0.37, "ACBD", 2)])
def test_a_worse_swap_is_accepted_by_chance_and_the_best_is_kept(uncompiled, draw, order, trips):
    # AC, CB, BD takes 2 trips and AB, BC, CD takes 4. At a temperature of 2, the chance is exp(-2 / 2) = 0.368.
    uncompiled.script(B, C, draw)
    assert after_one_move(["AC", "BD"], "ACBD", "ACBD", 2.0) == ((order, order), trips, 2)


def test_a_swap_that_would_bring_a_preloaded_pallet_later_is_refused(uncompiled):
    uncompiled.script(B, C)
    assert after_one_move(["AC", "BD"], "ABCD", "ABCD", 1.0, preloaded=2) == (("ABCD", "ABCD"), 4, 4)


def test_a_run_cools_after_each_chain_until_it_is_below_the_end_temperature(uncompiled, monkeypatch):
    monkeypatch.setattr(sascc, "MOVES_PER_CALL", 7)  # so that chains span calls
    temperatures = []
    monkeypatch.setattr(sascc, "accept_or_undo", lambda _, __, ___, temperature, ____: temperatures.append(temperature))
    problem = refill_problem(["AC", "BD"], 2)
    sascc.solve_sa(problem, search_for(problem, "sa", runs=1, **SHORT_RUN))
    assert temperatures == [1] * 5 + [0.5] * 5 + [0.25] * 5 + [0.125] * 5


def test_a_run_reports_its_best_trips_and_not_its_last(uncompiled):
    problem = refill_problem(["AC", "BD"], 2)
    parameters = SHORT_RUN | {"end_temperature": 1, "moves_a_temperature": 1}
    uncompiled.script(B, C, 0.0)
    (checkpoint,) = sascc._run(problem, parameters, schedule_of("ACBD", "ACBD"), np.random.default_rng(0))
    assert (checkpoint.moves, checkpoint.cost, spelled(checkpoint.copy_solution())) == (1, 2, ("ACBD", "ACBD"))


def test_sascc_starts_each_run_from_gascc_and_sa_from_a_new_random_schedule(uncompiled, monkeypatch):
    problem, starts = refill_problem(["AE", "BF", "CG", "DH", "EH"], 2), []

    def noting_the_start(problem, start, random):
        starts.append(spelled(start))
        return new_search_state(problem, start, random)

    monkeypatch.setattr(sascc, "new_search_state", noting_the_start)
    search = search_for(problem, "sascc", runs=3, **SHORT_RUN)
    sascc.solve_sascc(problem, search)
    assert starts == [spelled(gascc(problem, search.parameters, search.random))] * 3
    sascc.solve_sa(problem, search_for(problem, "sa", runs=3, **SHORT_RUN))
    assert len(set(starts)) == 1 + 3


@given(refill_problems(), seeds)
def test_the_kernel_keeps_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    state = new_search_state(problem, random_schedule(problem, random), random)
    assert sascc.anneal_swaps(state, 0, 50, 1.0, 0.5, 0.1) == (200, 0.0625)
    assert state.cost[0] == unit_trips(problem, current_schedule(state))
    assert state.best_cost[0] == unit_trips(problem, state.best)
