"""Decides which names the functions share. Pseudo-code seldom declares them."""

from collections import Counter
from typing import NamedTuple

from tacls.read.parsing.function_summary import read_first
from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Function, Guesses
from tacls.represent.ir.storage import addressed_names, indexed_names


class Names(NamedTuple):
    """Of one function."""

    function: Function
    declared: set[str]
    said_global: set[str]

    @property
    def assigned(self) -> set[str]:
        return {instr.dest for instr in self.function.instrs if instr.dest and not is_hidden(instr.dest)}

    @property
    def free(self) -> set[str]:
        """Those that it does not make its own."""
        addressed = (name for instr in self.function.instrs if instr.touches_memory for name in addressed_names(instr))
        own = self.declared.union(self.function.params) if self.function.name != TOP else set()
        return {name for name in (*self.function.names, *addressed, *self.declared) if not is_hidden(name)} - own

    @property
    def read_first(self) -> set[str]:
        instrs = self.function.instrs
        addressed = {name for instr in instrs if instr.touches_memory for name in addressed_names(instr)}
        return read_first(instrs) | (addressed - self.assigned)


class Scopes:
    """A name is global where a function reads what only another can have assigned, or where a declaration says so."""

    def __init__(self, everyone: list[Names], is_python: bool) -> None:
        self._is_python = is_python
        self._has_errors = any(each.function.problems for each in everyone)
        self._free = {each.function: each.free if len(everyone) > 1 else set() for each in everyone}
        self._users = Counter(name for names in self._free.values() for name in names)
        self.globals: set[str] = set()
        self.arrays: set[str] = set()
        self.addressed: set[str] = set()
        if len(everyone) < 2:
            return
        assigned = {name for each in everyone for name in each.assigned & self._free[each.function]}
        for each in everyone:
            is_top = each.function.name == TOP
            taken = each.read_first & assigned | (each.declared if is_top else set())
            taken = (set() if is_top else taken - each.assigned) if is_python else taken
            self.globals |= each.said_global | {
                name for name in taken & self._free[each.function] if self._users[name] > 1
            }
        for each in everyone:
            own = self.globals_of(each)
            for instr in (instr for instr in each.function.instrs if instr.touches_memory):
                self.addressed |= own.intersection(addressed_names(instr))
                self.arrays |= own.intersection(indexed_names(instr))
        self.arrays -= assigned | self.addressed

    def globals_of(self, names: Names) -> frozenset[str]:
        if names.function.name == TOP or not self.globals:
            return frozenset(self.globals)
        own = names.assigned - names.said_global if self._is_python else names.declared
        return frozenset(self.globals.difference(own, names.function.params))

    def guesses(self, names: Names) -> Guesses:
        """Two functions that assign an undeclared name may mean one variable. And each surely has some result."""
        function = names.function
        if self._has_errors:  # the line that cannot be read may be the one that makes a name global
            return Guesses(frozenset(self._free[function] - self.globals))
        if self._is_python:
            return Guesses()
        shared = {name for name in self._free[function] if self._users[name] > 1}
        instrs, own = function.instrs, names.declared.union(function.params)
        has_result = any(each.kind in (Kind.PRINT, Kind.RETURN) and each.args for each in instrs)
        kept = set() if has_result or function.name == TOP else names.assigned - own
        # A question's fragment starts with values in its variables, and seldom says so.
        given = read_first(instrs) - own if function.name == TOP and Kind.READ not in function.kinds else set()
        shared, given, kept = ({name for name in each if not is_temporary(name)} for each in (shared, given, kept))
        return Guesses(frozenset(shared - self.globals), frozenset(given - self.globals), frozenset(kept))
