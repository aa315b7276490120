"""Individuals in short notation: "CAB 010" brings C to buffer 0, A to buffer 1, and then B to buffer 0."""

import numpy as np

from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.published.population import GENE, population_for
from tests.engine.planners.sequence.builders import letters


def genes_of(text):
    skus, buffers = text.split()
    return np.array([(ord(sku) - ord("A"), int(buffer)) for sku, buffer in zip(skus, buffers, strict=True)], GENE)


def text_of(genes):
    return f"{letters(genes['sku'])} {''.join(map(str, genes['buffer']))}"


def population_of(problem, *individuals, spare=0):
    size = len(individuals)
    made = population_for(
        problem, size, size + spare, first_need(problem), {"gascc_share": 0}, np.random.default_rng(0)
    )
    made.genes[:size] = [genes_of(text) for text in individuals]
    return made
