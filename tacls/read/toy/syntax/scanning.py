"""Takes a toy file from lines to pieces. Each step reuses its work on the last version of the text."""

from tacls.read.parsing.chunking import Chunked
from tacls.read.toy.syntax.comments import Uncommented, needs_preparing
from tacls.read.toy.syntax.pieces import ToyChunker, ToyPiece
from tacls.read.toy.syntax.preprocessor import without_directives
from tacls.represent.text.per_line import LinesWhere


class Scan:
    def __init__(self, lines: list[str], earlier: "Scan | None") -> None:
        self._unusual: LinesWhere[str] = LinesWhere(needs_preparing, lines, earlier._unusual if earlier else None)
        unusual = self._unusual.numbers
        self._uncommented: Uncommented = Uncommented(lines, unusual, earlier._uncommented if earlier else None)
        self.unclosed_comment = self._uncommented.unclosed
        texts, self.directives = without_directives(self._uncommented.lines, unusual)
        chunker = earlier.chunked.chunker if earlier else ToyChunker()
        self.chunked: Chunked[ToyPiece] = chunker.chunked(texts, earlier.chunked if earlier else None)
