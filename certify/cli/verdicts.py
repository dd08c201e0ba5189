"""Verdicts as text for a terminal."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any, NoReturn

import click

from ..checking.certificate import Certificate, file_contents
from ..checking.check import CheckedFile, CheckResult
from ..checking.shipped import located
from ..kernel.problem import COUNTING
from ..kernel.quantities import is_twin, statement
from ..kernel.rules import RULES, SOFTWARE
from ..kernel.verdict import Verdict
from ..kinds import KINDS
from ..support.files import write_atomically
from ..support.text import aligned, clipped, plain

MOST_IN_FULL = 3
TITLE_WIDTH = 60


def echo_lines(lines: Iterable[str]) -> None:
    click.echo("\n".join(map(plain, lines)))


def finish(outcome: Any, as_json: bool, lines: Iterable[str]) -> NoReturn:
    """Print the outcome's `to_json()`, or else these lines, and exit with its `exit_status`."""
    if as_json:
        click.echo(json.dumps(outcome.to_json(), indent=2))
    else:
        echo_lines(lines)
    raise click.exceptions.Exit(outcome.exit_status)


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
        yield f"  Problem  {verdict.subject}"
    if verdict.title is not None:
        yield f"  Title, which nothing checks: {clipped(verdict.title, TITLE_WIDTH)!r}"
    if verdict.verified and in_full:
        yield "  Claims established"
        yield from (f"    {claim.text}" for claim in verdict.claims)
        if verdict.whose_costs:
            yield f"    Costs and errors are those of {verdict.whose_costs}."
        yield "  Derived from the witness"
        yield from (f"    {note}" for note in verdict.notes)
        twins = [name for name in verdict.bounds if is_twin(name, str(verdict.kind))]
        rows = [[name, _sentence(name, verdict)] for name in verdict.bounds if name not in twins]
        yield from (f"    {line}" for line in aligned(rows))
        if twins:
            yield f"    As an error is 2·cost²: {_relations(twins, verdict)}."
    if verdict.verified:
        yield "  Taken on trust"
        yield from (f"    {line}" for line in (*verdict.rules, SOFTWARE))


def describe_result(result: CheckResult) -> Iterator[str]:
    if result.shipped:
        yield "No path was given, so these are the certificates shipped with certify, not yours."
        yield ""
    shown = result.files
    if result.has_question:  # only the files that fail, and the one that answers
        shown = (*(file for file in shown if not file.verdict), *result.established_by[:1])
    if result.has_question or len(shown) <= MOST_IN_FULL:
        for file in shown:
            yield from describe(
                result.name_of(file.path), file.verdict, in_full=not result.has_question
            )
            yield ""
    else:
        yield from _table(result)
    verified = sum(file.verdict.verified for file in result.files)
    yield f"{verified} of {len(result.files)} verified."
    if result.has_question:
        yield ""
        yield from _requirements(result)


def _table(result: CheckResult) -> Iterator[str]:
    rows = [["verdict", "certificate", "SHA-256", "derived, among other bounds"]]
    for file in result.files:
        verdict = file.verdict
        headline = KINDS[str(verdict.kind)].headline if verdict.verified else ()
        names = [name for name in headline if name in verdict.bounds]
        summary = _relations(names, verdict, 5)
        if summary and verdict.problem != COUNTING:
            summary += f", for {verdict.problem}"
        if "mean_se" in names or "mean_cost" in names:
            summary += f", of {verdict.whose_costs}"
        digest = (verdict.sha256 or "")[:12]
        rows.append([verdict.status.upper(), result.name_of(file.path), digest, summary])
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
        yield from (f"{result.name_of(file.path)}: {problem}" for problem in file.verdict.problems)


def _sentence(name: str, verdict: Verdict) -> str:
    return statement(name, verdict.bounds, problem=verdict.problem)


def _relations(names: list[str], verdict: Verdict, digits: int = 9) -> str:
    sides = ((name, side) for name in names for side in verdict.bounds[name].relations(digits))
    return ", ".join(f"{name} {relation} {number}" for name, (relation, number) in sides)


def _requirements(result: CheckResult) -> Iterator[str]:
    if result.established_by:
        file, *others = result.established_by
        more = f" (and by {len(others)} more)" if others else ""
        yield f"Requirements met by {result.name_of(file.path)}{more}:"
        yield f"  It is about {file.subject}."
        for claim in result.requirements:
            yield f"  {claim.text}. {_sentence(claim.name, file.verdict)}"
        yield from (f"  {remark}" for remark in result.remarks(file))
        if result.exit_status != 0:
            yield f"But not every file is verified, so the exit status is {result.exit_status}."
        return
    yield "Requirements NOT met: no one verified certificate establishes all of them."
    verified = [file for file in result.files if file.verdict.verified]
    if not verified:
        return
    file = min(verified, key=lambda file: _shortfall(result, file))
    yield f"The nearest is {result.name_of(file.path)}:"
    yield f"  It is about {file.subject}."
    yield from (f"  {line}" for line in (*result.objections(file), *result.remarks(file)))


def _shortfall(result: CheckResult, file: CheckedFile) -> tuple[object, ...]:
    """Orders certificates by what they lack: quantities, the problem, the length, then margin."""
    verdict = file.verdict
    unmet = [claim for claim in result.requirements if claim.objection(verdict.bounds)]
    known = [(claim, verdict.bounds[claim.name]) for claim in unmet if claim.name in verdict.bounds]
    lacking = len(unmet) - len(known)
    other_problem = result.mismatch(verdict) is not None
    other_length = any(claim.name == "n" for claim in unmet)
    margin = sum(abs((bound.upper or bound.lower or 0) - claim.value) for claim, bound in known)
    return lacking, other_problem, other_length, len(result.objections(file)), margin
