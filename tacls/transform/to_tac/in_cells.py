"""Flattens C whose memory can do without its types, so that an index counts elements, as in a textbook."""

from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Const, Expr, Op, by_value, const
from tacls.represent.ir.formats import as_bytes
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, SUB, TO_FLOAT, TO_FLOAT32, TO_INT, TO_INT8
from tacls.represent.ir.types import F32, F64, I8, PLAIN
from tacls.represent.ir.values import wrap
from tacls.transform.to_tac.cell_types import narrowed
from tacls.transform.to_tac.from_c import FromC

_CONVERSIONS = {PLAIN: TO_INT, I8: TO_INT8, F32: TO_FLOAT32, F64: TO_FLOAT}


class InCells(FromC):
    def _instruction(self, instr: Instr, index: int) -> None:
        if instr.kind not in (Kind.NOP, Kind.DECLARE):
            args = (narrowed(arg, self._flow.semantics) for arg in instr.args)
            instr = instr.with_args(tuple(self._untyped(arg, instr.kind is Kind.CALL) for arg in args), ())
        super()._instruction(instr, index)

    def _untyped(self, expr: Expr, is_argument: bool = False) -> Expr:
        if not isinstance(expr, Op):
            return expr
        op, opcode = expr.op, expr.op.opcode
        if opcode in (Opcode.RETYPE, Opcode.AS_IS):
            return self._untyped(expr.args[0], is_argument)
        if opcode is Opcode.LITERAL:
            return self._characters(by_value(expr.args[0]))
        args = tuple(map(self._untyped, expr.args))
        if opcode is Opcode.ROW and args[2] in (const(1), const(-1)) and not is_argument:
            return Op(ADD if args[2] == const(1) else SUB, args[:2])
        if opcode is Opcode.CONVERT:
            return Op(_CONVERSIONS[op.gives.bare], args)
        return Op(op.on(F32) if op.type.bare == F32 and not op.loads and opcode is not Opcode.ROW else op.untyped, args)

    def _characters(self, text: Expr) -> str:
        assert isinstance(text, Const) and isinstance(text.value, str)
        name, codes = self._names.numbered("t"), [wrap(ord(byte), 8) for byte in as_bytes(text.value)]
        self._body.append(New(Kind.ALLOC, name, (const(len(codes) + 1), const(0))))
        self._body += [New(Kind.STORE, args=(name, const(at), const(code))) for at, code in enumerate(codes)]
        self._variables[name] = name
        return name
