"""Private totals as lines of text."""

import csv
import io
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import count
from math import isqrt

from ...kernel.enclosures import ceil_div
from ..releasing import Batch, table_header, table_of
from ..running_totals import RunningTotals


def header_lines(run: RunningTotals) -> list[str]:
    """None for bare totals."""
    if not run.settings.layout.is_table:
        return []
    line = io.StringIO()
    csv.writer(line).writerow(table_header(run))
    return line.getvalue().splitlines()


def printed(run: RunningTotals, batch: Batch) -> list[str]:
    """Bare totals, or the rows of a CSV table that also has each step and its error."""
    places = decimal_places(run.unit_epsilon)
    # From here, numbers are in units of the last place.
    numbers = [[_nearest(top, bottom, places) for top, bottom in each] for each in batch.totals]
    cells: list[Iterable[str]] = []
    if run.settings.layout.is_table:
        top, bottom = run.variances.numerator, run.variances.denominator
        errors = [_root_above(top(step), bottom, places) for step in batch.steps]
        times, numbers = table_of(run, batch.steps, numbers, errors, _radius)
        cells = [map(str, batch.steps), *(map(datetime.isoformat, column) for column in times)]
    cells += [[_decimal(units, places) for units in column] for column in numbers]
    return list(map(",".join, zip(*cells, strict=True)))


def decimal_places(epsilon: Fraction) -> int:
    """The last place is at most 1/(1000ε). The noise of any plan is above 1/ε."""
    return next(places for places in count() if 10**places >= 1000 * epsilon)


def _radius(error: int, k: Fraction) -> int:
    """Half a unit more allows for the rounding of the total."""
    return ceil_div(2 * k.numerator * error + k.denominator, 2 * k.denominator)


def _nearest(numerator: int, denominator: int, places: int) -> int:
    """In units of 10^−places. It depends on nothing but the private total."""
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
