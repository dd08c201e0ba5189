"""The kind `workload`: both checkers on random witnesses, and the problem that a verdict names."""

import hashlib
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.kernel.verdict import check
from certify.standalone import check as second
from tests.corpus import DELETE, EXIT_STATUS, VALID, edited, places, valid
from tests.fuzz.bombs import REFUSED_WORKLOADS
from tests.standalone.support import MARGIN, encode, table
from tests.standalone.witnesses import large, newer_witnesses, small, workload_witnesses
from tests.support import run


def assert_same_verdict_and_bounds(data):
    ours, theirs = second.judge(data), check(data)
    assert "could not finish" not in " ".join([ours.problem, *theirs.problems])
    assert ours.status == EXIT_STATUS[theirs.status], (ours.problem, theirs.problems)
    kernel_bounds = {
        (name, side): value
        for name, bound in theirs.bounds.items()
        for side, value in (("<=", bound.upper), (">=", bound.lower))
        if value is not None
    }
    assert ours.derived.bounds.keys() == kernel_bounds.keys()
    for key, value in ours.derived.bounds.items():
        assert abs(value - kernel_bounds[key]) <= value * MARGIN, key
    if ours.derived.bounds:
        problem = theirs.problem
        assert ours.derived.about == (
            second.typed_workload(problem.workload),
            problem.noise,
            problem.participations,
            problem.separation,
            problem.epochs,
        )
    return ours


@settings(max_examples=2 * settings().max_examples)
@given(workload_witnesses())
def test_the_checkers_derive_the_same_bounds_for_the_same_problem(witness):
    verdict = assert_same_verdict_and_bounds(encode("workload", witness))
    assert verdict.status == 0 or "all zeros" in verdict.problem


@settings(max_examples=2 * settings().max_examples)
@given(newer_witnesses())
def test_the_checkers_derive_the_same_bounds_from_the_forms_of_version_4(witness):
    assert assert_same_verdict_and_bounds(encode("workload", witness)).status != 2


STRANGERS = [DELETE, 0, 1, -1, 2, 3, "1/2", "3/2", "means", "decay", "matrix", "laplace", [0], {}]


@settings(max_examples=2 * settings().max_examples)
@given(newer_witnesses(longest=5) | workload_witnesses(longest=5), st.randoms(use_true_random=True))
def test_the_checkers_agree_after_random_edits(witness, random):
    document = json.loads(encode("workload", witness))
    inside = list(places(document["witness"], ("witness",)))
    for path, old in random.choices(inside, k=6):
        similar = [value for _, value in inside if type(value) is type(old)]
        new = random.choice(random.choice([STRANGERS, similar]))
        assert_same_verdict_and_bounds(json.dumps(edited(document, path, new)).encode())


@pytest.mark.parametrize("name", REFUSED_WORKLOADS)
def test_a_short_file_that_asks_for_too_much_is_refused(name):
    limit, build = REFUSED_WORKLOADS[name]
    verdict = second.judge(build())
    assert verdict.status == 2 and f"--limit {limit}=N" in verdict.problem


@given(st.lists(st.tuples(small | large, small | large), min_size=1, max_size=9))
def test_a_convolution_is_its_definition(pairs):
    x, y = map(list, zip(*pairs, strict=True))
    expected = [sum(x[j] * y[t - j] for j in range(t + 1)) for t in range(len(x))]
    assert second.convolution(x, y) == expected


@pytest.mark.parametrize("sign", [1, -1])
def test_a_convolution_of_the_largest_entries_does_not_carry(sign):
    for top in (2**bits - 1 for bits in range(40)):
        expected = [sign * top**2 * terms for terms in range(1, 8)]
        assert second.convolution([top] * 7, [sign * top] * 7) == expected


DIGEST = "sha256:" + hashlib.sha256(b"2\n1,2,0,-1\n3,0,1,2\n").hexdigest()  # of workload-epochs


@pytest.mark.parametrize(
    ("entries", "text"),
    [
        (table([2, -4], [0, 6], denominator=4), "2\n1,-2\n0,3\n"),
        (table([2, -4], [0, 6]), "1\n2,-4\n0,6\n"),
        (table([0, 0], [0, 0], denominator=7), "1\n0,0\n0,0\n"),
        (table([10**30, 0], [0, 1], denominator=3), f"3\n{10**30},0\n0,1\n"),
    ],
)
def test_a_given_matrix_is_named_by_its_digest_in_lowest_terms(entries, text):
    given_matrix = {"workload": {"name": "matrix", "entries": entries}}
    witness = valid("workload-both-sides")["witness"] | given_matrix
    verdict = assert_same_verdict_and_bounds(encode("workload", witness))
    assert verdict.derived.about.workload == f"sha256:{hashlib.sha256(text.encode()).hexdigest()}"


