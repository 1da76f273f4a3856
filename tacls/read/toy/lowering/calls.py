"""Lowers calls, and checks their arguments."""

from abc import abstractmethod

from tacls.read.parsing.grammar import Mistake, Node, ungrouped
from tacls.read.toy.lowering.building import Builder
from tacls.read.toy.meaning.signatures import (
    LIBRARY_SYMBOLS,
    PRINTS,
    READS,
    check_printf,
    declared_callee,
    result_type,
    scanf_format,
)
from tacls.read.toy.meaning.symbols import Symbol
from tacls.read.toy.meaning.values import WIDE, Typed, as_plain, constant, converted, low_bits, scalar
from tacls.read.toy.syntax.unsupported import outside
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN
from tacls.support.words import plural


class Calls(Builder):
    @abstractmethod
    def address(self, node: Node) -> Typed:
        """Of what follows `&`."""

    def call(self, node: Node, wanted: bool) -> Typed:
        name, callee = self.tokens.words[node.first], declared_callee(self.symbols, self.tokens, node)
        type = result_type(name, callee) if wanted else "void"
        result = self.made_up() if wanted else None
        args: list[Typed] = []
        for arg in node.nodes:
            args = [*self.before(arg, *args), self._argument(arg)]
        if callee is None and name in PRINTS:
            self.emit(Kind.PRINT, None, *map(self._printed, args, node.nodes))
            return constant(0)._replace(type=type, in_source=False)
        if callee is None and name in READS and not args:
            self.emit(Kind.READ, result or self.made_up(), type="int")
        else:
            args = (
                self._for_library(node, args) if callee is None and name in LIBRARY else self._for(callee, node, args)
            )
            self.emit(Kind.CALL, result, *args, name=name, name_range=self.tokens.range(node.first), count=len(args))
        if callee is None and (name in NEVER_RETURN or (name == "assert" and self._is_plain_zero(node.nodes[0]))):
            self.emit(Kind.HALT, None)
        return Typed(result or "", type, in_source=False)

    def _is_plain_zero(self, node: Node) -> bool:
        return self.tokens.words[node.first : node.last + 1] in (["0"], ["false"])

    def _argument(self, node: Node) -> Typed:
        inner = ungrouped(node)
        if inner.kind == "unary" and self.tokens.words[inner.first] == "&":
            return self.address(inner)
        value = self.value(node)
        return scalar(value, self.tokens.range(node)) if value.type == "void" else value

    def _printed(self, value: Typed, node: Node) -> Typed:
        where = self.tokens.range(node)
        if value.type in WIDE and value.exact is None:  # its parameter is an int
            return low_bits(value)
        return value if value.type == "string" else as_plain(scalar(value, where), where)

    def _for(self, callee: Symbol | None, node: Node, args: list[Typed]) -> list[Typed]:
        if callee is None or callee.params is None or callee.implicit:  # nothing says what it takes
            return args
        self._require_count(callee, node, len(args))
        passed = []
        for value, param, arg in zip(args, callee.params, node.nodes, strict=True):
            if param.dimensions and not self._is_undeclared(arg):
                value = self.as_array(value)
                self._require_array(value, param, arg, len(value.dimensions) == len(param.dimensions))
            passed.append(value if param.dimensions else self._converted(value, param, arg))
        return passed

    def _for_library(self, node: Node, args: list[Typed]) -> list[Typed]:
        callee = LIBRARY_SYMBOLS[self.tokens.words[node.first]]
        params, has_format = callee.params or (), "..." in LIBRARY[callee.name].params
        self._require_count(callee, node, min(len(args), 1) if has_format else len(args))
        for position, (value, param, arg) in enumerate(zip(args, params, node.nodes, strict=False)):
            if not param.dimensions:
                args[position] = self._converted(value, param, arg)
            elif (value.type, param.type) != ("string", "char") and not self._is_undeclared(arg):
                self._require_array(value, param, arg, bool(value.dimensions))  # of any rank: its rows lie end to end
        return self._with_format(callee.name, node, args) if has_format else args

    def _with_format(self, name: str, node: Node, args: list[Typed]) -> list[Typed]:
        format, where = args[0].expr, self.tokens.range(node.nodes[0])
        rest = zip(args[1:], map(self.tokens.range, node.nodes[1:]), strict=True)
        if isinstance(format, Const) and name == "scanf":
            return [Typed(const(scanf_format(str(format.value), where, rest)), "string"), *args[1:]]
        if name == "scanf":
            raise outside("A format for scanf that is not a literal", where)
        if isinstance(format, Const):
            check_printf(str(format.value), where, rest)
            return args
        return [args[0], *(as_plain(value, at) for value, at in rest)]

    def _converted(self, value: Typed, param: Symbol, node: Node) -> Typed:
        where = self.tokens.range(node)
        return converted(scalar(value, where), param.type, where)

    def _require_count(self, callee: Symbol, node: Node, count: int) -> None:
        if len(callee.params or ()) != count:
            message = f"{callee.name} takes {plural(len(callee.params or ()), 'argument')}, not {count}"
            raise Mistake(message, self.tokens.range(node), "type-error")

    def _require_array(self, value: Typed, param: Symbol, node: Node, has_its_rank: bool) -> None:
        if value.type != param.type or not has_its_rank:
            raise Mistake(f"Expected an array of {param.type} here", self.tokens.range(node), "type-error")

    def _is_undeclared(self, node: Node) -> bool:
        """In top-level code, such a name is an array wherever it is used as one."""
        node = ungrouped(node)
        return node.kind == "variable" and self.symbols[self.tokens.words[node.first]].implicit
