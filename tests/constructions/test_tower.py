"""Two routes to a tower's error: explicit matrices, and the kernel's rule."""

import numpy as np
from hypothesis import given, settings

from certify.checking.certificate import witness_of
from certify.constructions.explicit import factors_of
from certify.emit.writing import certificate_for
from certify.kernel import mechanism, tower
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.verdict import no_progress
from tests.constructions.definitions import dense_tower, errors_of, prefix_sums
from tests.constructions.samples import upper
from tests.kernel.comparing import cost_at, towers
from tests.support import fractions_of


@settings(max_examples=40)
@given(towers())
def test_explicit_factors_multiply_to_t_with_no_more_error_than_the_kernels(witness):
    certificate, n, top = certificate_for("mechanism", witness), witness["n"], witness["top"]
    tables = [(fractions_of(t["weights"]), fractions_of(t["offsets"])) for t in witness["tables"]]
    left, right = dense_tower(
        [tables[index] for index in witness["levels"]],
        witness["level_weights"],
        n,
        (fractions_of(top["left"]), fractions_of(top["right"]), top["right_norm"]),
    )
    factors = factors_of(certificate)
    assert np.array_equal(factors.left(), left) and np.array_equal(factors.right(), right)
    assert (left @ right == prefix_sums(n)).all()

    plan = mechanism.read(witness_of(certificate))
    norm, max_se, mean_se = errors_of(left, right)
    assert norm <= plan.sensitivity
    assert max_se <= upper(certificate, "max_se") and mean_se <= upper(certificate, "mean_se")
    costs = tower.level_costs(plan, DEFAULT_LIMITS, no_progress)
    for t, row in enumerate(left, 1):
        pairs = zip(costs, plan.level_weights, strict=True)
        assert row @ row <= sum(cost_at(cost, t) / weight**2 for cost, weight in pairs)
