"""What DOT and Mermaid share: a text that is scanned as a whole, and boxes whose labels hold names, code and sets."""

import html
import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from tacls.read.drawn.arrows import NAME, NOTHING
from tacls.read.drawn.clauses import clauses_of, is_ruler, without_comment
from tacls.read.drawn.code import is_statement
from tacls.read.drawn.figure import ENTRY, Block, Figure, Piece, Statement, is_end
from tacls.read.parsing.sentences import is_sentence

TAG = r"</?(?i:br|b|i|u|code|font|table|tr|td|div|span|p|sub|hr)\b(?:\s+\w+\s*=\s*(?:\"[^\"]*\"|'[^']*'))*\s*/?>"
_ENTITY = re.compile(r"&#?\w+;")
_NAME_LINE = re.compile(
    rf"(?i:(?:basic )?block\s+|node\s+)?(?P<name>[%.]?{NAME})(?: \(unreachable\)| \?)?\s*(?::(?!=)|$)"
)
_ONE_WORD_STATEMENTS = ("return", "ret", "halt", "nop", "skip", "break", "continue")


class Drawing:
    """The figures of a text. `tacls cfg` draws one for each function, and each starts with its ENTRY."""

    def __init__(self, lines: Sequence[str], first: int) -> None:
        self.text = "\n".join(lines)
        self._starts = list(accumulate((len(line) + 1 for line in lines), initial=0))
        self.position = self._starts[first]
        self.figures = [Figure()]
        self.title = ""  # of the latest frame
        self._has_entry = False
        self._labels: dict[str, tuple[Figure, list[Piece]]] = {}

    @property
    def figure(self) -> Figure:
        return self.figures[-1]

    def piece(self, start: int, end: int) -> Piece:
        """As far as the end of its first line."""
        line = bisect_right(self._starts, start) - 1
        return Piece(self.text[start : min(end, self._starts[line + 1] - 1)], line, start - self._starts[line]).part()

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position):
            self.position = match.end()
        return match

    def error(self, start: int, end: int, message: str) -> None:
        """Only the first counts, since one quote or bracket too few spoils all that follows."""
        if not any(figure.errors for figure in self.figures):
            self.figure.error(self.piece(start, end), message)

    def label(self, key: Piece, lines: list[Piece]) -> None:
        lines = [each for each in map(unescaped, lines) if each.text]
        if [each.text for each in lines] == [ENTRY.upper()] and key.text not in self._labels:
            if self._has_entry:
                self.figure.blocks.pop(key.text, None)
                self.figure.mentions = [each for each in self.figure.mentions if each != key]
                self.figures.append(Figure())
            self._has_entry, self.figure.is_printed = True, re.fullmatch(r"n\d+_0", key.text) is not None
            if self.figure.is_printed and self.title.strip():
                self.figure.name = self.title.split()[-1]
        self.figure.headed(key)
        self._labels[key.text] = self.figure, lines

    def finished(self) -> list[Figure]:
        names = {figure: set(figure.blocks) for figure in self.figures}
        for key, (figure, lines) in self._labels.items():
            block = figure.blocks[key]
            if lines and (match := _NAME_LINE.match(lines[0].text)) and _is_name(match, block, len(lines)):
                name = lines[0].group(match, "name")
                if name.text == key or name.text not in names[figure] or is_end(name.text):
                    names[figure].add(name.text)
                    block.name = name
                lines = [lines[0].part(match.end()), *lines[1:]]
            _fill(figure, block, lines)
        return self.figures


def unescaped(text: Piece) -> Piece:
    return text._replace(text=_ENTITY.sub(lambda match: html.unescape(match[0]), text.text)).part()


def _is_name(match: re.Match[str], block: Block, line_count: int) -> bool:
    """Whether a label starts with the name of its block, and not with a statement or the label of one."""
    name, is_alone = match["name"], match.end() == len(match.string)
    if not is_alone:
        return name == block.name.text or re.fullmatch(r"(?i:b|bb)_?\d+", name) is not None
    return line_count > 1 or not (name.lower() in _ONE_WORD_STATEMENTS or (block.is_test and name.islower()))


def _fill(figure: Figure, block: Block, lines: list[Piece]) -> None:
    is_in_result = False  # `tacls cfg --analysis` wraps IN and OUT after a comma
    for line in map(without_comment, lines):
        if is_in_result or re.match(r"(?:IN|OUT): ", line.text):
            is_in_result = line.text.endswith(",")
        elif figure.is_too_long(line):
            continue
        elif _is_description(line.text):
            figure.skip(line, "this is not code")
            figure.leaves_out(f"some of the code of {block.name.text} is only described")
        elif not is_ruler(line) and not re.fullmatch(NOTHING, line.text):
            for labels, arrows, sets, rest in clauses_of(line):
                name = labels[-1].name.text if labels else ""
                block.sets += [each for each in sets if each.role not in ("succ", "pred", "nodes", "result")]
                if arrows or rest.text:  # here only the graph's own arrows are edges
                    code = line if arrows else rest
                    block.statements.append(Statement(code, f"({name})" if name[:1].isdecimal() else name))


def _is_description(text: str) -> bool:
    """Such as "loop body"."""
    is_words = re.fullmatch(r"[^\W\d]+(?: \w+)+", text) and not re.match(r"(?i)(?:use|def|gen|kill)s? ", text)
    return bool(is_words or (is_sentence(text) and "=" not in text)) and not is_statement(text)
