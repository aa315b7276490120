"""Files that ship with the program: icons, the style sheet and the sample's catalogue."""

from importlib.resources import files


def read_text(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
