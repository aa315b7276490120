"""The settings of a run: a few in plain sight, the rest under Advanced."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QWidget,
)

from engine.solving.methods import Methods
from engine.solving.options import DEFAULT_SECONDS, MAX_THREADS, Options
from engine.solving.parameters import Parameter
from ui.widgets.basics import column, framed, label, replace_widgets, row, tab_through, text_button
from ui.widgets.fields import Field, change_signal, combo_box, number_box, set_value, spin_box, value_of


def _field_for(parameter: Parameter) -> Field:
    if parameter.choices:
        return combo_box([(str(choice), choice) for choice in dict.fromkeys((parameter.default, *parameter.choices))])
    if isinstance(parameter.default, str):
        return QLineEdit(parameter.default)
    if isinstance(parameter.default, int):
        return spin_box(int(parameter.least), int(parameter.most), parameter.default)
    return number_box(parameter.least, parameter.most, parameter.default)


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
        self.seed, self.threads = spin_box(0, 999_999, 0), spin_box(1, MAX_THREADS, Options().thread_count)
        self.holdout = spin_box(0, 90, round(100 * Options().holdout), " %")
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
        details = framed(column(self._advanced, self._own, spacing=4))
        details.hide()
        self.disclosure = text_button("▸ Advanced", "disclosure")
        self.disclosure.toggled.connect(details.setVisible)
        self.disclosure.toggled.connect(lambda shown: self.disclosure.setText(f"{'▾' if shown else '▸'} Advanced"))
        self._layout = column(self._plain, self.disclosure, details, spacing=2)
        self.setLayout(self._layout)

    def put_on_top(self, widget: QWidget) -> None:
        self._layout.insertWidget(0, widget)

    def showEvent(self, event: QShowEvent) -> None:
        tab_through(self)

    def add(self, title: str, field: Field, meaning: str, advanced: bool = False) -> None:
        name = self._titled(title, field, meaning)
        if advanced:
            self._advanced.addRow(name, field)
        else:
            self._plain.insertRow(max(0, self._plain.rowCount() - 1), name, field)

    def show_field(self, field: Field, shown: bool) -> None:
        """Shows or hides a setting that is in plain sight, with its title."""
        self._plain.setRowVisible(field, shown)

    def offer_holdout(self) -> None:
        meaning = "The latest orders are kept from a trial plan, to forecast the saving. The plan itself uses them all."
        self.add("Hold out", self.holdout, meaning, advanced=True)

    def _titled(self, title: str, field: Field, meaning: str) -> QLabel:
        name = label(title)
        name.setBuddy(field)
        for widget in (name, field):
            widget.setToolTip(meaning)
        change_signal(field).connect(self.changed)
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
        replace_widgets(self._own, framed(form))
        tab_through(self)
        self.changed.emit()

    def commit_typing(self) -> None:
        """Takes a number that is typed but not yet confirmed."""
        for field in self.findChildren(QAbstractSpinBox):
            field.interpretText()

    def show_options(self, options: Options) -> None:
        shown: dict[Field, object] = {
            self.method: options.method,
            self.seconds: options.time_limit or DEFAULT_SECONDS,
            self.seed: options.seed,
            self.threads: min(options.thread_count, Options().thread_count),  # it may come from a larger computer
            self.holdout: 100 * options.holdout,
        }
        for field, value in shown.items():
            set_value(field, value)
        for name in options.parameters.keys() & self.parameters.keys():
            set_value(self.parameters[name], options.parameters[name])

    def options(self) -> Options:
        return Options(
            method=self.method.currentData(),
            time_limit=self.seconds.value(),
            seed=self.seed.value(),
            threads=self.threads.value(),
            holdout=self.holdout.value() / 100,
            parameters={name: value_of(field) for name, field in self.parameters.items()},
        )
