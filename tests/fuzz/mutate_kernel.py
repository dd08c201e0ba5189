"""Mutation testing: break the kernel in one place at a time, and see whether a test notices.

    python -m tests.fuzz.mutate_kernel [MODULE]... > mutants.txt
    python -m tests.fuzz.mutate_kernel --survivors mutants.txt

It works on a temporary copy of the checkout, and needs POSIX. Strings are not mutated, and nor is
the arithmetic of the estimates of work, which only decides when to refuse; bombs.py measures that.
"""

import argparse
import ast
import compileall
import copy
import importlib
import os
import resource
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES, LIMITS = "corpus/test_examples", "kernel/test_limits"
NUMBERS, VERDICT = "kernel/test_numbers", "kernel/test_verdict"
TREES, PROPERTIES = "kernel/test_trees_and_cascades", "corpus/test_properties"
# The tests to run on each module, likeliest killer first.
TESTS = {
    "bounds": [NUMBERS, EXAMPLES],
    "cascade": [TREES, EXAMPLES, VERDICT, LIMITS],
    "claims": [EXAMPLES, NUMBERS, LIMITS],
    "decoding": [VERDICT, EXAMPLES, LIMITS, PROPERTIES],
    "enclosures": [NUMBERS],
    "errors": [EXAMPLES, NUMBERS],
    "factorization": ["kernel/test_factorization", EXAMPLES, LIMITS],
    "limits": [LIMITS],
    "mechanism": [EXAMPLES, TREES, LIMITS],
    "non_norm": [EXAMPLES, "kernel/test_non_norm", PROPERTIES],
    "polynomials": [EXAMPLES, "kernel/test_non_norm", LIMITS, PROPERTIES],
    "quantities": [VERDICT, NUMBERS],
    "reader": [EXAMPLES, LIMITS, PROPERTIES],
    "residuals": ["kernel/test_factorization", VERDICT],
    "smooth_tree": [EXAMPLES, TREES, PROPERTIES],
    "verdict": [EXAMPLES, VERDICT, LIMITS],
    "zero_one": ["kernel/test_zero_one", EXAMPLES, VERDICT, LIMITS],
}
OPERATORS = {
    ast.Add: [ast.Sub], ast.Sub: [ast.Add], ast.Mult: [ast.Add], ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult], ast.Mod: [ast.FloorDiv], ast.Pow: [ast.Mult],
    ast.LShift: [ast.RShift], ast.And: [ast.Or], ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt], ast.LtE: [ast.Lt, ast.GtE], ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE], ast.Eq: [ast.LtE, ast.GtE], ast.NotEq: [ast.Lt, ast.Gt],
    ast.Is: [ast.IsNot], ast.IsNot: [ast.Is], ast.In: [ast.NotIn], ast.NotIn: [ast.In],
}  # fmt: skip
OPPOSITES = [("min", "max"), ("any", "all"), ("lower", "upper"), ("ROUND_FLOOR", "ROUND_CEILING")]
NAMES = {"abs": "int", "fullmatch": "match", **dict(OPPOSITES), **{y: x for x, y in OPPOSITES}}
ESTIMATES = {"work", "digit_work", "products", "steps", "span", "entry", "monomials", "widest"}


def replacements(node):
    def changed(**fields):
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    match node:
        case ast.Expr(ast.Call()) | ast.Raise():
            yield ast.Pass()
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op):
            yield from (changed(op=other()) for other in OPERATORS.get(type(op), []))
            yield from getattr(node, "values", [])  # one operand of `and` or `or` alone
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                for other in OPERATORS[type(op)]:
                    yield changed(ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.Name(name, ast.Load()) if name in NAMES:
            yield changed(id=NAMES[name])
        case ast.Attribute(attr=name) if name in NAMES:
            yield changed(attr=NAMES[name])


def is_spared(node, module):
    match node:
        case ast.Assign([ast.Name(name), *_]) | ast.AugAssign(ast.Name(name)):
            return name in ESTIMATES or (name == "size" and module != "decoding")
        case ast.FunctionDef(name):
            return module == "limits" and name in ("words", "step")
        case ast.keyword("strict", ast.Constant()):
            return module != "non_norm"  # zip(strict=True) on lists of equal length
        case ast.Call(ast.Attribute(attr="enforce"), [ast.Constant("work"), *_]):
            return True
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("dataclass", "lru_cache")


def mutants(source, module):
    """Pairs of a one-line description and the mutated source."""
    tree, seen = ast.parse(source), Counter()

    def visit(parent):
        for node in ast.iter_child_nodes(parent):
            if not is_spared(node, module):
                yield from ((node, new) for new in replacements(node))
                yield from visit(node)

    for node, new in visit(tree):
        line = source.splitlines()[node.lineno - 1].strip()
        label = f"{module} | {line} | {ast.unparse(node)[:50]} -> {ast.unparse(new)[:50]}"
        seen[label] += 1  # no line number, so that a label outlives edits elsewhere in the file
        yield f"{label} | {seen[label]}", ast.unparse(copy.deepcopy(tree, {id(node): new}))


def tests_pass(names):
    if (child := os.fork()) == 0:
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
        resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        flags = ["-x", "--assert=plain", "--tb=no", "-p", "no:cacheprovider"]
        os._exit(any(pytest.main([*flags, f"tests/{name}.py"]) for name in names))
    return os.waitpid(child, 0)[1] == 0


def prepare(folder):
    for part in ("certify", "tests", "docs", "certificates"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    compileall.compile_dir(folder, quiet=2)
    os.chdir(folder)
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    for name in [name for name in sys.modules if name.split(".")[0] == "tests"]:
        del sys.modules[name]
    for name in ("flint", "mpmath", "click.testing", "hypothesis.strategies"):
        importlib.import_module(name)  # once, and not in every child
    quick = {"derandomize": True, "deadline": None, "database": None, "max_examples": 50}
    no_shrinking = [Phase.explicit, Phase.generate]
    settings.register_profile(
        "mutants", **quick, phases=no_shrinking, suppress_health_check=list(HealthCheck)
    )
    os.environ.update(HYPOTHESIS_PROFILE="mutants", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", default=list(TESTS))
    parser.add_argument("--survivors", type=Path, help="skip what this earlier output killed")
    options, counts = parser.parse_args(), Counter()
    earlier = options.survivors.read_text().splitlines() if options.survivors else []
    with tempfile.TemporaryDirectory() as folder:
        prepare(Path(folder))
        if not tests_pass(sorted({name for module in options.modules for name in TESTS[module]})):
            sys.exit("the tests fail without any mutant")
        for module in options.modules:
            path = Path(folder, f"certify/kernel/{module}.py")
            source = path.read_text(encoding="utf-8")
            Path(importlib.util.cache_from_source(path)).unlink()
            for label, mutant in mutants(source, module):
                path.write_text(mutant, encoding="utf-8")
                survived = f"killed {label}" not in earlier and tests_pass(TESTS[module])
                counts[result := "SURVIVED" if survived else "killed"] += 1
                print(result, label, flush=True)
            path.write_text(source, encoding="utf-8")
            compileall.compile_file(path, quiet=2)
    print(dict(counts))


if __name__ == "__main__":
    main()
