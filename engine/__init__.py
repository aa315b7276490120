"""Slotwise's public Python API. Everything that is not named here is private."""

from engine.errors import Cancelled, Finding, InputError, NoFeasiblePlan, OutputError, SlotwiseError
from engine.plan import Plan
from engine.planning import plan_sequence, plan_site
from engine.pods.planner import plan_pods
from engine.progress import Monitor, Progress
from engine.project.opening import read_site
from engine.reading.sources import Reading
from engine.site.layouts.sample import sample_site
from engine.site.model import Site
from engine.solving.options import Options
from engine.waves.planner import plan_waves
from engine.writing.plans import write_plans
from engine.zones.planner import plan_zones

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
