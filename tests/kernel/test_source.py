"""What the kernel's source may contain."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT

MODULES = sorted((ROOT / "certify/kernel").rglob("*.py"))
EXACT_MATH = {"comb", "gcd", "isqrt", "lcm", "prod"}
FORBIDDEN_NAMES = {"float", "complex", "round", "eval", "exec", "open", "__import__"}
FORBIDDEN_MODULES = {"math", "cmath", "statistics", "random", "importlib", "pickle", "ctypes", "os"}


def nodes(module):
    return ast.walk(ast.parse(module.read_text(encoding="utf-8")))


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.stem)
def test_the_kernel_imports_only_the_standard_library_flint_and_itself(module):
    allowed = {*sys.stdlib_module_names, "flint"} - FORBIDDEN_MODULES
    for node in nodes(module):
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed - {"flint"}
        elif isinstance(node, ast.ImportFrom):
            names = {alias.name for alias in node.names}
            if node.module == "math":
                assert names <= EXACT_MATH
            else:
                assert node.level == 1 or (not node.level and node.module.split(".")[0] in allowed)
            if node.module == "flint" and module.stem != "enclosures":
                assert all(name.startswith(("fmpz", "fmpq")) for name in names)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.stem)
def test_the_kernel_has_no_float_and_no_assert(module):
    for node in nodes(module):
        assert not isinstance(node, ast.Assert)  # python -O would drop it
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float | complex))
        assert not (isinstance(node, ast.Name) and node.id in FORBIDDEN_NAMES)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.stem)
def test_each_function_and_class_of_the_kernel_is_explained_in_a_sentence(module):
    for node in ast.parse(module.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            text = ast.get_docstring(node) or ""
            assert text[:1].isupper() and text.endswith(".") and " " in text, node.name


def test_no_import_of_the_kernel_goes_round_in_a_circle():
    imports = {module.stem: set() for module in MODULES}
    for module in MODULES:
        for node in nodes(module):
            if isinstance(node, ast.ImportFrom) and node.level:
                named = [node.module] if node.module else [alias.name for alias in node.names]
                imports[module.stem].update(named)
    assert set(TopologicalSorter(imports).static_order()) == set(imports)  # or a CycleError


TRACED = """
import ast, pathlib, sys
root = pathlib.Path(sys.argv[1])
sys.path.insert(0, str(root))
import builtins
from importlib.machinery import SourceFileLoader

divisions, met = set(), set()

class Guard(ast.NodeTransformer):
    def __init__(self, module):
        self.module = module

    def guarded(self, value, node):
        place = f"{self.module}:{node.lineno}:{node.end_col_offset}"
        if isinstance(node.op, ast.Div):
            divisions.add(place)
        return ast.Call(ast.Name("not_float", ast.Load()), [value, ast.Constant(place)], [])

    def visit_BinOp(self, node):
        return self.guarded(self.generic_visit(node), node)

    def visit_AugAssign(self, node):
        result = ast.parse(ast.unparse(node.target), mode="eval").body
        return [self.generic_visit(node), ast.Expr(self.guarded(result, node))]

def not_float(value, place):
    if isinstance(value, float):
        sys.exit(f"a float at {place}")
    met.add(place)
    return value

def get_code(self, name, plain=SourceFileLoader.get_code):
    if not name.startswith("certify.kernel."):
        return plain(self, name)
    tree = Guard(name).visit(ast.parse(self.get_data(self.path)))
    return compile(ast.fix_missing_locations(tree), self.path, "exec")

builtins.not_float = not_float
SourceFileLoader.get_code = get_code
from certify.kernel.rules import RULES
from certify.kernel.verdict import KINDS, check
verdicts = [check(path.read_bytes()) for path in root.glob("tests/corpus/version-*/*")]
assert all(verdicts)
assert {verdict.kind for verdict in verdicts} == set(KINDS), "a kind has no example"
assert {rule for verdict in verdicts for rule in verdict.rules} == set(RULES), "a rule has none"
assert divisions <= met, f"no example reaches the divisions at {sorted(divisions - met)}"
print(len(met))
"""


def test_no_operation_of_the_kernel_yields_a_float_on_any_example():
    # int / int and 2 ** -1 are floats that no search of the source can see.
    result = subprocess.run([sys.executable, "-c", TRACED, ROOT], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert int(result.stdout) > 300
