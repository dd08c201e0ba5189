"""Accuracy, time and cliffs of `certify plan`. Each error is the kernel's bound, at ε = 1.

    python benchmarks/planner.py PART [--metric max|mean] [--lengths N …] [--every K]

    overview  fresh noise, two trees, the paper's method on our bases, the plan and the floor
    fresh     differences of a plan's totals, against fresh noise for each step
    default   the default plan, against the targets, with its time and size
    search    `plan --search`, against the targets and the default plan
    bases     the default plan against `search factorization` at the same size
    steps     every length up to 300: what one more step adds, and the floor
    shapes    what one more step adds wherever the planner changes its radix, height or base
    bumps     the same wherever a base alone starts from other numbers of bumps

Times are CPU seconds on one thread, without the start of Python. A part fails with status 1 if a
figure misses its limit. `--every K` takes every K-th length.
"""

import argparse
import sys
import time
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

import certify
from certify.constructions.float_factors import float_factors
from certify.emit.cascade import tree_tables
from certify.emit.writing import certificate_for, tower_witness
from certify.kernel.bounds import rounded_down, rounded_up
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.lower_bound import closed_form
from certify.kernel.tower import Tower
from certify.planning.planning import LONGEST
from certify.planning.sources import fitted_source
from certify.search.tower import LONGEST_BASE, QUICK, bump_counts, shape_for, tower_tournament

METRICS = ("mean", "max")
# Reached in floats by a separate optimiser, which fitted all parts for up to three minutes.
TARGETS = {
    200: {"mean": 48.3, "max": 50.9},
    1025: {"mean": 94.2, "max": 102.1},
    2048: {"mean": 118.6, "max": 125.6},
    4096: {"mean": 146.6, "max": 154.1},
    8192: {"mean": 179.3},
    10**4: {"mean": 188.9, "max": 197.0},
    86_400: {"mean": 332.0, "max": 348.2},
    10**6: {"mean": 562.7, "max": 590.3},
    10**9: {"mean": 1712, "max": 1788},
    10**18: {"mean": 12_506, "max": 13_127},
}
# The mean_se of the optimiser of McKenna, Miklau, Hay and Machanavajjhala.
HDMM = {2048: 117.3, 4096: 148.8, 8192: 200.2}
CALENDAR = [days * unit for unit in (1440, 86_400) for days in (1, 30, 365)]
OVERVIEW = [1440, 86_400, 525_600, 10**6, 31_536_000, 10**9]
BASE_SIZES = [17, 19, 24, 31, 33, 47, 65, 90, 100, 129, 183, 257, 365, 513, 720, 1025, 1440]
BASE_SIZES += [1600, 1800, 2048]  # where the size of the file starts to limit the base
SHIPPED_SIZES = [128, 256, 512, 1024]
FIRST_SMOOTH = 100  # on shorter streams the optimum itself climbs steeply

worst = {}  # for each figure: its largest value, where that was, and its limit


def note(name, value, limit, *place):
    if name not in worst or value > worst[name][0]:
        worst[name] = value, place, limit
    return f"{name} {value:.4g}"


def timed(function, *arguments, **options):
    started = time.process_time()
    return function(*arguments, **options), time.process_time() - started


def error_of(certificate, metric):
    return certificate.verdict.bounds[f"{metric}_se"].upper


@cache
def default_error(n, metric):
    plan, seconds = timed(certify.plan, n, metric)
    note("seconds", seconds, 10, n, metric)
    note("MB", len(plan.certificate.data) / 1e6, 1, n, metric)
    return float(plan.best.error)


def excess(error, reference):
    return 100 * (float(error) / float(reference) - 1)


def default(n, metric):
    plan, seconds = timed(certify.plan, n, metric)
    yield f"{float(plan.best.error):.2f}"
    if target := TARGETS.get(n, {}).get(metric):
        yield note("% over the target", excess(plan.best.error, target), 2.5, n, metric)
    if metric == "mean" and n in HDMM:
        yield note("% over HDMM", excess(plan.best.error, HDMM[n]), 0, n, metric)
    yield note("floor / plan", float(plan.lower_bound / plan.best.error), 1, n, metric)
    yield note("seconds", seconds, 10, n, metric)
    yield note("MB", len(plan.certificate.data) / 1e6, 1, n, metric)


def search(n, metric):
    plan, seconds = timed(certify.plan, n, metric, search=True)
    yield f"{float(plan.best.error):.2f}"
    if target := TARGETS.get(n, {}).get(metric):
        yield note("% over the target", excess(plan.best.error, target), 0.3, n, metric)
    quick = default_error(n, metric)
    note("% over the default", excess(plan.best.error, quick), 0, n, metric)
    yield note("% that the default adds", excess(quick, plan.best.error), 2.5, n, metric)
    yield note("seconds of search", seconds, 180, n, metric)
    yield note("MB", len(plan.certificate.data) / 1e6, 1, n, metric)


def bases(n, metric):
    searched, quick = (
        error_of(certify.search_factorization(n, metric), metric),
        default_error(n, metric),
    )
    yield f"{quick:.2f} against {float(searched):.2f}"
    yield note("% over the searched base", excess(quick, searched), 2.5, n, metric)


