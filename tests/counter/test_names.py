"""A person has one name, however a tool typed the column, and whoever else is in it."""

import io
import shutil
import tempfile
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction as F
from itertools import pairwise, product
from pathlib import Path
from uuid import UUID

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.csv
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from certify.counter.event_tables import count_events
from certify.counter.events.names import name_in, text_of
from certify.kernel.errors import InputError
from tests.counter.plans import FAMILIES
from tests.support import run

pytestmark = pytest.mark.filterwarnings("ignore:the ids", "ignore:.*marker", "ignore:the log has")
HERE = Path(__file__).parent
A_UUID = "5d1c0a3e-77b2-4c1e-9a55-0123456789ab"
CALENDAR = {"time": "when", "start": "2025-01-01", "every": "1d"}

# One person on each line.
SPELLINGS = [
    ["3000", "03000", "3e3", "30E2", "3000.0", "+3000", " 3000. ", "3.0e+03", "0xBB8", ".3e4"],
    ["-7", "-007", "-7.00", "-70e-1", "0xFFFFFFFFFFFFFFF9"],
    ["0", "-0", "000", "-0.0", "0e4567", "FALSE", "false"],
    ["1", "True", "true", "01"],
    ["1.5", "1.50", "015e-1"],
    ["100000", "1e+05"],
    ["1234560000000", "123456e7"],
    ["9007199254740991", "9007199254740991.0"],
    ["1234567890123456789", "+01234567890123456789"],
    ["1234567890123456788"],
    ["9" * 5000, "0" + "9" * 5000],
    [A_UUID, A_UUID.upper(), A_UUID.replace("-", ""), f"{{{A_UUID}}}"],
    ["Zoë", "Zoe\u0308 "],
    *(
        [name]
        for name in ["12e4567", "13e4567", "1e999", "12e45", "1_000", "1000", "٣", "3", "zoë"]
    ),
]
LOST = [
    *("1.2345678901234568e+18", "1.2345678901234568e18", "9.06E+17", "1e18", "9007199254740992.0"),
    *("1.23457E+11", "9.06E+11", "1.23457e+06", "1.2345679e+08", "inf", "-Inf", "1e-400"),
    *("1.00000000000000000001", "1234567890.1234567", "1e+" + "9" * 30),
]


def test_spellings_of_one_person_have_one_name_and_no_other_has_it():
    names = [set(map(name_in, spellings)) for spellings in SPELLINGS]
    assert set(map(len, names)) == {1} and len(set.union(*names)) == len(SPELLINGS)


@pytest.mark.parametrize("cell", LOST)
def test_an_id_that_may_have_lost_digits_is_refused(cell):
    with pytest.raises(InputError, match="digits are lost") as refusal:
        name_in(cell)
    assert cell not in str(refusal.value)


def arrow_csv(table):
    pyarrow.csv.write_csv(table, data := io.BytesIO())
    return data.getvalue().decode()


# Each tool's reader and writer with their default types, and the cells of its column.
TOOLS = {
    "pandas": (pd.read_csv, lambda table: table.to_csv(index=False), list),
    "polars": (pl.read_csv, lambda table: table.write_csv(), list),
    "arrow": (pyarrow.csv.read_csv, arrow_csv, lambda column: column.to_pylist()),
}
ODD_NAMES = ["guest", "", "NA", "2.5", "true", "-1", "0x1", "9" * 19, "9" * 25, "12e4567"]


def read_with(tool, text):
    try:
        return TOOLS[tool][0](io.BytesIO(text.encode()))
    except pl.exceptions.ComputeError as error:
        raise InputError("the tool itself refuses") from error


@pytest.mark.parametrize("tool", TOOLS)
def test_no_other_row_renames_a_person_in_a_table_or_in_its_export(tool):
    _, write, cells_of = TOOLS[tool]
    ids = ["007", "+7", "7.0", "70e2", "1.50", "0x1F", "1", "TRUE", "12e45", "12e4567", "50e122"]
    ids += ["1234567890123456789", "1000000000000000001", "123456789010", "9" * 20, "0e4567"]
    retyped = 0
    for name, other in product(ids, ["1", *ODD_NAMES]):
        with suppress(InputError):
            table = read_with(tool, f"who,n\n{name},1\n{other},1\n")
            cell = cells_of(table["who"])[0]
            exported = write(table).splitlines()[1].rpartition(",")[0].strip('"')
            for spelling in (lambda: text_of(cell), lambda: exported):  # noqa: B023
                with suppress(InputError):
                    assert name_in(spelling()) == name_in(name), (name, other)
                    retyped += spelling() != name
    assert retyped > 40


