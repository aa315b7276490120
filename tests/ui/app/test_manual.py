import re

from tests.manual import PAGE
from ui.app.manual import page_names


def test_every_page_is_listed_and_every_link_and_picture_is_there():
    readme = PAGE.parents[1] / "README.md"
    pages = sorted(PAGE.parent.glob("*.md"))
    links = {
        (file.parent / link).resolve()
        for file in (readme, *pages)
        for link in re.findall(r"\]\(([^)#]+)", file.read_text("utf-8"))
    }
    assert links == {*pages, *PAGE.parent.glob("images/*")}
    assert re.findall(r"^\| \[.*docs/(\w+)\.md", readme.read_text("utf-8"), re.MULTILINE) == page_names()
    assert sorted(page_names()) == [file.stem for file in pages]
