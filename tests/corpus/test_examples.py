"""The frozen examples of each format version, and the tables of forgeries made from them."""

import json
import re

import pytest

from certify.emit.writing import certificate_for
from certify.kernel import products, rules
from certify.kernel.problem import COUNTING
from certify.kernel.verdict import KINDS
from tests.corpus import FROZEN, TABLES, VALID, forgeries, judge, outcome, valid
from tests.kernel.comparing import assert_kernel_matches, assert_sharp
from tests.kernel.definitions import is_true, proved_by
from tests.support import ROOT

# Published certificates must verify for ever. Never change a file or a digest here; only add.
DIGESTS = {
    "budgeted-cascade": "15ec742bc81706e9edb5dd536a039929ff9002880d4468ae9ea19c69c0afd123",
    "cascade": "a73988e776e8c1dc7c1727ec67dd0ede9354d8d4a45820861ef2f9865a1ab384",
    "factorization-exact": "320b109d4d2d751cca5c6b0c0c29f6d6116d613cab3ed9b681891ca6a5774aa2",
    "factorization-long": "06fb964f7dcdf6c8c21dae858a15b2748f7615100876139e8a74ddf27de7825e",
    "factorization-thin": "7b7447c48e9290ec6dfc5fea497b75dbc00f87926895758ce02386f291c8eb46",
    "factorization": "ce805a45ad4a46ffa03961cd151d4568e52404f5d39fdff535b55efee7965f6b",
    "mechanism-cascade": "7e363e5ec0b071d1e8d9097513efc721c6ba08201a58c6a581a232ee299203e3",
    "mechanism-lift": "83e59028c8953e7a533dc3fb0f0b93e0f8268685e545d3a4433daab39c9c9bb7",
    "non-norm": "b4524d26a358f141bdc0cf720d0a7bd1d14f4e5f5cbec73d9d3e6e70f9542f00",
    "smooth-tree-packed": "d38a7a7c12cde38f8abb98477974c4ac9908b63cd7f0ce91d23cdd3c1c555c97",
    "smooth-tree": "79709625de89c3de48731ac4b51ad2075c3aab4388f2c3bc0f4939eae3f3686d",
    "zero-one": "c7430e73c79e2352b9bac67cbd5b411022d2a26d43661bda03dc99fd873ab9ee",
    "floor": "e4a8202b48104230dcecb1afd74d1e8789f14f3e39513d9db1a83cb00cd53f16",
    "floor-constants": "4ad1b41c1e31a64dba2fed8e99c70fb31a39f3453930f85f689628e48857b2f4",
    "mechanism-top": "c93a550778288cea5018eed75990565bf51127ce117ae2cf601a306ba4145b67",
    "mechanism-tower": "1415340ea0df4e497dca3c2de96618bf55fd07eb0c6364b51a1aa4504aa25ee1",
    "workload-both-sides": "e1a156ff4d17c5cd2b34526aff21b2e1af0358c5f1c3bc7c1b23e61015ffc906",
    "workload-dual": "c7f74109fedf06f262a19fba20c32c23c82a00ec210e76fc88339c2005e95137",
    "workload-epochs": "491db548ce0bbec2ecbccc4502948348e06f8cb33857122a8a7adccc2ad962bc",
    "workload-exact": "f53e9891e5fb471901212be5db3e616c5f21e4a898d717aff4144b054a6523c3",
    "workload-separated": "a09a0aba021c28435d8e5278b72bdfc2036487b282e7601406f8ec2ba0f3373d",
    "workload-tall": "b3e5ad17e26a9888a34b291f9593509f85fddd1b43b4dbccf569bc06d96f300e",
    "workload-toeplitz-banded": "3a343f3b8ec34e0acbc73d30a23c1025aa2557e6cef46d7330273ed804e95a37",
    "workload-toeplitz-exact": "60e49725d02664f4f0f1e5c37669593f29d770985e858677938fefa3f587b5f7",
    "workload-toeplitz": "3995f6babc27b38f066b01f8a924fca24d1c777060d5e912633b145b950c5ec6",
    "workload-uncapped": "3e43fba3643463dfdcd94dce903fd9d48162cbf9f4fcd213bf6e69328ad59a8a",
    "floor-million": "7654c58444f04419c68f5c9418bb5584e3eb7d1f010211d20531acbe21900c22",
    "ball-and-dual": "a0c48b6c70550be08fc000bd369b727dd35c47d38890c9c62b143a86063ee23c",
    "ball-counting": "705d657796bbca56b1a6d48c05d9583eef6f3c5f66136b89d86f6defdcc72bca",
    "ball-enclosed": "aa0d7f541aa195a356bc993ce408e6a43460c342bf16f5fd46783158618067b2",
    "ball-exact": "a72f8771b56c1405f5c907634e33cb4ea1445c62cc7bf6f06e41709fe432a4e1",
    "ball-programme-epochs": "81e60c04aa6a8a095d3ac08c6dfb8b23e3773f40a9a709670ec1c6513874bf78",
    "ball-programme-separated": "a800eae2e1caf9bd6c17ea2884f0fee11f32f15c2efb2271188bd14f33ea7ab5",
    "ball-square": "0ec2b43c63a9c4b6175e17552449f2ac37e912737b59035101ff52432f4504ac",
    "ball-tall": "d9ea3a6011459b76baf34d056b45c7779ca36afe0de7e633f62e3b637c5505da",
    "ball-toeplitz": "d43446b5188c2ad2674e54267b32927e34e8ad5e534f1ca236ea1af919b75b46",
    "closed-form-constants": "523b150fde64feb3607ee7217f3b1916e8c66800b35aea4079eed1bec6d02b2c",
    "closed-form": "435c44ab6cbb34d9d4963b2dc163006de73d54a5572cb1860d66d84d3dde1055",
    "dual-epochs": "4ca79d84da89aaca1b688b34d75c394e09ed634d8a1abcfe5ac34a09f837c963",
    "dual-separated": "a055c4dddc7fc200bde1c55aa5448f9bcd1717bff6e4037dfb201fbf74299884",
    "factorization-cost": "88998b17ea7c0bb41a9213a8c30c84c292d6053b7a7b4784cdf1f66e0181fae1",
    "programme-epochs": "17690f9b4fe4ddbefefdd54c724772d908a9a6510f59c90d5d1f89a3fea71256",
    "programme-separated": "0e3e4a1674065baac035e4eeb3d2e3b6763abd4a4b61fa97c244b48f85cfa43b",
    "thresholds-and-dual": "e9bb9657a1ae8562d95f4e6b4fdeb419108353b9acd434b44b3201a6435885c3",
    "thresholds-enclosed": "4f782a95c1de2ef112d04c8348719f9e6285f53d1a1878842ad9fe55ff99b597",
    "thresholds": "f7e0fa0019fd7ab8de8150100768ea49c2ba7a6528ab56b835316c323d318698",
    "workload-column": "1c7804e2c34368e3228a81202dd84e3501f05c0f3de2b80123feb29c61dc0c0d",
}


