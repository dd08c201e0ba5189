"""What a plan may be built from: trees, the shipped certificates, or the user's own."""

from functools import cache

from ..certificate import Certificate
from ..emit.cascade import tree_tables
from ..kernel import cascade, factorization
from ..kernel.verdict import no_progress
from ..shipped import shipped
from .arguments import witness_for
from .candidates import BaseSource, CascadeSource

TREE_RADICES = range(2, 49)  # the best radix is near 17, and strays only to fit the length
TREE_NAMES = {
    "k-ary": "{} tree",
    "subtraction": "{} tree with subtraction",
    "averaged": "averaged {} tree",
}


def source_of(certificate: Certificate, name: str) -> BaseSource | CascadeSource:
    witness = witness_for(certificate, "factorization", "cascade")
    if certificate.verdict.kind == "factorization":
        base = factorization.read(witness)
        completion = factorization.complete(base, witness.limits, no_progress)
        return BaseSource(f"size {base.left.height} ({name})", base, completion)
    tables = cascade.read(witness)
    errors = cascade.level_errors(tables, no_progress)
    return CascadeSource(f"radix {tables.radix} ({name})", tables, errors)


@cache
def shipped_sources() -> tuple[BaseSource | CascadeSource, ...]:
    """Checked once in each process."""
    folder = shipped("certificates")
    paths = sorted([*folder.glob("base-*.json"), *folder.glob("cascade-*.json")])
    return tuple(source_of(Certificate.load(path), path.name) for path in paths)


@cache
def tree_source(name: str, radix: int) -> CascadeSource:
    tables = tree_tables(name, radix)
    title = TREE_NAMES[name].format("binary" if radix == 2 else f"{radix}-ary")
    return CascadeSource(title, tables, cascade.level_errors(tables, no_progress))


def tree_sources() -> list[CascadeSource]:
    return [tree_source(name, radix) for name in TREE_NAMES for radix in TREE_RADICES]
