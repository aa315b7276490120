from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Monitor, Options, plan_sequence
from engine.arrays import ints
from engine.planners.sequence.baselines import first_need, random_schedule
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.exact import solve as exact
from engine.planners.sequence.exact import timing as exact_timing
from engine.planners.sequence.exact.bound import lower_bound
from engine.planners.sequence.methods import GREEDY
from engine.planners.sequence.planner import METHODS, plan_needs
from engine.planners.sequence.problem import Schedule
from engine.planners.sequence.published import ga, pso
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.published.itemsets import centrality, itemsets_with
from engine.planners.sequence.published.population import fittest, population_for, rate_range
from engine.planners.sequence.published.sascc import relabel
from engine.planners.sequence.search.state import station_for
from engine.site.layouts import generated
from engine.solving.parameters import resolved
from engine.solving.search import Goal, Search
from tests.builders import seeds
from tests.engine.planners.sequence.builders import WORKED_NEEDS, refill_problem, refill_problems, refill_site

PUBLISHED = ["gascc", "sascc", "sa", "ga", "pso"]


def brute_force(problem):
    """The fewest trips over every order of entry and every choice of buffer."""
    fewest, units = 99, [problem.needs.row(unit).tolist() for unit in range(problem.needs.row_count)]
    for rest in permutations(range(problem.opening, problem.sku_count)):
        entering = [*range(problem.opening), *rest]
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
    search = Search(
        Goal("toy", "", lambda schedule: unit_trips(problem, schedule)), Options(time_limit=600, threads=1), Monitor()
    )
    search.keep(first_need(problem))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exact_timing, "MOST_SKUS_BY_ORDER", 99 * by_order)
        patch.setattr(exact, "LARGEST_BY_SUBSETS", 7 if by_subsets else 1)
        exact.improve(problem, search)
    assert lower_bound(problem) <= search.kept[0] == search.bound == brute_force(problem)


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
    METHODS.compiled("exact", Monitor())
    monkeypatch.setattr(exact, "HEAD_START_MOVES", 100)
    monkeypatch.setattr(exact, "solve_model", lambda *given, **named: solving.append(1) or solve_model(*given, **named))
    plan = plan_sequence(generated.refill_site(80, 80, 3, 4, 0), Options(method="exact", time_limit=3600), monitor)
    assert solving
    assert (plan.stopped, plan.optimal) == (True, False)
    assert 0 < plan.gap == pytest.approx(1 - plan.bound / plan.figures["unit_trips"])


def test_a_model_too_large_is_refused_with_its_size():
    with pytest.raises(InputError, match=r"20,000 units .* about [\d,]+ variables"):
        plan_sequence(generated.refill_site(20_000, 5000, 3, 4, 0), Options(method="exact"))


def test_the_bound_counts_meetings_as_well_as_buffers():
    assert lower_bound(refill_problem(["ABCDE"], 2)) == 3
    assert lower_bound(refill_problem(["AB", "AC", "AD", "BC", "BD", "CD"], 2)) == 9


def test_centrality_follows_the_corrected_equation():
    # A is with B in two units and with C in one: (2/3)^2 / (1/2 + 1).
    assert centrality(refill_problem(["AB", "ABC", "D"], 2)).tolist() == pytest.approx([8 / 27, 8 / 27, 2 / 9, 0])


def test_itemsets_come_by_support_then_size():
    problem = refill_problem(["ABC", "ABC", "AB", "AD", "CD"], 3)
    assert itemsets_with(problem, 0, 1) == [(1,), (1, 2), (2,), (3,)]
    assert itemsets_with(problem, 0, 3) == [(1,)]


def test_gasccs_ablations_change_its_first_group():
    problem = refill_problem(["ABC", "ABC", "AD", "AE", "F", "F", "F", "F", "FG"], 3)

    def first_groups(**given):
        parameters = resolved("gascc", GREEDY, given)
        return {tuple(gascc(problem, parameters, np.random.default_rng(seed)).entering[:3]) for seed in range(9)}

    assert first_groups() == {(0, 1, 2)}
    assert first_groups(seed_sku="frequency") == {(5, 6, 0)}
    assert len({group[0] for group in first_groups(seed_sku="random")}) > 1
    assert {group[0] for group in first_groups(first_group="random")} == {0}
    assert len(first_groups(first_group="random")) > 1


