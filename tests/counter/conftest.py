import os
import random

import pytest


@pytest.fixture
def seeded(monkeypatch):
    """Replaces the system's randomness, and nothing else, so that a test cannot fail by chance."""
    monkeypatch.setattr(os, "urandom", random.Random(0).randbytes)
