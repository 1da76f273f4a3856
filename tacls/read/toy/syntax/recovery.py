"""How far the doubt reaches that a mistake in toy causes."""

from enum import Enum, auto

from tacls.read.toy.syntax.lexing import RESERVED
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.read.toy.syntax.unsupported import SPECIFIERS
from tacls.represent.ir.program import Doubt

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STORING = {"=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "++", "--"}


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
    name_at = next((at for at, word in enumerate(words) if word not in SPECIFIERS), 0)
    if name_at and "enum" not in words and kinds[name_at] == "NAME":
        # In `int a = 1  b = 2;` it may be a comma that is missing.
        is_store_next = following is not None and following.kind == "simple" and following.tokens.words[1:2] != ["("]
        return Reach.BLOCK if words[-1] != ";" and is_store_next else Reach.NAMES
    if words[0] in ("return", "break", "continue") or (kinds[0] == "NAME" and _is_store_or_call(outer)):
        return Reach.STATEMENT
    return Reach.BLOCK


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
    """Those that a declaration with a type outside the subset seems to declare, as `p` in `long *p = q;`."""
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