@given(refill_problems(), seeds)
def test_relabelling_keeps_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    station = station_for(problem, random_schedule(problem, random), random)
    assert relabel(station, 0, 50, 1.0, 0.5, 0.1) == (200, 0.0625)
    now = Schedule(station.enters[: problem.sku_count], station.leaves[problem.buffers :])
    assert station.totals[:2].tolist() == [unit_trips(problem, now), unit_trips(problem, station.best)]


@given(refill_problems().filter(lambda problem: problem.steps > 1), seeds)
def test_populations_keep_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    for rows, evolve in (
        (12, lambda many: ga.breed(many, ints(range(12)), 3, 12)),
        (7, lambda many: pso.fly(many, 0, 3, 0.9, 0.9, 0.9)),
    ):
        many = population_for(problem, 6, rows, first_need(problem), {"gascc_share": 0.2}, random)
        rate_range(many, 0, 6)
        evolve(many)
        assert many.fewest[0] == unit_trips(problem, fittest(many))
        assert many.trips[:6].tolist() == [
            unit_trips(problem, fittest(many._replace(best=genes))) for genes in many.genes[:6]
        ]


def test_best_beats_each_published_method_and_each_beats_chance():
    site = generated.refill_site(60, 60, 3, 4, 0)
    trips = {
        method: plan_sequence(site, Options(method=method, iterations=500_000, threads=1)).figures["unit_trips"]
        for method in ["best", "random", *PUBLISHED]
    }
    assert all(trips["best"] < trips[method] < trips["random"] for method in PUBLISHED), trips
    assert trips["sascc"] < trips["gascc"]


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"cooling": "fast"}, "a number from"),
        ({"runs": 1.5}, "whole"),
        ({"weight": "x"}, "unserved or all"),
        ({"size": 1}, "no parameter 'size'"),
    ],
)
def test_a_wrong_parameter_is_explained(given, complaint):
    with pytest.raises(InputError, match=complaint):
        plan_sequence(refill_site(WORKED_NEEDS, 2), Options(method="sascc", parameters=given))


def test_a_set_number_of_runs_ends_by_itself():
    options = Options(method="sascc", time_limit=3600, parameters={"runs": 3, "cooling": 0.5})
    assert not plan_sequence(generated.refill_site(30, 30, 3, 3, 0), options).stopped


@pytest.mark.parametrize("method", METHODS.by_name)
@pytest.mark.parametrize(("buffers", "steps"), [(1, 2), (3, 1), (3, 4), (3, 99)])
def test_frozen_steps_keep_their_pallets_and_trips(method, buffers, steps):
    begun = plan_sequence(generated.refill_site(14, 14, 3, buffers, 2), Options(method="random")).frozen(steps)
    options = Options(method=method, iterations=20_000, threads=1, seed=1)
    plan = plan_needs(begun.needs, options, Monitor(), begun)
    assert plan.frozen_steps == min(steps, plan.problem.steps - 1)
    for before, after in zip(begun.sheets().values(), plan.sheets().values(), strict=True):
        assert before[before["step"] <= plan.frozen_steps].equals(after[after["step"] <= plan.frozen_steps])
    assert plan.bound <= plan.figures["unit_trips"]
    if method in ("best", "exact") and buffers > 1 and steps < 99:
        assert plan.figures["unit_trips"] < begun.figures["unit_trips"]


def test_a_proof_with_frozen_steps_says_so_and_ends_with_them():
    begun = plan_sequence(generated.refill_site(14, 14, 3, 3, 2), Options(method="random")).frozen(6)
    plan = plan_needs(begun.needs, Options(method="exact", time_limit=600), Monitor(), begun)
    assert plan.remarks()[0].startswith("Proved optimal with 6 steps frozen")
    assert (plan.frozen(0).optimal, plan.frozen(0).bound) == (False, lower_bound(plan.problem))
