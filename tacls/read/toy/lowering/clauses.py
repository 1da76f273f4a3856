"""Lowers each kind of clause that a statement can have.

The result is cached, so whatever else it depends on comes in as the last argument.
"""

from collections.abc import Hashable
from math import prod

from tacls.read.parsing.grammar import Mistake, Node, ungrouped
from tacls.read.parsing.made_up import OUT
from tacls.read.toy.lowering.expressions import Expressions
from tacls.read.toy.meaning.declarations import Layout, initializer, scalar_value
from tacls.read.toy.meaning.symbols import UNKNOWN
from tacls.read.toy.meaning.values import FLOAT_TYPES, Typed, as_plain, constant, converted, scalar, zero_of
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
    value, where = out.scalar(node), out.tokens.range(node)
    if value.type in FLOAT_TYPES:
        raise Mistake(f"switch takes an integer, not {value.type}", where, "type-error")
    out.emit(Kind.ASSIGN, SWITCHED, as_plain(value, where))


def returned(out: Expressions, node: Node, type: Hashable) -> None:
    """`type` is None outside functions."""
    values = []
    for child in node.nodes:
        value, where = out.value(child), out.tokens.range(child)
        if type == "void" and value.type != "void":
            raise Mistake("A void function cannot return a value", where, "type-error")
        if type != "void":
            value = scalar(value, where)
            values.append(converted(value, str(type), where) if type else as_plain(value, where))
    out.emit(Kind.RETURN, None, *values)


def leave(out: Expressions, node: Node, _: Hashable) -> None:
    out.emit(Kind.GOTO, None, targets=(OUT,))


def declarator(out: Expressions, node: Node, how: Hashable) -> None:
    """`resets` starts a scalar unassigned, where an earlier run of the scope may have left a value."""
    assert isinstance(how, tuple)
    (symbol, resets), initial, where = how, initializer(node), out.tokens.range(node.first)
    if symbol.dimensions:
        zero = Typed(zero_of(symbol.type), symbol.type)
        out.emit(Kind.ALLOC, symbol.name, constant(prod(symbol.dimensions)), zero, dest_range=where)
        for offset, cell in Layout(out.tokens, out.symbols, symbol, initial).cells if initial else ():
            if not isinstance(cell, Typed):
                cell = converted(out.scalar(cell), symbol.type, out.tokens.range(cell))
            out.emit(Kind.STORE, None, Typed(symbol.name, symbol.type), constant(offset), cell)
        return
    if resets:
        out.emit(Kind.DECLARE, symbol.name, dest_range=where)
    if initial:
        out.initialize(symbol.name, symbol.type, node.first, scalar_value(out.tokens, initial), node)
