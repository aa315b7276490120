"""Chooses each of a sheet's columns by its title and its cells, and leaves it open where two are close."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.reading.grid import Grid
from engine.reading.headers import Header
from engine.reading.recognition.evidence import Context, KnownSkus, evidence, is_typical
from engine.reading.recognition.samples import ColumnSample, Sample
from engine.reading.recognition.titles import CONVINCING, PLAIN_TITLE, SURE_TITLE, title_scores
from engine.reading.recognition.words import UNKNOWN, meanings_of
from engine.site.cells.values import name_key
from engine.site.schema import Column, Kind, Sheet

CLOSE = 0.5  # two scores that differ by less leave the choice open
PLAUSIBLE = 1.5
TYPICAL_CELLS = 2.25  # what cells that suggest a role add to a vague title
MAX_SUGGESTIONS = 4


class _Candidate(NamedTuple):
    score: float
    title_score: float
    position: int

    @property
    def is_readable(self) -> bool:
        return self.score >= CONVINCING or (self.title_score >= PLAIN_TITLE and self.score >= PLAUSIBLE)


def with_columns(
    grid: Grid, sheet: Sheet, header: Header, titles: Sequence[Sequence[str]], known_skus: KnownSkus
) -> Header:
    """Completes a header that has only the user's own choices. `titles` has the possible titles of each position."""
    return _ColumnChooser(grid, sheet, header, titles, known_skus).header()


def likeliest(grid: Grid, sheet: Sheet, header: Header, name: str, known_skus: KnownSkus) -> list[int]:
    """Returns the positions that most resemble a column that was not found, the likeliest first."""
    return _ColumnChooser(grid, sheet, header, [[title] for title in header.titles], known_skus).likeliest(name)


