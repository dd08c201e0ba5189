"""How events become steps: as the user gives it, and as a state keeps it."""

from dataclasses import dataclass, fields
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

from ...kernel.errors import InputError
from ...planning.confidence import MOST_PER_USER
from ...support.text import quoted
from ..column_names import tidy_name
from .calendar import (
    MICROSECOND,
    WALL_EPOCH,
    Calendar,
    Period,
    instant_of,
    microseconds_of,
    zone_named,
)
from .times import ISO_EXAMPLE, moment_of, require_time_format

YEARS = range(1000, 9000)  # of --start and --until


@dataclass(frozen=True, kw_only=True)
class EventOptions:
    """The flags of `certify count`, each None if it was not given."""

    time: str | None = None
    start: object = None
    every: str | None = None
    until: object = None
    timezone: str | None = None
    time_format: str | None = None
    user: str | None = None
    max_per_user: int | None = None
    max_per_step: int | None = None

    @property
    def is_for_log(self) -> bool:
        return any(getattr(self, field.name) is not None for field in fields(EventOptions))


@dataclass(frozen=True)
class EventRules:
    time: str  # the name of a column
    calendar: Calendar
    time_format: str | None  # None for ISO 8601
    user: str | None  # the name of a column
    max_per_user: int | None
    max_per_step: int | None

    @property
    def cap(self) -> int | None:
        """The most units in the rows that epsilon covers, if they are a person's."""
        return self.max_per_user or self.max_per_step

    def fixed_flags(self) -> dict[str, object]:
        """Those that cannot change once a step is counted, or an event might count twice."""
        start = WALL_EPOCH + self.calendar.start * MICROSECOND
        again = " for the second time" if self.calendar.fold else ""
        return {
            "--time": repr(self.time),
            "--timezone": self.calendar.timezone,
            "--start": start.isoformat() + again,
            "--every": self.calendar.period,
            "--user": None if self.user is None else repr(self.user),
            "--max-per-user": self.max_per_user,
            "--max-per-step": self.max_per_step,
        }


def rules_for(options: EventOptions, stored: EventRules | None) -> EventRules:
    """What the options leave out comes from the stored rules."""
    if stored is None:
        needed = {"--time": options.time, "--start": options.start, "--every": options.every}
        if missing := [flag for flag, value in needed.items() if value is None]:
            raise InputError(f"an event log also needs {' and '.join(missing)}")
        unset = Calendar(0, 0, Period(1, "d"), "UTC")
        stored = EventRules(
            "", unset, time_format=None, user=None, max_per_user=None, max_per_step=None
        )

    if options.time_format is not None:
        require_time_format(options.time_format)
    user = stored.user if options.user is None else tidy_name(options.user)
    time_format = options.time_format or stored.time_format
    caps = stored if options.max_per_user is None and options.max_per_step is None else options
    given = [cap for cap in (caps.max_per_user, caps.max_per_step) if cap is not None]
    if len(given) != (user is not None):
        raise InputError("--user and one of --max-per-user and --max-per-step go together")
    if given and not 1 <= given[0] <= MOST_PER_USER:
        raise InputError(f"a person's cap must be a whole number from 1 to {MOST_PER_USER:,}")
    return EventRules(
        time=stored.time if options.time is None else tidy_name(options.time),
        calendar=_calendar_for(options, stored.calendar),
        time_format=None if time_format == "iso" else time_format,
        user=user,
        max_per_user=caps.max_per_user,
        max_per_step=caps.max_per_step,
    )


def steps_due(calendar: Calendar, until: object) -> int:
    """How many steps end at or before `until`."""
    if until is None:
        raise InputError(
            "an event log needs --until TIME or --until now", cure="in Python, use count_events"
        )
    moment = _flag_moment("--until", until, calendar.zone)
    instant = instant_of(microseconds_of(moment.replace(tzinfo=None)), calendar.zone, moment.fold)
    return calendar.steps_ended_by(instant)


def _calendar_for(options: EventOptions, stored: Calendar) -> Calendar:
    timezone = stored.timezone if options.timezone is None else options.timezone.strip()
    timezone = "UTC" if timezone.upper() == "UTC" else timezone
    zone = zone_named(timezone)
    period = stored.period if options.every is None else Period.parse(options.every)
    if options.start is None:
        return Calendar(stored.start, stored.fold, period, timezone)
    start = _flag_moment("--start", options.start, zone)
    return Calendar(microseconds_of(start.replace(tzinfo=None)), start.fold, period, timezone)


def _flag_moment(flag: str, value: object, zone: ZoneInfo) -> datetime:
    """The time as the zone's clocks show it."""
    try:
        moment = moment_of(value)
    except InputError:
        raise InputError(
            f"{flag} {quoted(str(value))} is not a time in ISO 8601, {ISO_EXAMPLE}",
            cure="--time-format is for the log alone",
        ) from None
    if moment.year not in YEARS:
        raise InputError(f"{flag} must be in the years {YEARS[0]} to {YEARS[-1]}")
    if moment.tzinfo is not None:
        return moment.astimezone(UTC).astimezone(zone)
    wall_time = microseconds_of(moment)
    is_shown_twice = instant_of(wall_time, zone, 0) < instant_of(wall_time, zone, 1)
    if is_shown_twice and moment.time() != time():  # a day starts at its first midnight
        raise InputError(
            f"{flag}: the clocks of {zone} show that time twice", cure="add its offset"
        )
    return moment.replace(fold=0)
