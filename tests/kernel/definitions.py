"""What each witness proves, by brute force from the definitions. It shares no code with a checker.

A value is a Fraction where a checker must be exact, and otherwise a 500-bit mpmath number.
"""

from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import ceil, comb, floor, isqrt, lcm, prod
from random import Random

import mpmath

from tests.kernel import workload_definitions as brute

mp = mpmath.mp.clone()
mp.prec = 500


class Invalid(Exception):
    """The witness proves nothing."""


def need(condition):
    if not condition:
        raise Invalid


def real(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction | int) else x


def rational(x):
    if isinstance(x, Fraction | int):
        return Fraction(x)
    return int(mp.sign(x)) * int(x.man) * Fraction(2) ** int(x.exp)


def sqrt(x):
    if not isinstance(x, Fraction | int):
        return mp.sqrt(x)
    guess = Fraction(isqrt(x.numerator), isqrt(x.denominator))
    return guess if guess**2 == x else mp.sqrt(real(x))


def over_log_cubed(x, n):
    if n.bit_count() == 1 and isinstance(x, Fraction):
        return x / (n.bit_length() - 1) ** 3
    return real(x) / mp.log(n, 2) ** 3


def entries(matrix):
    need(int(matrix["denominator"]) > 0)
    return [[Fraction(int(x), int(matrix["denominator"])) for x in row] for row in matrix["rows"]]


def times(left, right):
    columns = list(zip(*right, strict=True))
    return [[sum(x * y for x, y in zip(row, c, strict=True)) for c in columns] for row in left]


def column_norms(matrix):
    return [sum(map(abs, column)) for column in zip(*matrix, strict=True)]


def row_squares(matrix):
    return [sum(x * x for x in row) for row in matrix]


def at_most(**values):
    return {(name, "<="): value for name, value in values.items()}


def at_least(**values):
    return {(name, ">="): value for name, value in values.items()}


def exactly(**values):
    return at_most(**values) | at_least(**values)


def completed(witness):
    """Build the completed factors, multiply them, and return Δ, L, and if a checker rounds."""
    left, right = entries(witness["left"]), entries(witness["right"])
    n, norm = int(witness["n"]), Fraction(witness["right_norm"])
    need(len(left) == n == len(right[0]))
    target = [[int(j <= t) for j in range(n)] for t in range(n)]
    given = times(left, right)
    slacks = {j: norm - used for j, used in enumerate(column_norms(right)) if used < norm}
    for j, slack in slacks.items():
        right.append([slack * (i == j) for i in range(n)])
        for t in range(n):
            left[t].append((target[t][j] - given[t][j]) / slack)
    need(times(left, right) == target and max(column_norms(right)) <= norm)
    unit = norm.denominator * int(witness["right"]["denominator"])
    rounded = lcm(*(int(slack * unit) for slack in slacks.values())) >= 2**1024
    return norm, left, rounded


def factorization(witness):
    norm, left, rounded = completed(witness)
    n, rows = len(left), row_squares(left)
    bounds = at_most(left_max_norm=sqrt(max(rows)), left_frobenius_norm=sqrt(sum(rows)))
    for metric, square in (("max", max(rows)), ("mean", sum(rows) / n)):
        bounds[f"{metric}_se", "<="] = error = 2 * norm**2 * square
        bounds[f"{metric}_constant", "<="] = over_log_cubed(error, 2 * n + 1)
        if n > 1:
            bounds[f"base_{metric}_constant", "<="] = over_log_cubed(error, n)
    if rounded:
        bounds = {key: real(value) for key, value in bounds.items()}
    return bounds | exactly(n=n) | at_most(right_norm=norm)


