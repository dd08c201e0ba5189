"""Enclosures contain the true value, printing rounds outward, and no trap of FLINT's is sprung."""

import sys
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq, fmpz
from hypothesis import example, given
from hypothesis import strategies as st

from certify.kernel import enclosures
from certify.kernel.bounds import Bound, exactly, rounded_down, rounded_up
from certify.kernel.claims import parse_claim
from certify.kernel.enclosures import ln, log2, root
from certify.kernel.errors import InputError, Rejected, require
from certify.kernel.limits import DEFAULT_LIMITS, Limits
from certify.kernel.quantities import statement
from certify.kernel.reader import Node
from tests.kernel.definitions import mp, rational, real

sizes = st.integers(1, 50) | st.integers(1, 2**200) | st.integers(0, 3300).map(lambda k: 2**k + 1)
positive = st.builds(Fraction, sizes, sizes)
WIDTH = Fraction(1, 2**120)


@given(positive)
@example(Fraction(1, 10**999))
@example(Fraction(1, 2))
@example(Fraction(2))
def test_logarithms_contain_the_true_value_tightly(excess):
    true = mp.log1p(real(excess))
    low, high = ln(1 + excess)
    assert low < rational(true) < high < low * (1 + WIDTH)
    low, high = log2(1 + excess)
    assert low == high or low < rational(true / mp.ln2) < high < low * (1 + WIDTH)
    assert low != high or 2**low == 1 + excess


def test_log2_allows_for_the_error_of_both_logarithms():
    for x in (3, Fraction(4, 3), 10**30):
        low, high = log2(x)
        assert low * ln(2).upper <= ln(x).lower and ln(x).upper <= high * ln(2).lower


@pytest.mark.parametrize("exponent", [0, 1, 3, 64, 3000])
def test_log2_of_a_power_of_two_is_exact(exponent):
    assert log2(2**exponent) == log2(Fraction(2**exponent)) == (exponent, exponent)
    assert ln(1) == (0, 0)


@given(positive, st.integers(2, 3))
def test_roots_contain_the_true_value_and_are_exact_when_rational(x, degree):
    low, high = root(x, degree)
    assert low**degree <= x <= high**degree and high <= low * (1 + WIDTH)
    assert root(x**degree, degree) == (x, x)


@given(positive, st.sampled_from([1, -1]), st.integers(1, 30))
def test_printed_numbers_round_outward_by_less_than_their_last_digit(x, sign, digits):
    low, high = Fraction(rounded_down(sign * x, digits)), Fraction(rounded_up(sign * x, digits))
    assert low <= sign * x <= high <= low + x * Fraction(10) ** (1 - digits)


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (Bound(upper=Fraction(1, 3)), "at most 0.333333334"),
        (Bound(lower=Fraction(2, 3)), "at least 0.666666666"),
        (Bound(lower=Fraction(-1, 3)), "at least -0.333333334"),
        (Bound(upper=Fraction(2)), "at most 2"),
        (Bound(lower=Fraction(1), upper=Fraction(2)), "at least 1 and at most 2"),
        (Bound(lower=Fraction(3, 2), upper=Fraction(3, 2)), "exactly 1.5"),
        (
            Bound(lower=Fraction(1, 3), upper=Fraction(1, 3)),
            "at least 0.333333333 and at most 0.333333334",
        ),
        (
            Bound(lower=Fraction(-1, 3), upper=Fraction(-1, 3)),
            "at least -0.333333334 and at most -0.333333333",
        ),
        (exactly(10**20 + 1), "exactly 100000000000000000001"),
    ],
)
def test_a_statement_says_no_more_than_the_bound(bound, words):
    assert statement("psi_minimum", {"psi_minimum": bound}).endswith(f" is {words}.")


@pytest.mark.parametrize("doubt", [False, None, 1, "yes", arb(0), arb("nan"), arb(1, 2) > 0])
def test_require_accepts_nothing_but_true(doubt):
    # A ball is truthy even when it is zero, and a comparison is False when it is uncertain.
    with pytest.raises(Rejected, match="why"):
        require(doubt, "why")


def test_no_ball_or_flint_rational_leaves_the_enclosures():
    # max() is wrong on balls, and an fmpq never equals a Fraction.
    for interval in (ln(3), log2(3), log2(4), root(Fraction(2), 2), root(Fraction(0), 3)):
        assert {type(end) for end in interval} == {Fraction}
        assert {type(part) for end in interval for part in end.as_integer_ratio()} == {int}


@pytest.mark.parametrize("x", [0, -1, -2, Fraction(1, 2), 1 - Fraction(1, 10**40)])
def test_a_logarithm_outside_its_domain_is_a_rejection_and_not_nan(x):
    for function in (ln, log2):
        with pytest.raises(Rejected, match="the logarithm of a number below 1"):
            function(x)


def test_a_negative_root_is_a_rejection_and_does_not_reach_flint():
    assert root(Fraction(0), 2) == (0, 0)
    for degree in (2, 3):
        with pytest.raises(Rejected, match="the root of a negative number"):
            root(Fraction(-1, 10**40), degree)


def test_a_nan_from_flint_is_a_rejection(monkeypatch):
    monkeypatch.setattr(enclosures, "arb", lambda _: arb(-2))
    with pytest.raises(Rejected, match="could not be enclosed"):
        ln(2)


@pytest.mark.parametrize("exponent", [2**26, -(2**26)])
def test_a_huge_exponent_is_a_rejection_and_not_a_wrong_fraction(exponent):
    with pytest.raises(Rejected, match="to represent"):
        enclosures._exact(arb(2) ** exponent)


def test_the_global_precision_is_neither_used_nor_changed():
    expected = ln(Fraction(11, 10))
    with ctx.workprec(2):
        assert ln(Fraction(11, 10)) == expected and ctx.prec == 2


def test_flint_is_only_handed_digits_that_a_pattern_has_matched():
    assert fmpz("9007199 254740992") == 2**53 and fmpq(1, 2) != Fraction(1, 2)  # the traps
    with pytest.raises(InputError, match="expected an integer"):
        Node("9007199 254740992", "x", DEFAULT_LIMITS).integer()


@pytest.mark.parametrize("number", ["0.010", "-0.5", "-0.089", "-0", "10/8", "-7/21", "0.1"])
def test_a_claim_has_the_exact_decimal_value_that_it_shows(number):
    assert parse_claim(f"n <= {number}", DEFAULT_LIMITS, "x").value == Fraction(number)


def test_numbers_past_the_interpreters_limit_on_digits_are_read_and_printed():
    digits = sys.int_info.default_max_str_digits + 1
    number = Node("9" * digits, "x", Limits(digits=digits)).integer()
    assert number == 10**digits - 1
    assert exactly(number).relations() == [("=", "9" * digits)]
    assert rounded_up(Fraction(number)) == "1" + "0" * digits


@pytest.mark.parametrize("degree", [2, 3])
@pytest.mark.parametrize(
    "factor", [1, 2**30_000, Fraction(1, 2**3000)], ids=["1", "large", "small"]
)
def test_the_root_of_a_very_long_fraction_is_short_and_still_encloses_it(degree, factor):
    x = factor * Fraction(3**20_000 + 1, 7**11_000)
    lower, upper = root(x, degree)
    assert lower**degree < x < upper**degree and upper / lower - 1 < Fraction(1, 2**16_000)
    assert min(upper.as_integer_ratio()).bit_length() <= 2**14 + 1
    assert root(x**degree, degree) == (x, x)
