"""Event logs: the totals, the bound on each person, and restarts."""

import io
import json
import os
import random
import re
import shutil
import signal
import sqlite3
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from certify.constructions.explicit import factors_of
from certify.counter.event_tables import count_events
from certify.counter.events.people import Rows, _order_of
from certify.counter.private_counter import Counter
from certify.kernel.errors import InputError
from tests.constructions.samples import MIXED_BASE, lift_plan
from tests.counter.event_logs import CALENDARS, STEPS, Log, edges_of, logs
from tests.counter.plans import FAMILIES, by_row
from tests.counter.test_processes import forked, status_of
from tests.support import run

pytestmark = pytest.mark.filterwarnings(
    "ignore:epsilon covers", "ignore:the log has rows", "ignore:.*fork:DeprecationWarning"
)
FROZEN = Path(__file__).parent / "version-2"
PLAN = lift_plan(MIXED_BASE, [1], 20)
with_fixtures = settings(suppress_health_check=list(HealthCheck))


@pytest.fixture
def count(tmp_path, injected, monkeypatch):
    """The command, with blocks and batches so small that every log has several."""
    monkeypatch.setattr("certify.counter.events.people.LEAST_ROWS_TO_SORT", 3)
    monkeypatch.setattr("certify.counter.streams.event_log.BLOCK_CHARACTERS", 50)
    monkeypatch.setattr("certify.counter.streams.delivery.BATCH_STEPS", 3)
    PLAN.save(plan := tmp_path / "plan.json")

    def counted(log, *options, steps=STEPS):
        flags = ("--epsilon", "1", "--plan", plan, "--confidence", "0.95", *log.flags(steps))
        result = run("count", *flags, *options, input=log.text())
        assert result.exit_code == 0, result.stderr
        return result

    return counted


def table_of(result):
    return pd.read_csv(io.StringIO(result.stdout))


def totals_of(table):
    return pd.DataFrame(table).filter(like="total").to_numpy().T


@with_fixtures
@given(logs())
def test_the_totals_are_those_of_pandas_with_noise_for_a_whole_person(count, log):
    epsilon = F(1, log.most or 1)
    expected = [Counter(PLAN, epsilon, noise=by_row).extend(items) for items in log.items()]
    printed = table_of(count(log))
    assert np.allclose(totals_of(printed), expected, rtol=0, atol=0.0005 / epsilon)
    assert list(printed["time"]) == [edge.isoformat() for edge in log.edges[:-1]]

    options = {"column": log.columns, "epsilon": 1, "plan": PLAN, "confidence": 0.95}
    returned = pd.DataFrame(count_events(log.frame(), **log.keywords(), **options, noise=by_row))
    assert (totals_of(returned) == expected).all()
    assert [moment.isoformat() for moment in returned.pop("time")] == list(printed.pop("time"))
    assert list(returned) == list(printed) and np.allclose(returned, printed, 0, 0.005 / epsilon)


@settings(with_fixtures, max_examples=30)
@given(logs(most=st.integers(1, 6)), st.randoms(use_true_random=False))
def test_removing_what_epsilon_covers_changes_at_most_the_cap_and_only_the_totals(
    count, log, generator
):
    whole = count(log)
    shuffled = replace(log, rows=generator.sample(log.rows, len(log.rows)))
    assert count(shuffled).stdout == whole.stdout

    def unit_of(row):
        return row[1], log.cap == "max_per_step" and log.edges.searchsorted(row[0], "right")

    without = count(shuffled.only(lambda row: unit_of(row) != unit_of(log.rows[0])))
    change = np.diff(totals_of(table_of(whole)) - totals_of(table_of(without)), prepend=0)
    assert abs(change.round()).sum() <= log.most
    public = ["step", "time", "standard_error"]
    assert table_of(whole)[public].equals(table_of(without)[public])
    assert (
        whole.stderr
        == without.stderr
        == "certify: the errors and intervals are about the capped count\n"
    )


