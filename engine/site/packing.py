"""The pack sizes and lots of the SKUs that pass through the tote store, and their checks."""

from typing import NamedTuple

import numpy as np

from engine.arrays import Flags, Floats
from engine.caching import cached_by_first
from engine.errors import Finding
from engine.site.model import Site, numbers_of
from engine.site.schema import NEXT_WAVE, ORDERS, SKUS
from engine.wording import listed

PACK_SIZES = ("cases_per_tote", "cases_per_pallet")  # each is a column of the SKUs sheet, and a setting


class PackSizes(NamedTuple):
    """These are each SKU's cases in a full tote and on a full pallet, with NaN where nothing gives them."""

    tote: Floats
    pallet: Floats


def pack_sizes_of(site: Site) -> PackSizes:
    """Returns each SKU's own pack sizes, with the settings in place of blank cells."""
    own = ((site.sku_values(name), site.settings.get(name) or np.nan) for name in PACK_SIZES)
    return PackSizes(*(np.where(np.isnan(sizes), default, sizes) for sizes, default in own))


@cached_by_first()
def skus_on(site: Site, sheet: str) -> Flags:
    """Flags the SKUs that have a row on this sheet."""
    found = np.zeros(len(site.skus), bool)
    if sheet in site.tables:
        found[numbers_of(site.tables[sheet]["sku"].dropna())] = True
    found.flags.writeable = False
    return found


def skus_with_lots(site: Site) -> Flags:
    """Flags the SKUs that a plan chooses lots for: those ordered, and those with a pack size of their own."""
    tote, pallet = map(site.sku_values, PACK_SIZES)
    return np.asarray(skus_on(site, ORDERS.name) | ~np.isnan(tote) | ~np.isnan(pallet))


def defaulted_sizes(site: Site) -> dict[str, Flags]:
    """Flags, for each pack size that is set, the SKUs for which the setting stands in."""
    return {name: np.isnan(site.sku_values(name)) for name in PACK_SIZES if site.settings.get(name)}


def packing_faults(site: Site) -> list[Finding]:
    """Reports unusable pack sizes, unless the site gives none at all. They are warnings, as only waves need them."""
    return _faults(site, _in_use(site), "to plan waves")


def next_wave_faults(site: Site) -> list[Finding]:
    """Reports the unusable pack sizes that only the next wave needs. They do not keep lots from being planned."""
    return _faults(site, skus_on(site, NEXT_WAVE.name) & ~_in_use(site), "to count the next wave's refill")


def _in_use(site: Site) -> Flags:
    return np.asarray(skus_on(site, ORDERS.name) | (site.sku_values("tote_stock") > 0))


def _faults(site: Site, needed: Flags, purpose: str) -> list[Finding]:
    tote, pallet = pack_sizes_of(site)
    if np.isnan(tote).all() and np.isnan(pallet).all():
        return []
    has_defaults = np.isnan([site.sku_values(name) for name in PACK_SIZES])
    too_large, why = needed & (tote >= pallet), "A tote must hold less than a pallet."
    faults = (
        ("cases_per_tote", np.isnan(tote), f"Blank for {{}}. Fill it in, {purpose}."),
        ("cases_per_pallet", np.isnan(pallet), f"Blank for {{}}. Fill it in, {purpose}."),
        ("cases_per_tote", too_large & ~has_defaults.any(axis=0), f"Not below cases_per_pallet for {{}}. {why}"),
        (
            "cases_per_tote",
            too_large & has_defaults.any(axis=0) & ~has_defaults.all(axis=0),
            f"Not below cases_per_pallet for {{}}, where a setting stands in for one of the two. {why} Fill in both.",
        ),
    )
    found = [each for column, faulty, message in faults for each in _warning(site, column, faulty & needed, message)]
    if (too_large & has_defaults.all(axis=0)).any():
        message = f"The default cases_per_tote is not below the default cases_per_pallet. {why}"
        row = int(site.draft["Settings"].rows[site.draft.setting_rows("cases_per_tote")][0])
        found.append(Finding("warning", message, "Settings", row, "value"))
    return found


def lot_faults(site: Site) -> list[Finding]:
    """Reports today's lots that are above a pallet. They do not keep waves from being planned."""
    message = "Above cases_per_pallet for {}, and counts as a pallet. A lot is in cases, and is no batch number."
    return _warning(site, "lot", site.sku_values("lot") > pack_sizes_of(site).pallet, message)


def _warning(site: Site, column: str, faulty: Flags, message: str) -> list[Finding]:
    """Returns one warning that lists the faulty SKUs, at the first one's row, or none if there are none."""
    if not (codes := list(site.skus[faulty])):
        return []
    sheet = site.draft[SKUS.name]
    row = next(iter(sheet.rows[sheet.rows_with("sku", codes[0])].tolist()), None)
    return [Finding("warning", message.format(listed(codes)), SKUS.name, row, column)]
