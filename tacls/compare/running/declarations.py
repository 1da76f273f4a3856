"""What a program's declarations say, where its instructions do not."""

import re
from typing import NamedTuple

from tacls.compare.running.trial import OTHER
from tacls.read.front_end import Parsed
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.symbols import Symbol
from tacls.read.toy.meaning.top_level import has_statements
from tacls.read.toy.program import ToyProgram
from tacls.read.toy.syntax.shapes import initializer
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Function, Program

# What a trial calls the types of C that it does not name by their width.
_TYPES_OF_C = {"int": "int", "bool": "bit", "float": "float32", "double": "float"}
_TYPE_BEFORE = re.compile(r"\b(int|float|double)\s+$")
_TYPE_AFTER = re.compile(r"\s*:\s*(int|float|double)\s*(?:[,)]|$)")


class Declaration(NamedTuple):
    type: str | None = None  # of a variable, of an array's cells, or of a function's result
    is_const: bool = False
    is_private: bool = False  # no other file can name it
    is_extern: bool = False  # another file gives it its first value
    is_pointer: bool = False  # so the type is that of what it points to


def global_declarations(program: Parsed) -> dict[str, Declaration]:
    """Prototypes are among them."""
    if not isinstance(program, ToyProgram):
        return local_declarations(program, program.functions[TOP]) if TOP in program.functions else {}
    private, defined = program.top_level.private, program.top_level.defined
    return {
        name: _of_symbol(symbol)._replace(is_private=name in private, is_extern=name not in defined)
        for name, symbol in program.outer[1].items()
    }


def local_declarations(program: Parsed, function: Function) -> dict[str, Declaration]:
    if isinstance(function, ToyFunction):
        return {name: _of_symbol(symbol) for name, symbol in _local_symbols(function).items()}
    types = dict(function.param_types) or _types_in_header(program, function)
    for index in function.indexes(Kind.DECLARE):
        instr = function.instrs[index]
        if (type := (instr.type or "").removeprefix("global ").replace("[]", "")) in ("int", "float"):
            types[instr.name] = type
    cells = {name: type.removeprefix("ptr<").removesuffix(">") for name, type in types.items()}
    return {name: Declaration(type) for name, type in cells.items() if type in ("int", "float", "bool", "char")}


def _of_symbol(symbol: Symbol) -> Declaration:
    type = (symbol.type.of or symbol.type).innermost
    name = _TYPES_OF_C.get(type.kind) or f"{'u' * type.cell.is_unsigned}int{type.cell.bits}"
    name = name if type.is_number else "int" if symbol.is_function and type.kind == "void" else OTHER
    is_const, is_pointer = symbol.type.innermost.is_const, symbol.type.kind == "pointer"
    return Declaration(None if symbol.implicit else name, is_const, is_private=True, is_pointer=is_pointer)


def _local_symbols(function: ToyFunction) -> dict[str, Symbol]:
    symbols, seen = dict[str, Symbol](), set[int]()
    for part in function.parts:
        scope = part.scope
        while scope and id(scope) not in seen:
            seen.add(id(scope))
            if scope.symbol.name not in function.context.globals and scope.symbol.is_variable:
                symbols.setdefault(scope.symbol.name, scope.symbol)
            scope = scope.outer
    return symbols


def _types_in_header(program: Parsed, function: Function) -> dict[str, str]:
    """TAC runs without the types in `func f(int n, x: float)`."""
    start = next((line for each, line in program.units if each is function), 0)
    types = {}
    for name, span in function.param_spans.items():
        line = program.source.lines[start + span.line]
        if match := _TYPE_BEFORE.search(line, 0, span.column) or _TYPE_AFTER.match(line, span.end_column):
            types[name] = "int" if match[1] == "int" else "float"
    return types


def only_declares(top: Function) -> bool:
    return isinstance(top, ToyFunction) and not has_statements(piece for piece, _ in top.pieces)


def unset_arrays(function: Function, before: Program) -> list[int]:
    """The allocations of local arrays that C gives no values. `tacls run` fills them with zeros.

    A fragment often declares an array only to say that it exists. There, only a lost initialiser counts.
    """
    found = _without_initializer(function)
    if function.name != TOP or not found:
        return found
    top = before.functions.get(TOP)
    if not isinstance(top, ToyFunction):
        return []
    initialized = {top.instrs[index].dest for index in {*top.indexes(Kind.ALLOC)} - {*_without_initializer(top)}}
    return [index for index in found if function.instrs[index].dest in initialized - function.globals]


def _without_initializer(function: Function) -> list[int]:
    if not isinstance(function, ToyFunction):
        return []
    found = []
    for index in function.indexes(Kind.ALLOC):
        part = function.part_at(index)
        node = part.node if part else None  # none if a jump passes over the declaration
        if node is None or (node.kind == "declarator" and not initializer(node)):
            found.append(index)
    return found
