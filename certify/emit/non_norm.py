"""The identities of a `non-norm` certificate. proofs/non-norm.md says where they come from."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from ..checking.certificate import Certificate
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.non_norm import GOALS
from ..support.rationals import exact_matrix
from .writing import WitnessFields, certificate_for

Known = list[fmpq_mpoly]  # the hypotheses in force, in the kernel's order
Proof = Callable[[Known], WitnessFields]


class IdentityTerm(NamedTuple):
    """The coefficient, times the hypotheses, times the square of a polynomial."""

    coefficient: int
    hypotheses: Sequence[fmpq_mpoly] = ()
    squared: fmpq_mpoly | int = 1


def emit_non_norm(
    *, claims: Iterable[str] = (), title: str | None = None, limits: Limits = DEFAULT_LIMITS
) -> Certificate:
    """A certificate for the costs of T₂, and that neither cost obeys the triangle inequality.

    The witness is sharp, so it establishes every true claim in a permitted direction.

    >>> emit_non_norm().verdict.bounds["t2_mean_cost_squared"].lower
    Fraction(3, 2)
    """
    t2 = [[1, 0], [1, 1]]
    identity = [[1, 0], [0, 1]]
    turn = [[1, -1], [1, 1]]
    witness: WitnessFields = {
        "t2": _pair(t2, t2, identity),
        "parts": [_pair([[1, 1], [1, 1]], [[1], [1]], [[1, 1]]), _pair(turn, turn, identity)],
        "gram": _inequality("gram", Fraction(3, 2), _gram),
        "psi": _inequality("psi", Fraction(0), _psi),
        "determinant": _inequality("determinant", Fraction(1), _determinant),
    }
    return certificate_for("non-norm", witness, claims=claims, title=title, limits=limits)


def _gram(p: fmpq_mpoly, s: fmpq_mpoly, g: fmpq_mpoly) -> Proof:
    determinant = p * s - g * g
    room = (1 - g) ** 2 - determinant
    rest = 1 - p
    cut = 3 * p - 2
    above = [
        IdentityTerm(1, [cut, room]),
        IdentityTerm(1, squared=g - 2 * rest),
        IdentityTerm(1, [rest, cut]),
        IdentityTerm(3, [rest], squared=g),
    ]
    below = [
        IdentityTerm(1, [-cut, determinant]),
        IdentityTerm(1, squared=g),
        IdentityTerm(1, squared=p - g),
    ]
    multiplier = [IdentityTerm(1, [p])]
    return _split(cut, _case(multiplier, above), _case(multiplier, below))


def _psi(a: fmpq_mpoly, b: fmpq_mpoly, c: fmpq_mpoly, d: fmpq_mpoly) -> Proof:
    dot = a * c + b * d
    det = a * d - b * c
    cut = 3 * (a * a + b * b) - 4

    above = [IdentityTerm(96, squared=dot - 2 * (2 - a * a - b * b))]
    for x in (a, b):
        above.append(IdentityTerm(96, [1 - x, 1 + x, cut]))
        above.append(IdentityTerm(144, [1 - x, 1 + x], squared=dot))
    for plus, minus in product(_corners(2 - dot + det), _corners(2 - dot - det)):
        coefficient = 3 * plus.coefficient * minus.coefficient // 16
        above.append(IdentityTerm(coefficient, [cut, *plus.hypotheses, *minus.hypotheses]))

    z = (2 * c - a, 2 * d - b)
    below = [
        IdentityTerm(1, [-cut], squared=z[0]),
        IdentityTerm(1, [-cut], squared=z[1]),
        IdentityTerm(4, squared=a),
        IdentityTerm(4, squared=b),
        IdentityTerm(3, squared=a * z[0] + b * z[1]),
    ]
    return _split(
        cut,
        _case([IdentityTerm(128), IdentityTerm(32, [cut])], above),
        _case([IdentityTerm(8)], below),
    )


def _corners(multilinear: fmpq_mpoly) -> list[IdentityTerm]:
    """16 times the polynomial is the sum, over the corners, of its value times four faces."""
    variables = multilinear.context().gens()
    terms = []
    for corner in product((1, -1), repeat=len(variables)):
        value = multilinear(*map(fmpq, corner))
        faces = [1 + sign * x for sign, x in zip(corner, variables, strict=True)]
        if value != 0:
            terms.append(IdentityTerm(int(value.p), faces))
    return terms


def _determinant(
    a: fmpq_mpoly, b: fmpq_mpoly, c: fmpq_mpoly, d: fmpq_mpoly, m: fmpq_mpoly
) -> Proof:
    det = a * d - b * c

    def with_signs(sign_a: int, sign_b: int, sign_det: int) -> Proof:
        # Here |det| = x·u + y·v, with x = |a| and y = |b|.
        size = sign_det * det
        x = sign_a * a
        y = sign_b * b
        u = sign_det * sign_a * d
        v = -sign_det * sign_b * c

        def below(top: fmpq_mpoly, other: fmpq_mpoly, *gap: Known) -> Proof:
            """top − |det| is the sum of the products in `gap`, and m ≥ top² + other²."""
            terms = [
                IdentityTerm(1, [m - top**2 - other**2]),
                IdentityTerm(1, squared=other),
                IdentityTerm(1, squared=top - size),
                *(IdentityTerm(2, [size, *pair]) for pair in gap),
            ]
            return _case([IdentityTerm(1)], terms)

        if sign_a * sign_b == sign_det:
            both = below(y + u, a + c, [u, 1 - x], [y, 1 - v])
        else:
            both = below(x + v, b + d, [x, 1 - u], [v, 1 - y])
        only_v = below(y, a, [y, 1 - v], [x, -u])
        not_v = below(x, b, [x, 1 - u], [y, -v])
        return _split(v, _split(u, both, only_v), not_v)

    def by_signs(*signs: int) -> Proof:
        if len(signs) == 3:
            return with_signs(*signs)
        next_polynomial = (a, b, det)[len(signs)]
        return _split(next_polynomial, by_signs(*signs, 1), by_signs(*signs, -1))

    return by_signs()


def _inequality(name: str, bound: Fraction, prove: Callable[..., Proof]) -> WitnessFields:
    goal, hypotheses = GOALS[name](fmpq(*bound.as_integer_ratio()))
    proof = prove(*goal.context().gens())
    return {"bound": bound, "proof": proof([each.polynomial for each in hypotheses])}


def _split(cut: fmpq_mpoly, nonnegative: Proof, nonpositive: Proof) -> Proof:
    return lambda known: {
        "split": _polynomial(cut),
        "nonnegative": nonnegative([*known, cut]),
        "nonpositive": nonpositive([*known, -cut]),
    }


def _case(multiplier: list[IdentityTerm], terms: list[IdentityTerm]) -> Proof:
    return lambda known: {
        "multiplier": [_numbered(term, known) for term in multiplier],
        "terms": [_numbered(term, known) for term in terms],
    }


def _numbered(term: IdentityTerm, known: Known) -> WitnessFields:
    return {
        "coefficient": term.coefficient,
        "hypotheses": list(map(known.index, term.hypotheses)),
        "square": _polynomial(term.squared),
    }


def _polynomial(polynomial: fmpq_mpoly | int) -> dict[str, int]:
    if isinstance(polynomial, int):
        return {"1": polynomial}
    names = polynomial.context().names()
    monomials = {}
    for exponents, coefficient in polynomial.terms():
        powers = zip(names, exponents, strict=True)
        factors = [name for name, exponent in powers for _ in range(exponent)]
        monomials["*".join(factors) or "1"] = int(coefficient.p)
    return monomials


def _pair(matrix: list[list[int]], left: list[list[int]], right: list[list[int]]) -> WitnessFields:
    return {
        "matrix": exact_matrix(matrix),
        "left": exact_matrix(left),
        "right": exact_matrix(right),
    }
