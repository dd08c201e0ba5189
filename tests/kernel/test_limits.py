"""Each limit refuses, names itself and its flag, and can be lifted, in both checkers."""

import gzip
import json
import re
from dataclasses import fields
from fractions import Fraction

import pytest

from certify.kernel import estimates, factorization, residuals
from certify.kernel.errors import InputError
from certify.kernel.estimates import require_memory
from certify.kernel.limits import DEFAULT_LIMITS, Limits
from certify.kernel.reader import Matrix
from certify.kernel.verdict import check
from certify.standalone import check as standalone
from tests.corpus import VALID, edited, judge, valid
from tests.fuzz.bombs import REFUSED, base
from tests.support import ROOT, document, run


def stored(name):
    return VALID[name].read_bytes()


def changed(name, path, value):
    return json.dumps(edited(valid(name), path.split("."), value)).encode()


def nested(depth):
    proof = leaf = valid("non-norm")["witness"]["determinant"]["proof"]
    for _ in range(depth):
        proof = {"split": {"a": 1}, "nonnegative": leaf, "nonpositive": proof}
    return changed("non-norm", "witness.determinant.proof", proof)


def with_idle_term(hypotheses, square):
    term = {"coefficient": 0, "hypotheses": hypotheses, "square": square}
    return changed("non-norm", "witness.psi.proof.terms.11", term)


def with_idle_split(polynomial):
    leaf = valid("non-norm")["witness"]["determinant"]["proof"]
    proof = {"split": polynomial, "nonnegative": leaf, "nonpositive": leaf}
    return changed("non-norm", "witness.determinant.proof", proof)


def loosely(name, **witness):
    certificate = valid(name)
    return json.dumps(document(certificate["kind"], certificate["witness"] | witness, "n >= 1"))


TREE = stored("smooth-tree")
WIDE = {"left": Matrix([[1] * 5, [2] * 5], 2), "right": Matrix([[0, 0]] * 5, 1)}
MONOMIALS = {"*".join("a" * i + "b" * j): 1 for i in range(1, 5) for j in range(4)}
PIECES = [[Fraction(i), Fraction(i + 1)] for i in range(1, 31)]
FLAT = {"denominator": 1, "rows": [[0]]}
THREE_PHASES = valid("budgeted-cascade")
THREE_PHASES["witness"] |= {"phases": 3, "offsets": FLAT, "potential": FLAT}
# A limit, the least value of it that admits a valid file, and that file.
EDGES = [
    ("file_bytes", len(TREE), TREE),
    ("unpacked_bytes", len(TREE), TREE),
    ("unpacked_bytes", len(TREE) + 5000, gzip.compress(TREE + b" " * 5000)),
    ("entries", 5, TREE),
    ("entries", 5, TREE + b" " * 2**21),
    ("containers", 9, TREE),
    ("nesting", 3, nested(3)),
    ("dimension", 5, stored("factorization-thin")),
    ("dimension", 5, loosely("factorization", **WIDE).encode()),
    ("length", 4, stored("workload-epochs")),
    ("digits", 20, stored("factorization-long")),
    ("digits", 30, changed("smooth-tree", "claims.0", "max_constant <= 1." + "0" * 29)),
    ("digits", 30, changed("factorization", "claims.0", "n >= -1/" + "1" * 30)),
    ("digits", 30, changed("factorization", "claims.0", "n >= -" + "1" * 30)),
    ("table", 6, stored("cascade")),
    ("table", 8, stored("budgeted-cascade")),
    ("table", 12, json.dumps(THREE_PHASES | {"claims": ["max_constant <= 99"]}).encode()),
    ("table", 21, stored("zero-one")),
    ("table", 50, changed("zero-one", "witness.binomial_cutoff", 50)),
    ("table", 30, loosely("zero-one", left_cutoff=1, right_cutoff=31, cover=PIECES).encode()),
    ("table", 11, stored("non-norm")),
    ("table", 16, with_idle_split(MONOMIALS)),
    ("table", 51, loosely("mechanism-cascade", n=100).encode()),
    ("table", 9, loosely("mechanism-tower", n=24, top=base(9, 1)).encode()),
    ("table", 5, stored("floor")),
    ("levels", 3, stored("mechanism-tower")),
    ("claims", 4, stored("factorization")),
    ("levels", 2, stored("mechanism-lift")),
    ("levels", 3, stored("mechanism-cascade")),
    ("degree", 7, with_idle_split(MONOMIALS)),
    ("degree", 7, with_idle_term([0], {"a*b*c": 1})),
    ("degree", 7, with_idle_term([0] * 7, {})),
]


