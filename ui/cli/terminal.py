"""What the commands print, and their progress bar."""

import ctypes
import signal
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from engine.errors import Finding
from engine.planners.plan import Plan
from engine.progress import Monitor, Progress
from engine.site.assumptions import assumptions_text
from engine.studies.model import Result

WIDTH = 118


class _Bar:
    """This progress bar takes one line of standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._bar: tqdm[Any] | None = None

    def show(self, progress: Progress) -> None:
        if sys.stderr is None:
            return
        if self._bar is None:
            self._bar = tqdm(total=100, leave=False, disable=None, dynamic_ncols=True, bar_format="{desc}")
        if self._bar.disable:
            return
        meter = "" if progress.fraction is None else " {percentage:3.0f}%|{bar}|"
        best = f" best so far {progress.curve[-1][1]:,.7g}" if progress.curve else ""
        self._bar.bar_format = f"{{desc}}{meter}{best} {{elapsed}}"
        self._bar.n = 100 * (progress.fraction or 0)
        self._bar.set_description_str(progress.task)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def watched() -> Iterator[Monitor]:
    """Gives a monitor that shows a progress bar, and stops its work on Ctrl+C."""
    bar = _Bar()
    monitor = Monitor(bar.show)
    previous = signal.signal(signal.SIGINT, lambda *_: monitor.stop())
    try:
        yield monitor
    finally:
        signal.signal(signal.SIGINT, previous)
        bar.close()


def tell(text: str) -> None:
    if sys.platform == "win32" and sys.stderr is None:  # the windowed program has no console
        ctypes.windll.user32.MessageBoxW(None, text, "Slotwise", 0)
    else:
        print(text, file=sys.stderr)


def findings_text(findings: Iterable[Finding]) -> str:
    return "\n".join(f"{finding.severity}: {finding}" for finding in findings)


def plan_text(plan: Plan) -> str:
    lines = [
        f"{plan.title} ({plan.method}, {plan.seconds:.1f} s). {plan.outline()}",
        f"  {'':40}{plan.baseline_title:>18}{'This plan':>12}{'Change':>9}",
    ]
    for each in plan.comparisons():
        change = "" if each.change is None else f"{each.change:+.1%}"
        lines.append(
            f"  {each.title:40}{each.figure.text(each.before):>18}{each.figure.text(each.after):>12}{change:>9}"
        )
        lines += [f"    {each.note}."] * bool(each.note)
    remarks = filter(None, (assumptions_text(plan.assumed), *plan.remarks()))
    return "\n".join([*lines, *(f"  {remark}" for remark in remarks)])


def result_text(result: Result) -> str:
    parts = [textwrap.fill(f"{result.study.title}. {result.about}", WIDTH)]
    for table in result.tables:
        frame = table.frame.map(
            lambda cell: textwrap.shorten(cell, 60, placeholder="…") if isinstance(cell, str) else cell
        )
        rows = frame.to_string(index=False, na_rep="", float_format="{:,.10g}".format)
        parts.append(f"{textwrap.fill(f'{table.name}. {table.about}', WIDTH)}\n{rows}")
    return "\n\n".join(parts)
