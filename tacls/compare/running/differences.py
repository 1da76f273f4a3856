"""What a rewrite must preserve, and the first way in which two runs differ in it."""

import json
import re
from collections.abc import Iterator
from copy import copy
from itertools import islice, zip_longest
from typing import NamedTuple

from tacls.compare.running.runner import Run
from tacls.compare.running.trial_machine import shown
from tacls.represent.interpreter.addresses import Addresses
from tacls.represent.interpreter.compiled import Outcome
from tacls.represent.interpreter.typed_memory import TypedMemory
from tacls.represent.ir.types import I8, I64, PLAIN, U64
from tacls.represent.ir.values import UNDEFINED, Memory, Pointer, Value, wrap
from tacls.support.words import plural, shortened

_WORD = re.compile(r"\S+")
_UNFINISHED_WORD = re.compile(r"(?<!\S)\S+\Z")
RESULT = "the result"  # as the name of the memory that it points to
_SHOWN_AROUND = 30  # characters, on each side of the first that differs
_TRUTHS = {"true": "1", "false": "0"}


class Difference(NamedTuple):
    kind: str  # output, fault, endless, unfinished, input, result, variable, memory, leak or exit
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
    printing: tuple[bool, bool] = (False, False)  # which programs use `print`, where that matters
    lasting: tuple[str, ...] = ()  # globals and statics that a later call may use
    is_a_call: bool = False  # the result goes to a caller, and is no exit status
    is_signless: bool = False  # one program does not tell an `unsigned long` from a `long`
    must_free: bool = False  # memory that is not freed is an error
    exits: frozenset[str] = frozenset()  # labels outside a fragment, which are surely different places

    def variables(self, has_output: bool) -> tuple[str, ...]:
        """A compiler renames variables, so across languages the unnamed ones count only if nothing else does."""
        return self.outputs + self.lasting + (self.kept if self.same_language or not has_output else ())

    def difference(self, before: Run, after: Run) -> Difference | None:
        """`before` ended without a fault."""
        output = self._in_output(before.output, after.output)
        if after.outcome.fault and (output is None or output.offsets[1] >= len(after.output)):
            return Difference("unfinished" if after.overran else "fault", None, after.outcome.fault)
        return output or next(self._at_the_end(before, after), None)

    def difference_so_far(self, before: Run, after: Run, are_whole: tuple[bool, bool]) -> Difference | None:
        """In the outputs of runs that were stopped. One that is not whole may go on as the other does."""
        old, new = (
            _UNFINISHED_WORD.sub("", run.output) if self.by_words and not is_whole else run.output
            for run, is_whole in zip((before, after), are_whole, strict=True)
        )
        output = self._in_output(old, new)
        if output is None:
            return None
        sides = zip((old, new), output.offsets, are_whole, strict=True)
        return output if all(is_whole or offset < len(text) for text, offset, is_whole in sides) else None

    def _in_output(self, before: str, after: str) -> Difference | None:
        if before == after:
            return None
        if self.by_words:
            offsets = _first_unequal_words(before, after, self.printing)
        else:
            first = _first_unequal(before, after)
            offsets = first, first
        if offsets is None:
            return None
        lines = _line_at(before, offsets[0]), _line_at(after, offsets[1])
        return Difference("output", *lines, "", before.count("\n", 0, offsets[0]) + 1, offsets)

    def _at_the_end(self, before: Run, after: Run) -> Iterator[Difference]:
        yield from self._in_result(before.outcome, after.outcome)
        errors = ["".join(run.machine.errors) for run in (before, after)]
        if errors[0] != errors[1]:
            start = max(_first_unequal(*errors) - _SHOWN_AROUND, 0)
            old_text, new_text = (json.dumps(text[start : start + 2 * _SHOWN_AROUND]) for text in errors)
            yield Difference("variable", old_text, new_text, "the text on stderr")
        if before.exit != after.exit and self.exits >= {before.exit, after.exit}:
            yield Difference("exit", before.exit, after.exit)
        for name in self.variables(bool(before.output)) if before.outcome.ended_in else ():
            yield from self._in_variable(name, before.variables.get(name), after.variables.get(name))
        for name in self.arrays:
            yield from self._in_outside(name, before.machine.outside_array(name), after.machine.outside_array(name))
        old, new = before.machine.unfreed, after.machine.unfreed
        if self.must_free and new.total() > old.total():
            yield Difference("leak", "freed", "not freed", next(iter(new - old)))
        if before.words != after.words:
            counts = len(before.words), len(after.words)
            sizes = sum(map(len, before.words)), sum(map(len, after.words))
            amounts, unit = (counts, "value") if counts[0] != counts[1] else (sizes, "character")
            yield Difference("input", plural(amounts[0], unit), plural(amounts[1], unit))

    def _in_result(self, before: Outcome, after: Outcome) -> Iterator[Difference]:
        old, new = before.status, after.status
        if self.is_a_call and bool(before.ended_in) != bool(after.ended_in):
            yield Difference("result", _ending(before), _ending(after))
        elif self.is_a_call and before.ended_in and not has_result(before):
            return
        elif self.is_a_call and before.ended_in and not has_result(after):
            yield Difference("result", shown(old), None)
        elif not self._same(old, new):
            yield Difference("result", shown(old), shown(new))
        elif isinstance(old, Pointer) and isinstance(new, Pointer) and old.memory.size is not None:
            yield from self._in_memory(RESULT, old, new)

    def _in_variable(self, name: str, old: Value | None, new: Value | None) -> Iterator[Difference]:
        if old is None or old is UNDEFINED or (name in self.arrays and new is None):
            return
        is_own_array = isinstance(old, Pointer) and (old.memory.size is not None or name not in self.arrays)
        if not (isinstance(old, Pointer) and is_own_array):
            if new is None or not self._same(old, new):
                yield Difference("variable", shown(old), None if new is None else shown(new), name)
        elif not (self.same_language or name in self.outputs or name in self.lasting):
            return
        elif isinstance(new, Pointer) and shown(old) == shown(new):
            yield from self._in_memory(name, old, new)
        elif new is not None or old.memory.cells:
            yield Difference("variable", shown(old), None if new is None else shown(new), name)

    def _in_outside(self, name: str, old: Pointer, new: Pointer) -> Iterator[Difference]:
        if new.memory.freed and not old.memory.freed:
            yield Difference("leak", "not freed", "freed", name)
        elif not old.memory.freed:
            yield from self._in_memory(name, old, new)
        elif self.must_free and not new.memory.freed:
            yield Difference("leak", "freed", "not freed", name)

    def _in_memory(self, name: str, *arrays: Pointer) -> Iterator[Difference]:
        """And in the program's own memory that it points to."""
        pending = [(name, arrays[0].memory, arrays[1].memory)]
        seen = {pending[0][1:]}
        for name, one, other in pending:
            counts_bytes, places = _side_by_side(one, other)
            for at, old, new in places:
                place = shortened(f"the value at byte {at} of {name}" if counts_bytes else f"{name}[{at}]", 100)
                if old is not None and old is not UNDEFINED and (new is None or not self._same(old, new)):
                    values = shown(old), None if new is None else shown(new)
                    yield (
                        Difference("variable", *values, place)
                        if counts_bytes
                        else Difference("memory", *values, name, at)
                    )
                elif isinstance(old, Pointer) and isinstance(new, Pointer) and (old.memory, new.memory) not in seen:
                    seen.add((old.memory, new.memory))
                    pending.append((place, old.memory, new.memory))

    def _same(self, old: Value, new: Value) -> bool:
        """As text, NaN equals itself, and -0.0 does not equal 0.0."""
        if self.is_signless and isinstance(old, int) and isinstance(new, int):
            return wrap(old, 64) == wrap(new, 64)
        return shown(old) == shown(new) or (not self.same_language and _same_word(shown(old), shown(new)))


