"""The settings of a run: a few in plain sight, the rest under Advanced."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QDoubleSpinBox, QFormLayout, QLabel, QSpinBox, QWidget

from engine.methods import Methods
from engine.options import DEFAULT_SECONDS, MOST_THREADS, Options
from engine.parameters import Parameter
from ui.widgets import column, holding, label, refill, row, text_button

Field = QSpinBox | QDoubleSpinBox | QComboBox


def spin_box(least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value, suffix=suffix)
    box.setKeyboardTracking(False)
    return box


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
    """Shows no trailing zeros, so that both 1 and 0.000002 fit."""

    def textFromValue(self, value: float) -> str:
        return f"{value:.9f}".rstrip("0").rstrip(".").replace(".", self.locale().decimalPoint())


def _field_for(parameter: Parameter) -> Field:
    if isinstance(parameter.default, str):
        return combo_box([(choice, choice) for choice in dict.fromkeys((parameter.default, *parameter.choices))])
    if isinstance(parameter.default, int):
        return spin_box(int(parameter.least), int(parameter.most), parameter.default)
    box = _NumberBox(decimals=9)
    box.setRange(parameter.least, parameter.most)
    box.setValue(parameter.default)
    box.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
    box.setStepType(QAbstractSpinBox.StepType.AdaptiveDecimalStepType)
    return box


class RunSettings(QWidget):
    changed = Signal()

    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self._plain, self._advanced = QFormLayout(), QFormLayout()
        for form in (self._plain, self._advanced):
            form.setContentsMargins(0, 0, 0, 0)
            form.setVerticalSpacing(4)
            form.setHorizontalSpacing(10)
        self.seconds = spin_box(1, 36_000, round(DEFAULT_SECONDS), " s")
        self.method = combo_box([(method.title, method.name) for method in methods.offered])
        self.method.currentIndexChanged.connect(self._offer_parameters)
        self.seed, self.threads = spin_box(0, 999_999, 0), spin_box(1, MOST_THREADS, Options().thread_count)
        self.add("Search for", self.seconds, "A longer search may find a better plan. Stop keeps the best so far.")
        self.add(
            "Method",
            self.method,
            "How the plan is made. The others are there to compare with.",
            advanced=True,
        )
        self.add("Seed", self.seed, "Another number gives another run of chance.", advanced=True)
        self.add("Threads", self.threads, "How many of the computer's cores search at once.", advanced=True)

        self._methods, self._own = methods, column()
        self.parameters: dict[str, Field] = {}
        details = holding(column(self._advanced, self._own, spacing=4))
        details.hide()
        self.disclosure = text_button("▸ Advanced", "disclosure")
        self.disclosure.toggled.connect(details.setVisible)
        self.disclosure.toggled.connect(lambda shown: self.disclosure.setText(f"{'▾' if shown else '▸'} Advanced"))
        self.setLayout(column(self._plain, self.disclosure, details, spacing=2))

    def add(self, title: str, field: QSpinBox | QComboBox, meaning: str, advanced: bool = False) -> None:
        name = self._titled(title, field, meaning)
        if advanced:
            self._advanced.addRow(name, field)
        else:
            self._plain.insertRow(max(0, self._plain.rowCount() - 1), name, field)

    def _titled(self, title: str, field: Field, meaning: str) -> QLabel:
        name = label(title)
        name.setBuddy(field)
        for widget in (name, field):
            widget.setToolTip(meaning)
        (field.currentIndexChanged if isinstance(field, QComboBox) else field.valueChanged).connect(self.changed)
        return name

    def _offer_parameters(self) -> None:
        form, offered = QFormLayout(), self._methods.named(self.method.currentData()).parameters
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        self.parameters = {parameter.name: _field_for(parameter) for parameter in offered}
        for parameter, field in zip(offered, self.parameters.values(), strict=True):
            field.setFixedWidth(84)
            title = self._titled(parameter.name.replace("_", " ").capitalize(), field, parameter.meaning)
            title.setWordWrap(True)
            form.addRow(row(title, field))
        refill(self._own, holding(form))
        self.changed.emit()

    def commit_typing(self) -> None:
        """Takes a number that is typed but not yet confirmed."""
        for field in self.findChildren(QAbstractSpinBox):
            field.interpretText()

    def options(self) -> Options:
        return Options(
            method=self.method.currentData(),
            time_limit=self.seconds.value(),
            seed=self.seed.value(),
            threads=self.threads.value(),
            parameters={
                name: field.currentData() if isinstance(field, QComboBox) else field.value()
                for name, field in self.parameters.items()
            },
        )
