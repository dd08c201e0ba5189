"""The second checker: its bounds against definitions, mpmath and `certify check`."""

import ast
import bisect
import copy
import gzip
import hashlib
import json
import math
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import mpmath
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from certify.report import check as second
from tests.support import CERTIFICATES, ROOT, run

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
    header = {"format": "certify", "version": 1, "kind": kind, "claims": list(claims or ["n >= 1"])}
    return json.dumps(header | {"witness": spell(witness)}).encode()


def shipped(name):
    return json.loads((CERTIFICATES / f"{name}.json").read_text(encoding="utf-8"))


def bounds_of(kind, witness):
    verdict = second.judge(encode(kind, witness))
    assert verdict.bounds, verdict.problem
    return verdict.bounds


def real(x):
    return mp.mpf(x.numerator) / x.denominator


def values(matrix):
    return [[Fraction(x, matrix["denominator"]) for x in row] for row in matrix["rows"]]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """What `certify check --json` says of some bytes."""
    path = tmp_path_factory.mktemp("first") / "certificate.json"

    def check(data):
        path.write_bytes(data)
        return json.loads(run("check", "--json", path).stdout)

    return check


def assert_checkers_agree(first, kind, witness, rational=()):
    """Both establish each bound eased by the margin, and neither one tightened by it."""
    verdict = second.judge(encode(kind, witness))
    assert verdict.status != second.UNREADABLE, verdict.problem
    true, false = [], []
    for (name, side), bound in verdict.bounds.items():
        scale = abs(bound) + 10 * name.startswith("triangle")
        ease = (scale or 1) * MARGIN * (1 if side == "<=" else -1)
        eased = Fraction(f"{mp.nstr(real(bound + ease), 30)}")
        true.append(f"{name} {side} {bound if name in rational else eased}")
        false.append(f"{name} {side} {Fraction(mp.nstr(real(bound - ease), 30))}")
    data = encode(kind, witness, *true)
    answer = first(data)
    assert answer["exit_status"] == second.check_bytes(data) == (0 if true else 1), answer
    theirs = answer["certificates"][0].get("bounds") or {}
    sides = {"<=": "upper", ">=": "lower"}
    assert set(verdict.bounds) == {(x, s) for x in theirs for s in sides if theirs[x][sides[s]]}
    if false:
        data = encode(kind, witness, *false)
        assert len(first(data)["certificates"][0]["problems"]) == len(false)
        assert not any(claim.follows_from(verdict.bounds) for claim in second.judge(data).claims)


# ---- Random witnesses ----

small = st.integers(-4, 4)
large = st.integers(-(2**200), 2**200)
positive = st.builds(Fraction, st.integers(1, 40), st.integers(1, 40))
extreme = st.builds(Fraction, st.integers(1, 2**300), st.integers(1, 2**300)) | positive


def grids(height, width, entries):
    return st.lists(
        st.lists(entries, min_size=width, max_size=width), min_size=height, max_size=height
    )


@st.composite
def factorizations(draw, longest=9):
    n, r = draw(st.integers(1, longest)), draw(st.integers(1, 4))
    entries, denominators = draw(st.sampled_from([small, large])), st.integers(1, 2**70)
    left = {"denominator": draw(denominators), "rows": draw(grids(n, r, entries))}
    right = {"denominator": draw(denominators), "rows": draw(grids(r, n, entries))}
    norm = max(sum(map(abs, column)) for column in zip(*values(right), strict=True))
    if draw(st.booleans()):  # One more measurement makes one column exact, with no slack.
        j, norm = draw(st.integers(0, n - 1)), math.ceil(norm) + 1
        for row in right["rows"]:
            row[j] = 0
        right["rows"].append([norm * right["denominator"] * (i == j) for i in range(n)])
        left["rows"] = [
            [*row, left["denominator"] * (t >= j)] for t, row in enumerate(left["rows"])
        ]
        left["denominator"] *= norm
    else:
        norm += draw(positive)
    return {"n": n, "right_norm": norm, "left": left, "right": right}


