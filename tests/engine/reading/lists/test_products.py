import pytest

from engine import Monitor, Reading
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.project.opening import grids_of, with_files
from engine.reading.importing import ImportMode, imported
from engine.reading.recognition.sheets import recognise
from engine.site.assumptions import Topic, assumptions_of
from engine.site.building import site_of
from tests.engine.reading.builders import read, rows_of, told, written

PACKS = "sku,cases_per_tote,cases_per_pallet\n"
SIZES = ("sku", "cases_per_tote", "cases_per_pallet")


@pytest.fixture
def starter(tmp_path):
    return read(tmp_path, "order,sku,name\n1,071,Mug\n1,072,Plate\n2,073,Tray\n")


def replaced_in_the_window(site, paths):
    sources = recognise(grids_of(paths, None, Monitor()), Reading(), site.draft)
    return site_of(imported(site.draft, sources, ImportMode.REPLACE, Monitor()))


@pytest.fixture
def take(tmp_path):
    def take(site, text, replacing=False, **options):
        paths = [written(tmp_path, text, "skus.csv")]
        if replacing:
            return replaced_in_the_window(site, paths)
        return site_of(with_files(site.draft, paths, [], Reading(**options), Monitor()))

    return take


def estimated(site):
    return [topic for topic in (Topic.INCOMING_STOCK, Topic.PACK_SIZES) if assumptions_of(site, [topic])]


@pytest.mark.parametrize("replacing", [False, True])
def test_pack_sizes_keep_a_starters_names_and_slots_but_no_estimated_size(starter, take, tmp_path, replacing):
    site, kept = take(starter, PACKS + "071,5,40\n072,6,30\n", replacing), ("sku", "name", "required_slots")
    assert rows_of(site, "SKUs", *kept) == rows_of(starter, "SKUs", *kept)
    assert rows_of(site, "SKUs", *SIZES) == [["071", 5, 40], ["072", 6, 30], ["073", "", ""]]
    write_project(Project(site.draft), tmp_path / "site.slotwise", Monitor())
    assert estimated(site_of(read_project(tmp_path / "site.slotwise", Monitor()).draft)) == [Topic.INCOMING_STOCK]


def test_the_estimates_give_way_file_by_file(starter, take):
    site = take(take(starter, PACKS + "071,4,64\n"), PACKS + "073,6,30\n")
    assert sorted(rows_of(site, "SKUs", *SIZES)) == [["071", 4, 64], ["072", "", ""], ["073", 6, 30]]
    slots = "sku,required_slots\n071,1\n072,1\n073,1\n"
    assert (estimated(take(starter, slots)), estimated(take(site, slots))) == ([Topic.PACK_SIZES], [])


def test_a_size_that_was_typed_over_an_estimate_stays(starter, take):
    typed = site_of(starter.draft.with_sheets(starter.draft["SKUs"].with_value("cases_per_pallet", [2], 50.0)))
    assert rows_of(take(typed, PACKS + "071,5,40\n"), "SKUs", *SIZES)[-1] == ["073", 4, 50]


def test_codes_that_lost_their_zeros_can_still_be_matched(starter, take):
    site = take(starter, PACKS + "71,5,40\n72,6,30\n73,7,70\n", match_codes=True)
    assert rows_of(site, "SKUs", "sku", "name", "cases_per_tote") == [
        ["071", "Mug", 5],
        ["072", "Plate", 6],
        ["073", "Tray", 7],
    ]


def test_replacing_changes_only_the_files_columns(starter, take):
    own = take(starter, "sku,required_slots,cases_per_tote,cases_per_pallet,lot\n071,1,5,40,10\n072,1,6,30,12\n")
    site = take(own, PACKS + "072,3,33\n", replacing=True)
    assert rows_of(site, "SKUs", *SIZES, "lot") == [["072", 3, 33, 12], ["071", "", "", 10]]
    assert "The file leaves out 071, now without cases_per_tote and cases_per_pallet" in told(site)


def test_the_replace_flag_takes_the_whole_sheet_but_for_the_marks(starter, take, tmp_path):
    own = take(starter, "sku,cases_per_tote,cases_per_pallet,lot,ignore\n071,5,40,10,\n072,6,30,12,\n073,,,,yes\n")
    draft = with_files(own.draft, [], [written(tmp_path, PACKS + "072,3,33\n", "skus.csv")], Reading(), Monitor())
    site = site_of(draft)
    assert (rows_of(site, "SKUs", *SIZES, "lot"), site.ignored) == ([["072", 3, 33, ""]], ("073",))


def test_skus_that_come_with_real_pods_keep_no_estimate(starter, tmp_path):
    paths = [written(tmp_path, "sku,weight\n071,2\n", "skus.csv"), written(tmp_path, "pod,slot\nP,1\n", "pods.csv")]
    site = replaced_in_the_window(starter, paths)
    assert (rows_of(site, "SKUs", "sku", "name", "required_slots"), estimated(site)) == ([["071", "Mug", ""]], [])
