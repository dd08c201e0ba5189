"""Kinds `cascade` and `budgeted-cascade`. `certify export coq` writes these same terms."""

from ..kernel import budgeted_cascade, cascade
from ..kernel.reader import Matrix, Node
from ..support.number_text import digits_of
from .coq_terms import CoqWitness


def cascade_witness(node: Node) -> CoqWitness:
    return CoqWitness("CascadeCheck", tables_term(cascade.read(node)))


def budgeted_witness(node: Node) -> CoqWitness:
    return CoqWitness("BudgetedCheck", budgeted_term(budgeted_cascade.read(node)))


def tables_term(tables: cascade.Cascade) -> str:
    """A `CascadeTables.tables`."""
    return (
        f"{{|\n  weights := {_table(tables.weights)};\n  offsets := {_table(tables.offsets)}\n|}}"
    )


def budgeted_term(tables: budgeted_cascade.BudgetedCascade) -> str:
    """A `BudgetedTables.budgeted_tables`."""
    return (
        "{|\n"
        f"  radix_of := {tables.radix}; phases_of := {tables.phases};\n"
        f"  plain := {{| weights := {_table(tables.weights)};\n"
        f"  offsets := {_table(tables.offsets)} |}};\n"
        f"  budgets := {_table(tables.budget)};\n"
        f"  potentials := {_table(tables.potential)}\n"
        "|}"
    )


def _table(table: Matrix) -> str:
    rows = ";\n".join(f"    [{'; '.join(map(digits_of, row))}]" for row in table.rows)
    sizes = f"denominator := {digits_of(table.denominator)}; half := {table.width // 2}"
    return f"{{| {sizes}; numerators := [\n{rows}\n  ] |}}"
