"""The greedy construction (Li, Deng and Ma, 2024, Algorithm 2), from which their searches start too.

Each incoming SKU joins the SKU that it correlates with most: first in the pods that hold this partner already, and
then, if the partner is incoming too, side by side in pods with room for both. It enters a pod only once, as a second
slot there adds no pair. What is left lies at random.
"""

import numpy as np

from engine.arrays import Ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.placer import PodPlacer
from engine.planners.pods.search.pair_weights import PairWeights, strongest_pairs
from engine.solving.search import Search


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    start, pairs = random_fill(problem, search.options.seed), correlation_pairs(problem, search)
    return greedy_assignment(problem, pairs, start) if pairs else start


def correlation_pairs(problem: PodProblem, search: Search[Ints]) -> PairWeights | None:
    """Returns the correlations, which the paper's methods seek whatever the objective, or None if there is no work."""
    if not len(problem.incoming):
        return None
    if problem.objective == "visits":
        search.notes.append("As in its paper, this method seeks correlation; pod visits are only counted.")
    return strongest_pairs(problem.correlation.rows, problem.incoming, problem.sku_count, lambda: search.stopped)


def greedy_assignment(problem: PodProblem, pairs: PairWeights, start: Ints) -> Ints:
    placer = PodPlacer(problem, start)
    room_for_two = [pod for pod, slots in placer.room.items() if len(slots) > 1]
    for sku in np.unique(problem.incoming).tolist():
        for partner in pairs.partners.row(sku)[:1].tolist():
            for pod in dict.fromkeys(placer.pods_with[partner]):  # step 1
                if pod not in placer.pods_with[sku]:
                    placer.place(sku, pod)
            while placer.unplaced[sku] and placer.unplaced[partner] and room_for_two:  # step 2
                pod = room_for_two.pop()
                if len(placer.room[pod]) > 1 and placer.place(sku, pod):
                    placer.place(partner, pod)
                if len(placer.room[pod]) > 1 and pod in placer.pods_with[sku]:
                    room_for_two.insert(0, pod)
    return placer.assignment
