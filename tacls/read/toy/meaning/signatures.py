"""Finds out which function a call means, and the types that it takes and gives."""

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import FollowOn, Symbol, Symbols
from tacls.read.toy.meaning.values import UNTYPED
from tacls.represent.ir.library import LIBRARY, Signature

# These become instructions of their own, and not calls. The second of each pair is that of C--.
PRINTS, READS = ("print", "write"), ("input", "read")
BUILT_IN = frozenset({*PRINTS, *READS, *LIBRARY})
_TIGER = {"getf": "double"}


def _symbol(name: str, signature: Signature) -> Symbol:
    types = (param for param in signature.params if param != "...")
    params = tuple(Symbol("", type.removesuffix("[]"), (0,) * type.endswith("[]")) for type in types)
    return Symbol(name, signature.result, params=params, role="function")


LIBRARY_SYMBOLS = {name: _symbol(name, signature) for name, signature in LIBRARY.items()}


def declared_callee(symbols: Symbols, tokens: Tokens, call: Node) -> Symbol | None:
    """The function of the file that is called. An unknown one is given as it is."""
    name = tokens.words[call.first]
    callee = symbols.get(name)
    if callee is None or (callee.is_variable and callee.implicit) or (callee.is_unknown and _is_built_in(name, callee)):
        return None
    if callee.params is None and not callee.is_unknown:
        raise Mistake(f"{name} is a {callee.role}, not a function", tokens.range(call.first), "type-error")
    return callee


def _is_built_in(name: str, unknown: Symbol) -> bool:
    """A statement that cannot be read may have used the name. It is taken to be hidden only if that defines it."""
    return name in BUILT_IN and not unknown.name


def result_type(name: str, callee: Symbol | None) -> str:
    if callee and callee.is_unknown:
        raise FollowOn
    if callee or name in LIBRARY:
        return (callee or LIBRARY_SYMBOLS[name]).type
    return "void" if name == "print" else "int" if name in BUILT_IN else _TIGER.get(name, UNTYPED)
