"""The state of a run, and the operations that compiled code calls."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator

from tacls.ir.operators import operators, wrap
from tacls.ir.program import Semantics
from tacls.ir.values import Char, Fault, Memory, Pointer, Value, describe, printed
from tacls.support import limits
from tacls.support.words import plural, shortened

# The C-- course's simulator checks no bounds, and its test programs read a little past their arrays.
READ_SLACK = 64
_INTEGER = re.compile(r"[-+]?(0[xX][0-9a-fA-F]+|\d+)")
_FORMAT = re.compile(r"%([-+ 0#]*\d{0,3}(?:\.\d{1,3})?)l{0,2}([diufegxcs%])")


class Halt(Exception):
    """`exit` ran in a called function."""


def parse_value(word: str, semantics: Semantics, type: str | None = None) -> Value:
    """A value from the input or the command line."""
    if type == "char" and len(word) == 1:
        return Char(ord(word))
    if word in ("true", "false") and type in (None, "bool"):
        return word == "true" if semantics.bril_style else int(word == "true")
    if type in (None, "int") and _INTEGER.fullmatch(word) and len(word) <= limits.LITERAL_DIGITS:
        return wrap(int(word, 16 if "x" in word.lower() else 10), semantics.bits)
    if type is None and semantics.bril_style and len(word) == 1:
        return Char(ord(word))
    try:
        number = float(word)
    except ValueError:
        raise Fault(f"'{shortened(word)}' is not a valid {type or 'number'}") from None
    if type == "float" or (type is None and (semantics.mixed or semantics.bril_style)):
        return number
    # Rewrites rely on a program with no sign of floats holding only integers.
    advice = "" if type else "; to work with floats, declare one, as in 'declare float x'"
    raise Fault(f"'{shortened(word)}' is not a valid {type or 'integer'}{advice}")


class Words(Iterator[str]):
    """The words of some lines of input, for a program that may also ask for a whole line."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self._waiting: deque[str] = deque()

    def __next__(self) -> str:
        while not self._waiting:
            self._waiting += next(self._lines).split()
        return self._waiting.popleft()

    def line(self) -> str | None:
        rest, self._waiting = " ".join(self._waiting), deque()
        line = rest or next(self._lines, None)
        return line and line.rstrip("\r\n")


