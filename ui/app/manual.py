"""The manual in a window of its own."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QShortcut,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QWidget

import resources
from engine.planners.registry import PLANNERS
from ui.app.theme import ink
from ui.widgets.basics import card, choice_list, row, search_box

CONTENTS_WIDTH = 250
SEQUELS = {"zones": ("picking",)}  # the pages that follow a planner's own
PARTS = {"how-to": "How to", "reference": "Reference", "developers": "For developers"}  # by folder


def page_folders() -> dict[str, str]:
    """Gives the folder of each of the manual's pages, in reading order. A planner's page has the planner's name."""
    planners = [name for name in PLANNERS if (resources.manual_folder() / "reference" / f"{name}.md").exists()]
    planners = [page for name in planners for page in (name, *SEQUELS.get(name, ()))]
    pages = (
        ("re-slot", "put-away", "refill", "misread"),
        ("window", "data", "layout", "sheets", "savings", *planners, "compare", "installing"),
        ("commands", "methods", "performance", "papers", "architecture"),
    )
    return {name: folder for folder, names in zip(PARTS, pages, strict=True) for name in names}


def page_file(name: str) -> Path:
    return resources.manual_folder() / page_folders()[name] / f"{name}.md"


def _title(name: str) -> str:
    return page_file(name).read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


def anchor_of(heading: str) -> str:
    """Gives the name by which a Markdown link refers to a heading."""
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Scales pictures to the page, as Qt would do it coarsely."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, ratio = QImage(resources.manual_folder() / "images" / QUrl(name).fileName()), self.devicePixelRatioF()
        width = min(picture.width(), self.window().width() - CONTENTS_WIDTH - 110)
        picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Slotwise manual")
        folders = page_folders()
        self.pages = list(folders)
        self._rows = [name for part in PARTS for name in (part, *(each for each in folders if folders[each] == part))]
        self.contents = choice_list(PARTS.get(name) or _title(name) for name in self._rows)
        for heading in (self.contents.item(self._rows.index(part)) for part in PARTS):
            (font := heading.font()).setBold(True)
            heading.setFont(font)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
        self.search = search_box("Find on this page")
        self.text = _Browser(openLinks=False)
        self.text.setFrameShape(QTextBrowser.Shape.NoFrame)
        (left := card(self.search, self.contents, margin=8)).setFixedWidth(CONTENTS_WIDTH)
        self.setLayout(row(left, card(self.text, margin=4), margin=8, spacing=8))
        self.resize(QSize(1150, 800).boundedTo(parent.size() - QSize(60, 40)))
        self.contents.currentRowChanged.connect(lambda at: self.show_page(self._rows[at]))
        self.text.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find)
        QShortcut(QKeySequence("Esc"), self, self.close)
        QShortcut(QKeySequence("Ctrl+F"), self, self.search.setFocus)

    def show_page(self, name: str) -> None:
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._rows.index(name))
        self.text.setSource(QUrl.fromLocalFile(page_file(name)))
        self._set_type()
        self.text.verticalScrollBar().setValue(0)

    def _follow(self, link: QUrl) -> None:
        name = (link.fileName() or self.text.source().fileName()).removesuffix(".md")
        if link.host() or name not in self.pages:
            QDesktopServices.openUrl(link)
            return
        self.show_page(name)
        document = self.text.document()
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == link.fragment():
                self.text.verticalScrollBar().setValue(round(document.documentLayout().blockBoundingRect(block).top()))
                return

    def _find(self) -> None:
        if not self.text.find(self.search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            self.text.find(self.search.text())

    def _set_type(self) -> None:
        """Loosens the text and lightens the tables, as Qt sets Markdown tight and heavy."""
        document = self.text.document()
        document.setDocumentMargin(18)
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                form = table.format()
                form.setCellPadding(5)
                form.setBorderCollapse(True)
                form.setBorderBrush(ink("line"))
                form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                form.setTopMargin(8)
                form.setBottomMargin(8)
                table.setFormat(form)
        for block in map(document.findBlockByNumber, range(document.blockCount())):
            cursor, paragraph = QTextCursor(block), block.blockFormat()
            if paragraph.headingLevel():
                paragraph.setTopMargin(16)
                paragraph.setBottomMargin(6)
                cursor.setBlockFormat(paragraph)
