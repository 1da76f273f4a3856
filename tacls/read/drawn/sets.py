"""Reads the sets that a question gives for a block: in a line such as `use x, y; def z`, or in the rows of a table."""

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
    rf"(?:(?:\s*[(\[{{]\s*|_\{{?|\s+of\s+)(?P<block>{NAME})\s*[)\]}}]?\s*[=:]"
    r"|\s*(?P<sign>:?=|:|->|→)|(?=\s*[{(∅]|\s+[^\s,=+*/<>]|$))"
)
_MEMBER = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,])+")
_CELLS = (
    re.compile(r"(?:^|(?<=\t))[^\t]*"),
    re.compile(r"(?:\{[^{}]*\}|\S| (?! ))+"),  # parted by wide gaps
    re.compile(r"(?:\{[^{}]*\}|,\s*|\S)+"),
)
_OTHER_COLUMNS = {"to": "succ", "code": "code", "statement": "code", "statements": "code", "instruction": "code"}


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
        end = len(piece.text[: following.start() if following else None].rstrip(", ."))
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
    is_spaced = re.fullmatch(r"[\w\s]*", body.text) and not re.fullmatch(r"[01\s]*", body.text)
    members = (re.finditer(r"\w+", body.text)) if is_spaced else _MEMBER.finditer(body.text)
    return Given(role, [member for each in members if (member := body.group(each)).text], written, block)


def cells_of(row: Piece, count: int | None = None) -> list[Piece]:
    """Of the ways to part the row, the first that gives `count` cells, or else several."""
    if re.search("[|│]", row.text):
        cells = [row.group(each) for each in re.finditer(r"(?:^|(?<=[|│]))[^|│]*", row.text)]
        cells = cells[row.text[0] in "|│" :]
        return cells[:-1] if row.text[-1] in "|│" and len(cells) != count else cells
    ways = [[row.group(each) for each in pattern.finditer(row.text)] for pattern in _CELLS]
    return next((cells for cells in ways if len(cells) == count or (count is None and len(cells) > 1)), ways[-1])


def columns_of(heading: Piece) -> list[str] | None:
    """The role of each column after the one that names the block. None if the line is not a table's heading."""
    if re.search("[={:]", heading.text):
        return None
    words = [re.sub(r"\s*[(\[].*|_[Bbn]$| sets?$", "", cell.text.strip("*`")) for cell in cells_of(heading)]
    roles = [role_of(word) or _OTHER_COLUMNS.get(word.lower()) for word in words]
    if len(roles) < 2 or not all(roles[1:]) or not re.fullmatch(r"[\w .#]*", words[0]):
        return None
    is_plain = re.fullmatch(r"(?i)(?:basic )?blocks?|nodes?|from|bb?|n|", words[0]) or len(roles) > 2 or roles[0]
    return [role for role in roles if role] if is_plain else None
