"""The waves planner's methods."""

from engine.solving.methods import Method
from engine.solving.parameters import Parameter

HEADROOM = Parameter(
    "headroom", 1.25, "Totes are kept free for a wave this many times the busiest so far. 0: none are.", most=100
)
OFFERED = (
    Method("best", "Slotwise (recommended)", "engine.waves.best:solve", (HEADROOM,)),
    Method("exact", "Exact (small sites)", "engine.waves.exact:solve"),
    Method("share", "The best share of pallets", "engine.waves.policies:solve_share"),
    Method("demand", "On demand", "engine.waves.policies:solve_demand"),
    Method("pallet", "Whole pallets", "engine.waves.policies:solve_pallet"),
)
