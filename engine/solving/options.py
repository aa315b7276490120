"""What a caller can choose about a run."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.errors import InputError

DEFAULT_SECONDS = 5.0
MAX_THREADS = 256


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
        rules = {
            "The time limit must be 0 or more seconds.": 0 <= (self.time_limit or 0) < math.inf,
            "The iterations must be from 0 to 10^15.": 0 <= (self.iterations or 0) <= 10**15,
            "The seed must be 0 or more.": self.seed >= 0,
            f"The threads must be from 1 to {MAX_THREADS}.": 1 <= self.thread_count <= MAX_THREADS,
            "The holdout is a share: at least 0 and below 1, such as 0.2.": 0 <= self.holdout < 1,
            "The most moves must be 0 or more.": (self.max_moves or 0) >= 0,
            "The weeks to pay back must be more than 0.": (
                self.payback_weeks is None or 0 < self.payback_weeks < math.inf
            ),
            "The most load is a multiple of the zones' mean: 1 or more, such as 1.2.": (
                self.max_load is None or 1 <= self.max_load < math.inf
            ),
        }
        for complaint, holds in rules.items():
            if not holds:
                raise InputError(complaint)

    @property
    def seconds(self) -> float:
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_SECONDS if self.iterations is None else math.inf

    @property
    def thread_count(self) -> int:
        return min(os.cpu_count() or 1, 16) if self.threads is None else self.threads
