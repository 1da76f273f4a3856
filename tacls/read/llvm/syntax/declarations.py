"""Takes apart the statements outside functions, and the head of a function."""

import re
from typing import NamedTuple

from tacls.read.llvm.syntax.names import Name
from tacls.read.llvm.syntax.operands import Operand, name_at, read_value
from tacls.read.llvm.syntax.types import METADATA, Type, read_type, signature
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.represent.ir.instructions import Range

_ELSEWHERE = frozenset({"external", "extern_weak", "dllimport"})
_REPLACEABLE = frozenset({"weak", "linkonce"})
# How LLVM 3.7 and later, 3.6, and earlier versions describe a local variable.
_LOCAL_VARIABLE = re.compile(
    r'\s*(![0-9]+)\s*=\s*(?:distinct\s+)?(?:!(?:DI|MD)LocalVariable\(.*?\bname: "|!\{!"0x10[01]\\00'
    r'|metadata !\{i32 (?:786688|786689), metadata ![0-9]+, metadata !")([^\W\d][\w$]*)(?:"|\\00)'
)


class Parameter(NamedTuple):
    name: Name | None
    type: Type | None
    range: Range


class Declaration(NamedTuple):
    kind: str  # function, variable, constant, alias or type; empty if the statement cannot be read
    name: Name
    type: Type | None = None
    parameters: tuple[Parameter, ...] = ()
    value: Operand | None = None
    is_elsewhere: bool = False  # another file defines it, or may replace it


def read_declaration(tokens: Tokens, tree: Node) -> Declaration:
    nodes = [each for each in tree.nodes if each.kind != "group"]
    if tree.kind == "type_name":
        return Declaration("type", name_at(tokens, 0), read_type(tokens, nodes[0]) if nodes else None)
    if tree.kind == "alias":
        return Declaration("alias", name_at(tokens, 0))
    type, before = read_type(tokens, nodes[0]), tokens.words[: nodes[0].first]
    if tree.kind != "variable":
        parameters = tuple(_parameter(tokens, each) for each in nodes[1].nodes)
        takes_more = tokens.words[nodes[1].last - 1] == "..."
        whole = signature(type, [each.type or METADATA for each in parameters], takes_more)
        is_elsewhere = tree.kind == "declaration" or not _REPLACEABLE.isdisjoint(before)
        return Declaration("function", name_at(tokens, nodes[1].first - 1), whole, parameters, None, is_elsewhere)
    has_value = len(nodes) > 1 and nodes[1].first == nodes[0].last + 1
    if not has_value and _ELSEWHERE.isdisjoint(before):
        raise Mistake(f"Expected the first value of {tokens.words[0]}, such as zeroinitializer", tokens.range(nodes[0]))
    value = read_value(tokens, nodes[1], type) if has_value else None
    kind = "constant" if before[-1] == "constant" else "variable"
    return Declaration(kind, name_at(tokens, 0), type, (), value, not has_value)


def _parameter(tokens: Tokens, node: Node) -> Parameter:
    is_named = node.last in node.leaves and tokens.kinds[node.last] == "LOCAL"
    type = None if tokens.words[node.first] == "metadata" else read_type(tokens, node.nodes[0])
    return Parameter(name_at(tokens, node.last) if is_named else None, type, tokens.range(node))


def guess_declaration(tokens: Tokens) -> Declaration | None:
    """The names in one that does not parse, so that their uses get no error."""
    kinds, words = tokens.kinds, tokens.words
    if words[0] in ("define", "declare") and "GLOBAL" in kinds:
        start = kinds.index("GLOBAL")
        named = (name_at(tokens, at) for at in range(start, len(kinds)) if kinds[at] == "LOCAL")
        return Declaration("", name_at(tokens, start), None, tuple(Parameter(each, None, each.range) for each in named))
    if kinds[0] == "GLOBAL" or (kinds[0] == "LOCAL" and words[1:3] == ["=", "type"]):
        return Declaration("", name_at(tokens, 0))
    return None


def source_variable(text: str) -> tuple[str, str] | None:
    """The number of a piece of debug information that describes a local variable, and the variable's name."""
    match = _LOCAL_VARIABLE.match(text)
    return (match[1], match[2]) if match else None
