"""The globals and statics of a function that runs on its own. Earlier calls may have left any values in them."""

from collections.abc import Container, Hashable, Iterator, Mapping
from typing import NamedTuple

from tacls.compare.running.declarations import Declaration, local_declarations
from tacls.compare.running.interface import Interface, reached_from
from tacls.compare.running.trial import OTHER
from tacls.compare.running.trial_machine import shown
from tacls.represent.interpreter.compiler import global_key
from tacls.represent.ir.blocks import Blocks
from tacls.represent.ir.expressions import source_name, subexpressions
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import TOP, Function
from tacls.represent.ir.storage import accesses, addressed_names, element
from tacls.represent.ir.values import Pointer, Role, Value

Key = tuple[str, ...]  # by which the interpreter knows a global or a static


class Lasting(NamedTuple):
    """A variable of one program that outlives a call."""

    key: Key
    declaration: Declaration
    type: str  # of its value, or of its cells
    is_array: bool
    first: Hashable  # what it starts with; None if that leads to other memory
    is_used: bool  # by a function that the run can come to
    may_change: bool
    is_carried: bool  # a call may use what an earlier call left in it

    @property
    def remembers(self) -> bool:
        return self.may_change and self.is_carried

    @property
    def is_public(self) -> bool:
        """Whether code in another file may read and assign it."""
        return not self.declaration.is_const and not self.declaration.is_private


class Shared(NamedTuple):
    """What becomes of the lasting variables of two programs."""

    made_up: Mapping[str, Lasting] = {}  # both programs start with the same made-up values in these
    compared: tuple[str, ...] = ()  # at the end
    unmatched: tuple[str, ...] = ()  # if there are any, every run starts from the first values
    constant: tuple[str, ...] = ()  # AFTER's own globals, which none of its functions changes


def lasting_name(key: Key) -> str:
    """`g` for a global, and `f.n` for the static n of the function f."""
    return ".".join(key[1:])


def lasting_variables(interface: Interface, first_values: Mapping[Key, Value]) -> dict[str, Lasting]:
    program, found = interface.program, {}
    functions = [function for name, function in program.functions.items() if name != TOP]
    reached = reached_from(program, [interface.last.name])
    users: dict[Key, list[Function]] = {}
    for function in functions:
        addressed = {name for instr in function.instrs for name in addressed_names(instr)}
        for name in function.globals & {*function.names, *addressed}:
            users.setdefault(global_key(function, name), []).append(function)
    for key, value in sorted(first_values.items()):
        name, own = key[-1], users.get(key, [])
        if name in program.tables:
            continue
        is_static = key[0] == "static"
        declarations = local_declarations(program, program.functions[key[1]]) if is_static else interface.declarations
        declaration, is_array = declarations.get(name, Declaration()), isinstance(value, Pointer)
        is_assigned = any(instr.dest == name for function in own for instr in function.instrs)
        is_address = declaration.is_pointer or declaration.type == OTHER
        is_address |= is_assigned if is_array else "pointer" in interface.type_of(name)
        # Through an address that it holds, a call may use and change what it does not name.
        leads_on = _leads_on(name, value)
        found[lasting_name(key)] = Lasting(
            key,
            declaration,
            declaration.type or interface.number,
            is_array,
            None if is_address else _description(name, value),
            any(function.name in reached for function in own),
            leads_on or (not declaration.is_const and any(_may_change(function, name, is_array) for function in own)),
            leads_on or any(_is_carried(function, name, is_array) for function in own),
        )
    return found


def shared_by(
    before: Mapping[str, Lasting], after: Mapping[str, Lasting], given: Container[str], same_language: bool
) -> Shared:
    """`given` names those that get their values in another way."""
    matched, unmatched, constant, compared = {}, [], [], []
    for name in sorted({*before, *after}):
        old, new = before.get(name), after.get(name)
        if old and old.is_public and _can_end_alike(old, new, same_language):
            compared.append(name)
        if name in given or not any(each and each.is_used for each in (old, new)):
            continue
        if old and (old.is_public or old.remembers):
            if new and _can_start_alike(old, new):
                matched[name] = old
            else:
                unmatched.append(name)
        elif new and new.remembers:
            unmatched.append(name)
        elif new and new.is_public and not new.may_change:
            constant.append(name)
    # An unmatched variable may stand in for a matched one, or depend on it. Made-up values would break that.
    made_up = {} if unmatched else matched
    return Shared(made_up, tuple(dict.fromkeys((*compared, *made_up))), tuple(unmatched), tuple(constant))


def _can_start_alike(old: Lasting, new: Lasting) -> bool:
    is_alike = (old.type, old.is_array, old.first) == (new.type, new.is_array, new.first)
    is_left_over = not (old.is_public or new.may_change or new.is_carried)  # only its declaration is still there
    return is_alike and old.first is not None and not new.declaration.is_const and not is_left_over


def _can_end_alike(old: Lasting, new: Lasting | None, same_language: bool) -> bool:
    """A compiler may rename a global, or lay an array out in another way."""
    if new is None:
        return same_language and old.may_change
    return same_language or not (old.is_array or new.is_array)


def _leads_on(name: str, value: Value) -> bool:
    """Whether it is, or holds, the address of other memory that can be changed."""
    is_own = isinstance(value, Pointer) and value.memory.name == source_name(name)
    held = value.memory.cells.values() if isinstance(value, Pointer) and is_own else [value]
    return any(isinstance(each, Pointer) and each.memory.role is not Role.LITERAL for each in held)


def _description(name: str, value: Value) -> Hashable:
    if not isinstance(value, Pointer):
        return shown(value)
    memory = value.memory
    if memory.name != source_name(name) or any(isinstance(cell, Pointer) for cell in memory.cells.values()):
        return None
    fill = None if memory.fill is None else shown(memory.fill)
    cells = frozenset((offset, shown(cell)) for offset, cell in memory.cells.items() if shown(cell) != fill)
    return memory.size and memory.size // memory.width, value.offset, fill, cells


def _uses(instr: Instr, name: str) -> int:
    return sum(part == name for arg in instr.args for part in subexpressions(arg)) if name in instr.reads else 0


def _indexed(instr: Instr) -> Iterator[object]:
    """The arrays whose elements it loads, and last the one whose element it stores."""
    return (element(address[0], address[-1])[0] for address in accesses(instr))


def _may_change(function: Function, name: str, is_array: bool) -> bool:
    for instr in function.instrs:
        if instr.dest == name or name in addressed_names(instr):
            return True
        if is_array and name in instr.reads:
            loaded = list(_indexed(instr))[: -1 if instr.kind is Kind.STORE else None]
            if _uses(instr, name) > loaded.count(name):  # it is stored into, or its address goes elsewhere
                return True
    return False


def _is_carried(function: Function, name: str, is_array: bool) -> bool:
    """Whether the value on entry may be used for anything but the variable's own next value."""
    blocks = Blocks(function)
    seen, pending = {blocks.exit}, list(blocks.successors[blocks.entry])
    while pending:
        if (block := pending.pop()) in seen:
            continue
        seen.add(block)
        for instr in (function.instrs[index] for index in blocks.ranges[block]):
            is_stored_into = is_array and instr.kind is Kind.STORE and list(_indexed(instr))[-1] == name
            is_update = is_stored_into or (instr.dest == name and instr.kind is Kind.ASSIGN)
            if name in addressed_names(instr) or (name in instr.reads and not is_update):
                return True
            if instr.dest == name and name not in instr.reads:
                break
        else:
            pending += blocks.successors[block]
    return False
