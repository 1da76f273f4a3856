"""Input and output, and the other functions that a program may call without defining them."""

import re

import z3

from tacls.compare.proving.guards import negated
from tacls.compare.proving.operators import computed
from tacls.compare.proving.paths import Paths
from tacls.compare.proving.states import Piece, State
from tacls.compare.proving.values import (
    Address,
    Inexpressible,
    Symbolic,
    Unknown,
    chosen,
    integer,
    is_number,
    is_truth,
    truth,
)
from tacls.compare.running.trial_machine import is_known
from tacls.represent.interpreter.library import PRINTING_NAMES, READING_NAMES
from tacls.represent.ir.formats import INTEGERS, PRINTF, as_bytes
from tacls.represent.ir.library import COPY, LIBRARY, VOLATILE
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import AND, NEG, TO_INT, operator
from tacls.represent.ir.types import I32, I64, PLAIN, Type
from tacls.represent.ir.values import Callee, Char, printed

_DECIMAL = re.compile(r"%l{0,2}[di]")
_SCANS_INTEGERS = re.compile(r"(?:\s*%l{0,2}d)+\s*")


class Exit(Exception):
    def __init__(self, status: Symbolic) -> None:
        self.status = status


class Library:
    """For one state, whose input and output it changes."""

    def __init__(self, paths: Paths, state: State, stand_ins: set[str]) -> None:
        self._paths, self._state, self._stand_ins = paths, state, stand_ins

    def _emit(self, form: str, *values: Symbolic) -> None:
        self._paths.spend(known=len(values) + len(self._state.output) // 50)
        self._state.output += tuple(Piece(self._paths.unknowns.forms[form], value) for value in values)

    def _text(self, text: str) -> None:
        self._emit("byte", *map(ord, as_bytes(text)))

    def _number(self, value: Symbolic, type: Type | None = I32) -> Symbolic:
        """Where there are C's types, it is taken as one of this type, or with None as it is."""
        value, semantics = self._paths.used(self._state, value), self._paths.semantics
        if not is_number(value):
            raise Inexpressible("floats" if isinstance(value, float) else "printing an address")
        if not semantics.typed_memory:
            return computed(TO_INT, [value], semantics)[0]
        if type is None:
            return int(value) if isinstance(value, int) else integer(value, semantics.bits)
        return computed(operator(Opcode.CONVERT, gives=type), [value], semantics)[0]

    def _printed(self, value: Symbolic) -> None:
        value, semantics = self._paths.used(self._state, value), self._paths.semantics
        if isinstance(value, str | float | Char):
            self._text(printed(value, semantics.fixed_decimals))
        else:
            self._emit("truth" if is_truth(value, semantics) else "decimal", self._number(value, None))

    def print(self, values: list[Symbolic], between: str = " ", end: str = "\n") -> None:
        for position, value in enumerate(values):
            self._text(between * bool(position))
            self._printed(value)
        self._text(end)

    def read(self, type: str | None = None) -> Symbolic:
        if type not in (None, "int"):
            raise Inexpressible("floats")
        self._paths.spend(2)
        word = self._paths.unknowns.word(self._state.words_read)
        if not isinstance(word, z3.BitVecRef) or word.size() != self._paths.semantics.bits:
            raise Inexpressible("an argument that is not an integer, read as input")
        self._state.words_read += 1
        return word

    def call(self, name: str, arguments: list[Symbolic]) -> Symbolic:
        count, first = len(arguments), arguments[0] if arguments else None
        if name.lower() in PRINTING_NAMES:
            self.print(arguments)
        elif not arguments and (name in ("getint", "geti", "_ReadInteger") or name.lower() in READING_NAMES):
            return self.read()
        elif count == 1 and name in ("puti", "_PrintInt", "_PrintString"):
            self.print(arguments, end="")
        elif count == 1 and name == "putint":
            self._emit("decimal", self._number(first))
        elif count == 1 and name in ("putch", "putchar"):
            byte = computed(AND, [self._number(first), 255], self._paths.semantics)[0]
            self._emit("byte", byte)
            return byte
        elif name in ("printf", "putf", "puts") and isinstance(first, str) and "\0" not in first:
            self._printf(*(("%s\n", arguments) if name == "puts" else (first, arguments[1:])))
            return Unknown(f"the result of {name}")
        elif name == "scanf" and isinstance(first, str) and _SCANS_INTEGERS.fullmatch(first):
            return self._scanf(first, arguments[1:])
        elif not (name in ("starttime", "stoptime") and not arguments):
            return self._other(name, arguments)
        return 0

    def _other(self, name: str, arguments: list[Symbolic]) -> Symbolic:
        semantics = self._paths.semantics
        if len(arguments) == 1 and name == "exit":
            raise Exit(self._number(arguments[0]))
        if len(arguments) == 1 and name == "abs":
            value = self._number(arguments[0])
            return self._number(chosen(value < 0, computed(NEG, [value], semantics)[0], value, semantics))
        if len(arguments) == 1 and name == "_Alloc" and isinstance(arguments[0], int) and arguments[0] > 0:
            return self._paths.allocated(arguments[0], 0)
        if (name, len(arguments)) in (("abort", 0), ("assert", 1)):
            self._paths.fault_if(self._state, not arguments or negated(truth(self._number(arguments[0]))))
            return 0
        if name in (COPY, VOLATILE):
            raise Inexpressible("a copy of a struct in memory" if name == COPY else "a volatile object")
        if (name in LIBRARY and is_known(name, len(arguments), self._stand_ins)) or name not in self._stand_ins:
            raise Inexpressible(f"this call of {name}")
        if any(isinstance(each, Address | Callee) for each in arguments):
            raise Inexpressible(f"what {name} does with an address")
        self._text(f"{name}(")
        self.print(arguments, ", ", ")\n")
        self._state.stand_in_calls += 1
        return self._paths.unknowns.returned(self._state.stand_in_calls - 1, self._paths.runner.stand_ins[name])

    def _scanf(self, format: str, targets: list[Symbolic]) -> int:
        count, type = format.count("%"), I32 if self._paths.semantics.typed_memory else PLAIN
        if len(targets) != count or (type is I32 and ("l" in format or self._paths.semantics.bits != 32)):
            raise Inexpressible("this call of scanf")
        for target in targets:
            self._paths.needs_all_input |= self._paths.may_hold_a_value(self._state, target, type)
            self._paths.store(self._state, target, 0, self.read(), type)
        return count

    def _printf(self, format: str, values: list[Symbolic]) -> None:
        rest, position = list(values), 0
        for match in PRINTF.finditer(format):
            self._text(format[position : match.start()])
            position = match.end()
            if match[0] == "%%":
                self._text("%")
            elif match[0] == "%s" and rest and isinstance(rest[0], str) and "\0" not in rest[0]:
                self._text(rest.pop(0))
            elif match[0] == "%c" and rest and not isinstance(rest[0], Char):
                self._emit("byte", computed(AND, [self._number(rest.pop(0)), 255], self._paths.semantics)[0])
            elif match["letter"] in INTEGERS and rest and "*" not in match[0] and len(match[0]) < 8:
                value = self._number(rest.pop(0), I32 if match["length"] in ("", "h", "hh") else I64)
                self._emit("decimal" if _DECIMAL.fullmatch(match[0]) else match[0], value)
            else:
                raise Inexpressible(f"{match[0]} in printf")
        self._text(format[position:])
