"""What a state holds, and its format. A state that one release wrote opens in every later one.

The file is an SQLite database with the `application_id` 0x63657274, its version as `user_version`,
and one table, `records(name, step, data, sha256)`. `sha256` is the digest of `name`, a space,
`step` in decimal, a space, and `data`. It detects damage, and not forgery. In JSON, an integer is a
string such as "-0x1f", and a fraction is a list of two. A list *by column* has one entry if there
are no named columns. tests/counter/version-*/ holds frozen examples.

    name         step               data
    certificate  0                  the plan's file, which the kernel checks at each start
    settings     0                  JSON: `epsilon`; `metric`, or null if the plan was a saved one
    progress     the steps counted  JSON: `columns`; `sums` and `draws`, by column; `history`
    totals       its last step      JSON: a `denominator`, and by column the `numerators` of
                                    consecutive totals; several run without a gap to the last step
    delivered    the last step known to be delivered; no data

`sums` are the true totals. `history` is a digest in hexadecimal. It starts as 32 zero bytes, and
each step replaces it by the SHA-256 of itself and that step's items, written as above and joined
by commas.

`draws` maps a row i of R, numbered as in `factors_of`, to the integer u_i of proofs/privacy.md,
which fixes its unit. It holds every drawn row that a later row of L uses, and perhaps a few more. A
row that is absent gets new noise when it is needed. The exception is the last level of a cascade,
where every later total takes the plain sum of the early rows: the first row listed there holds the
sum of its own draw and all earlier ones, and those count as zero.

Version 2 adds three fields to `settings`: `format`, which is "plain" or "csv"; `confidence`, or
null; and `events`, or null. That has the flags `time`, `time_format`, `timezone`, `user` and
`max_per_user`; `start` and `fold`, as in a Calendar; and `every`, a count and "s" or "d". The noise
is for `epsilon` over `max_per_user`. Once a step of an event log is counted, there is also

    events       the steps counted  JSON: `until`, the instant before which no event may count; a
                                    `salt` in hexadecimal; and `used`, the units of each person

A person is the 16-byte BLAKE2b digest, with that salt, of their name in UTF-8. events/names.py says
what a name is in each version. Until a run's last commit, further `events` records may follow the
first. Each has in `amends` the step of the one before it, and in `used` only the changed entries.

Version 3, which every new state has, adds `version` to `settings` and `max_per_step` to its
`events`. With that cap, the noise is for `epsilon` over it, and `used` is empty.
"""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from ..events.calendar import Calendar, Period
from ..events.rules import EventRules
from ..noise.stream import Draws

NEWEST_VERSION = 3


@dataclass(frozen=True)
class Layout:
    """How the totals are printed."""

    is_table: bool = False
    confidence: Fraction | None = None


@dataclass(frozen=True)
class Settings:
    certificate: bytes
    epsilon: Fraction
    metric: str | None  # if the plan was asked for by its length and metric
    layout: Layout = Layout()
    events: EventRules | None = None
    version: int = NEWEST_VERSION

    def encode(self) -> bytes:
        """All but the certificate, which has a record of its own."""
        confidence = self.layout.confidence
        return as_json(
            {
                "version": self.version,
                "epsilon": _pair(self.epsilon),
                "metric": self.metric,
                "format": "csv" if self.layout.is_table else "plain",
                "confidence": None if confidence is None else _pair(confidence),
                "events": None if self.events is None else _rules_record(self.events),
            }
        )

    @classmethod
    def decode(cls, certificate: bytes, data: bytes) -> Self:
        record = json.loads(data)
        confidence = record.get("confidence")
        layout = Layout(
            is_table=record.get("format") == "csv",
            confidence=None if confidence is None else Fraction(*integers(confidence)),
        )
        events = _rules_in(record["events"]) if record.get("events") else None
        epsilon = Fraction(*integers(record["epsilon"]))
        version = record.get("version", 2 if "format" in record else 1)
        return cls(certificate, epsilon, record["metric"], layout, events, version)


@dataclass(frozen=True)
class Checkpoint:
    steps: int
    columns: tuple[str, ...]  # empty for bare numbers, or for events that each count 1
    sums: list[int]  # the true ones
    draws: list[Draws]  # for each column, the noise that is still needed
    history: bytes  # a digest of all the items

    @classmethod
    def at_start(cls, columns: Sequence[str]) -> Self:
        width = max(len(columns), 1)
        return cls(0, tuple(columns), [0] * width, [{} for _ in range(width)], bytes(32))

    def encode(self) -> bytes:
        draws = [{hex(row): hex(value) for row, value in each.items()} for each in self.draws]
        sums = list(map(hex, self.sums))
        return as_json(
            {"columns": self.columns, "sums": sums, "draws": draws, "history": self.history.hex()}
        )

    @classmethod
    def decode(cls, steps: int, data: bytes) -> Self:
        record = json.loads(data)
        draws = [
            {int(row, 16): int(value, 16) for row, value in each.items()}
            for each in record["draws"]
        ]
        history = bytes.fromhex(record["history"])
        return cls(steps, tuple(record["columns"]), integers(record["sums"]), draws, history)


@dataclass(frozen=True)
class EventCheckpoint:
    """What the counting of an event log adds to a Checkpoint."""

    counted_until: int  # the instant at which the last counted step ended
    salt: bytes
    used: dict[str, int]  # the units counted of each person, by the salted digest of their name
    amends: int = 0  # the step of a checkpoint that has the rest of `used`, or 0

    def encode(self) -> bytes:
        used = {digest: hex(units) for digest, units in self.used.items()}
        record = {"until": hex(self.counted_until), "salt": self.salt.hex(), "used": used}
        return as_json(record | {"amends": hex(self.amends)})

    @classmethod
    def decode(cls, data: bytes) -> Self:
        record = json.loads(data)
        used = {digest: int(units, 16) for digest, units in record["used"].items()}
        until, amends = integers([record["until"], record.get("amends", "0")])
        return cls(until, bytes.fromhex(record["salt"]), used, amends)


def history_after(history: bytes, items: Sequence[int]) -> bytes:
    return hashlib.sha256(history + ",".join(map(hex, items)).encode()).digest()


def as_json(record: dict[str, Any]) -> bytes:
    return json.dumps(record, separators=(",", ":")).encode()


def integers(texts: Iterable[str]) -> list[int]:
    return [int(text, 16) for text in texts]


def _pair(number: Fraction) -> list[str]:
    return list(map(hex, number.as_integer_ratio()))


def _rules_record(rules: EventRules) -> dict[str, Any]:
    calendar = rules.calendar
    return {
        "time": rules.time,
        "time_format": rules.time_format,
        "timezone": calendar.timezone,
        "start": hex(calendar.start),
        "fold": bool(calendar.fold),
        "every": [hex(calendar.period.count), calendar.period.unit],
        "user": rules.user,
        "max_per_user": None if rules.max_per_user is None else hex(rules.max_per_user),
        "max_per_step": None if rules.max_per_step is None else hex(rules.max_per_step),
    }


def _rules_in(record: dict[str, Any]) -> EventRules:
    count, unit = record["every"]
    period = Period(int(count, 16), unit)
    calendar = Calendar(int(record["start"], 16), int(record["fold"]), period, record["timezone"])
    caps = (cap and int(cap, 16) for cap in (record["max_per_user"], record.get("max_per_step")))
    return EventRules(record["time"], calendar, record["time_format"], record["user"], *caps)
