"""What a new user types or pipes gets what they meant, or advice, and never another verdict."""

import bz2
import gzip
import json
import lzma
import os
import shutil
import subprocess
import sys
import tarfile

import pytest

from certify.checking.certificate import Certificate
from certify.standalone import check as second
from tests.report.support import copy_of
from tests.support import CERTIFICATES, ROOT, run

BINARY = CERTIFICATES / "tree-binary.json"
CHECKERS = {"certify": ["-m", "certify", "check"], "check.py": ["-I", "-S", second.__file__]}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def status_of(*arguments, **streams):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, timeout=120, **streams).returncode


@pytest.mark.parametrize("checker", CHECKERS)
def test_a_reader_that_leaves_changes_no_verdict(tmp_path, checker):
    false = copy_of("tree-binary", tmp_path / "false.json", claims=["max_constant <= 1"])
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        statuses = [
            status_of(*CHECKERS[checker], *words, stdout=pipe, stderr=pipe)
            for words in ([BINARY], [false], [BINARY, "--require", "nonsense"])
        ]
    assert statuses == [0, 1, 2]
    assert status_of(*CHECKERS[checker], BINARY, preexec_fn=lambda: os.closerange(1, 3)) == 0


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("checker", CHECKERS)
def test_output_that_is_lost_is_an_error_and_not_a_verdict(checker):
    with open("/dev/full", "wb") as full:
        assert status_of(*CHECKERS[checker], BINARY, stdout=full) == 2


@pytest.mark.parametrize(
    "command",
    [
        "check",
        "report",
        "bundle -o anc",
        "export coq -o tables.v",
        "plan --length 4 --metric max --using",
    ],
)
def test_a_shipped_certificate_goes_by_its_name(command):
    assert run(*command.split(), "tree-binary").exit_code == 0


def test_a_real_file_wins_and_a_shipped_one_is_announced(tmp_path):
    assert "shipped" in run("check", "tree-binary").stderr
    assert Certificate.load("tree-binary").data == BINARY.read_bytes()
    copy_of("tree-binary", tmp_path / "tree-binary", claims=["max_constant <= 1"])
    result = run("check", "tree-binary")
    assert result.exit_code == 1 and "shipped" not in result.output


@pytest.mark.parametrize("name", ["tree-binary.json", "./tree-binary", "tree-binery"])
def test_a_missing_file_of_the_users_is_never_taken_for_a_shipped_one(name):
    result = run("check", name)
    assert result.exit_code == 2 and "write tree-binary" in result.stdout


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("mse", "mean_se"),
        ("MeanSE", "mean_se"),
        ("mean-squared-error", "mean_se"),
        ("MaxSE", "max_se"),
        ("error", "max_se or mean_se"),
        ("N", "n"),
        ("max_konstant", "max_constant"),
    ],
)
def test_a_wrong_quantity_gets_the_right_suggestion(name, meant):
    for command in "check tree-binary --require", "emit tree binary -o x.json --claim":
        result = run(*command.split(), f"{name} <= 1")
        assert result.exit_code == 2 and result.stderr.endswith(f"did you mean {meant}?\n")


@pytest.mark.parametrize(
    ("command", "meant"),
    [
        ("check --claim", "--require"),
        ("emit tree binary --require", "--claim"),
        ("plan --size", "--length"),
        ("search factorization --length", "--size"),
        ("count --using", "--plan"),
    ],
)
def test_a_flag_of_another_command_gets_the_right_suggestion(command, meant):
    result = run(*command.split(), "1")
    assert result.exit_code == 2 and meant in result.stderr.partition("Did you mean")[2]


@pytest.mark.parametrize("stray", [{"learning_rate": 0.1}, {"format": "pdf"}, [1, 2]])
def test_stray_json_in_a_folder_is_named_with_its_cure(tmp_path, stray):
    shutil.copy(BINARY, tmp_path)
    (tmp_path / "config.json").write_text(json.dumps(stray))
    for command in "check", "report":
        result = run(command, ".")
        assert result.exit_code == 2
        assert "config.json" in result.output and "name those files" in result.output


def test_an_archive_is_named_with_its_cure(tmp_path):
    run("bundle", BINARY, "-o", "x.zip")
    (tmp_path / "x.json.xz").write_bytes(lzma.compress(BINARY.read_bytes()))
    (tmp_path / "x.bz2").write_bytes(bz2.compress(BINARY.read_bytes()))
    with tarfile.open("x.tgz", "w:gz") as archive:
        archive.add(BINARY, "x.json")
    cures = {"x.zip": "unzip", "x.json.xz": "xz -d", "x.bz2": "bzip2 -d", "x.tgz": "tar xf"}
    for name, cure in cures.items():
        result = run("check", name)
        assert result.exit_code == 2 and cure in result.stdout
    (tmp_path / "x.json.gz").write_bytes(gzip.compress(BINARY.read_bytes()))
    result = run("check", ".")
    assert result.exit_code == 0 and "x.json.xz is passed over" in result.stderr


@pytest.mark.parametrize(
    "command",
    [
        "emit tree binary -o -",
        "emit tree binary -o x.json.xz",
        "plan --length 4 --metric max -o -",
        "bundle tree-binary -o -",
        "plot -o -",
    ],
)
def test_an_output_that_cannot_be_what_its_name_says_is_refused(command):
    assert run(*command.split()).exit_code == 2 and os.listdir() == []


def test_a_report_goes_to_a_dash_as_to_no_file():
    assert run("report", BINARY, "-o", "-").stdout == run("report", BINARY).stdout
    assert os.listdir() == []
