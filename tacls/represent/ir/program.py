"""Functions and programs."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple

from tacls.represent.ir.edits import Edit
from tacls.represent.ir.expressions import Address, Const, Expr, is_hidden
from tacls.represent.ir.instructions import JUMPS, Instr, Kind, Range
from tacls.represent.ir.types import PLAIN, Type
from tacls.represent.text.source import Span, span_in
from tacls.support.caching import lazy
from tacls.support.cancel import interruptible
from tacls.support.errors import ProgramError, TaclsError

TOP = "<top>"
TAG = "tag"  # the binding of a name that follows `struct`, `union` or `enum`
_NAMES = {Kind.LABEL: "label", Kind.CALL: "function", Kind.DECLARE: "variable"}


def spoken(number: str | None, line: int) -> str:
    """For a sentence: "(6)", "S2", "statement 3", or else "line 8"."""
    return f"line {line}" if not number else f"statement {number}" if number[0].isdigit() else number


class Semantics(NamedTuple):
    bits: int = 64
    typed_values: bool = False  # truth values and characters are not integers
    fixed_decimals: bool = False  # floats print with 17 decimals
    byte_addresses: bool = False  # an address counts bytes, and an integer takes four
    starts_at_zero: bool = False  # a variable that was never assigned holds 0
    read_slack: int = 0  # how far past its end an array may be read
    mixed: bool = False  # operators are untyped, and the program holds something other than integers
    last_argument_first: bool = False  # C-- and Decaf: what is pushed last is the first parameter
    numbered_memory: bool = False  # ILOC: any integer is an address
    typed_memory: bool = False  # C: every load and store has a type, and covers that many bytes


class Notation(NamedTuple):
    """What a language can write. Rewrites ask this instead of asking which language it is."""

    show: Callable[[Expr, Instr | None], str]  # as that instruction writes it, if one is given
    can_hold: Callable[[Const, str | None], bool] = lambda value, type: True  # as a literal, given that type
    immediates: bool = True  # a literal can be an operand
    jumps: bool = True  # control flow can be rearranged
    call_results_optional: bool = True
    implicit_return: bool = False  # it is usual for a function to run off its end
    single_assignment: bool = False  # each value has one definition, and a variable can only be loaded and stored
    merges_loops: bool = False  # its own tools take all the loops with one header for one loop


class Context(NamedTuple):
    """Everything outside a function that its analysis depends on."""

    semantics: Semantics
    notation: Notation
    globals: frozenset[str] = frozenset()
    global_arrays: frozenset[str] = frozenset()  # global names that always mean the same memory
    addressed_globals: frozenset[str] = frozenset()
    constant_globals: frozenset[tuple[str, Const]] = frozenset()  # for the tables; no rewrite relies on their values
    array_shapes: frozenset[tuple[str, tuple[int, ...]]] = frozenset()  # the declared sizes of global arrays
    global_types: frozenset[tuple[str, Type]] = frozenset()  # of scalars and of cells, where memory is typed


class Problem(NamedTuple):
    """An error in the text. Each fix is a title and the text that replaces `fix_span`, or else `span`."""

    code: str
    span: Span
    message: str
    fixes: tuple[tuple[str, str], ...] = ()
    fix_span: Span | None = None
    related: tuple[tuple[Span, str], ...] = ()
    repair: tuple[str, tuple[Edit, ...]] | None = None  # a fix that edits the function, with its title
    stops_runs: bool = True  # False if the program has a clear meaning all the same

    def shifted(self, lines: int) -> "Problem":
        return self._replace(
            span=self.span.shifted(lines),
            fix_span=self.fix_span and self.fix_span.shifted(lines),
            related=tuple((span.shifted(lines), note) for span, note in self.related),
        )


class Occurrence(NamedTuple):
    """A name where it is written."""

    kind: str  # variable, constant, label, function, type or member
    name: str
    span: Span
    defines: bool = False
    binding: Hashable = None  # tells apart variables of one name and function, where there are scopes


class Guesses(NamedTuple):
    """Where the text has another plausible reading. Tables follow ours; findings and rewrites must suit both."""

    shared: frozenset[str] = frozenset()  # may be globals, or registers that a call uses
    given: frozenset[str] = frozenset()  # may have a value on entry
    kept: frozenset[str] = frozenset()  # may be results
    labels: frozenset[str] = frozenset()  # may be named from elsewhere, though no jump names them
    entries: tuple[int, ...] = ()  # instructions where a run may also start
    doubt: str = ""  # why nothing at all can be concluded


NO_GUESSES = Guesses()


class Doubt(NamedTuple):
    """An error that may change the meaning of every function that reaches this line, or comes after it."""

    line: int
    reason: str


class Static(NamedTuple):
    """A local variable that keeps its value between calls."""

    size: int | None  # None for a scalar
    zero: Const
    cells: Mapping[int, Const]  # those that start with something else
    type: Type = PLAIN  # of a cell
    # What gives it its first value, if that takes addresses or several types. It has no jumps, and runs before main.
    setup: tuple[Instr, ...] = ()


class Subscript(NamedTuple):
    """An index into an array, in a language whose types give the array's size."""

    at: int  # the instruction that loads or stores the element
    array: str
    size: int
    made_at: int | None
    value: Expr


