"""What is known about a listing once it is read. Fixes and the summary need this, and not the reader itself."""

from abc import ABC
from collections.abc import Hashable

from tacls.read.front_end import Lessons, Parsed
from tacls.read.tac.notation.numbering import Numbering
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.outline import Outline
from tacls.read.tac.reading.segments import Segment
from tacls.read.tac.reading.variants import Made
from tacls.represent.text.edited_search import EditedSearch


class ParsedListing(Parsed, ABC):
    lessons: Lessons  # from the settings
    searches: tuple[EditedSearch, EditedSearch]  # in the text with its block comments, and without
    reading: Reading
    lines: list[Line]
    landmarks: Landmarks
    numbering: Numbering | None  # if the text does not print its statement numbers
    segments: list[Segment]  # one for each unit
    outlines: dict[Hashable, Outline]
    variants: dict[str, Made]  # by the function's name
