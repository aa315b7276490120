"""Colours, icons and the style sheet, light and dark."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

import resources

SCHEMES = ("system", "light", "dark")


@dataclass(frozen=True)
class Colours:
    window: str
    panel: str
    hover: str
    line: str
    text: str
    muted: str
    faint: str
    accent: str
    accent_deep: str
    accent_soft: str
    accent_text: str
    good: str
    bad: str
    bad_soft: str
    caution: str
    caution_soft: str
    floor: str
    lane: str
    stock: str
    wood: str
    on_accent: str = "#ffffff"


LIGHT = Colours(
    window="#f1f3f6",
    panel="#ffffff",
    hover="#eceff4",
    line="#d5dae2",
    text="#1b2330",
    muted="#5b6676",
    faint="#9aa4b2",
    accent="#2460d8",
    accent_deep="#1a4bad",
    accent_soft="#e0eafd",
    accent_text="#1d54c2",
    good="#187a42",
    bad="#c0352b",
    bad_soft="#fde2df",
    caution="#d97a00",
    caution_soft="#fff1d6",
    floor="#e4e8ee",
    lane="#f5f7fa",
    stock="#bcc5d2",
    wood="#b38b57",
)
DARK = Colours(
    window="#15191f",
    panel="#1f242d",
    hover="#2a313c",
    line="#38414f",
    text="#e7ebf1",
    muted="#a3adbb",
    faint="#697483",
    accent="#3b76ea",
    accent_deep="#2c60c9",
    accent_soft="#243859",
    accent_text="#8db4ff",
    good="#5dcf8e",
    bad="#ff8a7e",
    bad_soft="#5a2622",
    caution="#ffb340",
    caution_soft="#4a3813",
    floor="#12151a",
    lane="#272d38",
    stock="#465060",
    wood="#99764a",
)
# All are dark enough for white text.
SKU_COLOURS = (
    *("#2f6fd0", "#c9541a", "#1f8a4c", "#b8337a", "#7550c4", "#0d8190", "#a0700a", "#c23b3b"),
    *("#4c5fb8", "#5f8414", "#9a44ad", "#1778ad", "#96562e", "#14836f"),
)
HEAT_COLOURS = ("#fdf0c2", "#fdd884", "#fbb254", "#f4833a", "#dc4f2b", "#a82226", "#6e0d25")  # few to many

_current = LIGHT


def colours() -> Colours:
    return _current


@contextmanager
def on_paper() -> Iterator[None]:
    """Makes all that is drawn meanwhile light, whatever the window's colours are."""
    global _current
    shown, _current = _current, LIGHT
    try:
        yield
    finally:
        _current = shown


def apply_theme(scheme: str) -> None:
    """Switches to one of SCHEMES. Widgets that paint themselves see it as a change of palette."""
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    hints = application.styleHints()
    hints.setColorScheme(
        {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(scheme, Qt.ColorScheme.Unknown)
    )
    dark = scheme == "dark" or (scheme == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    _current = DARK if dark else LIGHT
    application.setPalette(_palette(_current))
    application.setStyleSheet(Template(resources.read_text("style.qss")).substitute(asdict(_current)))


def _palette(theme: Colours) -> QPalette:
    palette, role = QPalette(QColor(theme.panel), QColor(theme.window)), QPalette.ColorRole
    for colour, roles in (
        (theme.panel, (role.Base, role.Button, role.ToolTipBase)),
        (theme.hover, (role.AlternateBase,)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Accent)),
        (theme.accent_text, (role.Link,)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette


def sku_colour(code: str) -> QColor:
    """Picks a colour by the code alone, so that a SKU has the same one on every page and in every file."""
    return _colour(SKU_COLOURS[zlib.crc32(code.encode()) % len(SKU_COLOURS)])


def sku_tint(code: str) -> QColor:
    """Gives the SKU's colour, paled for stock that the plan does not change."""
    return _mix(sku_colour(code).name(), _current.panel, 0.17 if _current is LIGHT else 0.28)


def heat(level: int) -> tuple[QColor, QColor]:
    """Gives one of HEAT_COLOURS, and the text colour that reads on it."""
    return _colour(HEAT_COLOURS[level]), _colour(LIGHT.text if level < 4 else LIGHT.on_accent)


def ink(name: str) -> QColor:
    """Gives a colour of the current theme, by the name of its field in Colours."""
    return _colour(getattr(_current, name))


@cache
def _colour(name: str) -> QColor:
    return QColor(name)


@cache
def _mix(one: str, other: str, share: float) -> QColor:
    a, b = QColor(one), QColor(other)
    parts = ((a.red(), b.red()), (a.green(), b.green()), (a.blue(), b.blue()))
    return QColor(*(round(share * mine + (1 - share) * theirs) for mine, theirs in parts))


@cache
def picture(name: str, colour: str) -> QSvgRenderer:
    return QSvgRenderer(resources.read_text(f"icons/{name}.svg").replace("currentColor", colour).encode())


class _ThemedIcon(QIconEngine):
    """This icon paints at any scale, in whatever the theme is at that moment."""

    def __init__(self, name: str, colour: str) -> None:
        super().__init__()
        self._name, self._colour = name, colour

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = "faint" if mode == QIcon.Mode.Disabled else self._colour
        if colour == "muted" and state == QIcon.State.On:
            colour = "accent_text"
        picture(self._name, getattr(_current, colour)).render(painter, rect)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._name, self._colour)


@cache
def icon(name: str, colour: str = "muted") -> QIcon:
    return QIcon(_ThemedIcon(name, colour))
