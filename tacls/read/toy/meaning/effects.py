"""Which parts of an expression have side effects, and what those may change."""

from tacls.read.parsing.grammar import Node, Tokens, ungrouped, walk
from tacls.read.toy.meaning.signatures import BUILT_IN
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbols
from tacls.represent.ir.expressions import Expr, source_name, variables
from tacls.represent.ir.storage import loads_in

STORES = ("assign", "before", "after")
_FILLS_ARRAYS = ("scanf", "getarray", "getfarray")


def evaluated(node: Node) -> list[Node]:
    """The node and all under it, apart from what `sizeof` only looks at."""
    found = [node]
    for parent in found:
        if parent.kind != "sizeof":
            found += parent.nodes
    return found


def has_effects(node: Node) -> bool:
    return any(inner.kind in STORES or inner.kind == "apply" for inner in evaluated(node))


def has_inner_store(node: Node) -> bool:
    """C does not order such a store against other reads in its expression."""
    return any(each.kind in STORES for child in ungrouped(node).nodes for each in walk(child))


class Changes:
    """What evaluating an expression may change."""

    def __init__(self, tokens: Tokens, symbols: Symbols, node: Node) -> None:
        self._symbols = symbols
        self._words: set[str] = set()
        self._memory = self._statics = False
        for inner in evaluated(node):
            word = tokens.words[inner.first] if inner.first >= 0 else ""
            if inner.kind in STORES or (inner.kind == "unary" and word == "&"):
                target = ungrouped(inner.nodes[0])
                self._words.add(tokens.words[target.first])
                # An array parameter may be the address of a global, so a store to either may change the other.
                is_local = target.kind == "variable" and not symbols.get(tokens.words[target.first], UNKNOWN).is_static
                self._memory |= not is_local
                self._statics |= target.kind != "variable"
            elif inner.kind == "apply" and (word in symbols or word in _FILLS_ARRAYS or word not in BUILT_IN):
                self._memory = self._statics = True

    def may_affect(self, expr: Expr) -> bool:
        for word in map(source_name, variables(expr)):
            symbol = self._symbols.get(word, UNKNOWN)
            if not symbol.dimensions and (word in self._words or (self._statics and symbol.is_static)):
                return True
        return self._memory and bool(loads_in(expr))