@pytest.fixture
def both(tmp_path, capsys, monkeypatch):
    """Runs both command lines on the same bytes, and gives each one's status and output."""
    monkeypatch.setattr(standalone, "LIMITS", dict(standalone.LIMITS))

    def results(data, setting):
        path = tmp_path / "certificate.json"
        path.write_bytes(data)
        result = run("check", path, "--limit", setting)
        status = standalone.main([str(path), "--limit", setting])
        return [(result.exit_code, result.stdout), (status, capsys.readouterr().out)]

    return results


@pytest.mark.parametrize(("name", "least", "data"), EDGES, ids=[edge[0] for edge in EDGES])
def test_a_limit_refuses_one_past_it_and_the_flag_lifts_it(name, least, data, both):
    for status, output in both(data, f"{name}={least - 1}"):
        assert status == 2 and f"--limit {name}=N" in output
    assert [status for status, _ in both(data, f"{name}={least}")] == [0, 0]
    (problem,) = check(data, Limits(**{name: least - 1})).problems
    assert problem.endswith(f"limit '{name}' of {least - 1:,}; lift it with --limit {name}=N")


@pytest.mark.parametrize(
    "name",
    [
        "factorization",
        "cascade",
        "budgeted-cascade",
        "mechanism-lift",
        "mechanism-tower",
        "floor",
        "non-norm",
    ],
)
def test_the_limit_on_work_refuses_and_the_flag_lifts_it(name, both):
    for status, output in both(stored(name), "work=1"):
        assert status == 2 and "--limit work=N" in output
    assert [status for status, _ in both(stored(name), "work=1000000000")] == [0, 0]


def test_every_limit_is_tested_and_has_its_documented_default():
    names = {field.name for field in fields(Limits)}
    assert {name for name, _, _ in EDGES} | {"work"} == names
    page = (ROOT / "docs/format.md").read_text(encoding="utf-8").partition("### Limits")[2]
    plain = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    documented = {
        name: 2 ** int(power.translate(plain)) if power else int(number)
        for name, number, power in re.findall(r"\| `(\w+)` \| ([0-9]+)(\S*) \|", page)
    }
    assert documented == vars(DEFAULT_LIMITS) == standalone.LIMITS


@pytest.mark.parametrize("name", [name for name in REFUSED if "gigabytes" not in name])
def test_a_short_file_that_asks_for_too_much_is_refused_by_default(name):
    limit, build = REFUSED[name]
    data = build()
    verdict = check(data) if limit == "work" else judge(data)  # each checker estimates its own work
    assert limit == "work" or name == "deep lists" or limit in standalone.judge(data).problem
    assert verdict.status == "unreadable" and f"--limit {limit}=N" in verdict.problems[0]


def test_a_title_may_hold_a_million_commas_or_digits():
    for character in ",9":
        title = " " * 2**20 + character * 10**6 + " " * 2**20
        assert judge(valid("smooth-tree") | {"title": title}).verified


def test_the_estimates_of_work_see_the_longest_integer_of_a_table():
    assert Matrix([[0, 1], [1, -(2**200)]], 1).words() == Matrix([[0]], 2**200).words() == 4


def test_json_deeper_than_python_can_read_is_unreadable_whatever_the_limit():
    verdict = check(b"[" * 10**5, Limits(nesting=10**6))
    assert verdict.problems == ("the JSON is nested more deeply than Python can read",)


@pytest.mark.parametrize(
    ("n", "r", "admitted"),
    [(4096, 4096, True), (10240, 1024, True), (8192, 8192, False), (16384, 4000, False)],
)
def test_the_default_work_admits_the_promised_sizes_and_not_far_more(n, r, admitted, monkeypatch):
    class Started(BaseException):
        pass

    def start(*arguments):
        raise Started

    class Tall(Matrix):
        """Reports the full size, but holds one entry of the size that real matrices reach."""

        height, width = n, r

    monkeypatch.setattr(estimates, "require_memory", start)  # the step after the limits
    left, right = Tall([[2**44]], 2**40), Tall([[2**40 - j for j in range(1, 99)]], 2**40)
    with pytest.raises(Started if admitted else InputError):
        factorization.complete(factorization.Base(left, right, Fraction(1)), DEFAULT_LIMITS, print)
    assert 2 * n * r <= DEFAULT_LIMITS.entries and n <= DEFAULT_LIMITS.dimension


def test_memory_is_asked_for_before_flint_needs_it(monkeypatch):
    monkeypatch.setattr(estimates, "require_memory", lambda size: require_memory(size << 50))
    monkeypatch.setattr(residuals, "fmpz_mat", None)  # reaching FLINT would fail otherwise
    square = Matrix([[1, 0], [0, 1]], 1)
    witness = {"n": 2, "right_norm": 2, "left": square, "right": square}
    verdict = check(json.dumps(document("factorization", witness, "n = 2")).encode())
    assert verdict.status == "unreadable"
    assert "MiB more memory" in verdict.problems[0]
