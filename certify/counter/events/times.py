"""Times as logs write them. Nothing is guessed, and no message quotes a cell."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernel.errors import InputError
from ...support.text import quoted
from .calendar import EARLIEST, EPOCH, LATEST, MICROSECOND, SECOND, Integers, microseconds_of
from .cells import converted

# Python's own parser takes more than ISO 8601, and misreads some of it: a count of milliseconds
# as a date in 1701, or 10.30 as 0.3 s past ten. So it gets only text of these shapes.
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{8}"
_CLOCK = r"[0-9]{2}(?::?[0-9]{2}(?::?[0-9]{2}(?:[.,][0-9]+)?)?)?"
_OFFSET = r"Z|[+-][0-9]{2}(?::?[0-9]{2}(?::?[0-9]{2})?)?"
_ISO = re.compile(rf"({_DATE})(?:(?:T|\s+)({_CLOCK})\s*({_OFFSET}|UTC|GMT)?)?", re.IGNORECASE)
_USUAL_SHAPE = re.compile(
    r"0000-00-00(?:[T ]00:00(?::00(?:\.0{1,9})?)?(Z| UTC| ?[+-]00(?::?00)?)?)?"
)
_DIGITS_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_SECONDS = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-]?[0-9]{1,2})?")

ISO_EXAMPLE = "such as 2026-01-31 or 2026-01-31 14:05:00+01:00"


class Times(NamedTuple):
    microseconds: Integers
    is_local: NDArray[np.bool_]  # where a cell names no zone, and so gives a wall time


def times_of(cells: Sequence[Any], time_format: str | None, column: str) -> Times:
    """The time in each cell, as `moment_of` reads it. Raises BadCell."""
    if time_format is None:
        with suppress(ValueError, TypeError):
            return _all_at_once(cells)
    moments = converted(lambda cell: moment_of(cell, time_format), cells, column)
    microseconds = np.array(list(map(microseconds_of, moments)), dtype=np.int64)
    return Times(microseconds, np.array([moment.tzinfo is None for moment in moments]))


def moment_of(cell: object, time_format: str | None = None) -> datetime:
    """Text in the format, which is ISO 8601 if it is None; or a date or a time of Python's."""
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[us]").item()
    is_missing = cell is None or (isinstance(cell, date | Real) and cell != cell)  # NaT or NaN
    if is_missing or (isinstance(cell, str) and not cell.strip()):
        raise InputError("the time is missing")
    if isinstance(cell, datetime):
        return datetime.combine(cell.date(), cell.timetz())  # without a subclass's own arithmetic
    if isinstance(cell, date):
        return datetime.combine(cell, time())

    text = str(cell).strip()
    if time_format is None:
        return _from_iso(text)
    if time_format == "epoch":
        return _from_epoch(text)
    with suppress(ValueError):
        return datetime.strptime(text, time_format)
    raise InputError(f"the time does not match --time-format {quoted(time_format)}")


def require_time_format(time_format: str) -> None:
    """Refuse a pattern that would give a wrong time without complaint."""
    if time_format == "epoch":
        return
    start = f"--time-format {quoted(time_format)}"
    if "%Z" in time_format:
        raise InputError(f"{start}: %Z reads a zone's name and ignores it; use %z or --timezone")
    if "%H" in time_format and "%p" in time_format:
        raise InputError(f"{start}: with %H, AM and PM are ignored; write %I for the hour")
    sample = datetime(2031, 11, 23, 15, tzinfo=UTC)
    try:
        parsed = datetime.strptime(sample.strftime(time_format), time_format)
    except (ValueError, re.error):
        parsed = None
    if parsed is None or parsed.date() != sample.date() or parsed.hour not in (0, sample.hour):
        raise InputError(
            f"{start}: write epoch, or a pattern for strptime with the whole date, and %p if it"
            " has %I, such as '%d/%m/%Y %H:%M'"
        )


def _all_at_once(cells: Sequence[str]) -> Times:
    """Quick, for the usual shapes of ISO 8601. Anything else raises ValueError or TypeError."""
    shapes = "\n".join(cells).translate(_DIGITS_AS_ZEROS).split("\n")
    matches = [_USUAL_SHAPE.fullmatch(shape) for shape in set(shapes)]
    if len(shapes) != len(cells) or None in matches:
        raise ValueError
    (zone_width,) = {len(match[1] or "") for match in matches if match}
    clocks = [cell[:-zone_width] for cell in cells] if zone_width else cells
    microseconds = np.array(clocks, dtype="datetime64[us]").astype(np.int64)
    if microseconds.min() < EARLIEST:  # NumPy has a year 0
        raise ValueError
    if zone_width:
        microseconds -= np.array([_offset_of(cell[-zone_width:]) for cell in cells])
    return Times(microseconds, np.full(len(cells), zone_width == 0))


@lru_cache
def _offset_of(zone: str) -> int:
    return -microseconds_of(_from_iso(f"1970-01-01T00:00{zone}"))


def _from_iso(text: str) -> datetime:
    match = _ISO.fullmatch(text)
    if match is None and not any(map(str.isdigit, text)):
        raise InputError("the cell has no digits; remove rows with no time, and any row of totals")
    if match is None:
        raise InputError(
            f"the time is not in ISO 8601, {ISO_EXAMPLE}; for another form, give --time-format"
            " with a pattern such as '%d/%m/%Y', or epoch"
        )
    day, clock, zone = match.groups("")
    offset = "Z" if zone.isalpha() else zone
    with suppress(ValueError):  # its message may quote the cell
        return datetime.fromisoformat(f"{day}T{clock or '00'}{offset}")
    raise InputError("there is no such date or time of day; for another order, give --time-format")


def _from_epoch(text: str) -> datetime:
    if not _SECONDS.fullmatch(text):
        raise InputError("the time is not a number of seconds, as --time-format epoch asks")
    top, bottom = Decimal(text).as_integer_ratio()
    instant = top * SECOND // bottom
    if not EARLIEST <= instant <= LATEST:
        raise InputError(
            "as seconds from 1970, the time is outside the years 1 to 9999; if it is in"
            " milliseconds, divide it by 1000"
        )
    return EPOCH + instant * MICROSECOND
