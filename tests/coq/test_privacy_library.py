"""The tactic that turns a checker's facts into a theorem about private counters."""

import re

import pytest

from tests.coq.support import coq_output, needs_coq

# Each list stands for what some checker derived, so that no kind's witness is needed.
FACTS = {
    "mechanism": "mechanism_facts 4 8 6",
    "base": "length_facts 4 ++ [(Factors, 0); (BaseConstant Max, 3); (BaseConstant Mean, 2)]",
    "base_of_one": "length_facts 1 ++ [(Factors, 0); (BaseConstant Max, 0)]",
    "constants": "[(Constant Max, 2); (Constant Mean, 1)]",
    "no_factors": "length_facts 4 ++ [(Se Max, 8)]",
}
AT_FOUR = r"exists n, INR n = 4 /\ "
CUBE = "log2 (INR n) ^ 3"
PROVED = [
    ("mechanism", AT_FOUR + r"privately_achievable largest n 8 /\ INR n <= 5"),
    ("mechanism", AT_FOUR + "privately_achievable average n (13 / 2)"),
    (
        "mechanism",
        r"exists n r L R, factors T n r L R /\ privately_achievable average n 6.0"
        r" /\ max_se n r L R <= 8",
    ),
    ("mechanism", r"exists n r L R, factors T n r L R /\ max_se n r L R <= 8"),
    ("base", AT_FOUR + f"privately_achievable largest n (3 * {CUBE})"),
    ("base", AT_FOUR + f"privately_achievable average n ((5 / 2) * {CUBE})"),
    (
        "constants",
        r"privately_achievable_constant largest 2 /\ achievable_constant max_se 2"
        r" /\ privately_achievable_constant average 1",
    ),
]
REFUSED = [
    ("mechanism", AT_FOUR + "privately_achievable largest n 7.999"),
    ("mechanism", AT_FOUR + "privately_achievable average n 5.999"),
    ("mechanism", r"exists n, INR n = 5 /\ privately_achievable largest n 8"),
    ("base", AT_FOUR + f"privately_achievable largest n (2.999 * {CUBE})"),
    ("base_of_one", f"exists n, privately_achievable largest n (1 * {CUBE})"),
    ("constants", "privately_achievable_constant largest 1.999"),
    ("constants", "privately_achievable_constant average 0.999"),
    ("no_factors", AT_FOUR + "privately_achievable largest n 8"),
]


@pytest.fixture(scope="module")
def answers():
    """Whether Coq proves each case. The script must run either way: only a check may refuse."""
    lines = [
        "From Coq Require Import Reals List.",
        "From Certify Require Import Statements Numbers Claims.",
        "From Certify Require PrivacyClaims.",
        "Import ListNotations. Open Scope R_scope.",
    ]
    for facts, statement in PROVED + REFUSED:
        tactic = "PrivacyClaims.by_checker given"
        lines += [
            f"Goal sound (Some ({FACTS[facts]})%bigQ) -> {statement}.",
            f"Proof. intros given. assert_succeeds (solve [{tactic}]).",
            f'tryif abstract ({tactic}) then idtac "ACCEPTED" else idtac "REFUSED". Abort.',
        ]
    printed = re.findall("ACCEPTED|REFUSED", coq_output("\n".join(lines)))
    return dict(zip(PROVED + REFUSED, printed, strict=True))


@needs_coq
@pytest.mark.parametrize("case", PROVED)
def test_a_private_claim_follows_from_its_fact_alone_or_among_ordinary_claims(answers, case):
    assert answers[case] == "ACCEPTED"


@needs_coq
@pytest.mark.parametrize("case", REFUSED)
def test_a_private_claim_beyond_the_facts_is_refused(answers, case):
    assert answers[case] == "REFUSED"
