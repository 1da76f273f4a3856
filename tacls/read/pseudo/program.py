"""Reads a whole text of pseudo-code: lowers each function, and then decides which names they share."""

import re
from collections import Counter
from collections.abc import Hashable
from typing import Any, NamedTuple

from tacls.read.front_end import Changes, Parsed
from tacls.read.parsing.directives import directive_in
from tacls.read.parsing.function_checks import apply_directives, check_labels, duplicate_functions
from tacls.read.parsing.function_summary import program_described, read_first
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import UNCLOSED_COMMENT, unclosed_comment
from tacls.read.parsing.sentences import live_at_exit, take_outputs
from tacls.read.pseudo.actions import MAY_READ_INTO, READS, Setting
from tacls.read.pseudo.lowering import Lowerer
from tacls.read.pseudo.pieces import assigned_names
from tacls.read.pseudo.printing import notation_of
from tacls.read.pseudo.structure import Structure
from tacls.read.pseudo.words import KEYWORDS, NOT_AN_INTEGER, tokenized
from tacls.represent.ir.conventions import Conventions
from tacls.represent.ir.expressions import is_hidden, is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.library import BRING_FLOATS, NEVER_RETURN
from tacls.represent.ir.operators import ELEMENT, ROW
from tacls.represent.ir.program import TOP, Context, Doubt, Function, Guesses, Problem, Semantics, Unit
from tacls.represent.ir.storage import addressed_names, indexed_names
from tacls.represent.text.source import Source, Span, TextEdit

_DEFINE = re.compile(r"#define\s+(\w+)\s+(-?\d{1,9})\s*(?:$|/[/*])")
_DIFFER_BY_DIALECT = ("/", "//", "%", "^", "/=", "//=", "%=")


class Names(NamedTuple):
    """Of one function."""

    function: Function
    declared: set[str]
    said_global: set[str]

    @property
    def assigned(self) -> set[str]:
        return {instr.dest for instr in self.function.instrs if instr.dest and not is_hidden(instr.dest)}

    @property
    def free(self) -> set[str]:
        """Those that it does not make its own."""
        addressed = (name for instr in self.function.instrs if instr.touches_memory for name in addressed_names(instr))
        own = self.declared.union(self.function.params) if self.function.name != TOP else set()
        return {name for name in (*self.function.names, *addressed, *self.declared) if not is_hidden(name)} - own

    @property
    def read_first(self) -> set[str]:
        instrs = self.function.instrs
        addressed = {name for instr in instrs if instr.touches_memory for name in addressed_names(instr)}
        return read_first(instrs) | (addressed - self.assigned)


class Scopes:
    """Pseudo-code seldom declares its globals. So a name is also one if a function reads what only another assigns."""

    def __init__(self, everyone: list[Names], is_python: bool) -> None:
        self._is_python = is_python
        self._has_errors = any(each.function.problems for each in everyone)
        self._free = {each.function: each.free if len(everyone) > 1 else set() for each in everyone}
        self._users = Counter(name for names in self._free.values() for name in names)
        self.globals: set[str] = set()
        self.arrays: set[str] = set()
        self.addressed: set[str] = set()
        if len(everyone) < 2:
            return
        assigned = {name for each in everyone for name in each.assigned & self._free[each.function]}
        for each in everyone:
            is_top = each.function.name == TOP
            taken = each.read_first & assigned | (each.declared if is_top else set())
            taken = (set() if is_top else taken - each.assigned) if is_python else taken
            shared = {name for name in taken & self._free[each.function] if self._users[name] > 1}
            self.globals |= each.said_global | shared
        for each in everyone:
            own = self.globals_of(each)
            for instr in (instr for instr in each.function.instrs if instr.touches_memory):
                self.addressed |= own.intersection(addressed_names(instr))
                self.arrays |= own.intersection(indexed_names(instr))
        self.arrays -= assigned | self.addressed

    def globals_of(self, names: Names) -> frozenset[str]:
        if names.function.name == TOP or not self.globals:
            return frozenset(self.globals)
        own = names.assigned - names.said_global if self._is_python else names.declared
        return frozenset(self.globals.difference(own, names.function.params))

    def guesses(self, names: Names) -> Guesses:
        """Two functions that assign an undeclared name may mean one variable. And each surely has some result."""
        function = names.function
        if self._has_errors:  # the line that cannot be read may be the one that makes a name global
            return Guesses(frozenset(self._free[function] - self.globals))
        if self._is_python:
            return Guesses()
        shared = {name for name in self._free[function] if self._users[name] > 1}
        instrs, own = function.instrs, names.declared.union(function.params)
        has_result = any(each.kind in (Kind.PRINT, Kind.RETURN) and each.args for each in instrs)
        kept = set() if has_result or function.name == TOP else names.assigned - own
        # A question's fragment starts with values in its variables, and seldom says so.
        given = read_first(instrs) - own if function.name == TOP and Kind.READ not in function.kinds else set()
        shared, given, kept = ({name for name in each if not is_temporary(name)} for each in (shared, given, kept))
        return Guesses(frozenset(shared - self.globals), frozenset(given - self.globals), frozenset(kept))


