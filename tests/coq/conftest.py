import os

import pytest

from certify.coq import compiler
from certify.coq.compiler import Compiler

FINGERPRINTS = {}


@pytest.fixture(autouse=True)
def _one_probe_for_each_installation(monkeypatch):
    """Each run of Coq starts with a probe of Bignums, which takes half a second."""
    probe = Compiler.fingerprint

    def remembered(found, stop):
        key = found, compiler.BIGNUMS_PROBE, *map(os.environ.get, compiler.PATH_VARIABLES)
        if key not in FINGERPRINTS:
            FINGERPRINTS[key] = probe(found, stop)
        return FINGERPRINTS[key]

    monkeypatch.setattr(Compiler, "fingerprint", remembered)
