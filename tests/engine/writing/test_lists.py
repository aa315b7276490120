import re
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from engine import Cancelled, Monitor, Options, plan_pods, plan_sequence, plan_waves, plan_zones
from engine.planners.crew_list import printed
from engine.site.building import site_of
from engine.writing.lists import write_lists
from engine.writing.paging import handouts_of, page_starts
from engine.writing.premises import premises
from tests.engine.planners.pods.delivery.builders import QUICK, WHAT_FITS, delivery_site
from tests.engine.reading.lists.builders import site_with, stock

BY_FREQUENCY = Options(method="frequency", holdout=0)


def lines(plan, title):
    (work,) = (each.work for each in handouts_of([plan]) if each.work.title == title)
    titles = [column.title for column in work.columns]
    return [dict(zip(titles, map(printed, line.cells), strict=True)) for block in work.blocks for line in block.lines]


def workbook(tmp_path, *plans):
    write_lists(plans, tmp_path / "lists.xlsx", Monitor())
    return load_workbook(tmp_path / "lists.xlsx")


def text_of(sheet, last_row=None):
    return " ".join(str(value) for row in sheet.iter_rows(max_row=last_row, values_only=True) for value in row if value)


def head_rows(sheet):
    return int(sheet.print_title_rows.rpartition("$")[2])


@given(st.lists(st.lists(st.integers(1, 4), min_size=1, max_size=6), max_size=12), st.integers(0, 10))
def test_pages_are_filled_and_cut_only_blocks_that_no_page_could_hold(blocks, used):
    places = [(at, line) for at, block in enumerate(blocks) for line in range(len(block))]
    starts = page_starts(blocks, 10, used)
    for page, (first, end) in enumerate(pairwise([0, *map(places.index, starts), len(places)])):
        filled = sum(blocks[at][line] for at, line in places[first:end]) + used * (page == 0)
        assert 0 < filled <= 10 or not blocks
        if end < len(places):
            at, line = places[end]
            fits_a_page = sum(blocks[at]) <= 10
            assert not (line and fits_a_page)
            assert filled + (sum(blocks[at]) if fits_a_page else blocks[at][line]) > 10


def test_each_crew_gets_a_sheet_whose_pages_repeat_its_head_and_break_between_blocks(sample_plans, tmp_path):
    book = workbook(tmp_path, *sample_plans.values())
    assert book.sheetnames == ["Summary", "Put-away", "Refill station", "Re-slotting", "Next refill", "Lots to set"]
    assert all(plan.answer() in text_of(book["Summary"]) for plan in sample_plans.values())
    for sheet in book.worksheets[1:]:
        head = text_of(sheet, head_rows(sheet))
        assert re.fullmatch(rf"{sheet.title} Sample warehouse. Made on \d{{4}}-.* Product .*Done", head)
        assert f"Sheet {sheet.title}:" in text_of(book["Summary"])
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
        ends = [head_rows(sheet), *(each.id for each in sheet.row_breaks.brk), sheet.max_row]
        for first, last in pairwise(ends):
            rows = [*range(1, ends[0] + 1), *range(first + 1, last + 1)]
            assert sum(sheet.row_dimensions[row].height for row in rows) < 72 * (11 - 0.6 - 0.8)  # of Letter
    moves, pods = book["Re-slotting"], book["Put-away"]
    assert {moves.cell(each.id + 1, 1).value[:5] for each in moves.row_breaks.brk} == {"Chain"}
    assert {pods.cell(each.id, 1).value == pods.cell(each.id + 1, 1).value for each in pods.row_breaks.brk} == {False}


def test_the_station_list_can_be_worked_from_the_top_and_fills_the_put_away_slots(sample_plans):
    buffers, filled, returns = {}, [], {}
    for line in lines(sample_plans["sequence"], "Refill station"):
        task, buffer = line["What to do"], line["Buffer"]
        if task.endswith("pallet"):
            assert line["Note"] == (f"Take {buffers[buffer]} away." if task == "Change pallet" else "")
            buffers[buffer] = line["SKU"]
            continue
        pod = task.removeprefix("Fill pod ")
        assert buffers[buffer] == line["SKU"]
        assert returns.pop(pod, line["Step"]) == line["Step"]
        filled += [(pod, slot, line["SKU"]) for slot in line["Into slots"].split(", ")]
        if line["Note"]:
            returns[pod] = line["Note"].removeprefix("Back at step ").rstrip(".")
    assert set(returns.values()) == {"Pod complete"}
    wanted = [(line["Pod"], line["Slot"], line["SKU"]) for line in lines(sample_plans["pods"], "Put-away")]
    assert sorted(filled) == sorted(wanted)


