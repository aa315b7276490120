from collections import Counter
from math import ceil

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from engine import Monitor, write_plans
from engine.planners.waves.plan import NEXT
from engine.project.file import read_project, write_project
from engine.project.kept_runs import with_plan_applied
from engine.project.model import Project
from engine.project.plan_status import status_of
from engine.site.assortment.listing import with_sku_values
from engine.site.building import site_of
from tests.engine.planners.waves.builders import EXAMPLE, drawn_waves, plan_by, round_site, wave_cases, wave_site

PACKS = {"A": (10, 40, 8), "B": (5, 20, 30)}
LOTS = {"A": 20, "B": 5}


def with_wave(draft, *lines):
    """Each line is an order, a SKU and its cases."""
    columns = dict(zip(("order", "sku", "quantity"), zip(*lines, strict=True), strict=True))
    return draft.with_sheets_from({"Next wave": columns})


def with_value(draft, column, sku, value):
    return with_sku_values(draft, column, np.array([sku], object), np.array([value]))


def planned(*lines, **settings):
    site = round_site([{"A": 1, "B": 1}], PACKS, lots=LOTS, **settings)
    return plan_by("today", site_of(with_wave(site.draft, *lines)))


def listed(plan):
    return plan.sheets()["Next refill"].iloc[:, :4].astype(object).fillna("").values.tolist()


def carried(plan, draft):
    status = status_of(Project(draft, {"waves": plan}), Monitor())
    return status.outdated.get("waves") or status.plans["waves"]


def test_the_fewest_whole_lots_cover_what_the_stock_lacks():
    # A wants 12 + 39 = 51 and has 8, so it gets three lots of 20: a whole pallet, and a broken one that goes back.
    plan = planned((1, "A", 12), (2, "A", 39), (2, "B", 19))
    assert listed(plan) == [["A", 60, 2, 6]]
    assert plan.sheets()["Next refill"].iloc[0, 5:9].tolist() == [51, 8, 20, 20]
    assert plan.to_dict()["next_refill"] == {
        **{"skus": 1, "cases": 60, "pallets": 2, "totes": 6, "hours": pytest.approx(0.6), "peak_totes": 7 + 6},
        **{"crane_tasks": 3, "shuttle_tasks": 12, "whole_pallets": 0, "fits": True, "without_pack_sizes": []},
    }
    assert plan.outline().startswith("For the next wave, send 60 cases of 1 SKU, from 2 pallets into 6 totes. That ")


@pytest.mark.parametrize(("orders", "cases", "whole"), [((1, 1), 20, 1), ((1, 2), 60, 0), (("", ""), 60, 0)])
def test_whole_pallets_in_an_order_line_stay_out_of_the_totes(orders, cases, whole):
    plan = planned((orders[0], "A", 30), (orders[1], "A", 19.5))
    assert (listed(plan)[0][1], plan.next_refill.whole_pallets) == (cases, whole)


def test_a_wave_that_the_stock_covers_has_an_empty_list():
    plan = planned((1, "A", 8))
    assert (listed(plan), plan.outline()[:30]) == ([], "The next wave needs no refill.")
    plan.prepare()


def test_a_new_sku_gets_a_tote_at_a_time():
    plan = planned((1, "NEW", 7), cases_per_tote=6, cases_per_pallet=60)
    assert listed(plan) == [["NEW", 12, 1, 2]]
    assert plan.sheets()["Next refill"]["note"].tolist() == ["new SKU, default pack sizes"]


def test_a_sku_without_pack_sizes_heads_the_list_with_a_remedy(tmp_path):
    plan = planned((1, "A", 9), (1, "NEW", 7))
    assert listed(plan) == [["NEW", 7, "", ""], ["A", 20, 1, 2]]
    assert "has NEW without usable pack sizes" in plan.warnings()[0]
    assert "Blank for NEW. Fill it in, to count the next wave's refill." in str(plan.site.findings[0])
    write_plans([plan], tmp_path / "plan.xlsx")
    assert list(load_workbook(tmp_path / "plan.xlsx")["Next refill"].values)[1][:4] == ("NEW", 7, None, None)


