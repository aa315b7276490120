"""The form for what a list of bins does not say: the measures, the depot, the cross aisles and the zones."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from engine import InputError
from engine.site.bins.choices import CHOICES, changed_choices
from engine.site.bins.laying_out import listed_zones
from engine.site.bins.model import BY_CODE, END, MIDDLE, START, LayoutChoices
from engine.site.bins.notes import UNIT_NAMES
from engine.site.bins.placing import coded_zones
from engine.site.draft import Draft
from engine.site.layouts.starter import AISLE_PITCH, BAY_LENGTH
from engine.site.schema import AISLES
from engine.wording import listed
from ui.files.layout.outcome import LayoutOutcome
from ui.widgets.basics import column, label, wrapped_tip
from ui.widgets.fields import combo_box, set_value, setting_box

MAX_ZONES = 50
DEPOTS = (("Left of the aisles", START), ("In the middle", MIDDLE), ("Right of the aisles", END))
TIPS = {
    "facing": "Bays 1 and 2 stand opposite each other, as do 3 and 4, so that the aisle is half as long.",
    "alternating": "The numbers run up one aisle and down the next.",
    "depot": "Where a picker's trip starts and ends, such as the packing tables.",
    "depot_at_rear": "The end of the aisles at which the depot is. The drawing has it at the bottom.",
    "cross_aisles": "Passages across the aisles, besides those at the front and the rear. Part several with commas.",
    "zones": "A zone is a group of aisles with a picker of its own.",
}


class MeasuresForm(QWidget):
    """The form reports only what the user changes, so that the rest still counts as assumed."""

    chosen = Signal(str, object)  # a field of LayoutChoices, and its value

    def __init__(self) -> None:
        super().__init__()
        self.unit = combo_box([(name, unit) for unit, name in UNIT_NAMES.items()])
        self.bay_length, self.aisle_spacing = (
            setting_box(CHOICES[name], " m") for name in ("bay_length", "aisle_spacing")
        )
        self.facing = QCheckBox("Odd and even bays face each other")
        self.alternating = QCheckBox("Aisles are numbered from alternate ends")
        self.depot, self.depot_at_rear, self.zones = combo_box([]), combo_box([]), combo_box([])
        self.cross_aisles, self.checked = QLineEdit(), QCheckBox("These measures are right")
        self.complaint = label(role="bad", wrap=True)
        self._reason = label("Until you tick this, each figure says which of them it assumes.", "muted", wrap=True)
        titles = {
            "unit": "Coordinates in",
            "bay_length": "Bay length",
            "aisle_spacing": "Aisle centres apart",
            "facing": "",
            "alternating": "",
            "depot": "Depot",
            "depot_at_rear": " ",
            "cross_aisles": "Cross aisles",
            "zones": "Zones",
        }
        self._rows: dict[str, list[QWidget]] = {}
        self.assumed = {name: label("assumed", "guess") for name in ("unit", "bay_length", "aisle_spacing", "depot")}
        grid = QGridLayout()
        grid.setColumnStretch(1, 1)
        for line, (name, title) in enumerate(titles.items()):
            field, caption = getattr(self, name), label(title)
            self._rows[name] = [field, caption] if title else [field]
            if title:
                grid.addWidget(caption, line, 0)
                grid.addWidget(field, line, 1, 1, 1 if name in self.assumed else 2)
                field.setAccessibleName(title.strip() or "The depot's end")
            else:
                grid.addWidget(field, line, 0, 1, 3)
            if name in self.assumed:
                grid.addWidget(self.assumed[name], line, 2)
        self.setLayout(column(grid, self.complaint, self.checked, self._reason, None, spacing=8))
        self.complaint.hide()
        for name in (*titles, "checked"):
            getattr(self, name).setToolTip(wrapped_tip(TIPS.get(name, CHOICES[name].meaning)))
        self._connect()

    def _connect(self) -> None:
        for name in ("bay_length", "aisle_spacing"):
            getattr(self, name).setKeyboardTracking(True)
            getattr(self, name).valueChanged.connect(partial(self.chosen.emit, name))
        for name in ("facing", "alternating", "checked"):
            getattr(self, name).toggled.connect(partial(self.chosen.emit, name))
        for name in ("unit", "depot", "depot_at_rear", "zones"):
            getattr(self, name).activated.connect(partial(self._choose, name))
        self.cross_aisles.textEdited.connect(self._read_cross_aisles)

    def _choose(self, name: str, _: int) -> None:
        self.chosen.emit(name, getattr(self, name).currentData())

    def _read_cross_aisles(self, text: str) -> None:
        try:
            places = changed_choices(LayoutChoices(), (), {"cross_aisles": text.replace(";", " ")}).cross_aisles
            self.complaint.clear()
        except InputError:
            places = ()
            self.complaint.setText("Give the cross aisles as numbers with commas, as in 10, 20, or clear the box.")
        self.complaint.setVisible(bool(self.complaint.text()))
        self.chosen.emit("cross_aisles", places)

    def show_choices(self, choices: LayoutChoices) -> None:
        """Fills in the boxes that are typed in or ticked. It is done once, so that nothing changes under the keys."""
        with QSignalBlocker(self):
            self.bay_length.setValue(choices.bay_length or BAY_LENGTH)
            self.aisle_spacing.setValue(choices.aisle_spacing or AISLE_PITCH)
            for name in ("facing", "alternating", "checked"):
                getattr(self, name).setChecked(getattr(choices, name))
        self.cross_aisles.setText(", ".join(f"{place:g}" for place in choices.cross_aisles))
        self.complaint.clear()
        self.complaint.hide()

    def show_outcome(self, outcome: LayoutOutcome) -> None:
        """Offers the choices that mean something for this layout, and marks those that are still assumed."""
        layout, sheet = outcome.draft.layout, outcome.draft[AISLES.name]
        choices, aisles = layout.choices, [sheet.text(at, "aisle") for at in range(len(sheet))]
        has_bins = not layout.bins.empty
        offered = {
            "unit": bool(outcome.unit),
            **dict.fromkeys(("bay_length", "facing", "alternating"), has_bins and not outcome.unit),
            "aisle_spacing": layout.places_aisles and not outcome.unit,
            **dict.fromkeys(("depot", "zones"), layout.places_aisles),
            **dict.fromkeys(("depot_at_rear", "cross_aisles"), has_bins),
        }
        for name, parts in self._rows.items():
            for part in parts:
                part.setVisible(offered[name])
        for name, mark in self.assumed.items():
            mark.setVisible(offered[name] and name in layout.assumed and not choices.checked)
        self._reason.setVisible(bool(layout.assumed) and not choices.checked)
        set_value(self.unit, outcome.unit)
        ends = ("lowest coordinates", "highest coordinates") if outcome.unit else ("first bays", "last bays")
        _offer(self.depot, [*DEPOTS, *((f"In front of aisle {aisle}", aisle) for aisle in aisles)], choices.depot)
        _offer(self.depot_at_rear, [(f"At the {ends[0]}", False), (f"At the {ends[1]}", True)], choices.depot_at_rear)
        _offer(self.zones, _zone_choices(outcome.draft, aisles), choices.zones)
        self.cross_aisles.setPlaceholderText("metres in, as in 12, 30" if outcome.unit else "behind bays, as in 10, 20")


def _zone_choices(draft: Draft, aisles: list[str]) -> list[tuple[str, object]]:
    chosen, coded = draft.layout.choices.zones, list(dict.fromkeys(coded_zones(aisles, listed_zones(draft))))
    counts = sorted({*range(2, min(len(aisles), MAX_ZONES) + 1), chosen} - {BY_CODE, 1})
    by_code = [(f"As listed: {listed(coded, 3)}", BY_CODE)] * (len(coded) > 1 or chosen == BY_CODE)
    return [("None: one picker for all", 1), *by_code, *((f"{count} zones, a picker each", count) for count in counts)]


def _offer(box: QComboBox, choices: Sequence[tuple[str, object]], chosen: object) -> None:
    if [title for title, _ in choices] != [box.itemText(at) for at in range(box.count())]:
        box.clear()
        for title, value in choices:
            box.addItem(title, value)
    set_value(box, chosen)
