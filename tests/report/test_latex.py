import json
import re
from fractions import Fraction

import pytest

from certify.checking.certificate import Certificate
from certify.kernel.quantities import QUANTITIES
from certify.kinds.quantities import FORMS
from certify.report.latex_text import MATHS
from certify.report.rendering import render_report
from certify.support.text import plain
from tests.report.support import (
    AWKWARD,
    awkward_certificates,
    copy_of,
    manuscript,
    needs_latex,
    needs_tex_file,
    pdflatex,
    squeezed,
)
from tests.standalone.support import FLOOR, TOWER, encode
from tests.support import CERTIFICATES, run

BINARY, ZERO_ONE = CERTIFICATES / "tree-binary.json", CERTIFICATES / "zero-one.json"


def fragment(folder, *paths, name="results.tex"):
    assert run("report", *paths, "--format", "latex", "-o", folder / name).exit_code == 0


def numbers(text):
    found = re.findall(r"^\\certifynumber\{(.*)\}\{(.*)\}\{(.*)\}% (.*)", text, re.MULTILINE)
    return {quantity: (sign, value) for _, quantity, value, sign in found}


def test_every_quantity_has_a_statement_with_a_place_for_its_number():
    assert set(FORMS) == set(QUANTITIES)
    for name, statement in FORMS.items():
        assert statement.latex.count("@") == 1
        assert "@" in statement.latex_lead or not QUANTITIES[name].depends_on_length
        assert ("#" in statement.latex_lead) == QUANTITIES[name].names_problem


@pytest.mark.parametrize("digits", [1, 3, 6, 18])
@pytest.mark.parametrize("name", ["base-max-0016", "zero-one", "non-norm"])
def test_each_macro_is_rounded_outward_and_no_further(name, digits):
    path = CERTIFICATES / f"{name}.json"
    bounds = Certificate.load(path).verdict.bounds
    macros = numbers(render_report(path, format="latex", digits=digits))
    assert {re.sub("_(lower|upper)$", "", macro) for macro in macros} == set(bounds)
    for macro, (sign, text) in macros.items():
        bound, value = bounds[re.sub("_(lower|upper)$", "", macro)], Fraction(text)
        step = value * Fraction(10, 10**digits)
        if sign != ">=":
            assert bound.upper <= value <= bound.upper + step
        if sign != "<=":
            assert bound.lower - step <= value <= bound.lower


def test_an_interval_has_no_single_number():
    macros = numbers(render_report(CERTIFICATES / "non-norm.json", format="latex", digits=1))
    assert "t2_mean_cost_squared" not in macros
    assert macros["t2_mean_cost_squared_lower"] == (">=", "1")
    assert macros["t2_mean_cost_squared_upper"] == ("<=", "2")


def test_the_ends_of_an_interval_keep_their_names_when_it_is_one_point():
    macros = numbers(render_report(ZERO_ONE, format="latex"))
    names = ["zero_one_max_se", "zero_one_max_se_lower", "zero_one_max_se_upper"]
    assert [macros[name] for name in names] == [("=", "306")] * 3


@needs_latex
def test_the_shipped_report_compiles_within_its_margins(tmp_path):
    result = run("report", "--format", "latex", "--standalone")
    status, log, text = pdflatex(tmp_path, result.stdout)
    assert status == 0, log
    assert "Overfull" not in log and "Missing character" not in log
    assert text.count("Certified Theorem") == len(list(CERTIFICATES.glob("*.json*")))
    assert Certificate.load(ZERO_ONE).verdict.sha256 in squeezed(text)
    assert "minMaxSE=306/ε2" in squeezed(text)
    assert "Bollobás" in text.replace("a\u0301", "á").replace("´\na", "á").replace("´a", "á")


