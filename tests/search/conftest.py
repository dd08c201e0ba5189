import pytest

from certify.search.base_starts import base_starts


@pytest.fixture
def few_starts(monkeypatch):
    for module in ("factorization", "workload"):
        name = f"certify.search.{module}.base_starts"
        monkeypatch.setattr(name, lambda *arguments: base_starts(*arguments)[::12])
