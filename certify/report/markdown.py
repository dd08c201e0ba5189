"""A report as Markdown, with the kernel's own sentences as its theorems."""

import re
from collections.abc import Iterable, Iterator

from ..kernel.quantities import WORDS, sentence, statement
from ..support.text import plain
from .contents import CLAIMS_LABEL, OTHER_CAPTION, TITLE_LABEL, TRUST, Report, Table
from .results import Exhibit, Side

SIGNS = {"<=": "≤ ", ">=": "≥ ", "=": ""}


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
    for table, results in report.tables():
        problem = ["problem"] if table.names_problems else []
        heads = ["certificate", *problem, *map(_code, table.columns)]
        yield table.markdown_caption
        yield _table(heads, [_row(report, table, result) for result in results])
    for caption, rows in report.rankings():
        head, *body = (list(map(_prose, row)) for row in rows)
        yield from (_prose(caption), _table(head, body))
    others = [
        [_code(result.name), _code(quantity), _cell(report, result, quantity)]
        for result, quantity in report.other_bounds()
    ]
    if others:
        yield OTHER_CAPTION
        yield _table(["certificate", "quantity", "value"], others)


def _row(report: Report, table: Table, result: Exhibit) -> list[str]:
    problem = [_prose(table.row_subject(result))] if table.names_problems else []
    cells = [_cell(report, result, quantity) for quantity in table.columns]
    return [_code(result.name), *problem, *cells]


def _cell(report: Report, result: Exhibit, quantity: str) -> str:
    return ", ".join(SIGNS[sign] + number for sign, number in report.relations(result, quantity))


def _theorem(report: Report, number: int, result: Exhibit) -> Iterator[str]:
    verdict = result.verdict
    yield f"### Theorem {number} ({_code(result.name)})"
    sentences = {
        quantity: statement(quantity, verdict.bounds, report.digits, verdict.problem)
        for quantity in result.quantities
    }
    length = [("n", sentences.pop("n"))] if "n" in sentences else []
    if claims := result.own_claims():
        claimed = [(claim.quantity, _as_claimed(claim, result)) for claim in claims]
        yield from (CLAIMS_LABEL, _statements(length + claimed), report.derived_label)
    yield _statements([*length, *sentences.items()])
    source = f"From {_code(report.place(result).as_posix())}, of kind {verdict.kind}, with SHA-256"
    yield f"{source} `{verdict.sha256}`. {_prose(result.remarks())}"
    if (title := result.title()) is not None:
        yield f"{TITLE_LABEL} {_code(title)}"


def _as_claimed(claim: Side, result: Exhibit) -> str:
    verdict = result.verdict
    sides = f"{WORDS[claim.sign]} {claim.number}"
    return sentence(claim.quantity, sides, verdict.bounds, verdict.problem)


def _statements(sentences: list[tuple[str, str]]) -> str:
    return _list(f"{_prose(text)} ({_code(quantity)})" for quantity, text in sentences)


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
