"""Finds the declarations that a `goto` or a `switch` jumps over.

In C such a variable exists all the same: it comes into being, without a value, when its block is entered.
"""

from collections.abc import Hashable
from typing import NamedTuple

from tacls.read.toy.meaning.symbols import Scope, Symbol, chain


class Point(NamedTuple):
    piece: int
    scope: Scope | None
    blocks: tuple[int, ...]  # those that are open, by the pieces that open them


class Bypasses(NamedTuple):
    names: dict[tuple[int, int], str]  # by where each is declared; no other variable of the function has its name
    created: dict[int, list[Symbol]]  # by piece: at a jump into their block, or at its opening brace


class Jumps:
    """A key is a label's name, or the piece of a case."""

    def __init__(self) -> None:
        self.sources: list[tuple[Hashable, Point]] = []
        self.targets: dict[Hashable, Point] = {}

    def bypasses(self, declarations: dict[str, int]) -> Bypasses:
        """`declarations` says how many variables have each name."""
        jumps = [(source, self.targets[key]) for key, source in self.sources if key in self.targets]
        skipped: dict[tuple[int, int], Scope] = {}
        skipped_within = set()  # by a jump that starts inside their block
        for source, target in jumps:
            passed = {each.place for each in chain(source.scope)} if source.scope is not target.scope else None
            for each in chain(target.scope) if passed is not None else ():
                if each.place not in (passed or ()) and each.symbol.is_variable and not each.symbol.is_static:
                    skipped[each.place] = each
                    skipped_within |= {each.place} if each.block in source.blocks else set()
        found, taken = Bypasses({}, {}), set(declarations)
        for place, each in sorted(skipped.items()):
            name = each.symbol.name
            while declarations.get(each.symbol.name, 0) > 1 and name in taken:
                name += "'"
            taken.add(name)
            found.names[place] = name
            entries = [at.piece for at, to in jumps if each.block in to.blocks and each.block not in at.blocks]
            for piece in dict.fromkeys([*entries, *[each.block] * (place in skipped_within)]):
                found.created.setdefault(piece, []).append(each.symbol._replace(name=name))
        return found
