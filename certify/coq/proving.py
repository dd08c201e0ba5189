"""Proving the claims of certificates in Coq, with no Python trusted."""

import tempfile
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from hashlib import sha256
from pathlib import Path
from threading import Event
from typing import Any, Literal

from ..certificate import read_bytes
from ..certificate_paths import find_certificates
from ..checking import CheckedFile, CheckResult, check
from ..files import StrPath, require_distinct, require_writable, write_atomically
from ..kernel.decoding import decode
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Node
from ..shipped import shipped
from . import library
from .cache import compiled_library
from .compiler import Compilation, Compiler
from .jobs import run_jobs
from .theorems import Theorem, audit, header, names_for, source, theorem

USUAL_TIMEOUT = 1200
REFUSAL = 'has type "true = true" while it is expected'  # see by_checker in Claims.v
Status = Literal["proved", "rejected", "unreadable", "unfinished"]


@dataclass(frozen=True, kw_only=True)
class Proof:
    """What became of one certificate. "unfinished" says nothing for it or against it."""

    path: Path
    sha256: str | None
    status: Status
    problems: tuple[str, ...] = ()
    theorem: str | None = None
    statement: str | None = None  # as Coq prints it
    assumptions: tuple[str, ...] = ()
    requirements: tuple[str, ...] = ()  # those that the statement includes: all, or none

    def __bool__(self) -> bool:
        return self.status == "proved"


@dataclass(frozen=True, kw_only=True)
class ProofResult:
    proofs: tuple[Proof, ...]
    requirements: tuple[str, ...]
    shipped: bool
    coq_version: str | None  # None, like `library`, if there was nothing to give to Coq
    library: Path | None

    @property
    def established_by(self) -> tuple[Proof, ...]:
        """The proofs whose theorems each state all of the requirements."""
        return tuple(
            each for each in self.proofs if each and each.requirements == self.requirements
        )

    @property
    def exit_status(self) -> int:
        statuses = {proof.status for proof in self.proofs}
        if statuses & {"unreadable", "unfinished"}:
            return 2
        return 0 if statuses == {"proved"} and self.established_by else 1

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def to_json(self) -> dict[str, Any]:
        """What `certify prove --json` prints."""
        establishing = self.established_by if self.requirements else ()
        return {
            "exit_status": self.exit_status,
            "shipped": self.shipped,
            "coq_version": self.coq_version,
            "certificates": [
                {
                    "path": str(proof.path),
                    "status": proof.status,
                    "problems": list(proof.problems),
                    "sha256": proof.sha256,
                    "theorem": proof.theorem,
                    "statement": proof.statement,
                    "assumptions": list(proof.assumptions),
                }
                for proof in self.proofs
            ],
            "requirements": list(self.requirements),
            "established_by": [str(proof.path) for proof in establishing],
        }


def prove(
    *paths: StrPath,
    require: Iterable[str] = (),
    output: StrPath | None = None,
    timeout: float = USUAL_TIMEOUT,
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[str, int, int], None] | None = None,
) -> ProofResult:
    """Prove one theorem for each certificate, or with no path for each shipped one.

    Coq gets `timeout` seconds for each. If all goes well, `output` gets the theorems as one file.
    A missing Coq raises InputError, as does whatever makes `check` raise it.
    """
    report = progress or (lambda subject, done, total: None)
    if not timeout > 0:
        raise InputError("the timeout must be a positive number of seconds")
    if output is not None:
        require_writable(output)
        inputs = find_certificates(paths or [shipped("certificates")])
        require_distinct(Path(output), inputs, "the theorems would overwrite their own input,")

    # The kernel goes first only because it is quick, and explains what is wrong.
    checked = check(
        *paths, require=require, limits=limits, progress=lambda p, *steps: report(str(p), *steps)
    )
    proofs: dict[Path, Proof] = {}
    theorems: dict[Path, Theorem] = {}
    names = names_for(file.path for file in checked.files)
    for file, name in zip(checked.files, names, strict=True):
        if file.verdict.status != "verified":
            proofs[file.path] = _failure(file, file.verdict.status, *file.verdict.problems)
        elif (stated := _theorem(name, file, checked, limits)).witness.cost > timeout:
            proofs[file.path] = _failure(file, "unfinished", _too_large(stated, timeout))
        else:
            theorems[file.path] = stated

    version = folder = None
    required = tuple(claim.text for claim in checked.requirements)
    if theorems:
        compiler = Compiler.find()
        version = compiler.version
        folder = compiled_library(
            compiler, header(theorems.values()), partial(report, "building the Coq library")
        )
        outcomes = _run(compiler, folder, list(theorems.values()), timeout, report)
        for file in checked.files:
            if file.path in theorems:
                name, met = theorems[file.path].name, file in checked.established_by
                proofs[file.path] = _judged(file, name, *outcomes[name], required if met else ())
    result = ProofResult(
        proofs=tuple(proofs[file.path] for file in checked.files),
        requirements=required,
        shipped=checked.shipped,
        coq_version=version,
        library=folder,
    )
    if output is not None and result:
        write_atomically({Path(output): source(list(theorems.values())).encode("ascii")})
    return result


