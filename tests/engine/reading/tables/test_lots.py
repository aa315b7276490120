import numpy as np
import pytest

from engine import Monitor, read_site
from engine.writing.sites import write_site
from tests.engine.reading.builders import folder, told

ORDERS = "order;sku\n1;A\n1;B\n2;C\n"


def read_lots(tmp_path, header, *cells):
    rows = "".join(f"{sku};10;400;{cell}\n" for sku, cell in zip("ABC", cells, strict=True))
    site = read_site(folder(tmp_path, orders=ORDERS, skus=f"sku;cases_per_tote;cases_per_pallet;{header}\n{rows}"))
    return np.nan_to_num(site.sku_values("lot")).tolist(), told(site)


@pytest.mark.parametrize("header", ["Lot", "Replenishment qty (cases)"])
def test_todays_lots_are_read(tmp_path, header):
    assert read_lots(tmp_path, header, 20, "", 400)[0] == [20, 0, 400]


@pytest.mark.parametrize(
    "cells", [("L-17", "L-18", 20), (240117, 240118, ""), ("0017", "0018", "0019"), ("1.001", "1.002", "1.003")]
)
def test_batch_numbers_are_left_unread_with_a_warning(tmp_path, cells):
    lots, said = read_lots(tmp_path, "Lot", *cells)
    assert lots == [0, 0, 0]
    assert "column Lot: Not read, as these look like batch numbers" in said


def test_an_exported_site_keeps_even_lots_that_look_like_batch_numbers(tmp_path):
    site = read_site(folder(tmp_path, orders=ORDERS, skus="sku;cases_per_tote;cases_per_pallet\nA;10;40\n"))
    draft = site.draft.with_sheets(site.draft["SKUs"].with_value("lot", [0], 500.0))
    write_site(draft, tmp_path / "site.xlsx", Monitor())
    assert read_site(tmp_path / "site.xlsx").sku_values("lot")[0] == 500


def test_one_unusable_lot_counts_as_blank(tmp_path):
    lots, said = read_lots(tmp_path, "lot", 20, "two", 30)
    assert lots == [20, 0, 30]
    assert "row 3, column lot: This is no clear number of cases" in said


def test_two_columns_headed_lot_are_both_left_unread(tmp_path):
    lots, said = read_lots(tmp_path, "Lot;Lot", "1;2", "3;4", "5;6")
    assert (lots, "Not read: 'Lot' and 'Lot'" in said) == ([0, 0, 0], True)


def test_a_row_with_only_a_lot_is_left_out(tmp_path):
    site = read_site(folder(tmp_path, orders=ORDERS, skus="sku;name;Lot\nA;Mug;5\n;;6\n"))
    assert len(site.tables["SKUs"]) == 1