@pytest.mark.parametrize("name", sorted({*DIGESTS, *FROZEN}))
def test_a_frozen_example_is_unchanged_and_verifies(name):
    verdict = judge(FROZEN[name].read_bytes())
    assert (verdict.status, verdict.sha256) == ("verified", DIGESTS[name])
    document = valid(name)
    assert (verdict.kind, verdict.title) == (document["kind"], document.get("title"))
    assert [claim.text for claim in verdict.claims] == document["claims"]


@pytest.mark.parametrize("name", VALID)
def test_an_example_proves_what_the_definitions_give_and_no_more(name):
    document = valid(name)
    bounds = proved_by(document)
    assert all(is_true(claim, bounds) for claim in document["claims"])
    assert_kernel_matches(document["kind"], document["witness"])
    assert_sharp(document["kind"], document["witness"])


@pytest.mark.parametrize("name", VALID)
def test_the_writer_marks_an_example_with_its_version(name):
    document = valid(name)
    written = certificate_for(document["kind"], document["witness"], claims=document["claims"])
    assert VALID[name].parent.name == f"version-{json.loads(written.data)['version']}"


@pytest.mark.parametrize(
    ("name", "used", "notes"),
    [
        ("workload-exact", "PADDING SENSITIVITY TWINS", ["3×3", "exactly"]),
        ("workload-epochs", "PADDING SENSITIVITY DUAL_FLOOR", ["2×4", "after padding"]),
        ("workload-toeplitz", "PADDING TOEPLITZ_SENSITIVITY", ["7×7", "after padding"]),
        ("workload-dual", "DUAL_FLOOR", ["3×3"]),
        ("ball-toeplitz", "BALL TOEPLITZ_SENSITIVITY", ["5×5"]),
        ("ball-programme-epochs", "BALL TOEPLITZ_SENSITIVITY SENSITIVITY TOEPLITZ_GRAM", ["6×6"]),
        ("thresholds-enclosed", "THRESHOLD_INEQUALITY THRESHOLD_FLOOR", ["3×3"]),
    ],
)
def test_a_workload_s_verdict_says_what_it_rests_on(name, used, notes):
    verdict = judge(valid(name))
    assert verdict.rules == tuple(getattr(rules, rule) for rule in used.split())
    assert all(words in note for words, note in zip(notes, verdict.notes, strict=True))


