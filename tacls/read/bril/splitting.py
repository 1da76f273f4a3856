"""Where Bril's instructions end. One may span lines, but a half-typed line must not take the next for its operands."""

from collections.abc import Container, Mapping
from itertools import pairwise

from tacls.read.bril.instructions import GRAMMAR, TYPES, WITHOUT_RESULT, BrilPiece
from tacls.read.bril.typecheck import Signature
from tacls.read.parsing.chunking import Chunker
from tacls.read.parsing.grammar import Failure, Node, Tokens

Pieces = list[tuple[BrilPiece, int]]  # each with the line of its text


class BrilChunker(Chunker[BrilPiece]):
    def __init__(self) -> None:
        super().__init__(GRAMMAR, _piece_end, BrilPiece)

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


def _lines_that_start_anew(tokens: Tokens) -> list[int]:
    """The first token of each later line that looks like an instruction, a label or a function of its own."""
    firsts = (at for at in range(1, len(tokens.words)) if "\n" in tokens.text[tokens.ends[at - 1] : tokens.starts[at]])
    return [at for at in firsts if _starts_anew(tokens, at)]


def _starts_anew(tokens: Tokens, at: int) -> bool:
    kind, following = tokens.kinds[at], "".join(tokens.words[at + 1 : at + 2])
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
