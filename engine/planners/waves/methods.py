"""The waves planner's methods."""

from engine.solving.methods import Method
from engine.solving.parameters import Parameter

HEADROOM = Parameter(
    "headroom", 1.25, "Totes are kept free for a wave this many times the busiest so far. 0: none are.", most=100
)
OFFERED = (
    Method("best", "Slotwise (recommended)", "engine.planners.waves.search.best:solve", (HEADROOM,)),
    Method("exact", "Exact (small sites)", "engine.planners.waves.exact.solve:solve"),
    Method("share", "The best share of pallets", "engine.planners.waves.published.best_share:solve_share"),
    Method("demand", "On demand", "engine.planners.waves.baselines:solve_demand"),
    Method("pallet", "Whole pallets", "engine.planners.waves.published.policies:solve_pallet"),
)
