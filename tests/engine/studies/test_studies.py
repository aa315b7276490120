import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook

from engine import InputError, Monitor
from engine.site.counts import site_counts
from engine.site.layouts.generated import correlated_site, site_with_needs, zoned_site
from engine.studies.catalogue import STUDIES
from engine.studies.export import write_result
from engine.studies.model import Effort
from engine.studies.running import run_study
from engine.studies.tabulating import deviations, paper_figures
from tests.engine.planners.sequence.builders import WORKED_NEEDS, refill_site
from tests.engine.planners.zones.builders import picking, zone_site

HASTY = Effort(quick=True, seconds=0.02, seeds=1, threads=2)


def small(study):
    """Without the pod paper's largest sites, and with every third case of the others."""

    def counted(run):
        """ALNS reports its operators only if it has had a turn, which no clock can promise."""
        is_alns = run.options.method == "alns"
        return run._replace(options=replace(run.options, time_limit=None, iterations=50)) if is_alns else run

    def cases(setup):
        kept = [case for case in study.cases(setup) if "large" not in case.labels.get("group", "")]
        kept = [case._replace(runs=list(map(counted, case.runs))) for case in kept]
        return kept[::3] if study.name in ("picking", "sequence-paper", "waves-paper") else kept

    return replace(study, cases=cases)


@pytest.mark.parametrize(
    ("name", "tables"),
    [
        ("pod-layouts", ["Slots a pod", "Slots a SKU", "Empty share"]),
        ("zone-scenarios", ["Scenarios"]),
        ("picking", ["What saves most", "Slotted as today", "Slotted for each"]),
        ("equipment", ["More machines", "Faster machines"]),
        ("pods-paper", [f"Table {number}" for number in (5, 6, 8, 9, 11, 13)]),
        ("sequence-paper", [f"Table {number}" for number in range(5, 10)]),
        ("zones-paper", ["Figure 9"]),
        ("waves-paper", ["Figure 4", "Figure 5", "Figure 6", "Claims", "All sweeps", "Table 3"]),
    ],
)
def test_a_study_gives_its_tables_and_their_charts_and_copes_with_any_stop(sample, tmp_path, name, tables):
    study, seen = small(STUDIES[name]), []
    watched = replace(study, tables=lambda *given: seen.append(given) or study.tables(*given))
    result = run_study(watched, sample, HASTY, Monitor())
    assert ([table.name for table in result.tables], result.stopped) == (tables, False)
    json.dumps(result.to_dict(), allow_nan=False)
    write_result(result, tmp_path / "study.xlsx", Monitor())
    book = load_workbook(tmp_path / "study.xlsx")
    assert [len(book[table.name]._charts) for table in result.tables] == [bool(table.chart) for table in result.tables]
    ((runs, setup),) = seen
    for finished in (runs[:1], runs[1:2], runs[:3], runs[: len(runs) // 2], runs[-2:]):
        assert all(
            set(table.chart.series) <= set(table.frame) for table in study.tables(finished, setup) if table.chart
        )


def test_the_worked_refill_against_its_buffers():
    (table,) = run_study(
        STUDIES["buffers"], refill_site(WORKED_NEEDS, 2), replace(HASTY, seconds=0.3), Monitor()
    ).tables
    assert table.frame[["buffers", "trips"]].values.tolist() == [[1, 8], [2, 5], [3, 4], [4, 4]]
    assert "One more saves 1 of 5 trips (20.0%)" in table.about


def test_methods_have_a_mean_a_spread_and_a_deviation():
    result = run_study(STUDIES["methods"], refill_site(WORKED_NEEDS, 2), replace(HASTY, seeds=4), Monitor())
    table, trips = result.tables[0].frame.set_index("method"), result.runs.query("method == 'random'")["figure"]
    expected = [trips.mean(), np.std(trips, ddof=1), 100 * (trips.mean() / 5 - 1)]
    assert table.loc["random", ["mean", "spread", "deviation_percent"]].tolist() == pytest.approx(expected, abs=0.06)
    assert (len(trips), table.loc["best", "deviation_percent"]) == (4, 0)


def test_a_deviation_is_positive_whichever_way_is_better():
    runs = pd.DataFrame({"figure": [80.0, 100.0], "seed": 0})
    assert [deviations(runs, ["seed"], lowest).tolist() for lowest in (True, False)] == [[0, 25], [20, 0]]


def test_finished_runs_survive_a_stop_and_those_cut_short_do_not(sample):
    def cases(setup):
        (case,) = STUDIES["methods"].cases(setup)
        return [
            case._replace(runs=[run for name in ("today", "best") for run in case.runs if run.options.method == name])
        ]

    monitor = Monitor(lambda progress: progress.task.endswith("1 of 2 runs") and monitor.stop())
    study = replace(STUDIES["methods"], cases=cases)
    result = run_study(study, sample, replace(HASTY, seconds=3600), monitor, planners=["zones"])
    assert (result.stopped, result.tables[0].frame["method"].tolist()) == (True, ["today"])


def test_a_study_says_what_it_lacks():
    with pytest.raises(InputError, match="Locations sheet"):
        run_study(STUDIES["zone-scenarios"], refill_site(WORKED_NEEDS, 2), HASTY, Monitor())


def test_the_zone_scenarios_give_metres_also_where_pick_hours_are_the_goal():
    site = zone_site([(2, "Y", "AB"), (6, "Z", "CD")], ["A"] * 5, {"level": [1] * 4}, **picking(levels={1: 30}))
    best = run_study(STUDIES["zone-scenarios"], site, HASTY, Monitor()).tables[0].frame.iloc[-1]
    assert (best["metres"], best["pick_hours"]) == (5 * 6, 5 * 36 / 3600)


def test_generated_sites_have_the_papers_shapes():
    counts = site_counts(zoned_site(0))
    assert (counts["skus"], counts["aisles"], counts["locations"]) == (359, 7, 359)
    assert len(site_with_needs(50, 100, 387, 4, 0).tables["Refill"].drop_duplicates()) == 387
    site = correlated_site(30, 10, 5, 0, only_incoming=True)
    stored = site.tables["Pods"]["sku"].value_counts(sort=False).to_numpy()
    incoming = int((site.sku_values("required_slots") > stored).sum())
    assert len(site.tables["Correlations"]) == incoming * (incoming - 1) // 2 + incoming * (30 - incoming)


def test_the_papers_figures_add_up_to_their_own_averages():
    pods, sequence = paper_figures("pods").query("group == 'medium'"), paper_figures("sequence").query("table == 5")
    assert (pods["alns"] / pods["random"]).mean() == pytest.approx(1.445, abs=0.004)
    assert sequence[["ultra", "gascc", "sascc"]].mean().tolist() == pytest.approx([162.5, 34.6, 19.6], abs=0.1)
