import pytest

from engine.writing import safe_files


@pytest.fixture(autouse=True)
def _short_pauses(monkeypatch):
    monkeypatch.setattr(safe_files, "PAUSES", (0, 0, 0))
