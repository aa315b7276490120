"""One position on a plan's timeline, and the bar that moves it."""

import math

import numpy as np
from PySide6.QtCore import QElapsedTimer, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QMouseEvent, QResizeEvent, QShortcut
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QBoxLayout,
    QComboBox,
    QLabel,
    QSizePolicy,
    QSlider,
    QStyle,
    QTabBar,
    QWidget,
)

from engine.arrays import Floats
from ui.app.theme import icon
from ui.widgets.basics import icon_button, label, row, wrapped_tip

STEPS_PER_SECOND = 0.8
STEPPING_PACE = 2.0  # steps a second, when one is asked for
SPEEDS = (0.5, 1, 2, 4, 10, 50)
JUST_BEGUN = 1e-6  # of a step
SLIDER_TICKS = 20  # to a step
CAPTION_BESIDE_FROM = 940  # pixels of the bar


def phase_of(position: float) -> tuple[int, float]:
    """Returns the step under way or just finished (-1 before the first), and the share of it that is done."""
    step = math.ceil(position) - 1
    return step, position - step


class Playback(QObject):
    """A playback holds the position that all drawing follows. Step i plays as it goes from i to i + 1."""

    moved = Signal(float)
    step_changed = Signal(int)
    state_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.length, self.position, self.speed = 0, 0.0, 1.0
        self.noun, self.pace = "move", 1.0  # what a step is called, and how fast such steps pass
        self.moments: Floats | None = None  # if steps differ in length: the time at each position, in steps of pace
        self.one_step = False  # whether Play shows only the step in view, as when the steps are not one story
        self.playing = False
        self._target = 0.0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    @property
    def step(self) -> int:
        return phase_of(self.position)[0]

    @property
    def moving(self) -> bool:
        return self._timer.isActive()

    def load(self, length: int, position: float = 0) -> None:
        self.length, self.position = length, position
        self.pause()
        self.moved.emit(position)
        self.step_changed.emit(self.step)

    def seek(self, position: float) -> None:
        self.pause()
        self._move(position)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.length and self.one_step:
            step = max(0, self.step)
            if self.position >= step + 1:
                self._move(step + JUST_BEGUN)
            self._head_for(step + 1, playing=True)
        elif self.length:
            if self.position >= self.length:
                self._move(0)
            self._head_for(self.length, playing=True)

    def pause(self) -> None:
        self._timer.stop()
        self.playing = False
        self.state_changed.emit()

    def step_by(self, steps: int) -> None:
        """Glides to the next whole step. Asking again before it is there skips ahead."""
        if self.moving and not self.playing:
            self._move(self._target)
        start = math.floor(self.position) if steps > 0 else math.ceil(self.position)
        self._head_for(min(max(start + steps, 0), self.length), playing=False)

    def _head_for(self, target: float, playing: bool) -> None:
        self._target, self.playing = target, playing
        self._clock.start()
        self._timer.start()
        self.state_changed.emit()

    def _tick(self) -> None:
        # By the clock, so a late frame is dropped and the pace holds.
        seconds = self._clock.restart() / 1000
        reach = seconds * self.pace * (STEPS_PER_SECOND * self.speed if self.playing else STEPPING_PACE)
        if self.playing and self.moments is not None:
            positions = np.arange(len(self.moments))
            now = np.interp(self.position, positions, self.moments)
            reach = float(np.interp(now + reach, self.moments, positions)) - self.position
        if abs(self._target - self.position) <= reach:
            self.seek(self._target)
        else:
            self._move(self.position + math.copysign(reach, self._target - self.position))

    def _move(self, position: float) -> None:
        step, self.position = self.step, min(max(position, 0), self.length)
        self.moved.emit(self.position)
        if self.step != step:
            self.step_changed.emit(self.step)


