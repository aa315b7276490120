"""Schedules as individuals, for GA and PSO: the generative encoding of Wang and Wu (2026, section 4.1)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import CSR, Flags, Ints, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.search.state import fewest_trips
from engine.solving.jit import inline, kernel
from engine.solving.rng import RngState, new_rng_state, random_below, uniform
from engine.solving.search import Search

MOST_GENES = 30_000_000  # a thread
GENES_A_CALL = 500_000


class Population(NamedTuple):
    """`genes[i, 0]` is the order in which i's pallets enter, and `genes[i, 1]` the buffer that each takes."""

    needs: CSR
    buffers: int
    opening: int
    genes: Ints
    trips: Ints
    best: Ints  # the genes of the best so far
    fewest: Ints  # and its trips
    start: Ints  # scratch from here on
    end: Ints
    held: Ints
    taken: Flags
    rng: RngState


def affordable(search: Search[Schedule], problem: RefillProblem, rows_each: int) -> int:
    """The population's size, within memory."""
    wanted: int = search.parameters["population"]
    size = max(2, min(wanted, MOST_GENES // (2 * rows_each * max(1, problem.sku_count))))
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
    """`size` individuals, still unrated, and room for more up to `rows`."""
    skus, buffers = problem.sku_count, problem.buffers
    genes = np.zeros((rows, 2, skus), np.int32)
    genes[:, 0] = np.arange(skus)
    genes[:size, 0, problem.opening :] = random.permuted(genes[:size, 0, problem.opening :], axis=1)
    genes[:size, 1] = random.integers(buffers, size=(size, skus), dtype=np.int32)
    genes[:size, 1, :buffers] = np.arange(buffers)
    genes[: round(size * parameters["gascc_share"])] = greedy.entering, problem.buffers_taken(greedy)[greedy.entering]
    return Population(
        needs=problem.needs,
        buffers=buffers,
        opening=problem.opening,
        genes=genes,
        trips=np.zeros(rows, np.int32),
        best=genes[0].copy(),
        fewest=ints([2**30]),
        start=np.zeros(skus, np.int32),
        end=np.zeros(skus, np.int32),
        held=np.zeros(buffers, np.int32),
        taken=np.zeros(skus, bool),
        rng=new_rng_state(random),
    )


def batches(first: int, end: int, problem: RefillProblem) -> list[tuple[int, int]]:
    """Ranges of individuals, each short enough for one call of a kernel."""
    size = max(1, GENES_A_CALL // (problem.sku_count + len(problem.needs.values)))
    return [(start, min(start + size, end)) for start in range(first, end, size)]


def fittest(population: Population) -> Schedule:
    entering, places = population.best.tolist()
    held, leaving = entering[: population.buffers], []
    for sku, buffer in zip(entering[population.buffers :], places[population.buffers :], strict=True):
        leaving.append(held[buffer])
        held[buffer] = sku
    return Schedule(ints(entering), ints(leaving + held))


@inline
def copy_genes(source: Ints, target: Ints) -> None:
    for rank in range(source.shape[1]):
        target[0, rank], target[1, rank] = source[0, rank], source[1, rank]


@inline
def rate(population: Population, individual: int) -> None:
    genes, start, end = population.genes[individual], population.start, population.end
    for rank in range(len(start)):
        sku, buffer = genes[0, rank], genes[1, rank]
        if rank >= population.buffers:
            end[population.held[buffer]] = rank
        population.held[buffer], start[sku], end[sku] = sku, rank, len(start)
    trips = 0
    for unit in range(len(population.needs.starts) - 1):
        trips += fewest_trips(population.needs, start, end, unit)
    population.trips[individual] = trips
    if trips < population.fewest[0]:
        population.fewest[0] = trips
        copy_genes(genes, population.best)


@kernel
def rate_range(population: Population, first: int, end: int) -> None:
    for individual in range(first, end):
        rate(population, individual)


@inline
def mutate(population: Population, genes: Ints) -> None:
    """Two SKUs trade places."""
    free = genes.shape[1] - population.opening
    one, other = (
        population.opening + random_below(population.rng, free),
        population.opening + random_below(population.rng, free),
    )
    genes[0, one], genes[0, other] = genes[0, other], genes[0, one]


@inline
def cross(population: Population, genes: Ints, mate: Ints, child: Ints) -> None:
    """Order crossover: a stretch of the mate in its place, and the other SKUs in their own order round it."""
    skus, taken = genes.shape[1], population.taken
    first = population.opening + random_below(population.rng, skus - population.opening)
    end = first + 1 + int(uniform(population.rng) * (skus - first))
    for rank in range(skus):
        taken[mate[0, rank]] = first <= rank < end
    source = 0
    for rank in range(skus):
        if first <= rank < end:
            child[0, rank], child[1, rank] = mate[0, rank], mate[1, rank]
            continue
        while taken[genes[0, source]]:
            source += 1
        child[0, rank], child[1, rank] = genes[0, source], rank if rank < population.buffers else genes[1, source]
        source += 1
