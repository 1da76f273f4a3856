"""Where the pieces of a toy program end, and what to say about those that do not parse."""

from typing import Any

from tacls.read.parsing.chunking import Chunk, Chunker, Piece
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import Symbols, feature_behind, tag_key
from tacls.read.toy.syntax.lexing import CGrammar, is_spliced
from tacls.read.toy.syntax.unsupported import POINTER, SPECIFIERS, STRUCT, feature_in, feature_of, outside
from tacls.represent.ir.library import LIBRARY

GRAMMAR = CGrammar("toy")

HEADS = ("if", "while", "for", "switch")
LABELS = ("label", "case")  # kinds of piece
_STATEMENT_WORDS = {*HEADS, "else", "do", "return", "break", "continue", "case", "default", "goto"}
_WITH_MEMBERS = ("enum", "struct", "union")
# C23 and gcc add these keywords, so a rename keeps clear of them.
LATER_KEYWORDS = frozenset(
    """alignas alignof asm constexpr false nullptr static_assert thread_local true typeof typeof_unqual _BitInt
    _Decimal128 _Decimal32 _Decimal64""".split()  # noqa: SIM905
)


def piece_end(words: list[str], start: int) -> int | None:
    first = words[start]
    if first in ("{", "}", ";", "else", "do"):
        return start + 1
    if words[start + 1 : start + 2] == [":"]:
        return start + 2
    depth = braces = choices = 0
    has_members = False
    for position in range(start + 1, len(words)):
        word = words[position]
        if word == "{" and any(each in _WITH_MEMBERS for each in words[max(start, position - 2) : position]):
            braces, has_members = braces + 1, has_members or "enum" not in words[position - 2 : position]
        elif word == "{" and (braces or words[position - 1] == "=" or _is_inside_expression(words, start, position)):
            braces += 1
        elif word == "}" and braces:
            braces -= 1
        elif word in ("{", "}") or word in _STATEMENT_WORDS:
            return position
        elif word == ";" and not (first == "for" and depth) and not (has_members and braces):
            return position + 1
        elif first in HEADS and word in "()":
            depth += 1 if word == "(" else -1
            if depth <= 0:
                return position + 1
        elif first == "case" and word in "?:":
            choices += 1 if word == "?" else -1
            if choices < 0:
                return position + 1
    return None


def _is_inside_expression(words: list[str], start: int, brace: int) -> bool:
    """As in `p = (struct point) {1, 2}`. No function starts that way."""
    before = words[start:brace]
    return before[-1] == ")" and before[0] not in HEADS and any(word in before for word in ("=", "return"))


class ToyPiece(Piece):
    __slots__ = ("looked_up", "lowered", "may_reach_outside", "names")

    def __init__(self, tokens: Tokens, tree: Node | Failure) -> None:
        super().__init__(tokens, tree)
        self.names = tuple(dict.fromkeys(_names_with_tags(tokens) if "enum" in tokens.words else tokens.names))
        # The words that its meaning depends on. `bool` is a type only while nothing has that name.
        self.looked_up = (*self.names, "bool") if "BOOL" in tokens.kinds else self.names
        self.may_reach_outside = "&" in tokens.words or "extern" in tokens.words  # of its function
        self.lowered: dict[int, Any] = {}  # the last result for each part, by the part's first token
        if self.kind == "bad" and _is_library_prototype(tokens.words):
            self.kind = "needless"

    @property
    def node(self) -> Node:
        assert isinstance(self.tree, Node)
        return self.tree

    @property
    def resembles_function(self) -> bool:
        words = self.tokens.words
        is_named = "(" in words[2:] or self.untyped_signature() is not None
        return is_named and "=" not in words and words[0] not in HEADS and words[-1] != ";"

    def untyped_signature(self) -> Node | None:
        """Old C lets a function leave out its result type, as in `main()`. Only its place tells it from a call."""
        tree = GRAMMAR.parse_exactly(("INT", *self.tokens.kinds)) if self.tokens.words[1:2] == ["("] else None
        return _shifted(tree.nodes[1]) if isinstance(tree, Node) and tree.kind == "function" else None

    def mistake(self, grammar: Grammar = GRAMMAR) -> Mistake:
        assert isinstance(self.tree, Failure)
        return feature_in(self.tokens, self.tree.position) or super().mistake(grammar)

    def mistake_among(self, symbols: Symbols) -> Mistake:
        """`Point p;` does not parse because of the typedef that declared Point."""
        mistake, cause = self.mistake(), feature_behind(symbols, self.names)
        is_follow_on = cause and feature_of(mistake.message) in ("", POINTER, STRUCT)
        return outside(cause, mistake.range) if is_follow_on else mistake


