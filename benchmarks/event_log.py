"""Speed and memory of `certify count --time`, as ratios from one run.

    python benchmarks/event_log.py [MOST_EVENTS]

It times the whole command, with its start, the check of its plan and its state, on a year of events
from 100,000 people in random order. The yardstick is a loop that only reads the file with `csv` and
`fromisoformat`. Then come a log with 3,000 unused columns, and one person for each step of a long
calendar, at two lengths. The default of 10⁷ events takes about four minutes. Needs Linux.
"""

import csv
import gzip
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CERTIFY = [sys.executable, "-m", "certify"]
EVENTS = 10**6
PEOPLE = 10**5
DAYS = 365
ROUNDS = 3  # each time is the least of these
SLOWEST = 5
MOST_WIDE_MIB = 300e6 / 2**20
MOST_GROWTH = 15  # of the time, for ten times the people and the steps
CALENDAR = ["--time", "time", "--start", "2025-01-01", "--every", "1d", "--until", "2026-01-01"]
PER_USER = ["--user", "user", "--max-per-user", "5"]
CASES = {
    "each event": [],
    "each person": PER_USER,
    "each person, a column and a time zone": [
        *PER_USER,
        *("--column", "items", "--timezone", "Europe/Paris"),
    ],
    "each person in each step": ["--user", "user", "--max-per-step", "1"],
}


def write_log(path, events):
    generator = random.Random(0)
    start = datetime(2025, 1, 1)
    with path.open("w") as log:
        log.write("time,user,items\n")
        for _ in range(events):
            moment = start + timedelta(seconds=generator.randrange(DAYS * 86_400))
            log.write(f"{moment},user{generator.randrange(PEOPLE)},{generator.randrange(1, 4)}\n")


def reading_time(path):
    started = time.process_time()
    with path.open(newline="") as log:
        rows = csv.reader(log)
        next(rows)
        for row in rows:
            datetime.fromisoformat(row[0])
    return time.process_time() - started


def plan(folder, steps):
    planning = ["plan", "--length", str(steps), "--metric", "mean", "-o", f"{folder}/{steps}.json"]
    subprocess.run([*CERTIFY, *planning], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def count(log, options, steps=DAYS):
    """CPU seconds, peak memory in MiB, and the size of the state in MiB."""
    state = log.with_name("state")
    state.unlink(missing_ok=True)
    command = [*CERTIFY, "count", "--epsilon", "1", "--plan", log.with_name(f"{steps}.json")]
    command += [*CALENDAR, *options, "--state", state, log]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=ROOT)
    totals = sum(1 for _ in process.stdout)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0 or totals != steps:
        sys.exit(f"failed: {command}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, state.stat().st_size / 2**20


def wide_log_memory(folder):
    log = Path(folder, "wide.csv.gz")
    with gzip.open(log, "wt") as file:
        file.write("time,user" + "".join(f",c{column}" for column in range(3000)) + "\n")
        for row in range(20_000):
            file.write(f"2025-06-01,user{row}{',ab' * 3000}\n")
    seconds, memory, _ = count(log, PER_USER)
    size = log.stat().st_size / 2**20
    print(f"3,000 unused columns, {size:.2f} MiB gzipped: {seconds:.1f} s, {memory:.0f} MiB")
    return memory


def seconds_for_people(folder, steps):
    """Each step is a second, with one row from a new person."""
    log = Path(folder, "people.csv")
    start = datetime(2025, 1, 1)
    with log.open("w") as file:
        file.write("time,user\n")
        file.writelines(f"{start + timedelta(seconds=step)},user{step}\n" for step in range(steps))
    plan(folder, steps)
    calendar = ["--every", "1s", "--until", str(start + timedelta(seconds=steps))]
    seconds, memory, _ = count(log, [*PER_USER, *calendar], steps)
    print(f"{steps:,} people over as many steps: {seconds:.1f} s, {memory:.0f} MiB", flush=True)
    return seconds


def main():
    most = int(float(sys.argv[1])) if sys.argv[1:] else 10**7
    with tempfile.TemporaryDirectory() as folder:
        # As in an installed package, the command's modules are compiled only once.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = folder
        log = Path(folder, "events.csv")
        plan(folder, DAYS)
        write_log(log, EVENTS)
        ratios = []
        memories = {}
        for name, options in CASES.items():
            rounds = [(reading_time(log), *count(log, options)) for _ in range(ROUNDS)]
            reading, seconds, memories[name], state = map(min, zip(*rounds, strict=True))
            ratios.append(seconds / reading)
            print(
                f"{name}: {seconds:.2f} s, {ratios[-1]:.2f} times the reading's {reading:.2f} s;"
                f" {memories[name]:.0f} MiB of memory and {state:.1f} MiB of state",
                flush=True,
            )
        if most > EVENTS:
            write_log(log, most)
            for name in list(CASES)[:2]:
                _, memory, _ = count(log, CASES[name])
                growth = memory / memories[name]
                print(f"{name}, {most:,} events: {growth:.2f} times the memory", flush=True)
        wide = wide_log_memory(folder)
        short, long = (seconds_for_people(folder, most // share) for share in (100, 10))
        print(f"ten times the people and the steps: {long / short:.1f} times the time")
    is_slow = max(ratios[:2]) > SLOWEST  # the yardstick reads neither numbers nor zones
    return int(is_slow or wide > MOST_WIDE_MIB or long > MOST_GROWTH * short)


if __name__ == "__main__":
    sys.exit(main())
