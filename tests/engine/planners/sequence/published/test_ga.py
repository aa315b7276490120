from itertools import pairwise

from engine.arrays import ints
from engine.planners.sequence.evaluate import unit_trips
from engine.planners.sequence.published import ga
from engine.planners.sequence.published.population import decode
from tests.engine.planners.sequence.builders import refill_problem, search_for
from tests.engine.planners.sequence.published.individuals import population_of, text_of

ROWS = ints([1, 0, 7, 6, 5, 4, 3, 2])  # two parents, then places for four children by crossover and two by mutation


def child_at(place):
    population = population_of(refill_problem(["AC", "BD"], 2), "ABCD 0101", "DCBA 0110", spare=6)
    ga.breed(population, ROWS, place, place + 1)
    assert [text_of(genes) for genes in population.genes[:2]] == ["ABCD 0101", "DCBA 0110"]
    return text_of(population.genes[ROWS[place]]), population.trips[ROWS[place]]


def test_two_children_a_parent_come_by_crossover_of_any_two_parents(uncompiled):
    # ABCD gets the segment C from DCBA. AC, AB, AD then takes 1 + 2 trips.
    uncompiled.script((1, 2), (0, 2), (1, 4), 0.0)
    assert child_at(5) == ("ACBD 0111", 3)


def test_one_child_a_parent_comes_by_mutation_of_any_parent(uncompiled):
    # D and A swap places in DCBA. AC, AB, DB then takes 1 + 1 trips.
    uncompiled.script((0, 2), (0, 4), (3, 4))
    assert child_at(6) == ("ACBD 0110", 2)


def test_the_fewest_trips_survive_and_a_child_wins_a_tie():
    # The parent in row 1 and the child in row 3 have 3 trips, and the child in row 5 has 4.
    assert ga.survivors_first(ROWS, ints([5, 3, 6, 3, 9, 4, 9, 9]))[:3].tolist() == [3, 1, 5]


def test_each_generation_breeds_from_the_best_of_the_last(uncompiled, monkeypatch):
    problem, generations, breed = refill_problem(["AE", "BF", "CG", "DH", "EH", "AB", "CF"], 2), [], ga.breed

    def noting_the_trips(population, rows, first, end):
        breed(population, rows, first, end)
        generations.append([unit_trips(problem, decode(population.genes[row], 2)) for row in rows])
        assert (first, end, population.trips[rows].tolist()) == (3, 12, generations[-1])

    monkeypatch.setattr(ga, "breed", noting_the_trips)
    found = ga.solve(problem, search_for(problem, "ga", population=3, generations=5, gascc_share=0, runs=1))
    assert len(generations) == 5
    assert all(later[:3] == sorted(earlier)[:3] for earlier, later in pairwise(generations))
    assert unit_trips(problem, found) == min(generations[-1])
