"""Spells IR edits as changes to TAC text."""

import re
from collections import Counter
from collections.abc import Sequence
from copy import copy

from tacls.read.front_end import Changes
from tacls.read.tac.habits import CMM_HABITS, NO_HABITS, commonest
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.notation.writing import Writer, filled
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.segments import Segment
from tacls.read.tac.reading.statements import SKIP
from tacls.read.tac.writing import renumbering
from tacls.read.tac.writing.editable import clean_up_at, require_editable, require_quotable
from tacls.read.tac.writing.printing import Style
from tacls.read.writing.text_changes import (
    BLOCK_COMMENT,
    GAP,
    Splicer,
    comment_finder,
    insertions,
    places_of,
    renamings,
)
from tacls.represent.control_flow.edited import replaced
from tacls.represent.ir.edits import (
    Cut,
    Decide,
    Delete,
    Edit,
    New,
    Quote,
    Retarget,
    SetDest,
    Substitute,
    Unspellable,
    is_fresh,
)
from tacls.represent.ir.expressions import Const, Expr, is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import Unit
from tacls.represent.text.diffing import spliced
from tacls.represent.text.source import Source, Span, TextEdit, indentation

_COMMENTS = comment_finder(BLOCK_COMMENT)  # no other kind can stand inside a statement
_TRAILING_COMMENT = re.compile(r"\s*?;?(\s*(?:#|//|←).*|\s+;\s*\S.*)")
_SEPARATOR = re.compile(r"\s*;")


def spell(
    source: Source, reading: Reading, units: list[tuple[Unit, Segment]], changes: Changes, renumbers: bool = True
) -> list[TextEdit]:
    splicer, edits, lines = Splicer(source, _COMMENTS), dict(changes), reading.lines
    habits = commonest([line.habits for line in lines], CMM_HABITS if reading.dialect.cmm else NO_HABITS)
    writer = Writer(reading, Style(habits, integers=not units[0][0].function.context.semantics.mixed))
    # A triple keeps its number.
    numbered = renumbers and any(line.number for line in lines) and not reading.conventions.triples
    if numbered and any(unit.function.guesses.doubt for unit, _ in units):
        raise Unspellable  # its jumps could not be kept on their statements
    segments = dict(units)
    for unit, segment in units:
        if numbered or unit in edits:
            require_editable(reading, segment, unit.function, edits.get(unit, ()))
            _Speller(splicer, writer, unit, segments, numbered).spell(edits.get(unit, ()))
    if numbered:
        return renumbering.renumbered(splicer, reading, [segment for _, segment in units])
    return splicer.text_edits()


