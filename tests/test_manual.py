import re

import engine
from engine.planners.registry import PLANNERS
from engine.site.bins.choices import CHOICES
from engine.solving.options import OPTION_RANGES
from engine.studies.catalogue import STUDIES
from engine.studies.model import SEEDS
from tests.manual import MARK, PAGE, column_tables


def page(name):
    return next(PAGE.parents[1].glob(f"*/{name}.md")).read_text(encoding="utf-8")


def test_the_column_tables_are_the_schemas():
    assert page("sheets").split(MARK)[1] == column_tables()


def test_every_method_and_public_name_is_described():
    sections = dict(section.split("\n", 1) for section in page("methods").split("\n## "))
    for planner in PLANNERS.values():
        assert [method for method in planner.methods.by_name if f"`{method}`" not in sections[planner.title]] == []
    assert [name for name in engine.__all__ if f"`{name}" not in page("commands")] == []


def test_the_ranges_are_stated_as_they_are_declared():
    ranges = [(f"--{name.replace('_', '-')}", each) for name, each in (OPTION_RANGES | {"seeds": SEEDS}).items()]
    ranges += [(name, each.range) for name, each in CHOICES.items() if each.most]
    for method in (method for planner in PLANNERS.values() for method in planner.methods.offered):
        ranges += [(each.name, each.range) for each in method.parameters if not isinstance(each.default, str)]
    text = page("commands") + page("methods")
    assert [name for name, each in ranges if not re.search(rf"`{name}`.* \| {re.escape(str(each))} \|", text)] == []


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page("commands"), re.DOTALL)[1], {})
    assert (tmp_path / "plan.xlsx").exists()


def test_every_study_is_described():
    assert [name for name in STUDIES if f"`{name}`" not in page("commands") + page("papers")] == []
