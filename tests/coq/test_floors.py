"""The closed form, the dual over patterns and the twins in Coq, with the kernel bypassed."""

from fractions import Fraction

from certify.kernel.reader import Matrix
from certify.kinds.coq_terms import BoundSubject
from tests.coq.support import assert_coq_matches, coq_accepts, needs_coq
from tests.corpus import valid
from tests.support import document

pytestmark = needs_coq

CLOSED_FORM = {"rule": "closed-form"}
BEYOND = Fraction(1, 10**9)
# T₁ = (3/2)·(2/3) with Δ = 1. Completing it adds no row, so both costs are 3/2 exactly.
THREE_HALVES = {"n": 1, "right_norm": 1, "left": Matrix([[3]], 2), "right": Matrix([[2]], 3)}


def upper(*claims):
    return document("factorization", THREE_HALVES, *claims)


def assert_answers(cases, subject=BoundSubject.FACTORIZATIONS):
    """Each case is a certificate, and whether Coq should prove it."""
    answers = coq_accepts([certificate for certificate, _ in cases], subject)
    assert [case for case, answer in zip(cases, answers, strict=True) if case[1] != answer] == []


def test_the_closed_form_proves_its_floor_at_each_length_and_nothing_beyond():
    # The floor for short streams is the larger up to 5 steps. Blocks first grow at 32.
    lengths = [1, 2, 35, 10**18]
    witnesses = [CLOSED_FORM | {"n": n} for n in lengths]
    assert assert_coq_matches("lower-bound", witnesses) == (len(lengths), 0)


def test_the_closed_form_raises_the_constant_and_bands_keep_their_own():
    both = [f"optimal_{metric}_constant >= 0.02999" for metric in ("max", "mean")]
    cases = [
        (document("lower-bound", CLOSED_FORM, *both), True),
        (document("lower-bound", CLOSED_FORM, "optimal_max_constant >= 0.03"), False),
        (document("lower-bound", CLOSED_FORM, "optimal_mean_constant >= 0.03"), False),
        (document("lower-bound", CLOSED_FORM, "optimal_mean_se >= 0"), False),
        (document("lower-bound", {}, "optimal_mean_constant >= 0.0253"), True),
        (document("lower-bound", {}, "optimal_mean_constant >= 0.0254"), False),
    ]
    assert_answers(cases)


def test_a_claim_on_a_cost_is_exact_and_keeps_its_sign():
    def floor(*claims):
        return document("lower-bound", CLOSED_FORM | {"n": 1}, *claims)

    lift = valid("mechanism-lift")["witness"]
    cases = [
        (upper("max_cost <= 1.5", "mean_cost <= 3/2", "mean_se <= 9/2"), True),
        (upper(f"max_cost <= {Fraction(3, 2) - BEYOND}"), False),
        (upper("mean_cost <= -2"), False),
        (upper("optimal_mean_cost >= 0"), False),
        (floor("optimal_max_cost >= 1", "optimal_mean_cost >= -2", "optimal_max_se >= 2"), True),
        (floor(f"optimal_mean_cost >= {1 + BEYOND}"), False),
        (floor("mean_cost <= 100"), False),
        (document("mechanism", lift, "max_cost <= 1000", "mean_se <= 1000000"), True),
    ]
    assert_answers(cases)


def test_a_cost_gives_a_private_counter():
    cases = [
        (upper("mean_cost <= 3/2", "max_cost <= 2", "mean_se <= 9/2"), True),
        (upper("mean_cost <= 1.499999999"), False),
        (upper("max_cost <= -2"), False),
    ]
    assert_answers(cases, BoundSubject.BOTH)


def test_a_dual_over_patterns_proves_its_floors_and_nothing_beyond():
    one_step_each = {"patterns": [[0], [3]], "changes": Matrix([[5, 0], [4, 3]], 1)}
    witnesses = [
        with_dual("dual-epochs", **one_step_each) | {"noise": "laplace"},
        with_dual("dual-epochs", patterns=[[1, 3], [0, 2]]) | {"workload": {"name": "means"}},
        with_dual("dual-separated", row_weights=Matrix([[-1, -2, -2, -2]], 1)),  # S is cut at 0
    ]
    assert assert_coq_matches("workload", witnesses) == (len(witnesses), 0)


def test_each_condition_on_a_dual_is_required():
    epochs, separated = with_dual("dual-epochs"), with_dual("dual-separated")
    three_steps = with_dual("dual-separated", patterns=[[0, 1, 2], [1], [3]])
    originals = [epochs, separated, three_steps | {"participation": {"most": 3, "separation": 1}}]
    forgeries = [
        with_dual("dual-epochs", matrix=Matrix([[0] * 4] * 4, 1)),
        with_dual("dual-epochs", row_weights=Matrix([[0]], 1)),
        with_dual("dual-epochs", changes=Matrix([[0, 0]] * 4, 1)),
        with_dual("dual-epochs", patterns=[[0, 2], [3, 1]]),
        with_dual("dual-epochs", patterns=[[0, 0], [1, 3]]),
        with_dual("dual-epochs", patterns=[[0, 2], [0, 3]]),
        with_dual("dual-separated", patterns=[[0, 3], [1], [1, 2]]),
        three_steps | {"participation": {"most": 2, "separation": 1}},
        epochs | {"noise": "laplace"},
        {name: value for name, value in epochs.items() if name != "participation"},
    ]
    cases = [(each, True) for each in originals] + [(each, False) for each in forgeries]
    assert_answers([(document("workload", witness, "n >= 0"), true) for witness, true in cases])


def with_dual(name, **fields):
    witness = valid(name)["witness"]
    return witness | {"dual": witness["dual"] | fields}
