"""No failed or interrupted write leaves a partial file or damages an old one."""

import errno
import os
import stat
import sys
from types import SimpleNamespace

import pytest

from certify.support.files import flush_to_disk, write_atomically
from tests.support import run


@pytest.mark.parametrize(
    ("failure", "status"), [(OSError(28, "No space left on device"), 2), (KeyboardInterrupt(), 130)]
)
def test_a_write_that_stops_leaves_the_old_file_alone(tmp_path, monkeypatch, failure, status):
    def stop(descriptor):
        raise failure

    (tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(os, "fsync", stop)
    assert run("emit", "tree", "binary", "-o", tmp_path / "c.json").exit_code == status
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("c.json", "old")]


@pytest.mark.skipif(os.name != "posix", reason="only POSIX can flush a folder")
def test_the_contents_and_then_the_name_are_flushed(tmp_path, monkeypatch):
    flushed = []

    def note(descriptor):
        flushed.append((stat.S_ISDIR(os.fstat(descriptor).st_mode), (tmp_path / "a").exists()))

    monkeypatch.setattr("certify.support.files.flush_to_disk", note)
    write_atomically({tmp_path / "a": b"a"})
    assert flushed == [(False, False), (True, True)]


@pytest.mark.parametrize(
    ("failure", "expected"),
    [(None, ["full"]), (errno.ENOTSUP, ["full", "plain"]), (errno.EIO, ["full", "raised"])],
)
def test_macos_is_asked_to_empty_the_cache_of_the_drive(monkeypatch, failure, expected):
    calls = []

    def fcntl(descriptor, request):
        calls.append(request)
        if failure:
            raise OSError(failure, os.strerror(failure))

    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        patch.setitem(sys.modules, "fcntl", SimpleNamespace(fcntl=fcntl, F_FULLFSYNC="full"))
        patch.setattr(os, "fsync", lambda descriptor: calls.append("plain"))
        try:
            flush_to_disk(7)
        except OSError:
            calls.append("raised")
    assert calls == expected


def test_several_files_are_written_together_or_not_at_all(tmp_path):
    with pytest.raises(ValueError, match="does not exist"):
        write_atomically({tmp_path / "a": b"a", tmp_path / "missing/b": b"b"})
    assert list(tmp_path.iterdir()) == []


def test_a_link_and_the_permissions_survive(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "real").chmod(0o640)
    (tmp_path / "link").symlink_to("real")
    write_atomically({tmp_path / "link": b"new"})
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o640


def test_a_folder_or_a_pipe_is_never_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for target, cause in ((tmp_path, "a folder"), (tmp_path / "pipe", "not a regular file")):
        result = run("emit", "tree", "binary", "-o", target)
        assert (result.exit_code, cause in result.stderr) == (2, True)
