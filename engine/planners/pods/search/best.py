"""The default method: simulated annealing on pair weights and then, for pod visits, a polish on the orders.

A quick descent shows how much an exchange tends to lose, which sets the temperatures. For correlation and pairing,
the pair weights are the objective itself and annealing gets the whole budget. For visits they are a proxy: how often
two SKUs are ordered together, discounted for each further pod that they share. The rest of the budget then goes to
exchanges that are judged by replaying orders. In a large warehouse, the threads share out the pods.
A station with several orders open has a proxy of its own, in `open_orders.py`.
"""

from functools import partial

import numpy as np

from engine.arrays import Floats, Ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.correlation import CoOccurrence
from engine.planners.pods.evaluate import visits
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.search.gain_table import incoming_weights_of
from engine.planners.pods.search.open_orders import anneal_for_station, rarity_weighted_rows, station_proxies
from engine.planners.pods.search.pair_weights import strongest_pairs
from engine.planners.pods.search.phases import (
    DESCENT,
    MIN_PART,
    MIN_PART_TO_ANNEAL,
    WHOLE,
    LossDeciles,
    PodPhases,
    in_parts,
)
from engine.site.forecast import forecast_weights
from engine.site.orders import Orders
from engine.solving.search import Search
from engine.solving.worker import best_of

DISCOUNT = 0.4  # for visits, each further pod that a pair shares gains this much of the last
DRIFT_POWER = 0.4  # evens out the orders' weights, as pairs take more orders to learn than picks do
DESCENT_SHARE, DESCENT_PER_READING = 0.03, 0.25  # of the budget, and at least of the time that the weights took
ANNEALING_SHARE = 0.4  # of the budget, for visits


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    assignment = random_fill(problem, search.options.seed) if problem.start is None else problem.start
    search.keep(assignment)
    if not len(problem.incoming) or search.over:
        return assignment
    orders, began = problem.orders if problem.objective == "visits" else None, search.seconds
    weights = forecast_weights(orders) ** DRIFT_POWER if orders else np.zeros(0)
    is_shared = problem.station_orders > 1
    if orders:
        _judge_by_forecast(problem, orders, weights, search)
    if orders and is_shared:
        rows = rarity_weighted_rows(orders, weights)
    else:
        # A pair in a long order says less about either SKU than a pair ordered alone.
        rows = (CoOccurrence(orders, weights / np.sqrt(orders.lines.sizes)) if orders else problem.correlation).rows
    pairs = strongest_pairs(rows, problem.incoming, problem.sku_count, lambda: search.stopped)
    if pairs is None:
        return assignment
    proxies = station_proxies(problem, pairs, orders, weights) if orders and is_shared else []
    phases = proxies[0] if proxies else PodPhases(problem, pairs, DISCOUNT if orders else 1)
    # Reading a large history may have used up the time. The descent below gains far more than its moment costs, but
    # needs a part of that time just to start.
    moment = (search.seconds - began) * DESCENT_PER_READING if search.options.iterations is None else 0
    search.extend_deadline(max(0.1, moment))
    share = max(DESCENT_SHARE, min(1, moment / max(search.seconds_left, 1e-9)))

    # A quick descent gives Stop something good to keep, and shows the scale of the weights.
    workers = search.run_workers(partial(phases.anneal, DESCENT, None, assignment, None, WHOLE), share)
    if found := best_of(workers):
        search.keep(assignment := found.solution)
    if search.over:
        return assignment
    if proxies:
        moves_left = workers[0].moves_done * (1 - share) / share if workers else 0
        return anneal_for_station(proxies, assignment, search, moves_left, moment)
    losses = phases.sample_losses(assignment, search.random)
    if not orders:
        return _anneal_the_faster_way(phases, losses, assignment, search)
    annealing, polishing = partial(phases.anneal, losses, None), partial(phases.polish, orders, weights, losses)
    assignment = in_parts(problem, search, annealing, assignment, ANNEALING_SHARE, MIN_PART_TO_ANNEAL, moment)
    if not search.over:
        search.keep(assignment)
        assignment = in_parts(problem, search, polishing, assignment, 1, MIN_PART, moment)
    return assignment


def _judge_by_forecast(problem: PodProblem, orders: Orders, weights: Floats, search: Search[Ints]) -> None:
    """Has the search keep the plan of the fewest weighted visits.

    With several orders open, gains are small, so a plan must also match the random fill on the plain count.
    """
    most = np.inf
    if problem.station_orders > 1:
        search.keep(random_fill(problem, search.options.seed))
        most = round(visits(problem, random_fill(problem, search.options.seed), orders).sum())

    def rank(assignment: Ints) -> float:
        counted = visits(problem, assignment, orders)
        return float(np.sum(counted * weights)) if round(counted.sum()) <= most else np.inf

    search.judge_by(rank)


def _anneal_the_faster_way(phases: PodPhases, losses: LossDeciles, start: Ints, search: Search[Ints]) -> Ints:
    """Anneals with the gain table or without, whichever does better in a short pilot run.

    The table wins where few exchanges come close, and aiming at partners where weights are few and skewed.
    """
    problem = phases.problem
    if (incoming_weights := incoming_weights_of(phases.pairs, problem.slots.pod_count)) is not None:
        plain, with_table = (
            search.phase(partial(phases.anneal, losses, each, start, None, WHOLE), share=0.04)
            for each in (None, incoming_weights)
        )
        for pilot in filter(None, (plain, with_table)):
            search.keep(pilot.solution)
        if plain and with_table and with_table.cost <= plain.cost:
            found = search.phase(partial(phases.anneal, losses, incoming_weights, start, None, WHOLE))
            return found.solution if found else start
    return in_parts(problem, search, partial(phases.anneal, losses, None), start, 1, MIN_PART_TO_ANNEAL)
