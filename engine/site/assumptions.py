"""What a site rests on that its files did not say, and how the user can put it right."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from engine.errors import Finding
from engine.site.assortment.estimates import SLOTS, estimated_columns
from engine.site.deliveries import goes_by_deliveries, skus_sized_by_default
from engine.site.draft import Draft
from engine.site.model import Site
from engine.site.packing import PACK_SIZES, defaulted_sizes, skus_on
from engine.site.schema import AISLES, LOCATIONS, NEXT_WAVE, ORDERS, PODS, SKUS
from engine.wording import counted, listed


class Topic(Enum):
    """A topic is a part of a warehouse that Slotwise may have to assume. Each plan names those that it rests on."""

    PODS = auto()
    INCOMING_STOCK = auto()
    AISLES = auto()
    PACK_SIZES = auto()


class Remedy(Enum):
    IMPORT = auto()
    EDIT = auto()
    CHECK_LAYOUT = auto()


class Assumption(NamedTuple):
    sheet: str
    sentence: str
    remedy: Remedy
    action: str  # the remedy in a few words, as on a button
    advice: str  # and as a sentence
    is_invented: bool = True  # a work list that rests on it names places or amounts that the warehouse may not have


_OF_GENERATED_SHEETS = {
    Topic.PODS: Assumption(
        PODS.name,
        "The pods are invented.",
        Remedy.IMPORT,
        "Import your pod stock",
        "Import a list of the stock in your pods.",
    ),
    Topic.INCOMING_STOCK: Assumption(
        SKUS.name,
        "The incoming stock is estimated from the orders.",
        Remedy.EDIT,
        "Enter the slots needed",
        "Give required_slots on the SKUs sheet.",
    ),
    Topic.AISLES: Assumption(
        LOCATIONS.name,
        "The aisles and bins are invented, and so is today's slotting. Yours may have more to gain.",
        Remedy.IMPORT,
        "Import your stock list",
        "Import a stock list, or order lines with their bins.",
    ),
    Topic.PACK_SIZES: Assumption(
        SKUS.name,
        "The pack sizes are estimated from the orders.",
        Remedy.EDIT,
        "Enter the pack sizes",
        "Give cases_per_tote and cases_per_pallet on the SKUs sheet.",
    ),
}
_SKU_COLUMNS = {Topic.INCOMING_STOCK: SLOTS, Topic.PACK_SIZES: PACK_SIZES}


def is_generated(draft: Draft, sheet: str) -> bool:
    return bool(draft[sheet].assumption and len(draft[sheet]))


def assumptions_of(site: Site, topics: Collection[Topic]) -> list[Assumption]:
    """Lists what the site assumes about these topics."""
    estimated = set(estimated_columns(site.draft[SKUS.name]))
    own = [topic for topic, columns in _SKU_COLUMNS.items() if estimated.isdisjoint(columns)]
    possible = (each for topic, each in _OF_GENERATED_SHEETS.items() if topic in topics and topic not in own)
    found = [each for each in possible if is_generated(site.draft, each.sheet)]
    if Topic.INCOMING_STOCK in topics and goes_by_deliveries(site.draft):
        found = [each for each in found if each is not _OF_GENERATED_SHEETS[Topic.INCOMING_STOCK]]
        found += _of_slot_loads(site)
    found += _of_layout(site.draft) if Topic.AISLES in topics else []
    return found + (_of_default_sizes(site) if Topic.PACK_SIZES in topics else [])


def _of_slot_loads(site: Site) -> list[Assumption]:
    if not (skus := skus_sized_by_default(site)):
        return []
    whose = listed(skus) if len(skus) <= 3 else counted(len(skus), "SKU")
    sentence = f"The default of {counted(int(site.settings['units_per_slot']), 'piece')} a slot is assumed for {whose}."
    advice = "Give units_per_slot on the SKUs sheet."
    return [Assumption(SKUS.name, sentence, Remedy.EDIT, "Enter the pieces a slot", advice, is_invented=False)]


def _of_default_sizes(site: Site) -> list[Assumption]:
    """Says for how many SKUs the settings stand in. The user chose those, so the work lists are no mere example."""
    ordered, by_skus = skus_on(site, ORDERS.name) | skus_on(site, NEXT_WAVE.name), dict[str, list[str]]()
    for name, defaulted in defaulted_sizes(site).items():
        size = f"{counted(int(site.settings[name]), 'case')} a {name.removeprefix('cases_per_')}"
        if count := int((defaulted & ordered).sum()):
            share = "all" if count == ordered.sum() > 1 else f"{count:,} of the"
            by_skus.setdefault(f"{share} {counted(int(ordered.sum()), 'ordered SKU')}", []).append(size)
        elif count := int((defaulted & (site.sku_values("tote_stock") > 0)).sum()):
            by_skus.setdefault(f"{counted(count, 'SKU')} in stock", []).append(size)
    parts = [f"{listed(sizes)} for {skus}" for skus, sizes in by_skus.items()]
    sentence = f"The default pack sizes are assumed: {', and '.join(parts)}."
    return [_OF_GENERATED_SHEETS[Topic.PACK_SIZES]._replace(sentence=sentence, is_invented=False)] if parts else []


def _of_layout(draft: Draft) -> list[Assumption]:
    phrases = list(draft.layout.assumed.values())
    if not phrases or draft.layout.choices.checked or not len(draft[LOCATIONS.name]):
        return []
    sentence, advice = f"The layout assumes {listed(phrases, 9)}.", "Check that under File → Layout (--layout)."
    return [Assumption(LOCATIONS.name, sentence, Remedy.CHECK_LAYOUT, "Check the layout", advice, is_invented=False)]


def assumptions_text(assumptions: Sequence[Assumption]) -> str:
    """Says what is assumed and how to put it right, or returns "" if nothing is."""
    example = ["This is only an example."] * any(each.is_invented for each in assumptions)
    return " ".join((*example, *(each.sentence for each in assumptions), *(each.advice for each in assumptions)))


def assumption_findings(draft: Draft) -> list[Finding]:
    """Returns a warning of the layout's guesses, and a notice of the sheets that Slotwise generated."""
    found = [Finding("warning", assumptions_text([each]), each.sheet) for each in _of_layout(draft)]
    if generated := [name for name in draft.sheets if is_generated(draft, name)]:
        is_starter = {SKUS.name, PODS.name, LOCATIONS.name} <= set(generated)
        opening = "Slotwise assumed a starter warehouse." if is_starter else f"Slotwise made up {listed(generated)}."
        said = dict.fromkeys(draft[name].assumption for name in generated)
        advice = "To plan your own warehouse, edit or replace these sheets."
        found.append(Finding("notice", " ".join((opening, *said, advice))))
    return found


def confirmed(draft: Draft, sheet: str) -> Draft:
    """Makes a generated sheet the user's own. Aisles and their locations go together."""
    names = (AISLES.name, LOCATIONS.name) if sheet in (AISLES.name, LOCATIONS.name) else (sheet,)
    return draft.with_sheets(*(replace(draft[name], assumption="") for name in names))
