"""Verdicts as text for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import click

from ..checking.certificate import Certificate, file_contents
from ..checking.check import CheckedFile, CheckResult, problem_mismatch
from ..checking.shipped import located
from ..kernel.problem import COUNTING
from ..kernel.quantities import statement
from ..kernel.rules import RULES, SOFTWARE
from ..kernel.verdict import Verdict
from ..kinds import KINDS
from ..support.files import write_atomically
from ..support.text import aligned, plain

MOST_IN_FULL = 3
TITLE_WIDTH = 60


def echo_lines(lines: Iterable[str]) -> None:
    click.echo("\n".join(map(plain, lines)))


def save_and_describe(certificate: Certificate, path: Path) -> None:
    contents = file_contents(certificate, path)
    write_atomically({path: contents})
    verdict = replace(certificate.verdict, sha256=sha256(contents).hexdigest())
    echo_lines([*describe(str(path), verdict), "", *certificate.remarks, f"Wrote {path}."])


def say_if_shipped(paths: Sequence[str]) -> None:
    """So that nobody takes a verdict on our certificates for one on theirs."""
    notes = [
        f"no file is called {path}, so this is the certificate shipped with certify"
        for path in paths
        if located(path) != Path(path)
    ]
    if not paths:
        notes.append("no path was given, so these are the certificates shipped with certify")
    for note in notes:
        click.echo(f"certify: {note}", err=True)


def describe(name: str, verdict: Verdict, *, in_full: bool = True) -> Iterator[str]:
    yield f"{verdict.status.upper()}  {name}"
    yield from (f"  {problem}" for problem in verdict.problems)
    if verdict.sha256 is not None:
        yield f"  SHA-256  {verdict.sha256}"
    if verdict.kind is not None:
        yield f"  Kind     {verdict.kind}"
    if verdict.problem is not None:
        yield f"  Problem  {verdict.problem}"
    if verdict.title is not None:
        title = verdict.title[:TITLE_WIDTH] + "…" * (len(verdict.title) > TITLE_WIDTH)
        yield f"  Title, which nothing checks: {title!r}"
    if verdict.verified and in_full:
        yield "  Claims established"
        yield from (f"    {claim.text}" for claim in verdict.claims)
        yield "  Derived from the witness"
        yield from (f"    {note}" for note in verdict.notes)
        rows = [[name, _sentence(name, verdict)] for name in verdict.bounds]
        yield from (f"    {line}" for line in aligned(rows))
    if verdict.verified:
        yield "  Taken on trust"
        yield from (f"    {line}" for line in (*verdict.rules, SOFTWARE))


def describe_result(result: CheckResult) -> Iterator[str]:
    if result.shipped:
        yield "No path was given, so these are the certificates shipped with certify, not yours."
        yield ""
    if result.has_question:
        yield from _grounds(result)
    elif len(result.files) <= MOST_IN_FULL:
        for file in result.files:
            yield from describe(_name(file, result), file.verdict)
            yield ""
    else:
        yield from _table(result)
    verified = sum(file.verdict.verified for file in result.files)
    yield f"{verified} of {len(result.files)} verified."
    if result.has_question:
        yield ""
        yield from _requirements(result)


def _name(file: CheckedFile, result: CheckResult) -> str:
    return plain(file.path.name if result.shipped else file.path)


def _grounds(result: CheckResult) -> Iterator[str]:
    """Above the answer to a question: only the files that fail, and the one that answers."""
    failed = [file for file in result.files if not file.verdict.verified]
    for file in (*failed, *result.established_by[:1]):
        yield from describe(_name(file, result), file.verdict, in_full=False)
        yield ""


def _table(result: CheckResult) -> Iterator[str]:
    rows = [["verdict", "certificate", "SHA-256", "derived, among other bounds"]]
    for file in result.files:
        verdict = file.verdict
        names = _headline(verdict) if verdict.verified else ()
        summary = ", ".join(
            _relations(name, verdict, 5) for name in names if name in verdict.bounds
        )
        if summary and verdict.problem != COUNTING:
            summary += f", for {verdict.problem}"
        digest = (verdict.sha256 or "")[:12]
        rows.append([verdict.status.upper(), _name(file, result), digest, summary])
    yield from aligned(rows)
    yield ""
    used = {rule for file in result.files if file.verdict.verified for rule in file.verdict.rules}
    if used:
        yield f"Where a row names no problem, it is {COUNTING}."
        yield "A constant is a limit for long streams. Check one file to read its full statement."
        yield "Taken on trust"
        yield from (f"  {rule}" for rule in RULES if rule in used)
        yield from (f"  {SOFTWARE}", "")
    for file in result.files:
        yield from (f"{_name(file, result)}: {problem}" for problem in file.verdict.problems)


def _headline(verdict: Verdict) -> Iterable[str]:
    return KINDS[str(verdict.kind)].headline or verdict.bounds


def _sentence(name: str, verdict: Verdict) -> str:
    return statement(name, verdict.bounds, problem=verdict.problem)


def _relations(name: str, verdict: Verdict, digits: int = 9) -> str:
    relations = verdict.bounds[name].relations(digits)
    return " and ".join(f"{name} {relation} {number}" for relation, number in relations)


def _requirements(result: CheckResult) -> Iterator[str]:
    if result.established_by:
        file, *others = result.established_by
        more = f" (and by {len(others)} more)" if others else ""
        yield f"Requirements met by {_name(file, result)}{more}:"
        if result.asked is not None:
            yield f"  Its problem is the one that was asked: {file.verdict.problem}."
        for claim in result.requirements:
            yield f"  {claim.text}. {_sentence(claim.name, file.verdict)}"
        if result.exit_status != 0:
            yield f"But not every file is verified, so the exit status is {result.exit_status}."
        return
    yield "Requirements NOT met: no one verified certificate establishes all of them."
    verified = [file for file in result.files if file.verdict.verified]
    if not verified:
        return
    file = min(verified, key=lambda file: _shortfall(result, file.verdict))
    yield f"The nearest is {_name(file, result)}:"
    if mismatch := problem_mismatch(file.verdict, result.asked):
        yield f"  {mismatch}"
        return
    for claim in result.requirements:
        yield f"  {claim.objection(file.verdict.bounds) or f'{claim.text} holds'}"


def _shortfall(result: CheckResult, verdict: Verdict) -> tuple[object, ...]:
    """Orders certificates by what they lack: quantities, the problem, the length, then margin."""
    unmet = [claim for claim in result.requirements if claim.objection(verdict.bounds)]
    known = [(claim, verdict.bounds[claim.name]) for claim in unmet if claim.name in verdict.bounds]
    lacking = len(unmet) - len(known)
    other_problem = problem_mismatch(verdict, result.asked) is not None
    other_length = any(claim.name == "n" for claim in unmet)
    margin = sum(abs((bound.upper or bound.lower or 0) - claim.value) for claim, bound in known)
    return lacking, other_problem, other_length, len(unmet), margin
