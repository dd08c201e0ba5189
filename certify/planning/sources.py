"""What a plan may be built from: trees, the shipped certificates, a fit, or the user's own."""

from functools import cache
from pathlib import Path

from ..checking.certificate import Certificate, read_bytes, witness_for
from ..checking.shipped import shipped
from ..constructions.explicit import base_of
from ..emit.cascade import tree_tables
from ..kernel import cascade, factorization, mechanism
from ..kernel.cascade import Cascade
from ..kernel.decoding import decode
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Node
from ..kernel.verdict import no_progress
from ..search.tournament import Contestant
from ..search.tower import Fitted
from ..search.tower_model import Towers
from ..search.tower_rounding import exact_base, exact_tower
from ..support.arguments import Metric
from .candidates import BaseSource, Source, TowerSource

TREE_RADICES = range(2, 49)  # the best radix is near 17, and strays only to fit the length
TREE_NAMES = {
    "k-ary": "{} tree",
    "subtraction": "{} tree with subtraction",
    "averaged": "averaged {} tree",
}


def sources_of(certificate: Certificate) -> list[Source]:
    """The parts of a base, a cascade or any mechanism. A tower's top is also a base."""
    witness = witness_for(certificate, "factorization", "cascade", "mechanism", "workload")
    same = (path.name for path in _shipped_paths() if path.read_bytes() == certificate.data)
    name = next(same, "your certificate")
    if certificate.verdict.kind in ("factorization", "workload"):
        return [_base(base_of(certificate), name, witness.limits)]
    if certificate.verdict.kind == "cascade":
        return [_cascade(cascade.read(witness), name)]
    plan = mechanism.read(witness)
    if isinstance(plan, mechanism.Lift):
        return [_base(plan.base, name, witness.limits)]
    top = plan.cut_top()  # the kernel vouches for no more of it
    if top is None:
        return [_cascade(plan.tables[0], name)]
    towers = [_tower(plan.tables, plan.levels, top, name)] if plan.levels else []
    return [_base(top, name, witness.limits), *towers]


def fitted_source(best: Contestant[Fitted], metric: Metric, name: str, limits: Limits) -> Source:
    if isinstance(best.family, Towers):
        tables, top = exact_tower(best.family, best.point, metric)
        return _tower([tables], [0] * best.family.shape.height, top, name)
    return _base(exact_base(best.family, best.point), name, limits)


@cache
def shipped_sources() -> tuple[Source, ...]:
    """The kernel checks each witness once in a process. Their claims play no part in a plan."""
    limits = DEFAULT_LIMITS
    sources: list[Source] = []
    for path in _shipped_paths():
        document = Node(decode(read_bytes(path, limits), limits), path.name, limits)
        witness = document["witness"]
        if "radix" in witness:
            sources.append(_cascade(cascade.read(witness), path.name))
        else:
            sources.append(_base(factorization.read(witness), path.name, limits))
    return tuple(sources)


@cache
def tree_source(name: str, radix: int) -> TowerSource:
    title = TREE_NAMES[name].format("binary" if radix == 2 else f"{radix}-ary")
    return TowerSource(title, [tree_tables(name, radix)], [0])


def tree_sources() -> list[TowerSource]:
    return [tree_source(name, radix) for name in TREE_NAMES for radix in TREE_RADICES]


def _shipped_paths() -> list[Path]:
    folder = shipped("certificates")
    return sorted([*folder.glob("base-*.json"), *folder.glob("cascade-*.json")])


def _base(base: Base, name: str, limits: Limits) -> BaseSource:
    completion = factorization.complete(base, limits, no_progress)
    return BaseSource(f"size {base.left.height} ({name})", base, completion)


def _cascade(tables: Cascade, name: str) -> TowerSource:
    return TowerSource(f"radix {tables.radix} ({name})", [tables], [0])


def _tower(tables: list[Cascade], levels: list[int], top: Base, name: str) -> TowerSource:
    radices = "/".join(map(str, sorted({table.radix for table in tables})))
    title = f"radix {radices} under a base of size {top.left.height} ({name})"
    return TowerSource(title, tables, levels, top)
