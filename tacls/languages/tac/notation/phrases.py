"""Reads statements in infix form that the grammar does not have, such as `x += 1` or `t = ADD a, b`."""

import re

from tacls.ir.expressions import is_temporary
from tacls.languages.tac.names import STACK_REGISTER, Sigils, tokenized
from tacls.languages.tac.notation import functions
from tacls.languages.tac.notation.conventions import Conventions, Known
from tacls.languages.tac.notation.jumps import FLAG
from tacls.languages.tac.notation.row_reading import translated_row
from tacls.languages.tac.notation.rows import Field, Row
from tacls.languages.tac.notation.translation import Translation, is_literal, opaque, said
from tacls.languages.tac.notation.vocabulary import ARROWS, RELATIONS, Role, is_type, meaning

_ASSIGNS = ("=", ":=", "←", "<-", ":-")
_SYMBOL = re.compile(r"<<=|>>=|===|!==|\*\*|//|\+\+|--(?!\d)|[-+*/%&|^]=|=>|->|<-|:-")
_TYPED_SYMBOL = re.compile(r"(?<=\s)(?:[if][-+*]|[-+*][if]|i/|/i)(?=\s+\w)")
_SIGNS = ("-", "+", "*", "&", "!", "~")


def items_in(body: Field, sigils: Sigils) -> list[Field]:
    """Its operands, words and symbols. `a[i]`, `-5` and `*p` are one each."""
    masked = body.text.replace("//", "\0\0")
    tokens, items = tokenized(masked, sigils), list[Field]()
    position, count = 0, len(tokens.words)
    while position < count:
        start = tokens.starts[position]
        symbol = _SYMBOL.match(body.text, start) or _TYPED_SYMBOL.match(body.text, start)
        last = position
        if symbol:
            while last + 1 < count and tokens.starts[last + 1] < symbol.end():
                last += 1
        else:
            tight = position + 1 < count and tokens.starts[position + 1] == tokens.ends[position]
            apart = not items or not is_operand(items[-1]) or items[-1].end < body.start + start
            if tokens.words[position] in _SIGNS and tight and apart and tokens.words[position + 1][0] not in "([":
                last += 1
            while last + 1 < count and tokens.words[last + 1] == "[" and is_operand(Field(tokens.words[last])):
                last = _closing(tokens.words, last + 1)
        items.append(body.part(start, tokens.ends[last]))
        position = last + 1
    return items


def _closing(words: list[str], opening: int) -> int:
    depth = 0
    for position in range(opening, len(words)):
        depth += (words[position] == "[") - (words[position] == "]")
        if not depth:
            return position
    return len(words) - 1


def is_operand(item: Field) -> bool:
    return bool(re.search(r"""[\w\]"']$|^\d+\(\w+\)$""", item.text)) and not _TYPED_SYMBOL.fullmatch(
        f" {item.text} x", 1, 3
    )


def infix(items: list[Field], body: Field, conventions: Conventions, known: Known) -> Translation | None:
    words = [item.text for item in items]
    if len(items) == 2 and (step := next((word for word in words if word in ("++", "--")), None)):
        name = items[words[0] == step]
        return said(f"{{}} = {{}} {step[0]} 1", name, name) if is_operand(name) else None
    if len(items) >= 3 and meaning(words[1]).role is Role.COMPOUND and is_operand(items[0]):
        return said(f"{{}} = {{}} {meaning(words[1]).detail} ({{}})", items[0], items[0], _rest(body, items[2]))
    if len(items) > 2 and words[1] in ("<<", ">>") and meaning(words[0]).role in (Role.READ, Role.PRINT):
        return translated_row(Row(items[0], [item for item in items[1:] if item.text != words[1]]), conventions, known)
    if len(items) == 3 and words[1] in RELATIONS and is_operand(items[0]) and is_operand(items[2]):
        return said("{} = {}", FLAG, body)._replace(guessed=items[1])  # for the jump on the next line
    sign = next((at for at, word in enumerate(words) if word in _ASSIGNS), None)
    if sign is None and len(items) > 2 and words[-2] in ARROWS and meaning(words[0]).role is Role.UNKNOWN:
        is_infix = len(items) == 3 or (len(items) == 5 and meaning(words[1]).role is Role.BINARY)
        return _assigned(items[-1], items[:-2], body, conventions, known) if is_infix else None
    if not sign or sign + 1 == len(items):
        return None
    if words[0] == "[" and words[sign - 1] == "]":
        return said("{} = {}", body.part(0, items[sign - 1].end - body.start), _rest(body, items[sign + 1]))
    if sign == 1:
        return _assigned(items[0], items[2:], body, conventions, known) if is_operand(items[0]) else None
    declared = functions.declaration(body.part(0, items[sign - 1].end - body.start))
    names = [item for item in items[:sign] if is_operand(item) and not is_type(item.text)]
    if not declared or not declared.parts or not names:
        return None
    name = names[-1].stripped("*")
    name = name.part(0, name.text.index("[")) if "[" in name.text else name
    value = _assigned(name, items[sign + 1 :], body, conventions, known)
    return declared.then(value or said("{} = {}", name, _rest(body, items[sign + 1])))


def _rest(body: Field, first: Field) -> Field:
    return body.part(first.start - body.start)


