"""Brings older project formats up to the current one.

Format 2 stores a trial plan beside each plan. In format 1, the plan itself was made without the held-out orders.
"""

import re
from collections.abc import Iterable
from dataclasses import replace

from engine.errors import Finding
from engine.planners.plan import Plan, Stored
from engine.planners.registry import PLANNERS
from engine.site.model import Site


def rows_left_out(notes: Iterable[Finding]) -> int:
    """Counts the rows that a sheet's notes say were left out, for a project that does not store their number."""
    said = (re.match(r"Left out ([\d,]+) rows? ", note.message) for note in notes)
    return sum(int(each[1].replace(",", "")) for each in said if each)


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
