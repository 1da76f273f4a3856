"""Writes a function as Python source.

No text of the user's gets into that source: names are numbered, and literals are looked up.
A variable is a Python local, so reading an unassigned one raises by itself.
A function that can pause is a generator. It yields the index of each instruction before it runs that, and it yields
each call for `pausing.py` to make.
"""

from collections.abc import Callable

from tacls.represent.interpreter.faults import NotUnderstood, Unassigned
from tacls.represent.interpreter.objects import Objects, declared_global
from tacls.represent.interpreter.probes import Probe
from tacls.represent.interpreter.typed_memory import cell_type
from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.expressions import (
    Address,
    Const,
    Expr,
    Named,
    Op,
    const,
    is_comparison,
    is_hidden,
    source_name,
    subexpressions,
)
from tacls.represent.ir.instructions import COMMIT, DECAF_RUNTIME, GUARD, INDIRECT, JUMPS, SPECULATE, Instr, Kind
from tacls.represent.ir.library import CALL_BACK, COPY, GIVE_HEAP_MEMORY
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.program import Function, Program
from tacls.represent.ir.storage import Storage
from tacls.represent.ir.types import I8, PLAIN, U8, Type
from tacls.represent.ir.values import Callee, Fault, Wide
from tacls.support.words import plural

# Gives the Python name of an object, or of the function or global variable with a (kind, name) key.
Namer = Callable[[object], str]


def global_key(function: Function, name: str) -> tuple[str, ...]:
    return ("static", function.name, name) if name in function.statics else ("global", name)


def _is_size(args: tuple[Expr, ...]) -> bool:
    return len(args) == 1 and isinstance(args[0], Const) and isinstance(args[0].value, int) and args[0].value >= 0


def _is_speculative(instr: Instr) -> bool:
    return instr.name in (SPECULATE, COMMIT, GUARD) and instr.kind in (Kind.UNKNOWN, Kind.BRANCH, Kind.CHOOSE)


