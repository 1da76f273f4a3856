"""Keeps fixes out of the text that they must not touch: macro invocations, `#if` branches and volatile accesses."""

from collections import Counter

from tacls.read.parsing.grammar import Node
from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.syntax.expansions import MARK, ExpandedTokens, unpacked
from tacls.read.toy.syntax.shapes import initializer
from tacls.represent.ir.edits import Unspellable
from tacls.represent.text.diffing import changed_stretch


def require_whole_invocations(function: ToyFunction, first: int, last: int) -> None:
    """These pieces have a place of their own in the text only if no expansion runs across either end."""
    opening, closing = function.pieces[first][0].tokens, function.pieces[last][0].tokens
    if isinstance(opening, ExpandedTokens) and opening.starts_inside(0):
        raise Unspellable
    if isinstance(closing, ExpandedTokens) and closing.ends_inside(-1):
        raise Unspellable


def removable_value(tokens: ExpandedTokens, declarator: Node) -> Node:
    """Its initialiser, if that can go as a whole."""
    value = initializer(declarator)
    if value is None or has_effects(value) or tokens.ends_inside(value.last):
        raise Unspellable
    if not all(map(tokens.is_written, range(declarator.first, value.first))):
        raise Unspellable
    return value


def has_new_expansion(old: list[str], new: list[str]) -> bool:
    """Of two versions of the expanded lines. A fix may write a word that is a macro there, or move a `__LINE__`."""
    start, old_stop, new_stop = changed_stretch(old, new)
    return bool(_expansions(new[start:new_stop]) - _expansions(old[start:old_stop]))


def _expansions(lines: list[str]) -> Counter[tuple[str, ...]]:
    return Counter(tuple(each.words) for line in lines if MARK in line for each in unpacked(line)[1])
