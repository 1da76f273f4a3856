"""Reads the infix statements that the grammar does not have, such as `x += 1` or `t = ADD a, b`."""

import re

from tacls.read.tac.notation import functions
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.jumps import FLAG
from tacls.read.tac.notation.row_reading import translated_row
from tacls.read.tac.notation.rows import Field, Row, is_operand, without_filling
from tacls.read.tac.notation.translation import Translation, is_literal, opaque, said, unknown_operation
from tacls.read.tac.notation.vocabulary import (
    ARROWS,
    ASSIGNMENT_SIGNS,
    FETCHING_ROLES,
    RELATIONS,
    Role,
    is_type,
    meaning,
)
from tacls.read.tac.reading.names import STACK_REGISTER
from tacls.represent.ir.expressions import is_temporary

_OTHER_OPERATORS = ("//", "..", "^^", "??", "<=>", ">>>", "++", "@", "\\")
_NO_VALUE = (Role.GOTO, Role.BRANCH, Role.PRINT, Role.RETURN, Role.LABEL)
_CALL_OPERAND = re.compile(r"""(?:"[^"]*"|[^\s,():\[\]]|:+(?=\w)|(?<=\w)\[[^\]]*\])+""")


class Infix:
    """One statement, as its items."""

    def __init__(self, body: Field, items: list[Field], conventions: Conventions, known: Known) -> None:
        self._body, self._items, self._conventions, self._known = body, items, conventions, known
        self._words = [item.text for item in items]

    def translated(self) -> Translation | None:
        items, words = self._items, self._words
        if len(items) < 3:
            return _stepped(items)
        role, operator = meaning(words[1])
        if role is Role.COMPOUND and is_operand(items[0]):
            return said(f"{{}} = {{}} {operator} ({{}})", items[0], items[0], self._between(items[2], items[-1]))
        if words[1] in ("<<", ">>") and meaning(words[0]).role in (Role.READ, Role.PRINT):  # `cout << x`
            return self._as_row(items[0], [item for item in items[1:] if item.text != words[1]], None)
        if len(items) == 3 and words[1] in RELATIONS and is_operand(items[0]) and is_operand(items[2]):
            return said("{} = {}", FLAG, self._body)._replace(guessed=items[1])  # for the jump on the next line
        sign = next((at for at, word in enumerate(words) if word in ASSIGNMENT_SIGNS), None)
        if sign is None:
            return self._pointing_right()
        if sign in (0, len(items) - 1):
            return None
        if words[0] == "[" and words[sign - 1] == "]":
            return said("{} = {}", self._between(items[0], items[sign - 1]), self._between(items[sign + 1], items[-1]))
        if sign > 1:
            return self._initialised(items[:sign], items[sign + 1 :]) or self._after_a_word(sign)
        return self._assigned(items[0], items[2:]) or self._unexplained() if is_operand(items[0]) else None

    def _between(self, first: Field, last: Field) -> Field:
        return self._body.part(first.start - self._body.start, last.end - self._body.start)

    def _as_row(self, op: Field, operands: list[Field], result: Field | None) -> Translation | None:
        row = Row(op, operands, [result], "=") if result else Row(op, operands)
        return translated_row(without_filling(row), self._conventions, self._known._replace(labels=frozenset()))

    def _pointing_right(self) -> Translation | None:
        """`a + b -> t`. With a word in front it is a row."""
        *value, arrow, result = self._items
        is_infix = len(value) == 1 or (len(value) == 3 and meaning(value[1].text).role is Role.BINARY)
        starts_with_word = meaning(value[0].text).role is not Role.UNKNOWN or result.text in self._known.labels
        return self._assigned(result, value) if arrow.text in ARROWS and is_infix and not starts_with_word else None

    def _initialised(self, declared: list[Field], value: list[Field]) -> Translation | None:
        """`int x = 1`"""
        declaration = functions.declaration(self._between(declared[0], declared[-1]))
        names = [item for item in declared if is_operand(item) and not is_type(item.text)]
        if not declaration or not declaration.parts or not names:
            return None
        name = names[-1].stripped("*")
        name = name.part(0, name.text.index("[")) if "[" in name.text else name
        return declaration.then(self._assigned_anyway(name, value))

    def _after_a_word(self, sign: int) -> Translation | None:
        """`let x = 1` and `mul q = p, p`. The word may be the operator, or say what the statement shows anyway."""
        word, value = self._items[0], self._items[sign + 1 :]
        result = self._between(self._items[1], self._items[sign - 1])
        role, operands = meaning(word.text).role, list(filter(is_operand, value))
        is_word = word.text.isidentifier() and not self._known.is_variable(word.text)
        if not is_word or " " in result.text or role in _NO_VALUE:
            return None
        has_operator = any(item.text != "," for item in value if item not in operands)
        if role not in (Role.UNKNOWN, Role.COPY) and not has_operator and meaning(value[0].text).role is not role:
            return self._as_row(word, operands, result)
        found = self._assigned_anyway(result, value)
        return found._replace(guessed=word) if role is Role.UNKNOWN else found

    def _unexplained(self) -> Translation | None:
        """It plainly assigns, from whatever names follow. The whole file decides whether it is a typo instead."""
        result, sign, *value = self._items
        is_balanced = self._words.count("(") == self._words.count(")")
        is_finished = is_balanced and (is_operand(value[-1]) or value[-1].text in ")!.")
        if len(value) < 3 or not is_finished or sign.text in self._words[2:]:
            return None
        return opaque(sign, list(filter(is_operand, value)), result)

    def _assigned(self, result: Field, value: list[Field]) -> Translation | None:
        return self._punctuated(result, value) or self._worded(result, value)

    def _assigned_anyway(self, result: Field, value: list[Field]) -> Translation:
        """What has no form that is known here is left to the grammar."""
        return self._assigned(result, value) or said("{} = {}", result, self._between(value[0], value[-1]))

    def _punctuated(self, result: Field, value: list[Field]) -> Translation | None:
        """The values that are known by their brackets and signs."""
        words = [item.text for item in value]
        ends = words[0] + words[-1]
        if ends == "[]" and "," not in words and (is_temporary(words[1]) or STACK_REGISTER.fullmatch(words[1])):
            return said("{} = {}", result, self._between(value[0], value[-1]))  # what is at that address
        if ends in ("[]", "{}"):
            return _list(result, value)
        if "?" in words[1:] and ":" in words[:-1]:
            return unknown_operation(value[words.index("?")], list(filter(is_operand, value)), result)
        if len(value) == 4 and words[0] + words[2] == "()" and is_operand(value[1]) and is_operand(value[3]):
            return unknown_operation(value[1], value[3:], result)  # a cast to a type that tacls does not have
        if len(value) == 3 and words[1] == "=" and "=" not in self._words[:2]:  # `t := a = b`
            return said("{} = {} == {}", result, value[0], value[2])
        if step := _stepped(value):
            copy = said("{} = {}", result, value[not is_operand(value[0])])
            return copy.then(step) if is_operand(value[0]) else step.then(copy)
        return None

    def _worded(self, result: Field, value: list[Field]) -> Translation | None:
        """The values that are known by a word or an operator, in front of their operands or between them."""
        words, role = [item.text for item in value], meaning(value[0].text).role
        if words.count("(") != words.count(")") or words[-1] == ",":
            return None
        if role is Role.NEW and len(value) > 1:
            return unknown_operation(value[0], _sizes(value[1:]), result)
        if role is Role.CALL and len(value) > 1:
            pieces = _CALL_OPERAND.finditer(self._body.text, value[0].end - self._body.start)
            return self._as_row(value[0], [self._body.part(*piece.span()) for piece in pieces], result)
        if role is Role.COMPARE and len(value) > 3:  # `icmp lt a, b`
            value = value[1:]
        ignored = (",", "(", ")") if words[0] + words[-1] == "()" or role is not Role.UNKNOWN else (",",)
        value = [item for item in value if item.text not in ignored]
        if len(value) == 2 and is_type(value[0].text) and value[0].start > result.end + 3:  # not `x =int y`
            return said(f"{{}} = ({value[0].text.lower()}) {{}}", result, value[1])
        value = [item for item in value if not is_type(item.text) and item.text != ":"] or value
        return self._applied(result, value[0], value[1:]) if value else None

    def _applied(self, result: Field, first: Field, rest: list[Field]) -> Translation | None:
        role = Role.UNKNOWN if first.text in self._conventions.variables else meaning(first.text).role
        if not rest and role not in FETCHING_ROLES:
            return said("{} = {}", result, first) if is_operand(first) else None
        if len(rest) == 2 and is_operand(first) and is_operand(rest[1]):
            middle, operator = meaning(rest[0].text)
            if rest[0].text == "**" and rest[0].end == rest[1].start and not is_literal(rest[1]):
                # `a **p` multiplies by what p points to. `a**p` may mean that, or a power.
                is_load = first.end < rest[0].start
                unknown = unknown_operation(rest[0], [first, rest[1]], result)
                return said("{} = {} * *{}", result, first, rest[1]) if is_load else unknown
            if middle is Role.BINARY:
                return said(f"{{}} = {{}} {operator} {{}}", result, first, rest[1])
            if rest[0].text in _OTHER_OPERATORS or re.fullmatch(r"[-+*/<>=!]+[.fi]|f[-+*/]", rest[0].text):
                return unknown_operation(rest[0], [first, rest[1]], result)
            is_name = is_temporary(first.text) or is_literal(first) or len(first.text) == 1
            if is_name and role is Role.UNKNOWN and rest[0].text.isalpha() and len(rest[0].text) > 2:
                return opaque(rest[0], [first, rest[1]], result)
        if first.text.lower() == "const" and len(rest) == 1:
            return said("{} = {}", result, *rest)
        if role is Role.PARAM and len(rest) == 1 and is_literal(rest[0]):  # `x = param 0`
            return said("popparam {}", result)
        if len(rest) == 1 and meaning(first.text).detail in ("!", "~"):
            return said(f"{{}} = {meaning(first.text).detail} {{}}", result, *rest)
        is_variable = first.text in self._conventions.variables or (len(first.text) == 1 and first.text.isalpha())
        has_lost_an_operand = not is_operand(first) and (len(rest) != 2 or not all(map(is_operand, rest)))
        return None if is_variable or has_lost_an_operand or role in _NO_VALUE else self._as_row(first, rest, result)


