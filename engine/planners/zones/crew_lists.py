"""A zone plan for the movers: its chains, with the bins under the codes on their labels."""

from collections.abc import Iterator

from engine.arrays import NONE
from engine.planners.crew_list import (
    NOTE_COLUMN,
    SKU_COLUMNS,
    Content,
    CrewList,
    ListBlock,
    ListColumn,
    ListLine,
    blocks_of,
)
from engine.planners.zones.construction.chains import STAGED
from engine.planners.zones.timeline import MoveTimeline
from engine.site.bins.compartments import shared_places
from engine.site.bins.stock_facts import stock_quantity
from engine.site.model import Site
from engine.site.schema import LOCATIONS
from engine.wording import counted, listed

STAGING_PLACE, NEW_STOCK = "Staging", "New stock"
COLUMNS = (
    ListColumn("Step", Content.NUMBER),
    ListColumn("Take from", Content.PLACE),
    *SKU_COLUMNS,
    ListColumn("Quantity", Content.NUMBER),
    ListColumn("Put into", Content.PLACE),
    NOTE_COLUMN,
)


def move_list(site: Site, timeline: MoveTimeline) -> CrewList:
    lines = list(_lines(site, timeline))
    chains = blocks_of(lines, timeline.chain.tolist())
    instructions = [
        "Move all of the SKU that is in the bin, book the move, and tick the line. Do the steps of a chain in order. "
        "You may stop after any chain, but never within one."
    ]
    if STAGED in timeline.targets:
        instructions.append(
            f"{STAGING_PLACE} is any free trolley or spot nearby, where a SKU waits until its chain's last step."
        )
    if any(line.cells[4] != "" for line in lines):
        instructions.append("Quantities are those of the stock list, and may have changed since.")
    return CrewList(
        title="Re-slotting",
        crew="the movers",
        instructions=" ".join(instructions),
        columns=COLUMNS,
        blocks=[
            ListBlock(chain.lines, _heading(number, len(chains), len(chain.lines), earlier))
            for number, (chain, earlier) in enumerate(zip(chains, _earlier_chains(timeline), strict=True), 1)
        ],
        warnings=_no_room_warnings(site, timeline),
    )


def _lines(site: Site, timeline: MoveTimeline) -> Iterator[ListLine]:
    layout, shared = timeline.problem.layout, shared_places(site.draft[LOCATIONS.name])
    bins = {STAGED: STAGING_PLACE, NONE: NEW_STOCK} | {
        location: shared.get(code, code) for location, code in enumerate(layout.codes)
    }
    guessed = set(site.draft.layout.filled)
    moves = zip(timeline.skus.tolist(), timeline.sources.tolist(), timeline.targets.tolist(), strict=True)
    for step, ((sku, source, target), note) in enumerate(zip(moves, timeline.notes, strict=True)):
        if source >= 0 and target >= 0 and bins[source] == bins[target]:
            note = "It stays in this shared bin."
        if target != STAGED and step < timeline.step_of[sku]:
            note += " Only for now: a later chain moves it on."
        if bins[target] in guessed:
            note += " No list names this bin. Check that it is there and empty."
        quantity = stock_quantity(site.draft.layout, bins[int(layout.home[sku])], site.skus[sku])
        product = (site.skus[sku], site.names[sku], quantity or "")
        yield ListLine((step + 1, bins[source], *product, bins[target], note.strip()))


def _earlier_chains(timeline: MoveTimeline) -> list[list[int]]:
    """Lists for each chain the numbers of those that must be done first, as they leave its bins the way it needs."""
    last_user, needed = dict[int, int](), dict[int, set[int]]()
    for chain, *locations in zip(timeline.chain.tolist(), timeline.sources, timeline.targets, strict=True):
        earlier = needed.setdefault(chain, set())
        for location in (int(each) for each in locations if each >= 0):
            earlier.add(last_user.get(location, chain))
            last_user[location] = chain
    return [sorted(each + 1 for each in earlier - {chain}) for chain, earlier in needed.items()]


def _heading(number: int, chains: int, steps: int, earlier: list[int]) -> str:
    after = f" Start it only when {listed([f'chain {each:,}' for each in earlier], 99)} is done." * bool(earlier)
    return f"Chain {number:,} of {chains:,}: {counted(steps, 'step')}.{after}"


def _no_room_warnings(site: Site, timeline: MoveTimeline) -> list[str]:
    codes = site.skus[timeline.problem.no_room.skus].tolist()
    said = f"Not placed, as no bin is free: {counted(len(codes), 'ordered SKU')} without a bin ({listed(codes, 12)})."
    return [said] * bool(codes)
