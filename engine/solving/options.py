"""What a caller can choose about a run."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.errors import InputError
from engine.ranges import MAX_NUMBER, Range

DEFAULT_SECONDS = 5.0
MAX_THREADS = 256
OPTION_RANGES = {
    "time_limit": Range(0, math.inf),
    "iterations": Range(0, MAX_NUMBER),
    "seed": Range(0, math.inf),
    "threads": Range(1, MAX_THREADS),
    "holdout": Range(0, 1, below_most=True),
    "max_moves": Range(0, math.inf),
    "payback_weeks": Range(0, math.inf, above_least=True),
    "max_load": Range(1, math.inf),
}
_COMPLAINTS = {
    "time_limit": "The time limit must be {} seconds.",
    "iterations": "The iterations must be {}.",
    "seed": "The seed must be {}.",
    "threads": "The threads must be {}.",
    "holdout": "The holdout is a share: {}, such as 0.2.",
    "max_moves": "The most moves must be {}.",
    "payback_weeks": "The weeks to pay back must be {}.",
    "max_load": "The most load is a multiple of the zones' mean: {}, such as 1.2.",
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """Options say how a planner searches. They have the names of the command line's options.

    The same `iterations`, `seed` and `threads` give the same plan, if no time limit cuts the search short.

    Args:
        method: One of the planner's methods.
        time_limit: The seconds of search for each planner. The default is 5, or no limit with `iterations`.
        iterations: The moves that each thread tries.
        seed: Another seed gives another run of chance.
        threads: The default is one for each core, up to 16.
        holdout: The latest share of the orders, which is kept from a trial plan to score it on. The plan delivered
            is made from all orders, and the two share the budget.
        objective: For pods, "visits", "correlation" or "pairing". The default is "visits" where there are orders.
        what_fits: For pods, whether to plan the part of a delivery that fits and list the rest, instead of failing.
        max_moves: For zones, the most stored SKUs that may change place.
        payback_weeks: For zones, the plan delivered is the one that saves most over so many weeks, after its moves.
        keep_blocks: For zones, whether every stored SKU stays in its block.
        max_load: For zones, the most picks of a zone, as a multiple of the zones' mean.
        parameters: The method's own parameters, by name.

    Raises:
        InputError: A value is out of range.

    Example:
        >>> Options(method="alns", time_limit=10, parameters={"cooling": 0.99}).method
        'alns'
    """

    method: str = "best"
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    threads: int | None = None
    holdout: float = 0.2
    objective: str | None = None
    what_fits: bool = False
    max_moves: int | None = None
    payback_weeks: float | None = None
    keep_blocks: bool = False
    max_load: float | None = None
    parameters: Mapping[str, float | str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, allowed in OPTION_RANGES.items():
            if (value := getattr(self, name)) is not None and not allowed.holds(value):
                raise InputError(_COMPLAINTS[name].format(allowed))

    @property
    def seconds(self) -> float:
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_SECONDS if self.iterations is None else math.inf

    @property
    def thread_count(self) -> int:
        return min(os.cpu_count() or 1, 16) if self.threads is None else self.threads