class Function:
    """Lines count from the function's first line, so that it outlives edits above it."""

    def __init__(self, name: str, context: Context) -> None:
        self.name = name
        self.context = context
        self.params: tuple[str, ...] = ()
        self.inputs: tuple[str, ...] = ()
        self.outputs: tuple[str, ...] = ()
        self.open_ended = False  # a fragment with no stated result
        self.instrs: list[Instr] = []
        self.lines: list[int] = []  # where each instruction's `text` starts
        self.last_line = 0
        self.numbers: dict[int, str] = {}  # by line, in a listing that prints them: "(6)"
        # By instruction, in a question that labels its statements. One line may have several: "3", "(1A)" or "S2".
        self.own_labels: dict[int, str] = {}
        self.name_span: Span | None = None
        self.closing_span: Span | None = None  # its closing brace
        self.param_spans: dict[str, Span] = {}
        self.param_types: dict[str, str] = {}
        self.types: dict[str, Type] = {}  # of the scalars whose address may be taken, where memory is typed
        self.statics: dict[str, Static] = {}
        self.defined_globals: set[str] = set()  # of C's top level. The others are only declared there
        self.problems: list[Problem] = []
        self.mentions: list[Occurrence] = []  # names that no instruction holds
        self.lost_jumps: list[int] = []  # to labels that are undefined, or defined twice
        self.as_unread: list[range] = []  # instructions that an error may give another meaning
        self.landings: list[int] = []  # where a jump could go, besides labels
        self.is_unreadable = False  # so little of its structure is known that nothing can be said of its flow
        self.open_exits: frozenset[str] = frozenset()  # the labels outside a fragment that it jumps to
        self.is_replaceable = False  # a linker may take another file's function of this name
        self.guesses = NO_GUESSES
        # Where other settings of C's preprocessor give other code: what findings and rewrites must allow for there.
        self.gaps: dict[int, Instr] = {}
        self.unchecked: list[Span] = []  # statements that those settings change so much that nothing holds of them
        self.in_memory: frozenset[str] = frozenset()  # the variables that only a load or a store can name

    @property
    def allows_conclusions(self) -> bool:
        return not self.is_unreadable and not self.guesses.doubt

    def is_visible(self, name: str, index: int) -> bool:
        """Whether the variable can be written at this instruction."""
        return name not in self.in_memory

    def braces(self) -> list[tuple[int, int]]:
        """The lines of the braces around each block inside it."""
        return []

    def expansions(self) -> list[Span]:
        """The invocations of macros, in the order of the text."""
        return []

    def frozen(self) -> list[Span]:
        """The text that no fix may touch."""
        return []

    def lifetimes(self) -> Mapping[str, list[range]]:
        """The instructions during which each local variable in memory exists, where it ends with its block."""
        return {}

    def members_after(self, text: str, line: int) -> list[str] | None:
        """The members of a struct that could end this start of a line. None if no member can stand there."""
        return None

    def subscripts(self) -> Iterable[Subscript]:
        return ()

    def occurrences(self) -> Iterator[Occurrence]:
        if self.name_span:
            yield Occurrence("function", self.name, self.name_span, True)
        yield from (Occurrence("variable", name, span, True) for name, span in self.param_spans.items())
        yield from self.mentions
        for index, instr in enumerate(self.instrs):
            if instr.dest and instr.dest_range:
                yield Occurrence("variable", instr.dest.strip(), self.span(index, instr.dest_range), True)
            for expr, start, end in instr.places:
                name = expr.name if isinstance(expr, Address) else expr
                if isinstance(name, str):
                    yield Occurrence(
                        "variable", name, self.span(index, (end - len(name), end) if name is not expr else (start, end))
                    )
            if instr.name_range and instr.kind in _NAMES:
                yield Occurrence(
                    _NAMES[instr.kind], instr.name, self.span(index, instr.name_range), instr.kind is not Kind.CALL
                )
            elif instr.kind is Kind.LABEL and not is_hidden(instr.name):
                yield Occurrence("label", instr.name, self.span(index), True)
            for target, where in zip(instr.targets, instr.target_ranges, strict=False):
                if target and where:
                    yield Occurrence("label", target, self.span(index, where))

    def span(self, index: int, part: Range | None = None) -> Span:
        instr = self.instrs[index]
        return span_in(instr.text, self.lines[index], *(part or instr.range or (0, 0)))

    def show(self, expr: Expr, index: int | None = None) -> str:
        return self.context.notation.show(expr, None if index is None else self.instrs[index])

    @lazy
    def labels(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for index in self.indexes(Kind.LABEL):
            found.setdefault(self.instrs[index].name, index)
        return found

    @lazy
    def jumps(self) -> list[int]:
        return [index for index, instr in enumerate(self.instrs) if instr.kind in JUMPS]

    @lazy
    def kinds(self) -> set[Kind]:
        return {instr.kind for instr in self.instrs}

    @lazy
    def names(self) -> dict[str, None]:
        """Its variables, in order of appearance."""
        found = dict.fromkeys(self.params + self.inputs)
        for instr in self.instrs:
            for name in instr.reads:
                found[name] = None
            if instr.dest:
                found[instr.dest] = None
        return found | dict.fromkeys(self.outputs)

    @lazy
    def reassignments(self) -> dict[int, int]:
        """The instructions that assign a variable for the second time on one line, or the third: 2, or 3.

        Statements with labels of their own count apart.
        """
        together: dict[tuple[str, int | str], list[int]] = {}
        for index, instr in enumerate(interruptible(self.instrs)):
            if instr.dest and instr.kind is not Kind.DECLARE:
                together.setdefault((instr.dest, self.own_labels.get(index) or self.span(index).line), []).append(index)
        return {
            index: number
            for indexes in together.values()
            if len(indexes) > 1
            for number, index in enumerate(sorted(indexes, key=lambda index: self.span(index)[:2])[1:], 2)
        }

    @lazy
    def globals(self) -> frozenset[str]:
        return self.context.globals.difference(self.params).union(self.statics)

    def indexes(self, kind: Kind) -> list[int]:
        return [index for index, instr in enumerate(self.instrs) if instr.kind is kind]


class Unit(NamedTuple):
    """A function, and the line of the file where it starts."""

    function: Function
    line: int

    def span(self, index: int, part: Range | None = None) -> Span:
        return self.function.span(index, part).shifted(self.line)

    def covers(self, index: int, part: Range | None, line: int, column: int) -> bool:
        """Whether that part of the instruction is written, and the position lies in it."""
        return part is not None and self.span(index, part).contains(line, column)

    @property
    def heading(self) -> Span:
        """Its name, or its start if it has none."""
        return (self.function.name_span or Span(0, 0, 0, 0)).shifted(self.line)


class Program:
    def __init__(self, context: Context, units: list[Unit], problems: list[Problem]) -> None:
        self.context = context
        self.units = units
        self.problems = problems  # those that belong to no function
        self.start: list[str] = []  # the functions that a run calls, in order
        self.initial: dict[str, float] = {}  # globals that do not start at the integer 0
        self.sizes: dict[str, int] = {}  # globals that are declared with a size
        self.tables: dict[str, tuple[str, ...]] = {}  # global arrays that hold functions, one in every four bytes
        self.remarks: list[Problem] = []  # about how the text was read; they are not errors
        self.outside: Unit | None = None  # holds the names that are written outside the functions, and has no code
        self.only_analysed = ""  # the name of its language, if tacls does not run that or write it anew
        self.doubt: Doubt | None = None  # kept out of the functions, so that their analyses outlive the error

    def place_of(self, line: int) -> str:
        """For a message: "(6)" in a numbered listing, and otherwise "line 8"."""
        return spoken(self._numbers.get(line), line + 1)

    @lazy
    def _numbers(self) -> dict[int, str]:
        return {start + line: number for function, start in self.units for line, number in function.numbers.items()}

    def doubts(self, unit: Unit) -> bool:
        return self.doubt is not None and unit.line + unit.function.last_line >= self.doubt.line

    @lazy
    def functions(self) -> dict[str, Function]:
        return {unit.function.name: unit.function for unit in reversed(self.units)}

    @lazy
    def errors(self) -> list[Problem]:
        return self.every_problem()

    def every_problem(self) -> list[Problem]:
        inner = [problem.shifted(line) for function, line in self.units for problem in function.problems]
        return sorted(self.problems + inner, key=lambda problem: problem.span)

    @property
    def blocking_errors(self) -> list[Problem]:
        """Those that leave the program without a meaning."""
        return [problem for problem in self.errors if problem.stops_runs]

    def require_runnable(self, verb: str) -> None:
        """For all that needs the meaning of every instruction. `verb` is what the user asked for."""
        if self.only_analysed:
            raise TaclsError(f"tacls does not {verb} {self.only_analysed}. It only checks and analyses it.")

    def require_readable(self) -> None:
        for first in self.blocking_errors:
            raise ProgramError(f"{self.place_of(first.span.line)}: {first.message}")
