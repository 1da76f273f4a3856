"""Infers what the text leaves unsaid between functions: globals, parameters, and where a call leaves its result."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from tacls.read.parsing.function_summary import names_in
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.read.tac.reading.names import RESULT_NAMES, RESULT_REGISTERS, STACK_REGISTER, bare_name
from tacls.read.tac.reading.segments import Segment
from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import NO_GUESSES, TOP, Guesses
from tacls.represent.ir.storage import accesses, addressed_names, indexed_names
from tacls.support.caching import lazy

# Programs read these and never assign them. `$4` is a number in some assembly languages.
_CONSTANT = re.compile(r"null|NULL|nil|None|newline|\$\d+")


class Outline:
    """The names that one function uses, from which its parameters and the file's globals are inferred."""

    def __init__(self, segment: Segment) -> None:
        header = segment.header
        self.name = segment.name
        self.is_cmm, self.is_scoped = bool(header and header.cmm), bool(header and header.scoped)
        lines = segment.lines
        self.special = [offset for offset, line in enumerate(lines) if not line.plain]
        instrs = [instr for line in lines for instr in line.instrs]
        # Declarations, calls and their parameters are never plain.
        special = [instr for offset in self.special for instr in lines[offset].instrs]
        self.non_integers = any(map(attrgetter("non_integers"), lines))
        self.assigned, self.read, read_first = names_in(instrs)
        in_memory = [instr for instr in instrs if instr.touches_memory]
        self.has_unread = any(instr.kind is Kind.UNREAD for instr in in_memory)
        self.has_accesses = any(map(accesses, in_memory))
        self.addressed = {name for instr in in_memory for name in addressed_names(instr)}
        in_code = {name for instr in in_memory if instr.kind is not Kind.UNREAD for name in addressed_names(instr)}
        self.indexed = {name for instr in in_memory for name in indexed_names(instr)}
        self.declarations = list(_of_kind(special, Kind.DECLARE))
        self.indexed |= {instr.name for instr in self.declarations if "[]" in (instr.type or "")}
        self.only_declares = len(self.declarations) == len(instrs)
        self.returns_value = any(instr.args for instr in _of_kind(reversed(instrs), Kind.RETURN))
        pushes = list(_of_kind(special, Kind.PARAM))
        self.formals = _formals(instrs, pushes, header.cmm) if header and not header.params else []
        self.params = [name for name, _ in header.params or ()] if header else []
        self.params += [instr.reads[0] for instr in self.formals]
        if header is None:  # some compilers list a function's parameters above its header
            self.formals = [instr for instr in pushes if instr.name == "popparam"]
        self.infers_params = bool(header and header.params is None and not (header.cmm or self.formals))
        self.infers_params &= bare_name(self.name) != "main"
        declared = {instr.name for instr in self.declarations}
        self.names = {name for name in (*self.assigned, *self.read, *self.addressed, *declared) if not is_hidden(name)}
        self.names.difference_update(self.params)
        self.unread_words = self.addressed.difference(in_code, self.assigned, self.read, declared)
        self.free = self.names - declared if header else self.names  # those that may belong to the whole file
        self.assigned_free = self.assigned & self.free
        self.registers = set(filter(STACK_REGISTER.fullmatch, self.free))
        self.exposed = [name for name in read_first if name in self.free]
        self._note_calls(special if any(instr.kind is Kind.CALL for instr in in_memory) else [])

    @lazy
    def named_free(self) -> set[str]:
        """The free names that are not temporaries."""
        return {name for name in self.free if not is_temporary(name)}

    def _note_calls(self, instrs: list[Instr]) -> None:
        self.calls: dict[str, int] = {}  # the most arguments that each callee is given
        self.passed: dict[str, set[str]] = {}  # the names that are given to each callee
        self.called_without_target: set[str] = set()
        self.names_call_targets = False
        pushed: list[Instr] = []
        for instr in instrs:
            if instr.kind is Kind.PARAM and instr not in self.formals:
                pushed.append(instr)
            elif instr.kind is Kind.CALL:
                count = len(pushed) if instr.count is None else instr.count
                self.calls[instr.name] = max(count, self.calls.get(instr.name, 0))
                self.passed.setdefault(instr.name, set()).update(*(each.reads for each in (*pushed, instr)))
                self.called_without_target |= set() if instr.dest else {instr.name}
                self.names_call_targets |= bool(instr.dest)
                pushed = []


def _of_kind(instrs: Iterable[Instr], kind: Kind) -> Iterator[Instr]:
    return (instr for instr in instrs if instr.kind is kind)


