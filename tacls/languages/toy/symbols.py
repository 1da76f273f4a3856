"""Declared names and their scopes."""

from typing import NamedTuple


class Symbol(NamedTuple):
    name: str  # in the IR: the source name, with a prime for each variable that it shadows
    type: str  # int, double, bool or void; of an array's elements, or of a function's result
    dimensions: tuple[int, ...] = ()  # 0 where the size is not given
    params: "tuple[Symbol, ...] | None" = None  # for a function
    implicit: bool = False  # used at top level with no declaration

    @property
    def is_unknown(self) -> bool:
        return self.type == UNKNOWN.type


# A name from a statement that did not parse: using it is not another error.
UNKNOWN = Symbol("", "unknown")


class Scope(NamedTuple):
    """The latest local declaration at some point, and the ones before it."""

    word: str
    symbol: Symbol
    outer: "Scope | None"
    shadowed: Symbol | None


def find(scope: Scope | None, word: str) -> Scope | None:
    while scope and scope.word != word:
        scope = scope.outer
    return scope
