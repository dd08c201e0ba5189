"""Searching for the change to the stream that moves Rx most.

Whatever it finds bounds the sensitivity from below. The problem holds max-cut, so this is a local
search from several starts. A change is a vector with the entries −1, 0 and 1.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice

import numpy as np
from numpy.typing import NDArray

from ...kernel.problem import Problem
from ...kernel.sensitivity import needs_gram
from ...support.arrays import Floats
from .factor_algebra import in_full, product

Steps = NDArray[np.intp]

MOST_ENTRIES = 2**24  # of the columns of a Toeplitz R that are searched as a matrix
MOST_ROUNDS = 20
MOST_RANDOM_STARTS = 24
PROGRESS = 1 + 1e-11  # a smaller gain may be the noise of floating point


def norm_order(problem: Problem) -> int:
    """The p of the ℓp norm in which this problem's noise measures a change."""
    return 1 if problem.noise == "laplace" else 2


def size_of_change(right: Floats, change: Floats, problem: Problem) -> float:
    """The norm of R·change."""
    return float(np.linalg.norm(product(right, change), norm_order(problem)))


def worst_change(right: Floats, problem: Problem) -> Floats:
    """The worst change found that one person can make, for a matrix R or a Toeplitz column.

    >>> right = np.array([[2.0, 0.0, -1.0], [0.0, 1.0, 1.0]])
    >>> worst_change(right, Problem(noise="gaussian", participations=2))
    array([ 1.,  0., -1.])
    """
    change = _for_column(right, problem) if right.ndim == 1 else _for_matrix(right, problem)
    first_sign = change[np.flatnonzero(change)[0]]
    return np.asarray(change * first_sign + 0.0)  # the sum turns −0 into 0


def envelope_gap(column: Floats, change: Floats, problem: Problem) -> float:
    """The share by which the kernel's bound from the envelope exceeds this change, if at all."""
    envelope = np.abs(column)
    if needs_gram(problem) and column[problem.separation :].any():
        envelope = np.maximum.accumulate(envelope[::-1])[::-1]
    earliest = _change(len(column), _earliest(problem), 1.0)
    ratio = size_of_change(envelope, earliest, problem) / size_of_change(column, change, problem)
    return ratio - 1 if ratio > PROGRESS else 0.0


def _earliest(problem: Problem) -> Steps:
    return np.arange(problem.participations) * problem.separation


def _for_column(column: Floats, problem: Problem) -> Floats:
    n, separation = len(column), problem.separation
    earliest = _earliest(problem)
    plain = _change(n, earliest, 1.0)
    if problem.participations == 1 or not envelope_gap(column, plain, problem):
        return plain
    patterns = [earliest]  # a pattern that starts later only loses rows
    if not problem.epochs:
        overlaps = np.abs(_transposed_product(column, column))
        best_lag = separation + np.argmax(overlaps[separation:])
        patterns.append(np.arange(0, n, best_lag)[: problem.participations])
    found = [change for steps in patterns for change in _on_pattern(column, steps, problem)]
    if not problem.epochs and n * n <= MOST_ENTRIES:
        found.append(_for_matrix(in_full(column), problem))
    return max(found, key=lambda change: size_of_change(column, change, problem))


def _on_pattern(column: Floats, steps: Steps, problem: Problem) -> Iterator[Floats]:
    """Changes with good signs on these steps."""
    n, count = len(column), len(steps)
    for signs in (np.ones(count), np.resize([1.0, -1.0], count)):
        yield _with_better_signs(column, _change(n, steps, signs), problem)
    if n * count <= MOST_ENTRIES:
        touched = np.array([np.pad(column[: n - step], (step, 0)) for step in steps]).T
        all_at_once = replace(problem, participations=count, separation=1, epochs=True)
        yield _change(n, steps, _for_matrix(touched, all_at_once))


def _with_better_signs(column: Floats, change: Floats, problem: Problem) -> Floats:
    """A norm is convex, so the signs of its gradient are never worse."""
    for _ in range(MOST_ROUNDS):
        slopes = _transposed_product(column, _gradient(product(column, change), problem))
        better = np.abs(change) * _signs(slopes)
        if np.array_equal(better, change):
            break
        change = better
    return change


def _for_matrix(right: Floats, problem: Problem) -> Floats:
    columns = np.ascontiguousarray(right.T)
    order = norm_order(problem)
    norms = np.linalg.norm(columns, order, axis=1)
    if problem.participations == 1:
        return _change(len(columns), np.argmax(norms, keepdims=True), 1.0)
    found = (_climbed(columns, start, problem) for start in _starts(columns, norms, problem))
    return max(found, key=lambda change: np.linalg.norm(_image(columns, change), order))


