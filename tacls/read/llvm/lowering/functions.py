"""Lowers the statements of a function, reusing what each was lowered to before."""

from collections.abc import Mapping, Sequence

from tacls.read.llvm.body import Body
from tacls.read.llvm.lowering.instructions import Lowering
from tacls.read.llvm.lowering.values import is_undefined
from tacls.read.llvm.lowering.variables import global_variable
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.parsing.unread_text import unread
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Function


def lower_function(
    function: Function, body: Body, rows: Sequence[Row], variables: Mapping[str, str], module: Module
) -> list[int]:
    """Gives the index of the first instruction at or after each position, and then the number of instructions."""
    instrs, lines, indexes = function.instrs, function.lines, [0]
    unlabelled = {block.positions.start: block.name for block in body.blocks if not block.has_label}
    for position in range(1, body.stop):
        row, line = rows[position], body.lines[position]
        indexes.append(len(instrs))
        if position in unlabelled:
            instrs.append(Instr(Kind.LABEL, name=unlabelled[position].removeprefix("%"), starts_block=True))
            lines.append(line)
        earlier = row.lowered
        still_holds = earlier is not None and earlier[0] == variables.get(row.pointer)
        for instr in earlier[1] if earlier and still_holds else _lowered(row, body, position, variables, module):
            instrs.append(instr)
            lines.append(line)
    indexes += [len(instrs)] * (len(rows) + 1 - len(indexes))
    is_cut_off = body.stop == len(rows)
    if is_cut_off or (body.blocks and body.last_of(body.blocks[-1]).is_obscure):  # nobody knows how it goes on
        tokens = body.statements[body.stop - 1].tokens
        instrs.append(unread(tokens.text, tokens.whole, ()))
        lines.append(body.lines[body.stop - 1])
    return indexes


def _lowered(row: Row, body: Body, position: int, variables: Mapping[str, str], module: Module) -> tuple[Instr, ...]:
    statement, instruction = row.statement, row.statement.instruction
    variable = variables.get(row.pointer)
    if instruction is None:
        found = _without_instruction(statement, variables)
        is_reusable = statement.kind != "bad"
    else:
        lowering = Lowering(statement, module, position, body.names[position], body.definitions)
        name = variable or (row.access and global_variable(row.access, module))
        found = (lowering.of_variable(name),) if name else lowering.instrs()
        has_own_name = body.names[position] == statement.name
        is_reusable = has_own_name and not instruction.others and not any(map(is_undefined, instruction.operands))
    if is_reusable:
        row.lowered = variable, found
    return found


def _without_instruction(statement: Statement, variables: Mapping[str, str]) -> tuple[Instr, ...]:
    text, whole = statement.tokens.text, statement.tokens.whole
    if statement.kind == "label" and statement.defines:
        name, where = statement.defines
        return (Instr(Kind.LABEL, name=name[1:], text=text, range=whole, name_range=where, starts_block=True),)
    named = (variables[each.text] for each in statement.locals if each.text in variables)
    return (unread(text, whole, named),) if statement.kind == "bad" else ()
