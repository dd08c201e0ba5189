"""From a witness to a checked certificate, in the format's spelling."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm

from ..certificate import Certificate
from ..claim_text import parse_claims
from ..digits import CLAIM_DIGITS, digits_of
from ..kernel.bounds import Derived, Progress
from ..kernel.decoding import LARGEST_BARE_INTEGER
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Matrix, Node
from ..kernel.verdict import KINDS, lowest_version, no_progress
from ..rationals import exact

WitnessFields = dict[str, object]  # JSON values, and also any int, Fraction or Matrix


def certificate_for(
    kind: str,
    witness: WitnessFields,
    *,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
    remarks: Iterable[str] = (),
) -> Certificate:
    """Without claims, state all that the witness proves, rounded outward."""
    wanted, node = parse_claims(claims, limits, "claim"), Node(spelled(witness), "witness", limits)
    texts = [claim.text for claim in wanted] or _tight_claims(KINDS[kind](node, progress))
    document = {
        "format": "certify",
        "version": lowest_version(kind, node, wanted),
        "kind": kind,
        **({} if title is None else {"title": title}),
        "claims": texts,
        "witness": node.value,
    }
    data = (_laid_out(document, "") + "\n").encode()
    return Certificate(data, limits=limits, progress=progress, remarks=remarks)


def exact_matrix(rows: Sequence[Sequence[Fraction | int]]) -> Matrix:
    """The entries over their least common denominator."""
    entries = [[exact(entry) for entry in row] for row in rows]
    denominator = lcm(*{entry.denominator for row in entries for entry in row})
    scaled = [[x.numerator * (denominator // x.denominator) for x in row] for row in entries]
    return Matrix(scaled, denominator)


def spelled(value: object) -> object:
    """JSON values, with each number in its one spelling."""
    match value:
        case int() if abs(value) > LARGEST_BARE_INTEGER:
            return digits_of(value)
        case Fraction() if value.denominator == 1:
            return spelled(value.numerator)
        case Fraction():
            return f"{digits_of(value.numerator)}/{digits_of(value.denominator)}"
        case Matrix(rows, denominator):
            return {"denominator": spelled(denominator), "rows": list(map(_spelled_row, rows))}
        case dict():
            return {name: spelled(item) for name, item in value.items()}
        case list() | tuple():
            return list(map(spelled, value))
    return value


def _spelled_row(row: list[int]) -> object:
    return row if max(map(abs, row), default=0) <= LARGEST_BARE_INTEGER else spelled(row)


def _tight_claims(derived: Derived) -> list[str]:
    return [
        f"{name} {relation} {number}"
        for name, bound in derived.bounds.items()
        for relation, number in bound.relations(CLAIM_DIGITS)
    ]


def _laid_out(value: object, indent: str) -> str:
    """One field, claim, row, term or band on each line, so that a reader can page through it."""
    inner = indent + " "
    if isinstance(value, dict) and value and not value.keys() & {"coefficient", "edge"}:
        lines = [f"{inner}{json.dumps(k)}: {_laid_out(v, inner)}" for k, v in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and (len(indent) == 1 or type(value[0]) in (list, dict)):
        return "[\n" + ",\n".join(inner + _laid_out(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value, separators=(",", ":"))
