"""The kind `workload` in Coq. Its forgeries and frozen examples are in test_checkers.py."""

import json
import random
from fractions import Fraction

import numpy as np
import pytest

import certify
from certify.coq.theorems import header, theorem
from certify.emit.writing import certificate_for
from certify.kernel.claims import parse_claim
from certify.kernel.errors import Rejected
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.reader import Matrix, Node
from certify.kinds import workload_coq
from certify.kinds.coq_terms import BoundSubject
from tests.coq.support import assert_coq_matches, coq_accepts, coq_output, drawn, needs_coq
from tests.standalone.witnesses import newer_witnesses, workload_witnesses
from tests.support import document

FIRST_STEP = Matrix([[1]], 1)


def stated(witness, *claims, subject=BoundSubject.FACTORIZATIONS):
    node = Node(document("workload", witness)["witness"], "", DEFAULT_LIMITS)
    parsed = [parse_claim(text, DEFAULT_LIMITS, "claim") for text in claims]
    return theorem("case", "workload", node, parsed, subject)


def noise_on_inputs(n, workload="prefix", parameter=None, **fields):
    """R = I and L = T as columns, so the padding has to supply any other workload."""
    named = {"name": workload} | ({} if parameter is None else {"parameter": parameter})
    factors = {
        "left_column": Matrix([[1]] * n, 1),
        "right_column": FIRST_STEP,
        "padding": 0 if workload == "prefix" else 1,
        "change": FIRST_STEP,
    }
    return {"n": n, "workload": named, "noise": "gaussian", "factors": factors} | fields


def ball_of_inputs(n, radius=0, **fields):
    """R = I, so that L is the workload."""
    columns = {"right_column": FIRST_STEP, "inverse_column": FIRST_STEP}
    ball = columns | {"radius": radius, "change": FIRST_STEP}
    return {"n": n, "workload": {"name": "prefix"}, "noise": "laplace", "ball": ball} | fields


def default_claims_are_proved(witnesses):
    certificates = [json.loads(certificate_for("workload", each).data) for each in witnesses]
    return coq_accepts(certificates) == [True] * len(certificates)


@needs_coq
def test_random_witnesses_prove_the_bounds_of_the_definitions_and_nothing_beyond():
    witnesses = drawn(workload_witnesses(longest=6), 4) + drawn(newer_witnesses(longest=5), 6)
    accepted, _ = assert_coq_matches("workload", witnesses)
    assert accepted > 5


@needs_coq
def test_each_noise_participation_and_shape_proves_the_bounds_of_the_definitions():
    source = random.Random(0)

    def signed(height):
        return Matrix([[source.randint(-9, 9) for _ in range(6)] for _ in range(height)], 7)

    rules = [None, {"epochs": 3}, {"most": 2, "separation": 2}, {"most": 6, "separation": 1}]
    witnesses = []
    for noise in ("laplace", "gaussian"):
        for rule in rules:
            problem = {"n": 6, "workload": {"name": "prefix"}, "noise": noise}
            problem |= {"participation": rule} if rule else {}
            in_full = {"left": signed(6), "right": signed(6)}
            columns = {"left_column": signed(1), "right_column": signed(1)}
            shapes = [in_full, columns]
            if noise == "gaussian" and rule:
                shapes.append(columns | {"sensitivity": "programme"})
            for shape in shapes:
                factors = shape | {"padding": Fraction(1, 3), "change": FIRST_STEP}
                witnesses.append(problem | {"factors": factors})

    cases, bounds = [], []
    for witness in witnesses:
        certificate = certificate_for("workload", witness)
        bounds.append(certificate.verdict.bounds["sensitivity"].upper)
        true, false = (
            (bounds[-1] * (1 + Fraction(sign, 10**9))).limit_denominator(10**12) for sign in (1, -1)
        )
        cases.append(document("workload", witness, f"sensitivity <= {true}"))
        cases.append(document("workload", witness, f"sensitivity <= {false}"))
    assert coq_accepts(cases) == [True, False] * len(witnesses)
    assert all(bounds[i] < bounds[i - 1] for i in (-7, -4, -1))  # each programme beat its envelope


