"""The files of compiled kernels: those that the Windows program ships, and those that a user's own runs have made.

Each kernel has a file of its own with a checksum, and there is no index. So processes can fill one folder together,
and a file that is damaged or cannot be written costs only the time to compile that kernel again.
"""

import hashlib
import os
import re
from contextlib import suppress
from functools import cache
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

ROOT = Path(__file__).parents[3]
SHIPPED = Path(__file__).with_name("shipped")  # only the Windows program has it
SHIPPED_PROCESSOR = ("x86-64-v2", "+sse4.2")  # the name and the features; NumPy asks for no less
SOURCE_MARK = "source.txt"  # the shipped kernels' digest, as the program has no source files
CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def source_digest() -> str:
    with suppress(OSError):
        return (SHIPPED / SOURCE_MARK).read_text("ascii")
    return hashlib.sha256(b"".join(map(Path.read_bytes, kernel_sources()))).hexdigest()[:16]


def kernel_sources() -> list[Path]:
    """Lists the source of all kernels, and of the modules whose helpers and constants they take in."""
    folders = (ROOT / "engine" / name for name in ("solving", "planners"))
    sources = {path: path.read_bytes() for folder in folders for path in folder.rglob("*.py")}
    compiled = {path for path, text in sources.items() if re.search(rb"^from (numba|engine.solving.jit) ", text, re.M)}
    names = {name for path in compiled for name in re.findall(rb"^from (engine[\w.]+) import", sources[path], re.M)}
    taken_in = {ROOT.joinpath(*name.decode().split(".")).with_suffix(".py") for name in names}
    return sorted(path for path in compiled | taken_in if path.is_file())


def own_folder() -> Path:
    base = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("Slotwise", appauthor=False) / "kernels"
    return Path(base, source_digest())


def read(file: Path) -> bytes | None:
    """Returns what `write` put into this file, or None if it is missing or damaged."""
    with suppress(OSError):
        whole = file.read_bytes()
        if hashlib.sha256(data := whole[CHECKSUM_BYTES:]).digest() == whole[:CHECKSUM_BYTES]:
            return data
    return None


def write(file: Path, data: bytes) -> bool:
    """Tells whether the data could be kept."""
    temporary = file.with_name(f"{uuid4().hex[:12]}.part")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        temporary.write_bytes(hashlib.sha256(data).digest() + data)
        temporary.replace(file)
    except OSError:
        with suppress(OSError):
            temporary.unlink()
        return False
    return True
