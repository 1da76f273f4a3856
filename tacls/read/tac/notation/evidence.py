"""What one line shows of its file's conventions."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from tacls.read.tac.notation import prose
from tacls.read.tac.notation.assignments import TRIPLE_NAME
from tacls.read.tac.notation.conventions import OPERATIONS, family, shape
from tacls.read.tac.notation.jumps import target_of, targets_in
from tacls.read.tac.notation.rows import Field, Row, is_operand
from tacls.read.tac.notation.sketches import Sketch, uncertain_names
from tacls.read.tac.notation.translation import Name, is_literal, is_whole_number
from tacls.read.tac.notation.vocabulary import (
    ASSIGNING_ROLES,
    ASSIGNMENT_SIGNS,
    FETCHING_ROLES,
    JUMP_ROLES,
    RELATIONS,
    Role,
    is_word,
    meaning,
)
from tacls.read.tac.reading.lines import Line
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.storage import indexed_names
from tacls.represent.text.diffing import Stretch, changed_stretch

Clue = tuple[str, str]  # a topic, and a word or ""

_WITH_VARIABLES = {*ASSIGNING_ROLES, *FETCHING_ROLES, Role.COMPARE, Role.PARAM, Role.PUSH, Role.PRINT, Role.DECLARE}
_TOPICS = {Role.PARAM: "param", Role.CALL: "call", Role.POP: "pop", Role.PUSH: "push"}
_TOPICS |= {Role.LOAD: "load", Role.STORE: "load"}
_RESULT_KEY = re.compile(r"\b(?:res|result|dest|dst)\W?\s*[:=]", re.IGNORECASE)
_NO_WORDS = Counter[str]()


class Clues(dict[str, Counter[str]]):
    """By topic, how often each word was seen."""

    def __missing__(self, topic: str) -> Counter[str]:
        return _NO_WORDS


@dataclass(eq=False, slots=True)
class Evidence:
    clues: tuple[Clue, ...]
    names: tuple[str, ...] = ()  # of what it reads or assigns
    assigned: tuple[str, ...] = ()  # those that it surely assigns
    row: Row | None = None
    family: str | None = None  # if the first or the last of its names may be its result


class Tally:
    """The evidence of all lines. After an edit, only the lines that changed are counted again."""

    def __init__(self) -> None:
        self._sketches: list[Sketch] = []
        self.evidence: list[Evidence] = []
        self.families: list[str | None] = []  # of each line
        self.clues = Clues()

    def updated(self, sketches: list[Sketch], stretch: Stretch | None) -> "Tally":
        """`stretch` is where they differ from the ones that were counted last, if that is known."""
        start, old_stop, new_stop = stretch or changed_stretch(self._sketches, sketches)
        gone, added = self.evidence[start:old_stop], list(map(evidence_of, sketches[start:new_stop]))
        new = Tally()
        new._sketches, new.evidence, new.families = sketches, self.evidence.copy(), self.families.copy()
        new.evidence[start:old_stop] = added
        new.families[start:old_stop] = [line.family for line in added]
        changes = _counted(added)
        changes.subtract(_counted(gone))
        new.clues = _recounted(self.clues, changes)
        return new


def _counted(lines: list[Evidence]) -> Counter[Clue]:
    """Their clues, and their names under the topic "name"."""
    clues = [clue for line in lines for clue in line.clues]
    return Counter(clues + [("name", name) for line in lines for name in line.names])


def _recounted(old: Clues, changes: Counter[Clue]) -> Clues:
    """It shares the topics that have not changed with `old`."""
    new = Clues(old)
    for (topic, word), change in changes.items():
        if change:
            if new[topic] is old[topic]:
                new[topic] = old[topic].copy()
            new[topic][word] += change
            if not new[topic][word]:
                del new[topic][word]
    return new


def evidence_of(sketch: Sketch) -> Evidence:
    if not isinstance(sketch.evidence, Evidence):
        sketch.evidence = _foreign(sketch) if sketch.is_foreign else _house(sketch.line)
    return sketch.evidence


def _house(line: Line) -> Evidence:
    params = (name for name, _ in line.header.params or ()) if line.header else ()
    assigned = (*params, *(instr.dest for instr in line.instrs if instr.dest))
    names = (*(name for instr in line.instrs for name in instr.reads), *assigned)
    return Evidence((*_house_clues(line), *_operands(names)), names, assigned)


def _house_clues(line: Line) -> Iterator[Clue]:
    if line.header:
        yield "function", line.header.name
        yield from (("variable", name) for name, _ in line.header.params or ())
    if line.directive and line.directive.key == "inputs":
        yield from (("variable", word) for word, _ in line.directive.words)
    if "//" in line.text and line.instrs:
        yield "slashes", ""
    for instr in line.instrs:
        if instr.dest and is_word(instr.dest):
            yield "variable", instr.dest
        if instr.kind in JUMPS:
            yield from (("target", target) for target in instr.targets if target)
        elif instr.kind is Kind.LABEL:
            yield "label", instr.name
        elif instr.kind is Kind.CALL:
            yield from (("call", ""), ("called", instr.name))
        elif instr.kind is Kind.DECLARE:
            yield "operand", instr.name
        elif instr.kind is Kind.PARAM:
            yield "param", ""
        elif instr.touches_memory:
            yield from (("array", name) for name in indexed_names(instr))


def _foreign(sketch: Sketch) -> Evidence:
    parts, line, items = sketch.parts, sketch.line, sketch.parts.items
    if sketch.headings:
        order = [("reversed operands", "")] if prose.has_reversed_operands(line.text) else []
        return Evidence((("headings", " ".join(sketch.headings)), *order))
    if sketch.lone_word and sketch.lone_word != parts.code and not parts.labels:
        return Evidence((("decorated", sketch.lone_word.text),))
    if prose.is_title(line.text) and not parts.header:
        return Evidence(())
    if uncertain_names(line):
        return _house(line)
    if sketch.divisor and line.instrs and not line.mistake:
        is_operand_ = sketch.divisor.isdecimal() or is_temporary(sketch.divisor)
        is_plain = is_operand_ and is_temporary(line.instrs[-1].dest or "")
        return Evidence((("divisor", "" if is_plain else sketch.divisor),), _house(line).names)
    # A line that parses may well mean what the grammar says.
    clues = [clue for clue in _house_clues(line) if line.tree and clue[0] in ("target", "call", "param")]
    clues += [("label", label.text) for label in parts.labels]
    clues += [("tag", label.text) for label in parts.labels[:1] if parts.code.text]
    clues += [("target", target.text) for target in targets_in(parts.code)]
    if parts.header:
        name, *params = [part.field.text for part in parts.header.parts if isinstance(part, Name)] or [""]
        return Evidence((*clues, ("function", name), *_operands(params)), (*params,), (*params,))
    row, sign = parts.row, items[1].text if len(items) > 2 and is_operand(items[0]) else ""
    if len(items) == 3 and sign in RELATIONS:
        return Evidence((*clues, ("test", ""), *_operands(item.text for item in items[::2])))
    is_assignment = sign in ASSIGNMENT_SIGNS or meaning(sign).role is Role.COMPOUND
    if is_assignment and not (row and (row.bracketed or row.op.text in ASSIGNMENT_SIGNS)):
        return Evidence((*clues, *_assignment_clues(sketch)), tuple(item.text for item in items), (items[0].text,))
    return _of_row(row, sketch, clues) if row else Evidence(tuple(clues))


def _operands(names: Iterable[str]) -> Iterator[Clue]:
    return (("operand", name) for name in names if not is_literal(Field(name)))


def _assignment_clues(sketch: Sketch) -> Iterator[Clue]:
    result, _, first, *rest = sketch.parts.items
    role = meaning(first.text).role
    yield "variable", result.text
    yield from _operands([] if sketch.parts.labels else [result.text])  # in `x: Point = p`, it is a type
    yield from _operands(name for instr in sketch.line.instrs if sketch.line.tree for name in instr.reads)
    yield from [(_TOPICS[role], "")] if role in _TOPICS else ()
    yield from (("called", item.text) for item in rest[:1] if role is Role.CALL)


def _of_row(row: Row, sketch: Sketch, clues: list[Clue]) -> Evidence:
    code = sketch.parts.code
    if row.bracketed and row.role is Role.BINARY and (key := _RESULT_KEY.search(code.text)):
        is_first = code.start + key.end() <= row.fields[0].start
        clues.append(("headings", "result operand" if is_first else "operand result"))
    if sketch.line.tree and row.role in (Role.BINARY, Role.COPY, Role.LABEL, *JUMP_ROLES):
        clues.append(("call or row", row.op.text))
    if row.surplus:
        clues.append(("surplus", str(row.surplus)))
        row = row.without_last(row.surplus)
    clues += _row_clues(row, [*row.operands, *(row.results or ())])
    results = tuple(field.text for field in row.results or ())
    names = (*(field.text for field in row.values(2)), *results)
    if row.role in _WITH_VARIABLES and row.meaning.detail != "member" and len(row.values(1)) <= row.most_operands:
        clues += _operands(field.text for field in (*row.values(1), *(row.results or ())))
    if names and (kin := family(row)):
        return Evidence((*clues, ("family", kin)), names, (), row, kin)
    if row.role is Role.CALL:
        results = results or tuple(filter(is_temporary, names))
    assigned = names if row.role in FETCHING_ROLES else results
    return Evidence(tuple(clues), () if row.role is Role.DECLARE else names, assigned)


def _row_clues(row: Row, operands: list[Field]) -> Iterator[Clue]:
    (role, detail), word = row.meaning, row.op.text.lower()
    yield "shape", shape(row)
    if role in _TOPICS or word.startswith(("loada", "storea")):
        yield _TOPICS.get(role, "load"), ""
    if role in JUMP_ROLES:
        yield from _jump_clues(row, operands)
        return
    if not operands:
        yield "alone", target_of(row.op).text
    if len(operands) == 1 and role is Role.UNKNOWN:
        yield "marked", f"{row.op.text} {target_of(operands[0]).text}"
    if any(TRIPLE_NAME.fullmatch(field.text) for field in operands):
        yield "triple", ""
    named = [field.text for field in operands if not is_temporary(field.text) and not is_literal(field)]
    if role is Role.BINARY:
        yield from _operation_clues(row, operands)
    elif role is Role.LABEL and operands:
        yield "label", target_of(operands[-1]).text
    elif role is Role.CALL and named and (row.bracketed or len(named) == 1):
        yield "called", named[0]
    elif role is Role.FUNCTION and named:
        yield "function", row.values(1)[0].text if row.values(1) else named[0]
    elif role is Role.BLOCK and detail in ("endif", "endwhile"):
        yield "block", ""
    elif role is Role.COMPARE and len(operands) == 2:
        yield "flags", ""
    elif role is Role.COPY and len(operands) == 2 and word != "=":
        yield "other copy", ""
    elif role in (Role.DECLARE, Role.GET_ELEMENT) and named:
        yield "array", named[0]
    elif role is Role.SET_ELEMENT and len(operands) == 3:
        yield from ((f"stored {column}", field.text) for column, field in enumerate(operands))


def _jump_clues(row: Row, operands: list[Field]) -> Iterator[Clue]:
    yield from (("target", target_of(field).text) for field in operands)
    if row.role is Role.GOTO and row.filled in ("x__", "__x"):
        yield "goto's target first" if row.filled == "x__" else "goto's target last", ""
    if row.role is Role.BRANCH and len(operands) > 1:
        first, last = (is_whole_number(target_of(operands[end])) for end in (0, -1))
        is_relation_second = len(operands) == 4 and meaning(operands[1].text).role is Role.BINARY  # `ifgoto 9 > c 0`
        if first != last or (first and is_relation_second):
            yield "target first" if first else "target last", ""


def _operation_clues(row: Row, operands: list[Field]) -> Iterator[Clue]:
    word, kin = row.op.text.lower(), family(row)
    if kin == OPERATIONS:
        yield "three operands", word
        first, last = operands[0], operands[-1]
        if is_literal(first) and is_literal(last):  # yet one of the two must be the result
            if "#" in (first.text[0], last.text[0]):
                yield "hashed", ""
            elif row.meaning.detail not in RELATIONS and len(last.text) > 2 and last.text.isdecimal():
                yield "numbered", ""
    elif kin and row.filled.rstrip("_") == "xx" and word not in ("-", "minus"):
        yield "two operands", word if not row.bracketed and row.filled == "xx" else ""