def _side_by_side(one: Memory, other: Memory) -> tuple[bool, list[tuple[int, Value | None, Value | None]]]:
    """Whether places count bytes, and what two objects hold at each place where they may differ."""
    types_held = {one.type, other.type}
    if None not in types_held and (
        len(types_held) == 1 or PLAIN in types_held or (one.size is None and types_held == {I64, U64})
    ):
        keys = {*one.cells, *other.cells}
        if one.size and other.size and one.type is other.type:  # one cell stands for all that were only filled
            keys.update(islice((key for key in range(one.size // one.width) if key not in keys), 1))
        return False, [(key, one.cells.get(key, one.fill), other.cells.get(key, other.fill)) for key in sorted(keys)]
    memory, old, new = TypedMemory(Addresses(), lambda count: None), copy(one), copy(other)
    for each in (old, new):
        each.is_given = False
        memory.as_bytes(each)
    types = new.types | old.types
    covered = {at for start, type in types.items() for at in range(start, start + type.size)}
    types |= dict.fromkeys(islice((at for at in range(old.size or 0) if at not in covered), 1), I8)
    return True, [(at, memory.read(old, at, types[at]), memory.read(new, at, types[at])) for at in sorted(types)]


def has_result(outcome: Outcome) -> bool:
    return outcome.result is not None and outcome.result is not UNDEFINED


def _ending(outcome: Outcome) -> str:
    if not outcome.ended_in:
        return f"exit({shown(outcome.status)})"
    return shown(outcome.status) if has_result(outcome) else "missing"


def _line_at(output: str, offset: int) -> str | None:
    """With its line break, which may be all that differs."""
    start = output.rfind("\n", 0, offset) + 1
    return output[start : output.find("\n", offset) + 1 or None] or None


def _first_unequal(before: str, after: str) -> int:
    return next(at for at, (old, new) in enumerate(zip_longest(before, after)) if old != new)


def _first_unequal_words(before: str, after: str, printing: tuple[bool, bool]) -> tuple[int, int] | None:
    """`print` ends its line, so it writes `x=5` in two words. The other program's word may then stand for both."""
    old_at = new_at = 0
    while True:
        old, new = _WORD.search(before, old_at), _WORD.search(after, new_at)
        if not (old and new):
            ends = old.start() if old else len(before), new.start() if new else len(after)
            return ends if old or new else None
        if _same_word(old[0], new[0]):
            old_at, new_at = old.end(), new.end()
        elif printing == (False, True) and old[0].startswith(new[0]):
            old_at, new_at = old.start() + len(new[0]), new.end()
        elif printing == (True, False) and new[0].startswith(old[0]):
            old_at, new_at = old.end(), new.start() + len(old[0])
        else:
            return old.start(), new.start()


def _same_word(old: str, new: str) -> bool:
    """Languages write truth values and floats in their own ways."""
    if _TRUTHS.get(old, old) == _TRUTHS.get(new, new):
        return True
    try:
        return not any(word.lstrip("-").isdecimal() for word in (old, new)) and repr(float(old)) == repr(float(new))
    except ValueError:
        return False
