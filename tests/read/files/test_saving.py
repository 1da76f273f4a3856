"""Writing a file changes its text, and nothing else about it."""

import os

import pytest

from tacls.read.files.saving import replace_file
from tacls.support.errors import TaclsError
from tests.helpers.commands import output, tacls

BEFORE = "print 1+1\n"
WRITING = pytest.mark.parametrize("command", [("opt", "--write"), ("check", "--fix"), ("fmt",)], ids=" ".join)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.tac").write_text(BEFORE)
    return tmp_path / "a.tac"


def failing(code, times=1):
    """Stands in for a system call."""
    left = iter(range(times))

    def call(*_, **__):
        if next(left, None) is not None:
            raise OSError(code, os.strerror(code))

    return call


@WRITING
def test_a_read_only_file_is_refused(command, path):
    path.chmod(0o444)
    finished = tacls(*command, path)
    assert (finished.status, finished.err) == (2, f"tacls: cannot write {path}: it is read-only\n")
    assert path.read_text() == BEFORE


def test_its_findings_are_still_reported(path):
    path.chmod(0o444)
    assert "Fixed 0 files. 1 finding" in tacls("check", "--fix", path).out


@WRITING
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_links_stay(command, link, path):
    link(path, other := path.with_name("b.tac"))
    output(*command, other)
    assert path.read_text() == other.read_text() != BEFORE
    assert path.samefile(other)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
@WRITING
def test_the_owner_and_the_mode_stay(command, path):
    os.chown(path, 1234, 5678)
    path.chmod(0o2750)
    os.utime(path, (0, 0))
    output(*command, path)
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o7777) == (1234, 5678, 0o2750)
    assert status.st_mtime > 0


@pytest.mark.parametrize("refused", ["os.chown", "tempfile.mkstemp"])
def test_a_file_that_cannot_be_swapped_is_written_in_place(refused, path, monkeypatch):
    inode = path.stat().st_ino
    monkeypatch.setattr(refused, failing(13))
    output("opt", "--write", path)
    assert (path.read_text(), path.stat().st_ino, os.listdir(path.parent)) == ("print 2\n", inode, ["a.tac"])


@WRITING
@pytest.mark.parametrize("names", [["a.tac"], ["a.tac", "link.tac"]])
def test_a_failed_write_loses_nothing_and_leaves_nothing(command, names, path, monkeypatch):
    for name in names[1:]:
        os.link(path, path.with_name(name))
    monkeypatch.setattr(os, "fsync", failing(28))
    assert "No space left on device" in tacls(*command, path).err
    assert {each.name: each.read_text() for each in path.parent.iterdir()} == dict.fromkeys(names, BEFORE)


def test_a_file_that_was_saved_meanwhile_is_left_alone(path):
    with pytest.raises(TaclsError, match="changed since it was read"):
        replace_file(str(path), b"print 1", b"print 2")
    assert path.read_text() == BEFORE
