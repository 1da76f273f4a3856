"""Flattens any C, for a listing with `# addresses: bytes`.

Each integer becomes the 64-bit one with the same value, but that an `unsigned long` keeps only its bits. So a narrower
result needs a cast, unless what follows uses no more than its low bits. A variable whose address is taken moves to
memory from `alloc`.
"""

from tacls.read.front_end import Parsed
from tacls.read.tac.reading.byte_words import (
    CASTS,
    CELL_NAMES,
    COMMAND_LINE,
    FROM_ADDRESS,
    LOADS,
    POINTERS,
    TO_ADDRESS,
    UNSIGNED,
)
from tacls.represent.control_flow.flow import Flow
from tacls.represent.interpreter.given import takes_a_command_line
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const, subexpressions
from tacls.represent.ir.instructions import EXITS, Instr, Kind
from tacls.represent.ir.library import COPY, VOLATILE
from tacls.represent.ir.opcodes import Opcode, Trait
from tacls.represent.ir.operators import ADD, AND, DIV, LT, MUL, OR, SUB, TO_FLOAT, TO_FLOAT32, TO_INT, operator
from tacls.represent.ir.program import TOP, Function, Program, Static
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.types import F32, F64, I32, I64, PLAIN, U64, Type
from tacls.represent.ir.values import Callee, wrap
from tacls.transform.to_tac.flatten import Flattener
from tacls.transform.to_tac.from_c import FromC
from tacls.transform.to_tac.listing import Names, Routine

_ALL_BITS = 64
_ZERO, _ONE = const(0), const(1)
_RESULT = " stored"  # holds a result on its way to memory
# The low bits of their results depend only on the low bits of their operands.
_MAY_CARRY = frozenset({Opcode.ADD, Opcode.SUB, Opcode.MUL, Opcode.NEG, Opcode.INVERT, Opcode.SHL})
_BITWISE = frozenset({Opcode.AND, Opcode.OR, Opcode.XOR})
_WITHOUT_SIGN = {Opcode[word[1:].upper()]: op for word, op in UNSIGNED.items()}


def global_memory(program: Program, names: Names) -> list[New]:
    """It is all made first, since C may take an address above the definition."""
    types = dict(program.context.global_types)
    sizes = {
        names.address_of[names.of[name]]: _cell(types.get(name, I32)).size
        for name in sorted(program.context.addressed_globals)
    }
    for instr in program.functions[TOP].instrs if TOP in program.functions else ():
        if size := _size_of_global(program.functions[TOP], instr):
            name = names.of[instr.dest or ""]
            sizes[name] = max(size, sizes.get(name, 0))
    return [New(Kind.ALLOC, name, (const(size), _ZERO)) for name, size in sizes.items()]


def _size_of_global(function: Function, instr: Instr) -> int | None:
    """If the instruction makes a global array or struct."""
    is_global = function.name == TOP and instr.kind is Kind.ALLOC and not instr.name and instr.dest in function.globals
    count = _integer(instr.args[0]) if is_global else None
    return count and count * _cell(instr.stores).size


def _c_type(type: Type) -> Type:
    return I32 if type.bare == PLAIN else type.bare


def _cell(type: Type) -> Type:
    return I64 if type.bare == U64 else _c_type(type)


def _integer(expr: Expr) -> int | None:
    expr = expr.constant if isinstance(expr, Named) else expr
    return int(expr.value) if isinstance(expr, Const) and isinstance(expr.value, int) else None


def _holds(type: Type, other: Type) -> bool:
    """Whether each value of the other type stays as it is."""
    has_room = type.bits > other.bits and (other.is_unsigned or not type.is_unsigned)
    return type.bits == _ALL_BITS or type == other or has_room


def needs_zeros(program: Program) -> bool:
    """C may copy a member that was never written, and a load in TAC may not."""
    instrs = [instr for function in program.functions.values() for instr in function.instrs]
    copied = (op.args[0] for instr in instrs for op in instr.operations if op.op.opcode is Opcode.AS_IS)
    return program.context.semantics.starts_at_zero or any(isinstance(each, Op) for each in copied)


