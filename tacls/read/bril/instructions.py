"""Cuts Bril's text into instructions, and lowers each of them.

An instruction may span lines, but a half-typed line must not take the next for its operands.
"""

from collections.abc import Container, Mapping
from itertools import pairwise
from typing import Any

from tacls.read.bril.opcodes import OPCODES, Signature
from tacls.read.parsing.chunking import Piece, SemicolonChunker
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.literals import number_value, unquoted, wrapped
from tacls.read.parsing.mistakes import unread
from tacls.represent.ir.expressions import Expr, Op, const
from tacls.represent.ir.instructions import COMMIT, GUARD, SPECULATE, Instr, Kind, Range
from tacls.represent.ir.values import Char
from tacls.support.words import plural, shortened


class _BrilGrammar(Grammar):
    def tokenize(self, text: str) -> Tokens:
        """Bril reserves no word. `const` is an operation after `=`, and a name anywhere else."""
        tokens = super().tokenize(text)
        for at, word in enumerate(tokens.words) if "const" in text else ():
            if word == "const" and (at == 0 or tokens.words[at - 1] != "="):
                tokens.kinds[at] = "NAME"
        return tokens


GRAMMAR = _BrilGrammar("bril")

# For each operation that is not an expression: its kind, whether it has a result, and how many
# variables, labels and functions it takes. None means any.
_SHAPES: dict[str, tuple[Kind, bool | None, int | None, int | None, int]] = {
    "id": (Kind.ASSIGN, True, 1, 0, 0),
    "get": (Kind.ASSIGN, True, 0, 0, 0),
    "set": (Kind.ASSIGN, False, 2, 0, 0),
    "phi": (Kind.PHI, True, None, None, 0),
    "undef": (Kind.UNDEF, True, 0, 0, 0),
    "alloc": (Kind.ALLOC, True, 1, 0, 0),
    "store": (Kind.STORE, False, 2, 0, 0),
    "free": (Kind.FREE, False, 1, 0, 0),
    "call": (Kind.CALL, None, None, 0, 1),
    "print": (Kind.PRINT, False, None, 0, 0),
    "jmp": (Kind.GOTO, False, 0, 1, 0),
    "br": (Kind.BRANCH, False, 1, 2, 0),
    "ret": (Kind.RETURN, False, None, 0, 0),
    "nop": (Kind.NOP, False, 0, 0, 0),
    SPECULATE: (Kind.UNKNOWN, False, 0, 0, 0),
    COMMIT: (Kind.UNKNOWN, False, 0, 0, 0),
    GUARD: (Kind.BRANCH, False, 1, 1, 0),
    **{name: (Kind.ASSIGN, True, len(opcode.takes), 0, 0) for name, opcode in OPCODES.items()},
}
OPERATIONS = frozenset({*_SHAPES, "const"})
WITHOUT_RESULT = frozenset(name for name, (_, gives, *_) in _SHAPES.items() if not gives)
TYPES = frozenset({"int", "bool", "float", "char", "ptr", "any"})
_NAMED_CONSTANTS = {"true": True, "false": False, "nullptr": 0}
KEYWORDS = sorted({*OPERATIONS, *TYPES, *_NAMED_CONSTANTS})


def type_of(tokens: Tokens, node: Node) -> str | None:
    """The annotation among a node's children."""
    annotation = next((child for child in node.nodes if child.kind == "annotation"), None)
    return annotation and "".join(tokens.words[annotation.first + 1 : annotation.last + 1])


def parameters_in(header: Node) -> tuple[Node, ...]:
    return header.nodes[0].nodes if header.nodes and header.nodes[0].kind == "parameters" else ()


def _signature(tokens: Tokens, header: Node) -> Signature:
    return Signature(tuple(type_of(tokens, each) for each in parameters_in(header)), type_of(tokens, header))