class _Speller:
    def __init__(
        self, splicer: Splicer, writer: Writer, unit: Unit, segments: dict[Unit, Segment], numbered: bool
    ) -> None:
        self._splicer, self._writer, self._unit, self._segments = splicer, writer, unit, segments
        self._segment = segment = segments[unit]
        self._style = writer.style
        self._function = function = unit.function
        self._instrs = function.instrs
        self._numbered = numbered and any(line.number for line in segment.lines)
        named = [name for name in function.labels if not is_hidden(name) and not name.isdecimal()]
        by_number = any((to or "").isdecimal() for index in function.jumps for to in self._instrs[index].targets)
        self._jumps_by_number = self._numbered and (by_number or not named)
        temporaries = (name for name in function.names if is_temporary(name) and not is_hidden(name))
        prefixes = Counter(name.rstrip("0123456789") for name in temporaries)
        self._prefix = prefixes.most_common(1)[0][0] if prefixes else writer.register_prefix(function) or "t"
        self._comments: dict[int, str] = {}

    def spell(self, edits: Sequence[Edit]) -> None:
        self._comments = self._splicer.carried_comments(self._unit, edits, _TRAILING_COMMENT)
        by_index: dict[int, list[Edit]] = {index: [] for index in self._function.jumps if self._numbered}
        for edit in edits:
            by_index.setdefault(edit.index, []).append(edit)
        removed = {edit.index for edit in edits if isinstance(edit, Delete | Cut)}
        for index, news in sorted(insertions(edits).items()):
            self._insert(index, news, index in removed)
        decided = {edit.index for edit in edits if isinstance(edit, Decide | Cut)}
        for index, own in by_index.items():
            if index < len(self._instrs) and self._instrs[index].range:
                if index in removed and self._is_conditional_exit(index - 1):
                    if index - 1 not in decided:
                        raise Unspellable
                else:
                    self._change(index, own, index in removed)

    def _is_conditional_exit(self, index: int) -> bool:
        return index >= 0 and any((target or "").startswith(SKIP) for target in self._instrs[index].targets)

    def _line(self, index: int) -> Line:
        return self._segment.lines[self._function.lines[index]]

    def _variable(self, expr: Expr) -> Expr:
        return self._splicer.named(self._unit, expr, self._prefix)

    def _target(self, name: str | None, bracketed: bool) -> str | None:
        if name and self._numbered and (name.isdecimal() or (is_fresh(name) and self._jumps_by_number)):
            form = (self._style.habits.number or "({})") if bracketed else "{}"
            return form.format(renumbering.use(name))
        return name and self._splicer.name(self._unit, name, "L")

    def _printed(self, new: New, like: Line | None = None) -> str:
        dest = new.dest and self._splicer.name(self._unit, new.dest, self._prefix)
        args = tuple(map(self._variable, new.args))
        if new.kind is Kind.UNREAD:
            text = "".join(str(arg.value) if isinstance(arg, Const) else str(arg) for arg in args)
            return f"{dest} {self._style.habits.assign or '='} {text}" if dest else text
        targets = tuple(self._target(target, False) for target in new.targets)
        bracketed = tuple(self._target(target, True) for target in new.targets)
        return self._writer.statement(new._replace(dest=dest, args=args, targets=targets), bracketed, like)

    def _text(self, index: int, edits: Sequence[Edit]) -> str:
        """The statement's own text with the edits made in place, or written anew if its shape changes."""
        instr, splices = self._instrs[index], []
        assert instr.range
        new = New(instr.kind, instr.dest, instr.args, instr.targets, instr.name)
        changes = {edit.old: edit.new for edit in edits if isinstance(edit, Substitute)}
        anew = False
        for old, value in changes.items():
            for start, end in places_of(instr, old):
                anew |= (start, end) == instr.range
                splices.append((start, end, self._style.expr(self._variable(value))))
        for edit in edits:
            if isinstance(edit, Retarget):
                new = new._replace(targets=edit.targets)
            elif isinstance(edit, SetDest):
                splices.append(self._dest_splice(instr, edit.dest))
                new = new._replace(dest=edit.dest)
        anew |= [to is None for to in new.targets] != [to is None for to in instr.targets]
        line = self._line(index)
        new = new._replace(args=tuple(replaced(arg, changes) for arg in new.args))
        if anew or (line.is_translated and self._writer.changes_form(changes)):
            return self._anew(new, line)
        for old_target, target, where in zip(instr.targets, new.targets, instr.target_ranges, strict=False):
            if where and (target != old_target or (self._numbered and (target or "").isdecimal())):
                splices.append((*where, self._target(target, False) or ""))
            elif target != old_target:
                raise Unspellable
        if not line.is_translated:
            return spliced(self._as_written(index), splices, instr.range[0])
        text = filled(instr, splices)
        dest = new.dest and instr.dest_range and str(self._variable(new.dest))
        wanted = new._replace(dest=dest or None, args=tuple(map(self._variable, new.args)) if changes else new.args)
        is_same = not changes and new.dest == instr.dest
        return text if is_same or self._writer.says(text, instr, wanted, line) else self._anew(new, line)

    def _as_written(self, index: int) -> str:
        """An instruction's own text has spaces where its comments were."""
        instr, typed = self._instrs[index], self._splicer.source.slice(self._unit.span(index))
        return typed if "/*" in typed or not instr.range else instr.text[instr.range[0] : instr.range[1]]

    def _anew(self, new: New, line: Line) -> str:
        if line.is_translated and (line.block or sum(instr.kind is not Kind.LABEL for instr in line.instrs) > 1):
            raise Unspellable
        return self._printed(new, line)

    def _dest_splice(self, instr: Instr, dest: str | None) -> tuple[int, int, str]:
        if instr.dest_range is None:
            raise Unspellable
        start, end = instr.dest_range
        if dest:
            return start, end, str(self._variable(dest))
        assignment = re.compile(r"\s*(:=|=|←|<\s*-)\s*").match(instr.text, end)
        return (start, assignment.end(), "") if assignment else (start, end, self._style.habits.blank or "")

    def _change(self, index: int, edits: list[Edit], removed: bool) -> None:
        instr, span = self._instrs[index], self._unit.span(index)
        decision = next((edit for edit in edits if isinstance(edit, Decide)), None)
        if self._is_conditional_exit(index):
            if decision and instr.targets[not decision.outcome] is None:
                self._splicer.replace(span, "")
                return
            if decision or removed:
                span, decision, removed = span.to(self._unit.span(index + 1)), None, True
            elif any(isinstance(edit, Retarget) for edit in edits):
                raise Unspellable
        elif removed and is_hidden(instr.dest or ""):
            return  # the first half of `*p = call f`; the store stands for both
        target = instr.targets[not decision.outcome] if decision else None
        if target:
            self._splicer.replace(span, self._printed(New(Kind.GOTO, targets=(target,)), self._line(index)))
        elif removed or decision:
            if instr.kind is not Kind.LABEL or instr.name_range:  # a number stays with its statement
                is_comment = self._line(index).is_translated and instr.text[span.end_column :].strip(" \t;")
                separator = None if is_comment else _SEPARATOR.match(instr.text, span.end_column)
                span = span._replace(end_column=separator.end()) if separator else span
                self._splicer.remove(self._with_frame(span, self._line(index)))
                if instr.kind is Kind.CALL:
                    self._remove_clean_up(index)
        else:
            text = self._text(index, edits)
            if text != self._as_written(index):
                self._splicer.replace(span, text)

    def _with_frame(self, span: Span, line: Line) -> Span:
        """A frame, or an aside such as `(line 3)`, goes with its statement. Renumbering takes that of a number."""
        has_aside = self._splicer.source.lines[span.line][len(line.text) :].lstrip().startswith(("(", "[", "<", ":"))
        if not (any(self._writer.frame) or has_aside) or len(line.instrs) > 1:
            return span
        is_last = not line.text[span.end_column :].strip(" \t;,")
        end = len(self._splicer.source.lines[span.line]) if is_last else span.end_column
        return span._replace(column=span.column if line.number else 0, end_column=end)

    def _remove_clean_up(self, call: int) -> None:
        """`PopParams 8` goes with its call."""
        offset = self._function.lines[call] + 1
        if (line := clean_up_at(self._segment, offset)) and line.tokens:
            number = self._unit.line + offset
            self._splicer.remove(Span(number, line.tokens.starts[0], number, line.tokens.ends[-1]))

    def _row(self, new: New) -> str:
        if new.kind is Kind.LABEL:
            target = self._target(new.name, False) or ""
            is_number = target == renumbering.use(new.name)
            return renumbering.definition(new.name) if is_number else self._writer.label(target)
        if new.quote:
            text = self._quoted(new.quote, new.targets)
        elif new.copy_of is None or new.kind is Kind.UNREAD:
            text = self._printed(new)
        else:
            text = self._text(new.copy_of, [Retarget(new.copy_of, new.targets)] if new.targets else [])
        comment = "" if new.copy_of is None else self._comments.pop(new.copy_of, "")
        return text + (self._style.habits.end or "") + comment

    def _quoted(self, quote: Quote, targets: tuple[str | None, ...]) -> str:
        """The text is the other function's, and the way to name labels is this one's."""
        other = copy(self)
        other._unit = unit = next(unit for unit in self._segments if unit.function.name == quote.function)
        other._segment, other._function, other._instrs = self._segments[unit], unit.function, unit.function.instrs
        require_quotable(other._segment, unit.function, quote.at)
        instr = other._instrs[quote.at]
        if instr.kind is Kind.DECLARE:
            if not (instr.range and instr.name_range):
                raise Unspellable
            name = str(self._variable(dict(quote.renamed).get(instr.name, instr.name)))
            return filled(instr, [(*instr.name_range, name)])
        return other._text(quote.at, [*renamings(instr, quote), Retarget(quote.at, targets)])

    def _lead(self, index: int) -> str:
        """What starts a new statement's line near this instruction."""
        near = [*range(index, min(index + 50, len(self._instrs))), *range(index - 1, max(index - 50, -1), -1)]
        statement = next((at for at in near if self._instrs[at].is_statement), None)
        if statement is None:
            return "    "
        line = self._line(statement)
        if line.number:
            return renumbering.NEW
        first = next(instr for instr in line.instrs if instr.kind is not Kind.LABEL)
        before = self._splicer.source.lines[self._unit.span(statement).line][: (first.range or (0,))[0]]
        return before if not before.strip() else "\t" if "\t" in before else " " * len(before)

    def _insert(self, index: int, news: list[New], replaces: bool) -> None:
        at = next((at for at in range(index, len(self._instrs)) if self._instrs[at].range), None)
        halves = at and index == at and self._function.lines[at] == self._function.lines[at - 1]
        shares_text = at and halves and self._instrs[at].range == self._instrs[at - 1].range
        if at and (at != index or self._is_conditional_exit(at - 1) or shares_text):
            raise Unspellable
        lead = self._lead(index)
        header_lead = indentation(self._segment.lines[0].text) if self._segment.header else ""
        label_lead = lead if self._writer.labels_are_rows and not self._jumps_by_number else header_lead
        rows = [(label_lead if new.kind is Kind.LABEL else lead, self._row(new)) for new in news]
        if at is None:
            self._append("".join(f"\n{before}{text}" for before, text in rows))
            return
        instr, line, span = self._instrs[at], self._line(at), self._unit.span(at)
        first_on_line = at == 0 or self._function.lines[at - 1] != self._function.lines[at]
        names_function = self._function.lines[at] == 0 and self._segment.header and self._segment.header.is_label
        if first_on_line and not names_function and (instr.kind is Kind.LABEL or not line.number):
            self._splicer.insert(span.line, 0, "".join(f"{before}{text}\n" for before, text in rows))
            return
        # A label or a number is in front, and stays there.
        (_, text), *rest = rows
        if news[0].kind is Kind.LABEL and text != renumbering.definition(news[0].name):
            text = text if label_lead == renumbering.NEW else f"{GAP}\n{header_lead}{text}"
        tail = label_lead if instr.kind is Kind.LABEL else lead
        text += "".join(f"\n{before}{row}" for before, row in rest) + (f"\n{GAP}" if replaces else f"\n{tail}")
        self._splicer.insert(span.line, span.column, GAP + text if news[0].kind is Kind.LABEL else text)

    def _append(self, text: str) -> None:
        offset = self._function.lines[-1] if self._instrs else 0
        if self._segment.lines[offset].footer:
            raise Unspellable
        number = self._unit.line + offset
        self._splicer.insert(number, len(self._splicer.source.lines[number]), text)
