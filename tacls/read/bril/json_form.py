"""Reads Bril's JSON form. Each object becomes the tokens of its text form, placed where its members stand."""

import json
import re
from collections.abc import Hashable, Iterator, Mapping
from itertools import accumulate
from typing import Any, NamedTuple

from tacls.read.bril.functions import BrilProgram, function_of, signatures_of
from tacls.read.bril.instructions import GRAMMAR, BrilPiece, Pieces
from tacls.read.bril.opcodes import written
from tacls.read.front_end import Changes
from tacls.read.parsing.grammar import Failure, Mistake, Tokens
from tacls.read.parsing.literals import is_character
from tacls.read.parsing.mistakes import problem, too_deep
from tacls.represent.ir.edits import is_fresh
from tacls.represent.ir.expressions import const, is_hidden
from tacls.represent.ir.instructions import Instr, Range
from tacls.represent.ir.program import Unit
from tacls.represent.ir.values import Char
from tacls.represent.text.source import Source, TextEdit, without_end_spaces
from tacls.support import limits
from tacls.support.cancel import checkpoint

_DECODER = json.JSONDecoder(parse_int=float)  # an integer is read from its text later, within the limit on digits
_NO_SEPARATOR = re.compile(r"[^\s,:]")
_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
_OPERANDS = (("funcs", "FUNCTION", "@"), ("args", "NAME", ""), ("labels", "LABEL", "."))


class Value(NamedTuple):
    """A value in valid JSON, and where it is in `text`."""

    content: Any
    text: str
    start: int
    end: int

    def parts(self) -> Iterator["Value"]:
        """The elements of an array. For an object, its keys and values take turns."""
        end = self.start + 1
        while (first := _NO_SEPARATOR.search(self.text, end)) and first[0] not in "]}":
            content, end = _DECODER.raw_decode(self.text, first.start())
            yield Value(content, self.text, first.start(), end)

    def members(self, what: str) -> dict[str, "Value"]:
        if not isinstance(self.content, dict):
            raise self.mistake(f"Expected {what} between {{ and }}")
        parts = list(self.parts())
        pairs = zip(parts[::2], parts[1::2], strict=True)
        return {key.content: value for key, value in pairs if value.content is not None}

    def mistake(self, message: str) -> Mistake:
        return Mistake(message, (self.start, self.end))


def _elements(members: Mapping[str, Value], key: str) -> list[Value]:
    if key in members and not isinstance(members[key].content, list):
        raise members[key].mistake(f'Expected a list after "{key}"')
    return list(members[key].parts()) if key in members else []


def _as_number_of(type: object, word: str) -> str:
    """JSON has one kind of number, so a point says nothing: `4.0` may be an int, and `-0` a float with its sign."""
    if type == "int" and not word.lstrip("-").isdecimal() and float(word).is_integer():
        return str(int(float(word)))
    return "-0.0" if (type, word) == ("float", "-0") else word


class _Translation(Tokens):
    """The text form of one object. A name's token starts at its quote if a sigil takes that place."""

    __slots__ = ("_whole",)

    def __init__(self, whole: Value) -> None:
        super().__init__(whole.text, [], [], [], [])
        self._whole = whole

    @property
    def whole(self) -> Range:
        return self._whole.start, self._whole.end

    def add_symbol(self, word: str) -> None:
        self.add(GRAMMAR.tokenize(word).kinds[0], word, *self.whole)

    def add_name(self, members: Mapping[str, Value], key: str, kind: str = "NAME", sigil: str = "") -> None:
        if key not in members:
            raise self._whole.mistake(f'Expected "{key}" in this object')
        self.add_string(members[key], kind, sigil)

    def add_string(self, value: Value, kind: str = "NAME", sigil: str = "") -> None:
        name = value.content
        if not isinstance(name, str) or not name:
            raise value.mistake("Expected a name between quotes")
        if is_hidden(name) or is_fresh(name) or not name.isprintable() or '"' in name or "\\" in name:
            raise value.mistake("tacls cannot read a name that starts with a space or '?', or that needs an escape")
        self.add(kind, sigil + name, value.start + (not sigil), value.end - 1)

    def add_annotation(self, members: Mapping[str, Value]) -> None:
        if "type" in members:
            self.add_symbol(":")
            self._add_type(members["type"])

    def _add_type(self, type: Value) -> None:
        depth = 0
        while isinstance(type.content, dict) and len(members := type.members("a type")) == 1:
            ((name, type),) = members.items()
            self.add("NAME", name, type.start, type.end)
            self.add_symbol("<")
            depth += 1
        if not isinstance(type.content, str):
            raise type.mistake('Expected a type, such as "int" or {"ptr": "int"}')
        self.add_string(type)
        for _ in range(depth):
            self.add_symbol(">")

    def add_literal(self, value: Value, type: object) -> None:
        word = value.text[value.start : value.end]
        if isinstance(value.content, str) and len(value.content) == 1 and is_character(ord(value.content)):
            self.add("CHARACTER", f"'{value.content}'", value.start, value.end)
        elif isinstance(value.content, bool):
            self.add("NAME", word, value.start, value.end)
        elif isinstance(value.content, float):
            self.add("NUMBER", _as_number_of(type, word), value.start, value.end)
        else:
            raise value.mistake("Expected a number, true, false or one character")