@needs_latex
def test_in_the_preamble_the_fragment_defines_numbers_and_prints_nothing(tmp_path):
    fragment(tmp_path, ZERO_ONE, BINARY)
    body = r"\section{\certified{zero-one}{n}} $\certified{zero-one}{zero_one_max_se}$"
    body += r" (\certified{tree-binary}{max_constant})\thispagestyle{empty}"
    status, log, text = pdflatex(tmp_path, manuscript(r"\input{results}", body))
    assert status == 0, log
    assert text.split() == ["1", "1024", "306", "(2)"]
    assert "incomplete" not in log


@needs_latex
@pytest.mark.parametrize(
    ("use", "known"),
    [
        (r"\certified{tree-binary}{n}", "quantities are sha256, max_constant, mean_constant."),
        (r"$\certified{zero_one}{n}$", "certificates are tree-binary, zero-one."),
        (r"\section{\certified{}{}}", "certificates are tree-binary, zero-one."),
    ],
)
def test_a_wrong_name_is_an_error_that_lists_the_known_ones(tmp_path, use, known):
    fragment(tmp_path, ZERO_ONE, BINARY)
    status, log, _ = pdflatex(tmp_path, manuscript(r"\input{results}\input{results}", use))
    assert status != 0 and "No number is certified as" in log and known in log


FRENCH = r"\usepackage[french]{babel}"


@needs_latex
@needs_tex_file("cleveref.sty")
@needs_tex_file("french.ldf")
@pytest.mark.parametrize(
    "preamble",
    [
        r"\usepackage{amsthm,hyperref,cleveref}\input{results}",
        FRENCH + r"\usepackage{cleveref}\input{results}\let\autoref\Cref",
        r"\input{results}" + FRENCH + r"\usepackage{hyperref,cleveref}",
    ],
    ids=["amsthm", "french", "packages last"],
)
def test_references_name_the_theorem(tmp_path, preamble):
    fragment(tmp_path, ZERO_ONE, BINARY)
    uses = [rf"\{macro}{{certified:zero-one}}" for macro in ("ref", "cref", "Cref", "autoref")]
    uses += [r"\namecref{certified:zero-one}", r"\cref{certified:tree-binary,certified:zero-one}"]
    source = manuscript(preamble, "\n\n".join([*(f"({use})" for use in uses), r"\input{results}"]))
    pdflatex(tmp_path, source)
    status, log, text = pdflatex(tmp_path, source)
    assert status == 0 and "undefined" not in log, log
    name = "CertifiedTheorem"
    assert squeezed(text).startswith(f"(2){f'({name}2)' * 3}({name})({name}s1and2)")


@needs_latex
@needs_tex_file("beamer.cls")
def test_the_fragment_fits_a_slide_or_breaks_across_several(tmp_path):
    fragment(tmp_path, "base-max-0016", ZERO_ONE, name="a.tex")
    fragment(tmp_path, "base-max-0004", "base-max-0008", "non-norm", name="b.tex")
    frames = [r"\begin{frame}{One}\input{a}", r"\begin{frame}[allowframebreaks]{More}\input{b}"]
    body = "\n".join(rf"{frame}\end{{frame}}" for frame in frames)
    status, log, text = pdflatex(tmp_path, manuscript("", body, kind="beamer"))
    assert status == 0 and "Overfull" not in log, log
    first, *others = (page.count("Certified Theorem") for page in text.split("\f")[:-1])
    assert first == 2 and sum(others) == 3 and len(others) > 1


@needs_latex
def test_the_authors_claims_come_before_the_derived_bounds(tmp_path):
    claims = ["max_constant <= 0.47", "mean_constant <= 1/4"]
    path = copy_of("tree-k-ary-17", tmp_path / "x.json", claims=claims)
    source = render_report(path, format="latex", standalone=True, digits=4)
    text = squeezed(pdflatex(tmp_path, source)[2]).partition("CertifiedTheorem")[2]
    assert re.findall(r"SE≤(.*?)\(1\+o", text) == ["0.47", "(1/4)", "0.4686", "0.2343"]


