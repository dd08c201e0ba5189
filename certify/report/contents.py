"""What a report says, apart from how LaTeX or Markdown sets it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..checking.check import CheckedFile
from ..checking.claim_text import CLAIM_DIGITS
from ..checking.compare import ranked
from ..kernel.limits import Limits
from ..kernel.rules import SOFTWARE
from ..kinds import KINDS
from ..kinds.settings import Setting
from ..support.text import plain
from .covering import MOST_DIGITS
from .recheck import Recheck, limit_flags
from .results import Exhibit, rules_used
from .tables import TABLES, Table

LONGEST_TITLE = 200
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
                caption = " ".join(dict.fromkeys(by_mean.caption() + by_max.caption()))
                yield caption, by_mean.table() + by_max.table()

    def other_bounds(self) -> Iterator[tuple[Exhibit, str]]:
        """Each quantity of the certificates that fit no table."""
        for result in self.results:
            if not any(table.has_row_for(result) for table in TABLES):
                yield from ((result, quantity) for quantity in result.quantities)

    def trusted(self) -> list[str]:
        return [*(f"{_capital(str(rule))}." for rule in rules_used(self.results)), SOFTWARE]


class Side(NamedTuple):
    """One relation that a report states, such as max_se <= 12.8."""

    quantity: str
    sign: str
    number: str


def derived_sides(result: Exhibit, digits: int) -> list[Side]:
    """All that the witness proves, rounded outward, but for the length."""
    bounds = result.verdict.bounds
    return [
        Side(quantity, *relation)
        for quantity in result.quantities
        if quantity != "n"
        for relation in bounds[quantity].relations(digits)
    ]


def own_claims(result: Exhibit) -> list[Side]:
    """The claims as their author wrote them, or none if they only repeat the bounds."""
    claims = [Side(*claim.text.split()) for claim in result.verdict.claims if claim.name != "n"]
    return [] if claims == derived_sides(result, CLAIM_DIGITS) else claims


def title_of(result: Exhibit) -> str | None:
    """One line of bounded length, or None if there is nothing to show."""
    title = result.verdict.title
    if title is None or not title.strip():
        return None
    return plain(title if len(title) <= LONGEST_TITLE else f"{title[:LONGEST_TITLE]}...")


def remarks_on(result: Exhibit) -> str:
    """The kernel's notes, whose costs these are, and the rules that the verdict rests on."""
    verdict = result.verdict
    whose = [f"Costs and errors are of {verdict.whose_costs}."] if verdict.whose_costs else []
    rules = f"Rests on: {'; '.join(rule.name for rule in verdict.rules)}."
    return " ".join([*verdict.notes, *whose, rules])


def row_subject(table: Table, result: Exhibit) -> str:
    """What a table's row is about, so that nobody takes a one-sided cost for that of R."""
    verdict = result.verdict
    whose = f"; costs of {verdict.whose_costs}" if "mean_cost" in table.columns else ""
    return f"{verdict.problem}{whose}"


def _capital(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]
