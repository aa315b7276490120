"""What was read, in figures that a planner can check against the files in Excel."""

from dataclasses import dataclass, replace

import pandas as pd

from engine.progress import Monitor
from engine.site.assortment.ignoring import ignored_rows
from engine.site.building import assemble_site
from engine.site.counts import site_counts
from engine.site.draft import Draft, DraftSheet
from engine.site.model import Site
from engine.wording import counted


@dataclass(frozen=True)
class ImportSummary:
    """An import summary has the totals of what was read. Its text is one line, and its fields are keys of `check`."""

    orders: int = 0
    lines: int = 0  # distinct pairs of order and SKU
    order_rows: int = 0  # the rows that those came from
    skus: int = 0
    ordered_skus: int = 0
    pieces: float = 0
    first_date: str | None = None
    last_date: str | None = None
    rows_left_out: int = 0  # of all sheets

    def __str__(self) -> str:
        skus, left_out = counted(self.skus, "SKU"), f"{counted(self.rows_left_out, 'row')} left out"
        if not self.orders:
            return f"No orders, {skus}, {left_out}"
        parts = (
            counted(self.orders, "order"),
            counted(self.lines, "line") + f" (from {self.order_rows:,} rows)" * (self.order_rows != self.lines),
            skus + f" ({self.ordered_skus:,} ordered)" * (self.ordered_skus != self.skus),
            f"{self.pieces:,} piece{'s' * (self.pieces != 1)}",
            " to ".join(filter(None, dict.fromkeys((self.first_date, self.last_date)))) or "no dates",
            left_out,
        )
        return ", ".join(parts)


def site_summary(site: Site) -> ImportSummary:
    """Sums up a site's orders, and counts the rows of its files that it does not use."""
    counts = site_counts(site)
    left_out = sum(sheet.left_out for sheet in site.draft.sheets.values()) + sum(ignored_rows(site).values())
    summary = ImportSummary(counts["orders"], counts["lines"], skus=counts["skus"], rows_left_out=left_out)
    if (orders := site.tables.get("Orders")) is None:
        return summary
    pieces = round(float(orders["quantity"].sum()), 3)
    first, last = (None if pd.isna(day) else day.date().isoformat() for day in orders["date"].agg(["min", "max"]))
    return replace(
        summary,
        order_rows=len(orders),
        ordered_skus=orders["sku"].nunique(),
        pieces=int(pieces) if pieces.is_integer() else pieces,
        first_date=first,
        last_date=last,
    )


def sheet_summary(orders: DraftSheet) -> ImportSummary:
    """Sums up an Orders sheet by itself, without checking it. A faulty cell counts as blank."""
    return site_summary(assemble_site(Draft("").with_sheets(orders), [], Monitor()))
