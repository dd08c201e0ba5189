"""`standard_error` against the explicit L, the certificate, and measured noise."""

from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.constructions.explicit import factors_of
from certify.counter.private_counter import Counter
from certify.emit.writing import certificate_for
from certify.planning.confidence import standard_errors_for
from tests.constructions.samples import (
    MIXED_BASE,
    OVERLAPPING,
    cascade_plan,
    cascades,
    lift_plan,
    positive,
    upper,
)
from tests.counter.plans import FAMILIES, by_row, tower_plan
from tests.counter.test_streams import sensitivity
from tests.kernel.comparing import towers
from tests.support import run


def error_bars(certificate, epsilon):
    counter = Counter(certificate, epsilon, noise=by_row)
    assert counter.standard_error == 0
    return [counter.standard_error for _ in map(counter.add, [0] * counter.length)]


def assert_bars_are_the_rows_of_l(certificate, epsilon):
    bars = [F(bar) ** 2 * epsilon**2 for bar in error_bars(certificate, epsilon)]
    exact = 2 * sensitivity(certificate) ** 2 * (factors_of(certificate).left() ** 2).sum(axis=1)
    for variance, bar in zip(exact, bars, strict=True):
        assert variance <= bar <= variance * (1 + 1e-6)
    assert sum(bars) / len(bars) <= upper(certificate, "mean_se") * (1 + 1e-14)
    assert max(bars) <= upper(certificate, "max_se") * (1 + 1e-14)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_bar_is_its_own_row_of_l(family):
    assert_bars_are_the_rows_of_l(FAMILIES[family], F(3, 7))


@given(towers(), positive)
def test_the_bars_of_random_towers(witness, epsilon):
    assert_bars_are_the_rows_of_l(certificate_for("mechanism", witness), epsilon)


@settings(max_examples=25)
@given(cascades(), st.lists(positive, min_size=1, max_size=5), st.integers(1, 40))
def test_the_bars_of_random_cascades(tables, weights, n):
    assert_bars_are_the_rows_of_l(cascade_plan(tables, weights, n), 1)


def test_the_command_prints_the_same_bars_rounded_up(tmp_path, injected):
    FAMILIES["tower"].save(plan := tmp_path / "plan.json")
    options = ("count", "--epsilon", "0.5", "--plan", plan)
    header, *lines = run(*options, "--format", "csv", input="1\n" * 120).stdout.splitlines()
    steps, totals, bars = zip(*(line.split(",") for line in lines), strict=True)
    assert header == "step,total,standard_error" and list(map(int, steps)) == list(range(1, 121))
    assert list(totals) == run(*options, input="1\n" * 120).stdout.split()
    excess = np.array(bars, dtype=float) - error_bars(FAMILIES["tower"], 0.5)
    assert min(excess) > -1e-9 and max(excess) < 0.001


@pytest.mark.parametrize("epsilon", ["1e-6", "1", "7"])
def test_a_printed_interval_holds_the_exact_one_and_little_more(tmp_path, injected, epsilon):
    FAMILIES["tower"].save(plan := tmp_path / "plan.json")
    options = ("--epsilon", epsilon, "--plan", plan, "--confidence", "0.95")
    header, *lines = run("count", *options, input="1\n" * 120).stdout.splitlines()
    assert header == "step,total,standard_error,low,high" and len(lines) == 120
    counter = Counter(FAMILIES["tower"], epsilon, noise=by_row)
    for line in lines:
        _, total, error, low, high = map(F, line.split(","))
        exact = counter.add(1)
        radius = standard_errors_for(F(95, 100)) * F(counter.standard_error)
        assert low <= exact - radius and exact + radius <= high
        assert total - low == high - total <= F(217, 100) * error


@pytest.mark.parametrize(
    "certificate",
    [lift_plan(MIXED_BASE, [1], 24), cascade_plan(OVERLAPPING, [1, 1], 24), tower_plan(24)],
    ids=["lift", "cascade", "tower"],
)
def test_the_measured_error_at_single_steps_is_the_bar(certificate, seeded):
    """With the real sampler. A measured deviation is good to about 3.5% after 1,000 runs."""
    bars = np.array(error_bars(certificate, 0.5))
    errors = np.array([Counter(certificate, 0.5).extend([0] * 24) for _ in range(1000)])
    spread = float(standard_errors_for(F(95, 100)))
    ratios = np.sqrt((errors**2).mean(axis=0)) / bars
    for step in (0, 1, 22, 23, bars.argmax(), bars.argmin()):
        assert 0.88 < ratios[step] < 1.12
        # The interval is nearly tight for a single draw, so allow three deviations of the sample.
        assert np.mean(abs(errors[:, step]) <= spread * bars[step]) > 0.95 - 0.021
    assert bars.max() > 1.3 * bars.min(), "or the worst step's bar would pass for every step"
