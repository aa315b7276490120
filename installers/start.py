"""Starts Slotwise, or its tests, from a checkout. Needs only Python 3.11 or newer.

    python installers/start.py                 the window
    python installers/start.py plan FILE ...   any command
    python installers/start.py test            the tests; further words go to pytest
    python installers/start.py lint            ruff, mypy and the import contracts

The first run makes a virtual environment in .venv and installs the dependencies there.
"""

from __future__ import annotations

import hashlib
import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST = (3, 11)
NEEDING_QT = ("--ignore-glob", "tests/ui/[!c]*", "--ignore", "tests/ui/compare")  # all of tests/ui but cli


def run(*words: str | Path, folder: Path | None = None) -> int:
    # The child answers Ctrl+C itself, by writing the best plan so far.
    previous = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.call([str(word) for word in words], cwd=folder)
    finally:
        signal.signal(signal.SIGINT, previous)


def install(extra: str | None) -> None:
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["dependencies"] + project["optional-dependencies"].get(extra, [])
    receipt = VENV / f"installed-{hashlib.sha256(' '.join(wanted).encode()).hexdigest()[:12]}"
    if receipt.exists() and PYTHON.exists():
        return
    print("Installing the dependencies into .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    usable = PYTHON.exists() and subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0
    if not usable and run(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("The virtual environment could not be made. On Debian or Ubuntu, install python3-venv first.")
    if run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wanted):
        sys.exit("The dependencies could not be installed. Check the connection and run this command again.")
    receipt.touch()


def test(words: list[str]) -> int:
    words = words or ["--numprocesses", str(min(os.cpu_count() or 1, 4)), "--dist", "loadfile"]
    missing = runpy.run_path(str(ROOT / "ui" / "cli" / "display.py"))["missing_libraries"](on_screen=False)
    if not missing:
        return run(PYTHON, "-m", "pytest", *words, folder=ROOT)
    if os.environ.get("CI"):
        sys.exit(missing)
    status = run(PYTHON, "-m", "pytest", "-p", "no:pytest-qt", *NEEDING_QT, *words, folder=ROOT)
    print(f"The window's tests were NOT run.\n{missing}")
    return status


def lint() -> int:
    checks = (("ruff", "check"), ("ruff", "format", "--check"), ("mypy",), ("lint-imports",))
    return max(run(SCRIPTS / tool, *words, folder=ROOT) != 0 for tool, *words in checks)


def main(words: list[str]) -> int:
    if sys.version_info < OLDEST:
        sys.exit(f"Slotwise needs Python 3.11 or newer. This is {sys.version.split()[0]}.")
    command = words[0] if words else None
    install(command)
    if command == "test":
        return test(words[1:])
    return lint() if command == "lint" else run(PYTHON, ROOT / "main.py", *words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
