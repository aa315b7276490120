"""Boxes in which a number or a choice is entered."""

import math
import re
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker, SignalInstance
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDoubleSpinBox, QLineEdit, QSpinBox

from engine.ranges import Range
from engine.site.schema import Column, Kind

Field = QSpinBox | QDoubleSpinBox | QComboBox | QLineEdit
LARGEST_COUNT = 2**31 - 1  # that Qt can hold in a box of whole numbers


def _typed_number(box: QSpinBox | QDoubleSpinBox, text: str) -> float | None:
    """Reads a number with either decimal mark. This computer's thousands mark counts as one only where it fits."""
    text, group = "".join(text.removesuffix(box.suffix()).split()), box.locale().groupSeparator()
    if re.fullmatch(rf"-?[1-9]\d{{0,2}}({re.escape(group)}\d{{3}})+((?!{re.escape(group)})[.,]\d*)?", text):
        text = text.replace(group, "")
    return float(text.replace(",", ".")) if re.fullmatch(r"-?(\d+[.,]?\d*|[.,]\d+)", text) else None


def _validity(box: QSpinBox | QDoubleSpinBox, text: str, is_whole: bool) -> QValidator.State:
    """Judges a box's text. One that is left unfinished gives way to the value that the box had."""
    if text == box.specialValueText() != "":
        return QValidator.State.Acceptable
    number = _typed_number(box, text)
    if number is not None and box.minimum() <= number <= box.maximum() and (number.is_integer() or not is_whole):
        return QValidator.State.Acceptable
    may_become_one = re.fullmatch(r"[-\d.,'’\s]*", text.removesuffix(box.suffix()))
    return QValidator.State.Intermediate if may_become_one else QValidator.State.Invalid


class _CountBox(QSpinBox):
    """This box refuses 1.5, which Qt would read as 15 under German regional settings."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return _validity(self, text, is_whole=True), text, position

    def fixup(self, text: str) -> str:
        return text

    def valueFromText(self, text: str) -> int:
        return self.minimum() if (number := _typed_number(self, text)) is None else int(number)


def spin_box(least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    box = _CountBox(minimum=least, maximum=most, value=value, suffix=suffix)
    box.setKeyboardTracking(False)
    return box


def count_box(allowed: Range, value: int, suffix: str = "", times: int = 1) -> QSpinBox:
    """Makes a box for the whole numbers of a range, which is first multiplied by `times`, as for percentages."""
    least = math.ceil(times * allowed.least) + allowed.above_least
    return spin_box(least, int(min(times * allowed.most - allowed.below_most, LARGEST_COUNT)), value, suffix)


def combo_box(choices: Sequence[tuple[str, object]]) -> QComboBox:
    combo = QComboBox(
        minimumContentsLength=8,
        sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
    )
    for title, value in choices:
        combo.addItem(title, value)
    combo.view().setMinimumWidth(combo.view().sizeHintForColumn(0) + 24)
    return combo


class _NumberBox(QDoubleSpinBox):
    """This box takes either decimal mark, and shows no trailing zeros, so that both 1 and 0.000002 fit."""

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return _validity(self, text, is_whole=not self.decimals()), text, position

    def fixup(self, text: str) -> str:
        return text

    def valueFromText(self, text: str) -> float:
        return self.minimum() if (number := _typed_number(self, text)) is None else number

    def textFromValue(self, value: float) -> str:
        return f"{value:.9f}".rstrip("0").rstrip(".").replace(".", self.locale().decimalPoint())


def number_box(least: float, most: float, value: float, suffix: str = "") -> QDoubleSpinBox:
    box = _NumberBox(decimals=9, suffix=suffix)
    box.setRange(least, most)
    box.setValue(value)
    box.setKeyboardTracking(False)
    box.setMinimumWidth(64)
    box.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
    box.setStepType(QAbstractSpinBox.StepType.AdaptiveDecimalStepType)
    return box


def setting_box(setting: Column, suffix: str = "") -> QDoubleSpinBox:
    box = number_box(setting.range.least, setting.range.most, setting.default or 0, suffix)
    box.setToolTip(setting.meaning)
    if setting.kind is Kind.WHOLE:
        box.setDecimals(0)
    return box


def show_settings(boxes: Mapping[str, QDoubleSpinBox], settings: Mapping[str, float]) -> None:
    """Sets the boxes without emitting their signals, which mean a change by hand. A missing setting shows as 0."""
    for name, box in boxes.items():
        with QSignalBlocker(box):
            box.setValue(settings.get(name, 0))


def value_of(field: Field) -> float | str:
    if isinstance(field, QComboBox):
        return str(field.currentData())
    return field.text() if isinstance(field, QLineEdit) else field.value()


def set_value(field: Field, value: object) -> None:
    if isinstance(field, QComboBox):
        field.setCurrentIndex(max(0, field.findData(value)))
    elif isinstance(field, QLineEdit):
        field.setText(str(value))
    elif isinstance(field, QSpinBox):
        field.setValue(round(min(float(str(value)), field.maximum())))
    else:
        field.setValue(float(str(value)))


def change_signal(field: Field) -> SignalInstance:
    """Returns the signal that a field emits when its value changes."""
    if isinstance(field, QComboBox):
        return field.currentIndexChanged
    return field.textChanged if isinstance(field, QLineEdit) else field.valueChanged
