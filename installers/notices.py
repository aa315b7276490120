"""Gathers the licences of all that the Windows program bundles: `python installers/notices.py FILE`."""

import re
import sys
from importlib.metadata import distribution
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD_TOOLS = {"altgraph", "pefile", "pyinstaller-hooks-contrib", "pywin32-ctypes"}
LICENCE_FILE = re.compile(r"(?i)licen[cs]e|copying|notice|gpl")
INTRODUCTION = """Slotwise bundles the software below, each part under its own licence.

Qt and PySide6 are used, unchanged, under the GNU Lesser General Public License, version 3. They are separate
libraries in _internal\\PySide6 and _internal\\shiboken6, which you may replace with your own builds. Their source
code is at https://download.qt.io/official_releases/, and the licences of what Qt itself contains are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def pinned() -> list[str]:
    return re.findall(r"^([\w.-]+)==", (HERE / "requirements.txt").read_text(encoding="utf-8"), re.MULTILINE)


def notice(name: str) -> str:
    package = distribution(name)
    about = package.metadata
    files = (
        file for file in package.files or () if LICENCE_FILE.search(str(file)) and not file.suffix.startswith(".py")
    )
    texts = dict.fromkeys(Path(str(file.locate())).read_text(encoding="utf-8", errors="replace") for file in files)
    declared = [text for field in ("License-Expression", "License") for text in about.get_all(field, [])]
    if not (texts or declared):
        sys.exit(f"{name} names no licence.")
    return section(f"{about['Name']} {package.version}", *declared, *about.get_all("Project-URL", [])[:1], *texts)


def section(title: str, *texts: str) -> str:
    return "\n\n".join((f"{'=' * 100}\n{title}", *texts))


def notices() -> str:
    python = Path(sys.base_prefix, "LICENSE.txt").read_text(encoding="utf-8")
    packages = (notice(name) for name in pinned() if name not in BUILD_TOOLS)
    # PySide6 names its licences without shipping their text.
    texts = (section(file.stem, file.read_text(encoding="utf-8")) for file in sorted((HERE / "licences").iterdir()))
    return "\n\n".join((INTRODUCTION, section(f"Python {sys.version.split()[0]}", python), *packages, *texts))


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(notices(), encoding="utf-8-sig")
