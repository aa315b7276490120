"""Reads damaged files for some minutes, and lists each kind of traceback, crash and hang. It needs Linux.

    python -m tests.fuzzing --minutes 5
    python -m tests.fuzzing workbook --only 1234

The second form runs one case again, with its whole traceback, and keeps its file.
"""

import argparse
import multiprocessing
import os
import resource
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter, defaultdict
from itertools import count
from pathlib import Path

from tests.fuzzing.cases import KINDS, Cases

SECONDS, BYTES = 10, 2 << 30  # for a case


def limit_memory():
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + BYTES, used + BYTES))


def serve(cases, pipe):
    limit_memory()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # calamine prints its panics
    while True:
        case = pipe.recv()
        try:
            pipe.send(("read" if cases.run(*case) else "refused", ""))
        except BaseException as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [each for each in frames if "/engine/" in each.filename or each is frames[1]][-1]
            pipe.send((f"{type(error).__name__} in {Path(last.filename).name}:{last.lineno}", ascii(error)[:120]))


class Runner:
    """A runner tries cases in another process, which it replaces after a crash or a hang."""

    def __init__(self, cases):
        self._cases = cases
        self._start()

    def _start(self):
        self._pipe, theirs = multiprocessing.Pipe()
        self._process = multiprocessing.get_context("fork").Process(target=serve, args=(self._cases, theirs))
        self._process.start()
        theirs.close()

    def run(self, kind, number):
        self._pipe.send((kind, number))
        try:
            if self._pipe.poll(SECONDS):
                return self._pipe.recv()
            outcome = "hang"
        except EOFError:
            outcome = "crash"
        self.stop()
        self._start()
        return outcome, ""

    def stop(self):
        self._process.kill()
        self._process.join()


def fuzz(cases, kinds, first, minutes):
    """Gives each kind the same time, and returns whether any case failed."""
    runner, spent, tally, faults = Runner(cases), dict.fromkeys(kinds, 0), Counter(), defaultdict(list)
    numbers = {kind: count(first) for kind in kinds}
    try:
        while sum(spent.values()) < 60 * minutes:
            kind, start = min(spent, key=spent.get), time.monotonic()
            outcome, detail = runner.run(kind, number := next(numbers[kind]))
            spent[kind] += time.monotonic() - start
            tally.update([kind, (kind, outcome)])
            if outcome not in ("read", "refused"):
                faults[kind, outcome].append(number)
                if len(faults[kind, outcome]) == 1:
                    print(f"{kind} {number}: {outcome} {detail}", flush=True)
    finally:
        runner.stop()
    for (kind, outcome), failed in sorted(faults.items()):
        print(f"{len(failed)} of {outcome}: {kind} {failed[:8]}")
    for kind in kinds:
        print(f"{kind}: {tally[kind]:,} cases, {tally[kind, 'read']:,} read, {tally[kind, 'refused']:,} refused")
    return bool(faults)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("kinds", nargs="*", default=KINDS, help=f"some of {', '.join(KINDS)}")
    parser.add_argument("--minutes", type=float, default=5)
    parser.add_argument("--first", type=int, default=0, help="the number of each kind's first case")
    parser.add_argument("--only", type=int, help="the number of one case")
    given, folder = parser.parse_args(), Path(tempfile.mkdtemp(prefix="slotwise-fuzzing-"))
    if given.only is None:
        any_failed = fuzz(Cases(folder), given.kinds, given.first, given.minutes)
        shutil.rmtree(folder)
        sys.exit(any_failed)
    print(f"The case's file is the newest in {folder}.", flush=True)
    prepared = Cases(folder)
    limit_memory()
    print("read" if prepared.run(given.kinds[0], given.only) else "refused")
