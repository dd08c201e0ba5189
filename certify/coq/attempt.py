"""Putting one theorem to Coq, and judging what Coq answers."""

import tempfile
import textwrap
from dataclasses import replace
from pathlib import Path
from threading import Event

from . import library
from .compiler import Compilation, Compiler
from .outcomes import Proof
from .theorems import BEFORE_PRINTING, Theorem, source

REFUSAL = 'has type "true = true" while it is expected'  # see by_checker in Claims.v


def attempt(
    proof: Proof, theorem: Theorem, compiler: Compiler, compiled: Path, stop: Event, seconds: float
) -> Proof:
    """What becomes of an unfinished `proof`, once Coq has had its theorem and the library."""
    name = theorem.name
    audit = f'{BEFORE_PRINTING}Check {name}.\nRedirect "assumptions" Print Assumptions {name}.\n'
    with tempfile.TemporaryDirectory(prefix="certify-") as scratch:
        file = Path(scratch, "Proved.v")
        file.write_text(source([theorem]) + audit, "ascii")
        compilation = compiler.compile(file, [compiled], stop, seconds)
        listing = file.with_name("assumptions.out")
        assumed = listing.read_text("utf-8") if listing.exists() else ""
    return _judged(proof, name, compilation, assumed)


def _judged(proof: Proof, name: str, compilation: Compilation, assumed: str) -> Proof:
    """The only place that says "proved"."""
    if compilation.status == 1 and REFUSAL in " ".join(compilation.output.split()):
        problem = "Coq's checker does not establish the claims"
        return replace(proof, status="rejected", problems=(problem,))
    if compilation.status != 0:
        advice = "; raise the limit with --timeout" if compilation.status is None else ""
        return replace(proof, problems=(f"{compilation.complaint}{advice}. That is no verdict",))
    statement = _printed_statement(name, compilation.output)
    if not assumed or statement is None:
        return replace(proof, problems=("Coq did not print the theorem and its assumptions",))
    assumptions = library.assumptions_in(assumed)
    if foreign := sorted(set(assumptions) - set(library.allowed_assumptions())):
        problem = f"the proof assumes what is not on the allowed list: {', '.join(foreign)}"
        return replace(proof, problems=(problem,))
    return replace(
        proof, status="proved", theorem=name, statement=statement, assumptions=assumptions
    )


def _printed_statement(name: str, output: str) -> str | None:
    """`Check` prints the name on a line of its own, and then a colon and the statement."""
    _, found, rest = f"\n{output}".rpartition(f"\n{name}\n")
    if not found or not rest.lstrip().startswith(": "):
        return None
    return textwrap.dedent(rest.replace(":", " ", 1)).strip()
