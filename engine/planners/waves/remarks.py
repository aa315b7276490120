"""What a wave plan says in words about its limits, its baseline and how its figures were counted."""

import math
from typing import TYPE_CHECKING

from engine.planners.figures import Comparison
from engine.planners.waves import evaluate
from engine.planners.waves.baselines import EQUAL_HOURS
from engine.planners.waves.evaluate import LongRun, WaveEvaluation
from engine.planners.waves.problem import WaveProblem
from engine.wording import counted

if TYPE_CHECKING:
    from engine.planners.waves.plan import WavePlan

LONG_RUN = "Counted in the long run"


def played_once(plan: "WavePlan") -> str:
    """Says that a figure includes the first fill, and gives the long run where it may mislead."""
    before, after = (figures["hours"] for figures in plan.long_runs)
    said = "Played once, with the first fill"
    if plan.trial and plan.figures["hours"] <= plan.baseline["hours"]:
        return said
    # Hours of the long run can be below the bound that follows, which is not theirs, so only the change is given.
    change = Comparison(plan.goal, plan.goal_figure, "", before, after).change_text
    return f"{said} (in the long run: {change})" if change else said


def _breaches_in(problem: WaveProblem, *runs: WaveEvaluation | LongRun) -> list[tuple[str, str]]:
    """Lists each limit that is broken, as when and how, from the first of the runs that breaks it."""
    found = []
    for check in (evaluate.overflow, evaluate.overrun):
        broken = [("in the long run " * isinstance(run, LongRun), how) for run in runs if (how := check(problem, run))]
        found += broken[:1]
    return found


def breaches(plan: "WavePlan") -> list[str]:
    """Warns where the plan, its trial or its baseline is over a limit."""
    problem, after, before = plan.problem, plan.after, plan.before
    said = [f"Warning: {when}this plan {how}." for when, how in _breaches_in(problem, after.once, after.long_run)]
    said += [
        f"Warning: in the long run on the held-out waves, the trial plan {how}. Waves to come may do the same."
        for _, how in _breaches_in(problem, *filter(None, [after.trial]))
    ]
    if plan.method != plan.baseline_method:
        said += [
            f"The baseline could not be run as it is counted: {when}it {how}."
            for when, how in _breaches_in(problem, before.once, before.long_run)
        ]
    return said


def lifts_in_short(plan: "WavePlan") -> str:
    on_all, *on_latest = (max(1, math.ceil(percent)) for percent in plan.percent_above_lifts)
    most, where = (on_latest[0], " on the latest waves") if on_latest and on_latest[0] < on_all else (on_all, "")
    return f"The {plan.tote_machines} are the limit: no other lots can save more than {most}%{where}."


def explanations(plan: "WavePlan") -> list[str]:
    """Says what the baseline is, what holds the plan back, and why a trial is missing."""
    said = [
        "Lots stay in force for months, so the long run plays the waves ten times in a row, and takes the mean. Played "
        "once, the first fill of the totes weighs heavily, and more so for larger lots.",
        _baseline(plan),
    ]
    if plan.problem.held_out and not plan.trial:
        said.append("There is no forecast: without the latest waves, the method found no lots within the limits.")
    if plan.lifts_are_the_limit:
        said.append(
            f"Every tote must pass the {plan.tote_machines}, whatever the lots. What is left to win is positions, or "
            f"hours with more or faster {plan.tote_machines}."
        )
    before, after = plan.long_runs
    slower = after["hours"] > (1 + 4 * EQUAL_HOURS) * before["hours"]
    if slower and plan.trial and plan.trial.saving.percent > 0:
        said.append(
            "Over all waves the baseline is quicker, but not on the latest. These lots are made for today's demand."
        )
    elif slower and before["peak_totes"] > plan.problem.positions:
        said.append("The baseline is quicker only because it counts on tote positions that the store does not have.")
    elif slower and after["peak_totes"] < before["peak_totes"] and "headroom_totes" in plan.details:
        said.append(
            f"The baseline is quicker, but fills up to {before['peak_totes']:,} of the {plan.problem.positions:,} "
            f"positions. This plan fills {after['peak_totes']:,}, which leaves room for a busier wave. "
            "A headroom below 1 gives up some of that room."
        )
    return said


def _baseline(plan: "WavePlan") -> str:
    totes = counted(plan.rule.flat_totes, "tote")
    if plan.baseline_method == "flat":
        return (
            f"The baseline is the best flat rule: {totes} at a time for every SKU, and at most a pallet. "
            "To compare with your own lots, fill in the column lot on the SKUs sheet."
        )
    skus = plan.problem.ranked_skus
    blank = int((plan.problem.given_lots[skus] == 0).sum())
    others = f" For the {counted(blank, 'SKU')} without one, it is {totes} at a time." * bool(blank)
    above = int((plan.site.sku_values("lot")[skus] > plan.problem.packing.pallet[skus]).sum())
    capped = f" For the {counted(above, 'SKU')} with more than a pallet, it is a pallet." * bool(above)
    return f"The baseline is today's lots, in cases, from the column lot on the SKUs sheet.{others}{capped}"
