"""Reads the types in declarations, and lowers initialisers."""

from collections.abc import Iterator
from math import prod

from tacls.ir.expressions import Const
from tacls.ir.instructions import Kind
from tacls.ir.operators import evaluate
from tacls.languages.grammar import Mistake, Node, Tokens
from tacls.languages.toy.expressions import Expressions, FollowOn, type_name
from tacls.languages.toy.symbols import Symbol
from tacls.languages.toy.values import SEMANTICS, Typed, constant, converted


def constant_value(tokens: Tokens, node: Node, what: str) -> int:
    try:
        value = evaluate(Expressions(tokens, {}, tokens.whole).scalar(node).expr, {}, SEMANTICS)
    except (Mistake, FollowOn):
        value = None
    if not isinstance(value, Const) or not isinstance(value.value, int):
        message = f"{what} must be an integer constant in the subset of C that tacls reads"
        raise Mistake(message, tokens.range(node), "type-error")
    return value.value


def declared(tokens: Tokens, type: Node, declarator: Node) -> Symbol:
    """A variable or parameter. `float [20] a` and `float a[20]` mean the same."""
    brackets = [node for node in (*declarator.nodes, *type.nodes) if node.kind == "dimension"]
    sizes = [constant_value(tokens, node.nodes[0], "An array's size") if node.nodes else 0 for node in brackets]
    initial = initializer(declarator)
    if sizes and not sizes[0] and initial and initial.kind == "braces" and all(sizes[1:]):
        nested = all(node.kind == "braces" for node in initial.nodes)
        sizes[0] = len(initial.nodes) if nested else -(-len(initial.nodes) // prod(sizes[1:]))
    if any(size <= 0 for size in sizes[declarator.kind == "parameter" :]):
        raise Mistake("This array needs a positive size", tokens.range(declarator), "type-error")
    name = tokens.words[declarator.leaves[0]] if declarator.leaves else ""
    if name and type_name(tokens, type) == "void":
        raise Mistake(f"{name} cannot have the type void", tokens.range(declarator), "type-error")
    return Symbol(name, type_name(tokens, type), tuple(sizes))


def initializer(declarator: Node) -> Node | None:
    return declarator.nodes[-1] if len(declarator.leaves) > 1 else None


def function_symbol(tokens: Tokens, signature: Node) -> Symbol:
    params = [declared(tokens, node.nodes[0], node) for node in signature.nodes[1:]]
    name, type = tokens.words[signature.leaves[0]], type_name(tokens, signature.nodes[0])
    return Symbol(name, type, (), tuple(param for param in params if param.type != "void"))


def lower_declarator(out: Expressions, symbol: Symbol, declarator: Node, resets: bool) -> None:
    """`resets` starts a scalar unassigned, where an earlier run of the scope may have left a value."""
    initial, where = initializer(declarator), out.tokens.range(declarator.first)
    if symbol.dimensions:
        zero = constant(0.0 if symbol.type == "double" else 0)
        out.emit(Kind.ALLOC, symbol.name, constant(prod(symbol.dimensions)), zero, dest_range=where)
        for offset, node in _cells(out.tokens, initial, symbol.dimensions, 0) if initial else ():
            value = converted(out.scalar(node), symbol.type)
            out.emit(Kind.STORE, None, Typed(symbol.name, symbol.type), constant(offset), value)
        return
    if resets:
        out.emit(Kind.DECLARE, symbol.name, dest_range=where)
    if initial and initial.kind == "braces":
        raise Mistake("Only an array takes a list in braces", out.tokens.range(initial), "type-error")
    if initial:
        out.initialize(symbol.name, symbol.type, declarator.first, initial, declarator)


def _cells(tokens: Tokens, braces: Node, dimensions: tuple[int, ...], start: int) -> Iterator[tuple[int, Node]]:
    if braces.kind != "braces" or not dimensions:
        raise Mistake("The braces here do not match the array's shape", tokens.range(braces), "type-error")
    offset, row = 0, prod(dimensions[1:])
    for node in braces.nodes:
        if node.kind == "braces":
            offset = -(-offset // row) * row
        if offset >= prod(dimensions):
            raise Mistake("The array has no room for this value", tokens.range(node), "type-error")
        yield from (
            _cells(tokens, node, dimensions[1:], start + offset) if node.kind == "braces" else [(start + offset, node)]
        )
        offset += row if node.kind == "braces" else 1
