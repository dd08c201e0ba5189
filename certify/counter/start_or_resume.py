"""From what a caller asks for to a run: a new one, or the one that a state holds."""

import os
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from ..checking.certificate import Certificate, witness_for
from ..kernel import mechanism
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..planning.confidence import require_confidence
from ..support.arguments import Metric
from ..support.text import quoted
from .events.rules import EventOptions, EventRules, require_same_rules, rules_for, steps_due
from .noise.stream import Draw
from .running_totals import RunningTotals
from .state.records import Layout, Settings
from .state.store import StateFile, create


@dataclass(frozen=True, kw_only=True)
class CounterOptions:
    """What is left out comes from the state. What is given must agree with it, or be its layout."""

    epsilon: Fraction | None = None
    saved_plan: Certificate | None = None
    length: int | None = None  # to plan for
    metric: Metric | None = None  # to plan for; the mean by default
    columns: tuple[str, ...] = ()
    events: EventOptions = field(default_factory=EventOptions)
    is_table: bool | None = None
    confidence: Fraction | None = None
    first_step: int | None = None
    replay: bool = False
    resend: int | None = None
    limits: Limits = DEFAULT_LIMITS

    @property
    def planned_metric(self) -> Metric | None:
        return None if self.length is None else self.metric or "mean"

    @cached_property
    def certificate(self) -> Certificate | None:
        if self.length is None:
            return self.saved_plan
        from ..planning.planning import plan  # slow to load

        return plan(self.length, self.metric or "mean", limits=self.limits).certificate

    def layout(self, stored: Layout) -> Layout:
        if self.confidence is not None:
            require_confidence(self.confidence)
            return Layout(is_table=True, confidence=self.confidence)
        if self.is_table is None:
            return stored
        return Layout(self.is_table, stored.confidence if self.is_table else None)


def start_or_resume(
    options: CounterOptions, state: Path | None = None, noise: Draw | None = None
) -> RunningTotals:
    _require_consistent(options, state)
    if state is None or not os.path.exists(state):
        options, certificate, settings = _new_run(options, state)
        if state is None:
            return RunningTotals(certificate, settings, options.columns, noise)
        create(state, settings, options.columns)
    file = StateFile(state)
    try:
        return _resume(options, file, noise)
    except BaseException:
        file.close()
        raise


def _require_consistent(options: CounterOptions, state: Path | None) -> None:
    """Refuse the flags that contradict each other, whatever a state may hold."""
    saved_plan = options.saved_plan
    is_placed = options.replay or options.first_step is not None
    if saved_plan is not None and (kind := saved_plan.verdict.kind) != "mechanism":
        raise InputError(
            f"a certificate of kind '{kind}' is not a plan, which has the kind 'mechanism'",
            cure="certify plan --using makes one from a factorization or a cascade",
        )
    if saved_plan is not None and options.length is not None:
        raise InputError("give either --length or --plan")
    if options.metric is not None and options.length is None and (saved_plan or state):
        raise InputError("--metric goes with --length; a saved plan has its metric already")
    if state is None and (is_placed or options.resend is not None):
        raise InputError("--first-step, --replay and --resend go with --state")
    if options.events and is_placed:
        raise InputError("an event log needs neither --first-step nor --replay: it has its times")
    if options.replay and options.first_step is not None:
        raise InputError("give --first-step or --replay, not both")
    if options.first_step is not None and options.first_step < 1:
        raise InputError("--first-step must be at least 1")


