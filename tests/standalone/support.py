"""Certificates to start from, and the comparison of the two checkers."""

import json
from fractions import Fraction

import mpmath

from certify.standalone import check as second
from tests.support import CERTIFICATES, ROOT, document

MARGIN = Fraction(1, 2**64)
mp = mpmath.MPContext()
mp.prec = 1200


def spell(value):
    """Integers and fractions, anywhere in a document, as the format spells them."""
    if isinstance(value, dict):
        return {name: spell(item) for name, item in value.items()}
    if isinstance(value, list):
        return [spell(item) for item in value]
    if isinstance(value, int | Fraction):
        return int(value) if value == int(value) and abs(value) < 2**53 else str(value)
    return value


def encode(kind, witness, *claims):
    return json.dumps(document(kind, spell(witness), *(claims or ["n >= 1"]))).encode()


def shipped(name):
    return json.loads((CERTIFICATES / f"{name}.json").read_text(encoding="utf-8"))


def bounds_of(kind, witness):
    verdict = second.judge(encode(kind, witness))
    assert verdict.derived.bounds, verdict.problem
    return verdict.derived.bounds


def real(x):
    return mp.mpf(x.numerator) / x.denominator


def values(matrix):
    return [[Fraction(x, matrix["denominator"]) for x in row] for row in matrix["rows"]]


def table(*rows, denominator=1):
    return {"denominator": denominator, "rows": list(rows)}


def assert_checkers_agree(first, kind, witness, rational=()):
    """Both establish each bound eased by the margin, and neither one tightened by it."""
    verdict = second.judge(encode(kind, witness))
    assert verdict.status != second.UNREADABLE, verdict.problem
    true, false = [], []
    for (name, side), bound in verdict.derived.bounds.items():
        scale = abs(bound) + 10 * name.startswith("triangle")
        ease = (scale or 1) * MARGIN * (1 if side == "<=" else -1)
        eased = Fraction(f"{mp.nstr(real(bound + ease), 30)}")
        true.append(f"{name} {side} {bound if name in rational else eased}")
        false.append(f"{name} {side} {Fraction(mp.nstr(real(bound - ease), 30))}")
    data = encode(kind, witness, *true)
    answer = first(data)
    assert answer["exit_status"] == second.judge(data).status == (0 if true else 1), answer
    theirs = answer["certificates"][0].get("bounds") or {}
    sides = {"<=": "upper", ">=": "lower"}
    assert set(verdict.derived.bounds) == {
        (x, s) for x in theirs for s in sides if theirs[x][sides[s]]
    }
    if false:
        data = encode(kind, witness, *false)
        assert len(first(data)["certificates"][0]["problems"]) == len(false)
        assert not any(
            claim.follows_from(verdict.derived.bounds) for claim in second.judge(data).claims
        )


SPEC = (ROOT / "docs" / "format.md").read_text(encoding="utf-8")
EXAMPLE = SPEC.split("```json")[1].split("```")[0].encode()
FALSE = EXAMPLE.replace(b"<= 6", b"<= 5." + b"9" * 40)
TREE = shipped("tree-binary")["witness"]
BASE = shipped("base-max-0004")["witness"]
BUDGETED = {
    "radix": 2,
    "phases": 3,
    "weights": table([1, 1, 0], [0, 2, 0], [0, 1, 1], [0, 0, 2], denominator=2),
    "offsets": table([1], [2], denominator=3),
    "budget": table([0], [1], denominator=2),
    "potential": table([0], [1], [-1], denominator=5),
}
TERNARY = TREE | {"radix": 3, "weights": table([1], [1], [1]), "offsets": table([1], denominator=3)}
TOWER = {
    "n": 30,
    "tables": [TREE, TERNARY],
    "levels": [0, 1, 0],
    "level_weights": [1, 2, 1, "1/3"],
    "top": BASE,
}
BANDS = [{"edge": 1, "weight": 4, "scale": 1}, {"edge": 4, "weight": 1, "scale": 2}]
FLOOR = {"n": 9, "bands": BANDS, "cuts": ["1/2", 1, 3]}
WORKLOAD = {
    "n": 4,
    "workload": {"name": "momentum", "parameter": "9/10"},
    "noise": "gaussian",
    "participation": {"most": 2, "separation": 2},
    "factors": {
        "left_column": table([2, 3], [3, 3], denominator=2),
        "right_column": table([2, 1], denominator=2),
        "padding": "1/2",
        "change": table([1, 0, -1]),
    },
}
ORIGINALS = [
    json.loads(encode("mechanism", TOWER)),
    json.loads(encode("lower-bound", FLOOR, "optimal_mean_se >= 2")),
    json.loads(encode("budgeted-cascade", BUDGETED, "max_constant <= 100")),
    *map(shipped, ["base-max-0004", "tree-binary", "tree-smooth", "zero-one", "non-norm"]),
    json.loads(encode("mechanism", {"n": 30, "base": BASE, "alphas": ["1/2"]})),
    json.loads(encode("mechanism", {"n": 30, "cascade": TREE, "level_weights": [1, 2, "1/3"]})),
]
