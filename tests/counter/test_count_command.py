import json
import subprocess
import sys
import threading
from fractions import Fraction as F
from math import log, sqrt

import numpy as np
import pytest
from scipy import stats

from tests.constructions.samples import OVERLAPPING, cascade_plan
from tests.support import CERTIFICATES, ROOT, run

PLAN = CERTIFICATES / "plan-mean-1e6.json"
HUGE_EPSILON = ("--epsilon", "1e9")  # noise of 1/2 then has a chance below exp(−10⁶)


def totals(result):
    return [round(F(line)) for line in result.stdout.splitlines()]


def test_a_file_and_standard_input_give_the_running_totals(tmp_path):
    path = tmp_path / "events.txt"
    path.write_text("3\r\n1e3\r\n-4\r\n", encoding="utf-16", newline="")
    for result in (
        run("count", *HUGE_EPSILON, "--plan", PLAN, path),
        run("count", *HUGE_EPSILON, "--length", "3", input="3\n1000\n-4"),
        run("count", *HUGE_EPSILON, "--length", "9", "--metric", "max", "-", input="3\n1000\n-4"),
    ):
        assert (result.exit_code, totals(result), result.stderr) == (0, [3, 1003, 999], "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n2\nsecret\n4\n", "line 3: expected one whole number"),
        ("1\n2\n\n4\n", "line 3: the line is blank"),
        ("1\n2\n3\n", "line 3: the plan ends at step 2"),
    ],
)
def test_a_bad_line_stops_the_run_after_the_earlier_totals(text, message):
    result = run("count", *HUGE_EPSILON, "--length", "2", input=text)
    assert (result.exit_code, totals(result)) == (2, [1, 3])
    assert message in result.stderr and "secret" not in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--epsilon", "0", "--length", "5"], "epsilon must be positive"),
        (["--epsilon", "-1", "--length", "5"], "epsilon must be positive"),
        (["--epsilon", "nan", "--length", "5"], "not a finite number"),
        (["--epsilon", "inf", "--length", "5"], "not a finite number"),
        (["--epsilon", "1", "--length", "0"], "at least 1"),
        (["--epsilon", "1"], "either --length or --plan"),
        (["--epsilon", "1", "--length", "5", "--plan", PLAN], "either --length or --plan"),
        (["--epsilon", "1", "--plan", PLAN, "--metric", "max"], "--metric goes with --length"),
        (["--epsilon", "1", "--plan", CERTIFICATES / "cascade-max.json"], "not a plan"),
        (["--epsilon", "1", "--plan", CERTIFICATES / "base-mean-1024.json"], "plan --using"),
        (["--epsilon", "1", "--plan", PLAN, "absent.txt"], "absent.txt: cannot be read"),
        (["--epsilon", "1", "--plan", PLAN, "--seed", "1"], "No such option"),
        (["--epsilon", "1", "--plan", PLAN, "--workload", "means"], "prefix sums only"),
        (["--epsilon", "1", "--plan", PLAN, "--confidence", "95"], "such as 0.95"),
        (
            ["--epsilon", "1", "--plan", PLAN, "--confidence", ".9", "--format", "plain"],
            "with --format csv",
        ),
    ],
)
def test_bad_options_release_nothing(options, message):
    result = run("count", *options, input="1\n")
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_a_saved_plan_runs_without_the_time_that_scipy_takes_to_load():
    command = [sys.executable, "-X", "importtime", "-m", "certify", "count", "--epsilon", "1"]
    result = subprocess.run(
        [*command, "--plan", PLAN], input="1\n", capture_output=True, text=True, cwd=ROOT
    )
    assert result.returncode == 0 and "numpy" in result.stderr and "scipy" not in result.stderr


def test_empty_input_gets_a_warning():
    result = run("count", "--epsilon", "1", "--plan", PLAN, input="")
    assert (result.exit_code, result.stdout) == (0, "") and "holds no numbers" in result.stderr


def test_a_plan_that_the_kernel_rejects_does_not_run(tmp_path):
    document = json.loads(PLAN.read_text())
    document["witness"]["tables"][0]["weights"]["rows"][0][0] += 1
    (path := tmp_path / "plan.json").write_text(json.dumps(document))
    result = run("count", "--epsilon", "1", "--plan", path, input="1\n")
    assert (result.exit_code, result.stdout) == (1, "") and "does not sum to 1" in result.stderr


@pytest.mark.parametrize("epsilon", ["0.1", "1", "20"])
def test_printed_totals_carry_laplace_noise_from_the_real_source(tmp_path, epsilon):
    """With one level, the steps between totals are independent draws at scale 1/ε.

    Nothing is seeded. By the Dvoretzky–Kiefer–Wolfowitz inequality their law is within `tolerance`
    but for a chance of 10⁻¹⁰; a scale 20% off is over twice that far, so it cannot be as well.
    """
    count = 12_000
    tolerance = sqrt(log(2e10) / (2 * count)) + 0.001  # the last is for rounding
    cascade_plan(OVERLAPPING, [1], count).save(path := tmp_path / "plan.json")
    result = run("count", "--epsilon", epsilon, "--plan", path, input="0\n" * count)
    sizes = abs(np.diff([0, *map(float, result.stdout.split())])) * float(epsilon)
    assert len(sizes) == count
    distances = [stats.kstest(sizes * off, "expon").statistic for off in (1, 1.2, 0.8)]
    assert distances[0] < tolerance < min(distances[1:])


def test_each_total_is_out_at_once_and_a_closed_pipe_ends_quietly():
    command = [sys.executable, "-m", "certify", "count", *HUGE_EPSILON, "--plan", PLAN]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, cwd=ROOT, bufsize=0, **pipes) as process:
        watchdog = threading.Timer(120, process.kill)
        watchdog.start()
        try:
            for expected in (2, 4):
                process.stdin.write(b"2\n")
                assert round(float(process.stdout.readline())) == expected
            process.stdout.close()
            process.stdin.write(b"2\n")
            assert (process.wait(), process.stderr.read()) == (0, b"")
        finally:
            watchdog.cancel()


@pytest.mark.parametrize(("closed", "name"), [(0, "input"), (1, "output")])
def test_a_stream_that_is_closed_from_the_start_costs_no_step(closed, name, state):
    command = [sys.executable, "-m", "certify", "count", "--epsilon", "1", "--plan", PLAN]
    result = subprocess.run(
        ["sh", "-c", f'exec "$@" {closed}>&-', "sh", *command, "--state", state],
        input="1\n",
        capture_output=True,
        text=True,
        cwd=ROOT,
    )
    assert result.returncode == 2 and f"standard {name} is closed" in result.stderr
    assert not state.exists()
