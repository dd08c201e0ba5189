"""The steps that one run releases, and the step in which each event falls."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...kernel.errors import InputError
from .calendar import DAY, Calendar, Integers, instant_of
from .cells import Places
from .times import Times

REMEMBERED_DAYS = 2**14


class DueSteps:
    """Those after `done`, as far as `last`. No event before `counted_until` falls in them."""

    def __init__(self, calendar: Calendar, done: int, last: int, counted_until: int | None) -> None:
        self.calendar = calendar
        self.steps = range(done + 1, last + 1)
        # The two differ only if the rules of the zone have been revised since the last run.
        # Taking the later one keeps an event from falling in two steps.
        self._begin = calendar.end_of(done)
        if counted_until is not None:
            self._begin = max(self._begin, counted_until)
        self._end = calendar.end_of(last)
        is_by_days = calendar.period.unit == "d"
        self._ends = np.array(list(map(calendar.end_of, self.steps))) if is_by_days else None
        self._steady_offset = lru_cache(REMEMBERED_DAYS)(self._find_steady_offset)

    def counted_until(self, step: int) -> int:
        """Once this step is counted, no earlier event may ever be."""
        return max(self._begin, self.calendar.end_of(step))

    def hold(self, instants: Integers) -> NDArray[np.bool_]:
        return (self._begin <= instants) & (instants < self._end)

    def are_late(self, instants: Integers) -> NDArray[np.bool_]:
        return (self.calendar.end_of(0) <= instants) & (instants < self._begin)

    def steps_of(self, instants: Integers) -> Integers:
        """For instants that these steps hold."""
        if self._ends is not None:
            return self.steps.start + np.searchsorted(self._ends, instants, side="right")
        return 1 + (instants - self.calendar.end_of(0)) // self.calendar.period.usual_length

    def instants_of(self, read: Times, places: Places) -> Integers:
        """A time that names no zone is in the calendar's."""
        if self.calendar.timezone == "UTC":
            return read.microseconds
        times = read.microseconds.copy()
        local = np.flatnonzero(read.is_local)
        days, day_of_each = np.unique(times[local] // DAY, return_inverse=True)
        offsets = list(map(self._steady_offset, days.tolist()))
        is_steady = np.array([offset is not None for offset in offsets], dtype=bool)
        known = np.array([offset or 0 for offset in offsets], dtype=np.int64)
        times[local] -= known[day_of_each]
        for index in local[~is_steady[day_of_each]].tolist():
            times[index] = self._instant_near_change(int(times[index]), places(index))
        return times

    def _find_steady_offset(self, day: int) -> int | None:
        """The zone's offset all through this day, or None if the clocks change on it."""
        offsets = {
            wall_time - instant_of(wall_time, self.calendar.zone, fold)
            for wall_time in (day * DAY, (day + 1) * DAY - 1)
            for fold in (0, 1)
        }
        return offsets.pop() if len(offsets) == 1 else None

    def _instant_near_change(self, wall_time: int, place: str) -> int:
        """A time that the clocks repeat or skip has two readings. They must agree on the step."""
        calendar = self.calendar
        first = instant_of(wall_time, calendar.zone, 0)
        second = instant_of(wall_time, calendar.zone, 1)
        is_skipped = second < first
        if first == second or (is_skipped and calendar.period.unit == "d"):
            return first  # some zones skip a midnight, and a date still means its day
        readings = np.array([first, second], dtype=np.int64)
        is_held = self.hold(readings)
        if not is_held.any() or (is_held.all() and len(set(self.steps_of(readings))) == 1):
            return first
        raise InputError(
            f"{place}: the clocks of {calendar.timezone} {'skip' if is_skipped else 'repeat'} this"
            " time, so its step is not certain",
            cure="write the times with their offsets, or in UTC with a Z",
        )
