"""Decides whether a C program can be written as a textbook would: with 32-bit integers, and one cell for each element.

It can if it has no wide integers and no structs in memory, and if each object is only used as the type that it has.
To show that, all the objects that one pointer may point to are put in one class, as Steensgaard's analysis does.
"""

from collections.abc import Iterator

from tacls.represent.interpreter.given import takes_a_command_line
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, is_hidden
from tacls.represent.ir.formats import FLOATS, SCANF
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind
from tacls.represent.ir.library import LIBRARY
from tacls.represent.ir.meanings import evaluate
from tacls.represent.ir.opcodes import Opcode
from tacls.represent.ir.program import TOP, Function, Program, Semantics
from tacls.represent.ir.types import F32, F64, I8, I32, PLAIN, Type
from tacls.represent.ir.values import Callee, Wide
from tacls.support.caching import Memo

# The library functions that take memory and can work on cells, with the type of the cells.
_ON_CELLS = {"getarray": I32, "putarray": I32, "getfarray": F32, "putfarray": F32, "printf": I8, "putf": I8, "puts": I8}
_NUMBERS = frozenset({"void", "bool", "char", "int", "float", "double"})


class _NeedsBytes(Exception):
    pass


def fits_cells(program: Program) -> bool:
    try:
        _Inference(program).check()
    except _NeedsBytes:
        return False
    return True


def narrowed(expr: Expr, semantics: Semantics) -> Expr:
    """With a plain number for each `int` or float that is computed from wide constants, as `(int) sizeof a` is."""
    if not isinstance(expr, Op):
        return expr
    if expr.op.type.is_wide and (value := evaluate(expr, {}, semantics)) and not isinstance(value.value, Wide):
        return value
    return Op(expr.op, tuple(narrowed(arg, semantics) for arg in expr.args))


def _require(holds: object) -> None:
    if not holds:
        raise _NeedsBytes


def _allocates_before_use(top: Function) -> bool:
    """Whether each global array is made once, before anything names it."""
    named: set[str | None] = set()
    for instr in top.instrs:
        if instr.kind is Kind.ALLOC and instr.dest in top.globals and instr.dest in named:
            return False
        named.update((instr.dest, *instr.reads))
    return True


class _Objects:
    """A class of objects."""

    def __init__(self) -> None:
        self._parent = self
        self._cell: Type | None = None
        self._held: _Objects | None = None  # what their cells point to

    @property
    def _root(self) -> "_Objects":
        root = self
        while root._parent is not root:
            root._parent = root._parent._parent
            root = root._parent
        return root

    def used_as(self, cell: Type) -> "_Objects":
        root, cell = self._root, I32 if cell == PLAIN else cell.bare
        _require(root._cell in (None, cell) and not cell.is_wide)
        root._cell = cell
        return root

    @property
    def held(self) -> "_Objects":
        root = self._root
        root._held = root._held or _Objects()
        return root._held

    def join(self, other: "_Objects") -> None:
        mine, theirs = self._root, other._root
        if mine is not theirs:
            theirs._parent = mine
            if theirs._cell:
                mine.used_as(theirs._cell)
            if mine._held and theirs._held:
                mine._held.join(theirs._held)
            else:
                mine._held = mine._held or theirs._held


