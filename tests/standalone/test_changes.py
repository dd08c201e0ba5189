"""One change to a valid certificate."""

import copy
import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certify.standalone import check as second
from tests.corpus import judge
from tests.standalone.support import (
    BANDS,
    BASE,
    FLOOR,
    ORIGINALS,
    TOWER,
    TREE,
    bounds_of,
    encode,
    shipped,
    table,
)


def places(value):
    """Every (container, key) in a document."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


STRANGERS = [0, 1, -1, 2, 19, 2**53, str(2**53), "1", "1/2", "2/4", "3/1", "-1/2", 1.0, True, None]
STRANGERS += [[], {}, [[]], [0], {"1": 1}, "", "n = 1", "cascade"]


@pytest.mark.parametrize("original", ORIGINALS, ids=lambda original: original["kind"])
@settings(max_examples=settings().max_examples // 2)
@given(st.data())
def test_the_checkers_agree_after_any_one_change(original, data):
    document = copy.deepcopy(original)
    container, key = data.draw(st.sampled_from(list(places(document))))
    change = data.draw(st.sampled_from(["replace", "replace", "delete", "repeat"]))
    if change == "replace":
        container[key] = data.draw(st.sampled_from(STRANGERS))
    elif change == "delete":
        del container[key]
    elif isinstance(container, list):
        container.append(container[key])
    else:
        container[f"{key}*a"] = container[key]
    judge(document)  # which holds each checker's status against the other's


IDENTITY = dict.fromkeys(["matrix", "left", "right"], table([1, 0], [0, 1]))
COVER = {"left_cutoff": 1, "right_cutoff": 3, "cover": [[1, 2], [2, 3]], "binomial_cutoff": 19}
LIFT = {"n": 40, "base": BASE, "alphas": [1]}
NON_NORM = shipped("non-norm")["witness"]


@pytest.mark.parametrize(
    ("kind", "witness", "change", "problem"),
    [
        ("factorization", BASE, {"right_norm": "1/2"}, "norm above"),
        ("cascade", TREE, {"weights": table([2, -1, 0], [0, 1, 0])}, "negative entry"),
        ("cascade", TREE, {"weights": table([1], [0])}, "sum to 1"),
        ("smooth-tree", {"ratio": 1}, {"ratio": 0}, "not positive"),
        ("mechanism", LIFT, {"n": 41}, "longer"),
        ("mechanism", LIFT, {"alphas": [-1]}, "not positive"),
        ("mechanism", ORIGINALS[-1]["witness"], {"level_weights": [1, -1]}, "not positive"),
        ("mechanism", TOWER, {"n": 49}, "top is smaller"),
        ("mechanism", TOWER, {"level_weights": [1, 1, 1, 0]}, "not positive"),
        ("mechanism", TOWER, {"top": BASE | {"right_norm": "1/2"}}, "norm above"),
        ("mechanism", TOWER, {"tables": [TREE, TREE | {"weights": table([1], [2])}]}, "sum to 1"),
        ("lower-bound", FLOOR, {"n": 8}, "below n/2"),
        ("lower-bound", FLOOR, {"bands": BANDS[:1] * 2}, "do not increase"),
        ("lower-bound", FLOOR, {"bands": [BANDS[0] | {"edge": 0}]}, "do not increase"),
        ("lower-bound", FLOOR, {"bands": [BANDS[0] | {"weight": 0}]}, "not positive"),
        ("lower-bound", FLOOR, {"bands": [BANDS[0] | {"scale": 0}]}, "not positive"),
        ("lower-bound", FLOOR, {"cuts": [0, 1]}, "do not increase"),
        ("lower-bound", FLOOR, {"cuts": [1, 1]}, "do not increase"),
        ("lower-bound", FLOOR, {"cuts": []}, "no cut"),
        ("zero-one", COVER, {"left_cutoff": 0, "cover": [[0, 3]]}, "not positive"),
        ("zero-one", COVER, {"cover": [[2, 3]]}, "does not start"),
        ("zero-one", COVER, {"cover": [[1, 4], [4, 3]]}, "reversed"),
        ("zero-one", COVER, {"cover": []}, "does not end"),
        ("zero-one", COVER, {"binomial_cutoff": 18}, "below 19"),
        ("non-norm", NON_NORM, {"t2": IDENTITY}, "not T_2"),
        ("non-norm", NON_NORM, {"t2": IDENTITY | {"matrix": table([1, 0], [1, 1])}}, "LR is not"),
        ("non-norm", NON_NORM, {"parts": [IDENTITY, IDENTITY]}, "add up"),
        ("non-norm", NON_NORM, {"psi": NON_NORM["psi"] | {"bound": Fraction(1, 10**40)}}, "false"),
    ],
)
def test_each_requirement_rejects(first, kind, witness, change, problem):
    assert bounds_of(kind, witness)
    data = encode(kind, witness | change)
    verdict = second.judge(data)
    assert verdict.status == first(data)["exit_status"] == 1 and problem in verdict.problem


@pytest.mark.parametrize(
    "data",
    [
        encode("mechanism", TOWER),
        encode("lower-bound", FLOOR),
        encode("cascade", TREE, "optimal_mean_se >= 2"),
    ],
    ids=["tower", "floor", "name"],
)
def test_what_version_2_added_is_unreadable_in_version_1(first, data):
    for version in 1, 2, 4, 5:
        text = json.dumps(json.loads(data) | {"version": version}).encode()
        assert second.judge(text).status == first(text)["exit_status"]
        assert (second.judge(text).status == 2) == (version in (1, 5))
