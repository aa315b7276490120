"""One kind of place in the layout step: its codes and choices at the left, and its drawing at the right."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QListView, QListWidget, QWidget

from engine import InputError
from engine.site.bins.model import LayoutChoices
from engine.site.bins.patterns import BIN_ROLES, POD_ROLES, SKIPPED, CodePattern, pattern_of
from engine.site.schema import LOCATIONS, PODS
from engine.wording import counted, listed
from ui.drawing.legend import Legend
from ui.files.layout.marker import CodeMarker
from ui.files.layout.measures import MeasuresForm
from ui.files.layout.outcome import CodeReading, LayoutOutcome
from ui.planners.registry import views_of_places
from ui.widgets.basics import button, card, column, framed, label, row, scrolling

SIDE_WIDTH = 400
FEW, MAX_LISTED = 4, 500  # codes: so many fit one line, and so many are listed at all
HOW_TO_MARK = "If a part is wrong, click it, or drag across its characters, and say what it is."


class PlacesPane(QWidget):
    """A pane has what aisles and pods share: the marking of a code, the codes that don't match, and the drawing."""

    chosen = Signal(str, object)  # a field of LayoutChoices, and its value
    sheet: str
    title: str
    noun: str
    roles: Sequence[str]
    needed: str  # the roles without which a code has no place
    pattern_choice: str

    def __init__(self) -> None:
        super().__init__()
        self._codes: CodeReading | None = None
        self._is_marked_by_hand = self._is_marking_whole = False
        self.view = views_of_places(self.sheet).places_view(self)
        self.marker, self.hint = CodeMarker(self.roles), label(role="muted", wrap=True)
        self.guess_button = button("Guess again", self._guess_again)
        self.guess_button.setAutoDefault(False)
        (policy := self.guess_button.sizePolicy()).setRetainSizeWhenHidden(True)
        self.guess_button.setSizePolicy(policy)
        self._assumed = label("assumed", "guess")
        heading = row(label(f"The parts of a {self.noun}'s code", "strong"), self._assumed, None, self.guess_button)
        self._marking = card(heading, self.marker, self.hint, margin=10, spacing=4)
        self.side = column(self._marking, spacing=8)
        (side := scrolling(self.side)).setFixedWidth(SIDE_WIDTH)

        self.summary, self.cautions = label(role="strong", wrap=True), label(role="banner", wrap=True)
        self.unmatched_text, self.unmatched = label(wrap=True), QListWidget()
        self.unmatched.setViewMode(QListView.ViewMode.IconMode)
        self.unmatched.setMovement(QListView.Movement.Static)
        self.unmatched.setResizeMode(QListView.ResizeMode.Adjust)
        self.unmatched.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.unmatched_heading = row(self.unmatched_text)
        self.unmatched_heading.setStretch(0, 1)
        self._strays = card(self.unmatched_heading, self.unmatched, margin=8, spacing=2)
        self._legend = Legend()
        drawing = column(self.summary, self.view.canvas, self._legend, margin=10)
        drawing.setStretch(1, 1)
        self.main = column(framed(drawing, "card"), self.cautions, self._strays, spacing=8)
        self.main.setStretch(0, 1)
        self.setLayout(row(side, self.main, spacing=8))
        self.marker.marked.connect(self._take_marks)

    @property
    def is_ready(self) -> bool:
        return self._is_marking_whole and not (self._codes and self._codes.are_most_unmatched and self._leaves_out)

    @property
    def _leaves_out(self) -> bool:
        return True

    def show_choices(self, choices: LayoutChoices) -> None:
        """Starts afresh, from these choices."""
        self._is_marked_by_hand, self._is_marking_whole = False, True

    def show_outcome(self, outcome: LayoutOutcome) -> None:
        places = outcome.places[self.sheet]
        codes = self._codes = places.codes
        self.summary.setText(places.summary)
        self.cautions.setText("\n".join(places.cautions))
        self.cautions.setVisible(bool(places.cautions))
        self._marking.setVisible(codes is not None)
        self._strays.setVisible(bool(codes and codes.unmatched))
        layout = outcome.draft.layout
        self._assumed.setVisible(self.pattern_choice in layout.assumed and not layout.choices.checked)
        has_pattern = bool(getattr(layout.choices, self.pattern_choice))
        self.guess_button.setVisible(has_pattern or self._is_marked_by_hand)
        if codes:
            self._show_unmatched(codes)
        if codes and not self._is_marked_by_hand:
            self._show_example(codes)
        self._legend.show_keys(self.view.show(outcome.drawn, self.marker.code))

    def _show_example(self, codes: CodeReading) -> None:
        code, pattern = codes.example, codes.pattern
        self.marker.show_code(code, pattern.marks(code) if pattern else [SKIPPED] * len(code))
        said = HOW_TO_MARK if any(self.marker.marks) or not codes.are_most_unmatched else self._instruction
        self.hint.setText(f"The list has its own columns for the {listed(codes.given)}. " * bool(codes.given) + said)

    @property
    def _instruction(self) -> str:
        return f"Mark {self.needed}: click a part, or drag across its characters, and say what it is."

    def _show_unmatched(self, codes: CodeReading) -> None:
        count = len(codes.unmatched)
        said = f"Slotwise cannot place {counted(count, 'code')}, as {'it does' if count == 1 else 'they do'} not match."
        advice = f" That is most of them. Mark {self.needed} in the code at the left." * codes.are_most_unmatched
        self.unmatched_text.setText(said + advice + f" These are the first {MAX_LISTED}." * (count > MAX_LISTED))
        self.unmatched.setFixedHeight((1 + (count > FEW)) * (self.fontMetrics().height() + 12))
        self.unmatched.clear()
        self.unmatched.addItems(codes.unmatched[:MAX_LISTED])

    def _take_marks(self) -> None:
        self._is_marked_by_hand = True
        try:
            text: str | None = CodePattern(pattern_of(self.marker.code, self.marker.marks)).text
        except InputError:  # as when one part has been unmarked, and the next is about to be marked
            text = None
        self._is_marking_whole = text is not None
        self.hint.setText(HOW_TO_MARK if text else self._instruction)
        self.chosen.emit(self.pattern_choice, text)

    def _guess_again(self) -> None:
        self._is_marked_by_hand, self._is_marking_whole = False, True
        self.chosen.emit(self.pattern_choice, None)


