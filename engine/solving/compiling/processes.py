"""Compiles in other processes, which use all cores, leave the window its interpreter, and can be ended at any time.

They hand nothing back: what they compile lands in the store. If one fails, the caller compiles for itself.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from threading import Lock, Thread
from time import sleep

from engine.progress import Monitor

Work = Callable[[], None]  # it must be hashable, and fit to be pickled
Sizes = Mapping[Work, int]  # about so many functions are compiled for each

POLL_SECONDS = 0.05
WORK_DONE = "done"
COMPILING = "Preparing the solvers (only the first time)"


class _CompilerProcess:
    """This process does one work after another, and prints a line after each function and each work."""

    def __init__(self) -> None:
        self.callers = 0
        self.functions: dict[Work, int] = {}  # compiled so far
        self._work: Work | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "engine.solving.compiling.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            start_new_session=True,  # so that Ctrl+C goes to the caller alone
        )
        self._listening = Thread(target=self._listen, daemon=True)
        self._listening.start()

    def _listen(self) -> None:
        with suppress(OSError), self._process as process:
            for line in process.stdout or ():
                if line.strip() == WORK_DONE.encode():
                    self._work = None
                elif self._work:
                    self.functions[self._work] += 1

    def begin(self, work: Work) -> None:
        self.functions[work], self._work = 0, work
        with suppress(OSError, ValueError):  # it has ended
            assert self._process.stdin
            self._process.stdin.write(pickle.dumps(work))
            self._process.stdin.flush()

    def is_at(self, work: Work | None) -> bool:
        return self._listening.is_alive() and self._work == work

    def end(self) -> None:
        self._process.kill()


_processes: list[_CompilerProcess] = []  # a run joins what the window began while the user looked around
_lock = Lock()


def can_start() -> bool:
    """Tells whether this is a plain Python. A program that has one built in would start a copy of itself."""
    return not getattr(sys, "frozen", False) and Path(sys.executable or "").name.lower().startswith("python")


def compile_apart(sizes: Sizes, monitor: Monitor) -> None:
    """Does the works on all cores, the largest first."""
    waiting, joined = sorted(sizes, key=sizes.__getitem__), dict[Work, _CompilerProcess]()
    try:
        while (running := [work for work, process in joined.items() if process.is_at(work)]) or waiting:
            left = [max(1, sizes[work] - joined[work].functions[work]) for work in running]
            monitor.checkpoint(COMPILING, 1 - (sum(left) + sum(sizes[work] for work in waiting)) / sum(sizes.values()))
            if waiting and len(running) < (os.cpu_count() or 1):
                work = waiting.pop()
                with suppress(OSError):
                    joined[work] = _join(work)
            else:
                sleep(POLL_SECONDS)
    finally:
        for process in joined.values():
            _leave(process)


def _join(work: Work) -> _CompilerProcess:
    with _lock:
        if not (process := next((each for each in _processes if work in each.functions), None)):
            if not (process := next((each for each in _processes if each.is_at(None)), None)):
                _processes.append(process := _CompilerProcess())
            process.begin(work)
        process.callers += 1
        return process


def _leave(process: _CompilerProcess) -> None:
    with _lock:
        process.callers -= 1
        if not process.callers:
            _processes.remove(process)
            process.end()
