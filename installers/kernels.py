"""Compiles every method for every kind of site, as the Windows program ships them: `python installers/kernels.py DIR`.

They are compiled for a processor level that any office PC has.
"""

import os
import shutil
import sys
from pathlib import Path

from tqdm import tqdm

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from engine.planners.registry import PLANNERS
from engine.progress import Monitor, Progress
from engine.solving.compiling import store
from engine.solving.compiling.preparing import prepare
from engine.solving.methods import Rehearsal


def all_rehearsals() -> list[Rehearsal]:
    return [
        Rehearsal(method, methods.toys, kind)
        for methods in (planner.methods for planner in PLANNERS.values())
        for method in methods.offered
        for kind in methods.kinds
    ]


def main(folder: Path) -> None:
    name, features = store.SHIPPED_PROCESSOR
    shutil.rmtree(folder, ignore_errors=True)
    os.environ.update(NUMBA_CPU_NAME=name, NUMBA_CPU_FEATURES=features, NUMBA_CACHE_DIR=str(folder.absolute()))
    with tqdm(desc="Compiling the solvers", total=100, disable=None) as bar:

        def show(progress: Progress) -> None:
            bar.update(round(100 * (progress.fraction or 0)) - bar.n)

        prepare({each: each.parts for each in all_rehearsals()}, Monitor(show))
    store.own_folder().rename(shipped := folder / store.SHIPPED.name)
    (shipped / store.SOURCE_MARK).write_text(store.source_digest(), "ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
