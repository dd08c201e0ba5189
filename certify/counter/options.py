"""What a caller asks for, as flags of `certify count` or as keywords of the same names."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from fractions import Fraction
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Self

from ..checking.certificate import Certificate, certificate_of
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..planning.confidence import require_confidence
from ..support.arguments import Metric, epsilon_of, require_metric, whole_length
from ..support.number_text import parse_number
from ..support.text import quoted
from .column_names import tidy_name
from .events.rules import EventOptions
from .state.records import Layout
from .whole_numbers import whole


@dataclass(frozen=True, kw_only=True)
class CounterOptions(EventOptions):
    """What is left out comes from the state. What is given must agree with it, or be its layout."""

    epsilon: Fraction | None = None
    plan: Certificate | None = None  # a saved one
    length: int | None = None  # to plan for
    metric: Metric | None = None  # to plan for; the mean by default
    column: tuple[str, ...] = ()
    format: str | None = None
    confidence: Fraction | None = None
    state: Path | None = None
    first_step: int | None = None
    replay: bool = False
    resend: int | None = None
    dry_run: bool = False  # then no state is created or changed
    limits: Limits = DEFAULT_LIMITS

    @classmethod
    def read(cls, **given: Any) -> Self:
        """Call this before any input is read: with `until="now"`, no step may end after its log."""
        options = {name: value for name, value in given.items() if value is not None}
        for name, value in options.items():
            if name in vars(EventOptions()) and not isinstance(value, Hashable):
                # A later message would quote a column that was passed in place of its name.
                raise InputError(f"{name} takes one name or value, not a {type(value).__name__}")
            if name in _READERS:
                options[name] = _READERS[name](value)
        if isinstance(plan := options.get("plan"), str | os.PathLike):
            options["plan"] = Certificate.load(plan, limits=given["limits"])
        elif plan is not None:
            options["plan"] = certificate_of(plan)
        return cls(**options)

    def __post_init__(self) -> None:
        """Refuse the flags that contradict each other, whatever a state may hold."""
        is_placed = self.replay or self.first_step is not None
        if self.metric is not None:
            require_metric(self.metric)
        if self.confidence is not None:
            require_confidence(self.confidence)
        if self.confidence is not None and self.format == "plain":
            raise InputError("--confidence goes with --format csv")
        if self.plan and (kind := self.plan.verdict.kind) != "mechanism":
            raise InputError(
                f"a certificate of kind '{kind}' is not a plan, which has the kind 'mechanism'",
                cure="certify plan --using makes one from a factorization or a cascade",
            )
        if self.plan and self.length:
            raise InputError("give either --length or --plan")
        if self.metric and not self.length and (self.plan or self.state):
            raise InputError("--metric goes with --length, as a saved plan has its own")
        if self.state is None and (is_placed or self.resend is not None):
            raise InputError("--first-step, --replay and --resend go with --state")
        if self.is_for_log and is_placed:
            raise InputError("an event log needs neither --first-step nor --replay")
        if self.dry_run and not self.is_for_log:
            raise InputError("--dry-run is for an event log, and needs --until")
        if self.replay and self.first_step is not None:
            raise InputError("give --first-step or --replay, not both")
        if self.first_step is not None and self.first_step < 1:
            raise InputError("--first-step must be at least 1")

    @property
    def planned_metric(self) -> Metric | None:
        return None if self.length is None else self.metric or "mean"

    @cached_property
    def certificate(self) -> Certificate | None:
        if self.length is None:
            return self.plan
        from ..planning.planning import plan  # slow to load

        return plan(self.length, self.metric or "mean", limits=self.limits).certificate

    def layout(self, stored: Layout) -> Layout:
        if self.confidence is not None:
            return Layout(is_table=True, confidence=self.confidence)
        if self.format == "csv":
            return Layout(is_table=True, confidence=stored.confidence)
        return Layout() if self.format == "plain" else stored


def _column_names(column: object) -> tuple[str, ...]:
    names = [str(column)] if isinstance(column, str) or not isinstance(column, Iterable) else column
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise InputError("column takes a name or a list of names as text, not a column's cells")
    tidied = tuple(map(tidy_name, names))
    if twice := [name for name in tidied if tidied.count(name) > 1]:
        raise InputError(f"the column {quoted(twice[0])} is named twice, which doubles epsilon")
    return tidied


def _with_clock_read(until: object) -> object:
    is_now = isinstance(until, str) and until.strip().lower() == "now"
    return datetime.now(UTC) if is_now else until


_READERS: Mapping[str, Callable[[Any], object]] = {
    "epsilon": epsilon_of,
    "length": whole_length,
    "column": _column_names,
    "confidence": lambda number: parse_number(str(number)),
    "state": Path,
    "until": _with_clock_read,
    **dict.fromkeys(["time", "every", "timezone", "time_format", "user"], str),
    **{name: partial(whole, what=name) for name in ("max_per_user", "max_per_step", "resend")},
}
