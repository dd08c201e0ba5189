"""A certificate answers a question only if its problem is the one that was asked."""

import json
import shlex
from itertools import product

import numpy as np
import pytest

import certify
from certify.checking.stated_problem import flags_for, stated_problem
from certify.emit.writing import certificate_for
from certify.kernel.reader import Matrix
from tests.support import run

N = 12
TABLE = np.arange(2 * N).reshape(2, N) / 8
WORKLOADS = [
    "prefix",
    "means",
    "window:3",
    "window:4",
    "decay:1/3",
    "momentum:1/3",
    TABLE,
    TABLE + 1,
]
PARTICIPATIONS = [
    {},
    {"epochs": 3},
    {"participations": 3, "separation": 4},
    {"participations": 2, "separation": 4},
    {"participations": 3, "separation": 3},
]
PROBLEMS = [
    {"workload": workload, "noise": noise, **participation}
    for workload, noise, participation in product(
        WORKLOADS, ["laplace", "gaussian"], PARTICIPATIONS
    )
]


def certified(**problem):
    """L = 0 and R = I, so that the padding does all the work."""
    stated = stated_problem(**problem)
    factors = {
        "left": Matrix([[0] * N] * stated.workload_at(N).height, 1),
        "right": Matrix(np.eye(N, dtype=int).tolist(), 1),
        "padding": 1,
        "change": Matrix([[1]], 1),
    }
    return certificate_for("workload", stated.witness_fields(N) | {"factors": factors})


def test_each_certificate_meets_a_requirement_for_its_own_problem_alone():
    certificates = [certified(**problem) for problem in PROBLEMS]
    result = certify.check(*certificates, require=[f"n = {N}", "sensitivity >= 1"])
    assert result.established_by == result.files[:1]  # no keyword states the problem of counting
    for file, problem in zip(result.files, PROBLEMS, strict=True):
        asked = certify.CheckResult(
            result.files, result.requirements, False, stated_problem(**problem)
        )
        assert asked.established_by == (file,)


@pytest.mark.parametrize("problem", PROBLEMS[1:60:7])
def test_the_message_gives_flags_that_match(tmp_path, problem):
    path = tmp_path / "c.json"
    certificate = certified(**problem)
    certificate.save(path)
    refused = run("check", path, "--require", "sensitivity >= 1")
    flags = flags_for(certificate.verdict.problem)
    assert refused.exit_code == 1 and f"The flags that match it are {flags}\n" in refused.stdout
    met = run("check", path, "--require", "sensitivity >= 1", *shlex.split(flags))
    assert met.exit_code == 0 and f"For {certificate.verdict.subject}, the" in met.stdout
    assert run("check", path).exit_code == 0


@pytest.mark.parametrize(
    ("own", "asked"),
    [
        ({"participations": 3, "separation": 4}, {"separation": 4}),
        ({"participations": 3, "separation": 4}, {"participations": 50, "separation": 4}),
        ({"noise": "laplace"}, {"epochs": 1}),
        ({"noise": "laplace"}, {"separation": N}),
        ({"workload": "decay:0.5"}, {"workload": "decay:1/2"}),
    ],
)
def test_two_spellings_of_one_problem_match(own, asked):
    assert certify.check(certified(**own), **asked)


def test_a_list_of_paths_is_told_to_unpack_itself():
    with pytest.raises(certify.InputError, match=r"check\(\*paths\)"):
        certify.check(["tree-binary", "tree-smooth"])


def test_a_workload_from_a_file_is_compared_with_no_requirement(tmp_path):
    certified(workload=TABLE).save(tmp_path / "c.json")
    np.savetxt(tmp_path / "same.csv", TABLE, delimiter=",")
    np.save(tmp_path / "near.npy", np.nextafter(TABLE, 9))
    np.save(tmp_path / "narrow.npy", TABLE[:, 1:])
    statuses = {
        name: run("check", tmp_path / "c.json", "--workload", tmp_path / name).exit_code
        for name in ("same.csv", "near.npy", "narrow.npy", "absent.npy")
    }
    assert statuses == {"same.csv": 0, "near.npy": 1, "narrow.npy": 1, "absent.npy": 2}


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--workload prefix --noise laplace --participations 1", 0),
        ("--noise gaussian", 1),
        ("--workload means", 1),
        ("--separation 1000", 1),
        ("--epochs 2", 1),
    ],
)
def test_the_other_kinds_are_about_counting(flags, status):
    result = run("check", "base-max-0004", "--require", "n = 4", "--json", *flags.split())
    assert result.exit_code == status
    assert json.loads(result.stdout)["certificates"][0]["problem"] == {
        "workload": "prefix",
        "noise": "laplace",
        "participations": 1,
        "separation": 1,
        "epochs": False,
    }


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--workload momentum", "needs a number, as in momentum:0.9"),
        ("--workload decay:1.5", "from 0 to 1"),
        ("--workload window:2.5", "whole number"),
        ("--workload prefx", "no workload or file is called 'prefx'"),
        ("--epochs 2 --separation 3", "either --epochs, or"),
        ("--participations 0", "at least 1"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(flags, cause):
    result = run("check", "tree-binary", *flags.split())
    assert result.exit_code == 2 and cause in result.stderr
