"""Refill trips against the number of buffers."""

from functools import partial

import pandas as pd

from engine.planners.registry import PLANNERS
from engine.site.settings import SETTING_COLUMNS
from engine.studies.model import Case, Chart, Run, Setup, Study, Table
from engine.studies.tabulating import means


def _cases(setup: Setup) -> list[Case]:
    feed, today = setup.feed_of("sequence"), int(setup.site.settings["buffers"])
    most = min(today + (2 if setup.quick else 6), int(SETTING_COLUMNS["buffers"].most or 0))
    runs = [Run("sequence", setup.options("best", seed), {}, feed=feed) for seed in setup.seeds]
    return [
        Case({"buffers": count}, partial(setup.site.with_setting, "buffers", count), runs)
        for count in range(max(1, today - 3), most + 1)
    ]


def _tables(runs: pd.DataFrame, setup: Setup) -> list[Table]:
    today, trips = int(setup.site.settings["buffers"]), means(runs, "buffers")["best"]
    frame = pd.DataFrame({"trips": trips, "first_need_trips": means(runs, "buffers", of="baseline")["best"]})
    with_one_fewer = trips.reindex(trips.index - 1).to_numpy()
    frame = frame.assign(saved_by_this_buffer=with_one_fewer - trips, saved_percent=100 * (1 - trips / with_one_fewer))
    about = f"The station has {today} today."
    if {today, today + 1} <= set(frame.index) and trips[today]:
        saved, share = frame.loc[today + 1, ["saved_by_this_buffer", "saved_percent"]]
        gain = f"saves {saved:,.0f} of {trips[today]:,.0f} trips ({share:.1f}%) on a refill like this one"
        advice = "It pays if those trips, over all the refills to come, cost more than building it."
        about += f" One more {gain}. {advice}" if saved >= 0.5 else " One more saves no trips."
    return [Table("Buffers", about, frame.round(1).reset_index(), Chart(["trips", "first_need_trips"], "Refill trips"))]


STUDY = Study(
    "buffers",
    "More or fewer buffers",
    "Refill trips against the buffers at the station: is another one worth building?",
    _cases,
    _tables,
    PLANNERS["sequence"].missing_data,
)
