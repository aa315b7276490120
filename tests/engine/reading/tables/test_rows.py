import pytest

from engine import read_site
from tests.engine.reading.builders import errors, read, rows_of, told, workbook, written

LINES = [["1", "A", 2], ["1", "B", 3], ["2", "A", 4], ["2", "C", 1], ["3", "B", 5]]


def kept(site):
    return rows_of(site, "Orders", "order", "sku", "quantity")


@pytest.mark.parametrize(
    "total",
    [
        "{order},Order total,{sum},",
        "{order},Total for order {order},{sum},",
        "{order},Summe Auftrag,{sum},",
        "{order},Subtotal,{sum},",
        "{order},Total Oak House,{sum},",
        "Total {order},2 lines,{sum},",
        "{order},,{sum},Total for Oak House",
        "{order},订单合计,{sum},",
        "{order},Total amount,,",
        "{order},Total net,10.5,",
        "*,A,{sum},",
    ],
)
def test_a_total_after_each_order_is_left_out(tmp_path, total):
    rows = [[f"{order},{sku},{quantity}," for order, sku, quantity in LINES if order == own] for own in "123"]
    text = "\n".join(
        line for own, lines in zip("123", rows, strict=True) for line in (*lines, total.format(order=own, sum=5))
    )
    site = read(tmp_path, f"order,sku,qty,note\n{text}\n")
    assert (kept(site), site.draft["Orders"].left_out) == (LINES, 3)
    assert "Left out 3 rows with totals" in told(site)


@pytest.mark.parametrize(
    "product",
    [
        "Total care spray",
        "TOTAL-5W30",
        "Total 5W30",
        "Sum of All Fears",
        "SUM-ART",
        "TOTAL-DAY",
        "Suma Total D2",
        "Totem",
    ],
)
def test_a_product_named_total_is_kept(tmp_path, product):
    # Its first quantity happens to be the sum of the lines above.
    site = read(tmp_path, f"order,sku,qty,name\n1,A,2,\n1,{product},2,\n2,B,1,\n3,{product},7,\n4,C,1,{product}\n")
    assert rows_of(site, "Orders", "sku") == [["A"], [product], ["B"], [product], ["C"]]


def test_a_line_of_such_a_product_with_a_gap_is_no_total(tmp_path):
    text = "order,sku,name\n1,A,Mug\n1,B,Jug\n,C,Total care spray\n2,,Total care spray\n"
    assert [each.place for each in errors(written(tmp_path, text))] == ["Orders, row 4, column order"]


def test_the_first_line_gives_its_order_and_date_to_the_others(tmp_path):
    site = read(tmp_path, "order,date,sku,qty\n1,2025-03-20,A,2\n,,B,3\n2,2025-03-21,A,4\n,,C,1\n3,2025-03-24,B,5\n")
    assert kept(site) == LINES
    assert [day.day for (day,) in rows_of(site, "Orders", "date")] == [20, 20, 21, 21, 24]
    assert {each.severity for each in site.findings} == {"notice"}


def test_an_order_may_have_a_row_of_its_own_above_its_lines(tmp_path):
    site = read(tmp_path, "order,customer,sku,qty\n1,Oak,,\n,,A,2\n,,B,3\n2,Elm,,\n,,A,4\n,,C,1\n3,Oak,,\n,,B,5\n")
    assert (kept(site), {each.severity for each in site.findings}) == (LINES, {"notice"})


def test_rows_that_open_and_sum_each_order_are_no_lines(tmp_path):
    text = "order,sku,qty\n1,Oak Ltd,\n,A,2\n,B,3\n,2,5\n2,Elm Ltd,\n,A,4\n,C,1\n,2,5\n3,Oak Ltd,\n,B,5\n,1,5\n"
    assert kept(read(tmp_path, text)) == LINES


def test_gaps_in_the_order_column_alone_are_filled_with_a_warning(tmp_path):
    site = read(tmp_path, "order,sku,qty\n1,A,2\n,B,3\n2,A,4\n,C,1\n3,B,5\n")
    assert kept(site) == LINES
    assert [each.row for each in site.findings if each.severity == "warning"] == [3]


@pytest.mark.parametrize(
    "text", ["order,sku\n1,A\n1,B\n,C\n", "order,sku,date\n1,A,2025-03-20\n2,B,2025-03-20\n,C,2025-03-27\n"]
)
def test_a_number_that_is_simply_missing_is_an_error(tmp_path, text):
    assert [each.place for each in errors(written(tmp_path, text))] == ["Orders, row 4, column order"]


def test_a_pod_may_stand_on_its_first_slot_only(tmp_path):
    site = read(tmp_path, "pod,slot\nP1,1\n,2\nP2,1\n,2\n", "pods.csv")
    assert rows_of(site, "Pods", "pod") == [["P1"], ["P1"], ["P2"], ["P2"]]


def merging(height, records, columns):
    def merge(sheet):
        for first in range(2, 2 + height * records, height):
            for letter in columns:
                sheet.merge_cells(f"{letter}{first}:{letter}{first + height - 1}")

    return merge


@pytest.mark.parametrize("height", [2, 3])
def test_a_record_merged_over_rows_counts_once(tmp_path, height):
    rows = [row for line in LINES for row in ([*line, "Oak"], *[[None, None, None, "tray"]] * (height - 1))]
    path = workbook(tmp_path, merging(height, len(LINES), "ABC"), Lines=[["order", "sku", "qty", "name"], *rows])
    site = read_site(path)
    assert (kept(site), site.draft["Orders"].left_out) == (LINES, len(LINES) * (height - 1))


def test_two_picks_of_one_merged_sku_both_count(tmp_path):
    path = workbook(tmp_path, merging(2, 1, "AB"), Lines=[["order", "sku", "qty"], [1, "A", 2], [None, None, 3]])
    assert kept(read_site(path)) == [["1", "A", 2], ["1", "A", 3]]


def test_a_merged_list_of_products_is_recognised(tmp_path):
    rows = [["SKU", "Name"], ["A", "Tray"], [], ["B", "Mug"], [], ["C", "Jug"], [None, None]]
    assert rows_of(read_site(workbook(tmp_path, merging(2, 3, "AB"), List=rows)), "SKUs", "sku") == [
        ["A"],
        ["B"],
        ["C"],
    ]


def test_a_printed_list_is_read_between_its_lines(tmp_path):
    rule, rows = "-" * 20, "".join(f"|{order} |{sku} | {quantity}|\n" for order, sku, quantity in LINES)
    site = read(tmp_path, f"{rule}\n|Order|Material|Qty|\n|{rule}|\n{rows}{rule}\n", "list.txt")
    assert (kept(site), {each.severity for each in site.findings}) == (LINES, {"notice"})


def test_a_second_header_in_another_order_is_refused(tmp_path):
    (refusal,) = errors(written(tmp_path, "order,sku,qty\n1,A,2\nsku,order,qty\nB,2,1\n"))
    assert (refusal.row, "another header" in refusal.message) == (3, True)


def test_picks_shown_as_negative_are_warned_of(tmp_path):
    site = read(tmp_path, "order,sku,qty\n1,A,-2\n1,B,-1\n2,A,1\n")
    assert "remove the minus signs" in next(each.message for each in site.findings if each.severity == "warning")
