"""Tells a drawn graph from a listing. TAC has arrows too, as in `jumpI -> L1`, `a + b -> t1` and `p->next`.

So it is not enough that a text has arrows: they must join its blocks, or be nearly all that it has.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tacls.read.drawn.arrows import ARROW
from tacls.read.drawn.clauses import clauses_of, is_ruler, successors_listed, without_comment
from tacls.read.drawn.figure import Piece, is_end, shape_of
from tacls.read.drawn.sets import columns_of
from tacls.read.parsing.sentences import is_sentence
from tacls.read.recognition import INSISTS
from tacls.represent.ir.expressions import is_temporary
from tacls.support import limits

_SAMPLE_LINES = 1_000  # at each end of the text, since the arrows may come first or last
_HEADINGS = {
    "dot": re.compile(
        r'\s*(?:/\*.*\*/\s*)?(?:strict\s+)?(?:digraph\b\s*(?:\w+|"[^"]*")?\s*(?:\{|$)|graph\b\s*\w*\s*\{)', re.I
    ),
    "mermaid": re.compile(r"\s*(?:flowchart(?:\s+(?:TD|TB|BT|LR|RL))?|graph\s+(?:TD|TB|BT|LR|RL))\s*(?:;|%%|$)"),
}
# Every way to write an edge has one of these. Most listings have none, and need no closer look.
_MAY_BE_DRAWN = re.compile(
    r"[-=]>|[→⟶⇒⟹➔➜↦↔＞\\]|graph|flowchart|succ|pred|next\s*:|\bto\b|\b(?:use|def|gen|kill)[ (\[:=]"
    r"|[(<⟨\[] ?['\"]?\w+['\"]? ?, ?['\"]?\w+['\"]? ?[)>⟩\]]"
    r"|^\W*\w+['\"]?\s*:\s*(?:[\[{]|\w+\s*(?:,|$)|\d+ \d)|^\s*\w+[\s,]+\d+\s*$",
    re.IGNORECASE,
)
_CODE = re.compile(r"[=←]|<-|,[^,]*,|^[a-z]\w* [^\s:]+(?:,.*)?$")
_OPERATION = re.compile(r"(?i:j(?:u?mp)?i?|go_?to|br(?:anch)?|call|ret(?:urn)?|read|input|pop|load\w*|null|nil)")
_FUNCTION = re.compile(r"(?i:(?:begin_?|end_?)func|func(?:tion)?\s+\w+\s*[(:]|proc\s+\w|def\s+\w+\s*\()")
_JUMP = re.compile(r"\bgoto\s+\(?(\w+)", re.IGNORECASE)
ABOUT_THE_GRAPH = re.compile(r"C?F?G\s*=\s*[(<]|U\s*=\s*\{|(?i:start|entry|exit|root)\s*=\s*\w+$")
BARE_PAIR = re.compile(r"(\d+|[A-Z]\d*)(?:\s*,\s*|\s+)(\d+|[A-Z]\d*)")


class _Signs(NamedTuple):
    """What one line shows."""

    headings: tuple[str, ...] = ()
    edges: tuple[tuple[str, str], ...] = ()  # an empty end is the block that the line is in
    is_code: bool = False
    is_listing: bool = False  # it has an arrow that joins no blocks, or it starts a function
    has_sets: bool = False
    is_pair: bool = False


def recognises(lines: Sequence[str]) -> bool:
    return notation_of(lines) is not None


def notation_of(lines: Sequence[str]) -> tuple[str, int] | None:
    """One of "dot", "mermaid" and "typed", with the line where the graph starts."""
    sample = lines if len(lines) <= 2 * _SAMPLE_LINES else [*lines[:_SAMPLE_LINES], *lines[-_SAMPLE_LINES:]]
    if not any(map(_may_be_drawn, sample)) or any(map(INSISTS.match, sample)):
        return None
    code = 0
    for number, line in enumerate(lines[:_SAMPLE_LINES]):
        for name, heading in _HEADINGS.items():
            if heading.match(line):
                return name, number
        code += _signs(line).is_code
        if code > 2:  # a compiler may print a graph after its listing
            break
    signs = list(map(_signs, sample))
    return ("typed", 0) if _is_typed(signs) and not _jumps_by_itself(signs, sample) else None


def _jumps_by_itself(signs: list[_Signs], lines: Sequence[str]) -> bool:
    """A compiler may list predecessors beside its jumps, or print a graph under code that jumps to numbers."""
    targets = [jump[1] for jump in map(_JUMP.search, lines) if jump]
    has_arrows = any(line.edges and ARROW.search(text) for line, text in zip(signs, lines, strict=True))
    blocks = {name for line in signs for edge in line.edges for name in edge}
    to_statements = any(target.isdecimal() and target not in blocks for target in targets)
    return len(targets) > 1 and (to_statements or not has_arrows)


@lru_cache(4 * _SAMPLE_LINES)
def _may_be_drawn(line: str) -> bool:
    if not _MAY_BE_DRAWN.search(line[: limits.FOREIGN_LINE_CHARACTERS]):
        return False
    signs = _signs(line)
    return bool(signs.edges or signs.has_sets or signs.is_pair) or any(each.match(line) for each in _HEADINGS.values())


def _is_typed(lines: list[_Signs]) -> bool:
    headings = {name for line in lines for name in line.headings}
    shapes = {shape for shape in map(shape_of, headings) if shape != "a"}
    if "B#" in shapes or "#" in shapes:  # `Block 1` may be B1 in the arrows, and B1 may be 1
        shapes |= {"B#", "#"}
    code, against = sum(line.is_code for line in lines), sum(line.is_listing for line in lines)
    joining = [line.edges for line in lines if line.edges]
    if not code:
        sets, pairs = sum(line.has_sets for line in lines), sum(line.is_pair for line in lines)
        return len(joining) + sets // 2 + pairs // 2 > against

    def is_block(name: str) -> bool:
        return not name or name in headings or is_end(name) or shape_of(name) in shapes

    def joins_blocks(source: str, target: str) -> bool:
        is_named = any(name in headings and name[:1].isalpha() for name in (source, target) if source)
        return is_named or (is_block(source) and is_block(target))

    between_blocks = sum(any(joins_blocks(*edge) for edge in edges) for edges in joining) if headings else 0
    # A stray statement must not turn a list of edges into a listing of copies.
    unlike_copies = sum(len(edges) > 1 or not any(map(str.islower, edges[0])) for edges in joining)
    return between_blocks > against or unlike_copies > code + against


@lru_cache(4 * _SAMPLE_LINES)
def _signs(text: str) -> _Signs:
    line = without_comment(Piece(text[: limits.FOREIGN_LINE_CHARACTERS]))
    if is_ruler(line):
        return _Signs()
    if BARE_PAIR.fullmatch(line.text):
        return _Signs(is_pair=True)
    if columns := columns_of(line):
        return _Signs(("",), (("", ""),) * any(role in ("succ", "pred") for role, _ in columns), has_sets=True)
    headings, edges, is_code, is_listing, has_sets = [], [], False, bool(_FUNCTION.match(line.text)), False
    for clause in clauses_of(line):
        listed, rest = successors_listed(clause), clause.rest.text
        headings += [label.name.text for label in clause.labels]
        ends = [(a.text if a else "", b.text if b else "") for a, b, _ in (*clause.arrows, *(listed or ()))]
        ends += [("", each.text) for given in clause.sets if given.role in ("succ", "pred") for each in given.members]
        has_sets |= any(given.role != "result" for given in clause.sets)
        is_prose = is_sentence(rest) or ABOUT_THE_GRAPH.match(rest)
        has_code = listed is None and _CODE.search(rest) is not None and not is_prose
        if _are_operands(ends, line.text):
            is_listing = True
        elif clause.arrows and rest and not re.search(r"[=?<>←]|^(?:print|read|if)\b", rest):  # as in `cbr r -> L1, L2`
            is_listing = has_code = True
        elif half := re.fullmatch(rf"(\w+)\s*(?:{ARROW.pattern})(?:[\w\s]*,)?", rest):
            edges.append((half[1], ""))
        else:
            edges += ends
        is_code |= has_code
    return _Signs(tuple(headings), tuple(edges), is_code, is_listing, has_sets)


def _are_operands(ends: list[tuple[str, str]], line: str) -> bool:
    """As in `jumpI -> L1`, `t1 -> x` and `(LABEL, L4)`."""
    is_tuple = len(ends) == 1 and line[0] in "([<" and not ARROW.search(line)
    if is_tuple and len({shape_of(name) for name in ends[0] if not is_end(name)}) > 1:
        return True
    return any(_OPERATION.fullmatch(first) or is_temporary(first) or is_temporary(last) for first, last in ends)
