"""Adaptive large neighbourhood search (Li, Deng and Ma, 2024, Algorithm 1).

Each iteration removes a few incoming items with one of three destroy operators, and puts them back with one of two
repair operators. Roulette wheels choose the operators, and favour those that have done well. The result is accepted
as in simulated annealing.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.adaptive import (
    REJECTED,
    AdaptiveRun,
    RouletteWheel,
    accept_or_reject,
    cool,
    new_wheel,
    select_operator,
    solve_adaptively,
)
from engine.planners.pods.published.alns_operators import (
    DESTROY_NAMES,
    REPAIR_NAMES,
    Removal,
    destroy,
    new_removal,
    repair,
    undo,
)
from engine.planners.pods.search.state import PodSearchState
from engine.solving.jit import kernel
from engine.solving.search import Search


class AlnsState(NamedTuple):
    """This is what a run of ALNS keeps of its operators: their wheels, their uses and their working space."""

    destroy_wheel: RouletteWheel
    repair_wheel: RouletteWheel
    uses: Longs  # by destroy and repair operator, over the whole run
    removal: Removal


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    uses_by_run: list[Longs] = []

    def start_run(state: PodSearchState, run: AdaptiveRun) -> tuple[list[RouletteWheel], Callable[[int], int]]:
        alns = new_alns_state(state, search.parameters["most_removed"])
        uses_by_run.append(alns.uses)
        return [alns.destroy_wheel, alns.repair_wheel], partial(iterate, state, run, alns)

    assignment = solve_adaptively(problem, search, start_run)
    if (uses := np.sum(uses_by_run, axis=0)).any():
        _report_uses(search, uses)
    return assignment


def new_alns_state(state: PodSearchState, most_removed: int) -> AlnsState:
    uses = np.zeros((len(DESTROY_NAMES), len(REPAIR_NAMES)), np.int64)
    return AlnsState(
        new_wheel(len(DESTROY_NAMES)), new_wheel(len(REPAIR_NAMES)), uses, new_removal(state, most_removed)
    )


@kernel
def iterate(state: PodSearchState, run: AdaptiveRun, alns: AlnsState, iterations: int) -> int:
    """Repeats lines 7 to 20 of Algorithm 1, and returns the work done in moves.

    Of the state, only the assignment and the objective are kept in step.
    """
    removal, moves = alns.removal, 0
    for _ in range(iterations):
        current = state.objective[0]
        destroy_operator = select_operator(alns.destroy_wheel, state.rng)
        repair_operator = select_operator(alns.repair_wheel, state.rng)
        alns.uses[destroy_operator, repair_operator] += 1
        destroy(state, removal, destroy_operator)
        if not repair(state, removal, repair_operator):
            state.objective[0] = -math.inf
        score = accept_or_reject(state, run, state.objective[0] - current)
        if score == REJECTED:
            undo(state, removal, current)
        else:
            alns.destroy_wheel.scores[destroy_operator] += score
            alns.repair_wheel.scores[repair_operator] += score
        cool(run.annealing)
        moves += removal.item_count[0] * removal.vacancy_count[0]
    return moves


def _report_uses(search: Search[Ints], uses: Longs) -> None:
    """Adds how often each operator ran to the plan's notes and details."""
    shares = uses / uses.sum()
    for kind, names, axis in (("Destroy", DESTROY_NAMES, 1), ("Repair", REPAIR_NAMES, 0)):
        parts = (f"{name} {share:.0%}" for name, share in zip(names, shares.sum(axis), strict=True))
        search.notes.append(f"{kind} operators used: {', '.join(parts)}.")
    search.details["operator_use"] = {
        name: dict(zip(REPAIR_NAMES, row, strict=True)) for name, row in zip(DESTROY_NAMES, uses.tolist(), strict=True)
    }
