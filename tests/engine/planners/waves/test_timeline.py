from collections import Counter
from itertools import pairwise

import pytest
from hypothesis import given, settings

from engine import Monitor, Options, plan_waves
from engine.planners.waves.equipment import MachineKind
from engine.planners.waves.simulation.event_log import RefillEventKind
from tests.engine.planners.waves.builders import wave_cases, wave_site


@settings(max_examples=20)
@given(wave_cases())
def test_the_simulation_does_the_tasks_of_the_work_list(case):
    plan = plan_waves(wave_site(*case, tote_aisles=2, rgvs=2), Options(iterations=1000, threads=1, holdout=0.3))
    for wave, load in plan.sheets()["Wave loads"].iterrows():
        timeline = plan.timeline_of(wave, Monitor())
        done = Counter(event.kind for event in timeline.log.events)
        assert done[RefillEventKind.PALLET_OUT] + done[RefillEventKind.RETURNED] == load["crane_tasks"]
        assert (
            2 * done[RefillEventKind.EMPTY_IN]
            == 2 * done[RefillEventKind.FILLED]
            == 2 * done[RefillEventKind.STORED]
            == load["shuttle_tasks"]
        )
        tasks = plan.sheets()["Wave tasks"]
        assert sum(visit.cases for visit in timeline.visits) == tasks["cases"][tasks["wave"] == load["wave"]].sum()


def test_one_pallet_and_tote_take_their_travel_and_handling_times():
    racks = {f"{load}_{part}": 1 for load in ("pallet", "tote") for part in ("aisles", "tiers", "columns")}
    site = wave_site([{"A": 1}], {"A": (2, 8, 0)}, **racks, pallet_width=2.4, tote_width=1)
    timeline = plan_waves(site, Options(method="demand")).timeline
    crane, rgv = 2 * (4 + 10), 2 * (5 + 2 / 1.5 + 1)
    expected = {
        RefillEventKind.EMPTY_IN: 2 * (2 + 4) + 2 * 5,
        RefillEventKind.PALLET_OUT: crane + rgv,
        RefillEventKind.FILLED: crane + rgv + 10,
        RefillEventKind.STORED: crane + rgv + 10 + 2 * 5 + 4 + 2 + 4,
        RefillEventKind.RETURNED: crane + rgv + 10 + 1 + rgv / 2 + 10 + crane / 2,
    }
    assert {event.kind: event.time for event in timeline.log.events} == pytest.approx(expected)


def test_a_machine_does_one_thing_at_a_time_and_never_jumps(sample_plans):
    timeline = sample_plans["waves"].timeline
    for kind in MachineKind:
        for number, legs in enumerate(timeline.log.legs[kind]):
            assert all(one.end <= other.start and one.target == other.source for one, other in pairwise(legs))
            for leg in legs:
                assert timeline.poses(kind, leg.end - 1e-6)[number].spot == pytest.approx(leg.target)
