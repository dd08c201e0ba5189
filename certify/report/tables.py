"""The summary tables of a report. One table never mixes counting with other problems."""

from dataclasses import dataclass

from .results import Exhibit


@dataclass(frozen=True, kw_only=True)
class Table:
    columns: dict[str, str]  # each quantity, and its head in LaTeX
    latex_caption: str
    markdown_caption: str
    names_problems: bool = False  # each row has a problem of its own; otherwise it is counting

    def has_row_for(self, result: Exhibit) -> bool:
        return all(quantity in result.quantities for quantity in self.columns)


_COSTS = "Factorizations, each for the problem that its row names:"
_FLOORS = "Floors under every factorization, each for the problem that its row names:"
TABLES = (
    Table(
        columns={"n": "$n$", "max_se": r"$\mathrm{MaxSE}$", "mean_se": r"$\mathrm{MeanSE}$"},
        latex_caption=r"Errors of counting with Laplace noise, each of some factorization, at"
        r" length $n$ and $\varepsilon = 1$:",
        markdown_caption="Errors of counting with Laplace noise, each of some factorization, at"
        " length n and ε = 1:",
    ),
    Table(
        columns={"max_constant": "max constant", "mean_constant": "mean constant"},
        latex_caption=r"Constants $c$ such that, at lengths $N \to \infty$, the error of counting"
        r" with Laplace noise is at most $c\,(1 + o(1))\,\log_2^3(N)/\varepsilon^2$:",
        markdown_caption="Constants c such that, at lengths N → ∞, the error of counting with"
        " Laplace noise is at most c·log₂³(N)/ε²·(1 + o(1)):",
    ),
    Table(
        columns={
            "n": "$n$",
            "sensitivity": "sensitivity",
            "max_cost": "max cost",
            "mean_cost": "mean cost",
        },
        latex_caption=_COSTS,
        markdown_caption=_COSTS,
        names_problems=True,
    ),
    Table(
        columns={"n": "$n$", "optimal_max_cost": "max cost", "optimal_mean_cost": "mean cost"},
        latex_caption=_FLOORS,
        markdown_caption=_FLOORS,
        names_problems=True,
    ),
)
