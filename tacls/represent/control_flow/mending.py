"""Keeps a function in SSA form through a rewrite, by adding to the rewrite's edits.

A rewrite treats such a function like any other: it may move and copy code, change edges, and assign a name twice. It
has one duty. Where it copies the end of a block, or lets a jump skip it, it inserts the mark of the edge that was
taken there. From the marks, each φ-function gets the operands of its new predecessors.
"""

import sys
from collections.abc import Mapping, Sequence, Set

from tacls.represent.control_flow.edited import Edited, Row, replaced
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.versions import Value, Versions
from tacls.represent.ir.edits import (
    AFTER_STATEMENT,
    BLOCK_LABEL,
    Delete,
    Edit,
    Insert,
    New,
    Quote,
    SetDest,
    Substitute,
    Unspellable,
    fresh,
    is_fresh,
    parts_of_borrowed,
)
from tacls.represent.ir.expressions import Expr, const, is_hidden, substituted, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Function


def marks(flow: Flow, block: int) -> list[New]:
    """Those of the edges out of a block. Only an edge that leads to φ-functions needs one."""
    return [New(Kind.NOP, edge=(block, target)) for target in flow.graph.successors[block] if target in flow.graph.phis]


def _marks_in_place(flow: Flow) -> list[Edit]:
    """Each comes after its block's statements, and before any code that a rewrite puts on the edge."""
    graph, edits = flow.graph, list[Edit]()
    for block in (graph.entry, *range(graph.count)):
        index, rank = (0 if block == graph.entry else graph.ranges[block].stop), AFTER_STATEMENT
        if graph.ends_in_jump(block):
            index, rank = index - 1, BLOCK_LABEL
        edits += [Insert(index, mark, (rank, sys.maxsize)) for mark in marks(flow, block)]
    return edits


