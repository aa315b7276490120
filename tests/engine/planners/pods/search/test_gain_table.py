import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.planners.pods import evaluate
from engine.planners.pods.problem import pod_problem
from engine.planners.pods.search.gain_table import anneal_with_table, incoming_weights_of, new_gain_table
from tests.builders import seeds
from tests.engine.planners.pods.builders import (
    pod_cases,
    pod_site,
    random_state,
)


@given(pod_cases(), seeds, st.sampled_from(["correlation", "pairing"]))
def test_annealing_with_a_table_keeps_the_evaluators_gain_and_the_table(case, seed, objective):
    problem = pod_problem(pod_site(*case), objective)
    state = random_state(problem, seed)
    table = new_gain_table(state, incoming_weights_of(state.pairs, problem.slots.pod_count))
    anneal_with_table(state, table, 300, 0.5)
    evaluate.check(problem, state.assignment)
    assert state.objective[0] == pytest.approx(evaluate.objective_figure(problem, state.assignment), abs=1e-4)
    afresh = new_gain_table(state, table.incoming_weights)._replace(moves_done=table.moves_done)
    for kept, fresh in zip(table, afresh, strict=True):
        assert kept == pytest.approx(fresh, abs=1e-4)
