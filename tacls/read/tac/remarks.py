"""Tells the user where the reading rests on less than the grammar, and where a statement has more than three addresses.

It asks once about each undecided shape of line, and offers what that may mean as lessons to choose from.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from string import ascii_lowercase
from typing import NamedTuple

from tacls.read.parsing.grammar import Node, Tokens, ungrouped
from tacls.read.tac.notation.conventions import OPERATIONS, Conventions, Known, family
from tacls.read.tac.notation.numbering import DOUBT_OF_FIRST, Numbering
from tacls.read.tac.notation.rows import Field, is_blank, is_operand
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.teaching import FIRST_STATEMENT, RESULT_COLUMN, lesson_line, spelling
from tacls.read.tac.notation.translating import translated
from tacls.read.tac.notation.translation import is_literal
from tacls.read.tac.notation.vocabulary import ASSIGNMENT_SIGNS, RELATIONS, nearest_operator
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import is_generated_label
from tacls.read.tac.reading.statements import Statements
from tacls.represent.ir.edits import Delete, Edit, Insert, New, fresh
from tacls.represent.ir.expressions import Expr, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Problem
from tacls.represent.text.diffing import spliced
from tacls.represent.text.source import Span
from tacls.support import limits
from tacls.support.words import consecutive, shortened

_TARGET = "$L"
_MEANINGS_OF_SYMBOLS = {"**": ("{} ** {}", "{} * *{}"), "//": ("floordiv({}, {})", "{} / {}")}

Holes = dict[Field, str]

_START_OF_FILE = Span(0, 0, 0, 0)

_OPERATORS = {"binary", "unary", "cast", "element", "access", "apply", "alloc", "incoming"}
_TOO_LONG = "This statement has more than three addresses. It is analysed as it is written"


class Choice(NamedTuple):
    title: str  # written out for the user's own line
    pattern: str
    house: str


@lru_cache(256)
def _meanings_of_opaque(sketch: Sketch, line: Line, result_first: bool) -> list[Choice]:
    """The likeliest first."""
    opaque, last = next(instr for instr in line.instrs if instr.kind is Kind.OPAQUE), line.instrs[-1]
    items = [item for item in _items(sketch) if item.start not in range(*opaque.name_range or (0, 0))]
    named = {*opaque.reads, opaque.dest, *last.targets}
    operands = [item for item in items if is_operand(item) and not is_blank(item)]
    operands = [item for item in operands if item.text in named or is_literal(item) or item is operands[-1]]
    holes = _holes(operands)
    holes |= {item: _TARGET for item in operands if item.text in last.targets}
    result = next((hole for item, hole in holes.items() if (item.start, item.end) == opaque.dest_range), None)
    values = [hole for hole in holes.values() if hole not in (_TARGET, result)]
    relation = next((item for item in items if item.text in RELATIONS), None)
    if _TARGET in holes.values():
        holes |= {relation: "$op"} if relation else {}
        meanings = list(_jumps(values, "$op" if relation else None))
    elif result or len(values) == 3:
        result = result or values.pop(0 if result_first else -1)
        meanings = [f"{result} = {value}" for value in _values(opaque.name, values)]
        meanings += [f"read {result}"] * (not values)
    else:
        is_like_a_label = len(operands) == 1 and is_generated_label(operands[0].text) and not is_literal(operands[0])
        meanings = ["label $a"] if is_like_a_label else []
        meanings += _statements(opaque.name, values)
    return _choices(sketch, holes, meanings)


@lru_cache(256)
def _meanings_in_doubt(sketch: Sketch, conventions: Conventions, known: Known) -> list[Choice]:
    """For a row whose result or target may stand at either end: our reading, and then the other."""
    row = sketch.parts.row
    kin = row and family(row)
    result_first = conventions.result_first ^ {kin or ""}
    turned = conventions._replace(result_first=result_first, target_first=not conventions.target_first)
    lines = [translated(sketch, each, known) for each in (conventions, turned)]
    if not row or any(line.mistake or not line.tokens for line in lines):
        return []
    holes = _holes(row.operands)
    by_place = {operand.start: hole for operand, hole in holes.items()}
    meanings = [
        " ".join(by_place.get(start, word) for word, start in zip(tokens.words, tokens.starts, strict=True))
        for tokens in (line.tokens for line in lines)
        if tokens
    ]
    choices = _choices(sketch, holes, meanings) if len(set(meanings)) == 2 else []
    if kin != OPERATIONS:
        return choices
    columns = ("first", "last") if OPERATIONS in conventions.result_first else ("last", "first")
    return [Choice(choice.title, RESULT_COLUMN, column) for choice, column in zip(choices, columns, strict=False)]


def _holes(operands: list[Field]) -> Holes:
    return {operand: f"${letter}" for operand, letter in zip(operands, ascii_lowercase, strict=False)}


def _items(sketch: Sketch) -> list[Field]:
    """Where a row has its word in quotes, so has it its names."""
    row, items = sketch.parts.row, sketch.parts.statement_items
    return [row.op, *row.operands] if row and any(item.text[1:-1] == row.op.text for item in items) else items


def _choices(sketch: Sketch, holes: Holes, meanings: list[str]) -> list[Choice]:
    """Only those that would work as lessons."""
    code, found = sketch.parts.statement, []
    splices = [(item.start, item.end, hole) for item, hole in holes.items()]
    pattern = " ".join(re.sub(r"""(['"])(\$\w+)\1""", r"\2", spliced(code.text, splices, code.start)).split())
    texts = {hole: item.text for item, hole in holes.items()}
    for house in dict.fromkeys(meanings):
        try:
            works = spelling(pattern, house).applied(sketch.parts.statement_items)
        except ValueError:
            continue
        shown = re.sub(r"\$\w+", lambda hole: texts[hole[0]], house)
        found += [Choice(f"Read {' '.join(code.text.split())} as {shown}", pattern, house)] * bool(works)
    return found


def _jumps(values: list[str], relation: str | None) -> Iterator[str]:
    if len(values) == 2 and not relation:
        yield from (f"if {values[0]} {each} {values[1]} goto {_TARGET}" for each in RELATIONS)
    elif values and len(values) <= 2:
        yield from (f"{word} {f' {relation} '.join(values)} goto {_TARGET}" for word in ("if", "ifFalse"))
    elif not values:
        yield from (f"goto {_TARGET}", f"if ? goto {_TARGET}")


def _values(word: str, values: list[str]) -> list[str]:
    if len(values) == 1:
        return [_call(word, values), *values, f"-{values[0]}", f"alloc {values[0]}"]
    if len(values) != 2:
        return [_call(word, values)]
    operators = [*filter(None, [nearest_operator(word)]), *"+-*/%<", "=="]
    forms = _MEANINGS_OF_SYMBOLS.get(word) or (*(f"{{}} {each} {{}}" for each in operators), "{}[{}]")
    return [*(form.format(*values) for form in forms), _call(word, values)]


def _statements(word: str, values: list[str]) -> list[str]:
    if len(values) == 1:
        return [*(f"{keyword} {values[0]}" for keyword in ("param", "print", "read", "return")), "nop"]
    if len(values) == 2:
        return ["$a = $b", "$b = $a", _call(word, values), "nop"]
    return [_call(word, values), "nop"] if values else ["nop", "halt", "return"]


def _call(word: str, values: list[str]) -> str:
    name = "".join(char for char in word if char.isalnum() or char == "_")
    return f"{name}({', '.join(values)})" if name else ""


def remarks_on(program: ParsedListing) -> Iterator[Problem]:
    yield from _functions_in_doubt(program)
    skipped = [at for at in program.landmarks.skipped if program.lines[at].skipped in ("title", "prose")]
    for first, last in consecutive(skipped):
        yield Problem("skipped-text", Span(first, 0, last, len(program.lines[last].text)), "Skipped: this is not code")
    for number, instr in opaque_shapes(program.lines, program.landmarks.opaque):
        yield _unknown_word(program, number, instr)


def opaque_shapes(lines: list[Line], numbers: Iterable[int]) -> list[tuple[int, Instr]]:
    """The first statement of each shape, with its line."""
    found: dict[object, tuple[int, Instr]] = {}
    for number in numbers:
        line = lines[number]
        for instr in line.instrs if line.is_translated else ():
            if instr.kind is Kind.OPAQUE:
                found.setdefault((instr.name, line.shape), (number, instr))
    return list(found.values())


def _asking(code: str, span: Span, message: str, choices: list[Choice], program: ParsedListing) -> Problem:
    fixes = tuple((title, lesson_line(pattern, house) + program.source.newline) for title, pattern, house in choices)
    return Problem(code, span, message, fixes, _START_OF_FILE)


def _functions_in_doubt(program: ParsedListing) -> Iterator[Problem]:
    reading = program.reading
    for unit, segment in zip(program.units, program.segments, strict=True):
        function, choices = unit.function, []
        if reason := function.guesses.doubt:
            span = unit.heading if function.name_span or not function.instrs else unit.span(0)
            own = (at for at, line in enumerate(segment.lines, segment.line) if line.doubt == reason and line.is_row)
            if reason == DOUBT_OF_FIRST:
                choices = list(_first_numbers(program))
            for at in islice(own, 5):
                parts = reading.sketches[at].parts
                known = reading.known.among(parts.words_and_labels)
                if choices := _meanings_in_doubt(reading.sketches[at], reading.conventions, known):
                    span = Span(at, parts.statement.start, at, parts.statement.end)
                    break
            message = f"Nothing is reported or fixed in {function.name}: {reason}"
            yield _asking("unsure-reading", span, message, choices, program)


def _first_numbers(program: ParsedListing) -> Iterator[Choice]:
    """Each says where the first jump then goes."""
    jump = program.lines[program.landmarks.jumps_to_numbers[0]].instrs[-1]
    target = next(target for target in jump.targets if target and target.isdecimal())
    for first in dict.fromkeys((program.numbering.first if program.numbering else 1, 0, 1)):
        numbers = list(map(str, Numbering(first).numbers(program.lines)))
        place = shortened(program.lines[numbers.index(target)].text.strip()) if target in numbers else "the end"
        yield Choice(f"Count from {first}, so that {jump.source} goes to {place}", FIRST_STATEMENT, str(first))


def _unknown_word(program: ParsedListing, number: int, instr: Instr) -> Problem:
    reading, line = program.reading, program.lines[number]
    what = "this value is" if instr.name in ASSIGNMENT_SIGNS else f"{shortened(instr.name)} does"
    effect = "assigns its result" if instr.only_computes else "may change anything"
    effect = effect if line.instrs[-1].kind is Kind.OPAQUE else "may or may not jump"
    message = f"tacls does not know what {what}. It is taken to read its operands, and it {effect}"
    choices = _meanings_of_opaque(reading.sketches[number], line, OPERATIONS in reading.conventions.result_first)
    start, end = instr.name_range or instr.range or (0, 0)
    return _asking("opaque-statement", Span(number, start, number, end), message, choices, program)


def long_expressions(program: ParsedListing) -> list[Problem]:
    """The hint on a statement with several operators, and its fix: one operator a line, through temporaries."""
    found = []
    for number in program.landmarks.nested[: limits.LONG_EXPRESSION_HINTS]:
        function, first = [unit for unit in program.units if 0 <= number - unit.line <= unit.function.last_line][-1]
        on_line = range(bisect_left(function.lines, number - first), bisect_right(function.lines, number - first))
        line = program.lines[number]
        indexes = [at for at in on_line if function.instrs[at].is_statement]
        if not indexes or line.mistake or line.doubt:
            continue
        start, end = function.instrs[indexes[0]].range or (0, 0)
        repair = None
        if (news := _split(line)) and all(function.instrs[at].range == (start, end) for at in indexes):
            *earlier, last = news  # the last takes the line's comment along
            edits: list[Edit] = [Insert(indexes[0], new) for new in (*earlier, last._replace(copy_of=indexes[-1]))]
            repair = "Split into temporaries", (*edits, *map(Delete, indexes))
        found.append(Problem("long-expression", Span(number, start, number, end), _TOO_LONG, repair=repair))
    return found


@lru_cache(limits.LONG_EXPRESSION_HINTS)
def _split(line: Line) -> list[New]:
    """The statement as several. Each is the user's own text, as strings among new names."""
    statements = [node for node in line.tree.nodes if node.kind != "label"] if line.tree else []
    if line.is_translated or line.tokens is None or len(statements) != 1:
        return []
    tokens: Tokens = line.tokens
    statement, operands = statements[0], Statements(tokens, 64, False)
    lines: list[New] = []
    moved: list[Node] = []

    def rewritten(node: Node, inside_operator: bool) -> list[Expr]:
        position = tokens.starts[node.first]
        parts: list[Expr] = []
        polarity = statement.kind == "branch" and not inside_operator and operands.word(node.first) in ("!", "not")
        takes_operands = node.kind in _OPERATORS or (node.kind == "print" and len(node.nodes) > 1)
        nested = inside_operator or (takes_operands and not polarity)
        for child in (child for child in node.nodes if child.first >= 0):
            inner = ungrouped(child)
            simple = operands.is_operand(child) and (node.kind != "element" or inner.kind != "element")
            start, end = tokens.range(child)
            parts.append(const(tokens.text[position:start]))
            if nested and not simple and inner.kind in _OPERATORS and inner.kind != "incoming":
                value = rewritten(inner, True)
                lines.append(New(Kind.UNREAD, fresh(len(lines)), tuple(value)))
                moved.append(inner)
                parts.append(lines[-1].dest or "")
            else:
                parts += rewritten(child, nested)
            position = end
        return [*parts, const(tokens.text[position : tokens.ends[node.last]])]

    last = New(Kind.UNREAD, None, tuple(rewritten(statement, False)))
    # A run makes the calls first. What is computed before a call might read a variable that the call changes.
    calls = [node.first for node in moved if node.kind == "apply"]
    overtakes_a_call = any(node.last < max(calls, default=0) for node in moved if node.kind != "apply")
    return [] if overtakes_a_call or not lines else [*lines, last]
