"""`qsort` and `bsearch`. They compare what glibc's do, in the same order.

Each is a generator that yields the calls it needs, so that a run can pause inside the function that compares.
"""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

from tacls.represent.interpreter.machine import Machine, moved
from tacls.represent.ir.values import Fault, Value

T = TypeVar("T")
CallingBack: TypeAlias = Generator[tuple[Value, ...], Value | None, T]  # yields a function and its arguments


def _order(compare: Value, one: Value, other: Value) -> CallingBack[int]:
    result = yield compare, one, other
    if not isinstance(result, int):
        raise Fault("the function that compares two elements does not return an integer")
    return result


def qsort(machine: Machine, base: Value, count: int, size: int, compare: Value) -> CallingBack[Value]:
    if count > 1 and size:
        machine.require_bytes(base, count * size)
        order = yield from _merge_sorted([moved(base, at * size) for at in range(count)], compare)
        spare = machine.allocate("the memory of qsort", count * size)
        for at, element in enumerate(order):
            machine.copy(moved(spare, at * size), element, size)
        machine.copy(base, spare, count * size)
    return 0


def _merge_sorted(elements: list[Value], compare: Value) -> CallingBack[list[Value]]:
    if len(elements) < 2:
        return elements
    left = yield from _merge_sorted(elements[: len(elements) // 2], compare)
    right = yield from _merge_sorted(elements[len(elements) // 2 :], compare)
    merged, one, other = [], 0, 0
    while one < len(left) and other < len(right):
        if (yield from _order(compare, left[one], right[other])) <= 0:
            merged.append(left[one])
            one += 1
        else:
            merged.append(right[other])
            other += 1
    return merged + left[one:] + right[other:]


def bsearch(machine: Machine, key: Value, base: Value, count: int, size: int, compare: Value) -> CallingBack[Value]:
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        order = yield from _order(compare, key, element := moved(base, middle * size))
        if not order:
            return element
        low, high = (low, middle) if order < 0 else (middle + 1, high)
    return 0
