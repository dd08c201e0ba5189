"""The identities of a `non-norm` certificate. proofs/non-norm.md says where they come from."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import product

from flint import fmpq, fmpq_mpoly

from ..certificate import Certificate
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.non_norm import GOALS
from ..rationals import exact_matrix
from .writing import WitnessFields, certificate_for

Known = list[fmpq_mpoly]  # the hypotheses in force, in the kernel's order
Proof = Callable[[Known], WitnessFields]
Term = tuple[int, Sequence[fmpq_mpoly], fmpq_mpoly | int]  # coefficient, hypotheses, square


def emit_non_norm(
    *, claims: Iterable[str] = (), title: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> Certificate:
    """The witness is sharp, so it establishes every true claim in a permitted direction."""
    t2, identity, turn = [[1, 0], [1, 1]], [[1, 0], [0, 1]], [[1, -1], [1, 1]]
    witness: WitnessFields = {
        "t2": _pair(t2, t2, identity),
        "parts": [_pair([[1, 1], [1, 1]], [[1], [1]], [[1, 1]]), _pair(turn, turn, identity)],
        "gram": _inequality("gram", Fraction(3, 2), _gram),
        "psi": _inequality("psi", Fraction(0), _psi),
        "determinant": _inequality("determinant", Fraction(1), _determinant),
    }
    return certificate_for("non-norm", witness, claims=claims, title=title, limits=limits)


def _gram(p: fmpq_mpoly, s: fmpq_mpoly, g: fmpq_mpoly) -> Proof:
    determinant, u, f = p * s - g * g, 1 - p, 3 * p - 2
    room = (1 - g) ** 2 - determinant
    above: list[Term] = [(1, [f, room], 1), (1, [], g - 2 * u), (1, [u, f], 1), (3, [u], g)]
    below: list[Term] = [(1, [-f, determinant], 1), (1, [], g), (1, [], p - g)]
    return _split(f, _case([(1, [p], 1)], above), _case([(1, [p], 1)], below))


def _psi(a: fmpq_mpoly, b: fmpq_mpoly, c: fmpq_mpoly, d: fmpq_mpoly) -> Proof:
    dot, det, f = a * c + b * d, a * d - b * c, 3 * (a * a + b * b) - 4
    above: list[Term] = [(96, [], dot - 2 * (2 - a * a - b * b))]
    for x in (a, b):
        above += [(96, [1 - x, 1 + x, f], 1), (144, [1 - x, 1 + x], dot)]
    for (k, plus), (j, minus) in product(_corners(2 - dot + det), _corners(2 - dot - det)):
        above.append((3 * k * j // 16, [f, *plus, *minus], 1))
    z = (2 * c - a, 2 * d - b)
    below: list[Term] = [(1, [-f], z[0]), (1, [-f], z[1]), (4, [], a), (4, [], b)]
    below.append((3, [], a * z[0] + b * z[1]))
    return _split(f, _case([(128, [], 1), (32, [f], 1)], above), _case([(8, [], 1)], below))


def _corners(multilinear: fmpq_mpoly) -> list[tuple[int, Known]]:
    """16 times the polynomial is the sum, over the corners, of its value times four faces."""
    variables = multilinear.context().gens()
    return [
        (int(value.p), [1 + sign * x for sign, x in zip(corner, variables, strict=True)])
        for corner in product((1, -1), repeat=len(variables))
        if (value := multilinear(*map(fmpq, corner))) != 0
    ]


def _determinant(
    a: fmpq_mpoly, b: fmpq_mpoly, c: fmpq_mpoly, d: fmpq_mpoly, m: fmpq_mpoly
) -> Proof:
    det = a * d - b * c

    def with_signs(sign_a: int, sign_b: int, sign_det: int) -> Proof:
        # Here |det| = x·u + y·v, with x = |a| and y = |b|.
        x, y, size = sign_a * a, sign_b * b, sign_det * det
        u, v = sign_det * sign_a * d, -sign_det * sign_b * c

        def below(top: fmpq_mpoly, other: fmpq_mpoly, *gap: Known) -> Proof:
            """top − |det| is the sum of the products in `gap`, and m ≥ top² + other²."""
            terms: list[Term] = [(1, [m - top**2 - other**2], 1), (1, [], other)]
            terms += [(1, [], top - size), *((2, [size, *pair], 1) for pair in gap)]
            return _case([(1, [], 1)], terms)

        if sign_a * sign_b == sign_det:
            both = below(y + u, a + c, [u, 1 - x], [y, 1 - v])
        else:
            both = below(x + v, b + d, [x, 1 - u], [v, 1 - y])
        only_v, not_v = below(y, a, [y, 1 - v], [x, -u]), below(x, b, [x, 1 - u], [y, -v])
        return _split(v, _split(u, both, only_v), not_v)

    def by_signs(*signs: int) -> Proof:
        if len(signs) == 3:
            return with_signs(*signs)
        return _split((a, b, det)[len(signs)], by_signs(*signs, 1), by_signs(*signs, -1))

    return by_signs()


def _inequality(name: str, bound: Fraction, prove: Callable[..., Proof]) -> WitnessFields:
    goal, hypotheses = GOALS[name](fmpq(*bound.as_integer_ratio()))
    proof = prove(*goal.context().gens())
    return {"bound": bound, "proof": proof([each.polynomial for each in hypotheses])}


def _split(f: fmpq_mpoly, nonnegative: Proof, nonpositive: Proof) -> Proof:
    return lambda known: {
        "split": _polynomial(f),
        "nonnegative": nonnegative([*known, f]),
        "nonpositive": nonpositive([*known, -f]),
    }


def _case(multiplier: list[Term], terms: list[Term]) -> Proof:
    def numbered(part: list[Term], known: Known) -> list[WitnessFields]:
        return [
            {"coefficient": k, "hypotheses": list(map(known.index, hs)), "square": _polynomial(q)}
            for k, hs, q in part
        ]

    return lambda known: {
        "multiplier": numbered(multiplier, known),
        "terms": numbered(terms, known),
    }


def _polynomial(polynomial: fmpq_mpoly | int) -> dict[str, int]:
    if isinstance(polynomial, int):
        return {"1": polynomial}
    names, monomials = polynomial.context().names(), {}
    for exponents, coefficient in polynomial.terms():
        factors = (name for name, e in zip(names, exponents, strict=True) for _ in range(e))
        monomials["*".join(factors) or "1"] = int(coefficient.p)
    return monomials


def _pair(matrix: list[list[int]], left: list[list[int]], right: list[list[int]]) -> WitnessFields:
    return {
        "matrix": exact_matrix(matrix),
        "left": exact_matrix(left),
        "right": exact_matrix(right),
    }
