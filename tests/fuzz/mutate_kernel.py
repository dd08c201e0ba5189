"""Mutation testing: break the kernel in one place at a time, and see whether a test notices.

    python -m tests.fuzz.mutate_kernel [MODULE]... > mutants.txt
    python -m tests.fuzz.mutate_kernel --survivors mutants.txt

It works on a temporary copy of the checkout, and needs POSIX. Strings are not mutated, and nor is
estimates.py, which only decides when to refuse; bombs.py measures that.
"""

import argparse
import ast
import compileall
import gc
import os
import resource
import shutil
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path
from py_compile import PycInvalidationMode
from types import CodeType, FunctionType

import pytest
from _pytest.runner import runtestprotocol
from hypothesis import HealthCheck, Phase, settings

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES, LIMITS = "corpus/test_examples.py", "kernel/test_limits.py"
NUMBERS, VERDICT = "kernel/test_numbers.py", "kernel/test_verdict.py"
TREES, FACTORS = "kernel/test_trees_and_cascades.py", "kernel/test_factorization.py"
ZERO_ONE, NON_NORM = "kernel/test_zero_one.py", "kernel/test_non_norm.py"
TOWERS, FLOOR = "kernel/test_tower.py", "kernel/test_lower_bound.py"
FIELDS = "corpus/test_properties.py::test_a_missing_repeated_or_unknown_field_is_unreadable"
WORKLOAD, BALL, FLOORS = "kernel/test_workload.py", "kernel/test_ball.py", "kernel/test_floors.py"
DIGESTS = "standalone/test_workload.py::test_a_column_is_named_by_the_digest_of_its_start"
RANKS = f"{LIMITS}::test_a_short_file_that_asks_for_too_much_is_refused_by_default[many ranks]"
FLAGS = [
    "-o",
    "addopts=--import-mode=importlib",
    "--assert=plain",
    "-p",
    "no:cacheprovider",
    "--tb=no",
    "-qq",
]
# The tests to run on each module.
TESTS = {
    "ball": [EXAMPLES, BALL],
    "bounds": [NUMBERS, EXAMPLES],
    "budgeted_cascade": ["kernel/test_budgeted_cascade.py", EXAMPLES, VERDICT, LIMITS, FIELDS],
    "cascade": [
        TREES,
        TOWERS,
        "kernel/test_budgeted_cascade.py",
        EXAMPLES,
        VERDICT,
        LIMITS,
        FIELDS,
    ],
    "claims": [EXAMPLES, NUMBERS, LIMITS],
    "decoding": [VERDICT, EXAMPLES, LIMITS],
    "dual": [EXAMPLES, FLOORS],
    "enclosures": [NUMBERS, FACTORS, EXAMPLES],
    "errors": [EXAMPLES, NUMBERS],
    "factorization": [FACTORS, TOWERS, EXAMPLES, LIMITS],
    "limits": [LIMITS],
    "lower_bound": [EXAMPLES, FLOOR, FLOORS, VERDICT, LIMITS, FIELDS],
    "mechanism": [EXAMPLES, TREES, TOWERS, LIMITS, FIELDS],
    "non_norm": [EXAMPLES, NON_NORM, FIELDS],
    "padding": [EXAMPLES, WORKLOAD],
    "polynomials": [EXAMPLES, NON_NORM, LIMITS, FIELDS],
    "problem": [EXAMPLES, WORKLOAD],
    "products": [EXAMPLES, WORKLOAD],
    "quantities": [VERDICT, NUMBERS],
    "reader": [EXAMPLES, LIMITS, FIELDS],
    "residuals": [FACTORS, VERDICT],
    "sensitivity": [EXAMPLES, WORKLOAD, BALL],
    "smooth_tree": [EXAMPLES, TREES, FIELDS],
    "thresholds": [EXAMPLES, FLOORS],
    "tower": [EXAMPLES, TOWERS, TREES, LIMITS, FIELDS],
    "verdict": [EXAMPLES, VERDICT, LIMITS],
    "workload": [EXAMPLES, WORKLOAD, RANKS],
    "workload_matrix": [EXAMPLES, WORKLOAD, DIGESTS],
    "zero_one": [ZERO_ONE, EXAMPLES, VERDICT, LIMITS, FIELDS],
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
        case ast.keyword("strict", ast.Constant()):
            return module != "non_norm"  # zip(strict=True) on lists of equal length
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("dataclass", "lru_cache")


def mutants(tree, lines, module):
    """For each mutant: a label, a node, its replacement, and whether it is inside a function."""
    seen = Counter()

    def visit(parent, inside):
        for node in ast.iter_child_nodes(parent):
            if not is_spared(node, module):
                in_body = inside or (isinstance(parent, ast.FunctionDef) and node in parent.body)
                yield from ((node, new, in_body) for new in replacements(node))
                yield from visit(node, in_body)

    for node, new, inside in visit(tree, False):
        change = f"{ast.unparse(node)[:50]} -> {ast.unparse(new)[:50]}"
        label = f"{module} | {lines[node.lineno - 1].strip()} | {change}"
        seen[label] += 1  # no line number, so that a label outlives edits elsewhere in the file
        yield f"{label} | {seen[label]}", node, new, inside


def swapped(tree, old, new):
    class Swap(ast.NodeTransformer):
        def visit(self, node):
            return new if node is old else self.generic_visit(node)

    return ast.unparse(Swap().visit(tree))


def codes_in(code):
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner.co_qualname, inner
            yield from codes_in(inner)


def passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


class Mutating:
    """A pytest plugin. It collects the tests once, and tries each mutant in a forked process."""

    def __init__(self, modules, earlier):
        self.modules, self.earlier, self.counts = modules, earlier, Counter()

    def pytest_runtestloop(self, session):
        seconds = {}
        for item in session.items:
            started = time.process_time()
            if not passes(item):
                pytest.exit(f"{item.nodeid} fails without any mutant")
            seconds[item] = time.process_time() - started
        gc.collect()
        functions = [each for each in gc.get_objects() if type(each) is FunctionType]
        gc.freeze()
        for module in self.modules:
            path = Path(f"certify/kernel/{module}.py").resolve()
            names = tuple(f"tests/{name}" for name in TESTS[module])
            items = sorted((x for x in seconds if x.nodeid.startswith(names)), key=seconds.get)
            self.mutate(path, [f for f in functions if f.__code__.co_filename == str(path)], items)
        return True

    def mutate(self, path, functions, items):
        source = path.read_text(encoding="utf-8")
        tree = ast.parse(source)
        # A test that fails only in confinement would seem to kill every mutant.
        for in_place in (True, False):
            if not survives(lambda: source, in_place, path, functions, items):
                pytest.exit(f"the tests of {path.stem} fail in confinement without any mutant")
        for label, old, new, inside in mutants(tree, source.splitlines(), path.stem):
            in_place = inside and path.stem != "quantities"  # its functions run on import
            survived = f"killed {label}" not in self.earlier and survives(
                partial(swapped, tree, old, new), in_place, path, functions, items
            )
            self.counts[result := "SURVIVED" if survived else "killed"] += 1
            print(result, label, flush=True)


def survives(make_mutant, in_place, path, functions, items):
    """The mutant is made in the child, because making it changes the tree."""
    source = path.read_text(encoding="utf-8")
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            confine()
            if in_place:
                os.write(writing, str(first_to_fail(make_mutant(), functions, items)).encode())
            else:
                os.write(writing, b"None" * passes_afresh(make_mutant(), path))
        finally:
            os._exit(0)
    os.close(writing)
    os.waitpid(child, 0)
    with open(reading) as pipe:
        answer = pipe.read()  # empty after a crash or a time-out
    if answer.isdigit():
        items.insert(0, items.pop(int(answer)))  # it may well kill the next one too
    path.write_text(source, encoding="utf-8")
    return answer == "None"


def confine():
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)


