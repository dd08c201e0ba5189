"""The shapes that files declare."""

import math
from collections.abc import Sequence

from ..kernel.errors import InputError
from .options import ReadOptions
from .refusals import FlagNeeded

Shape = Sequence[int]


def admit(shape: Shape, options: ReadOptions) -> None:
    """Refuse a shape that is no matrix or is too large. Call it before memory is spent."""
    size = shape_text(shape)
    if len(shape) == 1 and not (options.toeplitz or options.any_shape):
        raise FlagNeeded(
            f"the array has 1 axis ({size}), but a matrix has 2",
            cure="save it with the shape (rows, columns), or use --toeplitz if it is the first"
            " column of R",
        )
    if len(shape) not in (1, 2):
        raise InputError(
            f"the array has {len(shape)} axes ({size}), but a matrix has 2",
            cure="save it with the shape (rows, columns)",
        )
    if min(shape) < 1:
        raise InputError(f"the matrix is empty ({size})")
    lists_triplets = options.triplets and shape[-1] == 3
    if not lists_triplets:
        options.limits.enforce(options.side_limit, max(shape), f"a {size} matrix")
    options.limits.enforce("entries", math.prod(shape), f"a {size} matrix")


def shape_text(shape: Shape) -> str:
    """Such as 72×64. It stays short whatever a damaged file declares."""
    lengths = [str(length) if abs(length) < 10**30 else "(huge)" for length in shape[:8]]
    return "×".join(lengths) or "a single value"
