"""`certify export`"""

from pathlib import Path

import click

from ..checking.certificate import Certificate
from ..checking.finding import find_certificates
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.files import require_distinct, require_writable, write_atomically
from ..support.text import plain
from .options import NAME, limit_option, output_option, refuse_dash
from .verdicts import echo_lines, say_if_shipped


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


@command.command("matrices")
@click.argument("path", metavar="CERTIFICATE", type=NAME)
@click.option(
    "-o", "--output", required=True, type=NAME, metavar="FOLDER", help="It is made if missing."
)
@limit_option
def matrices(path: str, output: str, limits: Limits) -> None:
    """Write the factors of a certificate in float64, as L.npy and R.npy.

    They are the matrices to which the bounds belong, with the rows that completion or padding adds.
    A ball gives its centre, and a Toeplitz factor its first column. The kinds are factorization,
    mechanism and workload.
    """
    from ..constructions.float_factors import exported_factors, npy_bytes

    refuse_dash(output)
    folder = Path(output)
    if not folder.is_dir():
        if folder.exists():
            raise InputError(f"cannot write into {folder}: it is not a folder")
        require_writable(folder)
    say_if_shipped([path])
    exported = exported_factors(Certificate.load(path, limits=limits))
    factors = {"L.npy": exported.left, "R.npy": exported.right}
    contents = {name: npy_bytes(factor) for name, factor in factors.items()} | exported.more_files
    for name in contents:
        require_distinct(folder / name, [Path(path)], "the export would overwrite its own input,")
    _write_into(folder, {folder / name: data for name, data in contents.items()})
    for name, factor in factors.items():
        shape = f"{len(factor)}×{factor.shape[-1]}"
        if factor.ndim == 1:
            shape = f"the first column of a lower-triangular Toeplitz matrix, {shape}"
        echo_lines([f"Wrote {folder / name}, {shape}."])
    click.echo(exported.added_rows)


def _write_into(folder: Path, contents: dict[Path, bytes]) -> None:
    """If the files cannot be written, a folder made for them does not stay."""
    is_new = not folder.exists()
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    try:
        write_atomically(contents)
    finally:
        if is_new and not any(folder.iterdir()):
            folder.rmdir()
