import pytest

from engine import InputError, Monitor, Reading, read_site
from engine.project.opening import with_files
from engine.reading.files import read_grids
from engine.reading.importing import ImportMode
from engine.reading.recognition.sheets import recognise
from engine.reading.saved_mappings import SavedMappings
from engine.site.building import site_of
from tests.engine.planners.pods.builders import pod_site
from tests.engine.reading.builders import errors, read, rows_of, told, workbook, written


def after(site, tmp_path, mode, text, name="more.csv", **options):
    files = ([written(tmp_path, text, name)] * (mode is each) for each in (ImportMode.APPEND, ImportMode.REPLACE))
    return site_of(with_files(site.draft, *files, Reading(**options), Monitor()))


def test_several_files_make_one_site_and_are_known_by_their_headers(tmp_path):
    files = {
        "january.csv": "order,sku\n1,A\n",
        "february.csv": "Invoice;Item\n2;B\n",
        "master.csv": "sku,required_slots\nA,1\nB,1\n",
        "racks.csv": "pod,slot\nP,1\nP,2\n",
    }
    site = read_site([written(tmp_path, text, name) for name, text in files.items()])
    assert list(site.tables) == ["Orders", "SKUs", "Pods"]
    assert rows_of(site, "Orders", "order", "sku") == [["1", "A"], ["2", "B"]]


def test_a_fault_in_a_later_file_names_that_file_and_its_row(tmp_path):
    paths = [written(tmp_path, "order,sku\n1,A\n2,A\n", "a.csv"), written(tmp_path, "order,sku,qty\n3,A,x\n", "b.csv")]
    assert "(Row 2 of b.csv.)" in errors(paths)[0].message


def test_columns_are_mapped_by_header_or_letter(tmp_path):
    site = read(tmp_path, "sku,Ref,Thing\nwrong,1,A\n", map={"order": "ref", "Orders.sku": "Thing"})
    assert rows_of(site, "Orders", "order", "sku") == [["1", "A"]]
    site = read(tmp_path, "A,1\nB,1\n", map={"order": "B", "sku": "A"}, header_row=0)
    assert rows_of(site, "Orders", "order", "sku") == [["1", "A"], ["1", "B"]]
    assert (
        "No column is headed 'Amount'"
        in errors(written(tmp_path, "order,sku\n1,A\n"), map={"quantity": "Amount"})[0].message
    )
    with pytest.raises(InputError, match="no column 'colour'"):
        Reading(map={"colour": "A"})


def test_sheets_that_look_alike_are_asked_about(tmp_path):
    path = workbook(tmp_path, Jan=[["order", "sku"], [1, "A"]], Feb=[["order", "sku"], [2, "B"]])
    assert '--sheet "Jan=Orders"' in errors(path)[0].message
    assert read_site(path, reading=Reading(sheet={"Jan": "Orders", "Feb": "Orders"})).skus.tolist() == ["A", "B"]
    assert read_site(path, reading=Reading(sheet={"Jan": ""})).skus.tolist() == ["B"]


def test_a_copy_of_a_named_sheet_is_not_read(tmp_path):
    site = read_site(
        workbook(tmp_path, **{"Orders": [["order", "sku"], [1, "A"]], "Orders (2)": [["order", "sku"], [2, "A"]]})
    )
    assert (len(site.tables["Orders"]), "Not read: Orders (2)" in told(site)) == (1, True)


def test_appended_orders_are_not_counted_twice(tmp_path):
    site = after(pod_site(["A."], "B", ["AB"]), tmp_path, ImportMode.APPEND, "order,sku\no0,a\nO0,C\nO1,A\n")
    assert rows_of(site, "Orders", "order", "sku") == [["O0", "A"], ["O0", "B"], ["O0", "C"], ["O1", "A"]]
    assert "Left out 1 row of more.csv that the sheet has already" in told(site)
    assert "orders that are there already, such as O0" in told(site)


def test_replacing_keeps_the_other_sheets_and_appending_updates_known_keys(tmp_path):
    site = after(pod_site(["A."], "B", ["AB"]), tmp_path, ImportMode.REPLACE, "order,sku\n7,B\n")
    assert (rows_of(site, "Orders", "order"), len(site.tables["Pods"])) == ([["7"]], 2)
    site = after(site, tmp_path, ImportMode.APPEND, "sku,weight\nb,3\nC,4\n", "skus.csv")
    assert rows_of(site, "SKUs", "sku", "required_slots", "weight") == [["A", 1, ""], ["B", 1, 3], ["C", "", 4]]


def test_a_sheet_without_rows_replaces_nothing(tmp_path):
    site = after(pod_site(["A."], "B", ["AB"]), tmp_path, ImportMode.REPLACE, "pod,slot\n", "pods.csv")
    assert len(site.tables["Pods"]) == 2


def test_new_orders_get_a_new_starter_unless_it_was_edited(tmp_path):
    site = read(tmp_path, "order,sku\n1,A\n1,B\n")
    assert rows_of(after(site, tmp_path, ImportMode.APPEND, "order,sku\n2,C\n"), "SKUs", "sku") == [["A"], ["B"], ["C"]]
    edited = site_of(site.draft.with_sheets(site.draft["SKUs"].with_value("weight", [0], 5.0)))
    assert rows_of(after(edited, tmp_path, ImportMode.APPEND, "order,sku\n2,C\n"), "SKUs", "weight") == [[5], [""]]


def test_a_mapping_is_remembered_by_the_headers(tmp_path):
    def sources(text, **options):
        return recognise(read_grids([written(tmp_path, text, "x.csv")], Monitor()), Reading(**options))

    (mappings := SavedMappings()).remember(
        sources("Ding,Bon\nA,1\n", map={"order": "Bon", "sku": "Ding"}, dates="day-first")
    )
    recalled = SavedMappings(mappings.text).apply_to(*sources("Week 2\nDING,Bon\nB,2\n"))
    assert (recalled.header.row, recalled.header.positions, recalled.notation.dates) == (
        1,
        {"order": 1, "sku": 0},
        "day-first",
    )
    assert not SavedMappings(mappings.text).apply_to(*sources("Bon,Ding\n2,B\n")).is_usable
    assert SavedMappings("[1").text == "{}"
