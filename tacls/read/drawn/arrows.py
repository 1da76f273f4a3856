"""Reads arrows as people type them: `B2 -> B3, B4`, `A → B → C`, `(1,2), (2,3)`."""

import re
from itertools import pairwise
from typing import NamedTuple

from tacls.read.drawn.figure import NO_LABEL, OUTCOMES, Arrow, Piece, is_end, shape_of

NAME = r"\w++(?:\.\w++)*+['′]*+"
BLOCK_WORD = r"(?:(?i:(?:basic )?block|node|bb)\s+(?=\d|[A-Z]\d*\b)|(?:基本块|[结节]点)\s*(?=\w))?"
NOTHING = r"(?:[∅Øø⌀ϕφΦ/-]|--|\{\s*\}|\[\s*\]|\\emptyset|\(?(?i:empty|none|nothing)\)?)"
NO_EDGE = Piece(" none")  # the label of what `B4 -> ∅` gives, which only names the block
ARROW = re.compile(
    r"(?P<both><)?(?:(?<!-)-++\s?[(\[]?(?P<inner>\w+)[)\]]?\s?-++>|(?<!-)-++>|==?>|[→⟶⇒⟹➔➜↦↔]|\\(?:to|rightarrow)\b"
    r"|(?<=[\dA-Z] )(?:(?:goes|leads|flows|branches|jumps|loops|falls) (?:back |through )?)?to(?= [\dA-Z]))"
    r"(?:\s*\|(?P<after>[^|]*)\|)?"
)
_OUTCOME = "(?i:" + "|".join(OUTCOMES) + r")\b"
_ITEM = re.compile(
    r"(?P<gap>[\s,&|]*+(?:(?:and|or|(?P<otherwise>else))\s+)?)(?P<open>[{\[]\s*)?"
    rf"(?:(?P<before>{_OUTCOME})\s*:\s*)?"
    rf"[(\"]?(?P<quote>')?{BLOCK_WORD}(?P<name>(?(quote)\w+|{NAME}))[)\"']?"
    r"(?:\s*[(\[](?![^()]*(?:->|→))(?:label\s*=\s*)?\"?(?P<bracketed>[^()\[\]\"]*)\"?[)\]]"
    r"|(?:\s*:(?!=)|\s+(?:if|on|when)\b)\s*(?P<told>[^,]+)|\s+(?P<bare>(?i:true|false|yes|no|otherwise))\b)?"
    r"(?P<close>\s*[}\]])?"
)
_PAIR = re.compile(r"[\s,{\[]*+(?:and\s+)?[(<⟨\[]\s*['\"]?(\w+)['\"]?\s*,\s*['\"]?(\w+)['\"]?\s*[)>⟩\]][\s,}\]]*+")
# What may stand before a list of arrows: a title, or the number of a list's item.
_LEAD = re.compile(
    r"(?:.*\b(?:E\s*[:=]|(?i:edges|arcs|arrows)\b(?: are)?(?:\s*\(E\))?\s*[:=]?)|.*边\s*:"
    r"|(?i:[\w -]*\b(?:edge|graph|cfg|flow)\s*:)|\d+[.)](?=\s+\w))\s*"
)


class _Item(NamedTuple):
    name: Piece
    label: Piece
    opens: bool
    closes: bool


def _items(piece: Piece, before_arrow: bool = False) -> list[_Item] | None:
    """Only spaces may part the names of one series. Otherwise any sentence would be a list."""
    items: list[_Item] = []
    position, end = 0, len(piece.text.rstrip(", "))
    while position < end and not re.fullmatch(NOTHING, piece.text):
        match = _ITEM.match(piece.text, position, end)
        if match is None:
            return None
        name, position = piece.group(match, "name"), match.end()
        if items and match["gap"].isspace() and not (before_arrow and position == end):
            others = [each for each in (name.text, items[-1].name.text) if not is_end(each)]
            if len(set(map(shape_of, others))) > 1:
                return None
        label = _label(piece, match, "before", "bracketed", "told", "bare", "otherwise")
        items.append(_Item(name, label, bool(match["open"]), bool(match["close"])))
    return items


def _label(piece: Piece, match: re.Match[str], *groups: str) -> Piece:
    return next((piece.group(match, group) for group in groups if match[group]), NO_LABEL)


def listed_blocks(piece: Piece) -> list[Arrow] | None:
    """The arrows to the blocks of a list such as `{B3, B4}`. None if it is no such list."""
    items = _items(piece)
    return None if items is None else [Arrow(None, each.name, each.label) for each in items]


def arrows_in(piece: Piece) -> list[Arrow] | None:
    """None unless the piece is arrows and nothing else."""
    lead = _LEAD.match(piece.text)
    piece = piece.part(lead.end() if lead else 0, len(piece.text.rstrip(".")))
    signs = list(ARROW.finditer(piece.text))
    if not signs:
        return _pairs(piece)
    if piece.text.endswith(",") and len(signs) == 1:
        return None
    found: list[Arrow] = []
    start = piece.part(0, signs[0].start())
    sources = None if ":" in start.text else _items(start)  # or it is a heading, with code or an arrow after it
    if sources and any(each.label.text for each in sources):  # as in `B1 [x = 1] -> B2`, whose code would be lost
        return None
    for sign, following in pairwise([*signs, None]):
        assert sign
        between = piece.part(sign.end(), following.start() if following else None)
        targets = _items(between, following is not None)
        if sources is None or targets is None or not between.text or (following and not targets):
            return None
        # In `A -> B, C -> D`, the last name starts another arrow. In a chain, it is a target too.
        last = max((at for at, each in enumerate(targets) if each.opens), default=0)
        last = last if targets and targets[-1].closes else len(targets) - 1
        next_sources, targets = targets[last:], (targets[:last] or targets) if following else targets
        names: list[Piece | None] = [each.name for each in sources]
        label = _label(piece, sign, "inner", "after")
        for source in names or [None]:
            found += [Arrow(source, each.name, each.label if each.label.text else label) for each in targets]
            found += [] if targets else [Arrow(source, source, NO_EDGE)]
            found += [Arrow(each.name, source) for each in targets if sign["both"] or "↔" in sign[0]]
        sources = next_sources
    return found


def _pairs(piece: Piece) -> list[Arrow] | None:
    found, position = [], 0
    while match := _PAIR.match(piece.text, position):
        found.append(Arrow(piece.group(match, 1), piece.group(match, 2)))
        position = match.end()
    return found if found and position == len(piece.text) else None
