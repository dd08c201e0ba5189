"""A report as LaTeX. The fragment needs no package, so that it fits into any manuscript."""

from collections.abc import Iterable, Iterator

from ..kinds.quantities import FORMS
from . import latex_macros as macros
from .contents import (
    CLAIMS_LABEL,
    CONSTANTS,
    ERRORS,
    OTHER_CAPTION,
    TITLE_LABEL,
    TRUST,
    Report,
    own_claims,
    rests_on,
    title_of,
)
from .latex_text import LONGEST_NUMBER, literal, number, prose
from .results import Result

SIGNS = {"<=": r"\le", ">=": r"\ge", "=": "="}
SIDES = {"<=": "upper", ">=": "lower"}
TABLE_ROWS = 38  # a tabular cannot break across pages

HEADS = {
    "n": "$n$",
    "max_se": r"$\mathrm{MaxSE}$",
    "mean_se": r"$\mathrm{MeanSE}$",
    "max_constant": "max constant",
    "mean_constant": "mean constant",
}
CAPTIONS = {
    ERRORS: r"Errors at length $n$ and $\varepsilon = 1$:",
    CONSTANTS: r"Constants $c$ such that, at lengths $N \to \infty$, the error is at most"
    r" $c\,(1 + o(1))\,\log_2^3(N)/\varepsilon^2$:",
}
OPENING = r"""\documentclass[11pt]{article}
\usepackage[margin=25mm]{geometry}
\begin{document}
\section*{Certified results}"""


def latex(report: Report, standalone: bool) -> str:
    numbers = [line for result in report.results for line in _numbers(report, result)]
    definitions = [macros.HEADER, macros.NUMBERS, *numbers, macros.REFERENCES]
    blocks = [
        "\n".join([*definitions, macros.STOP_IN_PREAMBLE, macros.LAYOUT, macros.SLIDES]),
        _in_paper(
            prose(report.provenance),
            *(setting.latex for setting in report.settings()),
            r"\subsection*{Summary}",
            *_tables(report),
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


def _named(report: Report, result: Result, quantity: str) -> Iterator[tuple[str, str, str]]:
    """A macro name, a relation and a number. An interval has no one number, so it has two names."""
    relations = report.relations(result, quantity)
    for sign, value in relations:
        yield quantity if len(relations) == 1 else f"{quantity}_{SIDES[sign]}", sign, value


def _numbers(report: Report, result: Result) -> Iterator[str]:
    yield rf"\certifydigest{{{result.name}}}{{{result.verdict.sha256}}}%"
    for quantity in result.verdict.bounds:
        for name, sign, value in _named(report, result, quantity):
            yield rf"\certifynumber{{{result.name}}}{{{name}}}{{{value}}}% {sign}"


def _theorem(report: Report, result: Result) -> str:
    bounds = result.verdict.bounds
    derived = [(q, *named) for q in bounds for named in _named(report, result, q)]
    length = " and ".join(f"${_formula('n', *side)}$" for side in report.relations(result, "n"))
    heading = rf"\begin{{certifiedtheorem}}[{literal(result.name, breakable=False)}]"
    lines = [rf"{heading}\certifylabel{{{result.name}}}\certifyopen"]
    if claims := [(name, name, sign, value) for name, sign, value in own_claims(result)]:
        lines += [rf"\certifypart{{{CLAIMS_LABEL}}}", *_statements(claims, length)]
        label = rf"\certifypart{{{report.derived_label}}}"
        lines.append(_in_paper("\n".join([label, *_statements(derived, length)])))
    else:
        lines += _statements(derived, length)
    return "\n".join([*lines, _details(report, result), r"\end{certifiedtheorem}"])


def _statements(bounds: Iterable[tuple[str, str, str, str]], length: str) -> Iterator[str]:
    """Each quantity, name, relation and number as a line, under the sentence that it completes."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for quantity, name, *side in sorted(bounds, key=lambda x: list(FORMS).index(x[0])):
        if quantity != "n":
            lead = FORMS[quantity].latex_lead.replace("@", length)
            groups.setdefault(lead, []).append((_formula(quantity, *side), name))
    for lead, group in groups.items():
        yield rf"\certifylead{{{lead}}}"
        for i, (formula, name) in enumerate(group, 1):
            stop = "." if i == len(group) else ","
            yield rf"\certifyline{{{formula}{stop}}}{{{literal(name, breakable=False)}}}"


def _formula(quantity: str, sign: str, value: str) -> str:
    return FORMS[quantity].latex.replace("@", f"{SIGNS[sign]} {number(value)}")


def _details(report: Report, result: Result) -> str:
    verdict, path = result.verdict, literal(report.place(result).as_posix())
    source = f"From the certificate {path}, of kind {verdict.kind}."
    lines = [
        f"SHA-256 {literal(verdict.sha256 or '')}",
        prose(" ".join([*verdict.notes, rests_on(result)])),
    ]
    if (title := title_of(result)) is not None:
        lines.append(f"{prose(TITLE_LABEL)} {literal(title)}")
    more = "".join(f"\\par\\nopagebreak\n{line}" for line in lines)
    return rf"\certifydetails{{{source}\certifyinpaper{{{more}}}}}"


def _tables(report: Report) -> Iterator[str]:
    def cell(result: Result, quantity: str) -> str:
        relations = report.relations(result, quantity)
        if any(len(value) > LONGEST_NUMBER for _, value in relations):
            return "see below"
        signs = {**SIGNS, "=": ""}
        return ", ".join(f"${signs[sign]} {number(value)}$" for sign, value in relations)

    for columns, caption in CAPTIONS.items():
        rows = [[literal(r.name), *(cell(r, q) for q in columns)] for r in report.bounding(columns)]
        yield from _table(caption, [HEADS[quantity] for quantity in columns], rows)
    rows = [[literal(r.name), literal(q), cell(r, q)] for r, q in report.other_bounds()]
    yield from _table(OTHER_CAPTION, ["quantity", "value"], rows)


def _table(caption: str, heads: list[str], rows: list[list[str]]) -> Iterator[str]:
    columns = r"@{\extracolsep{\fill}}p{.3\linewidth}" + "l" * len(heads) + "@{}"
    for start in range(0, len(rows), TABLE_ROWS):
        body = [rf"\raggedright{' & '.join(row)} \\" for row in rows[start : start + TABLE_ROWS]]
        yield "\n".join(
            [
                rf"\begin{{flushleft}}\interlinepenalty10000 {caption}\\*[4pt]",
                r"\footnotesize\tabcolsep2pt\def\arraystretch{1.15}",
                rf"\begin{{tabular*}}{{\linewidth}}{{{columns}}}\hline",
                " & ".join(["certificate", *heads]) + r" \\ \hline",
                *body,
                r"\hline\end{tabular*}\end{flushleft}",
            ]
        )


def _list(items: list[str]) -> str:
    lines = [rf"\item[--] {prose(item)}" for item in items]
    return "\n".join([r"\begin{itemize}\raggedright\itemsep0pt", *lines, r"\end{itemize}"])


def _command(lines: list[str]) -> str:
    boxes = "\\\\\n".join(rf"\mbox{{{literal(line, breakable=False)}}}" for line in lines)
    size = r"\ifdim\linewidth\string<260pt\scriptsize\else\footnotesize\fi"
    return "\n".join(
        [rf"\nopagebreak\smallskip{{\raggedright\noindent{size}", boxes + r"\par}\medskip"]
    )
