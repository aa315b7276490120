"""What the crews' lists have in common on any paper: their head, their columns, and where their pages break."""

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from engine.planners.crew_list import Content, CrewList
from engine.planners.plan import Plan
from engine.writing.plans import EXAMPLE_MARK
from engine.writing.summary import made_on_text

DONE = "Done"
NARROWEST_WORDS = 0.16  # of the page
SIGNATURE = "Done by: ______________"


class Handout(NamedTuple):
    """A handout is a crew list that is ready for paper, with what the head of each page says about its plan."""

    work: CrewList
    planner: str
    origin: str
    mark: str  # blank unless the plan is only an example


def handouts_of(plans: Iterable[Plan]) -> list[Handout]:
    """Returns those of the plans' lists that have lines. What is for the floor comes first."""
    return [
        Handout(
            work.without_blank_columns(),
            plan.planner,
            f"{plan.site.name}. {made_on_text()}",
            " ".join((f"{EXAMPLE_MARK}.", *(each.sentence for each in plan.assumed if each.is_invented)))
            * plan.example,
        )
        for plan in sorted(plans, key=lambda plan: plan.example)
        for work in plan.crew_lists()
        if work.blocks
    ]


def column_widths(work: CrewList, measure: Callable[[str, Content], float], room: float) -> list[float]:
    """Shares a page's width among the columns, given the width that each text needs. Codes may make them overrun it.

    Where room is short, that column of words gives way in which the fewest lines must then be wrapped.
    """
    needs, floors = [], []
    for column, texts in zip(work.columns, work.column_texts(), strict=True):
        measured = {text: measure(text, column.content) for text in set(texts)}
        needs.append(sorted(map(measured.__getitem__, texts)))
        least = room * NARROWEST_WORDS if column.content.wraps else needs[-1][-1]
        floors.append(max(measure(column.title, Content.PLACE), min(least, needs[-1][-1])))
    widths = [max(floor, min(own[-1], room)) for floor, own in zip(floors, needs, strict=True)]
    step = room / 200
    while sum(widths) > room and (loose := [at for at, floor in enumerate(floors) if widths[at] - step >= floor]):
        widths[max(loose, key=lambda at: (bisect(needs[at], widths[at] - step), widths[at]))] -= step
    spare = max(0, room - sum(widths)) / len(widths)
    return [width + spare for width in widths]


def page_starts(blocks: Iterable[Sequence[float]], room: float, used: float = 0) -> list[tuple[int, int]]:
    """Returns the block and the line with which each page but the first starts.

    `blocks` has the heights of each block's lines, and `used` is what the first page holds already. A page takes as
    many whole blocks as fit. Only a block that no page could hold is cut, and that one starts where there is room.
    """
    starts = []
    for block, heights in enumerate(blocks):
        for line, height in enumerate(heights):
            needed = whole if not line and (whole := sum(heights)) <= room else height
            if used and used + needed > room:
                starts.append((block, line))
                used = 0
            used += height
    return starts
