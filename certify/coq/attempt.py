"""Putting one theorem to Coq, and judging what Coq answers."""

import tempfile
import textwrap
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from . import library
from .compiler import Compilation, Compiler
from .outcomes import Status
from .theorems import BEFORE_PRINTING, Theorem, source

REFUSAL = 'has type "true = true" while it is expected'  # see by_checker in Claims.v


@dataclass(frozen=True)
class Answer:
    status: Status
    problems: tuple[str, ...] = ()
    statement: str | None = None
    assumptions: tuple[str, ...] = ()


def attempt(
    theorem: Theorem, compiler: Compiler, compiled: Path, stop: Event, seconds: float
) -> Answer:
    """Have Coq prove the theorem from the `compiled` library, and print it with its assumptions."""
    name = theorem.name
    audit = f'{BEFORE_PRINTING}Check {name}.\nRedirect "assumptions" Print Assumptions {name}.\n'
    with tempfile.TemporaryDirectory(prefix="certify-") as scratch:
        file = Path(scratch, "Proved.v")
        file.write_text(source([theorem]) + audit, "ascii")
        compilation = compiler.compile(file, [compiled], stop, seconds)
        listing = file.with_name("assumptions.out")
        assumed = listing.read_text("utf-8") if listing.exists() else ""
    return _judged(name, compilation, assumed)


def _judged(name: str, compilation: Compilation, assumed: str) -> Answer:
    """The only place that says "proved"."""
    if compilation.status == 1 and REFUSAL in " ".join(compilation.output.split()):
        return Answer("rejected", ("Coq's checker does not establish the claims",))
    if compilation.status != 0:
        advice = "; raise the limit with --timeout" if compilation.status is None else ""
        return Answer("unfinished", (f"{compilation.complaint}{advice}. That is no verdict",))
    statement = _printed_statement(name, compilation.output)
    if not assumed or statement is None:
        return Answer("unfinished", ("Coq did not print the theorem and its assumptions",))
    assumptions = library.assumptions_in(assumed)
    if foreign := sorted(set(assumptions) - set(library.allowed_assumptions())):
        problem = f"the proof assumes what is not on the allowed list: {', '.join(foreign)}"
        return Answer("unfinished", (problem,))
    return Answer("proved", statement=statement, assumptions=assumptions)


def _printed_statement(name: str, output: str) -> str | None:
    """`Check` prints the name on a line of its own, and then a colon and the statement."""
    _, found, rest = f"\n{output}".rpartition(f"\n{name}\n")
    if not found or not rest.lstrip().startswith(": "):
        return None
    return textwrap.dedent(rest.replace(":", " ", 1)).strip()
