"""Which parts of an expression have side effects, and what those may change."""

from tacls.read.parsing.grammar import Node, Tokens, ungrouped, walk
from tacls.read.toy.meaning.signatures import KEEP_MEMORY
from tacls.read.toy.meaning.symbols import UNKNOWN, Symbol, Symbols
from tacls.represent.ir.expressions import Expr, source_name, variables
from tacls.represent.ir.storage import loads_in

STORES = ("assign", "before", "after")
CALLS = ("apply", "indirect")
EFFECTS = (*STORES, *CALLS)


def evaluated(node: Node) -> list[Node]:
    """The node and all under it, apart from what `sizeof` only looks at."""
    found = [node]
    for parent in found:
        if parent.kind != "sizeof":
            found += parent.nodes
    return found


def has_effects(node: Node) -> bool:
    return any(inner.kind in EFFECTS for inner in evaluated(node))


def has_inner_store(node: Node) -> bool:
    """C does not order such a store against other reads in its expression."""
    return any(each.kind in STORES for child in ungrouped(node).nodes for each in walk(child))


def variable_of(tokens: Tokens, target: Node) -> str:
    """The variable that an expression names, or names a member of. Empty if it is reached through an address."""
    target = ungrouped(target)
    while target.kind == "member" and tokens.words[target.leaves[0]] == ".":
        target = ungrouped(target.nodes[0])
    return tokens.words[target.first] if target.kind == "variable" else ""


def is_private(symbol: Symbol) -> bool:
    """Whether it is a variable that only its own name can change."""
    return not (symbol.is_static or symbol.is_addressed or symbol.type.is_aggregate)


class Changes:
    """What evaluating an expression may change."""

    def __init__(self, tokens: Tokens, symbols: Symbols, node: Node) -> None:
        self._symbols = symbols
        self._words: set[str] = set()
        self._memory = self._shared = False
        for inner in evaluated(node):
            if inner.kind in STORES:
                self._words.add(word := variable_of(tokens, inner.nodes[0]))
                self._memory |= not (word and is_private(symbols.get(word, UNKNOWN)))
                self._shared |= not word
            elif inner.kind in CALLS:
                word = tokens.words[inner.first]
                is_own = inner.kind == "indirect" or (word in symbols and symbols[word].role != "library")
                if is_own or word not in KEEP_MEMORY:
                    self._memory = self._shared = True

    def may_affect(self, expr: Expr) -> bool:
        for name in variables(expr):
            symbol = self._symbols.get(word := source_name(name).partition(".")[0], UNKNOWN)
            is_changed = word in self._words or (self._shared and (symbol.is_static or symbol.is_addressed))
            if is_changed and (symbol.is_split or not symbol.type.is_aggregate):
                return True
        return self._memory and bool(loads_in(expr))
