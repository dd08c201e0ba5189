"""From what a caller asks for to a run: a new one, or the one that a state holds."""

import os
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from ..arguments import Metric, witness_for
from ..certificate import Certificate
from ..kernel import mechanism
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..text import quoted
from .noise import Draw
from .running_totals import RunningTotals
from .state import Settings, StateFile, create


@dataclass(frozen=True, kw_only=True)
class CounterOptions:
    """What is left out comes from the state. What is given must agree with it."""

    epsilon: Fraction | None = None
    saved_plan: Certificate | None = None
    planned_for: tuple[int, Metric] | None = None
    columns: tuple[str, ...] = ()
    limits: Limits = DEFAULT_LIMITS

    @cached_property
    def certificate(self) -> Certificate | None:
        if self.planned_for is None:
            return self.saved_plan
        from ..planning.planning import plan  # slow to load

        return plan(*self.planned_for, limits=self.limits).certificate


def start_or_resume(
    options: CounterOptions, state: Path | None = None, noise: Draw | None = None
) -> RunningTotals:
    if state is None or not os.path.exists(state):
        if options.epsilon is None or options.certificate is None:
            raise InputError(f"{state} does not exist, and a new run needs an epsilon and a plan")
        if state is None:
            return RunningTotals(options.certificate, options.epsilon, options.columns, noise)
        witness_for(options.certificate, "mechanism")
        metric = options.planned_for[1] if options.planned_for else None
        create(state, Settings(options.certificate.data, options.epsilon, metric), options.columns)
    file = StateFile(state)
    try:
        certificate = _agreed_plan(options, file)
        _require_same_run(options, file)
        columns = options.columns or file.checkpoint.columns
        return RunningTotals(certificate, file.settings.epsilon, columns, noise, file)
    except BaseException:
        file.close()
        raise


def _agreed_plan(options: CounterOptions, file: StateFile) -> Certificate:
    """The state's own plan runs, since another release or machine may plan differently."""
    data, metric = file.settings.certificate, file.settings.metric
    given = None if options.planned_for and metric else options.certificate
    if given is not None and given.data == data:
        return given
    try:
        certificate = Certificate(data, limits=options.limits)
        stored = mechanism.read(witness_for(certificate, "mechanism"))
    except (InputError, Rejected) as error:
        raise type(error)(f"the plan in {file.path}: {error}") from None
    if given is None:
        agrees = options.planned_for in (None, (stored.length, metric))
    else:
        agrees = mechanism.read(witness_for(given, "mechanism")) == stored
    if not agrees:
        raise InputError(
            f"{file.path} runs another plan, for {stored.length:,} steps"
            f"{f' and the {metric} error' if metric else ''}; give no plan to go on with that one"
        )
    return certificate


def _require_same_run(options: CounterOptions, file: StateFile) -> None:
    epsilon, columns = file.settings.epsilon, file.checkpoint.columns
    if options.epsilon not in (None, epsilon):
        raise InputError(f"{file.path} runs at epsilon = {epsilon}, not {options.epsilon}")
    # Until something is counted, a misspelt name can still be corrected.
    if options.columns not in ((), columns) and file.checkpoint.steps > 0:
        counted = f"the columns {', '.join(map(quoted, columns))}, in that order"
        raise InputError(f"{file.path} counts {counted if columns else 'lines with no header'}")
