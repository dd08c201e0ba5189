"""Times as logs write them. Nothing is guessed, and no message quotes a cell."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernel.errors import InputError
from ...support.text import quoted
from .calendar import EARLIEST, EPOCH, LATEST, MICROSECOND, SECOND, Integers, microseconds_of
from .cells import Places, converted

# Python's own parser takes more than ISO 8601, misreads some of it, and changes with its version.
_ISO = re.compile(
    r"(?P<year>\d{4})(?P<dash>-?)(?P<month>\d\d)(?P=dash)(?P<day>\d\d)"
    r"(?:(?:T|\s+)(?P<hour>\d\d)"
    r"(?:(?P<colon>:?)(?P<minute>\d\d)(?:(?P=colon)(?P<second>\d\d)(?:[.,](?P<part>\d+))?)?)?"
    r"(?:\s*(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d){0,2})"
    r"(?:\[[\w/+:-]+\]|(?<=\d) (?:[A-Z]{3,5}|[+-]\d+)(?: m=[+-][\d.]+)?)?)?)?",  # Java's, or Go's
    re.ASCII | re.IGNORECASE,
)
_OTHER_DIGIT = re.compile(r"(?![0-9])\d")
_LEAP_SECOND = re.compile(r"(?<=:14|:29|:44|:59):60")
_ZERO_DATE = re.compile(r"\s*(?:0000-00-00[ T0:.]*)?")  # or a blank; MySQL's missing time
_USUAL_SHAPE = re.compile(
    r"0000-00-00(?:[T ]00:00(?::00(?:\.0{1,9})?)?(Z| UTC| ?[+-]00(?::?00)?)?)?"
)
_DIGITS_AS_ZEROS = str.maketrans("123456789", "0" * 9)
_NUMBER = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][+-]?[0-9]{1,2})?")
_DIRECTIVES = set("aAbBcdfGHIjmMpSuUVwWxXyYz%")  # those that every Python reads alike
_SPELLED_ZONE = re.compile(r"(?<![A-Z])Z\b|[+-][0-9]{2}(?::?[0-9]{2})?$|(?:UTC|GMT)(?![+-])")

EPOCH_UNITS = {"epoch": SECOND, "epoch-ms": 1000, "epoch-us": 1}  # in microseconds
ISO_EXAMPLE = "such as 2026-01-31 or 2026-01-31 14:05:00+01:00"


class Times(NamedTuple):
    microseconds: Integers
    is_local: NDArray[np.bool_]  # where a cell names no zone, and so gives a wall time


def times_of(
    cells: Sequence[Any], time_format: str | None, places: Places, zone: timezone | None = None
) -> Times:
    """The time in each cell, as `moment_of` reads it."""
    if time_format is None:
        with suppress(ValueError, TypeError):
            return _all_at_once(cells)
    moments = converted(lambda cell: moment_of(cell, time_format, zone), cells, places)
    microseconds = np.array(list(map(microseconds_of, moments)), dtype=np.int64)
    return Times(microseconds, np.array([moment.tzinfo is None for moment in moments]))


def moment_of(
    cell: object, time_format: str | None = None, zone: timezone | None = None
) -> datetime:
    """Text in the format, which is ISO 8601 if it is None; or a date or a time of Python's.

    `zone` is the one that a pattern spells out.
    """
    if isinstance(cell, np.datetime64):
        cell = cell.astype("datetime64[us]").item()
    is_missing = cell is None or (isinstance(cell, date | Real) and cell != cell)  # NaT or NaN
    if is_missing or (isinstance(cell, str) and _ZERO_DATE.fullmatch(cell)):
        raise InputError("the time is missing", cure="remove such rows")
    if isinstance(cell, datetime):
        return datetime.combine(cell.date(), cell.timetz())  # without a subclass's own arithmetic
    if isinstance(cell, date):
        return datetime.combine(cell, time())

    text = str(cell).strip()
    if time_format in EPOCH_UNITS:
        return _from_epoch(text, time_format)
    text = _LEAP_SECOND.sub(":59", text)
    if time_format is None:
        return _from_iso(text)
    with suppress(ValueError):
        moment = datetime.strptime(text, time_format)
        has_other_digits = _OTHER_DIGIT.search(text)  # which only some Pythons read
        has_lost_zeros = not isinstance(cell, str) and moment.strftime(time_format) != text
        if not has_other_digits and not has_lost_zeros:
            return moment if zone is None else moment.replace(tzinfo=zone)
    raise InputError(f"the time does not match --time-format {quoted(time_format)}")


def zone_spelled_in(time_format: str | None) -> timezone | None:
    """That of a literal Z, UTC or +01:00 in a pattern, which strptime matches and then ignores."""
    if time_format is None or "%z" in time_format:
        return None
    match = _SPELLED_ZONE.search(re.sub("%.", "%", time_format))
    return None if match is None else _zone_of(match[0])


def require_time_format(time_format: str) -> None:
    """Refuse a pattern that would give a wrong time without complaint."""
    if time_format == "iso" or time_format in EPOCH_UNITS:
        return
    start = f"--time-format {quoted(time_format)}"
    directives = set(re.findall("%(.)", time_format))
    if "Z" in directives:
        raise InputError(
            f"{start}: %Z reads a zone's name and ignores it", cure="use %z or --timezone"
        )
    if "p" in directives and ("I" not in directives or directives & set("HXc")):
        raise InputError(
            f"{start}: AM and PM would be ignored", cure="write %I for the hour, as in %I:%M:%S %p"
        )
    sample = datetime(2031, 11, 23, 15, tzinfo=UTC)
    if directives <= _DIRECTIVES and directives & set("YyGxc"):
        with suppress(ValueError, re.error):
            text = sample.strftime(time_format)
            parsed = moment_of(text, time_format, zone_spelled_in(time_format))
            if parsed.date() == sample.date() and parsed.hour in (0, sample.hour):
                return
    raise InputError(
        f"{start} is not understood",
        cure="write iso, epoch, epoch-ms or epoch-us; or a pattern for strptime with the whole"
        " date, and %p if it has %I, such as '%d/%m/%Y %H:%M'",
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
    return _zone_of(zone.strip()).utcoffset(None) // MICROSECOND


@lru_cache
def _zone_of(text: str) -> timezone:
    """For Z, UTC, GMT or an offset."""
    digits = "" if text.isalpha() else text[1:].replace(":", "")
    hours, minutes, seconds = map(int, re.findall("..", digits.ljust(6, "0")))
    if hours > 23 or minutes > 59 or seconds > 59:
        raise InputError("there is no such offset from UTC")
    offset = timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return timezone(-offset if text[0] == "-" else offset)


def _from_iso(text: str) -> datetime:
    match = _ISO.fullmatch(text)
    if match is None and not any(map(str.isdigit, text)):
        raise InputError(
            "the cell has no digits", cure="remove rows with no time, and any row of totals"
        )
    if match is None:
        raise InputError(
            f"the time is not in ISO 8601, {ISO_EXAMPLE}",
            cure="for another form, give --time-format with a pattern such as '%d/%m/%Y', or epoch",
        )
    year, _, month, day, hour, _, minute, second, part, zone = match.groups("0")
    tzinfo = _zone_of(zone) if match["zone"] else None
    clock = int(hour), int(minute), int(second), int(part[:6].ljust(6, "0"))
    with suppress(ValueError, OverflowError):  # whose messages may quote the cell
        if clock == (24, 0, 0, 0):
            return datetime(int(year), int(month), int(day), tzinfo=tzinfo) + timedelta(days=1)
        return datetime(int(year), int(month), int(day), *clock, tzinfo)
    raise InputError(
        "there is no such date or time of day", cure="for another order, give --time-format"
    )


def _from_epoch(text: str, time_format: str) -> datetime:
    if not _NUMBER.fullmatch(text):
        raise InputError(f"the time is not a number, as --time-format {time_format} asks")
    top, bottom = Decimal(text).as_integer_ratio()
    instant = top * EPOCH_UNITS[time_format] // bottom
    if EARLIEST <= instant <= LATEST:
        return EPOCH + instant * MICROSECOND
    fitting = (name for name, unit in EPOCH_UNITS.items() if abs(top) * unit <= LATEST * bottom)
    raise InputError(
        f"with --time-format {time_format}, the time is outside the years 1 to 9999",
        cure=f"try --time-format {next(fitting, 'epoch-us, with nanoseconds divided by 1000')}",
    )
