"""Notes where the text has another plausible reading, so that no fix depends on ours.

Even the start or the end of a function may be in the wrong place: after an error, or for want of a mark.
"""

import re
from itertools import filterfalse, groupby, pairwise
from weakref import WeakKeyDictionary

from tacls.read.tac.notation import prose
from tacls.read.tac.reading.boundaries import jump_targets
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import MEMBER, is_built_in, is_generated_label
from tacls.read.tac.reading.scopes import Outline
from tacls.read.tac.reading.segments import Segment
from tacls.read.tac.writing.printing import member_of
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.expressions import Named, Op, const, is_hidden, is_temporary
from tacls.represent.ir.instructions import EXITS, Instr, Kind
from tacls.represent.ir.operators import BOTH, EITHER, ELEMENT, NEGATED, NOT
from tacls.represent.ir.program import TOP, Doubt, Function, Guesses, Unit
from tacls.represent.ir.storage import accesses
from tacls.support.words import is_slip

_HAS_A_BODY = re.compile(
    r"\}?\s*(?:(while|for|foreach|repeat|until|do|loop|switch)\b(?!\s*(?::?=|\[))"
    r"|(if|elif|else)\b(?:.*(?:[{:]|\bthen)|\s*\(.*\))$)",
    re.IGNORECASE,
)

STRANDED = "nothing leads to some of its code"
_stranded: WeakKeyDictionary[Function, list[range]] = WeakKeyDictionary()  # most functions outlive an edit


def open_exits(function: Function, numbers: list[int]) -> frozenset[str]:
    """The targets that lie outside a fragment. One that looks like a typo is not among them."""
    instrs, labels = function.instrs, function.labels
    targets = {target for index in function.jumps for target in instrs[index].targets if target}
    missing = targets - labels.keys()
    if not missing or len(missing) > 50:
        return frozenset()
    is_whole = any(instr.kind is Kind.PRINT or (instr.kind is Kind.RETURN and instr.args) for instr in instrs)
    named = [name for name in labels if not name.isdecimal()][:2000]

    def is_typo(target: str) -> bool:
        if target.isdecimal():
            is_among_its_own = not numbers or min(numbers) < int(target[:12]) < max(numbers)
            return is_among_its_own or len(target) > len(str(max(numbers) + 20))
        for label in named:
            if label.rstrip("0123456789") == target.rstrip("0123456789") and target[-1].isdecimal():
                # `L4` beside `L1` and `L2` is a typo if some label lacks its jump, or if the code is a whole program.
                if is_whole or (label not in targets and labels[label] > 0):
                    return True
            elif (is_slip(target, label) and len(label) > 1) or label.startswith(target):
                return True
        return target in function.names or (len(target) == 1 and is_whole)

    return frozenset(target for target in missing if not is_typo(target))


def completed(guesses: Guesses, function: Function, segment: Segment, outline: Outline) -> Guesses:
    """`guesses` are those about the names that it shares with other functions."""
    instrs, loose = function.instrs, _loose_labels(function, segment)
    names = {name for name in function.names if not is_hidden(name)}
    fields = {name for name in names if "." in name and MEMBER.search(name, 1)}
    elided = _elided_parts(function, segment, outline)
    # The code outside a fragment may jump back into it.
    entries = [at for at in loose if at and not instrs[at - 1].falls_through] if function.open_exits else []
    worded = [at for at in loose if not is_generated_label(instrs[at].name)]
    may_be_a_function = worded[:1] == [0] and Kind.RETURN in function.kinds
    given = names if entries or "start" in elided or may_be_a_function else guesses.given
    kept = set(guesses.kept)
    if function.open_exits or "end" in elided or _has_no_result(function, segment):
        kept |= {name for name in names if not is_temporary(name)}
    if function.open_ended:
        kept |= _last_value(function)
    markers = [at for at in loose if (at == 0 and at in worded) or instrs[at].name.lower() == "end"]
    doubt = "some of its code is left out" if "middle" in elided else _why_in_doubt(function, segment, outline, worded)
    labels = frozenset(instrs[at].name for at in markers)
    shared = guesses.shared | fields
    return Guesses(shared, frozenset(given), frozenset(kept), labels, tuple(entries), guesses.doubt or doubt)


def _loose_labels(function: Function, segment: Segment) -> list[int]:
    """Those that nothing jumps to, in code whose end no marker shows."""
    if segment.header and (segment.header.cmm or segment.lines[-1].footer):
        return []
    targets = {target for instr in function.instrs if instr.targets for target in instr.targets}
    return [at for name, at in function.labels.items() if name not in targets and function.instrs[at].name_range]


