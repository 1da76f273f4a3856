"""What expressions and simple instructions do to a state."""

from collections.abc import Sequence
from typing import NamedTuple

from tacls.analyse.paths.conditions import test_of
from tacls.analyse.paths.log import Fault, Log, Mistake
from tacls.analyse.paths.memory import Contents, Owner
from tacls.analyse.paths.outline import Outline
from tacls.analyse.paths.state import State
from tacls.analyse.paths.values import (
    Activation,
    Event,
    Lifetime,
    Null,
    Object,
    Place,
    Pointer,
    Symbol,
    Term,
    Value,
    as_pointer,
    base_of,
    moved,
)
from tacls.represent.ir import values as run_time
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const, is_hidden
from tacls.represent.ir.instructions import Instr
from tacls.represent.ir.meanings import meaning
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import TOP
from tacls.represent.ir.types import I32, PLAIN, POINTER, Type
from tacls.represent.ir.values import Callee

_LARGEST_TERM = 10  # operators and symbols
_LARGEST_ALLOCATION = 2**31  # bytes. A larger one may be meant to fail


class PathEnds(Exception):
    """A run stops at this instruction."""


class Round(NamedTuple):
    loop: object  # tells apart the times that one loop is entered
    number: int


class Shared:
    """What all the activations of one walk have in common."""

    def __init__(self, starts_program: bool) -> None:
        self.starts_program = starts_program
        self.log = Log()
        self.time = 0  # the work that has been done
        self.lasting: dict[object, Object] = {}  # globals, statics and string literals
        self.texts: dict[Owner, str] = {}  # of those literals
        self.rounds: list[Round] = []  # of the loops that are running, outermost first

    def may_choose_input(self, state: State) -> bool:
        run = state.run
        if run is None or run.has_supposed or not state.is_sure:
            return False
        return all(each.loop is not run.summarised_loop for each in self.rounds)