def _shifted(node: Node) -> Node:
    """For a text that lacks the first token."""
    leaves = tuple(leaf - 1 for leaf in node.leaves)
    return Node(node.kind, tuple(map(_shifted, node.nodes)), leaves, node.first - 1, node.last - 1)


def _names_with_tags(tokens: Tokens) -> list[str]:
    triples = zip(tokens.kinds, tokens.words, ["", *tokens.words], strict=False)
    return [tag_key(word) if previous == "enum" else word for kind, word, previous in triples if kind == "NAME"]


def _is_library_prototype(words: list[str]) -> bool:
    """`int printf(const char *, ...);` has a pointer, but it says only what tacls knows already."""
    name, *rest = [word for word in words if word not in SPECIFIERS] or [""]
    is_whole = rest[:1] == ["("] and rest[-2:] == [")", ";"] and rest.count(")") == 1
    return words[0] in SPECIFIERS and name in LIBRARY and is_whole and "*" in rest


def statement_end(pieces: list[tuple[ToyPiece, int]], at: int) -> int:
    """The piece after the statement that starts at this one."""
    kind = pieces[at][0].kind if at < len(pieces) else "close"
    if kind == "open":
        depth = 0
        for position in range(at, len(pieces)):
            depth += (pieces[position][0].kind == "open") - (pieces[position][0].kind == "close")
            if not depth:
                return position + 1
        return len(pieces)
    if kind not in (*HEADS, *LABELS, "do", "else"):
        return at + (kind != "close")
    end = statement_end(pieces, at + 1)
    following = pieces[end][0].kind if end < len(pieces) else ""
    return statement_end(pieces, end) if (kind, following) in (("if", "else"), ("do", "while")) else end


class ToyChunker(Chunker[ToyPiece]):
    def __init__(self) -> None:
        super().__init__(GRAMMAR, piece_end, ToyPiece)

    def _chunk(self, text: str) -> Chunk[ToyPiece]:
        chunk = super()._chunk(text)
        chunk.unfinished |= is_spliced(text)
        return chunk

    def _resume_at(self, tokens: Tokens, failure: Failure) -> int:
        """A statement is not unfinished if it fails on a feature that toy lacks, unless that starts a line."""
        words, position = tokens.words, failure.position
        if 0 <= position < len(words) and words[position] in ('"', "'"):
            return self._after_unclosed_quote(tokens, position)
        if feature_in(tokens, position):
            is_inside = 0 < position < len(words) and words[position - 1] not in (",", "(", "=", "{", *SPECIFIERS)
            if not is_inside or "\n" not in tokens.text[tokens.ends[position - 1] : tokens.starts[position]]:
                return 0
        return super()._resume_at(tokens, failure)

    def _after_unclosed_quote(self, tokens: Tokens, quote: int) -> int:
        """A string cannot go on to the next line, so a whole statement there is one of its own."""
        line_end = tokens.text.find("\n", tokens.starts[quote])
        first = next((at for at, start in enumerate(tokens.starts) if 0 <= line_end < start), 0)
        rest = tokens.part(first, len(tokens.words))
        return first if first and isinstance(GRAMMAR.parse(rest), Node) else 0
