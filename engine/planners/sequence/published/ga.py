"""The genetic algorithm that Wang and Wu (2026, section 5.2) compare with."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.arrays import Ints, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.published.gascc import gascc
from engine.planners.sequence.published.population import (
    Population,
    affordable,
    batches,
    copy_genes,
    cross,
    fittest,
    mutate,
    population_for,
    rate,
    rate_range,
)
from engine.solving.jit import kernel
from engine.solving.multistart import Checkpoint, multistart
from engine.solving.rng import random_below
from engine.solving.search import Search

ROWS_EACH = 4  # for each parent: itself, two crossed children and a mutant


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    parameters, size = search.parameters, affordable(search, problem, ROWS_EACH)
    greedy = gascc(problem, parameters, search.random)
    if problem.steps <= 1:
        return greedy

    def run(random: np.random.Generator) -> Iterator[Checkpoint[Schedule]]:
        population = population_for(problem, size, ROWS_EACH * size, greedy, parameters, random)
        rows, best = ints(np.arange(ROWS_EACH * size)), partial(fittest, population)
        for first, end in batches(0, size, problem):
            rate_range(population, first, end)
            yield Checkpoint((end - first) * problem.sku_count, population.fewest[0], best)
        for _ in range(parameters["generations"]):
            for first, end in batches(size, len(rows), problem):
                breed(population, rows, first, end)
                yield Checkpoint((end - first) * problem.sku_count, population.fewest[0], best)
            # The fittest survive. Children win ties, so that the population drifts across plateaus.
            rows = ints(rows[::-1][np.argsort(population.trips[rows[::-1]], kind="stable")])

    return multistart(search, run, greedy)


@kernel
def breed(population: Population, rows: Ints, first: int, end: int) -> None:
    """The parents are the first quarter of `rows`; these later ones become their children."""
    parents, genes = len(rows) // ROWS_EACH, population.genes
    for place in range(first, end):
        parent, child = genes[rows[random_below(population.rng, parents)]], genes[rows[place]]
        if place < 3 * parents:
            cross(population, parent, genes[rows[random_below(population.rng, parents)]], child)
        else:
            copy_genes(parent, child)
            mutate(population, child)
        rate(population, rows[place])