class FunctionCompiler:
    def __init__(self, program: Program, function: Function, name_of: Namer, probe: Probe, pauses: bool) -> None:
        self._program = program
        self._function = function
        self._name_of = name_of
        self._probe = probe
        self._pauses = pauses
        self._blocks = Blocks(function)
        self._storage = Storage(function)
        self.objects = Objects(function, self._storage)
        self.addressed = self.objects.addressed
        self._semantics = function.context.semantics
        self._first_line = next((line for each, line in program.units if each is function), 0)
        self._sized = {*self._storage.sizes, *(program.sizes.keys() & function.globals)}
        self.variables = {
            name: name_of(global_key(function, name)) if name in function.globals else f"v{number}"
            for number, name in enumerate(self.objects.names)
        }
        # The Python variable that holds the object of each local that will end.
        self._holders = {
            name: self.variables[name] if name in self.addressed else f"object_{self.variables[name]}"
            for name in self.objects.lifetimes
        }
        self.accesses: dict[str, Op] = {}  # the loads, by their Python
        self.lines: list[str] = []
        self.origins: list[int | None] = []  # the instruction behind each line
        self._index: int | None = None
        self._depth = 0
        # A φ-function would have to know where a failed guard counts as coming from.
        self._speculates = Kind.PHI not in function.kinds and any(map(_is_speculative, function.instrs))
        self._compile()

    def _emit(self, *lines: str) -> None:
        self.lines += [" " * self._depth + line for line in lines]
        self.origins += [self._index] * len(lines)

    def _compile(self) -> None:
        function = self._function
        params = [f"a{number}" for number in range(len(function.params))]
        self._emit(f"def {self._name_of(('function', function.name))}({', '.join([*params, 'given=None'])}):")
        self._depth += 1
        shared = [self.variables[name] for name in self.variables if name in function.globals]
        self._emit(f"global {', '.join(['steps', *shared])}", f"at, came = 0, {self._blocks.entry}")
        for name in self.variables:
            if name not in function.globals:
                self._prepare(name)
        for name, param in zip(function.params, params, strict=True):
            self._assign(name, param)
        for name, holder in self._holders.items():
            if name not in self.addressed:
                self._emit(f"{holder} = {self.variables[name] if name in function.params else None}")
        if function.name in self._program.start:
            for name in self.variables:
                if name not in self._storage.outside:  # where an array lies makes no difference
                    key = self._name_of(name)
                    self._emit(f"if given and {key} in given: {self._assignment(name, f'given[{key}]')}")
        self._emit(*self._probe.on_entry(function), "result = None")
        if self._speculates:
            self._prepare_speculation()
        self._emit("while True:")
        self._indented(lambda: self._dispatch(0, self._blocks.count))
        self._index = None
        self._emit("if given is not None: given.locals = locals(); return result")
        how = self._name_of(f"a local variable of {function.name}, which has returned")
        self._emit(*(f"end({holder}, {how})" for holder in self._holders.values()), "return result")
        if self._pauses:
            self._emit("yield")  # never reached, but an empty function must be a generator too
        self._depth = 0
        self._emit(f"def {self._name_of(('method', function.name))}():")
        self._indented(lambda: self._emit(f"return {self._call_of(function, None)}"))
        self._emit(f"def {self._name_of(('setup', function.name))}():")
        self._depth += 1
        self._emit(f"global {', '.join(['steps', *shared])}")
        for instr in self.objects.setup:
            self._instruction(instr, 0, 0)

    def _typed(self, type: Type) -> str:
        """As the last argument of an operation on memory."""
        return "" if type == PLAIN else f", {self._name_of(cell_type(type))}"

    def _indented(self, write: Callable[[], None]) -> None:
        self._depth += 1
        write()
        self._depth -= 1

    def _prepare(self, name: str) -> None:
        variable, text = self.variables[name], self._name_of(source_name(name))
        zeroed = self._semantics.starts_at_zero
        if name in self.addressed:
            fill = 0 if zeroed or name in self._sized else None
            size = self._storage.sizes.get(name, 1)
            self._emit(f"{variable} = allocate({text}, {size}, {fill}{self._typed(self.objects.type_of(name))})")
        elif name in self._storage.outside:
            self._emit(f"{variable} = outside_array({text})")
        else:  # an assignment that never runs still makes it a local
            self._emit(f"if {zeroed}: {variable} = 0")

    def _prepare_speculation(self) -> None:
        """`saved` has the variables as each open speculation found them, and `roll_back` brings the last back."""
        names = [variable for name, variable in self.variables.items() if not is_hidden(name)]
        self._emit("saved = []", "def roll_back():", " values = saved.pop()")
        for name in names:
            self._emit(f" nonlocal {name}", f" {name} = values.get('{name}')", f" if {name} is None: del {name}")

    def _speculative(self, instr: Instr, block: int) -> None:
        outside = f"if not saved: {self._fault(f'{instr.name} has no speculate to go back to')}"
        if instr.kind is Kind.CHOOSE:  # its other edges only stand for failed guards
            self._emit(self._jump(block, None))
        elif instr.name == SPECULATE:
            self._emit("saved.append(dict(locals()))")
        elif instr.name == COMMIT:
            self._emit(outside, "saved.pop()")
        elif instr.kind is Kind.BRANCH:
            holds, fails = (self._jump(block, target) for target in instr.targets)
            holds = "; ".join([*self._probe.on_true_branch(self._function, block), holds])
            self._emit(
                f"if truth({self._expr(instr.args[0])}): {holds}", "else:", f" {outside}", f" roll_back(); {fails}"
            )

    def _dispatch(self, first: int, stop: int) -> None:
        """Find block `at` by binary search."""
        if stop - first > 1:
            middle = (first + stop) // 2
            self._emit(f"if at < {middle}:")
            self._indented(lambda: self._dispatch(first, middle))
            self._emit("else:")
            self._indented(lambda: self._dispatch(middle, stop))
        elif stop > first:
            self._block(first)
        else:
            self._emit("break")

    def _block(self, block: int) -> None:
        function, indexes, probe = self._function, self._blocks.ranges[block], self._probe
        instrs, self._index = function.instrs, indexes.start
        self._emit(*probe.on_block(function, block))
        self._emit(f"steps += {sum(instrs[index].weight for index in indexes)}", "if steps > limit: overrun()")
        for index in self._blocks.phis.get(block, ()):
            self._index = index
            self._select_phi_operand(index, block)
        if self._blocks.phis:
            self._emit(f"came = {block}")
        for self._index in indexes:
            if self._pauses:
                self._emit(f"yield {self._index}")
            self._emit(*probe.before(function, self._index))
            self._instruction(instrs[self._index], self._index, block)
            self._emit(*probe.after(function, self._index))
            if self._index != indexes[-1]:
                self._emit(*self._endings(self._index, self._index + 1))
        if instrs[indexes[-1]].kind not in JUMPS:
            self._emit(self._jump(block, None))

    def _select_phi_operand(self, index: int, block: int) -> None:
        """All φ-functions of a block read before any writes, and may pass on an unassigned value."""
        self._emit(f"phi{index} = UNDEFINED")
        for predecessor in self._blocks.predecessors[block]:
            position = self._blocks.phi_operand(index, predecessor)
            if position is not None:
                value = self._expr(self._function.instrs[index].args[position])
                self._emit(f"if came == {predecessor}:", f" try: phi{index} = {value}", " except NameError: pass")

    def _jump(self, block: int, target: str | None) -> str:
        destination = self._blocks.destination(block, target)
        if destination == self._blocks.exit:
            return "break"
        ranges = self._blocks.ranges
        return "; ".join([*self._endings(ranges[block][-1], ranges[destination].start), f"at = {destination}"])

    def _endings(self, source: int, target: int) -> list[str]:
        """For the locals whose block is left between two instructions."""
        how = self._name_of(f"a local variable of {self._function.name} whose block has ended")
        holders = ((self.variables[name], self._holders[name]) for name in self.objects.ended(source, target))
        return [f"{variable} = {holder} = {holder} and renew({holder}, {how})" for variable, holder in holders]

    def _note_place(self, index: int) -> None:
        place = self._program.place_of(self._first_line + self._function.span(index).line)
        self._emit(f"at_place({self._name_of(place)})")

    def _fault(self, message: str, kind: type[Fault] = Fault) -> str:
        return f"raise {self._name_of(kind)}({self._name_of(message)})"

    def _instruction(self, instr: Instr, index: int, block: int) -> None:
        kind, dest = instr.kind, instr.dest
        args = [] if kind in (Kind.PHI, Kind.OPAQUE, Kind.UNREAD) else [self._expr(arg) for arg in instr.args]
        if _is_speculative(instr):
            if self._speculates:
                self._speculative(instr, block)
            else:
                self._emit(self._fault("tacls cannot run speculation in a function with phi", NotUnderstood))
        elif kind is Kind.ASSIGN:
            self._assign(dest, args[0])
            value, is_own = instr.args[0], dest not in self.addressed and dest not in self._function.globals
            if dest and is_own and isinstance(value, Op) and value.op.opcode is Opcode.AS_IS and not is_hidden(dest):
                self._emit(f"if {args[0]} is UNDEFINED: del {self.variables[dest]}")  # so that a fault can name it
        elif kind is Kind.STORE:
            address = self._address(instr.args[:-1], instr.stores)
            self._emit(f"store({address}, {args[-1]}{self._typed(instr.stores)})")
        elif (
            kind is Kind.CALL and instr.name == COPY and not dest and _is_size(instr.args[2:])
        ):  # it needs no conversion
            self._emit(f"copy({', '.join(args)})", "value = 0")
        elif kind is Kind.CALL:
            self._call(instr, args, index)
        elif kind is Kind.GOTO:
            self._emit(self._jump(block, instr.targets[0]))
        elif kind is Kind.BRANCH:
            test = args[0] if is_comparison(instr.args[0]) else f"(test := {args[0]}) is True or truth(test)"
            yes, no = (self._jump(block, target) for target in instr.targets)
            yes = "; ".join([*self._probe.on_true_branch(self._function, block), yes])
            self._emit(f"if {test}: {yes}", f"else: {no}")
        elif kind is Kind.CHOOSE:
            self._emit(f"choice = choose({len(instr.targets)})")
            self._emit(*(f"if choice == {n}: {self._jump(block, to)}" for n, to in enumerate(instr.targets)))
        elif kind is Kind.RETURN:
            self._emit(f"result = {args[0]}; break" if args else "break")
        elif kind is Kind.HALT:
            self._emit("if given is None: raise Halt", "given.halted = True; break")
        elif kind is Kind.READ:
            self._assign(dest, f"read({self._name_of(instr.type)})")
        elif (kind is Kind.ALLOC and instr.name) or (kind is Kind.FREE and self._semantics.typed_memory):
            self._note_place(index)
            sizes = [args[0], "1"] if instr.name == "calloc" else args[:1]
            call = f"call_builtin({self._name_of(instr.name or 'free')}, {', '.join(sizes)})"
            self._emit(self._assignment(dest, call) if dest else call)
        elif kind is Kind.ALLOC:
            self._allocation(instr, args)
        elif kind is Kind.UNDEF or kind is Kind.PHI:
            self._assign(dest, "UNDEFINED" if kind is Kind.UNDEF else f"phi{index}")
        elif kind in (Kind.PARAM, Kind.PRINT, Kind.FREE):
            action = {Kind.PARAM: "push", Kind.PRINT: "print", Kind.FREE: "free"}[kind]
            self._emit(f"{action}({', '.join(args)})")
        elif kind is Kind.DECLARE and dest:
            variable = self.variables[dest]
            if dest in self.addressed:
                self._emit(f"{variable}.memory.clear()")
                self._emit(*[f"{variable}.memory.fill = None"] * self._semantics.typed_memory)  # `memset` may set it
            else:
                self._emit(f"{variable} = 0; del {variable}")
        elif kind is Kind.OPAQUE:
            self._emit(self._fault(f"tacls does not know what {instr.name} does, so the run stops here", NotUnderstood))
        elif kind in (Kind.UNKNOWN, Kind.UNREAD):
            self._emit(self._fault(f"tacls cannot run the operation {instr.name}", NotUnderstood))

    def _allocation(self, instr: Instr, args: list[str]) -> None:
        dest = instr.dest or ""
        is_temporary = is_hidden(dest) and self._semantics.typed_memory
        name = self._name_of("a temporary object" if is_temporary else source_name(dest))
        operands = f"{name}, {args[0]}, {args[1] if args[1:] else None}, {self._name_of(cell_type(instr.stores))}"
        if dest in self._holders and dest not in self.addressed:
            holder = self._holders[dest]
            self._emit(f"{self.variables[dest]} = {holder} = declare({holder}, {operands})")
        elif declared_global(self._function, instr) is None:
            self._assign(dest, f"allocate({operands})")

    def _call(self, instr: Instr, args: list[str], index: int) -> None:
        callee = self._program.functions.get(instr.name)
        count = len(args) if args else instr.count
        is_indirect = instr.name == INDIRECT and instr.count is not None
        if not callee and (is_indirect or instr.name == "free" or instr.name in GIVE_HEAP_MEMORY):
            self._note_place(index)
        if is_indirect or (instr.name in CALL_BACK and args and not callee):
            target, *args = args if is_indirect else [self._expr(const(Callee(instr.name))), *args]
            listed = ", ".join(args)
            call = (
                f"yield from call_pausing({target}, {listed})"
                if self._pauses
                else f"function_at({target}, {len(args)})({listed})"
            )
        elif instr.name == INDIRECT:
            call = f"method({args[0]})()"
        elif callee and count is not None and count != len(callee.params):
            self._emit(self._fault(f"{callee.name} takes {plural(len(callee.params), 'argument')}, not {count}"))
            return
        else:
            takes_pushed = not args and count != 0
            if callee:
                call = self._call_of(callee, None if takes_pushed else args)
            else:
                args = [f"*pop_arguments({DECAF_RUNTIME.get(instr.name, count)})"] if takes_pushed else args
                runtime = "call_decaf" if instr.name in DECAF_RUNTIME else "call_builtin"
                call = f"{runtime}({', '.join([self._name_of(instr.name), *args])})"
        is_own = callee or (instr.name == INDIRECT and not is_indirect)
        self._emit(f"value = yield {call}" if is_own and self._pauses else f"value = {call}")
        if instr.dest:  # compilers name the result of a procedure too, so only using it is a fault
            declared = self._semantics.mixed and instr.type
            value = f"{self._name_of(meaning(instr.conversion, self._semantics))}(value)" if declared else "value"
            self._assign(instr.dest, f"UNDEFINED if value is None else {value}")

    def _call_of(self, callee: Function, args: list[str] | None) -> str:
        """None takes the pushed arguments. Python's `f(*list)` uses C's stack, which deep recursion would overflow."""
        if args is None:
            self._emit(f"pushed = pop_arguments({len(callee.params)})")
            args = [f"pushed[{position}]" for position in range(len(callee.params))]
        return f"{self._name_of(('function', callee.name))}({', '.join(args)})"

    def _assign(self, name: str | None, value: str) -> None:
        assert name is not None
        self._emit(self._assignment(name, value))

    def _assignment(self, name: str, value: str) -> str:
        variable = self.variables[name]
        if name in self.addressed:
            return f"store({variable}, 0, {value}{self._typed(self.objects.type_of(name))})"
        return f"{variable} = {value}"

    def _address(self, operands: tuple[Expr, ...], type: Type) -> str:
        """A pointer and an index. A member is at a constant index, which saves making its address."""
        base, *index = operands
        if index and isinstance(base, str) and base in self._sized:
            base = Address(base)
        if not index and isinstance(base, Op) and base.op.opcode is Opcode.FIELD:
            struct, offset = base.args
            if isinstance(offset, Const) and isinstance(offset.value, int) and not offset.value % type.size:
                return f"{self._expr(struct)}, {offset.value // type.size}"
        return f"{self._expr(base)}, {self._expr(index[0]) if index else 0}"

    def _expr(self, expr: Expr) -> str:
        if isinstance(expr, str) and expr in self.addressed:
            return f"load({self.variables[expr]}, 0{self._typed(self.objects.type_of(expr))})"
        if isinstance(expr, str):
            return self.variables[expr]
        if isinstance(expr, Const):
            return repr(int(expr.value)) if type(expr.value) in (int, Wide) else self._name_of(expr) + ".value"
        if isinstance(expr, Named):
            return self._expr(expr.constant)
        if isinstance(expr, Address):
            return self.variables[expr.name]
        return self._operation(expr)

    def _operation(self, expr: Op) -> str:
        op = expr.op
        if op.loads:
            text = f"load({self._load_operands(expr)})"
            self.accesses[text] = expr
            return text
        if op.opcode is Opcode.AS_IS:
            return self._as_is(expr.args[0])
        operands = ", ".join(map(self._expr, expr.args))
        if op.opcode is Opcode.RETYPE:
            return operands
        if op.opcode is Opcode.LITERAL:
            return f"literal({operands})"
        compute = self._name_of(meaning(op, self._semantics))
        if op.opcode is Opcode.CONVERT and not op.is_strict:
            converted = f"{compute}(number_of({operands}))" if op.type.is_pointer else f"{compute}({operands})"
            return f"pointer_at({converted})" if op.gives.is_pointer else converted
        if op.compares and op.type.is_pointer and op.opcode not in (Opcode.EQ, Opcode.NE):
            return f"{compute}(*ordered({operands}))"
        return f"{compute}({operands})"

    def _load_operands(self, load: Op) -> str:
        type = self.objects.loaded_by(load.op)
        is_member = any(isinstance(part, Op) and part.op.opcode is Opcode.FIELD for part in subexpressions(load))
        may_be_padding = ", True" * (type in (I8, U8) and not is_member)
        return f"{self._address(load.args, type)}{self._typed(type)}{may_be_padding}"

    def _as_is(self, operand: Expr) -> str:
        """It is computed in lines of its own, before the instruction."""
        result, lacks = f"kept{len(self.lines)}", self._name_of(Unassigned)
        if isinstance(operand, Op) and operand.op.loads:
            self._emit(f"{result} = {self._load_operands(operand)}")
            value = f"load(*{result})"
        else:
            value, lacks = self._expr(operand), f"(NameError, {lacks})"
        self._emit(f"try: {result} = {value}", f"except {lacks}: {result} = UNDEFINED")
        return result
