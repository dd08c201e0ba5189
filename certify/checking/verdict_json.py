"""A verdict as JSON values. Programs rely on these fields: see docs/commands.md."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.quantities import statement
from ..kernel.verdict import Verdict

JSON_DIGITS = 24  # of a bound in JSON output


def verdict_json(path: Path, verdict: Verdict) -> dict[str, Any]:
    return {
        "path": str(path),
        "status": verdict.status,
        "problems": list(verdict.problems),
        "sha256": verdict.sha256,
        "kind": verdict.kind,
        "problem": None if verdict.problem is None else asdict(verdict.problem),
        "title": verdict.title,
        "claims": [claim.text for claim in verdict.claims],
        "bounds": {name: bound_json(name, verdict) for name in verdict.bounds},
        "notes": list(verdict.notes),
        "rules": [
            {"name": r.name, "status": r.status, "source": r.source, "theorems": list(r.theorems)}
            for r in verdict.rules
        ],
    }


def bound_json(name: str, verdict: Verdict) -> dict[str, str | None]:
    bound = verdict.bounds[name]
    return {
        "lower": None if bound.lower is None else rounded_down(bound.lower, JSON_DIGITS),
        "upper": None if bound.upper is None else rounded_up(bound.upper, JSON_DIGITS),
        "statement": statement(name, verdict.bounds, problem=verdict.problem),
    }
