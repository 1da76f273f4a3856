"""What a rewrite must preserve, and the first way in which two runs differ in it."""

import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from tacls.compare.running.runner import Run
from tacls.compare.running.trial_machine import shown
from tacls.represent.ir.values import UNDEFINED, Pointer, Value
from tacls.support.words import plural

_WORD = re.compile(r"\S+")
_TRUTHS = {"true": "1", "false": "0"}


class Difference(NamedTuple):
    kind: str  # output, fault, endless, unfinished, input, result, variable or memory
    before: str | None  # what each program has there; None if it has nothing
    after: str | None
    name: str = ""  # of the variable or the array
    position: int = 0  # the line of output from 1, or the cell
    offsets: tuple[int, int] = (0, 0)  # into the two outputs


class Contract(NamedTuple):
    outputs: tuple[str, ...]  # variables that are named as results
    kept: tuple[str, ...]  # those that may be results
    arrays: tuple[str, ...]
    same_language: bool
    by_words: bool  # `print` cannot choose its layout, so another language's output need not have the same

    def variables(self, has_output: bool) -> tuple[str, ...]:
        """A compiler renames variables, so across languages the unnamed ones count only if nothing else does."""
        return self.outputs + (self.kept if self.same_language or not has_output else ())

    def difference(self, before: Run, after: Run) -> Difference | None:
        """`before` ended without a fault."""
        output = self._in_output(before.output, after.output)
        if after.outcome.fault and (output is None or output.offsets[1] >= len(after.output)):
            return Difference("unfinished" if after.overran else "fault", None, after.outcome.fault)
        return output or next(self._at_the_end(before, after), None)

    def _in_output(self, before: str, after: str) -> Difference | None:
        if before == after:
            return None
        offsets = _first_unequal_words(before, after) if self.by_words else _first_unequal_characters(before, after)
        if offsets is None:
            return None
        lines = _line_at(before, offsets[0]), _line_at(after, offsets[1])
        return Difference("output", *lines, "", before.count("\n", 0, offsets[0]) + 1, offsets)

    def _at_the_end(self, before: Run, after: Run) -> Iterator[Difference]:
        if not self._same(before.outcome.status, after.outcome.status):
            yield Difference("result", shown(before.outcome.status), shown(after.outcome.status))
        for name in self.variables(bool(before.output)) if before.outcome.ended_in else ():
            yield from self._in_variable(name, before.variables.get(name), after.variables.get(name))
        for name in self.arrays:
            yield from self._in_memory(name, before.machine.outside_array(name), after.machine.outside_array(name))
        if before.words != after.words:
            counts = len(before.words), len(after.words)
            sizes = sum(map(len, before.words)), sum(map(len, after.words))
            amounts, unit = (counts, "value") if counts[0] != counts[1] else (sizes, "character")
            yield Difference("input", plural(amounts[0], unit), plural(amounts[1], unit))

    def _in_variable(self, name: str, old: Value | None, new: Value | None) -> Iterator[Difference]:
        if old is None or old is UNDEFINED or (name in self.arrays and new is None):
            return
        if isinstance(old, Pointer) and old.memory.size is not None:  # an array of the program's own
            if isinstance(new, Pointer) and (self.same_language or name in self.outputs):
                yield from self._in_memory(name, old, new)
        elif new is None or not self._same(old, new):
            yield Difference("variable", shown(old), None if new is None else shown(new), name)

    def _in_memory(self, name: str, *arrays: Pointer) -> Iterator[Difference]:
        for offset in sorted({offset for array in arrays for offset in array.memory.cells}):
            old, new = (array.memory.cells.get(offset, array.memory.fill) for array in arrays)
            if old is not None and (new is None or not self._same(old, new)):
                yield Difference("memory", shown(old), None if new is None else shown(new), name, offset)

    def _same(self, old: Value, new: Value) -> bool:
        """As text, NaN equals itself, and -0.0 does not equal 0.0."""
        return shown(old) == shown(new) or (not self.same_language and _same_word(shown(old), shown(new)))


def _line_at(output: str, offset: int) -> str | None:
    """With its line break, which may be all that differs."""
    start = output.rfind("\n", 0, offset) + 1
    return output[start : output.find("\n", offset) + 1 or None] or None


def _first_unequal_characters(before: str, after: str) -> tuple[int, int]:
    offset = next(at for at, (old, new) in enumerate(zip_longest(before, after)) if old != new)
    return offset, offset


def _first_unequal_words(before: str, after: str) -> tuple[int, int] | None:
    for old, new in zip_longest(_WORD.finditer(before), _WORD.finditer(after)):
        if not (old and new and _same_word(old[0], new[0])):
            return old.start() if old else len(before), new.start() if new else len(after)
    return None


def _same_word(old: str, new: str) -> bool:
    """Languages write truth values and floats in their own ways."""
    if _TRUTHS.get(old, old) == _TRUTHS.get(new, new):
        return True
    try:
        return not any(word.lstrip("-").isdecimal() for word in (old, new)) and repr(float(old)) == repr(float(new))
    except ValueError:
        return False
