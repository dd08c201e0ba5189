"""The shipped certificates prove the headline results, and the documented commands write them."""

import shlex

import pytest

from certify.checking.check import check
from certify.kernel.claims import parse_claim
from certify.kernel.limits import DEFAULT_LIMITS
from tests.support import CERTIFICATES, run

EXACT_COMMANDS = (CERTIFICATES / "README.md").read_text().split("```")[1].splitlines()[1:]


@pytest.fixture(scope="module")
def verdicts():
    result = check()
    assert result.exit_status == 0
    return {file.path.name: file.verdict for file in result.files}


@pytest.mark.parametrize("command", EXACT_COMMANDS, ids=lambda command: command.split()[-1])
def test_the_documented_command_writes_the_shipped_bytes(tmp_path, command):
    _, *arguments, name = shlex.split(command)
    assert run(*arguments, tmp_path / name).exit_code == 0
    assert (tmp_path / name).read_bytes() == (CERTIFICATES / name).read_bytes()


@pytest.mark.parametrize(
    "claims",
    [
        "n = 1024, max_constant <= 0.0710",
        "n = 1024, mean_constant <= 0.0682",
        "n = 1024, left_max_norm <= 1.8730, right_norm <= 3.8417, base_max_constant <= 0.1036",
        "n = 1024, left_frobenius_norm <= 15.3661, right_norm <= 14.3098, mean_constant <= 0.0710",
        "max_constant <= 0.0550",
        "mean_constant <= 0.0525",
        "optimal_max_constant >= 0.0253, optimal_mean_constant >= 0.0253",
        "n = 1000000, optimal_max_se >= 215, optimal_mean_se >= 215",
        "entropy_constant <= 1.58108, binomial_constant <= 2.275",
        "zero_one_max_factor >= 0.290, zero_one_mean_factor >= 0.168",
        "zero_one_max_constant >= 0.1685, zero_one_mean_constant >= 0.1685",
        "psi_minimum >= 0, determinant_ratio <= 1",
        "t2_max_cost_squared = 2, t2_mean_cost_squared = 3/2",
        "triangle_gap_max >= 0.414, triangle_gap_mean >= 0.035",
    ],
)
def test_one_shipped_certificate_establishes(verdicts, claims):
    wanted = [parse_claim(claim, DEFAULT_LIMITS, "test") for claim in claims.split(", ")]
    assert any(not any(c.objection(v.bounds) for c in wanted) for v in verdicts.values())


def test_shipped_files_are_small():
    for path in CERTIFICATES.glob("*.json"):
        assert path.stat().st_size < (50_000 if "cascade" in path.name else 10**6), path
