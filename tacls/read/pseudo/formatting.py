"""Gives pseudo-code regular spacing and indentation. Its line breaks, its words and its labels stay."""

from tacls.read.pseudo.nesting import GROUPS, Statement, within
from tacls.read.pseudo.pieces import Line, Piece
from tacls.read.pseudo.structure import Structure
from tacls.read.writing.formatting import gaps
from tacls.represent.text.source import without_end_spaces


def formatted(lines: list[str], text: Structure, indent: str) -> list[str]:
    """Indentation carries meaning here. So it stays where the nesting is in doubt, or would come out otherwise."""
    trimmed = [without_end_spaces(line) for line in lines]
    if not text.is_plain:
        return trimmed
    depths, result = _depths(text), trimmed.copy()
    gutter = max((len(_label(line)) + 1 for _, line in text.lines if line.label), default=0)
    for number, line in text.lines:
        if line.pieces and line.text[line.label.end() if line.label else 0 : line.pieces[0].tokens.starts[0]].strip():
            return trimmed  # a comment in front of the code holds it in place
        if line.pieces and "\n" not in line.text and (code := _spaced(line)):
            rest = trimmed[number][line.pieces[-1].tokens.ends[-1] :]
            result[number] = _label(line).ljust(gutter) + indent * depths.get(number, 0) + code + rest
    return result if _reading(Structure(result)) == _reading(text) else trimmed


def _reading(text: Structure) -> object:
    nesting = [(each.first, each.last, each.heads) for each, _ in within(text.nesting.statements)]
    pieces = [(each.piece.tokens.kinds, each.piece.tokens.words, each.label) for each in text.placed]
    return text.is_plain, text.dialect, nesting, pieces


def _label(line: Line) -> str:
    return line.text[: line.label.end()].strip() if line.label else ""


def _depths(text: Structure) -> dict[int, int]:
    """By line: the depth of the statement that its first piece belongs to."""
    depths: dict[Statement | None, int] = {None: -1}
    by_piece: dict[int, int] = {}
    for statement, parent in within(text.nesting.statements):
        is_whole_body = parent is not None and parent.kind not in GROUPS and [statement] in parent.bodies
        is_chained = statement.kind == "if" and not text.placed[statement.first].starts_line
        is_level = statement.kind in GROUPS or (is_chained and text.placed[statement.first - 1].piece.kind == "else")
        depths[statement] = depths[parent] + (not (is_whole_body and is_level))
        by_piece |= dict.fromkeys((*statement.labels, *range(statement.first, statement.last + 1)), depths[statement])
    return {each.line: by_piece.get(at, 0) for at, each in reversed(list(enumerate(text.placed)))}


def _spaced(line: Line) -> str:
    """Empty if a comment stands among its code."""
    code, position, previous = "", line.label.end() if line.label else 0, ""
    for piece in line.pieces:
        is_tight = not code or piece.word in (";", ")", ":") or previous == "(" or previous + piece.word == "{}"
        spaces = ["" if is_tight else " ", *_gaps(piece)[1:]]
        for space, start, end in zip(spaces, piece.tokens.starts, piece.tokens.ends, strict=True):
            if line.text[position:start].strip():
                return ""
            code, position = code + space + line.text[start:end], end
        previous = piece.word
    return code


def _gaps(piece: Piece) -> list[str]:
    kinds = piece.tokens.kinds
    spaces = gaps(piece.tokens, piece.tree) if piece.tree else [" "] * len(kinds)
    for at in range(1, len(kinds)):
        is_pointer = kinds[at - 1] == "STAR" and (at < 2 or kinds[at - 2] in ("TYPE", "COMMA", "STAR", "OPEN_BLOCK"))
        is_in_list = kinds[at - 1] == "OPEN_LIST" or kinds[at] == "CLOSE_LIST"
        if kinds[at] == "CLOSE_BLOCK" or piece.tokens.words[at] in (":", ".") or is_pointer or is_in_list:
            spaces[at] = ""
    return spaces
