"""A program as plain three-address statements, and its text in the house notation."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from tacls.read.languages import form_shown, language_shown
from tacls.read.parsing.grammar import Node
from tacls.read.tac.notation.sketches import sketch_of
from tacls.read.tac.notation.vocabulary import is_type
from tacls.read.tac.reading.byte_words import COMMAND_LINE, RESERVED
from tacls.read.tac.reading.lines import Dialect
from tacls.read.tac.reading.names import GRAMMAR, RESULT_NAMES
from tacls.read.tac.writing.printing import HOUSE
from tacls.represent.ir.edits import New
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP
from tacls.support.caching import Memo

COUNTS_BYTES = "# addresses: bytes"


class Routine(NamedTuple):
    name: str
    params: list[str]
    body: list[New]  # a declaration's text is its `name`, and so is a stack call's


class Listing(NamedTuple):
    heading: list[str]
    routines: list[Routine]


class Names:
    """Hands out names that TAC reads as names, and that nothing else has."""

    def __init__(self, taken: Iterable[str], language: str = "tac", counts_bytes: bool = False) -> None:
        self._taken = {*taken, *RESERVED}
        self._language, self._reserved = (
            language,
            {*RESULT_NAMES, "nullptr", *({*RESERVED, COMMAND_LINE} if counts_bytes else ())},
        )
        self.of: Memo[str, str] = Memo(self._written)  # for a name that is the same in every function
        self.address_of: Memo[str, str] = Memo(lambda name: self._unused(f"{name}_addr"))
        self._counts: dict[str, int] = {}
        self._keywords = {word.lower() for word in GRAMMAR.keywords.values()}

    def _written(self, name: str) -> str:
        if self._language == "toy" and "." in name:  # TAC would take `s.x` for a part of the memory at s
            return self._unused(name.replace(".", "_"))
        # What TAC text says already means the same when it is written again.
        is_kept = self._is_plain(name) if self._language == "tac" else self.is_usable(name)
        return name if is_kept else self.numbered(name)

    def _unused(self, name: str) -> str:
        if name in self._taken or not self.is_usable(name):
            return self.numbered(name)
        self._taken.add(name)
        return name

    def _is_plain(self, name: str) -> bool:
        return name.isidentifier() or GRAMMAR.tokenize(name).names == [name]

    def is_usable(self, name: str) -> bool:
        return self._is_plain(name) and name.lower() not in self._keywords and name not in self._reserved

    def numbered(self, stem: str) -> str:
        stem = re.sub(r"\W", "", re.sub(r"[.%]", "_", stem)) or "t"
        stem = "_" * stem[0].isdigit() + stem + "_" * stem[-1].isdigit()
        while True:
            self._counts[stem] = self._counts.get(stem, 0) + 1
            if (name := f"{stem}{self._counts[stem]}") not in self._taken:
                self._taken.add(name)
                return name


def is_declaration(text: str) -> bool:
    """Whether the grammar reads it as one."""
    tree = GRAMMAR.parse(GRAMMAR.tokenize(text))
    return isinstance(tree, Node) and [node.kind for node in tree.nodes] == ["declare"]


def _statement(new: New) -> str:
    if new.kind is Kind.DECLARE:
        return new.name
    if new.kind is Kind.CALL and new.type == "stack":
        return f"{new.dest} = {new.name}" if new.dest else new.name
    return HOUSE.statement(new)


def _is_misread_after_a_label(new: New) -> bool:
    """`L1: Table = alloc 3` looks like another notation's `name: Type = value`."""
    is_suspect = new.kind in (Kind.ALLOC, Kind.PHI, Kind.UNDEF) or is_type(new.dest or "")
    return is_suspect and sketch_of(f"L1: {_statement(new)}", Dialect()).is_foreign


def _lines(body: list[New], margin: str) -> list[str]:
    lines, waiting = [], ""
    for new in body:
        if new.kind is Kind.LABEL or len(waiting) >= len(margin) or (waiting and _is_misread_after_a_label(new)):
            lines += [waiting] if waiting else []
            waiting = ""
        if new.kind is Kind.LABEL:
            waiting = f"{new.name}:"
        else:
            lines.append(waiting.ljust(len(margin)) + _statement(new))
            waiting = ""
    return lines + ([waiting] if waiting else [])


def written(listing: Listing) -> str:
    parts = []
    for name, params, body in listing.routines:
        if name == TOP:
            parts.append(_lines(body, "    " * any(new.kind is Kind.LABEL for new in body)))
        else:
            parts.append([f"func {name}({', '.join(params)})", *_lines(body, "    "), "end"])
    text = "\n".join("".join(line + "\n" for line in part) for part in parts if part)
    text = "".join(line + "\n" for line in listing.heading) + text
    lines = text.split("\n")  # a name such as `elseif` can make it look like something else
    return "# language: tac\n" * bool(form_shown(lines) or language_shown(lines) not in (None, "tac")) + text
