"""Reads the lines of a file, each under what the whole file shows of its notation."""

from tacls.languages.tac.lines import Dialect, Line
from tacls.languages.tac.notation import prose
from tacls.languages.tac.notation.conventions import Conventions, Known
from tacls.languages.tac.notation.evidence import evidence_of
from tacls.languages.tac.notation.inference import gathered, inferred
from tacls.languages.tac.notation.leftovers import Leftovers
from tacls.languages.tac.notation.lowering import skipped
from tacls.languages.tac.notation.sketches import Sketch
from tacls.languages.tac.notation.translating import taught, translated
from tacls.support.caching import Memo

_NOTHING_KNOWN = Known()


class Reading:
    """The lines of one version of a text. `previous` lends what it has found for equal lines."""

    def __init__(self, texts: list[str], dialect: Dialect, previous: "Reading | None" = None) -> None:
        self.dialect = dialect
        self._memo: Memo[str, Sketch] = (
            previous._memo if previous and previous.dialect == dialect else Memo(lambda text: _sketch(text, dialect))
        )
        self.sketches = sketches = list(map(self._memo.__getitem__, texts))
        self._memo.trim(texts)
        for number in prose.outside_listings(texts):
            if sketches[number].line.tree or sketches[number].line.mistake:
                sketches[number] = _as_prose(sketches[number])
        self.lines = [sketch.line for sketch in sketches]
        self.foreign = [number for number, sketch in enumerate(sketches) if sketch.is_foreign]
        self.conventions, self.known = Conventions(), _NOTHING_KNOWN
        if self.foreign:
            self._translate(previous)

    def _translate(self, previous: "Reading | None") -> None:
        evidence = list(map(evidence_of, self.sketches))
        clues = gathered(evidence)
        self.conventions, self.known = inferred(evidence, clues, self.dialect.result_column)
        # The same objects make the test in `_line` quick.
        if previous and (previous.conventions, previous.known) == (self.conventions, self.known):
            self._context: tuple[Conventions, Known] = (
                previous._context if previous.foreign else (self.conventions, self.known)
            )
        else:
            self._context = self.conventions, self.known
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
