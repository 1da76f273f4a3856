"""Reads types as C writes them: the words in front, such as `static const int`, and the shape around a name."""

from collections import ChainMap
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Protocol

from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.meaning.symbols import UNKNOWN, FollowOn, Symbol, Symbols, tag_key
from tacls.read.toy.meaning.types import INT, UNSIGNED, CType, Record, array_of, decayed, pointer_to, spelled
from tacls.read.toy.meaning.values import Typed, type_error
from tacls.read.toy.syntax.shapes import inner_shape, name_in
from tacls.read.toy.syntax.unsupported import LONG_DOUBLE, outside
from tacls.represent.ir.expressions import const

_BASES = frozenset({"int", "double", "float", "_Bool", "char", "void", "short", "long", "signed", "unsigned"})
_ALONE = {"double": "double", "float": "float", "_Bool": "bool", "void": "void", "char": "char"}
NO_BLOCK = -2  # for a type that stands in an expression, or in a function's header


class Evaluating(Protocol):
    def value(self, node: Node) -> Typed: ...

    def integer(self, node: Node, what: str) -> int | None: ...

    def required_integer(self, node: Node, what: str) -> int: ...


class Declared(NamedTuple):
    word: str
    symbol: Symbol  # unknown if there is a mistake
    node: Node  # a declarator, a parameter, an enumerator, or for a tag its enum or record
    position: int  # of its name
    mistake: Mistake | None = None
    mentioned: tuple[str, ...] = ()  # the const variables that its constant expressions need
    lengths: tuple[tuple[str, Node], ...] = ()  # the sizes that a run computes, each with the variable that keeps it
    params: "tuple[Declared, ...]" = ()


def has_word(tokens: Tokens, type: Node, word: str) -> bool:
    return any(tokens.words[leaf] == word for leaf in type.leaves)


def defines_a_type(tokens: Tokens, type: Node) -> bool:
    return "{" in tokens.words[type.first : type.last + 1]


@lru_cache
def _of_words(*words: str) -> CType | None:
    signs, rest = [word for word in words if word.endswith("signed")], [w for w in words if not w.endswith("signed")]
    if len(signs) > 1:
        return None
    if len(rest) == 1 and rest[0] in _ALONE:
        return CType(" ".join([*signs, _ALONE[rest[0]]])) if not signs or rest == ["char"] else None
    if "int" in rest:
        rest.remove("int")
    if rest not in ([], ["short"], ["long"], ["long", "long"]):
        return None
    return CType(" ".join(["unsigned"] * (signs == ["unsigned"]) + rest) or "int")


