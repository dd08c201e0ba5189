"""Budgeted cascades, against their definition and `certify check`."""

from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.standalone.support import (
    BUDGETED,
    MARGIN,
    assert_checkers_agree,
    bounds_of,
    encode,
    mp,
    real,
    table,
    values,
)
from tests.standalone.witnesses import budgeted_cascades, divisors

KIND = "budgeted-cascade"


def by_definition(witness):
    """Both constants times log₂³ m, with no rounding and a wide window; nothing if a λ ≤ 0."""
    m, M = witness["radix"], witness["phases"]
    s, q, psi, phi = (values(witness[x]) for x in ("weights", "offsets", "budget", "potential"))

    def at(rows, i):
        row = rows[i % len(rows)]
        return {k - len(row) // 2: x for k, x in enumerate(row)}

    @cache
    def step(a, i):
        return (i < a // M) + at(q, a).get(i - a // M, 0)

    @cache
    def spread(a, i):
        return sum(x * step(a, i // m + k) for k, x in at(s, i).items() if x)

    @cache
    def scale(i):
        return 1 + at(psi, i)[0] - sum(x * at(psi, i // m + k)[0] for k, x in at(s, i).items())

    def error(a):
        near = range(a // M - 6 * m, a // M + 6 * m)
        return sum((x / scale(i)) ** 2 for i in near if (x := step(a, i) - spread(a // m, i)))

    if min(map(scale, range(-m * m, m * m))) <= 0:
        return {}
    w = {a: error(a) for a in range(-M * m * m, 0)}  # Not the period that the checkers visit.
    top = max(x + at(phi, a)[0] - at(phi, a // m)[0] for a, x in w.items())
    return {"max_constant": 2 * top, "mean_constant": 2 * Fraction(sum(w.values()), len(w))}


def assert_agreement(first, witness):
    bounds = second.judge(encode(KIND, witness)).derived.bounds
    short = all(len(str(bound)) < 900 for bound in bounds.values())
    rational = ["max_constant", "mean_constant"] * (short and witness["radix"] in (2, 4))
    assert_checkers_agree(first, KIND, witness, rational)
    if not bounds:
        assert first(encode(KIND, witness, "max_constant <= " + "9" * 200))["exit_status"] == 1


@settings(max_examples=25)
@given(budgeted_cascades())
def test_the_bounds_match_the_definition(witness):
    truths, verdict = by_definition(witness), second.judge(encode(KIND, witness))
    assert {name for name, _ in verdict.derived.bounds} == set(truths)
    assert truths or (verdict.status == 1 and "not positive" in verdict.problem)
    for name, truth in truths.items():
        truth = real(Fraction(truth)) / mp.log(witness["radix"], 2) ** 3
        assert truth * (1 - mp.mpf(2) ** -700) <= real(verdict.derived.bounds[name, "<="])
        assert real(verdict.derived.bounds[name, "<="]) <= truth * (1 + real(MARGIN))


@given(budgeted_cascades())
def test_the_checkers_agree(first, witness):
    assert_agreement(first, witness)


@pytest.mark.parametrize(("m", "M"), [(2, 3), (4, 3), (6, 1)])
@settings(max_examples=3)
@given(st.data())
def test_just_the_permitted_numbers_of_rows_are_read(first, m, M, data):
    periods = {"weights": m * m, "offsets": M * m, "budget": m, "potential": M * m}
    full = data.draw(budgeted_cascades((m, M, *periods.values())))
    for name, period in periods.items():
        for count in {0, 5, period + 1, 2 * period, *divisors(period)}:
            witness = full | {name: full[name] | {"rows": (3 * full[name]["rows"])[:count]}}
            if count in divisors(period):
                assert_agreement(first, witness)
            else:
                assert_status(first, witness, 2, "rows")


def assert_status(first, witness, status, problem):
    data = encode(KIND, witness, "max_constant <= 1000000000")
    verdict = second.judge(data)
    assert verdict.status == first(data)["exit_status"] == status and problem in verdict.problem


@pytest.mark.parametrize(
    ("change", "status", "problem"),
    [
        ({"budget": table([0], [99], denominator=100)}, 0, ""),
        ({"budget": table([0], [1]), "weights": table([1])}, 1, "lambda(2) is not positive"),
        ({"budget": table([1], [0]), "weights": table([1])}, 1, "lambda(1) is not positive"),
        ({"budget": table([0], [3]), "weights": table([1])}, 1, "lambda(2) is not positive"),
        ({"weights": table(*[[0, 1, 0]] * 3, [0, 2, -1])}, 1, "negative entry"),
        ({"weights": table([1], [1], [1], [0])}, 1, "sum to 1"),
        ({"weights": table([1, 0])}, 2, "odd"),
        ({"offsets": table([0, 0])}, 2, "odd"),
        ({"budget": table([0, 0, 0])}, 2, "size"),
        ({"potential": table([0], [0, 0])}, 2, "size"),
        ({"weights": table([2]), "potential": table([0, 0])}, 2, "size"),
        ({"radix": 148}, 2, "--limit table=N"),
    ],
)
def test_requirements_shapes_and_limits(first, change, status, problem):
    assert_status(first, BUDGETED | change, status, problem)


def test_rounded_weights_are_the_same_in_both_checkers(first):
    budget = table([3**120], [5**80], [7**67], [11**55], denominator=2**200)
    weights = table(*([i, 17 - i, 0] for i in range(16)), denominator=17)
    witness = BUDGETED | {"radix": 4, "weights": weights, "budget": budget}
    truths, bounds = by_definition(witness), bounds_of(KIND, witness)
    for name, truth in truths.items():
        bound = bounds[name, "<="]
        assert truth / 8 < bound < truth / 8 * (1 + MARGIN)
        for number, status in (bound, 0), (bound * (1 - Fraction(1, 2**200)), 1):
            data = encode(KIND, witness, f"{name} <= {number}")
            assert second.judge(data).status == first(data)["exit_status"] == status


def test_costly_tables_are_refused_unchecked():
    witness = BUDGETED | {"radix": 128, "phases": 4, "offsets": table([0] * 2001)}
    verdict = second.judge(encode(KIND, witness))
    assert verdict.status == 2 and "--limit work=N" in verdict.problem
