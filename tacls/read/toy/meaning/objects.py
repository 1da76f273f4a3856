"""What is done with addresses: indexing, members, `*`, `&`, and the arithmetic of pointers.

An object in memory is a load of its address, until something assigns it or takes that address. The symbol of each
operator here says how C writes it.
"""

from collections.abc import Container, Iterator
from itertools import islice

from tacls.read.toy.meaning.types import (
    INT,
    LONG,
    SIZE,
    VOID,
    CType,
    common_type,
    decayed,
    pointer_to,
    spelled,
)
from tacls.read.toy.meaning.values import (
    Typed,
    arithmetic,
    constant,
    converted,
    is_null,
    named,
    number,
    operation,
    operator_for,
    retyping,
    scalar,
    type_error,
)
from tacls.represent.ir.expressions import NULL, Address, Named, Op, const, source_name
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import MUL, NEG, Operator, operator
from tacls.represent.ir.types import POINTER
from tacls.represent.ir.values import Wide
from tacls.support.words import nearest

_MOST_SPLIT = 32  # variables that one struct may become


def _counted(type: CType, count: Typed) -> Typed:
    """The count, times each length that only a run knows."""
    for length in type.lengths:
        if isinstance(length, str):
            factor = converted(Typed(length, INT, in_source=False), count.type, (0, 0))
            op = MUL.on(count.type.computed)
            count = factor if count.expr == const(1) else operation(op, count.type, None, count, factor)
    return count


