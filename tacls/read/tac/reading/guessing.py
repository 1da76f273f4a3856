"""Notes where one function's text has another plausible reading, so that no fix depends on ours."""

import re
from itertools import pairwise

from tacls.read.tac.notation import prose
from tacls.read.tac.reading.boundaries import jump_targets
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.names import MEMBER, is_generated_label
from tacls.read.tac.reading.outline import Outline
from tacls.read.tac.reading.segments import Segment
from tacls.read.tac.writing.printing import member_of
from tacls.represent.ir.expressions import Named, Op, const, is_hidden, is_temporary
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import BOTH, EITHER, ELEMENT, NEGATED, NOT
from tacls.represent.ir.program import TOP, Function, Guesses
from tacls.represent.ir.storage import accesses
from tacls.support.words import is_slip

_HAS_A_BODY = re.compile(
    r"\}?\s*(?:(while|for|foreach|repeat|until|do|loop|switch)\b(?!\s*(?::?=|\[))"
    r"|(if|elif|else)\b(?:.*(?:[{:]|\bthen)|\s*\(.*\))$)",
    re.IGNORECASE,
)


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
            return (
                not numbers
                or min(numbers) < int(target[:12]) < max(numbers)
                or len(target) > len(str(max(numbers) + 20))
            )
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
    unsure = "some of its code is left out" if "middle" in elided else _why_unsure(function, segment, outline, worded)
    labels = frozenset(instrs[at].name for at in markers)
    return Guesses(
        guesses.shared | fields, frozenset(given), frozenset(kept), labels, tuple(entries), guesses.unsure or unsure
    )


def _loose_labels(function: Function, segment: Segment) -> list[int]:
    """Those that nothing jumps to, in code whose end no marker shows."""
    if segment.header and (segment.header.cmm or segment.lines[-1].footer):
        return []
    targets = {target for instr in function.instrs if instr.targets for target in instr.targets}
    return [at for name, at in function.labels.items() if name not in targets and function.instrs[at].name_range]


def _elided_parts(function: Function, segment: Segment, outline: Outline) -> set[str]:
    """Where `...` stands for code: at the "start", in the "middle" or at the "end"."""
    dots = [offset for offset in outline.special if segment.lines[offset].skipped == "ellipsis"]
    code = (
        [line for instr, line in zip(function.instrs, function.lines, strict=True) if instr.is_statement]
        if dots
        else []
    )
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
            is_result = (
                is_temporary(instr.dest) and instr.dest not in read and (only_temporaries or not _is_test(instr))
            )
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
    members = {
        (base, sign) for base, *index in elements if index and (sign := member_of(Op(ELEMENT, (base, *index)))[:1])
    }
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


def _why_unsure(function: Function, segment: Segment, outline: Outline, worded: list[int]) -> str:
    instrs, labels = function.instrs, function.labels
    special = [segment.lines[offset] for offset in outline.special]
    if reason := next((line.unsure for line in special if line.unsure), ""):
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