def _elided_parts(function: Function, segment: Segment, outline: Outline) -> set[str]:
    """Where `...` stands for code: at the "start", in the "middle" or at the "end"."""
    dots = [offset for offset in outline.special if segment.lines[offset].skipped == "ellipsis"]
    if not dots:
        return set()
    code = [line for instr, line in zip(function.instrs, function.lines, strict=True) if instr.is_statement]
    return {"start" if at < code[0] else "end" if at > code[-1] else "middle" for at in dots} if code else set()


def _has_no_result(function: Function, segment: Segment) -> bool:
    """A function that only assigns was surely not written to do nothing, so its variables may outlive it."""
    if segment.header is None or segment.header.scoped or function.kinds & {Kind.PRINT, Kind.CALL}:
        return False
    return not any(instr.kind is Kind.RETURN and instr.args for instr in function.instrs)


def _last_value(function: Function) -> set[str]:
    """The translation of an expression leaves its value in its last temporary."""
    read: set[str] = set()
    for instr in reversed(function.instrs):
        if instr.kind in (Kind.STORE, Kind.CALL) and not instr.dest:
            break
        if instr.dest and not is_hidden(instr.dest):
            only_temporaries = all(is_temporary(each.dest) for each in function.instrs if each.dest)
            is_unread_temporary = is_temporary(instr.dest) and instr.dest not in read
            is_result = is_unread_temporary and (only_temporaries or not _is_test(instr))
            return {instr.dest} if is_result else set()
        read.update(instr.reads)
    return set()


def _is_test(instr: Instr) -> bool:
    """Whether it may be what is left of a branch that was removed."""
    value = instr.args[0] if instr.kind is Kind.ASSIGN else None
    return value in (const(0), const(1)) or (isinstance(value, Op) and value.op in (*NEGATED, NOT, BOTH, EITHER))


def _doubt_about_members(function: Function) -> str:
    instrs = function.instrs
    elements = (each for instr in instrs if instr.touches_memory for each in accesses(instr))
    signs = ((base, member_of(Op(ELEMENT, (base, *index)))[:1]) for base, *index in elements if index)
    members = {(base, sign) for base, sign in signs if sign}
    bases = {base for base, _ in members}
    for instr in instrs if members else ():
        if instr.kind is Kind.ALLOC or (instr.kind is Kind.DECLARE and instr.shape and instr.name in bases):
            return f"nothing shows where the members lie in the cells of {instr.dest or instr.name}"
    # After `p = q`, a store to `p.x` changes `q.x` in Java, and not in C.
    structures = {base for base, sign in members if sign == "."}
    if structures and not any(structures & {each.dest, *each.reads} and _handles_references(each) for each in instrs):
        for copy in (instr for instr in instrs if instr.is_copy):
            if copy.reads[0] in structures or (copy.dest in structures and not is_temporary(copy.reads[0])):
                return f"{copy.source} may copy a structure, or only a reference to it"
    return ""


def _handles_references(instr: Instr) -> bool:
    is_null = any(isinstance(expr, Named) for expr, _, _ in instr.places)
    return (is_null and not instr.touches_memory) or (instr.kind is Kind.OPAQUE and instr.name.lower() == "new")


def _word_with_a_body(line: Line) -> str:
    """The first word of a line such as `while x < 5:`. The lines below it may be skipped, or run again."""
    last = line.instrs[-1] if line.instrs else None
    is_misread = last and last.kind is Kind.CALL and last.name in ("if", "while", "switch")
    if last and (is_misread or last.kind in (Kind.UNREAD, Kind.OPAQUE)) and (match := _HAS_A_BODY.match(last.source)):
        return match[1] or match[2]
    return ""


