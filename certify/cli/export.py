"""`certify export`"""

from pathlib import Path

import click

from ..certificate_paths import find_certificates
from ..files import require_distinct, write_atomically
from ..kernel.limits import Limits
from ..text import plain
from .options import NAME, limit_option, output_option


@click.group("export")
def command() -> None:
    """Write the witnesses of verified certificates for another tool."""


@command.command("coq")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=NAME)
@output_option
@limit_option
def coq(paths: tuple[str, ...], output: Path, limits: Limits) -> None:
    """Write the tables of cascade certificates as Coq definitions, for the proofs in proofs/coq.

    The kinds are cascade and budgeted-cascade. The definitions are named after the files:
    cascade-max.json gives cascade_max_tables.
    """
    from ..coq.export import export_coq

    sources = find_certificates(paths)
    require_distinct(output, sources, "the export would overwrite its own input,")
    write_atomically({output: export_coq(*sources, limits=limits).encode("ascii")})
    click.echo(f"Wrote {plain(output)}.")