@settings(with_fixtures, max_examples=12)
@given(logs(), st.lists(st.integers(0, STEPS), max_size=3), st.booleans())
def test_split_and_repeated_runs_give_the_totals_of_one(count, log, stops, is_rotated):
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for done, stop in pairwise([0, *sorted(stops), STEPS, STEPS]):
            begin, end = log.edges[done], log.edges[stop]
            part = log.only(lambda row: begin <= row[0] < end) if is_rotated else log  # noqa: B023
            lines += count(part, "--state", Path(folder, "s"), steps=stop).stdout.splitlines()[1:]
    assert lines == count(log).stdout.splitlines()[1:]


@settings(with_fixtures, max_examples=12)
@given(logs(st.integers(1, 6), ["max_per_user"]), st.randoms(use_true_random=False))
def test_the_bound_holds_whatever_rows_each_run_is_given(count, log, generator):
    """Rows come late, twice or never."""
    parts = [replace(log, rows=generator.choices(log.rows, k=12)) for _ in range(3)]

    def totals(people):
        with tempfile.TemporaryDirectory() as folder:
            results = [
                count(part.only(lambda row: row[1] in people), "--state", f"{folder}/s", steps=stop)
                for part, stop in zip(parts, (2, 5, STEPS), strict=True)
            ]
        return totals_of(pd.concat(map(table_of, results)))

    assert abs(np.diff(totals("pqr") - totals("qr"), prepend=0).round()).sum() <= log.most


@settings(with_fixtures, max_examples=15)
@given(logs(), st.integers(0, STEPS - 1))
def test_a_dry_run_changes_nothing_and_gives_the_figures_of_the_real_run(count, log, done):
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder, "s")
        if done:
            count(log, "--state", state, steps=done)
            state.chmod(0o644)
        before = [(path.read_bytes(), path.stat().st_mode) for path in Path(folder).iterdir()]
        heading, *lines = count(log, "--state", state, "--dry-run").stdout.splitlines()
        assert before == [
            (path.read_bytes(), path.stat().st_mode) for path in Path(folder).iterdir()
        ]
        count(log, "--state", state)
        counted = totals_of(table_of(count(log, "--state", state, "--resend", "1")))

    zero = totals_of(table_of(count(replace(log, rows=[]))))  # the noise alone
    added = np.diff(counted - zero, prepend=0)[:, done:].round().astype(int).sum(axis=1)
    places = [log.edges.searchsorted(row[0], "right") for row in log.rows]
    units = log.units()
    capped = units[~units["kept"] & (units["step"] > done)]["row"].nunique()
    facts = dict(re.split(": +", line, maxsplit=1) for line in lines)
    assert "not private" in heading and facts["--epsilon"] == "1"
    assert facts["steps that would be released"].startswith(f"{done + 1} to {STEPS},")
    assert facts["added to the total, without noise"] == ", ".join(map(str, added))
    assert [int(value) for label, value in facts.items() if label.startswith("rows")] == [
        sum(done < place <= STEPS for place in places) - capped,
        capped,
        sum(0 < place <= done for place in places),
        sum(place in (0, STEPS + 1) for place in places),
    ]


@given(st.lists(st.tuples(*[st.integers(0, 2)] + [st.integers(-2, 1)] * 3), max_size=40))
def test_rows_are_ordered_by_person_time_and_cells(rows):
    table = np.array(rows, dtype=np.int64).reshape(-1, 4)
    order = _order_of(Rows(table[:, 0], table[:, 1], table[:, 2:]))
    assert [rows[place] for place in order] == sorted(rows)


def daily(*rows, most=2, columns=()):
    """Each row has a day from 0 on, a person, and perhaps two numbers."""
    edges = edges_of(*CALENDARS[0])
    rows = [(edges[day], who, *(cells or (0, 0))) for day, who, *cells in rows]
    return Log(CALENDARS[0], rows, list(columns), most)


def test_a_late_event_is_left_out_and_uses_up_nothing(count, state):
    late = daily((0, "p"), (1, "p"), (1, "p"), (3, "p"), (4, "p"))
    first = count(daily((0, "p")), "--state", state, steps=2).stdout
    second = count(late, "--state", state).stdout
    assert first + second.partition("\n")[2] == count(daily((0, "p"), (3, "p"))).stdout


