"""Two routes to a cascade's error: explicit matrices, and the kernel's table of w."""

import os
import random
from dataclasses import astuple
from fractions import Fraction as F
from math import log2

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.checking.certificate import witness_of
from certify.constructions.cascading import correction, tower_factors
from certify.constructions.explicit import factors_of, unroll_cascade
from certify.emit.cascade import emit_cascade
from certify.kernel import cascade
from certify.kernel.errors import InputError
from certify.kernel.tower import Tower
from certify.kernel.verdict import no_progress
from tests.constructions.definitions import dense_cascade, errors_of, prefix_sums
from tests.constructions.samples import (
    DRIFTING_LEFT,
    OVERLAPPING,
    cascade_plan,
    cascades,
    positive,
    shipped,
    tables_of,
    upper,
)

RECORDS = ["cascade-max", "cascade-mean"]
THOROUGH = os.environ.get("HYPOTHESIS_PROFILE") == "thorough"


def kernel_w(tables):
    values, denominator = cascade.step_errors(tables, tables, no_progress)
    return [F(value, denominator) for value in values]


@settings(max_examples=25)
@given(cascades(), st.lists(positive, min_size=1, max_size=4), st.integers(1, 24))
def test_explicit_factors_follow_the_definition_and_multiply_to_t(tables, weights, n):
    factors = unroll_cascade(emit_cascade(*tables), weights, n)
    left, right = dense_cascade(*tables, weights, n)
    assert np.array_equal(factors.left(), left) and np.array_equal(factors.right(), right)
    assert (left @ right == prefix_sums(n)).all()
    assert astuple(factors.errors()) == errors_of(left, right)

    certificate, errors = cascade_plan(tables, weights, n), factors.errors()
    assert errors.right_norm == sum(weights)
    assert errors.max_se <= upper(certificate, "max_se")
    assert errors.mean_se <= upper(certificate, "mean_se")


@settings(max_examples=10)
@given(cascades())
def test_each_middle_level_adds_at_most_w_and_just_that_away_from_the_ends(tables):
    tables, n = tables_of(*tables), 100
    m, w = tables.radix, kernel_w(tables)
    tower = Tower.of_cascade(n, tables, [F(1)] * 4)
    left, kept, first = tower_factors(tower).left(), tower.kept_indices(), n
    for level in (1, 2):
        added = (left[:, first : first + len(kept[level])] ** 2).sum(axis=1)
        first += len(kept[level])
        for t in range(1, n + 1):
            bound, margin = w[tables.phases * t // m**level % len(w)], m * 5
            assert added[t - 1] <= bound
            if kept[level].start + margin <= t // m**level < kept[level].stop - margin:
                assert added[t - 1] == bound


@pytest.mark.parametrize(
    ("tables", "weights"),
    [
        (OVERLAPPING, [1, F(2, 3), F(5, 4), 1, 2]),
        (DRIFTING_LEFT, [F(3, 2), 1, 2, F(1, 2), 1]),
    ],
)
def test_the_kernels_bound_is_never_below_the_explicit_error(tables, weights):
    for n in range(1, 301):
        certificate = cascade_plan(tables, weights, n)
        errors = factors_of(certificate).errors()
        assert errors.max_se <= upper(certificate, "max_se")
        assert errors.mean_se <= upper(certificate, "mean_se")
    assert errors.mean_se > 0.75 * upper(certificate, "mean_se")


@pytest.mark.parametrize("name", ["cascade-mean", "cascade-max"])
def test_shipped_tables_pass_as_a_factorization(name):
    n = 2000 if THOROUGH else 800
    factors = unroll_cascade(shipped(name), [1, 1, 2], n)
    certificate = factors.certificate()
    assert certificate.verdict.notes == ("LR = T holds exactly as given.",)
    assert upper(certificate, "right_norm") == 4
    tables = cascade.read(witness_of(shipped(name)))
    fractions = [
        [[F(x, t.denominator) for x in row] for row in t.rows] for t in vars(tables).values()
    ]
    by_rule = cascade_plan(fractions, [1, 1, 2], n)
    for error in ("max_se", "mean_se"):
        assert 0.8 * upper(by_rule, error) < upper(certificate, error) <= upper(by_rule, error)


def row_square(tables, height, t):
    """The exact squared norm of row t of L at n = radix^height, with equal level weights."""
    tower = Tower.of_cascade(tables.radix**height, tables, [F(1)] * (height + 1))
    kept, position = tower.kept_indices(), tables.phases * t // tower.length
    top = sum(tables.soft_step(position, index) ** 2 for index in kept[-1])
    total = F(top, tables.offsets.denominator**2)
    for level, indices in enumerate(kept[:-1]):
        row = correction(tower, level, t)
        inside = (x for index, x in enumerate(row.integers, row.start) if index in indices)
        total += row.scale**2 * sum(x * x for x in inside)
    return total


def test_sampled_rows_are_rows_of_the_explicit_matrix():
    tables = tables_of(*OVERLAPPING)
    squares = (tower_factors(Tower.of_cascade(27, tables, [F(1)] * 4)).left() ** 2).sum(axis=1)
    assert [row_square(tables, 3, t) for t in range(1, 28)] == list(squares)


@pytest.mark.parametrize("name", RECORDS)
def test_row_norms_grow_by_w_for_each_level(name):
    """Appending a digit to t keeps its levels and adds one, whose cost the kernel's w gives."""
    tables = cascade.read(witness_of(shipped(name)))
    m, phases, w = tables.radix, tables.phases, kernel_w(tables)
    first = cascade.step_errors(tables, None, no_progress)
    generator, growth = random.Random(name), []
    for _ in range(2):
        longest, rest = generator.randrange(m**30 // 3, 2 * m**30 // 3), []
        for height in (6, 7, 20, 21, 30):
            t = longest // m ** (30 - height)
            predicted = [w[phases * t // m**j % len(w)] for j in range(1, height)]
            ends = row_square(tables, height, t) - sum(predicted)
            rest.append(ends - F(first.values[t % m], first.denominator))
        # What is left comes from the top, and is the same at every height.
        assert len(set(rest)) == 1
        growth += predicted
    constant = 2 * sum(growth) / len(growth) / log2(m) ** 3
    assert constant == pytest.approx(float(upper(shipped(name), "mean_constant")), rel=0.05)


@pytest.mark.parametrize(
    ("name", "weights", "length", "message"),
    [
        ("cascade-max", [], 5, "at least one level"),
        ("cascade-max", [1, 0], 5, "must be positive"),
        ("cascade-max", [1], 0, "at least 1"),
        ("cascade-max", [1], 10**9, "limit 'dimension'"),
        ("base-max-0004", [1], 5, "kind 'cascade'"),
    ],
)
def test_bad_arguments_are_refused(name, weights, length, message):
    with pytest.raises(InputError, match=message):
        unroll_cascade(shipped(name), weights, length)