def stream(rows, tools, stops, most):
    """What is counted in each of four days. Each run reads the rows of its own days."""
    totals = []
    with tempfile.TemporaryDirectory() as folder:
        for tool, (done, stop) in zip(tools, pairwise([0, *sorted(stops), 4]), strict=False):
            lines = [f"2025-01-0{day + 1},{who}\n" for day, who in rows if done <= day < stop]
            totals += count_events(
                read_with(tool, "when,who\n" + "".join(lines)),
                **CALENDAR,
                until=f"2025-01-0{stop + 1}",
                user="who",
                max_per_user=most,
                epsilon=1,
                plan=FAMILIES["items"],
                state=Path(folder, "state") if stops else None,
                noise=lambda row, scale: 0,
            )["total"].tolist()
    return np.diff(totals, prepend=0)


def value_of(name):
    """Equal for two names that one of the tools can read as equal."""
    for read in (F, lambda text: int(text, 0), ["false", "true"].index):
        with suppress(ValueError):
            return read(name.strip().lower())
    return name


@settings(max_examples=60)
@given(
    st.sampled_from(
        [
            *("{:05}", "+{}", "-0{}", "{}.0", "{}.50", "{}e2", "0x{:X}", " {} ", "p{}", "1{}e4567"),
            *("123456789012345678{}", "2025-01-0{}", A_UUID[:-1].upper() + "{}"),
        ]
    ).map(lambda form: [form.format(number) for number in range(1, 7)])
    | st.sampled_from([["0", "1"], ["TRUE", "false"]]),
    st.sampled_from(ODD_NAMES) | st.text("0123456789eE.+-xa", min_size=1, max_size=4),
    st.lists(st.integers(0, 3), min_size=1, max_size=4),
    st.lists(st.sampled_from(list(TOOLS)), min_size=3, max_size=3),
    st.sets(st.integers(1, 3), max_size=2),
    st.integers(1, 2),
)
@example([f"{number:05}" for number in range(1, 7)], "guest", [3], ["pandas"] * 3, {2}, 1)
@example(["0x1", "0x2", "0x3"], "guest", [3], ["arrow"] * 3, {2}, 1)
@example(["1234567890123456789", "1234567890123457789"], "2.5", [3], ["polars"] * 3, {2}, 1)
@example(["1e2", "2e2"], "guest", [3], ["polars"] * 3, {2}, 1)
@example(["0", "1"], "true", [3], ["arrow"] * 3, {2}, 1)
def test_one_more_person_changes_at_most_the_cap_or_the_run_is_refused(
    people, newcomer, days, tools, stops, most
):
    rows = list(product(range(4), people))
    expected = [len(people)] * most + [0] * (4 - most)
    with suppress(InputError):
        assert stream(rows, tools, stops, most).tolist() == expected
    with suppress(InputError):
        changed = stream([(day, newcomer) for day in days] + rows, tools, stops, most)
        shares_a_name = value_of(newcomer) in map(value_of, people)
        assert abs(changed - expected).sum() <= most * (2 if shares_a_name else 1)
        assert changed.sum() <= sum(expected) + most


def count(who):
    table = {"when": ["2025-01-01"] * len(who), "who": who}
    flags = {"until": "2025-01-02", "user": "who", "max_per_user": 1, "epsilon": 1e9}
    return round(count_events(table, **CALENDAR, **flags, plan=FAMILIES["items"])["total"][0])


def test_types_may_change_within_one_column():
    sevens = [7, "007", 7.0, np.uint8(7), np.float32(7), Decimal("7.00"), Decimal("0.7E1")]
    assert count([*sevens, UUID(A_UUID), A_UUID.upper(), True, np.True_, "1"]) == 3
    assert count([10**30, Decimal(f"{10**30}.00"), f"0{10**30}", 10**30 + 1]) == 2
    assert count(pa.chunked_array([[Decimal(10**30), Decimal(10**30 + 1)]])) == 2
    assert count(pl.Series([2**60, 2**60 + 1])) == 2


