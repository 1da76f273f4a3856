"""Declared names and their scopes."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.types import CType
from tacls.read.toy.syntax.unsupported import library_feature, outside
from tacls.represent.ir.expressions import Const
from tacls.support.words import nearest


class Macro:
    """The text that a `#define` gives its name. There is one object for each text."""

    def __init__(self, tokens: Tokens, text: Tokens, body: Node | None) -> None:
        self.tokens = tokens  # of the whole directive
        self.text = text  # what follows the name
        self.body = body


class Cells:
    """Constant values, by their offset in a variable. It hashes quickly however large it is."""

    def __init__(self, values: dict[int, Const]) -> None:
        self.values = values
        self._items = frozenset(values.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cells) and self._items == other._items

    def __hash__(self) -> int:
        return hash(self._items)


class Symbol(NamedTuple):
    name: str  # in the IR: the source name, with a prime for each variable that it shadows
    type: CType
    # Or function, library (a prototype of its function), constant, literal (`true`), macro, tag or typedef.
    role: str = "variable"
    implicit: bool = False  # a variable that top-level code never declares
    is_static: bool = False  # it outlives a call: a global, or a static local
    is_addressed: bool = False  # a local that a pointer may reach
    is_split: bool = False  # a local struct whose members are variables of their own
    value: Const | None = None  # of a constant, or of a const variable with a constant initialiser
    cells: Cells | None = None  # what a const or static variable starts with, if that is constant numbers
    macro: Macro | None = None
    mentions: tuple[str, ...] = ()  # the names that a macro needs, through other macros too
    feature: str = ""  # what its declaration uses that is outside the subset

    @property
    def is_unknown(self) -> bool:
        return self.type is UNKNOWN.type

    @property
    def is_variable(self) -> bool:
        return self.role == "variable"

    @property
    def is_function(self) -> bool:
        return self.role in ("function", "library")

    @property
    def is_const(self) -> bool:
        return self.type.innermost.is_const


# A name from a statement that did not parse: using it is not another error.
UNKNOWN = Symbol("", CType("unknown"))
Symbols = Mapping[str, Symbol]


class FollowOn(Exception):
    """The statement uses a name whose declaration did not parse."""


def looked_up(symbols: Symbols, tokens: Tokens, position: int) -> Symbol:
    """A name that stands for a value."""
    word, where = tokens.words[position], tokens.range(position)
    symbol = symbols.get(word)
    if symbol and symbol.is_unknown:
        raise FollowOn
    if symbol is None and library_feature(word):
        raise outside(library_feature(word), where)
    if symbol is None:
        guess = nearest(
            word, (name for name, known in symbols.items() if known.role not in ("function", "tag", "typedef"))
        )
        message = f"{word} is not declared" + (f". Did you mean {guess}?" if guess else "")
        raise Mistake(message, where, "type-error", *([(f"Change to {guess}", guess)] if guess else []))
    if symbol.role == "typedef":
        raise Mistake(f"{word} is a type, so it has no value", where, "type-error")
    return symbol


def feature_behind(symbols: Symbols, names: Iterable[str]) -> str:
    """What the declaration of one of these names uses that is outside the subset."""
    return next(filter(None, (symbols.get(word, UNKNOWN).feature for word in names)), "")


def tag_key(word: str) -> str:
    """Tags are apart from other names."""
    return f"tag {word}"


def is_tag(key: str) -> bool:
    return key.startswith("tag ")


class Scope(NamedTuple):
    """The latest local declaration at some point, and the ones before it."""

    word: str
    symbol: Symbol
    outer: "Scope | None"
    shadowed: Symbol | None
    place: tuple[int, int]  # of the declared name: its piece and its token
    block: int  # the piece that opens the block it lasts for


def find(scope: Scope | None, word: str) -> Scope | None:
    while scope and scope.word != word:
        scope = scope.outer
    return scope


def chain(scope: Scope | None) -> list[Scope]:
    found = []
    while scope:
        found.append(scope)
        scope = scope.outer
    return found