class Steps:
    """For one activation. `at` is the instruction that is running."""

    def __init__(self, shared: Shared, outline: Outline, activation: Activation) -> None:
        self.shared, self.outline, self.activation = shared, outline, activation
        self.function = function = outline.function
        self.at = 0
        self._semantics = function.context.semantics
        self._in_memory = function.globals | outline.addressed

    @property
    def event(self) -> Event:
        return Event(self.activation, self.at, self.shared.time)

    def evaluate(self, expr: Expr, state: State) -> Value:
        if isinstance(expr, str):
            return state.resolved(self._read(expr, state))
        if isinstance(expr, Op):
            return self._operation(expr, state)
        if isinstance(expr, Address):
            return self._address(expr.name, state)
        value = (expr.constant if isinstance(expr, Named) else expr).value
        if isinstance(value, int):
            return int(value) or Null(self.event)
        if isinstance(value, str):
            return value if isinstance(value, Callee) else self._literal(value)
        return const(value)

    def _literal(self, text: str) -> Pointer:
        if (Const, text) not in self.shared.lasting:
            literal = self.shared.lasting[Const, text] = Object(Lifetime.PROGRAM, "", is_public=True)
            self.shared.texts[literal] = text
        return Pointer(self.shared.lasting[Const, text], 0)

    def _operation(self, expr: Op, state: State) -> Value:
        op, values = expr.op, [self.evaluate(arg, state) for arg in expr.args]
        if op.loads:
            address = _element(values, op.type)
            return state.resolved(self.load(self.used(address, expr.args[0], state), address, op.type, state))
        if op.stays_inside:
            return moved(values[0], _distance(op, values))
        if op.opcode is Opcode.AS_IS or op.opcode is Opcode.LITERAL:
            return values[0]
        if op.type.is_float or op.gives.is_float or Const in map(type, values):
            return self._on_floats(op, values)
        if op.opcode is Opcode.CONVERT and (op.gives.is_pointer or op.type.is_pointer):
            state.memory.expose(values)
            return values[0] if values[0] == 0 else Symbol()
        if any(isinstance(each, Pointer | Callee) for each in values) or op.opcode is Opcode.DISTANCE:
            return self._on_pointers(op, values, state)
        return self._on_integers(op, values, state)

    def _on_integers(self, op: Operator, values: list[Value], state: State) -> Value:
        if op.opcode.on_integers is None:
            return Symbol()
        size = sum(each.size if isinstance(each, Term) else isinstance(each, Symbol) for each in values)
        if not size:
            return self._computed(op, values)
        if op.opcode is Opcode.CONVERT and _holds_all(op.gives, op.type):
            return values[0]
        return state.resolved(Term(op, tuple(values), size + 1)) if size < _LARGEST_TERM else Symbol()

    def _on_floats(self, op: Operator, values: list[Value]) -> Value:
        numbers = [each.value if isinstance(each, Const) else each for each in values]
        known = [float(each) if op.type.is_float else each for each in numbers if isinstance(each, int | float)]
        return self._computed(op, known) if len(known) == len(values) else Symbol()

    def _computed(self, op: Operator, operands: Sequence[object]) -> Value:
        try:
            result = meaning(op, self._semantics)(*operands)
        except run_time.Fault:  # C does not say what happens, and it may go on
            return Symbol()
        return const(result) if isinstance(result, float) else int(result)

    def _on_pointers(self, op: Operator, values: list[Value], state: State) -> Value:
        left, right = as_pointer(values[0]), as_pointer(values[:2][-1])
        if op.opcode in (Opcode.NOT, Opcode.TEST):
            return self._on_integers(op, [self.truth(values[0])], state)
        if left.base is right.base and left.offset is not None and right.offset is not None:
            width = values[-1]
            if op.compares:
                return self._computed(op, [left.offset, right.offset])
            if op.opcode is Opcode.DISTANCE and isinstance(width, int) and width:
                return (left.offset - right.offset) // (width * op.type.size)
        if op.opcode in (Opcode.EQ, Opcode.NE):
            if 0 in values:
                return self._on_integers(op, [self.truth(each) for each in values], state)
            if all(isinstance(each, Callee) for each in values):
                return int((values[0] == values[1]) == (op.opcode is Opcode.EQ))
            if _are_apart(left, right, state):
                return int(op.opcode is Opcode.NE)
        elif not op.compares and op.opcode is not Opcode.DISTANCE:
            state.memory.expose(values)
        return Symbol()

    def truth(self, value: Value) -> Value:
        """A number that is zero if the value is."""
        if isinstance(value, Pointer):
            return 1 if isinstance(value.base, Object) else Symbol()
        if isinstance(value, Const):
            return int(value.value != 0)
        return 1 if isinstance(value, Callee) else value

    # Variables

    def _read(self, name: str, state: State) -> Value:
        if name not in self._in_memory:
            value = state.variables.get(name)
            return state.variables.setdefault(name, Symbol()) if value is None else value
        address = self._address(name, state)
        if self._is_lasting_array(name):
            return address
        return self.load(self._owner(address), address, self._type_of(name), state)

    def assign(self, name: str, value: Value | None, state: State) -> None:
        """None takes its value away."""
        if name in self._in_memory:
            address = self._address(name, state)
            state.memory.store(self._owner(address), 0, self._type_of(name), Symbol() if value is None else value)
            return
        state.memory.drop(state.variables.pop(name, None))
        if value is not None:
            state.variables[name] = value

    def _address(self, name: str, state: State) -> Value:
        function = self.function
        if name not in function.globals:
            return state.variables.setdefault(f"&{name}", Symbol())
        key = (function.name, name) if name in function.statics else name
        if key not in self.shared.lasting:
            addressed = self.outline.addressed if name in function.statics else function.context.addressed_globals
            is_public = name in addressed or self._is_lasting_array(name)
            self.shared.lasting[key] = Object(Lifetime.PROGRAM, name, is_public=is_public)
        return Pointer(self.shared.lasting[key], 0)

    def _is_lasting_array(self, name: str) -> bool:
        function = self.function
        if name in function.statics:
            return function.statics[name].size is not None
        return name in function.context.global_arrays and name in function.globals

    def _type_of(self, name: str) -> Type:
        """A variable whose address is never taken is always read as it was written, so any type will do."""
        function = self.function
        if name in function.statics and function.statics[name].type != PLAIN:
            return function.statics[name].type.bare
        is_global = name in function.globals and name not in function.statics
        return (self.outline.global_types if is_global else function.types).get(name, POINTER).bare

    @staticmethod
    def _owner(address: Value) -> Owner:
        base = as_pointer(address).base
        assert not isinstance(base, int)
        return base

    def begin(self, name: str, state: State) -> None:
        """Gives memory to a variable whose address is taken."""
        made = Object(Lifetime.LOCAL, name, self.event, self._type_of(name).size)
        state.variables[f"&{name}"], state.memory.contents[made] = Pointer(made, 0), Contents()

    def end(self, name: str, state: State) -> None:
        address = state.variables.pop(f"&{name}" if name in self.outline.addressed else name, None)
        if isinstance(address, Pointer) and isinstance(address.base, Object):
            state.memory.end(address.base, self.event)

    def start_as_zero(self, name: str, state: State) -> None:
        owner = self._owner(self._address(name, state))
        state.memory.contents[owner] = Contents(rest=Null(self.event, variable=name))

    def start_statics(self, state: State) -> None:
        """Only if the walk has seen every call since the program began."""
        function = self.function
        if any(static.setup for static in function.statics.values()):  # it is not followed, and may point to a global
            state.memory.expose_lasting()
            return
        if state.started is None or function.name in state.started:
            return
        state.started |= {function.name}
        for name, static in function.statics.items():
            if not static.cells:
                self.start_as_zero(name, state)
            elif static.size is None:
                self.assign(name, self.evaluate(static.cells[0], state), state)

    # Memory

    def used(self, address: Value, pointer: Expr, state: State) -> Owner:
        """Checks a pointer that is dereferenced, and gives what it points to."""
        base = as_pointer(address).base
        base = as_pointer(state.resolved(base)).base if isinstance(base, Symbol) else base
        if isinstance(base, int):
            cause = base.event if isinstance(base, Null) else self.event
            self.shared.log.add(Fault(Mistake.NULL, self.event, base, cause, pointer), state)
            raise PathEnds
        if gone := state.memory.of(base).gone:
            is_local = isinstance(base, Object) and base.lifetime is Lifetime.LOCAL
            mistake = Mistake.USE_AFTER_BLOCK if is_local else Mistake.USE_AFTER_FREE
            self.shared.log.add(Fault(mistake, self.event, base, gone, pointer), state)
            return Symbol()
        self.shared.log.passes((*self.activation.calls, self.at), pointer)
        if isinstance(base, Symbol) and base not in state.facts:  # a run goes on only if it is not null
            test_of(base).assume(state.facts, True, self.event)
        return base

    def load(self, owner: Owner, address: Value, type: Type, state: State) -> Value:
        offset, text = as_pointer(address).offset, self.shared.texts.get(owner)
        if text is not None and text.isascii() and type.size == 1 and offset is not None and 0 <= offset <= len(text):
            return ord((text + "\0")[offset])
        return state.memory.load(owner, offset, type.bare)

    def store(self, instr: Instr, state: State) -> None:
        *operands, value = [self.evaluate(arg, state) for arg in instr.args]
        address = _element(operands, instr.stores)
        owner = self.used(address, instr.args[0], state)
        state.memory.store(owner, as_pointer(address).offset, instr.stores.bare, value)

    def make_array(self, instr: Instr, state: State) -> None:
        name, (count, *fill) = instr.dest or "", [self.evaluate(arg, state) for arg in instr.args]
        rest = Null(self.event) if fill == [0] else None
        if self._is_lasting_array(name):  # it has been there from the start
            return
        has_block = name in self.outline.lifetimes or not (is_hidden(name) or self.function.name == TOP)
        size = count * instr.stores.size if isinstance(count, int) else 0
        made = Object(Lifetime.LOCAL if has_block else Lifetime.TEMPORARY, name, self.event, size)
        if has_block and isinstance(old := base_of(state.variables.get(name, 0)), Object):
            state.memory.clear(old)  # a jump back to its declaration finds the same array
            return
        state.memory.contents[made] = Contents(rest=rest)
        self.assign(name, Pointer(made, 0), state)

    def allocate(self, name: str, size: Value, contents: Contents, state: State) -> Value:
        """It is taken to succeed, since few programs are wrong for not checking that."""
        if isinstance(size, int) and not 0 <= size < _LARGEST_ALLOCATION:
            state.memory.expose(cell.value for cell in contents.cells.values())
            return Symbol()
        made = Object(Lifetime.HEAP, name, self.event, size if isinstance(size, int) else 0)
        state.memory.contents[made] = contents
        return Pointer(made, 0)

    def free(self, address: Value, pointer: Expr, state: State) -> None:
        base = as_pointer(address).base
        gone = None if isinstance(base, int) else state.memory.of(base).gone
        if isinstance(base, Object) and base.lifetime is not Lifetime.HEAP:
            self.shared.log.passes(self.event.place, pointer)
            raise PathEnds
        # What main has lost track of may well be NULL, which can be freed any number of times.
        may_be_null = self.shared.starts_program and isinstance(base, Symbol) and base not in state.facts
        if gone and not may_be_null:
            self.shared.log.add(Fault(Mistake.DOUBLE_FREE, self.event, base, gone, pointer), state)
            return
        self.shared.log.passes(self.event.place, pointer)
        if not isinstance(base, int):
            state.memory.end(base, self.event)

    def find_leaks(self, state: State, holders: dict[object, str]) -> list[Place]:
        """`holders` names the variables that have just lost their values, by what those point to.

        Gives the places that allocated the memory.
        """
        self.shared.time += state.size // 8
        places = []
        for lost in state.memory.collect(state.held()):
            assert lost.made
            places.append(lost.made.place)
            self.shared.log.add(Fault(Mistake.LEAK, self.event, lost, lost.made, holder=holders.get(lost, "")), state)
        return places

    def holders(self, names: list[str], state: State) -> dict[object, str]:
        found: dict[object, str] = {}
        for name in names:
            value = state.variables.get(name)
            if name.startswith("&") and isinstance(value, Pointer) and isinstance(value.base, Object):
                cell = state.memory.of(value.base).cells.get(0)
                name, value = name[1:], cell.value if cell else None
            if isinstance(value, Pointer) and not is_hidden(name):
                found.setdefault(base_of(value), name)
        return found