def test_a_wave_of_mostly_unknown_codes_is_a_warning():
    plan = planned(*((1, code, 1) for code in "AWXYZ"), cases_per_tote=6, cases_per_pallet=60)
    assert plan.warnings()[0].startswith("Warning: 4 of the next wave's 5 SKUs were never ordered before, such as W.")


def test_it_warns_of_an_overflow_and_of_too_many_hours():
    plan = planned((1, "A", 39), (2, "A", 39), tote_columns=5, wave_hours=0.5)
    overflow, overrun = plan.warnings()[:2]
    assert "overflows the tote store by 5 totes. It needs 15 positions, and there are 10." in overflow
    assert "takes 0.80 hours, and wave_hours allows 0.50 hours" in overrun
    assert not plan.to_dict()["next_refill"]["fits"]


@given(wave_cases(), st.data())
def test_the_list_and_the_stock_left_are_those_of_the_definition(case, data):
    waves, packs = case
    lots = {sku: data.draw(st.integers(1, pallet)) for sku, (_, pallet, _) in packs.items()}
    line = st.tuples(st.sampled_from(["", "1", "2"]), st.sampled_from([*packs, "NEW"]), st.integers(1, 30))
    lines = data.draw(st.lists(line, min_size=1, max_size=8))
    site = wave_site(waves, packs, lots, cases_per_tote=3, cases_per_pallet=10)
    plan = plan_by("today", site_of(with_wave(site.draft, *lines)))

    packs, lots, by_line = packs | {"NEW": (3, 10, 0)}, lots | {"NEW": 3}, Counter()
    for row, (order, sku, cases) in enumerate(lines):
        by_line[order or row, sku] += cases
    rows, left, crane, positions = [], {}, 0, 0
    for sku, (tote, pallet, stock) in packs.items():
        demand, cases = sum(each % pallet for (_, own), each in by_line.items() if own == sku), 0
        while stock + cases < demand:
            cases += lots[sku]
        rows += [[sku, cases, ceil(cases / pallet), ceil(cases / tote)]] * bool(cases)
        crane += ceil(cases / pallet) + bool(cases % pallet)
        positions += ceil((stock + cases) / tote)
        left[sku] = stock + cases - demand

    rates, figures = plan.problem.equipment.rates, plan.next_refill.figures
    assert (sorted(listed(plan)), figures["peak_totes"]) == (rows, positions)
    assert figures["hours"] == pytest.approx(max(crane / rates.crane, 2 * sum(row[3] for row in rows) / rates.shuttle))
    after = site_of(plan.applied())
    assert +Counter(dict(zip(after.skus, after.sku_values("tote_stock"), strict=True))) == +Counter(left)


def test_the_playback_is_of_the_list():
    plan = planned((1, "A", 12), (2, "A", 39))
    timeline = plan.timeline_of(NEXT, Monitor())
    assert [(visit.cases, visit.totes) for visit in timeline.visits] == [(40, 4), (20, 2)]
    assert (timeline.formula_hours, len(timeline.stock)) == (pytest.approx(0.6), 1 + 6)


def test_the_list_is_exported_only_with_a_next_wave(tmp_path):
    write_plans([without := plan_by("demand", round_site(*EXAMPLE))], tmp_path / "without")
    write_plans([plan := planned((1, "A", 9))], tmp_path / "with")
    assert (without.work_lists, plan.work_lists) == (("Lots",), ("Next refill", "Lots"))
    assert not (tmp_path / "without/next_refill.csv").exists()
    assert list(pd.read_csv(tmp_path / "with/next_refill.csv"))[:5] == ["sku", "cases", "pallets", "totes", "name"]


def test_the_next_wave_does_not_sway_the_lots():
    waves = drawn_waves(np.tile(np.linspace(0.1, 3, 20), (40, 1)))
    site = wave_site(waves, {f"S{sku}": (8, 96, 0) for sku in range(20)}, tote_tiers=1, tote_columns=40)
    draft = with_wave(site.draft, *((1, f"NEW{at}", 5) for at in range(30))).with_setting("cases_per_tote", 4)
    plain, other = plan_by("best", site), plan_by("best", site_of(draft.with_setting("cases_per_pallet", 40)))
    assert (other.lots.tolist(), other.figures) == (plain.lots.tolist(), plain.figures)


