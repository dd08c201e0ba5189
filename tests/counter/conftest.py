import os
import random

import pytest

from tests.counter.plans import by_row


@pytest.fixture
def seeded(monkeypatch):
    """Replaces the system's randomness, and nothing else, so that a test cannot fail by chance."""
    monkeypatch.setattr(os, "urandom", random.Random(0).randbytes)


@pytest.fixture
def injected(monkeypatch):
    """The command has no flag for injected noise, so replace the sampler behind it."""
    monkeypatch.setattr("certify.counter.running_totals._secure", by_row)


@pytest.fixture
def state(tmp_path, monkeypatch):
    monkeypatch.setattr("certify.counter.state.store.LOCK_SECONDS", 0)
    return tmp_path / "run.state"
