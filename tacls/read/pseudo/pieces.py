"""Reads the lines of pseudo-code, each into its printed label and its pieces. Then places all pieces in one row.

A piece is a simple statement, the head of a compound one, or a word such as `else` or `od`.
Lines are read apart. So a mistake costs one piece, and an edit reads only its own line again.
"""

import re
from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, pairwise
from typing import Any, NamedTuple

from tacls.read.parsing.grammar import END, Failure, Grammar, Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.read.parsing.mistakes import explain, misspelt, too_long
from tacls.read.parsing.sentences import is_sentence, live_at_exit
from tacls.read.pseudo.recognising import LABEL, LABEL_IN_COMMENT, LEADING_LABEL, Dialect
from tacls.read.pseudo.words import BECOMES, KEYWORDS, OPERAND_ENDS, OPERATORS, label_of_block, tokenized
from tacls.represent.ir.instructions import Range
from tacls.represent.text.source import Span, span_in
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.support.words import nearest

GRAMMAR = Grammar("pseudo")
GRAMMAR.chaining = ("binary", "logical")
GRAMMAR.positions = (
    ({"NUMBER", "NAME", "-"}, "a variable or a constant"),
    ({"to"}, "'to'"),
    ({"(", "="}, "'=' or ':='"),
)

_MOST_LINES = 20  # of one statement
_HEADS = {"IF": "if", "ELIF": "elif", "WHILE": "while", "UNTIL": "until", "FOR": "for", "FUNCTION": "function"}
_ALONE = {"SEMICOLON": ";", "LPAR": "open", "RPAR": "close"}
_END_OF = {"IF": "end_if", "FUNCTION": "end_function", "NAME": "end", "STRAY": "end", "PROGRAM": "end"}
_END_OF |= dict.fromkeys(("WHILE", "FOR", "do", "loop"), "end_loop")
_STARTS_A_STATEMENT = {"NAME", "LPAR", "STEP", "OPEN_BLOCK", "GOTO", "BREAK", "CONTINUE", "RETURN", "PRINT", "READ"}
_STARTS_A_STATEMENT |= {"SKIP", "HALT", "CALL"}
_COMMENT = re.compile(
    rf"(?!\"\"\")(?:{QUOTED})|(?P<comment>\"\"\".*?\"\"\"|/\*.*?\*/|\(\*\s.{{0,500}}?\*\)|(?P<open>/\*.*)|(?P<slashes>//.*)|[#▷⊳].*|(?<!\S)--\s+\w.*"
    r"|^\s*(?:%|```).*)"
)
_CHANGES_THE_CODE = re.compile(r"#if(?:n?def)?\b|#define\s+\w+\b(?!\s+-?\d+\s*(?:$|/[/*]))")
_LABEL_AT_THE_END = re.compile(rf"(?:[;{{]\s|[\w)\]]\s\s\s)\s*(?P<label>\({LABEL}\))\s*$")
_TITLE = re.compile(
    r"\W*(?:question|exercise|figure|algorithm \d+|(?:input|output|require|ensure)s?(?=:(?!=)))\b", re.IGNORECASE
)
_LIKE_CODE = re.compile(r"\s*[\w\[\]]+\s*(?::?=|←)|.*[;{]\s*$")
_NOT_READ = {
    r"^\[\]": "a choice between guarded commands",
    r"\b(?:switch|case)\b": "'switch' or 'case'",
    r"\b(?:struct|record|class)\b|[^\W\d]\w*\)?(?:\.|->)[^\W\d]|\{\s*\w+\s*:": "records, fields or methods",
    r"\(\s*\*.*\)\s*\(": "calls through a pointer",
    r"[\w)]\s*\?.*:": "the operator '?:'",
    r"(?:=|\[|\bif\b|\bwhile\b).*(?:\+\+|--)": "'++' or '--' inside an expression",
    r"^proc.*\b(?:res|ref)\s+\w": "result parameters",
    r"^for\s+\w+\s+in\b|^for\s*each\b": "a loop over anything but a range of numbers",
    r"^#": "directives other than '#include' and '#define' of a number",
}


class Piece:
    """`tree` is None for a word that stands alone, and for text that does not parse."""

    def __init__(self, kind: str, tokens: Tokens, tree: Node | None = None, mistake: Mistake | None = None) -> None:
        self.kind = kind
        self.tokens = tokens
        self.tree = tree
        self.mistake = mistake
        self.word = tokens.words[0].lower()
        self.lowered: dict[Hashable, Any] = {}

    @property
    def declares(self) -> bool:
        return self.kind == "simple" and not {"VAR", "TYPE"}.isdisjoint(self.tokens.kinds)

    @property
    def is_like_a_header(self) -> bool:
        """`f(a)` may be a call too."""
        is_call = self.tree and self.kind == "simple" and [node.kind for node in self.tree.nodes] == ["apply"]
        return self.kind == "function" or bool(is_call)


