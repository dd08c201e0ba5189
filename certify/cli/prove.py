"""`certify prove`"""

import shlex
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from ..checking.shipped import shipped
from ..coq.outcomes import Proof, ProofResult
from .options import (
    NUMBER,
    json_option,
    limit_option,
    optional_output_option,
    paths_argument,
    question_options,
)
from .progress import progress_bar
from .verdicts import finish, say_if_shipped

LONGEST_TIMEOUT = Fraction(10**12)  # a far longer one would not fit a float


@click.command("prove")
@paths_argument
@question_options
@click.option(
    "--privacy",
    is_flag=True,
    help="State each upper bound on an error as a theorem about private counters.",
)
@optional_output_option
@json_option
@click.option(
    "--timeout",
    type=NUMBER,
    default="1200",
    metavar="SECONDS",
    help="Coq's time for each certificate. Default: 1200.",
)
@limit_option
def command(
    paths: tuple[str, ...], output: Path | None, as_json: bool, timeout: Fraction, **settings: Any
) -> None:
    """Prove the claims of certificates in Coq: files, folders, or with no path the shipped ones.

    Each --require joins the theorem of a certificate that meets them all.

    The exit status is 0 if Coq proves all from the allowed assumptions, 1 if a witness or a claim
    fails, and 2 for unreadable input, a missing Coq, or a proof that could not finish.
    """
    from ..coq.proving import prove

    say_if_shipped(paths)
    seconds = float(min(timeout, LONGEST_TIMEOUT))
    with progress_bar() as progress:
        result = prove(*paths, output=output, timeout=seconds, progress=progress, **settings)
    finish(result, as_json, _describe(result, output))


def _describe(result: ProofResult, output: Path | None) -> Iterator[str]:
    for proof in result.proofs:
        yield f"{proof.status.upper()}  {result.checked.name_of(proof.path)}"
        yield from (f"  {line}" for line in _details(proof))
        yield ""
    if any(result.proofs):
        yield f"The definitions are in {shipped('proofs/coq/Statements.v')}"
        yield from _assumptions(result)
        yield ""
    if output is not None:
        yield from _written(result, output)
    yield f"{sum(map(bool, result.proofs))} of {len(result.proofs)} proved."
    if result.has_question:
        yield from _requirements(result)


def _details(proof: Proof) -> Iterator[str]:
    yield from proof.problems
    if proof.sha256 is not None:
        yield f"SHA-256  {proof.sha256}"
    if proof.problem is not None:
        yield f"Problem  {proof.subject}"
    yield from proof.notes
    if proof.statement is not None:
        yield f"Theorem {proof.theorem} :"
        yield from (f"  {line}" for line in proof.statement.splitlines())


def _written(result: ProofResult, output: Path) -> Iterator[str]:
    from ..coq.compiler import Compiler

    if not result:
        yield f"Did not write {output}."
        return
    program, *arguments = Compiler.find().command
    command = [Path(program).name, *arguments, "-Q", str(result.library), "Certify", str(output)]
    yield f"Wrote {output}. To check it again with Coq alone:"
    yield f"  {shlex.join(command)}"
    if not (output.stem.isidentifier() and output.suffix == ".v"):
        yield "  Rename it first: Coq wants letters, digits and _, and the ending .v."


def _requirements(result: ProofResult) -> Iterator[str]:
    if result.established_by:
        proof = result.established_by[0]
        yield f"Requirements met by {result.checked.name_of(proof.path)}, for {proof.subject}."
        yield from (f"  {claim}, as its theorem states" for claim in proof.requirements)
    elif len(result.proofs) == 1 and result.proofs[0].objections:
        yield "Requirements NOT met:"
        yield from (f"  {objection}" for objection in result.proofs[0].objections)
    else:
        yield "Requirements NOT met: no one theorem states them all. certify check says how near."


def _assumptions(result: ProofResult) -> Iterator[str]:
    assumed = sorted({name for proof in result.proofs for name in proof.assumptions})
    integers = [name for name in assumed if name.startswith(("PrimInt63.", "Uint63"))]
    yield f"Taken on trust: Coq {result.coq_version}, and these from its standard library"
    yield "  The axioms of the real numbers"
    yield from (f"    {name}" for name in assumed if name not in integers)
    yield "  The primitive integers, and their laws"
    yield from (f"    {line}" for line in textwrap.wrap(" ".join(integers), 96))