class InBytes(FromC):
    def __init__(self, program: Parsed, flow: Flow, names: Names) -> None:
        super().__init__(program, flow, names)
        function = flow.function
        types = dict(program.context.global_types) | function.types
        types |= {name: static.type for name, static in function.statics.items()}
        self._in_memory = {name: types.get(name, I32) for name in sorted(Storage(function).addressed)}
        parts = (part for instr in function.instrs for arg in instr.args for part in subexpressions(arg))
        constants = (part.constant.value for part in parts if isinstance(part, Named))
        self._callees = {value for value in constants if isinstance(value, Callee)}

    def _variable(self, name: str) -> str:
        function = self._function
        if takes_a_command_line(function) and name == function.params[1]:
            return COMMAND_LINE
        return self._names.numbered(name) if name in self._callees else super()._variable(name)

    def _address(self, name: str) -> str:
        # TAC would take a name that the top level has too for a global.
        is_shadowing = name in self._function.params and name in self._top_names
        return self._names.address_of[self._variables[name] + "_param" * is_shadowing]

    def statics(self) -> list[str]:
        return [
            self._address(name) if name in self._in_memory else self._variables[name] for name in self._function.statics
        ]

    def first_values(self) -> list[New]:
        statics = self._function.statics
        for name, static in statics.items():
            self._first_value(name, static)
        for instr in (instr for static in statics.values() for instr in static.setup):
            self._instruction(instr, 0)
        return self._body

    def _first_value(self, source: str, static: Static) -> None:
        if static.size is None and source not in self._in_memory:
            super()._first_value(source, static)
            return
        name, size = self._variables[source] if static.size else self._address(source), _cell(static.type).size
        self._body.append(New(Kind.ALLOC, name, (const((static.size or 1) * size), _ZERO)))
        for at, value in static.cells.items():
            self._store(self._named(self._moved(name, const(at), size)), static.type, value)

    def _prologue(self) -> None:
        super()._prologue()
        function = self._function
        for name, type in self._in_memory.items():
            if name not in function.globals:
                self._body.append(New(Kind.ALLOC, self._address(name), (const(_cell(type).size), _ZERO)))
            if name in (*function.params, *function.inputs):
                args = (self._address(name), self._variables[name])
                self._body.append(New(Kind.STORE, args=args, type=CELL_NAMES[_cell(type)]))

    def routine(self) -> Routine:
        routine = super().routine()
        return routine._replace(body=routine.body + self._outputs())

    def _outputs(self) -> list[New]:
        """A run prints variables, so those that have moved to memory are read back."""
        moved = (name for name in self._function.outputs if name in self._in_memory)
        return [New(Kind.ASSIGN, self._variables[name], (self._value(name),)) for name in moved]

    def _instruction(self, instr: Instr, index: int) -> None:
        kind, dest, args = instr.kind, instr.dest, instr.args
        only_marks = kind is Kind.DECLARE or (kind is Kind.CALL and instr.name == VOLATILE)
        if only_marks or _size_of_global(self._function, instr):
            return
        if dest in self._in_memory:
            if kind is not Kind.ASSIGN:
                self._instruction(instr.changed(dest=_RESULT), index)
            self._store(self._address(dest), self._in_memory[dest], args[0] if kind is Kind.ASSIGN else _RESULT)
        elif kind is Kind.STORE:
            self._store(self._location(args[:-1], instr.stores), instr.stores, args[-1])
        elif kind is Kind.ALLOC and dest:
            self._allocate(instr, self._variables[dest])
        elif kind is Kind.READ and dest:
            self._body.append(New(kind, read := self._names.numbered("t")))
            self._body.append(New(Kind.ASSIGN, self._variables[dest], (Op(CASTS["int32"], (read,)),)))
        else:
            self._body += self._outputs() if kind in EXITS else []
            super()._instruction(instr, index)

    def _store(self, address: Expr, type: Type, value: Expr) -> None:
        cell = _cell(type)
        stored = self._named(self._low_bits(value, cell.bits if cell.is_integer else _ALL_BITS))
        self._body.append(New(Kind.STORE, args=(address, stored), type=CELL_NAMES[cell]))

    def _allocate(self, instr: Instr, dest: str) -> None:
        size = self._named(self._scaled(self._operand(instr.args[0]), _cell(instr.stores).size))
        if not instr.name:
            self._body.append(New(Kind.ALLOC, dest, (size, _ZERO)))
        elif instr.name == "calloc":
            self._body.append(New(Kind.CALL, dest, (size, _ONE), name="calloc"))
        else:
            self._body.append(New(Kind.CALL, dest, (size,), name=instr.name))

    def _call(self, instr: Instr, dest: str | None) -> None:
        is_copy = instr.name == COPY and "memmove" not in self._defined
        super()._call(instr.changed(name="memmove") if is_copy else instr, dest)

    def _named(self, value: Expr) -> Expr:
        """As an operand."""
        return self._saved(value.op, *value.args) if isinstance(value, Op) else value

    def _value(self, expr: Expr) -> Expr:
        return self._low_bits(expr, _ALL_BITS)

    def _low_bits(self, expr: Expr, needed: int) -> Expr:
        """A value with at most one operator. If it is an integer, only this many of its bits need be right."""
        if isinstance(expr, str) and expr in self._in_memory:
            return Op(LOADS[_cell(self._in_memory[expr])], (self._address(expr),))
        if isinstance(expr, Address):
            return self._address(expr.name)
        if isinstance(expr, Op):
            return self._operation(expr, needed)
        if isinstance(expr, str):
            return self._variables[expr]
        if isinstance(expr, Named) and POINTERS.get(expr.name) == expr:
            return expr
        value = (expr.constant if isinstance(expr, Named) else expr).value
        if isinstance(value, Callee):
            name = self._names.of[value] if value in self._defined else value
            return Named(name, const(Callee(name)))
        return const(wrap(int(value), _ALL_BITS)) if isinstance(value, int) else super()._value(expr)

    def _operation(self, expr: Op, needed: int) -> Expr:
        op, opcode, args = expr.op, expr.op.opcode, expr.args
        if opcode in (Opcode.RETYPE, Opcode.AS_IS, Opcode.LITERAL, Opcode.KEEP):
            return self._value(args[0])
        if op.loads:
            return Op(LOADS[_cell(op.type)], (self._location(args, op.type),))
        if opcode is Opcode.FIELD:
            return self._moved(self._operand(args[0]), self._operand(args[1]), 1)
        if opcode is Opcode.ROW:
            base, index, width = map(self._operand, args)
            if (known := _integer(width)) is None:
                index, known = self._saved(MUL, index, width), 1
            return self._moved(base, index, known * _cell(op.type).size)
        if opcode is Opcode.DISTANCE:
            first, second, width = map(self._operand, args)
            size, difference = self._named(self._scaled(width, _cell(op.type).size)), Op(SUB, (first, second))
            return difference if size == _ONE else Op(DIV, (self._named(difference), size))
        if opcode is Opcode.CONVERT:
            source = F64 if op.untyped is TO_INT else _c_type(op.type)  # that one is for floats too
            return self._converted(args[0], source, _c_type(op.gives), needed)
        if _c_type(op.type).is_integer and not op.is_logical:
            return self._on_integers(opcode, _c_type(op.type), args, needed)
        result = Op(operator(opcode), tuple(map(self._operand, args)))
        is_rounded = op.type.bare == F32 and result.op in (ADD, SUB, MUL, DIV)
        return Op(TO_FLOAT32, (self._named(result),)) if is_rounded else result

    def _on_integers(self, opcode: Opcode, type: Type, args: tuple[Expr, ...], needed: int) -> Expr:
        is_cut = opcode in _MAY_CARRY or (opcode in _BITWISE and needed <= type.bits)
        bits = min(needed, type.bits) if is_cut else _ALL_BITS
        first = self._named(self._low_bits(args[0], bits))
        if Trait.SHIFTS in opcode.traits:
            rest = [self._count(args[1], type)]
        else:
            rest = [self._named(self._low_bits(arg, bits)) for arg in args[1:]]
        op = _WITHOUT_SIGN.get(opcode, operator(opcode)) if type == U64 else operator(opcode)
        may_overflow = opcode is Opcode.DIV and type == I32 and _integer(rest[0]) in (None, -1)
        result = Op(op, (first, *rest))
        return self._fitted(result, type, needed) if opcode in _MAY_CARRY or may_overflow else result

    def _count(self, count: Expr, type: Type) -> Expr:
        """Of a shift. It is taken modulo the width."""
        count = self._named(self._low_bits(count, 8))
        if (known := _integer(count)) is not None:
            return const(known % type.bits)
        return count if type.bits == _ALL_BITS else self._saved(AND, count, const(type.bits - 1))

    def _fitted(self, value: Expr, type: Type, needed: int) -> Expr:
        if (known := _integer(value)) is not None:
            return const(_cell(type).fitted(known))
        return value if needed <= type.bits else Op(CASTS[CELL_NAMES[type]], (self._named(value),))

    def _converted(self, value: Expr, source: Type, type: Type, needed: int) -> Expr:
        if type.is_pointer:
            number = self._operand(value)
            return POINTERS["NULL"] if number == _ZERO else Op(TO_ADDRESS, (number,))
        if type.is_float:
            return self._as_float(self._operand(value), source, type)
        if not source.is_integer:
            return self._fitted(
                Op(FROM_ADDRESS if source.is_pointer else TO_INT, (self._operand(value),)), type, needed
            )
        if _holds(type, source):
            return self._low_bits(value, needed)
        return self._fitted(self._low_bits(value, min(needed, type.bits)), type, needed)

    def _as_float(self, number: Expr, source: Type, type: Type) -> Expr:
        cast = TO_FLOAT32 if type == F32 else TO_FLOAT
        if source != U64 or (_integer(number) or -1) > 0:
            return Op(cast, (number,))
        # One that looks negative is halved first. It keeps its last bit, so that it rounds the same.
        is_large = self._saved(LT, number, _ZERO)
        half = self._saved(OR, self._saved(UNSIGNED["ushr"], number, is_large), self._saved(AND, number, is_large))
        return Op(MUL, (self._saved(cast, half), self._saved(ADD, is_large, _ONE)))

    def _location(self, operands: tuple[Expr, ...], type: Type) -> Expr:
        """The address of a load or a store."""
        base, *index = map(self._operand, operands)
        return self._named(self._moved(base, index[0], _cell(type).size)) if index else base

    def _moved(self, base: Expr, index: Expr, size: int) -> Expr:
        offset = self._named(self._scaled(index, abs(size)))
        return base if offset == _ZERO else Op(SUB if size < 0 else ADD, (base, offset))

    def _scaled(self, count: Expr, size: int) -> Expr:
        if (known := _integer(count)) is not None:
            return const(wrap(known * size, _ALL_BITS))
        return count if size == 1 else Op(MUL, (count, const(size)))


class AsWritten(Flattener):
    """For TAC that counts bytes already."""

    def _value(self, expr: Expr) -> Expr:
        if not isinstance(expr, Op):
            return self._variables[expr] if isinstance(expr, str) else expr
        return self._value(expr.args[0]) if expr.op.is_implied else Op(expr.op, tuple(map(self._operand, expr.args)))

    def _instruction(self, instr: Instr, index: int) -> None:
        super()._instruction(instr, index)
        if instr.kind is Kind.STORE:
            self._body[-1] = self._body[-1]._replace(type=CELL_NAMES[instr.stores])
