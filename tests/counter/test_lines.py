import codecs
import gzip
import re
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.counter.streams import decoding, lines
from certify.counter.streams.printing import _decimal, _nearest, _root_above, decimal_places
from certify.kernel.errors import InputError

TEXT = '3\n 1e3 \n3.0\n1_000\n\t+7\n−2\n007\n"8"\n9;\n'
ITEMS = [3, 1000, 3, 1000, 7, -2, 7, 8, 9]


def read_items(chunks, **options):
    return (item for _, (item,) in lines.read_items(chunks, **options))


def rounded(numerator, denominator, places):
    return _decimal(_nearest(numerator, denominator, places), places)


def bytewise(data):
    return (data[i : i + 1] for i in range(len(data)))


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_streams_as_people_save_them(encoding, ending):
    for text in (TEXT, TEXT.rstrip(), TEXT + "\n \n"):
        data = ("\ufeff" + text.replace("\n", ending)).encode(encoding)
        assert list(read_items([data])) == list(read_items(bytewise(data))) == ITEMS


@pytest.mark.parametrize("data", [b"", codecs.BOM_UTF8, codecs.BOM_UTF16_LE, b"\r\n"])
def test_an_empty_stream_has_no_items(data):
    assert list(read_items([data])) == []


@pytest.mark.parametrize("data", [b"5\n", b"5\r", "\ufeff5\n".encode("utf-16-le")])
def test_an_item_is_out_before_more_is_read(data):
    def source():
        yield from bytewise(data)
        pytest.fail("the reader waited for more")

    assert next(read_items(source())) == 5


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"", "blank"),
        (b" \t", "blank"),
        (b"4242.5", "not whole"),
        (b"4242e-4", "not whole"),
        (b"4,242", "no comma"),
        (b"4242;4242;", "no comma"),
        (b'""', "one whole number"),
        (b"4242 4242", "one whole number"),
        (b"Alice 4242", "one whole number"),
        (b"nan", "one whole number"),
        (b"4242/0", "one whole number"),
        (b"4242e999999999", "at most 1,000 of the digits"),
        ("٤٢".encode(), "one whole number"),
        (b"4242\x0c4242", "one whole number"),
        (b"4242\xff", "not UTF-8"),
        ("4242".encode("utf-16-le"), "byte-order mark"),
        (b"4242" * 300, "--limit digits=N"),
        (b" " * 6000 + b"4242", "longer than 5,096 characters"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_line_is_named_after_the_earlier_items_and_never_quoted(line, cause):
    items = read_items([b"1\n2\n" + line + b"\n4\n"])
    assert [next(items), next(items)] == [1, 2]
    with pytest.raises(InputError, match=f"^line 3: .*{cause}") as refusal:
        next(items)
    error = refusal.value
    while error is not None:
        assert "42" not in str(error) and "Alice" not in str(error)
        error = error.__context__


def test_a_line_without_end_is_refused_without_reading_it_all():
    chunks = iter([b"1" * 1000] * 100)
    with pytest.raises(InputError, match="line 1: the line is longer"):
        next(read_items(chunks))
    assert len(list(chunks)) > 90


@pytest.mark.parametrize("header", [b"visits", b"day,visits", b"day\tvisits"])
def test_a_header_is_refused_with_the_flag_that_reads_it(header):
    with pytest.raises(InputError, match=r"^line 1: .*--column NAME"):
        next(read_items([header + b"\n1\n"]))


def test_a_last_line_without_its_end_can_be_refused():
    assert list(read_items([b"1\r2\r\n "], ended=True)) == [1, 2]
    items = read_items([b"1\n4242"], ended=True)
    assert next(items) == 1
    with pytest.raises(InputError, match=r"^line 2: the line has no line end"):
        next(items)


@settings(max_examples=300)
@given(st.lists(st.text("\r\n1", max_size=4)))
def test_line_ends_do_not_depend_on_where_the_chunks_end(pieces):
    pieces = ["1" * 16, *pieces, "1"]
    found = decoding.lines_of((piece.encode() for piece in pieces), 99, ended=False)
    assert list(found) == re.split("\r\r\n|\r\n|\r|\n", "".join(pieces))


def test_gzip_is_unpacked_a_little_at_a_time_and_must_be_whole(monkeypatch):
    monkeypatch.setattr(decoding, "UNPACKED_BYTES", 7)
    packed = gzip.compress(TEXT.encode()) + gzip.compress(b"") + gzip.compress(b"0\n" * 70)
    assert list(read_items([packed])) == list(read_items(bytewise(packed))) == ITEMS + [0] * 70
    for data, cause in [(packed[:-1], "cut short"), (packed[:-8] + bytes(8), "damaged")]:
        with pytest.raises(InputError, match=f"^line .*gzip data is {cause}"):
            list(read_items([data]))


def test_a_character_cut_short_is_not_dropped():
    with pytest.raises(InputError, match="line 1"):
        list(read_items(["\ufeff12".encode("utf-16-le")[:-1]]))


@given(st.fractions(), st.integers(0, 8))
def test_rounding_is_to_the_nearest(total, places):
    text = rounded(*total.as_integer_ratio(), places)
    assert abs(F(text) - total) <= F(1, 2 * 10**places)
    assert len(text.partition(".")[2]) == places
    assert text.startswith("-") == (F(text) < 0)


@given(
    st.fractions(min_value=F(1, 10**9)) | st.integers(1, 99).map(lambda x: x * x), st.integers(0, 8)
)
def test_an_error_bar_is_the_root_rounded_up(variance, places):
    bar = F(_root_above(*variance.as_integer_ratio(), places), 10**places)
    assert (bar - F(1, 10**places)) ** 2 < variance <= bar**2


def test_places_follow_epsilon():
    epsilons = [F(1, 10**6), F(1, 10), F(1), F(20), F(10**9)]
    assert list(map(decimal_places, epsilons)) == [0, 2, 3, 5, 12]
    assert rounded(10**5000, 1, 1) == "1" + "0" * 5000 + ".0"
