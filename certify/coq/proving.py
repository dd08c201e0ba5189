"""Proving the claims of certificates in Coq. docs/trust.md says what is left to Python."""

import os
import tempfile
import textwrap
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from threading import Event
from typing import Unpack

from ..checking.check import CheckedFile, CheckResult, check
from ..checking.finding import Source, find_sources
from ..checking.stated_problem import ProblemKeywords, workload_path
from ..kernel.decoding import decode
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Node
from ..kinds.coq_terms import BoundSubject
from ..support.files import StrPath, require_distinct, require_writable, write_atomically
from . import library
from .cache import compiled_library
from .compiler import Compilation, Compiler
from .jobs import run_jobs
from .outcomes import Proof, ProofResult
from .theorems import BEFORE_PRINTING, Theorem, header, names_for, source, theorem

USUAL_TIMEOUT = 1200
TABLES = {"given_R": "the certificate's R", "given_W": "the certificate's workload"}
REFUSAL = 'has type "true = true" while it is expected'  # see by_checker in Claims.v


def prove(
    *paths: Source,
    require: Iterable[str] = (),
    right: object = None,
    inverse: bool = False,
    privacy: bool = False,
    output: StrPath | None = None,
    timeout: float = USUAL_TIMEOUT,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[str, int, int], None] | None = None,
    **problem: Unpack[ProblemKeywords],
) -> ProofResult:
    """Prove a theorem for each file, Certificate or Plan, or with none for each shipped one.

    Folders, `require`, `right`, `inverse` and the keywords of a problem are as for `check`. The
    requirements join the theorem of each certificate that meets them all, but it is Python that
    compares `right` with the ball. With `privacy`, an upper bound on an error is stated as one
    about private counters. Coq gets `timeout` seconds for each theorem. If all goes well,
    `output` gets the theorems as one Coq file.

    A certificate that fails does not raise: test the result. A missing Coq raises InputError, as
    does whatever makes `check` raise it.

    >>> prove("no-such-file.json").proofs[0].status
    'unreadable'
    """
    report = progress or (lambda subject, done, total: None)
    if not timeout > 0:
        raise InputError("the timeout must be a positive number of seconds")
    if output is not None:
        require_writable(output)
        inputs = [found.path for found in find_sources(paths)]
        for given in (right, problem.get("workload")):
            if isinstance(given, str | os.PathLike):
                inputs.append(workload_path(os.fspath(given)))
        require_distinct(Path(output), inputs, "the theorems would overwrite their own input,")
    # The kernel goes first only because it is quick, and explains what is wrong.
    checked = check(
        *paths,
        require=require,
        right=right,
        inverse=inverse,
        limits=limits,
        progress=lambda path, done, total: report(str(path), done, total),
        **problem,
    )
    subject = BoundSubject.COUNTERS if privacy else BoundSubject.FACTORIZATIONS
    files = dict(zip(names_for(file.path for file in checked.files), checked.files, strict=True))
    proofs = {name: _before_coq(file) for name, file in files.items()}
    theorems: dict[str, Theorem] = {}
    for name, file in files.items():
        if not file.verdict:
            continue
        met = () if checked.objections(file) else checked.requirements
        claims = file.verdict.claims + met
        stated = theorem(name, str(file.verdict.kind), _witness(file, limits), claims, subject)
        if stated.witness.cost > timeout:
            proofs[name] = replace(proofs[name], problems=(_too_large(stated, timeout),))
        else:
            theorems[name] = stated

    version = compiled = None
    if theorems:
        compiler = Compiler.find()
        building = partial(report, "building the Coq library")
        folder = compiled_library(compiler, header(theorems.values()), building)
        version, compiled = compiler.version, folder

        def job(name: str, stop: Event) -> Proof:
            proof = _attempt(proofs[name], theorems[name], compiler, folder, stop, timeout)
            return _answering(proof, theorems[name], files[name], checked) if proof else proof

        longest_first = sorted(theorems, key=lambda name: theorems[name].witness.cost, reverse=True)
        proofs |= run_jobs(job, dict.fromkeys(longest_first, ()), partial(report, "proving in Coq"))

    result = ProofResult(
        proofs=tuple(proofs.values()), checked=checked, coq_version=version, library=compiled
    )
    if output is not None and result:
        write_atomically({Path(output): source(list(theorems.values())).encode("ascii")})
    return result


def _before_coq(file: CheckedFile) -> Proof:
    """The kernel can refuse a certificate, but one that it verifies is only "unfinished"."""
    verdict = file.verdict
    return Proof(
        path=file.path,
        sha256=verdict.sha256,
        status="unfinished" if verdict.status == "verified" else verdict.status,
        problems=verdict.problems,
        problem=verdict.problem,
        n=verdict.length,
        subject=file.subject,
    )


def _witness(file: CheckedFile, limits: Limits) -> Node:
    """It is read again: to keep every witness since it was checked could fill memory."""
    data = b""
    if file.source is not None and (file.source.given or file.path.is_file()):
        data = file.source.read(limits)
    if sha256(data).hexdigest() != file.verdict.sha256:
        raise InputError(f"{file.path}: prove reads a file twice, so it cannot be a pipe or change")
    return Node(decode(data, limits), "", limits)["witness"]


def _too_large(stated: Theorem, timeout: float) -> str:
    return (
        f"not started: Coq may need about {stated.witness.cost:,.0f} s for a witness this large,"
        f" and the limit is {timeout:,g} s. Raise it with --timeout, or use certify check"
    )


def _answering(proof: Proof, stated: Theorem, file: CheckedFile, checked: CheckResult) -> Proof:
    """A finished proof, with its answer to the reader's question."""
    objections = tuple(checked.objections(file))
    return replace(
        proof,
        notes=(*_notes(stated), *checked.remarks(file)),
        requirements=() if objections else tuple(claim.text for claim in checked.requirements),
        objections=objections,
    )


def _notes(stated: Theorem) -> Iterator[str]:
    for table in stated.tables:
        yield (
            f"Taken on trust: {table} is {TABLES[table]}. Python copied it into Coq,"
            " which cannot tell that it is your matrix."
        )
    if stated.subject is BoundSubject.COUNTERS and not stated.about_counters:
        yield (
            "This statement is not about privacy: only upper bounds on the errors, costs and"
            " constants of counting have such a form."
        )


def _attempt(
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
