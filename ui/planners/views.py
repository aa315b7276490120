"""Each planner's drawing as a still picture, for the Overview."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject

from engine import Plan, Site
from engine.planners.pods.plan import PodPlan
from engine.planners.sequence.plan import SequencePlan
from engine.planners.waves.plan import WavePlan
from engine.planners.zones.plan import ZonePlan
from ui.drawing.canvas import Canvas
from ui.planners.pods.floor import PodFloor
from ui.planners.pods.state import PodState, View
from ui.planners.sequence.state import SequenceState
from ui.planners.sequence.station import Station
from ui.planners.waves.state import WaveState
from ui.planners.waves.stores import Stores
from ui.planners.zones.floor import ZoneFloor
from ui.planners.zones.state import PLAN, ZoneState


class Preview(NamedTuple):
    canvas: Canvas
    show: Callable[[Site, Plan | None], None]


def _pods(owner: QObject) -> Preview:
    state = PodState(owner)
    floor = PodFloor(state)

    def show(site: Site, plan: Plan | None) -> None:
        state.load(site, plan if isinstance(plan, PodPlan) else None)
        state.view, state.position = View.AFTER, len(state.timeline or ())
        state.refresh()
        floor.load()

    return Preview(floor, show)


def _sequence(owner: QObject) -> Preview:
    state = SequenceState(owner)
    station = Station(state)

    def show(site: Site, plan: Plan | None) -> None:
        state.load(site, plan if isinstance(plan, SequencePlan) else None)
        if timeline := state.timeline:
            state.move_to(int(timeline.trip_event[timeline.trips.served.sizes.argmax()]) + 1)
        station.load()

    return Preview(station, show)


def _zones(owner: QObject) -> Preview:
    state = ZoneState(owner)
    floor = ZoneFloor(state, PLAN)

    def show(site: Site, plan: Plan | None) -> None:
        state.position = len(plan.timeline) if isinstance(plan, ZonePlan) else 0
        state.load(site, plan if isinstance(plan, ZonePlan) else None)
        floor.load()

    return Preview(floor, show)


def _waves(owner: QObject) -> Preview:
    state = WaveState(owner)
    stores = Stores(state)

    def show(site: Site, plan: Plan | None) -> None:
        state.load(site, plan.timeline if isinstance(plan, WavePlan) else None)
        stores.load()
        state.move_to(len(state.timeline or ()) / 2)

    return Preview(stores, show)


PREVIEWS = {"pods": _pods, "sequence": _sequence, "zones": _zones, "waves": _waves}
