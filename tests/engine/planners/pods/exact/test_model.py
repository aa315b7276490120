import pytest
from ortools.sat.python import cp_model

from engine.planners.pods.exact.model import PodModel
from engine.planners.pods.problem import pod_problem
from tests.engine.planners.pods.builders import (
    WORKED_ORDERS,
    assignment_of,
    correlated_pods,
    pod_site,
    sorted_pods,
)


def optimum(model):
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if solver.solve(model.model) != cp_model.OPTIMAL:
        return None
    return pytest.approx(solver.objective_value / model.scale), sorted_pods(model.problem, model.assignment(solver))


def pair_model(site, objective="correlation"):
    model = PodModel(pod_problem(site, objective))
    model.maximise_pairs(lambda: False)
    return model


def test_the_gain_counts_pairs_with_stored_and_with_incoming_skus():
    # AB with X gains 0.5 + 0.2 + 0.1. A with X and B with Y would gain 0.2 + 0.4.
    site = correlated_pods(["X..", "Y."], "AB", {"AB": 0.5, "AX": 0.2, "BX": 0.1, "BY": 0.4})
    assert optimum(pair_model(site)) == (0.8, ["ABX", ".Y"])


def test_a_negative_pair_cannot_be_left_out_of_the_gain():
    site = correlated_pods(["X.."], "AB", {"AB": -0.5, "AX": 0.2, "BX": -0.1})
    assert optimum(pair_model(site)) == (-0.4, ["ABX"])


@pytest.mark.parametrize(
    ("objective", "best"), [("correlation", (0.3, [".AXX", "AY"])), ("pairing", (0.5, ["AAXX", ".Y"]))]
)
def test_a_second_slot_in_a_pod_counts_only_for_pairing(objective, best):
    # Topping up makes min(2, 2) - min(1, 2) = 1 more pair with X by Eq. 21, and none by Eq. 2.
    site = correlated_pods(["XXA.", "Y."], "A", {"AX": 0.5, "AY": 0.3})
    assert optimum(pair_model(site, objective)) == best


def test_covers_count_each_order_as_often_as_it_comes():
    model = PodModel(pod_problem(pod_site(["A.", "D."], "BC", [*WORKED_ORDERS, "Z"])))
    model.minimise_covers(model.problem.orders, lambda: False)
    assert optimum(model) == (
        6,
        ["AB", "CD"],
    )  # AB twice, B and CD take a pod each, AC takes two, and Z, which no pod holds, none
    model.forbid(assignment_of(model.problem, ["AB", "DC"]))
    assert optimum(model) == (8, ["AC", "BD"])
    model.forbid(assignment_of(model.problem, ["AC", "DB"]))
    assert optimum(model) is None
