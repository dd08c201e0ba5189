"""The kind `workload` by brute force: every pattern, rank and sign is tried, in fractions."""

from fractions import Fraction
from itertools import combinations, pairwise, product
from math import floor

GRID = 2**128


def entries(matrix):
    return [[Fraction(int(x), int(matrix["denominator"])) for x in row] for row in matrix["rows"]]


def sequence(matrix, length):
    return ([x for row in entries(matrix) for x in row] + [Fraction(0)] * length)[:length]


def toeplitz(column):
    steps = range(len(column))
    return [[column[t - j] if j <= t else Fraction(0) for j in steps] for t in steps]


def transposed(matrix):
    return list(zip(*matrix, strict=True))


def dot(first, second):
    return sum((x * y for x, y in zip(first, second, strict=True)), Fraction(0))


def true_workload(witness):
    """W itself, with nothing rounded."""
    workload, steps = witness["workload"], range(witness["n"])
    if workload["name"] == "matrix":
        return entries(workload["entries"])
    if workload["name"] == "toeplitz":
        return toeplitz(sequence(workload["column"], witness["n"]))
    parameter = Fraction(workload.get("parameter", 0))
    entry = {
        "prefix": lambda t, j: 1,
        "window": lambda t, j: t - j < parameter,
        "decay": lambda t, j: parameter ** (t - j),
        "momentum": lambda t, j: sum(parameter**power for power in range(t - j + 1)),
        "means": lambda t, j: Fraction(1, t + 1),
    }[workload["name"]]
    return [[Fraction(entry(t, j) if j <= t else 0) for j in steps] for t in steps]


def enclosed_workload(witness):
    """W̃ and η."""
    name, n = witness["workload"]["name"], witness["n"]
    if name == "means":
        rounded = [[Fraction(floor(x * GRID), GRID) for x in row] for row in true_workload(witness)]
        return rounded, Fraction(n, GRID)
    if name not in ("decay", "momentum"):
        return true_workload(witness), 0
    column = [Fraction(1)]
    for _ in range(n - 1):
        shrunk = floor(Fraction(witness["workload"]["parameter"]) * column[-1] * GRID)
        column.append((name == "momentum") + Fraction(shrunk, GRID))
    return toeplitz(column), Fraction(n, GRID)


def participation(witness):
    """k and b."""
    given = witness.get("participation", {"most": 1, "separation": 1})
    if "epochs" in given:
        return given["epochs"], witness["n"] // given["epochs"]
    return given["most"], given["separation"]


def separated(steps, most, separation):
    sets = (chosen for size in range(most + 1) for chosen in combinations(steps, size))
    return [chosen for chosen in sets if all(j - i >= separation for i, j in pairwise(chosen))]


def patterns(witness):
    most, separation = participation(witness)
    found = separated(range(witness["n"]), most, separation)
    if "epochs" in witness.get("participation", {}):
        return [steps for steps in found if len({j % separation for j in steps}) <= 1]
    return found


def right_factor(witness):
    return witness.get("factors") or witness["ball"]


def factors(witness):
    """L̃ and R̃, or for a ball S and R̃."""
    given, n = right_factor(witness), witness["n"]
    names = ("left" if "factors" in witness else "inverse", "right")
    if "right" in given:
        return tuple(entries(given[name]) for name in names)
    return tuple(toeplitz(sequence(given[f"{name}_column"], n)) for name in names)


def size(witness, vector):
    """The ℓ1 norm, or with Gaussian noise the squared ℓ2 norm."""
    return sum(map(abs, vector)) if witness["noise"] == "laplace" else dot(vector, vector)


def worst_signed_size(witness, right):
    """The largest size of Σ ±R_j. With Laplace noise, that is the true sensitivity."""
    return max(
        size(witness, [dot(signs, [row[j] for j in steps]) for row in right])
        for steps in patterns(witness)
        for signs in product((1, -1), repeat=len(steps))
    )


