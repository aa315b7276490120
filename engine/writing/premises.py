"""What plans rest on, in sentences for a manager, who has not seen the files and will not edit them."""

from collections.abc import Iterable, Iterator
from datetime import date

from engine.planners.plan import Plan
from engine.planners.registry import PLANNERS
from engine.site.assortment.matching import mismatches
from engine.site.bins.compartments import plain_code, shared_places
from engine.site.counts import count_title, site_counts
from engine.site.model import Site
from engine.site.schema import LOCATIONS, PODS
from engine.site.summary import site_summary
from engine.wording import counted, listed

_COUNTS = {PODS.name: ("pods", "empty_slots", "incoming"), LOCATIONS.name: ("aisles", "locations", "reserve_locations")}


def assumed_text(plan: Plan) -> str:
    """Says what Slotwise had to assume for a plan, without the advice on how to put it right."""
    return " ".join(["This is only an example."] * plan.example + plan.assumptions)


def premises(plans: Iterable[Plan]) -> list[str]:
    """Lists, each once, the sentences about the orders, the warehouse and the doubts of these plans."""
    plans = list(plans)
    sites = dict[Site, set[str]]()  # each with the sheets that its plans read
    for plan in plans:
        sites.setdefault(plan.site, set()).update(PLANNERS[plan.planner].inputs(plan.site).columns)
    said = []
    for site, sheets in sites.items():
        said += [*_orders(site), *_places(site, sheets), *(_bins(site) if LOCATIONS.name in sheets else ())]
    said += [sentence for plan in plans for sentence in plan.assumptions]
    return list(dict.fromkeys([*said, *(sentence for site in sites for sentence in _doubts(site))]))


def _orders(site: Site) -> Iterator[str]:
    read = site_summary(site)
    if read.orders:
        days = [_day(each) for each in dict.fromkeys((read.first_date, read.last_date)) if each]
        when = f", {'from' if len(days) > 1 else 'all of'} {' to '.join(days)}" * bool(days)
        yield (
            f"The figures rest on {counted(read.orders, 'order')} with {counted(read.lines, 'line')} for "
            f"{counted(read.ordered_skus, 'SKU')}{when}. They hold as long as customers order much as they did then."
        )
    if read.rows_left_out:
        yield (
            f"They leave out {counted(read.rows_left_out, 'row')} of the files. Titles, totals, returns and repeated "
            "rows do not count."
        )
    if site.ignored:
        yield f"What is no product, such as postage or a fee, does not count: {listed(site.ignored)}."


def _day(text: str) -> str:
    day = date.fromisoformat(text)
    return f"{day.day} {day:%B %Y}"


def _places(site: Site, sheets: set[str]) -> Iterator[str]:
    layout, counts = site.draft.layout, site_counts(site)
    keys = [key for sheet, own in _COUNTS.items() if sheet in sheets for key in own if key in counts]
    if parts := [f"{counts[key]:,} {count_title(site.draft, key)}" for key in keys]:
        yield f"The warehouse is taken to have {listed(parts, 9)}."
    if "reserve_locations" in keys:
        yield "Each SKU is picked from one bin. Reserve stock stays where it is."
    left_out = layout.left_out * (LOCATIONS.name in sheets) + layout.pods_left_out * (PODS.name in sheets)
    if codes := list(dict.fromkeys(plain_code(code) for code, _ in left_out)):
        yield f"Stock in {listed(codes)} is left out, as no aisle or pod is known for it."


def _bins(site: Site) -> Iterator[str]:
    layout = site.draft.layout
    if layout.from_picks:
        yield "Each SKU is taken to be in the bin that it was last picked from, as there is no stock list."
    if not (layout.bins.empty or layout.shows_empty_bins or layout.choices.fill_gaps):
        yield "The files name no empty bins, so the plan uses only bins that hold stock. With more, it may save more."
    if shared := set(shared_places(site.draft[LOCATIONS.name]).values()):
        yield f"Several SKUs share {counted(len(shared), 'bin')}. Another SKU is taken to fit where one of those was."


def _doubts(site: Site) -> Iterator[str]:
    if sheets := [each.sheet for each in mismatches(site)]:
        yield (
            f"Some SKU codes of the orders do not match those under {listed(sheets)}. Until that is settled, the "
            "figures may be far off."
        )
    if warnings := sum(finding.severity == "warning" for finding in site.findings):
        yield f"In all, Slotwise has {counted(warnings, 'warning')} about the data, which its Data page shows in full."
