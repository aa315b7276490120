"""The range of a number that a user gives, and how it is worded."""

import math
from typing import NamedTuple

MAX_NUMBER = 10**15  # Excel keeps 15 digits


def number_text(number: float) -> str:
    """Writes a range's end in full, as a user would type it. Only the largest is too long for that."""
    if abs(number) == MAX_NUMBER:
        return f"{'-' * (number < 0)}10^15"
    return f"{number:,.9f}".rstrip("0").rstrip(".")


class Range(NamedTuple):
    """A range holds finite numbers only. Without an upper end, a huge number must work as well as no limit does."""

    least: float
    most: float
    above_least: bool = False  # the end itself is not in the range
    below_most: bool = False

    def holds(self, number: float) -> bool:
        high_enough = number > self.least if self.above_least else number >= self.least
        return high_enough and (number < self.most if self.below_most else number <= self.most) and number < math.inf

    def __str__(self) -> str:
        least, most = number_text(self.least), number_text(self.most)
        if self.most == math.inf:
            return f"more than {least}" if self.above_least else f"{least} or more"
        if self.least == -MAX_NUMBER and self.most < MAX_NUMBER:
            return f"up to {most}"
        return f"from {'above ' * self.above_least}{least} to {'below ' * self.below_most}{most}"
