"""GASCC, the greedy algorithm on SKU centrality and correlation (Wang and Wu, 2026, Algorithm 1).

A *group* is the SKUs on the buffers at one step. The first is the most central SKU with those that units most often
need with it. Each later group comes from the one before by the replacement of one SKU that gives the highest weight.
A group's weight (Eq. 22) is the number of needs that it could serve, in units for which it has two or more.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from engine.arrays import NONE, Flags, Ints, ints
from engine.planners.sequence.problem import RefillArrays, RefillProblem, Schedule
from engine.planners.sequence.published.itemsets import centrality, itemsets_with
from engine.solving.jit import inline, kernel
from engine.solving.search import Search


class GasccState(NamedTuple):
    """Between replacements, `shared` holds for each unit the number of its needs that are `counted`.

    With `unserved_only`, a unit is served when its last pallet enters or one that it waits on leaves, and the needs
    that were served no longer count.
    """

    problem: RefillArrays
    unserved_only: bool
    by_centrality: Ints  # the SKUs, the most central first; it breaks ties
    rank: Ints  # by SKU: its place in `by_centrality`
    grouped: Flags  # by SKU: it is or has been in the group
    group: Ints  # by buffer
    counted: Flags  # by need: its SKU is in the group, and it counts towards the weight
    shared: Ints  # by unit: R(z, i) of Eq. 22
    to_come: Ints  # by unit: its needs whose SKUs are ungrouped
    schedule: Schedule


def solve(problem: RefillProblem, search: Search[Schedule]) -> Schedule:
    return gascc(problem, search.parameters, search.random)


def gascc(problem: RefillProblem, parameters: Mapping[str, Any], random: np.random.Generator) -> Schedule:
    skus = problem.sku_count
    if problem.steps <= 1:
        return Schedule(ints(np.arange(skus)), ints(np.arange(skus)))
    by_centrality = ints(np.argsort(-centrality(problem), kind="stable"))
    state = GasccState(
        problem=problem.arrays,
        unserved_only=parameters["weight"] == "unserved",
        by_centrality=by_centrality,
        rank=ints(np.argsort(by_centrality)),
        grouped=np.zeros(skus, bool),
        group=_first_group(problem, by_centrality, parameters, random),
        counted=np.zeros(len(problem.needs.values), bool),
        shared=np.zeros(problem.needs.row_count, np.int32),
        to_come=ints(problem.needs.sizes),
        schedule=Schedule(np.zeros(skus, np.int32), np.zeros(skus, np.int32)),
    )
    _replace_until_done(state)
    return state.schedule


def _first_group(
    problem: RefillProblem, by_centrality: Ints, parameters: Mapping[str, Any], random: np.random.Generator
) -> Ints:
    """Picks the seed SKU and its companions by lines 2 to 5, or by one of the ablations of section 5.2 (4)."""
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
    ranked = dict.fromkeys([*range(problem.preloaded), seed, *companions, *by_centrality.tolist()])
    return ints(list(ranked)[: problem.buffers])


@inline
def _find_need(state: GasccState, unit: int, sku: int) -> int:
    need = state.problem.needs.starts[unit]
    while state.problem.needs.values[need] != sku:
        need += 1
    return int(need)


@inline
def _unit_weight(shared: int) -> int:
    """Gives a unit's term in Eq. 22. It counts from two SKUs on, or the sum would ignore what is stored together."""
    return shared if shared > 1 else 0


@inline
def _change_shared(state: GasccState, sku: int, change: int, counted_only: bool) -> int:
    """Adds a SKU to `shared` for a trial, or takes it off. Returns the change in the group's weight."""
    units_of, delta_weight = state.problem.units_of, 0
    for unit in units_of.values[units_of.starts[sku] : units_of.starts[sku + 1]]:
        if not counted_only or state.counted[_find_need(state, unit, sku)]:
            delta_weight += _unit_weight(state.shared[unit] + change) - _unit_weight(state.shared[unit])
            state.shared[unit] += change
    return delta_weight


@inline
def _serve(state: GasccState, unit: int) -> None:
    for need in range(state.problem.needs.starts[unit], state.problem.needs.starts[unit + 1]):
        state.counted[need] = False
    state.shared[unit] = 0


@inline
def _enter(state: GasccState, sku: int) -> None:
    units_of = state.problem.units_of
    state.grouped[sku] = True
    for unit in units_of.values[units_of.starts[sku] : units_of.starts[sku + 1]]:
        state.counted[_find_need(state, unit, sku)] = True
        state.shared[unit] += 1
        state.to_come[unit] -= 1
        if state.unserved_only and state.to_come[unit] == 0:
            _serve(state, unit)


@inline
def _leave(state: GasccState, sku: int) -> None:
    units_of = state.problem.units_of
    for unit in units_of.values[units_of.starts[sku] : units_of.starts[sku + 1]]:
        need = _find_need(state, unit, sku)
        if state.counted[need]:
            state.counted[need] = False
            state.shared[unit] -= 1
            if state.unserved_only:
                _serve(state, unit)


@inline
def _best_entrant(state: GasccState, fallback: int) -> tuple[int, int]:
    """Returns the ungrouped SKU that adds the most weight, and that weight (lines 9 to 13).

    Only a SKU that shares a unit with the group can add any.
    """
    needs, units_of = state.problem.needs, state.problem.units_of
    best, most = fallback, 0
    for held in state.group:
        for unit in units_of.values[units_of.starts[held] : units_of.starts[held + 1]]:
            if state.shared[unit] == 0:
                continue
            for sku in needs.values[needs.starts[unit] : needs.starts[unit + 1]]:
                if not state.grouped[sku]:
                    weight = _change_shared(state, sku, 1, False)
                    _change_shared(state, sku, -1, False)
                    if weight > most or (weight == most and state.rank[sku] < state.rank[best]):
                        best, most = sku, weight
    return best, most


@inline
def _waiting_units(state: GasccState, sku: int) -> int:
    """Counts the units that this SKU has still to serve and that need a pallet yet to come."""
    units_of, waiting = state.problem.units_of, 0
    for unit in units_of.values[units_of.starts[sku] : units_of.starts[sku + 1]]:
        waiting += state.counted[_find_need(state, unit, sku)] and state.to_come[unit] > 0
    return waiting


@kernel
def _replace_until_done(state: GasccState) -> None:
    """Writes the schedule by lines 7 to 19. On a tie, the pallet that the fewest units wait on leaves."""
    group, buffers, most_central = state.group, len(state.group), 0
    for buffer in range(buffers):
        state.schedule.entering[buffer] = group[buffer]
        _enter(state, group[buffer])
    for step in range(len(state.grouped) - buffers):
        while state.grouped[state.by_centrality[most_central]]:
            most_central += 1
        best, best_buffer, entrant = (-(2**30), 0), NONE, NONE
        for buffer in range(buffers):
            removed = _change_shared(state, group[buffer], -1, True)
            sku, added = _best_entrant(state, state.by_centrality[most_central])
            _change_shared(state, group[buffer], 1, True)
            score = (removed + added, -_waiting_units(state, group[buffer]))
            if score > best:
                best, best_buffer, entrant = score, buffer, sku
        state.schedule.leaving[step], state.schedule.entering[buffers + step] = group[best_buffer], entrant
        _leave(state, group[best_buffer])
        _enter(state, entrant)
        group[best_buffer] = entrant
    for buffer in range(buffers):
        state.schedule.leaving[len(state.grouped) - buffers + buffer] = group[buffer]