def first_to_fail(mutant, functions, items):
    codes = dict(codes_in(compile(mutant, "mutant", "exec")))
    for function in functions:
        if "<" not in function.__code__.co_qualname:
            function.__code__ = codes[function.__code__.co_qualname]
    return next((index for index, item in enumerate(items) if not passes(item)), None)


def passes_afresh(mutant, path):
    """A changed constant needs everything imported again."""
    path.write_text(mutant, encoding="utf-8")
    forget("certify", "tests")
    return pytest.main([*FLAGS, "-x", *(f"tests/{name}" for name in TESTS[path.stem])]) == 0


def forget(*packages):
    for name in [name for name in sys.modules if name.split(".")[0] in packages]:
        del sys.modules[name]


def prepare(folder):
    for part in ("certify", "tests", "docs", "certificates"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", folder)
    compileall.compile_dir(folder, quiet=2, invalidation_mode=PycInvalidationMode.CHECKED_HASH)
    os.chdir(folder)
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    forget("tests")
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
    options = parser.parse_args()
    earlier = options.survivors.read_text().splitlines() if options.survivors else []
    plugin = Mutating(options.modules, set(earlier))
    tests = sorted({f"tests/{name}" for module in options.modules for name in TESTS[module]})
    with tempfile.TemporaryDirectory() as folder:
        prepare(Path(folder))
        status = pytest.main([*FLAGS, "-s", *tests], plugins=[plugin])
    print(dict(plugin.counts))
    return status


if __name__ == "__main__":
    sys.exit(main())
