"""The default method: lots by the outlook, refined on the waves searched, with a bound."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.arrays import Ints, Longs
from engine.planners.waves import evaluate
from engine.planners.waves.exact.bound import raise_bound
from engine.planners.waves.problem import WaveProblem
from engine.planners.waves.published.policies import best_count
from engine.planners.waves.search.anneal import LATE, State, Terms, anneal, state_for
from engine.planners.waves.search.expected_cost import (
    Choice,
    Outlook,
    crowding,
    first_choice,
    lots_of,
    most_in_use,
    outlook_for,
    restarted,
    room_to_stand,
)
from engine.planners.waves.search.state import Store, store_for, totals_of
from engine.progress import Monitor
from engine.solving.rng import new_rng_state
from engine.solving.search import Search
from engine.solving.worker import Worker, best_of, cooling

BOUND_SHARE = 0.4
TRUST = 0.3  # in the waves as they came; the rest goes to the outlook
FEW_WAVES = 12  # are no sample to forecast from, and are planned as they are
HOT, COLD = 1.0, 0.003  # crane tasks
ITERATIONS_A_MOVE = 10  # so that an iteration takes about as long as in the other planners
LATE_WEIGHTS, LATE_COST = (0.3, 1000), 1e9  # of an hour over the limit: as the search goes on, and in its result
QUICK_MOVES, QUICK_WORK = 60, 40_000_000  # a SKU; and at most, in moves times waves


def solve(problem: WaveProblem, search: Search[Longs]) -> Longs:
    """Raises NoFeasiblePlan if it finds no lots within the limits."""
    lots = attempt(problem, search, search.parameters["headroom"])
    return evaluate.required_to_fit(problem, lots, "No lots were found within the limits. The nearest plan")


class _Setup(NamedTuple):
    store: Store
    outlook: Outlook
    terms: Terms
    start: Ints
    waves: int

    def state(self, random: np.random.Generator) -> State:
        return state_for(self.store, self.outlook, self.terms, self.start, self.waves, new_rng_state(random))

    def anneal(self, state: State, moves: int, progress: float) -> float:
        price = self.terms.price * min(1, max(0, 9 - 10 * progress))
        terms = self.terms._replace(price=price, late_weight=cooling(*LATE_WEIGHTS, progress))
        temperature = terms.trust * self.store.crane_hours * cooling(HOT, COLD, progress)
        return anneal(self.store, self.outlook, terms, state, moves, temperature) + LATE_COST * float(state.sums[LATE])


def _prepare(problem: WaveProblem, oldest_weight: float, headroom: float) -> tuple[_Setup, Choice]:
    store, room, waves = store_for(problem), room_to_stand(problem, headroom), problem.demand.wave_count
    outlook = outlook_for(problem, store, oldest_weight)
    store = store._replace(positions=most_in_use(problem, store, outlook, headroom))
    restart = restarted(problem, store, headroom)
    start = first_choice(problem, store, restart, outlook, room)
    trust = TRUST if headroom and waves > FEW_WAVES else 1.0
    bias = (1 - trust) * (start.crane_weight * outlook.crane + (1 - start.crane_weight) * outlook.shuttle)
    terms = Terms(restart, trust, bias, room, start.price if headroom and start.price < 1 else 0.0)
    return _Setup(store, outlook, terms, start.offers, waves), start


def quick_lots(problem: WaveProblem, oldest_weight: float, headroom: float, monitor: Monitor) -> Longs:
    """From a short search of a fixed length. The lots may be over the limits."""
    setup, _ = _prepare(problem, oldest_weight, headroom)
    state = setup.state(np.random.default_rng(0))
    moves = min(QUICK_MOVES * len(setup.start), QUICK_WORK // (setup.waves + 100))
    for progress in np.linspace(0.4, 1, 20).tolist():
        setup.anneal(state, 0 if monitor.stopped else -(-moves // 20), progress)
    return lots_of(setup.outlook, state.chosen)


def attempt(problem: WaveProblem, search: Search[Longs], headroom: float) -> Longs:
    """The lots may be over the limit on a wave's hours."""
    setup, guide = _prepare(problem, problem.oldest_weight, headroom)
    lots, starts = lots_of(setup.outlook, setup.start), setup.outlook.offers.starts
    with search.budget_share(BOUND_SHARE, math.inf):
        raise_bound(problem, store_for(problem), guide, evaluate.hours(problem, lots), search)
    refined = best_of(search.run_workers(partial(_refine, setup), 1, intermediate=problem.most_hours < math.inf))
    found, paper = [refined.solution if refined else lots], problem.by_share(best_count(problem))
    roomy = crowding(setup.outlook, np.where(paper > 1, starts[1:] - 1, starts[:-1])) <= setup.terms.room
    if roomy and all(
        totals_of(each, paper, setup.waves)[2] <= each.positions for each in (setup.store, setup.terms.restart)
    ):
        found.append(paper)
    replays = [evaluate.replay(problem, each) for each in found]
    return found[np.argmin([(not evaluate.fits(problem, each)) * LATE_COST + each.hours.sum() for each in replays])]


def _refine(setup: _Setup, worker: Worker[Longs]) -> None:
    state = setup.state(worker.random)
    worker.offer(setup.anneal(state, 0, 1), lambda: lots_of(setup.outlook, state.chosen))
    for iterations, progress in worker.slices():
        moves = worker.moves_done // ITERATIONS_A_MOVE - (worker.moves_done - iterations) // ITERATIONS_A_MOVE
        worker.offer(setup.anneal(state, moves, progress), lambda: lots_of(setup.outlook, state.chosen))
