"""Speed and memory of `certify count`, against OpenDP's bare draws in the same run.

    python benchmarks/counter.py [LONGEST_STREAM]

It times the whole command, with its start, parsing and flushing, in CPU seconds. The default
longest stream, 10⁷ steps, takes a few minutes. Needs OpenDP, and a system with wait4.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CERTIFICATES = Path(__file__).resolve().parent.parent / "certificates"
SHORT = 10**5


def count(steps, *options):
    """The CPU seconds and the peak memory of one run."""
    with tempfile.TemporaryFile() as items, tempfile.TemporaryFile() as totals:
        for done in range(0, steps, SHORT):
            items.write(b"1\n" * min(SHORT, steps - done))
        items.seek(0)
        command = [sys.executable, "-m", "certify", "count", "--epsilon", "1", *options]
        process = subprocess.Popen(command, stdin=items, stdout=totals)
        _, status, usage = os.wait4(process.pid, 0)
        totals.seek(0)
        if status != 0 or sum(1 for _ in totals) != steps:
            sys.exit("certify count failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def opendp_rate():
    """Draws per CPU second, the fastest way: one call for a whole vector."""
    import opendp.prelude as dp  # only now, since a child's peak memory counts its parent's

    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l1_distance(T="i64")
    measurement, zeros = dp.m.make_laplace(*space, scale=10.0), [0] * (2 * SHORT)
    started = time.process_time()
    measurement(zeros)
    return len(zeros) / (time.process_time() - started)


def main():
    longest = int(float(sys.argv[1])) if sys.argv[1:] else 10**7
    rates = {}
    for name, steps in (("1e6", min(10**6, longest)), ("1e9", longest)):
        options = ("--plan", str(CERTIFICATES / f"plan-mean-{name}.json"))
        _, short_memory = count(SHORT, *options)
        seconds, memory = count(steps, *options)
        rates[name] = steps / seconds
        print(f"plan for {name}: peak memory at {steps:,} steps over that at {SHORT:,}:", end=" ")
        print(f"{memory / short_memory:.3f}", flush=True)
    first, _ = count(1, "--length", "1e12")
    reference = opendp_rate()
    print(f"OpenDP: {reference:,.0f} draws per second")
    for name, rate in rates.items():
        print(f"plan for {name}: {rate:,.0f} totals per second, {rate / reference:.2f} of OpenDP's")
    print(f"planning 1e12 steps and giving the first total: {first:.1f} seconds")


if __name__ == "__main__":
    main()
