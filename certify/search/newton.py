"""One step of a primal-dual interior-point method on the weights of a dual.

The weights are matrices V = BBᵀ, each with one value q on its diagonal. The method raises
2·ln tr Σ − Σq, with a barrier that keeps each V positive definite. Many of the best weights are
nearly singular, which makes first-order methods crawl. A *growth* Y moves V to B·(I + Y)·Bᵀ.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..support.arrays import Floats

MOST_SHRINKING = 0.9  # the share of a weight or a slack that one step may take away
SOLVING_ERROR = 0.03  # the share of the gradient that a step may leave unanswered
MOST_SOLVING_STEPS = 200


@dataclass(frozen=True)
class Side:
    """The weights on the rows, or on the columns. Each field has one matrix for each block."""

    roots: Floats  # B
    slacks: Floats  # the multipliers of the conditions V ⪰ 0, as BᵀZB
    vectors: Floats  # the block's rows of the matrix of singular vectors
    shares: Floats  # the block of that matrix times Σ times its transpose, over tr Σ

    def gradient(self, barrier: float) -> Floats:
        """With the prices of the weights raised so that the best ones still have Σq = 1."""
        blocks, size, _ = self.roots.shape
        prices = self.roots.mT @ self.roots * (1 / size + barrier * blocks)
        return np.asarray(self.shares - prices + barrier * np.eye(size))

    def preconditioned(self, slopes: Floats) -> tuple[Floats, Floats]:
        """The slopes less their part across the equal diagonals, and a growth that suits them."""
        inverse, solver = self._preconditioner
        diagonals = (self.roots @ _plus_transpose(inverse @ slopes) * self.roots).sum(axis=2)
        multipliers = solver @ diagonals[..., None]
        even = solver.sum(axis=2, keepdims=True)
        multipliers -= even * multipliers.sum(axis=1, keepdims=True) / even.sum(axis=1)[:, None]
        slopes = slopes - self.roots.mT @ (multipliers * self.roots)
        return slopes, _plus_transpose(inverse @ slopes)

    @cached_property
    def _preconditioner(self) -> tuple[Floats, Floats]:
        """T⁻¹, and the inverse of what multipliers add to the diagonals.

        On one block alone, the growth T⁻¹G + GT⁻¹ is near Newton's answer to the slopes G.
        """
        inverse = np.linalg.inv(self.shares + 2 * self.slacks)
        effects = 2 * (self.roots @ inverse @ self.roots.mT) * (self.roots @ self.roots.mT)
        return np.asarray(inverse), np.asarray(np.linalg.inv(effects))


def newton_step(
    sides: Sequence[Side], values: Floats, barrier: float
) -> list[tuple[Floats, Floats]]:
    """The next roots and slacks of each side. The singular `values` sum to 1."""
    starts = np.cumsum([side.roots.size for side in sides])[:-1]

    def by_side(flat: Floats) -> list[Floats]:
        parts = zip(np.split(flat, starts), sides, strict=True)
        return [part.reshape(side.roots.shape) for part, side in parts]

    def preconditioned(flat: Floats) -> tuple[Floats, Floats]:
        slopes, growths = zip(*map(Side.preconditioned, sides, by_side(flat)), strict=True)
        return _flat(slopes), _flat(growths)

    def curved(flat: Floats) -> Floats:
        return _flat(curvature(sides, values, by_side(flat)))

    gradient = _flat([side.gradient(barrier) for side in sides])
    growths = by_side(_conjugate_gradients(curved, preconditioned, gradient))
    return [_moved(side, growth, barrier) for side, growth in zip(sides, growths, strict=True)]


def curvature(sides: Sequence[Side], values: Floats, growths: Sequence[Floats]) -> list[Floats]:
    """Newton's matrix times the growths, in two products of matrices for each side.

    The second derivative of tr Σ is −½·Σ K_ab·(CᵀYC − AᵀXA)_ab², for growths Y of the columns'
    weights and X of the rows', where K_ab = σ_a·σ_b/(σ_a + σ_b).
    """
    rank = values.size
    terms = list(zip((1, -1), sides, growths, strict=False))
    mixed = np.zeros((rank, rank))
    for sign, side, growth in terms:
        mixed += side.vectors.reshape(-1, rank).T @ (sign * growth @ side.vectors).reshape(-1, rank)
    mixed *= np.outer(values, values) / (values[:, None] + values + np.finfo(float).tiny)
    gain = sum(np.vdot(side.shares, growth) for _, side, growth in terms) / 2
    products = []
    for sign, side, growth in terms:
        spread = (side.vectors.reshape(-1, rank) @ mixed).reshape(side.vectors.shape)
        product = sign * (spread @ side.vectors.mT) + gain * side.shares + growth @ side.slacks
        products.append(_plus_transpose(product) / 2)
    return products


def _conjugate_gradients(
    times: Callable[[Floats], Floats],
    preconditioned: Callable[[Floats], tuple[Floats, Floats]],
    target: Floats,
) -> Floats:
    """SciPy's cannot stop on a preconditioner that projects, as the residual never vanishes."""
    solution = np.zeros_like(target)
    residual, direction = preconditioned(target)
    first_size = size = residual @ direction
    for _ in range(MOST_SOLVING_STEPS):
        if size <= SOLVING_ERROR**2 * first_size:
            break
        image = times(direction)
        stride = size / (direction @ image)
        solution += stride * direction
        residual, guess = preconditioned(residual - stride * image)
        last_size, size = size, residual @ guess
        direction = guess + size / last_size * direction
    return solution


def _moved(side: Side, growth: Floats, barrier: float) -> tuple[Floats, Floats]:
    identity = np.eye(growth.shape[1])
    change = barrier * identity - side.slacks - _plus_transpose(growth @ side.slacks) / 2
    whitener = np.linalg.inv(np.linalg.cholesky(side.slacks))
    slacks = side.slacks + _safe_share(whitener @ change @ whitener.mT) * change
    turn = np.linalg.cholesky(identity + _safe_share(growth) * growth)
    return side.roots @ turn, turn.mT @ slacks @ turn


def _safe_share(growth: Floats) -> float:
    return MOST_SHRINKING / max(MOST_SHRINKING, -float(np.linalg.eigvalsh(growth).min()))


def _plus_transpose(blocks: Floats) -> Floats:
    return blocks + blocks.mT


def _flat(arrays: Sequence[Floats]) -> Floats:
    return np.concatenate([array.ravel() for array in arrays])
