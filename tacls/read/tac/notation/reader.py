"""Reads the lines of a file, each under what the whole file shows of its notation."""

from tacls.read.tac.notation import prose
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.evidence import Tally
from tacls.read.tac.notation.inference import inferred
from tacls.read.tac.notation.leftovers import Leftovers, is_doubtful
from tacls.read.tac.notation.lowering import skipped
from tacls.read.tac.notation.sketches import Sketch
from tacls.read.tac.notation.translating import taught, translated
from tacls.read.tac.reading.lines import Dialect, Line
from tacls.represent.text.diffing import Stretch, changed_stretch
from tacls.represent.text.line_numbers import between, renumbered
from tacls.represent.text.per_line import PerLine
from tacls.support.caching import Memo


class Reading:
    """The lines of one version of a text. `previous` lends what it has found for equal lines."""

    def __init__(self, texts: list[str], dialect: Dialect, fences: list[int], previous: "Reading | None") -> None:
        self.dialect = dialect
        previous = previous if previous and previous.dialect == dialect else None
        self._sketch_lines(texts, fences, previous)
        stretch = changed_stretch(previous.sketches if previous else [], self.sketches)
        changed = [at for at in range(stretch.start, stretch.new_stop) if self.sketches[at].is_foreign]
        self.foreign: list[int] = renumbered(previous.foreign if previous else [], stretch, changed)
        self._tally: Tally = previous._tally if previous else Tally()
        self.conventions, self.known = Conventions(), Known()
        if self.foreign:
            self._tally = self._tally.updated(self.sketches)
            self.conventions, self.known = inferred(self._tally, dialect.result_column)
        self._translate(stretch, previous)
        self.lines = self._translated.copy() if self._doubtful else self._translated
        leftovers = Leftovers(self.sketches, self._translated, self.foreign, self._doubtful, self._tally.clues)
        for number, line in leftovers.settled().items():
            self.lines[number] = line

    def _sketch_lines(self, texts: list[str], fences: list[int], previous: "Reading | None") -> None:
        dialect = self.dialect
        self._memo: Memo[str, Sketch] = previous._memo if previous else Memo(lambda text: _sketch(text, dialect))
        self._as_code: PerLine[str, Sketch] = PerLine(
            self._memo.__getitem__, texts, previous._as_code if previous else None
        )
        self._memo.trim(texts)
        self.sketches: list[Sketch] = self._as_code.values.copy() if fences else self._as_code.values
        for number in prose.outside_listings(texts, fences):
            sketch = self.sketches[number]
            if sketch.line.tree or sketch.line.mistake:
                self.sketches[number] = _as_prose(sketch)

    def _translate(self, stretch: Stretch, previous: "Reading | None") -> None:
        """Gives each line its meaning, before the leftovers are settled."""
        start, old_stop, new_stop = stretch
        lines = previous._translated.copy() if previous else []
        lines[start:old_stop] = [sketch.line for sketch in self.sketches[start:new_stop]]
        stale, translation = self._stale(stretch, previous), Memo(self._line)
        for number in stale:
            lines[number] = translation[self.sketches[number]]
        suspects = {*renumbered(previous._doubtful if previous else [], stretch), *stale}
        self._translated: list[Line] = lines
        self._doubtful: list[int] = sorted(number for number in suspects if is_doubtful(lines[number]))

    def _stale(self, stretch: Stretch, previous: "Reading | None") -> list[int]:
        """The foreign lines whose translation cannot be taken from `previous`."""
        if previous is None or previous.conventions != self.conventions:
            return self.foreign
        stale = between(self.foreign, stretch.start, stretch.new_stop)
        if names := self.known.differences(previous.known):
            stale += [at for at in self.foreign if not names.isdisjoint(self.sketches[at].parts.words_and_labels)]
        return stale

    def _line(self, sketch: Sketch) -> Line:
        key, last = (self.conventions, self.known.among(sketch.parts.words_and_labels)), sketch.translated
        if last is None or last[0] != key:
            last = sketch.translated = key, translated(sketch, *key)
        return last[1]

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
