"""A zone plan as a list of moves that a crew can carry out as written."""

from functools import cached_property

import numpy as np

from engine.arrays import NONE, Ints, ints
from engine.planners.zones.construction.chains import STAGED, chains_to
from engine.planners.zones.problem import ZoneProblem
from engine.site.bins.compartments import plain_code, shared_places
from engine.site.cells.values import code_key
from engine.site.schema import LOCATIONS, STAGING
from engine.wording import counted


class MoveTimeline:
    """Step i takes `skus[i]` from `sources[i]` (NONE if it is new) to `targets[i]`, which is empty by then.

    Moves come in short chains. After each chain every stored SKU is in a location.
    """

    def __init__(self, problem: ZoneProblem, slotting: Ints) -> None:
        self.problem = problem
        self._slotting, chains = slotting, chains_to(problem, slotting)
        moves = ints([move for chain in chains for move in chain]).reshape(-1, 3)
        self.skus, self.sources, self.targets = moves[:, 0], moves[:, 1], moves[:, 2]
        self.chain = ints(np.repeat(np.arange(len(chains)), [len(chain) for chain in chains]))
        self.step_of = np.full(len(problem.layout.home), NONE, np.int32)  # by SKU: its last move
        np.maximum.at(self.step_of, self.skus, np.arange(len(moves), dtype=np.int32))

    def __len__(self) -> int:
        return len(self.skus)

    def slotting_after(self, steps: int) -> Ints:
        layout, places = self.problem.layout, self._places_after(steps)
        slotting = np.full_like(layout.stored, NONE)
        slotting[places[places >= 0]] = np.flatnonzero(places >= 0)
        return slotting

    def staged_after(self, steps: int) -> int:
        """Returns the SKU that waits at the staging place after so many steps, or NONE."""
        staged = np.flatnonzero(self._places_after(steps) == STAGED)
        return int(staged[0]) if len(staged) else NONE

    def _places_after(self, steps: int) -> Ints:
        latest = np.full_like(self.step_of, NONE)
        np.maximum.at(latest, self.skus[:steps], np.arange(len(self.skus[:steps]), dtype=np.int32))
        return ints(np.where(latest == NONE, self.problem.layout.home, np.append(self.targets, NONE)[latest]))

    def codes(self, locations: Ints) -> np.ndarray:
        """Returns the locations' codes, with that of the staging place for STAGED and a blank for NONE."""
        return np.append(self.problem.layout.codes, [STAGING, ""])[locations]

    @cached_property
    def notes(self) -> list[str]:
        """Says for each step what the crew cannot tell from its codes, if anything."""
        layout, site = self.problem.layout, self.problem.layout.site
        shared = shared_places(site.draft[LOCATIONS.name]) if site.draft.layout.has_aisles else {}
        elsewhere = {code_key(sku): plain_code(code) for code, sku in site.draft.layout.left_out}

        def note(sku: int, source: int, target: int) -> str:
            said = ["Set it aside until its new bin is free."] * (target == STAGED)
            if source == NONE and (place := elsewhere.get(code_key(site.skus[sku]))):
                said.append(f"Its only stock is in {place}. Check that it may be picked.")
            for location, verb in ((source, "Take only this SKU"), (target, "Check that it fits")):
                if location >= 0 and (bin_code := shared.get(layout.codes[location])):
                    said.append(f"Bin {bin_code} is shared. {verb}.")
            return " ".join(said)

        return list(map(note, self.skus.tolist(), self.sources.tolist(), self.targets.tolist()))

    def caption(self, step: int) -> str:
        layout, sku, source, target = self.problem.layout, self.skus[step], self.sources[step], self.targets[step]
        name, (old, new) = layout.site.label(sku), self.codes(ints([source, target]))
        if target == STAGED:
            return f"{name} leaves {old} and waits at the staging place, to make room for a ring of moves."
        if self._slotting[target] != sku:
            return f"{name} goes from the staging place to {new} for now, so that the crew can stop here."
        picks, home = counted(int(self.problem.picks[sku]), "pick"), layout.home[sku]
        if source == NONE:
            return f"{name} ({picks}) is new, and goes to {new}."
        nearer = layout.metres_from_depot(home) - layout.metres_from_depot(target)
        gain = (
            f"{abs(nearer):.3g} m {'nearer' if nearer > 0 else 'farther from'} the depot"
            if nearer
            else "as near the depot as before"
        )
        if quicker := layout.seconds[home] - layout.seconds[target]:
            gain += f", on a level that takes {abs(quicker):.3g} s {'less' if quicker > 0 else 'more'}"
        return f"{name} ({picks}) moves from {'the staging place' if source == STAGED else old} to {new}, {gain}."
