"""Finds the files that the paths on a command line stand for."""

import os
from collections.abc import Container, Iterator

from tacls.read.languages import C_EXTENSIONS, EXTENSIONS, LLVM_EXTENSIONS
from tacls.support.errors import TaclsError

# What macOS keeps beside a file on foreign disks and in archives, and Emacs's locks.
_NOT_SOURCE = ("._", ".#")
_DRAWINGS = dict.fromkeys((".dot", ".gv", ".mmd"), "tac")


def expanded(path: str) -> list[str]:
    """Windows shells leave wildcards to the program."""
    if not ("*" in path or "?" in path) or os.path.lexists(path):
        return [path]
    from glob import glob

    matches = sorted(glob(path.replace("[", "[[]"), recursive=True))
    if not matches:
        raise TaclsError(f"no file matches {path}")
    return matches


def one_file(path: str) -> str:
    first, *others = expanded(path)
    if others:
        raise TaclsError(f"{path} matches {len(others) + 1:,} files, and this command takes one")
    return first


def files_under(paths: list[str], language: str | None, drawings: bool = False) -> tuple[list[str], list[str]]:
    """The files, each once, and what went wrong. A folder stands for its files that have a known extension."""
    extensions = {"toy": EXTENSIONS | C_EXTENSIONS, "llvm": LLVM_EXTENSIONS}.get(language or "", EXTENSIONS)
    extensions = extensions | _DRAWINGS if drawings and language in (None, "tac") else extensions
    files: list[str] = []
    complaints: list[str] = []
    for pattern in paths:
        try:
            for path in expanded(pattern):
                files += _walk(path, extensions, complaints) if os.path.isdir(path) else [path]
        except TaclsError as error:
            complaints.append(str(error))
    return list(dict.fromkeys(files)), complaints


def paired_files(before: str, after: str) -> tuple[list[tuple[str, str]], list[str], list[str]]:
    """The pairs in two folders, the files that are in none, and what went wrong. Extensions need not match."""
    complaints: list[str] = []
    old, new = (
        {os.path.relpath(path, folder): path for path in _walk(folder, EXTENSIONS | C_EXTENSIONS, complaints)}
        for folder in (before, after)
    )
    partners = {name: new.pop(name) for name in old if name in new}
    by_stem = {os.path.splitext(name)[0]: name for name in reversed(new)}
    for name in old:
        if name not in partners and (other := by_stem.pop(os.path.splitext(name)[0], None)):
            partners[name] = new.pop(other)
    unpaired = [path for name, path in old.items() if name not in partners]
    return (
        [(path, partners[name]) for name, path in old.items() if name in partners],
        [*unpaired, *new.values()],
        complaints,
    )


def _walk(top: str, extensions: Container[str], complaints: list[str]) -> Iterator[str]:
    def complain(error: OSError) -> None:
        complaints.append(f"cannot read {error.filename}: {error.strerror}")

    for folder, subfolders, names in os.walk(top, onerror=complain):
        subfolders[:] = sorted(name for name in subfolders if name[0] != "." and name != "node_modules")
        for name in sorted(names):
            if os.path.splitext(name)[1].lower() in extensions and not name.startswith(_NOT_SOURCE):
                path = os.path.join(folder, name)
                # Reading a pipe would hang. What cannot even be looked at is kept, so that reading it says why.
                if os.path.isfile(path) or not os.path.lexists(path):
                    yield path
