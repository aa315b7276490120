"""The settings of a run: a few in plain sight, the rest under Advanced."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QFormLayout, QSpinBox, QWidget

from engine.methods import Methods
from engine.options import DEFAULT_SECONDS, MOST_THREADS, Options
from ui.widgets import column, holding, label, text_button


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

        details = holding(self._advanced)
        details.hide()
        self.disclosure = text_button("▸ Advanced", "disclosure")
        self.disclosure.toggled.connect(details.setVisible)
        self.disclosure.toggled.connect(lambda shown: self.disclosure.setText(f"{'▾' if shown else '▸'} Advanced"))
        self.setLayout(column(self._plain, self.disclosure, details, spacing=2))

    def add(self, title: str, field: QSpinBox | QComboBox, meaning: str, advanced: bool = False) -> None:
        name = label(title)
        name.setBuddy(field)
        for widget in (name, field):
            widget.setToolTip(meaning)
        if advanced:
            self._advanced.addRow(name, field)
        else:
            self._plain.insertRow(max(0, self._plain.rowCount() - 1), name, field)
        (field.currentIndexChanged if isinstance(field, QComboBox) else field.valueChanged).connect(self.changed)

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
        )
