import csv
import io
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certify.counter.streams.lines import read_columns
from certify.kernel.errors import InputError
from tests.counter.plans import FAMILIES
from tests.counter.test_lines import bytewise
from tests.support import run

TABLE = 'day,"visits, new",note,café\n1,3,"two\nlines",1e3\n2, -1 ,"say ""7""","4"\n'


def items(data, names=("café", "visits, new")):
    return [row for _, row in read_columns([data], names)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_tables_as_people_save_them(encoding, ending):
    decomposed = TABLE.replace("é", "e\u0301 ")
    for text in (TABLE, TABLE.rstrip(), f"sep=,\n\n,,,\n{decomposed},,,\n\n"):
        data = text.replace("\n", ending).encode(encoding)
        assert items(data) == [(1000, 3), (4, -1)]
        assert [row for _, row in read_columns(bytewise(data), ["day"])] == [(1,), (2,)]


@pytest.mark.filterwarnings("ignore:.*not labelled like the others")
@given(
    st.sampled_from(",\t;|"),
    st.lists(st.tuples(st.text(',\t;|"\n a1'), st.integers(), st.integers())),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
)
def test_what_a_csv_writer_wrote_is_read_back(separator, rows, quoting):
    writer = csv.writer(text := io.StringIO(), delimiter=separator, quoting=quoting)
    writer.writerows([("note", "a;b", "c"), *rows])
    assert items(text.getvalue().encode(), ["c", "a;b"]) == [(c, a) for _, a, c in rows]


def test_rows_that_are_all_labelled_as_totals_are_data():
    assert items(b"kind,n\ntotal,1\ntotal,2\n", ["n"]) == [(1,), (2,)]


def test_a_row_is_out_before_more_is_read():
    def source():
        yield b"a\tb\n1\t2\n"
        pytest.fail("the reader waited for more")

    assert next(read_columns(source(), ["b"])) == (2, (2,))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"Alice,4242\n", "line 1: the header has no column 'n'; check the spelling"),
        (b"Alice,N\n", "line 1: .* upper and lower case"),
        (b"n,Alice,n\n", "line 1: .* more than one column 'n'"),
        ("n,Alice\n".encode("utf-16-le"), "line 1: .* byte-order mark"),
        (b"x,n\nAlice,\n", "line 2, column 'n': the cell is empty"),
        (b'x,n\n"A\nlice",1\nAlice,4242.5\n', "line 4, column 'n': the number is not whole"),
        (b"x,n\nAlice,4,242\n", "line 2: the row has 3 cells, but the header has 2"),
        (b"n\n4,242\n", "line 2: the row has 2 cells"),
        (b"x,n\nAlice\n", "line 2: the row has 1 cell,"),
        (b'x,n\nAlice,"4,242"\n', "line 2, column 'n': .* no comma"),
        (b"x;n\nAlice;42.000\n", "line 2, column 'n': .* decimals or thousands"),
        (b"x,n\nAlice,4242\nTotal,4242\n", "line 3: the row is labelled as a total"),
        (b"x,n\n,\nAlice,4242\n", "line 2: the line is blank"),
        (b'x,n\n"Alice,4242\nBob,1\n', "line 2: a quoted cell is not closed"),
        (b'x,n\n"' + b"Alice\n" * 30_000, "line 2: .* longer than"),
        (b"x,n\n" + b"Alice" * 300_000, "line 2: the line is longer than"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_bad_row_is_named_and_never_quoted(data, message):
    with pytest.raises(InputError, match=f"^{message}") as refusal:
        items(data, ["n"])
    assert "42" not in str(refusal.value) and "Alice" not in str(refusal.value)


@pytest.fixture
def count(tmp_path):
    FAMILIES["tower"].save(tmp_path / "plan.json")
    return lambda *options, input: run(
        "count", "--epsilon", "1e9", "--plan", tmp_path / "plan.json", *options, input=input
    )


def test_each_column_has_its_own_total_and_its_own_noise(count, seeded):
    result = count("--column", "b", "--column", "a", input="a,b\n1,10\n2,20\n")
    rows = [list(map(F, line.split(","))) for line in result.stdout.splitlines()]
    assert [list(map(round, row)) for row in rows] == [[10, 1], [30, 3]]
    assert all(b - round(b) != a - round(a) for b, a in rows)


def test_the_header_of_the_output_names_several_columns(count):
    def header(*names):
        options = [word for name in names for word in ("--column", name)]
        return count(*options, "--format", "csv", input=TABLE).stdout.splitlines()[0]

    assert header("day") == "step,total,standard_error"
    assert header("day", "visits, new") == 'step,total_day,"total_visits, new",standard_error'


def test_a_column_cannot_be_counted_twice(count):
    result = count("--column", "a", "--column", "a ", input="a\n1\n")
    assert (result.exit_code, result.stdout) == (2, "") and "named twice" in result.stderr
