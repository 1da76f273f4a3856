"""Reads the lines of a file, each under what the whole file shows of its notation."""

from copy import copy

from tacls.read.tac.notation import prose
from tacls.read.tac.notation.conventions import Conventions, Known
from tacls.read.tac.notation.evidence import Tally
from tacls.read.tac.notation.inference import inferred
from tacls.read.tac.notation.leftovers import Leftovers, is_unsettled
from tacls.read.tac.notation.sketches import Sketch, sketch_of
from tacls.read.tac.notation.translating import skipped, taught, translated
from tacls.read.tac.reading.lines import Dialect, Line
from tacls.read.tac.reading.preparation import Prepared
from tacls.represent.text.diffing import Stretch, changed_stretch
from tacls.represent.text.line_numbers import between, renumbered
from tacls.support.caching import Memo

_NO_WORDS = frozenset[str]()


class Reading:
    """The lines of one version of a text. `previous` lends what it has found, and differs only within `stretch`."""

    def __init__(self, text: Prepared, dialect: Dialect, previous: "Reading | None") -> None:
        self.dialect, self.frame = dialect, text.frame
        alike = previous if previous and previous.dialect == dialect else None
        stretch = self._sketch_lines(text, alike)
        changed = [at for at in range(stretch.start, stretch.new_stop) if self.sketches[at].is_foreign]
        self.foreign: list[int] = renumbered(alike.foreign if alike else [], stretch, changed)
        self._words: list[frozenset[str]] = alike._words.copy() if alike else []  # of each line, if it is foreign
        self._words[stretch.start : stretch.old_stop] = [
            sketch.parts.words_and_labels if sketch.is_foreign else _NO_WORDS
            for sketch in self.sketches[stretch.start : stretch.new_stop]
        ]
        self._tally: Tally = alike._tally if alike else Tally()
        self.conventions, self.known = Conventions(), Known()
        if self.foreign:  # other files need no evidence, so their tally falls behind
            self._tally = self._tally.updated(self.sketches, stretch if alike and alike.foreign else None)
            self.conventions, self.known = inferred(self._tally, dialect.result_column)
        stale = self._stale(stretch, alike)
        self._translate(stretch, stale, alike)
        self.lines: list[Line] = self._with_leftovers_settled()
        self.stretch = stretch
        if previous and not (alike and stale == changed and not self._unsettled and not alike._unsettled):
            self.stretch = changed_stretch(previous.lines, self.lines)

    def _sketch_lines(self, text: Prepared, previous: "Reading | None") -> Stretch:
        """Returns where the sketches differ from the previous ones."""
        dialect, texts = self.dialect, text.texts
        self._memo: Memo[str, Sketch] = previous._memo if previous else Memo(lambda text: _sketch(text, dialect))
        start, old_stop, new_stop = stretch = text.stretch if previous else Stretch(0, 0, len(texts))
        self._as_code: list[Sketch] = previous._as_code.copy() if previous else []
        self._as_code[start:old_stop] = map(self._memo.__getitem__, texts[start:new_stop])
        self._memo.trim(texts)
        self.sketches: list[Sketch] = self._as_code.copy() if text.fences else self._as_code
        for number in prose.outside_listings(texts, text.fences):
            sketch = self.sketches[number]
            if sketch.line.tree or sketch.line.mistake:
                self.sketches[number] = _as_prose(sketch)
        if previous and (text.fences or previous.sketches is not previous._as_code):
            return changed_stretch(previous.sketches, self.sketches)
        return stretch

    def _translate(self, stretch: Stretch, stale: list[int], previous: "Reading | None") -> None:
        """Gives each line its meaning, before the leftovers are settled."""
        start, old_stop, new_stop = stretch
        lines = previous._translated.copy() if previous else []
        lines[start:old_stop] = [sketch.line for sketch in self.sketches[start:new_stop]]
        translation = Memo(self._line)
        for number in stale:
            lines[number] = translation[self.sketches[number]]
        suspects = {*renumbered(previous._unsettled if previous else [], stretch), *stale}
        self._translated: list[Line] = lines
        self._unsettled: list[int] = sorted(number for number in suspects if is_unsettled(lines[number]))

    def _stale(self, stretch: Stretch, previous: "Reading | None") -> list[int]:
        """The foreign lines whose translation cannot be taken from `previous`."""
        if previous is None or previous.conventions != self.conventions:
            return self.foreign
        stale = between(self.foreign, stretch.start, stretch.new_stop)
        if names := self.known.differences(previous.known):
            stale += [at for at, words in enumerate(self._words) if not names.isdisjoint(words)]
        return stale

    def _line(self, sketch: Sketch) -> Line:
        key, last = (self.conventions, self.known.among(sketch.parts.words_and_labels)), sketch.translated
        if last is None or last[0] != key:
            last = sketch.translated = key, translated(sketch, *key)
        return last[1]

    def _with_leftovers_settled(self) -> list[Line]:
        if not self._unsettled:
            return self._translated
        lines = self._translated.copy()
        leftovers = Leftovers(self.sketches, self._translated, self.foreign, self._unsettled, self._tally.clues)
        for number, line in leftovers.settled().items():
            lines[number] = line
        return lines

    def read(self, text: str, labels: frozenset[str] = frozenset()) -> Line:
        """How a further line would be read, with these further labels in the file."""
        sketch = _sketch(self.frame.removed(text), self.dialect)
        known = self.known._replace(labels=self.known.labels | labels, bare_labels=self.known.bare_labels | labels)
        return translated(sketch, self.conventions, known) if sketch.is_foreign else sketch.line


def _sketch(text: str, dialect: Dialect) -> Sketch:
    sketch = sketch_of(text, dialect)
    if dialect.spellings and sketch.line.instrs and (line := taught(sketch)):
        sketch = copy(sketch)
        sketch.line, sketch.is_foreign = line, False
    return sketch


def _as_prose(sketch: Sketch) -> Sketch:
    if sketch.as_prose is None:
        sketch.as_prose = Sketch("", sketch.dialect)
        sketch.as_prose.line = skipped(sketch, "prose")
    return sketch.as_prose
