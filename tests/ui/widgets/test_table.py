import pandas as pd
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from engine.site.cells.notation import COMMA, Notation
from ui.widgets import regional
from ui.widgets.table import FrameTable


def test_copied_rows_have_the_regional_decimal_mark(qtbot, monkeypatch):
    monkeypatch.setattr(regional, "regional_notation", lambda: Notation(decimal=COMMA))
    qtbot.addWidget(table := FrameTable())
    table.frame_model.show_frame(pd.DataFrame({"sku": ["=1.5"], "hours": [1.5]}))
    table.selectAll()
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    text = QGuiApplication.clipboard().text()
    QGuiApplication.clipboard().clear()
    assert text.splitlines() == ["sku\thours", "'=1.5\t1,5"]
