"""What a program takes and gives, as far as its text shows."""

from collections.abc import Iterator, Sequence

from tacls.analyse.analyses.live_variables import Kept
from tacls.analyse.analyses.variable_types import summands
from tacls.analyse.framework.analysis import members
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.reachability import reachable
from tacls.analyse.solvers.iterative import solution
from tacls.compare.running.alone import only_sets_up, start_of
from tacls.compare.running.declarations import Declaration, global_declarations, local_declarations
from tacls.compare.running.trial import OTHER
from tacls.read.document import Document
from tacls.represent.interpreter.given import takes_a_command_line
from tacls.represent.interpreter.machine import NUMBERED_MEMORY
from tacls.represent.ir.expressions import Const, Expr, Op, by_value, is_hidden, is_temporary, subexpressions
from tacls.represent.ir.formats import FLOATS, SCANF
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.library import BRING_FLOATS
from tacls.represent.ir.operators import TO_FLOAT, TO_FLOAT32
from tacls.represent.ir.program import TOP, Function, Program
from tacls.represent.ir.storage import Storage, accesses
from tacls.represent.ir.values import Callee, Value
from tacls.support.caching import lazy

_READ_CHARACTERS = ("getchar", "getch", "getc", "fgetc", "fgets")
SCANNING = frozenset({"scanf", "fscanf"})


def instructions(program: Program) -> Iterator[Instr]:
    return (instr for function in program.functions.values() for instr in function.instrs)


def literals(program: Program) -> list[Value]:
    parts = (part for instr in instructions(program) for arg in instr.args for part in subexpressions(by_value(arg)))
    return [each.value for each in dict.fromkeys(part for part in parts if isinstance(part, Const))]


def reached_from(program: Program, starts: list[str]) -> set[str]:
    """The functions that a call of these can lead to. Any function may be called whose address is taken."""

    def callees(name: str) -> list[str]:
        instrs = program.functions[name].instrs if name in program.functions else ()
        return [instr.name for instr in instrs if instr.kind is Kind.CALL]

    methods = (method for table in program.tables.values() for method in table)
    pointed_to = (name for function in program.functions.values() for name in _addressed_functions(function))
    return program.functions.keys() & reachable([*starts, *methods, *pointed_to], callees)


def type_read_by(name: str, arguments: Sequence[object]) -> str:
    """What a function of the library wants from the input."""
    format = next((each for each in arguments[:2] if isinstance(each, str)), "") if name in SCANNING else ""
    conversions = list(SCANF.finditer(format))
    letters = {each["letter"][:1] for each in conversions}
    if name in (*_READ_CHARACTERS, "_ReadLine") or letters & {"c", "s", "["}:
        return "text"
    if name in ("getfloat", "getfarray", "getf") or letters & FLOATS:
        return "float"
    return "long" if conversions and all(each["length"] in ("l", "ll", "z") for each in conversions) else "int"


