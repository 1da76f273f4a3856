"""Spells IR edits as changes to Bril's JSON form. An instruction that stays keeps its text."""

import json
import math
import re
from collections.abc import Sequence
from typing import Any

from tacls.read.bril.opcodes import NAMES, variable_types
from tacls.read.bril.spelling import require_writable, type_of_new
from tacls.read.front_end import Changes
from tacls.read.writing.text_changes import Splicer, insertions, renamings
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, New, Retarget, SetDest, Substitute, Unspellable
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Unit
from tacls.represent.ir.values import Char
from tacls.represent.text.source import Source, Span, TextEdit, indentation

Fields = dict[str, Any]
_NO_COMMENTS = re.compile("(?!)")


def spell(source: Source, units: list[Unit], changes: Changes) -> list[TextEdit]:
    splicer = Splicer(source, _NO_COMMENTS)
    for unit, edits in changes:
        _Speller(splicer, unit, units).spell(edits)
    return splicer.text_edits()


def _text_of(instr: Instr) -> str:
    assert instr.range
    return instr.text[instr.range[0] : instr.range[1]]


def _as_json_type(type: str) -> object:
    name, _, inner = type.partition("<")
    return {name: _as_json_type(inner[:-1])} if inner else name


class _Speller:
    def __init__(self, splicer: Splicer, unit: Unit, units: list[Unit]) -> None:
        self._splicer, self._unit, self._units = splicer, unit, units
        self._instrs = unit.function.instrs
        self._types = variable_types(unit.function)

    def spell(self, edits: Sequence[Edit]) -> None:
        news = insertions(edits)
        removed = {edit.index for edit in edits if isinstance(edit, Delete | Cut)}
        changes: dict[int, list[Edit]] = {}
        for edit in edits:
            if isinstance(edit, Decide | Retarget | SetDest | Substitute):
                changes.setdefault(edit.index, []).append(edit)
        rows = []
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

    def _name(self, name: str | None, prefix: str = "t") -> str:
        if name is None:  # every jump names its targets, and every call keeps its result
            raise Unspellable
        return self._splicer.name(self._unit, name, prefix)

    def _value(self, expr: Expr, type: str | None) -> Fields:
        require_writable(expr, type)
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
            function = next(unit.function for unit in self._units if unit.function.name == new.quote.function)
            instr = function.instrs[new.quote.at]
            return self._edited(instr, [*renamings(instr, new.quote), Retarget(new.quote.at, new.targets)])
        if new.kind is Kind.GOTO:
            return {"op": "jmp", "labels": [self._name(new.targets[0], "L")]}
        if new.kind not in (Kind.ASSIGN, Kind.UNDEF, Kind.PHI):
            raise Unspellable
        type = type_of_new(new, self._types)
        value: Fields = self._value(new.args[0], type) if new.kind is Kind.ASSIGN else {"op": new.kind.name.lower()}
        if new.kind is Kind.PHI:
            value["args"] = [self._name(str(arg)) for arg in new.args]
            value["labels"] = [self._name(target, "L") for target in new.targets]
        return {"dest": self._name(new.dest), **value, **({"type": _as_json_type(type)} if type else {})}
