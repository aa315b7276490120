"""How well the window keeps up: frames a second in playback, the longest stall, and the wait after Stop.

    python -m tests.benchmarks.window [SITE]

Without a site, it has 5,000 pods and 13,750 picking locations. Run it on a real display.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QObject, QSettings, QTimer

from engine import Monitor, Options
from engine.planners.registry import PLANNERS
from engine.planners.running import plannable
from tests.benchmarks.scale import pod_sheets, wave_sheets, write_sheets, zone_sheets
from ui.app.application import application, open_window


def wait(done):
    """Runs the event loop until `done(seconds)`. Returns the seconds, and the loop's longest stall."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [perf_counter()]

    def tick():
        ticks.append(perf_counter())
        if done(ticks[-1] - ticks[0]):
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    return ticks[-1] - ticks[0], np.diff(ticks).max()


class FrameCounter(QObject):
    frames = 0

    def eventFilter(self, watched, event):
        self.frames += event.type() == QEvent.Type.Paint
        return False


def frame_rate(page, speed):
    counter = FrameCounter()
    page.playback.seek(0)
    page.playback.speed = speed
    page.canvas.installEventFilter(counter)
    page.playback.toggle()
    seconds, _ = wait(lambda seconds: seconds > 3 or not page.playback.playing)
    page.playback.pause()
    return counter.frames / seconds


def measure(window):
    workspace = window.workspace

    def idle(_):
        return not workspace.jobs.busy

    print("opening: {:.1f} s, longest stall {:.3f} s".format(*wait(idle)))
    names = plannable(workspace.site)
    for name in names:
        PLANNERS[name].methods.compiled(Options(), Monitor(), workspace.site)
    for name in names:
        window.show_page(name)
        page, waits = window.pages[name], []
        for after in (0.3, 1, 2, 4):
            workspace.options[name] = replace(page.options(), time_limit=10)
            workspace.run([name])
            wait(lambda seconds, after=after: seconds > after)
            workspace.jobs.stop()
            waits.append(wait(idle)[0])
        workspace.options[name] = replace(page.options(), time_limit=3)
        workspace.run([name])
        print(f"{name}: longest stall {wait(idle)[1]:.3f} s, Stop", ", ".join(f"{each:.2f} s" for each in waits))
        for zoom in (1, 3, 4):
            page.canvas.zoom(zoom)
            wait(lambda seconds: seconds > 0.5)
            rates = ", ".join(f"{frame_rate(page, speed):.0f} at {speed}×" for speed in (1, 50))
            print(f"  {page.canvas.scale:.0f} pixels a unit, frames a second: {rates}", flush=True)


if __name__ == "__main__":
    application()
    with tempfile.TemporaryDirectory() as folder:
        if len(sys.argv) == 1:
            pods, waves = pod_sheets(12_500, 5000, 500_000), wave_sheets(12_500, 250, 500_000)
            skus = {"SKUs": pods["SKUs"] | waves["SKUs"]}
            write_sheets(zone_sheets(12_500, 60, 10, 25, 500_000) | pods | waves | skus, folder)
        preferences = QSettings(str(Path(folder, "preferences.ini")), QSettings.Format.IniFormat)
        opened = open_window(preferences, Path(folder), Path(sys.argv[1] if sys.argv[1:] else folder))
        opened.resize(1366, 728)
        measure(opened)
        opened.hide()  # so that it does not ask about saving
        opened.close()
