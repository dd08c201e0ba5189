"""Private totals as lines of text."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import isqrt

from ..running_totals import RunningTotals


class Printer:
    """Bare totals, or with `error_bars` a CSV table that also has each step and its error."""

    def __init__(self, run: RunningTotals, error_bars: bool) -> None:
        self._columns, self._places = run.columns, decimal_places(run.epsilon)
        self._variances = run.variances if error_bars else None

    def header(self) -> list[str]:
        if self._variances is None:
            return []
        names = [f"total_{name}" for name in self._columns] if self._columns[1:] else ["total"]
        csv.writer(line := io.StringIO()).writerow(["step", *names, "standard_error"])
        return line.getvalue().splitlines()

    def lines(self, first_step: int, totals: Sequence[Iterable[tuple[int, int]]]) -> list[str]:
        """`totals` has, for each column, a numerator and a denominator for each step."""
        places = self._places
        cells = ([rounded(top, bottom, places) for top, bottom in column] for column in totals)
        rows = map(",".join, zip(*cells, strict=True))
        if self._variances is None:
            return list(rows)
        variance, unit = self._variances.numerator, self._variances.denominator
        return [
            f"{step},{row},{root_rounded_up(variance(step), unit, places)}"
            for step, row in enumerate(rows, first_step)
        ]


def decimal_places(epsilon: Fraction) -> int:
    """The last place is at most 1/(1000ε). The noise of any plan is above 1/ε."""
    return next(places for places in count() if 10**places >= 1000 * epsilon)


def rounded(numerator: int, denominator: int, places: int) -> str:
    """To the nearest multiple of 10^−places, which depends on nothing but the private total."""
    return _decimal((2 * numerator * 10**places + denominator) // (2 * denominator), places)


def root_rounded_up(numerator: int, denominator: int, places: int) -> str:
    """The least multiple of 10^−places whose square is at least this positive fraction."""
    return _decimal(isqrt((numerator * 100**places - 1) // denominator) + 1, places)


def _decimal(units: int, places: int) -> str:
    digits = str(Decimal(abs(units))).zfill(places + 1)  # str() alone stops at 4,300 digits
    point = len(digits) - places
    return "-" * (units < 0) + digits[:point] + "." * (places > 0) + digits[point:]
