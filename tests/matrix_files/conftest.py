import warnings

import pytest

from certify.matrix_files import read_matrix


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read bytes or text as a file. A warning is an error unless `warns` matches it."""
    folder = tmp_path_factory.mktemp("matrices")

    def read(content, name="matrix", warns=None, **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with pytest.warns(match=warns) if warns else warnings.catch_warnings(action="error"):
            return read_matrix(path, **options)

    return read
