"""Two forms of a base's R, both with sensitivity 1. Their errors are L's squared row norms."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..support.arrays import Floats
from .descent import Family, Pullback
from .queries import PREFIX_SUMS, Queries

BUMP_HEIGHT = 0.8
BUMP_HALF_WIDTH = 1.1  # in spacings of the bump's layer
BUMP_FREEDOM = 1.6  # its row stays zero farther than this from the centre
NEGLIGIBLE = 1e-6
RIDGE = 1e-10


class BumpLayer(NamedTuple):
    """Evenly spaced bumps. The margins reach from the outer centres to the ends, in spacings."""

    bumps: int
    margin_before: float
    margin_after: float


def lift_scale(size: int) -> float:
    """Turns a squared row norm of a base's L into the constant of its lift."""
    return 2 / math.log2(2 * size + 1) ** 3


class Thin(Family):
    """R = [I; Θ]·diag(d)⁻¹, with Θ >= 0 and d = 1 + the column sums of Θ.

    This is the p-Identity form of McKenna, Miklau, Hay and Machanavajjhala's HDMM. A point is the
    entries of Θ at which `free` is true; the others are zero.
    """

    bounds = 0.0, 20.0  # with a far larger Θ, the subtraction in `errors` would cancel to noise

    def __init__(self, free: NDArray[np.bool_], queries: Queries = PREFIX_SUMS) -> None:
        self._queries = queries
        self.rank, self.size = free.shape
        self._free = np.flatnonzero(free)
        self.scale = lift_scale(self.size)

    def right(self, point: Floats) -> Floats:
        theta = self._theta(np.where(point > NEGLIGIBLE, point, 0.0))
        # A row with one entry does more good as a part of the diagonal.
        dense = np.count_nonzero(theta, axis=1) > 1
        right = np.vstack([np.diag(1 + theta[~dense].sum(axis=0)), theta[dense]])
        return np.asarray(right / right.sum(axis=0))

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        squares, pullback = self.row_products(point, 1)
        return squares[:, 0], lambda slopes: pullback(slopes[:, None])

    def row_products(self, point: Floats, span: int) -> tuple[Floats, Pullback]:
        """⟨L_t, L_t+g⟩ for g < `span`, and its pullback. The last row stands for those past it.

        Woodbury's identity leaves only I + ΘΘᵀ to invert. A span above 1 is for prefix sums alone.
        """
        queries = self._queries
        theta = self._theta(point)
        sums = 1 + theta.sum(axis=0)
        answers = queries.answers(theta * sums)
        height = answers.shape[1]
        solved = np.linalg.inv(np.eye(self.rank) + theta @ theta.T) @ answers
        later = np.hstack([solved, np.repeat(solved[:, -1:], span - 1, axis=1)])
        savings = [np.einsum("pt,pt->t", answers, later[:, g : g + height]) for g in range(span)]
        products = queries.squared.answers(sums**2)[:, None] - np.stack(savings, axis=1)

        def pullback(slopes: Floats) -> Floats:
            weighted = np.zeros(later.shape)  # `solved` times the symmetric matrix of the slopes
            weighted[:, :height] = solved * slopes[:, 0]
            for g in range(1, span):
                half = slopes[:, g] / 2
                weighted[:, :height] += later[:, g : g + height] * half
                weighted[:, g : g + height] += solved * half
            pulled = queries.pulled_back(weighted)[:, : self.size]
            by_sums = sums * queries.squared.pulled_back(slopes.sum(axis=1))
            by_sums -= np.einsum("pt,pt->t", theta, pulled)
            by_theta = ((weighted @ later.T) @ theta).ravel()[self._free]
            rows, columns = np.divmod(self._free, self.size)
            at_free = pulled[rows, columns]
            return np.asarray(2 * (by_theta - at_free * sums[columns] + by_sums[columns]))

        return products, pullback

    def _theta(self, point: Floats) -> Floats:
        theta = np.zeros((self.rank, self.size))
        theta.ravel()[self._free] = point
        return theta


def bump_start(
    size: int, random: np.random.Generator, queries: Queries = PREFIX_SUMS
) -> tuple[Thin, Floats]:
    """Layers of overlapping cos² bumps, each layer some 16 times coarser than the one below."""
    layers: list[BumpLayer] = []
    count = size
    while count > random.uniform(4, 8) or not layers:
        coarsening = random.uniform(12, 21)
        jitter = random.uniform(-0.5, 0.5)
        count = max(1, round(count / coarsening + jitter))
        before, after = random.uniform(0.2, 1.0, size=2)
        layers.append(BumpLayer(count, before, after))
    return bumps(size, layers, queries)


def bumps(
    size: int, layers: Iterable[BumpLayer], queries: Queries = PREFIX_SUMS
) -> tuple[Thin, Floats]:
    """One row of Θ for each bump, free to change only near its centre."""
    columns = np.arange(size) + 0.5
    blocks = []
    for count, before, after in layers:
        spacing = size / (before + count - 1 + after)
        blocks.append(abs(columns / spacing - before - np.arange(count)[:, None]))
    distances = np.vstack(blocks)
    free = distances < BUMP_FREEDOM
    angles = np.pi / 2 * np.minimum(distances[free] / BUMP_HALF_WIDTH, 1.0)
    return Thin(free, queries), BUMP_HEIGHT * np.cos(angles) ** 2


class Square(Family):
    """A square R of any signs: P − N with P, N >= 0, divided by the column sums of P + N.

    A point is P and then N. Splitting the signs makes the ℓ1 norm smooth.
    """

    bounds = 0.0, math.inf

    def __init__(self, size: int, queries: Queries = PREFIX_SUMS) -> None:
        self._queries = queries
        self._size = size
        self.scale = lift_scale(size)

    def right(self, point: Floats) -> Floats:
        right = self._right_and_sums(point)[0]
        return np.where(abs(right) > NEGLIGIBLE, right, 0.0)

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        """The diagonal of W(RᵀR)⁻¹Wᵀ, with a ridge that makes a singular R costly, not fatal."""
        right, sums = self._right_and_sums(point)
        gram = right.T @ right + RIDGE * np.eye(self._size)
        solved = self._queries.answers(np.asarray(np.linalg.inv(gram)).T).T

        def pullback(slopes: Floats) -> Floats:
            by_right = -2 * right @ (solved.T * slopes) @ solved
            by_sums = -(by_right * right).sum(axis=0)
            gradient: Floats = np.stack([by_sums + by_right, by_sums - by_right]) / sums
            return gradient.ravel()

        return self._queries.row_products(solved), pullback

    def _right_and_sums(self, point: Floats) -> tuple[Floats, Floats]:
        positive, negative = point.reshape(2, self._size, self._size)
        sums = np.maximum((positive + negative).sum(axis=0), NEGLIGIBLE)
        return (positive - negative) / sums, sums


def square_start(
    size: int, random: np.random.Generator, queries: Queries = PREFIX_SUMS
) -> tuple[Square, Floats]:
    """A multiple of the identity, and noise."""
    right = random.uniform(0, 2) * np.eye(size) + random.normal(scale=0.3, size=(size, size))
    return Square(size, queries), np.stack([right, -right]).clip(min=0).ravel()


def scattered_start(
    size: int, random: np.random.Generator, queries: Queries = PREFIX_SUMS
) -> tuple[Thin, Floats]:
    """A few rows of noise, every entry free."""
    rows = max(1, size // 16 + int(random.integers(4)))
    free = np.ones((rows, size), dtype=np.bool_)
    height = random.random()
    return Thin(free, queries), height * random.random(free.size)
