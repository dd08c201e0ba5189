"""Two forms of a base's R, both with sensitivity 1. Their errors are L's squared row norms."""

import math

import numpy as np
from numpy.typing import NDArray

from .descent import Array, Pullback

BUMP_HEIGHT = 0.8
BUMP_HALF_WIDTH = 1.1  # in spacings of the bump's layer
BUMP_FREEDOM = 1.6  # its row stays zero farther than this from the centre
NEGLIGIBLE = 1e-6


def lift_scale(size: int) -> float:
    return 2 / math.log2(2 * size + 1) ** 3


def suffix_sums(values: Array) -> Array:
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


class Thin:
    """R = [I; Θ]·diag(d)⁻¹, with Θ >= 0 and d = 1 + the column sums of Θ.

    This is the p-Identity form of McKenna, Miklau, Hay and Machanavajjhala's HDMM. A point is the
    entries of Θ at which `free` is true; the others are zero.
    """

    bounds = 0.0, 20.0  # with a far larger Θ, the subtraction in `errors` would cancel to noise

    def __init__(self, free: NDArray[np.bool_]) -> None:
        self._shape = free.shape
        self._free = np.flatnonzero(free)
        self.scale = lift_scale(free.shape[1])

    def right(self, point: Array) -> Array:
        theta = self._theta(np.where(point > NEGLIGIBLE, point, 0.0))
        # A row with one entry does more good as a part of the diagonal.
        dense = np.count_nonzero(theta, axis=1) > 1
        right = np.vstack([np.diag(1 + theta[~dense].sum(axis=0)), theta[dense]])
        right /= right.sum(axis=0)
        return right

    def errors(self, point: Array) -> tuple[Array, Pullback]:
        """By Woodbury's identity, which leaves only I + ΘΘᵀ to invert."""
        theta = self._theta(point)
        sums = 1 + theta.sum(axis=0)
        prefixes = np.cumsum(theta * sums, axis=1)
        solved = np.linalg.inv(np.eye(len(theta)) + theta @ theta.T) @ prefixes
        errors = np.cumsum(sums**2) - np.einsum("pt,pt->t", prefixes, solved)

        def pullback(slopes: Array) -> Array:
            weighted = solved * slopes
            suffixes = suffix_sums(weighted)
            by_sums = sums * suffix_sums(slopes) - np.einsum("pt,pt->t", theta, suffixes)
            by_theta: Array = (weighted @ solved.T) @ theta - suffixes * sums + by_sums
            return 2 * by_theta.ravel()[self._free]

        return errors, pullback

    def _theta(self, point: Array) -> Array:
        theta = np.zeros(self._shape)
        theta.ravel()[self._free] = point
        return theta


def bump_start(size: int, random: np.random.Generator) -> tuple[Thin, Array]:
    """Layers of overlapping cos² bumps, each layer some 16 times coarser than the one below."""
    columns = np.arange(size) + 0.5
    layers: list[Array] = []
    count = size
    while count > random.uniform(4, 8) or not layers:
        count = max(1, round(count / random.uniform(12, 21) + random.uniform(-0.5, 0.5)))
        before, after = random.uniform(0.2, 1.0, size=2)  # the margins, in spacings
        spacing = size / (before + count - 1 + after)
        layers.append(abs(columns / spacing - before - np.arange(count)[:, None]))
    distances = np.vstack(layers)
    free = distances < BUMP_FREEDOM
    angles = np.pi / 2 * np.minimum(distances[free] / BUMP_HALF_WIDTH, 1.0)
    return Thin(free), BUMP_HEIGHT * np.cos(angles) ** 2


class Square:
    """A square R of any signs: P − N with P, N >= 0, divided by the column sums of P + N.

    A point is P and then N. Splitting the signs makes the ℓ1 norm smooth.
    """

    bounds = 0.0, math.inf

    def __init__(self, size: int) -> None:
        self._size = size
        self.scale = lift_scale(size)

    def right(self, point: Array) -> Array:
        right = self._right_and_sums(point)[0]
        return np.where(abs(right) > NEGLIGIBLE, right, 0.0)

    def errors(self, point: Array) -> tuple[Array, Pullback]:
        """The diagonal of T(RᵀR)⁻¹Tᵀ, with a ridge that makes a singular R costly, not fatal."""
        right, sums = self._right_and_sums(point)
        solved = np.cumsum(np.linalg.inv(right.T @ right + 1e-10 * np.eye(self._size)), axis=0)

        def pullback(slopes: Array) -> Array:
            by_right = -2 * right @ (solved.T * slopes) @ solved
            by_sums = -(by_right * right).sum(axis=0)
            gradient: Array = np.stack([by_sums + by_right, by_sums - by_right]) / sums
            return gradient.ravel()

        return np.tril(solved).sum(axis=1), pullback

    def _right_and_sums(self, point: Array) -> tuple[Array, Array]:
        positive, negative = point.reshape(2, self._size, self._size)
        sums = np.maximum((positive + negative).sum(axis=0), NEGLIGIBLE)
        return (positive - negative) / sums, sums


def square_start(size: int, random: np.random.Generator) -> tuple[Square, Array]:
    """A multiple of the identity, and noise."""
    right = random.uniform(0, 2) * np.eye(size) + random.normal(scale=0.3, size=(size, size))
    return Square(size), np.stack([right, -right]).clip(min=0).ravel()


def scattered_start(size: int, random: np.random.Generator) -> tuple[Thin, Array]:
    """A few rows of noise, every entry free."""
    rows = max(1, size // 16 + int(random.integers(4)))
    return Thin(np.ones((rows, size), dtype=np.bool_)), random.random() * random.random(rows * size)
