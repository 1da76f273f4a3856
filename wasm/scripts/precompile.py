"""Makes the runtime's archives. It runs under Pyodide while building, since bytecode belongs to one Python."""

import marshal
import os
import sys
import zipfile
from collections.abc import Iterable, Iterator
from importlib.util import MAGIC_NUMBER
from pathlib import Path

_UNUSED = """
    _pydatetime _pydecimal _pyio _pyrepl bdb cProfile dbm doctest ftplib imaplib mailbox optparse pdb pickletools poplib
    profile pstats pydoc pydoc_data smtplib sqlite3 trace unittest venv wave wsgiref xml xmlrpc
""".split()  # noqa: SIM905
_NO_SOURCE_TO_CHECK = (1).to_bytes(4, "little") + bytes(8)


def _write(target: str, files: Iterable[tuple[str, bytes]], keeps_docstrings: tuple[str, ...]) -> None:
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in files:
            if name.endswith(".py"):
                code = compile(data, name, "exec", optimize=0 if name.startswith(keeps_docstrings) else 2)
                name, data = f"{name}c", MAGIC_NUMBER + _NO_SOURCE_TO_CHECK + marshal.dumps(code)
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def _under(folder: str, prefix: str, pattern: str = "**/*.py") -> Iterator[tuple[str, bytes]]:
    for path in sorted(Path(folder).glob(pattern)):
        yield f"{prefix}{path.relative_to(folder)}", path.read_bytes()


def standard_library(target: str) -> None:
    with zipfile.ZipFile(next(path for path in sys.path if path.endswith(".zip"))) as source:
        names = [name for name in source.namelist() if name.split("/")[0].removesuffix(".py") not in _UNUSED]
        _write(target, ((name, source.read(name)) for name in names), ("pyodide", "_pyodide"))


def tacls(target: str, repository: str, dependencies: str) -> None:
    glue = f"{repository}/wasm/python"
    sys.path[:0] = [repository, dependencies, glue]
    import generated_code

    from tacls.read.parsing.grammar import Grammar

    for grammar in Path(repository, "grammars").glob("*.lark"):
        Grammar(grammar.stem).tokenize("")  # this makes lark write its tables
    generated_code.import_lsprotocol(known := {})
    cache = os.environ["XDG_CACHE_HOME"]
    files = [
        *_under(dependencies, ""),
        *_under(dependencies, "", "chardet/**/*.bin"),
        *_under(f"{repository}/tacls", "tacls/"),
        *_under(f"{repository}/grammars", "tacls/grammars/", "*.lark"),
        *_under(glue, ""),
        *_under(cache, f"{cache[1:]}/", "**/*.tables"),
        (generated_code.FILE_NAME, marshal.dumps(known)),
    ]
    _write(target, files, ("",))
