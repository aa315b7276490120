import ast
import re
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_two_classes_share_a_name():
    trees = (ast.parse(file.read_text("utf-8")) for top in ("engine", "ui") for file in (ROOT / top).rglob("*.py"))
    names = Counter(node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_the_architecture_page_names_every_room_and_none_that_is_gone():
    page = (ROOT / "docs" / "developers" / "architecture.md").read_text("utf-8")
    named = {ROOT / path for path in re.findall(r"`((?:engine|ui|tests|resources|installers)/[^`]*)`", page)}
    rooms = {file.parent for top in ("engine", "ui") for file in (ROOT / top).glob("*/__init__.py")}
    assert [path for path in named if not path.exists()] == []
    assert rooms - named == set()