class Mending:
    """Raises `Unspellable` if the function cannot stay in SSA form. The names in `results` must hold their values."""

    def __init__(self, flow: Flow, edits: Sequence[Edit], functions: Mapping[str, Function], results: Set[str]) -> None:
        self._flow, self._form = flow, flow.ssa_form
        self._edited = edited = Edited(flow.function, [*edits, *_marks_in_place(flow)], functions)
        self._graph, self._rows = edited.graph, edited.rows
        self._versions = Versions(flow.graph, self._form, edited, results)
        self._require_versions()
        self._reads = [self._read_at(position) for position in range(len(self._rows))]
        self._operands = {at: self._operands_at(at) for phis in self._graph.phis.values() for at in phis}
        self._versions.finish()
        self.adds_phis = bool(self._versions.joins)
        self._changes = dict(edited.changes)
        self._labels: dict[int, New] = {}  # by position, for the blocks that a φ-function must name
        self.edits = self._all_edits()

    def _require_versions(self) -> None:
        """No name may leave SSA form. One that is handed back holds its input until then, so it must stay put."""
        handed_back, assignments = self._form.handed_back, self._versions.assignments
        for name, index in handed_back.items():
            if any(self._rows[at].new or self._rows[at].at != index for at in assignments.get(name, ())):
                raise Unspellable
        readable = self._versions.names.union(handed_back)
        for phi in (row.instr for row in self._rows if row.instr.kind is Kind.PHI):
            if phi.dest not in self._versions.names or not readable.issuperset(phi.reads):
                raise Unspellable

    def _read_at(self, position: int) -> dict[str, Value]:
        instr, block = self._rows[position].instr, self._graph.block_of[position]
        return {name: self._versions.read(name, block, position) for name in instr.reads if instr.kind is not Kind.PHI}

    def _starts_block(self, position: int) -> bool:
        """Whether only φ-functions lie between a φ-function and the edges into its block."""
        positions = range(self._graph.body(self._graph.block_of[position]).start, position + 1)
        return all(self._rows[at].instr.kind is Kind.PHI and at not in self._edited.marks for at in positions)

    def _operands_at(self, position: int) -> dict[int, Value]:
        """By predecessor. One that has ended up inside a block has a single operand, from that block."""
        row, block = self._rows[position], self._graph.block_of[position]
        phi = row.new.copy_of if row.new else row.at
        assert phi is not None
        if not self._starts_block(position):
            return {block: self._versions.operand(phi, block, position + 1)}
        return {source: self._versions.operand_on(phi, source, block) for source in self._graph.predecessors[block]}

    def _all_edits(self) -> list[Edit]:
        graph, news = self._graph, dict[int, list[New]]()
        for name, join in self._versions.joins.items():
            phi = self._phi(name, join.operands, self._type_of(join.variable))
            news.setdefault(graph.body(join.block).start, []).append(phi)
        copied = {block for block in graph.phis if self._gets_copies(block)}
        for position, row in enumerate(self._rows):
            if row.instr.kind is Kind.PHI:
                new = self._mended_phi(position, graph.block_of[position] in copied)
            else:
                new = self._renamed(position)
            news.setdefault(position, []).extend([new] if new else [])
        edits = [edit for own in self._changes.values() for edit in own]
        for position, row in enumerate(self._rows):
            rows = [self._labels[position], *news[position]] if position in self._labels else news[position]
            edits += [Insert(row.at, new, (position, number)) for number, new in enumerate(rows)]
        return edits

    def _type_of(self, variable: str | int) -> str | None:
        if isinstance(variable, int):
            return self._flow.instrs[variable].type
        return next(filter(None, (self._rows[at].instr.type for at in self._versions.assignments[variable])), None)

    def _is_as_written(self, position: int) -> bool:
        """Whether an old φ-function still takes the right operand on each edge, and has no other."""
        graph, (phi, _, new) = self._graph, self._rows[position]
        if new or not self._starts_block(position):
            return False
        wanted = self._final(self._operands[position])
        numbers = {source: graph.phi_operand(position, source) for source in self._operands[position]}
        written = {source: phi.args[number] for source, number in numbers.items() if number is not None}
        return written == wanted and len(phi.args) == len(wanted)

    def _final(self, operands: dict[int, Value]) -> dict[int, Expr]:
        values = {source: self._versions.final(value) for source, value in operands.items()}
        return {source: value for source, value in values.items() if value is not None}

    def _gets_copies(self, block: int) -> bool:
        """A block with one predecessor needs no φ-functions. But those that are still right are left alone."""
        phis = [position for position in self._graph.phis[block] if self._starts_block(position)]
        if len(self._graph.predecessors[block]) > 1 or all(map(self._is_as_written, phis)):
            return False
        return all(self._has_a_value(value) for at in phis for value in self._final(self._operands[at]).values())

    def _has_a_value(self, operand: Expr) -> bool:
        """A φ-function may pass on a variable that was never assigned, but a copy would stop the run."""
        function = self._flow.function
        if not isinstance(operand, str) or is_fresh(operand) or operand in (*function.params, *function.inputs):
            return True
        return operand in self._form.assigned_at and operand in self._versions.assignments

    def _mended_phi(self, position: int, as_copy: bool) -> New | None:
        (phi, index, new), operands = self._rows[position], self._operands[position]
        dest = self._versions.assigned(phi.dest or "", position)
        if not as_copy and dest == phi.dest and self._is_as_written(position):
            return None
        if not new:
            self._changes[index] = [Delete(index)]
        if not as_copy and self._starts_block(position):
            return self._phi(dest, operands, phi.type)
        values = tuple(self._final(operands).values())
        if not all(map(self._has_a_value, values)):
            raise Unspellable
        return New(Kind.ASSIGN if values else Kind.UNDEF, dest, values, type=phi.type)

    def _phi(self, dest: str, operands: dict[int, Value], type: str | None) -> New:
        values = self._final(operands)
        sources = [source for source in (self._graph.entry, *sorted(values)) if source in values]
        labelled = {self._label(source): values[source] for source in sources}
        return New(Kind.PHI if values else Kind.UNDEF, dest, tuple(labelled.values()), tuple(labelled), type=type)

    def _label(self, block: int) -> str:
        graph, position = self._graph, 0
        if block != graph.entry:
            position = graph.body(block).start
            for label in graph.function.instrs[graph.ranges[block].start : position]:
                if not is_hidden(label.name):
                    return label.name
        elif not self._edited.has_empty_blocks:  # where there are, an empty one stands for the entry
            return graph.names[block]
        return self._labels.setdefault(position, New(Kind.LABEL, name=fresh(("predecessor", block)))).name

    def _renamed(self, position: int) -> New | None:
        """Gives a statement the versions that it reads and assigns. Returns it if it is an inserted one."""
        row, final = self._rows[position], self._versions.final
        reads = {name: str(final(value)) for name, value in self._reads[position].items() if final(value) != name}
        dest = row.instr.dest and self._versions.assigned(row.instr.dest, position)
        if not reads and dest == row.instr.dest:
            return row.new
        if row.new:
            return self._renamed_insertion(row, reads, dest)
        self._changes[row.at] = self._renaming_edits(row.at, reads, dest)
        return None

    def _renaming_edits(self, index: int, reads: dict[str, str], dest: str | None) -> list[Edit]:
        old, edits = self._flow.instrs[index], list[Edit]()
        gone: dict[Expr, Expr] = {}
        for edit in self._changes.get(index, ()):
            if isinstance(edit, Substitute):
                edits.append(Substitute(index, edit.old, substituted(edit.new, reads)))
                gone[edit.old] = const(0)
            elif not isinstance(edit, SetDest):
                edits.append(edit)
        staying = {name for arg in old.args for name in variables(replaced(arg, gone))}
        edits += [Substitute(index, name, version) for name, version in reads.items() if name in staying]
        return edits if dest == old.dest else [*edits, SetDest(index, dest)]

    def _renamed_insertion(self, row: Row, reads: dict[str, str], dest: str | None) -> New:
        """A copy keeps the text of its original, if one renaming of that text's variables can say it."""
        instr, new = row.instr, row.new
        assert new
        names = reads | ({instr.dest: dest} if instr.dest and dest else {})
        if instr.dest not in instr.reads:
            if new.copy_of is not None:
                quote = Quote(self._flow.function.name, new.copy_of, tuple(names.items()))
                return New(instr.kind, targets=instr.targets, quote=quote)
            # In another function's text, a fresh name would be a variable of that function.
            if new.quote and all(parts_of_borrowed(name) or not is_fresh(name) for name in names.values()):
                renamed = tuple((name, substituted(value, names)) for name, value in new.quote.renamed)
                return new._replace(quote=new.quote._replace(renamed=renamed))
        if (new.quote or new.copy_of is not None) and instr.kind is not Kind.ASSIGN:
            raise Unspellable
        args = tuple(substituted(arg, reads) for arg in instr.args)
        return New(instr.kind, dest, args, instr.targets, instr.name, instr.type)
