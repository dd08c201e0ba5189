"""What `--state` refuses, and what it keeps."""

import errno
import os
import random
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from fractions import Fraction as F

import pytest

from certify.checking.certificate import Certificate
from certify.counter.private_counter import Counter
from certify.kernel.errors import InputError
from tests.counter.plans import FAMILIES, by_row, items_for, text_of
from tests.support import CERTIFICATES, ROOT, run

PLAN = FAMILIES["tower"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and locks")


@pytest.fixture
def started(state):
    """A state that has counted 3, 1 and 4."""
    with Counter(PLAN, F(1, 2), state=state) as counter:
        counter.extend([3, 1, 4])
    return state


def assert_refused(state, message, *options, input="5\n"):
    before = state.read_bytes()
    result = run("count", "--state", state, *options, input=input)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
    assert state.read_bytes() == before


def test_the_command_goes_on_from_the_next_step_or_replays(state, injected):
    PLAN.save(plan := state.with_name("plan.json"))
    items, new = items_for(30), ("--epsilon", "1/2", "--plan", plan)
    results = [
        run("count", "--state", state, *new, input=text_of(items[:7])),
        run("count", "--state", state, input=text_of(items[7:12])),
        run("count", "--state", state, "--replay", input=text_of(items[:12])),
        run("count", "--state", state, *new, "--replay", input=text_of(items)),
    ]
    unbroken = run("count", *new, input=text_of(items)).stdout
    assert "".join(result.stdout for result in results) == unbroken
    assert [result.exit_code for result in results] == [0] * 4
    for result, step in zip(results, (1, 8, 13, 13), strict=True):
        assert result.stderr == f"certify: {state}: the next step is {step}\n"
    assert sorted(os.listdir(state.parent)) == ["plan.json", "run.state"]


def test_a_length_is_compared_without_planning_again(state, monkeypatch):
    monkeypatch.setattr("certify.counter.options.CounterOptions.certificate", PLAN)
    options = ("--epsilon", "1", "--length", "120", "--metric", "max")
    assert run("count", "--state", state, *options, input="1\n").exit_code == 0
    monkeypatch.setattr("certify.counter.options.CounterOptions.certificate", FAMILIES["cascade"])
    assert run("count", "--state", state, *options, input="1\n").exit_code == 0
    assert_refused(state, "another plan, for 120 steps and the max error", "--length", "120")
    assert_refused(state, "another plan", "--length", "121", "--metric", "max")


def test_another_epsilon_plan_or_column_is_refused(started):
    FAMILIES["cascade"].save(other := started.with_name("other.json"))
    assert_refused(started, "runs at epsilon = 1/2, not 1", "--epsilon", "1")
    assert_refused(started, "runs another plan", "--plan", other)
    assert_refused(started, "counts lines with no header", "--column", "a", input="a\n5\n")
    with pytest.raises(InputError, match="runs at epsilon"):
        Counter(PLAN, 1, state=started)
    with Counter(Certificate(PLAN.data + b"\n"), 0.5, state=started) as counter:  # the same plan
        assert counter.steps == 3


def test_columns_are_fixed_by_the_first_counted_step(state):
    Counter(PLAN, 1, state=state).close()
    table = "a,b\n1,2\n"
    assert run("count", "--state", state, "--column", "typo", input=table).exit_code == 2
    assert run("count", "--state", state, "--column", "a", "--column", "b", input=table).stdout
    assert run("count", "--state", state, input="b,a\n1,2\n").stdout.count(",") == 1
    assert_refused(state, "counts the columns 'a', 'b'", "--column", "a", input=table)
    with pytest.raises(InputError, match="several columns"):
        Counter.resume(state)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n2\n4\n5\n", "differs, at or before step 3"),
        ("1\n3\n4\n5\n", "differs, at or before step 3"),
        ("3\n1\n", "ends after 2 steps"),
        ("3\n1\n4", "no line end"),
    ],
)
def test_a_replay_of_other_data_is_refused(started, text, message):
    assert_refused(started, message, "--replay", input=text)


def test_a_line_that_a_dying_writer_cut_short_is_not_counted(state):
    Counter(PLAN, 10**9, state=state).close()
    cut = run("count", "--state", state, input="1\n12")
    assert (cut.exit_code, len(cut.stdout.split())) == (2, 1)
    whole = run("count", "--state", state, "--replay", input="1\n12345\n")
    assert round(F(whole.stdout)) == 12346


