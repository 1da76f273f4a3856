"""Cuts a line into clauses, and tells what each of them is without looking at any other line."""

import re
from typing import NamedTuple

from tacls.read.drawn.arrows import BLOCK_WORD, NAME, NOTHING, arrows_in, listed_blocks
from tacls.read.drawn.figure import Arrow, Given, Piece, is_end, outcome_of, shape_of
from tacls.read.drawn.sets import sets_in, starts_like_a_set
from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.read.parsing.sentences import is_sentence

_COMMENT = re.compile(rf"{QUOTED}|(?P<comment>#(?![-+]?\d)|//|%%|/\*|^\s*;)")
_DECORATION = re.compile(r"\s*(?:(?:[-*•]\s+(?=\w[^=]*$|\w+\s*:))|\{(?=\s*['\"]?\w+['\"]?\s*:))?")
_RULER = re.compile(r"[-=_+*|:─-╿\s{}\[\]]*|\s*(?:```|~~~).*")
# A comma ends a clause if an assignment follows, or if it stands between the lists of `A: [B], B: [C]`.
_CLAUSE_END = re.compile(
    rf"{QUOTED}|\{{[^{{}};:]*\}}|\((?:succ|pred)[^()]*\)"
    rf"|(?P<end>;|,(?=\s*(?:\w+:\s*|\(\d+\)\s*)?\w+\s*:?=[^=>])|(?<=[\]}}]),(?=[^,]*:))"
)
_LABEL = re.compile(
    rf"(?:\*\*|['\"])?{BLOCK_WORD}(?P<name>\w+(?=['\"]\s*:)|{NAME})(?:\*\*|['\"])?"
    r"(?:\s*[(\[](?P<end>(?i:entry|start|exit))[)\]])?\s*(?::(?!=)(?:\*\*)?|\{|$(?<=[)\]])"
    r"|(?<=\d\s)=\s*(?=\{[^,]*=)|(?=\((?:succ|pred)))"
    rf"|(?:[\[<]|(?=B+\d))(?P<boxed>{NAME})(?:[\]>]:?(?!\s*=)|[.)](?=\s|$)|\s+-\s(?=.*[^\W\d]\W*=))"
    r"|(?P<number>\(\d+\w?\)|\d+[.)](?!\d)):?"
)
_FIRST_WORD = re.compile(
    rf"{BLOCK_WORD}(?P<name>[^\W\d]*\d+|[A-Z]|(?i:entry|exit))(?:$|\s+(?=[\w.…]|\[(?!label\b)[^\]]*[=←]))"
)
_ARROW_AFTER_CODE = re.compile(r"(?<=\s)(?:-+>|=>|[→⟶])")
_NODES = re.compile(r"(?i:(?:.*\s)?(?:nodes|blocks|vertices)(?: are)?\s*[:=]|(?:.*\s)?(?-i:[NV])\s*=(?=\s*\{))")


class Label(NamedTuple):
    """It heads a block or names a statement. Only the arrows tell which."""

    name: Piece
    is_number: bool = False  # written as `(3)` or `3.`
    end: str = ""  # as in `B1 (entry):`
    is_bare: bool = False  # only a space follows it


class Clause(NamedTuple):
    labels: list[Label]
    arrows: list[Arrow]
    sets: list[Given]
    rest: Piece  # code, prose or nothing


def without_comment(line: Piece) -> Piece:
    text = plain(line.text)
    comment = next((match for match in _COMMENT.finditer(text) if match["comment"]), None)
    line = line._replace(text=text).part(0, comment.start() if comment else None)
    return line.part(1, -1) if re.fullmatch(r"[|│][^|│]*[|│]", line.text) else line  # the sides of a box


def is_ruler(line: Piece) -> bool:
    return _RULER.fullmatch(line.text) is not None