def _why_in_doubt(function: Function, segment: Segment, outline: Outline, worded: list[int]) -> str:
    instrs, labels = function.instrs, function.labels
    special = [segment.lines[offset] for offset in outline.special]
    if reason := next((line.doubt for line in special if line.doubt), ""):
        return reason
    if word := next(filter(None, map(_word_with_a_body, special)), ""):
        return f"three-address code has no '{word}' with a body, so tacls cannot tell where this one ends"
    starts_at_label = segment.header and segment.header.is_label
    for at in worded:
        follows_the_end = at and not instrs[at - 1].falls_through and Kind.RETURN in function.kinds
        if 0 < at < len(instrs) - 1 and (starts_at_label or follows_the_end):
            return f"{instrs[at].name} may be a label, or the start of another function"
    if any(line.is_translated for line in special) and (reason := _doubt_about_members(function)):
        return reason
    if Kind.CALL in function.kinds:
        for instr in instrs:
            if instr.name and instr.kind is Kind.CALL and (instr.name in labels or instr.name.startswith("(")):
                return f"it calls {instr.name}, which is inside it"
    like_labels = [name for name in function.names if name.lstrip("#") in labels] if labels else []
    assigned = {instr.dest for instr in instrs} if like_labels else set()
    for name in like_labels:
        if name not in assigned and name not in (*function.params, *function.inputs):
            return f"it uses the label {name.lstrip('#')} as a value"
    for name in sorted(name for name in function.open_exits if not name.isdecimal()):
        mentions = (line for line in segment.lines if name in line.text and name not in jump_targets([line]))
        if any(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", line.text) for line in mentions if not line.directive):
            return f"it jumps to {name}, which it mentions but does not define as a label"
    if function.name == TOP and any(line.skipped for line in special):
        code = [offset for offset, line in enumerate(segment.lines) if line.instrs]
        for before, after in pairwise(code):
            if any(line.skipped and prose.starts_a_listing(line.text) for line in segment.lines[before + 1 : after]):
                return "it may be several listings, with titles between them"
    return ""


class StrandedCode:
    """Code that nothing leads to is dead, unless the file shows that its way in was not understood."""

    def __init__(self, outlines: list[Outline]) -> None:
        names = {outline.name for outline in outlines}
        missing = {name for outline in outlines for name in outline.calls} - names
        self._missing_callee = min(filterfalse(is_built_in, missing), default="")
        self._top_may_go_on = TOP in names and "main" not in names and not outlines[0].only_declares

    def doubt(self, function: Function, segment: Segment) -> str:
        if segment.header and (segment.header.cmm or segment.lines[-1].footer):
            return ""  # a marker shows that all of the code is its own
        if self._missing_callee and _is_stranded_beside_a_return(function):
            return f"{self._missing_callee} is called but not found, and {STRANDED}, which may be another function"
        if self._top_may_go_on and segment.header and _is_stranded_beside_a_return(function):
            return f"its end is not marked, and {STRANDED}, which may be the main program"
        lost = [label for label in function.open_exits if not label.isdecimal()]
        if lost and all(map(str.isdecimal, function.labels)) and _stranded_code(function):
            return f"it has no label {min(lost)}, and {STRANDED}, so its labels may have been left out"
        return ""


def _is_stranded_beside_a_return(function: Function) -> bool:
    instrs = function.instrs
    stretches = () if function.kinds.isdisjoint(EXITS) else _stranded_code(function)
    return any(instrs[each.start - 1].kind in EXITS or instrs[each[-1]].kind is Kind.RETURN for each in stretches)


def _stranded_code(function: Function) -> list[range]:
    if function not in _stranded:
        graph, found = Graph(function), []
        for is_reachable, group in groupby(range(graph.count), graph.is_reachable):
            blocks = list(group)
            stretch = range(graph.ranges[blocks[0]].start, graph.ranges[blocks[-1]].stop)
            if not is_reachable and not all(_is_filler(function.instrs[at]) for at in stretch):
                found.append(stretch)
        _stranded[function] = found
    return _stranded[function]


def _is_filler(instr: Instr) -> bool:
    """Compilers leave these after a return."""
    return instr.kind in (Kind.LABEL, Kind.GOTO, Kind.NOP) or (instr.kind in EXITS and not instr.args)


def lost_boundary(units: list[Unit], segments: list[Segment]) -> Doubt | None:
    """Either way, lines of a function have been taken for top-level code."""
    if not units or units[0].function.name != TOP or segments[-1].listing > 1:
        return None
    top, line = units[0]
    if Kind.UNREAD in top.kinds:
        has_stray_end = any(each.footer for each in segments[0].lines[:-1])
        if has_stray_end or _unread_words(top) & _undefined_callees(units):
            return Doubt(line + top.last_line, "a line that cannot be read may start a function")
    for function, start in units[1:]:
        if _jumps_into(function, top) or _jumps_into(top, function):
            return Doubt(start, f"{function.name} seems to end too early")
    return None


def _jumps_into(source: Function, other: Function) -> bool:
    return any(target in other.labels for at in source.lost_jumps for target in source.instrs[at].targets)


def _unread_words(function: Function) -> set[str]:
    """Of the unread lines that are not calls themselves."""
    texts = (function.instrs[index].source for index in function.indexes(Kind.UNREAD))
    others = (text for text in texts if "=" not in text and "call" not in text.lower())
    return {word for text in others for word in re.findall(r"\w+", text)}


def _undefined_callees(units: list[Unit]) -> set[str]:
    called = {instr.name for function, _ in units for instr in function.instrs if instr.kind is Kind.CALL}
    return called - {function.name for function, _ in units}
