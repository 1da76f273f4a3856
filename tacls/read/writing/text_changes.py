"""Collects the text changes of a fix. It keeps the comments in what they replace, and tidies what they leave."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, count

from tacls.read.parsing.look_alikes import QUOTED, plain
from tacls.represent.ir.edits import (
    Delete,
    Edit,
    Insert,
    New,
    Quote,
    SetDest,
    Substitute,
    Unspellable,
    is_fresh,
    parts_of_borrowed,
)
from tacls.represent.ir.expressions import Address, Expr, Op, is_hidden
from tacls.represent.ir.instructions import Instr, Range
from tacls.represent.ir.program import Unit
from tacls.represent.ir.storage import addressed_names
from tacls.represent.text.diffing import line_edits, paired
from tacls.represent.text.source import Source, Span, TextEdit, indentation
from tacls.support.caching import lazy

Splice = tuple[int, int, str]  # a range of some text, and what takes its place

# Marks where something was removed. A lone surrogate is in no text that was decoded properly.
GAP = "\ud800"
_GAPS = re.compile(rf"[ \t]*(?:{GAP}[ \t]*)+$|(?:{GAP}[ \t]*)+")

BLOCK_COMMENT = r"/\*[\s\S]*?\*/"


def closed_up(rows: Iterable[str]) -> list[str]:
    """The rows without their gaps, and without those that held nothing else."""
    return [_GAPS.sub("", row) for row in rows if GAP not in row or row.replace(GAP, "").strip()]


def insertions(edits: Sequence[Edit]) -> dict[int, list[New]]:
    found: dict[int, list[New]] = {}
    for edit in sorted((edit for edit in edits if isinstance(edit, Insert)), key=lambda edit: edit.rank):
        found.setdefault(edit.index, []).append(edit.new)
    return found


def places_of(instr: Instr, expr: Expr) -> list[Range]:
    found = list(dict.fromkeys((start, end) for written, start, end in instr.places if written == expr))
    if not found:
        raise Unspellable
    return found


def renamings(instr: Instr, quote: Quote) -> list[Edit]:
    """The edits that turn a quoted instruction's text into its copy."""
    renamed = dict(quote.renamed)
    edits: list[Edit] = [Substitute(quote.at, name, renamed[name]) for name in instr.reads if name in renamed]
    for name in renamed.keys() & addressed_names(instr):
        edits.append(Substitute(quote.at, Address(name), Address(str(renamed[name]))))
    return [*edits, SetDest(quote.at, str(renamed[instr.dest]))] if instr.dest in renamed else edits