@pytest.mark.parametrize(
    ("column", "text"),
    [
        (table([2, 0], [-4, 0], denominator=4), "2\n1,0,-2\n"),
        (table([3], denominator=2), "2\n3\n"),
        (table([-1, 3, 0]), "1\n-1,3\n"),
        (table([0, 1]), "1\n0,1\n"),
        (table([0, 0, 0], denominator=7), "1\n0\n"),
    ],
)
def test_a_column_is_named_by_the_digest_of_its_start(column, text):
    witness = valid("workload-column")["witness"]
    witness["workload"]["column"] = column
    name = assert_same_verdict_and_bounds(encode("workload", witness)).derived.about.workload
    assert name == f"toeplitz:sha256:{hashlib.sha256(text.encode()).hexdigest()}"


def test_every_sentence_but_that_on_the_length_names_the_problem(capsys):
    assert second.main([str(VALID["workload-epochs"])]) == 0
    lines = capsys.readouterr().out.splitlines()
    sentences = [line.strip() for line in lines if line.startswith(" " * 11)]
    opening = f"For the workload {DIGEST}, Gaussian noise and 2 epochs, at n = 4, "
    assert [sentence.startswith(opening) for sentence in sentences] == [False] + [True] * 5


@pytest.mark.parametrize(
    ("name", "flags", "status"),
    [
        ("workload-exact", "", 0),
        ("workload-exact", "--workload prefix --noise laplace --participations 1", 0),
        ("workload-exact", "--epochs 1", 0),
        ("workload-exact", "--separation 3", 0),
        ("workload-exact", "--separation 2", 1),
        ("workload-exact", "--noise gaussian", 1),
        ("workload-exact", "--workload means", 1),
        ("workload-both-sides", "", 1),
        ("workload-both-sides", "--noise gaussian", 0),
        ("workload-dual", "--noise gaussian --workload momentum:1/3", 0),
        ("workload-dual", "--noise gaussian --workload momentum:0.333333", 1),
        ("workload-dual", "--noise gaussian --workload decay:1/3", 1),
        ("workload-uncapped", "--noise gaussian --workload means --separation 2", 0),
        ("workload-uncapped", "--noise gaussian --workload means --participations 3", 1),
        ("workload-toeplitz-exact", "--workload window:2 --participations 2 --separation 2", 0),
        ("workload-toeplitz-exact", "--workload window:2 --separation 2", 1),
        ("workload-toeplitz-exact", "--workload window:2", 1),
        ("workload-toeplitz-banded", "--noise gaussian --workload decay:2/3 --epochs 2", 0),
        ("workload-toeplitz-banded", "--noise gaussian --workload decay:2/3 --epochs 3", 1),
        ("workload-toeplitz-banded", "--noise gaussian --workload decay:2/3 --separation 3", 1),
        ("factorization", "--noise laplace", 0),
        ("factorization", "--noise gaussian", 1),
        ("factorization", "--epochs 2", 1),
        ("workload-exact", "--epochs 3 --separation 1", 2),
        ("workload-exact", "--participations 0", 2),
        ("workload-exact", "--workload decay:2", 2),
        ("workload-exact", "--workload window:1/2", 2),
        ("workload-exact", "--workload suffix", 2),
    ],
)
def test_a_requirement_is_met_only_for_the_stated_problem(name, flags, status):
    for requirements in [], ["--require=n >= 1"]:
        arguments = [str(VALID[name]), *requirements, *flags.split()]
        expected = status if flags or requirements else 0
        assert second.main(arguments) == run("check", *arguments).exit_code == expected


@pytest.mark.parametrize(
    ("flags", "status"),
    [("", 0), ("--participations 1", 0), ("--separation 1000000", 1), ("--noise gaussian", 1)],
)
def test_a_constant_for_long_streams_is_for_one_participation(flags, status):
    arguments = [str(VALID["cascade"]), "--require=max_constant <= 9", *flags.split()]
    assert second.main(arguments) == run("check", *arguments).exit_code == status


@pytest.mark.parametrize("name", ["workload-epochs", "workload-toeplitz", "workload-column"])
def test_a_certificate_for_another_problem_gives_the_flags_that_match(capsys, name):
    arguments = [str(VALID[name]), "--require=n >= 1"]
    assert second.main(arguments) == 1
    flags = capsys.readouterr().out.partition("is for another problem: ")[2].split()
    assert second.main(arguments + flags) == 0


def test_a_cost_among_several_certificates_needs_a_length():
    paths = [str(VALID["workload-exact"]), str(VALID["workload-dual"])]
    assert second.main([*paths, "--require=max_cost <= 3"]) == 2
    assert second.main([*paths, "--require=max_cost <= 3", "--require=n = 3"]) == 0
