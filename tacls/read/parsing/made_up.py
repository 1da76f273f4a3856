"""What toy and pseudo-code share for lowering structured code: made-up names, labels, jumps and rows."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple, Protocol, Self

from tacls.read.parsing.grammar import Node, Tokens
from tacls.represent.ir.expressions import Expr, const
from tacls.represent.ir.instructions import Instr, Kind, Place, Range
from tacls.support.caching import lazy

OUT = " out"  # in a lowered condition: where it jumps
EITHER_WAY = Instr(Kind.CHOOSE, targets=(OUT, None))  # follows a condition that cannot be read


class Operand(Protocol):
    @property
    def expr(self) -> Expr: ...

    @property
    def places(self) -> tuple[Place, ...]: ...


class Value(NamedTuple):
    """An operand in a language without types."""

    expr: Expr
    places: tuple[Place, ...] = ()
    size: int = 0  # how many operators it has


class Expanded(Tokens, ABC):
    """Tokens of which some come from macros."""

    __slots__ = ()

    @abstractmethod
    def has_expansion(self, start: int, end: int) -> bool: ...

    @abstractmethod
    def statement(self) -> Range:
        """All of them, without any semicolon at the end."""

    @abstractmethod
    def shown(self, first: int, last: int) -> str: ...


class PartOfExpansion(tuple[int, int]):
    """The range of tokens that start or end inside an expansion. Other tokens have the same text, but another range."""

    def __new__(cls, start: int, end: int, tokens: Expanded, first: int, last: int) -> Self:
        return super().__new__(cls, (start, end))

    def __init__(self, start: int, end: int, tokens: Expanded, first: int, last: int) -> None:
        self._tokens, self._first, self._last = tokens, first, last

    @lazy
    def shown(self) -> str:
        return self._tokens.shown(self._first, self._last)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PartOfExpansion) and self[:] == other[:] and self.shown == other.shown

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__


class Builder:
    """Collects the instructions that one part of a statement becomes."""

    def __init__(self, tokens: Tokens, statement: Range) -> None:
        self.tokens = tokens
        self.statement = statement  # the text of the row that is being made
        if isinstance(tokens, Expanded) and statement == (whole := tokens.statement())[:]:
            self.statement = whole
        self.instrs: list[Instr] = []
        self.nodes: list[Node | None] = []  # the store or the condition behind each instruction
        self._made_up = 0

    def emit(self, kind: Kind, dest: str | None, *operands: Operand, node: Node | None = None, **fields: Any) -> None:
        fields.setdefault("range", self.statement)
        args = tuple([each.expr for each in operands])
        places = tuple([place for each in operands for place in each.places])
        instr = Instr(kind, dest, args, text=self.tokens.text, places=places, **fields)
        if instr.operations:  # count what the statement would take as three-address code
            instr.weight = len(instr.operations) + (kind not in (Kind.ASSIGN, Kind.BRANCH))
        self.instrs.append(self.as_written(instr))
        self.nodes.append(node)

    def as_written(self, instr: Instr) -> Instr:
        """An expression that overlaps an expansion has no place, so no rewrite reuses or replaces it."""
        return _with_expansions(instr, self.tokens) if isinstance(self.tokens, Expanded) else instr

    def made_up(self) -> str:
        self._made_up += 1
        return f" {self._made_up}"

    def label(self, name: str) -> None:
        self.emit(Kind.LABEL, None, name=name, range=None)

    def goto(self, name: str) -> None:
        self.emit(Kind.GOTO, None, targets=(name,), range=None)

    def truth_value(self, condition: Node, jump: Callable[[Node, bool, str], None]) -> str:
        """A temporary that holds 1 or 0. `jump` lowers a condition, to go to a label on the given outcome."""
        result, no, done = self.made_up(), self.made_up(), self.made_up()
        jump(condition, False, no)
        self.emit(Kind.ASSIGN, result, Value(const(1)), range=None)
        self.goto(done)
        self.label(no)
        self.emit(Kind.ASSIGN, result, Value(const(0)), range=None)
        self.label(done)
        return result

    def with_brackets(self, places: tuple[Place, ...], group: Node) -> tuple[Place, ...]:
        """The places of what stands in round brackets. A fix that replaces all of it takes the brackets too."""
        if places and places[-1][1:] == self.tokens.range(group.nodes[0])[:]:
            return (*places[:-1], (places[-1][0], *self.tokens.range(group)))
        return places


def written_label(tokens: Tokens) -> Instr:
    name = tokens.words[0]
    return Instr(Kind.LABEL, name=name, text=tokens.text, range=tokens.whole, name_range=tokens.name_range(0))


def written_goto(tokens: Tokens) -> Instr:
    name, where = tokens.words[1], (tokens.starts[0], tokens.ends[1])  # without any semicolon
    instr = Instr(Kind.GOTO, targets=(name,), text=tokens.text, range=where, target_ranges=(tokens.name_range(1),))
    return _with_expansions(instr.changed(range=tokens.statement()), tokens) if isinstance(tokens, Expanded) else instr


@lru_cache(maxsize=100_000)
def made_up_label(name: str, starts_block: bool) -> Instr:
    return Instr(Kind.LABEL, name=name, starts_block=starts_block)


@lru_cache(maxsize=100_000)
def made_up_goto(name: str) -> Instr:
    return Instr(Kind.GOTO, targets=(name,))


def with_labels(instr: Instr, prefix: str, out: str) -> Instr:
    """A part of a statement is lowered once, so each use of it needs labels of its own."""
    if instr.kind is Kind.LABEL:
        return made_up_label(prefix + instr.name, False)
    if instr.targets:
        return instr.changed(targets=tuple([out if to == OUT else to and prefix + to for to in instr.targets]))
    return instr


class _WithExpansions(Instr):
    __slots__ = ("in_expansions", "tokens")
    in_expansions: frozenset[Expr]
    tokens: Expanded

    @property
    def source(self) -> str:
        return self.range.shown if isinstance(self.range, PartOfExpansion) else super().source

    def changed(self, **fields: object) -> Instr:
        return _with_expansions(super().changed(**fields), self.tokens, self.in_expansions)


def _with_expansions(instr: Instr, tokens: Expanded, known: frozenset[Expr] = frozenset()) -> Instr:
    copy = object.__new__(_WithExpansions)
    for slot in Instr.__slots__:
        setattr(copy, slot, getattr(instr, slot))
    hidden = {place for place in instr.places if tokens.has_expansion(*place[1:])}
    copy.places = tuple([place for place in instr.places if place not in hidden])
    copy.tokens, copy.in_expansions = tokens, known.union(place[0] for place in hidden)
    return copy


def is_in_an_expansion(instr: Instr, expr: Expr) -> bool:
    """Whether the instruction has it somewhere that no fix can reach."""
    return isinstance(instr, _WithExpansions) and expr in instr.in_expansions


class _Shown(Instr):
    __slots__ = ("shown",)
    shown: str

    @property
    def source(self) -> str:
        return self.shown

    def changed(self, **fields: object) -> Instr:
        return shown_as(super().changed(**fields), self.shown)


def shown_as(instr: Instr, text: str) -> Instr:
    copy = object.__new__(_Shown)
    for slot in Instr.__slots__:
        setattr(copy, slot, getattr(instr, slot))
    copy.shown = text
    return copy
