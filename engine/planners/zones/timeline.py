"""A zone plan as a list of moves that a crew can carry out as written."""

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.zones.problem import ZoneProblem
from engine.site.schema import STAGING
from engine.wording import counted

STAGED = -2  # in place of a location

Move = tuple[int, int, int]  # the SKU, from, to


class MoveTimeline:
    """Step i takes `skus[i]` from `sources[i]` (NONE if it is new) to `targets[i]`, which is empty by then.

    Moves come in chains, the most rewarding first. After each chain every stored SKU is in a location.
    """

    def __init__(self, problem: ZoneProblem, slotting: Ints) -> None:
        self.problem = problem
        layout, places = problem.layout, problem.layout.places(slotting)
        trip_length = problem.route.single_pick_lengths
        length_today = np.where(layout.home == NONE, trip_length.max(), trip_length[layout.home])
        gains = (problem.orders.frequency * (length_today - trip_length[places])).tolist()
        chains = _chains(layout.stored.tolist(), slotting.tolist(), layout.home.tolist(), problem.picks.tolist())
        chains.sort(key=lambda chain: -sum(gains[sku] for sku, _, target in chain if target != STAGED) / len(chain))
        moves = ints([move for chain in chains for move in chain]).reshape(-1, 3)
        self.skus, self.sources, self.targets = moves[:, 0], moves[:, 1], moves[:, 2]
        self.chain = ints(np.repeat(np.arange(len(chains)), [len(chain) for chain in chains]))
        self.step_of = np.full(len(places), NONE, np.int32)  # by SKU: its last move
        np.maximum.at(self.step_of, self.skus, np.arange(len(moves), dtype=np.int32))

    def __len__(self) -> int:
        return len(self.skus)

    def slotting_after(self, steps: int) -> Ints:
        slotting, sources, targets = self.problem.layout.stored.copy(), self.sources[:steps], self.targets[:steps]
        slotting[sources[sources >= 0]] = NONE
        slotting[targets[targets >= 0]] = self.skus[:steps][targets >= 0]
        return slotting

    def staged_after(self, steps: int) -> int:
        """Returns the SKU that waits at the staging place after so many steps, or NONE."""
        skus = self.skus[:steps][self.targets[:steps] == STAGED]
        return int(skus[-1]) if len(skus) and self.step_of[skus[-1]] >= steps else NONE

    def codes(self, locations: Ints) -> np.ndarray:
        """Returns the locations' codes, with that of the staging place for STAGED and a blank for NONE."""
        return np.append(self.problem.layout.codes, [STAGING, ""])[locations]

    def caption(self, step: int) -> str:
        layout, sku, source, target = self.problem.layout, self.skus[step], self.sources[step], self.targets[step]
        name, (old, new) = layout.site.label(sku), self.codes(ints([source, target]))
        if target == STAGED:
            return f"{name} leaves {old} and waits at the staging place, to make room for a ring of moves."
        picks, home = counted(int(self.problem.picks[sku]), "pick"), layout.home[sku]
        if source == NONE:
            return f"{name} ({picks}) is new, and goes to {new}."
        nearer = layout.metres_from_depot(home) - layout.metres_from_depot(target)
        gain = (
            f"{abs(nearer):.3g} m {'nearer' if nearer > 0 else 'farther from'} the depot"
            if nearer
            else "as near the depot as before"
        )
        return f"{name} ({picks}) moves from {'the staging place' if source == STAGED else old} to {new}, {gain}."


def _chains(stored: list[int], slotting: list[int], home: list[int], picks: list[float]) -> list[list[Move]]:
    """Splits the way from `stored` to `slotting` into chains of moves.

    A chain fills an empty location, then the one so emptied, and so on. A ring first stages its least picked SKU.
    """
    waiting = {location for location, sku in enumerate(slotting) if sku not in (NONE, stored[location])}

    def fill(location: int, staged: int = NONE) -> list[Move]:
        moves = []
        while location in waiting:
            waiting.remove(location)
            sku = slotting[location]
            moves.append((sku, STAGED if sku == staged else home[sku], location))
            location = home[sku]
        return moves

    chains = [fill(location) for location in sorted(waiting) if stored[location] == NONE]
    for location in sorted(waiting, key=lambda location: (picks[stored[location]], location)):
        if location in waiting:
            chains.append([(stored[location], location, STAGED), *fill(location, stored[location])])
    return chains
