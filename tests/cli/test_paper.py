"""`certify check --paper`"""

import json
import shutil
from fractions import Fraction

import pytest

from certify.checking import paper_check
from certify.checking.paper_check import NUMERIC_RESULTS
from tests.support import CERTIFICATES, run


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A copy of the shipped certificates, for the results that need no large matrix."""
    quick = tuple(
        each for each in NUMERIC_RESULTS if each.certificate[-4:] not in ("0256", "0512", "1024")
    )
    shutil.copytree(CERTIFICATES, tmp_path / "certificates")
    monkeypatch.setattr(paper_check, "NUMERIC_RESULTS", quick)
    monkeypatch.setattr(paper_check, "shipped", lambda name: tmp_path / name)
    return tmp_path / "certificates"


def test_every_figure_follows_and_every_numbered_result_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("zero-one", "zero-one.json"):  # the user's own files play no part
        (tmp_path / name).write_text("{}")
    result = run("check", "--paper", "--json")
    printed = json.loads(result.stdout)
    assert result.exit_code == printed["exit_status"] == 0
    for figure in (figure for each in printed["results"] for figure in each["figures"]):
        _, relation, number = figure["paper"].split()
        assert relation == ">=" or Fraction(figure["ours"]["upper"]) <= Fraction(number)
        assert relation == "<=" or Fraction(figure["ours"]["lower"]) >= Fraction(number)
    names = {each["name"] for each in printed["results"] + printed["not_checked"]}
    numbers = {name.split()[1] for name in names if name.startswith(("The", "Lem", "Pro", "Cla"))}
    assert " ".join(sorted(numbers)) == "1.1 2.1 2.3 2.5 2.6 3.1 4.1 4.2 5.1 5.2 5.3 5.4 A.1 B.1"
    assert sum(len(e["figures"]) for e in printed["results"] if "Table 2" in e["name"]) == 36


def test_the_text_says_whose_the_matrices_are_and_what_is_only_prose(folder):
    result = run("check", "--paper")
    assert result.exit_code == 0
    assert "not the authors' matrices" in result.stdout and "in prose only" in result.stdout
    assert "FAILED" not in result.stdout


@pytest.mark.parametrize(
    ("name", "change", "lost"),
    [
        ("tree-k-ary-17", "tree-binary", "Table 1, k-ary"),  # true, but weaker
        ("base-max-0008", "base-max-0016", "Table 2, k = 8"),  # better, but of another size
        (
            "non-norm",
            lambda text: text.replace('"coefficient":1,', '"coefficient":2,'),
            "Lemma 5.2",
        ),
        ("zero-one", lambda text: text[:-20], "Theorem 4.1"),
        ("tree-smooth", None, "Table 1, smooth"),
    ],
)
def test_a_weakened_damaged_or_missing_certificate_gives_status_1(folder, name, change, lost):
    path = folder / f"{name}.json"
    if change is None:
        path.unlink()
    elif callable(change):
        path.write_text(change(path.read_text()))
    else:
        shutil.copy(folder / f"{change}.json", path)
    result = run("check", "--paper")
    assert result.exit_code == 1
    assert f"{lost} does NOT follow from {name}" in result.stdout
    assert "Table 1, binary does NOT" not in result.stdout


@pytest.mark.parametrize("more", [["zero-one"], ["--require", "n = 2"], ["--noise", "gaussian"]])
def test_it_answers_no_other_question(more):
    assert run("check", "--paper", *more).exit_code == 2
