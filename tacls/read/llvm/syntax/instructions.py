"""Takes one instruction apart. Each operand is a value, with the type that the instruction says it has."""

import math
import struct
from itertools import pairwise
from typing import NamedTuple

from tacls.read.llvm.syntax.names import Name, plainest
from tacls.read.llvm.syntax.types import BOOL, METADATA, POINTER, VOID, Type, read_type
from tacls.read.llvm.syntax.vocabulary import (
    FLOAT_RELATIONS,
    HARMLESS_METADATA,
    INTEGER_RELATIONS,
    OPCODES,
    OTHERS_WITH_RESULT,
    TERMINATORS,
)
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.represent.ir.floats import read_double, read_single
from tacls.represent.ir.instructions import Range
from tacls.support import limits
from tacls.support.words import either

_FORMATS = {"float": struct.Struct(">f"), "double": struct.Struct(">d")}

_OPERAND_COUNTS = {"select": 3, "extractvalue": 1, "insertvalue": 2, "extractelement": 2, "insertelement": 3}
_OPERAND_COUNTS["shufflevector"] = 3
_ANY = Type("named", "ptr addrspace(?)")  # a name that is not defined agrees with every type
_FLAG_KINDS = ("NAME", "LITERAL")
_INDEX = Type("integer", "i32", count=32)


class Operand(NamedTuple):
    type: Type
    kind: str  # LOCAL, GLOBAL, INTEGER, FLOAT, LITERAL, BYTES, aggregate or expression
    word: str  # a name in its plainest form, or else the text
    range: Range
    parts: "tuple[Operand, ...]" = ()  # the elements of an aggregate, or the globals in an expression

    @property
    def integer(self) -> int | None:
        is_decimal = self.kind == "INTEGER" and self.word[0] not in "us" and len(self.word) <= limits.LITERAL_DIGITS
        return int(self.word) if is_decimal else None

    @property
    def real(self) -> float | None:
        """The value of a `float` or a `double`. Digits with a point are rounded to the type."""
        word, format = self.word, _FORMATS.get(self.type.key)
        if self.kind != "FLOAT" or format is None or len(word) > limits.LITERAL_DIGITS:
            return None
        if "." in word or word.endswith("inf"):
            return read_single(word) if self.type.key == "float" else read_double(word)
        if "nan" in word:
            return math.nan
        if word.startswith("f0x"):  # the bits of the type itself
            fits = len(word) - 3 == 2 * format.size
            return format.unpack(bytes.fromhex(word[3:]))[0] if fits else None
        # After `0x`, even a float has the bits of a double. A letter there marks another type.
        is_double = word[2] not in "KLMHR" and len(word) <= 18
        return _FORMATS["double"].unpack(bytes.fromhex(word[2:].zfill(16)))[0] if is_double else None


def read_typed(tokens: Tokens, node: Node) -> Operand:
    return read_value(tokens, node.nodes[-1], read_type(tokens, node.nodes[0]))


def read_value(tokens: Tokens, node: Node, type: Type) -> Operand:
    if node.kind == "simple":
        return _simple(tokens, node.first, type)
    start, end = tokens.range(node)
    if node.kind == "aggregate":
        parts = [read_typed(tokens, child) for child in node.nodes]
    else:
        parts = [_simple(tokens, at, type) for at in range(node.first, node.last + 1) if tokens.kinds[at] == "GLOBAL"]
    return Operand(type, node.kind, tokens.text[start:end], (start, end), tuple(parts))


def _simple(tokens: Tokens, at: int, type: Type) -> Operand:
    kind, word = tokens.kinds[at], tokens.words[at]
    return Operand(type, kind, plainest(word) if kind in ("LOCAL", "GLOBAL") else word, tokens.range(at))


def name_at(tokens: Tokens, at: int) -> Name:
    return Name(plainest(tokens.words[at]), tokens.range(at))


def loose_names(tokens: Tokens, first: int, last: int) -> tuple[list[Name], list[Name]]:
    """The values and the labels in text that the grammar does not take apart. A value may also be a type's name."""
    values: list[Name] = []
    labels: list[Name] = []
    words = [*tokens.words, ",", ",", ","]  # so that there is something on either side of each
    for at in range(first, last + 1):
        if tokens.kinds[at] == "LOCAL" and words[at - 1] == "label":
            labels.append(name_at(tokens, at))
        elif tokens.kinds[at] == "LOCAL" and words[at + 1][0] not in "*%" and words[at - 4] != "blockaddress":
            values.append(name_at(tokens, at))
    return values, labels


