"""Runs that stop between any two instructions, and go on when asked. They need no thread, which Pyodide lacks."""

import sys
from collections.abc import Callable, Generator
from types import GeneratorType
from typing import Any, NamedTuple, TypeAlias, TypeVar

from tacls.represent.ir.values import Value
from tacls.support import limits

T = TypeVar("T")
Call: TypeAlias = "GeneratorType[Any, Any, Any]"  # of a function that was compiled to pause


class Frame(NamedTuple):
    function: str
    at: int  # the instruction that runs next, or in a caller, the call
    variables: dict[str, Value]  # those that have a value


class CallStack:
    """What a paused run shows. It changes when the run goes on."""

    def __init__(self, describe: Callable[[Call, int], Frame]) -> None:
        self._describe = describe
        self._calls: list[Call] = []
        self._indexes: list[int] = []

    def __len__(self) -> int:
        return len(self._calls)

    def __getitem__(self, depth: int) -> Frame:
        """The outermost call is the first."""
        return self._describe(self._calls[depth], self._indexes[depth])

    def running(self, outermost: Call) -> "Pausing[Any]":
        """Only the innermost call is resumed, so a step takes no longer in deep recursion."""
        calls, indexes, result = self._calls, self._indexes, None
        calls.append(outermost)
        indexes.append(0)
        while calls:
            try:
                event, result = calls[-1].send(result), None
            except StopIteration as returned:
                result = returned.value
                del calls[-1], indexes[-1]
                continue
            if isinstance(event, int):
                indexes[-1] = event
                yield self
            elif len(calls) < limits.CALL_DEPTH:
                calls.append(event)
                indexes.append(0)
            else:
                calls[-1].throw(RecursionError())  # from inside the caller, so that the fault gets its line
        return result


Pausing: TypeAlias = Generator[CallStack, None, T]  # each `next` runs one instruction, and the last gives the result


def finished(run: Pausing[T], on_pause: Callable[[CallStack], object] = lambda stack: None) -> T:
    """Goes on to the end. Code that cannot pause makes its calls on Python's stack, which needs the room."""
    previous_limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limits.CALL_DEPTH + 200)
    try:
        while True:
            on_pause(next(run))
    except StopIteration as end:
        result: T = end.value
        return result
    finally:
        sys.setrecursionlimit(previous_limit)
