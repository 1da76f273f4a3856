"""What a function would be after some edits, worked out without writing any text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, Retarget, SetDest, Substitute
from tacls.represent.ir.expressions import Expr, Op, substituted
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Function


class Row(NamedTuple):
    """An instruction of the edited function."""

    instr: Instr
    at: int  # the old instruction that it is, or that it is inserted before
    new: New | None = None  # if it is inserted


class Edited:
    """A position counts the instructions after the edits, and an index those before them."""

    def __init__(self, old: Function, edits: Sequence[Edit], functions: Mapping[str, Function]) -> None:
        self._old, self._functions = old, functions
        # In some languages, labels that follow each other name one block. In others, each starts its own.
        self.has_empty_blocks = any(instr.starts_block for instr in old.instrs)
        self.changes: dict[int, list[Edit]] = {}  # all but the insertions, by index
        insertions: dict[int, list[Insert]] = {}
        for edit in edits:
            if isinstance(edit, Insert):
                insertions.setdefault(edit.index, []).append(edit)
            else:
                self.changes.setdefault(edit.index, []).append(edit)
        self.rows: list[Row] = []
        self.marks: dict[int, list[tuple[int, int]]] = {}  # the old edges that are taken just before each position
        for index in range(len(old.instrs) + 1):
            for insertion in sorted(insertions.get(index, ()), key=lambda edit: edit.rank):
                if insertion.new.edge:
                    self.marks.setdefault(len(self.rows), []).append(insertion.new.edge)
                else:
                    self.rows.append(Row(self._inserted(insertion.new), index, insertion.new))
            if index < len(old.instrs) and not self._is_removed(index):
                self.rows.append(Row(self.changed(index), index))
        self.function = with_instrs(old, [row.instr for row in self.rows])
        self.graph = Graph(self.function)

    def _is_removed(self, index: int) -> bool:
        return any(
            isinstance(edit, Delete | Cut)
            or (isinstance(edit, Decide) and self._old.instrs[index].targets[not edit.outcome] is None)
            for edit in self.changes.get(index, ())
        )

    def changed(self, index: int) -> Instr:
        """An old instruction with its edits, as if none of them removed it."""
        instr, edits = self._old.instrs[index], self.changes.get(index, ())
        for edit in edits:
            if isinstance(edit, Decide):
                return Instr(Kind.GOTO, targets=(instr.targets[not edit.outcome],))
            if isinstance(edit, Retarget):
                instr = instr.changed(targets=edit.targets)
            elif isinstance(edit, SetDest):
                instr = instr.changed(dest=edit.dest)
        values = {edit.old: edit.new for edit in edits if isinstance(edit, Substitute)}
        return instr.with_args(tuple(replaced(arg, values) for arg in instr.args), ()) if values else instr

    def _inserted(self, new: New) -> Instr:
        if new.copy_of is not None:
            instr = self._old.instrs[new.copy_of]
            return instr.changed(targets=new.targets or instr.targets)
        if new.quote:
            instr, names = self._functions[new.quote.function].instrs[new.quote.at], dict(new.quote.renamed)
            instr = instr.with_args(tuple(substituted(arg, names) for arg in instr.args), ())
            name = names.get(instr.name, instr.name) if instr.kind is Kind.DECLARE else instr.name
            return instr.changed(dest=instr.dest and names.get(instr.dest, instr.dest), name=name, targets=new.targets)
        starts_block = new.kind is Kind.LABEL and self.has_empty_blocks
        return Instr(new.kind, new.dest, new.args, new.targets, name=new.name, type=new.type, starts_block=starts_block)


def with_instrs(old: Function, instrs: list[Instr]) -> Function:
    """Enough of a function for its graph and its analyses. It has no text."""
    new = Function(old.name, old.context)
    new.params, new.param_types, new.globals = old.params, old.param_types, old.globals
    new.inputs, new.outputs, new.open_ended = old.inputs, old.outputs, old.open_ended
    new.instrs = instrs
    return new


def replaced(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    if expr in values or not isinstance(expr, Op):
        return values.get(expr, expr)
    return Op(expr.op, tuple(replaced(arg, values) for arg in expr.args))
