"""Tables as other programs write them. Each is read rightly, refused, or warned of by its line."""

import bz2
import io
import lzma
import re
import zipfile
from fractions import Fraction as F

import pytest

from tests.counter.plans import FAMILIES
from tests.support import run

DAYS = "2026-03-01,3\n2026-03-02,0\n2026-03-03,5\n"


@pytest.fixture
def count(tmp_path):
    def counted(data):
        FAMILIES["items"].save(plan := tmp_path / "plan.json")
        result = run("count", "--epsilon", "1e9", "--plan", plan, "--column", "n", input=data)
        return result.exit_code, [round(F(line)) for line in result.stdout.split()], result.stderr

    return counted


def zipped(text):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("table.csv", text)
    return data.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        f"day,n\n{DAYS}".replace("\n", "\r\r\n").encode(),
        "day,n\n" + DAYS.replace("\n", ",\n"),
        "# n,m\n3.000000000000000000e+00,1\n0.000000000000000000e+00,1\n5.0e+00,1\n",
        "day|n\nx|3\ny|0\nz|5\n(3 rows)\n",
        'day\tnote\tn\nx\t"Odd" one\t3\ny\tfine\t"0"\nz\ta 9" nail\t5\n',
        'n,note\n3,"one, and\nanother, too"\n0,so\n5,on\n',
        'n,address\n3,"High Street\nFlat 2, London"\n0,Paris 5\n5,Wien 1\n',
        "month,n\n2026-01-01,3\n2026-02-01,0\n2026-03-01,5\n",
        "at,n\n2026-03-28T00:00+01:00,3\n2026-03-29T00:00+01:00,0\n2026-03-30T00:00+02:00,5\n",
        "n,m\n3,1\n0,22\n5,-4\n",
    ],
)
def test_what_is_read_without_a_word(count, data):
    assert count(data) == (0, [3, 3, 8], "")


def test_booleans_count_as_1_and_0(count):
    assert count("n\nTrue\nFALSE\ntrue\n") == (0, [1, 1, 2], "")


@pytest.mark.parametrize(
    ("data", "totals", "message"),
    [
        *(
            (f"day,n\n{DAYS}{word},8\n", [3, 3, 8], "line 5: .* as a total")
            for word in ("All", "合計")
        ),
        (",day,n\n0,2026-03-01,3\n1,Gesamt,3\n", [3], "line 3: .* as a total"),
        (
            'day\tnote\tn\nx\t"odd\t3\ny\tfine\t0\nz\t9"\t5\n',
            [],
            "line 2: .* line 4.* stray quotes",
        ),
        ('n,note\n3,"odd\n5,9"\n', [], "line 2: .* stray quotes"),
        ('n\n3\n""\n', [3], "line 3, column 'n': the cell is empty"),
        ("day,n,note\nx,3,a\ny,1,000,\n", [3], "line 3: the row has 4 cells"),
        ('"day"\t"n"\n"1"\t"x"\t3\n', [], "line 2: .* row.names = FALSE"),
        ('"day" "n"\n"x" 3\n', [], "line 1: spaces seem to separate"),
        ("# n m\n3 1\n", [], "line 1: spaces seem to separate"),
        (zipped("n\n3\n"), [], "zip archive"),
        (b"PAR1\x15\x04\x15\x10", [], "Parquet"),
        (bz2.compress(b"n\n3\n"), [], "bzcat"),
        (lzma.compress(b"n\n3\n"), [], "xzcat"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_what_is_refused(count, data, totals, message):
    status, printed, errors = count(data)
    assert (status, printed) == (2, totals) and re.search(message, errors)


@pytest.mark.parametrize(
    ("data", "lines", "message"),
    [
        (f"day,n\n{DAYS}2026-03-06,1\n2026-03-09,1\n", [5], "--time"),
        (f"day,n\n{DAYS}2026-03-03,5\n", [5], "--time"),
        ("day,n\n2026-03-01,1\n2026-03-04,1\n2026-03-05,1\n", [4], "--time"),
        (f"day,n\nSumme,8\n{DAYS}", [2], "if it is a total"),
        ("day,n\nx,3\ny,5\n,8\n", [4], "if it is a total"),
        ("n,week\n3,1\n5,2\n8,Итого\n", [4], "if it is a total"),
        (
            "Mois,Jour,n\nmai,1,3\nmai,2,1\nTotal mai,,4\njuin,1,5\nTotal juin,,5\n",
            [4, 6],
            "a total",
        ),
        ("n,note\n3,2026-03-01 launch\n5,quiet\n", [3], "if it is a total"),
        ("n\n3\n2.000\n4.000\n", [3], "two thousand"),
    ],
)
def test_what_is_warned_of(count, data, lines, message):
    status, _, errors = count(data)
    assert status == 0 and message in errors
    assert list(map(int, re.findall(r"warning: line (\d+)", errors))) == lines