class _Shown(Instr):
    """Tables and hovers show it in the text form."""

    __slots__ = ("_words",)

    def __init__(self, instr: Instr, tokens: Tokens) -> None:
        for slot in Instr.__slots__:
            setattr(self, slot, getattr(instr, slot))
        self._words = tokens

    @property
    def source(self) -> str:
        tokens, text = self._words, ""
        for kind, word in zip(tokens.kinds, tokens.words, strict=True):
            is_joined = not text or word in (":", "<", ">") or text[-1] == "<"
            shown = written(const(Char(ord(word[1])))) if kind == "CHARACTER" else word
            text += "" if kind == "SEMICOLON" else shown if is_joined else f" {shown}"
        return text


class _JsonPiece(BrilPiece):
    __slots__ = ()

    def __init__(self, tokens: Tokens, error: Mistake | None = None) -> None:
        super().__init__(tokens, Failure(0, ()) if error else GRAMMAR.parse(tokens))
        self.error = error or self.error
        if self.instr and not error:
            self.instr = _Shown(self.instr, tokens)

    def _range_from(self, position: int) -> Range:
        return self.tokens.range(position) if position else self.tokens.whole


def _instruction(value: Value) -> BrilPiece:
    tokens = _Translation(value)
    try:
        members = value.members("an instruction or a label")
        if "label" in members:
            tokens.add_name(members, "label", "LABEL", ".")
            tokens.add_symbol(":")
        else:
            _add_operation(tokens, value, members)
    except Mistake as mistake:
        tokens.add_symbol(";")
        return _JsonPiece(tokens, mistake.with_traceback(None))
    return _JsonPiece(tokens)


def _add_operation(tokens: _Translation, value: Value, members: Mapping[str, Value]) -> None:
    if "dest" in members:
        tokens.add_name(members, "dest")
        tokens.add_annotation(members)
        tokens.add_symbol("=")
    is_constant = "dest" in members and value.content.get("op") == "const"
    tokens.add_name(members, "op", "CONST" if is_constant else "NAME")
    if is_constant and "value" not in members:
        raise value.mistake('Expected "value" in this object')
    if is_constant:
        tokens.add_literal(members["value"], value.content.get("type"))
    for key, kind, sigil in () if is_constant else _OPERANDS:
        for operand in _elements(members, key):
            tokens.add_string(operand, kind, sigil)
    tokens.add_symbol(";")


def _header(value: Value, members: Mapping[str, Value]) -> BrilPiece:
    tokens = _Translation(value)
    tokens.add_name(members, "name", "FUNCTION", "@")
    tokens.add_symbol("(")
    for number, parameter in enumerate(_elements(members, "args")):
        if number:
            tokens.add_symbol(",")
        own = parameter.members("a parameter")
        tokens.add_name(own, "name")
        tokens.add_annotation(own)
    tokens.add_symbol(")")
    tokens.add_annotation(members)
    tokens.add_symbol("{")
    return _JsonPiece(tokens)


