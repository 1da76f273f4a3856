"""Reads a whole file: lines, then functions, then what they share."""

from collections.abc import Hashable
from functools import partial

from tacls.ir.program import TOP, Context, Problem, Semantics, Unit
from tacls.languages.lexical import Directive, directive_in, listed, plain, without_block_comments
from tacls.languages.linking import duplicate_functions, unclosed_comment
from tacls.languages.parsed import Changes, Parsed
from tacls.languages.tac import decaf
from tacls.languages.tac.functions import Surroundings, build
from tacls.languages.tac.lines import GRAMMAR, Line, read_line
from tacls.languages.tac.outline import Outline, Segment, segments
from tacls.languages.tac.printing import NOTATION
from tacls.support import limits
from tacls.support.caching import Memo
from tacls.text.source import Source, Span, TextEdit

_CMM = Semantics(32, byte_memory=True, last_argument_first=True)
_BUILT_IN = ("print", "write", "output", "free", decaf.HALT.lower())
_KEYWORDS = "call declare else end func global goto halt if ifFalse nop param phi print read return"


class TacProgram(Parsed):
    language = "tac"
    comment = "#"
    lines: list[Line]
    segments: list[Segment]  # one for each unit
    reader: tuple[Semantics, Memo[str, Line]]
    outlines: dict[Hashable, Outline]

    def spell(self, changes: Changes) -> list[TextEdit]:
        from tacls.languages.tac.spelling import spell

        return spell(self.source, self.lines, list(zip(self.units, self.segments, strict=True)), changes)

    def formatted(self) -> list[str]:
        from tacls.languages.tac.formatting import formatted

        return formatted(self.source.lines, self.lines)

    def keywords(self) -> list[str]:
        return _KEYWORDS.split()

    def is_name(self, word: str) -> bool:
        return plain(word) == word and GRAMMAR.tokenize(word).names == [word]


def parse(source: Source, previous: Parsed | None) -> TacProgram:
    previous = previous if isinstance(previous, TacProgram) else None
    texts, unclosed = without_block_comments(source.lines)
    problems = unclosed_comment(unclosed)
    texts, tables = decaf.without_tables(texts)
    semantics = _dialect(texts, problems)
    if previous and previous.reader[0] == semantics:
        memo = previous.reader[1]
    else:
        memo = Memo(partial(read_line, bits=semantics.bits, bril_style=semantics.bril_style))
    lines = list(map(memo.__getitem__, texts))
    memo.trim(texts)
    notable = [number for number, line in enumerate(lines) if line.notable]
    directives = [(number, directive) for number in notable if (directive := lines[number].directive)]
    found = _without_jump_to_main(segments(lines, notable))
    known = previous.outlines if previous else {}
    outlines = [known.get(segment[1:]) or Outline(segment) for segment in found]

    program = TacProgram(_context(semantics, outlines, directives, set(tables)), [], problems)
    program.tables = tables
    program.source = source
    program.lines = lines
    program.segments = found
    program.reader = (semantics, memo)
    program.outlines = {segment[1:]: outline for segment, outline in zip(found, outlines, strict=True)}
    program.start = _start(found, outlines)
    _build_functions(program, outlines, directives, previous)
    problems += duplicate_functions(program.units)
    return program


def _dialect(texts: list[str], problems: list[Problem]) -> Semantics:
    """What must be known before any line is read, since it decides what literals mean."""
    semantics, bits = decaf.SEMANTICS if decaf.is_decaf(texts) else Semantics(), None
    for number in [at for at, text in enumerate(texts) if "FUNCTION" in text or "-bits" in text or "-style" in text]:
        text = plain(texts[number])
        directive = directive_in(text)
        value = directive.words[0][0] if directive and directive.words else ""
        if directive is None:
            header = read_line(text, 64, False).header if not semantics.byte_memory else None
            semantics = _CMM._replace(bril_style=semantics.bril_style) if header and header.cmm else semantics
        elif directive.key == "print-style" and value == "bril":
            semantics = semantics._replace(bril_style=True)
        elif directive.key == "int-bits" and value.isdecimal() and 2 <= int(value[:9]) <= limits.INT_BITS:
            bits = int(value[:9])
        elif directive.key in ("int-bits", "print-style"):
            wanted = f"a number from 2 to {limits.INT_BITS}" if directive.key == "int-bits" else "bril"
            span = Span(number, 0, number, directive.end)
            problems.append(Problem("syntax-error", span, f"Expected {wanted} after {directive.key}:"))
    return semantics._replace(bits=bits or semantics.bits)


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
    falls_into_main = not main.lines[0].header and not main.lines[-1].footer and "main" not in top.called
    return [TOP, "main"] if top.only_declares or falls_into_main else [TOP]


def _context(
    semantics: Semantics, outlines: list[Outline], directives: list[tuple[int, Directive]], tables: set[str]
) -> Context:
    declarations = [instr for outline in outlines for instr in outline.declarations]
    shared = {instr.name for instr in declarations if (instr.type or "").startswith("global")}
    if len(outlines) > 1 and outlines[0].name == TOP and not semantics.byte_memory:
        directed = {*(listed(directives, "inputs") or ()), *(listed(directives, "outputs") or ())}
        shared = shared.union(*(outline.shared_with(outlines[0], directed) for outline in outlines[1:]))
    addressed = {instr.name for instr in declarations if instr.count is not None} & shared
    arrays, assigned = set(), set()
    for outline in outlines if shared else ():
        own = shared.difference(outline.params)
        addressed |= own & outline.addressed
        arrays |= own & outline.indexed
        assigned |= own & outline.assigned
    mixed = semantics.bril_style or any(outline.non_integers for outline in outlines)
    sets = map(frozenset, (shared | tables, arrays - assigned - addressed | tables, addressed))
    return Context(semantics._replace(mixed=mixed), NOTATION, *sets)


def _build_functions(
    program: TacProgram, outlines: list[Outline], directives: list[tuple[int, Directive]], previous: Parsed | None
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
    program.cached_functions, known = {}, previous.cached_functions if previous else {}
    for segment, outline in zip(program.segments, outlines, strict=True):
        own = None
        if [outline.name] == program.start[-1:]:
            own = tuple((number - segment.line, directive) for number, directive in directives)
        surroundings = Surroundings(program.context, global_types, redefined, own)
        key = (outline, surroundings)
        function = program.cached_functions[key] = known.get(key) or build(segment, outline, surroundings)
        program.units.append(Unit(function, segment.line))
