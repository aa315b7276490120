"""Checks that span rows or sheets."""

from collections.abc import Mapping
from difflib import get_close_matches
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd

from engine.arrays import Longs, grouped
from engine.errors import Finding, row_findings
from engine.site.assortment.charges import charge_findings
from engine.site.assortment.ignoring import ignoring_findings
from engine.site.assortment.matching import mismatch_findings
from engine.site.cells.column import Fault
from engine.site.cells.values import code_key, parse
from engine.site.counts import stored_slots
from engine.site.deliveries import delivery_findings, goes_by_deliveries
from engine.site.draft import PLAIN_NOTATION
from engine.site.model import Site, numbers_of
from engine.site.packing import lot_faults, next_wave_faults, packing_faults
from engine.site.picking import level_findings, reserve_findings, route_faults
from engine.site.schema import SHEETS, STAGING
from engine.site.settings import DEFAULTS, SETTING_COLUMNS, setting_named
from engine.wording import counted, listed

MAX_LINES_PER_ORDER = 5_000  # the pairs within an order grow with the square of its lines


def read_settings(table: pd.DataFrame | None, findings: list[Finding]) -> dict[str, Any]:
    """Returns the Settings sheet's values over the defaults, and adds its problems to `findings`."""
    settings, rows = dict(DEFAULTS), dict[str, int]()
    for row, name, text in [] if table is None else table.itertuples():
        if (column := setting_named(name)) is None:
            message = f"'{name}' is no setting, and is ignored. {_nearest_setting(name)}"
            findings.append(Finding("warning", message, "Settings", row, "setting"))
        elif (first := rows.setdefault(column.name, row)) != row:
            message = f"Row {first} already has {column.name}. Delete one of the two."
            findings.append(Finding("error", message, "Settings", row, "setting"))
        elif isinstance(value := "" if pd.isna(text) else parse([text], column, PLAIN_NOTATION)[0], Fault):
            findings.append(Finding("error", f"{column.name}: {value.complaint}", "Settings", row, "value"))
        elif value != "":
            settings[column.name] = value
    return settings


def _nearest_setting(name: str) -> str:
    near = get_close_matches(name.lower(), list(SETTING_COLUMNS), 3)
    return f"Did you mean {listed(near, joint='or')}?" if near else "The template's Guide sheet lists the settings."


def check_site(site: Site, findings: list[Finding]) -> None:
    """Adds to `findings` every problem that no single cell shows, except repeated keys."""
    tables = site.tables
    findings += ignoring_findings(site) + mismatch_findings(site) + charge_findings(site) + delivery_findings(site)
    if "Orders" in tables:
        _check_dates(tables["Orders"], findings)
        _check_lines(tables["Orders"], findings)
    if "Correlations" in tables:
        _check_pairs(tables["Correlations"], findings)
    if "Pods" in tables:
        if not goes_by_deliveries(site.draft):
            _check_stock(site, findings)
        _check_floor(tables["Pods"], findings)
    if "Locations" in tables:
        _check_aisles(tables, findings)
        _check_locations(tables["Locations"], findings)
        findings += route_faults(site, site.settings["route"]) + level_findings(site) + reserve_findings(site)
    findings += packing_faults(site) + next_wave_faults(site) + lot_faults(site)


def check_key(name: str, table: pd.DataFrame, findings: list[Finding]) -> None:
    """Reports the rows that repeat an earlier row's key."""
    if not (key := list(SHEETS[name].key)):
        return
    groups = table.groupby(key, observed=True, sort=False).ngroup().to_numpy()
    firsts = np.unique(groups, return_index=True)[1][groups]
    repeats = np.flatnonzero(firsts != np.arange(len(table)))

    def complaint(position: int) -> str:
        what = ", ".join(f"{column} {table[column].iloc[position]}" for column in key)
        return f"Row {table.index[firsts[position]]} already has {what}. Delete or rename one of the two."

    findings += row_findings("error", name, key[-1], table.index.to_numpy()[repeats], map(complaint, repeats.tolist()))


def _check_lines(orders: pd.DataFrame, findings: list[Finding]) -> None:
    returns = orders.index.to_numpy()[orders["quantity"].to_numpy() <= 0]
    message = "Nothing is picked for a quantity of 0 or less. Raise it, or delete the row."
    findings += row_findings("error", "Orders", "quantity", returns, repeat(message))
    order, codes = numbers_of(orders["order"]), orders["order"].cat.categories
    if np.bincount(order).max() > MAX_LINES_PER_ORDER:
        sizes = grouped(order, numbers_of(orders["sku"]), len(codes)).sizes
        large = np.flatnonzero(sizes > MAX_LINES_PER_ORDER)
        messages = (
            f"Order {codes[each]} has {sizes[each]:,} SKUs, and the limit is {MAX_LINES_PER_ORDER:,}. "
            "Check that this column holds the order number, or split the order."
            for each in large
        )
        rows = orders.index.to_numpy()[np.unique(order, return_index=True)[1][large]]
        findings += row_findings("error", "Orders", "order", rows, messages)


