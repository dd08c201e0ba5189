"""The public calendar: when each step starts and ends, whatever the events are.

Times are whole microseconds from the start of 1970. An *instant* counts them in UTC, and a *wall
time* counts them as the clocks of a time zone show them.
"""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import Literal, Self
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from ...kernel.errors import InputError
from ...support.text import quoted

Integers = NDArray[np.int64]

MICROSECOND = timedelta(microseconds=1)
SECOND = 10**6
DAY = 86_400 * SECOND
WALL_EPOCH = datetime(1970, 1, 1)
EPOCH = WALL_EPOCH.replace(tzinfo=UTC)
EARLIEST = (datetime.min - WALL_EPOCH) // MICROSECOND
LATEST = (datetime.max - WALL_EPOCH) // MICROSECOND

_SECONDS_IN = {"s": 1, "m": 60, "h": 3600}
_DAYS_IN = {"d": 1, "w": 7}
_PERIOD = re.compile(r"([1-9][0-9]{0,5}) ?([smhdwSHDW])")  # 1M may mean a month


@dataclass(frozen=True)
class Period:
    """Seconds pass evenly. Days follow the zone's clocks, so one may have 23 or 25 hours."""

    count: int
    unit: Literal["s", "d"]

    @classmethod
    def parse(cls, text: str) -> Self:
        match = _PERIOD.fullmatch(text.strip())
        if match is None:
            raise InputError(
                f"--every {quoted(text)}: write a whole number from 1 to 999999 and then s, m, h, d"
                " or w, such as 15m or 1d"
            )
        count = int(match[1])
        letter = match[2].lower()
        if letter in _DAYS_IN:
            return cls(count * _DAYS_IN[letter], "d")
        return cls(count * _SECONDS_IN[letter], "s")

    @property
    def usual_length(self) -> int:
        return self.count * (DAY if self.unit == "d" else SECOND)

    def __str__(self) -> str:
        sizes = _DAYS_IN if self.unit == "d" else _SECONDS_IN
        letter = next(each for each in reversed(sizes) if self.count % sizes[each] == 0)
        return f"{self.count // sizes[letter]}{letter}"


@dataclass(frozen=True)
class Calendar:
    """Step t holds the instants from `end_of(t − 1)` up to, but without, `end_of(t)`."""

    start: int  # a wall time
    fold: int  # 1 if the clocks show it twice, and the second is meant
    period: Period
    timezone: str

    @cached_property
    def zone(self) -> ZoneInfo:
        return zone_named(self.timezone)

    def end_of(self, step: int) -> int:
        """The instant at which a step ends. Step 0 ends where the calendar starts."""
        elapsed = step * self.period.usual_length
        if self.period.unit == "s" or step == 0:
            return self._first_instant + elapsed
        return instant_of(self.start + elapsed, self.zone)

    def start_of(self, step: int) -> datetime:
        """When a step starts, in the calendar's zone."""
        return (EPOCH + self.end_of(step - 1) * MICROSECOND).astimezone(self.zone)

    def steps_ended_by(self, instant: int) -> int:
        steps = max(0, (instant - self._first_instant) // self.period.usual_length)
        while steps > 0 and self.end_of(steps) > instant:
            steps -= 1
        while self.end_of(steps + 1) <= instant:
            steps += 1
        return steps

    @cached_property
    def _first_instant(self) -> int:
        return instant_of(self.start, self.zone, self.fold)


def zone_named(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        raise InputError(
            f"--timezone {quoted(name)} is not known", cure="write a name such as Europe/Paris"
        ) from None


def instant_of(wall_time: int, zone: ZoneInfo, fold: int = 0) -> int:
    """Where the clocks change, fold 0 takes the offset from before the change, and 1 from after."""
    shown = WALL_EPOCH + min(max(wall_time, EARLIEST), LATEST) * MICROSECOND
    offset = zone.utcoffset(shown.replace(fold=fold)) or timedelta(0)
    return wall_time - offset // MICROSECOND


def microseconds_of(moment: datetime) -> int:
    """An instant if the moment names its offset, and otherwise a wall time."""
    return (moment - (EPOCH if moment.tzinfo else WALL_EPOCH)) // MICROSECOND