def test_a_chain_can_be_done_as_soon_as_those_that_it_names_are(sample_plans):
    plan = sample_plans["zones"]
    (work,), slotting = plan.crew_lists(), plan.sheets()["Slotting"]
    held, done = dict(zip(slotting["location"], slotting["today"], strict=True)) | {"Staging": ""}, set()
    assert any("Start it only" in block.heading for block in work.blocks)
    while waiting := [(at, block) for at, block in enumerate(work.blocks, 1) if at not in done]:
        at, block = [each for each in waiting if set(map(int, re.findall(r"chain (\d+)", each[1].heading))) <= done][-1]
        for _, source, sku, _, _, target, _ in (line.cells for line in block.lines):
            assert (held[source], held[target]) == (sku, "")
            held[source], held[target] = "", sku
        assert held["Staging"] == ""
        done.add(at)
    assert [held[code] for code in slotting["location"]] == slotting["sku"].tolist()


@pytest.fixture
def shared_bin(tmp_path):
    rows = ("A-01-1,SLOW,=Old lamp,7", "A-09-1,B,Bolt,3", "A-09-1,A,Axe,5", "A-09-1,A,Axe,6", "DOCK,C,Cup,1")
    listing = stock(*rows, header="Bin,Item,Description,Qty on hand")
    return plan_zones(site_with(tmp_path, listing, orders="order,sku\n1,A\n2,A\n3,A\n3,B\n4,C\n"), BY_FREQUENCY)


def test_a_mover_gets_the_bins_own_code_and_the_stock_lists_name_and_quantity(shared_bin, tmp_path):
    assert "A-09-1 (2)" in shared_bin.sheets()["Moves"]["from"].tolist()
    moves = lines(shared_bin, "Re-slotting")
    (axe,) = (line for line in moves if line["SKU"] == "A")
    assert [axe[name] for name in ("Take from", "Product", "Quantity", "Put into")] == ["A-09-1", "Axe", "11", "A-01-1"]
    assert "Take only this SKU" in axe["Note"]
    assert [line["Quantity"] for line in moves if line["SKU"] == "SLOW"] == ["7", "7"]
    sheet = workbook(tmp_path, shared_bin)["Re-slotting"]
    text = text_of(sheet)
    assert ("(2)" in text, "Staging is any" in text, "1 ordered SKU without a bin (C)" in text) == (False, True, True)
    assert {cell.data_type for row in sheet for cell in row if cell.value == "=Old lamp"} == {"s"}


def test_a_manager_is_told_what_the_plan_rests_on_without_the_imports_remarks(shared_bin):
    text = " ".join(premises([shared_bin]))
    told = ("rest on 4 orders with 5 lines", "Stock in DOCK is left out", "share 1 bin", "bays 3 m", "2 warnings")
    assert [part for part in told if part not in text] == []
    assert [part for part in ("--", "{", "File →", "Read '") if part in text] == []


def test_a_manager_hears_nothing_of_a_store_that_the_plans_are_not_about(sample_plans):
    pods, aisles = (" ".join(premises([sample_plans[name]])) for name in ("pods", "zones"))
    assert ("90 pods" in pods, "aisles" in pods, "pods" in aisles, "8 aisles" in aisles) == (True, False, False, True)


def test_what_does_not_fit_is_told_to_both_crews_and_listed(tmp_path):
    site = delivery_site(["A."], [("B", 25, "Bolt")])
    pods = plan_pods(site, WHAT_FITS)
    assert lines(pods, "Put-away") == [{"Pod": "P1", "Slot": "2", "SKU": "B", "Product": "Bolt", "Quantity": "10"}]
    assert lines(pods, "Not placed") == [{"SKU": "B", "Product": "Bolt", "Quantity": "15", "Slots lacking": "2"}]
    book = workbook(tmp_path, pods, plan_sequence(site, QUICK, pod_plan=pods))
    assert all("15 pieces of 1 SKU" in text_of(book[name]) for name in ("Summary", "Put-away", "Refill station"))


def test_a_plan_without_work_has_no_sheet(tmp_path):
    book = workbook(tmp_path, plan_pods(delivery_site(["A."], [("B", 0)]), QUICK))
    assert (book.sheetnames, "no work for a crew" in text_of(book["Summary"])) == (["Summary"], True)


def test_the_next_refill_has_its_amounts_and_lots_in_force_are_not_listed_again(sample_plans):
    plan = sample_plans["waves"]
    cases = sum(int(line["Cases to totes"].replace(",", "")) for line in lines(plan, "Next refill"))
    assert cases == plan.to_dict()["next_refill"]["cases"]
    assert len(lines(plan, "Lots to set")) == len(plan.sheets()["Lots"])
    assert handouts_of([plan_waves(site_of(plan.applied()), Options(method="today"))]) == []


def test_an_example_is_marked_in_the_rows_that_every_page_repeats(tmp_path):
    orders = "order,sku\n" + "".join(f"{n // 3},S{n * n % 53}\n" for n in range(300))
    sheet = workbook(tmp_path, plan_pods(site_with(tmp_path, orders=orders), replace(QUICK, method="random")))[
        "Put-away"
    ]
    assert "Example only, not for the floor. The pods are invented." in text_of(sheet, head_rows(sheet))


def test_a_stop_leaves_no_file(sample_plans, tmp_path):
    (monitor := Monitor()).stop()
    with pytest.raises(Cancelled):
        write_lists(sample_plans.values(), tmp_path / "lists.xlsx", monitor)
    assert list(tmp_path.iterdir()) == []