class PodsPane(PlacesPane):
    sheet, title, noun, pattern_choice = PODS.name, "Pods", "slot", "pod_pattern"
    roles, needed = POD_ROLES, "the pod and the slot"

    def __init__(self) -> None:
        super().__init__()
        self.side.addStretch(1)
        self.unmatched_heading.addWidget(label("They are left out.", "muted"))


class AislesPane(PlacesPane):
    sheet, title, noun, pattern_choice = LOCATIONS.name, "Aisles", "bin", "pattern"
    roles, needed = BIN_ROLES, "the aisle and the bay"

    def __init__(self) -> None:
        super().__init__()
        self.form, self.leave_out = MeasuresForm(), QCheckBox("Leave them out")
        self.leave_out.setToolTip(
            "Otherwise they stay on the Locations sheet, where you give each its aisle and depth."
        )
        self.fill_gaps, self.gaps_text = QCheckBox("Fill the gaps in the numbering"), label(wrap=True)
        self.fill_gaps.setToolTip(
            "Adds an empty bin for each code that is missing between an aisle's first and last bay."
        )
        self._gaps = card(gaps := row(self.gaps_text, self.fill_gaps, spacing=12), margin=8)
        gaps.setStretch(0, 1)
        self.side.addWidget(card(self.form, margin=10), 1)
        self.unmatched_heading.addWidget(self.leave_out)
        self.main.addWidget(self._gaps)
        self.form.chosen.connect(self.chosen)
        self.fill_gaps.toggled.connect(partial(self.chosen.emit, "fill_gaps"))
        self.leave_out.toggled.connect(lambda leaves: self.chosen.emit("keep_unmatched", not leaves))

    @property
    def is_ready(self) -> bool:
        return super().is_ready and not self.form.complaint.text()

    @property
    def _leaves_out(self) -> bool:
        return self.leave_out.isChecked()

    def show_choices(self, choices: LayoutChoices) -> None:
        super().show_choices(choices)
        self.form.show_choices(choices)
        with QSignalBlocker(self):
            self.fill_gaps.setChecked(choices.fill_gaps)
            self.leave_out.setChecked(not choices.keep_unmatched)

    def show_outcome(self, outcome: LayoutOutcome) -> None:
        super().show_outcome(outcome)
        self.form.show_outcome(outcome)
        layout = outcome.draft.layout
        if not layout.choices.fill_gaps:
            kind = "pick" if layout.from_picks else "stock"
            said = f"A {kind} list shows no empty bins, so the plan uses only the bins that it names."
        elif layout.filled:
            said = (
                f"Added {counted(len(layout.filled), 'empty bin')}, such as {layout.filled[0]}. The plan may fill them."
            )
        else:
            said = "Slotwise found no gaps to fill. To add empty bins, import a list of all bins."
        self.gaps_text.setText(said)
        self._gaps.setVisible(not layout.bins.empty and (layout.choices.fill_gaps or not layout.shows_empty_bins))