class PseudoProgram(Parsed):
    language = "pseudo"

    def __init__(self, source: Source, previous: "PseudoProgram | None", conventions: Conventions) -> None:
        self.source = source
        self.structure = text = Structure(source.lines)
        self.comment = text.comment
        mixed = any(NOT_AN_INTEGER.fullmatch(word) or word in BRING_FLOATS for word in text.words)
        setting = _setting(text, source.lines)
        super().__init__(Context(Semantics(setting.bits, mixed=mixed), notation_of(text.printer)), [], [])
        lowerers = [Lowerer(text.placed, routine, self.context, setting) for routine in text.routines]
        self.units = [lowerer.unit for lowerer in lowerers]
        self._live_at_exit = [each for at in text.prose for each in live_at_exit(source.lines[at], at)]
        self.start = _start([unit.function for unit in self.units])
        self._share_names([Names(each.unit.function, each.declared, each.said_global) for each in lowerers])
        self._report_nesting()
        for doubt in text.doubts:
            lowerers[self._owner(doubt[0])].doubts.append(doubt)
        for position, lowerer in enumerate(lowerers):
            self._complete(lowerer.unit, lowerer.doubts + self._names_of_two_kinds(position))
        self.problems += duplicate_functions(self.units) + unclosed_comment(text.open_comment)
        self.doubt = UNCLOSED_COMMENT if text.open_comment else self.doubt
        skipped = (Span(at, 0, at, len(source.lines[at])) for at in text.prose if not live_at_exit(source.lines[at]))
        self.remarks += [Problem("skipped-text", span, "Skipped: this is not code") for span in skipped]
        self._by_text: dict[Hashable, Function] = {}
        self.units = [self._reused(unit, setting, previous._by_text if previous else {}) for unit in self.units]

    def _share_names(self, everyone: list[Names]) -> None:
        scopes = Scopes(everyone, self.structure.dialect.is_python)
        shared, arrays, addressed = map(frozenset, (scopes.globals, scopes.arrays, scopes.addressed))
        self.context = self.context._replace(globals=shared, global_arrays=arrays, addressed_globals=addressed)
        for names in everyone:
            function = names.function
            function.context, function.guesses = self.context, scopes.guesses(names)
            function.globals = scopes.globals_of(names)
            for index in function.indexes(Kind.DECLARE) if function.name == TOP and shared else ():
                if (instr := function.instrs[index]).dest in shared:  # as in C, a global starts at 0
                    function.instrs[index] = instr.changed(dest=None, name=instr.dest, name_range=instr.dest_range)

    def _owner(self, at: int) -> int:
        """Which function a piece is in. The code outside functions may surround them."""
        routines = self.structure.routines
        return max((position for position, routine in enumerate(routines) if at in routine.pieces), default=0)

    def _report_nesting(self) -> None:
        """A half-typed line also upsets the nesting. Then its own error says all that there is to say."""
        if not self.structure.nesting.errors:
            return
        at, message = min(self.structure.nesting.errors)
        self.doubt = Doubt(0, "tacls cannot tell where a body starts or ends")
        if not any(unit.function.problems for unit in self.units):
            function, line = self.units[self._owner(at)]
            function.problems.append(Problem("syntax-error", self.structure.placed[at].span, message).shifted(-line))

    def _names_of_two_kinds(self, position: int) -> list[tuple[int, str]]:
        """TIP passes functions around, Pascal returns what a function's name holds, and C passes rows of arrays."""
        function, pieces = self.units[position].function, self.structure.routines[position].pieces
        called = {function.instrs[index].name for index in function.indexes(Kind.CALL)}
        defined = {unit.function.name for unit in self.units}.difference(function.params)
        loads = [op for instr in function.instrs if instr.touches_memory for op in instr.operations]
        rows, elements = ({op.args[0] for op in loads if op.op is kind} for kind in (ROW, ELEMENT))
        whys = dict.fromkeys((called | defined).intersection(function.names), "is both a variable and a function")
        whys |= {name: "is indexed once and twice" for name in rows & elements if isinstance(name, str)}
        whys |= dict.fromkeys(defined.intersection(KEYWORDS), "is both a keyword and a function")
        name = min(whys, default="")
        places = (at for at in pieces[1:] if name in self.structure.placed[at].piece.tokens.words)
        return [(next(places, pieces[0]), f"{name} {whys[name]}")] if name else []

    def _complete(self, unit: Unit, doubts: list[tuple[int, str]]) -> None:
        function, line = unit
        if function.problems and any(each.kind is Kind.UNREAD and each.starts_block for each in function.instrs):
            function.as_unread.append(range(len(function.instrs)))  # it may be a head, and the lines below it a body
        check_labels(function)
        if [function.name] == self.start[-1:]:
            comments = ((at, text) for at, text in enumerate(self.source.lines) if "puts" in text or "PUTS" in text)
            apply_directives(function, [(at - line, found) for at, text in comments if (found := directive_in(text))])
            self.remarks += take_outputs(unit, self._live_at_exit, function.names)
        if doubts and not function.problems:
            at, why = min(doubts)
            placed = self.structure.placed[at]
            function.guesses = function.guesses._replace(doubt=f"on line {placed.line + 1}, {why}")
            message = f"Nothing is reported or fixed in {function.name}: {why}"
            self.remarks.append(Problem("unsure-reading", placed.span, message))

    def _reused(self, unit: Unit, setting: Setting, earlier: dict[Hashable, Function]) -> Unit:
        """A function that is as it was keeps its analyses. An equal text can get all these from the lines around it."""
        function, line = unit
        text = tuple(self.source.lines[line : line + function.last_line + 1])
        names = function.name, function.context, function.globals, function.guesses, tuple(function.mentions)
        results = function.inputs, function.outputs, function.open_ended, tuple(function.problems)
        flow = tuple(function.lines), tuple([(at, function.instrs[at].targets) for at in function.jumps])
        key = text, setting, names, function.name_span, results, flow, tuple(function.own_labels.items())
        return Unit(self._by_text.setdefault(key, earlier.get(key, function)), line)

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.pseudo.spelling import spell

        return [] if self.errors else spell(self.source, self.structure, self.units, changes)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.pseudo.formatting import formatted

        return formatted(self.source.lines, self.structure, indent)

    def keywords(self) -> list[str]:
        usual = ("if", "else", "while", "for", "return", "break", "continue", "print")
        return sorted({*usual, *self.structure.words.intersection(KEYWORDS)})

    def is_name(self, word: str) -> bool:
        is_free = word.lower() not in KEYWORDS and word not in READS
        return is_free and plain(word) == word and tokenized(word, word, self.structure.dialect).names == [word]

    def reads_like(self, before: Parsed) -> bool:
        """The dialect is told from the lines, so a fix can change it."""
        if not isinstance(before, PseudoProgram) or len(self.remarks) > len(before.remarks):
            return False
        is_same_dialect = self.structure.dialect == before.structure.dialect
        return (is_same_dialect or self.structure.words.isdisjoint(_DIFFER_BY_DIALECT)) and super().reads_like(before)

    def notation(self) -> dict[str, Any]:
        dialect = self.structure.dialect
        first = next((label for unit in self.units for label in unit.function.own_labels.values()), None)
        form = "pseudo-code" + " like C" * dialect.is_c + " like Python" * dialect.is_python
        numbering = first and {"first": int(re.sub(r"\D", "", first)), "printed": True, "counts": "statements"}
        return program_described(self, form, self.structure.prose) | {"numbering": numbering}

    def read_as(self, line: int) -> str | None:
        """How far each body goes is what a reader of pseudo-code has to decide."""
        return "" if line in self.structure.prose else self.structure.bodies_by_line.get(line)


def _setting(text: Structure, lines: list[str]) -> Setting:
    special = text.words & (READS | MAY_READ_INTO | NEVER_RETURN)
    pieces = (each.piece for each in text.placed if not special.isdisjoint(each.piece.tokens.words)) if special else ()
    taken: set[str] = set()
    for piece in pieces:
        is_declared = piece.kind == "function" or (piece.declares and "EQUAL" not in piece.tokens.kinds)
        taken.update(piece.tokens.names if is_declared else assigned_names(piece) & {piece.tokens.words[0]})
    defines = filter(None, map(_DEFINE.search, lines)) if text.dialect.is_c else ()
    macros = tuple((each[1], int(each[2])) for each in defines)
    bits = 32 if text.dialect.is_c and "int" in text.words and "long" not in text.words else 64
    return Setting(text.dialect, bits, macros, frozenset(special & taken))


def _start(functions: list[Function]) -> list[str]:
    names = [function.name for function in functions]
    if TOP in names and any(each.name == "main" and each.kind is Kind.CALL for each in functions[0].instrs):
        return [TOP]
    return [name for name in (TOP, "main") if name in names] or (names if len(names) == 1 else [])


parse = PseudoProgram
