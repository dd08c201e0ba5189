"""Verdicts as text for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import click

from ..certificate import Certificate, file_contents
from ..checking import CheckedFile, CheckResult
from ..files import write_atomically
from ..kernel.claims import Claim
from ..kernel.quantities import statement
from ..kernel.rules import RULES, SOFTWARE
from ..kernel.verdict import Verdict
from ..kinds import KINDS
from ..shipped import located
from ..text import aligned, plain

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
    if verdict.title is not None:
        title = verdict.title[:TITLE_WIDTH] + "…" * (len(verdict.title) > TITLE_WIDTH)
        yield f"  Title, which nothing checks: {title!r}"
    if verdict.verified and in_full:
        yield "  Claims established"
        yield from (f"    {claim.text}" for claim in verdict.claims)
        yield "  Derived from the witness"
        yield from (f"    {note}" for note in verdict.notes)
        rows = [[name, statement(name, bound)] for name, bound in verdict.bounds.items()]
        yield from (f"    {line}" for line in aligned(rows))
    if verdict.verified:
        yield "  Taken on trust"
        yield from (f"    {line}" for line in (*verdict.rules, SOFTWARE))


def describe_result(result: CheckResult) -> Iterator[str]:
    if result.shipped:
        yield "No path was given, so these are the certificates shipped with certify, not yours."
        yield ""
    if result.requirements:
        yield from _grounds(result)
    elif len(result.files) <= MOST_IN_FULL:
        for file in result.files:
            yield from describe(_name(file, result), file.verdict)
            yield ""
    else:
        yield from _table(result)
    verified = sum(file.verdict.verified for file in result.files)
    yield f"{verified} of {len(result.files)} verified."
    if result.requirements:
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
        digest = (verdict.sha256 or "")[:12]
        rows.append([verdict.status.upper(), _name(file, result), digest, summary])
    yield from aligned(rows)
    yield ""
    used = {rule for file in result.files if file.verdict.verified for rule in file.verdict.rules}
    if used:
        yield "A constant is a limit for long streams. Check one file to read its full statement."
        yield "Taken on trust"
        yield from (f"  {rule}" for rule in RULES if rule in used)
        yield from (f"  {SOFTWARE}", "")
    for file in result.files:
        yield from (f"{_name(file, result)}: {problem}" for problem in file.verdict.problems)


def _headline(verdict: Verdict) -> Iterable[str]:
    return KINDS[str(verdict.kind)].headline or verdict.bounds


def _relations(name: str, verdict: Verdict, digits: int = 9) -> str:
    relations = verdict.bounds[name].relations(digits)
    return " and ".join(f"{name} {relation} {number}" for relation, number in relations)


def _requirements(result: CheckResult) -> Iterator[str]:
    if result.established_by:
        file, *others = result.established_by
        more = f" (and by {len(others)} more)" if others else ""
        yield f"Requirements met by {_name(file, result)}{more}:"
        for claim in result.requirements:
            yield f"  {claim.text}. {statement(claim.name, file.verdict.bounds[claim.name])}"
        if result.exit_status != 0:
            yield f"But not every file is verified, so the exit status is {result.exit_status}."
        return
    yield "Requirements NOT met: no one verified certificate establishes all of them."
    verified = [file for file in result.files if file.verdict.verified]
    if verified:
        file = min(verified, key=lambda file: _shortfall(result.requirements, file.verdict))
        yield f"The nearest is {_name(file, result)}:"
        for claim in result.requirements:
            yield f"  {claim.objection(file.verdict.bounds) or f'{claim.text} holds'}"


def _shortfall(requirements: tuple[Claim, ...], verdict: Verdict) -> tuple[object, ...]:
    """Orders certificates by what they lack: quantities, then the length, then margin."""
    unmet = [claim for claim in requirements if claim.objection(verdict.bounds)]
    known = [(claim, verdict.bounds[claim.name]) for claim in unmet if claim.name in verdict.bounds]
    margin = sum(abs((bound.upper or bound.lower or 0) - claim.value) for claim, bound in known)
    return len(unmet) - len(known), any(claim.name == "n" for claim in unmet), len(unmet), margin
