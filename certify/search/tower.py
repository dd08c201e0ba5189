"""The fit of a tower to one length: a quick one for every plan, and a thorough one on request."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from ..support.arguments import Metric
from ..support.arrays import Floats
from .base_forms import BumpLayer, Square, Thin, bumps, square_start
from .base_starts import base_starts
from .descent import Stage, descend, ladder
from .interruption import SearchProgress
from .settings import seeded_random
from .tournament import Contestant, Round, Tournament
from .tower_model import Shape, Towers

Fitted = Thin | Square | Towers

LONGEST_BASE = 2650  # past this, a base that is thin enough for its file loses to a tower
MOST_ENTRIES = 185_000  # in either factor of a base; each takes two bytes or more in the file
FINE_SPACING = 17  # long searches end near this, and with about √size/10 coarse bumps
BEST_RADIX, RADICES = 18, range(12, 49)


@dataclass(frozen=True)
class Effort:
    largest_top: int  # the time to fit, check and prove a tower grows with its top
    width: int  # W, of the table of offsets
    work: int  # the starts, times the size of their base
    rounds: dict[Metric, list[Round]]


QUICK = Effort(
    largest_top=720,
    width=6,
    work=1200,
    rounds={
        "mean": [Round(256, [Stage(1, 20)]), Round(1, [Stage(1, 50)])],
        "max": [
            Round(256, [*ladder([8, 32], 15), Stage(128, 25)]),
            Round(1, [Stage(512, 50), Stage(2048, 40)]),
        ],
    },
)
THOROUGH = Effort(
    largest_top=1024,
    width=10,
    work=16_000,
    rounds={
        "mean": [
            Round(256, [Stage(1, 60)]),
            Round(4, [Stage(1, 200)]),
            Round(1, [Stage(1, 800)]),
        ],
        "max": [
            Round(256, ladder([8, 32, 128], 35)),
            Round(4, ladder([128, 512], 120)),
            Round(1, ladder([512, 2048, 8192, 32768], 400)),
        ],
    },
)


def tower_tournament(
    length: int, metric: Metric, effort: Effort, progress: SearchProgress | None = None
) -> Tournament[Fitted]:
    """Not yet played. Its starts are towers, or bases alone where those do better."""
    shape = shape_for(length, effort)
    starts = _base_starts(length, effort) if shape is None else list(_tower_starts(shape, effort))
    return Tournament(starts, effort.rounds[metric], metric, progress)


def squared_error(fit: Contestant[Fitted]) -> float:
    """In the metric of its tournament, at ε = 1, in floats."""
    return 2 * fit.constant / fit.family.scale


def shape_for(length: int, effort: Effort) -> Shape | None:
    """The levels under the base, or None where a base alone does better."""

    def loss(shape: Shape) -> float:
        """In levels' worth of error, as measured: from a short top, and from a poor radix.

        A level must be added where both heights have the same error, or the plans get a cliff.
        """
        penalty = 0.13 if shape.radix < BEST_RADIX else 0.048
        return 5 / shape.top_size + penalty * shape.height * math.log(shape.radix / BEST_RADIX) ** 2

    def lowest(radix: int) -> Shape:
        shapes = (Shape(length, radix, height) for height in range(1, length))
        return next(shape for shape in shapes if shape.top_size <= effort.largest_top)

    return None if length <= LONGEST_BASE else min(map(lowest, RADICES), key=loss)


def bump_counts(size: int, effort: Effort) -> list[tuple[int, int]]:
    """The numbers of fine and of coarse bumps that a base starts from, the likeliest first."""
    most = MOST_ENTRIES // size
    usual = math.sqrt(min(size, FINE_SPACING * most)) / 10  # fewer fine ones need fewer above them
    layouts: dict[tuple[int, int], float] = {}
    least_coarse = 1 if size > 90 else 0
    for coarse in range(max(least_coarse, int(usual) - 1), int(usual) + 3):
        for extra in range(-2, 3):
            wanted_fine = round(size / FINE_SPACING * (1 + extra / 16))
            fine = max(1, min(wanted_fine, most - coarse))
            distance = abs(coarse - usual) + abs(extra) / 2
            layouts[fine, coarse] = min(distance, layouts.get((fine, coarse), math.inf))
    affordable = max(1, min(8, effort.work // size))
    return sorted(layouts, key=layouts.__getitem__)[:affordable]


def _base_starts(size: int, effort: Effort) -> list[Contestant[Fitted]]:
    starts: list[Contestant[Fitted]] = [Contestant(*start) for start in _bump_starts(size, effort)]
    random = seeded_random(0)
    if effort is THOROUGH and size <= 128:
        starts += base_starts(size, random)
    elif size <= 12:
        starts += [Contestant(*square_start(size, random)) for _ in range(24)]
    return starts


def _tower_starts(shape: Shape, effort: Effort) -> Iterator[Contestant[Fitted]]:
    table = None
    for top, point in _bump_starts(shape.top_size, effort):
        family = Towers(shape, effort.width, top, point.size)
        if table is None:
            table = descend(family.tables, family.tables.start(1.05), Stage(1, 20))
        yield Contestant(family, family.join(table, point).clip(*family.bounds))


def _bump_starts(size: int, effort: Effort) -> list[tuple[Thin, Floats]]:
    """One start for each of `bump_counts`; a thorough fit adds some with other margins."""

    def layers(fine: int, coarse: int) -> list[BumpLayer]:
        if not coarse:
            return [BumpLayer(fine, 0.6, 0.75)]
        margins = (0.58, 0.95) if coarse < 4 else (0.8, 0.6)
        return [BumpLayer(fine, 0.6, 0.4), BumpLayer(coarse, *margins)]

    counts = bump_counts(size, effort)
    starts = [bumps(size, layers(*each)) for each in counts]
    margin = partial(seeded_random(0).uniform, 0.2, 1.0)
    while effort is THOROUGH and len(starts) < min(32, effort.work // size):
        pair = counts[len(starts) % min(4, len(counts))]
        shifted = [BumpLayer(count, margin(), margin()) for count in pair if count]
        starts.append(bumps(size, shifted))
    return starts
