"""The search for a base: a factorization of one size, for the lift to extend.

It fixes the sensitivity at 1, takes the best L for each R, and descends from three kinds of start.
"""

import numpy as np

from ..arguments import Metric, require_metric
from ..certificate import Certificate
from ..emit.factorization import factorization_certificate
from ..kernel.errors import InputError
from .base_forms import Square, Thin, bump_start, scattered_start, square_start
from .descent import Stage, ladder
from .interruption import certify_winner
from .settings import seeded_random, whole_number
from .tournament import Candidate, Round, SearchProgress, Tournament

BaseCandidate = Candidate[Thin | Square]

LARGEST_SIZE = 10_240  # the time of a step grows with the cube of the size


def search_factorization(
    size: int, metric: Metric, *, seed: int = 0, progress: SearchProgress | None = None
) -> Certificate:
    """A checked factorization of the prefix sums of length `size`, with a low max or mean error.

    `progress` is called often, with the share of the work done and the best lifted constant so
    far. Ctrl-C raises SearchInterrupted, which holds the best certificate until then.
    """
    require_metric(metric)
    size = whole_number("size", size, 1)
    if size > LARGEST_SIZE:
        raise InputError(
            f"a search at size {size:,} would take too long: the largest size is {LARGEST_SIZE:,}."
            " A cascade serves longer streams, with a lower constant"
        )
    starts = base_starts(size, seeded_random(seed))

    def emit(best: BaseCandidate) -> Certificate:
        title = f"A base of size {size}, searched for the {metric} error from seed {seed}"
        return factorization_certificate(best.family.right(best.point), title=title)

    tournament = Tournament(starts, base_rounds(metric, len(starts)), metric, progress)
    return certify_winner(tournament, emit)


def base_starts(size: int, random: np.random.Generator) -> list[BaseCandidate]:
    """Bumps win at large sizes, noise at middling ones, and a signed square at the smallest."""
    bumps = min(48, max(4, 24 * 1024 // size))
    starts: list[BaseCandidate] = [Candidate(*bump_start(size, random)) for _ in range(bumps)]
    if size <= 128:
        starts += [Candidate(*scattered_start(size, random)) for _ in range(48)]
    if size <= 16:
        starts += [Candidate(*square_start(size, random)) for _ in range(96)]
    return starts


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