def _on_their_lines(values: list[Value]) -> Iterator[tuple[Value, int]]:
    """Each with only its own lines as its text, and the number of the first of them. They are in order."""
    line, start, end, own = 0, 0, -1, ""
    for content, text, first, last in values:
        line_start = text.rfind("\n", start, first) + 1 or start
        if line_start != start or last > end:  # or else it shares the lines of the one before
            line += text.count("\n", start, line_start)
            start, end = line_start, found if (found := text.find("\n", last)) >= 0 else len(text)
            own = text[start:end]
        yield Value(content, own, first - start, last - start), line


def _pieces(function: Value, known: Mapping[Hashable, BrilPiece]) -> Pieces:
    """Their lines count from the function's first. `known` are instructions that were read before."""
    members = function.members("a function")
    closing = _Translation(function)
    closing.add_symbol("}")
    pieces = [(_header(function, members), 0)]
    for instruction, line in _on_their_lines(_elements(members, "instrs")):
        checkpoint()
        pieces.append((known.get((instruction.text, instruction.start)) or _instruction(instruction), line))
    return [*pieces, (_JsonPiece(closing), 0)]


class JsonProgram(BrilProgram):
    comment = ""  # JSON has none

    def __init__(self, source: Source, previous: "JsonProgram | None") -> None:
        super().__init__(source)
        self._pieces: dict[Hashable, Pieces] = {}  # by the text of a function
        text = "\n".join(source.lines)
        try:
            self._add_functions(_functions_in(text), previous)
        except Mistake as mistake:
            self.problems.append(problem(mistake, text, 0))
        self._finish()

    def _add_functions(self, values: list[Value], previous: "JsonProgram | None") -> None:
        known_pieces, known = (previous._pieces, previous.cached_functions) if previous else ({}, {})
        found = [((value.text, value.start), value, line) for value, line in _on_their_lines(values)]
        edited = known_pieces.keys() - {key for key, _, _ in found}
        earlier = (piece for key in edited for piece, _ in known_pieces[key][1:-1])
        instructions: dict[Hashable, BrilPiece] = {(each.tokens.text, each.tokens.whole[0]): each for each in earlier}
        placed = []
        for key, value, line in found:
            try:
                self._pieces[key] = known_pieces.get(key) or _pieces(value, instructions)
                placed.append((key, line))
            except Mistake as mistake:
                self.problems.append(problem(mistake, value.text, line))
        signatures = signatures_of(pieces[0][0] for pieces in self._pieces.values())
        interface = hash(tuple(signatures.items()))
        for key, line in placed:
            function = known.get((key, interface)) or function_of(self._pieces[key], signatures)
            self.cached_functions[key, interface] = function
            self.units.append(Unit(function, line))

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.bril.spelling import JsonSpeller, spell

        return spell(JsonSpeller, self, changes)

    def formatted(self, indent: str) -> list[str]:
        rows, depth = [], 0
        for line in self.source.lines:
            code, symbols = without_end_spaces(line).lstrip(" \t"), _STRING.sub("", line)
            rows.append(code and indent * (depth - code.startswith(("}", "]"))) + code)
            depth += sum(map(symbols.count, "{[")) - sum(map(symbols.count, "}]"))
        return self.source.lines if self.errors else rows


def is_json(source: Source) -> bool:
    """No program in the text form starts with a brace."""
    return next((line.lstrip()[0] for line in source.lines if line.strip()), "") == "{"


def _functions_in(text: str) -> list[Value]:
    start = text.index("{")
    _require_shallow(text)
    try:
        whole = Value(_DECODER.decode(text), text, start, start + 1)
        members = whole.members("a program")
    except json.JSONDecodeError as error:
        at = min(error.pos, len(text.rstrip()) - 1)
        raise Mistake(f"This is not valid JSON: {error.msg.removesuffix(' at')}", (at, at + 1)) from None
    if "functions" not in members:
        raise whole.mistake('Expected "functions" in this object, as in Bril\'s JSON form')
    return _elements(members, "functions")


def _require_shallow(text: str) -> None:
    """Python's reader of JSON recurses in C, where too deep a text would end the process."""
    if text.count("{") + text.count("[") > limits.NESTING:
        brackets = re.findall(r"[][{}]", _STRING.sub("", text))
        if max(accumulate(1 if bracket in "[{" else -1 for bracket in brackets), default=0) > limits.NESTING:
            raise Mistake(too_deep(limits.NESTING), (0, 1))
