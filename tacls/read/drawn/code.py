"""Reads the statements in a block. They are TAC, but a figure may leave parts out, and writes a test with no jump.

Each such statement is turned into TAC that has its names in the same columns, and TAC's own reader reads that.
What is still no TAC, such as `x++` or `int x, y`, is read as pseudo-code.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from tacls.read.drawn.figure import Piece
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.parsing.mistakes import unread
from tacls.read.pseudo.actions import Actions, Setting
from tacls.read.pseudo.pieces import GRAMMAR
from tacls.read.pseudo.recognising import Dialect as PseudoDialect
from tacls.read.pseudo.words import NOT_AN_INTEGER, tokenized
from tacls.read.tac.reading.lines import Dialect, read_line
from tacls.read.tac.reading.names import MEMBER
from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import Instr, Kind, Range

IF_TRUE = "ǂ"  # where a test goes if it holds. It also stands for what is left out, since nobody uses it as a name
_DOTS = re.compile(r"\.{2,}|[…⋯]|(?<==)\s*\?+$|\*\*\*")
_BESIDE_A_GAP = re.compile(rf"(?<={IF_TRUE})\s+(?=\w)|(?<=\w)\s+(?={IF_TRUE})")
_TEST = re.compile(
    r"(?P<word>(?i:if|while|until|switch|branch|test|br)\b\s*)?(?P<test>.*?)(?:\s+(?i:then|do))?\s*(?P<mark>[?:{])?"
)
# TAC would take these for calls, `input` for a variable, and `x < -1` for an assignment.
_ONLY_LIKE_TAC = re.compile(
    r"(?i:if|while|until|switch|readln|scanf)\s*\(|(?i:read|input)\s*\(.*,|var\s+\w|\w+\s*(?::?=\s*input$|<\s+-)"
)
_DOES_NOTHING = ("skip", "pass", "break", "continue", "entry", "start")
_COEFFICIENT = re.compile(r"[-+=(]\s*\d+(?=[a-z]\b)")  # slides write `2p` for `2 * p`
_LIKE_C = Setting(PseudoDialect(is_python=False, is_c=True, slashes_divide=False), 64, (), frozenset())
_HAS_TARGET = re.compile(r"\b(?i:goto|jump|jmp|return)\b")
_COMPARES = re.compile(r"[<>≤≥≠]|[=!]=")


class Read(NamedTuple):
    instrs: list[Instr]
    mistake: Mistake | None = None
    is_partial: bool = False  # some of it is left out
    non_integers: bool = False
    doubt: str = ""


def is_statement(text: str) -> bool:
    return read(Piece(text)).mistake is None


def read(code: Piece, may_be_test: bool = False) -> Read:
    """`may_be_test` says that a bare expression here chooses among the block's arrows."""
    return _read(code.text, code.column, may_be_test)


def read_test(label: Piece) -> Instr | None:
    """The branch on a condition that is written on an arrow."""
    instrs = read(label, may_be_test=True).instrs
    return instrs[0] if instrs[0].kind is Kind.BRANCH else None


@lru_cache(4096)
def _read(text: str, column: int, may_be_test: bool) -> Read:
    def tac(before: str, same_width: str, after: str = "") -> Read:
        return _as_tac(text, column, before, same_width + after)

    filled = _DOTS.sub(lambda match: IF_TRUE.ljust(len(match[0])), text)
    if "=" in filled:  # `x = ... y ...`
        filled = _BESIDE_A_GAP.sub(lambda match: "+".ljust(len(match[0])), filled)
    if filled.strip() == IF_TRUE or text.lower() in _DOES_NOTHING:
        nothing = Instr(Kind.NOP, text=" " * column + text, range=(column, column + len(text)))
        return Read([nothing], is_partial=filled != text)
    as_written = tac("", filled)
    if _HAS_TARGET.search(text) or not (as_written.mistake or _ONLY_LIKE_TAC.match(text)):
        return as_written
    if found := _as_pseudo_code(" " * column + text):
        return found._replace(is_partial=filled != text)
    if text.startswith("=") or text.endswith("="):  # slides write `x =` and `= x`
        other = tac(IF_TRUE, filled) if text[0] == "=" else tac("", filled, IF_TRUE)
        return as_written if other.mistake else other
    test = _TEST.fullmatch(filled)
    if test and (test["word"] or test["mark"] == "?" or may_be_test or _COMPARES.search(text)):
        condition = (" " * test.start("test") + (test["test"].strip("?") or IF_TRUE)).ljust(len(text))
        other = tac("if ", condition, f" goto {IF_TRUE}")
        if other.mistake and test["word"]:
            whole = column, column + len(text)
            return other._replace(mistake=Mistake("Expected a condition, as in 'if x < y'", whole))
        is_assignment = re.match(r"\w+\s*=[^=]", text) and not test["mark"]
        return as_written if other.mistake or is_assignment else other
    other = tac(IF_TRUE + "=", filled)  # an expression alone, as the figures of code motion have it
    return as_written if other.mistake or not (other.instrs[-1].operations or IF_TRUE in filled) else other


