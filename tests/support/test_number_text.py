import re
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.checking.claim_text import normalize_claim
from certify.kernel.errors import InputError
from certify.kernel.limits import Limits
from certify.support.number_text import parse_number, parse_whole_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e6", 10**6),
        ("1_000_000", 10**6),
        ("10^6", 10**6),
        ("2**20", 1048576),
        ("2^-3", "1/8"),
        ("-2^2", -4),
        ("1/2^10", "1/1024"),
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("5.", 5),
        ("007", 7),
        ("1/3", "1/3"),
        ("-1 / 3", "-1/3"),
        ("+3", 3),
        ("−2.5E−1", "-1/4"),
        ("\ufeff\u00a0 12\t\r\n", 12),
        ("1e-40", Fraction(1, 10**40)),
        ("9007199254740993", 2**53 + 1),
    ],
)
def test_numbers_are_exact(text, value):
    assert parse_number(text) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "found nothing"),
        ("NaN", "not a finite number"),
        ("-inf", "not a finite number"),
        ("١٢", "digits 0-9"),
        ("10⁶", "digits 0-9"),
        ("1,000", "ambiguous.*1_000"),
        ("0,5", r"ambiguous.*0\.5"),
        ("1 000", "between thousands"),
        ("1/0", "divides by zero"),
        ("0^-1", "divides by zero"),
        *[(text, "not a number") for text in (".", "e5", "1e", "--1", "1__0", "1/2/3", "0x10")],
        *[
            (text, "--limit digits=N")
            for text in ("1e999999999", "1e-999999999", "9^999999999", "0.5^" + "9" * 900)
        ],
        pytest.param("1" * 5000, "--limit digits=N", id="long"),
        ("\x1b[2J", r"'\\x1b\[2J'"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_number(text)


def test_the_limit_on_digits_is_sharp_and_can_be_lifted():
    for fits, too_long in [("999", "1000"), ("1e2", "1e3"), ("2^9", "2^10")]:
        assert parse_number(fits, Limits(digits=3)) < 1000
        with pytest.raises(InputError):
            parse_number(too_long, Limits(digits=3))
    assert normalize_claim("n=1e5000", Limits(digits=6000)) == "n = 1" + "0" * 5000


def test_whole_numbers():
    assert [parse_whole_number(text) for text in ("1e6", "3.0", "-6/2")] == [10**6, 3, -3]
    with pytest.raises(InputError, match="not a whole number"):
        parse_whole_number("1.0000000000000000000001")


@pytest.mark.parametrize(
    ("text", "claim"),
    [
        ("mean_se≤6.3e2", "mean_se <= 630"),
        ("n == 1_024", "n = 1024"),
        (" x ≥ .5 ", "x >= 0.5"),
        ("x<=0.07780", "x <= 0.07780"),
        ("x<=2/4", "x <= 2/4"),
        ("x>=−1 / 3", "x >= -1/3"),
        ("x=+0", "x = 0"),
        ("x<=1e-7", "x <= 0.0000001"),
        ("x<=3^-1", "x <= 1/3"),
    ],
)
def test_claims_take_the_certificates_spelling(text, claim):
    assert normalize_claim(text) == claim


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x < 3", "strict; use <="),
        ("x>3", "strict; use >="),
        ("x => 3", "use >="),
        ("x != 3", "use <=, >= or ="),
        ("x <= 0,5", "ambiguous"),
        ("x\x05\x00=2", "not a claim"),
        *[(text, "not a claim") for text in ("x", "x <=", "3 >= x", "1 <= x <= 2", "a b = 1")],
    ],
)
def test_bad_claims(text, message):
    with pytest.raises(InputError, match=message):
        normalize_claim(text)


@given(st.from_regex(r"[+-]?[0-9]{0,5}\.[0-9]{1,5}(e[+-]?[0-9]{1,2})?", fullmatch=True))
def test_respelling_keeps_the_value(text):
    number = normalize_claim(f"x≤{text}").removeprefix("x <= ")
    assert re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", number)
    assert Fraction(number) == Fraction(text) == parse_number(text)


def test_loading_it_leaves_numpy_alone():
    script = "import sys, certify.checking.claim_text; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