def _theorem(name: str, file: CheckedFile, checked: CheckResult, limits: Limits) -> Theorem:
    data = read_bytes(file.path, limits) if file.path.is_file() else b""
    if sha256(data).hexdigest() != file.verdict.sha256:
        raise InputError(f"{file.path}: prove reads a file twice, so it cannot be a pipe or change")
    document = Node(decode(data, limits), "", limits)
    asked = checked.requirements if file in checked.established_by else ()
    return theorem(name, document["kind"].text(), document["witness"], file.verdict.claims + asked)


def _too_large(stated: Theorem, timeout: float) -> str:
    return (
        f"not started: Coq may need about {stated.witness.cost:,.0f} s for a witness this large,"
        f" and the limit is {timeout:,g} s. Raise it with --timeout, or use certify check"
    )


def _run(
    compiler: Compiler,
    folder: Path,
    theorems: Sequence[Theorem],
    timeout: float,
    report: Callable[[str, int, int], None],
) -> dict[str, tuple[Compilation, str | None]]:
    """For each theorem, Coq's run and its list of assumptions, if it got so far."""
    by_name = {each.name: each for each in theorems}

    def attempt(name: str, stop: Event) -> tuple[Compilation, str | None]:
        with tempfile.TemporaryDirectory(prefix="certify-") as scratch:
            file = Path(scratch, "Proved.v")
            file.write_text(source([by_name[name]]) + audit([name]), "ascii")
            compilation = compiler.compile(file, [folder], stop, timeout)
            listed = file.with_name("assumptions.out")
            return compilation, listed.read_text("utf-8") if listed.exists() else None

    longest_first = sorted(by_name, key=lambda name: -by_name[name].witness.cost)
    return run_jobs(attempt, dict.fromkeys(longest_first, ()), partial(report, "proving in Coq"))


def _judged(
    file: CheckedFile,
    name: str,
    run: Compilation,
    assumed: str | None,
    requirements: tuple[str, ...],
) -> Proof:
    """The only place that says "proved"."""
    if run.status == 1 and REFUSAL in " ".join(run.output.split()):
        return _failure(file, "rejected", "Coq's checker does not establish the claims")
    if run.status != 0:
        advice = "; raise the limit with --timeout" if run.status is None else ""
        return _failure(file, "unfinished", f"{run.complaint}{advice}. That is no verdict")
    printed = f"\n{run.output}".rpartition(f"\n{name}\n")[2]
    if not assumed or not printed.lstrip().startswith(": "):
        return _failure(file, "unfinished", "Coq did not print the theorem and its assumptions")
    assumptions = library.assumptions_in(assumed)
    if foreign := sorted(set(assumptions) - set(library.allowed_assumptions())):
        problem = f"the proof assumes what is not on the allowed list: {', '.join(foreign)}"
        return _failure(file, "unfinished", problem)
    return Proof(
        path=file.path,
        sha256=file.verdict.sha256,
        status="proved",
        theorem=name,
        statement=textwrap.dedent(printed.replace(":", " ", 1)).strip(),
        assumptions=assumptions,
        requirements=requirements,
    )


def _failure(file: CheckedFile, status: Status, *problems: str) -> Proof:
    return Proof(path=file.path, sha256=file.verdict.sha256, status=status, problems=problems)
