"""Shows that a run never ends, where it comes back to a state that it was in before."""

from collections.abc import Mapping
from typing import Any

from tacls.compare.running.runner import Runner
from tacls.compare.running.trial import Supply
from tacls.compare.running.trial_machine import TrialMachine
from tacls.represent.interpreter.probes import Probe
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.program import Function
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.values import Fault

_STEPS = 10_000
# Only these leave all of the state in the function's variables.
_SIMPLE = frozenset({Kind.LABEL, Kind.ASSIGN, Kind.PRINT, Kind.GOTO, Kind.BRANCH, Kind.NOP, Kind.PHI, Kind.DECLARE})


class _Repeats(Fault):
    pass


class Repetition(Probe):
    """Keeps the state at the 1st, 2nd, 4th, 8th … jump, and compares each later one with it."""

    def __init__(self, runner: Runner) -> None:
        self._runner = runner
        self._functions = list(runner.program.functions)
        self._in_memory = {name: Storage(each).addressed for name, each in runner.program.functions.items()}
        self._kept: object = None
        self._jumps = 0
        self._written_by_then = 0
        self._machine: TrialMachine
        self._compiled = runner.watched_by(self)

    def names(self) -> Mapping[str, Any]:
        return {"at_jump": self._at_jump, "forget": self._forget}

    def before(self, function: Function, index: int) -> list[str]:
        kind = function.instrs[index].kind
        if kind in _SIMPLE and kind in JUMPS:
            return [f"at_jump({self._functions.index(function.name)}, {index}, locals())"]
        return self.after(function, index)

    def after(self, function: Function, index: int) -> list[str]:
        instr = function.instrs[index]
        return [] if instr.kind in _SIMPLE and instr.dest not in self._in_memory[function.name] else ["forget()"]

    def _forget(self) -> None:
        self._kept, self._jumps = None, 0

    def _at_jump(self, function: int, index: int, frame: Mapping[str, Any]) -> None:
        state = function, index, repr(self._compiled.values(self._functions[function], frame))
        if state == self._kept:
            raise _Repeats("it comes back here with the same values, so it never ends")
        self._jumps += 1
        if self._jumps.bit_count() == 1:
            self._kept, self._written_by_then = state, self._machine.length

    def is_endless(self, supply: Supply) -> bool:
        self._forget()
        self._machine = self._runner.machine(supply, _STEPS)
        return self._runner.run_on(self._compiled, self._machine, supply, _STEPS).outcome.fault_kind is _Repeats

    def falls_silent(self, supply: Supply) -> bool:
        """Whether it comes to an endless loop that prints nothing."""
        return self.is_endless(supply) and self._machine.length == self._written_by_then
