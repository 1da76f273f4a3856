"""Reads a whole file: lines, then functions, then what they share."""

from collections import Counter
from itertools import pairwise
from typing import Any

from tacls.read.front_end import Changes, Lessons, Parsed
from tacls.read.parsing.directives import Directive, listed
from tacls.read.parsing.function_checks import duplicate_functions
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import UNCLOSED_COMMENT
from tacls.read.tac.notation.numbering import DOUBT_OF_FIRST, implicit_numbering
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.boundaries import Landmarks
from tacls.read.tac.reading.functions import Built, Surroundings, built, outline_of
from tacls.read.tac.reading.guessing import StrandedCode, lost_boundary
from tacls.read.tac.reading.names import bare_name, tokenized
from tacls.read.tac.reading.preparation import DECAF_HALT, Prepared
from tacls.read.tac.reading.scopes import Outline, Scopes
from tacls.read.tac.reading.segments import Segment, segments
from tacls.read.tac.remarks import long_expressions, remarks_on
from tacls.read.tac.writing.printing import NOTATION
from tacls.represent.ir.conventions import Conventions
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import TOP, Context, Function, Semantics, Unit
from tacls.represent.text.source import Source, TextEdit

_BUILT_IN = ("print", "write", "output", "free", DECAF_HALT.lower())
_KEYWORDS = "call declare else end func global goto halt if ifFalse nop param phi print read return"


class TacProgram(ParsedListing):
    language = "tac"
    comment = "#"

    def __init__(
        self, source: Source, previous: "TacProgram | None", lessons: Lessons, conventions: Conventions
    ) -> None:
        self.source, self.lessons, self.conventions = source, lessons, conventions
        self.prepared = text = Prepared(source.lines, lessons, previous.prepared if previous else None)
        semantics, tables = text.semantics, text.tables
        self.reading = reading = Reading(text, text.dialect, previous.reading if previous else None)
        self.lines = lines = reading.lines
        self.landmarks = landmarks = Landmarks(lines, reading.stretch, previous.landmarks if previous else None)
        directives = [(number, directive) for number in landmarks.directives if (directive := lines[number].directive)]
        known = previous.built.copy() if previous else {}
        parted = segments(lines, landmarks)
        bounds = [0, *(min(segment.line for segment in each) for each in parted[1:]), len(lines)]
        listings = [
            _Listing(own, known, [each for each in directives if start <= each[0] < stop], set(tables), conventions)
            for own, (start, stop) in zip(parted, pairwise(bounds), strict=True)
        ]
        self.segments = [segment for own in parted for segment in own]
        outlines = [outline for listing in listings for outline in listing.outlines]
        uses_memory = any(outline.has_accesses for outline in outlines)
        if reading.conventions.has_loads and uses_memory:
            semantics = semantics._replace(numbered_memory=True)
        shared = set[str]().union(*(each.scopes.globals for each in listings))
        context = _context(semantics, outlines, shared, set(tables))
        if previous and previous.context == context:  # each function compares its own, and the same object is quickest
            context = previous.context
        super().__init__(context, [], text.problems.copy())
        self.tables = tables
        self.numbering = implicit_numbering(landmarks, text.dialect.first_statement, reading.conventions.triples)
        self.start, self.listings = listings[0].start, len(listings)
        self.built = {}
        for listing in listings:
            self._build_functions(listing)
        self.problems += duplicate_functions(self.units)
        if self.errors:
            self.doubt = UNCLOSED_COMMENT if text.unclosed else lost_boundary(self.units, self.segments)
        self.remarks = list(remarks_on(self))
        if not conventions.book.nested_expressions:
            self.remarks += long_expressions(self)

    def _build_functions(self, listing: "_Listing") -> None:
        outlines, found, types = listing.outlines, listing.segments, {}
        for outline in outlines:
            for instr in outline.declarations:
                type = instr.type or ""
                if instr.name in self.context.globals and (outline.name == TOP or type.startswith("global")):
                    types[instr.name] = type.removeprefix("global ")
                    self.sizes |= {instr.name: instr.count} if instr.count is not None else {}
        self.initial |= {name: 0.0 for name, type in types.items() if type == "float"}
        global_types = tuple((name, type) for name, type in types.items() if type in ("int", "float"))
        redefined = frozenset(each.name for each in outlines if each.name.lower() in _BUILT_IN)
        renamed = tuple((each.name, each.name_in_file) for each in found if each.listing > 1)
        last = found[-1].lines[-1].number if found else None
        file_end = int(last["digits"]) + 1 if last and len(outlines) > 1 else None
        is_fragment = [outline.name for outline in outlines] == [TOP]
        numbers = self.numbering.numbers(self.lines) if self.numbering else None
        stranded = StrandedCode(outlines)
        for segment, outline, before in zip(found, outlines, listing.earlier, strict=True):
            scope = listing.scopes.of(outline)
            if self.numbering and segment.listing > 1:
                scope = scope.with_doubt("nothing shows where the statements of a later listing count from")
            elif self.numbering and not self.numbering.is_sure:
                scope = scope.with_doubt(DOUBT_OF_FIRST)
            own_numbers = numbers and tuple(numbers[segment.line : segment.line + len(segment.lines)])
            own = None
            if [outline.name] == listing.start[-1:]:
                own = tuple((number - segment.line, directive) for number, directive in listing.directives)
            surroundings = Surroundings(
                self.context,
                scope,
                global_types,
                redefined,
                own,
                own_numbers or None,
                is_fragment,
                None if segment.header else file_end,
                renamed,
            )
            now = built(segment, outline, surroundings, before)
            # These doubts come from the whole file. Only a function that has one is built again when they change.
            if not now.function.guesses.doubt and (doubt := stranded.doubt(now.function, segment)):
                now = built(segment, outline, surroundings._replace(scope=scope.with_doubt(doubt)), now)
            self.built.setdefault(segment.name_in_file, now)
            self.units.append(Unit(now.function, segment.line))

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.read.tac.writing.editable import require_same_numbers
        from tacls.read.tac.writing.renumbering import spell_unnumbered
        from tacls.read.tac.writing.spelling import spell

        renumbers = not (self._hides_a_jump() and (self.numbering or any(line.number for line in self.lines)))
        if not renumbers:
            require_same_numbers(changes)
        elif self.numbering:
            return spell_unnumbered(self, changes, lambda text: TacProgram(text, self, self.lessons, self.conventions))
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
        from tacls.read.tac.writing.editable import is_read_alike

        assert isinstance(before, TacProgram)
        return super().reads_like(before) and is_read_alike(before, self)

    def read_as(self, line: int) -> str | None:
        from tacls.read.tac.summary import read_as

        return read_as(self, line)

    def notation(self) -> dict[str, Any]:
        from tacls.read.tac.summary import summary

        return summary(self)


