"""Calls the kernels of `best` in two parts that share no helper, so that each can be compiled on its own core."""

import numpy as np

from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.problem import RefillProblem
from engine.planners.sequence.search.anneal import anneal
from engine.planners.sequence.search.beam import advance, beam_for, beam_result
from engine.planners.sequence.search.best import FIRST_ESTIMATE
from engine.planners.sequence.search.state import new_search_state


def beam_search(problem: RefillProblem, random: np.random.Generator) -> None:
    beam = beam_for(problem, FIRST_ESTIMATE, 1, random)
    advance(beam, beam.full_depth, 1)
    beam_result(beam)


def annealing(problem: RefillProblem, random: np.random.Generator) -> None:
    anneal(new_search_state(problem, first_need(problem), random), 0, 0.0, 0.0)
