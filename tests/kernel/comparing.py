"""Holding both checkers against the definitions, and random witnesses to do it on."""

from fractions import Fraction

from hypothesis import strategies as st

from certify.kernel.reader import Matrix
from certify.kernel.tower import ItemCost
from tests.corpus import judge
from tests.kernel.definitions import proved_by, rational
from tests.support import document

MARGIN = Fraction(1, 2**64)  # the accuracy that the format promises
NOISE = Fraction(1, 2**400)  # above the error of the definitions, far below that of a checker
OUTWARD = {"<=": 1, ">=": -1}


def moved(key, value, by):
    """The bound, moved outward by a relative amount."""
    name, side = key
    size = 4 if name.startswith("triangle_gap") else abs(rational(value)) or 1
    return rational(value) + OUTWARD[side] * size * by


def assert_kernel_matches(kind, witness):
    """The kernel's bounds are those of the definitions, and both checkers accept them."""
    certificate = document(kind, witness, "n = 0")
    expected = proved_by(certificate)
    exact = {key for key, value in expected.items() if isinstance(value, Fraction | int)}
    loosest = {key: moved(key, x, 0 if key in exact else MARGIN) for key, x in expected.items()}
    claims = [f"{name} {side} {value}" for (name, side), value in loosest.items()]
    verdict = judge(document(kind, witness, *claims or ["n = 0"]))
    if not expected:
        assert verdict.problems[0].startswith("the witness fails"), verdict.problems
        return verdict
    assert verdict.verified, verdict.problems
    derived = {
        (name, side): value
        for name, bound in verdict.bounds.items()
        for side, value in (("<=", bound.upper), (">=", bound.lower))
        if value is not None
    }
    assert derived.keys() == expected.keys()
    for key, value in derived.items():
        assert type(value) is Fraction
        tightest = moved(key, expected[key], 0 if key in exact else -NOISE)
        assert OUTWARD[key[1]] * (value - tightest) >= 0, key
    return verdict


def assert_sharp(kind, witness):
    """Neither checker accepts a claim that is false by 10⁻⁴⁰, or by far less."""
    certificate = document(kind, witness)
    for key, value in proved_by(certificate).items():
        for by in (Fraction(1, 10**40), NOISE):
            claim = f"{key[0]} {key[1]} {moved(key, value, -by)}"
            assert judge(document(kind, witness, claim)).status == "rejected", claim


def tables(height, width, entries):
    row = st.lists(entries, min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height)


positive = st.builds(Fraction, st.integers(1, 40), st.integers(1, 12))


@st.composite
def bases(draw, sizes, ranks, largest=6):
    """A factorization's witness with some slack in every column."""
    n, r, entries = draw(sizes), draw(ranks), st.integers(-largest, largest)
    left = Matrix(draw(tables(n, r, entries)), draw(st.integers(1, largest)))
    right = Matrix(draw(tables(r, n, entries)), draw(st.integers(1, largest)))
    used = max(sum(map(abs, column)) for column in zip(*right.rows, strict=True))
    norm = Fraction(used, right.denominator) + draw(positive)
    return {"n": n, "right_norm": norm, "left": left, "right": right}


shapes = st.tuples(st.integers(1, 3), st.integers(0, 2), st.integers(0, 2))  # M, K and W


@st.composite
def cascades(draw, shapes=shapes):
    radix, unit = draw(st.integers(2, 4)), draw(st.integers(1, 4))
    phases, reach, window = draw(shapes)
    units = draw(tables(radix, unit, st.integers(0, 2 * reach)))  # where each 1/unit goes
    weights = [[row.count(k) for k in range(2 * reach + 1)] for row in units]
    offsets = draw(tables(phases, 2 * window + 1, st.integers(-5, 5)))
    return {
        "radix": radix,
        "phases": phases,
        "weights": Matrix(weights, unit),
        "offsets": Matrix(offsets, draw(st.integers(1, 5))),
    }


@st.composite
def towers(draw, longest=20):
    """A tower's witness, whose top is often larger than it need be."""
    n, levels = draw(st.integers(1, longest)), draw(st.lists(st.integers(0, 2), max_size=3))
    used, shape = sorted(set(levels)), draw(shapes)
    size = n
    for _ in levels:  # at least |I_j|
        size = size // 2 + 2 + 2 * shape[1]
    return {
        "n": n,
        "tables": [draw(cascades(st.just(shape))) for _ in used],
        "levels": list(map(used.index, levels)),
        "level_weights": [draw(positive) for _ in range(len(levels) + 1)],
        "top": draw(bases(st.just(size), st.integers(1, 2))),
    }


def cost_at(cost, t):
    """w_j(t), from one of the kernel's `level_costs`."""
    if isinstance(cost, ItemCost):
        return Fraction(t)
    position = cost.phases * t // cost.stride
    return Fraction(cost.values[position % len(cost.values)], cost.denominator)
