"""Reads function headers, declarations and calls, in rows or in words."""

import re

from tacls.ir.expressions import is_temporary
from tacls.languages.tac.names import RESULT
from tacls.languages.tac.notation.conventions import Conventions, Known
from tacls.languages.tac.notation.rows import Field, Row
from tacls.languages.tac.notation.translation import (
    Name,
    Part,
    Translation,
    hidden,
    is_literal,
    is_whole_number,
    listed,
    opaque,
    said,
)
from tacls.languages.tac.notation.vocabulary import TYPES, Role, is_type, meaning

_WORD = re.compile(r"[\w.$@%]*[\w$](?:@<[\w, ]*>|(?:::?|\.)[^\W\d]\w*)*")
_DECLARED = re.compile(rf"(?P<name>{_WORD.pattern})(?P<size>(?:\s*\[[^\]]*\])*)")
_QUALIFIERS = (
    "params",
    "param",
    "args",
    "begin",
    "start",
    "name",
    "returns",
    "public",
    "static",
    "const",
    "ref",
    "with",
)
_SIGNATURE = re.compile(r"(?:[\w*\[\]]+\s+){0,3}(?P<name>[\w.$@]+)\s*\((?P<params>[^()=]*)\)(?P<tail>[\s\w:>{-]*)")
_WRAPPED = re.compile(r"(?:FUNCTION|FUNC)<(.+)>", re.IGNORECASE)


def _words(field: Field) -> list[Field]:
    return [field.part(*match.span()) for match in _WORD.finditer(field.text)]


def _names(field: Field) -> list[Field]:
    """The words of a signature that are neither types nor sizes."""
    words = _words(field._replace(text=re.sub(r"\[[^\]]*\]", lambda size: " " * len(size[0]), field.text)))
    return [word for word in words if not (is_type(word.text) or is_literal(word) or word.text.lower() in _QUALIFIERS)]


def _header(name: Field, params: list[Field] | None) -> Translation:
    if params is None:
        return said("func {}", Name(name))
    return said(f"func {{}}({listed(params)})", Name(name), *map(Name, params))


def header(body: Field) -> Translation | None:
    """`int f(int a):`, `func f int params: int a`, `=== Function: f ===` and the like."""
    body = body.stripped("=-*#~ \t") if body.text[:2] in ("==", "--", "**", "~~") else body
    words = _words(body)
    marker = next((word for word in words[:3] if meaning(word.text).role is Role.FUNCTION), None)
    if marker and not all(
        is_type(word.text) or word.text in ("begin", "public") for word in words[: words.index(marker)]
    ):
        marker = None
    if "=" in body.text or not words:
        return None
    if signature := _SIGNATURE.fullmatch(body.text):
        name, params = body.part(*signature.span("name")), body.part(*signature.span("params"))
        is_typed = is_type(words[0].text) and words[0] != name
        opens_a_body = name == words[0] and signature["tail"].strip()[-1:] in (":", "{")
        if is_typed or opens_a_body or (marker and name != marker):
            # A list of types alone, or an empty one, leaves the names to the lines that follow.
            return _header(name, _names(params) or None)
    if marker is None:
        return None
    names = [
        name for name in _names(body.part(marker.end - body.start)) if name.text.lower() not in ("null", "none", "_")
    ]
    if names and names[0].text.lower() == "end":
        return said("end")
    has_commas = "," in body.text or any(is_type(word.text) for word in words)
    if not names or (len(names) > 1 and not has_commas):
        return None
    return _header(names[0], names[1:] or None)


