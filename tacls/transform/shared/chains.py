"""Chains: operands joined by one associative operator, such as `a + b - c` or `a * b * c`.

Three-address code spreads a chain over several statements. A statement is absorbed into the chain if nothing else
reads its result, so that it goes when the chain is written anew.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tacls.analyse.analyses.algebraic_values import CHAINS, AlgebraicValues
from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.integer_variables import Integers
from tacls.analyse.analyses.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.normal_forms import Value
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Expr, Op, is_hidden, variables
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.operators import NEG, Operator
from tacls.transform.shared.dependences import FARTHEST, writers

_MOST_OPERANDS = 16
_MOST_OPERATIONS = 64  # in one statement


class Operand(NamedTuple):
    expr: Expr
    sign: int  # -1 for one that is subtracted
    value: Value
    read_at: int


class Chain(NamedTuple):
    at: int  # the instruction where it ends
    expr: Op  # what that instruction writes of it
    op: Operator
    operands: tuple[Operand, ...]
    absorbed: tuple[int, ...] = ()


def chain_ends(flow: Flow) -> list[Chain]:
    """One for each operator, with nothing absorbed yet. Each comes before those that could be part of it."""
    found, certainties, integers = [], flow.get(Certainties), flow.get(Integers)
    for index, instr in reversed(list(enumerate(flow.instrs))):
        is_understood = instr.kind is not Kind.PHI and instr.kind not in NOT_UNDERSTOOD
        if not (0 < len(instr.operations) <= _MOST_OPERATIONS and is_understood and certainties.runs(index)):
            continue
        for expr in dict.fromkeys(instr.operations):
            # What took the place of the `-x` in `-x * y` would need brackets.
            if expr.op in CHAINS and (expr.op is not NEG or expr in instr.args) and _is_written_out(instr, expr):
                op = CHAINS[expr.op][0]
                operands = tuple(operands_of(flow, op, expr, 1, index))
                if len(operands) <= _MOST_OPERANDS and all(integers.holds(each.expr) for each in operands):
                    found.append(Chain(index, expr, op, operands))
    return found


def is_alone(flow: Flow, end: Chain) -> bool:
    """Whether it is one operation, with no other computed just for it. Most are, and they need no search."""
    return not any(isinstance(arg, Op) or (arg, end.at) in flow.get(_single_uses) for arg in end.expr.args)


def operands_of(flow: Flow, op: Operator, expr: Expr, sign: int, index: int) -> Iterator[Operand]:
    """Those within one statement."""
    if isinstance(expr, Op) and expr.op in CHAINS and CHAINS[expr.op][0] == op:
        for arg, own_sign in zip(expr.args, CHAINS[expr.op][1], strict=True):
            yield from operands_of(flow, op, arg, sign * own_sign, index)
    else:
        yield Operand(expr, sign, flow.get(AlgebraicValues).of(expr, index), index)


def absorbing(flow: Flow, chain: Chain, most: int = _MOST_OPERANDS, with_copies: bool = False) -> Chain:
    """The chain with up to `most` more statements absorbed.

    Its operands can all be read at its end, unless `with_copies` allows variables whose value must be kept in a copy.
    """
    pending = _only_read_by(flow, chain.operands)
    while pending and most:
        # The latest goes first: in `t = a + b; a = a + 1; x = t + a`, that is what keeps the old `a` readable.
        definition = max(pending)
        operand = pending.pop(definition)
        inner = _operands_of_statement(flow, chain.op, definition, operand.sign)
        fits = 0 < len(inner) <= _MOST_OPERANDS + 1 - len(chain.operands)
        if fits and all((with_copies and isinstance(each.expr, str)) or survives(flow, each, chain) for each in inner):
            position = chain.operands.index(operand)
            operands = (*chain.operands[:position], *inner, *chain.operands[position + 1 :])
            chain, most = chain._replace(operands=operands, absorbed=(*chain.absorbed, definition)), most - 1
            pending |= _only_read_by(flow, inner)
    return chain


def opened(flow: Flow, chain: Chain, operand: Operand, op: Operator) -> Chain:
    """One operand of a chain, as a chain of another operator. What that absorbs comes after what the first did."""
    operands = tuple(operands_of(flow, op, operand.expr, 1, operand.read_at))
    return absorbing(flow, chain._replace(op=op, operands=operands))


def unfolded(flow: Flow, chain: Chain) -> Expr:
    """The chain as one expression, with the absorbed statements written into it."""

    def unfold(expr: Expr, index: int) -> Expr:
        if isinstance(expr, Op):
            return Op(expr.op, tuple(unfold(arg, index) for arg in expr.args))
        definition = flow.get(_single_uses).get((expr, index), -1)
        return unfold(flow.instrs[definition].args[0], definition) if definition in chain.absorbed else expr

    return unfold(chain.expr, chain.at)


def survives(flow: Flow, operand: Operand, chain: Chain) -> bool:
    """Whether it still has its value at the end of the chain, once the absorbed statements have gone."""
    staying = [at for at in range(operand.read_at + 1, chain.at) if at not in chain.absorbed]
    names = variables(operand.expr) if operand.read_at != chain.at else []
    return all(can_be_read(flow, name, chain.at) and not writers(flow, name, staying) for name in names)


def can_be_read(flow: Flow, name: str, index: int) -> bool:
    """Whether a rewrite may add a read of the variable there. C does not order a call and a read beside it."""
    effects = flow.get(Effects)
    unusable = effects.storage.addressed if flow.notation.jumps else effects.shared
    return name not in unusable and not is_hidden(name) and flow.function.is_visible(name, index)


def _is_written_out(instr: Instr, expr: Expr) -> bool:
    """Whether the text has all of it. `x += y` does not, nor does arithmetic on C's unsigned values."""
    return instr.place(expr) is not None and not any(map(is_hidden, variables(expr)))


