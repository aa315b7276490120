from dataclasses import replace

from engine.site.building import site_from_columns
from engine.site.draft import EMPTY_SHEETS, DraftSheet
from engine.site.schema import ORDERS
from engine.site.summary import sheet_summary, site_summary

LINES = {
    "order": ["1", "1", "1", "2"],
    "sku": ["A", "a", "B", "A"],
    "quantity": [1000, 2, "", 4],
    "date": ["2025-03-09 23:30", "2025-03-09", "2025-03-09", "2025-02-01"],
}


def test_the_line_says_where_lines_and_skus_differ_from_rows_and_ordered_skus():
    site = site_from_columns("shop", {"Orders": LINES, "SKUs": {"sku": ["A", "B", "C"]}})
    assert str(site_summary(site)) == (
        "2 orders, 3 lines (from 4 rows), 3 SKUs (2 ordered), 1,007 pieces, 2025-02-01 to 2025-03-09, 0 rows left out"
    )


def test_a_sheet_is_summed_up_by_itself():
    sheet = replace(DraftSheet.of(ORDERS, {"order": ["1", "2"], "sku": ["A", "A"], "quantity": [0.1, 0.2]}), left_out=1)
    assert str(sheet_summary(sheet)) == "2 orders, 2 lines, 1 SKU, 0.3 pieces, no dates, 1 row left out"


def test_a_faulty_or_empty_sheet_has_a_summary():
    sheet = DraftSheet.of(ORDERS, {"order": ["1", ""], "sku": ["A", "B"], "date": ["2025-03-09", "soon"]})
    assert str(sheet_summary(sheet)) == "1 order, 1 line, 1 SKU, 1 piece, 2025-03-09, 0 rows left out"
    assert str(sheet_summary(EMPTY_SHEETS["Orders"])) == "No orders, 0 SKUs, 0 rows left out"