def fitted_error(n, metric):
    """That of the row `tower` alone, in half the time. Past the shipped bases it is the plan."""
    with threadpool_limits(limits=1):
        fit = tower_tournament(n, metric, QUICK)
        fit.play()
        source = fitted_source(fit.best, metric, "fitted", DEFAULT_LIMITS)
    return float(min(each.errors[metric] for each in source.candidates(n, metric, DEFAULT_LIMITS)))


def cliff(n, metric):
    error = default_error if n <= max(SHIPPED_SIZES) else fitted_error
    before, after = error(n, metric), error(n + 1, metric)
    yield f"{before:.2f} to {after:.2f}"
    yield note("% added by one step", excess(after, before), 2, n, metric)


def fresh(n, metric):
    """The root mean square error of a difference over some steps, over that of fresh noise."""
    left, right = float_factors(certify.plan(n, metric).certificate)
    left = np.vstack([np.zeros(left.shape[1]), left]) * np.linalg.norm(right, 1)
    for steps in (1, 7, 30):
        squares = np.square(left[steps:] - left[:-steps]).sum(axis=1)
        yield f"{np.sqrt(squares.mean() / steps):.2f} times over {steps}"


def step(n, metric):
    yield note("floor / plan", float(closed_form(n)) / default_error(n, metric), 1, n, metric)
    if n >= FIRST_SMOOTH:
        yield from cliff(n, metric)


def changes(parts, low, high):
    """Each n with parts(n) != parts(n + 1), if no parts leave and come back between the ends."""
    if parts(low) == parts(high):
        return []
    middle = (low + high) // 2
    return [low] if middle == low else changes(parts, low, middle) + changes(parts, middle, high)


def shape_changes():
    def parts(n):
        shape = shape_for(n, QUICK)
        return shape and (shape.radix, shape.height)

    grid = [LONGEST_BASE]
    while grid[-1] < LONGEST:
        grid.append(min(grid[-1] * 101 // 100, LONGEST))
    return SHIPPED_SIZES + [n for ends in pairwise(grid) for n in changes(parts, *ends)]


def bump_changes():
    sizes = range(FIRST_SMOOTH, LONGEST_BASE)
    return [n for n in sizes if {*bump_counts(n, QUICK)} != {*bump_counts(n + 1, QUICK)}]


def binary_tree(n, metric):
    """The textbook one: as many levels as n has binary digits, all with the same noise."""
    tree = Tower.of_cascade(n, tree_tables("k-ary", 2), [Fraction(1)] * n.bit_length())
    return error_of(certificate_for("mechanism", tower_witness(tree)), metric)


def overview(lengths, metrics):
    print("| steps | error | fresh noise | binary | tuned | the paper's method | plan | floor |")
    print("|---|---|---|---|---|---|---|---|")
    for metric in metrics:
        for n in lengths:
            plan = certify.plan(n, metric)
            by_family = {row.family: row.error for row in plan.rows}
            papers = min(filter(None, [by_family["base"], by_family["lift"]]))
            errors = binary_tree(n, metric), by_family["tree"], papers, plan.best.error
            cells = [*(rounded_up(error, 4) for error in errors), rounded_down(plan.lower_bound, 4)]
            print(f"| {n:,} | {metric} | {plan.fresh_noise} | {' | '.join(cells)} |", flush=True)


PARTS = {
    "overview": (None, lambda: OVERVIEW),
    "fresh": (fresh, lambda: [365]),
    "default": (default, lambda: sorted({*TARGETS, *CALENDAR, LONGEST_BASE})),
    "search": (search, lambda: sorted({*TARGETS, *CALENDAR})),
    "bases": (bases, lambda: BASE_SIZES),
    "steps": (step, lambda: range(1, 301)),
    "shapes": (cliff, shape_changes),
    "bumps": (cliff, bump_changes),
}


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, usage=argparse.SUPPRESS
    )
    parser.add_argument("part", choices=PARTS)
    parser.add_argument("--metric", choices=METRICS)
    parser.add_argument("--lengths", nargs="+", type=lambda text: int(Fraction(text)), metavar="N")
    parser.add_argument("--every", type=int, default=1, metavar="K")
    options = parser.parse_args()
    measure, usual = PARTS[options.part]
    lengths = (options.lengths or usual())[:: options.every]
    metrics = [options.metric] if options.metric else METRICS
    if measure is None:
        return overview(lengths, metrics)
    for n in lengths:
        for metric in metrics:
            print(f"{n:,} {metric}:", "; ".join(measure(n, metric)), flush=True)
    if worst:
        print(f"\nthe worst of {len(lengths)} lengths:")
    for name, (value, (n, metric), limit) in worst.items():
        verdict = "MISSED" if value > limit else "met"
        print(f"  {name}: {value:.4g} at {n:,} {metric}; the limit of {limit} is {verdict}")
    return int(any(value > limit for value, _, limit in worst.values()))


if __name__ == "__main__":
    sys.exit(main())
