"""Times, flags and tables of events: what is read, and what is refused before any total."""

import gzip
import re
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.counter.event_tables import count_events
from certify.counter.events.calendar import microseconds_of
from certify.counter.events.times import moment_of, times_of
from certify.counter.streams.tables import LINES_AT_ONCE, open_table
from certify.kernel.errors import InputError
from tests.counter.plans import FAMILIES
from tests.support import run

pytestmark = pytest.mark.filterwarnings("ignore:the log has rows")
PLAN = FAMILIES["items"]
HOURS = ["--start", "2025-01-31T13:00", "--every", "1h", "--until", "2025-01-31T16:00"]
PEOPLE = ["--user", "who", "--max-per-user", "2"]
NEW_YORK = ["--timezone", "America/New_York"]


@pytest.fixture
def count(tmp_path):
    PLAN.save(plan := tmp_path / "plan.json")

    def counted(data, *options):
        flags = ("--epsilon", "1e9", "--plan", plan, "--time", "when", *HOURS, *options)
        return run("count", *flags, input=data)

    return counted


def totals(result):
    assert result.exit_code == 0, result.stderr
    return [round(F(line)) for line in result.stdout.split()]


@pytest.mark.parametrize(
    ("cell", "options"),
    [
        ("2025-01-31 14:05", []),
        ("2025-01-31T14:59:59.999999999Z", []),
        ("2025-01-31 14:00:00+00", []),
        ("2025-01-31 19:35:00.5+05:30", []),
        ("2025-01-31 06:05:00.000 -0800", []),
        ("2025-01-31 14:05:00 UTC", []),
        (" 2025-01-31t14:05:00z ", []),
        ("20250131T140500Z", []),
        ("2025-01-31 14:05", NEW_YORK),
        ("2025-01-31 19:05Z", NEW_YORK),
        ("2025-01-31 14:30:00.123456789 +0000 UTC", []),
        ("2025-01-31 15:30:00 +0100 CET m=+0.000012", []),
        ("2025-01-31 11:30:00 -0300 -03", []),
        ("2025-01-31T15:30+01:00[Europe/Paris]", []),
        ("2025-01-31T14:59:60Z", []),
        ("2025-01-31T20:29:60.5+05:30", []),
        ("2025-01-31T24:00+10", []),
        ("31.01.2025 14:59:60", ["--time-format", "%d.%m.%Y %X"]),
        ("2025-01-31T19:05:00Z", ["--time-format", "%Y-%m-%dT%H:%M:%SZ", *NEW_YORK]),
        ("31 Jan 2025 19:05 GMT", ["--time-format", "%d %b %Y %H:%M GMT", *NEW_YORK]),
        ("31/1/2025 15:05+01:00", ["--time-format", "%d/%m/%Y %H:%M+01:00"]),
        ("2025-01-31 14:05", ["--time-format", "iso"]),
        ("1738332300000", ["--time-format", "epoch-ms"]),
        ("1738335599999999", ["--time-format", "epoch-us"]),
        ("1738332300", ["--time-format", "epoch"]),
        ("1738335599.9999999", ["--time-format", "epoch"]),
        ("1738350300", ["--time-format", "epoch", *NEW_YORK]),
        ("1/31/25 2:05 PM", ["--time-format", "%m/%d/%y %I:%M %p"]),
        ("31/Jan/2025:15:05:00 +0100", ["--time-format", "%d/%b/%Y:%H:%M:%S %z"]),
    ],
)
def test_times_as_programs_write_them(count, cell, options):
    assert totals(count(f"when\n{cell}\n", *options)) == [0, 1, 1]


