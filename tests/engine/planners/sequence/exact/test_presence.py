import pytest
from ortools.sat.python import cp_model

from engine.planners.sequence.baselines import first_need
from engine.planners.sequence.exact import presence
from tests.engine.planners.sequence.builders import refill_problem


@pytest.mark.parametrize("most_skus_by_order", [0, 99], ids=["by intervals", "by order"])
@pytest.mark.parametrize(
    ("buffers", "preloaded", "possible", "one_too_many"),
    [
        pytest.param(3, 0, "AB", "BA", id="of two pallets only one enters first"),
        pytest.param(3, 0, "AB BC", "CA", id="the order has no cycle"),
        pytest.param(2, 0, "AB AC", "BC", id="a buffer holds one pallet"),
        # B and C are there when D enters, so A has left by then.
        pytest.param(3, 0, "AB BC BD CD DE", "AE", id="a pallet never returns"),
        pytest.param(2, 1, "BC", "CA", id="a preloaded pallet cannot be the third of two buffers"),
    ],
)
def test_the_model_refuses_what_cannot_happen(
    monkeypatch, most_skus_by_order, buffers, preloaded, possible, one_too_many
):
    """Each pair of letters says that the first pallet is at the station when the second enters."""
    monkeypatch.setattr(presence, "MAX_SKUS_BY_ORDER", most_skus_by_order)
    problem, model, solver = refill_problem(["ABCDE"], buffers, preloaded), cp_model.CpModel(), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    literals = presence.presence_for(model, problem, first_need(problem))
    for pairs, status in ((possible, cp_model.OPTIMAL), (one_too_many, cp_model.INFEASIBLE)):
        model.add_bool_and([literals.present(*map("ABCDE".index, pair)) for pair in pairs.split()])
        assert solver.solve(model) == status
