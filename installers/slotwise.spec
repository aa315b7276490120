"""For PyInstaller: one folder with two programs. build.py runs it."""

import re
import runpy
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs
from PyInstaller.utils.win32 import versioninfo

ROOT = Path(SPECPATH).parent
VERSION = runpy.run_path(str(ROOT / "engine" / "version.py"))["VERSION"]
SHIPPED = runpy.run_path(str(ROOT / "engine" / "solving" / "compiling" / "store.py"))["SHIPPED"]
UNUSED_MODULES = [
    *("tkinter", "sqlite3", "setuptools", "pytest", "_pytest", "hypothesis", "pygments", "pypdf"),
    *("PySide6.QtNetwork", "PySide6.QtUiTools", "pyqtgraph.opengl", "pyqtgraph.examples"),
    *(f"scipy.{name}" for name in ("fft", "integrate", "interpolate", "ndimage", "signal", "stats")),
]
UNUSED_FILES = re.compile(
    r"opengl32sw|Qt6(Network|Pdf|Qml|Quick|VirtualKeyboard)|PySide6.translations"
    r"|plugins.(generic|networkinformation|platforminputcontexts|tls)|imageformats.q(?!svg|ico)|qdirect2d|qminimal"
    r"|api-ms-win|ucrtbase|icuuc|mscms|bcryptprimitives"  # these are part of Windows 10 and later
    r"|\.(lib|pdb|pyi|pxd)$",
    re.IGNORECASE,
)

# Methods are loaded by name, so no import leads to them.
engine = [".".join(file.relative_to(ROOT).with_suffix("").parts) for file in (ROOT / "engine").rglob("[!_]*.py")]
found = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    hiddenimports=engine,
    excludes=UNUSED_MODULES,
    binaries=collect_dynamic_libs("ortools"),
    datas=[
        *((str(ROOT / "resources" / pattern), "resources") for pattern in ("*.toml", "*.qss")),
        *((str(ROOT / "resources" / name), f"resources/{name}") for name in ("icons", "papers")),
        (str(ROOT / "docs"), "resources/manual"),
        (str(ROOT / "build" / "kernels" / SHIPPED.name), str(SHIPPED.relative_to(ROOT))),
    ],
)
archive = PYZ(found.pure)


def program(name, description, console):
    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {"ProductName": "Slotwise", "FileDescription": description, "ProductVersion": VERSION, "FileVersion": VERSION}
    table = versioninfo.StringTable("040904B0", [versioninfo.StringStruct(*each) for each in texts.items()])
    version = versioninfo.VSVersionInfo(
        versioninfo.FixedFileInfo(numbers, numbers),
        [versioninfo.StringFileInfo([table]), versioninfo.VarFileInfo([versioninfo.VarStruct("Translation", [0x409, 1200])])],
    )
    icon = str(ROOT / "build" / "slotwise.ico")
    return EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, version=version, upx=False)


COLLECT(
    program("Slotwise", "Slotwise", console=False),
    program("slotwise-cli", "Slotwise commands", console=True),
    [entry for entry in (*found.binaries, *found.datas) if not UNUSED_FILES.search(entry[0])],
    name="Slotwise",
    upx=False,
)
