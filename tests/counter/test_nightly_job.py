"""What an operator is told, and what a slip in a nightly job cannot do."""

import shutil
import sys
import warnings
from contextlib import suppress

import click
import pytest

from certify.cli import program
from tests.counter.plans import FAMILIES
from tests.support import run

LOG = "when,who\n2025-01-01,p\n2025-01-02,p\n2025-01-03,q\n"


@pytest.fixture
def first_run(state):
    FAMILIES["items"].save(plan := state.with_name("plan.json"))
    calendar = ["--time", "when", "--start", "2025-01-01", "--every", "1d", "--until", "2025-01-02"]
    people = ["--user", "who", "--max-per-user", "1"]
    return [
        "--epsilon",
        "1",
        "--plan",
        plan,
        *calendar,
        *people,
        "--format",
        "csv",
        "--state",
        state,
    ]


@pytest.fixture
def append(tmp_path, monkeypatch, capsys):
    """Runs the command with its output added to totals.csv, and gives its messages."""
    (log := tmp_path / "log.csv").write_text(LOG)

    def appended(*flags):
        with monkeypatch.context() as patch, (tmp_path / "totals.csv").open("a") as output:
            patch.setattr(sys, "stdout", output)
            with suppress(click.exceptions.Exit), warnings.catch_warnings():
                warnings.simplefilter("always")
                program.main(["count", str(log), *map(str, flags)], standalone_mode=False)
        return capsys.readouterr().err

    return appended


def test_a_job_without_epsilon_cannot_create_a_state_and_one_with_it_warns(
    append, first_run, state
):
    assert "warning" not in append(*first_run)
    assert "warning" not in append("--state", state, "--until", "2025-01-03")
    totals = state.with_name("totals.csv").read_text()
    state.unlink()
    assert "spend epsilon again" in append("--state", state, "--until", "2025-01-04")
    assert not state.exists() and state.with_name("totals.csv").read_text() == totals
    assert "is a new state, but the output already has content" in append(*first_run)


@pytest.mark.parametrize("flags", [["--confidence", "0.9"], ["--format", "plain"]])
def test_rows_that_do_not_fit_the_header_get_a_warning(append, first_run, state, flags):
    append(*first_run)
    assert "do not fit" in append("--state", state, "--until", "2025-01-03", *flags)
    assert "do not fit" not in append("--state", state, "--until", "2025-01-04")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the output cannot be read")
def test_the_header_is_that_of_the_file_and_not_that_of_the_state(append, first_run, state):
    run("count", *first_run, input=LOG)
    assert "warning" not in append("--state", state, "--until", "2025-01-03", "--confidence", ".9")
    assert "do not fit" in append("--state", state, "--until", "2025-01-04")


def test_a_dry_run_adds_nothing_to_a_file_of_totals(append, first_run, state):
    append(*first_run)
    totals = state.with_name("totals.csv").read_text()
    assert "rows capped" in append("--state", state, "--until", "2025-01-04", "--dry-run")
    assert state.with_name("totals.csv").read_text() == totals


def test_a_dry_run_neither_corrects_a_state_nor_plays_its_journal(first_run, state):
    run("count", *first_run, "--until", "2025-01-01", input=LOG)
    before = state.read_bytes()
    assert "--every:" in run("count", *first_run, "--every", "6h", "--dry-run", input=LOG).stdout
    shutil.copy(state, journal := state.with_name("run.state-journal"))
    refused = run("count", *first_run, "--dry-run", input=LOG)
    assert refused.exit_code == 2 and "half-written" in refused.stderr
    assert state.read_bytes() == journal.read_bytes() == before
    lines = run("count", "--epsilon", "1", "--length", "3", "--dry-run", input="1\n")
    assert (lines.exit_code, lines.stdout) == (2, "") and "for an event log" in lines.stderr


def test_a_log_that_misses_every_released_step_gets_a_warning_without_a_number(first_run):
    def warning(log, until):
        result = run("count", *first_run, "--until", until, "--time-format", "epoch", input=log)
        assert result.exit_code == 0
        return "".join(result.stderr.partition("warning")[1:])

    missed = warning("when,who\n45658.41,p\n45659.5,q\n", "2025-01-02")
    assert "none falls in the steps" in missed and not any(map(str.isdigit, missed))
    assert warning("when,who\n45658.41,p\n", "2025-01-02") == ""  # no step is released
    assert warning("when,who\n", "2025-01-03") == ""


def test_every_run_with_a_cap_for_each_step_says_what_epsilon_covers(first_run, state):
    flags = ["--max-per-step" if flag == "--max-per-user" else flag for flag in first_run]
    for options in (flags, ["--state", state, "--until", "2025-01-04"]):
        messages = run("count", *options, input=LOG).stderr
        assert "rows in one step" in messages and "m times epsilon" in messages
