"""Finds where functions start and end, also where no word marks it.

A label, a comment or a title starts a function if it has the name of one, and the code around it bears that out.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tacls.read.parsing.function_summary import names_in
from tacls.read.tac.notation.vocabulary import Role, is_type, meaning
from tacls.read.tac.reading.lines import Header, Line, parameters_in
from tacls.read.tac.reading.names import RESULT_NAMES, bare_name, is_built_in, is_generated_label
from tacls.represent.ir.instructions import EXITS, JUMPS, Instr, Kind
from tacls.represent.text.diffing import Stretch
from tacls.represent.text.line_numbers import between, renumbered

_SAYS_FUNCTION = re.compile(r"[._]*(?:func|function|method|proc|procedure)[_.][^\W\d]\w*|.+[._]main", re.IGNORECASE)
_MOST_UNMARKED_LINES = 300
_WORD = re.compile(r"[^\W\d][\w.]*(?<!\.)")
_SIGNATURE = re.compile(r"\s*\(([\w\s,]*)\)")
_PARAMETER_NAME = re.compile(r"\w+(?=\s*(?:,|$))")  # of `int a`, the last word
_NO_HEADING = re.compile(r"(?i)\b(?:call|end|fi[nm]\b|exit|after|from|llama|chama)|\w\s*:?=\s*\w")


class Landmarks:
    """The sorted numbers of the few lines that matter beyond themselves, so that no step has to look at every line.

    Only the lines in `stretch` differ from those of `previous`, and only they are looked at.
    """

    def __init__(self, lines: list[Line], stretch: Stretch, previous: "Landmarks | None") -> None:
        self.lines = lines
        changed = range(stretch.start, stretch.new_stop)
        notable = [at for at in changed if lines[at].notable]

        def where(name: str, test: Callable[[Line], object], among: range | list[int] = notable) -> list[int]:
            return renumbered(getattr(previous, name, []), stretch, [at for at in among if test(lines[at])])

        self.bounds = where("bounds", lambda line: line.header or line.footer)
        self.begins = where("begins", lambda line: line.begins)
        self.labels = where("labels", lambda line: line.instrs and line.instrs[0].kind is Kind.LABEL)
        self.captions = where("captions", lambda line: line.is_caption)
        self.calls = where("calls", lambda line: _has(line, Kind.CALL))
        self.opaque = where("opaque", lambda line: _has(line, Kind.OPAQUE))
        self.directives = where("directives", lambda line: line.directive)
        self.skipped = where("skipped", lambda line: line.skipped)
        self.nested = where("nested", lambda line: line.is_nested, changed)
        self.numbered = where("numbered", lambda line: line.number, changed)
        self.jumps_to_numbers = where("jumps_to_numbers", lambda line: line.jumps_to_number, changed)


def _has(line: Line, kind: Kind) -> bool:
    return kind in [instr.kind for instr in line.instrs]


class Extent(NamedTuple):
    start: int
    stop: int
    header: Header


def extents(lines: list[Line], landmarks: Landmarks) -> list[Extent]:
    """In the order of their first lines."""
    return _nested(lines, landmarks.bounds) or _side_by_side(lines, landmarks) or _unmarked(lines, landmarks)


def _nested(lines: list[Line], bounds: list[int]) -> list[Extent]:
    """Empty unless every function has an end marker, and some function lies inside another."""
    found, opened, is_nested = [], list[tuple[int, Header]](), False
    for number in bounds:
        if header := lines[number].header:
            is_nested |= bool(opened)
            opened.append((number, header))
        elif lines[number].footer and opened:
            start, header = opened.pop()
            found.append((start, number + 1, header))
    return sorted(map(Extent._make, found)) if is_nested and not opened else []


def _side_by_side(lines: list[Line], landmarks: Landmarks) -> list[Extent]:
    written = {at: header for at in landmarks.bounds if (header := lines[at].header)}
    headers = _label_functions(lines, landmarks, written.values()) | written
    headers = headers or _captioned_functions(lines, landmarks)
    marks = sorted({*headers, *landmarks.bounds})
    has_main = any(bare_name(header.name) == "main" for header in headers.values())
    found, top_targets = list[Extent](), set[str]()
    for start, stop in pairwise([*marks, len(lines)]):
        if start not in headers:
            continue
        if lines[start].footer or (stop < len(lines) and stop not in headers):
            found.append(Extent(start, (start if lines[start].footer else stop) + 1, headers[start]))
            continue
        if not headers[start].cmm:
            top_targets |= jump_targets(lines[found[-1].stop if found else 0 : start]) - {"main"}
            may_resume = not has_main and (stop == len(lines) or bool(_SAYS_FUNCTION.fullmatch(headers[start].name)))
            stop = start + _own_length(lines[start:stop], top_targets, may_resume, stop == len(lines))
        while stop > start + 1 and not (lines[stop - 1].instrs or lines[stop - 1].tree):
            stop -= 1
        found.append(Extent(start, stop, headers[start]))
    return found


def _own_length(lines: list[Line], top_targets: set[str], may_resume: bool, is_last: bool) -> int:
    """How many of these lines belong to the function that they start, which has no end marker.

    The top level goes on at a label that it jumps to. Where it `may_resume`, it also goes on after the function's
    final `return`. At the end of the file, what follows must call something, or it is more likely dead code.
    """
    own_targets = jump_targets(lines) if may_resume else set()
    for offset, previous in _cut_off(lines) if top_targets or may_resume else ():
        line = lines[offset]
        labels = labels_in([line])
        if labels & top_targets:
            return offset
        follows_return = previous.kind is Kind.RETURN and line.instrs[0].falls_through
        if may_resume and follows_return and not labels & own_targets:
            rest = lines[offset:]
            is_program = not is_last or bool(callees(rest))
            return offset if is_program and can_part(lines[:offset], rest) else len(lines)
    return len(lines)


def _cut_off(lines: list[Line]) -> Iterator[tuple[int, Instr]]:
    """The lines of code that the instruction above does not run into, each with that instruction."""
    for above, at in pairwise(at for at, line in enumerate(lines) if line.instrs):
        if not lines[above].instrs[-1].falls_through:
            yield at, lines[above].instrs[-1]


def _label_functions(lines: list[Line], landmarks: Landmarks, written: Iterable[Header]) -> dict[int, Header]:
    """The labels that start functions: `main`, those that are called, those before `BeginFunc`, and some others."""
    loose = _loose_labels(lines, landmarks)
    if not loose and not landmarks.begins:
        return {}
    called = (called_in(lines, landmarks) | {"main"}) - {header.name for header in written}
    unfound = called - {lines[at].instrs[0].name for at in loose} - {"main"}
    found, others, previous = dict[int, Header](), dict[int, Header](), None
    for number in sorted({*landmarks.labels, *landmarks.begins} if landmarks.begins else loose):
        line = lines[number]
        label = line.instrs[0] if line.instrs and line.instrs[0].kind is Kind.LABEL else None
        if label and label.name_range:
            name = bare_name(label.name) if unfound and bare_name(label.name) in unfound else label.name
            start = label.name_range[0] + label.name.rindex(name)
            previous = number, Header(name, (start, start + len(name)), None, is_label=True)
            if name in called and number in loose:
                found[number] = previous[1]
            elif number in loose and not is_generated_label(name):
                others[number] = previous[1]
        if line.begins and line.tokens and previous:
            start, header = previous
            if not any(each.instrs for each in lines[start + 1 : number]):
                params = parameters_in(line.tokens, line.begins)
                found[start] = header._replace(params=params, params_line=number - start)
                others.pop(start, None)
    uncalled = _uncalled(lines, found, others)
    is_only_a_label = [header.name for header in found.values()] == ["main"] and "main" in jump_targets(lines)
    return {} if is_only_a_label and not uncalled else found | uncalled


def called_in(lines: list[Line], landmarks: Landmarks) -> set[str]:
    return callees(lines[at] for at in landmarks.calls)


def callees(lines: Iterable[Line]) -> set[str]:
    return {instr.name for line in lines for instr in line.instrs if instr.kind is Kind.CALL}


def _captioned_functions(lines: list[Line], landmarks: Landmarks) -> dict[int, Header]:
    """The comments and titles that start functions, where nothing else does."""
    if not landmarks.captions:
        return {}
    called = called_in(lines, landmarks)
    found: dict[int, Header] = {}
    for at in landmarks.captions:
        mentions = _mentions(lines[at].text)
        named = [each for each, is_marked in mentions if is_marked or each.name in called or each.name == "main"]
        is_called = len(named) == 1 and named[0].name in called and _says_function(lines[at].text)
        if len(named) == 1 and (is_called or not _is_fallen_into(lines, at)):
            found[at] = named[0]
    names = [header.name for header in found.values()]
    if len(set(names)) < len(names) or (len(names) < 2 and called.isdisjoint(names)):
        return {}
    calls_of: dict[str, list[int]] = {}
    for at in landmarks.calls:
        calls_of.setdefault(lines[at].instrs[-1].name, []).append(at)
    for start, stop in pairwise([*found, len(lines)]):
        own = lines[start:stop]
        calls = calls_of.get(found[start].name, [])
        is_about_a_call = bool(calls) and start < calls[0] <= calls[-1] < stop and not _says_function(lines[start].text)
        if not any(line.instrs for line in own) or not can_part(lines[:start], own) or is_about_a_call:
            return {}
    return found


def _says_function(caption: str) -> bool:
    return any(is_marked for _, is_marked in _mentions(caption))


@lru_cache(1024)
def _mentions(caption: str) -> list[tuple[Header, bool]]:
    """The names that a short caption may give a function. Some are marked by a word such as `function`."""
    signature = _SIGNATURE.search(caption)
    words = [word for word in _WORD.finditer(caption) if not (signature and word.start() in range(*signature.span()))]
    if len(words) > 6 or _NO_HEADING.search(caption):
        return []
    names = _PARAMETER_NAME.finditer(caption, *signature.span(1)) if signature else ()
    params = tuple((name[0], name.span()) for name in names if not is_type(name[0]) and not name[0].isdecimal())
    found = []
    for before, word in pairwise([None, *(word for word in words if not is_type(word[0]))]):
        if word and meaning(word[0]).role is not Role.FUNCTION:
            is_marked = bool(before and meaning(before[0]).role is Role.FUNCTION and word is words[-1])
            has_params = bool(signature and signature.start() == word.end())
            name = "main" if word[0].lower() in ("main", "principal") else word[0]
            found.append((Header(name, word.span(), params or None if has_params else None), is_marked))
    return found


def _unmarked(lines: list[Line], landmarks: Landmarks) -> list[Extent]:
    """The one function that is called but not found is the one piece of code that fits its call."""
    missing = [name for name in called_in(lines, landmarks) if not is_built_in(name)]
    if len(missing) != 1 or len(lines) > _MOST_UNMARKED_LINES:
        return []
    first = next(at for at, line in enumerate(lines) if line.instrs)
    starts = sorted({first, *(at for at, _ in _cut_off(lines)), *(at + 1 for at in landmarks.bounds)})
    stops = [at + 1 for at, line in enumerate(lines) if line.footer or (line.instrs and line.instrs[-1].kind in EXITS)]
    pieces = []
    for start in starts:
        later = (stop for stop in stops if stop > start)
        closed = (stop for stop in later if jump_targets(lines[start:stop]) <= labels_in(lines[start:stop]))
        if (stop := next(closed, None)) and _fits_the_call(lines, start, stop, missing[0], landmarks):
            pieces += [(start, stop)] * can_part(lines[:start] + lines[stop:], lines[start:stop])
    if len(pieces) != 1:
        return []
    ((start, stop),) = pieces
    return [Extent(start, stop + any(line.footer for line in lines[stop : stop + 1]), Header(missing[0], None, None))]


def _fits_the_call(lines: list[Line], start: int, stop: int, name: str, landmarks: Landmarks) -> bool:
    """Whether other code calls it, with one argument for each name that it reads before it assigns it."""
    calls = [at for at in landmarks.calls if lines[at].instrs[-1].name == name and not start <= at < stop]
    if not calls or _is_fallen_into(lines, start):
        return False
    call = lines[calls[0]].instrs[-1]
    before = [instr for line in lines[max(calls[0] - 30, 0) : calls[0]] for instr in line.instrs]
    since = max((at for at, instr in enumerate(before) if instr.kind in (Kind.CALL, *EXITS)), default=-1)
    arguments = len(call.args) or sum(instr.kind is Kind.PARAM for instr in before[since + 1 :])
    own = [instr for line in lines[start:stop] for instr in line.instrs]
    given = set(names_in(own)[2]) - {name, *RESULT_NAMES}
    is_marked = any(line.footer for line in lines[start : stop + 1])
    return is_marked or (len(given) == arguments > 0 and any(instr.kind is Kind.RETURN for instr in own))


def _loose_labels(lines: list[Line], landmarks: Landmarks) -> set[int]:
    """Those that may not belong to the header above them. With no end marker, a `return` may end its function."""
    found = set(landmarks.labels).intersection(landmarks.bounds)
    for above, stop in pairwise([-1, *landmarks.bounds, len(lines)]):
        header = lines[above].header if above >= 0 and not lines[above].footer else None
        if header is None:
            found.update(between(landmarks.labels, above + 1, stop) if above + 1 < stop else ())
        elif not header.scoped and not (stop < len(lines) and lines[stop].footer):
            labels = between(landmarks.labels, above + 1, stop)
            found.update(at for at in labels if (last := _last_instr(lines, at)) and last.kind is Kind.RETURN)
    return found


def _uncalled(lines: list[Line], found: dict[int, Header], others: dict[int, Header]) -> dict[int, Header]:
    """The labels that nothing leads to or that say what they are, and whose code returns."""
    targets = jump_targets(lines) if others else set()
    not_jumped_to = (at for at, header in others.items() if header.name not in targets)
    starts = [at for at in not_jumped_to if _SAYS_FUNCTION.fullmatch(others[at].name) or not _is_fallen_into(lines, at)]
    bounds, uncalled = [0, *sorted([*starts, *found]), len(lines)], {}
    for before, start, stop in zip(bounds, bounds[1:], bounds[2:], strict=False):
        own = lines[start:stop] if start in others else []
        returns = any(line.footer or any(instr.kind is Kind.RETURN for instr in line.instrs) for line in own)
        returns |= bool(own and found and bare_name(others[start].name) == "main")
        if returns and can_part(lines[before:start], own) and jump_targets(own) <= labels_in(own):
            uncalled[start] = others[start]
    # One label at the head of all the code may as well name its first block.
    is_alone = not found and len(uncalled) == 1 and _last_instr(lines, next(iter(uncalled))) is None
    return {} if is_alone else uncalled


def _is_fallen_into(lines: list[Line], number: int) -> bool:
    above = next((lines[at] for at in reversed(range(number)) if lines[at].instrs or lines[at].footer), None)
    last = above.instrs[-1] if above and not above.footer else None
    return bool(last and last.falls_through and last.kind is not Kind.DECLARE)


def _last_instr(lines: list[Line], stop: int) -> Instr | None:
    return next((lines[at].instrs[-1] for at in reversed(range(stop)) if lines[at].instrs), None)


def jump_targets(lines: Iterable[Line]) -> set[str]:
    jumps = (instr for line in lines for instr in line.instrs if instr.targets and instr.kind in JUMPS)
    return {target for instr in jumps for target in instr.targets if target}


def labels_in(lines: list[Line]) -> set[str]:
    named = {instr.name for line in lines for instr in line.instrs if instr.kind is Kind.LABEL}
    return named | {str(int(line.number["digits"])) for line in lines if line.number}


def can_part(before: list[Line], after: list[Line]) -> bool:
    """Whether no jump crosses between them."""
    first, second = labels_in(before), labels_in(after)
    return not ((jump_targets(before) - first) & second or (jump_targets(after) - second) & first)
