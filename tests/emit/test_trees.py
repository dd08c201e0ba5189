"""`certify emit tree`, held against Table 1 of Arkhipov and Kalinin."""

from fractions import Fraction

import pytest

from certify.checking.certificate import Certificate
from tests.support import run


def emitted(tmp_path, *arguments):
    assert run("emit", "tree", *arguments, "-o", tmp_path / "tree.json").exit_code == 0
    return Certificate.load(tmp_path / "tree.json").verdict.bounds


@pytest.mark.parametrize(
    ("arguments", "metric", "printed"),
    [
        (["k-ary"], "max", "0.4686"),
        (["k-ary", "--radix", 17], "mean", "0.2343"),
        (["subtraction"], "max", "0.2343"),
        (["subtraction", "--radix", 19], "mean", "0.1236"),
        (["averaged"], "max", "0.1171"),
        (["averaged"], "mean", "0.1171"),
    ],
)
def test_constants_round_to_the_printed_digits(tmp_path, arguments, metric, printed):
    assert round(emitted(tmp_path, *arguments)[f"{metric}_constant"].upper, 4) == Fraction(printed)


@pytest.mark.parametrize(("name", "constants"), [("binary", (2, 1)), ("smooth", (0.25, 0.25))])
def test_rational_constants_hold_exactly(tmp_path, name, constants):
    bounds = emitted(tmp_path, name)
    assert (bounds["max_constant"].upper, bounds["mean_constant"].upper) == constants


def test_a_claim_cannot_round_down(tmp_path):
    claim = ["--claim", "max_constant <= 0.1171"]
    assert run("emit", "tree", "averaged", *claim, "-o", tmp_path / "c.json").exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["binary", "--radix", 3], "radix 2"),
        (["k-ary", "--radix", 1], "at least 2"),
        (["k-ary", "--radix", "1e9"], "--limit table="),
        (["k-ary", "--ratio", 2], "only the smooth tree"),
        (["smooth", "--ratio", 0], "positive"),
    ],
)
def test_bad_settings_name_their_cause(tmp_path, arguments, cause):
    result = run("emit", "tree", *arguments, "-o", tmp_path / "c.json")
    assert (result.exit_code, cause in result.stderr) == (2, True)
