"""Finds the variables, functions, types and members that a part of a function names, for navigation and completion.

Lowering keeps none of this, so the type before each `.` or `->` is worked out again when an editor asks.
A member is known by where its struct is defined.
"""

import re
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, Tokens, walk
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.symbols import FollowOn, Scope, Symbol, Symbols, chain, find
from tacls.read.toy.meaning.types import CType, Record
from tacls.read.toy.syntax.shapes import initializer, name_in
from tacls.represent.ir.program import TAG

DECLARING = ("declarator", "parameter", "enumerator")  # kinds of node
_KINDS = {"variable": "variable", "typedef": "type", "function": "function", "library": "function"}  # by role
_INDEXES = re.compile(r"\[[^][]*\]")
_MEMBER_ACCESS = re.compile(r"(?P<names>(?:[^\W\d]\w*\s*(?:\.|->)\s*)+)\w*$")


class Name(NamedTuple):
    kind: str  # as in an `Occurrence`
    position: int
    defines: bool
    binding: Hashable


class InScope(Mapping[str, Symbol]):
    def __init__(self, scope: Scope | None, outer: Symbols) -> None:
        self._scope, self._outer = scope, outer

    def __getitem__(self, word: str) -> Symbol:
        local = find(self._scope, word)
        return local.symbol if local else self._outer[word]

    def __iter__(self) -> Iterator[str]:
        return iter({*self._outer, *(each.word for each in chain(self._scope))})

    def __len__(self) -> int:
        return sum(1 for _ in self)


def names_in_scope(
    tokens: Tokens, node: Node, piece: int, scope: Scope | None, outer: Symbols
) -> Iterator[tuple[str, Name]]:
    """Each after the IR's name for it."""
    declared = name_in(node) if node.kind in DECLARING else None
    for position in _name_positions(tokens, node):
        word, local = tokens.words[position], find(scope, tokens.words[position])
        # A name is in scope only after its own sizes, or after its own value in an enum.
        if local and position != declared and local.place == (piece, declared) and _comes_first(node, position):
            local = find(local.outer, word)
        symbol = local.symbol if local else outer.get(word)
        is_call = tokens.word_at(position + 1) == "(" and (symbol is None or symbol.implicit or symbol.is_unknown)
        kind = "function" if is_call else _KINDS.get(symbol.role, "constant") if symbol else "variable"
        if kind == "function":
            yield word, Name(kind, position, False, None)
        elif symbol is None or symbol.role != "literal":
            binding = id(local) if local and local.symbol is not outer.get(word) else None
            yield local.symbol.name if local else word, Name(kind, position, position == declared, binding)


def _comes_first(node: Node, position: int) -> bool:
    initial = initializer(node)
    return initial is None or position < initial.first


def _name_positions(tokens: Tokens, node: Node) -> Iterator[int]:
    """Without the members of a struct, the parameters of a prototype, and an enum's constants, which are parts."""
    skipped = set[int | None]()
    for each in walk(node) if node.kind in (*DECLARING, "type") or "(" in tokens.words else ():
        if each.kind == "members":
            skipped.update(map(name_in, each.nodes[1:]))
        elif each.kind == "parameter" and each is not node:
            skipped.add(name_in(each))
        elif each.kind == "enum":
            skipped.update(range(each.first, each.last))
    for position in range(node.first, node.last + 1):
        if tokens.kinds[position] in ("NAME", "TYPE_NAME") and position not in skipped:
            yield position


def members_and_tags(tokens: Tokens, node: Node, symbols: Symbols) -> Iterator[Name]:
    kinds = tokens.kinds[node.first : node.last + 1]
    if "MEMBER" not in kinds and "TAG" not in kinds and "{" not in tokens.words[node.first : node.last + 1]:
        return
    for each in walk(node):
        if each.kind in ("record", "enum") and tokens.kinds[each.first + 1] == "TAG":
            yield Name("type", each.first + 1, tokens.words[each.last] == "}", TAG)
        if each.kind == "record":
            positions = (name_in(shape) for members in each.nodes for shape in members.nodes[1:])
            yield from (Name("member", at, True, (tokens.text, each.first)) for at in positions if at is not None)
        with suppress(Mistake, FollowOn):  # an error says so already
            yield from _members_used(tokens, each, symbols)


def _members_used(tokens: Tokens, node: Node, symbols: Symbols) -> Iterator[Name]:
    if node.kind == "member":
        type = Evaluator(tokens, symbols).designated(node.nodes[0]).type
        if found := _member(type.of or type, tokens.words[node.last]):
            yield Name("member", node.last, False, found[0].place)
    elif node.kind == "compound":
        yield from _designated(tokens, node.nodes[1], [Evaluator(tokens, symbols).type_named(node.nodes[0])])
    elif (initial := initializer(node)) and (symbol := symbols.get(tokens.words[name_in(node) or 0])):
        yield from _designated(tokens, initial, [symbol.type])


def _member(type: CType, word: str) -> tuple[Record, CType] | None:
    """The struct that declares it, which may be a nameless one inside, and its type."""
    record = type.record
    for position in record.path_to(word) if record else ():
        assert record
        member = record.members[position]
        if member.name:
            return record, member.type
        record = member.type.record
    return None


def _designated(tokens: Tokens, braces: Node, types: list[CType]) -> Iterator[Name]:
    """The braces give their values to one of these types. A name that two of them have is left out."""
    for entry in braces.nodes if braces.kind == "braces" else ():
        if entry.kind != "designated":
            yield from _designated(tokens, entry, [part for type in types for part in _parts_of(type)])
            continue
        current = types
        for designator in entry.nodes[:-1]:
            if tokens.kinds[designator.last] != "MEMBER":
                current = [type.inner for type in current if type.kind == "array"]
                continue
            found = dict(filter(None, (_member(type, tokens.words[designator.last]) for type in current)))
            current = list(found.values())
            if len(found) == 1:
                yield Name("member", designator.last, False, next(iter(found)).place)
        yield from _designated(tokens, entry.nodes[-1], current)


def _parts_of(type: CType) -> list[CType]:
    return [type.inner] if type.kind == "array" else [each.type for each in type.record.members] if type.record else []


def members_after(text: str, symbols: Symbols) -> list[str] | None:
    """Those that can end a text such as `p->next->`, which does not parse yet. None if it ends in no such way."""
    while (shorter := _INDEXES.sub("", text)) != text:
        text = shorter
    if not re.search(r"(?:[^\W\d]\w*|\))\s*(?:\.|->)\s*\w*$", text):
        return None
    access, type = _MEMBER_ACCESS.search(text), None
    if access and not text[: access.start()].rstrip().endswith((".", "->")):
        first, *rest = re.findall(r"\w+", access["names"])
        type = symbols[first].type if first in symbols else None
        for word in rest:
            type = found[1] if type and (found := _member(_target(type), word)) else None
    # After a call or a cast, it may be a member of any struct.
    types = [type] if type else [symbol.type for symbol in symbols.values() if symbol.role in ("tag", "typedef")]
    records = filter(None, (_target(each).record for each in types))
    return list(dict.fromkeys(member.name for record in records for member in record.named_members() if member.name))


def _target(type: CType) -> CType:
    return _target(type.of) if type.of else type
