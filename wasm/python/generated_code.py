"""attrs writes and compiles methods for each of lsprotocol's classes, which would slow every start of the server.

So the build does the compiling. Code is looked up by its source, and whatever is not found is compiled as ever.
"""

from importlib import import_module
from types import CodeType

FILE_NAME = "generated.code"
Known = dict[tuple[str, str], CodeType]


def import_lsprotocol(known: Known) -> None:
    """Adds to `known` what it had to compile."""

    def look_up(source: str, filename: str, mode: str) -> CodeType:
        if (source, filename) not in known:
            known[source, filename] = compile(source, filename, mode)
        return known[source, filename]

    names = vars(import_module("attr._make"))
    names["compile"] = look_up
    import_module("lsprotocol.types")
    del names["compile"]
