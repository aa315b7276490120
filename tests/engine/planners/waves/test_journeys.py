from itertools import pairwise

import pytest
from hypothesis import given, settings

from engine import Monitor, Options, plan_waves
from engine.planners.waves.simulation.event_log import RefillEventKind
from engine.planners.waves.simulation.journeys import JourneyStage
from tests.engine.planners.waves.builders import wave_cases, wave_site

ENDS_WITH = {
    JourneyStage.BRING: RefillEventKind.PALLET_OUT,
    JourneyStage.FILL: RefillEventKind.FILLED,
    JourneyStage.SHELVE: RefillEventKind.STORED,
    JourneyStage.RETURN: RefillEventKind.RETURNED,
}


@settings(max_examples=20)
@given(wave_cases())
def test_each_step_ends_at_an_event_of_its_own_pallet_and_all_cases_reach_totes(case):
    plan = plan_waves(wave_site(*case, tote_aisles=2, rgvs=2), Options(iterations=1000, threads=1))
    timeline = plan.timeline_of(0, Monitor())
    journeys = timeline.journeys
    for position, (visit, stage, *_) in enumerate(journeys.steps, 1):
        followed, beat = journeys.at(position)
        assert followed == visit and journeys.position_of(visit, beat) == pytest.approx(position)
        if stage in ENDS_WITH:
            times = [event.time for event in timeline.log.events if event[1:] == (ENDS_WITH[stage], visit)]
            assert pytest.approx(journeys.pallets[visit].time_at(beat)) in times
    for journey in journeys.pallets:
        cases = [journey.cases_in(tote) for tote in range(journey.visit.totes)]
        assert sum(cases) + journey.visit.topping == journey.visit.cases and all(cases)
    assert all(one < other for one, other in pairwise(journeys.moments))


def test_the_captions_tell_a_refill_that_takes_two_pallets():
    racks = {f"{load}_{part}": 1 for load in ("pallet", "tote") for part in ("aisles", "tiers", "columns")}
    site = wave_site([{"A": 4}, {"A": 4}], {"A": (3, 5, 0)}, **racks | {"tote_columns": 9}, workstations=1)
    plan = plan_waves(site, Options(method="demand"))
    timeline = type(plan.timeline)(plan.problem, 0 * plan.lots + 7, plan.after.once, 0, Monitor())
    journeys = timeline.journeys
    fetch = "Crane 1 fetches a pallet of A from tier 1, column 1. Shuttle and lift bring empty totes meanwhile."
    assert [journeys.caption(step) for step in range(len(journeys))] == [
        fetch,
        "A vehicle brings A to workstation 1, to put 5 cases into 2 totes.",
        "Tote 1 of 2 is filled with 3 cases of A.",
        "Tote 2 of 2 is filled with 2 cases of A.",
        "The lift takes the last tote of A to tier 1, and a shuttle shelves it.",
        fetch,
        "A vehicle brings A to workstation 1, to top up the last tote with 1 case and put 1 case into 1 tote.",
        "Tote 1 of 1 is filled with 1 case of A.",
        "The lift takes the tote of A to tier 1, and a shuttle shelves it.",
        "The pallet of A goes back to its rack with 3 cases left.",
    ]
