import numpy as np
import pytest
from hypothesis import given

from engine.arrays import ints
from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.published import ga, population, pso
from engine.planners.sequence.published.population import batches, decode, population_for, population_size
from tests.builders import seeds
from tests.engine.planners.sequence.builders import refill_problem, refill_problems, schedule_of, search_for, spelled
from tests.engine.planners.sequence.published.individuals import genes_of, population_of, text_of


def test_decoding_lets_each_pallet_replace_the_one_on_its_buffer():
    # The buffers hold CA, CB, DB and EB.
    assert spelled(decode(genes_of("CABDE 01100"), 2)) == ("CABDE", "ACDEB")


def test_evaluating_counts_the_trips_and_keeps_the_first_of_the_best(uncompiled):
    # AB, CB, CD joins neither unit's pallets; AB, AC, DC joins one's; AC, BC, BD and CA, BA, BD join both.
    made = population_of(refill_problem(["AC", "BD"], 2), "ABCD 0101", "ABCD 0110", "ACBD 0101", "CABD 0101")
    population.evaluate_range(made, 0, 4)
    assert (made.trips.tolist(), made.best_cost[0], text_of(made.best)) == ([4, 3, 2, 2], 2, "ACBD 0101")


@pytest.mark.parametrize(
    ("preloaded", "draws", "mutant"), [(0, [(0, 4), (2, 4)], "CBAD 0110"), (1, [(0, 3), (2, 3)], "ADCB 0110")]
)
def test_mutation_swaps_two_skus_that_are_not_preloaded(uncompiled, preloaded, draws, mutant):
    made = population_of(refill_problem(["ABCD"], 2, preloaded), "ABCD 0110")
    uncompiled.script(*draws)
    population.mutate(made, made.genes[0])
    assert text_of(made.genes[0]) == mutant


@pytest.mark.parametrize(
    ("preloaded", "mate", "draws", "child"),
    [
        # The segment is AC. B, D and E go round it, and the first two must take buffers 0 and 1.
        (0, "EDACB 01011", [(2, 5), 0.5], "BDACE 01010"),
        # The segment is E alone. B, C and D move up a place and keep their buffers 1, 1 and 0.
        (0, "EDACB 01011", [(0, 5), 0.0], "EABCD 01110"),
        # The segment starts after the preloaded A, and is D alone or reaches the end.
        (1, "ADECB 01011", [(0, 4), 0.0], "ADBCE 01110"),
        (1, "ADECB 01011", [(0, 4), 0.99], "ADECB 01011"),
    ],
)
def test_order_crossover_keeps_the_mates_segment_and_the_parents_order(uncompiled, preloaded, mate, draws, child):
    made = population_of(refill_problem(["ABCDE"], 2, preloaded), "ABCDE 01100", mate, spare=1)
    uncompiled.script(*draws)
    population.crossover(made, *made.genes)
    assert text_of(made.genes[2]) == child


def test_a_share_starts_as_the_greedy_schedule_and_the_rest_at_random():
    problem, greedy = refill_problem(["ABCD"], 2, preloaded=1), schedule_of("ADBC", "DACB")
    made = population_for(problem, 400, 400, greedy, {"gascc_share": 0.25}, np.random.default_rng(0))
    texts = [text_of(genes) for genes in made.genes]
    assert set(texts[:100]) == {"ADBC 0110"}
    assert texts[100:].count("ADBC 0110") < 30
    # After A there are 3! orders, and the last two pallets have two buffers each to choose from.
    assert len(set(texts[100:])) == 6 * 2 * 2
    assert {(text[0], text[5:7]) for text in texts} == {("A", "01")}


@pytest.mark.parametrize(("wanted", "size", "notes"), [(25, 25, 0), (26, 25, 1)])
def test_a_population_is_cut_to_fit_in_memory(monkeypatch, wanted, size, notes):
    monkeypatch.setattr(population, "MAX_GENES", 25 * 3 * 4)
    problem = refill_problem(["ABCD"], 2)
    search = search_for(problem, "ga", population=wanted)
    assert (population_size(search, problem, rows_each=3), len(search.notes)) == (size, notes)


def test_batches_cover_a_range_once(monkeypatch):
    monkeypatch.setattr(population, "GENES_PER_CALL", 3 * (4 + 4))
    assert batches(2, 9, refill_problem(["ABCD"], 2)) == [(2, 5), (5, 8), (8, 9)]


@given(refill_problems().filter(lambda problem: problem.steps > 1), seeds)
def test_the_kernels_keep_the_evaluators_trips(problem, seed):
    random = np.random.default_rng(seed)
    for rows, evolve in (
        (12, lambda made: ga.breed(made, ints(range(12)), 3, 12)),
        (7, lambda made: pso.move_particles(made, 0, 3, 0.9, 0.9, 0.9)),
    ):
        made = population_for(problem, 6, rows, first_need(problem), {"gascc_share": 0.2}, random)
        population.evaluate_range(made, 0, 6)
        evolve(made)
        assert made.best_cost[0] == unit_trips(problem, decode(made.best, problem.buffers))
        assert made.trips[:6].tolist() == [unit_trips(problem, decode(row, problem.buffers)) for row in made.genes[:6]]
