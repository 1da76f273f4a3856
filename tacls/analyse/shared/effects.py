"""What instructions may read and write besides the variables that they name.

A load depends on a made-up variable for the memory that it reads, which stores and calls may write.
So analyses need no other notion of memory. A member such as `p->x` has one of its own, which a store to `p->y` leaves
alone. That says something only while p stays the same, which any fact about `p->x` needs anyway.
In an informed flow, a call does only what its summary allows.
"""

from typing import NamedTuple

from tacls.analyse.shared.aliases import UNKNOWN, Aliases, Origins
from tacls.analyse.shared.call_sites import Call, informed_calls, named_memory
from tacls.analyse.shared.call_summary import Effect, public_name
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Address, Expr, Op, is_hidden, is_temporary, subexpressions
from tacls.represent.ir.instructions import CALLS, Kind
from tacls.represent.ir.program import TOP
from tacls.represent.ir.storage import Access, Storage, is_local_object
from tacls.support.caching import Memo, lazy

_LIKE_CALLS = CALLS | {Kind.UNREAD}
_WRITE_ANYTHING = frozenset({Kind.UNREAD, Kind.OPAQUE})
# The globals and statics that a function cannot name, though its callees can, count as one piece of memory.
_OUT_OF_SIGHT: Origins = frozenset({" out of sight"})
_MOST_MEMBERS = 256  # that have a made-up variable of their own


class Touched(NamedTuple):
    """What a call may read, or write, in its caller's terms."""

    variables: frozenset[str]
    memory: Origins