class BrilPiece(Piece):
    __slots__ = ("error", "instr", "opcode", "signature", "spans_lines")

    def __init__(self, tokens: Tokens, tree: Node | Failure) -> None:
        super().__init__(tokens, tree)
        self.error: Mistake | None = None
        self.instr: Instr | None = None
        self.opcode = ""
        self.spans_lines = "\n" in tokens.text[tokens.starts[0] : tokens.ends[-1]]
        self.signature = _signature(tokens, tree) if isinstance(tree, Node) and self.kind == "function" else None
        if isinstance(tree, Failure) and tokens.kinds[0] == "FUNCTION":
            self.kind = "function"
        try:
            if self.kind == "label":
                name = self._name(0)
                self.instr = Instr(Kind.LABEL, text=tokens.text, range=tokens.whole, starts_block=True, **name)
            elif isinstance(tree, Node) and self.kind not in ("function", "close"):
                self.instr = self._instruction(tree)
        except Mistake as mistake:
            self.error = mistake.with_traceback(None)
        if self.error or isinstance(tree, Failure):
            self.instr = unread(tokens.text, tokens.whole, tokens.names)

    def _name(self, position: int) -> dict[str, Any]:
        """A label's or function's name, without its sigil."""
        start, end = self.tokens.range(position)
        return {"name": self.tokens.words[position][1:], "name_range": (start + 1, end)}

    def _range_from(self, position: int) -> Range:
        """To the end of the instruction, without its semicolon."""
        return self.tokens.starts[position], self.tokens.ends[-2]

    def _instruction(self, node: Node) -> Instr:
        tokens = self.tokens
        fields: dict[str, Any] = {"text": tokens.text, "range": self._range_from(0)}
        if node.kind != "effect":
            fields |= {"dest": tokens.words[0], "dest_range": tokens.range(0), "type": type_of(tokens, node)}
        opcode, *operands = node.leaves[0 if node.kind == "effect" else 2 : -1]
        self.opcode = name = tokens.words[opcode]
        whole = self._range_from(opcode)
        if node.kind == "constant":
            value = const(self._literal(operands[0], fields["type"]))
            return Instr(Kind.ASSIGN, args=(value,), places=((value, *whole),), **fields)
        variables, labels, functions = (
            [at for at in operands if tokens.kinds[at] == kind] for kind in ("NAME", "LABEL", "FUNCTION")
        )
        if name not in _SHAPES and labels:  # its effect on control is unknown too
            return unread(tokens.text, fields["range"], tokens.names).changed(name=name)
        kind = self._checked(name, opcode, node.kind != "effect", variables, labels, functions)
        if name == "set":  # assigns the shadow variable that `get` reads
            fields |= {"dest": " " + tokens.words[variables[0]], "dest_range": tokens.range(variables.pop(0))}
        args: tuple[Expr, ...] = (
            (" " + tokens.words[0],) if name == "get" else tuple(tokens.words[at] for at in variables)
        )
        places = [(arg, *tokens.range(at)) for arg, at in zip(args, variables, strict=False)]
        if name in OPCODES:
            args = (Op(OPCODES[name].op, args),)
            places.append((args[0], *whole))
        if kind is Kind.CALL:
            fields |= {"count": len(args), **self._name(functions[0])}
        elif kind is Kind.UNKNOWN or name == GUARD:
            fields["name"] = name
        fields["targets"] = tuple(self._name(at)["name"] for at in labels)
        fields["target_ranges"] = tuple(self._name(at)["name_range"] for at in labels)
        if name == GUARD:  # it goes on while its condition holds
            fields |= {key: (None, *fields[key]) for key in ("targets", "target_ranges")}
        return Instr(kind, args=args, places=tuple(places), **fields)

    def _checked(self, name: str, opcode: int, has_result: bool, *operands: list[int]) -> Kind:
        where = self.tokens.range(opcode)
        if name == "const":
            raise Mistake("const needs a variable for its result, and a constant", where)
        if name not in _SHAPES:
            return Kind.UNKNOWN
        kind, gives, *counts = _SHAPES[name]
        if gives not in (None, has_result):
            raise Mistake(f"{name} needs a variable for its result" if gives else f"{name} has no result", where)
        if kind is Kind.PHI:
            counts[1] = len(operands[0])
        elif kind is Kind.RETURN and len(operands[0]) > 1:
            counts[0] = 1
        for noun, count, given in zip(("argument", "label", "function"), counts, operands, strict=True):
            if count not in (None, len(given)):
                wanted = f"a {noun}" if count == 1 and noun != "argument" else plural(count or 0, noun)
                found = f", but found {len(given)}" if given else ""
                raise Mistake(f"Expected {wanted} after {name}{found}", where)
        return kind

    def _literal(self, position: int, type: str | None) -> int | float:
        kind = self.tokens.kinds[position]
        word = self.tokens.words[position]
        where = self.tokens.range(position)
        if kind == "CHARACTER":
            return Char(ord(word[1] if len(word) == 3 else unquoted(word)))
        if kind == "NUMBER":
            number = number_value(word, where)
            if type == "float" and isinstance(number, int):  # `-0` is the integer 0 first, so it has no sign
                return number_value(f"{number}.0", where)
            return wrapped(number, 64)
        if word not in _NAMED_CONSTANTS:
            raise Mistake(f"Expected a constant after const, but found '{shortened(word)}'", where)
        return _NAMED_CONSTANTS[word]


