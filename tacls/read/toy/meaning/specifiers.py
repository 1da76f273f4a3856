"""Reads the words in front of a declared name, such as `static const int`."""

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.symbols import UNKNOWN, FollowOn, Symbols, tag_key
from tacls.read.toy.syntax.unsupported import outside

_BASES = {word: word for word in ("int", "double", "float", "bool", "char", "void")} | {"_Bool": "bool"}


def has_word(tokens: Tokens, type: Node, word: str) -> bool:
    return any(tokens.words[leaf] == word for leaf in type.leaves)


def enum_in(type: Node) -> Node | None:
    return next((node for node in type.nodes if node.kind == "enum"), None)


def tag_position(tokens: Tokens, enum: Node) -> int | None:
    return enum.first + 1 if tokens.kinds[enum.first + 1] == "NAME" else None


def base_type(tokens: Tokens, type: Node, symbols: Symbols, defined: str | None = None) -> str:
    """`defined` is the type of an enum that is defined right here."""
    bases = [_BASES[word] for leaf in type.leaves if (word := tokens.words[leaf]) in _BASES]
    if "bool" in bases and has_word(tokens, type, "bool") and not symbols.get("bool", UNKNOWN).is_unknown:
        message = "bool is declared as a name, so it is no type here. Remove any brackets around it, or write _Bool"
        raise Mistake(message, tokens.range(type), "type-error")
    for enum in (node for node in type.nodes if node.kind == "enum"):
        bases.append(defined or _enum_type(tokens, enum, symbols))
    if len(bases) > 1 or (has_word(tokens, type, "signed") and bases not in ([], ["int"], ["char"])):
        raise Mistake("These words do not make a type", tokens.range(type), "type-error")
    return bases[0] if bases else "int"


def _enum_type(tokens: Tokens, enum: Node, symbols: Symbols) -> str:
    if enum.nodes:
        raise outside("An enum that is defined in a parameter or an expression", tokens.range(enum))
    tag = symbols.get(tag_key(tokens.words[enum.last]))
    if tag is None:
        raise Mistake(f"enum {tokens.words[enum.last]} is not declared", tokens.range(enum), "type-error")
    if tag.is_unknown:
        raise FollowOn
    return tag.type


def type_named(tokens: Tokens, type: Node, symbols: Symbols, may_be_array: bool = False) -> str:
    """In a cast, or after `sizeof`."""
    if not may_be_array and any(node.kind == "dimension" for node in type.nodes):
        raise Mistake("There is no cast to an array", tokens.range(type), "type-error")
    return base_type(tokens, type, symbols)
