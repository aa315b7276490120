"""The settings of a run: a few in one line, the rest under Advanced."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QWidget,
)

from engine.solving.methods import Methods
from engine.solving.options import DEFAULT_SECONDS, OPTION_RANGES, Options
from engine.solving.parameters import Parameter
from ui.widgets.basics import column, framed, label, replace_widgets, row, tab_through
from ui.widgets.drop_down import DropDown
from ui.widgets.fields import Field, change_signal, combo_box, count_box, number_box, set_value, value_of

FIELD_WIDTHS = 56, 150  # the least and the most, in the line


def _field_for(parameter: Parameter) -> Field:
    if parameter.choices:
        return combo_box([(str(choice), choice) for choice in dict.fromkeys((parameter.default, *parameter.choices))])
    if isinstance(parameter.default, str):
        return QLineEdit(parameter.default)
    if isinstance(parameter.default, int):
        return count_box(parameter.range, parameter.default)
    return number_box(parameter.least, parameter.most, parameter.default)


class RunSettings(QWidget):
    changed = Signal()

    def __init__(self, methods: Methods) -> None:
        super().__init__()
        self._line, self._advanced = row(spacing=10), QFormLayout()
        self._advanced.setVerticalSpacing(4)
        self._advanced.setHorizontalSpacing(10)
        self._in_line: dict[Field, QWidget] = {}
        self.seconds = count_box(OPTION_RANGES["time_limit"], round(DEFAULT_SECONDS), " s")
        self.seconds.setMinimum(1)  # a planner who waits for a search expects one
        self.method = combo_box([(method.title, method.name) for method in methods.offered])
        self.method.setMinimumContentsLength(20)
        self.method.currentIndexChanged.connect(self._offer_parameters)
        self.seed = count_box(OPTION_RANGES["seed"], 0)
        self.threads = count_box(OPTION_RANGES["threads"], Options().thread_count)
        self.holdout = count_box(OPTION_RANGES["holdout"], round(100 * Options().holdout), " %", times=100)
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
        self.disclosure = DropDown("Advanced", column(self._advanced, self._own, spacing=4))
        self._line.addWidget(self.disclosure)
        self.setLayout(self._line)

    def put_first(self, widget: QWidget) -> None:
        """Puts a control of the page's own at the start of the line."""
        self._line.insertWidget(0, widget)

    def add(self, title: str, field: Field, meaning: str, advanced: bool = False) -> None:
        name = self._titled(title, field, meaning)
        if advanced:
            self._advanced.addRow(name, field)
            return
        if isinstance(field, QAbstractSpinBox):  # which would else be as wide as its largest number
            texts = (field.text(), field.specialValueText())
            least, most = FIELD_WIDTHS
            field.setFixedWidth(min(most, max(least, 44 + max(map(field.fontMetrics().horizontalAdvance, texts)))))
        elif isinstance(field, QComboBox):
            field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._in_line[field] = framed(row(name, field, spacing=5))
        self._line.insertWidget(max(0, self._line.indexOf(self._in_line[self.seconds])), self._in_line[field])

    def show_field(self, field: Field, shown: bool) -> None:
        """Shows or hides a setting of the line, with its title."""
        self._in_line[field].setVisible(shown)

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
        tab_through(self.disclosure.panel)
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
