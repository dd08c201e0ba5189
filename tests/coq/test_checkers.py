"""Coq's checker of each kind, with the kernel bypassed."""

import json

import numpy as np
import pytest
from hypothesis import strategies as st

import certify
from certify.emit.writing import certificate_for
from certify.kernel.errors import Rejected
from certify.kernel.reader import Matrix
from tests.coq.support import assert_coq_matches, coq_accepts, drawn, needs_coq
from tests.corpus import TABLES, VALID, forgeries, valid
from tests.kernel.comparing import bases, tables
from tests.standalone import witnesses
from tests.support import document

pytestmark = needs_coq

# Any witness of the kind that meets its conditions establishes this.
HARMLESS = {
    "factorization": "n >= 0",
    "mechanism": "n >= 0",
    "cascade": f"mean_constant <= {10**30}",
    "budgeted-cascade": f"mean_constant <= {10**30}",
    "smooth-tree": f"mean_constant <= {10**30}",
    "lower-bound": "optimal_mean_constant >= 0",
    "zero-one": "zero_one_max_constant >= 0",
    "non-norm": "psi_minimum >= -100",
    "workload": "n >= 0",
}
RANDOM = {
    "thin": ("factorization", bases(st.integers(6, 8), st.integers(1, 2))),
    "rounded": ("factorization", bases(st.just(12), st.just(1), largest=2**130)),
    "dense": ("factorization", witnesses.factorizations(longest=4)),
    "lift": ("mechanism", witnesses.lifts()),
    "finite cascade": ("mechanism", witnesses.finite_cascades()),
    "tower": ("mechanism", witnesses.towers()),
    "cascade": ("cascade", witnesses.cascades()),
    "budgeted": ("budgeted-cascade", witnesses.budgeted_cascades()),
    "smooth": ("smooth-tree", st.fixed_dictionaries({"ratio": witnesses.extreme})),
    "floor": ("lower-bound", witnesses.floors()),
    "cover": ("zero-one", witnesses.covers()),
    "workload": ("workload", witnesses.workload_witnesses()),
}


def harmless(certificate):
    return certificate | {"claims": [HARMLESS[certificate["kind"]]]}


def test_every_forgery_of_the_corpus_is_refused_and_its_original_is_not():
    forged = [
        json.loads(forgery.data)
        for table in TABLES
        for forgery in forgeries(table)
        if forgery.outcome.startswith("rejected | the witness fails")
    ]
    assert {each["kind"] for each in forged} == HARMLESS.keys()
    cases = [*map(valid, VALID), *forged]
    answers = coq_accepts(list(map(harmless, cases)))
    assert answers[: len(VALID)] == [True] * len(VALID)
    assert [
        case for case, answer in zip(forged, answers[len(VALID) :], strict=True) if answer
    ] == []


@pytest.mark.parametrize("kind", sorted(HARMLESS.keys() - {"non-norm"}))
def test_each_bound_of_the_definitions_is_proved_and_nothing_beyond(kind):
    frozen = [each["witness"] for each in map(valid, VALID) if each["kind"] == kind]
    random = [drawn(strategy, 4)[-1] for name, strategy in RANDOM.values() if name == kind]
    accepted, _ = assert_coq_matches(kind, frozen + random, HARMLESS[kind])
    assert accepted >= len(frozen) > 0


def test_the_default_claims_of_random_witnesses_are_proved():
    cases = []
    for name, (kind, strategy) in RANDOM.items():
        for witness in drawn(strategy, 6):
            try:
                cases.append((name, json.loads(certificate_for(kind, witness).data)))
            except Rejected:  # a budget may leave nothing, and a dual may be all zeros
                assert kind in ("budgeted-cascade", "workload")
    assert {name for name, _ in cases} == RANDOM.keys()
    answers = coq_accepts([certificate for _, certificate in cases])
    assert [case for case, answer in zip(cases, answers, strict=True) if not answer] == []


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_default_claims_of_emit_search_and_plan_are_proved():
    extra_rows = st.integers(1, 5).flatmap(lambda n: tables(2, n, st.floats(0, 3)))
    rights = [np.vstack([np.eye(len(rows[0])), rows]) for rows in drawn(extra_rows, 4)]
    found = certify.search_factorization(12, "max")
    certificates = [
        *map(certify.emit_factorization, rights),
        found,
        *(certify.plan(n, "mean", using=found).certificate for n in (7, 1000, 10**18)),
        certify.plan(40, "max").certificate,
        certify.emit_lower_bound(length=30),
    ]
    assert all(coq_accepts([json.loads(each.data) for each in certificates]))


def test_a_claim_that_the_witness_does_not_bound_is_refused():
    one = {"n": 1, "right_norm": 1, "left": Matrix([[1]], 1), "right": Matrix([[1]], 1)}
    claims = {
        "n = 1": True,
        "n = 2": False,
        "n >= -1/2": True,
        "base_max_constant <= 1000": False,  # log₂ 1 is 0, and in Coq so is x/0
        "entropy_constant <= 1000": False,
        "optimal_max_se >= 0": False,
    }
    documents = [document("factorization", one, claim) for claim in claims]
    assert coq_accepts(documents) == list(claims.values())