def test_a_retry_with_its_first_step_skips_what_is_counted(state, injected):
    PLAN.save(plan := state.with_name("plan.json"))
    new, items = ("--epsilon", "1", "--plan", plan), items_for(12)
    outputs = [
        run("count", "--state", state, *new, "--first-step", first, input=text_of(part)).stdout
        for first, part in [
            (1, items[:4]),
            (1, items[:4]),
            (3, items[2:9]),
            (5, items[4:6]),
            (10, items[9:]),
        ]
    ]
    assert "".join(outputs) == run("count", *new, input=text_of(items)).stdout
    assert_refused(state, "the next step of", "--first-step", "14")
    assert_refused(state, "at least 1", "--first-step", "0")
    assert_refused(state, "not both", "--first-step", "1", "--replay")


@pytest.mark.parametrize("flags", [[], ["--first-step", "3"], ["--replay"]])
@pytest.mark.parametrize("bad", ["7", "x\n7\n", "\n7\n"])
def test_following_the_advice_of_a_refusal_counts_each_row_once(state, flags, bad):
    with Counter(PLAN, 10**9, state=state) as counter:
        counter.extend([3, 1, 4])
    again = {"--first-step": "4\n", "--replay": "3\n1\n4\n"}[flags[0]] if flags else ""
    refused = run("count", "--state", state, *flags, input=f"{again}10\n20\n{bad}")
    assert refused.exit_code == 2 and "5 steps are counted" in refused.stderr
    advised = refused.stderr.rpartition("again with ")[2].split()
    mended = run("count", "--state", state, *advised, input=f"{again}10\n20\n7\n")
    assert [round(F(total)) for total in (refused.stdout + mended.stdout).split()] == [18, 38, 45]


def test_a_state_remembers_its_format_and_a_flag_holds_for_one_run(state):
    def width(*options):
        return (
            run("count", "--state", state, *options, input="1\n").stdout.split()[-1].count(",") + 1
        )

    PLAN.save(plan := state.with_name("plan.json"))
    assert width("--epsilon", "1", "--plan", plan, "--confidence", "0.9") == 5
    assert [width(), width("--format", "plain"), width("--format", "csv")] == [5, 1, 5]
    with Counter.resume(state) as counter:
        assert counter.steps == 4


def test_a_new_state_has_version_3_and_an_older_one_keeps_its_own(started):
    def version(path):
        with closing(sqlite3.connect(path)) as database:
            return database.execute("PRAGMA user_version").fetchone()[0]

    shutil.copy(ROOT / "tests/counter/version-1/items.state", old := started.with_name("old"))
    assert run("count", "--state", old, "--format", "csv", input="a,b\n1,1\n").exit_code == 0
    assert (version(started), version(old)) == (3, 1)


def test_statistics_that_sqlite_has_gathered_are_no_damage(started):
    with closing(sqlite3.connect(started)) as database:
        database.executescript("ANALYZE; VACUUM")
    with Counter.resume(started) as counter:
        assert len(counter.extend([3, 1, 4, 1], replay=True)) == 1


def test_the_library_replays(started):
    with Counter.resume(started) as counter:
        with pytest.raises(InputError, match="differs"):
            counter.extend([3, 1, 5, 9], replay=True)
        assert len(counter.extend([3, 1, 4, 1, 5], replay=True)) == 2
        assert len(counter.extend(iter([3, 1, 4, 1, 5]), replay=True)) == 0
        assert (counter.steps, counter.epsilon, counter.length) == (5, F(1, 2), 120)
    with pytest.raises(RuntimeError, match="closed"):
        counter.add(1)


def test_what_needs_a_state_says_so(state):
    for options, message in [
        (["--state", state], "does not exist"),
        (["--state", state, "--epsilon", "1"], "does not exist"),
        (["--epsilon", "1", "--length", "5", "--replay"], "go with --state"),
        (["--epsilon", "1", "--length", "5", "--resend", "1"], "go with --state"),
        (["--state", state.parent], "not a regular file"),
    ]:
        result = run("count", *options, input="1\n")
        assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr
    with pytest.raises(InputError, match="does not exist"):
        Counter.resume(state)
    with pytest.raises(InputError, match="kind 'mechanism'"):
        Counter(Certificate.load(CERTIFICATES / "tree-binary.json"), 1, state=state)
    with pytest.raises(InputError, match="needs a state"):
        Counter(PLAN, 1).extend([1], replay=True)
    with pytest.raises(InputError, match="with a state"):
        Counter(PLAN, 1).resend(1)
    assert os.listdir(state.parent) == []


