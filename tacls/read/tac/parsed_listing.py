"""What is known about a listing once it is read. Fixes and the summary need this, and not the reader itself."""

from abc import ABC

from tacls.read.front_end import Lessons, Parsed
from tacls.read.tac.notation.numbering import Numbering
from tacls.read.tac.notation.reader import Reading
from tacls.read.tac.reading.boundaries import Landmarks
from tacls.read.tac.reading.functions import Built
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.preparation import Prepared
from tacls.read.tac.reading.segments import Segment


class ParsedListing(Parsed, ABC):
    lessons: Lessons  # from the settings
    prepared: Prepared
    reading: Reading
    lines: list[Line]
    landmarks: Landmarks
    numbering: Numbering | None  # if the text does not print its statement numbers
    segments: list[Segment]  # one for each unit
    built: dict[str, Built]  # by name
