import pytest

from engine.site.cells.column import Fault
from engine.site.cells.notation import AmbiguousValue, Notation
from engine.site.cells.numbers import parse_numbers, unit_caution
from engine.site.schema import LOCATIONS, ORDERS, SKUS

QUANTITY = ORDERS.column("quantity")


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *(("2 EA", 2), ("2EA", 2), ("1,5 kg", 1.5), ("3 Stk.", 3), ("12 pcs", 12), ("2个", 2), ("x2", 2), ("4x", 4)),
        *(("-2 EA", -2), ("2- ST", -2), ("1 200\xa0PC", 1200), ("7 m²", 7), ("3 Unit(s)", 3)),
    ],
)
def test_a_quantity_may_carry_its_unit(cell, number):
    assert parse_numbers([cell], QUANTITY, Notation()) == [number]


@pytest.mark.parametrize("cell", ["2 x 6", "2x6", "2k", "2M", "3-4", "3-4 pcs", "2万", "2 dozen", "3 Mar", "EA", "1E"])
def test_what_is_no_plain_quantity_stays_a_fault(cell):
    assert isinstance(parse_numbers([cell], QUANTITY, Notation())[0], Fault)


def test_only_quantities_and_cases_lose_their_unit():
    assert parse_numbers(["24 cs"], SKUS.column("cases_per_pallet"), Notation()) == [24]
    for column in (SKUS.column("weight"), SKUS.column("cases_per_pallet"), LOCATIONS.column("depth")):
        assert isinstance(parse_numbers(["500 g"], column, Notation())[0], Fault)


def test_a_units_full_stop_settles_no_decimal_mark():
    assert isinstance(parse_numbers(["1,500 Stk."], QUANTITY, Notation(comma_separated=True))[0], AmbiguousValue)


def test_mixed_units_are_warned_of():
    assert "'2 EA' and '1 PAL'" in unit_caution(["2 EA", "5 EA", "1 PAL"])
    assert "'2 boxes' and '3'" in unit_caution([3.0, "2 boxes"])
    assert unit_caution(["1 pc", "2 PCS", "3 EA", 4.0, ""]) == unit_caution(["1 kg", "2kg", "0", ""]) == ""
