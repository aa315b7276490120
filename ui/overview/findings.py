"""What was left out of the data, assumed about it, or looks wrong with it, in short."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from engine import Finding
from engine.wording import without_flags
from ui.data.problems import most_severe_first, severity_icon
from ui.widgets.basics import framed, label, row

SHOWN = 5


def finding_views(findings: Sequence[Finding]) -> list[QWidget]:
    views: list[QWidget] = []
    for finding in most_severe_first(findings)[:SHOWN]:
        mark = QLabel(alignment=Qt.AlignmentFlag.AlignTop)
        mark.setToolTip(finding.severity.capitalize())
        mark.setPixmap(severity_icon(finding.severity).pixmap(16, 16))
        mark.setFixedWidth(20)
        text = label(without_flags(str(finding)), wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignTop)
        views.append(framed(row(mark, text)))
    return views + [label(f"The Data page has {len(findings) - SHOWN:,} more.", "muted")] * (len(findings) > SHOWN)