def test_one_person_keeps_one_allowance_however_an_export_spells_them(count, state):
    count(daily((0, "17"), (0, "Zoë"), most=1), "--state", state, steps=1)
    again = daily((1, " 17.0"), (1, '"Zoe\u0308 "'), most=1)
    count(again, "--state", state, steps=2)
    frame = {"when": ["2025-01-03"] * 3, "who": [17, 17.0, np.int8(17)]}
    result = count_events(frame, until="2025-01-04", state=state, noise=by_row)
    assert list(result["total"]) == list(Counter(PLAN, 1, noise=by_row).extend([2, 0, 0])[2:])
    assert b"Zo" not in state.read_bytes()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--start", "2025-01-02"], "--start 2025-01-01T00:00:00"),
        (["--every", "24h"], "--every 1d"),
        (["--timezone", "Asia/Tokyo"], "--timezone UTC"),
        (["--time", "a"], "--time 'when'"),
        (["--user", "a"], "--user 'who'"),
        (["--max-per-user", "3"], "--max-per-user 2"),
        (["--max-per-step", "2"], "--max-per-user 2"),
        (["--epsilon", "1/2"], "epsilon = 1,"),
        (["--column", "a"], "counts each row as 1"),
        (["--replay"], "needs neither"),
        (["--until", "2025-02-01"], "give --until 2025-01-21T00:00:00+00:00"),
    ],
)
def test_a_state_keeps_its_calendar_and_its_bound(count, state, options, message):
    log = daily((0, "p"), (3, "p"))
    count(log, "--state", state, steps=2)
    before = state.read_bytes()
    result = run("count", "--state", state, "--until", "2025-01-05", *options, input=log.text())
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
    assert state.read_bytes() == before


def test_a_state_counts_events_or_lines_and_never_both(count, state):
    log = daily((0, "p"))
    count(log, "--state", state, steps=1)
    assert "needs --until" in run("count", "--state", state, input="1\n").stderr
    with pytest.raises(InputError, match="count_events"):
        Counter(PLAN, 1, state=state)
    with Counter(PLAN, 1, state=(lines := state.with_name("lines"))) as counter:
        counter.add(1)
    result = run("count", "--state", lines, *log.flags(), input=log.text())
    assert result.exit_code == 2 and "cannot take an event log" in result.stderr


def test_a_slip_can_be_corrected_until_a_step_is_counted(count, state):
    log = daily((0, "p"), (0, "p"), (0, "p"), (2, "q"))
    count(log, "--state", state, "--max-per-user", "9", "--every", "1w", steps=0)
    assert "no step has ended" in count(log, "--state", state, steps=0).stderr
    result = run("count", "--state", state, "--until", "2025-01-09", input=log.text())
    assert result.stdout == count(log).stdout


def test_a_batch_stores_only_the_people_in_it_and_none_may_go_missing(count, state, monkeypatch):
    def records():
        with closing(sqlite3.connect(state)) as database:
            rows = database.execute("SELECT step, data FROM records WHERE name = 'events'")
            return {step: len(json.loads(data)["used"]) for step, data in rows}

    def close_at_step_5(stream, lines):
        if lines.startswith(b"5,"):
            raise BrokenPipeError

    log = daily((0, "p"), (0, "q"), (2, "r"), (4, "s"), (7, "p"), (7, "r"), (7, "s"), most=1)
    count(log, "--state", state, steps=1)
    with monkeypatch.context() as patch:
        patch.setattr("certify.counter.streams.delivery.write_lines", close_at_step_5)
        count(log, "--state", state)
    assert records() == {1: 2, 4: 1, 7: 1}
    for step in records():
        shutil.copy(state, damaged := state.with_name("damaged"))
        with closing(sqlite3.connect(damaged)) as database:
            database.executescript(f"DELETE FROM records WHERE name = 'events' AND step = {step}")
        result = run("count", "--state", damaged, *log.flags(), input=log.text())
        assert (result.exit_code, result.stdout) == (2, "") and "is damaged" in result.stderr
    assert count(log, "--state", state, "--resend", "1").stdout == count(log).stdout
    assert records() == {8: 4}


