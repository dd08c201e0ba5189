"""`certify check`: paths, requirements, output and exit statuses."""

import gzip
import hashlib
import json
import shutil
import subprocess
import sys

import pytest

from certify.checking.check import check
from tests.support import CERTIFICATES, ROOT, run

BINARY = CERTIFICATES / "tree-binary.json"


def changed(path, source=BINARY, **fields):
    path.write_text(json.dumps(json.loads(source.read_text()) | fields))
    return path


def requiring(*claims):
    return [word for claim in claims for word in ("--require", claim)]


def test_one_certificate_is_described_in_full():
    result = run("check", BINARY)
    assert result.exit_code == 0
    assert hashlib.sha256(BINARY.read_bytes()).hexdigest() in result.stdout
    assert "factorizations whose max squared error is at most 2" in result.stdout
    assert "the cascade theorem: proved" in result.stdout
    assert "tested, not proved" in result.stdout
    assert "shipped" not in result.stdout


def test_with_no_path_it_says_that_it_checked_the_shipped_certificates():
    result, count = run("check"), len(list(CERTIFICATES.glob("*.json")))
    assert result.exit_code == 0
    assert result.stdout.startswith("No path was given, so these are the certificates shipped")
    assert f"{count} of {count} verified." in result.stdout


def test_a_false_claim_is_named_with_the_derived_value(tmp_path):
    result = run("check", changed(tmp_path / "c.json", claims=["max_constant <= 1.99"]))
    assert result.exit_code == 1
    assert "'max_constant <= 1.99' is not established" in result.stdout
    assert "max_constant <= 2" in result.stdout
    assert "VERIFIED" not in result.stdout


def test_unreadable_wins_over_rejected_and_subfolders_count(tmp_path):
    shutil.copy(BINARY, tmp_path / "good.JSON")
    (tmp_path / "notes.txt").write_text("not a certificate")
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/loop").symlink_to(tmp_path)
    assert run("check", tmp_path).exit_code == 0
    changed(tmp_path / "deep/false.json", claims=["max_constant <= 1"])
    assert run("check", tmp_path).exit_code == 1
    changed(tmp_path / "empty.json", claims=[])
    assert run("check", tmp_path).exit_code == 2


def test_nothing_to_check_is_an_error(tmp_path):
    for path, cause in ((tmp_path, "no certificate"), (tmp_path / "x", "No such"), ("", "empty")):
        result = run("check", BINARY, path)
        assert (result.exit_code, cause in result.output) == (2, True)


def test_requirements_come_from_the_witness_not_from_the_claims(tmp_path):
    path = changed(tmp_path / "c.json", claims=["max_constant <= 100"])
    result = run("check", path, "--require", "mean_constant≤1e0")
    assert result.exit_code == 0
    assert f"Requirements met by {path}" in result.stdout
    result = run("check", path, "--require", "mean_constant <= 0.9")
    assert (result.exit_code, "proves only mean_constant <= 1" in result.stdout) == (1, True)


def test_the_answer_to_a_requirement_comes_last_and_alone(tmp_path):
    paths = [changed(tmp_path / f"{i}.json", title=str(i)) for i in range(5)]
    for claim, answer in ("max_constant <= 2", "met by"), ("max_constant <= 1", "NOT met"):
        output = run("check", tmp_path, *requiring(claim)).stdout
        assert output.split("\n\n")[-1].startswith(f"Requirements {answer}")
        assert not any(str(path) in output for path in paths[1:])
    changed(paths[4], claims=["max_constant <= 1"])
    output = run("check", tmp_path, *requiring("max_constant <= 2")).stdout
    assert f"REJECTED  {paths[4]}" in output and output.endswith("the exit status is 1.\n")


def test_one_certificate_must_meet_every_requirement():
    pair = [CERTIFICATES / "cascade-mean.json", CERTIFICATES / "non-norm.json"]
    claims = ["mean_constant <= 0.06", "psi_minimum >= 0"]
    assert [run("check", *pair, *requiring(claim)).exit_code for claim in claims] == [0, 0]
    assert run("check", *pair, *requiring(*claims)).exit_code == 1


def test_a_rejected_certificate_meets_no_requirement(tmp_path):
    path = changed(tmp_path / "c.json", claims=["max_constant <= 1"])
    assert check(path, require=["mean_constant <= 1"]).established_by == ()


def test_among_several_certificates_an_error_needs_a_length():
    pair = [CERTIFICATES / "base-max-0004.json", CERTIFICATES / "base-max-0008.json"]
    assert run("check", pair[0], *requiring("max_se <= 7")).exit_code == 0
    result = run("check", *pair, *requiring("max_se <= 7"))
    assert (result.exit_code, "requirement on n" in result.stderr) == (2, True)
    assert run("check", *pair, *requiring("max_se <= 7", "n = 4")).exit_code == 0
    assert run("check", *pair, *requiring("max_se <= 7", "n = 8")).exit_code == 1


@pytest.mark.parametrize(
    "flags", [requiring("max_konstant <= 1"), requiring("n < 3"), ["--limit", "speed=1"], ["-x"]]
)
def test_wrong_usage_exits_2(flags):
    assert run("check", BINARY, *flags).exit_code == 2


def test_json_output_keeps_its_documented_shape():
    report = json.loads(run("check", BINARY, "--json", *requiring("max_constant <= 2")).stdout)
    (entry,) = report.pop("certificates")
    assert report.pop("software")
    assert report == {
        "exit_status": 0,
        "shipped": False,
        "requirements": ["max_constant <= 2"],
        "established_by": [str(BINARY)],
    }
    assert (entry["status"], entry["kind"], entry["problems"]) == ("verified", "cascade", [])
    assert {"path", "sha256", "title", "claims", "notes"} < entry.keys()
    assert entry["bounds"]["max_constant"].items() > {"lower": None, "upper": "2"}.items()
    assert entry["rules"][0].keys() == {"name", "status", "source", "theorems"}


def test_a_title_or_a_name_cannot_pose_as_a_verdict(tmp_path):
    trick = "\x1b[2K\nVERIFIED \u202e"
    path = changed(tmp_path / f"{trick}.json", title=trick + "\ud800", claims=["n = 1"])
    output = run("check", path).stdout
    assert all(line.isprintable() for line in output.split("\n"))
    assert not any(line.lstrip().startswith("VERIFIED") for line in output.splitlines())


def test_a_gz_name_is_compressed_and_the_printed_digest_is_the_files(tmp_path):
    path = tmp_path / "tree.json.gz"
    written = run("emit", "tree", "binary", "-o", path).stdout
    assert json.loads(gzip.decompress(path.read_bytes()))["kind"] == "cascade"
    assert hashlib.sha256(path.read_bytes()).hexdigest() in written
    assert run("check", tmp_path).exit_code == 0


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_during_start_up_gives_no_traceback():
    script = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "flint":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
runpy.run_module("certify", run_name="__main__")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=ROOT)
    assert (done.returncode, done.stderr) == (130, b"")


def test_check_loads_no_heavy_library_and_survives_an_ascii_terminal():
    command = [sys.executable, "-X", "importtime", "-m", "certify", "check", BINARY]
    done = subprocess.run(command, capture_output=True, cwd=ROOT, env={"PYTHONIOENCODING": "cp437"})
    loaded = {line.split()[-1].split(".")[0] for line in done.stderr.decode().splitlines()}
    assert done.returncode == 0
    assert "flint" in loaded
    assert not loaded & {"numpy", "scipy", "sympy", "mpmath", "matplotlib"}
