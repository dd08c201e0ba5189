"""Files, limits and imports."""

import ast
import bisect
import gzip
import json
import re
import sys
from pathlib import Path

import pytest

from certify.standalone import check as second
from tests.standalone.support import (
    EXAMPLE,
    FALSE,
    ORIGINALS,
    SPEC,
    WORKLOAD,
    encode,
    shipped,
)
from tests.support import run

FILES = {
    "example": (EXAMPLE, 0),
    "byte-order mark": (b"\xef\xbb\xbf" + EXAMPLE.replace(b"\n", b"\r\n"), 0),
    "UTF-16": (b"\xfe\xff" + EXAMPLE.decode().encode("utf-16-be"), 0),
    "gzip": (gzip.compress(EXAMPLE.decode().encode("utf-16")), 0),
    "escapes": (EXAMPLE.replace(b'"n"', b'"\\u006e"'), 0),
    "false by 1e-40": (FALSE, 1),
    "wrong side": (EXAMPLE.replace(b"<= 6", b">= 6"), 1),
    "residual without slack": (EXAMPLE.replace(b'norm": 1', b'norm": "1/2"'), 1),
    "false and malformed": (FALSE.replace(b"[[1, 0]]", b"[[9, -0]]"), 2),
    "empty": (b"", 2),
    "two documents": (EXAMPLE * 2, 2),
    "two marks": (b"\xef\xbb\xbf" * 2 + EXAMPLE, 2),
    "UTF-16 with no mark": (EXAMPLE.decode().encode("utf-16-le"), 2),
    "UTF-32": (EXAMPLE.decode().encode("utf-32"), 2),
    "gzip cut short": (gzip.compress(EXAMPLE)[:-1], 2),
    "gzip and a zero": (gzip.compress(EXAMPLE) + b"\0", 2),
    "two gzip members": (gzip.compress(EXAMPLE) + gzip.compress(b""), 2),
    "gzip in gzip": (gzip.compress(gzip.compress(EXAMPLE)), 2),
    "repeated field": (EXAMPLE.replace(b'"n": 2', b'"n": 2, "\\u006e": 2'), 2),
    "NaN": (EXAMPLE.replace(b"[[1, 0]]", b"[[1, NaN]]"), 2),
    "exponent": (EXAMPLE.replace(b"[[1, 0]]", b"[[1e0, 0]]"), 2),
    "Arabic digit": (EXAMPLE.replace(b"<= 6", "<= 6\u0666".encode()), 2),
    "claim and newline": (EXAMPLE.replace(b"<= 6", b"<= 6\\n"), 2),
    "deep": (b"[" * 200_000 + b"]" * 200_000, 2),
}


@pytest.mark.parametrize("name", FILES)
def test_files_however_they_are_spelled(first, name):
    data, status = FILES[name]
    assert second.judge(data).status == first(data)["exit_status"] == status
    assert "could not finish" not in second.judge(data).problem


def test_the_limits_and_quantities_are_those_of_the_format():
    rows = re.findall(r"^\| `(\w+)` \| ([0-9]+)([⁰¹²³⁴-⁹]*) \|", SPEC, re.MULTILINE)
    plain = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
    limits = {name: int(x) ** int(power.translate(plain) or 1) for name, x, power in rows}
    assert limits == second.LIMITS
    cells = re.findall(r"^\| (`.*?) \| (?:both|`<=`|`>=`) \|", SPEC, re.MULTILINE)
    names = re.findall(r"\w+", " ".join(cells))
    assert len(names) > 20 and set(names) == set(second.MEANINGS)


def limited_by(name):
    if name == "length":
        return encode("workload", WORKLOAD)
    if name in ("nesting", "degree", "table"):
        return json.dumps(shipped("non-norm")).encode()
    return json.dumps(ORIGINALS[-1]).encode() if name == "levels" else EXAMPLE


@pytest.mark.parametrize("name", second.LIMITS)
def test_each_limit_is_named_with_its_flag(monkeypatch, name):
    monkeypatch.setitem(second.LIMITS, name, 1 if name != "nesting" else 0)
    verdict = second.judge(limited_by(name))
    assert verdict.status == 2 and f"--limit {name}=N" in verdict.problem


@pytest.mark.parametrize("name", [name for name in second.LIMITS if name != "work"])
def test_each_limit_bites_where_the_first_checker_s_does(tmp_path, monkeypatch, name):
    data = limited_by(name)
    (tmp_path / "a.json").write_bytes(data)

    def passes(value):
        monkeypatch.setitem(second.LIMITS, name, value)
        return second.judge(data).status != 2

    least = bisect.bisect_left(range(min(len(data), 1000) + 1), True, key=passes)
    assert run("check", tmp_path, f"--limit={name}={least}").exit_code != 2
    assert run("check", tmp_path, f"--limit={name}={least - 1}").exit_code == 2


def test_an_exception_is_not_verified(monkeypatch):
    monkeypatch.setitem(second.KINDS, "factorization", lambda witness: 1 // 0)
    assert second.judge(EXAMPLE).status == 2


def test_it_needs_only_the_standard_library_of_python_3_9():
    tree = ast.parse(Path(second.__file__).read_text(encoding="ascii"), feature_version=(3, 9))
    nodes = list(ast.walk(tree))
    modules = [x.module for x in nodes if isinstance(x, ast.ImportFrom)]
    modules += [alias.name for x in nodes if isinstance(x, ast.Import) for alias in x.names]
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
