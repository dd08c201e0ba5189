"""A true answer must not make its reader believe something false."""

import json

import numpy as np
import pytest

import certify
from tests.checking.witnesses import ball, padded
from tests.support import run


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_cost_that_is_all_padding_says_so_wherever_it_is_shown():
    useless = padded(np.eye(4) / 2**40, np.zeros((4, 4)), 1)
    paths = [f"{number}.json" for number in range(4)]
    for path in paths:
        useless.save(path)
    question = ["--noise", "gaussian", "--require"]
    shown = [
        run("check", paths[0]).stdout.partition("Derived from")[0],
        run("check", *paths).stdout,
        run("check", paths[0], "--json").stdout,
        run("check", paths[0], *question, "sensitivity <= 1").stdout.partition("met by")[2],
        run("check", paths[0], *question, "mean_cost <= 1").stdout.partition("NOT met")[2],
    ]
    result = certify.check(*paths, noise="gaussian", require=["n = 4", "mean_cost <= 2"])
    shown += map(repr, (useless, result, result.files[0], result.files[0].verdict))
    for text in shown:
        assert "some factorization" in text and "padding is up to 100" in text and "n = 4" in text


@pytest.mark.parametrize(
    ("own", "asked", "remark"),
    [
        ({}, {"participations": 100, "separation": 4}, "Only one participation fits into n = 4"),
        ({}, {"separation": 9}, "Only one participation fits into n = 4"),
        ({"separation": 2}, {"participations": 3, "separation": 2}, "Only 2 participations fit"),
        ({"separation": 2}, {"participations": 2, "separation": 2}, None),
        ({"separation": 2}, {"separation": 2}, None),
        ({"epochs": 2}, {"epochs": 2}, None),
    ],
)
def test_the_answer_says_when_fewer_participations_fit(own, asked, remark):
    ball([1, 0, 0, 0], **own).save("c.json")
    flags = ["--noise=gaussian", *(f"--{name}={value}" for name, value in asked.items())]
    result = certify.check("c.json", noise="gaussian", **asked)
    assert result and result.to_json()["certificates"][0]["n"] == 4
    for text in run("check", "c.json", *flags).stdout, json.dumps(result.to_json()), repr(result):
        assert "n = 4" in text and (remark in text if remark else "Only" not in text)


def test_a_proof_result_keeps_the_question():
    result = certify.prove("absent.json", require=["n = 4"], epochs=2)
    assert (result.requirements, result.shipped, result.asked.epochs) == (("n = 4",), False, 2)


def test_counting_shows_its_costs_in_one_line():
    lines = run("check", "base-max-0004").stdout.splitlines()
    (line,) = (line for line in lines if "_cost" in line)
    assert "max_cost <= " in line and "mean_cost <= " in line


@pytest.mark.parametrize("command", ["check", "prove"])
def test_no_verdict_rests_on_a_guessed_workload(command):
    rows = [np.arange(3), *np.tri(3)]
    padded(np.eye(3), np.tri(3), 0, workload=np.tri(3)).save("c.json")
    np.savetxt("W.csv", rows, "%d", ",")
    refused = run(command, "c.json", "--noise", "gaussian", "--workload", "W.csv")
    assert (refused.exit_code, refused.stdout) == (2, "") and "numpy.save" in refused.stderr
    np.save("W.npy", rows)
    assert run("check", "c.json", "--noise", "gaussian", "--workload", "W.npy").exit_code == 1


def test_a_toeplitz_workload_is_its_column_padded_with_zeros():
    certificate = ball([1, 0, 0, 0], workload=np.array([2, 0.5]))
    assert certificate.verdict.bounds["max_cost"].upper ** 2 == pytest.approx(4.25)
    certificate.save("c.json")
    columns = {(2, 0.5): 0, (2, 0.5, 0, 0): 0, (2, 0.5, 0, 1e-300): 1, (2, 0.5, 0, 0, 1): 1}
    flags = "--noise", "gaussian", "--workload", "toeplitz:w"
    for column, status in columns.items():
        for shaped in column, [column]:
            np.savetxt("w", shaped, delimiter=",")
            assert run("check", "c.json", *flags).exit_code == status
        assert certify.check("c.json", noise="gaussian", workload=column).exit_status == status
    assert "5 entries, for 4 steps" in run("check", "c.json", *flags).stdout
    assert "--workload toeplitz:FILE --noise" in run("check", "c.json", "--epochs", "2").stdout
    np.savetxt("w", np.tri(4))
    assert run("check", "c.json", *flags).exit_code == 2


def test_a_long_column_never_becomes_a_matrix():
    n = 70_000  # past the limit on a side of a matrix
    column = np.ones(n)
    np.save("w.npy", column)
    stated = certify.check("tree-binary", workload="toeplitz:w.npy").asked
    assert stated.workload_at(n).first_column() == [1] * n
    assert stated.witness_fields(n)["workload"]["column"].width <= certify.Limits().dimension