def _formals(instrs: list[Instr], pushes: list[Instr], cmm: bool) -> list[Instr]:
    """The `param` lines that name parameters: those after the header that no call consumes."""
    explicit = ("popparam", "param") if cmm else ("popparam",)
    named = [instr for instr in pushes if instr.name in explicit and isinstance(instr.args[0], str)]
    if named or cmm or not pushes:
        return named
    body = [instr for instr in instrs if instr.kind not in (Kind.LABEL, Kind.DECLARE)]
    leading = 0
    while leading < len(body) and body[leading].name == "param" and isinstance(body[leading].args[0], str):
        leading += 1
    formals, pending = leading, 0
    for position, instr in enumerate(body[leading:], leading):
        if instr.kind is Kind.PARAM:
            pending += 1
        elif instr.kind is Kind.CALL and not instr.args:
            # With no count, a call takes what was pushed since the last one.
            taken = instr.count if instr.count is not None else pending or (formals if position == leading else 0)
            formals, pending = max(0, formals - max(0, taken - pending)), max(0, pending - taken)
    return body[:formals]


class Scope(NamedTuple):
    params: tuple[str, ...]
    results: tuple[tuple[str, str], ...] = ()  # a callee, and the variable that a call with no target assigns
    guesses: Guesses = NO_GUESSES

    def with_doubt(self, reason: str) -> "Scope":
        return self._replace(guesses=self.guesses._replace(doubt=reason))


