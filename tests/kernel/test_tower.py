from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.emit.writing import base_witness, spelled, tower_witness
from certify.kernel import cascade, estimates, factorization, tower
from certify.kernel.errors import InputError
from certify.kernel.estimates import require_memory
from certify.kernel.factorization import Base
from certify.kernel.limits import DEFAULT_LIMITS, Limits
from certify.kernel.reader import Matrix, Node
from certify.kernel.verdict import no_progress
from tests.corpus import judge, valid
from tests.kernel import definitions
from tests.kernel.comparing import assert_kernel_matches, bases, cascades, cost_at, positive, towers
from tests.support import document


def read(witness, reader=tower.read):
    return reader(Node(spelled(witness), "witness", DEFAULT_LIMITS))


def identity(size):
    left = Matrix([[int(j <= t) for j in range(size)] for t in range(size)], 1)
    right = Matrix([[int(j == t) for j in range(size)] for t in range(size)], 1)
    return Base(left, right, Fraction(1))


def random_base(size, largest):
    draw = Random(size).randrange
    left = Matrix([[draw(-9, 9) for _ in range(2)] for _ in range(size)], 7)
    right = Matrix([[draw(-largest, largest) for _ in range(size)] for _ in range(2)], largest)
    return Base(left, right, Fraction(7, 3))


@settings(max_examples=40)
@given(towers())
def test_a_tower_agrees_with_visiting_every_step(witness):
    assert assert_kernel_matches("mechanism", witness).verified
    plan, (_, by_level) = read(witness), definitions.tower_levels(spelled(witness))
    costs = tower.level_costs(plan, DEFAULT_LIMITS, no_progress)
    for cost, weight, expected in zip(costs, plan.level_weights, by_level, strict=True):
        assert [cost_at(cost, t) / weight**2 for t in range(1, plan.length + 1)] == list(expected)


@settings(max_examples=25)
@given(cascades(), st.integers(1, 30), st.lists(positive, min_size=1, max_size=4))
def test_a_cascade_is_the_tower_whose_top_is_the_identity(tables, n, weights):
    plain = tower.Tower.of_cascade(n, read(tables, cascade.read), weights)
    topped = replace(plain, top=identity(len(plain.kept_indices()[-1])))
    verdicts = [judge(document("mechanism", tower_witness(x), "n >= 1")) for x in (plain, topped)]
    assert verdicts[0].verified and verdicts[0].bounds == verdicts[1].bounds
    costs = (tower.level_costs(x, DEFAULT_LIMITS, no_progress)[-1] for x in (plain, topped))
    assert len({cost_at(cost, n) for cost in costs}) == 1


def test_rounded_weights_move_a_towers_bounds_up_and_by_little():
    witness = valid("mechanism-tower")["witness"] | {"n": 40}
    witness["top"] = base_witness(random_base(12, 2**200))
    assert definitions.cut_top(spelled(witness["top"]), 8)[2], "the weights are not rounded"
    assert assert_kernel_matches("mechanism", witness).verified


def assert_band_is_that_of_the_completed_rows(base, reach):
    _, left, _ = definitions.completed(spelled(base_witness(base)))
    band, unit = factorization.gram_band(base, reach, DEFAULT_LIMITS, no_progress)
    assert len(band) == len(left)
    for t, row in enumerate(band):
        near = list(zip(*left[t : t + reach + 1], strict=True))
        assert [[Fraction(entry, unit) for entry in row]] == definitions.times([left[t]], near)


@settings(max_examples=20)
@given(bases(st.integers(1, 6), st.integers(1, 3)), st.integers(0, 8))
def test_the_band_of_the_gram_matrix_follows_its_definition(witness, reach):
    assert_band_is_that_of_the_completed_rows(read(witness, factorization.read), reach)


def test_the_band_runs_across_the_blocks_in_which_it_is_computed(monkeypatch):
    monkeypatch.setattr(factorization, "BAND_BLOCK", 4)
    for reach in (2, 7):
        assert_band_is_that_of_the_completed_rows(random_base(14, 5), reach)


def test_a_tower_of_astronomical_length_has_the_closed_form_of_the_binary_tree():
    # Below 2^h, t has at most h binary ones, and h·2^(h−1) of them in all.
    binary = cascade.Cascade(Matrix([[1], [1]], 1), Matrix([[0]], 1))
    h, n = 70, 2**70 - 1
    plan = tower.Tower(n, [binary] * 2, [0, 1, 1] * 23, [Fraction(1)] * h, identity(2))
    bounds = judge(document("mechanism", tower_witness(plan), f"n = {n}")).bounds
    assert bounds["max_se"].upper == 2 * h**3
    assert bounds["mean_se"].upper == Fraction(2 * h**3 * 2 ** (h - 1), n)


def test_each_pair_of_adjacent_tables_is_computed_once(monkeypatch):
    calls, compute = [], cascade.step_errors
    monkeypatch.setattr(cascade, "step_errors", lambda *given: calls.append(1) or compute(*given))
    plan, known = read(valid("mechanism-tower")["witness"]), {}
    plan = replace(plan, levels=[0, 1, 0, 1, 0, 0, 0], top=identity(9))
    for _ in range(2):
        tower.level_costs(plan, DEFAULT_LIMITS, no_progress, known)
    assert len(calls) == 4


def test_the_writer_leaves_out_a_table_that_no_level_uses():
    plan = replace(read(valid("mechanism-tower")["witness"]), levels=[1, 1])
    assert read(tower_witness(plan)) == replace(plan, tables=plan.tables[1:], levels=[0, 0])


def test_the_verdict_describes_the_tower():
    notes = [judge(valid(name)).notes for name in ("mechanism-tower", "mechanism-top")]
    assert notes == [
        ("The mechanism is a tower with a top of size 3, on 3 levels.",),
        ("The mechanism is a tower with a top of size 2, on 1 level.",),
    ]


def test_a_wide_band_is_refused_before_it_is_computed():
    with pytest.raises(InputError, match="the rows of the top is past the limit 'work'"):
        factorization.gram_band(random_base(300, 5), 299, Limits(work=10**8), no_progress)


@pytest.mark.parametrize(("module", "admitted"), [(factorization, 1), (tower, 2)])
def test_memory_is_asked_for_before_flint_needs_it(module, admitted, monkeypatch):
    sizes = iter([1] * admitted + [2**60])
    monkeypatch.setattr(estimates, "require_memory", lambda size: require_memory(next(sizes)))
    monkeypatch.setattr(module, "fmpz_mat", None)  # reaching FLINT would fail otherwise
    with pytest.raises(InputError, match="MiB more memory"):
        tower.level_costs(read(valid("mechanism-tower")["witness"]), DEFAULT_LIMITS, no_progress)
