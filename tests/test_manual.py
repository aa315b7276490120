import re

import engine
from engine.planners.running import PLANNERS
from engine.studies.catalogue import STUDIES
from tests.manual import MARK, PAGE, column_tables
from ui.app.manual import PAGES


def page(name):
    return PAGE.with_name(f"{name}.md").read_text(encoding="utf-8")


def test_the_column_tables_are_the_schemas():
    assert page("sheets").split(MARK)[1] == column_tables()


def test_every_method_and_public_name_is_described():
    for name, planner in PLANNERS.items():
        assert [method for method in planner.methods.by_name if f"`{method}`" not in page(name)] == []
    assert [name for name in engine.__all__ if f"`{name}" not in page("commands")] == []


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page("commands"), re.DOTALL)[1], {})
    assert (tmp_path / "plan.xlsx").exists()


def test_every_page_is_listed_and_every_link_and_picture_is_there():
    readme = PAGE.parents[1] / "README.md"
    pages = sorted(PAGE.parent.glob("*.md"))
    links = {
        (file.parent / link).resolve()
        for file in (readme, *pages)
        for link in re.findall(r"\]\(([^)#]+)", file.read_text("utf-8"))
    }
    assert links == {*pages, *PAGE.parent.glob("images/*")}
    assert re.findall(r"^\| \[.*docs/(\w+)\.md", readme.read_text("utf-8"), re.MULTILINE) == list(PAGES)
    assert sorted(PAGES) == [file.stem for file in pages]


def test_every_study_is_described():
    assert [name for name in STUDIES if f"`{name}`" not in page("compare") + page("papers")] == []