@st.composite
def cascades(draw):
    m, M, K, W = (draw(st.integers(*ends)) for ends in [(2, 4), (1, 5), (0, 2), (0, 2)])
    total = draw(st.integers(1, 5))
    picks = draw(grids(m, total, st.integers(0, 2 * K)))
    weights = [[row.count(k) for k in range(2 * K + 1)] for row in picks]
    offsets = {"denominator": draw(st.integers(1, 5)), "rows": draw(grids(M, 2 * W + 1, small))}
    weights = {"denominator": total, "rows": weights}
    return {"radix": m, "phases": M, "weights": weights, "offsets": offsets}


@st.composite
def lifts(draw, levels=2):
    base, alphas = draw(factorizations(longest=3)), draw(st.lists(positive, max_size=levels))
    reach = ((2 * base["n"] + 1) ** (len(alphas) + 1) - 1) // 2
    return {"n": draw(st.integers(1, reach) | st.just(reach)), "base": base, "alphas": alphas}


@st.composite
def finite_cascades(draw, levels=4, longest=lambda m, h: 30):
    tables, weights = draw(cascades()), draw(st.lists(positive, min_size=1, max_size=levels))
    n = draw(st.integers(1, longest(tables["radix"], len(weights) - 1)))
    return {"n": n, "cascade": tables, "level_weights": weights}


@st.composite
def covers(draw):
    ends = sorted(draw(st.sets(extreme, min_size=1, max_size=5)))
    return {
        "left_cutoff": ends[0],
        "right_cutoff": ends[-1],
        "cover": [ends[i : i + 2] for i in range(len(ends) - 1)],
        "binomial_cutoff": draw(st.integers(19, 40)),
    }


# ---- Definitions, by brute force ----


def row_norms(witness):
    """The squared row norms of the completed factorization, with no rounding."""
    L, R, n = values(witness["left"]), values(witness["right"]), witness["n"]
    slack = [witness["right_norm"] - sum(abs(row[j]) for row in R) for j in range(n)]
    for t, row in enumerate(L):
        E = [(j <= t) - sum(x * R[i][j] for i, x in enumerate(row)) for j in range(n)]
        yield sum(x * x for x in row) + sum((E[j] / slack[j]) ** 2 for j in range(n) if slack[j])


