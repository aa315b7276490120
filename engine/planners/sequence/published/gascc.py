"""GASCC, the greedy algorithm on SKU centrality and correlation (Wang and Wu, 2026, Algorithm 1)."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import CSR, NONE, Flags, Ints, ints
from engine.planners.sequence.problem import RefillProblem, Schedule
from engine.planners.sequence.published.itemsets import centrality, itemsets_with
from engine.solving.jit import inline, kernel
from engine.solving.search import Search


class Greedy(NamedTuple):
    needs: CSR
    units_of: CSR
    unserved_only: bool
    by_centrality: Ints  # breaks ties
    rank: Ints  # by SKU: its place in `by_centrality`
    grouped: Flags
    group: Ints
    counts: Flags  # by need: its SKU is in the group, and it counts towards the weight
    shared: Ints  # by unit: its needs that count, R(z, i) of Eq. 22
    to_come: Ints  # by unit: its needs whose SKUs are ungrouped
    schedule: Schedule


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return gascc(problem, search.parameters, search.random)


def gascc(problem: RefillProblem, parameters: Mapping[str, Any], random: np.random.Generator) -> Schedule:
    skus = problem.sku_count
    if problem.steps <= 1:
        return Schedule(ints(np.arange(skus)), ints(np.arange(skus)))
    by_centrality = ints(np.argsort(-centrality(problem), kind="stable"))
    greedy = Greedy(
        needs=problem.needs,
        units_of=problem.units_of,
        unserved_only=parameters["weight"] == "unserved",
        by_centrality=by_centrality,
        rank=ints(np.argsort(by_centrality)),
        grouped=np.zeros(skus, bool),
        group=_first_group(problem, by_centrality, parameters, random),
        counts=np.zeros(len(problem.needs.values), bool),
        shared=np.zeros(problem.needs.row_count, np.int32),
        to_come=ints(problem.needs.sizes),
        schedule=Schedule(np.zeros(skus, np.int32), np.zeros(skus, np.int32)),
    )
    _extend(greedy)
    return greedy.schedule


def _first_group(
    problem: RefillProblem, by_centrality: Ints, parameters: Mapping[str, Any], random: np.random.Generator
) -> Ints:
    """Lines 2 to 5, or one of the ablations of section 5.2 (4)."""
    seeds = {
        "centrality": by_centrality[0],
        "frequency": np.argmax(problem.units_of.sizes),
        "random": random.integers(problem.sku_count),
    }
    seed = int(seeds[parameters["seed_sku"]])
    if parameters["first_group"] == "random":
        companions = random.permutation(problem.sku_count).tolist()
    else:
        companions = [sku for items in itemsets_with(problem, seed, parameters["min_support"]) for sku in items]
    ranked = dict.fromkeys([*range(problem.opening), seed, *companions, *by_centrality.tolist()])
    return ints(list(ranked)[: problem.buffers])


@inline
def _weight(shared: int) -> int:
    """A unit's part in Eq. 22. It counts only from two SKUs on, or the sum would ignore what is stored together."""
    return shared if shared > 1 else 0


@inline
def _mark(greedy: Greedy, sku: int, change: int, waiting_only: bool) -> int:
    """Adds a SKU to the counts of its units, or takes it off. Returns the change in weight."""
    weight = 0
    for unit in greedy.units_of.values[greedy.units_of.starts[sku] : greedy.units_of.starts[sku + 1]]:
        if not waiting_only or greedy.counts[_need(greedy, unit, sku)]:
            weight += _weight(greedy.shared[unit] + change) - _weight(greedy.shared[unit])
            greedy.shared[unit] += change
    return weight


@inline
def _need(greedy: Greedy, unit: int, sku: int) -> int:
    need = greedy.needs.starts[unit]
    while greedy.needs.values[need] != sku:
        need += 1
    return int(need)


@inline
def _serve(greedy: Greedy, unit: int) -> None:
    for need in range(greedy.needs.starts[unit], greedy.needs.starts[unit + 1]):
        greedy.counts[need] = False
    greedy.shared[unit] = 0


@inline
def _enter(greedy: Greedy, sku: int) -> None:
    greedy.grouped[sku] = True
    for unit in greedy.units_of.values[greedy.units_of.starts[sku] : greedy.units_of.starts[sku + 1]]:
        greedy.counts[_need(greedy, unit, sku)] = True
        greedy.shared[unit] += 1
        greedy.to_come[unit] -= 1
        if greedy.unserved_only and greedy.to_come[unit] == 0:
            _serve(greedy, unit)


@inline
def _leave(greedy: Greedy, sku: int) -> None:
    for unit in greedy.units_of.values[greedy.units_of.starts[sku] : greedy.units_of.starts[sku + 1]]:
        need = _need(greedy, unit, sku)
        if greedy.counts[need]:
            greedy.counts[need] = False
            greedy.shared[unit] -= 1
            if greedy.unserved_only:
                _serve(greedy, unit)


@inline
def _best_entrant(greedy: Greedy, fallback: int) -> tuple[int, int]:
    """Lines 9 to 13. Only a SKU that shares a unit with the group can add weight."""
    best, most = fallback, 0
    for held in greedy.group:
        for unit in greedy.units_of.values[greedy.units_of.starts[held] : greedy.units_of.starts[held + 1]]:
            if greedy.shared[unit] == 0:
                continue
            for sku in greedy.needs.values[greedy.needs.starts[unit] : greedy.needs.starts[unit + 1]]:
                if not greedy.grouped[sku]:
                    weight = _mark(greedy, sku, 1, False)
                    _mark(greedy, sku, -1, False)
                    if weight > most or (weight == most and greedy.rank[sku] < greedy.rank[best]):
                        best, most = sku, weight
    return best, most


@inline
def _waiting(greedy: Greedy, sku: int) -> int:
    waiting = 0
    for unit in greedy.units_of.values[greedy.units_of.starts[sku] : greedy.units_of.starts[sku + 1]]:
        waiting += greedy.counts[_need(greedy, unit, sku)] and greedy.to_come[unit] > 0
    return waiting


@kernel
def _extend(greedy: Greedy) -> None:
    """Lines 7 to 19. On a tie, the pallet that the fewest units wait on leaves."""
    group, buffers, unseen = greedy.group, len(greedy.group), 0
    for buffer in range(buffers):
        greedy.schedule.entering[buffer] = group[buffer]
        _enter(greedy, group[buffer])
    for step in range(len(greedy.grouped) - buffers):
        while greedy.grouped[greedy.by_centrality[unseen]]:
            unseen += 1
        best, place, entrant = (-(2**30), 0), NONE, NONE
        for buffer in range(buffers):
            weight = _mark(greedy, group[buffer], -1, True)
            sku, added = _best_entrant(greedy, greedy.by_centrality[unseen])
            _mark(greedy, group[buffer], 1, True)
            row = (weight + added, -_waiting(greedy, group[buffer]))
            if row > best:
                best, place, entrant = row, buffer, sku
        greedy.schedule.leaving[step], greedy.schedule.entering[buffers + step] = group[place], entrant
        _leave(greedy, group[place])
        _enter(greedy, entrant)
        group[place] = entrant
    for buffer in range(buffers):
        greedy.schedule.leaving[len(greedy.grouped) - buffers + buffer] = group[buffer]
