"""Lowers the statements of a function, reusing what each was lowered to before."""

from collections.abc import Container, Mapping, Sequence
from typing import Any

from tacls.read.llvm.body import Body
from tacls.read.llvm.lowering.memory import global_variable
from tacls.read.llvm.lowering.values import as_format, expression, is_undefined, operation, promising, tag
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row
from tacls.read.llvm.syntax.statements import Statement
from tacls.read.parsing.mistakes import unread
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind, Place
from tacls.represent.ir.library import SET_ERRNO, TAKE_A_PRINTING_FORMAT
from tacls.represent.ir.operators import LOAD
from tacls.represent.ir.program import Function

_COMPUTING = frozenset({"binary", "unary", "compare", "cast", "compute", "address"})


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


class Lowering:
    def __init__(self, statement: Statement, module: Module, position: int, dest: str, values: Container[str]) -> None:
        """`dest` is the name of its result, and `values` are all that its function defines."""
        assert statement.instruction
        self._instruction = instruction = statement.instruction
        self._tokens, self._module = statement.tokens, module
        self._operands = operands = instruction.operands
        self._args = tuple([expression(each, module, position) for each in operands])
        pairs = zip(self._args, operands, strict=True)
        self._places: list[Place] = [(arg, *each.range) for arg, each in pairs if isinstance(arg, str | Const)]
        others = [name for name in instruction.others if name.text in values]
        self._args += tuple([name.text for name in others])
        self._places += [(name.text, *name.range) for name in others]
        self._result: dict[str, Any] = {"dest": dest or None, "type": instruction.type and instruction.type.key}
        self._result["dest_range"] = instruction.result and instruction.result.range

    def _instr(self, kind: Kind, args: tuple[Expr, ...] = (), **fields: Any) -> Instr:
        """Without what is attached to it, which would fill the tables."""
        where = self._tokens.starts[0], self._instruction.range[1]
        fields.setdefault("places", tuple(self._places) if args else ())
        return Instr(kind, args=args, text=self._tokens.text, range=where, **fields)

    def _assignment(self, value: Op) -> Instr:
        self._places.append((value, *self._instruction.range))
        return self._instr(Kind.ASSIGN, (value,), **self._result)

    def _naming_labels(self, kind: Kind, args: tuple[Expr, ...] = (), **fields: Any) -> Instr:
        labels = self._instruction.labels
        targets, ranges = tuple([each.text[1:] for each in labels]), tuple([each.range for each in labels])
        return self._instr(kind, args, targets=targets, target_ranges=ranges, **fields)

    def of_variable(self, name: str) -> Instr:
        """For an instruction whose pointer stands for this variable."""
        instruction = self._instruction
        if instruction.form == "alloca":
            return self._instr(Kind.DECLARE, dest=name, name=name, dest_range=self._result["dest_range"])
        pointer = self._operands[-1].range
        if instruction.form == "load":
            value = promising(name, instruction)
            return self._instr(Kind.ASSIGN, (value,), places=((name, *pointer),), **self._result)
        if instruction.form == "store":
            places = tuple([place for place in self._places if place[1:] != pointer])
            return self._instr(Kind.ASSIGN, self._args[:1], dest=name, dest_range=pointer, places=places)
        if instruction.callee.startswith("@llvm.lifetime.start"):
            return self._instr(Kind.DECLARE, dest=name, name=name, dest_range=pointer)
        return self._instr(Kind.NOP)

    def instrs(self) -> tuple[Instr, ...]:
        instruction, args = self._instruction, self._args
        form, type = instruction.form, instruction.subject.text if instruction.subject else ""
        if form in _COMPUTING:
            return (self._assignment(operation(instruction, args)),)
        if form == "phi":
            values = tuple([promising(arg, instruction) for arg in args])
            return (self._naming_labels(Kind.PHI, values, **self._result),)
        if form == "alloca":
            return (self._instr(Kind.ALLOC, (tag(type), *args), **self._result),)
        if instruction.is_plain_access and form == "store":
            return (self._instr(Kind.STORE, (args[1], tag(type), args[0])),)
        if instruction.is_plain_access:
            return (self._assignment(Op(LOAD, (args[0], tag(" ".join([type, *instruction.promises]))))),)
        if form == "return":
            return (self._instr(Kind.RETURN, args),)
        if instruction.opcode == "br":
            return (self._naming_labels(Kind.BRANCH if args else Kind.GOTO, args),)
        if instruction.opcode == "switch":
            return (self._naming_labels(Kind.CHOOSE, args[:1], name="switch", places=tuple(self._places[:1])),)
        if instruction.opcode == "unreachable":
            return (self._instr(Kind.HALT),)
        return self._with_effects()

    def _call(self, callee: str, args: tuple[Expr, ...]) -> Instr:
        # With its `@`, a name is none of the library's.
        name = callee if self._module.is_unlike_the_library_s(callee) else callee[1:]
        if name in TAKE_A_PRINTING_FORMAT and self._operands[1:] and not self._module.defines(callee):
            args = (as_format(self._operands[1], args[0], self._module), *args[1:])
        where = self._operands[0].range
        call = self._instr(Kind.CALL, args, name=name, name_range=where, count=len(args), **self._result)
        call.sets_errno = name in SET_ERRNO
        return call

    def _with_effects(self) -> tuple[Instr, ...]:
        instruction, args = self._instruction, self._args
        if instruction.callee:
            first = self._call(instruction.callee, args[1:])
        elif instruction.form == "call":
            first = self._instr(Kind.CALL, args, name=INDIRECT, **self._result)
        else:
            name = " ".join([instruction.opcode, *(instruction.flags[:1] if instruction.form != "opaque" else ())])
            first = self._instr(Kind.UNKNOWN, args, name=name, **self._result)
        if instruction.labels:
            return first, self._naming_labels(Kind.CHOOSE, name=instruction.opcode)
        return (first, self._instr(Kind.RETURN)) if instruction.is_terminator else (first,)
