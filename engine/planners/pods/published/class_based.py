"""Class-based storage (Li, Deng and Ma, 2024, V-C).

A SKU that requires more than a few slots is a best seller, and the two classes go into different pods. The pods are
ranked by how far best sellers outnumber the rest in their stock. Best sellers fill them from the top and the other
SKUs from the bottom, each class in random order.
"""

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.placer import PodPlacer
from engine.solving.search import Search


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    placer, slots = PodPlacer(problem, random_fill(problem, search.options.seed)), problem.slots
    is_best_seller = problem.required > search.parameters["best_seller_slots"]
    votes = np.where(problem.fixed == NONE, 0, np.where(is_best_seller[problem.fixed], 1, -1))  # by slot
    pods = ints(np.lexsort((search.random.random(slots.pod_count), -np.bincount(slots.pod_of, votes)))).tolist()
    items = search.random.permutation(problem.incoming).tolist()
    placer.place_in_turn([sku for sku in items if is_best_seller[sku]], pods, one_item=True)
    placer.place_in_turn([sku for sku in items if not is_best_seller[sku]], pods[::-1], one_item=True)
    return placer.assignment
