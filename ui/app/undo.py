"""The project as it was after each change, for undo and redo."""

from dataclasses import dataclass

from engine.project.model import Project

MAX_STEPS, MIN_STEPS = 200, 15
ROWS_KEPT = 30_000_000  # over all steps: one may hold a copy of the longest sheet


@dataclass(eq=False)
class Step:
    title: str
    project: Project


class UndoHistory:
    def __init__(self, project: Project) -> None:
        self._steps, self._at = [Step("", project)], 0

    @property
    def current(self) -> Step:
        return self._steps[self._at]

    @property
    def to_undo(self) -> str:
        return self.current.title if self._at else ""

    @property
    def to_redo(self) -> str:
        return self._steps[self._at + 1].title if self._at + 1 < len(self._steps) else ""

    def push(self, title: str, project: Project, merge: bool = False) -> None:
        """Records a change. `merge` makes one step of several in a row that have the same title."""
        kept = self._steps[: self._at + (not (merge and self.to_undo == title and not self.to_redo))]
        rows = max(1, *map(len, project.draft.sheets.values()))
        self._steps = [*kept[-min(MAX_STEPS, max(MIN_STEPS, ROWS_KEPT // rows)) :], Step(title, project)]
        self._at = len(self._steps) - 1

    def move(self, by: int) -> None:
        self._at = min(max(self._at + by, 0), len(self._steps) - 1)
