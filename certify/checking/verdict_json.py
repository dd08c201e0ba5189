"""A verdict as JSON values. Programs rely on these fields: see docs/commands.md."""

from dataclasses import asdict
from fractions import Fraction
from pathlib import Path
from typing import Any

from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.decoding import LARGEST_BARE_INTEGER
from ..kernel.problem import Problem
from ..kernel.quantities import statement
from ..kernel.verdict import Verdict
from ..support.number_text import digits_of

JSON_DIGITS = 24  # of a bound in JSON output


def verdict_json(path: Path, verdict: Verdict) -> dict[str, Any]:
    return {
        "path": str(path),
        "status": verdict.status,
        "problems": list(verdict.problems),
        "sha256": verdict.sha256,
        "kind": verdict.kind,
        **subject_json(verdict.problem, verdict.length),
        "title": verdict.title,
        "claims": [claim.text for claim in verdict.claims],
        "bounds": {name: bound_json(name, verdict) for name in verdict.bounds},
        "notes": list(verdict.notes),
        "rules": [
            {"name": r.name, "status": r.status, "source": r.source, "theorems": list(r.theorems)}
            for r in verdict.rules
        ],
    }


def subject_json(problem: Problem | None, n: int | None) -> dict[str, Any]:
    """From 2^53 on, the length is a string, as in a certificate."""
    spelled = n if n is None or n <= LARGEST_BARE_INTEGER else digits_of(n)
    return {"problem": None if problem is None else asdict(problem), "n": spelled}


def bound_json(name: str, verdict: Verdict) -> dict[str, str | None]:
    bound = verdict.bounds[name]
    sentence = statement(name, verdict.bounds, problem=verdict.problem)
    return sides_json(bound.lower, bound.upper) | {"statement": sentence}


def sides_json(lower: Fraction | None, upper: Fraction | None) -> dict[str, str | None]:
    return {
        "lower": None if lower is None else rounded_down(lower, JSON_DIGITS),
        "upper": None if upper is None else rounded_up(upper, JSON_DIGITS),
    }
