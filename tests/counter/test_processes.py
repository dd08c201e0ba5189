"""The command as a real process: killed at any moment, and on pipes that do not block."""

import errno
import io
import os
import random
import select
import signal
import sys
import time
from fractions import Fraction as F
from itertools import accumulate

import pytest

from certify.cli import program
from certify.counter.private_counter import Counter
from certify.counter.streams import delivery, pipes
from certify.kernel.errors import InputError
from tests.constructions.samples import MIXED_BASE, lift_plan
from tests.counter.plans import items_for, text_of, tower_plan

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here"),
    pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning"),
]


def forked(stdin, stdout, *options, closing=(), stderr=None):
    """`certify count` on these descriptors. A fork spares each run the time to start Python."""
    if child := os.fork():
        return child
    status = 99
    try:
        signal.alarm(120)
        for descriptor in closing:
            os.close(descriptor)
        sys.stdin, sys.stdout = os.fdopen(stdin), os.fdopen(stdout, "w")
        if stderr is not None:
            sys.stderr = os.fdopen(os.dup(stderr), "w")
        program(["count", *map(str, options)])
    except SystemExit as stop:
        status = stop.code
    finally:
        os._exit(status)


def status_of(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


@pytest.mark.parametrize(
    "certificate", [tower_plan(1500), lift_plan(MIXED_BASE, [1] * 4, 1500)], ids=["tower", "lift"]
)
def test_a_run_that_is_killed_again_and_again_releases_each_total_in_one_way(
    certificate, state, monkeypatch
):
    """The noise is real. At this ε a total shows the true sum, and 4 or more digits of noise."""
    monkeypatch.setattr(delivery, "BATCH_STEPS", 5)
    certificate.save(plan := state.with_name("plan.json"))
    items, generator = items_for(1500), random.Random(0)
    (source := state.with_name("items")).write_text(text_of(items))
    options = ("--epsilon", "1e9", "--plan", plan, "--state", state, "--format", "csv")
    released, kills, status = {}, 0, None
    while status != 0:
        reader, writer = os.pipe()
        child = forked(os.dup(0), writer, *options, "--replay", source)
        os.close(writer)
        with open(reader, "rb", buffering=0) as output:
            # Some kills fall during the start, and the others a moment after the first totals.
            at_start = kills < 5 or generator.random() < 0.2
            text = b"" if at_start else output.readline() + output.readline() + output.readline()
            time.sleep(generator.uniform(0, 0.05 if at_start else 0.004))
            os.kill(child, signal.SIGKILL if kills < 30 else 0)
            text += output.read()
        status, kills = status_of(child), kills + 1
        assert status in (0, -signal.SIGKILL) and text[-1:] in (b"", b"\n")
        for line in text.decode().splitlines()[1:]:
            step, total, _ = line.split(",")
            assert released.setdefault(int(step), total) == total
    assert kills > 10 and list(released) == list(range(1, 1501))
    assert [round(F(total)) for total in released.values()] == list(accumulate(items))


def test_two_processes_that_race_for_a_state_never_both_release_a_step(state):
    """The first has read its own file, which drops a lock that belongs to the process."""
    certificate = lift_plan(MIXED_BASE, [1] * 4, 1500)
    Counter(certificate, 1, state=state).close()

    def rival(go, report):
        try:
            os.read(go, 1)
            with Counter(certificate, 1, state=state) as counter:
                os.write(report, b"opened")
                counter.add(1000)
        except InputError as error:
            os.write(report, str(error).encode())
        finally:
            os._exit(0)

    for trial in range(40):
        (go, start), (outcome, report) = os.pipe(), os.pipe()
        if (child := os.fork()) == 0:
            rival(go, report)
        with Counter(certificate, 1, state=state) as counter:
            state.read_bytes()
            os.write(start, b"!")
            counter.add(1)
            assert b"in use" in os.read(outcome, 999)
            assert counter.steps == trial + 1
        assert status_of(child) == 0
        for descriptor in (go, start, outcome, report):
            os.close(descriptor)


def test_a_forked_child_neither_keeps_the_lock_nor_drops_it(state):
    (wait, finish), (started, report) = os.pipe(), os.pipe()
    counter = Counter(tower_plan(30), 1, state=state)
    if (child := os.fork()) == 0:
        os.write(report, b"!")
        os.read(wait, 1)
        os._exit(0)
    try:
        os.read(started, 1)
        with pytest.raises(InputError, match="in use"):
            Counter.resume(state)
        counter.close()
        Counter.resume(state).close()
    finally:
        os.write(finish, b"!")
        status_of(child)


@pytest.fixture
def options(tmp_path):
    lift_plan(MIXED_BASE, [1] * 5, 50_000).save(tmp_path / "plan.json")
    return "--epsilon", "1e9", "--plan", tmp_path / "plan.json"


def test_no_data_yet_ends_neither_a_line_nor_the_run(options):
    (stdin, items), (totals, stdout) = os.pipe(), os.pipe()
    os.set_blocking(stdin, False)
    child = forked(stdin, stdout, *options, closing=[items])
    os.close(stdout)
    with open(totals, "rb", buffering=0) as output:
        os.write(items, b"1\n12")
        assert round(float(output.readline())) == 1
        assert select.select([output], [], [], 0.2)[0] == []
        os.write(items, b"345\n7\n")
        os.close(items)
        assert [round(float(line)) for line in output] == [12346, 12353]
    assert status_of(child) == 0


def test_a_full_output_that_does_not_block_loses_no_total(options, tmp_path):
    (tmp_path / "items").write_text("1\n" * 10_000)
    totals, stdout = os.pipe()
    os.set_blocking(stdout, False)
    child = forked(os.open(tmp_path / "items", os.O_RDONLY), stdout, *options)
    deadline = time.monotonic() + 120
    while select.select([], [stdout], [], 0)[1] and time.monotonic() < deadline:
        time.sleep(0.01)  # until the pipe is full
    time.sleep(0.1)
    os.close(stdout)
    with open(totals) as output:
        assert [round(float(line)) for line in output] == list(range(1, 10_001))
    assert status_of(child) == 0


def test_a_resumed_table_gets_no_second_header_in_its_file(options, state):
    for text in ("1\n2\n", "3\n"):
        (source := state.with_name("items")).write_text(text)
        with state.with_name("totals.csv").open("a") as table:
            more = ("--state", state, "--format", "csv", source)
            assert status_of(forked(os.dup(0), table.fileno(), *options, *more)) == 0
    lines = state.with_name("totals.csv").read_text().splitlines()
    assert [line.split(",")[0] for line in lines] == ["step", "1", "2", "3"]


def test_a_header_is_not_lost_where_messages_share_its_file(options, state):
    log = state.with_name("log")
    for text in ("oops\n", "1\n2\n", "3\n"):
        (source := state.with_name("items")).write_text(text)
        with log.open("a") as table:
            table.write("a message of the job\n")
            table.flush()
            more = ("--state", state, "--format", "csv", source)
            status_of(forked(os.dup(0), table.fileno(), *options, *more, stderr=table.fileno()))
    starts = [
        line.split(",")[0]
        for line in log.read_text().splitlines()
        if ",0." in line or ",total," in line
    ]
    assert starts[-4:] == ["step", "1", "2", "3"]


def test_a_full_disk_leaves_no_part_of_a_total(tmp_path):
    class Small(io.FileIO):
        def write(self, data):
            if self.tell() == 12:
                raise OSError(errno.ENOSPC, "full")
            return super().write(data[: 12 - self.tell()])

    (path := tmp_path / "totals").write_bytes(b"0.5\n")
    with Small(path, "a") as output, pytest.raises(OSError, match="full"):
        pipes.write_lines(output, b"10.5\n2000.5\n")
    assert path.read_bytes() == b"0.5\n10.5\n"


@pytest.mark.parametrize(("code", "closed"), [(errno.EINVAL, True), (errno.ENOSPC, False)])
def test_a_closed_pipe_as_windows_reports_it(code, closed):
    class Failing(io.RawIOBase):
        def write(self, data):
            raise OSError(code, os.strerror(code))

    with pytest.raises(OSError) as failure:
        pipes.write_lines(Failing(), b"1\n")
    assert isinstance(failure.value, BrokenPipeError) == closed
