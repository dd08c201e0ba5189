"""The best certified mechanism for one length."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import attrgetter
from typing import Any

from threadpoolctl import threadpool_limits

from ..checking.certificate import Certificate, certificate_of
from ..checking.claim_text import CLAIM_DIGITS
from ..checking.verdict_json import JSON_DIGITS
from ..emit.writing import certificate_for
from ..emit.zero_one import best_zero_one_tree
from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.lower_bound import closed_form
from ..kernel.zero_one import least_max_se
from ..search.interruption import SearchInterrupted, SearchProgress
from ..search.tournament import Tournament
from ..search.tower import QUICK, THOROUGH, Fitted, squared_error, tower_tournament
from ..support.arguments import Metric, epsilon_of, require_metric, whole_length
from ..support.files import StrPath
from ..support.text import shortened
from .candidates import Candidate, Source
from .confidence import units_per_user, usual_radius
from .sources import (
    TREE_RADICES,
    fitted_source,
    shipped_sources,
    sources_of,
    tree_source,
    tree_sources,
)

LONGEST = 10**18
REPR_DIGITS = 7
REPR_WIDTH = 300


@dataclass(frozen=True)
class PlanRow:
    """The best of one family. Where none applies, `error` is None and `description` says why."""

    family: str
    description: str
    error: Fraction | None = None  # in the plan's metric, at ε = 1
    certificate: Certificate | None = None  # None too for the 0/1 row, which cannot be run

    def __repr__(self) -> str:
        error = "none" if self.error is None else f"<= {rounded_up(self.error, REPR_DIGITS)}"
        summary = f"PlanRow {self.family}: error {error}; {self.description}"
        return f"<{shortened(summary, REPR_WIDTH)}>"


@dataclass(frozen=True)
class Plan:
    """What `plan` returns: the best of each family, and the certificate of the best of all."""

    length: int
    metric: Metric
    rows: tuple[PlanRow, ...]  # "tree", "zero-one", "base", "lift", "cascade", "tower"
    best: PlanRow
    certificate: Certificate  # that of `best`
    limits: Limits = field(default=DEFAULT_LIMITS, repr=False, compare=False)

    @property
    def max_se(self) -> Fraction:
        """The certified bound on the largest expected squared error of a total, at ε = 1."""
        return self._upper_bound("max_se")

    @property
    def mean_se(self) -> Fraction:
        """The certified bound on the mean of those errors over the steps, at ε = 1."""
        return self._upper_bound("mean_se")

    @property
    def lower_bound(self) -> Fraction:
        """No factorization of this length has a lower error, by the kernel's closed form."""
        return closed_form(self.length)

    @property
    def fresh_noise(self) -> Fraction:
        """The error, in the plan's metric at ε = 1, of summing counts that each get fresh noise."""
        return Fraction(2 * self.length if self.metric == "max" else self.length + 1)

    def save(self, path: StrPath) -> None:
        """Write the certificate, for `certify check` and `certify count --plan`."""
        self.certificate.save(path)

    def to_json(
        self, epsilon: Fraction | float | str = 1, max_per_user: int | None = None
    ) -> dict[str, Any]:
        """What `certify plan --json` prints, with `--max-per-user` if that is given."""
        exact_epsilon = epsilon_of(epsilon)
        units = 1 if max_per_user is None else units_per_user(max_per_user)
        unit_epsilon = exact_epsilon / units

        def shown(error: Fraction | None) -> str | None:
            return None if error is None else rounded_up(error / unit_epsilon**2, JSON_DIGITS)

        fields: dict[str, Any] = {
            "n": str(self.length),
            "metric": self.metric,
            "epsilon": str(exact_epsilon),
            "families": [
                {"family": row.family, "error": shown(row.error), "description": row.description}
                for row in self.rows
            ],
            "best": self.best.family,
            "max_se": shown(self.max_se),
            "mean_se": shown(self.mean_se),
            "lower_bound": rounded_down(self.lower_bound / unit_epsilon**2, JSON_DIGITS),
            "fresh_noise": shown(self.fresh_noise),
        }
        if max_per_user is not None:
            fields["max_per_user"] = str(units)
            fields["within_95"] = rounded_up(usual_radius(self.max_se) / unit_epsilon, JSON_DIGITS)
        return fields

    def __repr__(self) -> str:
        summary = (
            f"Plan for {self.length:,} steps and the {self.metric} error:"
            f" max_se <= {rounded_up(self.max_se, REPR_DIGITS)},"
            f" mean_se <= {rounded_up(self.mean_se, REPR_DIGITS)}; {self.best.description}"
        )
        return f"<{shortened(summary, REPR_WIDTH)}>"

    def _upper_bound(self, name: str) -> Fraction:
        bound = self.certificate.verdict.bounds[name].upper
        assert bound is not None  # every mechanism bounds both errors
        return bound


