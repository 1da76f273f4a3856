"""An index into an array whose size is known."""

from collections.abc import Iterator
from typing import NamedTuple

from tacls.analyse.queries.chain_search import definitions_of
from tacls.analyse.shared.variables import Mentions
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, Operator

DEEPEST = 8  # assignments that an address is followed through
ZERO = const(0)


class Array(NamedTuple):
    name: str
    size: int
    made_at: int | None = None  # None if that is outside the function
    unit: str = "element"  # what the size and an index count


class Access(NamedTuple):
    at: int
    written: Expr  # the load, or else the part of the instruction that comes nearest
    array: Array
    subscript: Expr  # in terms of the variables as they are just before the instruction


def moved(offset: Expr, more: Expr, op: Operator = ADD) -> Expr:
    return more if offset == ZERO and op is ADD else offset if more == ZERO else Op(op, (offset, more))


def addresses_in(instr: Instr) -> Iterator[tuple[Expr, tuple[Expr, ...], int]]:
    """What is written for each access, the operands of its address, and its bytes if it has a type."""
    yield from ((op, op.args, op.op.type.size) for op in instr.operations if op.op.loads)
    if instr.kind is Kind.STORE:
        yield instr.args[-2], instr.args[:-1], instr.stores.size
    elif instr.kind is Kind.CALL and instr.name == "scanf":  # it writes to each `&a[i]`
        rows = (arg for arg in instr.args if isinstance(arg, Op) and arg.op.opcode is Opcode.ROW)
        yield from ((row.args[1], row.args[:2], row.op.type.size) for row in rows if row.args[2] == const(1))


def only_definition(flow: Flow, name: str, at: int) -> int | None:
    function, assignments = flow.function, flow.get(Mentions).assignments.get(name, [])
    if len(assignments) == 1 and name not in function.params and name not in function.inputs:
        return assignments[0]
    sources = definitions_of(flow, at, name) if assignments else []
    return sources[0] if len(sources) == 1 else None
