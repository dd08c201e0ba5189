"""Putting certificates to Coq with the kernel bypassed."""

import json
import re
import shutil
import tempfile
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest
from hypothesis import given, settings

from certify.coq.cache import compiled_library
from certify.coq.compiler import Compiler
from certify.coq.theorems import header, theorem
from certify.kernel.claims import parse_claim
from certify.kernel.limits import DEFAULT_LIMITS
from certify.kernel.reader import Node
from certify.kinds.coq_terms import BoundSubject
from tests.kernel.comparing import MARGIN, moved
from tests.kernel.definitions import proved_by
from tests.support import document

needs_coq = pytest.mark.skipif(
    not (shutil.which("coqc") or shutil.which("rocq")), reason="Coq is not installed"
)


def write(path, certificate):
    path.write_text(json.dumps(certificate))
    return path


def coq_output(text):
    """What Coq prints for this source, which must compile against the library."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "Test.v")
        file.write_text(text)
        compiler = Compiler.find()
        run = compiler.compile(file, [compiled_library(compiler, text)], Event())
    assert run.status == 0, run.output[-3000:]
    return run.output


def coq_accepts(documents, subject=BoundSubject.FACTORIZATIONS):
    """For each certificate, as JSON values, whether Coq proves its theorem. It takes one run."""
    names, theorems = {}, []
    for each in documents:  # cases with one witness share its module, which is slow to open
        name = names.setdefault(json.dumps([each["kind"], each["witness"]]), f"case{len(names)}")
        theorems.append(_theorem(name, each, subject))
    definitions = dict.fromkeys(each.definition for each in theorems)
    # The script must run to its end, so that only the checker's answer can cause a refusal.
    attempts = [
        f'Goal {each.statement}.\ntryif abstract (solve [{each.tactic}]; idtac "RAN")'
        ' then idtac "ACCEPTED" else idtac "REFUSED". Abort.\n'
        for each in theorems
    ]
    printed = coq_output("\n".join([header(theorems), *definitions, *attempts]))
    answers = re.findall(r"RAN\s+(ACCEPTED|REFUSED)", printed)
    assert len(answers) == len(theorems)
    return [answer == "ACCEPTED" for answer in answers]


def drawn(strategy, count):
    """Examples from Hypothesis as a list, so that one run of Coq can take them all."""
    examples = []

    @settings(max_examples=count * settings().max_examples // 50)
    @given(strategy)
    def collect(example):
        examples.append(example)

    collect()
    return examples


def assert_coq_matches(kind, witnesses, harmless="n >= 0"):
    """Coq proves the bounds of the brute-force definitions, and no claim 10⁻⁹ beyond one of them.

    Where the definitions refuse a witness, Coq refuses even the `harmless` claim. This returns
    the numbers of witnesses that were accepted and refused.
    """
    cases, accepted = [], 0
    for witness in witnesses:
        bounds = proved_by(document(kind, witness))
        accepted += bool(bounds)
        true = [
            _claim(key, x, 0 if isinstance(x, Fraction | int) else MARGIN)
            for key, x in bounds.items()
        ]
        cases.append((document(kind, witness, *(true or [harmless])), bool(bounds)))
        for key, x in bounds.items():
            cases.append((document(kind, witness, _claim(key, x, -Fraction(1, 10**9))), False))
    answers = coq_accepts([certificate for certificate, _ in cases])
    assert [case for case, answer in zip(cases, answers, strict=True) if case[1] != answer] == []
    return accepted, len(witnesses) - accepted


def _claim(key, value, outward):
    number = moved(key, value, outward)
    if outward:  # a short number, since Coq reads long ones slowly
        number = number.limit_denominator(int(1 / (abs(number * outward) or 1) * 1000) + 1)
    return f"{key[0]} {key[1]} {number}"


def _theorem(name, certificate, subject):
    node = Node(json.loads(json.dumps(certificate)), "", DEFAULT_LIMITS)
    claims = [parse_claim(text, DEFAULT_LIMITS, "claim") for text in certificate["claims"]]
    return theorem(name, certificate["kind"], node["witness"], claims, subject)
