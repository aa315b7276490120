"""The two changes that Slotwise offers after reading: to ignore SKUs, and to match codes."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import NamedTuple

from engine.errors import InputError
from engine.progress import Monitor
from engine.site.assortment.charges import LikelyCharge, likely_charges
from engine.site.assortment.ignoring import with_marks, without_ignored
from engine.site.assortment.listing import without_listing, without_repeated_listing
from engine.site.assortment.matching import CodeMatch, code_matches, mismatches, with_matched_codes
from engine.site.building import assemble_site, with_ordered_skus, with_starter, without_starter
from engine.site.cells.values import code_key
from engine.site.draft import Draft
from engine.site.model import Site
from engine.site.schema import SKUS
from engine.site.summary import ImportSummary, site_summary
from engine.wording import listed


class ImportReview(NamedTuple):
    """A review has a site's summary, and what there is to offer."""

    summary: ImportSummary
    charges: tuple[LikelyCharge, ...]
    matches: tuple[CodeMatch, ...]


def review_of(site: Site) -> ImportReview:
    return ImportReview(site_summary(site), likely_charges(site), code_matches(mismatches(site)))


def ignoring_skus(draft: Draft, marks: Mapping[str, bool], monitor: Monitor) -> Draft:
    """Marks SKUs as ignored or not. An unedited starter warehouse is laid out again, without the ignored ones."""
    bare = without_starter(draft, monitor) if any(marks.values()) else None
    draft = bare or without_repeated_listing(draft)
    draft = draft.with_sheets(with_marks(draft[SKUS.name], marks))
    return with_ordered_skus(with_starter(draft, monitor), monitor) if bare else draft


def skus_named(draft: Draft, texts: Iterable[str], monitor: Monitor) -> list[str]:
    """Returns the SKUs that these texts name, each by one code or by several with commas between them."""
    known = {code_key(code): code for code in assemble_site(draft, [], monitor).skus}
    parts = (part for text in texts for part in ([text] if code_key(text.strip()) in known else text.split(",")))
    codes = [part.strip() for part in parts if part.strip()]
    if unknown := [code for code in codes if code_key(code) not in known]:
        near = [known[key] for key in get_close_matches(code_key(unknown[0]), known, 3)]
        advice = (
            f"Did you mean {listed(near, joint='or')}?"
            if near
            else "Give its code as the Orders or the SKUs sheet has it."
        )
        names = listed([f"'{code}'" for code in unknown], joint="or")
        raise InputError(f"There is no SKU {names} to ignore. {advice}")
    return list(dict.fromkeys(known[code_key(code)] for code in codes))


def matching_codes(draft: Draft, monitor: Monitor) -> Draft:
    """Matches the stock's codes to the orders' wherever they differ only in spelling."""
    site = without_ignored(assemble_site(draft, [], monitor))
    if not (matches := code_matches(mismatches(site))):
        return draft
    matched = with_matched_codes(without_listing(draft), matches)
    return with_ordered_skus(matched, monitor) if draft[SKUS.name].listing else matched
