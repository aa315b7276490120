"""Gets kernels ready before a search, so that its time limit goes to searching."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context

from engine.progress import Monitor, Progress
from engine.solving.compiling.processes import COMPILING, Sizes, Work, can_start, compile_apart
from engine.solving.compiling.watching import LOADING_ONLY, CompilerWatch, NotCompiled, watch
from engine.solving.search import REPORT_SECONDS

LOADING = "Loading the solvers"

_ready: set[Work] = set()


def prepare(parts: Mapping[Work, Sizes], monitor: Monitor) -> None:
    """Loads or compiles the kernels that each work calls. Its `parts` call the same, and are compiled side by side."""
    if not (parts := {work: sizes for work, sizes in parts.items() if work not in _ready}):
        return
    # Loading and compiling cannot be interrupted. On a thread of their own, they need not be waited for after Stop.
    latest = [Progress(LOADING)]
    pool, own = ThreadPoolExecutor(1, "compile"), Monitor(lambda progress: latest.__setitem__(0, progress))
    try:
        future = pool.submit(_prepare, parts, own)
        while wait([future], REPORT_SECONDS).not_done:
            monitor.checkpoint(latest[0].task, latest[0].fraction)
        future.result()
    finally:
        own.stop()
        pool.shutdown(wait=False)


def _prepare(parts: Mapping[Work, Sizes], monitor: Monitor) -> None:
    missing = [work for work in parts if not _run(work, LOADING_ONLY, monitor)]
    sizes = {part: size for work in missing for part, size in parts[work].items()}
    sizes = {part: size for part, size in sizes.items() if part in missing or not _run(part, LOADING_ONLY, monitor)}
    if sizes and can_start():
        compile_apart(sizes, monitor)
    functions, total = 0, sum(sizes.values()) or 1

    def report() -> None:
        monitor.checkpoint(COMPILING, min(functions, total - 1) / total)

    def count() -> None:
        nonlocal functions
        functions += 1

    for work in missing:  # which loads them, or compiles what the other processes could not leave in the store
        _run(work, CompilerWatch(on_missing=report, on_function=count), monitor)


def _run(work: Work, watching: CompilerWatch, monitor: Monitor) -> bool:
    """Does the work under this watch, and tells whether it had all its kernels."""
    if monitor.stopped:
        return False
    context = copy_context()
    context.run(watch.set, watching)
    try:
        context.run(work)
    except NotCompiled:
        return False
    _ready.add(work)
    return True