Pieces = list[tuple[BrilPiece, int]]  # each with the line of its text


class _Chunker(SemicolonChunker[BrilPiece]):
    def _resume_at(self, tokens: Tokens, failure: Failure) -> int:
        return next(iter(_lines_that_start_anew(tokens)), 0) or super()._resume_at(tokens, failure)


def _piece_end(words: list[str], start: int) -> int | None:
    if words[start] == "}":
        return start + 1
    if words[start].startswith(".") and words[start + 1 : start + 2] == [":"]:
        return start + 2
    for position in range(start, len(words)):
        if words[position] in (";", "{", "}"):
            return position + (words[position] != "}")
    return None


CHUNKER = _Chunker(GRAMMAR, _piece_end, BrilPiece)


def _lines_that_start_anew(tokens: Tokens) -> list[int]:
    """The first token of each later line that looks like an instruction, a label or a function of its own."""
    firsts = (at for at in range(1, len(tokens.words)) if "\n" in tokens.text[tokens.ends[at - 1] : tokens.starts[at]])
    return [at for at in firsts if _starts_anew(tokens, at)]


def _starts_anew(tokens: Tokens, at: int) -> bool:
    kind, following = tokens.kinds[at], tokens.word_at(at + 1)
    if kind == "NAME" and following == ":":
        return tokens.words[-1] != "{"  # or else it is a parameter
    if kind == "NAME":
        return following == "=" or tokens.words[at] in WITHOUT_RESULT
    return (kind, following) in (("LABEL", ":"), ("FUNCTION", "("), ("FUNCTION", ":"), ("FUNCTION", "{"))


def with_half_typed_lines_apart(pieces: Pieces, signatures: Mapping[str, Signature]) -> Pieces:
    """`print a` above `ret;` parses as one instruction. It is one only if the function has a variable named `ret`."""
    if not any(piece.spans_lines for piece, _ in pieces):
        return pieces
    variables = {piece.instr.dest for piece, _ in pieces if piece.instr}.union(pieces[0][0].tokens.names)
    return [
        (part, line)
        for piece, line in pieces
        for part in (_parts(piece, variables, signatures) if piece.spans_lines else [piece])
    ]


def _parts(piece: BrilPiece, variables: Container[str | None], signatures: Mapping[str, Signature]) -> list[BrilPiece]:
    tokens = piece.tokens
    if not isinstance(piece.tree, Node) or piece.kind == "function":
        return [piece]
    cuts = [at for at in _lines_that_start_anew(tokens) if not _goes_on(piece, at, variables, signatures)]
    parts = (tokens.part(start, stop) for start, stop in pairwise([0, *cuts, len(tokens.words)]))
    return [BrilPiece(part, GRAMMAR.parse(part)) for part in parts] if cuts else [piece]


def _goes_on(piece: BrilPiece, at: int, variables: Container[str | None], signatures: Mapping[str, Signature]) -> bool:
    """Whether the line that starts at this token makes sense as more of the instruction."""
    previous, word = piece.tokens.words[at - 1 : at + 1]
    if piece.error or piece.instr is None:
        return False
    if previous == ":":
        return word in TYPES
    if previous == "=":  # it is a call
        callee = signatures.get(piece.instr.name)
        return callee is None or bool(callee.gives) or not piece.instr.type
    return word in variables
