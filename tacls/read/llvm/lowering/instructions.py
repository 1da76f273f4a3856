"""Lowers one instruction."""

from collections.abc import Container
from typing import Any

from tacls.read.llvm.lowering.values import as_format, expression, operation, promising, tag
from tacls.read.llvm.module import Module
from tacls.read.llvm.syntax.statements import Statement
from tacls.represent.ir.expressions import Const, Expr, Op
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind, Place
from tacls.represent.ir.library import SET_ERRNO, TAKE_A_PRINTING_FORMAT
from tacls.represent.ir.operators import LOAD

_COMPUTING = frozenset({"binary", "unary", "compare", "cast", "compute", "address"})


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
        call = self._instr(
            Kind.CALL, args, name=name, name_range=self._operands[0].range, count=len(args), **self._result
        )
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
