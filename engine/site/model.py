"""The checked, frozen data of one warehouse."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from engine.arrays import Floats, Ints, ints
from engine.errors import Finding
from engine.site.cells.column import Objects, objects
from engine.site.draft import Draft


def numbers_of(column: pd.Series) -> Ints:
    """A code column as indices into its categories; NONE where it is blank."""
    return ints(column.cat.codes)


@dataclass(frozen=True, eq=False)
class Site:
    """One warehouse's data. Public: `name` and `findings`.

    `tables` has the sheets that hold rows, but for Settings, each with all its schema's columns. Code columns
    are categorical, and every SKU column has `skus` as its categories, so a SKU has one number throughout.
    """

    draft: Draft  # what it was built from
    tables: Mapping[str, pd.DataFrame]
    skus: Objects
    settings: Mapping[str, float]
    findings: tuple[Finding, ...] = ()

    @property
    def name(self) -> str:
        return self.draft.name

    def sku_values(self, column: str) -> Floats:
        """A number column of the SKUs sheet, by SKU; NaN where none is given."""
        found = np.full(len(self.skus), np.nan)
        if (table := self.tables.get("SKUs")) is not None:
            found[numbers_of(table["sku"])] = table[column]
        return found

    @cached_property
    def names(self) -> Objects:
        """Each SKU's name from the SKUs sheet, else the one that its order lines mostly give, else ""."""
        names = np.full(len(self.skus), "", dtype=object)
        for sheet in ("Orders", "SKUs"):
            if (table := self.tables.get(sheet)) is not None:
                uses = table.groupby(["sku", "name"], observed=True, sort=False).size()
                named = uses.sort_values(ascending=False, kind="stable").index.to_frame().drop_duplicates("sku")
                names[numbers_of(named["sku"])] = named["name"].to_numpy(dtype=object)
        return names

    def with_setting(self, name: str, value: float) -> "Site":
        return replace(self, draft=self.draft.with_setting(name, value), settings={**self.settings, name: value})

    def has_sheets_of(self, other: "Site") -> bool:
        """Whether only their settings differ."""
        return self.tables.keys() == other.tables.keys() and all(
            self.draft[name] is other.draft[name] for name in self.tables
        )

    def numbers(self, codes: Sequence[str]) -> Ints:
        """Of SKUs, as `skus` spells them; NONE for a blank."""
        return ints(pd.Index(self.skus, dtype=object).get_indexer(objects(codes)))

    def find_skus(self, text: str) -> Ints:
        """The SKU with this code, else those with this text in their code or name."""
        wanted = text.strip().casefold()
        same = [sku for sku, code in enumerate(self.skus) if code.casefold() == wanted]
        if same or not wanted:
            return ints(same)
        return ints([sku for sku in range(len(self.skus)) if wanted in self.label(sku).casefold()])

    def label(self, sku: int) -> str:
        return f"{self.skus[sku]} {self.names[sku]}".strip()
