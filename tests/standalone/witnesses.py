"""Random small witnesses of each kind."""

import math
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from tests.standalone.support import values

small = st.integers(-4, 4)
large = st.integers(-(2**200), 2**200)
positive = st.builds(Fraction, st.integers(1, 40), st.integers(1, 40))
extreme = st.builds(Fraction, st.integers(1, 2**300), st.integers(1, 2**300)) | positive
shapes = st.tuples(st.integers(1, 5), st.integers(0, 2), st.integers(0, 2))  # M, K and W


def grids(height, width, entries):
    return st.lists(
        st.lists(entries, min_size=width, max_size=width), min_size=height, max_size=height
    )


@st.composite
def factorizations(draw, longest=9, shortest=1):
    n, r = draw(st.integers(shortest, longest)), draw(st.integers(1, 4))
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
def cascades(draw, shape=None):
    m, (M, K, W) = draw(st.integers(2, 4)), shape or draw(shapes)
    total = draw(st.integers(1, 5))
    picks = draw(grids(m, total, st.integers(0, 2 * K)))
    weights = [[row.count(k) for k in range(2 * K + 1)] for row in picks]
    offsets = {"denominator": draw(st.integers(1, 5)), "rows": draw(grids(M, 2 * W + 1, small))}
    weights = {"denominator": total, "rows": weights}
    return {"radix": m, "phases": M, "weights": weights, "offsets": offsets}


def divisors(n):
    return [k for k in range(1, n + 1) if n % k == 0]


@st.composite
def budgeted_cascades(draw, shape=None):
    """A shape is m, M and the numbers of rows of the four tables. Some have a λ ≤ 0."""
    if shape is None:
        m, M = draw(st.integers(2, 6)), draw(st.integers(1, 3))
        shape = m, M, *(draw(st.sampled_from(divisors(x))) for x in (m * m, M * m, m, M * m))
    m, M, s, q, psi, phi = shape
    K, W, total = draw(st.integers(0, 2)), draw(st.integers(0, 2)), draw(st.integers(1, 5))
    picks = draw(grids(s, total, st.integers(0, 2 * K)))
    weights = [[row.count(k) for k in range(2 * K + 1)] for row in picks]
    # A long budget makes the least common multiple so large that π is rounded.
    entries, denominator = draw(st.sampled_from([(small, 9), (large, 2**202), (small, 2)]))
    return {
        "radix": m,
        "phases": M,
        "weights": {"denominator": total, "rows": weights},
        "offsets": {
            "denominator": draw(st.integers(1, 5)),
            "rows": draw(grids(q, 2 * W + 1, small)),
        },
        "budget": {"denominator": denominator, "rows": draw(grids(psi, 1, entries))},
        "potential": {"denominator": draw(st.integers(1, 5)), "rows": draw(grids(phi, 1, small))},
    }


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