def test_a_new_wave_gets_its_list_without_a_run():
    plan = plan_by("exact", round_site(*EXAMPLE))
    draft = with_wave(plan.site.draft, (1, "A", 11), (1, "NEW", 3))
    first = carried(plan, draft)
    assert listed(first) == [["NEW", 3, "", ""], ["A", 20, 1, 2]]
    assert (first.figures, first.optimal) == (plan.figures, True)
    sized = carried(first, draft.with_setting("cases_per_tote", 2).with_setting("cases_per_pallet", 9))
    assert listed(sized) == [["A", 20, 1, 2], ["NEW", 4, 1, 2]]
    assert "Next refill" not in carried(sized, plan.site.draft).sheets()


def test_only_the_pack_sizes_of_ordered_skus_outdate_the_lots():
    site = round_site(EXAMPLE[0], {**EXAMPLE[1], "QUIET": (2, 8, 0), "GONE": (2, 8, 0)})
    plan = plan_by("pallet", site_of(with_wave(site.draft, (1, "NEW", 3), (1, "QUIET", 1))))
    draft = with_value(with_value(plan.site.draft, "cases_per_tote", "NEW", 2), "cases_per_pallet", "NEW", 9)
    after = carried(plan, draft.with_sheets(draft["SKUs"].without([2])))
    assert (listed(after), after.figures) == ([["QUIET", 8, 1, 4], ["NEW", 4, 1, 2]], plan.figures)
    assert carried(plan, with_value(draft, "cases_per_tote", "A", 9)) == "The pack sizes have changed."


def test_new_stock_keeps_the_lots_but_not_the_proof():
    plan = plan_by("exact", site_of(with_wave(round_site(*EXAMPLE).draft, (1, "A", 11))))
    after = carried(plan, with_value(plan.site.draft, "tote_stock", "A", 3))
    assert (listed(after), after.lots.tolist()) == ([["A", 10, 1, 1]], plan.lots.tolist())
    assert (after.bound, after.optimal, after.sweeps) == (None, False, None)
    assert "Blank for X" in carried(plan, with_value(plan.site.draft, "tote_stock", "X", 3))


def test_applied_lots_stay_in_force_from_day_to_day(tmp_path):
    site = round_site(*EXAMPLE, cases_per_tote=4, cases_per_pallet=12)
    project, lists = Project(site.draft, {"waves": plan_by("pallet", site, holdout=0.3)}), []
    for lines in ([(1, "A", 25), (1, "NEW", 1)], [(2, "A", 15), (2, "NEW", 4)], [(3, "A", 1)]):
        project = Project(with_wave(project.draft, *lines), project.plans, kept_runs=project.kept_runs)
        status = status_of(project, Monitor())
        assert status.outdated == {}
        lists.append(listed(status.plans["waves"]))
        write_project(with_plan_applied(project, status.plans["waves"], Monitor()), tmp_path / "a.slotwise", Monitor())
        project = read_project(tmp_path / "a.slotwise", Monitor())
        assert "Next wave" not in project.draft.filled
    assert lists == [[["A", 40, 1, 4], ["NEW", 4, 1, 1]], [["NEW", 4, 1, 1]], [["A", 40, 1, 4]]]
    assert [listed(run) for run in project.kept_runs.values()] == [lists[0], lists[2]]
    plan = status_of(project, Monitor()).plans["waves"]
    assert (plan.method, plan.saving["percent"], plan.site.sku_values("tote_stock").tolist()) == ("today", 0, [39, 3])


def test_only_a_plan_of_todays_lots_follows_the_column():
    plan = planned((1, "A", 9))
    draft = with_value(plan.site.draft, "lot", "A", 30)
    assert listed(carried(plan, draft)) == [["A", 30, 1, 3]]
    assert carried(plan_by("pallet", plan.site), draft) == "Today's lots have changed."