def test_totals_that_were_stored_but_not_delivered_go_out_again(started, monkeypatch):
    attempted = []

    def closed(stream, lines):
        attempted.append(lines.decode())
        if lines:
            raise BrokenPipeError

    with monkeypatch.context() as patch:
        patch.setattr("certify.counter.streams.delivery.write_lines", closed)
        assert run("count", "--state", started, input="1\n5\n").stdout == ""
    again = run("count", "--state", started, input="")
    assert again.stdout.split() == attempted[-1].split() and len(again.stdout.split()) == 2
    assert "the next step is 6; first, the stored totals from step 4 on" in again.stderr
    assert run("count", "--state", started, input="").stdout == ""
    assert run("count", "--state", started, "--resend", "4", input="").stdout == again.stdout
    assert_refused(started, "cannot resend from step 7", "--resend", "7")


def test_only_the_latest_totals_are_kept_but_always_the_whole_last_call(state, monkeypatch):
    monkeypatch.setattr("certify.counter.state.store.KEPT_STEPS", 5)
    monkeypatch.setattr("certify.counter.state.store.RECORD_STEPS", 3)
    with Counter(PLAN, 1, state=state) as counter:
        totals = list(counter.extend([1] * 20))
        assert list(map(float, counter.resend(1))) == totals
        latest = [counter.add(1) for _ in range(9)]
        assert counter.resend(25) == latest[-5:] and counter.resend(30) == []
        with pytest.raises(InputError, match="from step 25 on"):
            counter.resend(24)


def test_used_noise_leaves_no_trace_in_any_file(state):
    first = {}
    with Counter(PLAN, 1, state=state, noise=lambda *a: first.setdefault(a[0], by_row(*a))) as c:
        c.add(1)
        secret = hex(first[0]).encode()
        assert secret in state.read_bytes()
        c.extend([1] * 50)
        assert not any(secret in path.read_bytes() for path in state.parent.iterdir())


@posix
def test_only_the_owner_can_read_the_state_and_its_journal(state):
    def modes():
        return [stat.S_IMODE(path.stat().st_mode) for path in state.parent.iterdir()]

    mask = os.umask(0)
    try:
        with Counter(PLAN, 1, state=state) as counter:
            counter.add(1)
            assert modes() == [0o600, 0o600]
        state.chmod(0o644)
        with pytest.warns(UserWarning, match="only its owner"), Counter.resume(state) as counter:
            counter.add(1)
            assert modes() == [0o600, 0o600]
    finally:
        os.umask(mask)


def second_process(state):
    command = [sys.executable, "-m", "certify", "count", "--state", state]
    return subprocess.run(command, input="9\n", capture_output=True, text=True, timeout=120)


@posix
def test_a_second_counter_is_refused_even_after_the_first_has_read_its_own_file(started):
    with Counter.resume(started) as counter:
        started.read_bytes()  # which would drop a lock of SQLite's
        with pytest.raises(InputError, match="in use"):
            Counter.resume(started)
        second = second_process(started)
        assert (second.returncode, second.stdout) == (2, "") and "in use" in second.stderr
        counter.add(1)


@posix
def test_the_lock_and_those_of_sqlite_exclude_each_other(started):
    """So an older release, which has only SQLite's, cannot run beside this one."""
    with closing(sqlite3.connect(started, timeout=0, isolation_level=None)) as other:
        with Counter.resume(started), pytest.raises(sqlite3.OperationalError, match="locked"):
            other.execute("BEGIN EXCLUSIVE")
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(InputError, match="in use"):
            Counter.resume(started)


@posix
def test_where_locks_do_nothing_a_commit_by_another_counter_is_noticed(started, monkeypatch):
    monkeypatch.setattr("certify.counter.state.lock._try_to_lock", lambda descriptor: True)
    with Counter.resume(started) as first, Counter.resume(started) as second:
        second.add(9)
        with pytest.raises(InputError, match="changed by another process"):
            first.add(5)


def test_a_half_written_commit_is_undone(started):
    crashed = started.with_name("crashed")
    with closing(sqlite3.connect(started, isolation_level=None)) as database:
        database.executescript(
            "PRAGMA cache_size = 1; BEGIN; DELETE FROM records;"
            " INSERT INTO records VALUES ('spilled', 0, zeroblob(999999), '')"
        )
        shutil.copy(started, crashed)
        shutil.copy(f"{started}-journal", f"{crashed}-journal")
    assert crashed.read_bytes() != started.read_bytes()
    with Counter.resume(crashed) as counter, Counter.resume(started) as original:
        assert counter.resend(1) == original.resend(1)


