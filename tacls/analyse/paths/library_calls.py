"""What the library's functions do with pointers."""

from collections.abc import Iterator

from tacls.analyse.paths.conditions import Possible, test_of
from tacls.analyse.paths.memory import Cell, Contents, Owner
from tacls.analyse.paths.runs import is_of_input
from tacls.analyse.paths.state import State
from tacls.analyse.paths.steps import PathEnds, Steps
from tacls.analyse.paths.values import INTS, Input, Null, Object, Symbol, Term, Value, as_pointer
from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.formats import PRINTF, SCANF
from tacls.represent.ir.library import COPY, LIBRARY, NEVER_RETURN, VOLATILE
from tacls.represent.ir.types import I8, I32, I64

_USE_FIRST = """strlen strnlen strchr strrchr strdup strndup memchr memset puts fputs fgets printf scanf snprintf qsort
fwrite atoi atol atoll atof strtol strtoll strtoul strtoull strtod strtof"""
_USE_BOTH = "strcpy strncpy strcat strncat strcmp strncmp strstr strspn strcspn strpbrk memcpy memmove memcmp sprintf"
# The arguments that a function surely dereferences, unless it is given a count of 0.
_DEREFERENCED = dict.fromkeys(_USE_FIRST.split(), (0,)) | dict.fromkeys((*_USE_BOTH.split(), "sscanf", COPY), (0, 1))
_COUNT = {
    **dict.fromkeys(("strnlen", "strndup", "fgets", "snprintf", "qsort"), 1),
    **dict.fromkeys(("strncpy", "strncat", "strncmp", "memchr", "memset", "memcpy", "memmove", "memcmp", "fwrite"), 2),
}
# They change no memory, and keep no pointer.
_ONLY_READ = {"strnlen", "strncmp", "strspn", "strcspn", "memcmp", "atoi", "atol", "atoll", "atof"}
_ONLY_READ |= {"puts", "fputs", "fwrite", "putarray", "putfarray"}
_FIND = {"strchr", "strrchr", "strstr", "strpbrk", "memchr"}  # they give a pointer into their first argument, or NULL
_CHARACTERS = Input(range(1, 128), None, at_end=-1)
_READ = {"getint": Input(INTS, None), "getch": _CHARACTERS, "getchar": _CHARACTERS}
_SCANNED = {("", "d"): (I32, INTS), ("", "i"): (I32, INTS), ("l", "d"): (I64, INTS), ("ll", "d"): (I64, INTS)}
_SCANNED |= {("", "c"): (I8, range(33, 127))}


def is_understood(name: str, count: int) -> bool:
    if name not in LIBRARY:
        return name in (COPY, VOLATILE)
    params = LIBRARY[name].params
    return count >= len(params) - 1 if "..." in params else count == len(params)