def worst_absolute_size(witness, right):
    """The largest Σ |X_ij| over a pattern, which no vectors of length 1 can exceed."""
    gram = absolute_gram(witness, right)
    return max(sum(gram[i][j] for i in steps for j in steps) for steps in patterns(witness))


def absolute_gram(witness, right):
    columns = list(enumerate(transposed(right)))
    if witness["noise"] == "laplace":
        return [[size(witness, x) * (i == j) for j, _ in columns] for i, x in columns]
    return [[abs(dot(x, y)) for _, y in columns] for _, x in columns]


def rule_size(witness):
    """The bound of docs/format.md: s with Laplace noise, and s² with Gaussian noise."""
    n, right, given = witness["n"], factors(witness)[1], right_factor(witness)
    k, b = participation(witness)
    if "right" in given:
        return programme(witness, right)
    c = [abs(row[0]) for row in right]
    if witness["noise"] == "gaussian" and k > 1 and any(c[b:]):
        c = [max(c[t:]) for t in range(n)]
    envelope = size(witness, [sum(c[t - i * b] for i in range(k) if i * b <= t) for t in range(n)])
    return min(envelope, programme(witness, right)) if "sensitivity" in given else envelope


def programme(witness, right):
    n, (k, b) = witness["n"], participation(witness)
    if "epochs" in witness.get("participation", {}):
        return worst_absolute_size(witness, right)
    gram = absolute_gram(witness, right)

    def best(i, steps, most):
        return max(sum(gram[i][j] for j in chosen) for chosen in separated(steps, most, b))

    share = {
        (i, rank): gram[i][i]
        + best(i, range(i - b + 1), rank)
        + best(i, range(i + b, n), k - 1 - rank)
        for i, rank in product(range(n), range(k))
    }
    return max(
        sum((share[pair] for pair in zip(steps, ranks, strict=True)), Fraction(0))
        for steps in patterns(witness)
        for ranks in combinations(range(k), len(steps))
    )


def missing_squares(witness, workload, error):
    """Each e_t."""
    left, right = factors(witness)
    triangular = "left_column" in witness["factors"]
    return [
        sum(
            (abs(wanted[j] - dot(row, column)) + error) ** 2
            for j, column in enumerate(transposed(right))
            if j <= t or not triangular
        )
        for t, (wanted, row) in enumerate(zip(workload, left, strict=True))
    ]


def squared_floors(witness, workload, error):
    """For the max cost and for the mean cost. None if the dual breaks a requirement."""
    m, n, dual = len(workload), witness["n"], witness["dual"]
    u, a = entries(dual["matrix"]), sequence(dual["row_weights"], m)
    lists = dual.get("patterns", [[j] for j in range(n)])
    if "patterns" in dual:
        rows = entries(dual["changes"])
    else:
        rows = [[q] for q in sequence(dual["column_weights"], n)]
    if not (any(map(any, u)) and any(a) and any(map(any, rows))):
        return None
    if not set(map(tuple, lists)) <= set(patterns(witness)):
        return None
    if witness["noise"] == "laplace" and max(map(len, lists)) > 1:
        return None
    w, budgets, terms = len(rows[0]), [0] * len(lists), []
    places = [(c, j) for c, steps in enumerate(lists) for j in steps]
    for (c, j), row in zip(places, rows, strict=True):
        budgets[c] = max(budgets[c], dot(row, row))
        for t, i in product(range(m), range(w)):
            terms.append((a[t] * u[t][c * w + i] * row[i], workload[t][j]))
    vectors = u if m < len(u[0]) else transposed(u)
    kappa = max(sum(abs(dot(x, y)) for y in vectors) for x in vectors)
    pairing = max(Fraction(0), sum(x * w - error * abs(x) for x, w in terms))
    shared = pairing**2 / kappa / sum(budgets)
    return shared / dot(a, a), shared / (m * max(x * x for x in a))
