import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from certify.checking.certificate import Certificate
from certify.kernel.lower_bound import closed_form
from tests.support import CERTIFICATES, ROOT, run


def search(*arguments, size=20):
    return run("search", "factorization", "--size", size, "--metric", "mean", *arguments)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(("size", "name"), [(1, "a.json"), (4, "a.json.gz"), (20, "a")])
def test_the_saved_matrices_are_the_certified_factorization(tmp_path, size, name):
    assert search("--save-matrices", "-o", tmp_path / name, size=size).exit_code == 0
    assert names_in(tmp_path) == sorted([name, "a.L.npy", "a.R.npy"])
    left, right = np.load(tmp_path / "a.L.npy"), np.load(tmp_path / "a.R.npy")
    assert left @ right == pytest.approx(np.tri(size), abs=1e-12)
    error = 2 * (left**2).sum() / size * abs(right).sum(axis=0).max() ** 2
    certified = Certificate.load(tmp_path / name).verdict.bounds["mean_se"].upper
    assert error == pytest.approx(float(certified), rel=1e-9)


def test_matrices_go_to_a_given_folder(tmp_path):
    (folder := tmp_path / "matrices").mkdir()
    assert search("-o", tmp_path / "a.json", "--save-matrices", folder, size=1).exit_code == 0
    assert names_in(folder) == ["a.L.npy", "a.R.npy"]


def test_a_found_cascade_passes_the_check(tmp_path):
    path = tmp_path / "cascade.json"
    assert run("search", "cascade", "--metric", "mean", "--radix", 17, "-o", path).exit_code == 0
    assert run("check", path, "--require", "mean_constant <= 0.0526").exit_code == 0


def test_a_found_budgeted_cascade_beats_the_plain_one(tmp_path):
    path = tmp_path / "budgeted.json"
    result = run("search", "cascade", "--budgeted", "--metric", "mean", "--seed", 5, "-o", path)
    assert result.exit_code == 0 and "budgeted-cascade" in result.stdout
    assert run("check", path, "--require", "mean_constant <= 0.0518").exit_code == 0


def test_a_budgeted_cascade_gives_no_plan(tmp_path):
    using = CERTIFICATES / "budgeted-cascade-max.json"
    result = run("plan", "--length", 9, "--metric", "max", "--using", using, "-o", tmp_path / "a")
    assert result.exit_code == 2
    assert "budgeted-cascade" in result.stderr
    assert names_in(tmp_path) == []


def test_a_budgeted_cascade_is_reported_and_bundled(tmp_path):
    path = CERTIFICATES / "budgeted-cascade-mean.json"
    assert "0.0517819" in run("report", path, "--format", "latex").stdout
    assert run("bundle", path, "-o", tmp_path).exit_code == 0
    assert "proofs/budgeted-cascade.md" in (tmp_path / "report.md").read_text(encoding="utf-8")
    assert (tmp_path / "proofs" / "budgeted-cascade.md").is_file()
    checker = [sys.executable, "-I", "-S", "check.py"]
    assert b"1 of 1 verified" in subprocess.check_output(checker, cwd=tmp_path)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--size", "0"], "at least 1"),
        (["--size", "1e9"], "the largest size is"),
        (["--size", "2.5"], "--size"),
        (["--seed", "-1"], "seed"),
        (["--save-matrices", "absent"], "does not exist"),
        (["-o", "absent/a.json"], "does not exist"),
    ],
)
def test_bad_usage_writes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = search("-o", "a.json", *arguments)
    assert result.exit_code == 2
    assert message in result.stderr
    assert names_in(tmp_path) == []


def test_ctrl_c_at_the_progress_bar_writes_the_best_so_far(tmp_path):
    arguments = ["search", "factorization", "--size", "600", "--metric", "max", "--save-matrices"]
    certificate = interrupt(arguments, b"max_constant about", tmp_path / "a.json")
    assert names_in(tmp_path) == ["a.L.npy", "a.R.npy", "a.json"]
    assert certificate.verdict.bounds["max_constant"].upper < 0.2


def test_sigterm_at_the_progress_bar_of_a_floor_writes_the_best_so_far(tmp_path):
    arguments = ["emit", "lower-bound", "--length", "200", "--search"]
    certificate = interrupt(arguments, b"the floor under", tmp_path / "a.json", signal.SIGTERM)
    assert certificate.verdict.bounds["optimal_mean_se"].lower >= closed_form(200)


def test_ctrl_c_at_the_progress_bar_of_a_plan_writes_the_best_so_far(tmp_path):
    arguments = ["plan", "--length", "4096", "--metric", "mean", "--search"]
    certificate = interrupt(arguments, b"mean_se at epsilon = 1 about", tmp_path / "a.json")
    assert certificate.verdict.bounds["mean_se"].upper < 148.8


def interrupt(arguments, label, path, stop=signal.SIGINT):
    """Send `stop` once the bar shows `label` on a terminal. Gives what is written to `path`."""
    terminal, stderr = pytest.importorskip("pty").openpty()
    path.write_text("an older file")
    with subprocess.Popen(
        [sys.executable, "-m", "certify", *arguments, "-o", path],
        cwd=ROOT,
        env={"TERM": "xterm", "COLUMNS": "100"},
        stdout=subprocess.DEVNULL,
        stderr=stderr,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(stderr)
        read_until(terminal, label)
        assert path.read_text() == "an older file"
        process.send_signal(stop)
        read_until(terminal, b"kept the best result so far")
    os.close(terminal)
    assert process.returncode == 130
    return Certificate.load(path)


def read_until(terminal, text):
    shown = b""
    while text not in shown:
        chunk = os.read(terminal, 4096)
        assert chunk, shown
        shown += chunk
