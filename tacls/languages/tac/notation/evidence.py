"""What one line shows of its file's conventions."""

import re
from typing import NamedTuple

from tacls.ir.expressions import is_temporary
from tacls.ir.instructions import JUMPS, Kind
from tacls.ir.storage import indexed_names
from tacls.languages.tac.lines import Line
from tacls.languages.tac.notation.conventions import OPERATIONS, family
from tacls.languages.tac.notation.jumps import target_of
from tacls.languages.tac.notation.phrases import is_operand
from tacls.languages.tac.notation.rows import Field, Row
from tacls.languages.tac.notation.sketches import Sketch
from tacls.languages.tac.notation.translation import Name, is_literal, is_whole_number
from tacls.languages.tac.notation.vocabulary import JUMP_ROLES, RELATIONS, Role, meaning

Clue = tuple[str, str]  # a topic, and a word or ""

_JUMP_WORD = re.compile(r"(?:go\s*to|then|else|branch|jump|jmp)\W+(?:label\s+)?([\w.$@%]+)", re.IGNORECASE)
_TRIPLE = re.compile(r"\(\d+\)")
_TOPICS = {Role.PARAM: "param", Role.CALL: "call", Role.POP: "pop", Role.PUSH: "push"}
_TOPICS |= {Role.LOAD: "load", Role.STORE: "load"}


class Evidence(NamedTuple):
    clues: tuple[Clue, ...]
    names: tuple[str, ...]  # of the variables that it reads or assigns
    row: Row | None = None
    family: str | None = None


def evidence_of(sketch: Sketch) -> Evidence:
    if sketch.evidence is None:
        sketch.evidence = _foreign(sketch) if sketch.is_foreign else _house(sketch.line)
    assert isinstance(sketch.evidence, Evidence)
    return sketch.evidence


def _house(line: Line) -> Evidence:
    clues, names = list[Clue](), list[str]()
    if line.header:
        clues += [("function", line.header.name), *(("variable", name) for name, _ in line.header.params or ())]
    if line.directive and line.directive.key == "inputs":
        clues += [("variable", word) for word, _ in line.directive.words]
    for instr in line.instrs:
        names += (*instr.reads, instr.dest) if instr.dest else instr.reads
        if instr.dest and meaning(instr.dest).role is not Role.UNKNOWN:
            clues.append(("variable", instr.dest))
        if instr.kind in JUMPS:
            clues += [("target", target) for target in instr.targets if target]
        elif instr.kind is Kind.LABEL:
            clues.append(("label", instr.name))
        elif instr.kind is Kind.CALL:
            clues += [("call", ""), ("called", instr.name)]
        elif instr.kind is Kind.PARAM:
            clues.append(("param", ""))
        elif instr.touches_memory:
            clues += [("array", name) for name in indexed_names(instr)]
    if "//" in line.text and line.instrs:
        clues.append(("slashes", ""))
    return Evidence(tuple(clues), tuple(names))


def _foreign(sketch: Sketch) -> Evidence:
    parts, line = sketch.parts, sketch.line
    if sketch.headings:
        return Evidence((("headings", " ".join(sketch.headings)),), ())
    if sketch.divisor and not line.mistake:
        is_plain = is_temporary(line.instrs[-1].dest or "") and (
            sketch.divisor.isdigit() or is_temporary(sketch.divisor)
        )
        return Evidence((("divisor", "" if is_plain else sketch.divisor),), _house(line).names)
    # A line that parses may well mean what the grammar says.
    clues = (
        [clue for clue in _house(line).clues if clue[0] in ("target", "called", "call", "param")] if line.tree else []
    )
    clues += [("label", label.text) for label in parts.labels]
    clues += [("tag", label.text) for label in parts.labels[:1] if parts.code.text]
    clues += [("target", target) for target in _JUMP_WORD.findall(parts.code.text)]
    if parts.header:
        names = [part.field.text for part in parts.header.parts if isinstance(part, Name)]
        return Evidence((*clues, *(("function", name) for name in names[:1])), tuple(names[1:]))
    items = parts.items
    if (
        len(items) > 2
        and items[1].text in ("=", ":=", "←", "<-")
        and is_operand(items[0])
        and not (parts.row and parts.row.op.text == "=")
    ):
        clues += [("variable", items[0].text), *[("call", "")] * (meaning(items[2].text).role is Role.CALL)]
        clues += [("pop", "")] * (meaning(items[2].text).role is Role.POP)
        return Evidence(tuple(clues), tuple(item.text for item in items))
    row = parts.row
    if row is None:
        return Evidence(tuple(clues), ())
    operands = [*row.operands, *(row.results or ())]
    names_ = () if row.role is Role.DECLARE else tuple(field.text for field in operands)
    return Evidence((*clues, *_row_clues(row, operands)), names_, row, family(row))


def _row_clues(row: Row, operands: list[Field]) -> list[Clue]:
    (role, detail), word, kin = row.meaning, row.op.text.lower(), family(row)
    clues: list[Clue] = [(_TOPICS[role], "")] if role in _TOPICS else []
    clues += [("load", "")] * word.startswith(("loada", "storea"))
    if not operands and role not in JUMP_ROLES:
        clues.append(("alone", target_of(row.op).text))
    if role is Role.LABEL and operands:
        clues.append(("label", target_of(operands[-1]).text))
    elif role is Role.CALL and row.bracketed:
        clues += [("called", field.text) for field in operands[:1] if not is_temporary(field.text)]
    elif role is Role.FUNCTION:
        clues += [("function", field.text) for field in operands[:1]]
    elif role in JUMP_ROLES or role is Role.UNKNOWN:
        clues += [("target", target_of(field).text) for field in operands if role in JUMP_ROLES]
        if role is Role.BRANCH and len(operands) > 1:
            first, last = (is_whole_number(target_of(operands[end])) for end in (0, -1))
            clues += [("target first" if first else "target last", "")] * (first != last)
            clues += [("target first", "")] * (
                len(operands) == 4 and meaning(operands[1].text).role is Role.BINARY and first
            )
    elif role is Role.BLOCK and detail in ("endif", "endwhile"):
        clues.append(("block", ""))
    elif role is Role.COMPARE and len(operands) == 2:
        clues.append(("flags", ""))
    elif role is Role.COPY and len(operands) == 2 and word != "=":
        clues.append(("other copy", ""))
    elif role is Role.DECLARE or role is Role.GET_ELEMENT:
        clues += [
            ("array", field.text) for field in operands if not is_temporary(field.text) and not is_literal(field)
        ][:1]
    elif role is Role.SET_ELEMENT and len(operands) == 3:
        clues += [(f"stored {column}", field.text) for column, field in enumerate(operands)]
    if role is Role.BINARY and kin == OPERATIONS:
        clues.append(("three", word))
        ends = operands[0], operands[-1]
        if all(map(is_literal, ends)):  # one of the two must be the result
            clues += [("hashed", "")] * any(end.text[0] == "#" for end in ends)
            clues += [("numbered", "")] * (detail not in RELATIONS and len(ends[1].text) > 2 and ends[1].text.isdigit())
    elif role is Role.BINARY and kin and row.filled.rstrip("_") == "xx" and word not in ("-", "minus"):
        clues.append(("two", word if not row.bracketed and row.filled == "xx" else ""))
    return clues + [("triple", "")] * (
        role not in JUMP_ROLES and any(_TRIPLE.fullmatch(field.text) for field in operands)
    )
