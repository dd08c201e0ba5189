"""The witness of a tower, or of a cascade at one length."""

from ..kernel.tower import Tower
from .cascade import cascade_witness
from .factorization import base_witness
from .writing import WitnessFields


def tower_witness(tower: Tower) -> WitnessFields:
    """For the kind `mechanism`. Without a top it is a cascade's, which format version 1 holds."""
    start = WitnessFields(n=tower.length, level_weights=tower.level_weights)
    if tower.top is None:
        (tables,) = tower.tables
        return start | {"cascade": cascade_witness(tables)}
    used = sorted(set(tower.levels))  # the format has no place for a table that no level uses
    return start | {
        "levels": [used.index(index) for index in tower.levels],
        "tables": [cascade_witness(tower.tables[index]) for index in used],
        "top": base_witness(tower.top),
    }
