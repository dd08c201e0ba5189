"""What a report says, apart from how LaTeX or Markdown sets it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..checking.check import CheckedFile
from ..checking.compare import ranked
from ..kernel.limits import Limits
from ..kernel.rules import RULES, SOFTWARE, Rule
from ..kinds import KINDS
from ..kinds.settings import Setting
from .recheck import Recheck, limit_flags
from .results import Exhibit

MOST_DIGITS = 18  # of a report; a second checker need only confirm a bound to one part in 2⁶⁴
OTHER_CAPTION = "Other results on counting with Laplace noise, which the statements explain:"
TITLE_LABEL = "Title, in the words of the file's author, which nothing checks:"
TRUST = (
    "The checker applies these rules without proving them. The proofs named here come with certify"
    " and with its bundles, and are not peer reviewed."
)
CLAIMS_LABEL = "As the certificate claims:"
RECHECK = (
    "exits with status 0 only if every certificate verifies. The digests that it prints must match"
    " those above."
)
SAVE_FIRST = "Some certificates were given as objects: save each under the name below."
COQ_RECHECK = (
    "The bundle also has a Coq theorem for each certificate. It states the claims, and the derived"
    f" bounds to {MOST_DIGITS} digits, so it implies every bound above. This command checks the"
    " theorems with Coq and its library Bignums, and prints each statement and its assumptions."
    " It runs the author's Coq, so it is no defence against a dishonest author. Your own copy of"
    " certify, with the command certify prove, runs none of the author's code."
)


@dataclass(frozen=True, kw_only=True)
class Table:
    """A summary table. One never mixes counting with other problems."""

    columns: dict[str, str]  # each quantity, and its head in LaTeX
    latex_caption: str
    markdown_caption: str
    names_problems: bool = False  # each row has a problem of its own; otherwise it is counting

    def has_row_for(self, result: Exhibit) -> bool:
        return all(quantity in result.quantities for quantity in self.columns)

    def row_subject(self, result: Exhibit) -> str:
        """What a row is about, so that nobody takes a one-sided cost for that of R."""
        verdict = result.verdict
        whose = f"; costs of {verdict.whose_costs}" if "mean_cost" in self.columns else ""
        return f"{verdict.problem}{whose}"


_COSTS = "Factorizations, each for the problem that its row names:"
_FLOORS = "Floors under every factorization, each for the problem that its row names:"
TABLES = (
    Table(
        columns={"n": "$n$", "max_se": r"$\mathrm{MaxSE}$", "mean_se": r"$\mathrm{MeanSE}$"},
        latex_caption=r"Errors of counting with Laplace noise, each of some factorization, at"
        r" length $n$ and $\varepsilon = 1$:",
        markdown_caption="Errors of counting with Laplace noise, each of some factorization, at"
        " length n and ε = 1:",
    ),
    Table(
        columns={"max_constant": "max constant", "mean_constant": "mean constant"},
        latex_caption=r"Constants $c$ such that, at lengths $N \to \infty$, the error of counting"
        r" with Laplace noise is at most $c\,(1 + o(1))\,\log_2^3(N)/\varepsilon^2$:",
        markdown_caption="Constants c such that, at lengths N → ∞, the error of counting with"
        " Laplace noise is at most c·log₂³(N)/ε²·(1 + o(1)):",
    ),
    Table(
        columns={
            "n": "$n$",
            "sensitivity": "sensitivity",
            "max_cost": "max cost",
            "mean_cost": "mean cost",
        },
        latex_caption=_COSTS,
        markdown_caption=_COSTS,
        names_problems=True,
    ),
    Table(
        columns={"n": "$n$", "optimal_max_cost": "max cost", "optimal_mean_cost": "mean cost"},
        latex_caption=_FLOORS,
        markdown_caption=_FLOORS,
        names_problems=True,
    ),
)


@dataclass(frozen=True)
class Report:
    results: Sequence[Exhibit]
    digits: int
    limits: Limits
    bundle: Path | None  # where the reader finds the certificates; None if where they are now
    coq: bool = False  # whether that bundle has the theorems

    def place(self, result: Exhibit) -> Path:
        return result.path if self.bundle is None else self.bundle / result.place_in_bundle

    def settings(self) -> list[Setting]:
        """Those of the kinds in this report, each once."""
        present = {result.verdict.kind for result in self.results}
        return list(dict.fromkeys(kind.setting for name, kind in KINDS.items() if name in present))

    def rechecks(self) -> Iterator[Recheck]:
        flags = limit_flags(self.limits)
        paths = [self.place(result) for result in self.results]
        if self.bundle is None:
            saving = "" if all(result.is_file for result in self.results) else f"{SAVE_FIRST} "
            yield Recheck(f"{saving}This command {RECHECK}", ["certify check", *flags, *paths])
            return
        where = (
            "In this bundle's folder"
            if self.bundle == Path()
            else (
                "The certificates come with this document, in a bundle that has its own checker."
                " Where the document's files are unpacked"
            )
        )
        advice = f"{where}, this command needs only Python 3.9 or later. It {RECHECK}"
        yield Recheck(advice, ["python3 -I -S", self.bundle / "check.py", *flags, *paths])
        if self.coq:
            yield Recheck(COQ_RECHECK, ["make -C", self.bundle / "coq"])

    @property
    def derived_label(self) -> str:
        return f"All that its witness proves, to {self._significant_digits}:"

    @property
    def _significant_digits(self) -> str:
        return "1 significant digit" if self.digits == 1 else f"{self.digits} significant digits"

    @property
    def provenance(self) -> str:
        return (
            "The checker of certify derived the bounds below from each certificate's witness, in"
            " exact and interval arithmetic, and they are rounded outward to"
            f" {self._significant_digits}. An author's own claims follow from the witness too, and"
            " stand as written."
        )

    def relations(self, result: Exhibit, quantity: str) -> list[tuple[str, str]]:
        bound = result.verdict.bounds.get(quantity)
        return [] if bound is None else bound.relations(self.digits)

    def tables(self) -> list[tuple[Table, list[Exhibit]]]:
        """Each table that has rows, with the certificates of those rows."""
        filled = [(table, list(filter(table.has_row_for, self.results))) for table in TABLES]
        return [(table, results) for table, results in filled if results]

    def rankings(self) -> Iterator[tuple[str, list[list[str]]]]:
        """For each problem and length whose certificates can be ranked, a caption and one table."""
        groups: dict[str, list[CheckedFile]] = {}
        for result in self.results:
            verdict = result.verdict
            if "mean_cost" in verdict.bounds or "optimal_mean_cost" in verdict.bounds:
                file = CheckedFile(Path(result.name), verdict)
                groups.setdefault(verdict.subject, []).append(file)
        for files in groups.values():
            by_mean, by_max = ranked(files, "mean"), ranked(files, "max")
            # Upper bounds alone prove no ranking.
            from_below = by_mean.floor or any(each.lower for each in by_mean.ranking)
            if len(files) > 1 and by_mean.ranking and from_below:
                sentences = by_mean.caption(self.digits) + by_max.caption(self.digits)
                rows = by_mean.table(self.digits) + by_max.table(self.digits)
                yield " ".join(dict.fromkeys(sentences)), rows

    def other_bounds(self) -> Iterator[tuple[Exhibit, str]]:
        """Each quantity of the certificates that fit no table."""
        for result in self.results:
            if not any(table.has_row_for(result) for table in TABLES):
                yield from ((result, quantity) for quantity in result.quantities)

    def rules(self) -> list[Rule]:
        used = {rule for result in self.results for rule in result.verdict.rules}
        return sorted(used, key=RULES.index)

    def trusted(self) -> list[str]:
        sentences = (f"{text[:1].upper()}{text[1:]}." for text in map(str, self.rules()))
        return [*sentences, SOFTWARE]
