"""Changes to the text of one function, after which its values and blocks are numbered as LLVM requires."""

import re
from collections.abc import Iterator

from tacls.read.llvm.function import LlvmFunction
from tacls.read.llvm.syntax.names import Name, number_of, plainest
from tacls.read.writing.kept_comments import comment_finder
from tacls.read.writing.text_changes import Splicer
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.instructions import Range
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Source, Span

COMMENTS = comment_finder(";.*")
# The comments that LLVM prints at the head of a block.
_OLD_LABEL = re.compile(r"\s*; <label>:([0-9]+)")
_PREDECESSORS = re.compile(r'; preds = ((?:%(?:[-\w$.]+|"[^"]*")(?:, )?)+)')
_LABEL = re.compile(r'%(?:[-\w$.]+|"[^"]*")')


def pins_labels(source: Source, function: str) -> bool:
    """Whether something outside the function's jumps names its blocks or counts the uses of its values."""
    lines = [line for line in source.lines if "blockaddress" in line or "uselistorder" in line]
    return any("uselistorder" in line or function.strip('"') in line or "\\" in line for line in lines)


class Revision:
    def __init__(self, splicer: Splicer, unit: Unit) -> None:
        assert isinstance(unit.function, LlvmFunction)
        self._splicer, self._line = splicer, unit.line
        self.body = unit.function.body
        self.removed: set[int] = set()  # positions
        self.removed_blocks: set[str] = set()
        self.lost_edges: set[tuple[str, str]] = set()
        self.renamed: dict[str, str] = {}  # the definition changes too
        self.replaced: dict[str, str] = {}  # the uses read this value or constant instead
        self._dropped: dict[int, list[Range]] = {}  # parts of statements that have new text already

    def span(self, position: int, part: Range | None = None) -> Span:
        return self.body.span(position, part).shifted(self._line)

    def replace(self, position: int, part: Range, text: str) -> None:
        self._dropped.setdefault(position, []).append(part)
        self._splicer.replace(self.span(position, part), text)

    def write(self) -> None:
        body, names = self.body, self.new_names()
        for position, statement in enumerate(body.statements):
            if position in self.removed:
                self._splicer.remove(self.span(position))
                continue
            dropped = self._dropped.get(position, ())
            for name in statement.locals:
                if not any(start <= name.range[0] < end for start, end in dropped):
                    self._rewrite(position, name, names)
        self._rewrite_comments(names)

    def new_names(self) -> dict[str, str]:
        """Of all that stays."""
        names, count = {}, 0
        for name in self._definitions():
            is_numbered = name not in self.renamed and (name[0] == " " or number_of(name) is not None)
            names[name] = f"%{count}" if is_numbered else self.renamed.get(name, name)
            count += is_numbered
        return names

    def _definitions(self) -> Iterator[str]:
        body = self.body
        yield from body.parameters
        for block in body.blocks:
            if block.name not in self.removed_blocks:
                yield from [] if block.has_label else [block.name]
                yield from (body.names[at] for at in block.positions if body.names[at] and at not in self.removed)

    def _rewrite(self, position: int, name: Name, names: dict[str, str]) -> None:
        statement, value = self.body.statements[position], name.text
        for _ in range(len(self.replaced) + 1):
            if value not in self.replaced:
                break
            value = self.replaced[value]
        if value in names or value[0] != "%":
            text = names.get(value, value)
        elif name in statement.described and value in self.body.definitions:
            text = "undef"  # as LLVM does, when a value that a debugger would show is gone
        elif value in self.body.definitions or number_of(value) is not None:
            raise Unspellable  # it is still used, or something else could get its number
        else:
            return
        if text != name.text:
            self._splicer.replace(self.span(position, name.range), text[statement.kind == "label" :])

    def _rewrite_comments(self, names: dict[str, str]) -> None:
        body = self.body
        for block in body.blocks[1:]:
            start = block.positions.start
            for line in range(self.span(start - 1).end_line + 1, self.span(start).line + block.has_label):
                self._rewrite_heading(line, block.name, names)

    def _rewrite_heading(self, line: int, block: str, names: dict[str, str]) -> None:
        splicer, text = self._splicer, self._splicer.source.lines[line]
        label, listing = _OLD_LABEL.match(text), _PREDECESSORS.search(text)
        if block in self.removed_blocks:
            if comment := label or listing:
                splicer.overwrite(Span(line, comment.start(), line, len(text)), None)
            return
        if label and f"%{label[1]}" == block and names[block] != block:
            splicer.overwrite(Span(line, label.start(1), line, label.end(1)), names[block][1:])
        if listing:
            old = [plainest(each) for each in _LABEL.findall(listing[1])]
            gone = self.removed_blocks
            new = [names.get(each, each) for each in old if each not in gone and (each, block) not in self.lost_edges]
            if new != old:
                splicer.overwrite(
                    Span(line, listing.start(), line, listing.end()), f"; preds = {', '.join(new)}" if new else None
                )
