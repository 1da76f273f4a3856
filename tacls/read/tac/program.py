"""Reads a whole file: lines, then functions, then what they share."""

from collections import Counter
from typing import Any

from tacls.read.front_end import Changes, Lessons, Parsed
from tacls.read.parsing.directives import Directive, listed
from tacls.read.parsing.function_checks import duplicate_functions
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.unread_text import UNCLOSED_COMMENT
from tacls.read.tac.notation.numbering import implicit_numbering
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading import decaf
from tacls.read.tac.reading.functions import Built, Surroundings, built, outline_of
from tacls.read.tac.reading.guessing import jump_to_a_comment
from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.names import tokenized
from tacls.read.tac.reading.outline import Outline
from tacls.read.tac.reading.preparation import Prepared
from tacls.read.tac.reading.recovery import StrandedCode, lost_boundary
from tacls.read.tac.reading.remarks import remarks_on
from tacls.read.tac.reading.scopes import Scopes
from tacls.read.tac.reading.segments import Segment, segments
from tacls.read.tac.writing.printing import NOTATION
from tacls.read.tac.writing.splitting import long_expressions
from tacls.represent.ir.conventions import NONE_CHOSEN, Conventions
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Context, Function, Semantics, Unit
from tacls.represent.text.source import Source, TextEdit

_BUILT_IN = ("print", "write", "output", "free", decaf.HALT.lower())
_KEYWORDS = "call declare else end func global goto halt if ifFalse nop param phi print read return"


class TacProgram(ParsedListing):
    language = "tac"
    comment = "#"
    conventions: Conventions

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.tac.writing.editable import require_same_numbers
        from tacls.read.tac.writing.spelling import spell
        from tacls.read.tac.writing.unnumbered import spell_unnumbered

        renumbers = not (self._hides_a_jump() and (self.numbering or any(line.number for line in self.lines)))
        if not renumbers:
            require_same_numbers(changes)
        elif self.numbering:
            return spell_unnumbered(self, changes, lambda source: parse(source, self, self.lessons, self.conventions))
        return spell(self.source, self.reading, list(zip(self.units, self.segments, strict=True)), changes, renumbers)

    def _hides_a_jump(self) -> bool:
        return any(Kind.UNREAD in function.kinds or function.lost_jumps for function, _ in self.units)

    def formatted(self, indent: str) -> list[str]:
        from tacls.read.tac.writing.formatting import formatted

        return formatted(self.source.lines, self.reading, indent)

    def spare_functions(self) -> list[Function]:
        return [spare.function for each in self.built.values() for spare in each.spares]

    def keywords(self) -> list[str]:
        return _KEYWORDS.split()

    def is_name(self, word: str) -> bool:
        return plain(word) == word and tokenized(word, self.reading.dialect.sigils).names == [word]

    def reads_like(self, before: Parsed) -> bool:
        from tacls.read.tac.writing.stability import is_read_alike

        assert isinstance(before, TacProgram)
        return super().reads_like(before) and is_read_alike(before, self)

    def read_as(self, line: int) -> str | None:
        from tacls.read.tac.summary import read_as

        return read_as(self, line)

    def notation(self) -> dict[str, Any]:
        from tacls.read.tac.summary import summary

        return summary(self)


def parse(
    source: Source, previous: Parsed | None, lessons: Lessons = (), conventions: Conventions = NONE_CHOSEN
) -> TacProgram:
    previous = previous if isinstance(previous, TacProgram) else None
    text = Prepared(source.lines, lessons, previous.prepared if previous else None)
    semantics, problems, tables = text.semantics, text.problems.copy(), text.tables
    reading = Reading(text, text.dialect, previous.reading if previous else None)
    lines = reading.lines
    landmarks = Landmarks(lines, reading.stretch, previous.landmarks if previous else None)
    directives = [(number, directive) for number in landmarks.directives if (directive := lines[number].directive)]
    found = _without_jump_to_main(segments(lines, landmarks))
    known = previous.built.copy() if previous else {}
    earlier = [known.pop(segment.name, None) for segment in found]  # two functions of one name must not share
    outlines = list(map(outline_of, found, earlier))
    scopes = _scopes(outlines, directives, set(tables), conventions.constants)
    uses_memory = any(outline.has_accesses for outline in outlines)
    semantics = semantics._replace(
        numbered_memory=semantics.numbered_memory or (reading.conventions.has_loads and uses_memory)
    )
    context = _context(semantics, outlines, scopes.globals, set(tables))
    if previous and previous.context == context:  # each function compares its own, and the same object is quickest
        context = previous.context

    program = TacProgram(context, [], problems)
    program.tables = tables
    program.source = source
    program.lessons = lessons
    program.conventions = conventions
    program.prepared = text
    program.reading = reading
    program.lines = lines
    program.landmarks = landmarks
    program.numbering = implicit_numbering(landmarks, text.dialect.first_statement, reading.conventions.triples)
    program.segments = found
    program.start = _start(found, outlines)
    _build_functions(program, outlines, scopes, directives, earlier)
    problems += duplicate_functions(program.units)
    if program.errors:
        program.doubt = UNCLOSED_COMMENT if text.unclosed else lost_boundary(program.units, found)
    program.remarks = remarks_on(reading, landmarks, program.units, source.newline)
    if not conventions.book.nested_expressions:
        program.remarks += long_expressions(program)
    return program


