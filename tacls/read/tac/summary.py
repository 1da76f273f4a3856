"""Shows how a file was read: one line in the house notation, or all that was inferred."""

import re
from bisect import bisect_left, bisect_right
from typing import Any

from tacls.read.parsing.function_summary import program_described
from tacls.read.tac.notation.conventions import OPERATIONS, family
from tacls.read.tac.notation.rows import Row
from tacls.read.tac.notation.vocabulary import Role
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.byte_words import CELL_NAMES, STORING
from tacls.read.tac.remarks import opaque_shapes
from tacls.read.tac.writing.printing import HOUSE, declaration
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Op, is_hidden
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind

_SEPARATORS = {",": "commas", "|": "bars", " ": "spaces"}


def _in_house_notation(instr: Instr) -> str:
    dest, args = f"{instr.dest} = " if instr.dest else "", ", ".join(map(HOUSE.expr, instr.args))
    if instr.kind is Kind.LABEL:
        return f"{instr.name}:"
    if instr.kind is Kind.DECLARE:
        return declaration(instr, instr.name)
    if instr.kind is Kind.OPAQUE:
        return f"{dest}opaque {instr.name}({args})"
    if instr.kind is Kind.CALL and ((instr.name == INDIRECT and instr.count is None) or not instr.args):
        callee = f"*{args}" if instr.args else instr.name
        return f"{dest}call {callee}" + ("" if instr.count is None else f", {instr.count}")
    if instr.kind is Kind.PHI and not instr.targets:
        return f"{dest}phi({args})"
    if instr.kind is Kind.CHOOSE and instr.targets == (None,):
        return "goto ?"
    operands = tuple(
        each.args[0] if isinstance(each, Op) and each.op in STORING.values() else each for each in instr.args
    )
    return HOUSE.statement(
        New(instr.kind, instr.dest, operands, instr.targets, instr.name, CELL_NAMES.get(instr.stores))
    )


def _bare(text: str) -> str:
    return re.sub(r"[\s();]", "", text)


def read_as(program: ParsedListing, number: int) -> str | None:
    line = program.lines[number]
    if line.skipped and not line.instrs:
        return ""
    placed = zip(program.units, program.segments, strict=True)
    owners = [unit for unit, segment in placed if 0 <= number - unit.line < len(segment.lines)]
    if line.mistake or not owners or any(each.span.line == number for each in program.errors if line.block):
        return None
    function, first = owners[-1]
    if function.name_span and number == first and (line.is_translated or not line.header or not line.header.scoped):
        return f"func {function.name}({', '.join(function.params)})"
    if line.footer:
        return "end" if line.is_translated else None
    own = function.instrs[bisect_left(function.lines, number - first) : bisect_right(function.lines, number - first)]
    shown = [instr for instr in own if instr.kind is not Kind.LABEL] or [each for each in own if each.name_range]
    if line.block:
        shown = [instr for instr in own if instr.range is None or instr in shown]
    if not shown:
        return "nop" if line.is_translated and not line.instrs else None
    formal = line.instrs and line.instrs[-1].kind is Kind.PARAM and shown[-1].kind is Kind.DECLARE
    text = f"parameter {shown[-1].name}" if formal else "; ".join(map(_in_house_notation, shown))
    written = "".join(dict.fromkeys(instr.source for instr in shown))
    is_house = not line.is_translated and (_bare(text) == _bare(written) or _has_house_words(shown, written))
    return None if is_house else re.sub(r"(?<=[ (])[ ]+|^ ", "", text)


def _has_house_words(instrs: list[Instr], written: str) -> bool:
    """Some statements of the house notation are several instructions, or have two spellings."""
    is_compound = any(is_hidden(name or "") for instr in instrs for name in (instr.dest, *instr.targets))
    is_bare_call = _bare(written).endswith(instrs[-1].name) and "()" in written
    return is_compound or is_bare_call or written.startswith(("declare ", "global "))


def summary(program: ParsedListing) -> dict[str, Any]:
    """docs/json.md lists the fields."""
    lines, dialect, rows = program.lines, program.reading.dialect, _computing_rows(program)
    shapes = reversed(opaque_shapes(lines, program.landmarks.opaque))
    opaque: dict[str, dict[str, Any]] = {instr.name: {"word": instr.name, "line": at + 1} for at, instr in shapes}
    skipped = (at for at, line in enumerate(lines) if line.skipped and not line.instrs)
    return program_described(program, _form(program, rows), skipped) | {
        "columns": _columns(program, rows),
        "numbering": _numbering(program),
        "sigils": [*dialect.sigils.marks, *(f"#{stem}" for stem in sorted(dialect.sigils.hashed))],
        "taught": len(dialect.spellings),
        "opaque": sorted(opaque.values(), key=lambda each: each["line"]),
    }


def _computing_rows(program: ParsedListing) -> list[Row]:
    pairs = zip(program.lines, program.reading.sketches, strict=True)
    rows = (sketch.parts.row for line, sketch in pairs if line.is_row)
    return [row for row in rows if row and row.role in (Role.BINARY, Role.COPY, Role.LOAD)]


def _form(program: ParsedListing, rows: list[Row]) -> str:
    dialect = program.reading.dialect
    infix = sum(instr.kind is Kind.ASSIGN for line in program.lines if not line.is_row for instr in line.instrs)
    if len(rows) <= infix:
        return "C--" if dialect.cmm else "Decaf" if dialect.decaf else "infix statements"
    row = next((row for row in rows if row.role is Role.BINARY), rows[0])
    if row.results is not None:
        return "opcodes, with an arrow before the result"
    has_its_form = row.bracketed or row.separator == "|" or not row.op.text[0].isalpha()
    is_quadruple = has_its_form or any("_" in each.filled for each in rows)
    kind = "triples" if program.reading.conventions.triples else "quadruples" if is_quadruple else "opcodes"
    return f"{kind}, parted by {_SEPARATORS[row.separator]}" if kind != "opcodes" else kind


def _columns(program: ParsedListing, rows: list[Row]) -> list[str]:
    conventions = program.reading.conventions
    if not any(row.role is Role.BINARY or family(row) for row in rows):
        return []
    if conventions.triples:
        return ["operator", "operand", "operand"]
    is_first = OPERATIONS in conventions.result_first
    return ["operator", "result", "operand", "operand"] if is_first else ["operator", "operand", "operand", "result"]


def _numbering(program: ParsedListing) -> dict[str, Any] | None:
    if program.numbering:
        counts = "lines" if program.numbering.counts_lines else "statements"
        return {"first": program.numbering.first, "printed": False, "counts": counts}
    first = next((line.number for line in program.lines if line.number), None)
    return first and {"first": int(first["digits"]), "printed": True, "counts": "statements"}