@pytest.mark.parametrize(
    ("name", "rule"), [("closed-form", rules.SHORT_STREAMS), ("floor", rules.FINITE_FLOOR)]
)
def test_a_floor_at_one_length_rests_on_one_rule_more(name, rule):
    assert judge(valid(name)).rules == (*judge(valid(f"{name}-constants")).rules, rule)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("workload-exact", "padding is 0%"),
        ("workload-column", "padding is up to 18.19%"),  # 1/3 beside 3/2
        ("programme-epochs", "padding is up to 6.356%"),  # 1 − √(57/65)
    ],
)
def test_a_one_sided_cost_says_how_much_of_the_sensitivity_is_padding(name, words):
    assert words in judge(valid(name)).bounds["max_cost"].about


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("workload-exact", ["prefix sums", "Laplace", "one participation"]),
        ("workload-toeplitz", ["momentum:0.9", "Gaussian", "2 participations at least 2 apart"]),
        ("workload-epochs", ["sha256:", "Gaussian", "2 epochs"]),
        ("workload-toeplitz-exact", ["window:2"]),
        ("workload-column", ["toeplitz:sha256:"]),
    ],
)
def test_a_workload_s_verdict_names_its_problem(name, phrases):
    problem = str(judge(valid(name)).problem)
    assert [phrase for phrase in phrases if phrase not in problem] == []


@pytest.mark.parametrize("name", ["workload-separated", "workload-tall", "ball-tall", "thresholds"])
def test_multiplying_in_blocks_changes_no_bound(monkeypatch, name):
    at_once = judge(valid(name)).bounds
    monkeypatch.setattr(products, "BLOCK", 2)
    assert judge(valid(name)).bounds == at_once


def test_the_older_kinds_are_about_the_same_problem_as_plain_prefix_sums():
    problem = judge(valid("workload-exact")).problem
    assert problem == judge(valid("factorization")).problem == COUNTING
    assert (problem.participations, problem.separation, problem.epochs) == (1, 1, False)


def test_every_kind_has_an_example():
    assert {valid(name)["kind"] for name in VALID} == set(KINDS)


def test_the_example_in_the_specification_is_one_of_them():
    page = (ROOT / "docs/format.md").read_text(encoding="utf-8")
    assert json.loads(re.search(r"```json\n(.*?)```", page, re.S)[1]) == valid("factorization")


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.stem)
def test_each_forgery_gets_its_verdict_and_message(table):
    entries = list(forgeries(table))
    assert entries
    for forgery in entries:
        assert outcome(judge(forgery.data)) == forgery.outcome, forgery.label
