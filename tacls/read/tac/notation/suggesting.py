"""Proposes what an opaque statement may mean, as lessons for the user to choose from."""

from string import ascii_lowercase

from tacls.read.tac.notation.items import is_operand
from tacls.read.tac.notation.rows import Field, is_blank
from tacls.read.tac.notation.sketches import Sketch
from tacls.represent.ir.instructions import Instr
from tacls.represent.text.diffing import spliced

_TARGET = "$L"
_JUMP_WORDS = ("goto", "go", "to")
_MEANINGS_OF_SYMBOLS = {"**": ("{} ** {}", "{} * *{}"), "//": ("floordiv({}, {})",)}


def suggested_lessons(sketch: Sketch, opaque: Instr, targets: tuple[str | None, ...]) -> list[tuple[str, str]]:
    """The statement with holes for its operands, beside each meaning that fits so many."""
    code, operands = sketch.parts.statement, _operands(sketch, opaque)
    is_word = opaque.name.lstrip("@.")[:1].isalpha()
    if len(operands) > len(ascii_lowercase) or not (is_word or opaque.name in _MEANINGS_OF_SYMBOLS):
        return []
    holes = {
        operand: _TARGET if operand.text in targets else f"${letter}"
        for operand, letter in zip(operands, ascii_lowercase, strict=False)
    }
    pattern = spliced(code.text, [(operand.start, operand.end, hole) for operand, hole in holes.items()], code.start)
    result = next((hole for operand, hole in holes.items() if (operand.start, operand.end) == opaque.dest_range), None)
    values = [hole for hole in holes.values() if hole not in (_TARGET, result)]
    if _TARGET in holes.values():
        meanings = _jumps(values)
    elif result:
        meanings = [f"{result} = {value}" for value in _values(opaque.name, values)]
    else:
        meanings = _statements(opaque.name, values) if is_word else []
    return [(" ".join(pattern.split()), meaning) for meaning in meanings]


def _operands(sketch: Sketch, opaque: Instr) -> list[Field]:
    word = range(*opaque.name_range or (0, 0))
    items = (item for item in sketch.parts.statement_items if item.start not in word)
    return [item for item in items if is_operand(item) and not is_blank(item) and item.text.lower() not in _JUMP_WORDS]


def _jumps(values: list[str]) -> list[str]:
    if len(values) == 1:
        return [f"{word} {values[0]} goto {_TARGET}" for word in ("if", "ifFalse")]
    if len(values) == 2:
        return [f"if {values[0]} {relation} {values[1]} goto {_TARGET}" for relation in ("<", "==", ">")]
    return [] if values else [f"goto {_TARGET}"]


def _values(word: str, values: list[str]) -> list[str]:
    if word in _MEANINGS_OF_SYMBOLS:
        return [form.format(*values) for form in _MEANINGS_OF_SYMBOLS[word]] if len(values) == 2 else []
    return [_call(word, values), *values] if len(values) == 1 else [_call(word, values)]


def _statements(word: str, values: list[str]) -> list[str]:
    if len(values) == 1:
        return [f"{keyword} {values[0]}" for keyword in ("param", "print", "read")]
    if len(values) == 2:
        return ["$a = $b", "$b = $a", _call(word, values)]
    return [_call(word, values)] if values else ["nop", "halt"]


def _call(word: str, values: list[str]) -> str:
    name = "".join(char for char in word if char.isalnum() or char == "_")
    return f"{name}({', '.join(values)})"