def _stepped(items: list[Field]) -> Translation | None:
    """`x++` and `--x`"""
    steps = [item for item in items if item.text in ("++", "--")]
    names = list(filter(is_operand, items))
    is_step = len(items) == 2 and len(steps) == len(names) == 1
    return said(f"{{}} = {{}} {steps[0].text[0]} 1", names[0], names[0]) if is_step else None


def _sizes(items: list[Field]) -> list[Field]:
    """What `new Point` or `new int[n]` reads: not the type."""
    found = [item.part(item.text.index("[") + 1, -1) if "[" in item.text[1:] else item for item in items]
    names = (item for item in found if is_operand(item) and not is_type(item.text))
    return [item for item in names if is_temporary(item.text) or not item.text.istitle()]


def _list(result: Field, items: list[Field]) -> Translation | None:
    """`xs = [1, 2, 3]` makes a new array."""
    values = [item for item in items[1:-1] if item.text != ","]
    if not all(is_operand(value) and "[" not in value.text and value.text != result.text for value in values):
        return unknown_operation(items[0]._replace(text="[…]"), values, result)
    found = said(f"{{}} = alloc {max(len(values), 1)}", result)
    for index, value in enumerate(values):
        found = found.then(said(f"{{}}[{index}] = {{}}", Field(result.text), value))
    return found
