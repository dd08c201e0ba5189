"""The search for a budgeted cascade's four tables, and their rounding to powers of two.

It repeats the tables of a plain cascade, and then lets every row move, together with the budget
and, for the max error, the potential. Progress and Ctrl-C begin with that second descent.
"""

from threadpoolctl import threadpool_limits

from ..checking.certificate import Certificate
from ..emit.writing import certificate_for
from ..kernel.budgeted_cascade import BudgetedCascade
from ..support.arguments import Metric
from ..support.arrays import Floats
from ..support.rationals import exact_matrix
from .budgeted_tables import BudgetedTables
from .cascade_tables import Tables
from .descent import Held, Stage, descend, ladder
from .interruption import SearchProgress, certify_winner
from .rounding import fractions_of, round_entries, round_rows
from .tournament import Contestant, Round, Tournament

# The file grows as Mm(2W+1), and the time to check it m times faster. Larger tables gain little.
PHASES, REACH, WIDTH = 24, 1, 10
# Binary places of the weights and the budget, then of the offsets and the potential.
BITS = {"mean": (8, 8), "max": (10, 12)}

STAGES = {
    "mean": [Stage(1, 300)],
    "max": [Stage(1, 100), *ladder([8, 32, 128], 150), *ladder([512, 2048, 8192], 600)],
}
REFIT = {"mean": Stage(1, 50), "max": Stage(8192, 300)}


def search_budgeted(
    metric: Metric, radix: int, half_width: float, title: str, progress: SearchProgress | None
) -> Certificate:
    """Descend from the plain cascade with the least mean error, itself found from `half_width`."""
    plain = Tables(radix, PHASES, REACH, WIDTH)
    with threadpool_limits(limits=1):
        optimum = descend(plain, plain.start(half_width), Stage(1, 100))
    rows = PHASES * radix
    potential_rows = rows if metric == "max" else 1  # a potential does nothing for the mean
    tables = BudgetedTables(radix, PHASES, REACH, WIDTH, rows, potential_rows)
    start = Contestant(tables, tables.from_plain(*plain.split(optimum)))
    descent = Tournament([start], [Round(1, STAGES[metric])], metric, progress)

    def emit() -> Certificate:
        witness = vars(_exact_tables(descent.best, metric))
        return certificate_for("budgeted-cascade", witness, title=title)

    return certify_winner(descent.play, emit)


def _exact_tables(best: Contestant[BudgetedTables], metric: Metric) -> BudgetedCascade:
    """Round the tables in turn. Those not yet rounded move to make up for the loss."""
    family = best.family
    coarse, fine = BITS[metric]

    def refit(held: list[Floats], free: list[Floats]) -> list[Floats]:
        head = family.join(*held)
        tail = descend(Held(family, head), family.join(*free), REFIT[metric])
        return family.split(family.join(head, tail))[len(held) :]

    weights, budget, offsets, potential = family.split(best.point)
    weights = round_rows(weights, coarse)
    budget = round_entries(budget, coarse)
    offsets, potential = refit([weights, budget], [offsets, potential])
    offsets = round_entries(offsets, fine)
    (potential,) = refit([weights, budget, offsets], [potential])
    tables = (fractions_of(table, fine) for table in (weights, offsets, budget, potential))
    return BudgetedCascade(family.radix, family.phases, *map(exact_matrix, tables))
