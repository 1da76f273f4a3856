"""What a language must supply.

1. A grammar in `grammars/`.
2. A package here, whose `program.parse(source, previous)` gives a subclass of `Parsed`. It never fails: text that does
   not parse becomes an error and an unread instruction. It may reuse any work in `previous`, which is the last version
   of the text if that was in the same language.
3. A `Notation` in the program's context, which tells rewrites what the language can write.
4. Its name and its file extensions, in `languages.py`, and the marks that show it in a text, in `recognition.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from tacls.represent.ir.edits import Edit
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Function, Occurrence, Program, Unit
from tacls.represent.ir.storage import Storage
from tacls.represent.text.source import Source, TextEdit

Changes = Sequence[tuple[Unit, Sequence[Edit]]]
Lessons = tuple[tuple[str, str], ...]  # spellings of TAC that the user teaches, each with its meaning


class Leftovers(NamedTuple):
    """Declarations and labels that can go."""

    edits: list[TextEdit]
    names: list[tuple[int, str]]  # each with its line


class Parsed(Program, ABC):
    """A program in the IR, with the ways back to its text."""

    language: str
    comment: str  # starts a comment that runs to the end of the line
    usual_indent = "    "
    source: Source
    listings = 1  # how many separate programs the text holds

    @abstractmethod
    def spell(self, changes: Changes) -> list[TextEdit]:
        """The edits as text in this file's notation. Raises `Unspellable`."""

    @abstractmethod
    def formatted(self, indent: str) -> list[str]:
        """The lines with regular spacing and indentation; there are as many as before."""

    @abstractmethod
    def keywords(self) -> list[str]:
        """The words that completion offers besides the program's own names."""

    @abstractmethod
    def is_name(self, word: str) -> bool:
        """Whether something may be renamed to this."""

    def renaming(self, found: Sequence[tuple[Unit, Occurrence]], new: str) -> list[TextEdit] | None:
        """The edits that rename these, in a language where that takes more than writing the new name at each."""
        return None

    def leftovers(self, original: "Parsed") -> Leftovers:
        """What rewrites have left unused, in a language that has to declare its variables."""
        return Leftovers([], [])

    def spare_functions(self) -> list[Function]:
        """Those of earlier versions that the next edit may bring back. Their analyses are worth keeping."""
        return []

    def is_left_out(self, line: int) -> bool:
        """Whether the line is in a branch of an `#if` that is not compiled."""
        return False

    def read_as(self, line: int) -> str | None:
        """A line in the house notation, if it is written in another. Empty if it was skipped."""
        return None

    def notation(self) -> dict[str, Any] | None:
        """What was inferred about the text, in a language that has many notations."""
        return None

    def reads_like(self, before: "Parsed") -> bool:
        """Whether an edit left alone all that a language infers from the whole file.

        Removing a statement can turn a global into a local, or a function into a plain label.
        """
        old, new = before.context, self.context
        if len(self.errors) > len(before.errors) or before.start not in (self.start, [TOP, *self.start]):
            return False
        if old.semantics != new.semantics and (
            old.semantics._replace(mixed=False) != new.semantics or any(map(_takes_input, self.functions.values()))
        ):
            return False
        if before.functions.keys() - {TOP} != self.functions.keys() - {TOP}:
            return False
        pairs = ((before.functions.get(name), function) for name, function in self.functions.items())
        return all(was is function or (was and _same_interface(was, function)) for was, function in pairs)


def _takes_input(function: Function) -> bool:
    given = function.inputs or (function.name == "main" and function.params) or Storage(function).outside
    return bool(given or function.kinds & {Kind.READ, Kind.CALL})


def _same_interface(old: Function, new: Function) -> bool:
    names = new.names.keys() & old.names.keys()
    # A comment that is left alone on its line can turn into a directive.
    if (old.inputs, old.outputs) != (new.inputs, new.outputs):
        return False
    if old.params != new.params or names & old.globals != names & new.globals:
        return False
    if old.open_ended != new.open_ended and not new.open_ended:
        return False
    return names & Storage(old).outside == names & Storage(new).outside
