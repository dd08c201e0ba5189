"""What a report says, apart from how LaTeX or Markdown sets it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..kernel.rules import SOFTWARE
from ..text import plain
from .results import Result, rules_used

LONGEST_TITLE = 200
ERRORS = ("n", "max_se", "mean_se")
CONSTANTS = ("max_constant", "mean_constant")
OTHER_CAPTION = "Quantities that the statements below explain:"
TITLE_LABEL = "Title, in the words of the file's author, which nothing checks:"
TRUST = (
    "The checker applies these rules without proving them. The proofs named here come with certify"
    " and with its bundles, and are not peer reviewed."
)
RECHECK = (
    "This command exits with status 0 only if every certificate verifies. The digests that it"
    " prints must match those above."
)


@dataclass(frozen=True)
class Report:
    results: Sequence[Result]
    program: str  # the recheck command, up to its paths
    digits: int

    @property
    def provenance(self) -> str:
        return (
            "Each bound below was derived from a certificate's witness by the checker of certify,"
            f" in exact and interval arithmetic, and rounded outward to {self.digits} significant"
            f" digit{'s' * (self.digits > 1)}."
        )

    def relations(self, result: Result, quantity: str) -> list[tuple[str, str]]:
        bound = result.verdict.bounds.get(quantity)
        return [] if bound is None else bound.relations(self.digits)

    def bounding(self, columns: Sequence[str]) -> list[Result]:
        """The rows of the table with these columns."""
        return [result for result in self.results if _bounds_all(result, columns)]

    def other_bounds(self) -> Iterator[tuple[Result, str]]:
        """Each quantity of the certificates that fit neither table."""
        for result in self.results:
            if not (_bounds_all(result, ERRORS) or _bounds_all(result, CONSTANTS)):
                yield from ((result, quantity) for quantity in result.verdict.bounds)

    def trusted(self) -> list[str]:
        return [*(f"{_capital(str(rule))}." for rule in rules_used(self.results)), SOFTWARE]


def title_of(result: Result) -> str | None:
    """One line of bounded length, or None if there is nothing to show."""
    title = result.verdict.title
    if title is None or not title.strip():
        return None
    return plain(title[:LONGEST_TITLE]) + "..." * (len(title) > LONGEST_TITLE)


def rests_on(result: Result) -> str:
    return f"Rests on: {'; '.join(rule.name for rule in result.verdict.rules)}."


def _bounds_all(result: Result, quantities: Sequence[str]) -> bool:
    return all(quantity in result.verdict.bounds for quantity in quantities)


def _capital(sentence: str) -> str:
    return sentence[:1].upper() + sentence[1:]
