"""Spells IR edits as changes to Bril's text form, or to its JSON form."""

import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from tacls.read.bril.opcodes import LITERAL_TYPES, NAMES, OPCODES, can_hold, variable_types, written
from tacls.read.front_end import Changes, Parsed
from tacls.read.writing.text_changes import GAP, Splicer, comment_finder, insertions, places_of, renamings
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, New, Quote, Retarget, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import Const, Expr, Op, subexpressions
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Unit
from tacls.represent.ir.values import Char
from tacls.represent.text.diffing import spliced
from tacls.represent.text.source import Span, TextEdit, indentation
from tacls.support.caching import lazy

_END = re.compile(r"(?:\s|#.*\n)*;")
_TRAILING_COMMENT = re.compile(r"\s*;(\s*#.*)")

Fields = dict[str, Any]


def spell(speller: "type[_Speller]", program: Parsed, changes: Changes) -> list[TextEdit]:
    splicer = Splicer(program.source, speller.comments)
    for unit, edits in changes:
        speller(splicer, unit, program.units).spell(edits)
    return splicer.text_edits()


def _require_writable(expr: Expr, type: str | None) -> None:
    if isinstance(expr, Const) and not can_hold(expr, type):
        raise Unspellable
    if isinstance(expr, Op) and any(isinstance(part, Const) for part in subexpressions(expr)):
        raise Unspellable


def _end_of(instr: Instr) -> int:
    """Just after its semicolon, which a comment may stand before."""
    match = _END.match(instr.text, instr.range[1]) if instr.range else None
    assert match
    return match.end()


def _changes_by_index(edits: Sequence[Edit]) -> dict[int, list[Edit]]:
    """The edits that change an instruction in its place."""
    changes: dict[int, list[Edit]] = {}
    for edit in edits:
        if isinstance(edit, Decide | Retarget | SetDest | Substitute):
            changes.setdefault(edit.index, []).append(edit)
    return changes


class _Speller(ABC):
    """Spells the edits of one function."""

    comments: re.Pattern[str]

    def __init__(self, splicer: Splicer, unit: Unit, units: list[Unit]) -> None:
        self._splicer, self._unit, self._units = splicer, unit, units
        self._instrs = unit.function.instrs

    @abstractmethod
    def spell(self, edits: Sequence[Edit]) -> None: ...

    def _name(self, name: str | None, prefix: str = "t") -> str:
        if name is None:  # every jump names its targets, and every call keeps its result
            raise Unspellable
        return self._splicer.name(self._unit, name, prefix)

    def _quoted_unit(self, quote: Quote) -> Unit:
        return next(unit for unit in self._units if unit.function.name == quote.function)

    @lazy
    def _types(self) -> dict[str, str | None]:
        return variable_types(self._unit.function)

    def _type_of(self, new: New) -> str | None:
        """A function with no annotations gets none."""
        if new.type or not new.args or not any(self._types.values()):
            return new.type
        value = new.args[0]
        if isinstance(value, Const):
            return LITERAL_TYPES[type(value.value)]
        return OPCODES[NAMES[value.op]].gives if isinstance(value, Op) else self._types.get(str(value))


class TextSpeller(_Speller):
    comments = comment_finder("#.*")

    def spell(self, edits: Sequence[Edit]) -> None:
        self._carried = self._splicer.carried_comments(self._unit, edits, _TRAILING_COMMENT)
        for index, news in insertions(edits).items():
            self._insert(index, news)
        for edit in edits:
            if isinstance(edit, Delete | Cut):
                instr = self._instrs[edit.index]
                assert instr.range
                end = instr.range[1] if instr.kind is Kind.LABEL else _end_of(instr)
                self._splicer.remove(self._unit.span(edit.index, (instr.range[0], end)))
        for index, own in _changes_by_index(edits).items():
            self._splicer.replace(self._unit.span(index), self._text(index, own))

    def _value(self, expr: Expr, type: str | None) -> str:
        _require_writable(expr, type)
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
                splices.append((*instr.dest_range, self._name(edit.dest)))
            elif isinstance(edit, Substitute):
                places = places_of(instr, edit.old)
                if isinstance(edit.old, str) and isinstance(edit.new, str):
                    splices += [(*where, self._name(edit.new)) for where in places]
                elif instr.kind is Kind.ASSIGN and edit.old == instr.args[0] and instr.source.split()[0] != "set":
                    opcode = re.compile(r"=\s*").search(instr.text, instr.range[0])
                    assert opcode
                    splices.append((opcode.end(), instr.range[1], self._value(edit.new, instr.type)))
                else:
                    raise Unspellable
        return spliced(_text_of(instr), splices, instr.range[0])

    def _row(self, new: New) -> str:
        if new.kind is Kind.LABEL:
            return f".{self._name(new.name, 'L')}:"
        if new.copy_of is not None:
            text = self._text(new.copy_of, [Retarget(new.copy_of, new.targets)] if new.targets else [])
            return f"{text};{self._carried.pop(new.copy_of, '')}"
        if new.quote:
            unit = self._quoted_unit(new.quote)
            edits = [*renamings(unit.function.instrs[new.quote.at], new.quote), Retarget(new.quote.at, new.targets)]
            return TextSpeller(self._splicer, unit, self._units)._text(new.quote.at, edits) + ";"
        if new.kind in (Kind.UNDEF, Kind.PHI):
            words = [new.kind.name.lower(), *(self._name(str(arg)) for arg in new.args)]
            words += [f".{self._name(target, 'L')}" for target in new.targets]
            return f"{self._name(new.dest)}{f': {new.type}' if new.type else ''} = {' '.join(words)};"
        if new.kind is Kind.GOTO:
            return f"jmp .{self._name(new.targets[0], 'L')};"
        if new.kind is not Kind.ASSIGN:
            raise Unspellable
        type = self._type_of(new)
        return f"{self._name(new.dest)}{f': {type}' if type else ''} = {self._value(new.args[0], type)};"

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


