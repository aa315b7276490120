"""Large data in the window: opening a workbook, scrolling, sorting, editing, saving, reopening and exporting.

    python -m tests.benchmarks.data

Run it on a real display.
"""

import tempfile
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
from openpyxl import Workbook
from PySide6.QtCore import QSettings, Qt

from engine import Monitor
from engine.project.file import write_project
from engine.project.model import Project
from engine.site.draft import Draft, DraftSheet
from engine.site.schema import ORDERS
from engine.writing.sites import write_site
from tests.benchmarks.window import wait
from ui.app.application import application, open_window
from ui.widgets import dialogs


def orders(lines, skus=10_000):
    """Four lines an order, each order at its own second."""
    random = np.random.default_rng(0)
    order, sku = np.sort(random.integers(lines // 4, size=lines)), (skus * random.random(lines) ** 3).astype(int)
    columns = {
        "order": np.char.add("SO-", order.astype(str)),
        "sku": np.char.add("0", sku.astype(str)),
        "quantity": random.integers(1, 20, lines),
        "date": np.datetime64("2025-01-01", "s") + 61 * order,
        "name": np.char.add("Product number ", sku.astype(str)),
    }
    return Draft("orders").with_sheets(DraftSheet.of(ORDERS, columns))


def measure_export(draft, folder):
    """Compares our export with openpyxl's quickest way to write the same cells, in processor time."""
    start = process_time()
    write_site(draft, folder / "orders.xlsx", Monitor())
    ours, start = process_time() - start, process_time()
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in zip(*(cells.to_array() for cells in draft[ORDERS.name].columns.values()), strict=True):
        sheet.append([value or None for value in row])
    book.save(folder / "plain.xlsx")
    print(f"exporting 500,000 lines: {ours:.1f} s, and {process_time() - start:.1f} s with openpyxl alone", flush=True)


def frame_rate(table, step):
    bar, start = table.verticalScrollBar(), perf_counter()
    for frame in range(100):
        bar.setValue(frame * step)
        table.repaint()
    return 100 / (perf_counter() - start)


def measure(window, folder):
    def timed(title, act):
        start = perf_counter()
        act()
        held = perf_counter() - start
        seconds, stall = wait(lambda _: not window.workspace.busy)
        after = wait(lambda seconds: seconds > 0.5)[1]
        print(f"{title}: {held + seconds:.1f} s, longest stall {max(held, stall, after):.2f} s", flush=True)

    page, table = window.data, window.data.table
    wait(lambda _: not window.workspace.busy)
    timed("a workbook of 500,000 lines", lambda: window.opener.open(folder / "orders.xlsx"))
    timed("a project of 2 million lines", lambda: window.opener.open(folder / "orders.slotwise"))
    timed("its Data page", window.show_data)
    print(f"frames a second: {frame_rate(table, 3):.0f} by the wheel, {frame_rate(table, 19_000):.0f} by the bar")
    timed("sorting", lambda: table.horizontalHeader().setSortIndicator(0, Qt.SortOrder.DescendingOrder))
    timed("filtering", lambda: table.set_sort_filter(text="77"))
    timed("typing", lambda: table.sheet_model.typed.emit(0, 2, "5"))
    timed("deleting a row", lambda: (table.selectRow(1), page.commands.delete_rows()))
    timed("undoing it", window.workspace.undo)
    timed("saving", window.document.save)


if __name__ == "__main__":
    application()
    dialogs.choose = lambda *_: "Don't save"
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        measure_export(orders(500_000), scratch)
        write_project(Project(orders(2_000_000)), scratch / "orders.slotwise", Monitor())
        opened = open_window(QSettings(str(scratch / "preferences.ini"), QSettings.Format.IniFormat), scratch, None)
        opened.resize(1366, 728)
        wait(lambda seconds: seconds > 10)  # for the solvers to load
        measure(opened, scratch)
        opened.hide()  # so that it does not ask about saving
        opened.close()