def _element(operands: list[Value], type: Type) -> Value:
    """The address of a load or a store."""
    if len(operands) == 1:
        return operands[0]
    base, index = operands
    return moved(base, index * type.size if isinstance(index, int) else None)


def _distance(op: Operator, operands: list[Value]) -> int | None:
    bytes = op.type.size if op.opcode is Opcode.ROW else 1
    if op.opcode is Opcode.RETYPE:
        return 0
    for factor in operands[1:]:
        if not isinstance(factor, int):
            return None
        bytes *= factor
    return bytes


def _holds_all(new: Type, old: Type) -> bool:
    new, old = (I32 if each.bare == PLAIN else each for each in (new, old))
    if not (new.is_integer and old.is_integer):
        return False
    return new.bits >= old.bits if new.is_unsigned == old.is_unsigned else old.is_unsigned and new.bits > old.bits


def _are_apart(a: Pointer, b: Pointer, state: State) -> bool:
    """The end of one object may be the start of the next, memory is used again, and equal strings may be shared."""

    def is_inside(pointer: Pointer) -> bool:
        base, offset = pointer
        is_alive = isinstance(base, Object) and bool(base.name) and not state.memory.of(base).gone
        return is_alive and isinstance(base, Object) and offset is not None and 0 <= offset < (base.size or 1)

    if a.base is b.base:
        return False
    for one, other in ((a, b), (b, a)):
        if isinstance(one.base, Object) and is_inside(one):
            is_unknown = isinstance(other.base, Symbol) and other.offset == 0 and not state.memory.of(other.base).gone
            if is_inside(other) or (is_unknown and not state.memory.of(one.base).is_exposed):
                return True
    return False