@settings(max_examples=300)
@given(
    st.datetimes(),
    st.lists(st.tuples(st.integers(0, 40), st.sampled_from("0123456789 -:T.")), max_size=1),
    st.sampled_from([10, 16, 19, 21, 29]),
    st.sampled_from(["", "Z", " UTC", "+01", "-03:30", " +0545", "+24:00"]),
)
def test_a_column_is_read_as_each_of_its_cells_would_be(moment, slips, width, zone):
    cell = f"{moment.isoformat(' ', 'microseconds')}789"[:width] + zone
    for place, character in slips:
        cell = cell[:place] + character + cell[place + 1 :]
    try:
        expected = moment_of(cell)
    except InputError:
        with pytest.raises(InputError):
            times_of([cell], None, str)
    else:
        (microseconds,), (is_local,) = times_of([cell], None, str)
        assert (microseconds, is_local) == (microseconds_of(expected), expected.tzinfo is None)


@pytest.mark.filterwarnings("error")
def test_a_long_fraction_of_a_second_is_not_taken_for_a_zone():
    assert list(times_of(["1970-01-01 00:00:00." + "1" * 24], None, str).microseconds) == [111111]


def test_logs_as_people_keep_them(count):
    log = 'who;when;note\np;2025-01-31 15:00;\n\n;;\nq;2025-01-31 13:00;"two\nlines"\n'
    for data in (log, gzip.compress(log.encode("utf-16")), log.rstrip()):
        assert totals(count(data, *PEOPLE)) == [1, 1, 2]
    assert totals(count(f"\ufeff{log}" * 3, *PEOPLE)) == [2, 2, 4]
    assert totals(count("when\n0001-01-01\n9999-12-31 23:59:59\n", *NEW_YORK)) == [0, 0, 0]


def test_a_row_that_no_step_uses_needs_only_its_time(count):
    log = (
        "when,who,n\n2020-06-01,,\n2025-01-31 14:00,p,t\n2025-01-31 15:00,q,F\n2042-01-01,1e+30,?\n"
    )
    assert totals(count(log, "--column", "n", *PEOPLE)) == [0, 1, 1]


def test_iso_goes_back_from_the_format_of_a_state(count, state):
    first = ("--time-format", "epoch", "--until", "2025-01-31T14:00")
    assert totals(count("when\n1738328400\n", "--state", state, *first)) == [1]
    assert totals(count("when\n2025-01-31 15:00\n", "--state", state, "--time-format", "iso")) == [
        1,
        2,
    ]


def test_a_block_is_bounded_by_its_characters_and_not_by_its_rows():
    table = open_table([b"when,note\n" + b"1,%b\n" % (b"x" * 97) * 500], ["when"], ended=False)
    rows = [len(numbers) for numbers, _ in table.blocks(10_000)]
    assert sum(rows) == 500 and all(100 <= count < 100 + LINES_AT_ONCE for count in rows[:-1])


def test_huge_cells_are_exact_or_cut_down_to_the_bound(count):
    log = "when,who,n\n2025-01-31 14:00,p,-1e30\n2025-01-31 15:00,q,1\n"
    assert totals(count(log, "--column", "n")) == [0, -(10**30), 1 - 10**30]
    assert totals(count(log, "--column", "n", *PEOPLE)) == [0, -2, -1]