class _Scrubber(QSlider):
    """This slider jumps straight to a click, where a plain one would page towards it."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), round(event.position().x()), self.width()))
        super().mousePressEvent(event)


class _Caption(QLabel):
    """The caption has two lines, so that the drawing keeps its size. A text that needs more is also its tooltip."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, indent=4, textFormat=Qt.TextFormat.PlainText)
        self.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def setText(self, text: str) -> None:
        super().setText(text)
        needed = self.fontMetrics().boundingRect(0, 0, self.width() - 4, 0, Qt.TextFlag.TextWordWrap, text).height()
        self.setAlignment(Qt.AlignmentFlag.AlignTop if needed > self.height() else Qt.AlignmentFlag.AlignVCenter)
        self.setToolTip(wrapped_tip(text) if needed > self.height() else "")


class PlaybackBar(QWidget):
    """The bar has the playback's controls and caption. Its keys work while it shows, unless a control needs them."""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        controls = (
            ("first", "To the start", "Home", lambda: playback.seek(0)),
            ("previous", "One step back", "Left", lambda: playback.step_by(-1)),
            ("play", "Play or pause", "Space", playback.toggle),
            ("next", "One step on", "Right", lambda: playback.step_by(1)),
            ("last", "To the end", "End", lambda: playback.seek(playback.length)),
        )
        self.buttons, self._shortcuts = {}, {}
        for name, tip, key, act in controls:
            self.buttons[name] = icon_button(name, f"{tip} ({key})", act)
            self._shortcuts[key] = QShortcut(QKeySequence(key), self)
            self._shortcuts[key].activated.connect(act)
        self.slider = _Scrubber(Qt.Orientation.Horizontal)
        self.slider.setPageStep(10 * SLIDER_TICKS)
        self.slider.setAccessibleName("Position in the plan")
        self.slider.valueChanged.connect(lambda ticks: playback.seek(ticks / SLIDER_TICKS))
        self._count = label(role="muted")
        self._count.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.speed = QComboBox()
        self.speed.setToolTip("Speed")
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.addItems([f"{speed:g}×" for speed in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(1))
        self.speed.currentIndexChanged.connect(lambda index: setattr(playback, "speed", SPEEDS[index]))
        self.caption = _Caption()
        self._controls = [*self.buttons.values(), self.slider, self._count, self.speed]
        self.slider.setMinimumWidth(90)
        controls_line = row(*self._controls, spacing=2)
        controls_line.setStretchFactor(self.slider, 1)
        self._line = row(controls_line, self.caption, spacing=4)
        self._line.setStretch(1, 4)
        self.setLayout(self._line)
        if isinstance(application := QApplication.instance(), QApplication):
            application.focusChanged.connect(self._share_keys)
        playback.moved.connect(self._show_position)
        playback.state_changed.connect(self._show_state)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Puts the caption beside the controls or, where that would cut it short, below them."""
        beside = self.width() >= CAPTION_BESIDE_FROM
        self._line.setDirection(QBoxLayout.Direction.LeftToRight if beside else QBoxLayout.Direction.TopToBottom)
        self._line.setStretch(0, 3 * beside)

    def _share_keys(self, _: QWidget | None, focused: QWidget | None) -> None:
        """Leaves Space to a button or a list box that has the keyboard, and the arrows to tabs and switches."""
        if not self.isVisible():
            return
        self._shortcuts["Space"].setEnabled(not isinstance(focused, (QAbstractButton, QComboBox)))
        is_switch = isinstance(focused, QAbstractButton) and focused.group() is not None
        for key in ("Left", "Right"):
            self._shortcuts[key].setEnabled(not (isinstance(focused, QTabBar) or is_switch))

    def _show_position(self, position: float) -> None:
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(position * SLIDER_TICKS))
        self._count.setText(f"{self._playback.noun} {math.ceil(position):,} of {self._playback.length:,} ")

    def _show_state(self) -> None:
        length = self._playback.length
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(length * SLIDER_TICKS)
        self._count.setFixedWidth(
            self.fontMetrics().horizontalAdvance(f" {self._playback.noun} {length:,} of {length:,} ") + 8
        )
        self.buttons["play"].setIcon(icon("pause" if self._playback.playing else "play", "accent_text"))
        for control in self._controls:
            control.setEnabled(length > 0)