class Cascade:
    def __init__(self, witness):
        self.m, self.phases = int(witness["radix"]), int(witness["phases"])
        self.s, self.q = (
            [dict(enumerate(row, -(len(row) // 2))) for row in entries(witness[name])]
            for name in ("weights", "offsets")
        )
        need((len(self.s), len(self.q)) == (self.m, self.phases))
        need(all(min(row.values()) >= 0 and sum(row.values()) == 1 for row in self.s))

    def step(self, a):
        centre = a // self.phases
        return lambda i: (i < centre) + self.q[a % self.phases].get(i - centre, Fraction(0))

    def distance(self, fine, coarse, near):
        """Σ (fine − Sᵀ·coarse)², over more indices around `near` than can matter."""
        far = self.m * (max(self.s[0]) + max(self.q[0]) + 2)
        return sum(
            (fine(i) - sum(s * coarse(i // self.m + k) for k, s in self.s[i % self.m].items())) ** 2
            for i in range(near - far, near + far + 1)
        )


def cascade(witness):
    c = Cascade(witness)
    w = [c.distance(c.step(a), c.step(a // c.m), a // c.phases) for a in range(c.phases * c.m)]
    return at_most(
        max_constant=over_log_cubed(2 * max(w), c.m),
        mean_constant=over_log_cubed(2 * sum(w) / len(w), c.m),
    )


def periodic(rows):
    centred = [dict(enumerate(row, -(len(row) // 2))) for row in rows]
    return lambda i, k=0: centred[i % len(rows)].get(k, 0)


def budgeted_cascade(witness):
    m, phases = int(witness["radix"]), int(witness["phases"])
    tables = [entries(witness[name]) for name in ("weights", "offsets", "budget", "potential")]
    s, q, psi, phi = map(periodic, tables)
    reach, window = len(tables[0][0]) // 2, len(tables[1][0]) // 2
    need(all(min(row) >= 0 and sum(row) == 1 for row in tables[0]))

    def spread(v, i):
        return sum(s(i, k) * v(i // m + k) for k in range(-reach, reach + 1))

    @cache
    def spending(i):
        return 1 + psi(i) - spread(psi, i)

    def step(a):
        return lambda i: (i < a // phases) + q(a, i - a // phases)

    def w(a):
        far = m * (reach + window + 2)
        near = range(a // phases - far, a // phases + far + 1)
        return sum(((step(a)(i) - spread(step(a // m), i)) / spending(i)) ** 2 for i in near)

    need(all(spending(i) > 0 for i in range(m * m)))
    costs = [w(a) for a in range(phases * m * m)]
    largest = max(cost + phi(a) - phi(a // m) for a, cost in enumerate(costs))
    unit = int(witness["weights"]["denominator"]) * int(witness["budget"]["denominator"])
    rounded = lcm(*(int(spending(i) * unit) for i in range(m * m))) >= 2**1024
    exactness = real if rounded else Fraction
    return at_most(
        max_constant=over_log_cubed(exactness(2 * largest), m),
        mean_constant=over_log_cubed(exactness(2 * sum(costs) / len(costs)), m),
    )


def smooth_tree(witness):
    ratio = Fraction(witness["ratio"])
    need(ratio > 0)
    value = Fraction(1, 4) if ratio == 1 else 2 * real(ratio) / (entropy(ratio) / mp.ln2) ** 3
    return at_most(max_constant=value, mean_constant=value)


def lifted_rows(witness, n):
    norm, left, _ = completed(witness["base"])
    alphas, k, rows = [Fraction(1), *map(Fraction, witness["alphas"])], len(left), row_squares(left)
    need(min(alphas) > 0)
    squares = {}
    for digits in product(range(-k, k + 1), repeat=len(alphas)):
        t = sum(d * (2 * k + 1) ** j for j, d in enumerate(digits))
        squares[t] = sum(x * x * rows[abs(d) - 1] for x, d in zip(alphas, digits, strict=True) if d)
    need(n in squares)
    rows = [squares[t] for t in range(1, n + 1)]
    return norm * sum(1 / alpha for alpha in alphas), max(rows), sum(rows)


def cut_top(top, size):
    """Δ and L of the completed top, and if a checker rounds. With no top, they are 1 and T."""
    if top is None:
        return 1, [[int(j <= t) for j in range(size)] for t in range(size)], False
    need(size <= int(top["n"]))
    left = top["left"] | {"rows": top["left"]["rows"][:size]}
    right = top["right"] | {"rows": [row[:size] for row in top["right"]["rows"]]}
    return completed(top | {"n": size, "left": left, "right": right})


def tower_levels(witness):
    """The sensitivity, and for each level j and each t in 1 … n its w_j(t)/λ_j²."""
    n, weights = int(witness["n"]), list(map(Fraction, witness["level_weights"]))
    tables = list(map(Cascade, witness["tables"] if "top" in witness else [witness["cascade"]]))
    stack = [tables[index] for index in witness.get("levels", [0] * (len(weights) - 1))]
    need(min(weights) > 0)
    kept, strides = range(n), [prod(c.m for c in stack[:j]) for j in range(len(weights))]
    for c in stack:
        reached = [i // c.m + k for i in kept for k, s in c.s[i % c.m].items() if s]
        kept = range(min(reached), max(reached) + 1)
    norm, left, rounded = cut_top(witness.get("top"), len(kept))
    exactness = real if rounded else Fraction

    def row(t):
        v = [lambda i: i < t]
        v += [c.step(c.phases * t // strides[j + 1]) for j, c in enumerate(stack)]
        levels = [c.distance(v[j], v[j + 1], t // strides[j]) for j, c in enumerate(stack)]
        drops = [here - after for here, after in pairwise([*map(v[-1], kept), 0])]
        levels += row_squares(times([drops], left))
        return [exactness(x / weight**2) for x, weight in zip(levels, weights, strict=True)]

    by_level = list(zip(*map(row, range(1, n + 1)), strict=True))
    return exactness(sum(weights[:-1]) + weights[-1] * norm), by_level


def tower_rows(witness, n):
    norm, by_level = tower_levels(witness)
    return norm, sum(map(max, by_level)), sum(map(sum, by_level))


def mechanism(witness):
    n = int(witness["n"])
    norm, largest, total = (lifted_rows if "base" in witness else tower_rows)(witness, n)
    errors = at_most(max_se=2 * norm**2 * largest, mean_se=2 * norm**2 * total / n)
    return exactly(n=n) | errors


def on_grid(rounding, x):
    return Fraction(rounding(x * 2**128), 2**128)


def floor_parts(witness):
    """G, β and each (ν, Y), with every sum taken term by term."""
    n, cuts, pi = int(witness["n"]), list(map(Fraction, witness["cuts"])), Fraction(355, 113)
    k, nu, b = ([int(band[x]) for band in witness["bands"]] for x in ("edge", "weight", "scale"))
    terms = []
    for j, (low, high) in enumerate(pairwise([0, *k])):
        x = pi * (low + 1) / n
        shrink = 1 - x**2 / 6 + x**4 / 120
        sines = sum(4 * (pi * p / n * shrink) ** 2 for p in range(low + 1, high + 1))
        tau = sum(on_grid(ceil, Fraction(nu[i], b[i])) for i in range(j, len(k)))
        terms.append(on_grid(ceil, tau * sines * 2 / n))
    bands = [(nu[j], b[j] * sum(terms[: j + 1])) for j in range(len(k))]

    def tangent(weight, load, c, y):
        r = on_grid(floor, weight / load)
        return 2 * weight - 2 * r / c + r * y**2 / c**2 if load * c > 1 else weight * load * y**2

    slopes = [cuts[0] * sum(weight * load for weight, load in bands), 2 * sum(nu) / cuts[-1]]
    for ends in pairwise(cuts):
        slopes += [sum(tangent(*band, prod(ends), y) for band in bands) / y for y in ends]
    return 4 * sum(map(prod, zip(nu, k, strict=True))), max(slopes), bands


def closed_form(witness):
    pi = Fraction(355, 113)
    constant = 8 * mp.ln2**3 / (9 * real(pi) ** 2)
    bounds = at_least(optimal_max_constant=constant, optimal_mean_constant=constant)
    if "n" not in witness:
        return bounds
    n, ends = int(witness["n"]), [0]
    while ends[-1] < n:
        ends.append(min(n, ends[-1] + 1 + ends[-1] // 32))
    h = sum(on_grid(floor, Fraction(2 * (b - a), a + b)) for a, b in pairwise(ends)) - 1
    error = Fraction(2 * n, 2 * n + 1) + (h * (2 * n + 1) / n) ** 3 / (9 * pi**2)
    error = max(error, Fraction(2 if n == 1 else 3))
    return bounds | exactly(n=n) | at_least(optimal_max_se=error, optimal_mean_se=error)


def lower_bound(witness):
    if "rule" in witness:
        return closed_form(witness)
    constant = 3 * mp.ln2**3 / (4 * (mp.mpf(355) / 113) ** 2)
    bounds = at_least(optimal_max_constant=constant, optimal_mean_constant=constant)
    if not witness:
        return bounds
    n, error, cuts = int(witness["n"]), Fraction(2), [0, *map(Fraction, witness["cuts"])]
    edges = [0, *(int(band["edge"]) for band in witness["bands"])]
    need(edges == sorted(set(edges)) and 2 * edges[-1] < n and cuts == sorted(set(cuts)))
    need(all(int(band["weight"]) > 0 and int(band["scale"]) > 0 for band in witness["bands"]))
    if witness["bands"]:
        need(witness["cuts"])
        gain, beta, _ = floor_parts(witness)
        error += 8 * gain**3 / (27 * beta**2 * n**3)
    return bounds | exactly(n=n) | at_least(optimal_max_se=error, optimal_mean_se=error)


def entropy(r):
    return mp.log1p(real(r)) + real(r) * mp.log1p(1 / real(r))


def zero_one(witness):
    left, right = Fraction(witness["left_cutoff"]), Fraction(witness["right_cutoff"])
    cover = [tuple(map(Fraction, piece)) for piece in witness["cover"]]
    points, cutoff = [left, *(high for _, high in cover)], int(witness["binomial_cutoff"])
    need(cover == list(pairwise(sorted(set(points)))) and points[-1] == right)
    need(left > 0 and cutoff >= 19)
    values = [
        mp.cbrt(real(left**2)) * (1 + mp.log1p(real(1 / left))),
        (1 + mp.log1p(real(right))) / mp.cbrt(real(right)),
    ]
    for low, high in cover:
        c = (low + high) / 2
        height, slope = entropy(c), mp.log1p(real(1 / c))
        values += [(height + slope * real(r - c)) / mp.cbrt(real(r)) for r in (low, high)]
    kappa = max(values)
    pairs = [(a, b) for a, b in product(range(1, cutoff), repeat=2) if a * a * b < cutoff]
    binomial = max(
        kappa + mp.log(2 + cutoff) / mp.cbrt(cutoff),
        *(mp.log((1 + a + b) * comb(a + b, a)) / mp.cbrt(a * a * b) for a, b in pairs),
    )
    bounds = at_most(entropy_constant=kappa, binomial_constant=binomial) | at_least(
        zero_one_max_factor=mp.sqrt(mp.ln2 / kappa) ** 3,
        zero_one_mean_factor=mp.sqrt(mp.ln2 / binomial) ** 3,
        zero_one_max_constant=2 * (mp.ln2 / kappa) ** 3,
        zero_one_mean_constant=2 * (mp.ln2 / kappa) ** 3,
    )
    if "optimum" in witness:
        n, a, b = (int(witness["optimum"][name]) for name in ("n", "column_ones", "row_ones"))
        need(comb(a + b, a) > n and a * a * b == cheapest_tree(n))
        bounds |= exactly(n=n, zero_one_max_se=2 * a * a * b)
    return bounds


@cache
def cheapest_tree(n):
    return min(a * a * b for a, b in product(range(1, n + 1), repeat=2) if comb(a + b, a) > n)


def inequality(name, bound, p, s, g, a, b, c, d, m):
    """The goal and the hypotheses at one point, and the numbers of the strict hypotheses."""
    cube = [1 - a, 1 + a, 1 - b, 1 + b, 1 - c, 1 + c, 1 - d, 1 + d]
    gram, det = p * s - g**2, a * d - b * c
    if name == "gram":
        return 2 * s + p - 2 * g - 2 * bound * gram, [p, gram, 1 - p, (1 - g) ** 2 - gram], {0, 1}
    if name == "psi":
        psi = c**2 + d**2 + (a - c) ** 2 + (b - d) ** 2 - Fraction(3, 2) * det**2
        return psi - bound, cube, set()
    return bound * m - det**2, [*cube, m - a**2 - b**2, m - (a + c) ** 2 - (b + d) ** 2], set()


def follow_proof(proof, goal, hypotheses, strict, point):
    """Test each identity at one huge random point, where a false one is as good as sure to fail."""

    def value(polynomial):
        return sum(int(c) * prod(point[x] for x in key.split("*")) for key, c in polynomial.items())

    def total(terms):
        need(all(int(term["coefficient"]) >= 0 for term in terms))
        return sum(
            int(term["coefficient"])
            * prod(hypotheses[i] for i in term["hypotheses"])
            * value(term["square"]) ** 2
            for term in terms
        )

    if "split" in proof:
        for side, sign in (("nonnegative", 1), ("nonpositive", -1)):
            known = [*hypotheses, sign * value(proof["split"])]
            follow_proof(proof[side], goal, known, strict, point)
        return
    plain = [t for t in proof["multiplier"] if set(t["square"]) == {"1"}]
    need(any(int(t["coefficient"]) > 0 and strict >= set(t["hypotheses"]) for t in plain))
    need(total(proof["multiplier"]) * goal == total(proof["terms"]))


def non_norm(witness):
    point = {name: Random(name).getrandbits(100) for name in "psgabcdm"}
    stated = {name: Fraction(witness[name]["bound"]) for name in ("gram", "psi", "determinant")}
    for name, bound in stated.items():
        follow_proof(witness[name]["proof"], *inequality(name, bound, **point), point | {"1": 1})
    pairs = [
        [entries(pair[name]) for name in ("matrix", "left", "right")]
        for pair in (witness["t2"], *witness["parts"])
    ]
    need(all(times(left, right) == matrix for matrix, left, right in pairs))
    whole, first, second = ([*matrix[0], *matrix[1]] for matrix, _, _ in pairs)
    need(whole == [1, 0, 1, 1] and list(map(sum, zip(first, second, strict=True))) == [2, 0, 2, 2])
    bounds = at_least(psi_minimum=stated["psi"])
    bounds |= at_most(determinant_ratio=sqrt(stated["determinant"]))
    for metric, least, combine in (
        ("max", 2 / stated["determinant"], max),
        ("mean", max(stated["gram"], Fraction(0)), lambda rows: sum(rows) / 2),
    ):
        own, *parts = (combine(row_squares(x)) * max(column_norms(y)) ** 2 for _, x, y in pairs)
        bounds[f"t2_{metric}_cost_squared", ">="] = least
        bounds[f"t2_{metric}_cost_squared", "<="] = own
        roots = [sqrt(square) for square in (least, *parts)]
        if not all(isinstance(root, Fraction) for root in roots):
            roots = list(map(real, roots))
        bounds[f"triangle_gap_{metric}", ">="] = 2 * roots[0] - roots[1] - roots[2]
    return bounds


def workload(witness):
    matrix, error = brute.enclosed_workload(witness)
    squares = {}  # of the sensitivity and the costs
    if "factors" in witness:
        squares |= padded_squares(witness, matrix, error)
    if "ball" in witness:
        squares |= ball_squares(witness, matrix, error)
    floors = []
    if "dual" in witness:
        floors.append(brute.squared_floors(witness, matrix, error))
        need(floors[0] is not None)
    if "thresholds" in witness:
        floors.append([threshold_square(witness, matrix, error)] * 2)
    for name, found in zip(("max", "mean"), zip(*floors, strict=True), strict=False):
        squares[f"optimal_{name}_cost", ">="] = max(found, key=rational)

    bounds = exactly(n=witness["n"]) | {key: sqrt(square) for key, square in squares.items()}
    once = "participation" not in witness
    if once and witness["workload"]["name"] == "prefix" and witness["noise"] == "laplace":
        for (name, side), square in squares.items():
            if name != "sensitivity":
                bounds[name.replace("_cost", "_se"), side] = 2 * square
    return bounds


def sizes(witness):
    """s₋ and s with Laplace noise, and their squares with Gaussian noise."""
    n, right = witness["n"], brute.factors(witness)[1]
    change = brute.sequence(brute.right_factor(witness)["change"], n)
    need(max(map(abs, change)) <= 1)
    need(tuple(j for j in range(n) if change[j]) in brute.patterns(witness))
    return brute.size(witness, [brute.dot(row, change) for row in right]), brute.rule_size(witness)


def padded_squares(witness, matrix, error):
    left, padding = brute.factors(witness)[0], Fraction(witness["factors"]["padding"])
    missing = brute.missing_squares(witness, matrix, error)
    need(padding > 0 or (padding == 0 and not any(missing)))
    (least, most), k = sizes(witness), brute.participation(witness)[0]
    square = most + k * padding**2
    if witness["noise"] == "laplace":
        least, most, square = least**2, most**2, (most + k * padding) ** 2
    u = [x + (y and y / padding**2) for x, y in zip(row_squares(left), missing, strict=True)]
    costs = at_most(max_cost=square * max(u), mean_cost=square * sum(u) / len(u))
    return at_least(sensitivity=least) | at_most(sensitivity=most) | costs


def ball_squares(witness, matrix, error):
    n, radius = witness["n"], Fraction(witness["ball"]["radius"])
    inverse, right = brute.factors(witness)
    r, k, gaussian = len(right), brute.participation(witness)[0], witness["noise"] == "gaussian"
    q = times(right, inverse)
    near_one = times(brute.transposed(q), q) if r > n else q
    gap = [[x - (i == j) for j, x in enumerate(row)] for i, row in enumerate(near_one)]
    if "right_column" in witness["ball"]:
        theta, nu = real(column_norms(gap)[0]), real(column_norms(inverse)[0])
    else:
        theta, nu = (mp.sqrt(real(sum(row_squares(x)))) for x in (gap, inverse))
    need(radius >= 0 and theta < 1)
    low, high = (mp.sqrt(x) if r > n else x for x in (1 - theta, 1 + theta))
    tau, zeta = real(radius) * mp.sqrt(r * n) * nu, real(error) * mp.sqrt(n) * nu
    need(tau < low)
    least, most = (x if gaussian else x**2 for x in sizes(witness))
    if radius:
        mu = real(radius) * k * (mp.sqrt(r) if gaussian else r)
        least = max(mp.sqrt(real(least)) - mu, mp.zero) ** 2
        most = (mp.sqrt(real(most)) + mu) ** 2
    squares = at_least(sensitivity=least) | at_most(sensitivity=most)
    rows = row_squares(times(matrix, inverse))
    for name, u in (("max_cost", max(rows)), ("mean_cost", sum(rows) / len(rows))):
        if radius == error == 0 and not any(map(any, gap)):
            squares |= {(name, ">="): least * u, (name, "<="): most * u}
            continue
        u = mp.sqrt(real(u))
        squares[name, ">="] = real(least) * (max(u - zeta, 0) / (high + tau)) ** 2
        squares[name, "<="] = real(most) * ((u + zeta) / (low - tau)) ** 2
    return squares


def threshold_square(witness, matrix, error):
    given = witness["thresholds"]
    x = [list(map(int, row)) for row in given["matrix"]["rows"]]
    weights, t = list(map(int, given["weights"])), [0, *map(int, given["cuts"])]
    need(witness["noise"] == "laplace" and min(weights) > 0)
    need(t == sorted(set(t)) and t[-1] >= max(weights))
    q = times(matrix, x)
    gram = times(brute.transposed(q), q)
    square = min(row[k] - sum(map(abs, row[:k] + row[k + 1 :])) for k, row in enumerate(gram))
    need(square > 0)
    if error:
        sigma = mp.sqrt(real(square)) - real(error) * mp.sqrt(len(q) * len(x) * sum(row_squares(x)))
        need(sigma > 0)
        square = sigma**2

    def price(row):
        def kappa(tau):
            return sum(
                (max(w - tau, 0) * entry) ** 2 for w, entry in zip(weights, row, strict=True)
            )

        needed = [2 * t[1] * kappa(0)]
        for a, b in pairwise(t[1:]):
            needed.append(ceil(Fraction((a + b) ** 2, 2 * b)) * kappa(a))
            needed.append(ceil(Fraction((a + b) ** 2, 2 * a)) * kappa(b))
        below = isqrt(max(needed))
        return below + (below**2 < max(needed))

    return square * 8 * sum(weights) ** 3 / (27 * len(q) * sum(map(price, x)) ** 2)


KINDS = {
    "workload": workload,
    "factorization": factorization,
    "cascade": cascade,
    "budgeted-cascade": budgeted_cascade,
    "smooth-tree": smooth_tree,
    "mechanism": mechanism,
    "lower-bound": lower_bound,
    "zero-one": zero_one,
    "non-norm": non_norm,
}


def proved_by(document):
    """{(name, "<=" or ">="): value}, which is empty if the witness is invalid."""
    try:
        bounds = KINDS[document["kind"]](document["witness"])
    except Invalid:
        return {}
    errors = [key for key in bounds if key[0].removeprefix("optimal_") in ("max_se", "mean_se")]
    twins = {
        (name.replace("_se", "_cost"), side): sqrt(bounds[name, side] / 2) for name, side in errors
    }
    return twins | bounds


def is_true(claim, bounds):
    name, relation, number = claim.split()
    sides = {"<=": 1, ">=": -1} if relation == "=" else {relation: 1 if relation == "<=" else -1}
    return all(
        (name, side) in bounds and sign * (Fraction(number) - rational(bounds[name, side])) >= 0
        for side, sign in sides.items()
    )
