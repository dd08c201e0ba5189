"""A report as LaTeX. The fragment needs no package, so that it fits into any manuscript."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..kernel.quantities import QUANTITIES
from ..kinds.quantities import FORMS
from . import latex_macros as macros
from .contents import CLAIMS_LABEL, OTHER_CAPTION, TITLE_LABEL, TRUST, Report, Table
from .latex_text import LONGEST_NUMBER, SIGNS, literal, number, prose
from .results import Exhibit, Side

SIDES = {"<=": "upper", ">=": "lower"}
QUOTED_FROM_ABOVE = ("max_cost", "mean_cost", "max_se", "mean_se")  # even if they have two sides

OPENING = r"""\documentclass[11pt]{article}
\usepackage[margin=25mm]{geometry}
\begin{document}
\section*{Certified results}"""


@dataclass(frozen=True)
class TableLayout:
    most_rows: int  # a tabular cannot break across pages, so a long table becomes several
    name_width: str
    column: str = "l"  # each of the others


PLAIN = TableLayout(38, r".3\linewidth")
WITH_PROBLEMS = TableLayout(6, r".2\linewidth")
RANKING = TableLayout(10, r".22\linewidth", r"p{.24\linewidth}")


def latex(report: Report, standalone: bool) -> str:
    numbers = [line for result in report.results for line in _numbers(report, result)]
    definitions = [macros.HEADER, macros.NUMBERS, *numbers, macros.REFERENCES]
    blocks = [
        "\n".join([*definitions, macros.STOP_IN_PREAMBLE, macros.LAYOUT, macros.SLIDES]),
        _in_paper(
            prose(report.provenance),
            *(setting.latex for setting in report.settings()),
            r"\subsection*{Summary}",
            *_summary_tables(report),
            r"\subsection*{Statements}",
        ),
        *(_theorem(report, result) for result in report.results),
        _in_paper(
            r"\subsection*{Taken on trust}",
            prose(TRUST),
            _list(report.trusted()),
            r"\subsection*{Checking again}",
            *(
                f"{prose(check.advice)}\n\n{_command(check.lines(for_print=True))}"
                for check in report.rechecks()
            ),
        ),
        r"\certifyclose\endgroup",
    ]
    return "\n\n".join([OPENING, *blocks, r"\end{document}"] if standalone else blocks) + "\n"


def _in_paper(*blocks: str) -> str:
    """Paragraphs that a slide leaves out."""
    return "\\certifyinpaper{%\n" + "\n\n".join(blocks) + "\n\\par}"


def _macro_name(report: Report, result: Exhibit, side: Side) -> str:
    """Each end of an interval has a name of its own."""
    is_interval = len(report.relations(result, side.quantity)) > 1
    return f"{side.quantity}_{SIDES[side.sign]}" if is_interval else side.quantity


def _numbers(report: Report, result: Exhibit) -> Iterator[str]:
    verdict = result.verdict
    yield rf"\certifydigest{{{result.name}}}{{{verdict.sha256}}}%"
    if any(QUANTITIES[quantity].names_problem for quantity in verdict.bounds):
        yield rf"\certifynumber{{{result.name}}}{{problem}}{{{prose(str(verdict.problem))}}}%"
    for quantity in verdict.bounds:
        for sign, value in report.relations(result, quantity):
            names = {_macro_name(report, result, Side(quantity, sign, value))}
            if sign == "=" and quantity != "n":  # a manuscript may quote an end of the interval
                names |= {f"{quantity}_{end}" for end in SIDES.values()}
            if sign == "<=" and quantity in QUOTED_FROM_ABOVE:
                names.add(quantity)
            for name in sorted(names):
                yield rf"\certifynumber{{{result.name}}}{{{name}}}{{{value}}}% {sign}"


def _theorem(report: Report, result: Exhibit) -> str:
    heading = rf"\begin{{certifiedtheorem}}[{literal(result.name, breakable=False)}]"
    lines = [rf"{heading}\certifylabel{{{result.name}}}\certifyopen"]
    sides = result.derived_sides(report.digits)
    derived = _statements(report, result, [(s, _macro_name(report, result, s)) for s in sides])
    if claims := result.own_claims():
        lines.append(rf"\certifypart{{{CLAIMS_LABEL}}}")
        lines += _statements(report, result, [(claim, claim.quantity) for claim in claims])
        label = rf"\certifypart{{{report.derived_label}}}"
        lines.append(_in_paper("\n".join([label, *derived])))
    else:
        lines += derived
    return "\n".join([*lines, _details(report, result), r"\end{certifiedtheorem}"])


def _statements(report: Report, result: Exhibit, named: list[tuple[Side, str]]) -> Iterator[str]:
    """Each side as a line with its name, under the sentence that it completes."""
    order = list(FORMS)
    groups: dict[str, list[tuple[Side, str]]] = {}
    for side, name in sorted(named, key=lambda pair: order.index(pair[0].quantity)):
        groups.setdefault(_lead(report, result, side.quantity), []).append((side, name))
    for lead, group in groups.items():
        yield rf"\certifylead{{{lead}}}"
        for count, (side, name) in enumerate(group, 1):
            stop = "." if count == len(group) else ","
            yield rf"\certifyline{{{_formula(side)}{stop}}}{{{literal(name, breakable=False)}}}"


def _lead(report: Report, result: Exhibit, quantity: str) -> str:
    verdict = result.verdict
    if verdict.kind == "workload":  # its errors are of the same matrices as its costs
        quantity = quantity.replace("_se", "_cost")
    sides = (Side("n", *relation) for relation in report.relations(result, "n"))
    fillings = {
        "@": " and ".join(f"${_formula(side)}$" for side in sides),
        "#": prose(str(verdict.problem)),
        "&": prose(verdict.bounds[quantity].about),
    }
    return FORMS[quantity].latex_lead.translate(str.maketrans(fillings))


def _formula(side: Side) -> str:
    return FORMS[side.quantity].latex.replace("@", f"{SIGNS[side.sign]} {number(side.number)}")


def _details(report: Report, result: Exhibit) -> str:
    verdict, path = result.verdict, literal(report.place(result).as_posix())
    source = f"From the certificate {path}, of kind {verdict.kind}."
    lines = [f"SHA-256 {literal(result.digest)}", prose(result.remarks())]
    if (title := result.title()) is not None:
        lines.append(f"{prose(TITLE_LABEL)} {literal(title)}")
    more = "".join(f"\\par\\nopagebreak\n{line}" for line in lines)
    return rf"\certifydetails{{{source}\certifyinpaper{{{more}}}}}"


def _list(items: list[str]) -> str:
    lines = [rf"\item[--] {prose(item)}" for item in items]
    return "\n".join([r"\begin{itemize}\raggedright\itemsep0pt", *lines, r"\end{itemize}"])


def _command(lines: list[str]) -> str:
    boxes = "\\\\\n".join(rf"\mbox{{{literal(line, breakable=False)}}}" for line in lines)
    size = r"\ifdim\linewidth\string<260pt\scriptsize\else\footnotesize\fi"
    opening = rf"\nopagebreak\smallskip{{\raggedright\noindent{size}"
    return f"{opening}\n{boxes}\\par}}\\medskip"


def _summary_tables(report: Report) -> Iterator[str]:
    """They are narrow enough for one of two columns."""
    for table, results in report.tables():
        rows = [_row(report, table, result) for result in results]
        layout = WITH_PROBLEMS if table.names_problems else PLAIN
        yield from _tabulars(table.latex_caption, list(table.columns.values()), rows, layout)
    for caption, (head, *body) in report.rankings():
        rows = [_table_line(rf"\raggedright {prose(cell)}" for cell in row) for row in body]
        yield from _tabulars(prose(caption), head[1:], rows, RANKING)
    others = [
        _table_line(
            [
                literal(result.name),
                literal(quantity),
                ", ".join(_cell_sides(report, result, quantity)),
            ]
        )
        for result, quantity in report.other_bounds()
    ]
    yield from _tabulars(OTHER_CAPTION, ["quantity", "value"], others, PLAIN)


def _row(report: Report, table: Table, result: Exhibit) -> str:
    """A problem is too long for a column, so it has a line of its own under the numbers."""
    cells = [_stacked(_cell_sides(report, result, quantity)) for quantity in table.columns]
    numbers = _table_line([literal(result.name), *cells])
    if not table.names_problems:
        return numbers
    problem = rf"\raggedright\itshape for {prose(table.row_subject(result))}"
    # With no width of its own, so that the columns still spread over the table.
    across = rf"\makebox[0pt][l]{{\parbox[t]{{\linewidth}}{{{problem}\strut}}}}"
    return f"{numbers}\n\\multicolumn{{1}}{{@{{}}l}}{{{across}}} \\\\ \\hline"


def _cell_sides(report: Report, result: Exhibit, quantity: str) -> list[str]:
    relations = report.relations(result, quantity)
    if any(len(value) > LONGEST_NUMBER for _, value in relations):
        return ["see below"]
    signs = SIGNS | {"=": ""}
    return [f"${signs[sign]} {number(value)}$" for sign, value in relations]


def _stacked(sides: list[str]) -> str:
    if len(sides) == 1:
        return sides[0]
    return r"\begin{tabular}[t]{@{}l@{}}" + r" \\ ".join(sides) + r"\end{tabular}"


def _table_line(cells: Iterable[str]) -> str:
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