@needs_coq
def test_errors_are_exact_twins_of_costs_for_counting_and_for_nothing_else():
    """With R = I the last row of L is 3 ones, so the max cost is √3 and the mean cost is √2."""
    dual = {"matrix": Matrix([[1]], 1), "row_weights": FIRST_STEP, "column_weights": FIRST_STEP}
    ball, factors = ball_of_inputs(3), noise_on_inputs(3, noise="laplace")
    floor = ball_of_inputs(1, dual=dual)
    cases = [
        (ball, ["max_se = 6", "mean_se = 4", "max_cost <= 1.74", "mean_cost >= -2"], True),
        (factors, ["max_se <= 6", "mean_cost <= 1.42", "sensitivity = 1", "n = 3"], True),
        (floor, ["optimal_max_se >= 2", "optimal_mean_cost >= 1", "mean_se >= -1"], True),
        (ball, ["max_cost <= -2"], False),
        (ball, ["optimal_max_se >= 0"], False),
        (factors, ["max_se >= 0"], False),
        (factors, ["max_cost >= 0"], False),
        (ball | {"noise": "gaussian"}, ["max_se <= 99"], False),
        (ball | {"participation": {"epochs": 3}}, ["max_se <= 99"], False),
        (floor | {"workload": {"name": "window", "parameter": 1}}, ["optimal_max_se >= 0"], False),
    ]
    documents = [document("workload", witness, *claims) for witness, claims, _ in cases]
    assert coq_accepts(documents) == [proved for *_, proved in cases]


@needs_coq
def test_a_certificate_for_counting_gives_a_private_counter_with_its_error_and_no_less():
    ball, factors = ball_of_inputs(3), noise_on_inputs(3, noise="laplace")
    documents = [
        document("workload", ball, "max_se = 6", "n = 3", "mean_cost <= 1.42"),
        document("workload", factors, "sensitivity = 1", "mean_se <= 4"),
        document("workload", ball, "max_se <= 5.999999999"),
        document("workload", factors, "mean_cost <= 1.414213562"),
    ]
    assert coq_accepts(documents, BoundSubject.COUNTERS) == [True, True, False, False]


@pytest.mark.parametrize("subject", BoundSubject)
def test_only_an_upper_bound_for_counting_is_said_of_counters(subject):
    ball = ball_of_inputs(3)
    upper = stated(ball, "max_se <= 6", subject=subject)
    assert upper.about_counters == (subject is not BoundSubject.FACTORIZATIONS)
    assert "in_ball" in upper.statement
    assert not stated(ball, "max_se >= 6", subject=subject).about_counters
    assert not stated(ball | {"noise": "gaussian"}, "max_cost <= 2", subject=subject).about_counters


@needs_coq
def test_entries_of_any_length_are_multiplied_exactly():
    """With no padding, one wrong bit of the product LR is a refusal."""
    source = random.Random(0)
    largest_digit = 2**30 - 1  # of WordProducts.v, for four terms
    sizes = [largest_digit, largest_digit + 1, 2**62, 2**63 - 1, 10**40, 10**150]
    documents = []
    for size in sizes:
        left = [[size] * 4, [source.choice([-size, size - 1]) for _ in range(4)]]
        right = [[size, -size, source.randint(-size, size)] for _ in range(4)]
        product = (np.array(left, object) @ np.array(right, object)).tolist()
        for error in (0, 1):
            entries = Matrix([[product[0][0] + error, *product[0][1:]], product[1]], 1)
            factors = {"left": Matrix(left, 1), "right": Matrix(right, 1), "padding": 0}
            witness = {
                "n": 3,
                "workload": {"name": "matrix", "entries": entries},
                "noise": "laplace",
                "factors": factors | {"change": FIRST_STEP},
            }
            documents.append(document("workload", witness, f"sensitivity >= {4 * size}"))
    assert coq_accepts(documents) == [True, False] * len(sizes)


@needs_coq
def test_every_spelling_of_a_parameter_or_a_size_is_read(monkeypatch):
    monkeypatch.setattr(workload_coq, "LARGEST_NAT", 1)
    parameters = [0, 1, Fraction(1, 3), Fraction(9, 10), Fraction(1, 10**30)]
    witnesses = [noise_on_inputs(3, "decay", parameter) for parameter in parameters]
    witnesses.append(noise_on_inputs(3, "window", 10**30))
    witnesses.append(noise_on_inputs(4, participation={"most": 2, "separation": 3}))
    assert "Z.to_nat 3" in stated(witnesses[-1], "n = 4").statement
    assert default_claims_are_proved(witnesses)