def _as_pseudo_code(text: str) -> Read | None:
    """None unless it is a simple statement that needs no jumps."""
    written, tokens = tokenized(text, text, _LIKE_C.dialect), Tokens(text, [], [], [], [])
    products = {match.end() for match in _COEFFICIENT.finditer(text)}
    for kind, word, start, end in zip(written.kinds, written.words, written.starts, written.ends, strict=True):
        if start in products:
            tokens.add("STAR", "*", start, start)
        tokens.add(kind, word, start, end)
    tree = GRAMMAR.parse(tokens)
    if not isinstance(tree, Node) or tree.kind != "simple":
        return None
    out = Actions(tokens, _LIKE_C)
    try:
        for node in tree.nodes:
            out.act(node)
    except Mistake:
        return None
    non_integers = any(map(NOT_AN_INTEGER.fullmatch, tokens.words))
    return None if any(each.targets for each in out.instrs) else Read(out.instrs, None, False, non_integers, out.doubt)


def _as_tac(text: str, column: int, before: str, same_width: str) -> Read:
    """The instructions of `before + same_width`, as if they were read from `text` at that column."""
    line, whole = read_line(before + same_width, Dialect()), (column, column + len(text))
    shown, shift = " " * column + text, column - len(before)

    def moved(where: Range) -> Range:
        start, end = (min(max(at + shift, whole[0]), whole[1]) for at in where)
        return start, end

    instrs, mistake = line.instrs, line.mistake
    if mistake:
        message = mistake.message.replace(f"'{IF_TRUE}'", "'...'")
        mistake = Mistake(message, moved(mistake.range), mistake.code, *mistake.fixes)
    elif not instrs or any(each.kind is Kind.LABEL for each in instrs) or line.header or line.footer:
        mistake = Mistake("A block holds plain statements. Arrows show where control goes from it", whole)
    if mistake:
        lost = unread(shown, whole, re.findall(r"[^\W\d]\w*", text))
        return Read([lost.changed(starts_block=False)], mistake, non_integers=True)
    found = []
    for instr in instrs:
        ranges = {key: (where := getattr(instr, key)) and moved(where) for key in ("dest_range", "name_range")}
        places = tuple((expr, *moved((start, end))) for expr, start, end in instr.places)
        targets = tuple(
            moved(where) if where and to != IF_TRUE else None
            for to, where in zip(instr.targets, instr.target_ranges, strict=True)
        )
        placed = instr.changed(text=shown, range=whole, places=places, target_ranges=targets, **ranges)
        found.append(_without_gaps(placed))
    field = next(filter(MEMBER.search, (name for each in found for name in (each.dest or "", *each.reads))), "")
    doubt = field and f"{field} is taken for one variable, but may be a field"
    return Read(found, None, IF_TRUE in before + same_width.removesuffix(f" goto {IF_TRUE}"), line.non_integers, doubt)


def _without_gaps(instr: Instr) -> Instr:
    """`x = ...` gives x a value that is not known, as `read` does. `... = x` uses a value, as `print` does."""
    if IF_TRUE in instr.reads:
        names: tuple[Expr, ...] = tuple(name for name in instr.reads if name != IF_TRUE)
        instr = instr.with_args(names, tuple(place for place in instr.places if place[0] in names))
        if instr.kind is Kind.BRANCH:
            return instr.changed(kind=Kind.CHOOSE)
        instr = instr.changed(kind=Kind.READ if instr.dest else Kind.PRINT) if instr.kind is not Kind.CALL else instr
    if instr.dest == IF_TRUE:
        return instr.changed(kind=Kind.CALL if instr.kind is Kind.CALL else Kind.PRINT, dest=None, dest_range=None)
    return instr
