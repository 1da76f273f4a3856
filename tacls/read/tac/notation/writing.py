"""Writes new statements by the example of those that the file has, and reads each back to be sure."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator

from tacls.read.tac.notation.assignments import OWN_VALUE
from tacls.read.tac.notation.conventions import OPERATIONS
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.notation.rows import Row
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.writing.printing import Style
from tacls.read.writing.text_changes import Splice
from tacls.represent.ir.edits import New, Unspellable, is_fresh
from tacls.represent.ir.expressions import Const, Expr, Op, is_temporary
from tacls.represent.ir.instructions import Instr, Kind, Range
from tacls.represent.ir.operators import Operator
from tacls.represent.ir.program import Function
from tacls.support.caching import lazy

_NUMBER_MARK = re.compile("\ud802.*?\ud802")  # see `renumbering.use`
_REGISTER = re.compile(r"([$%]?v?r)(?:\d+|_\w+)", re.IGNORECASE)
_EXAMPLES_TRIED = 3
# Rows that a notation has, even if this file does not show them.
_ILOC_ROWS = ("i2i a => b", "loadI 1 => b", "jumpI -> L")
_BOOK_JUMPS = (("j", "", ""), ("jnz", "a", ""), ("jz", "a", ""), ("j<", "a", "b"))


def filled(instr: Instr, splices: list[Splice]) -> str:
    """Its text with the splices made. In a table, the columns stay where they are if there is room."""
    assert instr.range
    start, end = instr.range
    text = instr.text[start:end]
    is_aligned = "  " in text or text.count("|") > 2
    for first, last, new in sorted(set(splices), reverse=True):
        before, after = text[: first - start], text[last - start :]
        gap = re.match(r"`?( +)(?=\S)", after) if is_aligned else None
        if gap:
            width = max(len(gap[1]) + last - first - len(_NUMBER_MARK.sub("00", new)), 1)
            after = after[: gap.start(1)] + " " * width + after[gap.end() :]
        text = before + new + after
    return text


def _is_register(expr: Expr) -> bool:
    return isinstance(expr, str) and bool(is_fresh(expr) or is_temporary(expr) or _REGISTER.match(expr))


def _operands(args: tuple[Expr, ...]) -> tuple[Operator | None, tuple[Expr, ...]]:
    """The statement's operator, if it has one, and what that applies to."""
    return (args[0].op, args[0].args) if len(args) == 1 and isinstance(args[0], Op) else (None, args)


