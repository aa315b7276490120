import re
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def test_the_build_pins_every_dependency_within_its_range():
    pinned = re.findall(r"^(.+)==(.+)$", (ROOT / "installers" / "requirements.txt").read_text(), re.MULTILINE)
    versions = {canonicalize_name(name): version for name, version in pinned}
    wanted = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    assert [each.name for each in wanted if versions[canonicalize_name(each.name)] not in each.specifier] == []