class Machine:
    def __init__(self, semantics: Semantics, words: Iterator[str], write: Callable[[str], object]) -> None:
        self.semantics = semantics
        self.words = words
        self.write = write
        self.consumed = 0
        self.pushed: list[Value] = []
        self.outside: dict[str, Memory] = {}
        self._cells_until_census = limits.MEMORY_CELLS
        self._read_slack = READ_SLACK if semantics.byte_memory else 0

    def outside_array(self, name: str) -> Pointer:
        return Pointer(self.outside.setdefault(name, Memory(name, None, 0)), 0)

    def allocate(self, name: str, size: Value, fill: Value | None = None) -> Pointer:
        if not isinstance(size, int) or size <= 0:
            raise Fault("the size of an allocation must be a positive integer")
        return Pointer(Memory(name, size, fill), 0)

    def free(self, pointer: Value) -> None:
        memory, offset = self._cell(pointer, 0)
        if offset:
            raise Fault("only the start of an allocation can be freed")
        memory.freed = True
        memory.cells.clear()

    def _cell(self, pointer: Value, index: Value, slack: int = 0) -> tuple[Memory, int]:
        if type(pointer) is int and self.semantics.numbered_memory:
            pointer = Pointer(self.outside_array("memory").memory, pointer)
        if type(pointer) is not Pointer:
            raise Fault(f"bad address: {describe(pointer)} is not an address")
        if not isinstance(index, int):
            raise Fault(f"bad address: the index is {describe(index)}")
        memory, offset = pointer
        offset += index
        if memory.freed:
            raise Fault(f"bad address: {memory.name} has been freed")
        if memory.size is not None and not 0 <= offset < memory.size + slack:
            raise Fault(f"bad address: offset {offset} is outside {memory.name}, whose size is {memory.size}")
        return memory, offset

    def load(self, pointer: Value, index: Value = 0) -> Value:
        memory, offset = self._cell(pointer, index, self._read_slack)
        value = memory.cells.get(offset, memory.fill)
        if value is None:
            raise Fault(f"{memory.name} is read before it is assigned")
        return value

    def store(self, pointer: Value, index: Value, value: Value) -> None:
        memory, offset = self._cell(pointer, index)
        if offset not in memory.cells:
            self._count_cell()
        memory.cells[offset] = value

    def _count_cell(self) -> None:
        self._cells_until_census -= 1
        if self._cells_until_census < 0:
            import gc  # Python frees what the program drops, so only Python knows what is left

            held = sum(len(item.cells) for item in gc.get_objects() if isinstance(item, Memory))
            if held + len(self.pushed) >= limits.MEMORY_CELLS:
                raise Fault(f"the program holds more than the limit of {limits.MEMORY_CELLS:,} memory cells")
            self._cells_until_census = max(limits.MEMORY_CELLS - held, limits.MEMORY_CELLS // 10)

    def push(self, value: Value) -> None:
        self._count_cell()
        self.pushed.append(value)

    def pop_arguments(self, count: int | None) -> list[Value]:
        count = len(self.pushed) if count is None else count
        if count > len(self.pushed):
            raise Fault(f"the call needs {plural(count, 'argument')} but has {len(self.pushed)}")
        start = len(self.pushed) - count
        arguments = self.pushed[start:]
        del self.pushed[start:]
        return arguments[::-1] if self.semantics.last_argument_first else arguments

    def read(self, type: str | None = None) -> Value:
        return parse_value(self._consume(next(self.words, None)), self.semantics, type)

    def read_line(self) -> str:
        return self._consume(self.words.line() if isinstance(self.words, Words) else next(self.words, None))

    def _consume(self, text: str | None) -> str:
        if text is None:
            raise Fault("the program reads more input than there is")
        self.consumed += 1
        return text

    def choose(self, choices: int) -> int:
        choice = self.read("int")
        assert isinstance(choice, int)
        return int(choice != 0) if choices == 2 else choice % choices

    def print(self, *values: Value) -> None:
        self.write(" ".join(printed(value, self.semantics.bril_style) for value in values) + "\n")

    def call_builtin(self, name: str, *arguments: Value) -> Value:
        """Course compilers leave input and output to functions that they never define."""
        if name.lower() in ("print", "println", "write", "writeln", "output"):
            self.print(*arguments)
        elif name.lower() in ("input", "read", "scan") and not arguments:
            return self.read()
        elif name in ("geti", "getf") and not arguments:  # Tiger-IR's
            return self.read("int" if name == "geti" else "float")
        elif name in ("puti", "putf", "putc") and len(arguments) == 1:
            self.write(printed(operators(self.semantics)["char"](*arguments) if name == "putc" else arguments[0]))
        elif name == "array_fill" and len(arguments) == 3 and isinstance(arguments[1], int):
            for index in range(arguments[1]):
                self.store(arguments[0], index, arguments[2])
        elif name == "scanf" and arguments and isinstance(arguments[0], str):
            for match, pointer in zip(_FORMAT.finditer(arguments[0]), arguments[1:], strict=False):
                self.store(pointer, 0, self.read("float" if match[2] in "feg" else "int"))
            return len(arguments) - 1
        elif name == "printf" and arguments and isinstance(arguments[0], str):
            rest = iter(arguments[1:])
            self.write(_FORMAT.sub(lambda match: _formatted(match, rest), arguments[0]))
        else:
            raise Fault(f"the function {name} is not defined")
        return 0


def _formatted(match: re.Match[str], arguments: Iterator[Value]) -> str:
    if match[2] == "%":
        return "%"
    try:
        value = next(arguments)
        return f"%{match[1]}{match[2]}" % (int(value) if isinstance(value, Char) else value,)
    except (StopIteration, TypeError, ValueError, OverflowError):
        raise Fault(f"printf has no suitable argument for {match[0]}") from None
