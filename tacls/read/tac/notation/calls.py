"""Reads the rows that pass arguments, call a function and fetch its result."""

import re

from tacls.read.tac.notation.assignments import OWN_VALUE
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.functions import WORD
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import (
    NOTHING,
    Name,
    Part,
    Setting,
    Translation,
    hidden,
    is_literal,
    is_whole_number,
    listed,
    opaque,
    said,
)
from tacls.read.tac.notation.vocabulary import Role, is_type
from tacls.read.tac.reading.names import RESULT
from tacls.represent.ir.expressions import is_temporary

_WRAPPED = re.compile(r"(?:(?:FUNCTION|FUNC)<)?([^<>/]+)(?:>|/\d+)", re.IGNORECASE)


def parameter(row: Row, known: Known) -> Translation | None:
    """Beside the value may stand its position, its size, or a word for how it is passed."""
    operands = row.results or row.values(1)
    tags = [field for field in operands if not known.is_variable(field.text)]
    tags = [field for field in tags if field is not operands[0] and (WORD.fullmatch(field.text.strip("()")))]
    modes = {row.meaning.detail, *(field.text.lower() for field in tags)}
    operands = [field for field in operands if field not in tags]
    if len(operands) == 2 and is_whole_number(operands[0]):
        operands.pop(0)
    if len(operands) != 1:
        return NOTHING if not row.operands else None  # it makes room on the stack, or clears it
    by_reference = said("param {}" if is_literal(operands[0]) else "param &{}", operands[0])
    if modes & {"ref", "r", "reference", "var"}:
        return by_reference
    if "ret" in modes:  # the next call leaves its result there
        result = said("declare {}", operands[0])._replace(block="result")
        return result if tags else result._replace(otherwise=(Setting.BEFORE_AN_ARGUMENT, by_reference))
    is_typed = len(row.operands) > 1 and is_type(row.operands[0].text) and not is_literal(operands[0])
    if row.role is not Role.FORMAL and not is_typed:
        return said("param {}", operands[0])
    return said("popparam {}", operands[0])._replace(otherwise=_after_a_call(operands[0]))


def _after_a_call(result: Field) -> tuple[Setting, Translation]:
    return Setting.AFTER_A_CALL, said("{} = {}", result, hidden(RESULT))


def call(row: Row, conventions: Conventions, known: Known) -> Translation | None:
    operands = [
        field.part(*wrapped.span(1)) if (wrapped := _WRAPPED.fullmatch(field.text)) else field for field in row.operands
    ]
    result = row.results[0] if row.results else None
    if operands and operands[-1].text.startswith(":="):
        result = operands.pop().part(2)
    if not operands:
        return None
    callees = (
        known.defined if any(field.text in known.defined for field in operands) else known.functions | known.labels
    )
    named = [at for at, field in enumerate(operands[:2]) if field.text in callees]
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
    if not WORD.fullmatch(callee.text) or (count and rest):
        return None
    if is_whole_number(callee):  # a subroutine that is known by its statement's number
        callee = callee._replace(text=f"({callee.text})", start=-1)
    house = f"{{}}({listed(rest)})" if rest else "call {}, {}" if count else "call {}"
    fields: list[Part] = [Name(callee), *rest, *([count] if count else ())]
    if result is None and conventions.triples:
        result = OWN_VALUE.field
    return said("{} = " + house, result, *fields) if result else said(house, *fields)


def fetched_result(row: Row) -> Translation | None:
    targets = row.results or row.values(1)
    if len(targets) != 1:
        return None
    if row.role is Role.POP:  # it assigns, but tacls does not follow the stack
        return opaque(row.op, [], targets[0])._replace(guessed=None, otherwise=_after_a_call(targets[0]))
    return _after_a_call(targets[0])[1]
