"""What the tests of every part share. The tests of certify/support are beside this file."""

import json
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

from click.testing import CliRunner

from certify.cli import program
from certify.emit.writing import spelled
from certify.kernel.limits import Limits
from certify.kernel.quantities import QUANTITIES
from certify.kernel.reader import Node
from certify.kernel.verdict import check, lowest_version

ROOT = Path(__file__).resolve().parents[2]
CERTIFICATES = ROOT / "certificates"


def run(*arguments, input=None):
    """Run the command line in this process. The result has exit_code, stdout and stderr."""
    result = CliRunner().invoke(program, list(map(str, arguments)), input, catch_exceptions=False)
    assert "internal error" not in result.stderr, result.stderr
    return result


def document(kind, witness, *claims):
    """A certificate as JSON values. The witness may hold ints, Fractions and Matrix objects."""
    witness = spelled(witness)
    named = [SimpleNamespace(name=claim.split()[0]) for claim in claims]
    known = [claim for claim in named if claim.name in QUANTITIES]
    version = lowest_version(kind, Node(witness, "witness", Limits()), known)
    header = {"format": "certify", "version": version, "kind": kind}
    return header | {"claims": list(claims), "witness": witness}


def verdict_of(document):
    verdict = check(json.dumps(document).encode())
    assert not any("could not finish" in problem for problem in verdict.problems), verdict.problems
    return verdict


def fractions_of(matrix):
    return [[Fraction(entry, matrix.denominator) for entry in row] for row in matrix.rows]