class Instruction:
    """Each rule of the grammar has a method of the same name."""

    def __init__(self, tokens: Tokens, tree: Node) -> None:
        self._tokens = tokens
        node = tree.nodes[0]
        at = node.first + (tokens.kinds[node.first] == "TAIL")
        self.form = node.kind  # its rule in the grammar
        self.opcode, self.opcode_range = tokens.words[at], tokens.range(at)
        self.range = tokens.range(node)  # without its result and what is attached to it
        self.flags = [tokens.words[each] for each in node.leaves if each != at and tokens.kinds[each] in _FLAG_KINDS]
        self.promises = _promises(tokens, node.last + 1) if node.last < tree.last else []
        self.result = name_at(tokens, 0) if node.first else None
        self.type: Type | None = VOID  # of its result; None if that is not known
        self.subject: Type | None = None  # what it allocates, loads, stores or indexes; or the type of the callee
        self.operands: list[Operand] = []  # a store's and a call's are in the order of the text
        self.labels: list[Name] = []  # where it jumps, or where a φ-function's operands come from
        self.entries: list[Range] = []  # of a φ-function, each with its brackets
        self.others: list[Name] = []  # values that it reads as a type that is not known
        self.described: list[Name] = []  # values that are named only as metadata
        getattr(self, "_" + node.kind)(node)

    @property
    def is_terminator(self) -> bool:
        return self.opcode in TERMINATORS or (self.form == "opaque" and bool(self.labels))

    @property
    def is_known(self) -> bool:
        return self.opcode in OPCODES

    @property
    def is_plain_access(self) -> bool:
        return self.form in ("load", "store") and not self.flags

    @property
    def callee(self) -> str:
        """The name of the function that it calls, with its `@`. Empty if it calls none by name."""
        return self.operands[0].word if self.form == "call" and self.operands[0].kind == "GLOBAL" else ""

    def _typed(self, node: Node) -> None:
        self.operands += [read_typed(self._tokens, each) for each in node.nodes if each.kind == "typed"]

    def _stated_type(self, node: Node) -> Type | None:
        """The type that stands alone, before the operands."""
        first = next(each for each in node.nodes if each.kind != "group")
        return None if first.kind == "typed" else read_type(self._tokens, first)

    def _binary(self, node: Node) -> None:
        self._typed(node)
        self.type = self.operands[0].type
        self.operands += [read_value(self._tokens, each, self.type) for each in node.nodes[1:]]

    _unary = _binary

    def _compare(self, node: Node) -> None:
        self._binary(node)
        self.type = self.operands[0].type.with_scalar(BOOL)
        relations = INTEGER_RELATIONS if self.opcode == "icmp" else FLOAT_RELATIONS
        if self.flags[-1] not in relations:
            message = f"{self.opcode} has no condition '{self.flags[-1]}'. It takes {either(relations)}"
            raise Mistake(message, self._tokens.range(node.nodes[0].first - 1))

    def _cast(self, node: Node) -> None:
        self._typed(node)
        self.type = read_type(self._tokens, node.nodes[1])

    def _compute(self, node: Node) -> None:
        tokens, count = self._tokens, _OPERAND_COUNTS[self.opcode]
        self._typed(node)
        indexes = [at for at in node.leaves if tokens.kinds[at] == "INTEGER"]
        if len(self.operands) != count or bool(indexes) != self.opcode.endswith("value"):
            then = ", and then an index" * self.opcode.endswith("value")
            raise Mistake(f"{self.opcode} takes {count} values, each with its type{then}", self.range)
        self.operands += [Operand(_INDEX, "INTEGER", tokens.words[at], tokens.range(at)) for at in indexes]
        first, last = self.operands[0].type, self.operands[-1].type
        results = {"select": last, "insertvalue": first, "insertelement": first}
        if first.kind == "vector":
            results |= {"extractelement": first.scalar, "shufflevector": last.with_scalar(first.scalar)}
        self.type = results.get(self.opcode)  # that of `extractvalue` may depend on the module's types

    def _alloca(self, node: Node) -> None:
        self._typed(node)
        self.subject = self._stated_type(node)
        self.type = None if "addrspace" in self._tokens.words[node.last + 1 :] else POINTER

    def _load(self, node: Node) -> None:
        self._through_pointer(node)
        self.type = self.subject

    def _address(self, node: Node) -> None:
        self._through_pointer(node)
        is_scalar = all(each.type.kind not in ("vector", "named") for each in self.operands)
        self.type = Type("pointer", self.operands[0].type.key) if is_scalar else None

    def _through_pointer(self, node: Node) -> None:
        """Before LLVM 3.7, only the pointer's type said what it points to."""
        self._typed(node)
        pointer = self.operands[0].type.scalar
        target = pointer.parts[0] if pointer.kind == "pointer" and pointer.parts else None
        self.subject = self._stated_type(node) or target
        if self.subject is None:
            example = "load i32, ptr %p" if self.opcode == "load" else "getelementptr i32, ptr %p, i32 1"
            raise Mistake(f"Expected a type and then a pointer, as in {example}", self.range)

    def _store(self, node: Node) -> None:
        self._typed(node)
        self.subject = self.operands[0].type

    def _phi(self, node: Node) -> None:
        self.type = read_type(self._tokens, node.nodes[0])
        self.operands = [read_value(self._tokens, each.nodes[0], self.type) for each in node.nodes[1:]]
        self.labels = [name_at(self._tokens, each.last - 1) for each in node.nodes[1:]]
        self.entries = [self._tokens.range(each) for each in node.nodes[1:]]

    def _call(self, node: Node) -> None:
        tokens = self._tokens
        at = next(at for at, each in enumerate(node.nodes) if each.kind == "arguments")
        in_any_space = "addrspace" in tokens.words[: node.nodes[at - 2].first]
        self.operands.append(read_value(tokens, node.nodes[at - 1], _ANY if in_any_space else POINTER))
        for each in node.nodes[at].nodes:
            if each.kind == "typed":
                self.operands.append(read_typed(tokens, each))
            else:
                self.operands.append(Operand(METADATA, "expression", "metadata", tokens.range(each)))
                self.described += loose_names(tokens, each.first, each.last)[0]
        for each in node.nodes[at + 1 :]:
            values, labels = loose_names(tokens, each.first, each.last)
            self.others += values
            self.labels += labels
        self._result_of_call(read_type(tokens, node.nodes[at - 2]))

    def _result_of_call(self, stated: Type) -> None:
        target = stated.parts[0] if stated.kind == "pointer" and stated.parts else stated
        if stated.kind == "function":
            self.subject, self.type = stated, stated.parts[0]
        elif target.kind == "function" and _fits(target, self.operands[1:]):
            # Before LLVM 3.7 this was the callee's own type. Since then, it is a result that points to a function.
            self.type = VOID if target.parts[0] is VOID and not self.result else None
        else:
            self.type = stated

    def _jump(self, node: Node) -> None:
        self._typed(node)
        self.labels = [name_at(self._tokens, each.last) for each in node.nodes if each.kind == "target"]

    def _return(self, node: Node) -> None:
        self.subject = read_type(self._tokens, node.nodes[0])
        self.operands = [read_value(self._tokens, each, self.subject) for each in node.nodes[1:]]
        if bool(self.operands) == (self.subject is VOID):
            message = "ret void takes no value" if self.operands else f"Expected a value after {self.subject.text}"
            raise Mistake(message, self.range)

    def _opaque(self, node: Node) -> None:
        self.others, self.labels = loose_names(self._tokens, node.first + 1, node.last)
        self.type = None if self.result or self.opcode in OTHERS_WITH_RESULT else VOID


def _promises(tokens: Tokens, first: int) -> list[str]:
    """The attached metadata that may change its result, such as `!range !0`."""
    commas = [at for at in range(first, len(tokens.kinds)) if tokens.kinds[at] == "ATTACH"]
    return [
        " ".join([tokens.words[comma + 1], "".join(tokens.words[comma + 2 : stop])])
        for comma, stop in pairwise([*commas, len(tokens.kinds)])
        if tokens.kinds[comma + 1] == "METADATA" and tokens.words[comma + 1] not in HARMLESS_METADATA
    ]


def _fits(function: Type, arguments: list[Operand]) -> bool:
    takes, given = [each.key for each in function.parts[1:]], [each.type.key for each in arguments]
    return takes == (given[: len(takes)] if function.count else given)