class _Inference:
    _function: Function

    def __init__(self, program: Program) -> None:
        self._program = program
        self._targets: Memo[tuple[str, str], _Objects] = Memo(lambda _: _Objects())  # by function and variable
        self._results: Memo[str, _Objects] = Memo(lambda _: _Objects())
        self._global_types = dict(program.context.global_types)
        self._read: set[str] = set()
        self._has_literals = self._compares_pointers = False

    def check(self) -> None:
        _require(TOP not in self._program.functions or _allocates_before_use(self._program.functions[TOP]))
        for function in self._program.functions.values():
            self._function = function
            _require("long" not in function.param_types.values() and not takes_a_command_line(function))
            for name, static in function.statics.items():
                _require(not static.setup and not static.type.is_wide)
                for value in (static.zero, *static.cells.values()):
                    self._targets_of(value)
                if static.size is not None:
                    self._variable(name).used_as(static.type)
            for instr in function.instrs:
                self._instruction(instr)
        _require(not (self._has_literals and self._compares_pointers))  # each use of a string makes its cells anew

    def _variable(self, name: str) -> _Objects:
        is_shared = name in self._function.globals and name not in self._function.statics
        return self._targets["" if is_shared else self._function.name, name]

    def _instruction(self, instr: Instr) -> None:
        kind, semantics = instr.kind, self._program.context.semantics
        if kind in (Kind.NOP, Kind.DECLARE):
            return
        _require(kind is not Kind.FREE and not (kind is Kind.ALLOC and instr.name))
        args = [self._targets_of(narrowed(arg, semantics)) for arg in instr.args]
        self._read.update(instr.reads)
        if instr.dest and is_hidden(instr.dest) and instr.dest in self._read:  # it now stands for another value
            self._read.remove(instr.dest)
            self._targets.pop((self._function.name, instr.dest), None)
        dest = self._variable(instr.dest) if instr.dest else _Objects()
        if kind is Kind.ASSIGN:
            dest.join(args[0])
        elif kind is Kind.ALLOC:
            dest.used_as(instr.stores)
        elif kind is Kind.STORE:
            args[0].used_as(instr.stores).held.join(args[-1])
        elif kind is Kind.RETURN and args:
            self._results[self._function.name].join(args[0])
        elif kind is Kind.CALL and (callee := self._program.functions.get(instr.name)):
            dest.join(self._results[callee.name])
            for param, arg in zip(callee.params, args, strict=False):
                self._targets[callee.name, param].join(arg)
        elif kind is Kind.CALL:
            self._library_call(instr, args)

    def _library_call(self, call: Instr, args: list[_Objects]) -> None:
        _require(call.name != INDIRECT and not call.name.startswith("__builtin"))
        if call.name in _ON_CELLS:
            for arg, objects in zip(call.args, args, strict=True):
                if not isinstance(arg, Const):
                    objects.used_as(_ON_CELLS[call.name])
        elif call.name == "scanf":
            for objects, cell in zip(args[1:], _scanned(call.args[0]), strict=False):
                objects.used_as(cell)
        elif signature := LIBRARY.get(call.name):
            _require(_NUMBERS.issuperset((signature.result, *signature.params)))

    def _targets_of(self, expr: Expr) -> _Objects:
        """What the value may point to."""
        if isinstance(expr, str):
            return self._variable(expr)
        if isinstance(expr, Named):
            return self._targets_of(expr.constant)
        if isinstance(expr, Const):
            _require(not isinstance(expr.value, Wide | Callee))
            return _Objects()
        if isinstance(expr, Address):
            static = self._function.statics.get(expr.name)
            cell = static.type if static else self._function.types.get(expr.name) or self._global_types.get(expr.name)
            objects = _Objects().used_as(cell) if cell else _Objects()
            objects.held.join(self._variable(expr.name))
            return objects
        return self._operation(expr)

    def _operation(self, expr: Op) -> _Objects:
        op, opcode = expr.op, expr.op.opcode
        _require(opcode not in (Opcode.FIELD, Opcode.DISTANCE))
        _require(opcode is not Opcode.AS_IS or isinstance(expr.args[0], str))
        _require(not op.type.is_wide and not op.gives.is_wide)
        first, *_ = map(self._targets_of, expr.args)
        if op.loads:
            return first.used_as(op.type).held
        if opcode is Opcode.ROW:
            return first.used_as(op.type)
        if opcode is Opcode.LITERAL:
            self._has_literals = True
            return first.used_as(I8)
        if opcode is Opcode.CONVERT:
            _require(not op.type.is_pointer and (op.gives.is_float or op.gives.bare in (PLAIN, I8)))
        self._compares_pointers |= op.compares and op.type.is_pointer
        return first if opcode in (Opcode.RETYPE, Opcode.KEEP, Opcode.AS_IS) else _Objects()


def _scanned(format: Expr) -> Iterator[Type]:
    """The types that `scanf` stores."""
    format = format.constant if isinstance(format, Named) else format
    if not isinstance(format, Const) or not isinstance(format.value, str):
        raise _NeedsBytes
    for step in SCANF.finditer(format.value):
        letter, length = step["letter"][:1], step["length"]
        if letter in FLOATS and not step["skipped"]:
            yield F32 if length == "h" else F64
        elif letter != "%" and not step["skipped"]:
            _require(length in ("", "hh"))
            yield I8 if letter in "cs[" or length else I32
