import re

from PySide6.QtCore import QPoint

from tests.manual import PAGE
from ui.app.manual import anchor_of, page_file, page_folders

DOCS = PAGE.parents[1]


def test_every_page_is_listed_and_every_link_and_picture_is_there():
    readme, pages = DOCS.parent / "README.md", sorted(DOCS.rglob("*.md"))
    links = {
        (file.parent / link).resolve()
        for file in (readme, *pages)
        for link in re.findall(r"\]\(([^)#]+)", file.read_text("utf-8"))
    }
    assert links == {*pages, *DOCS.glob("images/*")}
    listed = re.findall(r"^- \[.*docs/[\w-]+/([\w-]+)\.md", readme.read_text("utf-8"), re.MULTILINE)
    assert (listed, sorted(map(page_file, page_folders()))) == (list(page_folders()), pages)


def test_every_link_to_a_heading_finds_it():
    for file in (DOCS.parent / "README.md", *DOCS.rglob("*.md")):
        for link, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", file.read_text("utf-8")):
            headings = re.findall(r"^#+ (.*)", (file.parent / (link or file.name)).read_text("utf-8"), re.MULTILINE)
            assert anchor in map(anchor_of, headings), file


def test_the_manual_opens_at_a_how_to_with_its_pictures_and_follows_a_link(driver):
    driver.command("manual")
    manual = driver.window.manual
    assert manual.contents.currentItem().text() == "Re-slot my aisles"
    assert not manual.text.document().resource(2, "../images/layout.png").isNull()
    manual.text.anchorClicked.emit("../reference/data.md")
    assert manual.text.toPlainText().startswith("Your data")
    for link, heading in (("sheets.md#the-crews-work-lists", "The crews' work lists"), ("#refill", "Refill")):
        manual.text.anchorClicked.emit(link)
        assert manual.text.cursorForPosition(QPoint(30, 5)).block().text() == heading
