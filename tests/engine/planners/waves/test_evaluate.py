import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Options, plan_waves
from engine.planners.waves import evaluate
from engine.planners.waves.problem import wave_problem
from engine.planners.waves.search import state as loads
from engine.planners.waves.sweeps import SHARES, share_replays
from engine.site.building import site_from_columns
from engine.site.layouts.generated import wave_site as generated_site
from tests.engine.planners.waves.builders import loads_by_definition, lots_on_offer, wave_cases, wave_site

ALL = Options(holdout=0)


def rows(replay):
    return list(zip(replay.crane, replay.shuttle, replay.totes, strict=True))


@pytest.mark.parametrize(
    ("lot", "expected"),
    [
        (1, [(2, 4, 2), (2, 2, 1), (2, 6, 3)]),
        (20, [(2, 4, 2), (0, 0, 1), (1, 8, 5)]),
        (40, [(1, 8, 4), (0, 0, 3), (1, 8, 7)]),
    ],
)
def test_the_worked_example(lot, expected):
    problem = wave_problem(wave_site([{"A": 12}, {"A": 5}, {"A": 30}], {"A": (10, 40, 0)}), ALL)
    found = evaluate.replay(problem, np.array([lot]))
    assert rows(found) == expected
    hours = sum(max(crane / 83.488, shuttle / 255.092) for crane, shuttle, _ in expected)
    assert found.figures["hours"] == pytest.approx(hours, rel=1e-5)


@given(wave_cases(), st.data())
def test_the_evaluator_and_the_search_loops_follow_the_definition(case, data):
    waves, packs = case
    problem = wave_problem(wave_site(waves, packs), ALL)
    lots = {sku: data.draw(st.sampled_from(lots_on_offer(*pack))) for sku, pack in packs.items()}
    expected, lots = loads_by_definition(waves, packs, lots), np.array([lots[sku] for sku in problem.site.skus])
    assert rows(evaluate.replay(problem, lots)) == expected
    crane, shuttle, changes = loads.loads_of(loads.store_for(problem), lots, len(waves))[:, :-1]
    assert list(zip(crane, shuttle, changes.cumsum(), strict=True)) == expected


def test_the_share_sweep_is_the_evaluators(sample):
    problem = wave_problem(sample, ALL)
    for share, found in zip(SHARES, share_replays(problem, SHARES), strict=True):
        assert rows(found) == rows(evaluate.replay(problem, problem.by_share(round(share * len(problem.packed)))))


def history_of(**orders):
    packs = {"sku": ["A"], "cases_per_tote": [2], "cases_per_pallet": [10]}
    sheets = {"Orders": {"sku": ["A"] * len(orders["order"]), **orders}, "SKUs": packs}
    return wave_problem(
        site_from_columns("test", sheets | {"Settings": {"setting": ["wave_size"], "value": [2]}}), ALL
    ).history


def test_whole_pallets_leave_each_order_line_before_a_wave_is_summed():
    demand = history_of(order=list("11234"), quantity=[7, 6, 9, 20, 0.5]).demand()
    assert (demand.waves.values.tolist(), demand.cases.tolist()) == ([0, 1], [3 + 9, 1])


def test_given_waves_run_as_their_first_orders_do():
    history = history_of(order=list("123345"), wave=["W9", "W2", "", "W9", "", ""], quantity=[1, 2, 3, 1, 5, 1])
    demand = history.demand()
    assert (demand.codes.tolist(), demand.cases.tolist()) == (["W9", "W2", "(none) 1"], [5, 2, 6])
    assert history.recut(2, waves=2).cases.tolist() == [3, 4]


def test_the_generators_structure_is_measured_back():
    structure = wave_problem(generated_site(5000, 20, 40, 9, 19, seed=0), ALL).history.structure
    assert structure == pytest.approx({"wave_size": 40, "density": 5, "strength": 10}, rel=0.05)


@pytest.mark.parametrize(
    ("pack", "complaint"),
    [
        ((4, "", 0), "row 3, column cases_per_pallet: Blank for B"),
        ((9, 9, 0), "row 3, column cases_per_tote: Not below .* B"),
    ],
)
def test_unusable_pack_sizes_name_the_sku(pack, complaint):
    with pytest.raises(InputError, match=complaint):
        plan_waves(wave_site([{"A": 1, "B": 1}], {"A": (2, 8, 0), "B": pack, "C": ("", "", 0)}))
