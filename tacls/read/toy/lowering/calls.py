"""Checks the arguments of a call, and converts them to what its function takes."""

from collections.abc import Callable, Container

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.toy.meaning.signatures import LIBRARY_SYMBOLS, check_printf, declared_callee, scanf_format
from tacls.read.toy.meaning.symbols import Symbol, Symbols
from tacls.read.toy.meaning.values import WIDE, Typed, as_plain, converted, low_bits, scalar
from tacls.read.toy.syntax.unsupported import outside
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN
from tacls.support.words import plural


class Call:
    def __init__(self, tokens: Tokens, symbols: Symbols, node: Node) -> None:
        self._tokens, self._symbols, self._node = tokens, symbols, node
        self.name = tokens.words[node.first]
        self.callee = declared_callee(symbols, tokens, node)

    def is_built_in(self, names: Container[str]) -> bool:
        """Whether it calls one of these, and the file has no function of that name."""
        return self.callee is None and self.name in names

    @property
    def never_returns(self) -> bool:
        if self.is_built_in(["assert"]):
            condition = self._node.nodes[0]
            return self._tokens.words[condition.first : condition.last + 1] in (["0"], ["false"])
        return self.is_built_in(NEVER_RETURN)

    def printed(self, value: Typed, node: Node) -> Typed:
        where = self._tokens.range(node)
        if value.type in WIDE and value.exact is None:  # its parameter is an int
            return low_bits(value)
        return value if value.type == "string" else as_plain(scalar(value, where), where)

    def passed(self, args: list[Typed], as_array: Callable[[Typed], Typed]) -> list[Typed]:
        """`as_array` puts a string into memory."""
        callee = self.callee
        if self.is_built_in(LIBRARY):
            return self._for_library(args)
        if callee is None or callee.params is None or callee.implicit:  # nothing says what it takes
            return args
        self._require_count(callee, len(args))
        passed = []
        for value, param, arg in zip(args, callee.params, self._node.nodes, strict=True):
            if param.dimensions and not is_undeclared(self._tokens, self._symbols, arg):
                value = as_array(value)
                self._require_array(value, param, arg, len(value.dimensions) == len(param.dimensions))
            passed.append(value if param.dimensions else self._converted(value, param, arg))
        return passed

    def _for_library(self, args: list[Typed]) -> list[Typed]:
        callee = LIBRARY_SYMBOLS[self.name]
        params, has_format = callee.params or (), "..." in LIBRARY[callee.name].params
        self._require_count(callee, min(len(args), 1) if has_format else len(args))
        for position, (value, param, arg) in enumerate(zip(args, params, self._node.nodes, strict=False)):
            if not param.dimensions:
                args[position] = self._converted(value, param, arg)
            elif (value.type, param.type) != ("string", "char") and not is_undeclared(self._tokens, self._symbols, arg):
                self._require_array(value, param, arg, bool(value.dimensions))  # of any rank: its rows lie end to end
        return self._with_format(args) if has_format else args

    def _with_format(self, args: list[Typed]) -> list[Typed]:
        format, where = args[0].expr, self._tokens.range(self._node.nodes[0])
        rest = zip(args[1:], map(self._tokens.range, self._node.nodes[1:]), strict=True)
        if isinstance(format, Const) and self.name == "scanf":
            return [Typed(const(scanf_format(str(format.value), where, rest)), "string"), *args[1:]]
        if self.name == "scanf":
            raise outside("A format for scanf that is not a literal", where)
        if isinstance(format, Const):
            check_printf(str(format.value), where, rest)
            return args
        return [args[0], *(as_plain(value, at) for value, at in rest)]

    def _converted(self, value: Typed, param: Symbol, node: Node) -> Typed:
        where = self._tokens.range(node)
        return converted(scalar(value, where), param.type, where)

    def _require_count(self, callee: Symbol, count: int) -> None:
        if len(callee.params or ()) != count:
            message = f"{callee.name} takes {plural(len(callee.params or ()), 'argument')}, not {count}"
            raise Mistake(message, self._tokens.range(self._node), "type-error")

    def _require_array(self, value: Typed, param: Symbol, node: Node, has_its_rank: bool) -> None:
        if value.type != param.type or not has_its_rank:
            raise Mistake(f"Expected an array of {param.type} here", self._tokens.range(node), "type-error")


def is_undeclared(tokens: Tokens, symbols: Symbols, node: Node) -> bool:
    """In top-level code, such a name is an array wherever it is used as one."""
    node = ungrouped(node)
    return node.kind == "variable" and symbols[tokens.words[node.first]].implicit
