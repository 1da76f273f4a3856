"""The steps that work on the whole text, before any line is read."""

from tacls.read.front_end import Lessons
from tacls.read.parsing.unread_text import unclosed_comment
from tacls.read.tac.notation.frame import Frame, frame_of
from tacls.read.tac.reading import decaf
from tacls.read.tac.reading.comments import without_block_comments
from tacls.read.tac.reading.dialect import dialect_of
from tacls.represent.text.diffing import changed_stretch
from tacls.represent.text.edited_search import EditedSearch
from tacls.support.caching import Memo


class Prepared:
    """`texts` are the lines without block comments, frame and method tables, and `stretch` is where they changed."""

    def __init__(self, lines: list[str], lessons: Lessons, previous: "Prepared | None") -> None:
        self._written: EditedSearch = EditedSearch(lines, previous._written if previous else None)
        texts, self.unclosed = without_block_comments(self._written)
        frame = frame_of(texts)
        self.frame: Frame = frame
        if any(frame):
            self._unframed: Memo[str, str] = (
                previous._unframed if previous and previous.frame == frame else Memo(frame.removed)
            )
            self._unframed.trim(texts)
            texts = list(map(self._unframed.__getitem__, texts))
        self._code: EditedSearch = (
            self._written if texts is lines else EditedSearch(texts, previous._code if previous else None)
        )
        self.problems = unclosed_comment(self.unclosed)
        self.semantics, self.dialect = dialect_of(self._code, lessons, self.problems)
        self.fences = self._code.containing("```")
        texts, self.tables = decaf.without_tables(self._code)
        self.texts: list[str] = texts
        self.stretch = self._written.stretch
        if previous and (texts is not lines or previous.texts is not previous._written.lines):
            self.stretch = changed_stretch(previous.texts, texts)
