from dataclasses import replace

from engine import Monitor, Reading, plan_pods, read_site
from engine.project.opening import with_files
from engine.site.building import site_of
from engine.site.deliveries import STORED
from engine.site.summary import site_summary
from tests.engine.planners.pods.delivery.builders import QUICK, rows_in
from tests.engine.reading.builders import errors, rows_of, told, written

ORDERS = "order,sku\n1,101\n1,102\n2,103\n3,101\n"
STOCK = "Pod,Slot,Item,Qty\nP1,1,101,4\nP1,2,,\nP2,1,103,9\nP2,2,,\nP2,3,,\n"


def files(tmp_path, delivery):
    texts = {"week.csv": ORDERS, "stock.csv": STOCK, "delivery note.csv": delivery}
    return [written(tmp_path, text, name) for name, text in texts.items()]


def delivered(draft):
    return rows_of(site_of(draft), "Deliveries", "sku", "quantity")


def test_orders_pod_stock_and_a_delivery_plan_once_the_default_is_given(tmp_path):
    site = read_site(files(tmp_path, "Item,Description,Qty\n102,Peg,30\n900,Rod,2\n"))
    plan = plan_pods(site.with_setting("units_per_slot", 24), QUICK)
    placed = [["102", "Peg", 6], ["102", "Peg", 24], ["900", "Rod", 2]]
    assert sorted(rows_in(plan, "Pod plan", "sku", "name", "quantity")) == placed
    assert (plan.assumptions, plan.example) == (["The default of 24 pieces a slot is assumed for 102 and 900."], False)


def test_a_delivery_to_a_starter_warehouse_is_no_estimate(tmp_path):
    orders, _, note = files(tmp_path, "Item,Qty\n102,3\n")
    draft = with_files(read_site(orders).draft, [note], [], Reading(), Monitor())
    site = site_of(draft.with_sheets(draft["SKUs"].with_value("units_per_slot", [0, 1, 2], 5.0)))
    assert plan_pods(site, QUICK).assumptions == ["The pods are invented."]


def test_totals_and_lines_of_text_are_left_out_and_counted(tmp_path):
    note = "Item,Description,Qty\n101,Hook,5\n,Handle with care,\n102,Peg,\n103,Rod,7\nTotal,,12\nReceived by:,,\n"
    site = read_site(files(tmp_path, note))
    assert delivered(site.draft) == [["101", 5], ["103", 7]]
    for reason in ("1 row with totals", "1 row without a SKU", "2 rows without a quantity"):
        assert f"Left out {reason}" in told(site)


def test_a_negative_quantity_is_refused_under_the_files_own_header(tmp_path):
    (refusal,) = errors(files(tmp_path, "Item,Qty\n101,5\n101,-5\n"))
    assert (refusal.sheet, refusal.row, refusal.column) == ("Deliveries", 3, "Qty")


def test_a_second_quantity_that_differs_gets_a_warning(tmp_path):
    site = read_site(files(tmp_path, "Item,Cases,Pieces\n101,2,24\n102,1,6\n"))
    assert delivered(site.draft) == [["101", 24], ["102", 6]]
    assert "The quantity is read from 'Pieces', but 'Cases' (2, 1) looks like one too." in told(site)


def test_two_deliveries_may_share_a_row_but_one_file_counts_once(tmp_path):
    paths = files(tmp_path, "Item,Qty\n101,5\n102,6\n")
    other = written(tmp_path, "Item,Qty\n101,5\n103,1\n", "delivery 2.csv")
    draft = read_site([*paths, other]).draft
    assert delivered(draft) == [["101", 5], ["102", 6], ["101", 5], ["103", 1]]
    again = with_files(draft, [other], [], Reading(), Monitor())
    assert delivered(again) == delivered(draft)
    assert "Left out delivery 2.csv, as the sheet has all its rows already." in told(site_of(again))


def test_a_new_delivery_replaces_the_rest_of_the_last_with_a_warning_or_is_added_to_it(tmp_path):
    draft = read_site(files(tmp_path, "Item,Qty\n101,5\n")).draft
    draft = draft.with_sheets(replace(draft["Deliveries"], notes=(STORED,)))
    new = written(tmp_path, "Item,Qty\n102,1\n", "delivery 2.csv")
    replaced, added = (with_files(draft, *paths, Reading(), Monitor()) for paths in (([], [new]), ([new], [])))
    assert (delivered(replaced), delivered(added)) == ([["102", 1]], [["101", 5], ["102", 1]])
    assert "replaced what had not fitted of the last one: 101." in told(site_of(replaced))


def test_a_deliverys_codes_are_matched_to_the_orders(tmp_path):
    paths = files(tmp_path, "Item,Qty\n000101,5\n000102,6\n000900,1\n")
    assert "The Deliveries sheet has 0 of the 3 ordered SKUs" in told(read_site(paths))
    matched = read_site(paths, reading=Reading(match_codes=True))
    assert delivered(matched.draft) == [["101", 5], ["102", 6], ["000900", 1]]


def test_an_ignored_sku_is_not_put_away(tmp_path):
    site = read_site(files(tmp_path, "Item,Qty\n102,5\nFREIGHT,1\n"), reading=Reading(ignore="FREIGHT"))
    assert rows_of(site, "Deliveries", "sku") == [["102"]]
    assert "1 row of Deliveries" in told(site) and site_summary(site).rows_left_out == 1
