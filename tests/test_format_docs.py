"""The specification and the schema describe what the kernel reads."""

import json
import re
from dataclasses import fields

import pytest
from jsonschema import Draft202012Validator

from certify.kernel.limits import Limits
from certify.kernel.quantities import QUANTITIES
from certify.kernel.rules import RULES
from certify.kernel.verdict import KINDS
from tests.corpus import FOLDER, VALID, forgeries, valid
from tests.support import CERTIFICATES, ROOT, verdict_of

SPEC = (ROOT / "docs/format.md").read_text(encoding="utf-8")
SCHEMA = json.loads((ROOT / "docs/certificate.schema.json").read_text())
SMALL = [path for path in sorted(CERTIFICATES.glob("*.json")) if path.stat().st_size < 50_000]


def example():
    return json.loads(re.search(r"```json\n(.*?)```", SPEC, re.DOTALL)[1])


def test_the_example_verifies_with_the_bounds_worked_out_beside_it():
    verdict = verdict_of(example())
    assert verdict.verified
    assert (verdict.bounds["max_se"].upper, verdict.bounds["mean_se"].upper) == (6, 5.5)


def test_the_spec_names_every_quantity_kind_and_limit():
    names = [*QUANTITIES, *KINDS, *(field.name for field in fields(Limits))]
    assert [name for name in names if f"`{name}`" not in SPEC] == []


def test_the_schema_lists_the_kernels_kinds_and_quantities():
    Draft202012Validator.check_schema(SCHEMA)
    assert SCHEMA["properties"]["kind"]["enum"] == list(KINDS)
    assert SCHEMA["$defs"]["claim"]["pattern"].startswith(f"^({'|'.join(QUANTITIES)}) ")


@pytest.mark.parametrize("path", SMALL, ids=lambda path: path.name)
def test_shipped_certificates_match_the_schema(path):
    assert Draft202012Validator(SCHEMA).is_valid(json.loads(path.read_text()))


@pytest.mark.parametrize("name", VALID)
def test_the_schema_and_the_kernel_agree_on_which_versions_hold_an_example(name):
    for version in (1, 2, 3, 4):
        marked = valid(name) | {"version": version}
        holds = version >= valid(name)["version"]
        assert Draft202012Validator(SCHEMA).is_valid(marked) == verdict_of(marked).verified == holds


@pytest.mark.parametrize(
    "change",
    [{"claims": []}, {"claims": ["n < 2"]}, {"kind": "cascade"}, {"version": 5}, {"extra": 1}],
)
def test_the_schema_and_the_kernel_refuse_the_same_changes(change):
    assert not Draft202012Validator(SCHEMA).is_valid(example() | change)
    assert verdict_of(example() | change).status == "unreadable"


# The kernel's messages on sizes that do not fit each other, which no schema can hold together.
RELATIONS = (
    "must be|fit into|a divisor|columns, found|[1-9] rows, |×|from 0 to 1, found the string '1"
    "|limit|a list of [0-9]+, found a list of [1-9]"
)


@pytest.mark.parametrize("version", [3, 4])
def test_the_schema_is_looser_than_the_kernel_only_where_numbers_must_fit_together(version):
    validator = Draft202012Validator(SCHEMA)
    for forgery in forgeries(FOLDER / f"edits/version-{version}.txt"):
        status, _, message = forgery.outcome.partition(" | ")
        well_formed = status != "unreadable" or bool(re.search(RELATIONS, message))
        if "one or more steps" not in message:  # which is said of no step, and of one past n
            assert validator.is_valid(json.loads(forgery.data)) == well_formed, forgery.label


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name[:30])
def test_the_table_of_proofs_says_what_the_verdicts_say(rule):
    table = (ROOT / "proofs/README.md").read_text(encoding="utf-8").splitlines()
    (row,) = [line for line in table if line.startswith(f"| {rule.name} |")]
    assert tuple(re.findall(r"`(\w+)`", row)) == rule.theorems
    assert rule.source.removeprefix("proofs/") in row
    assert rule.cited or (ROOT / rule.source).is_file()