def _starts(columns: Floats, norms: Floats, problem: Problem) -> Iterator[Floats]:
    n, count, separation = len(columns), problem.participations, problem.separation
    earliest = _earliest(problem)
    random = np.random.default_rng(0)
    cost_of_start = columns.size + 2**14 * count  # a step in Python costs as much as many entries
    random_starts = int(np.clip(2**24 // cost_of_start, 2, MOST_RANDOM_STARTS))

    if problem.epochs:
        for first in range(separation):
            yield _change(n, first + earliest, 1.0)
            for _ in range(1 + random_starts // separation):
                yield _change(n, first + earliest, random.choice([-1.0, 1.0], count))
        return

    room = n - 1 - earliest[-1]
    yield _change(n, earliest, 1.0)
    yield _change(n, earliest + room, 1.0)
    yield _change(n, _heaviest_pattern(norms ** norm_order(problem), problem), 1.0)
    # The most steps that fit may leave no room to move them, so start from one step fewer too.
    for used in islice(cycle([count, count - 1]), random_starts):
        room = n - 1 - earliest[used - 1]
        steps = earliest[:used] + np.sort(random.integers(0, room + 1, used))
        yield _change(n, steps, random.choice([-1.0, 1.0], used))


def _climbed(columns: Floats, change: Floats, problem: Problem) -> Floats:
    """Move single steps, then all at once, for as long as that helps."""
    size = 0.0
    for _ in range(MOST_ROUNDS):
        change = _with_steps_moved(columns, change, problem)
        image = _image(columns, change)
        previous, size = size, float(np.linalg.norm(image, norm_order(problem)))
        if size <= previous * PROGRESS:
            break
        if not problem.epochs:  # a norm is convex, so the best change for its tangent is no worse
            slopes = columns @ _gradient(image, problem)
            steps = _heaviest_pattern(np.abs(slopes), problem)
            change = _change(len(columns), steps, _signs(slopes[steps]))
    return change


def _with_steps_moved(columns: Floats, change: Floats, problem: Problem) -> Floats:
    """Give each step in turn its best sign and its best place between its neighbours."""
    n, order = len(columns), norm_order(problem)
    steps = np.flatnonzero(change)
    signs = change[steps]
    image = _image(columns, change)
    for rank, step in enumerate(steps.tolist()):
        if problem.epochs:
            start, stop = step, step + 1
        else:
            start = steps[rank - 1] + problem.separation if rank > 0 else 0
            stop = steps[rank + 1] - problem.separation + 1 if rank + 1 < len(steps) else n
        others = image - signs[rank] * columns[step]
        added = np.linalg.norm(others + columns[start:stop], order, axis=1)
        subtracted = np.linalg.norm(others - columns[start:stop], order, axis=1)
        best = np.argmax(np.maximum(added, subtracted))
        steps[rank] = start + best
        signs[rank] = 1.0 if added[best] >= subtracted[best] else -1.0
        image = others + signs[rank] * columns[steps[rank]]
    return _change(n, steps, signs)


def _heaviest_pattern(gains: Floats, problem: Problem) -> Steps:
    """The separated steps whose gains, none of them negative, have the largest sum."""
    n, separation = len(gains), problem.separation
    # ending[c][j] is the largest sum over at most c + 1 steps, of which j is the last.
    ending = [gains]
    for _ in range(problem.participations - 1):
        before = np.zeros(n)
        before[separation:] = np.maximum.accumulate(ending[-1])[: n - separation]
        ending.append(gains + before)

    steps: list[int] = []
    stop = n
    for sums in reversed(ending):
        if stop <= 0:
            break
        steps.append(int(np.argmax(sums[:stop])))
        stop = steps[-1] - separation + 1
    return np.array(steps[::-1])


def _change(n: int, steps: Steps, signs: Floats | float) -> Floats:
    change = np.zeros(n)
    change[steps] = signs
    return change


def _image(columns: Floats, change: Floats) -> Floats:
    steps = np.flatnonzero(change)
    return np.asarray(change[steps] @ columns[steps])


def _gradient(image: Floats, problem: Problem) -> Floats:
    """The direction in which the norm of `image` grows fastest."""
    return np.sign(image) if problem.noise == "laplace" else image


def _signs(values: Floats) -> Floats:
    return np.where(values < 0, -1.0, 1.0)


def _transposed_product(column: Floats, vector: Floats) -> Floats:
    return product(column, vector[::-1])[::-1]
