"""The summary tables as LaTeX, narrow enough for one of two columns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .contents import OTHER_CAPTION, Report, Table
from .latex_text import LONGEST_NUMBER, SIGNS, literal, number, prose
from .results import Exhibit


@dataclass(frozen=True)
class TableLayout:
    most_rows: int  # a tabular cannot break across pages, so a long table becomes several
    name_width: str
    column: str = "l"  # each of the others


PLAIN = TableLayout(38, r".3\linewidth")
WITH_PROBLEMS = TableLayout(6, r".2\linewidth")
RANKING = TableLayout(10, r".22\linewidth", r"p{.24\linewidth}")


def summary_tables(report: Report) -> Iterator[str]:
    for table, results in report.tables():
        rows = [_row(report, table, result) for result in results]
        layout = WITH_PROBLEMS if table.names_problems else PLAIN
        yield from _tabulars(table.latex_caption, list(table.columns.values()), rows, layout)
    for caption, (head, *body) in report.rankings():
        rows = [_line(rf"\raggedright {prose(cell)}" for cell in row) for row in body]
        yield from _tabulars(prose(caption), head[1:], rows, RANKING)
    others = [
        _line(
            [literal(result.name), literal(quantity), ", ".join(_sides(report, result, quantity))]
        )
        for result, quantity in report.other_bounds()
    ]
    yield from _tabulars(OTHER_CAPTION, ["quantity", "value"], others, PLAIN)


def _row(report: Report, table: Table, result: Exhibit) -> str:
    """A problem is too long for a column, so it has a line of its own under the numbers."""
    cells = [_stacked(_sides(report, result, quantity)) for quantity in table.columns]
    numbers = _line([literal(result.name), *cells])
    if not table.names_problems:
        return numbers
    problem = rf"\raggedright\itshape for {prose(table.row_subject(result))}"
    # With no width of its own, so that the columns still spread over the table.
    across = rf"\makebox[0pt][l]{{\parbox[t]{{\linewidth}}{{{problem}\strut}}}}"
    return f"{numbers}\n\\multicolumn{{1}}{{@{{}}l}}{{{across}}} \\\\ \\hline"


def _sides(report: Report, result: Exhibit, quantity: str) -> list[str]:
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
    return rf"\raggedright{' & '.join(cells)} \tabularnewline"


def _tabulars(
    caption: str, heads: list[str], rows: list[str], layout: TableLayout
) -> Iterator[str]:
    columns = (
        rf"@{{\extracolsep{{\fill}}}}p{{{layout.name_width}}}{layout.column * len(heads)}@{{}}"
    )
    for start in range(0, len(rows), layout.most_rows):
        body = "\n".join(rows[start : start + layout.most_rows])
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
