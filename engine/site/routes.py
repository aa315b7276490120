"""The routes that a site can pick by."""

from typing import NamedTuple


class RoutingPolicy(NamedTuple):
    """A routing policy is a route as the user chooses it, with what it asks of the layout.

    The module of its name in `engine/planners/zones/routing/` has the way that it takes.
    """

    name: str
    title: str
    meaning: str
    synonyms: tuple[str, ...] = ()  # what else the Settings sheet may call it
    own_offsets: bool = True  # it cannot walk two aisles that face each other
    behind_rear: bool = False  # it can reach a location behind the last cross aisle
    max_cross_aisles: int | None = None  # behind the front one


ROUTES = {
    policy.name: policy
    for policy in (
        RoutingPolicy(
            "return",
            "Return",
            "The picker leaves each aisle where they came in.",
            ("in and out", "U-shape"),
            own_offsets=False,
            behind_rear=True,
        ),
        RoutingPolicy(
            "s-shape",
            "S-shape",
            "The picker walks each aisle with a pick from end to end.",
            ("S", "S-shaped", "S-pattern", "traversal", "transversal", "serpentine", "snake"),
        ),
        RoutingPolicy(
            "midpoint",
            "Midpoint",
            "The picker walks round the outside, and serves each half of an aisle from its own end.",
            ("middle",),
        ),
        RoutingPolicy(
            "largest-gap",
            "Largest gap",
            "The picker walks round the outside, and leaves out each aisle's longest stretch without a pick.",
            ("biggest gap",),
        ),
        RoutingPolicy(
            "shortest",
            "Shortest",
            "The picker is led the shortest way, over all cross aisles.",
            ("optimal", "optimum", "shortest path", "shortest route"),
            behind_rear=True,
            max_cross_aisles=4,
        ),
    )
}
