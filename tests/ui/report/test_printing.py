import re

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from engine import Monitor, OutputError
from engine.planners.crew_list import SKU_COLUMNS, CrewList, ListColumn, ListLine, blocks_of
from engine.writing.paging import Handout, handouts_of
from ui.report.printing import ListChoice, print_lists

pytestmark = pytest.mark.usefixtures("qapp")


def to_file(path, printer=None):
    printer = printer or QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(path))
    return printer


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_the_first_export_is_the_crews_lists(planned, pick, tmp_path):
    pick(tmp_path / "lists")
    planned.command("export")
    planned.finish()
    assert load_workbook(tmp_path / "lists.xlsx").sheetnames[:3] == ["Summary", "Put-away", "Refill station"]


def test_the_window_prints_the_ticked_lists(planned, monkeypatch, tmp_path):
    def tick_the_moves(dialog):
        assert [each.work.title for each in dialog.ticked] == ["Next refill", "Lots to set"]
        for box in dialog.boxes:
            box.setChecked(False)
        assert not dialog.print_button.isEnabled()
        next(box for box in dialog.boxes if "movers" in box.text()).setChecked(True)
        return dialog.print_button.isEnabled()

    monkeypatch.setattr(ListChoice, "exec", tick_the_moves)
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: bool(to_file(tmp_path / "out.pdf", dialog.printer())))
    assert planned.window.commands["print"].shortcut().toString() == "Ctrl+P"
    planned.page("waves")
    planned.command("print")
    planned.until(lambda: planned.window.status.text.text() == "Printed Re-slotting.")
    assert {page.split()[0] for page in pages_of(tmp_path / "out.pdf")} == {"Re-slotting"}


@pytest.mark.parametrize("paper", [QPageSize.PageSizeId.A4, QPageSize.PageSizeId.Letter])
@pytest.mark.parametrize("turn", list(QPageLayout.Orientation))
def test_every_page_has_the_head_and_the_mark_and_every_move_is_printed(sample_plans, tmp_path, paper, turn):
    (handout,), printer = handouts_of([sample_plans["zones"]]), to_file(tmp_path / "out.pdf")
    printer.setPageSize(QPageSize(paper))
    printer.setPageOrientation(turn)
    print_lists([handout._replace(mark="Example only")], printer, Monitor())
    pages = pages_of(tmp_path / "out.pdf")
    for number, page in enumerate(pages, 1):
        assert all(part in page for part in ("Made on", "Example only", "Take from", f"page {number} of {len(pages)}"))
        if turn is QPageLayout.Orientation.Portrait:
            steps = sum(map(int, re.findall(r"Chain \d+ of \d+: (\d+) step", page)))
            assert len(re.findall(r"[A-Z]{3}-\d{3}", page)) == steps
    assert re.findall(r"[A-Z]{3}-\d{3}", " ".join(pages)) == sample_plans["zones"].sheets()["Moves"]["sku"].tolist()
    assert len(pages) < len(handout.work.blocks)


def long_list():
    line = ListLine(("CODE-" * 20 + "END", "a long name " * 30 + "ends here", "BIN-" * 20 + "END"))
    columns = (*SKU_COLUMNS, ListColumn("Bin"))
    return Handout(
        CrewList(title="Long", crew="", instructions="", columns=columns, blocks=blocks_of([line])), "", "", ""
    )


def test_no_code_or_name_is_cut_short(tmp_path):
    print_lists([long_list()], to_file(tmp_path / "out.pdf"), Monitor())
    (page,) = pages_of(tmp_path / "out.pdf")
    assert [cell for cell in long_list().work.blocks[0].lines[0].cells if cell not in page] == []


def test_a_printer_that_does_not_start_is_reported(tmp_path):
    with pytest.raises(OutputError, match="choose another"):
        print_lists([long_list()], to_file(tmp_path / "missing" / "out.pdf"), Monitor())