def _without_jump_to_main(found: list[Segment]) -> list[Segment]:
    """A `goto main` in front of the functions only says where to start."""
    if len(found) > 1 and found[0].header is None and len(found[0].lines) == 1:
        has_main = any(segment.header and segment.header.name == "main" for segment in found)
        if has_main and [instr.targets for instr in found[0].lines[0].instrs] == [("main",)]:
            return found[1:]
    return found


def _start(found: list[Segment], outlines: list[Outline]) -> list[str]:
    names = [outline.name for outline in outlines]
    if TOP not in names or "main" not in names:
        return [name for name in (TOP, "main") if name in names] or (names if len(names) == 1 else [])
    main, top = found[names.index("main")], outlines[0]
    falls_into_main = not main.lines[0].header and not main.lines[-1].footer and "main" not in top.calls
    falls_into_main |= any(instr.targets == ("main",) for instr in found[0].lines[-1].instrs)
    return [TOP, "main"] if top.only_declares or falls_into_main else [TOP]


def _scopes(
    outlines: list[Outline], directives: list[tuple[int, Directive]], tables: set[str], constants: tuple[str, ...]
) -> Scopes:
    declarations = (instr for outline in outlines for instr in outline.declarations)
    declared = {instr.name for instr in declarations if (instr.type or "").startswith("global")}
    directed = {*(listed(directives, "inputs") or ()), *(listed(directives, "outputs") or ())}
    return Scopes(outlines, declared | tables, directed, constants)


def _context(semantics: Semantics, outlines: list[Outline], shared: set[str], tables: set[str]) -> Context:
    declarations = [instr for outline in outlines for instr in outline.declarations]
    addressed = {instr.name for instr in declarations if instr.count is not None} & shared
    arrays, assigned = set(), set()
    for outline in outlines if shared else ():
        own = shared.difference(outline.params)
        addressed |= own & outline.addressed
        arrays |= own & outline.indexed
        assigned |= own & outline.assigned
    mixed = semantics.bril_style or any(outline.non_integers for outline in outlines)
    arrays = arrays - assigned - addressed | tables
    declared = Counter(instr.name for instr in declarations)
    shapes = frozenset(
        (each.name, each.shape)
        for each in declarations
        if each.shape and each.name in shared and declared[each.name] == 1
    )
    return Context(
        semantics._replace(mixed=mixed),
        NOTATION,
        frozenset(shared),
        frozenset(arrays),
        frozenset(addressed),
        array_shapes=shapes,
    )


def _build_functions(
    program: TacProgram,
    outlines: list[Outline],
    scopes: Scopes,
    directives: list[tuple[int, Directive]],
    earlier: list[Built | None],
) -> None:
    types = {}
    for outline in outlines:
        for instr in outline.declarations:
            type = instr.type or ""
            if instr.name in program.context.globals and (outline.name == TOP or type.startswith("global")):
                types[instr.name] = type.removeprefix("global ")
                program.sizes |= {instr.name: instr.count} if instr.count is not None else {}
    program.initial = {name: 0.0 for name, type in types.items() if type == "float"}
    global_types = tuple((name, type) for name, type in types.items() if type in ("int", "float"))
    redefined = frozenset(each.name for each in outlines if each.name.lower() in _BUILT_IN)
    program.built = {}
    last = program.segments[-1].lines[-1].number if program.segments else None
    file_end = int(last["digits"]) + 1 if last and len(outlines) > 1 else None
    is_fragment = [outline.name for outline in outlines] == [TOP]
    numbers = program.numbering.numbers(program.lines) if program.numbering else None
    labels_in_comments = frozenset(program.lines[at].label_in_comment for at in program.landmarks.labels_in_comments)
    stranded = StrandedCode(outlines)
    for segment, outline, before in zip(program.segments, outlines, earlier, strict=True):
        scope = scopes.of(outline)
        if program.numbering and not program.numbering.is_sure:
            scope = scope.unsure("nothing shows whether its statements count from 0 or from 1")
        own_numbers = numbers and tuple(numbers[segment.line : segment.line + len(segment.lines)])
        own = None
        if [outline.name] == program.start[-1:]:
            own = tuple((number - segment.line, directive) for number, directive in directives)
        surroundings = Surroundings(
            program.context,
            scope,
            global_types,
            redefined,
            own,
            own_numbers or None,
            is_fragment,
            None if segment.header else file_end,
        )
        now = built(segment, outline, surroundings, before)
        # These doubts come from the whole file. Only a function that has one is built again when they change.
        doubt = jump_to_a_comment(now.function, labels_in_comments)
        if not doubt and not now.function.guesses.unsure:
            doubt = stranded.doubt(now.function, segment)
        if doubt:
            now = built(segment, outline, surroundings._replace(scope=scope.unsure(doubt)), now)
        program.built.setdefault(outline.name, now)
        program.units.append(Unit(now.function, segment.line))
