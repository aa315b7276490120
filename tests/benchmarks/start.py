"""How long a start takes: until the window shows, and the first plan of the sample with and without compiling.
`processor` tells what the search loses by the common processor level, for which the Windows program is compiled.

    python -m tests.benchmarks.start [window|first_window|compiling|processor]...

Run `window` and `first_window` on a real display.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter, time

from engine.solving.compiling.store import SHIPPED_PROCESSOR
from tests.benchmarks.tables import parser_of

ROOT, STARTS, TURNS = Path(__file__).parents[2], 5, 15
# As `run_window`, but with preferences of its own, and ending once the window is drawn.
SHOW_WINDOW = """
import os, sys
from pathlib import Path
import ui.cli
from PySide6.QtCore import QSettings
from PySide6.QtTest import QTest
from ui.app.application import application, open_window
qt, folder = application(), Path(sys.argv[1])
window = open_window(QSettings(str(folder / "preferences.ini"), QSettings.Format.IniFormat), folder, None)
shown = QTest.qWaitForWindowExposed(window)
window.repaint()
os._exit(not shown)
"""
# The window at its very first start: Run is pressed at once, and it is closed while the solvers compile.
CLOSE_WINDOW = """
import sys, time
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from tests.benchmarks.window import wait
from ui.app import application
folder = Path(sys.argv[1])
application.QSettings = lambda *_: QSettings(str(folder / "preferences.ini"), QSettings.Format.IniFormat)
application.default_folder = lambda: folder
qt = application.application()
def use():
    (window,) = (each for each in qt.topLevelWidgets() if isinstance(each, application.MainWindow))
    wait(lambda _: window.workspace.site)
    window.workspace.run()
    print(wait(lambda seconds: seconds > 8)[1], time.time(), flush=True)
    window.close()
QTimer.singleShot(0, use)
application.run_window(None)
"""
# Names its cases, and then runs the one that each line of its input asks for.
SEARCH = """
import sys
from engine import *
from engine.site.layouts.generated import refill_site
site = sample_site()
singly = site.with_setting("cart_orders", 1)
cases = {
    "pods": (plan_pods, site, 3e6, {}),
    "pods, one order open": (plan_pods, site.with_setting("station_orders", 1), 1e6, {}),
    "pods, correlation": (plan_pods, site, 1e7, {"objective": "correlation"}),
    "sequence": (plan_sequence, refill_site(300, 300, 3, 8, 0), 1e7, {}),
    "zones": (plan_zones, site, 5e5, {}),
    "zones, return": (plan_zones, singly.with_setting("route", "return"), 1e6, {}),
    "zones, shortest": (plan_zones, site.with_setting("route", "shortest"), 3e5, {}),
    "waves": (plan_waves, site, 3e6, {"parameters": {"headroom": 0}}),
}
print(*cases, sep=";", flush=True)
for line in sys.stdin:
    plan, site, iterations, more = cases[line.strip()]
    print(plan(site, options=Options(iterations=int(iterations), threads=1, **more)).seconds, flush=True)
"""


def seconds_of(*arguments, **environment):
    started = perf_counter()
    subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=os.environ | environment, stdout=subprocess.DEVNULL, check=True
    )
    return perf_counter() - started


def window(folder):
    times = [seconds_of("-c", SHOW_WINDOW, tempfile.mkdtemp(dir=folder)) for _ in range(STARTS)]
    print(f"the window shows after {min(times):.1f} to {max(times):.1f} s", flush=True)


def first_window(folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(Path(folder, "kernels"))}
    said = subprocess.check_output([sys.executable, "-c", CLOSE_WINDOW, folder], cwd=ROOT, env=environment)
    stall, closed = map(float, said.split())
    print(f"while compiling, the longest stall is {stall:.2f} s, and closing takes {time() - closed:.2f} s")


def compiling(folder):
    plan = ("main.py", "plan", "--time-limit", "1", "--out", Path(folder, "plan.xlsx"))
    first, second = (seconds_of(*plan, NUMBA_CACHE_DIR=str(Path(folder, "kernels"))) for _ in range(2))
    print(f"the first plan takes {first:.1f} s, and the next {second:.1f} s: {first / second:.1f} times as long")


def searcher(**environment):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", SEARCH], cwd=ROOT, env=os.environ | environment, **pipes)


def seconds_for(case, process):
    print(case, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def processor(folder):
    name, features = SHIPPED_PROCESSOR
    with searcher() as own, searcher(NUMBA_CPU_NAME=name, NUMBA_CPU_FEATURES=features) as common:
        cases, _ = (each.stdout.readline().strip().split(";") for each in (own, common))
        for case in cases:  # in quick turns, as the machine's speed drifts
            losses = [seconds_for(case, common) / seconds_for(case, own) - 1 for _ in range(TURNS)]
            print(f"{case}: {median(losses):+.0%} on {name}, in the median of {TURNS} turns", flush=True)


PARTS = {part.__name__: part for part in (window, first_window, compiling, processor)}

if __name__ == "__main__":
    for name in parser_of(__doc__, PARTS).parse_args().parts:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[name](scratch)
