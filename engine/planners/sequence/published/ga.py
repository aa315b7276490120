"""The genetic algorithm that Wang and Wu (2026, section 5.2) compare with.

In each generation, a population of P breeds 2P children by crossover and P by mutation, from parents drawn with equal
chances. Of parents and children together, the P with the fewest trips survive.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.arrays import Ints, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.published.population import (
    Population,
    batches,
    copy_genes,
    crossover,
    decode,
    evaluate_individual,
    evaluate_range,
    mutate,
    population_for,
    population_size,
)
from engine.solving.jit import kernel
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import random_below
from engine.solving.search import Search

ROWS_EACH = 4  # for each parent: itself, two children by crossover and one by mutation


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    parameters, size = search.parameters, population_size(search, problem, ROWS_EACH)
    greedy = gascc(problem, parameters, search.random)
    if problem.steps <= 1:
        return greedy

    def run(random: np.random.Generator) -> Iterator[Checkpoint[Schedule]]:
        population = population_for(problem, size, ROWS_EACH * size, greedy, parameters, random)
        rows, best = ints(np.arange(ROWS_EACH * size)), partial(decode, population.best, problem.buffers)
        for first, end in batches(0, size, problem):
            evaluate_range(population, first, end)
            yield Checkpoint((end - first) * problem.sku_count, population.best_cost[0], best)
        for _ in range(parameters["generations"]):
            for first, end in batches(size, len(rows), problem):
                breed(population, rows, first, end)
                yield Checkpoint((end - first) * problem.sku_count, population.best_cost[0], best)
            rows = survivors_first(rows, population.trips)

    return multistart(search, run, greedy)


def survivors_first(rows: Ints, trips: Ints) -> Ints:
    """Sorts the rows by their trips. Children win ties, so that the population drifts across plateaus."""
    return ints(rows[::-1][np.argsort(trips[rows[::-1]], kind="stable")])


@kernel
def breed(population: Population, rows: Ints, first: int, end: int) -> None:
    """Overwrites the individuals `rows[first:end]` with children of the parents, the first quarter of `rows`."""
    parents, genes = len(rows) // ROWS_EACH, population.genes
    for place in range(first, end):
        parent, child = genes[rows[random_below(population.rng, parents)]], genes[rows[place]]
        if place < 3 * parents:
            crossover(population, parent, genes[rows[random_below(population.rng, parents)]], child)
        else:
            copy_genes(parent, child)
            mutate(population, child)
        evaluate_individual(population, rows[place])