class Line(NamedTuple):
    """A statement that runs on makes one of these from several lines of the text."""

    text: str
    pieces: tuple[Piece, ...]
    label: re.Match[str] | None  # printed in front
    label_behind: str  # in a comment, or at the right margin
    column: int  # where its code starts, with tabs as wide as they are shown
    is_in_comment: bool  # at its end
    words: frozenset[str]
    is_prose: bool  # it may be the question's own text
    divisor: list[str] | None  # the names after `//`, if what follows that could be an operand


@lru_cache(4)
def _known_lines(dialect: Dialect) -> Memo[tuple[str, bool], Line]:
    return Memo(lambda key: _read(*key, dialect))


def read_lines(texts: Sequence[str], dialect: Dialect) -> tuple[list[tuple[int, Line]], tuple[int, int] | None]:
    """Those that have code or a label, each with its number in the text. Also where an endless comment starts."""
    known, used = _known_lines(dialect), []
    found: list[tuple[int, Line]] = []
    open_comment = None
    for number, text in enumerate(texts):
        used.append((text, open_comment is not None))
        line = known[used[-1]]
        open_comment = (open_comment or (number, max(text.rfind("/*"), 0))) if line.is_in_comment else None
        if found and line.pieces and _may_run_on(*found[-1], number, line):
            used.append((f"{found[-1][1].text}\n{text}", False))
            if _is_whole(joined := known[used[-1]]):
                number, line = found.pop()[0], joined
        if line.pieces or line.label:
            found.append((number, line))
    known.trim(used)
    return found, open_comment


def _may_run_on(start: int, above: Line, number: int, line: Line) -> bool:
    if not above.pieces or line.column <= above.column or number - start > _MOST_LINES:
        return False
    if start + above.text.count("\n") + 1 != number:
        return False
    return bool(above.pieces[-1].mistake or line.pieces[0].tokens.kinds[0] in OPERATORS - {"STAR"})


def _is_whole(line: Line) -> bool:
    """Or else still unfinished, at an operator or a comma. A half-typed line must not swallow the next statement."""
    broken = [piece for piece in line.pieces if piece.mistake]
    is_unfinished = broken == [line.pieces[-1]] and broken[0].tokens.kinds[-1] in (*OPERATORS, "COMMA")
    last = line.text.rpartition("\n")[2]
    return (not broken or is_unfinished) and not re.match(r"\s*(?:\w+\s*(?:=[^=]|\(.*\)\s*;?$))", last)


def _read(text: str, is_in_comment: bool, dialect: Dialect) -> Line:
    code = plain(text[: limits.LINE_CHARACTERS])
    if is_in_comment:
        end = code.find("*/")
        code, is_in_comment = (" " * (end + 2) + code[end + 2 :], False) if end >= 0 else ("", True)
    in_comment, position, divisor = "", 0, None
    while match := _COMMENT.search(code, position):
        position = match.end()
        divisor = _divisor(code, match.start(), dialect) if match["slashes"] else divisor
        if match["slashes"] and divisor is not None and dialect.slashes_divide:
            position = match.start() + 2
        elif match["comment"] and not (dialect.is_c and _CHANGES_THE_CODE.match(match[0])):
            named = LABEL_IN_COMMENT.match(match[0])
            in_comment = in_comment or (named["label"] if named else "")
            is_in_comment = bool(match["open"])
            code = _blanked(code, *match.span())
    if behind := _LABEL_AT_THE_END.search(code, max(len(code.rstrip()) - 100, 0)):
        code, in_comment = _blanked(code, *behind.span("label")), behind["label"]
    if label := LEADING_LABEL.match(code):
        code = _blanked(code, *label.span())
    tokens = tokenized(text, code, dialect)
    if len(text) > limits.LINE_CHARACTERS and tokens.kinds:
        pieces = [Piece("bad", tokens, mistake=Mistake(too_long(), tokens.range(0)))]
    else:
        pieces = list(_split(tokens))
    column = len(text[: tokens.starts[0]].expandtabs()) if pieces else 0
    is_unread = any(piece.mistake for piece in pieces) and tokens.words[0] not in KEYWORDS
    is_prose = is_unread and _is_prose(text[label.end() if label else 0 :][:1000])
    words = frozenset(tokens.words)
    return Line(text, tuple(pieces), label, in_comment, column, is_in_comment, words, is_prose, divisor)


