"""The one list of all problems with the data."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from engine import Finding
from engine.site.draft import Draft
from engine.wording import counted, listed, without_flags
from ui.app.theme import icon

SEVERITIES = {"error": "bad", "warning": "caution", "notice": "accent"}  # the most severe first, with its colour
HEADINGS = ("", "Sheet", "Row", "Column", "Problem and remedy")


def severity_icon(severity: str) -> QIcon:
    return icon(severity, SEVERITIES[severity])


def most_severe_first(findings: Sequence[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: list(SEVERITIES).index(finding.severity))


def severity_counts(findings: Sequence[Finding]) -> str:
    """Counts the findings in words, as in "1 error and 2 warnings"."""
    counts = {severity: sum(each.severity == severity for each in findings) for severity in SEVERITIES}
    return listed([counted(count, severity) for severity, count in counts.items() if count])


class ProblemList(QTableWidget):
    chosen = Signal(Finding)

    def __init__(self) -> None:
        super().__init__(0, len(HEADINGS))
        self.findings: list[Finding] = []
        self.setHorizontalHeaderLabels(HEADINGS)
        self.setIconSize(QSize(15, 15))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for signal in (self.cellClicked, self.cellActivated):
            signal.connect(lambda row, _: self.chosen.emit(self.findings[row]))

    def show_findings(self, findings: Sequence[Finding], draft: Draft) -> None:
        if (findings := most_severe_first(findings)) == self.findings:
            return
        self.findings = findings
        self.clearSelection()
        self.setRowCount(len(findings))
        for row, each in enumerate(findings):
            column = (
                draft[each.sheet].column_for_title(each.column)
                if each.sheet and each.sheet in draft.sheets
                else each.column
            )
            texts = (each.severity.capitalize(), each.sheet, each.row, column, without_flags(each.message))
            for at, text in enumerate(texts):
                self.setItem(row, at, item := QTableWidgetItem(str(text or "")))
                if at == 0:
                    item.setIcon(severity_icon(each.severity))
        for at in range(len(HEADINGS) - 1):
            self.resizeColumnToContents(at)