class TypeReader:
    """`block` is the one that the tags and enum constants in a type will belong to."""

    def __init__(
        self, tokens: Tokens, symbols: Symbols, evaluator: Callable[[Symbols], Evaluating], block: int
    ) -> None:
        self._tokens, self._symbols, self._evaluator, self._block = tokens, symbols, evaluator, block
        self.introduced: list[Declared] = []  # tags and enum constants
        self.lengths: list[tuple[str, Node]] = []
        self.params: tuple[Declared, ...] = ()  # of the function that was read last

    def _error(self, message: str, item: Node | int) -> Mistake:
        return type_error(message, self._tokens.range(item))

    def _introduce(self, symbol: Symbol, node: Node, position: int) -> None:
        if not self.introduced:
            self._own: dict[str, Symbol] = {}
            self._symbols = ChainMap(self._own, self._symbols)  # type: ignore[arg-type]
        self._own[symbol.name] = symbol
        self.introduced.append(Declared(symbol.name, symbol, node, position))

    def whole(self, parameter: Node) -> CType:
        """A type with its shape, as in a cast or a parameter."""
        return self.shaped(self.base(parameter.nodes[0]), parameter.nodes[1] if parameter.nodes[1:] else None)

    def base(self, type: Node, is_alone: bool = False) -> CType:
        """`is_alone` says that it declares no name. `float [20] a` and `float a[20]` mean the same."""
        tokens, words = self._tokens, [self._tokens.words[leaf] for leaf in type.leaves]
        bases = [word for word in words if word in _BASES]
        found = [self._typedef(leaf) for leaf in type.leaves if tokens.kinds[leaf] == "TYPE_NAME"]
        for node in type.nodes:
            if node.kind != "dimension":
                found.append(self._enum(node) if node.kind == "enum" else self._record(node, is_alone))
        if "long" in bases and "double" in bases:
            raise outside(LONG_DOUBLE, tokens.range(type))
        result = found[0] if len(found) == 1 and not bases else None if found else _of_words(*bases)
        first = type.nodes[0] if type.nodes else type
        if result is None and tokens.words[first.last] == "}" and first.last < type.last:
            message = f"Expected ';' after the '}}' of this {tokens.words[first.first]}"
            raise Mistake(message, tokens.range(first.last), "syntax-error", ("Add ';'", "};"))
        if result is None:
            raise self._error("These words do not make a type", type)
        result = result.qualified("const" in words, "volatile" in words)
        for node in reversed(type.nodes):
            result = self._array(result, node, "") if node.kind == "dimension" else result
        return result

    def _typedef(self, position: int) -> CType:
        word = self._tokens.words[position]
        symbol = self._symbols.get(word, UNKNOWN)
        if symbol.is_unknown and word in self._symbols:
            raise FollowOn
        if symbol.role != "typedef":
            raise self._error(f"{word} is not a type here", position)
        return symbol.type

    def _tag(self, node: Node) -> tuple[str, Symbol | None]:
        """Its word, and what that means so far."""
        word = self._tokens.words[node.first + 1] if self._tokens.kinds[node.first + 1] == "TAG" else ""
        symbol = self._symbols.get(tag_key(word)) if word else None
        if symbol and symbol.is_unknown and self._tokens.words[node.last] != "}":
            raise FollowOn
        return word, symbol

    def _enum(self, node: Node) -> CType:
        word, tag = self._tag(node)
        if not node.nodes:
            if tag is None or tag.type.record:
                raise self._error(f"enum {word} is not declared", node)
            return tag.type
        type, value = UNSIGNED, -1  # gcc's choice, unless a value is negative
        for each in node.nodes:
            evaluator = self._evaluator(self._symbols)
            value = evaluator.required_integer(each.nodes[0], "The value in an enum") if each.nodes else value + 1
            if not -(2**31) <= value < 2**31:
                raise outside("An enum whose value does not fit in an int", self._tokens.range(each))
            type = INT if value < 0 else type
            symbol = Symbol(self._tokens.words[each.first], INT, "constant", value=const(value))
            self._introduce(symbol, each, each.first)
        if word:
            self._introduce(Symbol(tag_key(word), type, "tag"), node, node.first + 1)
        return type

    def _record(self, node: Node, is_alone: bool) -> CType:
        """A definition, or a tag that stands alone, makes a new type unless this block has the tag already."""
        (word, tag), keyword = self._tag(node), self._tokens.words[node.first]
        is_defined, record = self._tokens.words[node.last] == "}", tag and tag.type.record
        if tag and not record and not is_defined:
            raise self._error(f"{word} is the tag of an enum", node)
        if not record or ((is_defined or is_alone) and record.block != self._block):
            record = Record(keyword, word, self._block)
            if word:
                self._introduce(Symbol(tag_key(word), CType("record", record=record), "tag"), node, node.first + 1)
        if record.word != keyword:
            raise self._error(f"{word} is the tag of a {record.word}", node)
        if is_defined:
            members = [member for each in node.nodes for member in self._members(each)]
            if record.is_complete:
                raise self._error(f"{keyword} {word} is already defined", node.first + 1)
            self._check_members(members, node)
            record.define(members)
            record.place = self._tokens.text, node.first
        return CType("record", record=record)

    def _members(self, node: Node) -> list[tuple[str, CType]]:
        base, shapes = self.base(node.nodes[0]), node.nodes[1:]
        if not shapes:
            is_nameless = base.record and not base.record.tag and defines_a_type(self._tokens, node.nodes[0])
            return [("", base)] if is_nameless else []
        return [(self.name(shape), self.shaped(base, shape)) for shape in shapes]

    def _check_members(self, members: list[tuple[str, CType]], node: Node) -> None:
        """The last may be an array without a size."""
        names = set[str]()
        for number, (name, type) in enumerate(members, 1):
            is_flexible = number == len(members) and type.kind == "array" and type.inner.is_complete
            if type.varies or not (type.is_complete or is_flexible):
                raise self._error(f"The member {name} has no fixed size: it is {spelled(type)}", node.first)
            for own in [name] if name or not type.record else [each.name for each in type.record.named_members()]:
                if own in names:
                    raise self._error(f"There are two members named {own}", node.first)
                names.add(own)

    def name(self, shape: Node) -> str:
        if (position := name_in(shape)) is None:
            raise Mistake("Expected a name here", self._tokens.range(shape))
        return self._tokens.words[position]

    def shaped(self, type: CType, shape: Node | None) -> CType:
        """C's shapes are read from the outside in: in `*a[3]`, the star applies to the type first."""
        position = shape and name_in(shape)
        word = "" if position is None else self._tokens.words[position]
        while shape and shape.kind != "name":
            if shape.kind == "pointer":
                words = [self._tokens.words[leaf] for leaf in shape.leaves]
                type = pointer_to(type).qualified("const" in words, "volatile" in words)
            elif shape.kind == "array":
                type = self._array(type, shape.nodes[-1], word)
            elif shape.kind == "signature":
                type = self._function(type, shape.nodes[-1])
            shape = inner_shape(shape)
        return type

    def _array(self, type: CType, dimension: Node, word: str) -> CType:
        if not type.is_complete:
            is_row = type.kind == "array"
            message = "Only the first size of an array can be left out" if is_row else "An array cannot hold "
            raise self._error(message + spelled(type) * (not is_row), dimension)
        if not dimension.nodes:
            return array_of(type, 0)
        length = self._evaluator(self._symbols).integer(dimension.nodes[0], "An array's size")
        if length is None:
            if has_effects(dimension):
                raise outside("An array's size with a side effect", self._tokens.range(dimension))
            # An array that this one hides keeps a size of its own.
            self.lengths.append((f" size {word} {self._symbols.get(word, UNKNOWN).name} {dimension.first}", dimension))
            return array_of(type, self.lengths[-1][0])
        if length <= 0:
            raise self._error("An array's size must be positive", dimension)
        return array_of(type, length)

    def _function(self, result: CType, parameters: Node) -> CType:
        if result.kind in ("array", "function"):
            raise self._error(f"A function cannot return {'an array' if result.lengths else 'a function'}", parameters)
        params = list[Declared]()
        for node in parameters.nodes:  # a size may name an earlier parameter
            earlier = {each.word: each.symbol for each in params}
            reader = TypeReader(self._tokens, ChainMap(earlier, self._symbols), self._evaluator, self._block)  # type: ignore[arg-type]
            params.append(reader._parameter(node))
            for tag in reader.introduced:
                self._introduce(tag.symbol, tag.node, tag.position)
        if [each.symbol.type.kind for each in params] == ["void"] and not params[0].word:
            params = []
        for each in params:
            if each.symbol.type.kind == "void":
                raise self._error(f"{each.word or 'A parameter'} cannot have the type void", each.node)
        self.params, types = tuple(params), tuple(each.symbol.type.plain for each in params)
        is_variadic = self._tokens.words[parameters.last - 1] == "..."
        return CType("function", result.plain, params=types if parameters.nodes else None, is_variadic=is_variadic)

    def _parameter(self, node: Node) -> Declared:
        """An array is a pointer here, so C ignores its first size."""
        if defines_a_type(self._tokens, node):
            raise outside("A type that is defined in a parameter", self._tokens.range(node))
        type, position = self.whole(node), name_in(node)
        word = "" if position is None else self._tokens.words[position]
        lengths = tuple(each for each in self.lengths if each[0] != type.length)
        symbol = Symbol(word, decayed(type) if type.kind in ("array", "function") else type)
        return Declared(word, symbol, node, position or node.first, lengths=lengths)
