"""Names that are defined twice, never, or with the wrong number."""

from tacls.read.llvm.body import Body, Slip
from tacls.read.llvm.checking.report import Report
from tacls.read.llvm.syntax.names import Name, number_of
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.edits import Renumber
from tacls.represent.ir.program import Problem
from tacls.support.words import nearest, shortened

_MOST_GUESSES = 2_000  # names that a misspelt one is compared with


def check_definitions(report: Report) -> None:
    body = report.body
    for position, name in body.redefinitions:
        shown = shortened(name.text)
        kinds = {body.statements[at].kind == "label" for at in (position, body.definitions[name.text])}
        if kinds == {True}:
            code, message = "duplicate-label", f"The label {shown} is defined twice"
        elif True in kinds:
            code, message = "duplicate-value", f"{shown} names both a block and a value. They cannot share a name"
        else:
            code = "duplicate-value"
            message = f"{shown} is defined twice. Each value has one definition: use a new name, or an alloca"
        report.add(position, Mistake(message, name.range, code), [report.definition(name.text, "first defined here")])
    if body.redefinitions:  # any use may mean either
        report.doubt(range(1, body.stop))
    for gap in body.gaps:
        if f"%{gap.expected}" in body.unstarted_blocks:
            message = f"Expected a terminator, such as br or ret, above this line, to start the block %{gap.expected}"
            report.add(gap.position, Mistake(message, gap.name.range, "missing-terminator"))
    for slip in body.slips:
        if not follows_stray_code(slip):
            _report_slip(report, slip)


def gap_in(body: Body) -> list[Problem]:
    """A remark on the first, unless an error about the numbers says more."""
    if not body.gaps or body.slips or body.unstarted_blocks:
        return []
    position, name, expected, _ = body.gaps[0]
    message = f"{name.text} leaves a gap. Before version 18, LLVM requires %{expected} here"
    repair = ("Renumber this function", (Renumber(0),))
    return [Problem("numbering-gap", body.span(position, name.range), message, repair=repair)]


def follows_stray_code(slip: Slip) -> bool:
    """Whether it only fails to count the block that code after a terminator starts. That is the error, then."""
    after = slip.after
    return bool(after and after.kind == "block" and after.position > 1 and number_of(slip.name.text) == after.number)


def _report_slip(report: Report, slip: Slip) -> None:
    position, name, expected, after = slip
    why, related = "LLVM numbers a function's parameters, blocks and values in the order of the text", []
    if after and after.kind != "parameter" and (number_of(name.text) or 0) <= after.number:
        taker = "A block with no label" if after.kind == "block" else "An instruction whose result has no name"
        taker = "The first block has no label, so it" if after.position == 1 and after.kind == "block" else taker
        why = f"{taker} takes a number too, here %{after.number}"
        related.append((after.position, None, f"this {after.kind} is %{after.number}"))
    mistake = Mistake(f"{name.text} must be %{expected}. {why}", name.range, "misnumbered-value")
    report.add(position, mistake, related, ("Renumber this function", [Renumber(0)]), is_clear=True)


def report_undefined(report: Report, position: int, name: Name, wants_label: bool) -> None:
    """Also for a label where a value must stand, and the other way round."""
    body, shown = report.body, shortened(name.text)
    code, wanted = ("undefined-label", "label") if wants_label else ("undefined-value", "value")
    if name.text in body.definitions:
        message = f"{shown} is a {'value' if wants_label else 'block'}, but a {wanted} must stand here"
        report.add(position, Mistake(message, name.range, code), [report.definition(name.text, "it is defined here")])
        return
    if name.text in body.unstarted_blocks:
        report.doubt(range(position, position + 1))
        return
    known = body.block_named.keys() if wants_label else body.definitions.keys() - body.block_named.keys()
    is_worth_a_guess = number_of(name.text) is None and report.count < 20 and len(known) <= _MOST_GUESSES
    others = (each for each in known if each[0] == "%" and each != body.names[position])
    guess = nearest(name.text, others, 0.7) if is_worth_a_guess else None
    message = f"This function has no {wanted} {shown}" + (f". Did you mean {shortened(guess)}?" if guess else "")
    report.add(position, Mistake(message, name.range, code, *[(f"Change to {guess}", guess or "")] * bool(guess)))
