"""Private totals as lines of text."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import isqrt

from ...kernel.enclosures import ceil_div
from ...planning.confidence import standard_errors_for
from ..running_totals import RunningTotals


class Printer:
    """Bare totals, or a CSV table that also has each step and its error."""

    def __init__(self, run: RunningTotals) -> None:
        self._run = run
        self._places = decimal_places(run.unit_epsilon)
        self._layout = run.settings.layout
        confidence = self._layout.confidence
        self._spread = None if confidence is None else standard_errors_for(confidence)

    def header(self) -> list[str]:
        if not self._layout.is_table:
            return []
        line = io.StringIO()
        csv.writer(line).writerow(table_header(self._run))
        return line.getvalue().splitlines()

    def lines(self, first_step: int, totals: Sequence[Iterable[tuple[int, int]]]) -> list[str]:
        """`totals` has, for each column, a numerator and a denominator for each step."""
        places = self._places
        if not self._layout.is_table:
            cells = ([rounded(top, bottom, places) for top, bottom in column] for column in totals)
            return list(map(",".join, zip(*cells, strict=True)))

        # From here, numbers are in units of the last place.
        columns = [[_nearest(top, bottom, places) for top, bottom in column] for column in totals]
        steps = range(first_step, first_step + len(columns[0]))
        variances = self._run.variances
        errors = [_root_above(variances.numerator(t), variances.denominator, places) for t in steps]
        numbers = [*columns, errors, *self._interval_ends(columns, errors)]

        table = [list(map(str, steps))]
        if events := self._run.settings.events:
            table.append([events.calendar.start_of(step).isoformat() for step in steps])
        table += [[_decimal(units, places) for units in column] for column in numbers]
        return list(map(",".join, zip(*table, strict=True)))

    def _interval_ends(self, columns: list[list[int]], errors: list[int]) -> list[list[int]]:
        """The low and the high end for each column. Half a unit more allows for its rounding."""
        if self._spread is None:
            return []
        top, bottom = self._spread.as_integer_ratio()
        radii = [ceil_div(2 * top * error + bottom, 2 * bottom) for error in errors]
        return [
            [total + sign * radius for total, radius in zip(column, radii, strict=True)]
            for column in columns
            for sign in (-1, 1)
        ]


def table_header(run: RunningTotals) -> list[str]:
    suffixes = [f"_{name}" for name in run.columns] if len(run.columns) > 1 else [""]
    names = ["step", "time"] if run.settings.events else ["step"]
    names += [f"total{suffix}" for suffix in suffixes]
    names.append("standard_error")
    if run.settings.layout.confidence is not None:
        names += [f"{end}{suffix}" for suffix in suffixes for end in ("low", "high")]
    return names


def decimal_places(epsilon: Fraction) -> int:
    """The last place is at most 1/(1000ε). The noise of any plan is above 1/ε."""
    return next(places for places in count() if 10**places >= 1000 * epsilon)


def rounded(numerator: int, denominator: int, places: int) -> str:
    """To the nearest multiple of 10^−places, which depends on nothing but the private total."""
    return _decimal(_nearest(numerator, denominator, places), places)


def _nearest(numerator: int, denominator: int, places: int) -> int:
    units: int = numerator * 10**places
    return (2 * units + denominator) // (2 * denominator)


def _root_above(numerator: int, denominator: int, places: int) -> int:
    """The fewest units of 10^−places whose square is at least this positive fraction."""
    return isqrt((numerator * 100**places - 1) // denominator) + 1


def _decimal(units: int, places: int) -> str:
    digits = str(Decimal(abs(units))).zfill(places + 1)  # str() alone stops at 4,300 digits
    sign = "-" if units < 0 else ""
    if places == 0:
        return sign + digits
    return f"{sign}{digits[:-places]}.{digits[-places:]}"
