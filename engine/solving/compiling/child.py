"""The program of a compiling process. It reads its work from standard input, and ends with the one that started it."""

import gc
import os
import pickle
import sys
from contextlib import suppress

from engine.solving.compiling.processes import WORK_DONE
from engine.solving.compiling.watching import CompilerWatch, watch


def _report(line: str = "") -> None:
    try:
        print(line, flush=True)
    except OSError:  # nobody is waiting any more
        os._exit(1)


def main() -> None:
    gc.disable()  # which saves a fifth of the time
    watch.set(CompilerWatch(on_function=_report, on_unsaved=lambda: os._exit(1)))
    with suppress(EOFError):
        while True:
            pickle.load(sys.stdin.buffer)()
            _report(WORK_DONE)
    os._exit(0)  # freeing the compiler's objects would take a second


if __name__ == "__main__":
    main()