class Writer:
    def __init__(self, reading: Reading, style: Style) -> None:
        self._reading = reading
        self.style, self.frame = style, reading.frame

    @lazy
    def _rows(self) -> list[Row]:
        pairs = zip(self._reading.lines, self._reading.sketches, strict=True)
        rows = (sketch.parts.row for line, sketch in pairs if line.is_row and line.instrs)
        return [row for row in rows if row and row.role is not Role.UNKNOWN]

    @lazy
    def _uses_registers(self) -> bool:
        """Whether constants are loaded by a word of their own, and so cannot stand for any operand."""
        return any(row.meaning == (Role.COPY, "constant") for row in self._rows)

    @lazy
    def _counts(self) -> Counter[tuple[Kind, bool]]:
        return Counter((instr.kind, line.is_translated) for line in self._reading.lines for instr in line.instrs)

    @lazy
    def _is_mostly_rows(self) -> bool:
        lines = self._reading.lines
        rows = sum(instr.kind is Kind.ASSIGN for line in lines if line.is_row for instr in line.instrs)
        return 2 * rows > self._counts[Kind.ASSIGN, False] + self._counts[Kind.ASSIGN, True]

    @property
    def labels_are_rows(self) -> bool:
        are_translated = self._counts[Kind.LABEL, True] > self._counts[Kind.LABEL, False]
        return are_translated and any(row.role is Role.LABEL for row in self._rows)

    def register_prefix(self, function: Function) -> str | None:
        found = (_REGISTER.fullmatch(name) for name in function.names) if self._uses_registers else ()
        return next((match[1] for match in found if match), None)

    def _shape(self, kind: Kind, has_dest: bool, args: tuple[Expr, ...], targets: tuple[str | None, ...]) -> Hashable:
        operands = _operands(args)[1]
        forms = tuple(self._uses_registers and isinstance(each, Const) for each in operands)
        return kind, has_dest, forms, tuple(target is None for target in targets)

    @lazy
    def _examples(self) -> dict[Hashable, dict[Operator | None, list[Instr]]]:
        """Translated statements by their shape, and then by their operator."""
        found: dict[Hashable, dict[Operator | None, list[Instr]]] = {}
        for line in (*self._reading.lines, *self._unseen_rows()):
            own = [instr for instr in line.instrs if instr.kind is not Kind.LABEL] or line.instrs[-1:]
            if line.is_translated and len(own) == 1 and not (line.mistake or line.block or line.doubt):
                instr = own[0]
                alike = found.setdefault(self._shape(instr.kind, bool(instr.dest), instr.args, instr.targets), {})
                examples = alike.setdefault(_operands(instr.args)[0], [])
                if len(examples) < _EXAMPLES_TRIED and _slots(instr) is not None:
                    examples.append(instr)
        return found

    def _unseen_rows(self) -> list[Line]:
        model = next((row for row in self._rows if row.role is Role.BINARY and len(row.operands) > 1), None)
        if any(row.results is not None and row.op.text.lower() == "loadi" for row in self._rows):
            texts = list(_ILOC_ROWS)
        elif model is None or model.results is not None or self._uses_registers:
            texts = []
        else:
            texts = list(self._rows_like(model))
        return [self._read(text, frozenset("L")) for text in texts]

    def _rows_like(self, model: Row) -> Iterator[str]:
        lines = zip(self._reading.lines, self._reading.sketches, strict=True)
        instr = next(line.instrs[-1] for line, sketch in lines if line.is_row and sketch.parts.row is model)
        if len(model.fields) != 3:
            return
        is_book = model.bracketed and instr.source[0] == "(" and model.separator == ","
        usual_blank = "" if model.separator == "|" else "_"
        blank = usual_blank if self.style.habits.blank is None else self.style.habits.blank

        def row(op: str, *fields: str) -> str:
            cells = zip((model.op, *model.fields), (op, *(field or blank for field in fields)), strict=True)
            return filled(instr, [(old.start, old.end, new) for old, new in cells])

        if not model.op.text[0].isalpha():
            copy = ":=" if is_book else "="
        else:
            copy = "ASSIGN" if model.op.text.isupper() else "assign"
        if OPERATIONS not in self._reading.conventions.result_first:
            yield row(copy, "a", "", "b")
            if not self._reading.conventions.has_blocks and not model.op.text[0].isalpha():
                has_book_jumps = any(re.match(r"j(?:$|n?z|\W)", each.op.text) for each in self._rows)
                yield from (row(*jump, "L") for jump in _BOOK_JUMPS if has_book_jumps)

    def label(self, name: str) -> str:
        if self._counts[Kind.LABEL, True] <= self._counts[Kind.LABEL, False]:
            return self.style.label(name)
        return self._by_example(New(Kind.LABEL, name=name)) or self.style.label(name)

    def statement(self, new: New, bracketed: tuple[str | None, ...], like: Line | None) -> str:
        """`bracketed` are its targets as the grammar's statements write them. It replaces `like`, if that is given."""
        house, others = self._counts[new.kind, False], self._counts[new.kind, True]
        if like.is_translated if like else (others > house or (self._is_mostly_rows and not house)):
            for each in filter(None, (new, self.style.inverted(new))):
                if text := self._by_example(each):
                    return text
            # Infix assignments and jumps look like the house's, whatever words they have.
            is_infix = not self._is_mostly_rows and (new.kind is Kind.ASSIGN or not others)
            if new.kind not in (Kind.ASSIGN, Kind.GOTO, Kind.BRANCH) or not (house or is_infix):
                raise Unspellable
        return self.style.statement(new._replace(targets=bracketed))

    def changes_form(self, changes: dict[Expr, Expr]) -> bool:
        """Whether the new values cannot simply take the places of the old."""
        for_registers = (new for old, new in changes.items() if _is_register(old))
        if self._uses_registers and any(isinstance(new, str) and not _is_register(new) for new in for_registers):
            raise Unspellable  # the name of a symbol cannot stand for a register
        computes = any(isinstance(new, Op) and not new.op.loads for new in changes.values())
        return computes or (self._uses_registers and any(type(new) is not type(old) for old, new in changes.items()))

    def _by_example(self, new: New) -> str | None:
        op, operands = _operands(new.args)
        alike = self._examples.get(self._shape(new.kind, bool(new.dest), new.args, new.targets), {})
        values = [*([new.dest] if new.dest else ()), *map(self.style.expr, operands), *filter(None, new.targets)]
        for other in sorted(alike, key=lambda other: other != op):
            for example in alike[other] if other == op or (op and other) else ():
                slots = _slots(example) or []
                splices = [(*slot, text) for slot, text in zip(slots, values or [new.name] * len(slots), strict=True)]
                if op and other and other != op:
                    if not (symbol := _symbol(example, other.symbol, slots)):
                        continue
                    splices.append((*symbol, op.symbol))
                if self._reads_back_as(text := filled(example, splices), new):
                    return text
        return None

    def _reads_back_as(self, text: str, new: New) -> bool:
        labels = [_NUMBER_MARK.sub("1", name) for name in _labels_in(new)]
        line = self._read(text, frozenset(labels) - {"1"})
        is_triple = self._reading.conventions.triples and (new.dest or "").startswith("(")
        wanted = new.kind, OWN_VALUE.field.text if is_triple else new.dest, new.args, labels
        read = [(each.kind, each.dest, each.args, _labels_in(each)) for each in line.instrs]
        return not line.mistake and read == [wanted]

    def _read(self, text: str, labels: frozenset[str] = frozenset()) -> Line:
        return self._reading.read(self._number_field + _NUMBER_MARK.sub("1", text), labels)

    @lazy
    def _number_field(self) -> str:
        """A row of a table may be whole only with its first cell."""
        number = next((line.number for line in self._reading.lines if line.number), None)
        return number.string[number.end("head") : number.end()] if number else ""

    def says(self, text: str, old: Instr, new: New, line: Line) -> bool:
        """Whether `text`, in place of the line's statement, means the same but for `old` having become `new`."""
        read = self._read(text)
        before, after = ([each for each in own.instrs if each.kind is not Kind.LABEL] for own in (line, read))
        if read.mistake or len(before) != len(after):
            return False
        for was, now in zip(before, after, strict=True):
            is_edited = was.places is old.places
            dest = new.dest if is_edited and was.dest_range else was.dest
            args = new.args if is_edited else was.args
            if (now.kind, now.name, now.dest, now.args) != (was.kind, was.name, dest, args):
                return False
        return True


def _labels_in(statement: Instr | New) -> list[str]:
    return [statement.name] if statement.kind is Kind.LABEL else [target for target in statement.targets if target]


def _slots(instr: Instr) -> list[Range] | None:
    """Where its result, operands and targets stand, if each has a place of its own."""
    if instr.kind is Kind.LABEL:
        return [instr.name_range] if instr.name_range else None
    places, slots = list(instr.places), [instr.dest_range] if instr.dest else []
    for operand in _operands(instr.args)[1]:
        place = next((each for each in places if each[0] == operand), None)
        slots.append(place and place[1:])
        places = [each for each in places if each is not place]
    slots += [where for target, where in zip(instr.targets, instr.target_ranges, strict=False) if target]
    found = [slot for slot in slots if slot]
    return found if len(set(found)) == len(slots) and instr.range not in found else None


def _symbol(instr: Instr, op: str, slots: list[Range]) -> Range | None:
    """Where the operator stands, if it is written as a symbol."""
    assert instr.range
    for match in re.compile(r"[-+*/%<>=!&^]+").finditer(instr.text, *instr.range):
        if meaning(match[0]).detail == op and not any(start <= match.start() < end for start, end in slots):
            return match.span()
    return None
