"""Whole classes of forgery, for every kind of certificate and through both checkers."""

import codecs
import gzip
import json
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.emit.writing import spelled
from certify.kernel.quantities import QUANTITIES
from certify.standalone import check as second
from tests.corpus import DELETE, VALID, edited, judge, places, valid, with_text
from tests.kernel.definitions import is_true, proved_by


def fields_of(name):
    """The kind and the names on the way to each value."""
    document = valid(name)
    paths = ([key for key in path if isinstance(key, str)] for path, _ in places(document))
    return {(document["kind"], *path) for path in paths}


def covering(names):
    """A few of these examples that together have every field of them all."""
    missing, chosen = {name: fields_of(name) for name in names}, []
    while any(missing.values()):
        chosen.append(max(missing, key=lambda name: len(missing[name])))
        missing = {name: fields - missing[chosen[-1]] for name, fields in missing.items()}
    return chosen


FORMS = covering(VALID)
every_example = pytest.mark.parametrize("name", VALID)
every_form = pytest.mark.parametrize("name", FORMS)
# How a file's bytes are read does not depend on its witness.
some_examples = pytest.mark.parametrize(
    "name", ["factorization", "factorization-long", "smooth-tree", "zero-one", "dual-separated"]
)
WORDS = (
    "name",
    "noise",
    "rule",
    "sensitivity",
)  # the fields of a witness whose strings are not numbers
PARTS = ("factors", "ball", "dual", "thresholds")
OPTIONAL = ("title", "optimum", "participation", "sensitivity", *PARTS)


def compact(name):
    return json.dumps(valid(name), separators=(",", ":")).encode()


def numbers(name):
    """Each number of the witness, and where it stands."""
    for path, value in places(valid(name)["witness"], ("witness",)):
        if isinstance(value, int | str) and path[-1] not in WORDS:
            yield path, Fraction(value)


def one_of_each_field(pairs):
    """Only the first place for each path, once its list indices are left out."""
    firsts = {}
    for path, value in pairs:
        firsts.setdefault(tuple(key for key in path if isinstance(key, str)), (path, value))
    return firsts.values()


def assert_rejected_or_true(document):
    verdict = judge(document)
    if verdict.verified:
        bounds = proved_by(document)
        assert all(is_true(claim, bounds) for claim in document["claims"]), document
    return verdict


@some_examples
def test_a_file_cut_short_anywhere_is_unreadable(name):
    for data in (compact(name), gzip.compress(compact(name), mtime=0)):
        assert judge(data).verified
        assert {judge(data[:end]).status for end in range(len(data))} == {"unreadable"}


@some_examples
def test_a_file_followed_by_more_is_unreadable(name):
    text, packed = compact(name), gzip.compress(compact(name), mtime=0)
    for more in (text, b"{}", b"0", b",", b"}", b"\0", b"\x1a", b"\f", b"\xc2\xa0", b"// ok"):
        for data in (text + more, text + b"\n" + more, more + text, packed + more):
            assert judge(data).status == "unreadable"
    for more in (b"\n", packed, gzip.compress(b"", mtime=0)):
        assert judge(packed + more).status == "unreadable"
    assert judge(b" \t\r\n" + text + b" \t\r\n").verified


@every_example
def test_no_quantity_is_established_on_a_side_that_the_witness_leaves_open(name):
    document = valid(name) | {"version": 4}
    bounds = proved_by(document)
    harmless = {"<=": 10**30, ">=": -(10**30)}
    claims = {f"{x} {side} {harmless[side]}": (x, side) for x in QUANTITIES for side in harmless}
    data = json.dumps(document | {"claims": list(claims)}).encode()
    left_open = [text for text, key in claims.items() if key not in bounds]
    assert [problem.split("'")[1] for problem in judge(data).problems] == left_open
    ours = second.judge(data)
    assert [x.text for x in ours.claims if not x.follows_from(ours.derived.bounds)] == left_open
    for quantity, bound in judge(document).bounds.items():
        for value in {bound.lower, bound.upper} - {None}:
            verdict = judge(document | {"claims": [f"{quantity} = {value}"]})
            assert verdict.verified == (bound.lower == bound.upper)


@every_example
def test_any_one_value_changed_is_rejected_or_still_true(name):
    document, statuses = valid(name), set()
    first_places = dict(one_of_each_field(numbers(name)))
    for path, old in numbers(name):
        huge = old + 2**64 if path in first_places else old
        for new in {old + 1, old - 1, -old, Fraction(0), huge} - {old}:
            statuses.add(assert_rejected_or_true(edited(document, path, spelled(new))).status)
    assert "rejected" in statuses or not list(numbers(name))


