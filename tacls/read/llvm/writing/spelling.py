"""Spells IR edits as changes to LLVM IR. It has no copies, so to reuse a value is to write it at every use."""

from bisect import bisect_right
from collections.abc import Sequence

from tacls.read.front_end import Changes
from tacls.read.llvm.function import LlvmFunction
from tacls.read.llvm.lowering.values import literal
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.writing.revision import COMMENTS, Revision, pins_labels
from tacls.read.writing.text_changes import Splicer
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, Renumber, Substitute, Unspellable
from tacls.represent.ir.expressions import Const, Expr
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Source, TextEdit


def spell(source: Source, changes: Changes) -> list[TextEdit]:
    splicer = Splicer(source, COMMENTS)
    for unit, edits in changes:
        _Speller(splicer, unit).spell(edits)
    return splicer.text_edits()


class _Speller:
    def __init__(self, splicer: Splicer, unit: Unit) -> None:
        assert isinstance(unit.function, LlvmFunction)
        self._splicer, self._function, self._body = splicer, unit.function, unit.function.body
        self._revision = Revision(splicer, unit)

    def _position(self, index: int) -> int:
        return bisect_right(self._function.first_indexes, index) - 1

    def _instruction(self, position: int) -> Instruction:
        instruction = self._body.statements[position].instruction
        if instruction is None:
            raise Unspellable
        return instruction

    def spell(self, edits: Sequence[Edit]) -> None:
        first, body = edits[0], self._body
        if isinstance(first, Insert) and first.new.kind in (Kind.GOTO, Kind.RETURN) and len(edits) == 1:
            self._add_terminator(self._position(first.index - 1), first.new)
            return
        is_unclear = body.redefinitions or any(each.mistake or each.is_obscure for each in body.statements)
        has_errors = self._function.problems and not isinstance(first, Renumber)
        if is_unclear or has_errors or pins_labels(self._splicer.source, self._function.name):
            raise Unspellable
        for edit in edits:
            self._take(edit)
        self._cut(
            {
                self._position(edit.index)
                for edit in edits
                if isinstance(edit, Cut) and self._function.instrs[edit.index].range
            }
        )
        self._mend_phis()
        self._revision.write()

    def _take(self, edit: Edit) -> None:
        if isinstance(edit, Cut | Renumber):
            return
        instr, position = self._function.instrs[edit.index], self._position(edit.index)
        if isinstance(edit, Delete) and not self._instruction(position).is_terminator:
            self._revision.removed.add(position)
        elif isinstance(edit, Substitute) and instr.kind is Kind.ASSIGN and edit.old == instr.args[0]:
            self._replace(position, edit.new)
        elif isinstance(edit, Insert) and instr.kind is Kind.CALL and edit.new.dest == instr.dest:
            self._require_same_call(position, edit.new.args[0])
            self._replace(position, edit.new.args[0])
        elif isinstance(edit, Decide):
            self._decide(position, edit.outcome)
        else:
            raise Unspellable

    def _replace(self, position: int, value: Expr) -> None:
        name = self._body.names[position]
        is_value = isinstance(value, str) and value in self._body.definitions and value not in self._function.variables
        if not name or not (is_value or (isinstance(value, Const) and not isinstance(value.value, str))):
            raise Unspellable
        self._revision.replaced[name] = literal(value) if isinstance(value, Const) else str(value)
        self._revision.removed.add(position)

    def _require_same_call(self, position: int, holder: Expr) -> None:
        """An attribute such as `nonnull`, or metadata such as `!range`, can make poison of only one of the results."""
        if self._as_written(position) != self._as_written(self._body.definitions.get(str(holder), 0)):
            raise Unspellable

    def _as_written(self, position: int) -> tuple[str, list[str]]:
        instruction = self._instruction(position)
        return self._body.statements[position].tokens.text[slice(*instruction.range)], instruction.promises

    def _decide(self, position: int, outcome: bool) -> None:
        branch, tokens = self._instruction(position), self._body.statements[position].tokens
        kept, lost = branch.labels if outcome else branch.labels[::-1]
        self._revision.replace(position, (branch.range[0], kept.range[0]), "br label ")
        # The weights of two ways do not suit a jump with one.
        self._revision.replace(
            position, (kept.range[1], tokens.whole[1] if "!prof" in tokens.words else branch.range[1]), ""
        )
        self._revision.lost_edges.add((self._body.blocks[self._body.block_of[position]].name, lost.text))

    def _cut(self, positions: set[int]) -> None:
        """A block goes as a whole, or else keeps its terminator."""
        body, revision = self._body, self._revision
        for number in {body.block_of[position] for position in positions}:
            block = body.blocks[number]
            code = [at for at in block.positions if body.statements[at].instruction]
            if number and positions.issuperset(code):
                revision.removed_blocks.add(block.name)
                revision.removed.update(block.positions)
            else:
                revision.removed.update(positions.intersection(code[:-1]))

    def _mend_phis(self) -> None:
        """Each loses its values for the edges that are gone."""
        body, revision = self._body, self._revision
        for index in self._function.indexes(Kind.PHI) if revision.removed_blocks or revision.lost_edges else ():
            position = self._position(index)
            if position not in revision.removed:
                block = body.blocks[body.block_of[position]].name
                sources = [each.text for each in self._instruction(position).labels]
                gone = {at for at, source in enumerate(sources) if source in revision.removed_blocks}
                gone.update(sources.index(source) for source in sources if (source, block) in revision.lost_edges)
                self._drop_entries(position, gone)

    def _drop_entries(self, position: int, gone: set[int]) -> None:
        entries = self._instruction(position).entries
        first_kept = min(set(range(len(entries))) - gone, default=None)
        if first_kept is None:  # older versions of LLVM cannot read a phi with no values
            raise Unspellable
        for at in gone:  # each takes a comma with it
            if at < first_kept:
                self._revision.replace(position, (entries[at][0], entries[at + 1][0]), "")
            else:
                self._revision.replace(position, (entries[at - 1][1], entries[at][1]), "")

    def _add_terminator(self, position: int, new: New) -> None:
        """It goes at the end of the block that has this position."""
        block = self._body.blocks[self._body.block_of[position]]
        text = f"br label {new.targets[0]}" if new.targets else "ret void"
        last, following = self._revision.span(block.positions[-1]), self._revision.span(block.positions.stop)
        if following.line == last.end_line:
            self._splicer.insert(last.end_line, last.end_column, f" {text}")
        else:
            code = (at for at, each in enumerate(self._body.statements) if each.instruction)
            model = min(code, key=lambda at: abs(at - position), default=None)
            margin = "  " if model is None else self._splicer.indentation(self._revision.span(model).line)
            self._splicer.insert(last.end_line, len(self._splicer.source.lines[last.end_line]), f"\n{margin}{text}")