def declaration(body: Field) -> Translation | None:
    """`int a, b[8]`, `a: int`, `int-list: a`, `DECLARE_ARRAY a[2]` and the like."""
    type, scope, parts, declares = "", "declare", list[tuple[Field, bool]](), False
    text = re.sub(r"^(\w+)[-_]list\b", lambda match: match[1].ljust(match.end()), body.text)
    if '"' in text or _DECLARED.sub("", text).strip(" \t,:()*-_;|") or re.search(r":\s*\d", text):
        return None
    for position, match in enumerate(_DECLARED.finditer(text)):
        word = body.part(*match.span("name"))
        role, detail = meaning(word.text)
        is_last = position > 0 and match.end() == len(text) and ":" not in text  # then even `array` is the name
        if is_type(word.text):
            type = TYPES[word.text.lower()] if "*" not in text else ""
            declares |= not position or ":" in text
        elif role is Role.DECLARE and not is_last and not (parts and ":" not in text):
            scope, declares = detail or scope, True
            type = type or ("float" if word.text.lower().startswith(("float", "real")) else "")
        elif not is_literal(word) and word.text.lower() not in ("null", "none", "_"):
            parts.append((word, bool(match["size"])))
    if not declares or (len(parts) > 1 and "," not in text):
        return None
    if not parts:
        return Translation() if ":" in text or is_type(text.strip()) else None
    names = ", ".join("{}[]" if is_array else "{}" for _, is_array in parts)
    return said(f"{scope} {type} {names}", *(Name(name) for name, _ in parts))


def parameter(row: Row, conventions: Conventions) -> Translation | None:
    operands = [field for field in row.values(1) if field.text.lower() not in ("cv", "val", "value")] or row.operands
    mode = operands[1].text.lower() if len(operands) == 2 else row.meaning.detail if len(operands) == 1 else ""
    if mode in ("ret", "ref"):
        return (
            said("param &{}", operands[0])
            if mode == "ref"
            else said("declare {}", operands[0])._replace(block="result")
        )
    if len(operands) == 2 and is_whole_number(operands[1]):  # its position or its size
        operands = operands[:1]
    if row.role is Role.FORMAL and row.results:
        operands = row.results
    if len(operands) != 1:
        return None
    is_typed = len(row.operands) > 1 and is_type(row.operands[0].text) and not is_literal(operands[0])
    return said("popparam {}" if row.role is Role.FORMAL or is_typed else "param {}", operands[0])


def call(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    operands = [
        field.part(*wrapped.span(1)) if (wrapped := _WRAPPED.fullmatch(field.text)) else field for field in row.operands
    ]
    result = row.results[0] if row.results else None
    if operands and operands[-1].text.startswith(":="):
        result = operands.pop().part(2)
    if not operands:
        return None
    named = [at for at, field in enumerate(operands[:2]) if field.text in known.functions | known.labels]
    is_second = row.meaning.detail == "result" or named == [1] or (not named and is_temporary(operands[0].text))
    if is_second and result is None and len(operands) > 1 and not is_literal(operands[1]):
        first = operands.pop(0)
        if is_whole_number(first):
            operands.insert(1, first)
        else:
            result = first
    callee, *rest = operands
    counts = (
        conventions.has_params or (len(row.fields) == 3 and row.bracketed) or (len(rest) == 2 and row.separator == " ")
    )
    count = rest.pop(0) if rest and is_whole_number(rest[0]) and counts else None
    is_last_column = len(row.fields) == 3 and rest and rest[-1] == row.fields[-1] and "_" in row.filled
    may_be_result = result is None and len(rest) == 1 and not is_literal(rest[0])
    if may_be_result and (count or is_last_column or (conventions.has_params and is_temporary(rest[0].text))):
        result = rest.pop()
    if not _WORD.fullmatch(callee.text) or (count and rest):
        return None
    if is_whole_number(callee):  # a subroutine that is known by its statement's number
        callee = callee._replace(text=f"({callee.text})", start=-1)
    house = f"{{}}({listed(rest)})" if rest else "call {}, {}" if count else "call {}"
    fields: list[Part] = [Name(callee), *rest, *([count] if count else ())]
    if result is None and conventions.triples:
        result = hidden("triple").field
    return said("{} = " + house, result, *fields) if result else said(house, *fields)


def fetched_result(row: Row) -> Translation | None:
    targets = row.results or row.values(1)
    if len(targets) != 1:
        return None
    if row.role is Role.POP:  # it assigns, but tacls does not follow the stack
        return opaque(row.op, [], targets[0])._replace(guessed=None)
    return said("{} = {}", targets[0], hidden(RESULT))
