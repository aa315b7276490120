"""The README's animation of a plan being played. `python -m tests.animation` records it from the real window."""

import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageQt
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from engine import Monitor, Options, plan_site, sample_site
from engine.project.model import Project
from ui.app.application import application
from ui.app.window import MainWindow
from ui.files.document import checked

FILE = Path(__file__).parents[1] / "docs" / "images" / "playing.gif"
SCENES = {"sequence": (8, 12), "waves": (0, 6)}  # by page: the steps that are played, from and to
FRAMES_A_SCENE, FRAME_MILLISECONDS, WIDTH = 80, 70, 1024


def frames_of(window, scenes, count):
    for name, (first, last) in scenes.items():
        window.show_page(name)
        for position in np.linspace(first, last, count):
            window.pages[name].playback.seek(position)
            QApplication.processEvents()
            frame = ImageQt.fromqimage(window.grab().toImage()).convert("RGB")
            yield frame.resize((WIDTH, WIDTH * frame.height // frame.width), Image.Resampling.LANCZOS)


def write_animation(frames, path):
    """One palette for all frames lets the file store only what changes."""
    samples = frames[:: max(1, len(frames) // 8)]
    palette = Image.fromarray(np.vstack([np.asarray(each) for each in samples])).quantize(
        255, Image.Quantize.FASTOCTREE
    )
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(path, save_all=True, append_images=rest, duration=FRAME_MILLISECONDS, loop=0)


def main():
    application()
    site = sample_site()
    project = Project(site.draft, plan_site(site, Options(time_limit=2)))
    with tempfile.TemporaryDirectory() as scratch:
        window = MainWindow(QSettings(str(Path(scratch, "preferences.ini")), QSettings.Format.IniFormat), Path(scratch))
        window.resize(1366, 728)
        window.show()
        window.document.take(checked(project, Monitor()), sample=True)
        write_animation(list(frames_of(window, SCENES, FRAMES_A_SCENE)), FILE)
        window.hide()
        window.close()


if __name__ == "__main__":
    main()
