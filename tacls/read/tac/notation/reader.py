"""Reads the lines of a file, each under what the whole file shows of its notation."""

from itertools import compress, count
from operator import attrgetter

from tacls.read.tac.notation import prose
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.evidence import Tally
from tacls.read.tac.notation.inference import inferred
from tacls.read.tac.notation.leftovers import Leftovers
from tacls.read.tac.notation.lowering import skipped
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.translating import taught, translated
from tacls.read.tac.reading.lines import Dialect, Line
from tacls.support.caching import Memo


class Reading:
    """The lines of one version of a text. `previous` lends what it has found for equal lines."""

    def __init__(self, texts: list[str], dialect: Dialect, fences: list[int], previous: "Reading | None") -> None:
        self.dialect = dialect
        is_alike = previous and previous.dialect == dialect
        self._memo: Memo[str, Sketch] = (
            previous._memo if previous and is_alike else Memo(lambda text: _sketch(text, dialect))
        )
        self.sketches = sketches = list(map(self._memo.__getitem__, texts))
        self._memo.trim(texts)
        for number in prose.outside_listings(texts, fences):
            if sketches[number].line.tree or sketches[number].line.mistake:
                sketches[number] = _as_prose(sketches[number])
        self.lines: list[Line] = list(map(attrgetter("line"), sketches))
        self.foreign = list(compress(count(), map(attrgetter("is_foreign"), sketches)))
        self._tally: Tally = previous._tally if previous else Tally()
        self._context: tuple[Conventions, Known] = Conventions(), Known()
        if self.foreign:
            self._translate(previous)

    @property
    def conventions(self) -> Conventions:
        return self._context[0]

    @property
    def known(self) -> Known:
        return self._context[1]

    def _translate(self, previous: "Reading | None") -> None:
        self._tally = self._tally.updated(self.sketches)
        clues = self._tally.clues()
        context = inferred(self._tally.evidence, clues, self.dialect.result_column)
        # Keeping the same object makes the first test in `_line` succeed.
        self._context = previous._context if previous and previous._context == context else context
        for number in self.foreign:
            self.lines[number] = self._line(self.sketches[number])
        for number, line in Leftovers(self.sketches, self.lines, self.foreign, clues).settled().items():
            self.lines[number] = line

    def _line(self, sketch: Sketch) -> Line:
        last = sketch.translated
        if last and last[0] is self._context:
            return last[2]
        known = self.known.among(sketch.parts.words | {label.text for label in sketch.parts.labels})
        key = (self.conventions, known)
        line = last[2] if last and last[1] == key else translated(sketch, *key)
        sketch.translated = self._context, key, line
        return line

    def read(self, text: str, labels: frozenset[str] = frozenset()) -> Line:
        """How a further line would be read, with these further labels in the file."""
        sketch = _sketch(text, self.dialect)
        known = self.known._replace(labels=self.known.labels | labels, bare_labels=self.known.bare_labels | labels)
        return translated(sketch, self.conventions, known) if sketch.is_foreign else sketch.line


def _sketch(text: str, dialect: Dialect) -> Sketch:
    sketch = Sketch(text, dialect)
    if dialect.spellings and sketch.line.instrs and (line := taught(sketch)):
        sketch.line, sketch.is_foreign = line, False
    return sketch


def _as_prose(sketch: Sketch) -> Sketch:
    if sketch.as_prose is None:
        sketch.as_prose = Sketch("", sketch.dialect)
        sketch.as_prose.line = skipped(sketch, "prose")
    return sketch.as_prose
