"""From a witness to a checked certificate, in the format's spelling."""

import json
from collections.abc import Iterable, Mapping
from fractions import Fraction

from ..checking.certificate import Certificate
from ..checking.claim_text import CLAIM_DIGITS, parse_claims
from ..kernel.bounds import Bound, Derived, Progress
from ..kernel.cascade import Cascade
from ..kernel.decoding import LARGEST_BARE_INTEGER
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.quantities import is_twin
from ..kernel.reader import Matrix, Node
from ..kernel.tower import Tower
from ..kernel.verdict import KINDS, lowest_version, no_progress
from ..support.number_text import digits_of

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
    """The witness as a certificate of this kind, which the kernel has checked.

    Without claims, it states all that the witness proves, rounded outward.

    >>> certificate = certificate_for("smooth-tree", {"ratio": 1})
    >>> [claim.text for claim in certificate.verdict.claims]
    ['max_constant <= 0.25', 'mean_constant <= 0.25']
    """
    wanted = parse_claims(claims, limits, "claim")
    node = Node(spelled(witness), "witness", limits)
    texts = [claim.text for claim in wanted] or _tight_claims(kind, KINDS[kind](node, progress))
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


def bounds_of(kind: str, witness: WitnessFields, limits: Limits) -> Mapping[str, Bound]:
    """What the kernel derives from a witness."""
    return KINDS[kind](Node(spelled(witness), "witness", limits), no_progress).bounds


def base_witness(base: Base) -> WitnessFields:
    """The fields of a witness of kind `factorization`, which a lift and a tower also hold."""
    n = base.left.height
    return {"n": n, "right_norm": base.right_norm, "left": base.left, "right": base.right}


def cascade_witness(cascade: Cascade) -> WitnessFields:
    """The fields of a witness of kind `cascade`, which a tower also holds."""
    return {
        "radix": cascade.radix,
        "phases": cascade.phases,
        "weights": cascade.weights,
        "offsets": cascade.offsets,
    }


def tower_witness(tower: Tower) -> WitnessFields:
    """For the kind `mechanism`. Without a top it is a cascade's, which format version 1 holds."""
    start = WitnessFields(n=tower.length, level_weights=tower.level_weights)
    if tower.top is None:
        (tables,) = tower.tables
        return start | {"cascade": cascade_witness(tables)}
    used = sorted(set(tower.levels))  # the format has no place for a table that no level uses
    return start | {
        "levels": [used.index(index) for index in tower.levels],
        "tables": [cascade_witness(tower.tables[index]) for index in used],
        "top": base_witness(tower.top),
    }


def spelled(value: object) -> object:
    """JSON values, with each number in its one spelling.

    >>> spelled([Fraction(2, 4), Fraction(3), 2**53])
    ['1/2', 3, '9007199254740992']
    """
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


def _tight_claims(kind: str, derived: Derived) -> list[str]:
    return [
        f"{name} {relation} {number}"
        for name, bound in derived.bounds.items()
        if not is_twin(name, kind)
        for relation, number in bound.relations(CLAIM_DIGITS)
    ]


def _laid_out(value: object, indent: str) -> str:
    """One field, claim, row or term on each line, so that a reader can page through it."""
    inner = indent + " "
    if isinstance(value, dict) and value and "coefficient" not in value:
        fields = (f"{json.dumps(name)}: {_laid_out(value[name], inner)}" for name in value)
        return "{\n" + ",\n".join(inner + field for field in fields) + f"\n{indent}}}"
    if isinstance(value, list) and value:
        is_claims = len(indent) == 1  # the only list at that depth
        if is_claims or isinstance(value[0], list | dict):
            items = (_laid_out(item, inner) for item in value)
            return "[\n" + ",\n".join(inner + item for item in items) + f"\n{indent}]"
    return json.dumps(value, separators=(",", ":"))
