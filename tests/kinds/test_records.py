"""Each kind and each quantity of the kernel has a record, with all that its bounds need."""

import subprocess
import sys
from functools import cache
from typing import get_args

import pytest

from certify.checking.check import check
from certify.kernel import verdict
from certify.kernel.quantities import QUANTITIES
from certify.kinds import KINDS, workload_coq
from certify.kinds.quantities import FORMS, coq_form
from certify.kinds.record import Picture
from certify.plots.subjects import PICTURES
from tests.report import workloads
from tests.support import CERTIFICATES, ROOT


@cache
def examples():
    """Verdicts on small certificates that cover every kind."""
    small = [path for path in CERTIFICATES.glob("*.json") if path.stat().st_size < 60_000]
    return [file.verdict for file in check(*small, workloads.training(), workloads.floor()).files]


def test_every_kind_has_a_record():
    assert set(KINDS) == set(verdict.KINDS)


def test_every_quantity_has_a_record():
    assert set(FORMS) == set(QUANTITIES)


def test_every_picture_has_a_function_that_draws_it():
    assert {kind.picture for kind in KINDS.values()} - {None} == set(PICTURES)
    assert set(get_args(Picture)) == set(PICTURES)


@pytest.mark.parametrize("kind", KINDS)
def test_a_headline_says_something_of_every_example(kind):
    headline = set(KINDS[kind].headline)
    bounded = [set(each.bounds) for each in examples() if each.kind == kind]
    assert bounded and headline <= set(QUANTITIES)
    assert all(names & headline - {"n"} for names in bounded)


def test_every_side_that_a_witness_bounds_has_a_coq_form():
    bounds = [item for each in examples() for item in each.bounds.items()]
    sides = {(name, "<=") for name, bound in bounds if bound.upper is not None}
    sides |= {(name, ">=") for name, bound in bounds if bound.lower is not None}
    assert {name for name, _ in sides} == set(QUANTITIES)
    forms = {side: coq_form(*side) or workload_coq.FORMS.get(side, "") for side in sides}
    assert [side for side, form in forms.items() if "{x}" not in form] == []


def test_the_records_load_no_numerical_library():
    script = "import sys, certify.kinds.quantities; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "certify.kinds" in loaded and not {"numpy", "scipy", "matplotlib"} & set(loaded)
