"""How `best` plans for a station that has several orders open.

There, a best seller is nearly always wanted, and rides along on whichever of its pods comes for a rarer SKU. Packing
best sellers together, as suits single orders, wastes that. So a pair weighs less the more often its SKUs are ordered,
and the pods' loads are kept even. How much that counts is chosen by pilot runs, for which the station is replayed.

Single exchanges are not judged by replaying. That would mostly teach the plan which pod wins a tie, and save several
points on paper that a real station, which does not go by the sheet's order, would never see.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

import numpy as np
from scipy import sparse

from engine.arrays import Floats, Ints
from engine.planners.pods.correlation import CoOccurrence
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.pair_weights import PairWeights
from engine.planners.pods.search.phases import MIN_PART_TO_ANNEAL, WHOLE, LossDeciles, PodPhases, in_parts
from engine.site.orders import Orders
from engine.solving.search import Search
from engine.solving.worker import Worker

RARITY_POWER, COPIES_POWER = 0.5, 0.25  # of a SKU's orders in its pairs' weights, and of its slots in its demand
PENALTIES = (1, 0.25, 4)  # on the square of a pod's load, in mean pair weights and by the lines that it finds by chance
LEAST_PENALTY = 0.4  # with less, a plan follows pairs that a short history has by luck
DISCOUNTS = (0.5, 1)
PILOT_SHARE, MOST_RUNS = 0.4, 4  # of the budget; and of each pilot, and of the winner, on each thread
PILOT_MOVES, FULL_MOVES = 150, 3000  # an open slot: the fewest that tell anything, and enough to settle


def _frequency(orders: Orders, weights: Floats) -> Floats:
    return np.asarray(orders.matrix(weights).sum(axis=0))


def _rarity(orders: Orders, weights: Floats) -> Floats:
    return np.asarray((_frequency(orders, weights) + weights.mean()) ** -RARITY_POWER)


def rarity_weighted_rows(orders: Orders, weights: Floats) -> Callable[[Ints], sparse.csr_array]:
    """Returns the function that gives some SKUs' pair weights with all. A long order counts for less."""
    together, rarity = CoOccurrence(orders, weights / orders.lines.sizes), _rarity(orders, weights)

    def rows(skus: Ints) -> sparse.csr_array:
        found = together.rows(skus)
        found.data *= np.repeat(rarity[skus], np.diff(found.indptr)) * rarity[found.indices]
        return found

    return rows


def station_proxies(problem: PodProblem, pairs: PairWeights, orders: Orders, weights: Floats) -> list[PodPhases]:
    """Lists the proxies to choose among. The first is the one to take if there is no time to try them."""
    slot_shares = problem.required / problem.required.sum()
    demand = _frequency(orders, weights) / np.maximum(problem.required, 1) ** COPIES_POWER
    demand /= (slot_shares @ demand) or 1
    # The mean weight of the pair in two random slots, summed order by order. Without any pairs, the loads decide.
    lines, own = orders.matrix(), slot_shares * _rarity(orders, weights)
    mean_weight = float((weights / orders.lines.sizes) @ ((lines @ own) ** 2 - lines @ own**2))
    mean_weight = mean_weight if orders.lines.sizes.max() > 1 and mean_weight > 0 else 1
    # Riding along matters as much as a pod is likely to find lines of the other open orders.
    lines_by_chance = (problem.station_orders - 1) * (orders.frequency / len(orders)) @ problem.required
    penalties = np.multiply(PENALTIES, max(float(lines_by_chance) / problem.slots.pod_count, LEAST_PENALTY))
    return [
        PodPhases(problem, pairs, discount, demand * np.sqrt(penalty * mean_weight))
        for penalty, discount in product(penalties, DISCOUNTS)
    ]


def anneal_for_station(
    proxies: Sequence[PodPhases], start: Ints, search: Search[Ints], moves_left: float, least_seconds: float
) -> Ints:
    """Anneals on the proxy that does best in pilot runs. `moves_left` is about what each thread has time for."""
    problem, threads = proxies[0].problem, search.options.thread_count
    # Replaying an order line takes about as long as a move.
    slots, replay = len(problem.open_slots), len(problem.orders.lines.values) if problem.orders else 0
    batches = -(-len(proxies) // threads)
    for_a_pilot = PILOT_SHARE * moves_left / batches
    tried = proxies if for_a_pilot >= PILOT_MOVES * slots + threads * replay else proxies[:1]
    entrants = [(each, each.sample_losses(start, search.random)) for each in tried]

    def runs_within(moves: float) -> int:
        return int(np.clip(moves // (FULL_MOVES * slots + threads * replay), 1, MOST_RUNS))

    winner = entrants[0]
    if len(entrants) > 1:
        repeats = runs_within(for_a_pilot)
        ranks = _ranks_after_annealing(entrants * repeats, start, search, PILOT_SHARE)
        winner = entrants[int(ranks.reshape(repeats, -1).sum(axis=0).argmin())]
    if (runs := runs_within((1 - PILOT_SHARE) * moves_left)) > 1:
        _ranks_after_annealing([winner] * runs * threads, start, search, 1)
        return search.kept.solution
    annealing = partial(winner[0].anneal, winner[1], None)
    return in_parts(problem, search, annealing, start, 1, MIN_PART_TO_ANNEAL, least_seconds)


def _ranks_after_annealing(
    entrants: Sequence[tuple[PodPhases, LossDeciles]], start: Ints, search: Search[Ints], share: float
) -> Floats:
    """Anneals on each proxy with one thread, has the search keep the results, and returns how it ranks them."""
    threads, ranks = search.options.thread_count, np.full(len(entrants), np.inf)
    batches = -(-len(entrants) // threads)
    for done in range(batches):

        def anneal(worker: Worker[Ints], first: int = done * threads) -> None:
            phases, losses = entrants[(first + worker.index) % len(entrants)]
            phases.anneal(losses, None, start, None, WHOLE, worker)

        workers = search.run_workers(anneal, share / (batches - share * done), show_progress=False)
        for at, worker in zip(range(done * threads, len(entrants)), workers, strict=False):
            if worker.best and not search.stopped:
                ranks[at] = search.keep(worker.best.solution).rank
    return ranks