@needs_latex
def test_a_tower_is_an_upper_bound_and_a_floor_a_lower_one(tmp_path):
    (tmp_path / "tower.json").write_bytes(encode("mechanism", TOWER))
    (tmp_path / "floor.json").write_bytes(encode("lower-bound", FLOOR))
    status, log, text = pdflatex(tmp_path, render_report(tmp_path, format="latex", standalone=True))
    assert status == 0 and "Overfull" not in log, log
    for statement in (
        "For n = 9, every factorization Tn = LR, with any real entries, has MaxSE ≥ 2.",
        "MeanSE ≥ 0.0253068 (1 − o(1))",
        "For n = 30, there is a factorization Tn = LR with MaxSE ≤",
        "proofs/tower.md",
    ):
        assert squeezed(statement) in squeezed(text)


@needs_latex
def test_two_reports_cannot_give_one_name_to_two_certificates(tmp_path):
    fragment(tmp_path, copy_of("tree-binary", tmp_path / "a" / "x.json"), name="a.tex")
    fragment(tmp_path, copy_of("tree-smooth", tmp_path / "b" / "x.json"), name="b.tex")
    status, log, _ = pdflatex(tmp_path, manuscript(r"\input{a}\input{b}", "text"))
    assert status != 0 and "Two different certificates are called x" in log


@needs_latex
def test_the_fragment_fits_a_two_column_manuscript_with_the_usual_packages(tmp_path, monkeypatch):
    monkeypatch.chdir(CERTIFICATES)
    fragment(tmp_path, "zero-one.json", "base-max-0016.json", name="a.tex")
    fragment(tmp_path, "non-norm.json", name="b.tex")
    preamble = r"\usepackage{amsmath,amsthm,array,hyperref}\input{a}\input{b}"
    body = r"\certified{zero-one}{n} \input{a} \input{b} \certified{zero-one}{n}"
    status, log, text = pdflatex(tmp_path, manuscript(preamble, body, "twocolumn"))
    assert status == 0 and "Overfull" not in log, log
    assert text.count("Certified Theorem") == 3


@needs_latex
def test_names_and_titles_come_out_as_plain_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    awkward_certificates(tmp_path / "in")
    (tmp_path / "x.tex").write_text("SMUGGLED")
    source = render_report("in", format="latex", standalone=True)
    assert source.isascii() and all(line.isprintable() for line in source.split("\n"))
    status, log, text = pdflatex(tmp_path, source)
    assert status == 0, log
    assert "Overfull" not in log and "Missing character" not in log and "SMUGGLED" not in text
    for title in AWKWARD:
        start = re.split(" Erd|Ελλ", plain(title))[0].encode("ascii", "backslashreplace").decode()
        assert f"nothingchecks:{squeezed(start)}" in squeezed(text)
    assert "\\u4e2d\\u6587" in squeezed(text)  # pdflatex has no glyphs for these


@needs_latex
def test_greek_letters_and_common_symbols_print_as_themselves(tmp_path):
    title = f"λ-CGD, “ε ≤ 1” – ℓ₂ {' '.join(MATHS)} ά"
    path = copy_of("tree-binary", tmp_path / "x.json", title=title)
    status, log, text = pdflatex(tmp_path, render_report(path, format="latex", standalone=True))
    assert status == 0 and "Missing character" not in log, log
    assert 'λ-CGD,"ε≤1"-ℓ2αβγδεζηθικλ' in squeezed(text) and "\\u" not in text


@needs_latex
def test_very_long_numbers_stay_on_the_page(tmp_path):
    tables = json.loads(BINARY.read_bytes())["witness"]
    witness = {"n": str(10**150), "cascade": tables, "level_weights": [1]}
    path = tmp_path / "long.json"
    copy_of("tree-binary", path, kind="mechanism", witness=witness, claims=["n >= 1"])
    status, log, text = pdflatex(tmp_path, render_report(path, format="latex", standalone=True))
    assert status == 0 and "Overfull" not in log, log
    assert f"n={10**150}," in squeezed(text)