@pytest.mark.parametrize(
    ("row", "options", "message"),
    [
        ("1/2/2042,Alice,1", [], "'when': .* --time-format"),
        ("1701011200423,Alice,1", [], "--time-format"),
        ("2042-01-31+02:00,Alice,1", [], "--time-format"),
        ("2042-01-31 10.30,Alice,1", [], "--time-format"),
        ("2042-01-31 10:30 EST,Alice,1", [], "--time-format"),
        ("2042-02-30,Alice,1", [], "no such date"),
        ("Total,Alice,42", [], "row of totals"),
        (",Alice,42", [], "the time is missing"),
        ("NULL,Alice,42", [], "rows with no time"),
        ("2042-01-31,Alice", [], "the row has 2 cells"),
        ("2025-01-31 14:42,,1", PEOPLE, "'who': the person is missing"),
        ("2025-01-31 14:42,\\N,1", PEOPLE, "the person is missing"),
        ("2042-01-31T23:00+00:99,Alice,1", [], "no such offset"),
        ("2042-01-31T23:00+24,Alice,1", [], "no such offset"),
        ("2042-01-31 24:00:01,Alice,1", [], "no such date"),
        ("2042-01-31 10:15:60,Alice,1", [], "no such date"),
        ("2042-01-31 10:30 +0000 PM,Alice,1", [], "--time-format"),
        ("2042-01-31 10:30 UTC +0100,Alice,1", [], "--time-format"),
        ("0000-00-00 00:00:00,Alice,1", [], "the time is missing"),
        ("2025-01-31 14:42,4.2E+17,1", PEOPLE, "digits are lost"),
        ("2025-01-31 14:42,Alice,42.5", ["--column", "n"], "'n': the number is not whole"),
    ],
)
def test_a_bad_row_is_refused_before_any_total_and_never_quoted(
    count, monkeypatch, row, options, message
):
    monkeypatch.setattr("certify.counter.streams.event_log.BLOCK_CHARACTERS", 500)
    good = "2025-01-31 14:00,p,1\n2020-01-01,,?\n" * 45
    result = count(f"when,who,n\n{good}{row}\n{good}", "--format", "csv", *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert re.search(f"error: line 92\\b.*{message}.*counted nothing", result.stderr)
    assert "42" not in result.stderr and "Alice" not in result.stderr


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("", [], "still needs its header"),
        ("when\n1738332300000\n", ["--time-format", "epoch"], "--time-format epoch-ms"),
        ("when\n1738332300000000\n", ["--time-format", "epoch"], "--time-format epoch-us;"),
        ("when\n1738332300000000000\n", ["--time-format", "epoch-ms"], "nanoseconds"),
        ("when\n0000-00-00\n", ["--time-format", "%Y-%m-%d"], "the time is missing"),
        ("when\n٢٠٢٥/01/31\n", ["--time-format", "%Y/%m/%d"], "does not match"),
        ("when\n", ["--time-format", "%Y-%m-%d %X %p"], "write %I"),
        ("when\n", ["--time-format", "%Y-%m-%e"], "not understood"),
        ('{"when": "2025-01-31"}\n', [], "JSON Lines"),
        (gzip.compress('[{"when": 1}]'.encode("utf-16"), mtime=0), [], "JSON Lines"),
        ("when\n", ["--max-per-step", "1"], "go together"),
        ("when\n", [*PEOPLE, "--max-per-step", "1"], "go together"),
        ("when\n", ["--user", "who", "--max-per-step", "0"], "from 1 to"),
        ("when\n2025-01-31\n", ["--time-format", "%d/%m/%Y"], "does not match"),
        *(("when\n", ["--time-format", bad], "whole date") for bad in ("%d/%m", "%F %Q", "%x %I")),
        ("when\n", ["--time-format", "%Y-%m-%d %Z"], "ignores it"),
        ("when\n1/31/2025 2:05 PM\n", ["--time-format", "%m/%d/%Y %H:%M %p"], "write %I"),
        *(("when\n", ["--every", bad], "such as 15m") for bad in ("1M", "0d", "1.5h", "7", "")),
        *(("when\n", ["--timezone", bad], "not known") for bad in ("Paris", "Europe", "../x", "")),
        ("when\n", ["--start", "1/2/2025"], "--start '1/2/2025' is not a time"),
        ("when\n", ["--until", "9999-12-31"], "in the years"),
        ("when\n", ["--start", "2025-11-02 01:30", *NEW_YORK], "twice; add its offset"),
        ("when\n", ["--until", "2025-03-01"], "the plan has only 60"),
        ("when\n", ["--user", "who"], "go together"),
        ("when\n", ["--user", "who", "--max-per-user", "0"], "from 1 to"),
    ],
)
def test_bad_flags_and_files_release_nothing(count, data, options, message):
    result = count(data, *options)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_a_bound_on_people_is_never_ignored():
    result = run(
        "count", "--epsilon", "1", "--length", "3", "--column", "n", *PEOPLE, input="n\n1\n"
    )
    assert (result.exit_code, result.stdout) == (2, "") and "needs --time" in result.stderr