class Scopes:
    def __init__(
        self, outlines: list[Outline], declared: set[str], directed: set[str], constants: tuple[str, ...]
    ) -> None:
        """`declared` are the names that are declared global, and `directed` those in `# inputs:` and `# outputs:`."""
        self._outlines = outlines
        self._by_name = {outline.name: outline for outline in outlines}
        self._declared = declared
        self._named_constants = constants
        self._top_names = self._by_name[TOP].names | directed if TOP in self._by_name else set()
        self._results = {outline: self._results_in(outline) for outline in outlines}
        self._params = {outline: self._params_of(outline) for outline in outlines}
        self.globals = declared.union(*(self._globals_of(outline) for outline in outlines if outline.name != TOP))
        self.globals -= {word for each in self._with_unread_text for word in each.unread_words if self._is_a_word(word)}

    def of(self, outline: Outline) -> Scope:
        return Scope(self._params[outline], tuple(self._results[outline].items()), self._guesses_in(outline))

    @lazy
    def _assigners(self) -> Counter[str]:
        """How many functions assign each name, leaving out those that declare it."""
        return Counter(name for outline in self._outlines for name in outline.assigned_free)

    @lazy
    def _users(self) -> Counter[str]:
        return Counter(name for outline in self._outlines for name in outline.free)

    @lazy
    def _exposers(self) -> Counter[str]:
        return Counter(name for outline in self._outlines for name in outline.exposed)

    @lazy
    def _arguments(self) -> dict[str, int]:
        """The most arguments that any call gives each function."""
        found: dict[str, int] = {}
        for outline in self._outlines:
            for callee, count in outline.calls.items():
                found[callee] = max(count, found.get(callee, 0))
        return found

    def _is_a_word(self, name: str) -> bool:
        """Whether it stands only in lines that cannot be read, so that nothing shows it to be a variable."""
        users = (outline for outline in self._outlines if name in outline.names)
        return name not in self._declared and all(name in outline.unread_words for outline in users)

    def _is_assigned_elsewhere(self, name: str, outline: Outline) -> bool:
        return self._assigners[name] > (name in outline.assigned)

    def _results_in(self, outline: Outline) -> dict[str, str]:
        found = {}
        for callee in sorted(outline.called_without_target):
            defined = self._by_name.get(callee)
            for name in (*RESULT_NAMES, callee, *RESULT_REGISTERS):
                if name not in outline.read or (name not in outline.free and not is_hidden(name)):
                    continue
                if defined and not defined.returns_value and name in defined.assigned:
                    break  # the callee assigns it as a global
                is_sure = name in RESULT_NAMES and name not in outline.assigned
                is_set_by_unknown_callee = not defined and name not in outline.assigned and name != callee
                fits = bool(defined and defined.returns_value) or is_set_by_unknown_callee
                if is_sure or (fits and not outline.is_scoped and not outline.names_call_targets):
                    found[callee] = name
                    break
        return found

    def _unexplained(self, outline: Outline) -> list[str]:
        """The names that it reads before any assignment of its own."""
        known = {*self._declared, *self._results[outline].values(), *self._constants_in(outline)}
        return [name for name in outline.exposed if name not in known and name not in outline.registers]

    def _params_of(self, outline: Outline) -> tuple[str, ...]:
        if not outline.infers_params:
            return tuple(outline.params)
        names = [name for name in self._unexplained(outline) if name not in outline.addressed]
        names = [name for name in names if not (is_temporary(name) and name in outline.assigned)]
        supplied = self._arguments.get(outline.name)
        if supplied != len(names):
            names = [name for name in names if name not in self._top_names or is_temporary(name)]
        if supplied is not None:
            # Those that the calls cannot supply are globals, if anything assigns them.
            names.sort(key=lambda name: (self._is_assigned_elsewhere(name, outline), name in outline.assigned))
            unassigned = [name for name in names[supplied:] if not is_temporary(name) and not self._assigners[name]]
            names = names[:supplied] + unassigned
        # The text does not give their order, and the order of use would change under rewrites.
        return tuple(sorted(names))

    def _globals_of(self, outline: Outline) -> set[str]:
        found = set() if outline.is_cmm else outline.free & self._top_names
        if not outline.is_scoped:
            for name in self._unexplained(outline):
                keeps_its_value = name in outline.assigned and self._arguments.get(outline.name) is not None
                is_shared = self._is_assigned_elsewhere(name, outline) and not self._is_only_a_param(name, outline)
                if keeps_its_value or is_shared:
                    found.add(name)
        found.difference_update(self._params[outline], self._results[outline].values())
        return {name for name in found if not is_temporary(name)} if found else found

    def _is_only_a_param(self, name: str, reader: Outline) -> bool:
        others = (outline for outline in self._outlines if outline is not reader and name in outline.assigned)
        return all(name in self._params[outline] for outline in others)

    def _guesses_in(self, outline: Outline) -> Guesses:
        shared, kept = self._maybe_in_unread_text(outline), set[str]()
        if outline.is_cmm:
            return Guesses(frozenset(shared - self.globals))
        if not shared and self._keeps_to_itself(outline):
            return Guesses(doubt=self._by_reference(outline))
        if len(self._outlines) > 1:
            # What one function assigns and another reads first may be meant as a global.
            for name in outline.assigned_free & self._exposers.keys():
                if self._exposers[name] > (name in outline.exposed):
                    shared.add(name)
            updated = outline.assigned.intersection(outline.exposed)
            kept = {name for name in updated if self._is_assigned_elsewhere(name, outline)}
        if not outline.is_scoped:
            shared |= self._maybe_shared(outline)
        shared -= self.globals.difference(self._params[outline])
        given = self._constants_in(outline)
        if outline.infers_params and outline.has_unread:  # which of these are its parameters cannot be told
            given = given.union(outline.exposed)
        return Guesses(frozenset(shared), given, frozenset(kept - self.globals), doubt=self._by_reference(outline))

    def _keeps_to_itself(self, outline: Outline) -> bool:
        """Whether its names are local, and neither it nor another function reads one before assigning it."""
        return outline.is_scoped and not outline.exposed and self._exposers.keys().isdisjoint(outline.assigned_free)

    @lazy
    def _with_unread_text(self) -> list[Outline]:
        return [outline for outline in self._outlines if outline.has_unread]

    def _maybe_in_unread_text(self, outline: Outline) -> set[str]:
        """A line of another function that cannot be read may be the one that makes a name global."""
        for other in self._with_unread_text:
            keep_apart = TOP not in (outline.name, other.name) and (outline.is_scoped or outline.is_cmm)
            if other is not outline and not keep_apart:
                return outline.named_free.copy()
        return set()

    def _by_reference(self, outline: Outline) -> str:
        """`param x` and then `call scan` may pass the value of x, or assign it."""
        for callee, passed in outline.passed.items():
            names = sorted(name for name in passed if not is_temporary(name))
            if names and callee not in self._by_name and meaning(callee).role is Role.READ:
                return f"it passes {names[0]} to {callee}, which may assign it"
        return ""

    def _maybe_shared(self, outline: Outline) -> set[str]:
        found = {*outline.registers, *self._results[outline].values()}
        if outline.calls or outline.name != TOP:
            found |= outline.free.intersection((*RESULT_NAMES, *RESULT_REGISTERS))
        if outline.name != TOP:
            found |= outline.names & {outline.name}  # as in Pascal, its own name may hold its result
            if outline.name not in self._arguments:  # no call shows that these are parameters
                found |= outline.assigned.intersection(self._params[outline]) - set(outline.params)
        if len(self._outlines) > 1:
            found |= {name for name in outline.named_free if self._users[name] > 1}
        return {name for name in found if not is_hidden(name)}

    def _constants_in(self, outline: Outline) -> frozenset[str]:
        names = (name for name in outline.exposed if name in self._named_constants or _CONSTANT.fullmatch(name))
        return frozenset(names) - outline.assigned
