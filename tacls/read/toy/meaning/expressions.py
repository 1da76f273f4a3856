"""Gives each expression its type, and its value as a tree of the IR.

`Values` knows the operators that have no side effects, and lowering adds the others. `Evaluator` lowers nothing.
It serves array sizes, cases, enums, static initialisers, macros and `sizeof`.
"""

from collections.abc import Sequence

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.toy.meaning.initializers import Layout
from tacls.read.toy.meaning.literals import literal
from tacls.read.toy.meaning.objects import (
    address_of,
    binary,
    element,
    member,
    pointee,
    size_of,
    size_value,
    type_of_either,
)
from tacls.read.toy.meaning.signatures import (
    declared_callee,
    function_behind,
    library_type,
    promised_result,
    signature_of,
)
from tacls.read.toy.meaning.specifiers import NO_BLOCK, TypeReader, defines_a_type
from tacls.read.toy.meaning.symbols import Macro, Symbol, Symbols, looked_up
from tacls.read.toy.meaning.types import INT, UNTYPED, VOID, CType, array_of, decayed, spelled
from tacls.read.toy.meaning.values import (
    Typed,
    cast,
    constant,
    converted,
    function_named,
    known,
    named,
    number,
    scalar,
    type_error,
    unary,
    zero_of,
)
from tacls.read.toy.syntax.shapes import name_in
from tacls.read.toy.syntax.unsupported import NOT_A_CONSTANT, outside
from tacls.read.toy.writing.printing import PRECEDENCE
from tacls.represent.ir.expressions import Const, Op, const, variables
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.opcodes import Opcode
from tacls.support import limits

_VARYING = " "  # stands for any value that needs a side effect or a jump
_OUTSIDE_ROW = 1024  # the row length of an undeclared array


