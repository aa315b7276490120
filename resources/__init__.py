"""Files that ship with the program: icons, styles, names for headers, the sample's catalogue, and papers' figures."""

from pathlib import Path

FOLDER = Path(__file__).parent


def read_text(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def manual_folder() -> Path:
    """Returns the manual's folder: the copy in a wheel or the Windows program, or else the checkout's docs."""
    return FOLDER / "manual" if (FOLDER / "manual").is_dir() else FOLDER.parent / "docs"
