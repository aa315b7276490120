"""The particle swarm that Wang and Wu (2026, section 5.2) compare with, in its usual form for permutations."""

from collections.abc import Iterator
from functools import partial

import numpy as np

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
from engine.solving.rng import uniform
from engine.solving.search import Search


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    parameters, size = search.parameters, affordable(search, problem, 2)
    pulls = (parameters["inertia"], parameters["cognitive"], parameters["social"])
    greedy = gascc(problem, parameters, search.random)
    if problem.steps <= 1:
        return greedy

    def run(random: np.random.Generator) -> Iterator[Checkpoint[Schedule]]:
        swarm = population_for(problem, size, 2 * size + 1, greedy, parameters, random)
        swarm.genes[size : 2 * size] = swarm.genes[:size]
        for generation in range(parameters["generations"] + 1):
            for first, end in batches(0, size, problem):
                if generation == 0:
                    rate_range(swarm, size + first, size + end)
                else:
                    fly(swarm, first, end, *pulls)
                yield Checkpoint((end - first) * problem.sku_count, swarm.fewest[0], partial(fittest, swarm))

    return multistart(search, run, greedy)


@kernel
def fly(swarm: Population, first: int, end: int, inertia: float, cognitive: float, social: float) -> None:
    """The rows are the particles, then the best position of each, then one to spare.

    Each coefficient is the chance of a step: a swap, a crossover with the particle's best, one with the swarm's.
    """
    genes, spare = swarm.genes, swarm.genes[-1]
    for particle in range(first, end):
        own_best = len(genes) // 2 + particle
        if uniform(swarm.rng) < inertia:
            mutate(swarm, genes[particle])
        if uniform(swarm.rng) < cognitive:
            cross(swarm, genes[particle], genes[own_best], spare)
            copy_genes(spare, genes[particle])
        if uniform(swarm.rng) < social:
            cross(swarm, genes[particle], swarm.best, spare)
            copy_genes(spare, genes[particle])
        rate(swarm, particle)
        if swarm.trips[particle] <= swarm.trips[own_best]:
            swarm.trips[own_best] = swarm.trips[particle]
            copy_genes(genes[particle], genes[own_best])
