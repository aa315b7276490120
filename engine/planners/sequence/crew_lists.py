"""A pallet sequence for the refill station: the pallet changes and the trips as one list, in working order."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.arrays import NONE
from engine.planners.crew_list import NOTE_COLUMN, SKU_COLUMNS, Content, CrewList, ListColumn, ListLine, blocks_of
from engine.planners.sequence.timeline import SequenceTimeline
from engine.site.bins.compartments import shared_places
from engine.site.model import Site
from engine.site.schema import PODS

COLUMNS = (
    ListColumn("Step", Content.NUMBER),
    ListColumn("What to do", Content.PLACE),
    ListColumn("Buffer", Content.NUMBER),
    *SKU_COLUMNS,
    ListColumn("Quantity", Content.NUMBER),
    ListColumn("Into slots", Content.PLACES),
    NOTE_COLUMN,
)


def station_list(site: Site, timeline: SequenceTimeline, frozen_steps: int, shortfall: str) -> CrewList:
    unit, lines = timeline.needs.unit_word, list(_lines(site, timeline))
    instructions = (
        "Work from the top. A shaded line brings a pallet to a buffer, which is a pallet place at the station. The "
        f"lines below it fill a {unit} from the pallet on the buffer named."
    )
    if "slots" in timeline.needs.details:
        instructions += " Fill slots in the order given. This is the same work as the Put-away list: do it only once."
    frozen = f"Up to step {frozen_steps:,}, this list is frozen. Skip what has been done from an earlier copy."
    return CrewList(
        title="Refill station",
        crew="the refill station",
        instructions=instructions,
        columns=COLUMNS,
        blocks=blocks_of(lines, (line.cells[0] for line in lines)),
        warnings=[shortfall] * bool(shortfall) + [frozen] * bool(frozen_steps),
    )


def _lines(site: Site, timeline: SequenceTimeline) -> Iterator[ListLine]:
    needs, trips, shared = timeline.needs, timeline.trips, shared_places(site.draft[PODS.name])
    codes, names = site.skus[needs.site_skus], site.names[needs.site_skus]
    slots = needs.details["slots"].tolist() if "slots" in needs.details else [""] * len(needs.pieces)
    returns, complete = _next_steps(timeline), f"{needs.unit_word.capitalize()} complete."

    def load(sku: int, pieces: float) -> tuple[Any, ...]:
        return int(timeline.buffer_of[sku]) + 1, codes[sku], names[sku], "" if np.isnan(pieces) else float(pieces)

    for step, sku, trip in zip(timeline.step.tolist(), timeline.pallet.tolist(), timeline.trip.tolist(), strict=True):
        if sku != NONE:
            old = timeline.replaces[sku]
            task, note = ("Bring pallet", "") if old == NONE else ("Change pallet", f"Take {codes[old]} away.")
            yield ListLine((step + 1, task, *load(sku, needs.pallet_pieces[sku]), "", note), stands_out=True)
            continue
        task, served = f"Fill {needs.unit_word} {needs.units[trips.unit[trip]]}", trips.served.row(trip).tolist()
        afterwards = f"Back at step {returns[trip] + 1:,}." if trip in returns else complete
        for need in served:
            places = ", ".join(shared.get(code, code) for code in slots[need].split(", "))
            taken = load(timeline.problem.needs.values[need], needs.pieces[need])
            yield ListLine((step + 1, task, *taken, places, afterwards * (need == served[-1])))


def _next_steps(timeline: SequenceTimeline) -> dict[int, int]:
    """Returns, for each trip after which its unit must come again, the step at which it does."""
    latest, found = dict[int, int](), {}
    for trip, unit in enumerate(timeline.trips.unit.tolist()):
        if unit in latest:
            found[latest[unit]] = int(timeline.trips.step[trip])
        latest[unit] = trip
    return found
