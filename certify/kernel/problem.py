"""What a certificate is about: a workload, a noise and a rule of participation."""

from dataclasses import dataclass

from .reader import Node

NOISES = ("laplace", "gaussian")


@dataclass(frozen=True)
class Problem:
    """One person touches at most `participations` steps, any two at least `separation` apart.

    With `epochs`, those steps are also equal modulo `separation`.
    """

    workload: str = "prefix"  # a name such as "momentum:0.9", or "sha256:" and a digest
    noise: str = "laplace"
    participations: int = 1
    separation: int = 1
    epochs: bool = False

    def __str__(self) -> str:
        workload = "prefix sums" if self.workload == "prefix" else f"the workload {self.workload}"
        if self.participations == 1:
            participation = "one participation"
        elif self.epochs:
            participation = f"{self.participations} epochs"
        else:
            participation = (
                f"up to {self.participations} participations at least {self.separation} apart"
            )
        return f"{workload} with {self.noise.capitalize()} noise and {participation}"


COUNTING = Problem()  # the problem of every kind but `workload`


def read(witness: Node, workload: str, n: int) -> Problem:
    """Read the noise and the participation, for a workload with this label and n steps."""
    noise = witness["noise"].text()
    if noise not in NOISES:
        witness["noise"].expected(" or ".join(map(repr, NOISES)))
    if "participation" not in witness:
        return Problem(workload, noise)

    node = witness["participation"]
    if "epochs" in node:
        node.allow("epochs")
        epochs = node["epochs"].integer(least=2)
        if n % epochs != 0:
            node["epochs"].expected(f"a divisor of n, which is {n}")
        return Problem(workload, noise, epochs, n // epochs, epochs=True)

    node.allow("most", "separation")
    most = node["most"].integer(least=2)
    separation = node["separation"].integer(least=1)
    if (most - 1) * separation >= n:
        node.refuse(f"so many participations, so far apart, do not fit into {n} steps")
    return Problem(workload, noise, most, separation)