def _is_prose(text: str) -> bool:
    return bool(_TITLE.match(text) or live_at_exit(text) or (is_sentence(text) and not _LIKE_CODE.match(text)))


def _blanked(code: str, start: int, end: int) -> str:
    return code[:start] + " " * (end - start) + code[end:]


def _divisor(code: str, at: int, dialect: Dialect) -> list[str] | None:
    """None unless `//` stands between two operands, as it does in Python."""
    if not re.search(r"[\w)\]] ?$", code[max(at - 2, 0) : at]):
        return None
    rest = re.split(r"[#;]|:(?!=)", code[at + 2 : at + 200])[0]
    tokens = tokenized(rest, rest, dialect)
    is_text = any(first in OPERAND_ENDS and second == "NAME" for first, second in pairwise(tokens.kinds))
    return tokens.names if tokens.kinds and not is_text and "STRAY" not in tokens.kinds else None


def _split(tokens: Tokens) -> Iterator[Piece]:
    start = 0
    while start < len(tokens.kinds):
        piece = _piece_at(tokens, start)
        start += len(piece.tokens.kinds)
        yield piece


def _piece_at(tokens: Tokens, start: int) -> Piece:
    kind, following, after = (*tokens.kinds[start : start + 3], END, END)[:3]
    if kind == "end" and following in _END_OF and after in (END, "SEMICOLON", "else", "end"):
        return Piece(_END_OF[following], tokens.part(start, start + 2))
    if tokens.words[start].lower() == "next" and following == "NAME" and after == END:  # of BASIC
        return Piece("end_loop", tokens.part(start, start + 2))
    if kind.islower() or kind in _ALONE:
        return Piece(_ALONE.get(kind, kind), tokens.part(start, start + 1))
    if kind in ("NAME", "NUMBER") and following == "colon" and tokens.words[start + 1] == ":":
        return Piece("label", tokens.part(start, start + 2))
    own = tokens.part(start, _boundary(tokens.kinds, start))
    tree = GRAMMAR.parse(own)
    if isinstance(tree, Failure) and kind in _HEADS and 0 < tree.position < len(own.kinds):
        head = own.part(0, tree.position)  # its body may follow at once, as in `if (c) x = 1`
        if own.kinds[tree.position] in _STARTS_A_STATEMENT and isinstance(shorter := GRAMMAR.parse(head), Node):
            own, tree = head, shorter
    if isinstance(tree, Node):
        return Piece(tree.kind, own, tree)
    mistake = _mistake(tokens.part(start, start + 100), own, tree)
    return Piece(_HEADS.get(kind, "bad"), own, mistake=mistake)


def _boundary(kinds: list[str], start: int) -> int:
    """Where the piece that starts here must end."""
    depth = 0
    for at in range(start, len(kinds)):
        kind = kinds[at]
        depth += (kind == "LPAR") - (kind == "RPAR")
        is_separator = kind == "SEMICOLON" and not (depth and kinds[start] == "FOR")
        if at > start and (depth < 0 or is_separator or kind.islower() or kind in _HEADS):
            return at
        if kind == "CLOSE_BLOCK" and not depth:
            return at + 1
    return len(kinds)


def _mistake(rest: Tokens, own: Tokens, failure: Failure) -> Mistake:
    """`rest` goes on past the piece."""
    code = " ".join(rest.words).replace(" . ", ".").replace(" -> ", "->").replace("[ ]", "[]")
    for pattern, feature in _NOT_READ.items():
        if re.search(pattern, code.partition(";")[0], re.IGNORECASE):
            return Mistake(f"tacls does not read {feature} in pseudo-code", own.whole)
    if own.kinds == ["NAME"] and len(own.words[0]) > 1 and (keyword := nearest(own.words[0], KEYWORDS, 0.7)):
        return misspelt(own.words[0], keyword, own.whole)
    if "OPEN_BLOCK" in own.kinds and "CLOSE_BLOCK" not in own.kinds:
        return Mistake("This '[' is never closed", own.range(own.kinds.index("OPEN_BLOCK")))
    return explain(GRAMMAR, own, failure)


