"""What steers the generator."""

# ruff: noqa: RUF012 (the dicts are never changed)

from typing import NamedTuple

from tests.helpers.programs.expressions import Text
from tests.helpers.programs.types import INT


def literals(type, words):
    return tuple(Text(word, type) for word in words.split())


class Options(NamedTuple):
    """A dict of numbers gives weights to methods of the generator. A float is a probability. A tuple is a choice.

    What does not fit is left out. So a program has loads only if it has arrays, and calls only if it has functions.
    """

    integers: dict = {"arithmetic": 12, "division": 1}
    floats: dict = {"float_arithmetic": 8}
    conditions: dict = {"comparison": 10, "flag": 3}
    literals: tuple = literals(INT, "0 0 1 1 2 2 3 4 7")
    operators: tuple = tuple("++-**")
    depth: int = 1  # of expressions. With 1, each statement is three-address code
    reuse: float = 0.45  # of an earlier expression, so that there are common subexpressions
    loads: float = 0  # that an operand is in memory

    simple: dict = {"computation": 35, "copy": 15, "induction": 24, "leaving": 6, "call": 11, "redirection": 5}
    effects: dict = {"printing": 13, "load": 10, "store": 9}  # only main has them all, so some functions are pure
    compound: dict = {"branch": 13, "loop": 11}
    nesting: float = 0.25  # that a statement is compound
    block_sizes: tuple = (0, 1, 2, 3)
    loops: tuple = ("for", "for", "for", "do")
    bounds: tuple = (3, "n", "n")
    tangles: tuple = (0,)  # how many jumps go from anywhere to anywhere

    names: tuple = ("a", "b", "c", "x", "y")  # of integers
    variables: tuple = ()  # the other variables of main, each with its type
    globals: tuple = ()
    takes_addresses: bool = True  # of scalar variables
    inputs: float = 0.65  # that a variable starts with an input
    unassigned: float = 0  # that it starts without a value

    functions: tuple = (0,)  # how many there are beside main
    types: tuple = (INT,)  # of their parameters and results
    array_params: tuple = (None,)
    recursion: float = 0
    function_sizes: tuple = (0, 1)  # in statements
    main_sizes: range = range(3, 15)
    opening: tuple = ()  # methods for the first statements of main, which are all used

    def but(self, **changes):
        """New weights are merged with the old, so a weight of 0 leaves something out."""
        merged = {name: getattr(self, name) | new for name, new in changes.items() if isinstance(new, dict)}
        return self._replace(**changes | merged)
