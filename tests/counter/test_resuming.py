"""A resumed run is the same run: the same totals, and no row measured twice."""

import shutil
import tempfile
from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.constructions.explicit import factors_of
from certify.counter.private_counter import Counter
from certify.emit.writing import certificate_for
from tests.constructions import samples
from tests.constructions.samples import MIXED_BASE, OVERLAPPING, cascade_plan, lift_plan
from tests.counter.plans import FAMILIES, by_row, items_for, text_of, tower_plan
from tests.kernel.comparing import towers
from tests.support import run

FROZEN = Path(__file__).parent / "version-1"


def assert_resumes(certificate, stops):
    unbroken = Counter(certificate, F(3, 7), noise=by_row)
    items, drawn = items_for(unbroken.length), set()

    def once(row, scale):
        assert row not in drawn
        drawn.add(row)
        return by_row(row, scale)

    with tempfile.TemporaryDirectory() as folder:
        for start, stop in pairwise(sorted({0, len(items), *(s % len(items) for s in stops)})):
            with Counter(certificate, F(3, 7), state=Path(folder, "s"), noise=once) as counter:
                assert counter.steps == start
                counter.extend(items[start:stop])
                assert counter.resend(start + 1) == list(map(unbroken.add, items[start:stop]))


@pytest.mark.parametrize("family", FAMILIES)
def test_a_restart_after_every_step_changes_nothing(family):
    assert_resumes(FAMILIES[family], range(120))


@pytest.mark.parametrize("tables", [samples.DRIFTING_LEFT, samples.DRIFTING_RIGHT])
def test_cascades_whose_indices_drift(tables):
    assert_resumes(cascade_plan(tables, [1, 2, 3], 90), range(0, 120, 4))


def test_a_lift_resumes_inside_a_copy_that_is_reversed_twice():
    assert_resumes(lift_plan(samples.EXACT_BASE, [2, F(1, 3), F(4, 5)], 312), range(0, 312, 7))


weights = st.lists(samples.positive, min_size=1, max_size=4)


@settings(max_examples=40)
@given(
    towers(60).map(lambda witness: certificate_for("mechanism", witness))
    | st.builds(cascade_plan, samples.cascades(), weights, st.integers(1, 150))
    | st.builds(lift_plan, samples.bases(), st.just([1, F(1, 2), 3]), st.integers(1, 40)),
    st.lists(st.integers(1, 150), min_size=2, max_size=5),
)
def test_random_plans_and_restarts(certificate, stops):
    assert_resumes(certificate, stops)


@pytest.mark.parametrize(
    "certificate",
    [
        cascade_plan(OVERLAPPING, [1], 10**9),
        cascade_plan(OVERLAPPING, [1] * 3, 9000),
        lift_plan(MIXED_BASE, [1] * 9, 10**8),
        tower_plan(9000),
    ],
    ids=["items", "cascade", "lift", "tower"],
)
def test_the_state_does_not_grow_with_the_stream(certificate, state, monkeypatch):
    monkeypatch.setattr("certify.counter.state.store.KEPT_STEPS", 500)
    sizes = []
    with Counter(certificate, 1, state=state, noise=by_row) as counter:
        for _ in range(18):
            counter.extend([1] * 500)
            sizes.append(state.stat().st_size)
    assert max(sizes) <= sizes[1] + 8192


def without_bars(table):
    """A state holds no error bars, so a later release may give sharper ones."""
    return [line.rpartition(",")[0] for line in table.splitlines()]


@pytest.mark.parametrize("family", ["items", "lift", "cascade", "tower"])
def test_a_frozen_state_goes_on_as_its_run_would_have(family, state, monkeypatch):
    """Each holds 41 steps of two columns, the last 11 not delivered. Never rewrite these files."""
    used = factors_of(FAMILIES[family]).left()[:41].any(axis=0)

    def new_noise(row, scale):
        assert not used[row], "the noise of this row must come from the file"
        return by_row(row, scale)

    monkeypatch.setattr("certify.counter.running_totals._secure", new_noise)
    shutil.copy(FROZEN / f"{family}.state", state)
    table = "a,b\n" + text_of(f"{item},{item * item}" for item in items_for(60))
    result = run("count", "--state", state, "--replay", "--format", "csv", input=table)
    expected = without_bars((FROZEN / f"{family}.csv").read_text())
    assert (result.exit_code, without_bars(result.stdout)) == (0, expected[:1] + expected[31:])
    result = run("count", "--state", state, "--resend", "1", "--format", "csv", input="")
    assert without_bars(result.stdout) == expected