LARGE = np.array([2**24 + 1], np.float32)


@pytest.mark.parametrize(
    "who",
    [
        LARGE,
        pd.Series(LARGE),
        pd.Index(LARGE),
        pd.Series(LARGE, dtype="Float32"),
        pd.Series(LARGE, dtype="category"),
        pd.Series(LARGE, dtype="float[pyarrow]"),
        pl.Series(LARGE),
        pa.chunked_array([LARGE]),
        pa.chunked_array([LARGE]).dictionary_encode(),
        [Decimal("9.06E+17")],
    ],
    ids=lambda who: type(who).__name__,
)
def test_a_typed_id_that_may_have_lost_digits_is_refused(who):
    with pytest.raises(InputError, match="digits are lost"):
        count(who)


def test_floats_and_markers_get_a_warning():
    with pytest.warns(UserWarning, match="are floats"):
        assert count(pd.Series([7, None, 8]).dropna()) == 2
    for marker in ("nan", "NA", " N/A", "#N/A", "null", "None", "(null)", "undefined", "-"):
        with pytest.warns(UserWarning, match="position 1, column 'who': .* marker") as caught:
            assert count(["Nancy", marker, "NaT", marker]) == 3
        assert len(caught) == 1


NAMES_LOG = "when,who\n" + "".join(
    f"2025-01-0{day},{who}\n"
    for day, people in [
        (1, ["007", "17.0", "3e3", "True", A_UUID.upper(), "9007199254740993"]),
        (2, ["7", "1.50", "0x1F", "12e4567"]),
        (3, ["007", "7", "17", "3e3", "True", A_UUID.upper(), "1.50", "0x1F", "12e4567"]),
        (4, ["07", "3000", "1", A_UUID, "1.5", "31", "9007199254740993"]),
    ]
    for who in people
)


@pytest.mark.parametrize(
    ("name", "totals"),
    [
        ("version-2/names", [6, 10, 10, 16]),
        ("version-2/unused", [6, 9, 9, 9]),  # it has nobody in it, so it takes the new rule
        ("version-3/names", [6, 9, 9, 9]),
        ("version-3/interrupted", [6, 9, 9, 9]),
        ("version-3/steps", [6, 10, 18, 25]),
    ],
)
def test_a_frozen_state_keeps_its_rule_for_names(name, totals, state):
    """Each has counted up to two days of NAMES_LOG, and printed its CSV.

    Never rewrite these files."""
    shutil.copy(HERE / f"{name}.state", state)
    result = run("count", "--state", state, "--until", "2025-01-05", "--resend", 1, input=NAMES_LOG)
    rows = [line.split(",") for line in result.stdout.splitlines()]
    printed = [line.split(",") for line in (HERE / f"{name}.csv").read_text().splitlines()]
    assert [row[:3] for row in rows[: len(printed)]] == [row[:3] for row in printed]
    assert [round(F(row[2])) for row in rows[1:]] == totals
    assert ("keeps its rule" in result.stderr) == (name == "version-2/names")


def test_a_released_state_reads_a_table_as_it_did(state):
    shutil.copy(HERE / "version-2/names.state", state)
    state.chmod(0o600)
    table = {"when": ["2025-01-03"] * 5, "who": [7, 17.0, True, Decimal(17), 9007199254740993]}
    with pytest.warns(UserWarning, match="keeps its rule"):
        assert round(count_events(table, until="2025-01-04", state=state)["total"][0]) == 10


@pytest.mark.parametrize(("version", "added"), [(2, 0), (3, 1)])
def test_a_released_state_does_not_move_a_row_of_a_counted_step(version, added, state):
    shutil.copy(HERE / f"version-{version}/names.state", state)
    flags = ["--until", "2025-01-04", "--time-format", "%Y-%m-%d %H-0500", "--resend", 2]
    result = run("count", "--state", state, *flags, input="when,who\n2025-01-02 23-0500,new\n")
    before, after = (round(F(line.split(",")[2])) for line in result.stdout.splitlines()[1:])
    assert (after - before, "ignores the zone" in result.stderr) == (added, version == 2)
