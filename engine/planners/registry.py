"""The one list of planners, in the order in which they run and are shown."""

from typing import Any

from engine.planners.pods.planner import PodsPlanner
from engine.planners.protocol import Flag, Planner
from engine.planners.sequence.planner import SequencePlanner
from engine.planners.waves.planner import WavesPlanner
from engine.planners.zones.planner import ZonesPlanner

_LISTED: list[Planner[Any]] = [
    PodsPlanner(),
    SequencePlanner(feeder=PodsPlanner()),
    ZonesPlanner(),
    WavesPlanner(),
]
PLANNERS = {planner.name: planner for planner in _LISTED}


def all_flags() -> list[Flag]:
    return [flag for planner in PLANNERS.values() for flag in planner.flags]
