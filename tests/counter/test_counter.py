import copy
import os
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction as F
from itertools import repeat

import numpy as np
import pandas as pd
import pytest

from certify.counter.private_counter import Counter
from certify.kernel.errors import InputError
from certify.planning.planning import plan
from tests.constructions.samples import (
    EXACT_BASE,
    MIXED_BASE,
    OVERLAPPING,
    cascade_plan,
    lift_plan,
    shipped,
)

SHORT = lift_plan(EXACT_BASE, [1], 3)
LONG = [lift_plan(MIXED_BASE, [1] * 25, 10**20), cascade_plan(OVERLAPPING, [1] * 6, 3**9)]


def silence(row, scale):
    return 0


def test_a_step_past_the_length_is_refused():
    counter = Counter(SHORT, 1, noise=silence)
    assert [counter.add(item) for item in (5, -2, 10**40)] == [5, 3, 10**40 + 3]
    with pytest.raises(InputError, match="ends after 3 steps"):
        counter.add(0)
    assert (counter.steps, counter.length, counter.epsilon) == (3, 3, 1)


@pytest.mark.parametrize("item", [4242.5, "4242", F(4242, 5), None, np.nan, np.inf, 4242j, [4242]])
def test_a_refused_item_uses_no_step_and_is_not_quoted(item):
    counter = Counter(SHORT, 1, noise=silence)
    with pytest.raises(InputError, match="must be an int") as refusal:
        counter.add(item)
    assert "4242" not in str(refusal.value) and counter.steps == 0


def test_numpy_integers_do_not_wrap():
    counter = Counter(SHORT, 1, noise=lambda row, scale: np.int64(0))
    counter.add(np.int64(2**62))
    assert counter.add(np.int64(2**62)) == 2**63


@pytest.mark.parametrize("epsilon", [0, -1, F(-1, 2), -0.1, np.nan, np.inf, "", "0,5", True, None])
def test_epsilon_is_a_positive_number(epsilon):
    with pytest.raises(InputError):
        Counter(SHORT, epsilon)


@pytest.mark.parametrize("epsilon", [0.1, "0.1", "1/10", "1e-1", np.float32(0.1), Decimal("0.1")])
def test_a_float_or_a_string_means_its_decimal(epsilon):
    assert Counter(SHORT, epsilon).epsilon == F(1, 10)


def test_a_plan_runs_and_its_length_may_be_a_float():
    counter = Counter(plan(1e1, "mean"), 0.5, noise=silence)
    assert (counter.length, counter.add(np.True_), counter.add(2.0)) == (10, 1, 3)
    assert type(counter.length) is int and type(counter.add(np.float32(1))) is F


@pytest.mark.parametrize(
    "items",
    [
        [1, 0, 1],
        (True, 0.0, F(1)),
        iter([1, 0, 1]),
        pd.Series([1, 0, 1], index=[7, 8, 9]),
        *(np.array([1, 0, 1], dtype=kind) for kind in (bool, np.uint8, np.int64, np.float32)),
    ],
)
def test_extend_takes_what_people_hold_and_gives_floats(items):
    def noise(row, scale):
        return row + 12345

    one_by_one, totals = (
        Counter(SHORT, 1, noise=noise),
        Counter(SHORT, 1, noise=noise).extend(items),
    )
    assert totals.dtype == np.float64
    assert list(totals) == [float(one_by_one.add(item)) for item in (1, 0, 1)]


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ([1, 4242.5], "float that is not whole, at index 1"),
        (np.ma.array([1, 4242], mask=[0, 1]), "at index 1"),
        (pd.Series([1, None], dtype="Int64"), "at index 1"),
        ([1] * 4, "ends after 3 steps"),
        (repeat(1), "ends after 3 steps"),
        (pd.DataFrame([[4242, 1]]), "one-dimensional"),
        (np.ones((2, 1)), "one-dimensional"),
        ({1: 4242}, "not this dict"),
        (b"12", "not this bytes"),
        (4242, "not this int"),
    ],
)
def test_extend_counts_all_or_nothing(items, message):
    counter = Counter(SHORT, 1, noise=silence)
    with pytest.raises(InputError, match=message) as refusal:
        counter.extend(items)
    assert "4242" not in str(refusal.value) and len(counter.extend([])) == 0
    assert list(counter.extend([2, 10**400])) == [2, np.inf]


def test_only_a_verified_plan_runs():
    with pytest.raises(InputError, match="expected a Certificate"):
        Counter(SHORT.data, 1)
    with pytest.raises(InputError, match="kind 'mechanism'"):
        Counter(shipped("cascade-mean"), 1)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_a_counter_cannot_be_duplicated(duplicate):
    with pytest.raises(TypeError, match="reuse its noise"):
        duplicate(Counter(SHORT, 1))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_cannot_go_on_and_draws_other_noise():
    counter = Counter(SHORT, 1)
    counter.add(1)
    reader, writer = os.pipe()
    if (child := os.fork()) == 0:
        try:
            counter.add(1)
        except RuntimeError:
            os.write(writer, str(noises()).encode())
        finally:
            os._exit(0)
    os.close(writer)
    os.waitpid(child, 0)
    with open(reader) as pipe:
        assert pipe.read() not in ("", str(noises()))
    counter.add(1)
    assert counter.steps == 2


def noises():
    """Two calls agree with probability below 2⁻⁶⁰."""
    counter = Counter(SHORT, 1)
    return [counter.add(0) for _ in range(3)]


def test_two_counters_never_share_noise():
    assert noises() != noises()


def test_a_failure_inside_a_step_ends_the_counter():
    def broken(row, scale):
        raise OSError("no randomness")

    counter = Counter(SHORT, 1, noise=broken)
    with pytest.raises(OSError, match="no randomness"):
        counter.add(1)
    with pytest.raises(RuntimeError, match="cannot go on"):
        counter.add(1)


def test_threads_take_one_step_each():
    counter = Counter(LONG[0], 1, noise=silence)
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(counter.add, [1] * 500)) == list(range(1, 501))


def test_the_representation_shows_no_total():
    counter = Counter(SHORT, F(1, 2))
    counter.add(4242)
    assert repr(counter) == "<Counter at step 1 of 3, epsilon = 1/2>"


@pytest.mark.parametrize("certificate", LONG, ids=["lift", "cascade"])
def test_noise_that_is_used_up_is_let_go(certificate):
    counter = Counter(certificate, 1, noise=lambda row, scale: 2**1000 + row)
    tracemalloc.start()
    sizes = []
    for _ in range(2):
        for _ in range(1500):
            counter.add(1)
        sizes.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert sizes[1] - sizes[0] < 1500 * 125 / 3  # a third of what keeping each draw would take
