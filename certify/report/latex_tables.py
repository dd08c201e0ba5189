"""The summary tables as LaTeX, narrow enough for one of two columns."""

from collections.abc import Iterable, Iterator

from .contents import OTHER_CAPTION, Report
from .latex_text import LONGEST_NUMBER, SIGNS, literal, number, prose
from .results import Result
from .tables import Table

# A tabular cannot break across pages, so a long table becomes several.
MOST_ROWS = 38
MOST_ROWS_WITH_PROBLEMS = 8


def summary_tables(report: Report) -> Iterator[str]:
    for table, results in report.tables():
        rows = [_row(report, table, result) for result in results]
        most = MOST_ROWS_WITH_PROBLEMS if table.names_problems else MOST_ROWS
        yield from _tabulars(table.latex_caption, list(table.columns.values()), rows, most)
    others = [
        _line(
            [literal(result.name), literal(quantity), ", ".join(_sides(report, result, quantity))]
        )
        for result, quantity in report.other_bounds()
    ]
    yield from _tabulars(OTHER_CAPTION, ["quantity", "value"], others, MOST_ROWS)


def _row(report: Report, table: Table, result: Result) -> str:
    """A problem is too long for a column, so it has a line of its own under the numbers."""
    cells = [_stacked(_sides(report, result, quantity)) for quantity in table.columns]
    numbers = _line([literal(result.name), *cells])
    if not table.names_problems:
        return numbers
    problem = rf"\raggedright\itshape for {prose(str(result.verdict.problem))}"
    across = rf"\multicolumn{{{len(cells) + 1}}}{{@{{}}p{{\linewidth}}@{{}}}}"
    return f"{numbers}\n{across}{{{problem}}} \\tabularnewline \\hline"


def _sides(report: Report, result: Result, quantity: str) -> list[str]:
    relations = report.relations(result, quantity)
    if any(len(value) > LONGEST_NUMBER for _, value in relations):
        return ["see below"]
    signs = SIGNS | {"=": ""}
    return [f"${signs[sign]} {number(value)}$" for sign, value in relations]


def _stacked(sides: list[str]) -> str:
    if len(sides) == 1:
        return sides[0]
    return r"\begin{tabular}[t]{@{}l@{}}" + r" \\ ".join(sides) + r"\end{tabular}"


def _line(cells: Iterable[str]) -> str:
    return rf"\raggedright{' & '.join(cells)} \\"


def _tabulars(caption: str, heads: list[str], rows: list[str], most: int) -> Iterator[str]:
    columns = r"@{\extracolsep{\fill}}p{.3\linewidth}" + "l" * len(heads) + "@{}"
    for start in range(0, len(rows), most):
        body = "\n".join(rows[start : start + most])
        yield "\n".join(
            [
                rf"\begin{{flushleft}}\interlinepenalty10000 {caption}\\*[4pt]",
                r"\footnotesize\tabcolsep2pt\def\arraystretch{1.15}",
                rf"\begin{{tabular*}}{{\linewidth}}{{{columns}}}\hline",
                " & ".join(["certificate", *heads]) + r" \\ \hline",
                body.removesuffix(r" \hline"),
                r"\hline\end{tabular*}\end{flushleft}",
            ]
        )
