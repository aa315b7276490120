"""Dedicated storage (Li, Deng and Ma, 2024, V-C).

The paper keeps each SKU in one pod, which pods of mixed stock seldom allow. Here each SKU goes into as few pods as can
be: those that hold it already, and then the emptiest. The SKU with the most incoming items chooses first.
"""

import numpy as np

from engine.arrays import Ints
from engine.planners.pods.baselines import random_fill
from engine.planners.pods.problem import PodProblem
from engine.planners.pods.published.placer import PodPlacer
from engine.solving.search import Search


def solve(problem: PodProblem, search: Search[Ints]) -> Ints:
    placer = PodPlacer(problem, random_fill(problem, search.options.seed))
    skus = sorted(np.unique(problem.incoming).tolist(), key=lambda sku: -len(placer.unplaced[sku]))
    for sku in skus:
        placer.place_all(sku, list(placer.pods_with[sku]))
    placer.place_in_turn(skus, sorted(placer.room, key=lambda pod: -len(placer.room[pod])))
    return placer.assignment