class Splicer:
    def __init__(
        self, source: Source, comments: re.Pattern[str], would_join: Callable[[str, str], bool] | None = None
    ) -> None:
        """`would_join` says whether two texts need a space between them, to stay the tokens that they are."""
        self.source = source
        self._would_join = would_join
        self._comments = comments
        self._edits: list[TextEdit] = []
        self._fresh: dict[tuple[Unit, str], str] = {}
        self._counters: dict[str, int] = {}
        self._prefixes: dict[str, str] = {}  # by inlined call
        self._outdents: dict[int, int] = {}
        self.frozen: set[Span] = set()  # an edit that touches one of these cannot be written
        self.unwritten_words: set[str] = set()  # those that the program has, although its text does not

    @lazy
    def _words(self) -> set[str]:
        return set(re.findall(r"\w+", plain("\n".join(self.source.lines).replace("\\\n", "")))) | self.unwritten_words

    def name(self, unit: Unit, name: str, prefix: str) -> str:
        """The name itself, or for a fresh one the prefix and a number above any that the file has."""
        if is_hidden(name):
            raise Unspellable
        if not is_fresh(name):
            return name
        if parts := parts_of_borrowed(name):
            return self._borrowed(*parts)
        if (unit, name) not in self._fresh:
            if prefix not in self._counters:
                stem = re.sub(r"^\W+", "", prefix)  # a sigil is no part of a word
                suffixes = (word[len(stem) :] for word in self._words if word.startswith(stem))
                numbers = (int(end) for end in suffixes if end.isdecimal() and len(end) < 9)
                self._counters[prefix] = max(numbers, default=0)
            self._counters[prefix] += 1
            self._fresh[unit, name] = f"{prefix}{self._counters[prefix]}"
        return self._fresh[unit, name]

    def _borrowed(self, call: str, function: str, name: str) -> str:
        """`f_x` for the x of f, or `f2_x` and so on. No name in the file has the prefix yet, so none can clash."""
        if call not in self._prefixes:
            stem, used = "_".join(re.findall(r"[^\W_]+", function)) or "f", self._prefixes.values()
            taken = [word for word in (*self._words, *used) if word.startswith(stem)]
            prefixes = (f"{stem}{number if number > 1 else ''}_" for number in count(1))
            free = (each for each in prefixes if not any(word.startswith(each) for word in taken))
            self._prefixes[call] = next(each for each in free if not each.startswith(tuple(used)))
        return re.sub(r"^\W*", lambda sigil: sigil[0] + self._prefixes[call], name)

    def named(self, unit: Unit, expr: Expr, prefix: str) -> Expr:
        if isinstance(expr, Op):
            return Op(expr.op, tuple(self.named(unit, arg, prefix) for arg in expr.args))
        if isinstance(expr, Address):
            return Address(self.name(unit, expr.name, prefix))
        return self.name(unit, expr, prefix) if isinstance(expr, str) else expr

    def replace(self, span: Span, text: str) -> None:
        self._edits.append(TextEdit(span, _with_comments(text, self.source, span, self._comments)))

    def remove(self, span: Span) -> None:
        self.replace(span, GAP)

    def overwrite(self, span: Span, text: str | None) -> None:
        """Like `replace`, for a change to a comment itself. None removes it."""
        self._edits.append(TextEdit(span, GAP if text is None else text))

    def insert(self, line: int, column: int, text: str) -> None:
        self._edits.append(TextEdit(Span(line, column, line, column), text))

    def dedent(self, lines: Iterable[int], margin: str) -> None:
        """Move lines left together, until the first of them starts at `margin`."""
        texts = {number: self.source.lines[number] for number in lines if self.source.lines[number].strip()}
        first = indentation(next(iter(texts.values()), ""))
        for number, text in texts.items():
            if len(first) > len(margin) and text.startswith(first):
                self._outdents[number] = self._outdents.get(number, 0) + len(first) - len(margin)

    def starts_line(self, span: Span) -> bool:
        return not self.source.lines[span.line][: span.column].strip()

    def indentation(self, line: int) -> str:
        return indentation(self.source.lines[line])

    def carried_comments(self, unit: Unit, edits: Sequence[Edit], comment: re.Pattern[str]) -> dict[int, str]:
        """Take the comment off the line of each statement that moves, so that it can go along."""
        deleted = {edit.index for edit in edits if isinstance(edit, Delete)}
        moved = deleted & {edit.new.copy_of for edit in edits if isinstance(edit, Insert)}
        comments = {}
        for index in moved:
            span = unit.span(index)
            line = self.source.lines[span.end_line]
            match = comment.fullmatch(line, span.end_column)
            if match:
                comments[index] = match[1]
                self._edits.append(TextEdit(Span(span.end_line, match.start(1), span.end_line, len(line)), GAP))
        return comments

    def groups(self) -> list[tuple[range, list[str]]]:
        """Each run of touched lines, and the rows that replace it, gaps and all."""
        edits = sorted(self._edits, key=lambda edit: edit.span)
        if touches([edit.span for edit in edits], self.frozen):
            raise Unspellable
        groups, position = [], 0
        while position < len(edits):
            first = edits[position].span.line
            line, column, parts = first, 0, []
            while position < len(edits) and edits[position].span.line == line:
                span, text = edits[position]
                if span.column < column:
                    raise Unspellable  # two edits overlap
                parts += [self.source.lines[line][column : span.column], text]
                line, column, position = span.end_line, span.end_column, position + 1
            parts.append(self.source.lines[line][column:])
            groups.append((range(first, line + 1), self._joined(parts).split("\n")))
        return groups

    def _joined(self, parts: list[str]) -> str:
        text = ""
        for part in parts:
            text += " " + part if self._would_join and self._would_join(text, part) else part
        return text

    def text_edits(self) -> list[TextEdit]:
        replacements: dict[int, list[str]] = {}
        outdents = self._outdents.copy()
        for lines, rows in self.groups():
            rows[0] = _moved_left(rows[0], outdents.get(lines.start, 0))
            replacements |= paired(self.source.lines[lines.start : lines.stop], closed_up(rows), lines.start)
            for number in lines:
                outdents.pop(number, None)
        replacements |= {number: [_moved_left(self.source.lines[number], by)] for number, by in outdents.items()}
        return line_edits(self.source, replacements)


def touches(edits: Iterable[Span], frozen: Iterable[Span]) -> bool:
    """An edit may end where frozen text starts, or start where it ends."""
    spans = sorted(frozen)
    ends = list(accumulate((span[2:] for span in spans), max))
    starting_before = ((edit, bisect_left(spans, edit[2:], key=lambda span: span[:2])) for edit in edits)
    return bool(spans) and any(count and ends[count - 1] > edit[:2] for edit, count in starting_before)


def _moved_left(text: str, by: int) -> str:
    """Where the indentation is uneven, the moves of nested blocks can add up to more than a line has."""
    return text[min(by, len(indentation(text))) :]


def comment_finder(comment: str) -> re.Pattern[str]:
    return re.compile(f"{QUOTED}|(?P<comment>{comment})")


def _with_comments(text: str, source: Source, span: Span, finder: re.Pattern[str]) -> str:
    """`text`, followed by the comments of the span that it replaces. `GAP` marks a line that may go if it is empty."""
    old, margin = source.slice(span), indentation(source.lines[span.line])
    before, after = source.lines[span.line][: span.column], source.lines[span.end_line][span.end_column :]
    result, position, last = text, 0, ""
    for match in finder.finditer(old):
        if match["comment"] and match[0] not in text:
            if "\n" in old[position : match.start()]:
                result += f"{GAP}\n{margin}"
            elif (before + result).replace(GAP, "")[-1:].strip():
                result += " "
            result, position, last = result + match[0], match.end(), match[0]
    if last and not last.startswith("/*"):  # it runs to the end of its line
        return f"{result}\n{margin}{GAP}"
    return result + " " if last and after[:1].isalnum() else result