def assigned_names(piece: Piece) -> set[str]:
    """As far as its words show them. The name of an array counts where an element is assigned."""
    kinds, words = piece.tokens.kinds, piece.tokens.words
    if piece.kind not in ("simple", "for", "count", "bad"):
        return set()
    if "READ" in kinds or "STEP" in kinds or "AMPERSAND" in kinds:
        return set(piece.tokens.names)
    last = max((at for at, kind in enumerate(kinds) if kind in (*BECOMES, "IN", "FROM")), default=0)
    return {words[at] for at in range(last) if kinds[at] == "NAME" and kinds[at - 1] != "LSQB"}


class Placed(NamedTuple):
    piece: Piece
    line: int
    margin: int  # the indentation of its line
    starts_line: bool
    label: str

    @property
    def span(self) -> Span:
        return self.span_of(self.piece.tokens.whole)

    def span_of(self, part: Range) -> Span:
        return span_in(self.piece.tokens.text, self.line, *part)


def placed_pieces(lines: list[tuple[int, Line]]) -> list[Placed]:
    """A label in front of a line becomes a piece only if a `goto` names it."""
    jumps = (piece for _, line in lines for piece in line.pieces if piece.kind == "goto")
    targets = {piece.tokens.words[1] for piece in jumps}
    labels, margins = _labels(lines, targets), _margins([line for _, line in lines])
    placed = []
    for (number, line), margin in zip(lines, margins, strict=True):
        label, starts_line = labels.get(number, ""), True
        if line.label and line.label["label"].strip("()[]") in targets:
            placed.append(Placed(_as_a_piece(line), number, margin, False, ""))
        for piece in line.pieces:
            if piece.kind == "label" and piece.word.isdecimal():  # one of several on its line
                label = piece.word
                if label not in targets:
                    continue
            placed.append(Placed(piece, number, margin, starts_line, label))
            starts_line &= piece.kind == "label"
    return placed


def _as_a_piece(line: Line) -> Piece:
    assert line.label
    name = line.label["label"].strip("()[]")
    start = line.label.string.index(name)
    return Piece("label", Tokens(line.text, ["NAME"], [name], [start], [start + len(name)]))


def block_label(piece: Piece, last: int) -> str:
    """Of the `[…]3` that ends with this token, or just after it."""
    kinds = piece.tokens.kinds
    ends = (at for at in (last, last + 1) if kinds[at : at + 1] == ["CLOSE_BLOCK"])
    return next((label_of_block(piece.tokens.words[at]) for at in ends), "")


def _labels(lines: list[tuple[int, Line]], targets: set[str]) -> dict[int, str]:
    """By line. A few labels that are only there to be jumped to do not number the program, and nor does a remark."""
    code = [(number, line) for number, line in lines if line.pieces]
    in_front = {number: line.label["label"] for number, line in code if line.label}
    if not targets.issuperset(in_front.values()):
        return {number: label.strip("[]") for number, label in in_front.items()}
    behind = {number: line.label_behind for number, line in code if line.label_behind}
    statements = sum(any(piece.kind == "simple" for piece in line.pieces) for _, line in code) if behind else 0
    is_series = 2 * len(behind) >= statements or not any(re.fullmatch(r"\d+", label) for label in behind.values())
    numbers = [int(re.sub(r"\D", "", label)) for label in behind.values()]
    is_in_order = numbers == sorted(numbers) and len(set(behind.values())) == len(behind) > 1
    return behind if is_series and is_in_order else {}


def _margins(lines: list[Line]) -> list[int]:
    """Some texts line up the code after `9:` and `10:`, and some do not. The reading with fewer depths is right."""
    labelled = [line.label for line in lines if line.label and line.pieces]
    if not labelled:
        return [line.column for line in lines]
    if len(labelled) == len(lines) - 1 and not lines[0].label and lines[0].pieces[0].is_like_a_header:
        return [-1, *_margins(lines[1:])]  # only the body of the function is numbered
    bare = [line.column for line in lines if line.pieces and not line.label]
    if bare and min(bare) <= min(label.start("label") for label in labelled):  # the labels are indented as code is
        return [line.label.start("label") if line.label else line.column for line in lines]
    narrowest, outermost = min(label.end() for label in labelled), min(line.column for line in lines if line.pieces)
    ragged = [line.column - (line.label.end() - narrowest if line.label else 0) for line in lines]
    # A wide label may push its code to the right.
    aligned = [outermost if line.label and line.column <= line.label.end() + 1 else line.column for line in lines]
    has_code = [bool(line.pieces) for line in lines]
    return min(aligned, ragged, key=lambda margins: len(set(compress(margins, has_code))))
