"""For a piece that does not parse: what to say, and how far the doubt reaches."""

from copy import copy
from enum import Enum, auto

from tacls.read.parsing.grammar import Mistake, Node
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbols, feature_behind, tag_key
from tacls.read.toy.syntax.lexing import RESERVED
from tacls.read.toy.syntax.pieces import GRAMMAR, ToyPiece
from tacls.read.toy.syntax.type_names import SPECIFIERS
from tacls.read.toy.syntax.unsupported import feature_of, outside
from tacls.represent.ir.program import Doubt

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STORING = {"=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "++", "--"}


def mistake_in(piece: ToyPiece, symbols: Symbols) -> Mistake:
    """`Point p;` does not parse if the typedef that declares Point is missing, or was not read."""
    mistake, cause = piece.mistake(), feature_behind(symbols, piece.names)
    if feature_of(mistake.message):
        return mistake
    if cause:
        return outside(cause, mistake.range)
    is_misspelt = any(title.startswith("Change") for title, _ in mistake.fixes)
    return mistake if is_misspelt else _missing_type(piece, symbols) or mistake


def _missing_type(piece: ToyPiece, symbols: Symbols) -> Mistake | None:
    """If it would be a declaration, were one of its unknown names a type."""
    tree = GRAMMAR.parse(guessed := copy(piece.tokens))
    if isinstance(tree, Node) and tree.kind in ("declare", "function"):
        for position, word in enumerate(guessed.words):
            if guessed.kinds[position] == "TYPE_NAME" and symbols.get(word, UNKNOWN).is_unknown:
                advice = f". Did you mean struct {word}?" if tag_key(word) in symbols else ""
                return Mistake(f"{word} is not declared as a type{advice}", guessed.range(position))
    return None


class Reach(Enum):
    STATEMENT = auto()  # it is surely one plain statement
    NAMES = auto()  # it is a declaration, which may hide any name in it
    BLOCK = auto()  # it may declare a name that is lost, or be an `if` or a loop that governs what follows
    FUNCTION = auto()  # its brackets do not match


def reach_of(piece: ToyPiece, following: ToyPiece | None) -> Reach:
    """Of a piece that does not parse."""
    words, kinds = piece.tokens.words, piece.tokens.kinds
    outer = _outside_brackets(words)
    if outer is None:
        return Reach.FUNCTION
    if "," in outer:
        return Reach.BLOCK
    if _declares_a_name(words, kinds):
        # In `int a = 1  b = 2;` it may be a comma that is missing.
        is_store_next = following is not None and following.kind == "simple" and following.tokens.words[1:2] != ["("]
        return Reach.BLOCK if words[-1] != ";" and is_store_next else Reach.NAMES
    if words[0] in ("return", "break", "continue") or (kinds[0] == "NAME" and _is_store_or_call(outer)):
        return Reach.STATEMENT
    return Reach.BLOCK


def _declares_a_name(words: list[str], kinds: list[str]) -> bool:
    """Whether it starts with a type and a name, and defines no constants."""
    of_type = [word in SPECIFIERS or kind in ("TYPE_NAME", "TAG") for word, kind in zip(words, kinds, strict=True)]
    after = next((at for at, word in enumerate(words) if not of_type[at] and word != "*"), 0)
    return of_type[0] and kinds[after] == "NAME" and "enum" not in words


def _outside_brackets(words: list[str]) -> list[str] | None:
    """With each pair of brackets as its opener alone. None if they do not match."""
    outer, awaited = [], list[str]()
    for word in words:
        if not awaited:
            outer.append(word)
        if word in _CLOSERS:
            awaited.append(_CLOSERS[word])
        elif word in _CLOSERS.values() and (not awaited or awaited.pop() != word):
            return None
    return None if awaited else outer


def _is_store_or_call(outer: list[str]) -> bool:
    after_target = [word for word in outer[1:] if word != "["]
    is_store = bool(after_target) and after_target[0] in _STORING and "{" not in outer
    return is_store or outer[1:] == ["(", ";"]


def declared_names(piece: ToyPiece) -> list[str]:
    """Those that a declaration with a type outside the subset seems to declare, as `p` in `_Atomic int *p = q;`."""
    words, kinds = piece.tokens.words, piece.tokens.kinds
    if not any(word in SPECIFIERS or word in RESERVED for word in words[: 3 if words[0] == "for" else 1]):
        return []
    pairs = zip(words[1:], kinds[1:], words, strict=False)
    return [word for word, kind, previous in pairs if kind == "NAME" and (previous.isidentifier() or previous in "*,}")]


def unmatched_brace(top: list[tuple[ToyPiece, int]], functions: list[tuple[int, bool]]) -> Doubt | None:
    """`top` are the pieces outside functions. Each function is its first line, and whether it is closed."""
    lines = [line for line, is_closed in functions if not is_closed]
    opened = []
    for piece, line in top:
        if piece.kind == "open":
            opened.append(line)
        elif piece.kind == "close" and opened:
            opened.pop()
        elif piece.kind == "close":  # the function before it has probably lost a `{`, and seems to end early
            lines.append(max((start for start, _ in functions if start <= line), default=0))
            break
    return Doubt(min(lines + opened), "the braces do not match") if lines or opened else None