@pytest.mark.parametrize(("day", "clock"), [("2025-11-02", "01:30"), ("2025-03-09", "02:30")])
def test_a_time_that_the_clocks_repeat_or_skip_is_refused_if_its_step_is_in_doubt(
    count, day, clock
):
    log = f"when\n{day} {clock}\n"
    options = ["--start", day, "--until", f"{day} 06:00", *NEW_YORK]
    assert "its step is not certain" in count(log, *options).stderr
    assert totals(count(log, *options, "--every", "5h")) == [1]
    assert totals(count(log, *NEW_YORK)) == [0, 0, 0]


def test_a_date_means_its_day_where_midnight_is_skipped(count):
    options = ["--start", "2018-11-03", "--every", "1d", "--until", "2018-11-06"]
    assert totals(count("when\n2018-11-04\n", *options, "--timezone", "America/Sao_Paulo")) == [
        0,
        1,
        1,
    ]


def test_now_releases_the_steps_that_have_ended_and_the_future_gets_a_warning(count):
    start = datetime.now(UTC) - timedelta(hours=2.5)
    result = count("when\n", "--start", start.isoformat(), "--until", "now")
    assert totals(result) == [0, 0]
    assert result.stderr.count("\n") == result.stderr.count("epsilon covers one event") == 1
    later = count("when\n", "--start", start, "--until", start + timedelta(hours=4))
    assert totals(later) == [0] * 4 and "in the future" in later.stderr


def test_with_a_state_a_last_row_that_may_be_cut_short_is_refused(count, state):
    result = count("when,who\n2025-01-31 14:00,Ali", *PEOPLE, "--state", state)
    assert (result.exit_code, result.stdout) == (2, "") and "no line end" in result.stderr


def test_deleting_a_state_is_advised_only_while_it_has_counted_nothing(count, state):
    assert "delete it" in count("when\n", "--column", "n", "--state", state).stderr
    assert totals(count("when,n\n", "--state", state)) == [0, 0, 0]
    refusal = count("when\n", "--state", state).stderr
    assert "no column 'n'" in refusal and "delete" not in refusal


def counted(table, **options):
    calendar = {"time": "when", "start": date(2025, 1, 1), "every": "1d", "until": "2025-01-04"}
    people = {"user": "who", "max_per_user": 5}
    return count_events(table, **calendar | people | options, epsilon=1e9)


TIMES = pd.Series(pd.to_datetime(["2025-01-03", "2025-01-01"]))


@pytest.mark.parametrize(
    "times",
    [
        TIMES,
        TIMES.astype("datetime64[ns]").to_numpy(),
        TIMES.dt.tz_localize("UTC").dt.tz_convert("America/Lima"),
        TIMES.dt.date,
        TIMES.astype(str).astype("category"),
        np.array(["2025-01-03", "2025-01-01"]),
    ],
)
def test_the_library_takes_the_times_that_people_hold(times):
    table = {"when": times, "who": ("p", 7), "n": np.array([True, True])}
    result = pd.DataFrame(counted(table, column="n", plan=PLAN))
    assert list(result) == ["step", "time", "total", "standard_error"]
    assert list(result["total"].round()) == [1, 1, 2]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"when": pd.to_datetime(["2025-01-01", None])}, "position 1, column 'when': .* missing"),
        ({"when": np.array(["2025-01-01", "NaT"], "datetime64[s]")}, "the time is missing"),
        ({"when": [20420101, 1735689642]}, "position 1, .* --time-format"),
        ({"who": ["Alice", np.nan]}, "the person is missing"),
        ({"who": [1.0, 2.0**60]}, "whole and exact"),
        ({"who": ["Alice"]}, "differ in length"),
        ({"who": "pq"}, "not this str"),
        ({"n": [1, 42.5]}, "position 1, column 'n': .* not whole"),
    ],
)
def test_the_library_refuses_a_bad_table(change, message):
    with pytest.raises(InputError, match=message) as refusal:
        counted({"when": TIMES, "who": ["p", "q"], "n": [1, 1]} | change, column="n", plan=PLAN)
    assert "42" not in str(refusal.value) and "Alice" not in str(refusal.value)


