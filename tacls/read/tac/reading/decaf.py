"""What is special about Decaf's three-address code: its arithmetic, its calls and its method tables."""

import re

from tacls.represent.ir.instructions import DECAF_RUNTIME
from tacls.represent.ir.program import Semantics
from tacls.represent.text.edited_search import EditedSearch

SEMANTICS = Semantics(bits=32, last_argument_first=True)
HALT = "_Halt"

_SIGN = re.compile(rf"BeginFunc\s*\d*\s*\(|LCall\s+(?:{'|'.join((HALT, *DECAF_RUNTIME))})\b|ACall\s")
_TABLE = re.compile(r"\s*VTable\s+([\w.$]+)\s*=(.*)", re.IGNORECASE)
_METHODS = re.compile(r"\s*((?:[\w.$]+\s*,\s*)*(?:[\w.$]+\s*)?)(;?)\s*(?:(?:#|//).*)?")


def is_decaf(search: EditedSearch) -> bool:
    """Many compilers write `BeginFunc`. Only Decaf has parameters after it, `ACall`, or this runtime."""
    return bool(search.containing("BeginFunc")) and any(map(_SIGN.search, search.texts_containing("BeginFunc", "Call")))


def without_tables(search: EditedSearch) -> tuple[list[str], dict[str, tuple[str, ...]]]:
    """The lines with each `VTable C = f, g ;` blanked, and the methods of each table."""
    starts = search.containing("VTable")
    texts, tables = search.lines.copy() if starts else search.lines, {}
    for number in starts:
        if not (head := _TABLE.match(texts[number])):
            continue
        rest, methods = head[2], list[str]()
        while listed := _METHODS.fullmatch(rest):
            methods += listed[1].replace(",", " ").split()
            texts[number] = ""
            number += 1
            if listed[2] or number == len(texts):
                break
            rest = texts[number]
        tables[head[1]] = tuple(methods)
    return texts, tables