class LibraryCall:
    def __init__(self, steps: Steps, state: State, name: str, operands: tuple[Expr, ...], values: list[Value]) -> None:
        self._steps, self._state, self._memory = steps, state, state.memory
        self._name, self._operands, self._values = name, operands, values
        self._is_wanted = bool(steps.function.instrs[steps.at].dest)

    def result(self) -> Value:
        name, values = self._name, self._values
        if name in NEVER_RETURN:
            raise PathEnds
        count = values[_COUNT[name]] if name in _COUNT else 1
        for position in _DEREFERENCED.get(name, ()):
            # With a count that may be 0, a null pointer may be right. Freed memory hardly is.
            if count != 0 and (isinstance(count, int) or not isinstance(as_pointer(values[position]).base, int)):
                self._use(position)
            else:
                self._steps.shared.log.passes(self._steps.event.place, self._operands[position])
        if name in _MODELS:
            return _MODELS[name](self)
        if name in _READ:
            return Symbol(_READ[name]._replace(event=self._steps.event))
        if name in _FIND:
            self._memory.expose(values[:1])
        elif name not in _ONLY_READ and any(type.endswith("[]") and type != "FILE[]" for type in LIBRARY[name].params):
            self._do_anything()
        return Symbol()

    def _do_anything(self) -> Value:
        self._memory.expose(self._values)
        self._memory.forget_shared()
        self._state.started = None
        return Symbol()

    def _use(self, position: int) -> Owner:
        return self._steps.used(self._values[position], self._operands[position], self._state)

    def _target(self, position: int) -> tuple[Owner, int | None]:
        """What a pointer that has been checked points to."""
        base, offset = as_pointer(self._values[position])
        return Symbol() if isinstance(base, int) or self._memory.of(base).gone else base, offset

    def _size(self, position: int) -> int | None:
        size = self._values[position]
        return size if isinstance(size, int) else None

    # The heap

    def _malloc(self) -> Value:
        return self._steps.allocate(self._name, self._values[-1], Contents(), self._state)

    def _calloc(self) -> Value:
        count, each = self._size(0), self._size(1)
        size = Symbol() if count is None or each is None else count * each
        return self._steps.allocate(self._name, size, Contents(rest=Null(self._steps.event)), self._state)

    def _realloc(self) -> Value:
        """It is taken to move the memory, as it may."""
        old, size = self._memory.of(self._target(0)[0]), self._size(1)
        if size is not None and not 0 < size < INTS.stop:
            return self._do_anything()
        cells = {at: cell for at, cell in old.cells.items() if size is None or at + cell.type.size <= size}
        self._free()
        return self._steps.allocate(self._name, self._values[1], Contents(cells), self._state)

    def _free(self) -> Value:
        self._steps.free(self._values[0], self._operands[0], self._state)
        return Symbol()

    def _strdup(self) -> Value:
        text = self._text(0) if self._name == "strdup" else None
        return self._steps.allocate(self._name, Symbol(), Contents(_cells_of(text)), self._state)

    # Bytes and strings

    def _memcpy(self) -> Value:
        (target, to), (source, start), size = self._target(0), self._target(1), self._size(2)
        contents = self._memory.of(source)
        copied = {at: contents.cells[at] for at in contents.overlapping(start, size)}
        if to is None or start is None or size is None:
            self._memory.expose(cell.value for cell in copied.values())
            self._memory.clear(target, to, size)
        else:
            whole = {at - start: cell for at, cell in copied.items() if 0 <= at - start <= size - cell.type.size}
            self._memory.expose(cell.value for at, cell in copied.items() if at - start not in whole)
            self._memory.fill(target, to, size, whole)
        return self._values[0]

    def _memset(self) -> Value:
        (target, offset), size = self._target(0), self._size(2)
        self._memory.clear(target, offset, size)
        if isinstance(target, Object) and size and (offset, size, self._values[1]) == (0, target.size, 0):
            self._memory.contents[target] = self._memory.of(target)._replace(rest=Null(self._steps.event))
        return self._values[0]

    def _text(self, position: int) -> str | None:
        """The string that an argument points to, if it is known."""
        owner, offset = self._target(position)
        if offset is None or offset < 0:
            return None
        if (literal := self._steps.shared.texts.get(owner)) is not None:
            return literal[offset:].partition("\0")[0] if literal.isascii() else None
        contents, text = self._memory.of(owner), ""
        while (cell := contents.cells.get(offset + len(text))) and cell.type.size == 1 and cell.value != 0:
            if not (isinstance(cell.value, int) and 0 < cell.value < 128):
                return None
            text += chr(cell.value)
        is_zero = (
            cell.value == 0 if cell else contents.rest is not None and not contents.overlapping(offset + len(text), 1)
        )
        return text if is_zero else None

    def _write_text(self, position: int, text: str | None = None) -> None:
        target, offset = self._target(position)
        if text is not None and offset is not None:
            self._memory.fill(target, offset, len(text) + 1, _cells_of(text))
            return
        # A string in a struct ends before the next member that is a pointer.
        cells = self._memory.of(target).cells.items()
        sizes = (at - offset for at, cell in cells if offset is not None and at > offset and cell.type.is_pointer)
        self._memory.clear(target, offset, min(sizes, default=None))

    def _strcpy(self) -> Value:
        self._write_text(0, self._text(1) if self._name == "strcpy" else None)
        return self._values[0]

    def _strlen(self) -> Value:
        return Symbol() if (text := self._text(0)) is None else len(text)

    def _strcmp(self) -> Value:
        """Only the sign of its result is the same in every library."""
        a, b = self._text(0), self._text(1)
        if a is None or b is None:
            return Symbol()
        if a == b:
            return 0
        result = Symbol()
        self._state.facts[result] = Possible(low=1) if a > b else Possible(high=-1)
        return result

    # Input and output

    def _format(self) -> tuple[str | None, int]:
        """The format if it is known, and the position of the first value for it."""
        first = LIBRARY[self._name].params.index("...")
        return self._text(first - 1), first

    def _printed(self, format: str, first: int) -> Iterator[tuple[int, str]]:
        """Each value's position, and its letter. A string with a precision need not be read at all."""
        position = first
        for conversion in PRINTF.finditer(format):
            position += (conversion["width"] == "*") + (conversion["precision"] == "*")
            if conversion["letter"] != "%" and position < len(self._values):
                yield position, conversion["letter"] if conversion["precision"] is None else ""
                position += 1

    def _printf(self) -> Value:
        format, first = self._format()
        if format is None:
            self._memory.expose(self._values[first:])
        for position, letter in self._printed(format or "", first):
            if letter == "s":
                self._use(position)
            elif letter == "n":
                self._memory.clear(*self._target(position))
        if format is None and first < len(self._values):
            self._memory.clear(Symbol())
        if self._name in ("sprintf", "snprintf"):
            self._write_text(0)
        return Symbol()

    def _scanf(self) -> Value:
        """An example gives it what it asks for, until the input runs out."""
        format, first = self._format()
        if format is None:
            return self._do_anything()
        conversions = [each for each in SCANF.finditer(format) if not each["skipped"] and each["letter"] != "%"]
        for position, conversion in zip(range(first, len(self._values)), conversions, strict=False):
            self._use(position)
            target, offset = self._target(position)
            type, usual = _SCANNED.get((conversion["length"], conversion["letter"]), (None, None))
            if type and usual and self._name != "sscanf" and not conversion["width"]:
                self._memory.store(target, offset, type, Symbol(Input(usual, self._steps.event)))
            elif conversion["letter"][:1] in ("s", "[", "c"):
                self._write_text(position)
            else:
                self._memory.clear(target, offset, I64.size)
        count = sum(each["letter"] != "n" for each in conversions)
        return Symbol(None if self._name == "sscanf" else Input(range(count, count + 1), None, at_end=-1))

    def _fgets(self) -> Value:
        self._write_text(0)
        if not self._is_wanted:
            return Symbol()
        self._memory.expose(self._values[:1])
        return Symbol(Input(range(1, 2), None, at_end=0))

    def _assert(self) -> Value:
        """A run in which it fails is wrong already."""
        value, state = self._steps.truth(self._values[0]), self._state
        if isinstance(value, Symbol | Term):
            if not test_of(value).narrowed(state.facts, True):
                raise PathEnds
            test_of(value).assume(state.facts, True, self._steps.event)
            if state.run and not state.run.has_supposed and is_of_input(value):
                may_choose = self._steps.shared.may_choose_input(state)
                state.run = state.run.choosing(value, True, may_run_out=False) if may_choose else None
        elif not value:
            raise PathEnds
        return Symbol()

    def _volatile(self) -> Value:
        self._memory.clear(*self._target(0), I64.size)
        return Symbol()


def _cells_of(text: str | None) -> dict[int, Cell]:
    return {} if text is None else {at: Cell(I8, ord(character)) for at, character in enumerate(text + "\0")}


_MODELS = {
    **dict.fromkeys(("malloc", "aligned_alloc"), LibraryCall._malloc),
    "calloc": LibraryCall._calloc,
    "realloc": LibraryCall._realloc,
    "free": LibraryCall._free,
    **dict.fromkeys(("strdup", "strndup"), LibraryCall._strdup),
    **dict.fromkeys(("memcpy", "memmove", COPY), LibraryCall._memcpy),
    "memset": LibraryCall._memset,
    **dict.fromkeys(("strcpy", "strncpy", "strcat", "strncat"), LibraryCall._strcpy),
    "strlen": LibraryCall._strlen,
    "strcmp": LibraryCall._strcmp,
    **dict.fromkeys(("printf", "putf", "fprintf", "sprintf", "snprintf"), LibraryCall._printf),
    **dict.fromkeys(("scanf", "fscanf", "sscanf"), LibraryCall._scanf),
    "fgets": LibraryCall._fgets,
    "assert": LibraryCall._assert,
    VOLATILE: LibraryCall._volatile,
}