def cascade_levels(witness):
    """For each level j, the list of w_j(t) for t = 1 … n."""
    tables, n, h = witness["cascade"], witness["n"], len(witness["level_weights"]) - 1
    m, M = tables["radix"], tables["phases"]
    s, q = (
        [{k - len(row) // 2: x for k, x in enumerate(row) if x} for row in values(tables[name])]
        for name in ("weights", "offsets")
    )

    def v(j, t, i):
        c, phase = divmod(M * t // m**j, M)
        return (i < c) + q[phase].get(i - c, 0) if j else int(i < t)

    def spread(j, t, i):
        return sum(x * v(j, t, i // m + k) for k, x in s[i % m].items())

    kept, times = range(n), range(1, n + 1)
    for j in range(h):
        near = {t: range(t // m**j - 6 * m, t // m**j + 6 * m) for t in times}
        yield [sum((v(j, t, i) - spread(j + 1, t, i)) ** 2 for i in near[t]) for t in times]
        reached = [i // m + k for i in kept for k in s[i % m]]
        kept = range(min(reached), max(reached) + 1)
    yield [sum(v(h, t, i) ** 2 for i in kept) for t in times]


def assert_encloses(enclosure, truth):
    low, high = real(enclosure.low), real(enclosure.high)
    blur = truth * mp.mpf(2) ** -700  # The rounding of mpmath itself.
    assert low - blur <= truth <= high + blur
    assert high - low <= truth * mp.mpf(2) ** -87


@given(extreme)
@example(Fraction(1))
@example(Fraction(1, 2**300))
@example(1 - Fraction(1, 2**300))
def test_roots_and_logarithms_enclose_the_truth_tightly(x):
    assert_encloses(second.ln(1 + x), mp.log1p(real(x)))
    assert_encloses(second.log2(1 + x), mp.log1p(real(x)) / mp.ln2)
    assert_encloses(second.root(second.Real(x)), mp.sqrt(real(x)))
    assert_encloses(second.root(second.Real(x), 3), mp.cbrt(real(x)))


@given(extreme | st.just(Fraction(0)), st.integers(2, 3), st.integers(0, 300))
def test_rational_roots_and_logarithms_are_exact(x, k, power):
    root, logarithm = second.root(second.Real(x**k), k), second.log2(2**power)
    assert (root.low, root.high, logarithm.low, logarithm.high) == (x, x, power, power)


@pytest.mark.parametrize("inner", [1, 2, 3, 7, 255, 256])
def test_packed_products_do_not_carry_at_the_extremes(inner):
    for length, sign in product(range(18), (1, -1)):
        x = 2**length - 1
        rows = second.product([[sign * x] * inner], [[255, -255, 0, 255]] * inner, "")
        assert list(rows) == [[sign * x * inner * y for y in (255, -255, 0, 255)]]


@given(factorizations(), st.data())
def test_both_ways_to_the_residual_match_its_definition(witness, data):
    A, B, n, d = witness["left"]["rows"], witness["right"]["rows"], witness["n"], 6
    c = data.draw(grids(1, n, st.integers(0, 2**90)))[0]
    AB = [[sum(x * B[i][j] for i, x in enumerate(row)) for j in range(n)] for row in A]
    sums = [sum(c[j] * (d * (j <= t) - AB[t][j]) ** 2 for j in range(n)) for t in range(n)]
    assert second.residuals_directly(A, B, d, c) == second.residuals_by_gram(A, B, d, c) == sums


@given(factorizations(longest=20))
def test_factorizations(first, witness):
    u, bounds = list(row_norms(witness)), bounds_of("factorization", witness)
    for name, norm in ("max_se", max(u)), ("mean_se", sum(u) / len(u)):
        truth = 2 * witness["right_norm"] ** 2 * norm
        assert truth <= bounds[name, "<="] <= truth * (1 + Fraction(1, 2**80))
    short = len(str(bounds["mean_se", "<="])) < 900
    assert_checkers_agree(first, "factorization", witness, ["max_se", "mean_se"] * short)


@given(cascades())
def test_cascades(first, witness):
    rational = ["max_constant", "mean_constant"] * (witness["radix"] != 3)
    assert_checkers_agree(first, "cascade", witness, rational)


@given(extreme)
@example(Fraction(1))
def test_smooth_trees(first, ratio):
    rho, bound = real(ratio), bounds_of("smooth-tree", {"ratio": ratio})["max_constant", "<="]
    truth = 2 * rho / (mp.log(1 + rho, 2) + rho * mp.log(1 + 1 / rho, 2)) ** 3
    assert 0 <= real(bound) / truth - 1 < real(MARGIN)
    assert_checkers_agree(first, "smooth-tree", {"ratio": ratio}, ["max_constant"] * (ratio == 1))


@given(lifts())
def test_a_lift_matches_a_visit_to_every_time(witness):
    base, alpha, n = witness["base"], [1, *witness["alphas"]], witness["n"]
    k, u = base["n"], [0, *row_norms(base)]
    U = [
        sum(a**2 * u[abs(d)] for a, d in zip(alpha, digits, strict=True))
        for digits in product(range(-k, k + 1), repeat=len(alpha))
        if 1 <= sum(d * (2 * k + 1) ** j for j, d in enumerate(digits)) <= n
    ]
    scale = 2 * (base["right_norm"] * sum(Fraction(1) / a for a in alpha)) ** 2
    bounds = bounds_of("mechanism", witness)
    for name, truth in ("max_se", scale * max(U)), ("mean_se", scale * sum(U) / n):
        assert truth <= bounds[name, "<="] <= truth * (1 + Fraction(1, 2**80))


@given(finite_cascades())
def test_a_finite_cascade_matches_a_visit_to_every_time(witness):
    weights, bounds = witness["level_weights"], bounds_of("mechanism", witness)
    levels = list(zip(cascade_levels(witness), weights, strict=True))
    scale = 2 * sum(weights) ** 2
    assert bounds["max_se", "<="] == scale * sum(max(w) / x**2 for w, x in levels)
    assert bounds["mean_se", "<="] == scale * sum(sum(w) / x**2 for w, x in levels) / witness["n"]


@given(lifts(levels=40) | finite_cascades(levels=40, longest=lambda m, h: 20 * m**h))
def test_mechanisms(first, witness):
    short = all(len(str(bound)) < 900 for bound in bounds_of("mechanism", witness).values())
    assert_checkers_agree(first, "mechanism", witness, ["max_se", "mean_se"] * short)


@settings(max_examples=20)
@given(covers())
def test_zero_one_constants(first, witness):
    r0, r1 = real(witness["left_cutoff"]), real(witness["right_cutoff"])
    P, pieces = witness["binomial_cutoff"], [(real(x), real(y)) for x, y in witness["cover"]]
    kappa = max(
        mp.cbrt(r0**2) * (1 + mp.log1p(1 / r0)),
        (1 + mp.log1p(r1)) / mp.cbrt(r1),
        *(
            (mp.log1p((x + y) / 2) + r * mp.log1p(2 / (x + y))) / mp.cbrt(r)
            for x, y in pieces
            for r in (x, y)
        ),
    )
    pairs = [(a, b) for a, b in product(range(1, P), repeat=2) if a * a * b < P]
    C = max(
        kappa + mp.log(2 + P) / mp.cbrt(P),
        *(mp.log((1 + a + b) * math.comb(a + b, a)) / mp.cbrt(a * a * b) for a, b in pairs),
    )
    bounds = bounds_of("zero-one", witness)
    assert 0 <= real(bounds["entropy_constant", "<="]) / kappa - 1 < real(MARGIN)
    assert 0 <= real(bounds["binomial_constant", "<="]) / C - 1 < real(MARGIN)
    assert_checkers_agree(first, "zero-one", witness)


@pytest.mark.parametrize("n", [1, 2, 3, 5, 6, 9, 10, 20, 27])
def test_just_the_optimal_ones_pass(first, n):
    pairs = list(product(range(1, 4), range(1, 10)))
    best = min(a * a * b for a, b in product(range(1, 30), repeat=2) if math.comb(a + b, a) > n)
    for a, b in pairs:
        witness = {"left_cutoff": 1, "right_cutoff": 1, "cover": [], "binomial_cutoff": 19}
        witness["optimum"] = {"n": n, "column_ones": a, "row_ones": b}
        data = encode("zero-one", witness, f"zero_one_max_se = {2 * a * a * b}")
        optimal = math.comb(a + b, a) > n and a * a * b == best
        assert second.check_bytes(data) == first(data)["exit_status"] == (0 if optimal else 1)


@settings(max_examples=8)
@given(grids(2, 3, small), grids(3, 2, small), st.integers(1, 4))
def test_non_norm_with_any_parts(first, A, B, d):
    witness = shipped("non-norm")["witness"]
    part = [[sum(x * B[i][j] for i, x in enumerate(row)) for j in (0, 1)] for row in A]
    rest = [[2 * d * (j <= t) - part[t][j] for j in (0, 1)] for t in (0, 1)]
    witness["parts"] = [
        {
            "matrix": {"denominator": d, "rows": rows},
            "left": {"denominator": d, "rows": left},
            "right": {"denominator": 1, "rows": right},
        }
        for rows, left, right in [(part, A, B), (rest, rest, [[1, 0], [0, 1]])]
    ]
    rational = ["t2_max_cost_squared", "t2_mean_cost_squared", "psi_minimum", "determinant_ratio"]
    assert_checkers_agree(first, "non-norm", witness, rational)


@given(st.lists(st.integers(-50, 50), min_size=8, max_size=8), positive)
def test_goals_and_hypotheses_are_those_of_the_format(point, beta):
    a, b, c, d, m, p, s, g = point
    at = dict(zip("abcdmpsg", point, strict=True))
    D, delta, cube = p * s - g * g, a * d - b * c, [1 + e * x for x in point[:4] for e in (-1, 1)]
    psi = c * c + d * d + (a - c) ** 2 + (b - d) ** 2 - Fraction(3, 2) * delta**2
    discs = [m - a * a - b * b, m - (a + c) ** 2 - (b + d) ** 2]

    def value(polynomial):
        return sum(x * math.prod(map(at.get, letters)) for letters, x in polynomial.items())

    for name, goal, hypotheses in [
        ("gram", 2 * s + p - 2 * g - 2 * beta * D, [p, D, 1 - p, (1 - g) ** 2 - D]),
        ("psi", psi - beta, cube),
        ("determinant", beta * m - delta**2, cube + discs),
    ]:
        terms = [term(1, i) for i in range(len(hypotheses))]
        proof = {"multiplier": [], "terms": terms}
        inequality = second.Inequality(name, {"bound": spell(beta), "proof": proof})
        assert value(inequality.goal) == goal * inequality.goal_denominator
        assert [value(factors[-1]) for _, factors, _ in inequality.cases[0][1]] == hypotheses


def term(coefficient, *hypotheses, square=None):
    square = {"1": 1} if square is None else square
    return {"coefficient": coefficient, "hypotheses": list(hypotheses), "square": square}


def vacuous(*multiplier):
    return {"multiplier": list(multiplier), "terms": []}


@pytest.mark.parametrize(
    "proof",
    [
        vacuous(),
        vacuous(term(0)),
        vacuous(term(1, square={})),
        vacuous(term(1), term(-1)),
        {"split": {}, "nonnegative": vacuous(term(1, 4)), "nonpositive": vacuous(term(1, 4))},
    ],
)
def test_a_true_identity_with_a_zero_multiplier_proves_nothing(first, proof):
    witness = shipped("non-norm")["witness"] | {"gram": {"bound": 100, "proof": proof}}
    data = encode("non-norm", witness, "t2_mean_cost_squared >= 100")
    assert second.check_bytes(data) == first(data)["exit_status"] == 1


# ---- One change to a valid certificate ----


def places(value):
    """Every (container, key) in a document."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


STRANGERS = [0, 1, -1, 2, 19, 2**53, str(2**53), "1", "1/2", "2/4", "3/1", "-1/2", 1.0, True, None]
STRANGERS += [[], {}, [[]], [0], {"1": 1}, "", "n = 1", "cascade"]
TREE = shipped("tree-binary")["witness"]
BASE = shipped("base-max-0004")["witness"]
ORIGINALS = [
    *map(shipped, ["base-max-0004", "tree-binary", "tree-smooth", "zero-one", "non-norm"]),
    json.loads(encode("mechanism", {"n": 30, "base": BASE, "alphas": ["1/2"]})),
    json.loads(encode("mechanism", {"n": 30, "cascade": TREE, "level_weights": [1, 2, "1/3"]})),
]


@pytest.mark.parametrize("original", ORIGINALS, ids=lambda original: original["kind"])
@given(st.data())
def test_the_checkers_agree_after_any_one_change(first, original, data):
    document = copy.deepcopy(original)
    container, key = data.draw(st.sampled_from(list(places(document))))
    change = data.draw(st.sampled_from(["replace", "replace", "delete", "repeat"]))
    if change == "replace":
        container[key] = data.draw(st.sampled_from(STRANGERS))
    elif change == "delete":
        del container[key]
    elif isinstance(container, list):
        container.append(container[key])
    else:
        container[f"{key}*a"] = container[key]
    text = json.dumps(document).encode()
    verdict = second.judge(text)
    assert "could not finish" not in verdict.problem
    assert verdict.status == first(text)["exit_status"], verdict.problem


def table(*rows):
    return {"denominator": 1, "rows": list(rows)}


IDENTITY = dict.fromkeys(["matrix", "left", "right"], table([1, 0], [0, 1]))
COVER = {"left_cutoff": 1, "right_cutoff": 3, "cover": [[1, 2], [2, 3]], "binomial_cutoff": 19}
LIFT = {"n": 40, "base": BASE, "alphas": [1]}
NON_NORM = shipped("non-norm")["witness"]


@pytest.mark.parametrize(
    ("kind", "witness", "change", "problem"),
    [
        ("factorization", BASE, {"right_norm": "1/2"}, "norm above"),
        ("cascade", TREE, {"weights": table([2, -1, 0], [0, 1, 0])}, "negative entry"),
        ("cascade", TREE, {"weights": table([1], [0])}, "sum to 1"),
        ("smooth-tree", {"ratio": 1}, {"ratio": 0}, "not positive"),
        ("mechanism", LIFT, {"n": 41}, "longer"),
        ("mechanism", LIFT, {"alphas": [-1]}, "not positive"),
        ("mechanism", ORIGINALS[-1]["witness"], {"level_weights": [1, -1]}, "not positive"),
        ("zero-one", COVER, {"left_cutoff": 0, "cover": [[0, 3]]}, "not positive"),
        ("zero-one", COVER, {"cover": [[2, 3]]}, "does not start"),
        ("zero-one", COVER, {"cover": [[1, 4], [4, 3]]}, "reversed"),
        ("zero-one", COVER, {"cover": []}, "does not end"),
        ("zero-one", COVER, {"binomial_cutoff": 18}, "below 19"),
        ("non-norm", NON_NORM, {"t2": IDENTITY}, "not T_2"),
        ("non-norm", NON_NORM, {"t2": IDENTITY | {"matrix": table([1, 0], [1, 1])}}, "LR is not"),
        ("non-norm", NON_NORM, {"parts": [IDENTITY, IDENTITY]}, "add up"),
        ("non-norm", NON_NORM, {"psi": NON_NORM["psi"] | {"bound": Fraction(1, 10**40)}}, "false"),
    ],
)
def test_each_requirement_rejects(first, kind, witness, change, problem):
    assert bounds_of(kind, witness)
    data = encode(kind, witness | change)
    verdict = second.judge(data)
    assert verdict.status == first(data)["exit_status"] == 1 and problem in verdict.problem


# ---- Files and limits ----

SPEC = (ROOT / "docs" / "format.md").read_text(encoding="utf-8")
EXAMPLE = SPEC.split("```json")[1].split("```")[0].encode()
FALSE = EXAMPLE.replace(b"<= 6", b"<= 5." + b"9" * 40)
FILES = {
    "example": (EXAMPLE, 0),
    "byte-order mark": (b"\xef\xbb\xbf" + EXAMPLE.replace(b"\n", b"\r\n"), 0),
    "UTF-16": (b"\xfe\xff" + EXAMPLE.decode().encode("utf-16-be"), 0),
    "gzip": (gzip.compress(EXAMPLE.decode().encode("utf-16")), 0),
    "escapes": (EXAMPLE.replace(b'"n"', b'"\\u006e"'), 0),
    "false by 1e-40": (FALSE, 1),
    "wrong side": (EXAMPLE.replace(b"<= 6", b">= 6"), 1),
    "residual without slack": (EXAMPLE.replace(b'norm": 1', b'norm": "1/2"'), 1),
    "false and malformed": (FALSE.replace(b"[[1, 0]]", b"[[9, -0]]"), 2),
    "empty": (b"", 2),
    "two documents": (EXAMPLE * 2, 2),
    "two marks": (b"\xef\xbb\xbf" * 2 + EXAMPLE, 2),
    "UTF-16 with no mark": (EXAMPLE.decode().encode("utf-16-le"), 2),
    "UTF-32": (EXAMPLE.decode().encode("utf-32"), 2),
    "gzip cut short": (gzip.compress(EXAMPLE)[:-1], 2),
    "gzip and a zero": (gzip.compress(EXAMPLE) + b"\0", 2),
    "two gzip members": (gzip.compress(EXAMPLE) + gzip.compress(b""), 2),
    "gzip in gzip": (gzip.compress(gzip.compress(EXAMPLE)), 2),
    "repeated field": (EXAMPLE.replace(b'"n": 2', b'"n": 2, "\\u006e": 2'), 2),
    "NaN": (EXAMPLE.replace(b"[[1, 0]]", b"[[1, NaN]]"), 2),
    "exponent": (EXAMPLE.replace(b"[[1, 0]]", b"[[1e0, 0]]"), 2),
    "Arabic digit": (EXAMPLE.replace(b"<= 6", "<= 6\u0666".encode()), 2),
    "claim and newline": (EXAMPLE.replace(b"<= 6", b"<= 6\\n"), 2),
    "deep": (b"[" * 200_000 + b"]" * 200_000, 2),
}


@pytest.mark.parametrize("name", FILES)
def test_files_however_they_are_spelled(first, name):
    data, status = FILES[name]
    assert second.check_bytes(data) == first(data)["exit_status"] == status
    assert "could not finish" not in second.judge(data).problem


def test_the_limits_and_quantities_are_those_of_the_format():
    rows = re.findall(r"^\| `(\w+)` \| ([0-9]+)([⁰¹²³⁴-⁹]*) \|", SPEC, re.MULTILINE)
    plain = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    limits = {name: int(x) ** int(power.translate(plain) or 1) for name, x, power in rows}
    assert limits == second.LIMITS
    cells = re.findall(r"^\| (`.*?) \| (?:both|`<=`|`>=`) \|", SPEC, re.MULTILINE)
    names = re.findall(r"\w+", " ".join(cells))
    assert len(names) > 20 and all(re.fullmatch(second.QUANTITY, name) for name in names)


@pytest.mark.parametrize("name", second.LIMITS)
def test_each_limit_is_named_with_its_flag(monkeypatch, name):
    monkeypatch.setitem(second.LIMITS, name, 1 if name != "nesting" else 0)
    original = ORIGINALS[-1] if name == "levels" else shipped("non-norm")
    verdict = second.judge(json.dumps(original).encode())
    assert verdict.status == 2 and f"--limit {name}=N" in verdict.problem


@pytest.mark.parametrize("name", [name for name in second.LIMITS if name != "work"])
def test_each_limit_bites_where_the_first_checker_s_does(tmp_path, monkeypatch, name):
    data = json.dumps(ORIGINALS[-1] if name == "levels" else shipped("non-norm")).encode()
    (tmp_path / "a.json").write_bytes(data)

    def passes(value):
        monkeypatch.setitem(second.LIMITS, name, value)
        return second.check_bytes(data) != 2

    least = bisect.bisect_left(range(len(data) + 1), True, key=passes)
    assert run("check", tmp_path, f"--limit={name}={least}").exit_code != 2
    assert run("check", tmp_path, f"--limit={name}={least - 1}").exit_code == 2


def test_an_exception_is_not_verified(monkeypatch):
    monkeypatch.setitem(second.KINDS, "factorization", lambda witness: 1 // 0)
    assert second.check_bytes(EXAMPLE) == 2


def test_it_needs_only_the_standard_library_of_python_3_9():
    tree = ast.parse(Path(second.__file__).read_text(encoding="ascii"), feature_version=(3, 9))
    nodes = list(ast.walk(tree))
    modules = [x.module for x in nodes if isinstance(x, ast.ImportFrom)]
    modules += [alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names]
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names


# ---- The command line ----


def run_alone(folder):
    command = [sys.executable, "-I", "-S", "-X", "utf8=0", shutil.copy(second.__file__, folder)]
    return subprocess.run(command, capture_output=True, env=os.environ | {"LC_ALL": "C"})


def test_alone_it_checks_the_certificates_beside_it(tmp_path):
    assert run_alone(tmp_path).returncode == 2
    shutil.copytree(CERTIFICATES, tmp_path / "certificates")
    files = list(CERTIFICATES.rglob("*.json*"))
    result = run_alone(tmp_path)
    assert result.returncode == 0
    assert f"{len(files)} of {len(files)} verified".encode() in result.stdout
    assert all(hashlib.sha256(x.read_bytes()).hexdigest().encode() in result.stdout for x in files)


def test_the_output_is_plain_ascii_rounded_outward(tmp_path):
    titled = FALSE.replace(b'"kind"', b'"title": "\\u001b[2J\\nVERIFIED", "kind"')
    (tmp_path / "é\x1b[31m\nVERIFIED.json").write_bytes(titled)
    result = run_alone(tmp_path)
    assert result.returncode == 1
    assert re.fullmatch(rb"REJECTED[ -~\n]*", result.stdout) and b"\nVERIFIED" not in result.stdout
    assert b"9999  NOT ESTABLISHED" in result.stdout
    assert b"left_max_norm <= 1.73205080757\n" in result.stdout  # √3 = 1.732050807568…


@given(extreme | st.builds(Fraction, large), st.sampled_from([1, -1]))
def test_printed_bounds_enclose_the_number(size, sign):
    low, high = (Fraction(second.rounded(sign * size, side)) for side in (">=", "<="))
    assert low <= sign * size <= high <= low + abs(size) / 10**11


@pytest.mark.parametrize(
    ("paths", "flags", "status"),
    [
        ("good", [], 0),
        ("good false.json", [], 1),
        (".", [], 2),
        ("good empty", [], 2),
        ("good missing.json", [], 2),
        ("good", ["--require=max_constant ≤ 2.5e-1"], 0),
        ("good", ["--require=max_constant <= 2^-3"], 1),
        ("good", ["--require=n = 2", "--require=max_se<=1_0"], 0),
        ("good", ["--require=n = 2", "--require=max_constant <= 1/4"], 1),
        ("good false.json", ["--require=n = 2"], 1),
        ("good", ["--require=max_se <= 6"], 2),
        ("good/a.json good/a.json", ["--require=max_se <= 6"], 0),
        ("good/a.json", ["--require=max_se < 7"], 2),
        ("good/a.json", ["--require=max_se <= 1/0"], 2),
        ("good/a.json", ["--require=max_se <= 1e999999999"], 2),
        ("good/a.json", ["--require=error <= 7"], 2),
        ("good", ["--limit=dimension=1"], 2),
        ("good", ["--limit=file_bytes=1e6"], 0),
        ("good", ["--limit=file_bytes=0"], 2),
        ("good", ["--limit=size=5"], 2),
    ],
)
def test_the_exit_statuses_are_those_of_certify_check(tmp_path, monkeypatch, paths, flags, status):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(second, "LIMITS", dict(second.LIMITS))
    for folder in "good/below", "empty":
        Path(folder).mkdir(parents=True)
    smooth = gzip.compress((CERTIFICATES / "tree-smooth.json").read_bytes())
    files = {"good/a.json": EXAMPLE, "good/below/b.JSON.gz": smooth, "good/._a.json": b""}
    for name, data in (files | {"false.json": FALSE, "cut.json": EXAMPLE[:-9]}).items():
        Path(name).write_bytes(data)
    arguments = [*paths.split(), *flags]
    assert second.main(arguments) == run("check", *arguments).exit_code == status