def _check_dates(orders: pd.DataFrame, findings: list[Finding]) -> None:
    undated = orders.index[orders["date"].isna()]
    if 0 < len(undated) < len(orders):
        message = f"No date in {counted(len(undated), 'row')}; each counts as of the row above. Fill them in."
        findings.append(Finding("warning", message, "Orders", int(undated[0]), "date"))


def pair_keys(one: pd.Series, other: pd.Series) -> Longs:
    """Returns one number for each pair of SKUs, the same whichever of the two comes first."""
    a, b = np.asarray(one), np.asarray(other)
    return np.minimum(a, b).astype(np.int64) << 32 | np.maximum(a, b)  # type: ignore[no-any-return]


def _check_pairs(table: pd.DataFrame, findings: list[Finding]) -> None:
    keys = pair_keys(numbers_of(table["sku_a"]), numbers_of(table["sku_b"]))
    if np.diff(np.sort(keys)).all():
        return
    order = np.argsort(keys, kind="stable")
    clash = (np.diff(keys[order]) == 0) & (np.diff(table["correlation"].to_numpy()[order]) != 0)
    rows = table.index.to_numpy()[order]
    messages = (f"Row {row} gives this pair another value. Keep one of them." for row in rows[:-1][clash])
    findings += row_findings("error", "Correlations", "correlation", rows[1:][clash], messages)


def _check_stock(site: Site, findings: list[Finding]) -> None:
    stored = stored_slots(site)
    required = site.sku_values("required_slots")
    required = np.where(np.isnan(required), stored, required)
    if (surplus := site.skus[stored > required]).size:
        message = f"More slots than required_slots hold {listed(list(surplus))}. Stored stock stays where it is."
        findings.append(Finding("notice", message, "SKUs", column="required_slots"))
    if "Orders" in site.tables:
        ordered = np.bincount(numbers_of(site.tables["Orders"]["sku"]), minlength=len(site.skus)) > 0
        if (absent := site.skus[ordered & (stored == 0) & (required == 0)]).size:
            message = (
                f"Ordered, but neither in a pod nor incoming: {listed(list(absent))}. Pod visits leave these "
                "lines out. Give the SKUs required_slots if they belong in pods."
            )
            findings.append(Finding("warning", message, "SKUs", column="required_slots"))


def floor_cells(pods: pd.DataFrame) -> pd.DataFrame | None:
    """Returns each pod's row and column, or None unless every pod has exactly one cell of its own."""
    places = pods[["pod", "row", "column"]].dropna().drop_duplicates()
    sound = len(places) == places["pod"].nunique() == pods["pod"].nunique()
    return places.sort_values("pod") if sound and not places.duplicated(["row", "column"]).any() else None


def _check_floor(pods: pd.DataFrame, findings: list[Finding]) -> None:
    if pods[["row", "column"]].notna().any(axis=None) and floor_cells(pods) is None:
        message = (
            "The drawing uses a layout of its own. To see yours, give every pod one row and column that no other has."
        )
        findings.append(Finding("warning", message, "Pods", column="row"))


def _check_aisles(tables: Mapping[str, pd.DataFrame], findings: list[Finding]) -> None:
    known = {code_key(aisle) for aisle in tables["Aisles"]["aisle"]} if "Aisles" in tables else set()
    aisles = tables["Locations"]["aisle"]
    strays = aisles[[code_key(aisle) not in known for aisle in aisles]]
    messages = (f"Aisle {aisle} is not on the Aisles sheet. Add it there." for aisle in strays)
    findings += row_findings("error", "Locations", "aisle", strays.index.to_numpy(), messages)


def _check_locations(table: pd.DataFrame, findings: list[Finding]) -> None:
    for row in table.index[[code_key(code) == code_key(STAGING) for code in table["location"]]]:
        message = f"Move lists use {STAGING} for where a SKU waits. Give this location another code."
        findings.append(Finding("error", message, "Locations", int(row), "location"))
    held = table["sku"][~table["reserve"]].dropna()
    again = held[held.duplicated()]
    remedy = "If it holds reserve stock, write yes under reserve."
    messages = (
        f"{sku} is in an earlier location too, and counts as picked there. This one stays as it is. {remedy}"
        for sku in again
    )
    findings += row_findings("warning", "Locations", "sku", again.index.to_numpy(), messages)
