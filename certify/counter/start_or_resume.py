"""From what a caller asks for to a run: a new one, or the one that a state holds."""

import os
from dataclasses import replace

from ..checking.certificate import Certificate, witness_for, witness_of
from ..kernel import mechanism
from ..kernel.errors import InputError, Rejected
from ..support.text import quoted
from .events.rules import EventRules, rules_for, steps_due
from .noise.stream import Draw
from .options import CounterOptions
from .running_totals import RunningTotals
from .state.records import NEWEST_VERSION, Layout, Settings
from .state.store import StateFile, create


def start_or_resume(options: CounterOptions, noise: Draw | None = None) -> RunningTotals:
    state = options.state
    if state is None or not os.path.exists(state):
        certificate, settings = _new_run(options)
        if state is None or options.dry_run:
            return RunningTotals(certificate, settings, options.column, noise)
        create(state, settings, options.column)
    file = StateFile(state, only_to_read=options.dry_run)
    try:
        return _resume(options, file, noise)
    except BaseException:
        file.close()
        raise


def _new_run(options: CounterOptions) -> tuple[Certificate, Settings]:
    """Whatever can be refused is refused here, before a state is created."""
    state = options.state
    missing = "" if state is None else f"{state} does not exist, and "
    if (epsilon := options.epsilon) is None:
        cure = "if the run has begun, find its state: a new run would spend epsilon again"
        raise InputError(f"{missing}a new run needs --epsilon", cure=cure if state else None)
    rules = rules_for(options, None) if options.is_for_log else None
    due = steps_due(rules.calendar, options.until) if rules else 0
    if rules and state is None and options.length is None and options.plan is None:
        options = replace(options, length=max(due, 1))  # no later run can go on from this one
    if (certificate := options.certificate) is None:
        raise InputError(f"{missing}a new run needs either --length or --plan")
    if due > (length := mechanism.read(witness_of(certificate)).length):
        raise InputError(f"{due:,} steps end by --until, but the plan has only {length:,}")
    layout = options.layout(Layout())
    return certificate, Settings(certificate.data, epsilon, options.planned_metric, layout, rules)


def _resume(options: CounterOptions, file: StateFile, noise: Draw | None) -> RunningTotals:
    stored = file.settings
    certificate = _agreed_plan(options, file)
    if options.epsilon not in (None, stored.epsilon):
        raise InputError(f"{file.path} runs at epsilon = {stored.epsilon}, not {options.epsilon}")
    rules = _agreed_rules(options, file)
    columns = _agreed_columns(options.column, file)
    settings = replace(stored, layout=options.layout(stored.layout), events=rules)
    if file.checkpoint.steps == 0:  # so nobody in it has a name to keep
        settings = replace(settings, version=NEWEST_VERSION)
    run = RunningTotals(certificate, settings, columns, noise, file)

    if rules and steps_due(rules.calendar, options.until) > run.length:
        end = rules.calendar.start_of(run.length + 1).isoformat()
        raise InputError(
            f"the plan in {file.path} ends with step {run.length:,}",
            cure=f"give --until {end}, then start a run with another state and that --start",
        )
    if options.first_step is not None and options.first_step > run.steps + 1:
        raise InputError(
            f"the next step of {file.path} is {run.steps + 1}, not {options.first_step}",
            cure="send the steps between first. Nothing more was counted",
        )
    # Until something is counted, a misspelt name or a wrong calendar can still be corrected.
    is_changed = (settings, columns) != (stored, file.checkpoint.columns)
    if run.steps == 0 and is_changed and not options.dry_run:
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
        agrees = mechanism.read(witness_of(given)) == stored
    else:
        asked = (options.length, options.planned_metric)
        agrees = not both_by_length or asked == (stored.length, metric)
    if not agrees:
        aim = f"{stored.length:,} steps" + (f" and the {metric} error" if metric else "")
        raise InputError(f"{file.path} runs another plan, for {aim}", cure="give none to go on")
    return certificate


def _agreed_rules(given: CounterOptions, file: StateFile) -> EventRules | None:
    stored = file.settings.events
    if stored is None and not given.is_for_log:
        return None
    if file.checkpoint.steps == 0:
        return rules_for(given, stored)
    if stored is None:
        raise InputError(f"{file.path} counts each line as a step, so it cannot take an event log")
    rules = rules_for(given, stored)
    for flag, value in stored.fixed_flags().items():
        if rules.fixed_flags()[flag] != value:
            held = f"no {flag}" if value is None else f"{flag} {value}"
            raise InputError(f"{file.path} runs with {held}, which is fixed once a step is counted")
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