def kept_indices(n, tables):
    """The interval I_h, by visiting every index of every level."""
    kept = range(n)
    for table in tables:
        m, s = table["radix"], table["weights"]["rows"]
        ends = [i // m + k - len(s[0]) // 2 for i in kept for k, x in enumerate(s[i % m]) if x]
        kept = range(min(ends), max(ends) + 1)
    return kept


@st.composite
def towers(draw):
    tables = draw(st.lists(cascades(draw(shapes)), max_size=2))
    levels = list(range(len(tables)))
    levels = draw(st.permutations(levels + levels[: draw(st.integers(0, 2))]))
    n = draw(st.integers(1, min(40, 6 * 2 ** len(levels))))
    size = len(kept_indices(n, [tables[index] for index in levels]))
    return {
        "n": n,
        "tables": tables,
        "levels": levels,
        "level_weights": [draw(positive) for _ in range(len(levels) + 1)],
        "top": draw(factorizations(shortest=size, longest=size + 2)),
    }


@st.composite
def floors(draw):
    n = draw(st.integers(1, 60) | st.integers(1, 10**18))
    edges = sorted(draw(st.sets(st.integers(1, (n - 1) // 2), max_size=4))) if n > 2 else []
    sizes = st.integers(1, 9) | st.integers(1, 2**70)
    bands = [{"edge": edge, "weight": draw(sizes), "scale": draw(sizes)} for edge in edges]
    # Cuts far out on both sides make the tails small, so that a piece decides.
    cuts = draw(st.sets(positive, min_size=1, max_size=6))
    cuts |= draw(st.sampled_from([set(), {Fraction(4) ** i for i in range(-40, 80)}]))
    return {"n": n, "bands": bands, "cuts": sorted(cuts)}


@st.composite
def covers(draw):
    ends = sorted(draw(st.sets(extreme, min_size=1, max_size=5)))
    return {
        "left_cutoff": ends[0],
        "right_cutoff": ends[-1],
        "cover": [ends[i : i + 2] for i in range(len(ends) - 1)],
        "binomial_cutoff": draw(st.integers(19, 40)),
    }


@st.composite
def matrices(draw, height, width, entries=small):
    denominator = draw(st.integers(1, 6) | st.integers(1, 2**70))
    return {"denominator": denominator, "rows": draw(grids(height, width, entries))}


@st.composite
def sequences(draw, entries, denominator):
    """These entries, folded into rows of any width, with or without the zeros at the end."""
    entries, width = list(entries), draw(st.integers(1, len(entries) + 1))
    while draw(st.booleans()) and len(entries) > 1 and not entries[-1]:
        entries.pop()
    entries += [0] * (-len(entries) % width)
    rows = [entries[start : start + width] for start in range(0, len(entries), width)]
    return {"denominator": denominator, "rows": rows}


@st.composite
def banded_sequences(draw, length, entries=small):
    band = draw(st.integers(1, length) | st.just(length))
    start = draw(st.lists(entries, min_size=band, max_size=band))
    return draw(sequences(start + [0] * (length - band), draw(st.integers(1, 6))))


@st.composite
def participations(draw, n):
    """The field of a witness, and one of its largest patterns."""
    rule = draw(st.sampled_from(["separated", "separated", "epochs", "one"])) if n > 1 else "one"
    if rule == "one":
        return {}, [draw(st.integers(0, n - 1))]
    if rule == "epochs":
        k = draw(st.sampled_from(divisors(n)[1:]))
        first = draw(st.integers(0, n // k - 1))
        return {"participation": {"epochs": k}}, list(range(first, n, n // k))
    b = draw(st.integers(1, min(3, n - 1)))
    k = draw(st.integers(2, (n - 1) // b + 1))
    delays = sorted(draw(st.integers(0, n - 1 - (k - 1) * b)) for _ in range(k))
    steps = [rank * b + delay for rank, delay in enumerate(delays)]
    return {"participation": {"most": k, "separation": b}}, steps


@st.composite
def workload_witnesses(draw, longest=8):
    """A witness of the kind `workload`. Only a dual with a part all zeros can fail."""
    n = m = draw(st.sampled_from(range(longest, 0, -1)))
    name = draw(st.sampled_from(["prefix", "window", "decay", "momentum", "means", "matrix"]))
    workload = {"name": name}
    if name == "window":
        workload["parameter"] = draw(st.integers(1, n + 1))
    elif name in ("decay", "momentum"):
        workload["parameter"] = draw(st.fractions(0, 1, max_denominator=10))
    elif name == "matrix":
        m = draw(st.integers(1, longest))
        workload["entries"] = draw(matrices(m, n))
    participation, steps = draw(participations(n))
    noise = draw(st.sampled_from(["gaussian", "laplace"]))
    witness = {"n": n, "workload": workload, "noise": noise} | participation

    entries = draw(st.sampled_from([small, small, large]))
    parts = draw(st.sampled_from(["factors", "factors and dual", "dual"]))
    if "factors" in parts:
        change = [draw(st.integers(-2, 2)) if j in steps else 0 for j in range(n)]
        factors = {"padding": draw(positive), "change": draw(sequences(change, 2))}
        if name not in ("means", "matrix") and draw(st.booleans()):
            factors["left_column"] = draw(banded_sequences(n, entries))
            factors["right_column"] = draw(banded_sequences(n, entries))
        else:
            r = draw(st.integers(1, 4))
            factors["left"] = draw(matrices(m, r, entries))
            factors["right"] = draw(matrices(r, n, entries))
        witness["factors"] = factors
    if "dual" in parts:
        mostly_positive = st.sampled_from([1, 2, 3, 0, -1])
        witness["dual"] = {
            "matrix": draw(matrices(m, n, mostly_positive | entries)),
            "row_weights": draw(banded_sequences(m, mostly_positive)),
            "column_weights": draw(banded_sequences(n, mostly_positive)),
        }
    return witness


def entries_of(sequence, length):
    entries = [x for row in values(sequence) for x in row]
    return (entries + [0] * length)[:length]


def toeplitz_matrix(column):
    n = len(column)
    return [[column[t - j] if j <= t else 0 for j in range(n)] for t in range(n)]


def workload_floats(witness):
    n, workload = witness["n"], witness["workload"]
    name, x = workload["name"], workload.get("parameter")
    if name == "matrix":
        return np.array(values(workload["entries"]), float)
    if name == "means":
        return np.tril(np.ones((n, n))) / np.arange(1, n + 1)[:, None]
    column = {
        "prefix": lambda t: 1,
        "window": lambda t: t < x,
        "decay": lambda t: x**t,
        "momentum": lambda t: sum(x**i for i in range(t + 1)),
        "toeplitz": lambda t: entries_of(workload["column"], n)[t],
    }[name]
    return np.array(toeplitz_matrix([column(t) for t in range(n)]), float)


def right_floats(part, n):
    rows = part.get("right")
    exact = values(rows) if rows else toeplitz_matrix(entries_of(part["right_column"], n))
    return np.array(exact, float)


def on_grid(array, denominator):
    rows = [[round(x * denominator) for x in row] for row in np.atleast_2d(array).tolist()]
    return {"denominator": denominator, "rows": rows}


@st.composite
def balls(draw, n, steps, may_be_toeplitz):
    """Mostly with a good inverse and a narrow radius, so that most are verified."""
    change = [draw(st.sampled_from([2, -2, 1, 0])) if j in steps else 0 for j in range(n)]
    radius = draw(st.sampled_from([Fraction(1, 2000), Fraction(0), Fraction(1, 70)]))
    ball = {"change": draw(sequences(change, 2)), "radius": radius}
    unit = draw(st.sampled_from([2**50, 1000, 60]))
    if may_be_toeplitz and draw(st.booleans()):
        column = [5, *draw(grids(1, n - 1, small))[0]]
        ball["right_column"] = draw(sequences(column, draw(st.integers(1, 6))))
        inverse = np.linalg.inv(right_floats(ball, n))
        return ball | {"inverse_column": on_grid(inverse[:, 0], unit)}
    rows = np.array(draw(grids(n + draw(st.integers(0, 2)), n, small)))
    rows += (4 * n + 1) * np.eye(*rows.shape, dtype=int)
    ball["right"] = {"denominator": draw(st.integers(1, 20)), "rows": rows.tolist()}
    right = right_floats(ball, n)
    square = right if len(right) == n else np.linalg.qr(right)[1]
    return ball | {"inverse": on_grid(np.linalg.inv(square), unit)}


@st.composite
def duals_over_patterns(draw, W, steps):
    """Its lists are parts of one pattern, moved about. Its U is the best for them."""
    (m, n), w = W.shape, draw(st.integers(1, 3))
    patterns = []
    for _ in range(draw(st.integers(1, 3))):
        chosen = sorted(draw(st.sets(st.sampled_from(steps), min_size=1) | st.just(steps)))
        shift = draw(st.integers(-chosen[0], n - 1 - chosen[-1]))
        patterns.append([step + shift for step in chosen])
    changes = draw(matrices(sum(map(len, patterns)), w, st.sampled_from([1, 2, 3, 0, -1])))
    row_weights = draw(grids(1, m, st.sampled_from([1, 2, 0, -1])))[0]
    B, rows = np.zeros((n, len(patterns) * w)), iter(changes["rows"])
    for c, pattern in enumerate(patterns):
        for step in pattern:
            B[step, c * w : c * w + w] = next(rows)
    left, _, right = np.linalg.svd(np.diag(row_weights) @ W @ B, full_matrices=False)
    dual = {"matrix": on_grid(left @ right, 100), "row_weights": draw(sequences(row_weights, 3))}
    return dual | {"patterns": patterns, "changes": changes}


@st.composite
def thresholds(draw, W):
    """Near the workload's singular vectors and values."""
    _, singular, right = np.linalg.svd(W)
    kept = np.maximum(singular[: draw(st.integers(1, len(singular)))], 0.01)
    X = on_grid(right.T[:, : len(kept)] / kept, draw(st.sampled_from([2**60, 500, 20])))
    weights = [math.ceil(20 * x / kept[0]) + draw(st.integers(0, 2)) for x in kept]
    last = max(weights) + draw(st.integers(0, 1))
    cuts = draw(st.sets(st.integers(1, last), max_size=6) | st.just(set(range(1, last))))
    return {"matrix": X, "weights": weights, "cuts": sorted(cuts | {last})}


@st.composite
def newer_witnesses(draw, longest=7, parts=None):
    """A witness of the kind `workload` with a part that is new in version 4. A few fail."""
    n = m = draw(st.sampled_from(range(longest, 0, -1)))
    name = draw(st.sampled_from(["toeplitz", "prefix", "decay", "momentum", "means", "matrix"]))
    workload = {"name": name}
    if name == "toeplitz":
        workload["column"] = draw(banded_sequences(n, st.sampled_from([2, 1, 3, -1, 0])))
    elif name in ("decay", "momentum"):
        workload["parameter"] = draw(st.fractions(0, 1, max_denominator=10))
    elif name == "matrix":
        m = draw(st.integers(1, longest))
        workload["entries"] = draw(matrices(m, n, st.sampled_from([2, 1, 3, -1, 0])))
    choices = ["ball", "ball dual", "ball thresholds", "factors", "dual", "dual thresholds"]
    parts = parts or draw(st.sampled_from([*choices, "thresholds"]))
    noise = draw(st.sampled_from(["gaussian", "gaussian", "laplace"]))
    noise = "laplace" if "thresholds" in parts else noise
    participation, steps = draw(participations(n))
    witness = {"n": n, "workload": workload, "noise": noise} | participation
    W, may_be_toeplitz = workload_floats(witness), name not in ("means", "matrix")

    if "factors" in parts and may_be_toeplitz:
        columns = {f"{side}_column": draw(banded_sequences(n)) for side in ("left", "right")}
        change = draw(sequences([int(j in steps) for j in range(n)], 1))
        witness["factors"] = columns | {"padding": draw(positive), "change": change}
    elif "factors" in parts or "ball" in parts:
        witness["ball"] = draw(balls(n, steps, may_be_toeplitz))
    right = witness.get("factors") or witness.get("ball") or {}
    if "right_column" in right and ("factors" in parts or draw(st.booleans())):
        right["sensitivity"] = "programme"
    if "dual" in parts:
        witness["dual"] = draw(duals_over_patterns(W, steps if noise == "gaussian" else steps[:1]))
    if "thresholds" in parts:
        witness["thresholds"] = draw(thresholds(W))
    return witness