def _text_of(instr: Instr) -> str:
    assert instr.range
    return instr.text[instr.range[0] : instr.range[1]]


def _as_json_type(type: str) -> object:
    name, _, inner = type.partition("<")
    return {name: _as_json_type(inner[:-1])} if inner else name


class JsonSpeller(_Speller):
    """An instruction that stays keeps its text."""

    comments = re.compile("(?!)")  # JSON has none

    def spell(self, edits: Sequence[Edit]) -> None:
        news = insertions(edits)
        removed = {edit.index for edit in edits if isinstance(edit, Delete | Cut)}
        changes, rows = _changes_by_index(edits), []
        for index, instr in enumerate(self._instrs):
            rows += [self._written(self._new(new)) for new in news.get(index, ())]
            if index not in removed:
                rows.append(self._written(self._edited(instr, changes[index])) if index in changes else _text_of(instr))
        rows += [self._written(self._new(new)) for new in news.get(len(self._instrs), ())]
        whole = self._unit.span(0).to(self._unit.span(len(self._instrs) - 1))
        self._splicer.overwrite(whole, self._separator().join(rows) or None)

    def _separator(self) -> str:
        first = self._unit.span(0)
        if len(self._instrs) > 1:
            second = self._unit.span(1)
            return self._splicer.source.slice(Span(first.end_line, first.end_column, second.line, second.column))
        return f",\n{self._splicer.indentation(first.line)}" if self._splicer.starts_line(first) else ", "

    def _written(self, fields: Fields) -> str:
        """Laid out like the function's first instruction."""
        model = _text_of(self._instrs[0])
        if "\n" not in model:
            return json.dumps(fields, sort_keys=True, separators=None if '": ' in model else (",", ":"))
        margin = self._splicer.indentation(self._unit.span(0).line)
        step = indentation(model.split("\n")[1]).removeprefix(margin)
        return json.dumps(fields, sort_keys=True, indent=step).replace("\n", "\n" + margin)

    def _value(self, expr: Expr, type: str | None) -> Fields:
        _require_writable(expr, type)
        if isinstance(expr, Op):
            return {"op": NAMES[expr.op], "args": [self._name(str(arg)) for arg in expr.args]}
        if not isinstance(expr, Const):
            return {"op": "id", "args": [self._name(str(expr))]}
        if isinstance(expr.value, float) and not math.isfinite(expr.value):
            raise Unspellable
        return {"op": "const", "value": chr(expr.value) if isinstance(expr.value, Char) else expr.value}

    def _edited(self, instr: Instr, edits: Sequence[Edit]) -> Fields:
        if instr.kind is Kind.UNREAD:
            raise Unspellable
        fields: Fields = json.loads(_text_of(instr))
        is_set, renamed = fields.get("op") == "set", {}
        for edit in edits:
            if isinstance(edit, Decide):
                return {"op": "jmp", "labels": [instr.targets[not edit.outcome]]}
            if isinstance(edit, Retarget) and edit.targets:
                fields["labels"] = [self._name(target, "L") for target in edit.targets]
            elif isinstance(edit, SetDest) and not is_set:
                fields["dest"] = self._name(edit.dest)
            elif isinstance(edit, Substitute) and edit.old in instr.reads and isinstance(edit.new, str):
                renamed[self._name(str(edit.old))] = self._name(edit.new)
            elif (
                isinstance(edit, Substitute) and instr.kind is Kind.ASSIGN and edit.old == instr.args[0] and not is_set
            ):
                kept = {key: value for key, value in fields.items() if key not in ("args", "value")}
                fields = kept | self._value(edit.new, instr.type)
            elif not isinstance(edit, Retarget):
                raise Unspellable
        if renamed and "args" in fields:  # the first argument of `set` is not read
            fields["args"][is_set:] = [renamed.get(name, name) for name in fields["args"][is_set:]]
        return fields

    def _new(self, new: New) -> Fields:
        if new.kind is Kind.LABEL:
            return {"label": self._name(new.name, "L")}
        if new.copy_of is not None:
            return self._edited(self._instrs[new.copy_of], [Retarget(new.copy_of, new.targets)])
        if new.quote:
            instr = self._quoted_unit(new.quote).function.instrs[new.quote.at]
            return self._edited(instr, [*renamings(instr, new.quote), Retarget(new.quote.at, new.targets)])
        if new.kind is Kind.GOTO:
            return {"op": "jmp", "labels": [self._name(new.targets[0], "L")]}
        if new.kind not in (Kind.ASSIGN, Kind.UNDEF, Kind.PHI):
            raise Unspellable
        type = self._type_of(new)
        value: Fields = self._value(new.args[0], type) if new.kind is Kind.ASSIGN else {"op": new.kind.name.lower()}
        if new.kind is Kind.PHI:
            value["args"] = [self._name(str(arg)) for arg in new.args]
            value["labels"] = [self._name(target, "L") for target in new.targets]
        return {"dest": self._name(new.dest), **value, **({"type": _as_json_type(type)} if type else {})}