class Effects:
    def __init__(self, flow: Flow) -> None:
        self._function = function = flow.function
        self.storage = storage = Storage(function)
        # Variables that something other than an assignment to them can change.
        self.shared = function.globals.difference(storage.outside, flow.conventions.constants) | storage.addressed
        # The tables show an opaque statement reading its operands. It may read more, so no fix relies on that.
        self._read_anything = {Kind.UNREAD, Kind.OPAQUE} if flow.is_cautious else {Kind.UNREAD}
        self._memory_instrs = [index for index, instr in enumerate(flow.instrs) if instr.touches_memory]
        # In the same way, only the tables trust that an unknown operator changes nothing but its result.
        self._like_calls = {
            index
            for index in self._memory_instrs
            if flow.instrs[index].kind in _LIKE_CALLS and (flow.is_cautious or not flow.instrs[index].only_computes)
        }
        # The calls whose summaries say what they may do.
        self.known_calls = {at: call for at, call in flow.get(informed_calls).items() if not call.summary.is_unknown}
        self._overlapping: Memo[Origins, frozenset[str]] = Memo(self._names_overlapping)
        self._objects_in: Memo[Origins, list[str]] = Memo(self._objects_overlapping)

    @lazy
    def aliases(self) -> Aliases:
        return Aliases(self._function, self.storage)

    @lazy
    def _memories(self) -> dict[Origins, str]:
        instrs = self._function.instrs
        loads = (op for index in self._memory_instrs for op in instrs[index].operations if op.op.loads)
        origins = dict.fromkeys(self.aliases.accessed(load.args) for load in loads)
        for index, call in self.known_calls.items():
            if call.summary.is_pure and (memory := self.read_by_call(index).memory):
                origins[memory] = None
        return {origin: f" memory{number}" for number, origin in enumerate(origins)}

    @lazy
    def members(self) -> dict[tuple[Expr, range], str]:
        """The made-up variables of the members that are loaded."""
        instrs = self._function.instrs if self.storage.has_pointer_types else []
        loads = (op for instr in instrs for op in instr.operations if op.op.loads)
        places = dict.fromkeys(filter(None, (Access.of_load(load).member for load in loads)))
        return {place: f" member{number}" for number, place in zip(range(_MOST_MEMBERS), places, strict=False)}

    @lazy
    def _members_in(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for (base, _), name in self.members.items():
            found.setdefault(self._memories[self.aliases.accessed((base,))], []).append(name)
        return found

    def memory_of(self, load: Op) -> str:
        return self._memories[self.aliases.accessed(load.args)]

    def _narrowest_memory_of(self, load: Op) -> str:
        member = Access.of_load(load).member if self.members else None
        return (member and self.members.get(member)) or self.memory_of(load)

    def inputs_of(self, expr: Expr) -> list[str]:
        """The variables and memories whose change would change the expression's value."""
        parts = list(subexpressions(expr))
        names = [part for part in parts if isinstance(part, str)]
        if self.storage.has_pointer_types:  # each time that x is declared, `&x` is another address
            names += [
                part.name for part in parts if isinstance(part, Address) and part.name not in self._function.globals
            ]
        return names + [self._narrowest_memory_of(part) for part in parts if isinstance(part, Op) and part.op.loads]

    def inputs_of_call(self, index: int) -> set[str]:
        """The variables and memories whose change could change the result of a pure call, its arguments included."""
        variables, memory = self.read_by_call(index)
        arguments = (name for each in self.known_calls[index].arguments or () for name in self.inputs_of(each))
        return {*variables, *arguments, *([self._memories[memory]] if memory else ())}

    def read_by_call(self, index: int) -> Touched:
        call = self.known_calls[index]
        return self._touched(call, call.summary.reads, call.summary.loads)

    def written_by_call(self, index: int) -> Touched:
        call = self.known_calls[index]
        return self._touched(call, call.summary.writes, call.summary.stores)

    def _touched(self, call: Call, names: frozenset[str], memory: Origins) -> Touched:
        own, origins = self._own_names, named_memory(memory)
        is_unseen = any(origin[0] == "&" and origin[1:] not in own for origin in origins) or not own.keys() >= names
        if origins != memory:
            origins |= call.passed(memory, self.aliases)
        if self._function.statics:
            origins |= {f"&{own[origin[1:]]}" for origin in origins if origin[0] == "&" and origin[1:] in own}
        variables = (own[name] for name in names if name in own)
        # A name that is only guessed to be shared may be a register, which any call could use.
        guessed = self._function.guesses.shared & self.shared
        return Touched(guessed.union(variables), origins | _OUT_OF_SIGHT if is_unseen else origins)

    @lazy
    def _own_names(self) -> dict[str, str]:
        """The function's globals and statics, by the names that summaries have for them."""
        return {public_name(self._function, name): name for name in self._function.globals & self.shared}

    def _names_overlapping(self, origins: Origins) -> frozenset[str]:
        overlaps, addressed = self.aliases.may_overlap, self.storage.addressed
        memories = list(self._memories)
        if not self.aliases.is_vague(origins):
            memories = [each for each in memories if each in self._vague_memories or not origins.isdisjoint(each)]
            addressed = addressed.intersection(origin[1:] for origin in origins)
        names = [name for name in addressed if overlaps(origins, frozenset({"&" + name}))]
        names += [self._memories[other] for other in memories if overlaps(origins, other)]
        return frozenset(names).union(*(self._members_in.get(name, ()) for name in names))

    @lazy
    def _vague_memories(self) -> set[Origins]:
        return set(filter(self.aliases.is_vague, self._memories))

    def _written_by_store(self, store: Access) -> frozenset[str]:
        names = self._overlapping[self.aliases.accessed(store.address)]
        if not self.members or not (member := store.member):
            return names
        base, bytes = member
        beside = self._members_of.get(base, ())
        return names.difference(
            name for other, name in beside if other.stop <= bytes.start or bytes.stop <= other.start
        )

    @lazy
    def _members_of(self) -> dict[Expr, list[tuple[range, str]]]:
        found: dict[Expr, list[tuple[range, str]]] = {}
        for (base, bytes), name in self.members.items():
            found.setdefault(base, []).append((bytes, name))
        return found

    @lazy
    def may_write(self) -> dict[int, frozenset[str]]:
        """By instruction, for those that have any such effect."""
        function, found = self._function, {}
        if not self._memory_instrs and not self.storage.addressed:
            return {}
        by_call = self.shared.union(self._memories.values(), self.members.values())
        everything = by_call.union(function.names) if function.kinds & _WRITE_ANYTHING else by_call
        for index in range(len(function.instrs)) if self.storage.addressed else self._memory_instrs:
            instr = function.instrs[index]
            if index in self.known_calls:
                variables, memory = self.written_by_call(index)
                memory |= {f"&{instr.dest}"} if instr.dest in self.storage.addressed else set()
                found[index] = variables | self._overlapping[memory] if memory else variables
            elif index in self._like_calls:
                found[index] = everything if instr.kind in _WRITE_ANYTHING else by_call
            elif instr.kind is Kind.STORE:
                found[index] = self._written_by_store(Access.of_store(instr))
            elif instr.kind is Kind.FREE:
                found[index] = self._overlapping[self.aliases.accessed(instr.args)]
            elif instr.dest in self.storage.addressed:
                found[index] = self._overlapping[frozenset({f"&{instr.dest}"})]
        # A `goto` may run a declaration again, which fills the same object anew.
        if self.storage.has_pointer_types and not all(map(is_hidden, function.labels)):
            for index in (at for at in function.indexes(Kind.ALLOC) if is_local_object(function.instrs[at])):
                found[index] = self._overlapping[frozenset({str(index)})]
        return {index: names for index, names in sorted(found.items()) if names}

    @lazy
    def may_read(self) -> dict[int, frozenset[str]]:
        found, addressed = {}, self.storage.addressed
        everything = self.shared.union(self._function.names if self._function.kinds & self._read_anything else ())
        for index in self._memory_instrs:
            instr = self._function.instrs[index]
            call = self.known_calls.get(index)
            # Where a call ends the program, the globals are as much a result as at the exit.
            if index in self._like_calls and (call is None or Effect.STOPS in call.summary.effects):
                found[index] = everything if instr.kind in self._read_anything else self.shared
                continue
            variables, memory = self.read_by_call(index) if call else Touched(frozenset(), frozenset())
            if addressed:
                loaded = [self.aliases.accessed(op.args) for op in instr.operations if op.op.loads]
                reached = (self._overlapping[origins] for origins in (*loaded, memory) if origins)
                variables |= addressed.intersection(frozenset().union(*reached))
            found[index] = variables
        for index in self._memory_instrs if self._objects_pointed_to else ():
            found[index] |= self._objects_read_by(index)
        return {index: names for index, names in found.items() if names}

    @lazy
    def _objects(self) -> dict[str, str]:
        """C's local arrays and structs, by their origins."""
        function = self._function
        made = function.indexes(Kind.ALLOC) if self.storage.has_pointer_types else ()
        named = ((str(at), function.instrs[at].dest or "") for at in made if is_local_object(function.instrs[at]))
        return {origin: name for origin, name in named if not is_hidden(name) and name not in function.globals}

    @lazy
    def told_objects(self) -> set[str]:
        """Those whose address may have left the function."""
        return {name for origin, name in self._objects.items() if origin not in self.aliases.secret}

    @lazy
    def _objects_pointed_to(self) -> Origins:
        """Those that the function gives another name, so that they may be read where their own is not written."""
        if not self._objects:  # the aliases take long to find, and this runs after every edit
            return frozenset()
        kept = (
            each.args[-1]
            for each in self._function.instrs
            if each.kind is Kind.STORE or (each.kind is Kind.ASSIGN and each.dest_range)
        )
        return self.aliases.reached_from(kept).intersection(self._objects)

    def _objects_read_by(self, index: int) -> set[str]:
        instr = self._function.instrs[index]
        read = [self.aliases.accessed(op.args) for op in instr.operations if op.op.loads]
        if index in self._like_calls:
            read.append(self.read_by_call(index).memory if index in self.known_calls else UNKNOWN)
        return {name for origins in read for name in self._objects_in[origins]}

    def _objects_overlapping(self, origins: Origins) -> list[str]:
        overlaps = self.aliases.may_overlap
        return [self._objects[each] for each in self._objects_pointed_to if overlaps(origins, frozenset({each}))]

    def writes(self, index: int) -> tuple[str, ...]:
        dest = self._function.instrs[index].dest
        return (*([dest] if dest else ()), *self.may_write.get(index, ()))

    @lazy
    def live_at_exit(self) -> frozenset[str]:
        """As the textbook has it."""
        return self._function.globals.union(self._function.outputs)

    @lazy
    def kept_at_exit(self) -> frozenset[str]:
        """What a rewrite must leave alone: also what a caller may hold the address of, and an exercise's results."""
        function = self._function
        kept = self.live_at_exit.union(self.storage.addressed if function.name not in (TOP, "main") else ())
        return kept.union(name for name in function.names if not is_temporary(name)) if function.open_ended else kept
