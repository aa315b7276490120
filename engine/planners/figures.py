"""How a figure is named and shown, alone and against its baseline."""

from typing import NamedTuple


class Figure(NamedTuple):
    title: str
    meaning: str
    decimals: int = 0
    higher_is_better: bool = False
    unit: str = ""

    def text(self, value: float) -> str:
        return f"{value:,.{self.decimals}f}"


class Comparison(NamedTuple):
    """A comparison sets one figure of the plan against the baseline's. `scope` says which orders it was counted on."""

    key: str
    figure: Figure
    scope: str
    before: float
    after: float

    @property
    def title(self) -> str:
        name = f"{self.figure.title} ({self.figure.unit})" if self.figure.unit else self.figure.title
        return f"{name}, {self.scope}" if self.scope else name

    @property
    def change(self) -> float | None:
        return (self.after - self.before) / abs(self.before) if self.before else None

    @property
    def change_text(self) -> str:
        if not self.change:
            return "same" if self.after == self.before else ""
        if self.change >= 2 and self.before > 0:
            return f"× {self.after / self.before:,.1f}"
        return f"{self.change:+.1%}".replace("-", "−")

    @property
    def improves(self) -> bool:
        return self.after > self.before if self.figure.higher_is_better else self.after < self.before
