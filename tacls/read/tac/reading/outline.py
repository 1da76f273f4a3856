"""The names that one function uses, from which its parameters and the file's globals are inferred."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from tacls.read.tac.reading.names import STACK_REGISTER, bare_name, names_in
from tacls.read.tac.reading.segments import Segment
from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.storage import accesses, addressed_names, indexed_names
from tacls.support.caching import lazy


class Outline:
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
