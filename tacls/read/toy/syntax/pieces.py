"""The pieces of a toy program: where each ends, and what it names."""

from collections.abc import Iterable
from typing import Any

from tacls.read.parsing.chunking import Chunk, Piece, SemicolonChunker, is_too_long
from tacls.read.parsing.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbols, tag_key
from tacls.read.toy.syntax.addresses import addressed_in
from tacls.read.toy.syntax.expansions import MARK, ExpandedTokens, Expansion, expanded, unpacked
from tacls.read.toy.syntax.lexing import CGrammar, is_spliced
from tacls.read.toy.syntax.type_names import SPECIFIERS, WITH_MEMBERS, with_guessed_types, with_types
from tacls.read.toy.syntax.unsupported import feature_in

GRAMMAR = CGrammar("toy")

HEADS = ("if", "while", "for", "switch")
LABELS = ("label", "case")  # kinds of piece
_STATEMENT_WORDS = {*HEADS, "else", "do", "return", "break", "continue", "case", "default", "goto"}
# C23 and gcc add these keywords, so a rename keeps clear of them.
LATER_KEYWORDS = frozenset(
    """alignas alignof asm constexpr false nullptr static_assert thread_local true typeof typeof_unqual _BitInt
    _Decimal128 _Decimal32 _Decimal64""".split()  # noqa: SIM905
)

_NAMES = ("NAME", "TYPE_NAME", "TAG")  # kinds of token


def _piece_end(words: list[str], start: int) -> int | None:
    first = words[start]
    if first in ("{", "}", ";", "else", "do"):
        return start + 1
    if words[start + 1 : start + 2] == [":"]:
        return start + 2
    depth = braces = choices = 0
    holds_semicolons = False
    for position in range(start + 1, len(words)):
        word = words[position]
        if word == "{" and any(each in WITH_MEMBERS for each in words[max(start, position - 2) : position]):
            braces += 1
            holds_semicolons |= "enum" not in words[max(start, position - 2) : position]
        elif word == "{" and (braces or words[position - 1] == "=" or _is_inside_expression(words, start, position)):
            braces += 1
            holds_semicolons |= words[position - 1] == "("
        elif word == "}" and braces:
            braces -= 1
        elif word in ("{", "}") or word in _STATEMENT_WORDS:
            return position
        elif word == ";" and not (first == "for" and depth) and not (holds_semicolons and braces):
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
    """As in `f((struct point) {1, 2})`. Before the brackets of a function or a condition, there would be a word."""
    if words[brace - 1] != ")":
        return words[brace - 1] == "(" and brace > start + 1 + (words[start] in HEADS)
    depth = 0
    for position in range(brace - 1, start - 1, -1):
        depth += (words[position] == ")") - (words[position] == "(")
        if not depth:
            before = words[position - 1] if position > start else "="
            is_operand = before in ("return", "sizeof") or not (before.isidentifier() or before in (")", "*"))
            return is_operand or (not before.isidentifier() and not {"=", "return"}.isdisjoint(words[start:position]))
    return False