class Interface:
    """Of a whole program, or of one function that runs on its own."""

    def __init__(self, document: Document, function: str | None = None) -> None:
        self._language, self.is_alone = document.language, function is not None
        self.program = program = document.program
        self.start = start_of(program, function)
        self.last = last = program.functions[self.start[-1]] if self.start else Function(TOP, program.context)
        self._flow = next((document.flow(unit) for unit in document.units if unit.function is last), None)
        calls = [each for each in instructions(program) if each.kind is Kind.CALL]
        pointed_to = (name for each in program.functions.values() for name in _addressed_functions(each))
        calls += [Instr(Kind.CALL, "result", name=name) for name in pointed_to]
        calls = [call for call in calls if call.name not in program.functions]
        self.library_calls = {call.name for call in calls}
        self.declarations = global_declarations(program)
        self._visible = self.declarations | local_declarations(program, last)
        self.reads_text = any(type_read_by(call.name, _written(call)) == "text" for call in calls)
        self.sees_the_end = any(
            call.name in (*_READ_CHARACTERS, "feof") or (call.name in SCANNING and call.dest) for call in calls
        )
        # Where operators have no types, a program with any sign of floats takes them as input too.
        self.takes_floats = program.context.semantics.mixed and any(map(_shows_floats, instructions(program)))
        self.number = "float" if self.takes_floats else "int"
        self._sure_pointers, self._possible_pointers = _pointers(program)
        self.has_command_line = takes_a_command_line(last)
        self.arguments = {name: self.type_of(name) for name in last.params if not self.has_command_line}
        self.variables = {name: self.type_of(name) for name in self._given_variables()}
        self.arrays = self._outside_arrays()

    def type_of(self, name: str) -> str:
        """Of the values that a parameter or a variable may be given."""
        written, declared = self.last.param_types.get(name, "any"), self.declared_type(name)
        if declared == OTHER:
            return OTHER
        if self._visible.get(name, Declaration()).is_pointer:
            return "pointer"
        if written != "any":
            return "pointer" if written.startswith("ptr") else declared or written
        if self.program.context.semantics.numbered_memory:
            return declared or self.number
        if name in self._sure_pointers:
            return "pointer"
        return declared or ("pointer or number" if name in self._possible_pointers else self.number)

    def declared_type(self, name: str) -> str | None:
        """Of a variable, of an array's cells, or of a function's result. TAC with no sign of floats takes none."""
        type = self._visible.get(name, Declaration()).type
        return None if type == "float" and self._language == "tac" and not self.takes_floats else type

    def _given_variables(self) -> list[str]:
        """Those whose first value matters, and comes from outside."""
        function, context, flow = self.last, self.program.context, self._flow
        if flow is None:
            return []
        at_entry = solution(flow, Kept).ins[flow.graph.successors[flow.graph.entry][0]]
        names = {flow.get(Kept).universe[member] for member in members(at_entry)}
        storage, is_typed = flow.get(Effects).storage, self._language != "tac"
        if context.semantics.byte_addresses or (is_typed and function.name != TOP):
            names &= function.globals
        elif function.name != TOP:  # there, one that is assigned somewhere is a local that was left unassigned
            names -= {instr.dest for instr in function.instrs} - function.globals
        # Globals start at zero, or as the code outside functions leaves them.
        names -= function.globals if not self.is_alone or len(self.start) > 1 else function.statics.keys()
        names -= {*function.params, *storage.outside, *storage.sizes, *self.program.sizes, *self.program.tables}
        return [name for name in function.names if (name in names or name in function.inputs) and not is_hidden(name)]

    def _outside_arrays(self) -> dict[str, str]:
        """Each with the type of its cells. An input that is a pointer has an array of its own name."""
        program = self.program
        names = {name for function in program.functions.values() for name in Storage(function).outside}
        names -= {instr.dest for instr in instructions(program) if instr.kind is Kind.ALLOC} | program.tables.keys()
        names |= {NUMBERED_MEMORY} if program.context.semantics.numbered_memory else set()
        names |= {name for name, type in (self.arguments | self.variables).items() if "pointer" in type}
        return {name: self.declared_type(name) or self.number for name in sorted(names)}

    def kept_variables(self) -> list[str]:
        """Those whose last values a rewrite keeps, although the program does not name them as outputs."""
        names = self._flow.get(Effects).kept_at_exit if self._flow and self.last.open_ended else frozenset()
        return sorted(name for name in names.difference(self.last.outputs) if not self.is_no_result(name))

    def is_no_result(self, name: str) -> bool:
        """Whether it is a constant, or a global that no other file can name."""
        declaration = self._visible.get(name, Declaration())
        return declaration.is_const or (declaration.is_private and name in self.program.context.globals)

    @property
    def is_a_library(self) -> bool:
        """Whether the code outside functions is there only to set up their globals."""
        return self.last.name == TOP and bool(self.program.context.globals) and only_sets_up(self.last)

    @property
    def last_temporaries(self) -> set[str]:
        """The translation of an expression assigns only temporaries, and leaves its value in the last."""
        assigned = (instr.dest for instr in self.last.instrs if instr.dest and not is_hidden(instr.dest))
        is_an_expression = self.last.open_ended and all(map(is_temporary, assigned))
        return set(filter(is_temporary, self.last.guesses.kept)) if is_an_expression else set()

    @lazy
    def possible_results(self) -> list[str]:
        """The variables in which a function that returns no value may be meant to leave one, such as `$v0`."""
        if self.last.name == TOP:
            return []
        guesses, assigned = self.last.guesses, {instr.dest for instr in self.last.instrs}
        return sorted(name for name in guesses.kept | guesses.shared if name in assigned)


def _written(call: Instr) -> list[object]:
    """Its constant arguments. A format that was pushed, and not written in the call, is not seen until the run."""
    return [arg.value if isinstance(arg, Const) else None for arg in call.args]


def _addressed_functions(function: Function) -> list[str]:
    instrs = (*function.instrs, *(instr for static in function.statics.values() for instr in static.setup))
    parts = (part for instr in instrs for arg in instr.args for part in subexpressions(by_value(arg)))
    return [str(part.value) for part in parts if isinstance(part, Const) and isinstance(part.value, Callee)]


def _shows_floats(instr: Instr) -> bool:
    parts = [part for arg in instr.args for part in subexpressions(arg)]
    return (
        "float" in (instr.type or "")
        or (instr.kind is Kind.CALL and instr.name in BRING_FLOATS)
        or any(isinstance(part, Const) and isinstance(part.value, float) for part in parts)
        or any(isinstance(part, Op) and part.op in (TO_FLOAT, TO_FLOAT32) for part in parts)
    )


def _summands(expr: Expr) -> list[str]:
    """The variables that may be the address in it."""
    if isinstance(expr, Op):
        return [name for operand in summands(expr) for name in _summands(operand)]
    return [expr] if isinstance(expr, str) else []


def _pointers(program: Program) -> tuple[set[str], set[str]]:
    """The names that are used as addresses, and those that an address may be computed from."""
    bases = [address[0] for instr in instructions(program) for address in accesses(instr)]
    sources: dict[str, set[str]] = {}
    passed = {name for instr in instructions(program) if instr.kind in (Kind.PARAM, Kind.CALL) for name in instr.reads}
    for function in program.functions.values():
        sources.update((name, passed | sources.get(name, set())) for name in function.params if function.name != "main")
        for instr in function.instrs:
            if instr.dest and instr.kind in (Kind.ASSIGN, Kind.PHI):
                sources.setdefault(instr.dest, set()).update(name for arg in instr.args for name in _summands(arg))
    possible = set(reachable([name for base in bases for name in _summands(base)], sources.get))
    return {base for base in bases if isinstance(base, str)}, possible