def _assigned(
    result: Field, items: list[Field], body: Field, conventions: Conventions, known: Known
) -> Translation | None:
    words = [item.text for item in items]
    if (
        words[0] + words[-1] == "[]"
        and (is_temporary(words[1]) or STACK_REGISTER.fullmatch(words[1]))
        and "," not in words
    ):
        return said("{} = {}", result, _rest(body, items[0]))  # what is at that address
    if "?" in words[1:] and ":" in words[:-1]:
        return opaque(items[words.index("?")], list(filter(is_operand, items)), result)._replace(guessed=None)
    if len(items) == 3 and words[1] == "=" and re.search(":=|←|<-", body.text):
        return said("{} = {} == {}", result, items[0], items[2])
    if meaning(words[0]).role is Role.NEW and len(items) > 1:
        return opaque(items[0], _sizes(items[1:]), result)._replace(guessed=None)
    if meaning(words[0]).role is Role.COMPARE and len(items) > 3:  # `icmp lt a, b`
        items, words = items[1:], words[1:]
    if words[0] + words[-1] in ("[]", "{}"):
        return _list(result, items)
    if len(items) == 4 and words[0] + words[2] == "()" and is_operand(items[1]) and is_operand(items[3]):
        return opaque(items[1], items[3:], result)._replace(guessed=None)  # a cast to a type that tacls does not have
    if words.count("(") != words.count(")") or words[-1] == ",":
        return None
    is_grouped = words[0] + words[-1] == "()" or meaning(words[0]).role is not Role.UNKNOWN
    items = [item for item in items if item.text != "," and not (is_grouped and item.text in ("(", ")"))]
    if len(items) == 2 and is_type(items[0].text) and items[0].start > result.end + 3:
        return said(f"{{}} = ({items[0].text.lower()}) {{}}", result, items[1])
    items = [item for item in items if not is_type(item.text)] or items
    if not items:
        return None
    words, first = [item.text for item in items], meaning(items[0].text).role
    if len(items) == 2 and (step := next((word for word in words if word in ("++", "--")), None)):
        name = items[words[0] == step]
        stepped, copied = said(f"{{}} = {{}} {step[0]} 1", name, name), said("{} = {}", result, name)
        return stepped.then(copied) if words[0] == step else copied.then(stepped)
    if (
        len(items) == 3
        and is_operand(items[0])
        and is_operand(items[2])
        and (first is Role.UNKNOWN or meaning(words[1]).role is Role.BINARY)
        and first is not Role.CALL
    ):
        found = _binary(result, *items)
        if found or not is_operand(items[1]):
            return found
    is_word = first is not Role.UNKNOWN and words[0] not in conventions.variables
    if len(items) == 1 and not (is_word and first in (Role.READ, Role.FORMAL, Role.POP, Role.RESULT)):
        return said("{} = {}", result, items[0]) if is_operand(items[0]) else None
    if first is Role.PARAM and len(items) == 2 and is_literal(items[1]):  # `x = param 0`
        return said("popparam {}", result)
    if first is Role.CALL:  # its callee may be `FUNCTION<f>`
        items = [
            items[0],
            *(
                body.part(*each.span())
                for each in re.compile(r"""(?:"[^"]*"|[^\s,()])+""").finditer(body.text, items[0].end - body.start)
            ),
        ]
    if first in (Role.GOTO, Role.BRANCH, Role.PRINT, Role.RETURN, Role.LABEL) and len(words[0]) > 1:
        return None
    if (not is_word and words[0] in conventions.variables) or (len(words[0]) == 1 and words[0].isalpha()):
        return None
    if not is_operand(items[0]) and (len(items) != 3 or not all(map(is_operand, items[1:]))):
        return None  # `x = + 1` has lost an operand
    return translated_row(Row(items[0], items[1:], [result], "="), conventions, known._replace(labels=frozenset()))


def _sizes(items: list[Field]) -> list[Field]:
    """What `new Point` or `new int[n]` reads: not the type."""
    found = [item.part(item.text.index("[") + 1, -1) if "[" in item.text[1:] else item for item in items]
    return [
        item
        for item in found
        if (is_operand(item) and not is_type(item.text) and not item.text.istitle()) or is_temporary(item.text)
    ]


def _binary(result: Field, left: Field, operator: Field, right: Field) -> Translation | None:
    role, symbol = meaning(operator.text)
    if role is Role.BINARY:
        return said(f"{{}} = {{}} {symbol} {{}}", result, left, right)
    if operator.text in ("**", "//"):
        return opaque(operator, [left, right], result)._replace(guessed=None)
    return (
        opaque(operator, [left, right], result)
        if operator.text.isalpha() and len(operator.text) > 2 and len(left.text) <= 3
        else None
    )


def _list(result: Field, items: list[Field]) -> Translation | None:
    """`xs = [1, 2, 3]` makes a new array."""
    values = [item for item in items[1:-1] if item.text != ","]
    if not all(map(is_operand, values)) or any("[" in value.text for value in values):
        return opaque(items[0]._replace(text="[…]"), values, result)._replace(guessed=None)
    if any(value.text == result.text for value in values):
        return None
    found = said(f"{{}} = alloc {max(len(values), 1)}", result)
    for index, value in enumerate(values):
        found = found.then(said(f"{{}}[{index}] = {{}}", Field(result.text), value))
    return found
