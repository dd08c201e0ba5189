"""A report as Markdown, with the kernel's own sentences as its theorems."""

import re
from collections.abc import Iterable, Iterator

from ..kernel.quantities import QUANTITIES, WORDS, statement
from ..text import plain
from .contents import (
    CLAIMS_LABEL,
    CONSTANTS,
    ERRORS,
    OTHER_CAPTION,
    TITLE_LABEL,
    TRUST,
    Report,
    own_claims,
    rests_on,
    title_of,
)
from .results import Result

SIGNS = {"<=": "≤ ", ">=": "≥ ", "=": ""}
CAPTIONS = {
    ERRORS: "Errors at length n and ε = 1:",
    CONSTANTS: "Constants c such that, at lengths N → ∞, the error is at most"
    " c·log₂³(N)/ε²·(1 + o(1)):",
}


def markdown(report: Report) -> str:
    blocks = ["# Certified results", report.provenance]
    blocks += [setting.markdown for setting in report.settings()]
    blocks += ["## Summary", *_tables(report), "## Statements"]
    for number, result in enumerate(report.results, 1):
        blocks += _theorem(report, number, result)
    blocks += ["## Taken on trust", TRUST, _list(map(_prose, report.trusted()))]
    blocks.append("## Checking again")
    for check in report.rechecks():
        command = "\n".join(check.lines(for_print=False))
        fence = _fence(command, 3)
        blocks += [_prose(check.advice), f"{fence}sh\n{command}\n{fence}"]
    return "\n\n".join(blocks) + "\n"


def _tables(report: Report) -> Iterator[str]:
    def cell(result: Result, quantity: str) -> str:
        return ", ".join(SIGNS[sign] + x for sign, x in report.relations(result, quantity))

    for columns, caption in CAPTIONS.items():
        if rows := [
            [_code(r.name), *(cell(r, q) for q in columns)] for r in report.bounding(columns)
        ]:
            yield from (caption, _table(["certificate", *map(_code, columns)], rows))
    if rows := [[_code(r.name), _code(q), cell(r, q)] for r, q in report.other_bounds()]:
        yield from (OTHER_CAPTION, _table(["certificate", "quantity", "value"], rows))


def _theorem(report: Report, number: int, result: Result) -> Iterator[str]:
    verdict = result.verdict
    yield f"### Theorem {number} ({_code(result.name)})"
    bounds = verdict.bounds
    length = [("n", statement("n", bounds["n"]))] if "n" in bounds else []
    derived = [(q, statement(q, bounds[q], report.digits)) for q in bounds if q != "n"]
    if claims := [
        (name, QUANTITIES[name].sentence.format(f"{WORDS[sign]} {value}"))
        for name, sign, value in own_claims(result)
    ]:
        yield from (CLAIMS_LABEL, _statements(length + claims), report.derived_label)
    yield _statements(length + derived)
    source = f"From {_code(report.place(result).as_posix())}, of kind {verdict.kind}, with SHA-256"
    yield f"{source} `{verdict.sha256}`. {_prose(' '.join([*verdict.notes, rests_on(result)]))}"
    if (title := title_of(result)) is not None:
        yield f"{TITLE_LABEL} {_code(title)}"


def _statements(sentences: list[tuple[str, str]]) -> str:
    return _list(f"{_prose(sentence)} ({_code(quantity)})" for quantity, sentence in sentences)


def _table(head: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def _list(items: Iterable[str]) -> str:
    return "\n".join(f"- {item}" for item in items)


def _prose(text: str) -> str:
    """The kernel's words. An underscore inside a word means nothing to Markdown."""
    return re.sub(r"[\\`*<$~]|\](?=[(\[])|\b_|_\b", r"\\\g<0>", text)


def _code(text: str) -> str:
    """Anybody's words: a code span is the one place where Markdown interprets nothing."""
    text = plain(text)
    fence, pad = _fence(text, 1), " " * (text.strip("` ") != text)
    return f"{fence}{pad}{text}{pad}{fence}"


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