class _ColumnChooser:
    """This chooser takes the required columns first, as they give the context for the others."""

    def __init__(
        self, grid: Grid, sheet: Sheet, header: Header, titles: Sequence[Sequence[str]], known_skus: KnownSkus
    ) -> None:
        self._sheet, self._header, self._known_skus = sheet, header, known_skus
        self._sample, self._scores = Sample(grid, header.row), title_scores(sheet, titles)
        self._positions, self._doubts = dict(header.positions), dict(header.doubts)

    def header(self) -> Header:
        open_columns = [column for column in self._sheet.columns if column.name not in self._header.settled]
        for column in sorted(open_columns, key=lambda column: not column.required):
            self._choose(column)
        names = [column.name for column in self._sheet.columns if column.name in self._positions]
        return self._header._replace(positions={name: self._positions[name] for name in names}, doubts=self._doubts)

    def _context(self, position: int) -> Context:
        chosen = {name: self._sample[at] for name, at in self._positions.items()}
        chosen |= {name: self._sample[rivals[0]] for name, rivals in self._doubts.items()}
        others = {at: score for at, score in self._scores.get("sku", {}).items() if at != position}
        if "sku" not in chosen and others:
            least = max(others.values()) - 3
            plain = [at for at, score in others.items() if score > least]
            chosen["sku"] = max(
                map(self._sample.__getitem__, plain), key=lambda each: (each.unique_share < 1, len(each.values))
            )
        # Collecting the other files' codes takes time, and cannot unseat a plain title that has no rival.
        is_certain = not others and self._scores.get("sku", {}).get(position, 0) > SURE_TITLE
        return Context(self._sheet, chosen, frozenset if is_certain else self._known_skus)

    def _candidate(self, name: str, position: int) -> _Candidate:
        column, context, title = self._sample[position], self._context(position), self._scores[name].get(position, 0)
        score = title + evidence(name, column, context)
        if title - CLOSE < score < CONVINCING and is_typical(name, column, context):
            score = min(score + TYPICAL_CELLS, CONVINCING + score / 100)
        return _Candidate(score, title, position)

    def _is_free(self, position: int) -> bool:
        return position not in self._positions.values() and all(position not in each for each in self._doubts.values())

    def _choose(self, column: Column) -> None:
        candidates = [self._candidate(column.name, at) for at in self._scores[column.name] if self._is_free(at)]
        readable = [each for each in candidates if each.is_readable]
        readable = [each for each in readable if self._sample[each.position].count] or readable
        if column.name in ("sku", "location"):
            readable = [each._replace(score=each.score - self._coarseness(column, each, readable)) for each in readable]
        if not readable and column.name == "sku":
            readable = [each for each in candidates if each.title_score > PLAIN_TITLE and self._is_last_resort(each)]
        if not readable:
            return
        best, *others = sorted(readable, key=lambda each: (-each.score, each.position))
        rivals = [each.position for each in others if self._is_rival(column, best, each)]
        if column.required and best.title_score < CONVINCING and best.score < PLAIN_TITLE:
            rivals += [at for at in self._untitled_rivals(column.name, best.position) if at not in rivals]
        if not rivals:
            self._positions[column.name] = best.position
        elif not column.ambiguous:
            self._doubts[column.name] = (best.position, *rivals)

    def _is_last_resort(self, candidate: _Candidate) -> bool:
        """Tells whether a column that looks like line numbers must be the SKU, as all others are something else."""
        others = {at for name in ("order", "quantity", "date", "wave") for at in self._scores.get(name, ())}
        filled = {at for at in range(len(self._header.titles)) if self._sample[at].count}
        return filled - others == {candidate.position} and 1 in self._sample[candidate.position].numbers

    def _untitled_rivals(self, name: str, chosen: int) -> list[int]:
        """Returns the columns with unknown titles whose cells suggest a role as much as those of a vague title do."""
        ours = self._sample[chosen]
        others = [at for at in range(len(self._header.titles)) if self._is_free(at) and self._is_unexplained(at)]
        return [
            at
            for at in others
            if len((theirs := self._sample[at]).values) >= len(ours.values)
            if is_typical(name, theirs, self._context(at)) and not _are_aliases(ours, theirs)
        ]

    def _coarseness(self, column: Column, candidate: _Candidate, all_: list[_Candidate]) -> float:
        """Returns what it costs a candidate to only group the values of another, as a warehouse groups its bins."""
        own = self._sample[candidate.position]
        others = [self._sample[each.position] for each in all_]
        if column.name == "location":
            return 6 * (1 - len(own.values) / max(1, *(len(other.values) for other in others)))
        # Any column follows from one that is different in every row.
        finer = (other for other in others if len(other.values) > len(own.values) and other.unique_share < 0.9)
        return 1.5 * any(map(own.follows_from, finer))

    def _is_rival(self, column: Column, best: _Candidate, other: _Candidate) -> bool:
        """Tells whether another candidate is so close to the best, and so different, that the user must choose."""
        ours, theirs = self._sample[best.position], self._sample[other.position]
        # A number that is new in each row may be the line's. One with gaps, or scattered, may be the customer's.
        is_suspect = (best.title_score < SURE_TITLE and ours.unique_share == 1) or best.score < best.title_score - 2
        is_suspect |= ours.runs > 2 * len(ours.values)
        if column.name == "order" and is_suspect and is_typical("order", theirs, self._context(other.position)):
            return True
        if best.score - other.score >= CLOSE or column.kind is Kind.TEXT or ours.cells.equals(theirs.cells):
            return False
        title = self._header.titles[best.position]
        if name_key(title) == name_key(self._header.titles[other.position]) or best.score == other.score:
            return True
        if column.kind in (Kind.SKU, Kind.CODE):
            return not _are_aliases(ours, theirs)
        # Of two well-known quantities or dates, the more usual is read, and the other gets a warning.
        return UNKNOWN in meanings_of(title) or best.title_score < other.title_score

    def likeliest(self, name: str) -> list[int]:
        taken = {self._positions.get(required) for required in self._sheet.required}
        free = [at for at in range(min(len(self._header.titles), 200)) if at not in taken and self._sample[at].count]

        def likeness(position: int) -> float:
            score = self._candidate(name, position).score
            is_spoken_for = not self._is_free(position) and position not in self._scores[name]
            return score + self._is_unexplained(position) - 6 * is_spoken_for

        return sorted(free, key=likeness, reverse=True)[:MAX_SUGGESTIONS]

    def _is_unexplained(self, position: int) -> bool:
        return meanings_of(self._header.titles[position]) <= {UNKNOWN, "number", "code", "reference"}


def _are_aliases(one: ColumnSample, other: ColumnSample) -> bool:
    """Tells whether two columns name the same things, as a SKU and its barcode do."""
    return one.follows_from(other) and other.follows_from(one)
