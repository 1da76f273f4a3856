"""Refuses the edits that some notations cannot take, and those that change how the lines around them are read."""

from collections.abc import Sequence

from tacls.read.front_end import Changes
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.guessing import STRANDED
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.segments import Segment
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import Op, is_hidden, is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function


def require_editable(reading: Reading, segment: Segment, function: Function, edits: Sequence[Edit]) -> None:
    if not any(reading.frame) and any(isinstance(edit, Insert) and edit.new.kind is Kind.UNREAD for edit in edits):
        return  # a long expression is split, in the user's own words
    removed = {edit.index for edit in edits if isinstance(edit, Delete | Cut)}
    for edit in edits:
        # A triple is known by its place, so none may come or go.
        if reading.conventions.triples and not isinstance(edit, Substitute):
            raise Unspellable
        # tacls cannot make up a new line's frame, or that of a new operand.
        if any(reading.frame) and (isinstance(edit, Insert) or (reading.frame.inside and edit.index not in removed)):
            raise Unspellable
        index = edit.new.copy_of if isinstance(edit, Insert) else edit.index
        if _follows_lone_test(segment, function, edit.index):
            raise Unspellable
        if index is not None and not _can_change(segment, function, index, edit, removed):
            raise Unspellable


def require_quotable(segment: Segment, function: Function, index: int) -> None:
    """A copy in another function must stand alone, as one in this function would."""
    copy = Insert(index, New(function.instrs[index].kind, copy_of=index))
    # Other notations have rules of their own about where a declaration may stand.
    is_foreign_declaration = copy.new.kind is Kind.DECLARE and segment.lines[function.lines[index]].is_translated
    if is_foreign_declaration or not _can_change(segment, function, index, copy, set()):
        raise Unspellable


def _can_change(segment: Segment, function: Function, index: int, edit: Edit, removed: set[int]) -> bool:
    offset, instr = function.lines[index], function.instrs[index]
    line = segment.lines[offset]
    if instr.range is None:
        return True
    if line.mistake or (instr.kind is Kind.GOTO and segment.has_function_at(offset + 1)):
        return False  # a jump over a function is needed by whatever runs the listing from top to bottom
    if line.is_nested and isinstance(edit, Substitute) and isinstance(edit.new, Op) and edit.old not in instr.args:
        return False  # inside another operation, it might need brackets
    if line.is_nested and any(each.kind is Kind.CALL and is_hidden(each.dest or "") for each in line.instrs):
        # A call inside an expression is an instruction of its own, and the two share their text.
        return isinstance(edit, Substitute) and isinstance(edit.old, str) and not is_hidden(edit.old)
    is_copied_call = isinstance(edit, Insert) and instr.kind is Kind.CALL
    if is_copied_call and ((instr.dest and not instr.dest_range) or clean_up_at(segment, offset + 1)):
        return False  # the copy would lack the line that goes with it
    if not line.is_translated or (instr.kind is Kind.LABEL and not line.block):
        return True
    if isinstance(edit, Substitute):
        return instr.kind is not Kind.OPAQUE
    if line.block or is_hidden(instr.dest or ""):
        return False
    # One row may be several instructions, which can only go together.
    near = range(max(index - len(line.instrs), 0), min(index + len(line.instrs), len(function.instrs)))
    together = {at for at in near if function.lines[at] == offset and function.instrs[at].kind is not Kind.LABEL}
    return len(together) == 1 or (together <= removed and not isinstance(edit, Insert | Decide))


def _follows_lone_test(segment: Segment, function: Function, index: int) -> bool:
    """Whether it is the `goto` of an `if c` on the line above."""
    return 0 < index <= len(function.lines) and segment.lines[function.lines[index - 1]].block == "next"


def clean_up_at(segment: Segment, offset: int) -> Line | None:
    """The line there, if it is only a `PopParams`."""
    line = segment.lines[offset] if offset < len(segment.lines) else None
    return line if line and line.tree and [node.kind for node in line.tree.nodes] == ["stack_cleanup"] else None


def require_same_numbers(changes: Changes) -> None:
    """For a listing with a jump that cannot be read: it could not be renumbered with the rest."""
    if not all(isinstance(edit, Substitute | SetDest) for _, edits in changes for edit in edits):
        raise Unspellable


def is_read_alike(before: ParsedListing, after: ParsedListing) -> bool:
    """Removing a row takes away evidence, and what is left may point to another notation."""
    if after.numbering and (not before.numbering or after.numbering[:2] != before.numbering[:2]):
        return False
    if before.numbering and not after.numbering and any(line.jumps_to_number for line in after.lines):
        return False
    for name, function in after.functions.items():
        was = before.functions.get(name)
        if was and was is not function:
            # A rewrite must not raise this doubt, and removing a call elsewhere must not end it.
            if (STRANDED in was.guesses.doubt) != (STRANDED in function.guesses.doubt):
                return False
            assigned = {instr.dest for instr in function.instrs}
            results = (was.guesses.kept - was.guesses.shared) & {instr.dest for instr in was.instrs}
            still_kept = function.guesses.kept | function.guesses.shared | function.globals
            lost = (results & assigned) - still_kept - {name for name in function.names if not is_temporary(name)}
            if function.open_exits - was.open_exits or (function.open_ended and lost):
                return False
    if not (before.reading.foreign or after.reading.foreign) and before.reading.dialect == after.reading.dialect:
        return True
    old = dict(zip(before.source.lines, before.lines, strict=True))
    for text, line in zip(after.source.lines, after.lines, strict=True):
        if old.get(text) is not line and (text in old or "/*" not in text):
            expected = old.get(text) or before.reading.read(text, after.reading.known.labels)
            if _meaning(expected) != _meaning(line):
                return False
    return True


def _meaning(line: Line) -> object:
    header = line.header and line.header.name
    instrs = [(each.kind, each.dest, each.args, each.targets, each.name) for each in line.instrs]
    return header, bool(line.footer), line.block, instrs
