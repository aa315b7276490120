"""What was left out of the data, assumed about it, or looks wrong with it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from engine import Finding
from ui.theme import icon
from ui.widgets import holding, label, row


def finding_views(findings: Sequence[Finding]) -> list[QWidget]:
    views: list[QWidget] = []
    for finding in findings:
        mark = QLabel(alignment=Qt.AlignmentFlag.AlignTop)
        mark.setToolTip(finding.severity.capitalize())
        sign = icon("notice", "accent") if finding.severity == "notice" else icon("warning", "caution")
        mark.setPixmap(sign.pixmap(16, 16))
        mark.setFixedWidth(20)
        text = label(str(finding), wrap=True)
        text.setAlignment(Qt.AlignmentFlag.AlignTop)
        views.append(holding(row(mark, text)))
    return views
