"""Refuses the edits that some notations cannot take, before any text is written."""

from collections.abc import Sequence

from tacls.read.front_end import Changes
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.segments import Segment
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import Op, is_hidden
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
    if (
        isinstance(edit, Insert)
        and instr.kind is Kind.CALL
        and ((instr.dest and not instr.dest_range) or clean_up_at(segment, offset + 1))
    ):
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
