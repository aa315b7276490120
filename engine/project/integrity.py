"""Tells a project that is as Slotwise saved it from one that was repaired, edited or damaged since."""

import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import is_dataclass
from functools import cache
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints
from zipfile import ZipFile

from engine.errors import Finding

MANIFEST, CHECKSUM = "manifest.json", "checksum"
CHANGED_OUTSIDE = Finding(
    "warning", "This project's file was changed outside Slotwise. Check its data, or open a backup of it."
)


def checksum_of(archive: ZipFile, manifest: Mapping[str, Any]) -> int:
    """Sums up a manifest, as JSON holds it, and the other members. The archive's own sums do not outlast repacking."""
    members = (each for each in archive.infolist() if each.filename != MANIFEST and not each.is_dir())
    rest = {key: value for key, value in manifest.items() if key != CHECKSUM}
    return zlib.crc32(json.dumps([rest, sorted((each.filename, each.CRC) for each in members)]).encode())


def check_types(stored: Any, kind: Any) -> None:
    """Raises ValueError unless a value from JSON can stand for this type, or has the fields of a dict of types.

    Fields may be missing, as older projects lack some. Any number stands for any other.
    """
    if not _conforms(stored, kind):
        raise ValueError(f"a stored value does not suit {kind}")


@cache
def field_types(kind: Any) -> dict[str, Any]:
    return get_type_hints(kind)


def _conforms(stored: Any, kind: Any) -> bool:
    if kind in (bool, int, float):
        return isinstance(stored, int | float)
    if kind in (str, type(None)):
        return isinstance(stored, kind)
    if isinstance(kind, dict) or is_dataclass(kind) or hasattr(kind, "_fields"):
        fields = kind if isinstance(kind, dict) else field_types(kind)
        return isinstance(stored, dict) and all(_conforms(stored[key], fields[key]) for key in fields if key in stored)
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return any(_conforms(stored, part) for part in parts)
    if origin is Literal:
        return stored in parts
    if origin is Mapping:
        return isinstance(stored, dict) and all(_conforms(each, parts[1]) for each in stored.values())
    if origin is tuple and ... not in parts:
        return isinstance(stored, list) and len(stored) == len(parts) and all(map(_conforms, stored, parts))
    if origin in (tuple, Sequence):
        return isinstance(stored, list) and all(_conforms(each, parts[0]) for each in stored)
    return kind is Any
