"""One statement, with all that the rest of the front end asks of it. Equal lines share one, so nothing changes it.

A statement outside the functions, or the head of a function, is taken apart into a `Declaration`.
"""

import re
import sys
from typing import NamedTuple

from tacls.read.llvm.syntax.instructions import Instruction, Operand, loose_names, name_at, read_value
from tacls.read.llvm.syntax.names import Name, label_name, number_of
from tacls.read.llvm.syntax.types import METADATA, VOID, Type, read_type, signature
from tacls.read.llvm.syntax.vocabulary import GRAMMAR
from tacls.read.parsing.grammar import Failure, Mistake, Node, Tokens
from tacls.read.parsing.mistakes import explain
from tacls.represent.ir.instructions import Range
from tacls.support.caching import lazy

_ELSEWHERE = frozenset({"external", "extern_weak", "dllimport"})
_REPLACEABLE = frozenset({"weak", "linkonce"})
# How LLVM 3.7 and later, 3.6, and earlier versions describe a local variable.
_LOCAL_VARIABLE = re.compile(
    r'\s*(![0-9]+)\s*=\s*(?:distinct\s+)?(?:!(?:DI|MD)LocalVariable\(.*?\bname: "|!\{!"0x10[01]\\00'
    r'|metadata !\{i32 (?:786688|786689), metadata ![0-9]+, metadata !")([^\W\d][\w$]*)(?:"|\\00)'
)

_DECLARATIONS = frozenset({"function", "declaration", "variable", "alias", "type_name"})
_DECLARES_A_VARIABLE = ("@llvm.dbg.declare", "#dbg_declare")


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


def _read_declaration(tokens: Tokens, tree: Node) -> Declaration:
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


def _guess_declaration(tokens: Tokens) -> Declaration | None:
    """The names in one that does not parse, so that their uses get no error."""
    kinds, words = tokens.kinds, tokens.words
    if words[0] in ("define", "declare") and "GLOBAL" in kinds:
        start = kinds.index("GLOBAL")
        named = (name_at(tokens, at) for at in range(start, len(kinds)) if kinds[at] == "LOCAL")
        return Declaration("", name_at(tokens, start), None, tuple(Parameter(each, None, each.range) for each in named))
    if kinds[0] == "GLOBAL" or (kinds[0] == "LOCAL" and words[1:3] == ["=", "type"]):
        return Declaration("", name_at(tokens, 0))
    return None


class Statement:
    """`kind` is its rule in the grammar, `debug` for what only describes a value, or `bad`."""

    def __init__(self, tokens: Tokens, tree: Node | Failure | Mistake) -> None:
        self.tokens = tokens
        self.kind = tree.kind if isinstance(tree, Node) else "bad"
        self.instruction: Instruction | None = None
        self.declaration: Declaration | None = None
        self.defines: Name | None = None  # a value or a label
        self.described: list[Name] = []  # values that it names only as metadata
        self._trouble = None if isinstance(tree, Node) else tree
        try:
            if isinstance(tree, Node):
                self._read(tree)
        except Mistake as mistake:
            self.kind, self._trouble = "bad", mistake.with_traceback(None)
        if self.kind == "bad":
            self._guess()
        self.name = self.defines.text if self.defines else ""
        self.number = number_of(self.name)
        instruction = self.instruction
        self.form = sys.intern(instruction.form if instruction else self.kind)
        self.gives_a_value = instruction is not None and instruction.type is not VOID
        self.is_terminator = instruction is not None and instruction.is_terminator
        # For all that is known, it may end its block, or take a number.
        is_understood = instruction.is_known if instruction else self.kind != "bad"
        self.is_obscure = not self.name and not is_understood

    def _read(self, tree: Node) -> None:
        tokens = self.tokens
        if tree.kind == "instruction":
            instruction = Instruction(tokens, tree)
            self.described = instruction.described
            if instruction.callee.startswith("@llvm.dbg.") and not instruction.result:
                self.kind = "debug"
            else:
                self.instruction, self.defines = instruction, instruction.result
        elif tree.kind == "record":
            self.kind, self.described = "debug", loose_names(tokens, 1, tree.last)[0]
        elif tree.kind == "label":
            self.defines = Name(label_name(tokens.words[0]), (tokens.starts[0], tokens.ends[0] - 1))
        elif tree.kind in _DECLARATIONS:
            self.declaration = _read_declaration(tokens, tree)

    def _guess(self) -> None:
        self.declaration = _guess_declaration(self.tokens)
        if self.tokens.words[0] == "define":
            self.kind = "function"
        elif self.tokens.kinds[0] == "LOCAL" and not self.declaration:
            self.defines = name_at(self.tokens, 0)

    @lazy
    def mistake(self) -> Mistake | None:
        trouble = self._trouble
        return explain(GRAMMAR, self.tokens, trouble) if isinstance(trouble, Failure) else trouble

    @property
    def parses(self) -> bool:
        return not isinstance(self._trouble, Failure)

    @property
    def is_cut_short(self) -> bool:
        return isinstance(self._trouble, Failure) and self._trouble.position == len(self.tokens.kinds)

    @lazy
    def source_variable(self) -> tuple[str, str] | None:
        """The number of a piece of debug information that describes a local variable, and the variable's name."""
        match = _LOCAL_VARIABLE.match(self.tokens.text) if self.kind == "setting" else None
        return (match[1], match[2]) if match else None

    @lazy
    def declared_variable(self) -> tuple[str, str] | None:
        """The pointer that it says is a variable of the source, and the metadata that describes the variable."""
        words, kinds = self.tokens.words, self.tokens.kinds
        if not self.described or not any(word in words for word in _DECLARES_A_VARIABLE):
            return None
        numbers = (word for word, kind in zip(words, kinds, strict=True) if kind == "METADATA" and len(word) > 1)
        return self.described[0].text, next(numbers, "")

    @lazy
    def locals(self) -> list[Name]:
        """Each value and label of its function that it names. If it does not parse, all that could be one."""
        found = [*filter(None, [self.defines]), *self.described]
        if self.kind == "bad":
            return self._all("LOCAL")
        if instruction := self.instruction:
            found += [Name(each.word, each.range) for each in instruction.operands if each.kind == "LOCAL"]
            return found + instruction.labels + instruction.others
        return found + [each.name for each in (self.declaration.parameters if self.declaration else ()) if each.name]

    @lazy
    def globals(self) -> list[Name]:
        return self._all("GLOBAL")

    @lazy
    def type_names(self) -> list[Name]:
        """They look like the names of values, and are told apart by their place."""
        every, words = self._all("LOCAL"), self.tokens.words
        taken = {each.range for each in self.locals}
        if "blockaddress" in words or words[0].startswith("uselistorder"):  # these name labels and values
            return []
        return [each for each in every if each.range not in taken]

    def _all(self, kind: str) -> list[Name]:
        kinds = self.tokens.kinds
        return [name_at(self.tokens, at) for at, each in enumerate(kinds) if each == kind] if kind in kinds else []
