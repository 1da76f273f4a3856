"""Which function calls which, and the groups of functions that call each other."""

from collections.abc import Callable, Container, Iterator
from typing import Protocol, TypeVar

from tacls.analyse.shared.call_sites import call_indexes, callee_names
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.instructions import INDIRECT
from tacls.represent.ir.library import COPY, VOLATILE
from tacls.represent.ir.program import Program, Unit
from tacls.support.caching import lazy

T = TypeVar("T")
_THROUGH_A_POINTER = "(a pointer)"  # C has no word for such a call


class WholeFile(Protocol):
    """What the analyses of calls need of a `Document`. They must not import one, since it knows its language."""

    units: list[Unit]

    @property
    def program(self) -> Program: ...

    def flow(self, unit: Unit) -> Flow: ...

    def get(self, compute: Callable[..., T], *arguments: object) -> T: ...


class CallGraph:
    def __init__(self, document: WholeFile) -> None:
        self._document = document
        self.units: dict[str, Unit] = {}  # the first of each name, which is the one that a run calls
        self.defined_twice: set[str] = set()
        for unit in document.units:
            if self.units.setdefault(unit.function.name, unit) is not unit:
                self.defined_twice.add(unit.function.name)

    def callees(self, unit: Unit) -> tuple[str, ...]:
        """Also those that the file does not define."""
        return self._document.flow(unit).get(callee_names)

    def calls_from(self, unit: Unit) -> dict[str, list[int]]:
        """The instructions that call each function."""
        found: dict[str, list[int]] = {}
        for index in self._document.flow(unit).get(call_indexes):
            if (name := unit.function.instrs[index].name) not in (COPY, VOLATILE):  # the text has no such call
                is_unnamed = name == INDIRECT and not unit.function.context.notation.jumps
                found.setdefault(_THROUGH_A_POINTER if is_unnamed else name, []).append(index)
        return found

    def callers(self, name: str) -> list[Unit]:
        return [unit for unit in self._document.units if name in self.callees(unit)]

    def groups_from(self, root: str, done: Container[str] = ()) -> Iterator[list[str]]:
        """The strongly connected components that `root` reaches, callees first, by Tarjan's algorithm."""
        number, lowest, open_names = {root: 0}, {root: 0}, [root]
        path = [(root, iter(self.callees(self.units[root])))]
        while path:
            name, waiting = path[-1]
            callee = next(waiting, None)
            if callee is None:
                path.pop()
                if lowest[name] < number[name]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[name])
                    continue
                group: list[str] = []
                while name in lowest:
                    group.append(open_names.pop())
                    del lowest[group[-1]]
                yield sorted(group)
            elif callee in lowest:
                lowest[name] = min(lowest[name], number[callee])
            elif callee in self.units and callee not in number and callee not in done:
                number[callee] = lowest[callee] = len(number)
                open_names.append(callee)
                path.append((callee, iter(self.callees(self.units[callee]))))

    @lazy
    def group_of(self) -> dict[str, list[str]]:
        """With callees before their callers, except within a group."""
        found: dict[str, list[str]] = {}
        for root in self.units:
            for group in self.groups_from(root, found) if root not in found else ():
                found |= dict.fromkeys(group, group)
        return found

    def is_recursive(self, name: str) -> bool:
        return len(self.group_of[name]) > 1 or name in self.callees(self.units[name])
