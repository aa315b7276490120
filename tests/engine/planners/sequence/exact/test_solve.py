from itertools import permutations, product
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.sat.python import cp_model

from engine import InputError, Monitor, Options, plan_sequence
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.exact import presence
from engine.planners.sequence.exact import solve as exact
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.planner import METHODS
from engine.site.layouts import generated
from engine.solving.search import Goal, Search
from tests.engine.planners.sequence.builders import (
    WORKED_NEEDS,
    refill_problem,
    refill_problems,
    refill_site,
    search_for,
)


def brute_force(problem):
    """The fewest trips over every order of entry and every choice of buffer."""
    fewest, units = 99, [problem.needs.row(unit).tolist() for unit in range(problem.needs.row_count)]
    for rest in permutations(range(problem.preloaded, problem.sku_count)):
        entering = [*range(problem.preloaded), *rest]
        if entering[: problem.buffers] != sorted(entering[: problem.buffers]):
            continue
        for places in product(range(problem.buffers), repeat=problem.steps - 1):
            held, leaving = entering[: problem.buffers], []
            for sku, place in zip(entering[problem.buffers :], places, strict=True):
                leaving.append(held[place])
                held[place] = sku
            trips = 0
            for waiting in map(set, units):
                for step, sku in enumerate(leaving + held):
                    if sku in waiting:
                        trips, waiting = trips + 1, waiting - set(entering[: problem.buffers + step])
            fewest = min(fewest, trips)
    return fewest


@settings(max_examples=40)
@given(refill_problems("ABCDEF", 7), st.booleans(), st.booleans())
def test_cp_sat_alone_agrees_with_brute_force(problem, by_order, by_subsets):
    search = search_for(problem, "exact")
    search.keep(first_need(problem))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(presence, "MAX_SKUS_BY_ORDER", 99 * by_order)
        patch.setattr(exact, "MAX_NEEDS_BY_SUBSETS", 7 if by_subsets else 1)
        exact.improve(problem, search)
    assert lower_bound(problem) <= search.kept.figure == search.bound == brute_force(problem)


def test_exact_proves_the_worked_example():
    plan = plan_sequence(refill_site(WORKED_NEEDS, 2), Options(method="exact", time_limit=600))
    assert (plan.figures["unit_trips"], plan.bound, plan.gap, plan.optimal) == (5, 5, 0, True)


def test_exact_proves_fifteen_units_of_fifteen_skus():
    plan = plan_sequence(generated.refill_site(15, 15, 3, 4, 1), Options(method="exact", time_limit=600))
    assert plan.optimal
    assert plan.bound > lower_bound(plan.problem)


def test_exact_can_be_stopped_and_reports_its_gap(monkeypatch):
    monitor, solve_model = Monitor(lambda _: solving and monitor.stop()), exact.solve_model
    solving = []
    site = generated.refill_site(80, 80, 3, 4, 0)
    METHODS.compiled(Options(method="exact"), Monitor(), site)
    monkeypatch.setattr(exact, "HEAD_START_MOVES", 100)
    monkeypatch.setattr(exact, "solve_model", lambda *given, **named: solving.append(1) or solve_model(*given, **named))
    plan = plan_sequence(site, Options(method="exact", time_limit=3600), monitor)
    assert solving
    assert (plan.stopped, plan.optimal) == (True, False)
    assert 0 < plan.gap == pytest.approx(1 - plan.bound / plan.figures["unit_trips"])


def test_a_model_too_large_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"20,000 units .* about [\d,]+ variables"):
        plan_sequence(generated.refill_site(20_000, 5000, 3, 4, 0), Options(method="exact"))


def optimum(model):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.objective_value


@pytest.mark.parametrize("most_needs_by_subsets", [1, 7])
@pytest.mark.parametrize(("unit", "trips"), [("ABC", 1), ("AD", 2), ("ACE", 2), ("ACEG", 2), ("ADG", 3)])
def test_the_model_counts_a_units_fewest_trips(monkeypatch, most_needs_by_subsets, unit, trips):
    # The steps are fixed at ABC, BCD, CDE, DEF and EFG.
    in_turn = SimpleNamespace(present=lambda sku, entering: 0 < entering - sku < 3)
    monkeypatch.setattr(exact, "presence_for", lambda *_: in_turn)
    monkeypatch.setattr(exact, "MAX_NEEDS_BY_SUBSETS", most_needs_by_subsets)
    problem = refill_problem(["ABCDEFG"], 3)
    model = exact._TripsModel(problem, first_need(problem))
    model.model.minimize(model.trips_for(tuple(map("ABCDEFG".index, unit))))
    assert optimum(model.model) == trips


@pytest.mark.parametrize(
    ("known", "from_solver", "bound"), [(None, 6.2, 10 + 7), (None, 6.0, 10 + 6), (None, 99.0, 10 + 8), (17, 3.0, 17)]
)
def test_an_unfinished_proof_raises_the_bound_up_to_the_kept_trips(monkeypatch, known, from_solver, bound):
    # The kept schedule, AB then BC, takes 1 + 1 + 3 * 2 trips after 10 frozen ones. AB then AC takes 1 + 2 + 3 * 1.
    problem, optima = refill_problem(["AB", "BC", "AC", "AC", "AC"], 2), []
    goal = Goal("toy", "", lambda schedule: 10 + unit_trips(problem, schedule), bound=known)
    search = Search(goal, Options(), Monitor())
    search.keep(first_need(problem))

    def cut_short(model, *_, **__):
        optima.append(optimum(model))
        return SimpleNamespace(finished=False, bound=from_solver)

    monkeypatch.setattr(exact, "solve_model", cut_short)
    exact.improve(problem, search)
    assert (optima, search.bound) == ([6], bound)