@pytest.mark.filterwarnings("ignore:the ids")
@pytest.mark.parametrize("column", ["when", "who", "n"])
def test_missing_and_infinite_values_are_refused_in_any_table(column):
    good = {"when": [1735700000] * 2, "who": [1, 2], "n": [1, 1]}
    odd = [None, np.nan, np.inf, -np.inf, pd.NA, pd.NaT, *map(Decimal, ["NaN", "sNaN", "Inf"])]
    tables = [good | {column: [good[column][0], value]} for value in odd]
    for value in (None, np.nan, np.inf):
        columns = good | {column: [float(good[column][0]), value]}
        tables += [pd.DataFrame(columns), pl.DataFrame(columns), pa.table(columns)]
    tables.append(pd.DataFrame(good | {column: [good[column][0], None]}, dtype="Int64"))
    tables.append(good | {column: np.ma.array(good[column], "f8", mask=[0, 1])})
    for table in tables:
        with pytest.raises(InputError, match=f"position 1, column '{column}'"):
            counted(table, column="n", plan=PLAN, time_format="epoch")


@pytest.mark.parametrize(
    "convert",
    [
        pl.from_pandas,
        pa.table,
        lambda frame: pl.from_pandas(frame).to_dict(),
        lambda frame: dict(zip(frame, pa.table(frame).columns, strict=True)),
    ],
)
def test_the_library_takes_polars_and_arrow(convert):
    times = (TIMES + pd.Timedelta(1, "ns")).dt.tz_localize("UTC").dt.tz_convert("America/Lima")
    frame = pd.DataFrame({"when": times, "who": pd.Categorical(["p", "p"]), "n": [3, 4]})
    assert list(counted(convert(frame), column="n", plan=PLAN)["total"].round()) == [4, 4, 5]


@pytest.mark.parametrize("table", [[("2025-01-01", "p")], pl.LazyFrame({"when": [1]}), "log.csv"])
def test_what_is_no_table_is_refused(table):
    with pytest.raises(InputError, match="expected a DataFrame"):
        counted(table, plan=PLAN)


@pytest.mark.parametrize("keyword", ["time", "user", "column", "start", "until"])
@pytest.mark.parametrize("cells", [pd.Series(["p42", "q42"]), np.array([42, 42]), [42, 42]])
def test_a_column_that_is_passed_in_place_of_its_name_is_not_quoted(keyword, cells):
    table = {"when": TIMES, "who": cells}
    with pytest.raises(InputError, match=f"^{keyword} takes") as refusal:
        counted(table, plan=PLAN, **{keyword: cells})
    assert "42" not in str(refusal.value)


def test_a_time_that_lost_its_first_zero_as_a_number_is_refused():
    options = {"plan": PLAN, "time_format": "%d%m%Y", "start": "2025-11-10", "until": "2025-11-12"}
    assert list(counted({"when": [11112025], "who": ["p"]}, **options)["total"].round()) == [0, 1]
    with pytest.raises(InputError, match="does not match"):
        counted({"when": [1112025], "who": ["p"]}, **options)


def test_without_a_plan_or_a_state_the_calendar_gives_the_length():
    table = {"when": TIMES, "who": ["p", "q"]}
    errors = counted(table, column=None)["standard_error"]
    assert list(errors) == list(counted(table, length=3)["standard_error"]) and len(errors) == 3


def test_the_library_repeats_nothing_unless_asked_to_resend(state):
    table = pd.DataFrame({"when": TIMES, "who": ["p", "q"]})
    first = pd.DataFrame(counted(table, plan=PLAN, state=state, confidence=0.9))
    assert pd.DataFrame(count_events(table, until="2025-01-04", state=state)).shape == (0, 6)
    again = count_events(table, until="2025-01-04", state=state, resend=1)
    assert pd.DataFrame(again).equals(first)
