import re
import tomllib
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from engine import Options
from engine.planners.registry import PLANNERS
from engine.site.routes import ROUTES
from installers.kernels import all_rehearsals

ROOT = Path(__file__).parents[1]


def test_the_build_pins_every_dependency_within_its_range():
    pinned = re.findall(r"^(.+)==(.+)$", (ROOT / "installers" / "requirements.txt").read_text(), re.MULTILINE)
    versions = {canonicalize_name(name): version for name, version in pinned}
    wanted = map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"])
    assert [each.name for each in wanted if versions[canonicalize_name(each.name)] not in each.specifier] == []


def test_the_build_compiles_what_any_run_may_ask_for(sample):
    wanted = set()
    for route, many, objective in product(ROUTES, (1, 6), (None, "correlation", "pairing")):
        site = (
            sample.with_setting("route", route).with_setting("cart_orders", many).with_setting("station_orders", many)
        )
        for methods in (planner.methods for planner in PLANNERS.values()):
            wanted |= {methods.rehearsal(Options(method=name, objective=objective), site) for name in methods.by_name}
    assert wanted == set(all_rehearsals())


def test_the_installer_says_that_slotwise_runs_only_for_a_sharing_violation():
    script = (ROOT / "installers" / "slotwise.nsi").read_text()
    assert re.findall(r"(\S+)\n.*Slotwise is running", script) == ["${SHARING_VIOLATION}"]


def test_the_installer_knows_an_installation_by_a_resource_that_exists():
    (mark,) = re.findall(
        r'FileExists} "\$INSTDIR\\_internal\\(.+)"', (ROOT / "installers" / "slotwise.nsi").read_text()
    )
    assert mark.startswith("resources") and ROOT.joinpath(*mark.split("\\")).is_file()
