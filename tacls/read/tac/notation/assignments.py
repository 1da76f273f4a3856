"""Reads the rows that compute or move a value."""

import re

from tacls.read.parsing.grammar import Mistake
from tacls.read.tac.notation.conventions import OPERATIONS, Conventions, Known, family
from tacls.read.tac.notation.rows import Field, Row
from tacls.read.tac.notation.translation import Part, Token, Translation, hidden, is_literal, opaque, said
from tacls.read.tac.notation.vocabulary import Role
from tacls.represent.ir.expressions import is_temporary

OWN_VALUE = hidden("triple")  # stands for a triple's own number, until the function is put together
_REGISTER = re.compile(r"[$%]?v?r(?:\d+|_\w+|arp)", re.IGNORECASE)
TRIPLE_NAME = re.compile(r"\(\d+\)")


class Misfit(Mistake):
    """A row with more or fewer operands than its word takes."""


def assignment(row: Row, conventions: Conventions, known: Known) -> Translation:
    role, kin = row.role, family(row)
    operands = row.values(2)
    if row.meaning.detail == "member":
        return _member(row, known)
    if role is Role.SET_ELEMENT:
        return _element_store(row, conventions)
    if role is Role.STEP and row.results is None and 1 <= len({field.text for field in operands}) <= 2:
        return said(f"{{}} = {{}} {row.meaning.detail} 1", operands[-1], operands[0])
    if row.results is not None:
        if len(row.results) != 1:
            return opaque(row.op, [*operands, *row.results])
        return _computed(row, row.results[0], row.values(1), conventions)
    if conventions.triples and role is not Role.COPY:
        return _computed(row, OWN_VALUE.field, operands, conventions)
    if role is Role.COPY and len(operands) == 3:
        return _copy_of_three(row, operands, conventions)
    if kin is None:
        raise _misfit(row)
    result, *rest = operands if kin in conventions.result_first else [operands[-1], *operands[:-1]]
    if role is Role.BINARY and len(rest) == 1 and row.op.text.lower() in conventions.two_address:
        rest = [result, *rest]
    found = _computed(row, result, rest, conventions)
    if conventions.triples and TRIPLE_NAME.fullmatch(result.text):  # that triple computed an element's address
        found = said("*{} = {}", result, *rest)
    if kin in conventions.undecided:
        return found._replace(doubt=f"nothing shows whether {row.op.text} names its result first or last")
    return found


def _member(row: Row, known: Known) -> Translation:
    """The member's name is the one that is no variable, and the structure stands in front of it."""
    fields = [*(row.results or ()), *row.operands]
    names = [at for at in range(1, len(fields)) if not (is_literal(fields[at]) or known.is_variable(fields[at].text))]
    if len(fields) != 3 or not names:
        raise _misfit(row, "a structure, a member")
    structure, name = fields.pop(names[0] - 1), fields.pop(names[0] - 1)
    member = Token("MEMBER", Field(f".{name.text}"))
    if row.role is Role.GET_ELEMENT:
        return said("{} = {} {}", *fields, structure, member)
    return said("{} {} = {}", structure, member, *fields)


def _misfit(row: Row, wanted: str = "") -> Misfit:
    wanted = wanted or ("two operands" if row.role in (Role.BINARY, Role.GET_ELEMENT) else "one operand")
    last = (row.results or row.fields or [row.op])[-1]
    return Misfit(f"Expected {wanted} and a result in this {row.op.text} row", (row.op.start, last.end))


def _computed(row: Row, result: Field, operands: list[Field], conventions: Conventions) -> Translation:
    (role, operator), count = row.meaning, len(operands)
    if role is Role.STORE and count == 1:
        return said("*{} = {}" if _is_address(result, row) else "{} = {}", result, *operands)
    if is_literal(result) and not conventions.is_name(result.text):
        raise Mistake(f"Expected a variable for the result in this {row.op.text} row", (result.start, result.end))
    if role is Role.BINARY and count == 2:
        return said(f"{{}} = {{}} {operator} {{}}", result, *operands)
    changes = [each for each in operands if each.text != result.text] or operands[:1]
    if role is Role.COMPOUND and len(changes) == 1:
        return said(f"{{}} = {{}} {operator} {{}}", result, result, changes[0])
    # `-`, `*` and `&` are prefixes too. In a row, `*` with one operand has more likely lost the other.
    if count == 1 and (role is Role.UNARY or (role is Role.BINARY and _is_prefix(row))):
        return said(f"{{}} = {operator} {{}}", result, *operands)
    if role in (Role.GET_ELEMENT, Role.LOAD) and count == 2:
        return said("{} = {}[{}]", result, *operands)
    if role is Role.LOAD and count == 1 and _is_address(operands[0], row):
        return said("{} = *{}", result, *operands)
    if role in (Role.COPY, Role.LOAD) and count == 1:
        return said("{} = {}", result, *operands)
    if role is Role.STEP and count == 1:
        return said(f"{{}} = {{}} {operator} 1", result, *operands)
    raise _misfit(row)


def _is_prefix(row: Row) -> bool:
    return row.op.text.lower() in ("-", "minus", "&") or (row.op.text.lower() == "sub" and row.filled == "x_x")


def _is_address(field: Field, row: Row) -> bool:
    """`load t1, x` reads the variable x. A temporary or a register holds an address, and a large number is one."""
    if is_literal(field):
        return field.text.isdecimal() and (row.role is Role.STORE or int(field.text[:9]) > 255)
    return is_temporary(field.text) or bool(_REGISTER.fullmatch(field.text))


def _copy_of_three(row: Row, operands: list[Field], conventions: Conventions) -> Translation:
    first, second, last = operands
    if conventions.equals_compares and row.op.text == "=":
        ordered: list[Part] = [*operands] if OPERATIONS in conventions.result_first else [last, first, second]
        return said("{} = {} == {}", *ordered)
    if first.text == last.text and not is_literal(first):
        return said("{} = {}", first, second)
    if is_temporary(last.text) and not is_literal(first):  # an assignment has a value, as in C
        found = said("{} = {}; {} = {}", first, second, last, first)
        return found._replace(doubt="= with three operands may assign or compare" * (row.op.text == "="))
    if is_literal(second) and not row.bracketed:  # Tiger-IR fills an array so
        return said("array_fill({}, {}, {})", *operands)
    raise _misfit(row)


def _element_store(row: Row, conventions: Conventions) -> Translation:
    operands = row.values(3)
    if row.results is not None and len(operands) == 1 and len(row.results) == 2:
        return said("{}[{}] = {}", *row.results, *operands)
    if conventions.triples and len(operands) == 2:
        return said("{} = {} + {}", OWN_VALUE, *operands)
    if len(operands) == 4 and operands[0].text == operands[1].text:
        return said("{}[{}] = {}", *operands[1:])
    if len(operands) != 3:
        raise _misfit(row, "a value, an index")
    array, index, value = ((0, 1, 2), (1, 2, 0), (2, 1, 0))[conventions.array_column]
    return said("{}[{}] = {}", operands[array], operands[index], operands[value])
