"""One small matrix, saved in every binary and exchange format by the tool that owns the format."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import safetensors.numpy
import scipy.io
import scipy.sparse

# Not square and not symmetric, so that any mix-up of rows and columns shows.
R = np.array(
    [
        [1, 0, 0, 0],
        [0.5, 1, 0, 0],
        [0.375, -0.5, 1, 0],
        [0.3125, 12.5, 0.5, 1],
        [0, 0, 0, 0],
        [2, 1, 0, -3],
    ]
)


def written(write, *args, **kwargs):
    stream = io.BytesIO()
    write(stream, *args, **kwargs)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def every_format(matrix):
    sparse = scipy.sparse.coo_array(matrix)
    npy, csv = written(np.save, matrix), written(np.savetxt, matrix, delimiter=",")
    files = {
        "plain.npy": npy,
        "fortran.npy": written(np.save, np.asfortranarray(matrix)),
        "version3.npy": written(np.lib.format.write_array, matrix, version=(3, 0)),
        "plain.npz": written(np.savez, matrix),
        "compressed.npz": written(np.savez_compressed, R=matrix),
        "dense.mtx": written(scipy.io.mmwrite, matrix),
        "sparse.mtx": written(scipy.io.mmwrite, sparse),
        "plain.safetensors": safetensors.numpy.save({"R": matrix}, metadata={"by": "test"}),
        "plain.csv": csv,
        "npy.gz": gzip.compress(npy),
        "csv.bz2": bz2.compress(csv),
        "csv.xz": lzma.compress(csv),
        "csv.zip": zipped({"R.csv": csv, "__MACOSX/._R.csv": b"\0"}),
    }
    for layout in ("csr", "csc", "coo", "dia", "bsr"):
        files[f"{layout}.npz"] = written(scipy.sparse.save_npz, sparse.asformat(layout))
    for name, stored in (("dense", matrix), ("sparse", sparse)):
        files[f"{name}4.mat"] = written(scipy.io.savemat, {"R": stored}, format="4")
        files[f"{name}6.mat"] = written(scipy.io.savemat, {"R": stored})
        files[f"{name}7.mat"] = written(scipy.io.savemat, {"R": stored}, do_compression=True)
    return files
