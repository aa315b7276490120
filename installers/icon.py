"""Writes the program's icon as a Windows .ico file: `python installers/icon.py FILE`."""

import struct
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

SOURCE = Path(__file__).resolve().parent.parent / "resources" / "icons" / "slotwise.svg"
SIZES = (16, 24, 32, 48, 64, 256)


def png(size: int) -> bytes:
    image, buffer = QImage(size, size, QImage.Format.Format_ARGB32), QBuffer()
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(SOURCE.read_bytes()).render(painter)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def ico() -> bytes:
    """Qt's own writer takes one size only."""
    pictures, head = list(map(png, SIZES)), struct.pack("<3H", 0, 1, len(SIZES))
    start = len(head) + 16 * len(SIZES)
    for size, picture in zip(SIZES, pictures, strict=True):
        head += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), start)
        start += len(picture)
    return b"".join((head, *pictures))


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(ico())
