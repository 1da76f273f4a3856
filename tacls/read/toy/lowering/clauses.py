"""Lowers each kind of clause that a statement can have.

The result is cached, so whatever else it depends on comes in as the last argument.
"""

from collections.abc import Hashable

from tacls.read.parsing.grammar import Node, ungrouped
from tacls.read.parsing.made_up import OUT
from tacls.read.toy.lowering.expressions import Expressions
from tacls.read.toy.lowering.memory import creation, variable
from tacls.read.toy.meaning.initializers import scalar_value
from tacls.read.toy.meaning.symbols import UNKNOWN
from tacls.read.toy.meaning.types import VOID, CType, spelled
from tacls.read.toy.meaning.values import number, type_error
from tacls.read.toy.syntax.shapes import initializer, name_in
from tacls.represent.ir.expressions import Const
from tacls.represent.ir.instructions import Kind

SWITCHED = " switched"
CASE = " case"  # starts the label of a case


def effects(out: Expressions, node: Node, _: Hashable) -> None:
    out.discard(node)


def condition(out: Expressions, node: Node, how: Hashable) -> None:
    inner = ungrouped(node)
    is_truth = inner.kind == "variable" and out.symbols.get(out.tokens.words[inner.first], UNKNOWN).role == "literal"
    if how != "if" and (inner.kind == "literal" or is_truth):  # `while (1)` says that there is no test
        value = out.scalar(node).expr
        if isinstance(value, Const) and (value.value or how == "do"):
            if value.value and how == "do":
                out.goto(OUT)
            return
    out.jump(node, how == "do", OUT, out.statement)


def switched(out: Expressions, node: Node, _: Hashable) -> None:
    value = number(out.value(node), where := out.tokens.range(node))
    if value.type.is_float:
        raise type_error(f"switch takes an integer, not {spelled(value.type.plain)}", where)
    out.emit(Kind.ASSIGN, SWITCHED, value)


def returned(out: Expressions, node: Node, type: Hashable) -> None:
    """`type` is None outside functions."""
    values = []
    for child in node.nodes:
        value, where = out.value(child), out.tokens.range(child)
        if type == VOID and value.type != VOID:
            raise type_error("A void function cannot return a value", where)
        if type != VOID:
            values.append(out.passed(value, type, where) if isinstance(type, CType) else number(value, where))
    out.emit(Kind.RETURN, None, *values)


def leave(out: Expressions, node: Node, _: Hashable) -> None:
    out.emit(Kind.GOTO, None, targets=(OUT,))


def declarator(out: Expressions, node: Node, how: Hashable) -> None:
    """`resets` starts a scalar unassigned, where an earlier run of the scope may have left a value."""
    assert isinstance(how, tuple)
    (symbol, resets, lengths), initial, where = how, initializer(node), out.tokens.range(name_in(node) or 0)
    out.compute_lengths(lengths)
    if initial and symbol.type.is_aggregate:
        out.initialize_aggregate(symbol, initial, where)
        return
    for instr in creation(symbol) if resets or symbol.type.is_aggregate else ():
        out.add(instr, None if symbol.is_split else where)
    if initial:
        out.initialize(variable(symbol), where, scalar_value(out.tokens, initial), node)


def parameter(out: Expressions, node: Node, how: Hashable) -> None:
    assert isinstance(how, tuple)
    symbol, lengths = how
    out.statement = out.tokens.range(node)
    out.compute_lengths(lengths)
    if symbol.is_split:
        out.split_parameter(symbol)