def test_revised_rules_of_a_zone_put_no_event_in_two_steps(state, monkeypatch):
    log = {"when": ["2025-01-01T23:30Z"]}
    options = {"state": state, "noise": lambda row, scale: 0}
    calendar = {"time": "when", "start": "2025-01-01", "every": "1d", "timezone": "Europe/London"}
    with pytest.warns(UserWarning, match="covers one event|none falls"):
        first = count_events(log, until="2025-01-02", epsilon=1, plan=PLAN, **calendar, **options)
        paris = pd.Timestamp(0, tz="Europe/Paris").tzinfo
        monkeypatch.setattr("certify.counter.events.calendar.ZoneInfo", lambda name: paris)
        second = count_events(log, until="2025-01-03", **options)
    assert [*first["total"], *second["total"]] == [1, 1]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_job_that_is_killed_again_and_again_gives_the_totals_of_one_run(
    state, injected, monkeypatch
):
    monkeypatch.setattr("certify.counter.streams.delivery.BATCH_STEPS", 3)
    generator = random.Random(0)
    rows = [f"{generator.randrange(900)},{generator.randrange(150)}\n" for _ in range(900)]
    (source := state.with_name("log")).write_text("when,who\n" + "".join(rows))
    lift_plan(MIXED_BASE, [1] * 3, 900).save(plan := state.with_name("plan.json"))
    flags = "--time when --time-format epoch --start 1970-01-01 --every 1s --until 1970-01-01T00:15"
    options = [*flags.split(), "--user", "who", "--max-per-user", "4", "--format", "csv"]
    options += ["--epsilon", "1", "--plan", plan, source]
    released, kills, status = {}, 0, None
    while status != 0:
        reader, writer = os.pipe()
        child = forked(os.dup(0), writer, *options, "--state", state)
        os.close(writer)
        with open(reader, "rb", buffering=0) as output:
            at_start = kills < 4
            text = b"" if at_start else b"".join(output.readline() for _ in range(6))
            time.sleep(generator.uniform(0, 0.03 if at_start else 0.004))
            os.kill(child, signal.SIGKILL if kills < 20 else 0)
            text += output.read()
        status, kills = status_of(child), kills + 1
        assert status in (0, -signal.SIGKILL)
        for line in text.decode().splitlines():
            assert released.setdefault(line.partition(",")[0], line) == line
    assert kills > 6 and list(released.values()) == run("count", *options).stdout.splitlines()


def frozen_log():
    times = (pd.Timestamp("2025-03-01") + pd.Timedelta(hours=37 * k % 1440) for k in range(200))
    rows = (f"{when},p{k % 23},{k % 4 - 1},{k % 3}\n" for k, when in enumerate(times))
    return "when,who,a,b\n" + "".join(rows)


def without_bars(table):
    """A state holds no error bars, so a later release may give sharper ones."""
    return pd.read_csv(io.StringIO(table), dtype=str).filter(regex="^(step|time|total)")


@pytest.mark.parametrize("name", ["people", "events", "lines"])
def test_a_frozen_state_goes_on_as_its_run_would_have(name, state, monkeypatch):
    """Each holds 41 steps. Its CSV is from an unbroken run. Never rewrite these files."""
    used = factors_of(FAMILIES["tower"]).left()[:41].any(axis=0)

    def new_noise(row, scale):
        assert not used[row], "the noise of this row must come from the file"
        return by_row(row, scale)

    monkeypatch.setattr("certify.counter.running_totals._secure", new_noise)
    shutil.copy(FROZEN / f"{name}.state", state)
    more = ["--until", "2025-04-30"] if name != "lines" else []
    text = frozen_log() if more else "1\n" * 19
    result = run("count", "--state", state, "--resend", "1", *more, input=text)
    expected = (FROZEN / f"{name}.csv").read_text()
    assert result.stdout.split("\n")[0] == expected.split("\n")[0]
    assert without_bars(result.stdout).equals(without_bars(expected))