def cells_in(type: CType) -> Typed:
    return _counted(type, constant(type.size // type.cell.size))


def size_value(size: int) -> Typed:
    """No rewrite sees it, so that a fix still holds when a type changes."""
    return named(str(size), const(Wide(size, SIZE.cell)), SIZE, in_source=False)


def size_of(type: CType) -> Typed:
    return _counted(type, size_value(type.size))


def _loading(opcode: Opcode, type: CType, symbol: str = "") -> Operator:
    return operator(opcode, type.cell, type.computed, symbol=symbol)


def _target(pointer: Typed, where: Range) -> CType:
    """What steps of the pointer are counted in."""
    type = decayed(pointer.type).inner
    if not (type.is_complete or type.kind == "void"):
        raise type_error(f"{spelled(type.plain)} has no size here, so a pointer to it cannot move", where)
    return type


def _row(symbol: str, pointer: Typed, index: Typed, where: Range) -> Typed:
    if not index.type.is_integer:
        raise type_error("An index must be an integer", where)
    type, result = _target(pointer, where), decayed(pointer.type)
    width = cells_in(type)
    if symbol == "-":
        width = operation(NEG, INT, None, width) if type.varies else constant(-(type.size // type.cell.size))
    op = operator(Opcode.ROW, type.cell, result.cell, symbol=symbol)
    return operation(op, result, where if symbol in ("+", "-") else None, pointer, index, width)


def element(array: Typed, index: Typed, where: Range) -> Typed:
    type = _target(array, where)
    if type.is_scalar and index.type.is_integer:
        return operation(_loading(Opcode.ELEMENT, type), type, where, array, index)._replace(is_object=True)
    return _row("[]", array, index, where)._replace(type=type, is_object=True)


def pointee(pointer: Typed, where: Range) -> Typed:
    if not pointer.type.is_address:
        raise type_error(f"'*' takes a pointer, not {spelled(pointer.type.plain)}", where)
    type = decayed(pointer.type).inner
    if type.kind == "function":
        return pointer._replace(type=type, is_object=False)
    if type.is_scalar:
        return operation(_loading(Opcode.LOAD, type, "*"), type, where, pointer)._replace(is_object=True)
    return operation(retyping(pointer_to(type), "*"), type, None, pointer)._replace(is_object=True)


def member(base: Typed, symbol: str, name: str, where: Range | None) -> Typed:
    """`symbol` is `.` or `->`."""
    whole = base.type.of if symbol == "->" else base.type
    if whole is None or whole.record is None:
        is_other = (base.type.of or base.type).record is not None
        advice = f". Write '{'.' if symbol == '->' else '->'}' here" if is_other else ""
        wanted = "a pointer to a struct" if symbol == "->" else "a struct"
        raise type_error(f"'{symbol}' takes {wanted}, not {spelled(base.type.plain)}{advice}", where or (0, 0))
    members = {each.name: each for each in whole.record.named_members()}
    if name not in members:
        guess = nearest(name, members)
        reason = f"has no member {name}" if whole.record.is_complete else "is not defined here"
        raise type_error(f"{spelled(whole.plain)} {reason}" + f". Did you mean {guess}?" * bool(guess), where or (0, 0))
    type = members[name].type.qualified_like(whole)
    if base.is_split:
        variable = member_variable(str(base.expr), name)
        places = ((variable, *where),) if where and not type.record else ()
        return Typed(variable, type, places, is_object=base.is_object, is_split=_has_own_members(type))
    field = operator(Opcode.FIELD, POINTER, symbol=symbol + name)
    address = operation(field, type, None, base, constant(members[name].offset))
    found = operation(_loading(Opcode.LOAD, type), type, where, address) if type.is_scalar else address
    return found._replace(is_object=base.is_object or symbol == "->")


def member_variable(whole: str, name: str) -> str:
    """The primes stay at the end."""
    return f"{source_name(whole)}.{name}{whole.removeprefix(source_name(whole))}"


def _has_own_members(type: CType) -> bool:
    record = type.record
    if record is None or record.is_union or type.is_volatile:
        return False
    return bool(record.members) and all(each.name and each.type.is_complete for each in record.members)


def variables_of(name: str, type: CType, offset: int = 0) -> Iterator[tuple[str, CType, int]]:
    """What a struct is split into, each with its offset. An array or a union in it stays whole."""
    if type.record and _has_own_members(type):
        for each in type.record.members:
            yield from variables_of(member_variable(name, each.name), each.type, offset + each.offset)
    else:
        yield name, type, offset


def can_be_split(type: CType, addressed: Container[str]) -> bool:
    """From the address of an array in it, a program could reach its other members."""
    parts = list(islice(variables_of("", type), _MOST_SPLIT + 1))
    if not _has_own_members(type) or len(parts) > _MOST_SPLIT:
        return False
    return all(_stays_apart(name[name.rindex(".") :], part, addressed) for name, part, _ in parts)


def _stays_apart(member: str, type: CType, addressed: Container[str]) -> bool:
    if type.kind == "array":
        return type.inner.is_scalar and not type.inner.is_volatile and member not in addressed
    members = type.record.named_members() if type.record else ()
    return not type.is_volatile and all(each.type.is_scalar for each in members)


def address_operands(target: Typed) -> list[Typed]:
    """Of a scalar in memory: a pointer, or an array and an index. The first has the places of both."""
    assert isinstance(target.expr, Op)
    places = tuple(place for place in target.places if place[0] != target.expr)
    first, *rest = (Typed(arg, INT, (), target.depth, target.in_source) for arg in target.expr.args)
    return [first._replace(type=pointer_to(target.type), places=places), *rest]


def address_of(target: Typed, where: Range) -> Typed:
    type, expr = pointer_to(target.type), target.expr
    if target.type.kind == "function":
        return target._replace(type=type)
    if target.is_string:
        return operation(retyping(type, "&"), type, None, scalar(target, where))
    if not target.is_object or target.is_split:
        raise type_error("Expected a variable, an element or a member after '&'", where)
    if not target.type.is_scalar:
        return operation(retyping(type, "&"), type, None, target)
    if not isinstance(expr, Op):
        address = Address(expr.name if isinstance(expr, Named) else str(expr))
        return Typed(address, type, ((address, *where),))
    pointer, *index = address_operands(target)
    if index:
        return _row("&[]", pointer, index[0], where)
    is_member = isinstance(pointer.expr, Op) and pointer.expr.op.opcode is Opcode.FIELD and expr.op.symbol != "*"
    return operation(retyping(type, "&" if is_member else "&*"), type, None, pointer)


def binary(symbol: str, left: Typed, right: Typed, where: Range, written: bool = True) -> Typed:
    """Between any two scalars."""
    if left.type.is_number and right.type.is_number:
        return arithmetic(symbol, left, right, where, written)
    op, place = operator_for(symbol), where if written else None
    if op.compares:
        return operation(op.on(POINTER), INT, place, *(_compared(each, where) for each in (left, right)))
    if symbol == "-" and left.type.is_address and right.type.is_address:
        type = _target(left, where)
        if type.size != _target(right, where).size:
            raise type_error("These pointers have different types, so they cannot be subtracted", where)
        distance = operator(Opcode.DISTANCE, type.cell, LONG.cell)
        return operation(distance, LONG, place, left, right, cells_in(type))
    pointer, steps = (right, left) if symbol == "+" and right.type.is_address else (left, right)
    if symbol not in ("+", "-") or not steps.type.is_integer:
        both = " and ".join(spelled(decayed(each.type)) for each in (left, right))
        raise type_error(f"'{symbol}' does not take {both}", where)
    moved = _row(symbol, pointer, number(steps, where), where)
    return moved if written else moved._replace(places=(*left.places, *right.places))


def _compared(value: Typed, where: Range) -> Typed:
    if value.type.is_address or value.type.kind == "untyped":
        return value
    if not is_null(value):
        raise type_error("A pointer can be compared only with another, or with 0", where)
    return Typed(NULL, pointer_to(VOID), in_source=value.in_source, is_named=True)


def type_of_either(yes: Typed, no: Typed, where: Range) -> CType:
    """Of a `?:` with these arms."""
    one, other = decayed(yes.type), decayed(no.type)
    if one.is_number and other.is_number:
        return common_type(one, other)
    if one == other or VOID in (one, other):
        return one if one == other else VOID
    if one.is_address and is_null(no):
        return one
    if other.is_address and is_null(yes):
        return other
    if not (one.is_address and other.is_address):
        raise type_error(f"One choice is {spelled(one)}, and the other is {spelled(other)}", where)
    target = one.inner if one.inner.plain.kind == other.inner.kind != "void" else VOID
    return pointer_to(target.qualified_like(one.inner).qualified_like(other.inner))