def clauses_of(line: Piece) -> list[Clause]:
    """Of a line without its comment."""
    start = len(decoration[0]) if (decoration := _DECORATION.match(line.text)) else 0
    ends = [match.start() for match in _CLAUSE_END.finditer(line.text, start) if match["end"]]
    pieces = map(line.part, [start, *(end + 1 for end in ends)], [*ends, None])
    return [_clause(piece) for piece in pieces if not is_ruler(piece) or re.fullmatch(NOTHING, piece.text)]


def _clause(piece: Piece) -> Clause:
    labels: list[Label] = []
    nothing = piece.part(len(piece.text))
    nodes = _NODES.match(piece.text)
    if nodes and (listed := listed_blocks(piece.part(nodes.end(), len(piece.text.rstrip("."))))):
        return Clause([], [], [Given("nodes", [each.target for each in listed if each.target], piece)], nothing)
    while len(labels) < 3:
        if sets := sets_in(piece):
            return Clause(labels, [], sets, nothing)
        if arrows := arrows_in(piece):
            return Clause(labels, arrows, [], nothing)
        if piece.text.endswith(":") and (arrows := arrows_in(piece.part(0, -1))) and (source := arrows[0].source):
            own = [each._replace(source=None) if each.source == source else each for each in arrows]
            return Clause([Label(source)], own, [], nothing)  # `B1 -> B2:` is a heading too
        match = _LABEL.match(piece.text) or (None if labels else _FIRST_WORD.match(piece.text))
        if match is None or (labels and match.lastgroup == "boxed") or starts_like_a_set(piece.text):
            break
        labels.append(_label(piece, match))
        piece = piece.part(match.end())
        piece = piece.part(1, -1) if re.fullmatch(r"\((?:succ|pred).*\)", piece.text) else piece
    piece = _without_brackets(piece)
    sign = _ARROW_AFTER_CODE.search(piece.text)
    if sign and not is_sentence(piece.text) and (arrows := arrows_in(piece.part(sign.start()))):
        before = piece.part(0, sign.start())
        sets = sets_in(before)
        return Clause(labels, arrows, sets or [], nothing if sets else before)
    return Clause(labels, [], [], piece)


def _without_brackets(code: Piece) -> Piece:
    """Those around all the statements of a block, as in `B1: [x = 1; y = 2]`."""
    if code.text.startswith(("{", "[")) and re.search("[=<>←]| [^,]*$", code.text) and "," not in code.text:
        code = code.part(1)
    is_closing = any(code.text.endswith(b) and code.text.count(b) > code.text.count(a) for a, b in ("{}", "[]"))
    return code.part(0, -1) if is_closing else code


def _label(piece: Piece, match: re.Match[str]) -> Label:
    if match.lastgroup == "number":
        number = piece.group(match, "number")
        return Label(number.part(number.text[0] == "(", -1), is_number=True)
    name = piece.group(match, "boxed" if match.lastgroup == "boxed" else "name")
    return Label(name, end=match["end"].lower() if match.lastgroup == "end" else "", is_bare=match.re is _FIRST_WORD)


def successors_listed(clause: Clause) -> list[Arrow] | None:
    """Those of what is plainly an adjacency list, as in `1: 2, 3` or `head: [body, done]`."""
    listed = listed_blocks(clause.rest) if len(clause.labels) == 1 and clause.rest.text else None
    if not listed or clause.labels[0].is_bare:  # `B1 B2 B3` may be a row of boxes
        return None if listed else listed
    own, names = clause.labels[0].name.text, [each.target.text for each in listed if each.target]
    has_other_labels = any(each.label.text and outcome_of(each.label.text) is None for each in listed)
    is_series = all(is_end(name) or shape_of(name) == shape_of(own) for name in names) and not has_other_labels
    are_words = len(names) > 1 and all(name.isalpha() and name[1:] for name in (own, *names))  # unlike `L: add, a, b`
    is_quadruple = own.isdecimal() and bool(names) and not names[0][-1:].isdecimal()  # `4: [read, n]`
    is_list = are_words or (clause.rest.text[0] in "[{" and not is_quadruple)
    return listed if is_series or is_list else None
