"""The command line."""

import gzip
import hashlib
import os
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.standalone.support import EXAMPLE, FALSE
from tests.standalone.witnesses import extreme, large
from tests.support import CERTIFICATES, run


def run_alone(folder):
    command = [sys.executable, "-I", "-S", "-X", "utf8=0", shutil.copy(second.__file__, folder)]
    return subprocess.run(command, capture_output=True, env=os.environ | {"LC_ALL": "C"})


def test_alone_it_checks_the_certificates_beside_it(tmp_path):
    assert run_alone(tmp_path).returncode == 2
    shutil.copytree(CERTIFICATES, tmp_path / "certificates")
    files = list(CERTIFICATES.rglob("*.json*"))
    result = run_alone(tmp_path)
    assert result.returncode == 0
    assert f"{len(files)} of {len(files)} verified".encode() in result.stdout
    assert all(hashlib.sha256(x.read_bytes()).hexdigest().encode() in result.stdout for x in files)


def test_the_output_is_plain_ascii_rounded_outward(tmp_path):
    titled = FALSE.replace(b'"kind"', b'"title": "\\u001b[2J\\nVERIFIED", "kind"')
    (tmp_path / "é\x1b[31m\nVERIFIED.json").write_bytes(titled)
    result = run_alone(tmp_path)
    assert result.returncode == 1
    assert re.fullmatch(rb"REJECTED[ -~\n]*", result.stdout) and b"\nVERIFIED" not in result.stdout
    assert b"9999  NOT ESTABLISHED" in result.stdout
    assert b"left_max_norm <= 1.73205080757\n" in result.stdout  # √3 = 1.732050807568…


def test_each_claim_is_put_in_words_and_an_answer_comes_last(tmp_path, capsys):
    for name in "ab":
        (tmp_path / f"{name}.json").write_bytes(EXAMPLE)
    assert second.main([str(tmp_path)]) == 0
    assert "has a mean squared error of at most 11/2 / eps^2." in capsys.readouterr().out
    assert second.main([str(tmp_path), "--require", "n>=1"]) == 0
    output = capsys.readouterr().out
    assert output.endswith("at n = 2.\n  n>=1. The length of the stream is at least 1.\n")
    assert "a.json:\n  It is for the workload prefix, Laplace noise and one" in output
    assert "b.json" not in output and "derived" not in output


@pytest.mark.parametrize("name", ["mse", "MeanSE"])
def test_a_wrong_quantity_gets_a_suggestion(capsys, name):
    assert second.main(["--require", f"{name} <= 1"]) == 2
    assert capsys.readouterr().err.endswith("try mean_se\n")


@given(extreme | st.builds(Fraction, large), st.sampled_from([1, -1]))
def test_printed_bounds_enclose_the_number(size, sign):
    low, high = (Fraction(second.rounded(sign * size, side)) for side in (">=", "<="))
    assert low <= sign * size <= high <= low + abs(size) / 10**11


@pytest.mark.parametrize(
    ("paths", "flags", "status"),
    [
        ("good", [], 0),
        ("good false.json", [], 1),
        (".", [], 2),
        ("good empty", [], 2),
        ("good missing.json", [], 2),
        ("good", ["--require=max_constant ≤ 2.5e-1"], 0),
        ("good", ["--require=max_constant <= 2^-3"], 1),
        ("good", ["--require=n = 2", "--require=max_se<=1_0"], 0),
        ("good", ["--require=n = 2", "--require=max_constant <= 1/4"], 1),
        ("good false.json", ["--require=n = 2"], 1),
        ("good", ["--require=max_se <= 6"], 2),
        ("good/a.json good/a.json", ["--require=max_se <= 6"], 0),
        ("good/a.json", ["--require=max_se < 7"], 2),
        ("good/a.json", ["--require=max_se <= 1/0"], 2),
        ("good/a.json", ["--require=max_se <= 1e999999999"], 2),
        ("good/a.json", ["--require=error <= 7"], 2),
        ("good", ["--limit=dimension=1"], 2),
        ("good", ["--limit=file_bytes=1e6"], 0),
        ("good", ["--limit=file_bytes=0"], 2),
        ("good", ["--limit=size=5"], 2),
    ],
)
def test_the_exit_statuses_are_those_of_certify_check(tmp_path, monkeypatch, paths, flags, status):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(second, "LIMITS", dict(second.LIMITS))
    for folder in "good/below", "empty":
        Path(folder).mkdir(parents=True)
    smooth = gzip.compress((CERTIFICATES / "tree-smooth.json").read_bytes())
    files = {"good/a.json": EXAMPLE, "good/below/b.JSON.gz": smooth, "good/._a.json": b""}
    for name, data in (files | {"false.json": FALSE, "cut.json": EXAMPLE[:-9]}).items():
        Path(name).write_bytes(data)
    arguments = [*paths.split(), *flags]
    assert second.main(arguments) == run("check", *arguments).exit_code == status
