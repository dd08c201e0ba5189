"""The public API, as docs/library.md describes it."""

import re
import runpy

import pytest

import certify
from tests.support import CERTIFICATES, ROOT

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