class Values:
    """Each kind of node has a method of the same name."""

    tokens: Tokens
    symbols: Symbols

    def value(self, node: Node) -> Typed:
        raise NotImplementedError

    def designated(self, node: Node) -> Typed:
        """If it names an object, that is not read yet: it may be assigned, or have its address taken."""
        value: Typed = getattr(self, "_" + node.kind)(node)
        return value

    def scalar(self, node: Node) -> Typed:
        return scalar(self.value(node), self.tokens.range(node))

    def evaluator(self, symbols: Symbols | None = None) -> "Evaluator":
        raise NotImplementedError

    def discard(self, node: Node) -> None:
        """Its value is not wanted."""

    def saved_before(self, later: Node, *values: Typed) -> list[Typed]:
        """Values that are computed before `later`, whose side effects must not change them."""
        return list(values)

    def compute_lengths(self, lengths: Sequence[tuple[str, Node]]) -> None:
        """Those of the variable-length arrays in a type."""

    def type_named(self, parameter: Node) -> CType:
        """In a cast, or after `sizeof`."""
        reader = TypeReader(self.tokens, self.symbols, self.evaluator, NO_BLOCK)
        type = reader.whole(parameter)
        if (position := name_in(parameter)) is not None:
            raise Mistake("A type cannot have a name here", self.tokens.range(position))
        if reader.introduced and defines_a_type(self.tokens, parameter):
            raise outside("A tag or an enum that is defined in an expression", self.tokens.range(parameter))
        self.compute_lengths(reader.lengths)
        return type

    def is_undeclared(self, node: Node) -> bool:
        """In top-level code, such a name is an array wherever it is used as one."""
        node = ungrouped(node)
        symbol = self.symbols.get(self.tokens.words[node.first]) if node.kind == "variable" else None
        return symbol is not None and symbol.implicit

    def _literal(self, node: Node) -> Typed:
        return literal(self.tokens, node)

    def _variable(self, node: Node) -> Typed:
        word, where = self.tokens.words[node.first], self.tokens.range(node)
        if word in LIBRARY and word not in self.symbols:
            return function_named(word, library_type(word))
        symbol = looked_up(self.symbols, self.tokens, node.first)
        if symbol.macro:
            return self._macro(symbol, node)
        if symbol.is_function:
            return function_named(word, symbol.type)
        if symbol.value and symbol.role == "literal":
            return constant(symbol.value.value, where)
        if symbol.value and (symbol.is_static or not symbol.is_variable):
            return named(symbol.name, symbol.value, symbol.type)._replace(is_object=symbol.is_variable)
        places = () if symbol.type.record else ((symbol.name, *where),)
        return Typed(symbol.name, symbol.type, places, is_object=True, is_split=symbol.is_split)

    def _macro(self, symbol: Symbol, node: Node) -> Typed:
        raise NotImplementedError

    def _group(self, node: Node) -> Typed:
        return self.designated(node.nodes[0])

    def _binary(self, node: Node) -> Typed:
        left = scalar(self.value(node.nodes[0]), self.tokens.range(node.nodes[0]))
        (left,) = self.saved_before(node.nodes[1], left)
        return binary(self.tokens.words[node.leaves[0]], left, self.scalar(node.nodes[1]), self.tokens.range(node))

    def _unary(self, node: Node) -> Typed:
        symbol, operand = self.tokens.words[node.first], node.nodes[0]
        return unary(symbol, self.value(operand), self.tokens.range(node), operand.kind == "literal")

    def _address(self, node: Node) -> Typed:
        return address_of(self.designated(node.nodes[0]), self.tokens.range(node))

    def _pointee(self, node: Node) -> Typed:
        return pointee(self.scalar(node.nodes[0]), self.tokens.range(node))

    def _member(self, node: Node) -> Typed:
        symbol, name = (self.tokens.words[leaf] for leaf in node.leaves)
        base = self.designated(node.nodes[0]) if symbol == "." else self.value(node.nodes[0])
        return member(base, symbol, name, self.tokens.range(node))

    def _element(self, node: Node, rank: int = 1) -> Typed:
        """An undeclared name is an array of whatever rank it is used at."""
        base, index = node.nodes
        array = self._element(base, rank + 1) if base.kind == "element" else self.designated(base)
        if self.is_undeclared(base):
            for _ in range(rank):
                array = array._replace(type=array_of(array.type, _OUTSIDE_ROW))
        (array,) = self.saved_before(index, scalar(self.read(array), self.tokens.range(base)))
        offset = self.scalar(index)
        if offset.type.is_address and not array.type.is_address:  # `i[a]` is `a[i]`
            array, offset = offset, array
        if not array.type.is_address:
            raise type_error("This is not an array, so it cannot be indexed", self.tokens.range(base))
        if not offset.type.is_integer:
            raise type_error("An index must be an integer", self.tokens.range(index))
        return element(array, offset, self.tokens.range(node))

    def read(self, value: Typed) -> Typed:
        """The value of what is designated."""
        return value

    def _cast(self, node: Node) -> Typed:
        type, where = self.type_named(node.nodes[0]), self.tokens.range(node)
        if type.kind == "void":
            self.discard(node.nodes[1])
            return Typed(_VARYING, VOID)
        if type.kind == "array":
            raise type_error("There is no cast to an array", self.tokens.range(node.nodes[0]))
        value = self.value(node.nodes[1])
        is_same_struct = type.record and type.record is value.type.record
        return value._replace(is_object=False) if is_same_struct else cast(value, type, where)

    def _sizeof(self, node: Node) -> Typed:
        operand, where = node.nodes[0], self.tokens.range(node)
        type = self.type_named(operand) if operand.kind == "parameter" else self.evaluator().designated(operand).type
        if not type.is_complete:
            reason = {UNTYPED: "its type is not known", VOID: "it gives no value"}.get(type, f"it is {spelled(type)}")
            raise type_error(f"This has no size: {reason}", where)
        return size_of(type) if self.tokens.words[node.first] == "sizeof" else size_value(type.alignment)


