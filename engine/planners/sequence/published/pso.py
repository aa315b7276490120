"""The particle swarm that Wang and Wu (2026, section 5.2) compare with, in its usual form for permutations.

A particle's position is a schedule, and it has no velocity. Instead, each coefficient is the chance of a step: inertia
of a random swap, the cognitive one of a crossover with the particle's own best position, and the social one of a
crossover with the swarm's best. The particle moves whether or not that saves trips.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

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
from engine.solving.rng import uniform
from engine.solving.search import Search


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    parameters, size = search.parameters, population_size(search, problem, 2)
    coefficients = (parameters["inertia"], parameters["cognitive"], parameters["social"])
    greedy = gascc(problem, parameters, search.random)
    if problem.steps <= 1:
        return greedy

    def run(random: np.random.Generator) -> Iterator[Checkpoint[Schedule]]:
        swarm = population_for(problem, size, 2 * size + 1, greedy, parameters, random)
        swarm.genes[size : 2 * size] = swarm.genes[:size]
        best = partial(decode, swarm.best, problem.buffers)
        for generation in range(parameters["generations"] + 1):
            for first, end in batches(0, size, problem):
                if generation == 0:
                    evaluate_range(swarm, size + first, size + end)
                else:
                    move_particles(swarm, first, end, *coefficients)
                yield Checkpoint((end - first) * problem.sku_count, swarm.best_cost[0], best)

    return multistart(search, run, greedy)


@kernel
def move_particles(swarm: Population, first: int, end: int, inertia: float, cognitive: float, social: float) -> None:
    """Moves each of these particles once, and updates its best position and the swarm's.

    The swarm's rows are the particles, then the best position of each, then one to spare.
    """
    genes, spare = swarm.genes, swarm.genes[-1]
    for particle in range(first, end):
        own_best = len(genes) // 2 + particle
        if uniform(swarm.rng) < inertia:
            mutate(swarm, genes[particle])
        if uniform(swarm.rng) < cognitive:
            crossover(swarm, genes[particle], genes[own_best], spare)
            copy_genes(spare, genes[particle])
        if uniform(swarm.rng) < social:
            crossover(swarm, genes[particle], swarm.best, spare)
            copy_genes(spare, genes[particle])
        evaluate_individual(swarm, particle)
        if swarm.trips[particle] <= swarm.trips[own_best]:
            swarm.trips[own_best] = swarm.trips[particle]
            copy_genes(genes[particle], genes[own_best])
