"""Speed and memory of `certify count`, as ratios from one run.

    python benchmarks/counter.py [LONGEST_STREAM]

It times the whole command from a file to a file, with its start and the check of its plan. The
default longest stream, 10⁷ steps, takes about ten minutes. Needs a clone with its history, for
the last release's counter; OpenDP; and Linux.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
LAST_RELEASE = "ec70246"
CERTIFY = [sys.executable, "-m", "certify"]  # that of the folder in which it runs
SHORT = 10**5


class Cost(NamedTuple):
    cpu: float
    wall: float  # with the waits for the disk, but not those for a core that others are using
    memory: int


def count(steps, *options, code=ROOT):
    with tempfile.TemporaryFile() as items, tempfile.TemporaryFile() as totals:
        for done in range(0, steps, SHORT):
            items.write(b"1\n" * min(SHORT, steps - done))
        items.seek(0)
        command, started = [*CERTIFY, "count", "--epsilon", "1", *options], time.monotonic()
        process = subprocess.Popen(
            command, stdin=items, stdout=totals, stderr=subprocess.DEVNULL, cwd=code
        )
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        queued = int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[1]) / 1e9
        wall = time.monotonic() - started - queued
        _, status, usage = os.wait4(process.pid, 0)
        totals.seek(0)
        if status != 0 or sum(1 for _ in totals) != steps + ("csv" in options):
            sys.exit(f"failed: {command}")
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss)


def opendp_rate():
    """Draws per CPU second, the fastest way: one call for a whole vector."""
    import opendp.prelude as dp  # only now, since a child's peak memory counts its parent's

    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l1_distance(T="i64")
    measurement, zeros = dp.m.make_laplace(*space, scale=10.0), [0] * (2 * SHORT)
    started = time.process_time()
    measurement(zeros)
    return len(zeros) / (time.process_time() - started)


def compare_speeds(length, steps, folder):
    """On the default plan for `length`, which is left in the folder. Gives totals per second."""
    plan = folder / f"{length}.json"
    planning = [*CERTIFY, "plan", "--length", length, "--metric", "mean", "-o", plan]
    subprocess.run(planning, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    then = count(steps, "--plan", plan, code=folder)
    now = count(steps, "--plan", plan)
    durable = count(steps, "--plan", plan, "--state", folder / f"{length}.state")
    bars = count(steps, "--plan", plan, "--format", "csv")
    print(
        f"default plan for {length}, over {steps:,} steps: {steps / now.cpu:,.0f} totals a second"
    )
    print(f"  speed against the last release: {then.cpu / now.cpu:.2f}")
    print(f"  speed with --state: {now.cpu / durable.cpu:.2f}", end=" ")
    print(f"(by the clock, which includes waiting for the disk: {now.wall / durable.wall:.2f})")
    print(f"  speed with --format csv: {now.cpu / bars.cpu:.2f}", flush=True)
    return steps / now.cpu


def compare_sizes(plan, longest, folder):
    sizes, memories = [], []
    for name, steps in (("short", SHORT), ("long", longest)):
        memories.append(count(steps, "--plan", plan, "--state", folder / name).memory)
        sizes.append((folder / name).stat().st_size)
    print(f"with --state, from {SHORT:,} to {longest:,} steps:")
    print(f"  the state goes from {sizes[0]:,} to {sizes[1]:,} bytes: {sizes[1] / sizes[0]:.3f}")
    short, long = (memory / 1024 for memory in memories)
    print(f"  peak memory goes from {short:.0f} to {long:.0f} MiB: {long / short:.3f}", flush=True)


def main():
    longest = int(float(sys.argv[1])) if sys.argv[1:] else 10**7
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.check_output(["git", "archive", LAST_RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
        del archive
        rates = [compare_speeds(length, min(10**6, longest), folder) for length in ("1e6", "1e9")]
        compare_sizes(folder / "1e9.json", longest, folder)
    first = count(1, "--length", "1e12")
    print(f"planning 1e12 steps and giving the first total: {first.cpu:.1f} CPU seconds")
    reference = opendp_rate()
    ratios = " and ".join(f"{rate / reference:.2f}" for rate in rates)
    print(f"speed against OpenDP's {reference:,.0f} bare draws a second: {ratios}")


if __name__ == "__main__":
    main()
