"""Changes the text of LLVM IR, for a fix or a new name. Values and blocks are then numbered again, as LLVM requires.

LLVM has no copies, so to reuse a value is to write it at every use. A value that gets a name gives up its number.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from tacls.read.front_end import Changes
from tacls.read.llvm.function import LlvmFunction
from tacls.read.llvm.lowering.values import literal
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.names import BARE, Name, number_of, plainest
from tacls.read.writing.text_changes import Splicer, comment_finder
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, Renumber, Substitute, Unspellable
from tacls.represent.ir.expressions import Const, Expr
from tacls.represent.ir.instructions import Kind, Range
from tacls.represent.ir.program import Occurrence, Unit
from tacls.represent.text.source import Source, Span, TextEdit
from tacls.support import limits
from tacls.support.errors import TaclsError

COMMENTS = comment_finder(";.*")
# The comments that LLVM prints at the head of a block.
_OLD_LABEL = re.compile(r"\s*; <label>:([0-9]+)")
_PREDECESSORS = re.compile(r'; preds = ((?:%(?:[-\w$.]+|"[^"]*")(?:, )?)+)')
_LABEL = re.compile(r'%(?:[-\w$.]+|"[^"]*")')

_QUOTED = re.compile(r'"(?:(?!\\00)[^"\r\n])+"')


def _pins_labels(source: Source, function: str) -> bool:
    """Whether something outside the function's jumps names its blocks or counts the uses of its values."""
    lines = [line for line in source.lines if "blockaddress" in line or "uselistorder" in line]
    return any("uselistorder" in line or function.strip('"') in line or "\\" in line for line in lines)


class Revision:
    """The changes to one function."""

    def __init__(self, splicer: Splicer, unit: Unit) -> None:
        assert isinstance(unit.function, LlvmFunction)
        self._splicer, self._line = splicer, unit.line
        self.body = unit.function.body
        self.removed: set[int] = set()  # positions
        self.removed_blocks: set[str] = set()
        self.lost_edges: set[tuple[str, str]] = set()
        self.renamed: dict[str, str] = {}  # the definition changes too
        self.replaced: dict[str, str] = {}  # the uses read this value or constant instead
        self._dropped: dict[int, list[Range]] = {}  # parts of statements that have new text already

    def span(self, position: int, part: Range | None = None) -> Span:
        return self.body.span(position, part).shifted(self._line)

    def replace(self, position: int, part: Range, text: str) -> None:
        self._dropped.setdefault(position, []).append(part)
        self._splicer.replace(self.span(position, part), text)

    def write(self) -> None:
        body, names = self.body, self.new_names()
        for position, statement in enumerate(body.statements):
            if position in self.removed:
                self._splicer.remove(self.span(position))
                continue
            dropped = self._dropped.get(position, ())
            for name in statement.locals:
                if not any(start <= name.range[0] < end for start, end in dropped):
                    self._rewrite(position, name, names)
        self._rewrite_comments(names)

    def new_names(self) -> dict[str, str]:
        """Of all that stays."""
        names, count = {}, 0
        for name in self._definitions():
            is_numbered = name not in self.renamed and (name[0] == " " or number_of(name) is not None)
            names[name] = f"%{count}" if is_numbered else self.renamed.get(name, name)
            count += is_numbered
        return names

    def _definitions(self) -> Iterator[str]:
        body = self.body
        yield from body.parameters
        for block in body.blocks:
            if block.name not in self.removed_blocks:
                yield from [] if block.has_label else [block.name]
                yield from (body.names[at] for at in block.positions if body.names[at] and at not in self.removed)

    def _rewrite(self, position: int, name: Name, names: dict[str, str]) -> None:
        statement, value = self.body.statements[position], name.text
        for _ in range(len(self.replaced) + 1):
            if value not in self.replaced:
                break
            value = self.replaced[value]
        if value in names or value[0] != "%":
            text = names.get(value, value)
        elif name in statement.described and value in self.body.definitions:
            text = "undef"  # as LLVM does, when a value that a debugger would show is gone
        elif value in self.body.definitions or number_of(value) is not None:
            raise Unspellable  # it is still used, or something else could get its number
        else:
            return
        if text != name.text:
            self._splicer.replace(self.span(position, name.range), text[statement.kind == "label" :])

    def _rewrite_comments(self, names: dict[str, str]) -> None:
        body = self.body
        for block in body.blocks[1:]:
            start = block.positions.start
            for line in range(self.span(start - 1).end_line + 1, self.span(start).line + block.has_label):
                self._rewrite_heading(line, block.name, names)

    def _rewrite_heading(self, line: int, block: str, names: dict[str, str]) -> None:
        splicer, text = self._splicer, self._splicer.source.lines[line]
        label, listing = _OLD_LABEL.match(text), _PREDECESSORS.search(text)
        if block in self.removed_blocks:
            if comment := label or listing:
                splicer.overwrite(Span(line, comment.start(), line, len(text)), None)
            return
        if label and f"%{label[1]}" == block and names[block] != block:
            splicer.overwrite(Span(line, label.start(1), line, label.end(1)), names[block][1:])
        if listing:
            old = [plainest(each) for each in _LABEL.findall(listing[1])]
            gone = self.removed_blocks
            new = [names.get(each, each) for each in old if each not in gone and (each, block) not in self.lost_edges]
            if new != old:
                where = Span(line, listing.start(), line, listing.end())
                splicer.overwrite(where, f"; preds = {', '.join(new)}" if new else None)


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
        if is_unclear or has_errors or _pins_labels(self._splicer.source, self._function.name):
            raise Unspellable
        for edit in edits:
            self._take(edit)
        cut = (edit.index for edit in edits if isinstance(edit, Cut))
        self._cut({self._position(index) for index in cut if self._function.instrs[index].range})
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
        end = tokens.whole[1] if "!prof" in tokens.words else branch.range[1]
        self._revision.replace(position, (kept.range[1], end), "")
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


