"""Certificates for the floor under every real factorization."""

from collections.abc import Iterable

from ..arguments import whole_length
from ..certificate import Certificate
from ..claim_text import parse_claims
from ..emit.writing import WitnessFields, certificate_for
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits

AT_ONE_LENGTH = ("n", "optimal_max_se", "optimal_mean_se")


def emit_lower_bound(
    *,
    length: int | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """With `length`, it also proves a floor under both errors at that length."""
    wanted, witness = parse_claims(claims, limits, "claim"), WitnessFields()
    if length is not None:
        # Imported here, so that `certify check` starts without SciPy.
        from .floor_bands import best_floor

        floor = best_floor(whole_length(length))
        bands = [band._asdict() for band in floor.bands]
        witness = WitnessFields(n=floor.length, bands=bands, cuts=floor.cuts)
    elif needy := [claim.name for claim in wanted if claim.name in AT_ONE_LENGTH]:
        raise InputError(f"a claim on {needy[0]} needs a length: give --length N")
    texts = [claim.text for claim in wanted]
    return certificate_for("lower-bound", witness, claims=texts, title=title, limits=limits)
