"""Bytes that are no certificate, failures inside a check, and what a verdict reports."""

import gzip
import json
from hashlib import sha256
from random import Random

import pytest

from certify.kernel import decoding, rules, verdict
from certify.kernel.bounds import exactly
from certify.kernel.problem import COUNTING
from certify.kernel.quantities import QUANTITIES, statement
from certify.kernel.verdict import check
from tests.corpus import VALID, judge, valid
from tests.support import ROOT

TEXT = VALID["smooth-tree"].read_bytes()
PACKED = gzip.compress(TEXT, mtime=0)
UNREADABLE = [
    (b"", "the file is empty"),
    (b" \r\n", "the file is empty"),
    (b"\xef\xbb\xbf", "the file is empty"),
    (gzip.compress(b""), "the file is empty"),
    (b"[]", "the certificate: expected an object, found a list of 0"),
    (b"true", "the certificate: expected an object, found true"),
    (b'\n {"format', "not valid JSON: Unterminated string starting at line 2, column 3"),
    (b"{} {}", "not valid JSON: Extra data at line 1, column 4"),
    (b'{"title": "\n"}', "not valid JSON: Invalid control character at line 1, column 12"),
    (b'{"title": "\xe9"}', "not UTF-8 or UTF-16 text, at byte 11"),
    (b'{"title": "\xed\xa0\x80"}', "not UTF-8 or UTF-16 text, at byte 11"),
    (
        TEXT.decode().encode("utf-16") + b" ",
        f"not UTF-8 or UTF-16 text, at byte {2 * len(TEXT) + 2}",
    ),
    (TEXT.decode().encode("utf-32"), "not valid JSON: Expecting value at line 1, column 1"),
    (b"9" * 5000, f"the certificate: expected an object, found the number '{'9' * 57}...'"),
    (PACKED[:-1], "the gzip stream is cut short"),
    (PACKED + b"\0", "more data follows the end of the gzip stream"),
    (PACKED[:-8] + bytes(4) + PACKED[-4:], "the gzip stream is damaged: "),
    (gzip.compress(PACKED), "not UTF-8 or UTF-16 text, at byte 1"),
]


@pytest.mark.parametrize(("data", "message"), UNREADABLE, ids=range(len(UNREADABLE)))
def test_unreadable_bytes_get_their_message(data, message):
    result = judge(data)
    assert (result.status, result.sha256) == ("unreadable", sha256(data).hexdigest())
    (problem,) = result.problems
    assert problem == message or (message.endswith(": ") and problem.startswith(message))


@pytest.mark.parametrize("chunk", [1, 2, 7, len(PACKED) - 1, len(PACKED), len(TEXT)])
def test_the_size_of_a_chunk_changes_no_verdict(chunk, monkeypatch):
    monkeypatch.setattr(decoding, "CHUNK", chunk)
    assert check(TEXT) and check(PACKED) and check(gzip.compress(TEXT + b" " * 999))
    for data in (TEXT + b"0", PACKED + b"0", PACKED + PACKED, PACKED[:-1]):
        assert check(data).status == "unreadable"


def test_a_file_of_several_chunks_is_read_to_its_end():
    title = Random(0).randbytes(decoding.CHUNK + 1).hex()
    data = json.dumps(valid("smooth-tree") | {"title": title}).encode()
    for stored in (data, gzip.compress(data, 1)):
        assert judge(stored).title == title
        assert judge(stored + b"0").status == "unreadable"


@pytest.mark.parametrize("error", [MemoryError(), ZeroDivisionError("\nVERIFIED"), KeyError(1)])
def test_an_exception_is_never_a_pass(error, monkeypatch):
    def fail(node, progress):
        raise error

    monkeypatch.setitem(verdict.KINDS, "smooth-tree", fail)
    result = check(TEXT)
    assert not result and result.status == "unreadable" and not result.bounds
    assert result.problems[0].startswith(f"the check could not finish: {type(error).__name__}")
    assert result.problems[0].isprintable()


