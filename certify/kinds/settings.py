"""The paragraphs with which a report defines the symbols of its statements."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Setting:
    latex: str
    markdown: str


_COUNTING_LATEX = r"""Below,
$T_n$ is the $n \times n$ lower-triangular matrix of ones. A factorization $T_n = LR$ gives the
$\varepsilon$-differentially private counter $L(Rx + z)$, where $z$ is Laplace noise of scale
$\|R\|_{1 \to 1}/\varepsilon$. Here $\|R\|_{1 \to 1}$ is the largest $\ell_1$ norm of a column, and
$\|L\|_{2 \to \infty}$ is the largest $\ell_2$ norm of a row. The max cost of the factorization is
$\|L\|_{2 \to \infty} \|R\|_{1 \to 1}$ and its mean cost is $\|L\|_F \|R\|_{1 \to 1}/\sqrt{n}$. Its
errors $\mathrm{MaxSE}$ and $\mathrm{MeanSE}$ are $2/\varepsilon^2$ times the squares of these
costs, and $c_2(M)$ and $c_F(M)$ are the infima of the costs over all factorizations of $M$."""
_COUNTING_MARKDOWN = (
    "T is the n×n lower-triangular matrix of ones, and T₂ is T at n = 2. A factorization T = LR"
    " gives the ε-differentially private counter L(Rx + z), where z is Laplace noise of scale Δ/ε"
    " and Δ is the largest ℓ1 norm of a column of R. Its max cost is Δ times the largest ℓ2 norm"
    " of a row of L, and its mean cost is Δ/√n times the Frobenius norm of L. Its max and mean"
    " squared errors are 2/ε² times the squares of these. The cost of a matrix is the infimum over"
    " its factorizations."
)
LAPLACE_COUNTING = Setting(latex=_COUNTING_LATEX, markdown=_COUNTING_MARKDOWN)

_ANY_PROBLEM_LATEX = r"""Where a statement names a problem, $W$ is its $m \times n$ workload, and a
factorization $W = LR$ releases $L(Rx + z)$ with noise $z$. The sensitivity $\mathrm{sens}(R)$ is
the most that one person can change $Rx$, by changing $x$ by at most 1 at each step in which they
take part. It is measured in the $\ell_1$ norm for Laplace noise. For Gaussian noise it is measured
in the $\ell_2$ norm, and the entries of $x$ may be vectors. In $k$ epochs, a person's steps are
equal modulo $n/k$. The max cost is $\mathrm{sens}(R)\,\|L\|_{2 \to \infty}$, where
$\|L\|_{2 \to \infty}$ is the largest $\ell_2$ norm of a row, and the mean cost is
$\mathrm{sens}(R)\,\|L\|_F/\sqrt{m}$. A cost $c$ gives the squared error $2c^2/\varepsilon^2$ with
Laplace noise under $\varepsilon$-differential privacy, and $c^2/(2\rho)$ with Gaussian noise under
$\rho$-zCDP. Figures for different problems cannot be compared. The specification of certify
defines the names and digests of workloads."""
_ANY_PROBLEM_MARKDOWN = (
    "Where a statement names a problem, W is its m×n workload, and a factorization W = LR releases"
    " L(Rx + z) with noise z. The sensitivity of R is the most that one person can change Rx, by"
    " changing x by at most 1 at each step in which they take part. It is measured in the ℓ1 norm"
    " for Laplace noise. For Gaussian noise it is measured in the ℓ2 norm, and the entries of x may"
    " be vectors. In k epochs, a person's steps are equal modulo n/k. The max cost is the"
    " sensitivity times the largest ℓ2 norm of a row of L, and the mean cost is the sensitivity"
    " times the Frobenius norm of L, over √m. A cost c gives the squared error 2c²/ε² with Laplace"
    " noise under ε-differential privacy, and c²/(2ρ) with Gaussian noise under ρ-zCDP. Figures for"
    " different problems cannot be compared. The specification of certify defines the names and"
    " digests of workloads."
)
ANY_PROBLEM = Setting(latex=_ANY_PROBLEM_LATEX, markdown=_ANY_PROBLEM_MARKDOWN)