def _only_read_by(flow: Flow, operands: Sequence[Operand]) -> dict[int, Operand]:
    """The operands whose value is computed just for them, each under the index of the statement that does so."""
    assigned = ((flow.get(_single_uses).get((each.expr, each.read_at)), each) for each in operands)
    return {definition: each for definition, each in assigned if definition is not None}


def _single_uses(flow: Flow) -> dict[tuple[Expr, int], int]:
    """The chain operations whose result is read only once, nearby in their block: by that variable and read."""
    found: dict[tuple[Expr, int], int] = {}
    for indexes in flow.graph.ranges if not flow.has_unknown_effects else ():
        unread: dict[str, int] = {}
        for index in indexes:
            instr = flow.instrs[index]
            for name in instr.reads:
                definition = unread.pop(name, None)
                if definition is not None and index - definition <= FARTHEST and _is_last_read(flow, name, index):
                    found[name, index] = definition
            if instr.dest:
                unread.pop(instr.dest, None)
                if instr.kind is Kind.ASSIGN and isinstance(instr.args[0], Op) and instr.args[0].op in CHAINS:
                    unread[instr.dest] = index
    return found


def _is_last_read(flow: Flow, name: str, index: int) -> bool:
    instr, webs = flow.instrs[index], flow.get(Webs)
    is_needed_later = instr.dest != name and webs.is_live_after(name, index)
    return webs.is_plain(name) and not is_needed_later and sum(variables(arg).count(name) for arg in instr.args) == 1


def _operands_of_statement(flow: Flow, op: Operator, index: int, sign: int) -> list[Operand]:
    """Empty unless it is plain integer arithmetic that ends with this operator."""
    instr = flow.instrs[index]
    is_simple = len(instr.operations) < _MOST_OPERANDS and all(each.op in CHAINS for each in instr.operations)
    if not is_simple or CHAINS[instr.operations[0].op][0] != op or not _is_written_out(instr, instr.args[0]):
        return []
    operands = list(operands_of(flow, op, instr.args[0], sign, index))
    return operands if all(flow.get(Integers).holds(each.expr) for each in operands) else []