def test_a_verdict_cannot_be_edited_into_a_pass():
    with pytest.raises(AttributeError):
        check(b"").status = "verified"


ZERO_ONE = {rules.ENTROPY_COVER, rules.BINOMIAL_TAIL, rules.ZERO_ONE_BOUNDS, rules.ZERO_ONE_OPTIMUM}
CLOSED_FORM = {rules.THRESHOLD_INEQUALITY, rules.CLOSED_FORM}
BANDS = {*CLOSED_FORM, rules.BAND_INEQUALITY, rules.FLOOR_CONSTANT}
PROGRAMME = {rules.TOEPLITZ_SENSITIVITY, rules.SENSITIVITY, rules.TOEPLITZ_GRAM}
TRUSTED = {
    "factorization": {rules.COMPLETION, rules.LIFT},
    "cascade": {rules.CASCADE},
    "budgeted-cascade": {rules.BUDGETED_CASCADE},
    "smooth-tree": {rules.SMOOTH_TREE},
    "mechanism-lift": {rules.COMPLETION, rules.FINITE_LIFT},
    "mechanism-cascade": {rules.FINITE_CASCADE},
    "mechanism-tower": {rules.COMPLETION, rules.TOWER},
    "floor-constants": BANDS,
    "floor": {*BANDS, rules.FINITE_FLOOR},
    "closed-form": {*CLOSED_FORM, rules.SHORT_STREAMS},
    "ball-square": {rules.BALL, rules.SENSITIVITY},
    "ball-programme-epochs": {rules.BALL, *PROGRAMME},
    "dual-epochs": {rules.DUAL_FLOOR},
    "thresholds": {rules.THRESHOLD_INEQUALITY, rules.THRESHOLD_FLOOR, rules.TWINS},
    "zero-one": {*ZERO_ONE, rules.UNIFORM_BOLLOBAS, rules.WEIGHTED_BOLLOBAS},
    "non-norm": {rules.CASE_IDENTITIES, rules.GRAM_BOUND, rules.ROTATION, rules.TRIANGLE_GAP},
}


@pytest.mark.parametrize("name", TRUSTED)
def test_a_verdict_names_every_rule_that_it_rests_on(name):
    assert set(judge(valid(name)).rules) == TRUSTED[name]


def test_every_quantity_is_in_the_format_and_has_an_example_and_a_sentence():
    page = (ROOT / "docs/format.md").read_text(encoding="utf-8")
    bounds = {key: bound for name in VALID for key, bound in judge(valid(name)).bounds.items()}
    assert bounds.keys() == QUANTITIES.keys()
    for name, bound in bounds.items():
        sentence = statement(name, {"n": exactly(77), name: bound}, problem=COUNTING)
        assert ("n = 77" in sentence) >= QUANTITIES[name].depends_on_length
        assert f"`{name}`" in page and bound.relations()[0][1] in sentence
        assert ("max" in sentence) >= ("_max_" in f"_{name}_" and name != "left_max_norm")
        assert ("mean" in sentence) == ("mean" in name)
        plain = name.removeprefix("zero_one_").removeprefix("optimal_")
        assert ("growing length N" in sentence) == (plain in ("max_constant", "mean_constant"))


def test_errors_and_norms_are_marked_as_depending_on_the_length():
    marked = {name for name, quantity in QUANTITIES.items() if quantity.depends_on_length}
    assert marked == {
        name for name in QUANTITIES if name.endswith(("_se", "_norm", "_cost", "sensitivity"))
    }


@pytest.mark.parametrize(
    "name", ["factorization", "factorization-thin", "cascade", "budgeted-cascade", "zero-one"]
)
def test_a_check_reports_its_progress(name):
    steps = []
    assert check(VALID[name].read_bytes(), progress=lambda *step: steps.append(step))
    assert steps[0][0] == 0
    assert all(done < total == steps[0][1] for done, total in steps)
