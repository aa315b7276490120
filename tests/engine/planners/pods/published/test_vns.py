import pytest

from engine import Monitor, Options
from engine.planners.pods import evaluate
from engine.planners.pods.planner import METHODS, goal_of
from engine.planners.pods.published import adaptive, vns
from engine.solving.search import Search
from tests.engine.planners.pods.builders import (
    pods_of,
    state_of,
)

pytestmark = pytest.mark.usefixtures("uncompiled")

FOUR_PODS = ["ab", "cd", "ef", "gh"]
PAIRED = {"AB": 0.5, "CD": 0.5, "EF": 0.5, "GH": 0.5}  # so that every shake of FOUR_PODS loses


def picking(*slots, among=8):
    """Returns the random numbers that draw these open slots."""
    return [(slot + 0.5) / among for slot in slots]


def started(method, pods, correlations, monkeypatch, **parameters):
    """Starts a run as the named method does. Returns a reader of its pods, its wheels and its `iterate`."""
    problem, state = state_of(pods, correlations)
    parameters = {each.name: each.default for each in METHODS.named(method).parameters} | {"scan": 0} | parameters
    run = adaptive.new_run(state, parameters)
    monkeypatch.setattr(vns, "solve_adaptively", lambda problem, search, start_run: start_run(state, run))
    wheels, iterate = vns.solve(problem, Search(goal_of(problem), Options(), Monitor(), parameters))

    def read_pods():
        assert state.objective[0] == pytest.approx(evaluate.objective_figure(problem, state.assignment))
        return pods_of(problem, state.assignment)

    return read_pods, wheels, iterate


@pytest.mark.parametrize(
    ("neighbourhood", "numbers", "exchanges", "pods"),
    [
        (vns.ONE_SWAP, picking(0, 2), 1, ["CB", "AD", "EF", "GH"]),
        (vns.TWO_SWAPS, [*picking(0, 2), 0.9, 0.9], 2, ["CD", "AB", "EF", "GH"]),  # then each pod's second slot
        (vns.THREE_PODS, picking(0, 2, 4), 2, ["EB", "AD", "CF", "GH"]),  # A, C and E each move on one pod
        (vns.FOUR_PODS, picking(0, 2, 4, 6), 3, ["GB", "AD", "CF", "EH"]),
    ],
)
def test_each_neighbourhood_makes_its_own_move(neighbourhood, numbers, exchanges, pods, draws):
    problem, state = state_of(FOUR_PODS, PAIRED)
    draws(*numbers)
    assert vns.shake(state, vns.new_vns_state(False, 0), neighbourhood) == exchanges
    assert pods_of(problem, state.assignment) == pods


def test_a_shake_leaves_out_an_exchange_that_does_not_fit(draws):
    problem, state = state_of(["a", "b"], {"AB": 1}, skus={"weight": {"A": 5}}, slots={"max_weight": [9, 1]})
    draws(*picking(0, 1, among=2))
    assert vns.shake(state, vns.new_vns_state(False, 0), vns.ONE_SWAP) == 0
    assert pods_of(problem, state.assignment) == ["A", "B"]


@pytest.mark.parametrize(
    ("tried", "pods"),
    [
        ((1, 2), ["XC", "YB", "ZA", "WD"]),  # A would gain 0.3 with Y and 0.7 with Z
        ((2, 1), ["XC", "YB", "ZA", "WD"]),
        ((3, 0), ["XA", "YB", "ZC", "WD"]),  # it would lose 0.1 with W
    ],
)
def test_the_local_search_makes_the_best_exchange_tried_if_it_gains(tried, pods, draws):
    problem, state = state_of(["Xa", "Yb", "Zc", "Wd"], {"AX": 0.2, "AY": 0.5, "AZ": 0.9, "AW": 0.1})
    draws(*picking(*tried, among=4))
    vns.local_search(state, vns.new_vns_state(False, 2), 0, 1)
    assert pods_of(problem, state.assignment) == pods


def test_the_local_search_passes_over_a_better_exchange_that_does_not_fit(draws):
    limits = {"skus": {"weight": {"A": 5}}, "slots": {"max_weight": [9, 9, 9, 9, 9, 1]}}
    problem, state = state_of(["Xa", "Yb", "Zc"], {"AY": 0.5, "AZ": 0.9}, **limits)
    draws(*picking(1, 2, among=3))
    vns.local_search(state, vns.new_vns_state(False, 2), 0, 1)
    assert pods_of(problem, state.assignment) == ["XB", "YA", "ZC"]


def test_both_slots_of_a_shake_are_searched_from(draws, monkeypatch):
    pods, _, iterate = started("vns", ["Xa", "Yb", "Zc", "Wd"], {"BZ": 0.5, "AW": 0.5}, monkeypatch, scan=1)
    draws(*picking(0, 1, 2, 3, among=4))  # A and B change places, and then B tries C's slot and A tries D's
    iterate(1)
    assert pods() == ["XC", "YD", "ZB", "WA"]


def test_vns_undoes_every_loss_and_goes_through_the_neighbourhoods_in_turn(draws, monkeypatch):
    pods, wheels, iterate = started("vns", FOUR_PODS, PAIRED, monkeypatch)
    order = []
    for numbers in (picking(0, 2), [*picking(0, 2), 0.9, 0.1], picking(0, 2, 4), picking(0, 2, 4, 6)):
        draws(*numbers)
        iterate(1)
        assert pods() == ["AB", "CD", "EF", "GH"]
        order.append(iterate.args[-1].next_neighbourhood[0])
    assert (order, wheels) == ([vns.TWO_SWAPS, vns.THREE_PODS, vns.FOUR_PODS, vns.ONE_SWAP], [])


def test_vns_keeps_a_gain_and_goes_back_to_the_first_neighbourhood(draws, monkeypatch):
    pods, _, iterate = started("vns", FOUR_PODS, {"AD": 0.5}, monkeypatch)
    next_neighbourhood = iterate.args[-1].next_neighbourhood
    next_neighbourhood[0] = vns.THREE_PODS
    draws(*picking(0, 2, 4))
    iterate(1)
    assert (pods()[1], next_neighbourhood[0]) == ("AD", vns.ONE_SWAP)


@pytest.mark.parametrize(("draw", "first_pods"), [(0.13, ["CB", "AD"]), (0.14, ["AB", "CD"])])
def test_vns_sa_accepts_a_loss_by_the_falling_temperature(draw, first_pods, draws, monkeypatch):
    pods, _, iterate = started("vns-sa", FOUR_PODS, PAIRED, monkeypatch, start_temperature=1, cooling=0.5)
    draws(*picking(0, 0))  # this iteration changes nothing, and cools to 0.5
    iterate(1)
    iterate.args[-1].next_neighbourhood[0] = vns.ONE_SWAP
    draws(*picking(0, 2), draw)  # parting AB and CD loses 1, and exp(-1 / 0.5) = 0.135
    iterate(1)
    assert pods()[:2] == first_pods


def test_avns_draws_the_neighbourhood_scores_a_gain_and_accepts_no_loss(draws, monkeypatch):
    pods, [wheel], iterate = started("avns", FOUR_PODS, {"AD": 0.5}, monkeypatch)
    draws(0.6, *picking(0, 2, 4))  # the third of four equal sectors
    iterate(1)
    draws(0.1, *picking(2, 6), 0)
    iterate(1)
    assert pods() == ["EB", "AD", "CF", "GH"]
    assert (wheel.scores.tolist(), wheel.uses.tolist()) == ([0, 0, 40, 0], [1, 0, 1, 0])
