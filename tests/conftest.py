import os
import threading

import pytest
from hypothesis import HealthCheck, settings

os.environ["QT_QPA_PLATFORM"] = "offscreen"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sample():
    from engine import sample_site

    return sample_site()


@pytest.fixture(scope="session")
def sample_plans(sample):
    from engine import Options, plan_site

    return plan_site(sample, Options(iterations=100_000, threads=2))


@pytest.fixture(autouse=True)
def no_leaked_threads():
    before = set(threading.enumerate())
    yield
    leaked = [thread for thread in set(threading.enumerate()) - before if not thread.daemon]
    for thread in leaked:
        thread.join(60 if thread.name.startswith("compile") else 1)  # a compiler finishes its kernel first
    assert not [thread.name for thread in leaked if thread.is_alive()]


@pytest.fixture(autouse=True)
def own_log(tmp_path, monkeypatch):
    monkeypatch.setattr("ui.log.log_file", lambda: tmp_path / "slotwise.log")
