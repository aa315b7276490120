"""Cells to and from the clipboard, in the forms that Excel uses."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from engine.formula_guard import guarded, unguarded

MAX_FORMATTED_CELLS = 200_000
_AS_TEXT = r""" style='mso-number-format:"\@"'"""


def copy_cells(columns: Sequence[Sequence[str]], are_text: Sequence[bool]) -> None:
    """Copies columns as tab-separated text, and also as HTML, which can tell Excel to leave 00123 as it is."""
    data, plain = QMimeData(), io.StringIO()
    columns = [
        [guarded(cell) for cell in cells] if text else cells for cells, text in zip(columns, are_text, strict=True)
    ]
    csv.writer(plain, "excel-tab").writerows(zip(*columns, strict=True))
    data.setText(plain.getvalue())
    if sum(map(len, columns)) <= MAX_FORMATTED_CELLS:
        marked = [
            [f"<td{_AS_TEXT * text}>{html.escape(cell)}</td>" for cell in cells]
            for cells, text in zip(columns, are_text, strict=True)
        ]
        rows = "".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*marked, strict=True))
        data.setHtml(f"<meta charset='utf-8'><table>{rows}</table>")
    QGuiApplication.clipboard().setMimeData(data)


def pasted_rows() -> list[list[str]]:
    """Returns the clipboard's rows of cells, padded to the same length."""
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # a cell that merely begins with a quote
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [[unguarded(cell) for cell in cells] + [""] * (width - len(cells)) for cells in rows]
