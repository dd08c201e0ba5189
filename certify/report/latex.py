"""A report as LaTeX. The fragment needs no package, so that it fits into any manuscript."""

from collections.abc import Iterator

from .contents import (
    CONSTANTS,
    ERRORS,
    OTHER_CAPTION,
    RECHECK,
    TITLE_LABEL,
    TRUST,
    Report,
    rests_on,
    title_of,
)
from .latex_statements import STATEMENTS
from .latex_text import LONGEST_NUMBER, literal, number, prose
from .recheck import command_lines
from .results import Result

SIGNS = {"<=": r"\le", ">=": r"\ge", "=": "="}
SIDES = {"<=": "upper", ">=": "lower"}
TABLE_ROWS = 38  # a tabular cannot break across pages

HEADER = r"""% Written by certify report. Do not edit.
% Read in the preamble, this file defines \certified{CERTIFICATE}{QUANTITY} and prints nothing.
% Read in the document, it also prints the report.
"""
# The definitions are global and repeatable: a manuscript may read several reports, each twice.
MACROS = r"""\protected\gdef\certifyerror#1{\PackageError{certify}{#1}{See the file that certify
  report wrote.}\textbf{??}}%
\gdef\certified#1#2{\ifcsname certify/\detokenize{#1/#2}\endcsname
  \csname certify/\detokenize{#1/#2}\expandafter\endcsname
  \else\certifyerror{No number is certified as \detokenize{{#1}{#2}}}\fi}%
\gdef\certifynumber#1#2#3{\expandafter\gdef\csname certify/\detokenize{#1/#2}\endcsname{#3}}%
\gdef\certifydigest#1#2{\ifcsname certify/\detokenize{#1/sha256}\endcsname
  {\edef\old{\certified{#1}{sha256}}\def\new{#2}\ifx\old\new\else
  \certifyerror{Two different certificates are called \detokenize{#1}}\fi}\fi
  \certifynumber{#1}{sha256}{#2}}%"""
STOP_IN_PREAMBLE = r"\expandafter\ifx\csname @nodocument\endcsname\relax\else\endinput\fi"
LAYOUT = r"""\ifcsname certifiedtheorem\endcsname\else
  \newtheorem{certifiedtheorem}{Certified Theorem}\fi
\begingroup
\protected\def\certifyliteral#1{{\usefont{OT1}{cmtt}{m}{n}#1}}%
\def\certifyline#1#2{\par\nopagebreak{\leftskip1.5em\rightskip0pt plus 1fil\parfillskip0pt
  \parskip2pt\noindent$#1$\hfil\penalty50\hskip1em\hbox{}\nobreak\hskip0pt plus 1fill
  \hbox{\scriptsize#2}\par}}%
\def\certifyopen{\raggedright\interlinepenalty10000 \mbox{}\par\nopagebreak}%
\def\certifylead#1{\par\smallskip\noindent#1}%
\long\def\certifydetails#1{\par\nopagebreak\smallskip{\normalfont\footnotesize\raggedright
  \parskip0pt#1\par}}%"""
SETTING = r"""Below,
$T_n$ is the $n \times n$ lower-triangular matrix of ones. A factorization $T_n = LR$ gives the
$\varepsilon$-differentially private counter $L(Rx + z)$, where $z$ is Laplace noise of scale
$\|R\|_{1 \to 1}/\varepsilon$. Here $\|R\|_{1 \to 1}$ is the largest $\ell_1$ norm of a column, and
$\|L\|_{2 \to \infty}$ is the largest $\ell_2$ norm of a row. The max cost of the factorization is
$\|L\|_{2 \to \infty} \|R\|_{1 \to 1}$ and its mean cost is $\|L\|_F \|R\|_{1 \to 1}/\sqrt{n}$. Its
errors $\mathrm{MaxSE}$ and $\mathrm{MeanSE}$ are $2/\varepsilon^2$ times the squares of these
costs, and $c_2(M)$ and $c_F(M)$ are the infima of the costs over all factorizations of $M$."""
HEADS = {
    "n": "$n$",
    "max_se": r"$\mathrm{MaxSE}$",
    "mean_se": r"$\mathrm{MeanSE}$",
    "max_constant": "max constant",
    "mean_constant": "mean constant",
}
CAPTIONS = {
    ERRORS: r"Errors at length $n$ and $\varepsilon = 1$:",
    CONSTANTS: r"Constants $c$ such that, as $n \to \infty$, the error is at most"
    r" $c\,(1 + o(1))\,\log_2^3(n)/\varepsilon^2$:",
}
OPENING = r"""\documentclass[11pt]{article}
\usepackage[margin=25mm]{geometry}
\begin{document}
\section*{Certified results}"""


def latex(report: Report, standalone: bool) -> str:
    numbers = [line for result in report.results for line in _numbers(report, result)]
    blocks = [
        "\n".join([HEADER + MACROS, *numbers, STOP_IN_PREAMBLE, LAYOUT]),
        prose(report.provenance),
        SETTING,
        r"\subsection*{Summary}",
        *_tables(report),
        r"\subsection*{Statements}",
        *(_theorem(report, result) for result in report.results),
        r"\subsection*{Taken on trust}",
        prose(TRUST),
        _list(report.trusted()),
        r"\subsection*{Checking again}",
        prose(RECHECK),
        _command(report),
        r"\endgroup",
    ]
    return "\n\n".join([OPENING, *blocks, r"\end{document}"] if standalone else blocks) + "\n"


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
    def formulas(quantity: str) -> Iterator[tuple[str, str]]:
        for name, sign, value in _named(report, result, quantity):
            yield STATEMENTS[quantity].formula.replace("@", f"{SIGNS[sign]} {number(value)}"), name

    length = " and ".join(f"${formula}$" for formula, _ in formulas("n"))
    groups: dict[str, list[tuple[str, str]]] = {}
    for quantity in sorted(set(result.verdict.bounds) - {"n"}, key=list(STATEMENTS).index):
        lead = STATEMENTS[quantity].lead.replace("@", length)
        groups.setdefault(lead, []).extend(formulas(quantity))
    heading = rf"\begin{{certifiedtheorem}}[{literal(result.name, breakable=False)}]"
    lines = [rf"{heading}\label{{certified:{result.name}}}\certifyopen"]
    for lead, group in groups.items():
        lines.append(rf"\certifylead{{{lead}}}")
        for i, (formula, name) in enumerate(group, 1):
            stop = "." if i == len(group) else ","
            lines.append(rf"\certifyline{{{formula}{stop}}}{{{literal(name, breakable=False)}}}")
    return "\n".join([*lines, _details(result), r"\end{certifiedtheorem}"])


def _details(result: Result) -> str:
    verdict, path = result.verdict, literal(result.path.as_posix())
    lines = [
        f"From the certificate {path}, of kind {verdict.kind}.",
        f"SHA-256 {literal(verdict.sha256 or '')}",
        prose(" ".join([*verdict.notes, rests_on(result)])),
    ]
    if (title := title_of(result)) is not None:
        lines.append(f"{prose(TITLE_LABEL)} {literal(title)}")
    return "\\certifydetails{" + "\\par\\nopagebreak\n".join(lines) + "}"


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


def _command(report: Report) -> str:
    paths = [result.path for result in report.results]
    lines = command_lines(report.program, paths, for_print=True)
    boxes = "\\\\\n".join(rf"\mbox{{{literal(line, breakable=False)}}}" for line in lines)
    size = r"\ifdim\linewidth<335pt\scriptsize\else\footnotesize\fi"
    return "\n".join([rf"\begin{{flushleft}}{size}", boxes, r"\end{flushleft}"])
