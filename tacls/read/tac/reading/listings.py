"""Parts a file that holds several listings, such as the code before and after it was optimised."""

import re
from itertools import pairwise

from tacls.read.tac.notation import prose
from tacls.read.tac.reading.boundaries import called_in, callees, can_part, labels_in
from tacls.read.tac.reading.landmarks import Landmarks
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import names_in
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import NOT_UNDERSTOOD, Instr, Kind

_STARTS_ANEW = re.compile(r"optimi[sz]|otimiza|优化|\b(?:example|exercise|test|ejemplo|exemplo)\b", re.IGNORECASE)
_MOST_LISTINGS = 50


def listings_in(lines: list[Line], landmarks: Landmarks) -> list[range]:
    titles = [at for at in landmarks.captions if _may_be_a_title(lines[at])]
    places = sorted({*titles, *_restarts(lines, landmarks)})[:_MOST_LISTINGS]
    called = called_in(lines, landmarks) if places else set[str]()
    starts = [0]
    for at, stop in pairwise([*places, len(lines)]):
        names_a_function = not called.isdisjoint(re.findall(r"\w+", lines[at].text))
        if not names_a_function and _are_apart(lines[starts[-1] : at], lines[at:stop], lines[at:]):
            starts.append(at)
    return [range(*each) for each in pairwise([*starts, len(lines)])]


def _may_be_a_title(caption: Line) -> bool:
    return prose.starts_a_listing(caption.text) if caption.skipped else _STARTS_ANEW.search(caption.text) is not None


def _restarts(lines: list[Line], landmarks: Landmarks) -> list[int]:
    """Where the statements count from their first number again, in a file without functions."""
    if landmarks.bounds or landmarks.calls or not landmarks.numbered:
        return []
    first, last = (int(number["digits"]) for end in (0, -1) if (number := lines[landmarks.numbered[end]].number))
    again = landmarks.numbered[1:] if last - first + 1 < len(landmarks.numbered) else []
    numbers = ((at, number) for at in again if (number := lines[at].number) and not lines[at - 1].instrs)
    return [at for at, number in numbers if int(number["digits"]) == first]


def _are_apart(before: list[Line], after: list[Line], rest: list[Line]) -> bool:
    """One listing does not define a name twice, and a second needs nothing from the first."""
    earlier, later = ([instr for line in lines for instr in line.instrs] for lines in (before, after))
    if not (any(map(_does_something, earlier)) and any(map(_does_something, later))):
        return False
    functions, own_functions = ({line.header.name for line in lines if line.header} for lines in (before, rest))
    if not can_part(before, rest) or callees(before) & (_places(rest) - _places(before)):
        return False
    if callees(rest) & (_places(before) - _places(rest)) or (functions and functions.isdisjoint(own_functions)):
        return False
    (assigned, _, _), (assigned_again, _, needed) = names_in(earlier), names_in(later)
    title, goes_on = after[0], not assigned.isdisjoint(needed)
    if _places(before) & _places(after):
        return True
    if title.skipped and not goes_on:
        return True
    counts_anew = any(map(is_temporary, assigned & assigned_again))
    return counts_anew and _STARTS_ANEW.search(title.text) is not None and (bool(title.skipped) or not goes_on)


def _does_something(instr: Instr) -> bool:
    return instr.is_statement and instr.kind not in (Kind.DECLARE, *NOT_UNDERSTOOD)


def _places(lines: list[Line]) -> set[str]:
    """Their labels, statement numbers and functions."""
    return labels_in(lines) | {line.header.name for line in lines if line.header}
