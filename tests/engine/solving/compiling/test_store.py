import errno
import shutil
import sys
from importlib import import_module
from pathlib import Path

import pytest
from numba.core.registry import CPUDispatcher, cpu_target

from engine.solving.compiling import store
from tests.engine.solving.compiling.toy_kernel import fresh


def compiles():
    doubled = fresh()
    assert doubled(21) == 42
    return bool(doubled.stats.cache_misses)


def test_a_kernel_is_compiled_once_whichever_program_asks(monkeypatch):
    assert compiles()
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", "slotwise-cli.exe")
    assert not compiles()


def test_each_signature_has_its_own_code():
    assert (fresh()(2), fresh()(0.25), fresh()(2), fresh()(0.25)) == (4, 0.5, 4, 0.5)
    assert len(list(store.own_folder().iterdir())) == 2


@pytest.mark.parametrize(
    "damaged", [lambda data: b"", lambda data: data[:-9], lambda data: data[:2000] + bytes(64) + data[2064:]]
)
def test_a_damaged_file_is_replaced(damaged):
    assert compiles()
    (file,) = store.own_folder().iterdir()
    file.write_bytes(damaged(file.read_bytes()))
    assert (compiles(), compiles()) == (True, False)


def test_a_full_drive_costs_only_time(monkeypatch):
    def fail(path, data):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fail)
    assert (compiles(), compiles(), list(store.own_folder().iterdir())) == (True, True, [])


def test_so_does_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "own").touch()
    assert compiles()


def test_shipped_kernels_come_first_and_one_that_does_not_load_is_compiled(monkeypatch):
    monkeypatch.setattr(store, "SHIPPED_PROCESSOR", cpu_target.target_context.codegen().magic_tuple()[1:])
    assert compiles()
    shutil.move(store.own_folder(), store.SHIPPED)
    assert (compiles(), store.own_folder().exists()) == (False, False)
    store.write(next(store.SHIPPED.iterdir()), b"from another world")
    assert compiles()


def test_the_folder_changes_with_what_kernels_take_in(tmp_path, monkeypatch):
    sources = {"planners/loop.py": "from engine.limits import MOST\nfrom engine.solving.jit import kernel\n"}
    sources |= {"limits.py": "MOST = 1", "planners/wording.py": ""}
    for name, text in sources.items():
        (file := tmp_path / "engine" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
    monkeypatch.setattr(store, "ROOT", tmp_path)
    digests = [store.source_digest.__wrapped__()]
    for name, text in sources.items():
        (tmp_path / "engine" / name).write_text(f"{text}\n# changed")
        digests.append(store.source_digest.__wrapped__())
    assert (len(set(digests)), digests[-1]) == (3, digests[-2])


def test_the_folder_goes_by_the_source_of_every_compiled_function():
    files = [file.relative_to(store.ROOT) for file in (store.ROOT / "engine").rglob("[!_]*.py")]
    modules = [import_module(".".join(file.with_suffix("").parts)) for file in files]
    compiled = [each for module in modules for each in vars(module).values() if isinstance(each, CPUDispatcher)]
    sources = {Path(each.py_func.__code__.co_filename) for each in compiled}
    assert sources and sources - set(store.kernel_sources()) == set()
