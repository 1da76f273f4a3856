"""Reads the sets that a question gives for a block, as in `use x, y; def z` or `GEN[B1] = {d1, d2}`.

They may also stand in a table with a row for each block, whose columns hold sets, successors or code.
"""

import re
from itertools import pairwise

from tacls.read.drawn.arrows import NAME, NOTHING
from tacls.read.drawn.figure import Given, Piece

_SPELLINGS = {
    "use": "use uses used uevar upwardexposed",
    "def": "def defs defined defines varkill",
    "gen": "gen gens",
    "kill": "kill kills killed",
    "e_gen": "egen deexpr",
    "e_use": "euse ueexpr",
    "e_kill": "ekill exprkill",
    "d_gen": "dedef",
    "d_kill": "defkill",
    "succ": "succ succs successor successors next",
    "pred": "pred preds predecessor predecessors",
    "result": "in out livein liveout",
}
_ROLES = {word: role for role, words in _SPELLINGS.items() for word in words.split()}
_ALSO_VARIABLES = ("succ", "pred", "result")  # `out = a` is code
_KEY = re.compile(
    rf"(?:^|(?<=[\s,}}]))(?P<key>(?i:e[-_](?:gen|use|kill)|live[-_ ](?:in|out)|{'|'.join(_ROLES)}))"
    rf"(?:(?:\s*[(\[]\s*|_\{{?|\s+of\s+)(?P<block>{NAME})\s*[)\]}}]?\s*[=:]"
    r"|\s*(?P<sign>:?=|:|->|→)|(?=\s*(?:[{(∅]|<[01])|\s+[^\s,=+*/<>]|$))"
)
_MEMBER = r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,])+"
_RANGE = re.compile(
    r"(?P<stem>[^\W\d]*)(?P<first>\d{1,3})(?:,? ?(?:\.{2,3}|…),? ?| ?(?P<dash>-) ?)(?P=stem)(?P<last>\d{1,3})"
)

_BETWEEN_BARS = re.compile(r"(?:^|(?<=[|│]))[^|│]*")
_CELLS = (
    re.compile(r"(?:^|(?<=\t))[^\t]*"),
    re.compile(r"(?:\{[^{}]*\}|\S| (?! ))+"),  # parted by wide gaps
    re.compile(r"(?:\{[^{}]*\}|,\s*|\S)+"),
)
_OTHER_COLUMNS = {"to": "succ", "code": "code", "statement": "code", "statements": "code", "instruction": "code"}
_FIRST_COLUMN = re.compile(r"(?i)(?:basic )?blocks?|nodes?|from|bb?|n|")
_MOST_OFF = 1  # columns, between a cell and its heading

Columns = list[tuple[str, Piece]]  # each role with its heading


def role_of(word: str) -> str | None:
    return _ROLES.get(re.sub(r"[-_ :]", "", word.lower()))


def starts_like_a_set(text: str) -> bool:
    key = _KEY.match(text)
    return key is not None and role_of(key["key"]) not in _ALSO_VARIABLES


def sets_in(piece: Piece) -> list[Given] | None:
    """None unless the piece is sets and nothing else."""
    if not _KEY.match(piece.text):
        return None
    keys = [key for key in _KEY.finditer(piece.text) if _starts_a_set(piece.text, key)]
    found = []
    for key, following in pairwise([*keys, None]):
        assert key
        end = len(piece.text[: following.start() if following else None].rstrip(",; ."))
        block = piece.group(key, "block") if key["block"] else None
        each = given(role_of(key["key"]) or "", piece.part(key.end(), end), block)
        if each is None:
            return None
        found.append(each._replace(written=piece.part(key.start(), end)))
    return found if keys and keys[0].start() == 0 else None


def _starts_a_set(text: str, key: re.Match[str]) -> bool:
    if text.count("{", 0, key.start()) > text.count("}", 0, key.start()):
        return False
    if role_of(key["key"]) not in _ALSO_VARIABLES:
        return True
    rest, is_long = text[key.end() :].lstrip(), key["key"].lower().startswith(("succ", "pred"))
    return key[0].endswith(":") or rest.startswith(("{", "∅")) or (is_long and bool(key["block"] or "," in rest))


