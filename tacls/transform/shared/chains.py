"""Finds chains and writes them anew. A chain is operands joined by one associative operator, such as `a + b - c`.

Three-address code spreads a chain over several statements. A statement is absorbed into the chain if nothing else
reads its result, so that it goes when the chain is written anew.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.analyses.variable_types import Addresses, Integers
from tacls.analyse.queries.algebraic_values import CHAINS, AlgebraicValues, Value
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import BLOCK_LABEL, Delete, Edit, Insert, Substitute
from tacls.represent.ir.expressions import Const, Expr, Op, const, is_hidden, subexpressions, variables
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind
from tacls.represent.ir.operators import ADD, NEG, SUB, Operator
from tacls.represent.ir.values import wrap
from tacls.support.words import shortened
from tacls.transform.shared.dependences import FARTHEST, writers
from tacls.transform.shared.opportunity import Cost
from tacls.transform.shared.placement import NewStatements, inserted

_MOST_OPERANDS = 16
_MOST_OPERATIONS = 64  # in one statement


class Operand(NamedTuple):
    expr: Expr
    sign: int  # -1 for one that is subtracted
    value: Value
    read_at: int


class Chain(NamedTuple):
    flow: Flow
    at: int  # the instruction where it ends
    expr: Op  # what that instruction writes of it
    op: Operator
    operands: tuple[Operand, ...]
    absorbed: tuple[int, ...] = ()

    @property
    def is_alone(self) -> bool:
        """Whether it is one operation, with no other computed just for it. Most are, and they need no search."""
        return not any(isinstance(arg, Op) or (arg, self.at) in self.flow.get(_single_uses) for arg in self.expr.args)

    def absorbing(self, most: int = _MOST_OPERANDS, with_copies: bool = False) -> "Chain":
        """The chain with up to `most` more statements absorbed.

        Its operands can all be read at its end, unless `with_copies` allows variables that must be kept in a copy.
        """
        chain, pending = self, _only_read_by(self.flow, self.operands)
        while pending and most:
            # The latest goes first: in `t = a + b; a = a + 1; x = t + a`, that is what keeps the old `a` readable.
            definition = max(pending)
            operand = pending.pop(definition)
            inner = _operands_of_statement(self.flow, self.op, definition, operand.sign)
            fits = 0 < len(inner) <= _MOST_OPERANDS + 1 - len(chain.operands)
            if fits and all((with_copies and isinstance(each.expr, str)) or chain.keeps(each) for each in inner):
                position = chain.operands.index(operand)
                operands = (*chain.operands[:position], *inner, *chain.operands[position + 1 :])
                chain, most = chain._replace(operands=operands, absorbed=(*chain.absorbed, definition)), most - 1
                pending |= _only_read_by(self.flow, inner)
        return chain

    def opened(self, operand: Operand, op: Operator) -> "Chain":
        """One of its operands, as a chain of another operator. What that absorbs comes after what this one did."""
        operands = tuple(_operands_of(self.flow, op, operand.expr, 1, operand.read_at))
        return self._replace(op=op, operands=operands).absorbing()

    def unfolded(self) -> Expr:
        """As one expression, with the absorbed statements written into it."""

        def unfold(expr: Expr, index: int) -> Expr:
            if isinstance(expr, Op):
                return Op(expr.op, tuple(unfold(arg, index) for arg in expr.args))
            definition = self.flow.get(_single_uses).get((expr, index), -1)
            return unfold(self.flow.instrs[definition].args[0], definition) if definition in self.absorbed else expr

        return unfold(self.expr, self.at)

    def keeps(self, operand: Operand) -> bool:
        """Whether the operand still has its value at the end of the chain, once the absorbed statements have gone."""
        staying = [at for at in range(operand.read_at + 1, self.at) if at not in self.absorbed]
        names = variables(operand.expr) if operand.read_at != self.at else []
        return all(can_be_read(self.flow, name, self.at) and not writers(self.flow, name, staying) for name in names)

    def operations_saved(self, new: Expr) -> int:
        old = (self.expr, *(self.flow.instrs[at].args[0] for at in self.absorbed))
        return sum(map(_operation_count, old)) - _operation_count(new)


def _operation_count(expr: Expr) -> int:
    return sum(isinstance(part, Op) for part in subexpressions(expr))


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
                operands = tuple(_operands_of(flow, op, expr, 1, index))
                if len(operands) <= _MOST_OPERANDS and all(integers.holds(each.expr) for each in operands):
                    found.append(Chain(flow, index, expr, op, operands))
    return found


def _operands_of(flow: Flow, op: Operator, expr: Expr, sign: int, index: int) -> Iterator[Operand]:
    """Those within one statement."""
    if isinstance(expr, Op) and expr.op in CHAINS and CHAINS[expr.op][0] == op:
        for arg, own_sign in zip(expr.args, CHAINS[expr.op][1], strict=True):
            yield from _operands_of(flow, op, arg, sign * own_sign, index)
    else:
        yield Operand(expr, sign, flow.get(AlgebraicValues).of(expr, index), index)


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
    operands = list(_operands_of(flow, op, instr.args[0], sign, index))
    return operands if all(flow.get(Integers).holds(each.expr) for each in operands) else []


def joined(op: Operator, operands: Sequence[Operand]) -> Expr:
    """From left to right."""
    first, *rest = operands
    expr = first.expr if first.sign > 0 else Op(NEG, (first.expr,))
    for each in rest:
        expr = Op(op if each.sign > 0 else SUB, (expr, each.expr))
    return expr


def arranged(flow: Flow, op: Operator, operands: Sequence[Operand]) -> Expr:
    """In the order that a person would choose: what is added, what is subtracted, and then the number."""
    numbers = [each for each in operands if isinstance(each.expr, Const)]
    others = sorted((each for each in operands if each not in numbers), key=lambda each: -each.sign)
    if op is not ADD:
        return joined(op, others + numbers)
    if others and others[0].sign > 0:
        return joined(op, others + [_with_sign_outside(flow, each) for each in numbers])
    if not numbers and not flow.notation.immediates:  # Bril has no negation
        numbers = [others[0]._replace(expr=const(0))]
    return joined(op, [each._replace(expr=const(_signed(flow, each)), sign=1) for each in numbers] + others)


def _signed(flow: Flow, number: Operand) -> int:
    assert isinstance(number.expr, Const)
    return wrap(number.sign * int(number.expr.value), flow.semantics.bits)


def _with_sign_outside(flow: Flow, number: Operand) -> Operand:
    """`x - 3` reads better than `x + -3`."""
    value = _signed(flow, number)
    return number._replace(expr=const(wrap(abs(value), flow.semantics.bits)), sign=-1 if value < 0 else 1)


def may_add_two_addresses(flow: Flow, operands: Sequence[Operand]) -> bool:
    """`p - q + r` is fine for three addresses, but `p + r - q` is a fault."""
    if len(operands) < 3 or all(each.sign > 0 for each in operands):
        return False
    signs = [each.sign for each in operands if flow.get(Addresses).may_be(each.expr)]
    return signs.count(1) > 1 and -1 in signs


def formula(flow: Flow, expr: Expr, index: int) -> str:
    """For a title or a reason. Bril cannot nest operations, so they are shown as in mathematics."""
    return shortened(flow.function.show(expr, index) if flow.notation.immediates else _infix(expr), 60)


def _infix(expr: Expr) -> str:
    if not isinstance(expr, Op):
        return str(expr.value if isinstance(expr, Const) else expr)
    return f" {expr.op.symbol} ".join(f"({_infix(arg)})" if isinstance(arg, Op) else _infix(arg) for arg in expr.args)


def cost_of(edits: Sequence[Edit]) -> Cost:
    """Fewer operations can be more statements, where each number needs one."""
    added = sum(isinstance(edit, Insert) - isinstance(edit, Delete) for edit in edits)
    return Cost.MORE if added > 0 else Cost.FREE


def replacing(chain: Chain, new: Expr) -> list[Edit]:
    flow, instr, edits = chain.flow, chain.flow.instrs[chain.at], list[Edit](map(Delete, chain.absorbed))
    if instr.kind is Kind.ASSIGN and (instr.dest, instr.args[0]) == (new, chain.expr):
        return [*edits, Delete(chain.at)]
    before = NewStatements(flow, (chain.at, chain.expr))
    if flow.notation.jumps and sum(each.op in CHAINS for each in instr.operations) == 1:
        new = _in_three_addresses(new, before)
    return [*edits, *inserted(chain.at, before.news, BLOCK_LABEL + 2), Substitute(chain.at, chain.expr, new)]


def _in_three_addresses(expr: Expr, before: NewStatements) -> Expr:
    """The last operation. The others become statements before it."""
    if not isinstance(expr, Op) or expr.op not in CHAINS:
        return expr
    args = (
        arg if isinstance(arg, Op) and arg.op not in CHAINS else before.operand(_in_three_addresses(arg, before))
        for arg in expr.args
    )
    return Op(expr.op, tuple(args))
