"""One statement, with all that the rest of the front end asks of it. Equal lines share one, so nothing changes it."""

import sys

from tacls.read.llvm.syntax.declarations import Declaration, guess_declaration, read_declaration, source_variable
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.names import Name, label_name, number_of
from tacls.read.llvm.syntax.operands import loose_names, name_at
from tacls.read.llvm.syntax.types import VOID
from tacls.read.llvm.syntax.vocabulary import GRAMMAR
from tacls.read.parsing.grammar import Failure, Mistake, Node, Tokens
from tacls.read.parsing.syntax_errors import explain
from tacls.support.caching import lazy

_DECLARATIONS = frozenset({"function", "declaration", "variable", "alias", "type_name"})
_DECLARES_A_VARIABLE = ("@llvm.dbg.declare", "#dbg_declare")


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
            self.declaration = read_declaration(tokens, tree)

    def _guess(self) -> None:
        self.declaration = guess_declaration(self.tokens)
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
        return source_variable(self.tokens.text) if self.kind == "setting" else None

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
