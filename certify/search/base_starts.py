"""Where the search for an R with Laplace noise starts, and how long it descends from each start."""

import numpy as np

from ..support.arguments import Metric
from .base_forms import Square, Thin, bump_start, scattered_start, square_start
from .descent import Stage, ladder
from .queries import PREFIX_SUMS, Queries
from .tournament import Contestant, Round

BaseCandidate = Contestant[Thin | Square]


def base_starts(
    size: int, random: np.random.Generator, queries: Queries = PREFIX_SUMS
) -> list[BaseCandidate]:
    """Bumps win at large sizes, noise at middling ones, and a signed square at the smallest."""
    bumps = min(48, max(4, 24 * 1024 // size))
    # Bumps suit only workloads whose neighbouring columns are alike.
    scattered_when_large = 0 if queries is PREFIX_SUMS else 4
    scattered = 48 if size <= 128 else scattered_when_large
    squares = 96 if size <= 16 else 0
    starts = [bump_start] * bumps + [scattered_start] * scattered + [square_start] * squares
    return [Contestant(*start(size, random, queries)) for start in starts]


def base_rounds(metric: Metric, starts: int) -> list[Round]:
    better = max(1, starts // 6)
    if metric == "mean":
        return [
            Round(starts, [Stage(1, 80)]),
            Round(better, [Stage(1, 400)]),
            Round(1, [Stage(1, 2000)]),
        ]
    return [
        Round(starts, ladder([8, 32, 128], 50)),
        Round(better, ladder([128, 512], 200)),
        Round(1, ladder([512, 2048, 8192, 32768], 700)),
    ]
