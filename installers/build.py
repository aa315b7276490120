"""Builds the Windows program into dist/: a folder, a portable zip, and an installer.

    python installers/build.py              every step, in an environment of its own (.venv-build)
    python installers/build.py STEP...      only these steps, with the packages that this Python has

It needs 64-bit Python 3.11 on Windows, and NSIS 3.
"""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST, VENV = ROOT / "build", ROOT / "dist", ROOT / ".venv-build"
FOLDER = DIST / "Slotwise"
VERSION = runpy.run_path(str(ROOT / "engine" / "version.py"))["VERSION"]
MAX_MEGABYTES = 150


def run(*words: str | Path) -> None:
    if status := subprocess.call([str(word) for word in words], cwd=ROOT):
        sys.exit(f"{Path(words[0]).name} failed with status {status}; its own words are above.")


def kernels() -> None:
    run(sys.executable, HERE / "kernels.py", BUILD / "kernels")


def folder() -> None:
    store = runpy.run_path(str(ROOT / "engine" / "solving" / "compiling" / "store.py"))
    mark = BUILD / "kernels" / store["SHIPPED"].name / store["SOURCE_MARK"]
    if not mark.exists() or mark.read_text() != store["source_digest"]():
        sys.exit("The solvers are not compiled from today's source. Run the step kernels first.")
    run(sys.executable, HERE / "icon.py", BUILD / "slotwise.ico")
    run(sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", HERE / "slotwise.spec")
    run(sys.executable, HERE / "notices.py", FOLDER / "THIRD-PARTY-NOTICES.txt")


def portable() -> None:
    report(Path(shutil.make_archive(str(DIST / f"Slotwise-{VERSION}-portable"), "zip", DIST, FOLDER.name)))


def installer() -> None:
    target = DIST / f"Slotwise-{VERSION}-setup.exe"
    values = {"VERSION": VERSION, "FOLDER": FOLDER, "ICON": BUILD / "slotwise.ico", "TARGET": target}
    run(makensis(), "-V2", *(f"-D{name}={value}" for name, value in values.items()), HERE / "slotwise.nsi")
    if report(target) > MAX_MEGABYTES:
        sys.exit(f"The installer is over {MAX_MEGABYTES} MB. Leave more out in slotwise.spec.")


def makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    return shutil.which("makensis") or shutil.which("makensis", path=usual) or sys.exit("Install NSIS 3 first.")


def report(file: Path) -> float:
    print(f"{file.relative_to(ROOT)}: {(megabytes := file.stat().st_size / 1e6):.0f} MB", flush=True)
    return megabytes


STEPS = {step.__name__: step for step in (kernels, folder, portable, installer)}


def main(steps: list[str]) -> None:
    if unknown := set(steps) - STEPS.keys():
        sys.exit(f"There is no step {unknown.pop()}. The steps are {', '.join(STEPS)}.\n{__doc__}")
    if (not steps or {"kernels", "folder"} & set(steps)) and (os.name != "nt" or sys.version_info[:2] != (3, 11)):
        sys.exit("The program is built on Windows, with Python 3.11.")
    if "installer" in (steps or STEPS):
        makensis()  # before the long steps
    if not steps:
        python = VENV / "Scripts" / "python.exe"
        run(sys.executable, "-m", "venv", "--clear", VENV)
        run(python, "-m", "pip", "install", "--quiet", "--requirement", HERE / "requirements.txt")
        run(python, __file__, *STEPS)
    for step in steps:
        STEPS[step]()


if __name__ == "__main__":
    main(sys.argv[1:])