class _Listing:
    """The functions of one listing, and what they share. `known` are those of the last version, by name."""

    def __init__(
        self,
        found: list[Segment],
        known: dict[str, Built],
        directives: list[tuple[int, Directive]],
        tables: set[str],
        conventions: Conventions,
    ) -> None:
        self.segments, self.directives = found, directives
        self.earlier = [known.pop(each.name_in_file, None) for each in found]  # two of one name must not share
        self.outlines = outlines = list(map(outline_of, found, self.earlier))
        declarations = (instr for outline in outlines for instr in outline.declarations)
        declared = {instr.name for instr in declarations if (instr.type or "").startswith("global")}
        directed = {*(listed(directives, "inputs") or ()), *(listed(directives, "outputs") or ())}
        self.scopes = Scopes(outlines, declared | tables, directed, conventions.constants)
        self.start = _start(found, outlines)


def _start(found: list[Segment], outlines: list[Outline]) -> list[str]:
    names = [outline.name for outline in outlines]
    entry = "main" if "main" in names else next((name for name in names if bare_name(name) == "main"), "main")
    if TOP not in names or entry not in names:
        return [name for name in (TOP, entry) if name in names] or (names if len(names) == 1 else [])
    main, top = found[names.index(entry)], outlines[0]
    falls_into_main = not main.lines[0].header and not main.lines[-1].footer and entry not in top.calls
    falls_into_main |= any(instr.targets == (entry,) for instr in found[0].lines[-1].instrs)
    return [TOP, entry] if top.only_declares or falls_into_main else [TOP]


def _context(semantics: Semantics, outlines: list[Outline], shared: set[str], tables: set[str]) -> Context:
    declarations = [instr for outline in outlines for instr in outline.declarations]
    addressed = {instr.name for instr in declarations if instr.count is not None} & shared
    arrays, assigned = set(), set()
    for outline in outlines if shared else ():
        own = shared.difference(outline.params)
        addressed |= own & outline.addressed
        arrays |= own & outline.indexed
        assigned |= own & outline.assigned
    mixed = semantics.typed_values or any(outline.non_integers for outline in outlines)
    arrays = arrays - assigned - addressed | tables
    declared = Counter(instr.name for instr in declarations)
    arrays_declared_once = (each for each in declarations if each.shape and declared[each.name] == 1)
    shapes = frozenset((each.name, each.shape) for each in arrays_declared_once if each.name in shared)
    return Context(
        semantics._replace(mixed=mixed),
        NOTATION,
        frozenset(shared),
        frozenset(arrays),
        frozenset(addressed),
        array_shapes=shapes,
    )


parse = TacProgram