class ToyPiece(Piece):
    __slots__ = ("_readings", "addressed", "declared", "lowered", "may_reach_outside", "names", "type_names")

    def __init__(self, tokens: Tokens, tree: Node | Failure) -> None:
        super().__init__(tokens, tree)
        pairs = list(zip(tokens.kinds, tokens.words, strict=True))
        names = (tag_key(word) if kind == "TAG" else word for kind, word in pairs if kind in _NAMES)
        self.names = tuple(dict.fromkeys(names))  # the words that its meaning depends on
        self.type_names = frozenset([word for kind, word in pairs if kind == "TYPE_NAME"])
        self.addressed = addressed_in(tokens)
        self.may_reach_outside = bool(self.addressed) or "extern" in tokens.words  # of its function
        self.lowered: dict[int, Any] = {}  # the last result for each part, by the part's first token
        self.declared: Any = None  # the last reading of its declaration
        self._readings: dict[frozenset[str], ToyPiece] = {}

    def among(self, symbols: Symbols) -> "ToyPiece":
        """Itself, or a piece with the same text if these symbols make other words in it types."""
        types = frozenset([word for word in self.names if symbols.get(word, UNKNOWN).role == "typedef"])
        if types == self.type_names and self.kind != "bad":
            return self
        if types not in self._readings:
            reading = GRAMMAR.parse_as(self.tokens, with_types(self.tokens, types))
            if isinstance(reading.tree, Failure):  # a declaration may give the name another meaning
                without = GRAMMAR.parse_as(self.tokens, with_types(self.tokens, ()))
                reading = without if isinstance(without.tree, Node) and without.tree.kind == "declare" else reading
            self._readings[types] = self if reading.tokens.kinds == self.tokens.kinds else ToyPiece(*reading)
        return self._readings[types]

    @property
    def node(self) -> Node:
        assert isinstance(self.tree, Node)
        return self.tree

    @property
    def expansions(self) -> list[Expansion]:
        """Those that it has tokens of."""
        sources = self.tokens.sources if isinstance(self.tokens, ExpandedTokens) else ()
        return list({id(each.expansion): each.expansion for each in sources if each}.values())

    @property
    def resembles_function(self) -> bool:
        words = self.tokens.words
        is_named = "(" in words[2:] or self._untyped_header(with_guessed_types(self.tokens)) is not None
        return is_named and "=" not in words and words[0] not in HEADS and words[-1] != ";"

    def untyped_header(self) -> Node | None:
        """Old C lets a function leave out its result type, as in `main()`. Only its place tells it from a call."""
        return self._untyped_header(self.tokens.kinds)

    def _untyped_header(self, kinds: list[str]) -> Node | None:
        tree = GRAMMAR.parse_exactly(("INT", *kinds)) if self.tokens.words[1:2] == ["("] else None
        return _shifted(tree) if isinstance(tree, Node) and tree.kind == "function" else None

    def mistake(self, grammar: Grammar = GRAMMAR) -> Mistake:
        assert isinstance(self.tree, Failure)
        for each in self.expansions:
            if each.fault:
                return Mistake(each.fault, (each.start, each.end))
        return feature_in(self.tokens, self.tree.position) or super().mistake(grammar)


def _shifted(node: Node) -> Node:
    """For a text that lacks the first token."""
    leaves = tuple(leaf - 1 for leaf in node.leaves)
    return Node(node.kind, tuple(map(_shifted, node.nodes)), leaves, node.first - 1, node.last - 1)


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


class ExpandedChunk(Chunk[ToyPiece]):
    __slots__ = ("expansions",)

    def __init__(self, plain: Chunk[ToyPiece], expansions: list[Expansion]) -> None:
        runs_on = expansions[-1].end > len(plain.text)
        super().__init__(plain.text, plain.pieces, plain.is_notable or not plain.pieces, plain.is_unsettled or runs_on)
        self.expansions = expansions  # the empty ones too


ExpandedChunks = list[tuple[int, ExpandedChunk]]  # each after its line


def with_expansions(chunks: Iterable[tuple[int, Chunk[ToyPiece]]]) -> ExpandedChunks:
    return [(line, chunk) for line, chunk in chunks if isinstance(chunk, ExpandedChunk)]


class _Chunker(SemicolonChunker[ToyPiece]):
    def chunk(self, text: str) -> Chunk[ToyPiece]:
        text, expansions = unpacked(text) if MARK in text else (text, [])
        chunk: Chunk[ToyPiece]
        if expansions and not is_too_long(text):
            chunk = ExpandedChunk(
                self._divided(expanded(GRAMMAR, GRAMMAR.tokenize(plain(text)), expansions)), expansions
            )
        else:
            chunk = super().chunk(text)
        chunk.is_unsettled |= is_spliced(text)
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


CHUNKER = _Chunker(GRAMMAR, _piece_end, ToyPiece)