class PlanInterrupted(SearchInterrupted):
    """Ctrl-C ended the search of a plan early. `plan` is the best until then."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan.certificate)
        self.plan = plan


def plan(
    length: int | float | str,
    metric: Metric,
    *,
    using: Certificate | Plan | None = None,
    search: bool = False,
    progress: SearchProgress | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Plan:
    """Compare the families at `length`, and certify the one with the least max or mean error.

    `using` is a certificate of factors for counting, a cascade or a mechanism. Its parts replace
    the shipped ones and the fitted tower, and the trees are then shown for comparison only.

    With `search` the tower is fitted for longer. `progress` is then called often, with the share
    of the work done and the best error so far, and Ctrl-C raises SearchInterrupted.

    >>> best = plan(30, "max")
    >>> best.lower_bound <= best.max_se < best.rows[0].error  # that of the best tree
    True
    """
    n = whole_length(length)
    if n > LONGEST:
        raise InputError("the length must be at most 10^18")
    require_metric(metric)
    if search and using is not None:
        raise InputError("a search finds its own parts, so it cannot use a certificate as well")
    if using is not None:
        return _compare(n, metric, sources_of(certificate_of(using)), limits, trees_may_win=False)

    fits: dict[str, Tournament[Fitted]] = {}

    def best_so_far() -> Plan:
        fitted = [fitted_source(fit.best, metric, name, limits) for name, fit in fits.items()]
        return _compare(n, metric, shipped_sources(), limits, trees_may_win=True, fitted=fitted)

    def report(done: float, _: float) -> None:
        if progress is not None:
            progress(done, min(squared_error(fit.best) for fit in fits.values()))

    with threadpool_limits(limits=1):  # the number of threads would change the rounding
        fits["fitted"] = tower_tournament(n, metric, QUICK)
        try:
            fits["fitted"].play()
            if search:  # the quick fit stays as its rival, so a search is never worse
                fits["searched"] = tower_tournament(n, metric, THOROUGH, report)
                fits["searched"].play()
            return best_so_far()
        except KeyboardInterrupt:
            if not search:
                raise
            raise PlanInterrupted(best_so_far()) from None


def _compare(
    n: int,
    metric: Metric,
    sources: Sequence[Source],
    limits: Limits,
    *,
    trees_may_win: bool,
    fitted: Sequence[Source] = (),
) -> Plan:

    def best_of(family: str, members: Iterable[Source], otherwise: str) -> PlanRow:
        candidates = (each for one in members for each in one.candidates(n, metric, limits))
        best = min(candidates, key=lambda candidate: candidate.errors[metric], default=None)
        return PlanRow(family, otherwise) if best is None else _row(family, best, metric, limits)

    single, lifted, cascades, towers = (
        [source for source in sources if source.family(n) == family]
        for family in ("base", "lift", "cascade", "tower")
    )
    excluded = "left out, since your certificate is of another kind"
    rows = (
        best_of("tree", tree_sources(), ""),
        _zero_one_row(n, metric, limits),
        best_of("base", single, "no base is this long" if lifted else excluded),
        best_of("lift", lifted, "no base needs lifting at this length" if single else excluded),
        best_of("cascade", cascades, excluded),
        best_of("tower", fitted or towers, "its top is too small" if towers else excluded),
    )
    entrants = [row for row in rows if trees_may_win or row.family != "tree"]
    runnable = [row for row in entrants if row.certificate is not None]
    best = min(runnable, key=attrgetter("error"))
    return Plan(n, metric, rows, best, certificate_of(best), limits)


def _row(family: str, best: Candidate, metric: Metric, limits: Limits) -> PlanRow:
    """The figure that is shown is the kernel's, from the finished certificate."""
    length = best.witness["n"]
    claims = [f"{name}_se <= {rounded_up(e, CLAIM_DIGITS)}" for name, e in best.errors.items()]
    certificate = certificate_for(
        "mechanism",
        best.witness,
        claims=[f"n = {length}", *claims],
        title=f"Planned for the {metric} error: {best.description}",
        limits=limits,
    )
    error = certificate.verdict.bounds[f"{metric}_se"].upper
    return PlanRow(family, best.description, error, certificate)


def _zero_one_row(length: int, metric: Metric, limits: Limits) -> PlanRow:
    a, b = best_zero_one_tree(length)
    optimum = Fraction(least_max_se(length, a, b))
    smooth = f"smooth binary tree with a = {a}, b = {b}"
    if metric == "max":
        return PlanRow("zero-one", f"{smooth}: the proved optimum", optimum)
    # The optimum for the mean error is not known, and plain trees can beat the smooth one.
    known = [(tree.errors["mean"], tree.description) for tree in _plain_trees(length, limits)]
    error, description = min([*known, (optimum, smooth)], key=lambda choice: choice[0])
    return PlanRow("zero-one", f"{description}: the best of those tried", error)


def _plain_trees(length: int, limits: Limits) -> Iterator[Candidate]:
    """With equal level weights, the factors of a k-ary tree hold only 0 and 1."""
    for radix in TREE_RADICES:
        tree = tree_source("k-ary", radix)
        for tower in tree.towers(length):
            yield tree.candidate(tower, tree.parts(tower, limits))