@every_form
def test_any_one_item_removed_or_doubled_is_rejected_or_still_true(name):
    document = valid(name)
    for path, value in places(document):
        assert_rejected_or_true(edited(document, path, DELETE))
        if isinstance(value, list):
            assert_rejected_or_true(edited(document, path, value + value[-1:]))


@every_form
@given(data=st.data())
def test_any_one_byte_changed_is_rejected_or_still_true(name, data):
    text = bytearray(compact(name))
    text[data.draw(st.integers(0, len(text) - 1))] = data.draw(
        st.sampled_from(b"0123456789-/.<>= ") | st.integers(0, 255)
    )
    if judge(bytes(text)).verified:
        assert_rejected_or_true(json.loads(text))


def test_a_witness_for_another_kind_or_statement_is_never_verified():
    for first, other in permutations(map(valid, FORMS), 2):
        verdict = assert_rejected_or_true(first | {"version": 4, "witness": other["witness"]})
        assert (verdict.status == "unreadable") == (first["kind"] != other["kind"])


@every_form
def test_a_missing_repeated_or_unknown_field_is_unreadable(name):
    document = valid(name)
    objects = [(path, value) for path, value in places(document) if isinstance(value, dict)]
    for path, fields in [((), document), *one_of_each_field(objects)]:
        assert "'note'" in judge(edited(document, (*path, "note"), 1)).problems[0]
        for field, value in fields.items():
            twice = f'{json.dumps(value)}, "{field}": {json.dumps(value)}'
            verdict = judge(with_text(document, [((*path, field), twice)]))
            assert verdict.problems == (f"the field '{field}' is repeated",)
            may_be_absent = field in OPTIONAL or "rule" in fields
            if not may_be_absent and not {"square", "split"} & set(path):
                assert judge(edited(document, (*path, field), DELETE)).status == "unreadable"


@some_examples
def test_a_later_version_asks_for_a_newer_release(name):
    verdict = judge(valid(name) | {"version": 5, "kind": "new", "more": 1})
    assert verdict.status == "unreadable" and "a newer release" in verdict.problems[0]


def second_spellings(number):
    top, bottom = number.as_integer_ratio()
    arabic = str(number).translate({ord("0") + digit: 0x660 + digit for digit in range(10)})
    bare = [f"{top}.0", f"{top}e0", "true", "false", "null", "NaN", "Infinity", "-0", f"[{top}]"]
    strings = [f"{2 * top}/{2 * bottom}", f"{-top}/-{bottom}", f"{top}/0", f"{top}/1", arabic]
    strings += [f" {number}", f"{number}\n", f"+{number}", f"0{number}", f"{number}_0", ""]
    quoted_the_other_way = str(top) if isinstance(spelled(top), str) else f'"{top}"'
    return [*bare, *map(json.dumps, strings), quoted_the_other_way]


@every_form
def test_no_number_has_a_second_spelling(name):
    document = valid(name)
    for path, number in one_of_each_field(numbers(name)):
        for text in second_spellings(number):
            assert judge(with_text(document, [(path, text)])).status == "unreadable", (path, text)


@every_form
def test_no_list_object_or_string_may_be_of_another_type(name):
    document = valid(name)
    for path, value in one_of_each_field(places(document)):
        for other in ([], {}, "", None, True):
            if type(other) is not type(value):
                assert judge(edited(document, path, other)).status == "unreadable", (path, other)


@every_form
def test_every_ragged_or_empty_matrix_is_unreadable(name):
    document = valid(name)
    for path, rows in places(document):
        if path[-1] == "rows":
            longer = [*rows[-1], 0]
            ragged = [*rows[:-1], longer] if len(rows) > 1 else [*rows, longer]
            for bad in ([], [[]] * len(rows), ragged, [*rows, []]):
                assert judge(edited(document, path, bad)).status == "unreadable", (path, bad)


def saved_again(document):
    text = json.dumps(document, indent="\t", sort_keys=True, ensure_ascii=False) + "\n"
    windows = text.replace("\n", "\r\n")
    yield text.encode()
    yield windows.encode("utf-8-sig")
    yield codecs.BOM_UTF16_LE + windows.encode("utf-16-le")
    yield codecs.BOM_UTF16_BE + windows.encode("utf-16-be")
    yield text.replace("<", "\\u003c").replace(">", "\\u003e").replace("/", "\\/").encode()


@some_examples
def test_saving_again_changes_nothing_but_the_digest(name):
    document = valid(name)
    for certificate in (document, document | {"claims": ["n = 0"]}, document | {"extra": 1}):
        first = judge(certificate)
        for data in saved_again(certificate):
            for again in (judge(data), judge(gzip.compress(data, mtime=0))):
                assert again.sha256 != first.sha256
                assert vars(again) | {"sha256": None} == vars(first) | {"sha256": None}