class Evaluator(Values):
    """A constant number comes back as a `Const`."""

    def __init__(self, tokens: Tokens, symbols: Symbols, mentioned: dict[str, None] | None = None) -> None:
        self.tokens, self.symbols = tokens, symbols
        self.mentioned = {} if mentioned is None else mentioned  # the local const variables that it needs
        self._expanded: dict[str, Typed | None] = {}  # None while it is being expanded
        self._depth = 0

    def evaluator(self, symbols: Symbols | None = None) -> "Evaluator":
        return self._inner(self.tokens, symbols or self.symbols, self._depth)

    def _inner(self, tokens: Tokens, symbols: Symbols, depth: int) -> "Evaluator":
        inner = Evaluator(tokens, symbols, self.mentioned)
        inner._expanded, inner._depth = self._expanded, depth
        return inner

    def value(self, node: Node) -> Typed:
        return self.read(self.designated(node))

    def read(self, value: Typed) -> Typed:
        result = known(value) or self._of_const_variable(value)
        if result or (value.type.is_number and variables(value.expr)):  # a long sum stays a short tree
            return Typed(result or _VARYING, value.type.plain)
        return value

    def _of_const_variable(self, value: Typed) -> Const | None:
        """As in SysY, a const variable or an element of a const array is a constant."""
        expr, index = value.expr, 0
        if not (value.type.is_const and value.type.is_number) or value.type.is_volatile:
            return None
        while isinstance(expr, Op):
            steps = [each.value for each in expr.args[1:] if isinstance(each, Const) and isinstance(each.value, int)]
            if expr.op.opcode not in (Opcode.ELEMENT, Opcode.ROW) or len(steps) < len(expr.args) - 1:
                return None
            expr, index = expr.args[0], index + steps[0] * (steps[1] if steps[1:] else 1)
        symbol = self.symbols.get(str(expr).rstrip("'"))
        if not symbol or symbol.cells is None or not 0 <= index * value.type.size < symbol.type.size:
            return None
        if symbol.value and not symbol.is_static:
            self.mentioned[symbol.name] = None
        return symbol.cells.values.get(index, zero_of(value.type))

    def converted(self, node: Node, type: CType) -> Typed:
        return converted(self.value(node), type, self.tokens.range(node))

    def integer(self, node: Node, what: str) -> int | None:
        value = number(self.value(node), self.tokens.range(node))
        if value.type.is_float:
            raise type_error(f"{what} must be an integer, not {value.type.kind}", self.tokens.range(node))
        return int(value.expr.value) if isinstance(value.expr, Const) else None

    def required_integer(self, node: Node, what: str) -> int:
        value = self.integer(node, what)
        if value is None:
            raise type_error(f"{what} must be a constant", self.tokens.range(node))
        return value

    def _macro(self, symbol: Symbol, node: Node) -> Typed:
        assert symbol.macro
        name, body, where = symbol.name, symbol.macro.body, self.tokens.range(node)
        if self._depth > limits.MACRO_DEPTH:
            raise Mistake(f"Macros are nested deeper than the limit of {limits.MACRO_DEPTH} levels", where)
        if name not in self._expanded and body:
            self._expanded[name] = None
            try:
                self._expanded[name] = self._inner(symbol.macro.text, self.symbols, self._depth + 1).value(body)
            except Mistake as mistake:
                raise Mistake(mistake.message, where, mistake.code) from None
        value = self._expanded.get(name)
        if value is None or variables(value.expr):
            raise outside(NOT_A_CONSTANT, where, f"{name} has no constant value here")
        return value._replace(places=())

    def is_constant_macro(self, macro: Macro) -> bool:
        assert macro.body
        return not variables(self._inner(macro.text, self.symbols, 0).value(macro.body).expr)

    def macro_power(self, symbol: Symbol) -> int | None:
        """How tightly the outermost operator of its text binds; None if nothing can come between its parts."""
        while symbol.macro and (body := symbol.macro.body):
            words = symbol.macro.text.words
            if body.kind != "variable":
                is_infix = body.kind in ("binary", "logical", "ternary")
                return PRECEDENCE.get(words[body.leaves[0]]) if is_infix else None
            symbol = self.symbols[words[body.first]]
        return None

    def _truth(self, node: Node) -> bool | None:
        value = known(self.scalar(node))
        return value and value.value != 0

    def _logical(self, node: Node) -> Typed:
        left, right = self._truth(node.nodes[0]), self._truth(node.nodes[1])
        result = left if left in (None, self.tokens.words[node.leaves[0]] == "||") else right
        return Typed(_VARYING if result is None else const(int(result)), INT)

    def _ternary(self, node: Node) -> Typed:
        test, yes, no = self._truth(node.nodes[0]), self.value(node.nodes[1]), self.value(node.nodes[2])
        type = type_of_either(yes, no, where := self.tokens.range(node))
        if test is None or not type.is_scalar:
            return Typed(_VARYING, type)
        return converted(yes if test else no, type, where)

    def _apply(self, node: Node) -> Typed:
        name, callee = self.tokens.words[node.first], declared_callee(self.symbols, self.tokens, node)
        result = signature_of(name, callee, self.tokens.range(node.first)).inner
        return Typed(_VARYING, promised_result(name, self.symbols, result))

    def _indirect(self, node: Node) -> Typed:
        return Typed(_VARYING, function_behind(self.value(node.nodes[0]).type, self.tokens.range(node)).inner)

    def _compound(self, node: Node) -> Typed:
        type = Layout(self.tokens, self, self.type_named(node.nodes[0]), node.nodes[1]).type
        return Typed(_VARYING, type, is_object=True)

    def _assign(self, node: Node) -> Typed:
        return Typed(_VARYING, self.designated(node.nodes[0]).type.plain)

    _before = _after = _assign

    def _comma(self, node: Node) -> Typed:
        return Typed(_VARYING, decayed(self.designated(node.nodes[1]).type))
