"""The checked, frozen data of one warehouse."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Floats, Ints, ints
from engine.errors import Finding
from engine.site.cells.column import Objects, objects
from engine.site.cells.values import code_key
from engine.site.draft import Draft


def numbers_of(column: pd.Series) -> Ints:
    """Returns a code column as indices into its categories, with NONE for a blank."""
    return ints(column.cat.codes)


@dataclass(frozen=True, eq=False)
class Site:
    """A site is one warehouse's data, checked and frozen. `read_site` and `sample_site` return one.

    Only the attributes below are public.

    Attributes:
        name: The warehouse's name. For one that was read from files, it is the first file's name.
        findings: The warnings and notices about the data, each a `Finding`. A site has no errors.

    Example:
        >>> site = sample_site()
        >>> site.name, site.findings
        ('Sample warehouse', ())
    """

    draft: Draft  # what it was built from
    # The sheets that have rows, except Settings, each with all its schema's columns. Code columns are categorical,
    # and every SKU column has `skus` as its categories, so a SKU has one number throughout.
    tables: Mapping[str, pd.DataFrame]
    skus: Objects  # the codes, by number
    settings: Mapping[str, Any]  # numbers, and words for those with choices
    findings: tuple[Finding, ...] = ()
    ignored: tuple[str, ...] = ()  # these SKUs are in no table but Pods and Locations

    @property
    def name(self) -> str:
        return self.draft.name

    def sku_values(self, column: str) -> Floats:
        """Returns a number column of the SKUs sheet by SKU, with NaN where no value is given."""
        found = np.full(len(self.skus), np.nan)
        if (table := self.tables.get("SKUs")) is not None:
            found[numbers_of(table["sku"])] = table[column]
        return found

    @cached_property
    def names(self) -> Objects:
        """Gives each SKU's name from the SKUs sheet, else the commonest in the orders, the delivery or the stock."""
        names = np.full(len(self.skus), "", dtype=object)
        for sheet in ("SKUs", "Orders", "Deliveries", "Next wave"):
            if (table := self.tables.get(sheet)) is not None and len(table["name"].cat.categories):
                table = table.loc[(names == "")[numbers_of(table["sku"])], ["sku", "name"]]
                uses = table.groupby(["sku", "name"], observed=True, sort=False).size()
                named = uses.sort_values(ascending=False, kind="stable").index.to_frame().drop_duplicates("sku")
                names[numbers_of(named["sku"])] = named["name"].to_numpy(dtype=object)
        if stocked := self.draft.layout.names:
            unnamed = names == ""
            names[unnamed] = objects([stocked.get(code_key(code), "") for code in self.skus[unnamed]])
        return names

    def with_setting(self, name: str, value: float | str) -> "Site":
        return replace(self, draft=self.draft.with_setting(name, value), settings={**self.settings, name: value})

    def has_sheets_of(self, other: "Site") -> bool:
        """Tells whether two sites differ in nothing but their settings."""
        return all(self.draft[name] is other.draft[name] for name in self.draft.filled | other.draft.filled)

    def numbers(self, codes: Sequence[str]) -> Ints:
        """Returns the number of each SKU code, which must be spelled as in `skus`, and NONE for a blank."""
        return ints(pd.Index(self.skus, dtype=object).get_indexer(objects(codes)))

    def find_skus(self, text: str) -> Ints:
        """Returns the SKU with this code or, if there is none, those with this text in their code or name."""
        wanted = text.strip().casefold()
        same = [sku for sku, code in enumerate(self.skus) if code.casefold() == wanted]
        if same or not wanted:
            return ints(same)
        return ints([sku for sku in range(len(self.skus)) if wanted in self.label(sku).casefold()])

    def label(self, sku: int) -> str:
        return f"{self.skus[sku]} {self.names[sku]}".strip()
