"""Lowers a call: checks its arguments, and converts them to what its function takes."""

from tacls.read.parsing.grammar import Node, ungrouped
from tacls.read.toy.lowering.memory import Objects
from tacls.read.toy.meaning.objects import binary
from tacls.read.toy.meaning.signatures import (
    PRINTS,
    READS,
    check_printf,
    declared_callee,
    function_behind,
    promised_result,
    scanf_format,
    signature_of,
)
from tacls.read.toy.meaning.types import INT, VOID, CType, are_compatible, decayed
from tacls.read.toy.meaning.values import Typed, constant, converted, number, scalar, type_error, wrong_type
from tacls.read.toy.syntax.unsupported import outside
from tacls.represent.ir.expressions import Const, variables
from tacls.represent.ir.instructions import INDIRECT, Kind
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN, TAKE_A_SCANNING_FORMAT
from tacls.represent.ir.types import I8
from tacls.support.words import plural


class Call:
    def __init__(self, out: Objects, node: Node, wanted: bool) -> None:
        """`wanted` says whether its result is used."""
        self._out, self._tokens, self._node, self._wanted = out, out.tokens, node, wanted
        self._name, self._where = out.tokens.words[node.first], out.tokens.range(node.first)
        self._pointer: Typed | None = None  # what is called, unless that is a function's own name
        self._is_built_in = False
        if node.kind == "indirect":
            self._pointer, self._arguments = out.scalar(node.nodes[0]), node.nodes[1:]
            self._type = function_behind(self._pointer.type, out.tokens.range(node.nodes[0]))
            return
        callee = declared_callee(out.symbols, out.tokens, node)
        self._arguments, self._is_built_in = node.nodes, callee is None
        if callee and callee.is_unknown and not wanted:  # its header was not read, but only its result needs a type
            self._type = CType("function", VOID)
            return
        self._type = signature_of(self._name, callee, self._where)
        if callee and not callee.is_function:
            self._pointer = out.value(Node("variable", (), (node.first,), node.first, node.first))

    def _is(self, *names: str) -> bool:
        """Whether it calls one of these, and the file has no function of that name."""
        return self._is_built_in and self._name in names

    def lowered(self) -> Typed:
        out, type, wanted = self._out, self._type.inner, self._wanted
        result = out.made_up() if wanted or self._is("malloc", "calloc", *READS) else None
        args = self._computed_arguments()
        if self._is(*PRINTS):
            out.emit(Kind.PRINT, None, *map(self._printed, args, self._arguments))
            return constant(0)._replace(type=type, in_source=False)
        if self._is(*READS) and not args:
            out.emit(Kind.READ, result, type="int")
        elif self._pointer:
            args = self._passed(args)
            out.emit(Kind.CALL, result, self._pointer, *args, name=INDIRECT, count=len(args))
        else:
            self._call_by_name(result, self._passed(args))
        value = Typed(result or "", type, in_source=False)
        if not self._is_built_in or not wanted:
            return value
        return converted(value, promised_result(self._name, out.symbols, type), self._where)

    def _call_by_name(self, result: str | None, args: list[Typed]) -> None:
        out, name = self._out, self._name
        if self._is("malloc"):
            out.emit(Kind.ALLOC, result, *args, name=name, name_range=self._where, stores=I8)
        elif self._is("calloc"):
            size = binary("*", args[0], args[1], self._where, written=False)
            out.emit(Kind.ALLOC, result, size, constant(0), name=name, name_range=self._where, stores=I8)
        elif self._is("free"):
            out.emit(Kind.FREE, None, *args, name=name, name_range=self._where)
        else:
            out.emit(Kind.CALL, result, *args, name=name, name_range=self._where, count=len(args))
        written = self._tokens.words[self._node.first + 2 : self._node.last]
        if self._is(*NEVER_RETURN) or (self._is("assert") and written in (["0"], ["false"])):
            out.emit(Kind.HALT, None)

    def _computed_arguments(self) -> list[Typed]:
        out, args = self._out, list[Typed]()
        for node in self._arguments:
            if self._pointer:
                (self._pointer,) = out.saved_before(node, self._pointer)
            args = out.saved_before(node, *args)
            if self._is_built_in:
                out.as_text.update(self._choices_of_strings(node))
            value, where = out.value(node), self._tokens.range(node)
            if value.type.record:
                value = out.passed(value, value.type, where)
            args.append(value if value.type.is_aggregate else scalar(value, where))
        return args

    def _choices_of_strings(self, node: Node) -> list[Node]:
        """The `?:` in an argument that only chooses among strings."""
        nodes = [ungrouped(node)]
        for each in nodes:
            nodes += map(ungrouped, each.nodes[1:]) if each.kind == "ternary" else ()
        choices, ends = ([each for each in nodes if (each.kind == "ternary") is kind] for kind in (True, False))
        is_text = choices and all(each.kind != "apply" and self._out.evaluator().value(each).is_string for each in ends)
        return choices if is_text else []

    def _printed(self, value: Typed, node: Node) -> Typed:
        """As C would for a parameter that is an `int`."""
        where = self._tokens.range(node)
        if value.is_string or ungrouped(node) in self._out.as_text:
            return value
        return converted(value, INT, where) if number(value, where).type.is_wide else value

    def _passed(self, args: list[Typed]) -> list[Typed]:
        params, is_library = self._type.params, self._is_built_in and self._name in LIBRARY
        if params is None:  # nothing says what it takes
            return [value if self._is_built_in and value.is_string else self._plain(value) for value in args]
        if len(args) < len(params) or (len(args) > len(params) and not self._type.is_variadic):
            name = "This function" if self._pointer else self._name
            message = f"{name} takes {plural(len(params), 'argument')}, not {len(args)}"
            raise type_error(message, self._tokens.range(self._node))
        fixed = list(map(self._converted, args, params, self._arguments))
        rest = args[len(params) :]
        if is_library:
            return self._with_format(fixed, rest) if self._type.is_variadic else fixed
        if self._pointer:
            return [*fixed, *map(self._plain, rest)]
        if names := [name for value in rest for name in variables(value.expr)]:  # toy's functions cannot get at these
            self._out.keep(names)
        return fixed

    def _plain(self, value: Typed) -> Typed:
        return value if value.type.record else scalar(value, self._where)

    def _converted(self, value: Typed, param: CType, node: Node) -> Typed:
        where = self._tokens.range(node)
        if param.record or value.type.record:
            if param.record is not value.type.record:
                raise wrong_type(param, value, where)
            return value
        if param.of and (self._out.is_undeclared(node) or (value.is_string and self._is_built_in)):
            return value
        value = scalar(value, where)
        if not (param.of and value.type.is_address):
            return converted(value, param, where)
        if self._is_built_in and param.of.is_number:  # of any rank: its rows lie end to end
            found = decayed(value.type).inner.innermost
            if found.kind != "void" and (found.is_float, found.size) != (param.of.is_float, param.of.size):
                raise type_error(f"Expected an array of {param.of.kind} here", where)
        is_alike = self._is_built_in or are_compatible(decayed(value.type), param)
        return value if is_alike else converted(value, param, where)

    def _with_format(self, fixed: list[Typed], rest: list[Typed]) -> list[Typed]:
        format, where = fixed[-1].expr, self._tokens.range(self._arguments[len(fixed) - 1])
        ranges = list(map(self._tokens.range, self._arguments[len(fixed) :]))
        for value, at in zip(rest, ranges, strict=True):
            scalar(value, at)
        values = zip(rest, ranges, strict=True)
        if self._name not in TAKE_A_SCANNING_FORMAT:
            if isinstance(format, Const):
                check_printf(str(format.value), where, values)
            return fixed + rest
        if not isinstance(format, Const):
            raise outside("A format for scanf that is not a literal", where)
        return [*fixed[:-1], constant(scanf_format(str(format.value), where, values)), *rest]
