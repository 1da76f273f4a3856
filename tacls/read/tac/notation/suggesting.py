"""Proposes what an undecided shape of line may mean, as lessons for the user to choose from."""

import re
from collections.abc import Iterator
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from tacls.read.tac.notation.conventions import OPERATIONS, Conventions, Known, family
from tacls.read.tac.notation.items import is_operand
from tacls.read.tac.notation.rows import Field, is_blank
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.teaching import RESULT_COLUMN, spelling
from tacls.read.tac.notation.translating import translated
from tacls.read.tac.notation.translation import is_literal
from tacls.read.tac.notation.vocabulary import RELATIONS, nearest_operator
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import is_generated_label
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.diffing import spliced

_TARGET = "$L"
_MEANINGS_OF_SYMBOLS = {"**": ("{} ** {}", "{} * *{}"), "//": ("floordiv({}, {})", "{} / {}")}

Holes = dict[Field, str]


class Choice(NamedTuple):
    title: str  # written out for the user's own line
    pattern: str
    house: str


@lru_cache(256)
def meanings_of_opaque(sketch: Sketch, line: Line, result_first: bool) -> list[Choice]:
    """The likeliest first."""
    opaque, last = next(instr for instr in line.instrs if instr.kind is Kind.OPAQUE), line.instrs[-1]
    items = [item for item in _items(sketch) if item.start not in range(*opaque.name_range or (0, 0))]
    named = {*opaque.reads, opaque.dest, *last.targets}
    operands = [item for item in items if is_operand(item) and not is_blank(item)]
    operands = [item for item in operands if item.text in named or is_literal(item) or item is operands[-1]]
    holes = _holes(operands)
    holes |= {item: _TARGET for item in operands if item.text in last.targets}
    result = next((hole for item, hole in holes.items() if (item.start, item.end) == opaque.dest_range), None)
    values = [hole for hole in holes.values() if hole not in (_TARGET, result)]
    relation = next((item for item in items if item.text in RELATIONS), None)
    if _TARGET in holes.values():
        holes |= {relation: "$op"} if relation else {}
        meanings = list(_jumps(values, "$op" if relation else None))
    elif result or len(values) == 3:
        result = result or values.pop(0 if result_first else -1)
        meanings = [f"{result} = {value}" for value in _values(opaque.name, values)]
        meanings += [f"read {result}"] * (not values)
    else:
        meanings = ["label $a"] * (
            len(operands) == 1 and is_generated_label(operands[0].text) and not is_literal(operands[0])
        )
        meanings += _statements(opaque.name, values)
    return _choices(sketch, holes, meanings)


@lru_cache(256)
def meanings_of_unsure(sketch: Sketch, conventions: Conventions, known: Known) -> list[Choice]:
    """For a row whose result or target may stand at either end: our reading, and then the other."""
    row = sketch.parts.row
    kin = row and family(row)
    turned = conventions._replace(
        result_first=conventions.result_first ^ {kin or ""}, target_first=not conventions.target_first
    )
    lines = [translated(sketch, each, known) for each in (conventions, turned)]
    if not row or any(line.mistake or not line.tokens for line in lines):
        return []
    holes = _holes(row.operands)
    by_place = {operand.start: hole for operand, hole in holes.items()}
    meanings = [
        " ".join(by_place.get(start, word) for word, start in zip(tokens.words, tokens.starts, strict=True))
        for tokens in (line.tokens for line in lines)
        if tokens
    ]
    choices = _choices(sketch, holes, meanings) if len(set(meanings)) == 2 else []
    if kin != OPERATIONS:
        return choices
    columns = ("first", "last") if OPERATIONS in conventions.result_first else ("last", "first")
    return [Choice(choice.title, RESULT_COLUMN, column) for choice, column in zip(choices, columns, strict=False)]


def _holes(operands: list[Field]) -> Holes:
    return {operand: f"${letter}" for operand, letter in zip(operands, ascii_lowercase, strict=False)}


def _items(sketch: Sketch) -> list[Field]:
    """Where a row has its word in quotes, so has it its names."""
    row, items = sketch.parts.row, sketch.parts.statement_items
    return [row.op, *row.operands] if row and any(item.text[1:-1] == row.op.text for item in items) else items


def _choices(sketch: Sketch, holes: Holes, meanings: list[str]) -> list[Choice]:
    """Only those that would work as lessons."""
    code, found = sketch.parts.statement, []
    splices = [(item.start, item.end, hole) for item, hole in holes.items()]
    pattern = " ".join(re.sub(r"""(['"])(\$\w+)\1""", r"\2", spliced(code.text, splices, code.start)).split())
    texts = {hole: item.text for item, hole in holes.items()}
    for house in dict.fromkeys(meanings):
        try:
            works = spelling(pattern, house).applied(sketch.parts.statement_items)
        except ValueError:
            continue
        shown = re.sub(r"\$\w+", lambda hole: texts[hole[0]], house)
        found += [Choice(f"Read {' '.join(code.text.split())} as {shown}", pattern, house)] * bool(works)
    return found


def _jumps(values: list[str], relation: str | None) -> Iterator[str]:
    if len(values) == 2 and not relation:
        yield from (f"if {values[0]} {each} {values[1]} goto {_TARGET}" for each in RELATIONS)
    elif values and len(values) <= 2:
        yield from (f"{word} {f' {relation} '.join(values)} goto {_TARGET}" for word in ("if", "ifFalse"))
    elif not values:
        yield from (f"goto {_TARGET}", f"if ? goto {_TARGET}")


def _values(word: str, values: list[str]) -> list[str]:
    if len(values) == 1:
        return [_call(word, values), *values, f"-{values[0]}", f"alloc {values[0]}"]
    if len(values) != 2:
        return [_call(word, values)]
    operators = [*filter(None, [nearest_operator(word)]), *"+-*/%<", "=="]
    forms = _MEANINGS_OF_SYMBOLS.get(word) or (*(f"{{}} {each} {{}}" for each in operators), "{}[{}]")
    return [*(form.format(*values) for form in forms), _call(word, values)]


def _statements(word: str, values: list[str]) -> list[str]:
    if len(values) == 1:
        return [*(f"{keyword} {values[0]}" for keyword in ("param", "print", "read", "return")), "nop"]
    if len(values) == 2:
        return ["$a = $b", "$b = $a", _call(word, values), "nop"]
    return [_call(word, values), "nop"] if values else ["nop", "halt", "return"]


def _call(word: str, values: list[str]) -> str:
    name = "".join(char for char in word if char.isalnum() or char == "_")
    return f"{name}({', '.join(values)})" if name else ""
