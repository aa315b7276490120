"""Brings older project formats up to the current one.

Format 2 stores a trial plan beside each plan. In format 1, the plan itself was made without the held-out orders.
Format 2 also stores how a stock list was laid out, of which format 1 has only a warning.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from engine.errors import Finding
from engine.planners.plan import Plan, Stored
from engine.planners.registry import PLANNERS
from engine.site.bins.model import BinLayout, bin_table
from engine.site.draft import Draft
from engine.site.model import Site
from engine.site.schema import LOCATIONS
from engine.wording import counted


def rows_left_out(notes: Iterable[Finding]) -> int:
    """Counts the rows that a sheet's notes say were left out, for a project that does not store their number."""
    said = (re.match(r"Left out ([\d,]+) rows? ", note.message) for note in notes)
    return sum(int(each[1].replace(",", "")) for each in said if each)


def with_older_layout(draft: Draft) -> Draft:
    """Gives a project that stores no layout one, if all its bins are from a stock list and so can be laid out anew."""
    sheet = draft[LOCATIONS.name]
    warning = f"The stock list added {counted(len(sheet), 'location')}. Their depths assume"
    if len(notes := tuple(note for note in sheet.notes if not note.message.startswith(warning))) == len(sheet.notes):
        return draft
    bins = bin_table(pd.Series(sheet.columns["location"].to_array(), dtype=object))
    assumed = {"bay_length": "bays 3 m long", "aisle_spacing": "aisles 4 m apart", "depot": "the depot at one end"}
    layout = BinLayout(bins=bins[(bins.index != "") & ~bins.index.duplicated()], places_aisles=True, assumed=assumed)
    return replace(draft.with_sheets(replace(sheet, notes=notes)), layout=layout)


def restored_from_format_1(planner: str, site: Site, solution: Stored, record: Stored) -> Plan:
    """Restores a plan as its own trial plan. What was proved of it holds only for the orders that it was made from."""
    plan: Plan = PLANNERS[planner].restore(site, {**solution, "trial": solution}, record)
    if not (plan.trial and plan.scope(plan.goal)):
        return plan
    unit, proof = plan.holdout_unit, ""
    if plan.bound:
        limit = plan.goal_figure.text(plan.bound)
        proof = f" On the earlier ones, {'it reaches the' if plan.optimal else 'there is a'} proved limit of {limit}."
    note = f"An earlier Slotwise made this plan without the held-out {unit}s.{proof} Run it again to use them all."
    return replace(plan, bound=None, optimal=False, notes=(*plan.notes, note))
