"""Spells IR edits as changes to Bril text."""

import re
from collections.abc import Mapping, Sequence

from tacls.read.bril.opcodes import LITERAL_TYPES, NAMES, OPCODES, can_hold, variable_types, written
from tacls.read.front_end import Changes
from tacls.read.writing.text_changes import GAP, Splicer, comment_finder, insertions, places_of, renamings
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, New, Retarget, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import Const, Expr, Op, subexpressions
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Unit
from tacls.represent.text.diffing import spliced
from tacls.represent.text.source import Source, TextEdit
from tacls.support.caching import lazy

_COMMENTS = comment_finder("#.*")
_END = re.compile(r"(?:\s|#.*\n)*;")
_TRAILING_COMMENT = re.compile(r"\s*;(\s*#.*)")


def spell(source: Source, units: list[Unit], changes: Changes) -> list[TextEdit]:
    splicer = Splicer(source, _COMMENTS)
    for unit, edits in changes:
        _Speller(splicer, unit, units).spell(edits)
    return splicer.text_edits()


def require_writable(expr: Expr, type: str | None) -> None:
    if isinstance(expr, Const) and not can_hold(expr, type):
        raise Unspellable
    if isinstance(expr, Op) and any(isinstance(part, Const) for part in subexpressions(expr)):
        raise Unspellable


def type_of_new(new: New, types: Mapping[str, str | None]) -> str | None:
    """A function with no annotations gets none."""
    if new.type or not new.args or not any(types.values()):
        return new.type
    value = new.args[0]
    if isinstance(value, Const):
        return LITERAL_TYPES[type(value.value)]
    return OPCODES[NAMES[value.op]].gives if isinstance(value, Op) else types.get(str(value))


def _end_of(instr: Instr) -> int:
    """Just after its semicolon, which a comment may stand before."""
    match = _END.match(instr.text, instr.range[1]) if instr.range else None
    assert match
    return match.end()


class _Speller:
    def __init__(self, splicer: Splicer, unit: Unit, units: list[Unit]) -> None:
        self._splicer, self._unit, self._units = splicer, unit, units
        self._instrs = unit.function.instrs
        self._comments: dict[int, str] = {}

    @lazy
    def _types(self) -> dict[str, str | None]:
        return variable_types(self._unit.function)

    def spell(self, edits: Sequence[Edit]) -> None:
        self._comments = self._splicer.carried_comments(self._unit, edits, _TRAILING_COMMENT)
        for index, news in insertions(edits).items():
            self._insert(index, news)
        changes: dict[int, list[Edit]] = {}
        for edit in edits:
            instr = self._instrs[edit.index] if edit.index < len(self._instrs) else None
            if instr and isinstance(edit, Delete | Cut):
                assert instr.range
                end = instr.range[1] if instr.kind is Kind.LABEL else _end_of(instr)
                self._splicer.remove(self._unit.span(edit.index, (instr.range[0], end)))
            elif isinstance(edit, Decide | Retarget | SetDest | Substitute):
                changes.setdefault(edit.index, []).append(edit)
        for index, own in changes.items():
            self._splicer.replace(self._unit.span(index), self._text(index, own))

    def _name(self, name: str | None, prefix: str) -> str:
        if name is None:  # every jump names its targets, and every call keeps its result
            raise Unspellable
        return self._splicer.name(self._unit, name, prefix)

    def _value(self, expr: Expr, type: str | None) -> str:
        require_writable(expr, type)
        text = written(self._splicer.named(self._unit, expr, "t"))
        return text if isinstance(expr, Op) else f"{'const' if isinstance(expr, Const) else 'id'} {text}"

    def _text(self, index: int, edits: Sequence[Edit]) -> str:
        instr, splices = self._instrs[index], []
        assert instr.range
        for edit in edits:
            if isinstance(edit, Decide):
                return f"jmp .{instr.targets[not edit.outcome]}"
            if isinstance(edit, Retarget):
                pairs = zip(instr.target_ranges, edit.targets, strict=True)
                splices += [(*where, self._name(target, "L")) for where, target in pairs if where]
            elif isinstance(edit, SetDest) and instr.dest_range:
                splices.append((*instr.dest_range, self._name(edit.dest, "t")))
            elif isinstance(edit, Substitute):
                places = places_of(instr, edit.old)
                if isinstance(edit.old, str) and isinstance(edit.new, str):
                    splices += [(*where, self._name(edit.new, "t")) for where in places]
                elif instr.kind is Kind.ASSIGN and edit.old == instr.args[0] and instr.source.split()[0] != "set":
                    opcode = re.compile(r"=\s*").search(instr.text, instr.range[0])
                    assert opcode
                    splices.append((opcode.end(), instr.range[1], self._value(edit.new, instr.type)))
                else:
                    raise Unspellable
        return spliced(instr.text[instr.range[0] : instr.range[1]], splices, instr.range[0])

    def _row(self, new: New) -> str:
        if new.kind is Kind.LABEL:
            return f".{self._name(new.name, 'L')}:"
        if new.copy_of is not None:
            text = self._text(new.copy_of, [Retarget(new.copy_of, new.targets)] if new.targets else [])
            return f"{text};{self._comments.pop(new.copy_of, '')}"
        if new.quote:
            unit = next(unit for unit in self._units if unit.function.name == new.quote.function)
            edits = [*renamings(unit.function.instrs[new.quote.at], new.quote), Retarget(new.quote.at, new.targets)]
            return _Speller(self._splicer, unit, self._units)._text(new.quote.at, edits) + ";"
        if new.kind in (Kind.UNDEF, Kind.PHI):
            words = [new.kind.name.lower(), *(self._name(str(arg), "t") for arg in new.args)]
            words += [f".{self._name(target, 'L')}" for target in new.targets]
            return f"{self._name(new.dest, 't')}{f': {new.type}' if new.type else ''} = {' '.join(words)};"
        if new.kind is Kind.GOTO:
            return f"jmp .{self._name(new.targets[0], 'L')};"
        if new.kind is not Kind.ASSIGN:
            raise Unspellable
        type = type_of_new(new, self._types)
        return f"{self._name(new.dest, 't')}{f': {type}' if type else ''} = {self._value(new.args[0], type)};"

    def _indentation(self, index: int, label: bool) -> str:
        """That of the nearest line that starts with a label, or with an instruction."""
        near = [*range(index, min(index + 50, len(self._instrs))), *range(index - 1, max(index - 50, -1), -1)]
        spans = (self._unit.span(at) for at in near if (self._instrs[at].kind is Kind.LABEL) == label)
        span = next(filter(self._splicer.starts_line, spans), None)
        return self._splicer.indentation(span.line) if span else "" if label else "  "

    def _insert(self, index: int, news: list[New]) -> None:
        rows = "".join(f"{self._indentation(index, new.kind is Kind.LABEL)}{self._row(new)}\n" for new in news)
        if index < len(self._instrs):
            line, column, _, _ = self._unit.span(index)
            lead = self._indentation(index, self._instrs[index].kind is Kind.LABEL)
        else:  # before the closing brace
            last = self._unit.span(index - 1)
            line, lead = self._unit.line + self._unit.function.last_line, ""
            column = self._splicer.source.lines[line].index("}", last.end_column if last.end_line == line else 0)
        if self._splicer.source.lines[line][:column].strip():
            self._splicer.insert(line, column, f"{GAP}\n{rows}{lead}")
        else:
            self._splicer.insert(line, 0, rows)
