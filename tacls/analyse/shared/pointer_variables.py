"""Which variables a function treats as pointers. TAC has no types, so only their use can tell."""

from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import ADD, POINTER_ADD, ROW, SUB
from tacls.represent.ir.storage import accesses

_MEMORY = " memory"  # stands for every cell, so that a pointer can be followed through one


def pointer_variables(flow: Flow) -> set[str]:
    """Those that are given an address, and those from which an address that is accessed may come."""
    storage = flow.get(Effects).storage
    values: dict[str, list[Expr]] = {_MEMORY: list(storage.addressed)}
    for instr in flow.instrs:
        if instr.dest and instr.kind in (Kind.ASSIGN, Kind.PHI):
            values.setdefault(instr.dest, []).extend(instr.args)
        elif instr.kind is Kind.STORE:
            values[_MEMORY].append(instr.args[-1])
    given_addresses = _given_addresses(flow, values) | storage.outside

    found: set[str] = set()
    pending = [address[0] for instr in flow.instrs for address in accesses(instr)]
    while pending:
        expr = pending.pop()
        if isinstance(expr, str) and expr not in found:
            found.add(expr)
            pending += values.get(expr, ())
        elif isinstance(expr, Op) and expr.op.loads:
            pending.append(_MEMORY)
        elif isinstance(expr, Op) and (summands := _summands(expr)):
            # In `p + i`, the address is the operand that is known to be one, or else the first.
            known = [each for each in summands if isinstance(each, Address) or each in given_addresses]
            pending += known or [each for each in summands if isinstance(each, str | Op)][:1]
    return (found | given_addresses) - storage.outside - storage.sizes.keys() - {_MEMORY}


def _summands(expr: Expr) -> tuple[Expr, ...]:
    """The operands whose address it may hold."""
    if not isinstance(expr, Op):
        return (expr,)
    keeps_first = expr.op in (SUB, POINTER_ADD, ROW) or expr.op.opcode is Opcode.INSIDE
    return expr.args if expr.op is ADD else expr.args[:1] if keeps_first else ()


def _given_addresses(flow: Flow, values: dict[str, list[Expr]]) -> set[str]:
    outside = flow.get(Effects).storage.outside
    pending = [instr.dest for instr in flow.instrs if instr.dest and instr.kind is Kind.ALLOC]
    copied_to: dict[Expr, list[str]] = {}
    for name in values.keys() - {_MEMORY}:
        for source in (each for value in values[name] for each in _summands(value)):
            copied_to.setdefault(source, []).append(name)
            if isinstance(source, Address) or source in outside:
                pending.append(name)
    found: set[str] = set()
    while pending:
        if (name := pending.pop()) not in found:
            found.add(name)
            pending += copied_to.get(name, ())
    return found