def given(role: str, written: Piece, block: Piece | None = None) -> Given | None:
    """None if its brackets do not match."""
    body = written
    if written.text[:1] + written.text[-1:] in ("{}", "[]") or (role in ("use", "def") and written.text[:1] == "("):
        body = written.part(1, -1)
    if re.search("[{}]", body.text) or any(written.text.count(a) != written.text.count(b) for a, b in ("()", "[]")):
        return None
    if re.fullmatch(NOTHING, body.text):
        return Given(role, [], written, block)
    if "{" not in written.text and re.fullmatch(r"[<⟨(]?[01][01,\s]+[>⟩)]?", body.text):
        return Given(role, [body.group(each) for each in re.finditer("[01]+", body.text)], written, block, True)
    members = []
    are_words = re.fullmatch(r"[\w\s]*", body.text)
    for each in re.finditer(r"\w+" if are_words else rf"\s*{_RANGE.pattern}(?=,|$)|{_MEMBER}", body.text):
        members += _spelt_out(body.group(each))
    return Given(role, [each for each in members if each.text], written, block)


def _spelt_out(member: Piece) -> list[Piece]:
    """`d1..d3` is three facts. So is `d1-d3`, but `t1-t3` is an expression."""
    run = _RANGE.fullmatch(member.text)
    if run is None or (run["dash"] and run["stem"].lower() not in ("d", "")) or int(run["first"]) >= int(run["last"]):
        return [member]
    return [member._replace(text=f"{run['stem']}{at}") for at in range(int(run["first"]), int(run["last"]) + 1)]


def cells_of(row: Piece, count: int | None = None) -> list[Piece]:
    """Of the ways to part the row, the first that gives `count` cells, or else several."""
    if re.search("[|│]", row.text):
        cells = [row.group(each) for each in _BETWEEN_BARS.finditer(row.text)][row.text[0] in "|│" :]
        return cells[:-1] if row.text[-1] in "|│" and len(cells) != count else cells
    ways = [[row.group(each) for each in pattern.finditer(row.text)] for pattern in _CELLS]
    return next((cells for cells in ways if len(cells) == count or (count is None and len(cells) > 1)), ways[-1])


def columns_of(heading: Piece) -> Columns | None:
    """Those after the one that names the block. None if the line is not a table's heading."""
    cells = [] if re.search("[={:]", heading.text) else cells_of(heading)
    words = [re.sub(r"\s*[(\[].*|_[Bbn]$| sets?$", "", cell.text.strip("*`")) for cell in cells]
    roles = [role_of(word) or _OTHER_COLUMNS.get(word.lower()) for word in words]
    if len(roles) < 2 or not all(roles[1:]) or not re.fullmatch(r"[\w .#]*", words[0]):
        return None
    is_plain = _FIRST_COLUMN.fullmatch(words[0]) or len(roles) > 2 or roles[0]
    return [(role, cell) for role, cell in zip(roles, cells, strict=True) if role] if is_plain else None


def row_under(columns: Columns, row: Piece) -> tuple[Piece, list[Piece] | None]:
    """Its first cell, and one for each column. Those are None if cells are blank, and nothing shows which."""
    name, *cells = cells_of(row, len(columns) + 1) or [row]
    blank = row.part(len(row.text))
    if "\t" in row.text and len(by_tabs := cells_of(row)[1:]) <= len(columns):
        return name, by_tabs + [blank] * (len(columns) - len(by_tabs))
    # In `B1   x y`, the two names may be one cell or two. Where they stand tells which.
    wide = [row.group(each) for each in _CELLS[1].finditer(row.text)][1:]
    placed = [next((cell for cell in wide if _is_under(cell, heading)), blank) for _, heading in columns]
    if "|" not in row.text and (wide or not cells) and [cell for cell in placed if cell is not blank] == wide:
        return name, placed
    return name, cells if len(cells) == len(columns) else None


def _is_under(cell: Piece, heading: Piece) -> bool:
    return cell.column < heading.span.end_column + _MOST_OFF and heading.column < cell.span.end_column + _MOST_OFF