@needs_coq
def test_a_witness_does_not_prove_a_statement_about_another_problem_matrix_or_radius():
    witness = ball_of_inputs(4, Fraction(1, 10**6), noise="gaussian", participation={"epochs": 2})
    true = stated(witness, "sensitivity <= 1.42", "max_cost <= 2.83")
    one, two = (f"(Up (Uint63.of_Z {number}) Nought)" for number in (1, 2))
    doubled = f"(Build_table {one} (cons (cons {two} nil) nil))"
    edits = [
        ("prefix", "prefix"),
        ("prefix", "momentum 0.5"),
        ("Gaussian", "Laplace"),
        ("Epochs 2", "Epochs 4"),
        ("Epochs 2", "Epochs 0"),
        ("Epochs 2", "Separated 2 0"),
        ("queries := 4", "queries := 5"),
        ("case_witness.given_R", doubled),
        ("(1/1000000)", "(1/1000)"),
    ]
    assert all(old in true.statement for old, _ in edits)
    attempts = "".join(
        f"Goal {true.statement.replace(*edit)}.\n"
        f'tryif abstract ({true.tactic}) then idtac "ACCEPTED" else idtac "REFUSED". Abort.\n'
        for edit in edits
    )
    printed = coq_output(header([true]) + true.definition + attempts)
    assert printed.split() == ["ACCEPTED"] + ["REFUSED"] * (len(edits) - 1)


@needs_coq
def test_the_gaussian_sensitivity_allows_vectors():
    """Three steps of a triangle's Gram matrix: signs move Rx by √8, and vectors in a plane by 3."""
    coq_output(
        r"""
        From Coq Require Import Reals List Lra Lia.
        From Certify Require Import Statements.
        Import ListNotations.
        Open Scope R_scope.
        Definition rows (a : list (list R)) : matrix := fun t j => nth j (nth t a []) 0.
        Goal let P := Build_problem prefix 3 3 Gaussian (Epochs 3) in
          sensitivity_at_least P 3 (rows [[1; -1; 0]; [0; 1; -1]; [-1; 0; 1]]) 2.99.
        Proof.
          eexists. split.
          - exists (fun _ => true), 2%nat, (rows [[1; 0]; [-0.5; 0.866]; [-0.5; -0.866]]).
            repeat split. intros [| [| [| j]]] H; cbn in *; (lra || lia).
          - rewrite <- (sqrt_pow2 2.99) by lra. apply sqrt_le_1_alt. cbn. lra.
        Qed.
        """
    )


def test_the_statement_spells_out_the_problem():
    witness = noise_on_inputs(6, "momentum", Fraction(9, 10), participation={"epochs": 3})
    assert " ".join(stated(witness, "sensitivity >= 1", "mean_cost <= 7/2").statement.split()) == (
        "let P := {| workload := momentum 0.9; queries := 6; steps := 6;"
        " added_noise := Gaussian; participation := Epochs 3 |} in"
        r" sensitivity_at_least P (steps P) (toeplitz (tabled case_witness.given_R 0%nat)) 1"
        r" /\ exists r L R s, solves P r L R s /\ mean_cost P r L s <= (7/2)"
    )


def test_the_statement_of_a_ball_shows_its_centre_and_radius_and_that_some_left_factor_exists():
    column = {"name": "toeplitz", "column": Matrix([[2, 1]], 1)}
    witness = ball_of_inputs(3, Fraction(1, 64), workload=column)
    assert " ".join(stated(witness, "max_cost >= 2", "n = 3").statement.split()) == (
        "let P := {| workload := toeplitz (tabled case_witness.given_W 0%nat); queries := 3;"
        r" steps := 3; added_noise := Laplace; participation := Once |} in INR (steps P) = 3"
        r" /\ forall R, in_ball P (steps P) (toeplitz (tabled case_witness.given_R 0%nat)) (1/64) R"
        r" -> exists L s, solves P (steps P) L R s /\ cost_at_least P max_cost (steps P) R 2"
    )


@pytest.mark.parametrize("claim", ["sensitivity <= 9", "optimal_max_cost <= 9", "right_norm <= 9"])
def test_a_claim_with_nothing_to_be_about_has_no_statement(claim):
    dual = {"matrix": FIRST_STEP, "row_weights": FIRST_STEP, "column_weights": FIRST_STEP}
    witness = {"n": 1, "workload": {"name": "prefix"}, "noise": "gaussian", "dual": dual}
    with pytest.raises(Rejected, match="not established"):
        _ = stated(witness, claim).statement


def test_a_size_that_is_not_practical_is_refused_before_coq_starts():
    long = certificate_for("workload", noise_on_inputs(60_000))
    (proof,) = certify.prove(long).proofs
    assert proof.status == "unfinished"
    assert proof.problems[0].startswith("not started: Coq may need about")
