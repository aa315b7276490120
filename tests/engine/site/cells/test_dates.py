import random
from datetime import date, datetime, timedelta

import pytest

from engine.site.cells.column import Fault
from engine.site.cells.dates import date_caution, date_text, parse_dates
from engine.site.cells.notation import DAY_FIRST, MONTH_FIRST, Notation


def parsed(cells, **notation):
    return [date_text(each) if isinstance(each, float) else each for each in parse_dates(cells, Notation(**notation))]


def half_converted(days, form="%d/%m/%Y"):
    return [day.strftime(form) if day.day > 12 else day.replace(month=day.day, day=day.month) for day in days]


@pytest.mark.parametrize("zone", ["+08:00", "Z", " +0100", "-05", " UTC", " PST", " GMT+8", " GMT+0800 (CST)", " CET"])
@pytest.mark.parametrize(
    "moment", ["2024-06-20T07:30:00", "2024-06-20 07:30:00.000", "20.06.2024 07:30", "Jun 20, 2024 7:30 AM"]
)
def test_a_time_zone_moves_no_clock(moment, zone):
    assert parsed([moment + zone]) == ["2024-06-20 07:30:00"]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Thu Jun 20 23:30:00 PDT 2024", "2024-06-20 23:30:00"),
        ("6/20/2024 11:30:00 PM PDT", "2024-06-20 23:30:00"),
        ("6/20/2024 11:30 PM", "2024-06-20 23:30:00"),
        ("6/20/2024 11:30 P.M.", "2024-06-20 23:30:00"),
        ("20240620T003000+0900", "2024-06-20 00:30:00"),
        ("2024-06-20 00:30:00 Asia/Tokyo", "2024-06-20 00:30:00"),
        ("2024-06-20+09:00", "2024-06-20"),
        ("31.12.99", "1999-12-31"),
        ("12/31/68", "1968-12-31"),
        ("31.12.24", "2024-12-31"),
        ("31-Dec-99", "1999-12-31"),
        ("31DEC68", "1968-12-31"),
        ("5. Okt. 70 08:15", "1970-10-05 08:15:00"),
        ("Dec 5, 68", "1968-12-05"),
        ("05-Mar-24", "2024-03-05"),
        *((empty, "") for empty in ("00.00.0000", "00000000", "0000-00-00", "0000-00-00 00:00:00", 0.0)),
    ],
)
def test_spellings(cell, expected):
    assert parsed([cell]) == [expected]


def test_a_serial_counts_from_the_workbooks_epoch():
    assert parsed([45000.0, "45000,5"]) == ["2023-03-15", "2023-03-15 12:00:00"]
    assert parsed([43538.0, "43538.5"], date_1904=True) == ["2023-03-15", "2023-03-15 12:00:00"]
    assert isinstance(parsed([123.0])[0], Fault)


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%y"])
@pytest.mark.parametrize("length", [14, 40, 200, 365, 800])
@pytest.mark.parametrize("shuffled", [False, True])
def test_half_converted_dates_are_swapped_back(form, length, shuffled):
    days = [date(2023, 1, 4) + timedelta(days) for days in range(length)]
    if shuffled:
        random.Random(1).shuffle(days)
    cells = half_converted(days, form)
    assert parsed(cells) == list(map(str, days))
    assert "were swapped back" in date_caution(cells, Notation())


def test_swapping_keeps_the_time_and_can_be_declined():
    cells = half_converted([datetime(2024, 6, day, 9, 5) for day in (10, 11, 14)], "%d/%m/%Y %H:%M")
    assert parsed(cells)[0] == "2024-06-10 09:05:00"
    assert parsed(cells, dates=MONTH_FIRST)[::2] == ["2024-10-06 09:05:00", "2024-06-14 09:05:00"]


@pytest.mark.parametrize("last", [3, 12, 25])
@pytest.mark.parametrize("dates", [None, DAY_FIRST])
def test_real_dates_beside_a_typed_one_stay(last, dates):
    days = [date(2024, 6, day) for day in range(1, last + 1)]
    assert parsed([*days, "27/06/2024"], dates=dates) == [*map(str, days), "2024-06-27"]
    assert date_caution([*days, "27/06/2024"], Notation(dates)) == ""


def test_doubt_is_warned_of_and_settled_by_the_option():
    cells = [date(2024, 2, 9), "20/05/2024"]
    assert parsed(cells)[0] == "2024-02-09"
    assert "give --dates day-first" in date_caution(cells, Notation())
    assert parsed(cells, dates=DAY_FIRST)[0] == "2024-09-02"
    assert date_caution(cells, Notation(MONTH_FIRST)) == ""