def test_a_state_needs_no_hard_links_and_replaces_no_other(state, monkeypatch):
    def unsupported(source, target):
        raise PermissionError(errno.EPERM, "no hard links here")

    monkeypatch.setattr(os, "link", unsupported)
    with Counter(PLAN, 1, state=state) as counter:
        total = counter.add(1)
    monkeypatch.setattr(os.path, "exists", lambda path: False)  # as if it had only just appeared
    with Counter(PLAN, 1, state=state) as counter:
        assert counter.resend(1) == [total]
    assert os.listdir(state.parent) == ["run.state"]


def test_a_counter_that_is_dropped_lets_go(started):
    total = Counter.resume(started).add(1)
    assert Counter.resume(started).resend(4) == [total]
    assert os.listdir(started.parent) == ["run.state"]


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_leaves_the_journal_to_its_parent(started):
    with Counter.resume(started) as counter:
        counter.add(1)
        if (child := os.fork()) == 0:
            try:
                counter.close()
                counter._run.file._database.close()  # as the interpreter does when it exits
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        assert started.with_name("run.state-journal").exists()


@posix
def test_a_state_that_is_replaced_during_the_run_ends_it(started):
    shutil.copy(started, backup := started.with_name("backup"))
    counter = Counter.resume(started)
    backup.replace(started)
    with pytest.raises(InputError, match="moved, replaced or deleted"):
        counter.add(1)
    with pytest.raises(RuntimeError, match="cannot go on"):
        counter.add(1)


def test_a_full_disk_releases_nothing_and_loses_nothing(state, monkeypatch):
    with Counter(FAMILIES["lift"], 1, state=state) as counter:
        first = counter.add(1)
    before, counter = state.read_bytes(), Counter.resume(state)
    counter._run.file._database.execute("PRAGMA max_page_count = 1")  # no more than it has
    with pytest.raises(InputError, match="the disk is full"):
        counter.extend([10**900] * 99)
    assert state.read_bytes() == before
    with Counter.resume(state) as counter:
        assert counter.resend(1) == [first]


def test_other_files_are_left_alone(state):
    for data in (b"", b"3\n1\n4\n" * 99, PLAN.data):
        state.write_bytes(data)
        assert_refused(state, "not a state", "--epsilon", "1", "--length", "5")
    state.unlink()
    with closing(sqlite3.connect(state)) as database:
        database.execute("CREATE TABLE records (x)")
    assert_refused(state, "not a state")


def test_the_journal_of_a_deleted_state_is_not_played_into_a_new_one(state):
    state.with_name("run.state-journal").write_bytes(b"old pages")
    with pytest.raises(InputError, match="put the state back"):
        Counter(PLAN, 1, state=state)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("PRAGMA user_version = 4", "needs a newer release"),
        ("PRAGMA user_version = 2", "damaged"),
        ("DELETE FROM records WHERE name = 'totals'", "damaged"),
        ("DELETE FROM records WHERE name = 'progress'", "damaged"),
        ("UPDATE records SET step = 2 WHERE name = 'delivered'", "damaged"),
        ("UPDATE records SET data = replace(data, '0x8', '0x9') WHERE step = 3", "damaged"),
        ("CREATE TRIGGER t AFTER INSERT ON records BEGIN SELECT 1; END", "damaged"),
    ],
)
def test_changes_that_sqlite_accepts_are_refused(started, change, message):
    with closing(sqlite3.connect(started)) as database:
        database.executescript(change)
    assert_refused(started, message)


def test_a_changed_bit_is_refused_or_changes_nothing(started):
    def outcome():
        with Counter(PLAN, F(1, 2), state=started, noise=by_row) as counter:
            counter.extend([3, 1, 4, 1, 5], replay=True)
            return counter.resend(1)

    good, generator, refused = started.read_bytes(), random.Random(0), 0
    expected = outcome()
    cases = [good[:size] for size in (50, 4096, len(good) - 1)]
    for place in generator.sample([i for i, byte in enumerate(good) if byte], 250):
        flipped = good[place] ^ 1 << generator.randrange(8)
        cases.append(good[:place] + bytes([flipped]) + good[place + 1 :])
    for data in cases:
        started.write_bytes(data)
        try:
            assert outcome() == expected
        except InputError:
            assert started.read_bytes() == data
            refused += 1
    assert refused > 200
