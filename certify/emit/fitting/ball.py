"""The two-sided witness: R rounded, a radius that takes in the user's R, and S."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

from ...checking.right_file import inverse_distance
from ...kernel.bounds import rounded_down, rounded_up
from ...kernel.errors import InputError
from ...support.arrays import Floats, exact_rows
from .arrays import Rounded, grid_step, times
from .draft import Draft, factor_fields
from .factor_algebra import identity_like, product, stable_quotient
from .fitted import Fitted
from .worst_change import norm_order

# The radius is one step of the grid. Rounding takes half of it, and the other half is left for
# the errors of float64: at least four units in the last place of the largest entry.
BITS = (44, 47, 50)
MORE_BITS_OF_S = 2
NARROW = 3e-7  # an interval of this relative width needs no more bits
WIDEST = 1e-6  # past this, R is too ill-conditioned to be rounded


def ball_draft(fitted: Fitted, exact: bool) -> Draft:
    """A ball about R. With `exact`, or where rounding would cost too much, R is its centre."""
    given, limits, exponent = fitted.given, fitted.limits, fitted.right.exponent
    unit = Fraction(2) ** exponent
    inverse = _orthonormalizer(fitted)
    inverse_norm = np.linalg.norm(inverse, 1 if fitted.toeplitz else None)
    drift = float(inverse_norm) * math.sqrt(len(given.right) * given.length)  # τ over δ
    short = given.short_right(BITS[0])
    width, bits = _width_and_bits(fitted, inverse, drift, has_radius=short is None)

    radius = Fraction(0)
    partner = Rounded.of(inverse, bits + MORE_BITS_OF_S).matrix(-exponent)
    if exact or (width > WIDEST and not given.doubt):
        right = fitted.exact_right()
        partner = times(exact_rows(inverse, limits), 1 / unit)
    elif short:
        right = short
    else:
        right = Rounded.of(fitted.right.floats, bits).matrix(exponent)
        radius = Fraction(grid_step(fitted.right.floats, bits)) * unit
    if given.doubt and given.inverse is not None:  # the very bound that `check --right` will use
        found = inverse_distance(right, exact_rows(given.inverse, limits), fitted.toeplitz, limits)
        if found is None:
            raise InputError("R⁻¹ is too ill-conditioned for a ball to take in its inverse")
        radius += found.most

    change = exact_rows(fitted.change, limits)
    rounded_to = bits if radius else None
    fields, remarks = factor_fields(fitted, right, rounded_to, change, inverse=partner)
    if given.doubt and radius * Fraction(drift) > Fraction(WIDEST) * unit:
        remarks.append("The intervals are wide, as R⁻¹ is ill-conditioned. Save R itself.")
    largest = Fraction(0.99 / drift) * unit * fitted.scale
    if fitted.radius > largest:
        cure = f"give a --radius below {Decimal(rounded_down(largest, 2)):.2g}"
        raise InputError("so large a ball may hold a singular R", cure=cure)
    fields["radius"] = max(Fraction(rounded_up(radius * fitted.scale, 2)), fitted.radius)
    witness = fitted.stated.witness_fields(given.length) | {"ball": fields}
    return Draft("workload", witness, remarks, width)


def _orthonormalizer(fitted: Fitted) -> Floats:
    """An S for which RS has orthonormal columns, in the unit of R⁻¹."""
    right = fitted.right.floats
    if fitted.given.left is not None:
        raise InputError("L was given, and only R alone gets both sides")
    if fitted.toeplitz:
        return stable_quotient(identity_like(right), right)
    if fitted.pseudoinverse is None:
        raise InputError("R lacks full column rank, which both sides need")
    if len(right) == fitted.given.length:
        return fitted.pseudoinverse
    # If (R⁺)ᵀ = QU, then the columns of Q span those of R, and so RUᵀ = RR⁺Q = Q.
    return np.asarray(np.linalg.qr(fitted.pseudoinverse.T, mode="r")).T


def _width_and_bits(
    fitted: Fitted, inverse: Floats, drift: float, has_radius: bool
) -> tuple[float, int]:
    """The relative width of a cost's interval, with the fewest bits that make it narrow."""
    right, problem = fitted.right.floats, fitted.problem
    column_of_ones = len(right) ** (1 / norm_order(problem))
    margin = problem.participations * column_of_ones / fitted.sensitivity  # μ over δ·s
    tried = []
    for bits in BITS:
        rounded_inverse = Rounded.of(inverse, bits + MORE_BITS_OF_S).floats()
        image = product(Rounded.of(right, bits).floats(), rounded_inverse)
        if len(image) > image.shape[-1]:
            image = image.T @ image
        theta = np.linalg.norm(image - identity_like(image), 1 if fitted.toeplitz else None)
        radius = grid_step(right, bits) if has_radius else 0.0
        width = float(2 * (theta + radius * (drift + margin)))
        if width <= NARROW:
            return width, bits
        tried.append((width, bits))
    return min(tried)
