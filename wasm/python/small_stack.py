"""Fits tacls to the stack of a web worker. Python cannot see how much of that is left, and running out is fatal."""

from lark import Tree

from tacls.read.toy.lowering.function import Statement
from tacls.represent.ir.values import Memory
from tacls.support import limits

# In Chromium, the two together can be about 1,200.
NESTING = 200
CHAIN = 400

_unfreed: list[object] = []
_is_freeing = False


def _unchain(kind: type, link: str) -> None:
    """Python would free a chain of these by recursion: each one frees the next through its attribute `link`."""

    def unlink(dying: object) -> None:
        global _is_freeing
        _unfreed.append(getattr(dying, link, None))
        setattr(dying, link, None)
        if not _is_freeing:
            _is_freeing = True
            while _unfreed:
                _unfreed.pop()
            _is_freeing = False

    kind.__del__ = unlink  # type: ignore[attr-defined]


def fit() -> None:
    limits.NESTING, limits.CHAIN = NESTING, CHAIN
    _unchain(Memory, "cells")  # a running program's linked list
    _unchain(Statement, "children")  # a chain of `else if`
    _unchain(Tree, "children")  # lark builds the whole tree before its depth is checked
