"""Replaces the contents of a file, and nothing else about it."""

import os
import shutil
import stat
import tempfile
from contextlib import suppress

from tacls.support.errors import TaclsError

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def replace_file(path: str, old: bytes, new: bytes) -> None:
    """`old` is what the file held when it was read. If this fails, the file still holds that."""
    target = os.path.realpath(path)
    try:
        status = os.stat(target)
        if not stat.S_ISREG(status.st_mode):
            raise TaclsError("it is not a regular file")
        # The system lets root write anything, so the mode is looked at too.
        if not status.st_mode & _WRITABLE or not os.access(target, os.W_OK):
            raise TaclsError("it is read-only")
        with open(target, "rb") as file:
            if file.read(len(old) + 1) != old:
                raise TaclsError("it has changed since it was read")
        if status.st_nlink > 1 or not _swapped(target, status, new):
            _overwrite(target, old, new)
    except OSError as error:
        raise TaclsError(error.strerror) from None


def _swapped(target: str, status: os.stat_result, data: bytes) -> bool:
    """Write a new file and rename it over the old one, so that a crash leaves one or the other.

    False if the folder takes no new file, or if the new one cannot have the old one's owner.
    """
    try:
        handle, scratch = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".tacls-")
    except PermissionError:
        return False
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(handle)
        if hasattr(os, "chown"):
            os.chown(scratch, status.st_uid, status.st_gid)
        shutil.copystat(target, scratch)  # the mode, and extended attributes such as access lists
        os.utime(scratch)
        os.replace(scratch, target)
    except PermissionError:
        return False
    finally:
        with suppress(FileNotFoundError):
            os.unlink(scratch)
    return True


def _overwrite(target: str, old: bytes, new: bytes) -> None:
    try:
        _write_in_place(target, new)
    except BaseException:
        _write_in_place(target, old)  # its room on the disk has not been given up
        raise


def _write_in_place(target: str, data: bytes) -> None:
    with open(target, "r+b") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
        file.truncate()
