"""What GA and PSO share: schedules as individuals, and their crossover and mutation.

An individual is a row of genes, one for each pallet in the order of entry, each with a SKU and the buffer that it
takes. That is the generative encoding of Wang and Wu (2026, section 4.1), with the buffer in place of the SKU that
moves out, so that every order of the SKUs is feasible.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import Flags, Ints, Longs, padded
from engine.planners.sequence.problem import RefillArrays, RefillProblem, Schedule, schedule_from_buffers
from engine.planners.sequence.search.state import Records, Stays, fewest_trips
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, new_rng_state, random_below, uniform
from engine.solving.search import Search

MAX_GENES = 15_000_000  # per thread
MAX_FULL_THREADS = 8  # more threads share the memory of so many
GENES_PER_CALL = 500_000
GENE = np.dtype((np.record, [("sku", np.int32), ("buffer", np.int32)]), align=True)


class Population(NamedTuple):
    """Each row of `genes` is a feasible individual once it is in use, and `trips` holds its cost once evaluated.

    `best` has the genes of the first individual that was evaluated with the fewest trips so far, `best_cost`.
    """

    problem: RefillArrays
    genes: Records
    trips: Ints
    best: Records
    best_cost: Longs
    stays: Stays  # scratch for `evaluate_individual`
    held: Ints  # likewise, by buffer
    from_mate: Flags  # scratch for `crossover`, by SKU
    rng: RngState


def population_size(search: Search[Schedule], problem: RefillProblem, rows_each: int) -> int:
    """Returns the size asked for, or a smaller one if `rows_each` rows an individual would not fit in memory."""
    wanted: int = search.parameters["population"]
    genes = min(MAX_GENES, MAX_GENES * MAX_FULL_THREADS // search.options.thread_count)
    size = max(2, min(wanted, genes // (rows_each * max(1, problem.sku_count))))
    if size < wanted:
        search.notes.append(f"The population was cut to {size:,}, to fit in memory.")
    return size


def population_for(
    problem: RefillProblem,
    size: int,
    rows: int,
    greedy: Schedule,
    parameters: Mapping[str, Any],
    random: np.random.Generator,
) -> Population:
    """Returns `size` individuals, not yet evaluated, with room for `rows`. A share are `greedy`, the rest random."""
    skus, buffers, preloaded = problem.sku_count, problem.buffers, problem.preloaded
    genes = np.zeros((rows, skus), GENE)
    entering, taken = genes["sku"], genes["buffer"]
    entering[:] = np.arange(skus)
    entering[:size, preloaded:] = random.permuted(entering[:size, preloaded:], axis=1)
    taken[:size] = random.integers(buffers, size=(size, skus), dtype=np.int32)
    taken[:size, :buffers] = np.arange(buffers)
    copies = round(size * parameters["gascc_share"])
    entering[:copies], taken[:copies] = greedy.entering, problem.buffers_taken(greedy)[greedy.entering]
    return Population(
        problem=problem.arrays,
        genes=genes,
        trips=np.zeros(rows, np.int32),
        best=genes[0].copy(),
        best_cost=padded(2**30, np.int64),
        stays=Stays(start=np.zeros(skus, np.int32), end=np.zeros(skus, np.int32)),
        held=np.zeros(buffers, np.int32),
        from_mate=np.zeros(skus, bool),
        rng=new_rng_state(random),
    )


def batches(first: int, end: int, problem: RefillProblem) -> list[tuple[int, int]]:
    """Splits a range of individuals into ranges that are short enough for one call of a kernel."""
    size = max(1, GENES_PER_CALL // (problem.sku_count + len(problem.needs.values)))
    return [(start, min(start + size, end)) for start in range(first, end, size)]


def decode(genes: Records, buffers: int) -> Schedule:
    """Returns the schedule that an individual stands for (section 4.2)."""
    return schedule_from_buffers(genes["sku"], genes["buffer"][buffers:].tolist())


@inline
def copy_genes(source: Records, target: Records) -> None:
    for rank in range(len(source)):
        target[rank] = source[rank]


@inline
def evaluate_individual(population: Population, individual: int) -> None:
    """Counts the individual's trips, and keeps its genes if it is the best so far."""
    genes, stays, needs = population.genes[individual], population.stays, population.problem.needs
    for rank in range(len(genes)):
        sku, buffer = genes[rank].sku, genes[rank].buffer
        if rank >= population.problem.buffers:
            stays.end[population.held[buffer]] = rank
        population.held[buffer], stays.start[sku], stays.end[sku] = sku, rank, len(genes)
    trips = 0
    for unit in range(len(needs.starts) - 1):
        trips += fewest_trips(needs, stays, unit)
    population.trips[individual] = trips
    if trips < population.best_cost[0]:
        population.best_cost[0] = trips
        copy_genes(genes, population.best)


@kernel
def evaluate_range(population: Population, first: int, end: int) -> None:
    for individual in range(first, end):
        evaluate_individual(population, individual)


@inline
def mutate(population: Population, genes: Records) -> None:
    """Lets two random SKUs swap places, each taking the other's buffer (section 4.1)."""
    preloaded = population.problem.preloaded
    one = preloaded + random_below(population.rng, len(genes) - preloaded)
    other = preloaded + random_below(population.rng, len(genes) - preloaded)
    genes[one].sku, genes[other].sku = genes[other].sku, genes[one].sku


@inline
def crossover(population: Population, genes: Records, mate: Records, child: Records) -> None:
    """Makes a child by order crossover: a random segment of the mate in its place, and the other genes in order."""
    skus, from_mate, problem = len(genes), population.from_mate, population.problem
    first = problem.preloaded + random_below(population.rng, skus - problem.preloaded)
    end = first + 1 + int(uniform(population.rng) * (skus - first))
    for rank in range(skus):
        from_mate[mate[rank].sku] = first <= rank < end
    source = 0
    for rank in range(skus):
        if first <= rank < end:
            child[rank] = mate[rank]
            continue
        while from_mate[genes[source].sku]:
            source += 1
        child[rank].sku = genes[source].sku
        child[rank].buffer = rank if rank < problem.buffers else genes[source].buffer  # step 0 fills every buffer
        source += 1
