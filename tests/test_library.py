"""The public API, as docs/library.md describes it."""

import re
import runpy
from fractions import Fraction

import pytest

import certify
from tests.support import CERTIFICATES, ROOT, run

PAGE = (ROOT / "docs/library.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", certify.__all__)
def test_every_public_name_loads_and_is_documented(name):
    assert getattr(certify, name).__name__ == name
    assert re.search(rf"`{name}\b", PAGE)


def test_the_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "example.py").write_text(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1])
    assert runpy.run_path("example.py")["result"]


def test_a_failure_is_false_and_never_a_certificate(tmp_path):
    false = (CERTIFICATES / "tree-binary.json").read_bytes().replace(b"<= 2", b"<= 1")
    (tmp_path / "false.json").write_bytes(false)
    result = certify.check(tmp_path)
    assert not result
    assert not result.files[0].verdict
    with pytest.raises(certify.Rejected, match=r"false\.json"):
        certify.Certificate.load(tmp_path / "false.json")
    with pytest.raises(certify.InputError):
        certify.Certificate(false[:-5])


def test_a_float_is_refused_where_an_exact_number_is_needed():
    with pytest.raises(certify.InputError, match="int or a Fraction"):
        certify.emit_cascade([[1], [1]], [[0.1]])


def public_objects():
    """One of each public class, and large ones where there is a choice."""
    plan = certify.plan(10**6, "mean", using=certify.Certificate.load("plan-mean-1e6"))
    result = certify.check("base-mean-0064", require=["n = 64", "mean_se <= 1/3"])
    factors = certify.factors_of(certify.Certificate.load("base-mean-0016"))
    proved = certify.prove(CERTIFICATES / "README.md")  # unreadable, so that Coq is not needed
    verdict = result.files[0].verdict
    return [
        *(plan, plan.best, plan.certificate, certify.Counter(plan, epsilon=1)),
        *(result, result.files[0], verdict, verdict.bounds["max_constant"], certify.Limits()),
        certify.compare("base-mean-0016", metric="mean"),
        *(factors, factors.errors(), proved, proved.proofs[0]),
        *(certify.InputError("bad"), certify.Rejected("false")),
        certify.SearchInterrupted(plan.certificate),
    ]


def test_every_public_object_prints_a_short_summary():
    objects = public_objects()
    public = (getattr(certify, name) for name in certify.__all__)
    assert {type(each) for each in objects} == {each for each in public if isinstance(each, type)}
    for each in objects:
        assert len(repr(each)) <= 600 and " at 0x" not in repr(each), type(each)


def test_the_version_is_the_one_that_the_command_prints():
    assert re.fullmatch(r"\d+\.\d+\.\d+", certify.__version__)
    assert certify.__version__ in run("--version").stdout


def test_a_summary_never_shows_part_of_a_number():
    assert (
        repr(certify.Bound(lower=Fraction(2), upper=Fraction(10**300))) == "<Bound >= 2 and <= …>"
    )
