"""Flags that ask a question: the exit status is that of `certify check`, and no answer misleads."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.corpus import VALID, valid
from tests.standalone.support import encode, table
from tests.standalone.witnesses import entries_of, values
from tests.support import run

NAMES = [
    *["factorization", "cascade", "closed-form", "workload-exact", "workload-epochs"],
    *["workload-uncapped", "workload-column", "ball-counting", "ball-toeplitz", "thresholds"],
]
COUNTS = ["1", "2", "3", "100", "2.0", "4/2", "2^1", "1e0", " 1_0", "0", "-1", "1/2", "two", ""]
FLAGS = {
    "--workload": ["prefix", "means", "window:2", "momentum:.9", "decay:1", "decay:", "", "Prefix"],
    "--noise": ["laplace", "gaussian", "Gaussian", "cauchy", ""],
    "--participations": COUNTS,
    "--separation": COUNTS,
    "--epochs": COUNTS,
    "--limit": ["digits=1", "length=3", "dimension = 2", "claims=1e2", "table=0", "work", "n=1"],
    "--claim": ["n >= 1"],
    "--req": ["n >= 1"],
}
QUANTITIES = ["n", "sensitivity", "mean_se", "max_cost", "optimal_mean_cost", "max_constant", "se"]
RELATIONS = [" <= ", ">=", " = ", "==", "≤", " ⩾ ", " < ", "=>"]
NUMBERS = ["0", "2", "1e3", "−1", "+1 / 3", "1e2/2", "2**-1", "1e999", "1e1000", "9^1100", "1/0"]


@pytest.fixture(scope="module")
def workload_files(tmp_path_factory):
    """For each digest that the second checker takes, what `certify check` takes in its place."""
    folder = tmp_path_factory.mktemp("workloads")
    matrix = values(valid("workload-epochs")["witness"]["workload"]["entries"])
    column = entries_of(valid("workload-column")["witness"]["workload"]["column"], 4)
    files = {}
    for name, start, entries in ("epochs", "", matrix), ("column", "toeplitz:", column):
        np.save(folder / name, np.array(entries, float))
        digest = second.judge(VALID[f"workload-{name}"].read_bytes()).derived.about.workload
        files[digest] = f"{start}{folder / name}.npy"
    return files


def second_status(arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(second, "LIMITS", dict(second.LIMITS))
        return second.main(arguments)


def mostly_early(random, choices):
    """The early choices are the well-formed ones."""
    return choices[min(random.randrange(len(choices)) for _ in range(2))]


@settings(max_examples=3 * settings().max_examples)
@given(random=st.randoms(use_true_random=True))
def test_the_exit_status_is_that_of_certify_check_for_any_flags(workload_files, random):
    paths = [VALID[name] for name in random.sample(NAMES, random.choice([1, 1, 2]))]
    flags = []
    if random.random() < 0.7:  # Start from the right problem, so that one flag decides.
        flags = second.judge(paths[0].read_bytes()).derived.about.flags().split()
    for _ in range(random.randrange(3)):
        flag = mostly_early(random, list(FLAGS))
        flags += [flag, mostly_early(random, FLAGS[flag])]
    for _ in range(random.randrange(3)):
        words = (mostly_early(random, part) for part in (QUANTITIES, RELATIONS, NUMBERS))
        flags += ["--require", "".join(words)]
    theirs = run("check", *paths, *(workload_files.get(word, word) for word in flags))
    assert second_status([*map(str, paths), *flags]) == theirs.exit_code, (paths, flags)


def test_a_given_matrix_fixes_the_length_and_a_column_does_not(workload_files):
    for (digest, file), name, status in zip(
        workload_files.items(), ["workload-epochs", "workload-column"], [0, 2], strict=True
    ):
        flags = second.judge(VALID[name].read_bytes()).derived.about.flags().split()[2:]
        arguments = [str(VALID[name]), str(VALID["cascade"]), "--require=max_cost <= 99", *flags]
        assert second.main([*arguments, "--workload", digest]) == status
        assert run("check", *arguments, "--workload", file).exit_code == status


@pytest.fixture
def answer(capsys):
    def last_paragraph(path, *flags):
        assert second.main([str(path), *flags]) == 0
        return capsys.readouterr().out.split("\n\n")[-1]

    return last_paragraph


def test_every_sentence_on_one_length_gives_it():
    for name, path in VALID.items():
        derived = second.judge(path.read_bytes()).derived
        for quantity, side in derived.bounds:
            sentence = second.read_claim(f"{quantity} {side} 1").in_words(derived)
            if quantity.endswith(("_norm", "_se", "_cost", "sensitivity")):
                assert f"t n = {derived.length()}, " in sentence, name


def test_an_answer_says_when_fewer_participations_fit_than_were_asked(answer):
    said = answer(VALID["workload-exact"], "--participations=100", "--separation=3")
    assert "Only 1 of the participations that were asked can fit in n = 3 steps" in said
    assert "Only 1 of" in answer(VALID["workload-exact"], "--separation=3")
    flags = ["--workload=means", "--noise=gaussian", "--separation=2"]
    assert "Only 3 of" in answer(VALID["workload-uncapped"], *flags, "--participations=4")
    assert "Only" not in answer(VALID["workload-uncapped"], *flags, "--participations=3")
    assert "Only" not in answer(VALID["workload-uncapped"], *flags)


@pytest.mark.parametrize(("noise", "share"), [("laplace", "75"), ("gaussian", "68.4")])
def test_a_one_sided_cost_is_not_lent_to_the_witness_s_factor(tmp_path, answer, noise, share):
    """This R is the identity and this L is zero, so the padding does all the work."""
    factors = {"left_column": table([0]), "right_column": table([1]), "change": table([1])}
    witness = {"n": 5, "workload": {"name": "prefix"}, "noise": noise}
    path = tmp_path / "padded.json"
    path.write_bytes(encode("workload", witness | {"factors": factors | {"padding": 3}}))
    said = answer(path, f"--noise={noise}", "--require=mean_cost <= 3")
    assert "at n = 5, some factorization has a mean cost of at most 3." in said
    assert f"Padding is up to {share}" in said and "not a cost of the witness's R alone" in said


def test_a_derived_cost_says_whose_it_is(capsys):
    assert second.main([str(VALID["workload-exact"]), str(VALID["ball-exact"])]) == 0
    said = capsys.readouterr().out
    assert "max_se <= 16, for some factorization\n" in said
    assert "max_cost >= 2, for every R in the ball\n" in said


def test_slack_counts_as_padding(answer):
    said = answer(VALID["factorization"], "--require=max_cost <= 2")
    assert "some factorization" in said and "Padding is up to 100% of its sensitivity" in said


def test_a_ball_s_answers_are_about_every_matrix_in_it(answer):
    claims = ["sensitivity <= 2", "mean_se >= 5", "max_cost <= 2"]
    said = answer(VALID["ball-counting"], *(f"--require={claim}" for claim in claims))
    assert said.count("every R within 0.0005") == 3 and said.count("with its best L") == 2
    assert "some factorization" not in said and "Padding" not in said
