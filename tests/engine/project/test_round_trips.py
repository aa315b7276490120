from datetime import datetime

from hypothesis import assume, given
from hypothesis import strategies as st

from engine import Monitor, read_site
from engine.formula_guard import guarded, unguarded
from engine.project.file import read_project, write_project
from engine.project.model import Project
from engine.site.building import check_draft
from engine.site.draft import Draft, DraftSheet
from engine.site.schema import SHEETS, Kind
from engine.writing.sites import write_site

AWKWARD = [
    "00123",
    "NA",
    "1E5",
    "123456789012345678",
    "=1+1",
    "'=x",
    "-5",
    "@a",
    'a"b',
    "a,b;c",
    "_x0041_",
    "TRUE",
    "1,000",
]
texts = st.sampled_from(AWKWARD) | st.text("ab0 =-'\",\r\n\t\x07\x1f\x85_xé订😀<&", max_size=6).map("{}.".format)
VALUES = {
    Kind.SKU: texts,
    Kind.CODE: texts,
    Kind.TEXT: texts,
    Kind.WHOLE: st.integers(1, 9999),
    Kind.NUMBER: st.floats(1e-9, 1e12),
    Kind.DATE: st.datetimes(datetime(1990, 1, 1), datetime(2100, 1, 1)),
    Kind.FLAG: st.booleans(),
}


@st.composite
def drafts(draw, faulty=False):
    sheets = []
    for name in (
        "Orders",
        "SKUs",
        "Pods",
        "Refill",
        "Cross aisles",
        *(("Locations", "Levels", "Settings") if faulty else ()),
    ):
        height, columns = draw(st.integers(name == "Pods", 3)), {}
        for column in SHEETS[name].columns:
            cells = VALUES[column.kind] if column.required else VALUES[column.kind] | st.just("")
            cells = cells | texts | st.sampled_from(["", "#N/A", datetime(2025, 3, 1)]) if faulty else cells
            unique = column.name in SHEETS[name].key and not faulty
            columns[column.name] = draw(st.lists(cells, min_size=height, max_size=height, unique=unique))
        sheets.append(DraftSheet.of(SHEETS[name], columns))
    return Draft("test").with_sheets(*sheets).with_all_settings()


@given(drafts())
def test_a_site_comes_back_from_excel_identical(tmp_path, draft):
    assume(site := check_draft(draft, Monitor()).site)
    write_site(draft, tmp_path / "site.xlsx", Monitor())
    back = read_site(tmp_path / "site.xlsx")
    assert (back.tables.keys(), back.settings) == (site.tables.keys(), site.settings)
    assert all(table.equals(back.tables[name]) for name, table in site.tables.items())


@given(drafts(faulty=True), st.integers(0, 2))
def test_a_draft_comes_back_from_its_project_with_its_faults(tmp_path, draft, deleted):
    draft = draft.with_sheets(draft["Settings"].without([deleted]))
    write_project(Project(draft), tmp_path / "site.slotwise", Monitor())
    back = read_project(tmp_path / "site.slotwise", Monitor()).draft
    for name, sheet in draft.sheets.items():
        assert back[name].rows.tolist() == sheet.rows.tolist()
        assert [[back[name].text(row, column) for column in sheet.columns] for row in range(len(sheet))] == [
            [sheet.text(row, column) for column in sheet.columns] for row in range(len(sheet))
        ]
    assert check_draft(back, Monitor()).findings == check_draft(draft, Monitor()).findings


@given(st.text("'=+-@1a.", max_size=5))
def test_guarded_text_is_no_formula_and_comes_back(text):
    assert unguarded(guarded(text)) == text
    assert not guarded(text).startswith(("=", "+", "@", "-a"))