def _new_run(
    options: CounterOptions, state: Path | None
) -> tuple[CounterOptions, Certificate, Settings]:
    """Whatever can be refused is refused here, before a state is created."""
    missing = "" if state is None else f"{state} does not exist, and "
    if options.epsilon is None:
        raise InputError(f"{missing}a new run needs --epsilon")
    epsilon = options.epsilon
    layout = options.layout(Layout())
    rules = rules_for(options.events, None) if options.events else None
    due = steps_due(rules.calendar, options.events.until) if rules else 0
    if rules and state is None and options.length is None and options.saved_plan is None:
        options = replace(options, length=max(due, 1))  # no later run can go on from this one
    certificate = options.certificate
    if certificate is None:
        raise InputError(f"{missing}a new run needs either --length or --plan")
    length = mechanism.read(witness_for(certificate, "mechanism")).length
    if rules and due > length:
        raise InputError(f"{due:,} steps end by --until, but the plan has only {length:,}")
    settings = Settings(certificate.data, epsilon, options.planned_metric, layout, rules)
    return options, certificate, settings


def _resume(options: CounterOptions, file: StateFile, noise: Draw | None) -> RunningTotals:
    stored = file.settings
    certificate = _agreed_plan(options, file)
    if options.epsilon not in (None, stored.epsilon):
        raise InputError(f"{file.path} runs at epsilon = {stored.epsilon}, not {options.epsilon}")
    rules = _agreed_rules(options.events, file)
    columns = _agreed_columns(options.columns, file)
    settings = replace(stored, layout=options.layout(stored.layout), events=rules)
    run = RunningTotals(certificate, settings, columns, noise, file)

    if rules and steps_due(rules.calendar, options.events.until) > run.length:
        end = rules.calendar.start_of(run.length + 1).isoformat()
        raise InputError(
            f"the plan in {file.path} ends with step {run.length:,}; give --until {end}, and then"
            f" start a new run with another state and --start {end}"
        )
    if options.first_step is not None and options.first_step > run.steps + 1:
        raise InputError(
            f"the input starts at step {options.first_step}, but the next step of {file.path} is"
            f" {run.steps + 1}",
            cure="send the steps between first. Nothing more was counted",
        )
    # Until something is counted, a misspelt name or a wrong calendar can still be corrected.
    if run.steps == 0 and (settings, columns) != (stored, file.checkpoint.columns):
        file.correct(settings, columns)
    return run


def _agreed_plan(options: CounterOptions, file: StateFile) -> Certificate:
    """The state's own plan runs, since another release or machine may plan differently."""
    data = file.settings.certificate
    metric = file.settings.metric
    both_by_length = options.length is not None and metric is not None
    given = None if both_by_length else options.certificate
    if given is not None and given.data == data:
        return given
    try:
        certificate = Certificate(data, limits=options.limits)
        stored = mechanism.read(witness_for(certificate, "mechanism"))
    except (InputError, Rejected) as error:
        raise error.at(f"the plan in {file.path}") from None
    if given is not None:
        agrees = mechanism.read(witness_for(given, "mechanism")) == stored
    else:
        asked = (options.length, options.planned_metric)
        agrees = not both_by_length or asked == (stored.length, metric)
    if not agrees:
        raise InputError(
            f"{file.path} runs another plan, for {stored.length:,} steps"
            f"{f' and the {metric} error' if metric else ''}; give no plan to go on with that one"
        )
    return certificate


def _agreed_rules(given: EventOptions, file: StateFile) -> EventRules | None:
    stored = file.settings.events
    has_counted = file.checkpoint.steps > 0
    if stored is None and not given:
        return None
    if stored is None and has_counted:
        raise InputError(f"{file.path} counts each line as a step, so it cannot take an event log")
    rules = rules_for(given, stored)
    if stored is not None and has_counted:
        require_same_rules(rules, stored, file.path)
    return rules


def _agreed_columns(given: tuple[str, ...], file: StateFile) -> tuple[str, ...]:
    stored = file.checkpoint.columns
    if given not in ((), stored) and file.checkpoint.steps > 0:
        if stored:
            counted = f"the columns {', '.join(map(quoted, stored))}, in that order"
        else:
            counted = "each row as 1" if file.settings.events else "lines with no header"
        raise InputError(f"{file.path} counts {counted}")
    return given or stored