def renaming(source: Source, module: Module, found: Sequence[tuple[Unit, Occurrence]], new: str) -> list[TextEdit]:
    """`new` may have its sigil or not."""
    unit, first = found[0]
    word = new[new.startswith(("%", "@")) :]
    if not (BARE.fullmatch(word) or _QUOTED.fullmatch(word)):
        why = "A name that starts with a digit, or has a space, needs quotes."
        raise TaclsError(f"'{new}' cannot be a name here. {why}")
    if first.kind == "function" or first.kind == "type" or first.name[0] == "@":
        old = f"@{first.name}" if first.kind == "function" else first.name
        name = plainest(old[0] + word)
        _require_own(source, module, old, name)
        return [TextEdit(each.span.shifted(at.line), name) for at, each in found if name != old]
    return _renaming_local(source, unit, first, plainest(f"%{word}"))


def _require_own(source: Source, module: Module, old: str, new: str) -> None:
    symbol = module.symbols.get(old)
    if new != old and (new in module.symbols or new in module.types):
        raise TaclsError(f"The name {new} is already in use.")
    if old not in module.types and (symbol is None or symbol.is_elsewhere):
        raise TaclsError(f"{old} is not defined in this file, so it cannot be renamed.")
    if number_of(old) is not None:
        raise TaclsError(f"{old} is numbered, and the numbers after it would have to change.")
    if any(name == "@main" or name.startswith("@llvm.") for name in (old, new)):
        raise TaclsError(f"Renaming {old} to {new} would change what the program does.")
    # Assembly, a comdat, and a line that is too long to read may all name it.
    unread = (line for line in source.lines if "asm" in line or "comdat" in line or len(line) > limits.LINE_CHARACTERS)
    if any(re.search(rf"(?<![-\w.]){re.escape(old[1:])}(?![-\w$.])", line) for line in unread):
        raise TaclsError(f"{old} may also be named by assembly, a comdat or a very long line, so it cannot be renamed.")


def _renaming_local(source: Source, unit: Unit, occurrence: Occurrence, new: str) -> list[TextEdit]:
    function = unit.function
    assert isinstance(function, LlvmFunction)
    body = function.body
    old = next((pointer for pointer, name in function.variables.items() if name == occurrence.name), occurrence.name)
    if new == old:
        return []
    if any(name.text == new for statement in body.statements for name in statement.locals):
        raise TaclsError(f"The name {new} is already in use.")
    if old not in body.definitions or body.redefinitions:
        raise TaclsError(f"Mend the errors first: it is not clear where {old} is defined.")
    if not any(name.text == old for name in body.statements[body.definitions[old]].locals):
        raise TaclsError(f"The definition of {old} does not show its number. Write the number there first.")
    if _pins_labels(source, function.name) and (old in body.block_named or number_of(old) is not None):
        raise TaclsError("A blockaddress or a uselistorder refers to this function, so its labels cannot change.")
    splicer = Splicer(source, COMMENTS)
    revision = Revision(splicer, unit)
    revision.renamed[old] = new
    try:
        revision.write()
    except Unspellable:
        raise TaclsError("Mend the errors first: this function uses a number that it does not define.") from None
    return splicer.text_edits()
