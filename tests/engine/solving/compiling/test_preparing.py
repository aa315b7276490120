import subprocess
import sys
import time
from contextvars import copy_context
from functools import partial

import pytest

from engine import Cancelled, Monitor, Options
from engine.planners.registry import PLANNERS
from engine.planners.running import run_planners
from engine.solving.compiling import processes, store
from engine.solving.compiling.preparing import prepare
from engine.solving.compiling.watching import LOADING_ONLY, watch
from installers.kernels import all_rehearsals
from tests.engine.solving.compiling import toy_kernel


def whole(work):
    return {work: {work: 2}}


@pytest.fixture
def started(monkeypatch):
    found, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *given, **named: found.append(start(*given, **named)) or found[-1])
    return found


def test_another_process_compiles_what_is_missing_and_progress_is_shown(started, monkeypatch):
    monkeypatch.setattr(store, "write", None)  # so this one cannot
    reports = []
    prepare(whole(toy_kernel.work), Monitor(reports.append))
    fractions = [each.fraction for each in reports if each.task == processes.COMPILING]
    assert fractions == sorted(fractions) and 0 <= fractions[0] <= fractions[-1] < 1
    prepare(whole(partial(toy_kernel.work)), Monitor())
    assert len(started) == 1


def test_the_missing_parts_of_a_work_get_a_process_each(started, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 4)
    toy_kernel.work(1j)
    monkeypatch.setattr(store, "write", None)
    prepare({toy_kernel.work: {partial(toy_kernel.work, number): 1 for number in (1, 0.5, 1j)}}, Monitor())
    assert (len(started), len(list(store.own_folder().iterdir()))) == (2, 3)


@pytest.mark.parametrize(("name", "value"), [("frozen", True), ("executable", "/no/such/python")])
def test_without_a_python_to_start_it_compiles_here(started, monkeypatch, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    prepare(whole(toy_kernel.work), Monitor())
    assert (started, len(list(store.own_folder().iterdir()))) == ([], 1)


def test_two_callers_share_a_process_and_stop_ends_it(started):
    endless, monitor = partial(time.sleep, 3600), Monitor(lambda _: process.callers == 2 and monitor.stop())
    process = processes._join(endless)
    with pytest.raises(Cancelled):
        processes.compile_apart({endless: 1}, monitor)
    assert [each.poll() for each in started] == [None]
    processes._leave(process)
    assert started[0].wait(60) != 0


@pytest.mark.parametrize("objective", ["visits", "correlation", "pairing"])
def test_the_rehearsals_reach_every_kernel_of_a_run(monkeypatch, objective):
    monkeypatch.undo()  # the real store
    options = Options(iterations=20_000, threads=1, objective=objective)
    runs = dict.fromkeys(PLANNERS if objective == "visits" else ["pods"], options)
    script = f"from {__name__} import *; from engine import sample_site; plan_loading_only(sample_site(), {runs})"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=store.ROOT)


def plan_loading_only(site, runs):
    """Plans in a new process, whose kernels are only those that the rehearsals called."""
    for name, options in runs.items():
        PLANNERS[name].methods.compiled(options, Monitor(), site)
    store.read = lambda file: None
    (context := copy_context()).run(watch.set, LOADING_ONLY)
    for plan in context.run(run_planners, site, runs, Monitor(), {}).values():
        context.run(plan.prepare)


def test_the_warm_ups_reach_every_kernel_of_their_method(monkeypatch):
    monkeypatch.undo()
    script = f"from {__name__} import *; rehearse_loading_only()"
    subprocess.run([sys.executable, "-c", script], check=True, cwd=store.ROOT)


def rehearse_loading_only():
    read = store.read
    for rehearsal in [each for each in all_rehearsals() if each.method.warm_ups]:
        store.read = read
        for part in rehearsal.parts:
            part()
        store.read = lambda file: None
        (context := copy_context()).run(watch.set, LOADING_ONLY)
        context.run(rehearsal)
