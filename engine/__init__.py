"""Slotwise's public Python API. Everything that is not named here is private."""

from engine.errors import Cancelled, Finding, InputError, NoFeasiblePlan, OutputError, SlotwiseError
from engine.planners.plan import Plan
from engine.planners.pods.planner import plan_pods
from engine.planners.running import plan_site
from engine.planners.sequence.planner import plan_sequence
from engine.planners.waves.planner import plan_waves
from engine.planners.zones.planner import plan_zones
from engine.progress import Monitor, Progress
from engine.project.opening import read_site
from engine.reading.options import Reading
from engine.site.layouts.sample import sample_site
from engine.site.model import Site
from engine.solving.options import Options
from engine.writing.plans import write_plans

__all__ = [
    "Cancelled",
    "Finding",
    "InputError",
    "Monitor",
    "NoFeasiblePlan",
    "Options",
    "OutputError",
    "Plan",
    "Progress",
    "Reading",
    "Site",
    "SlotwiseError",
    "plan_pods",
    "plan_sequence",
    "plan_site",
    "plan_waves",
    "plan_zones",
    "read_site",
    "sample_site",
    "write_plans",
]
