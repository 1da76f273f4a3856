"""The shape of a function: each block ends with one terminator, and each jump goes to a block."""

from tacls.read.llvm.body import Block
from tacls.read.llvm.checking.names import follows_stray_code, report_undefined
from tacls.read.llvm.checking.report import Report
from tacls.read.llvm.syntax.types import VOID
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.edits import Cut, Edit, Insert, New, Renumber
from tacls.represent.ir.instructions import Kind


class Edges:
    """Between the blocks of a body, with one for each time that a terminator names its target."""

    def __init__(self, count: int) -> None:
        self.successors: list[list[int]] = [[] for _ in range(count)]
        self.unsure: set[int] = set()  # an error leaves it open where these blocks go
        self.are_blocks_known = True  # False if an error leaves it open even where they start

    def predecessors(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.successors]
        for block, targets in enumerate(self.successors):
            for target in targets:
                found[target].append(block)
        return found


def check_blocks(report: Report) -> Edges:
    body = report.body
    edges = Edges(len(body.blocks))
    is_label_twice = any(name.text in body.block_named for _, name in body.redefinitions)
    is_obscure = any(statement.is_obscure for statement in body.statements)
    edges.are_blocks_known = not (is_label_twice or is_obscure or body.unstarted_blocks)
    if not body.blocks and body.stop < len(body.statements):
        message = "This function has no instruction. It needs at least a ret, or declare instead of define"
        report.add(body.stop, Mistake(message, body.statements[-1].tokens.whole, "missing-terminator"), is_clear=True)
    miscounted = {slip.after.position for slip in body.slips if slip.after and follows_stray_code(slip)}
    for number, block in enumerate(body.blocks):
        last, position = body.last_of(block), block.positions[-1]
        is_open = not last.is_terminator and last.kind != "bad" and not last.is_obscure
        if number and not block.has_label and (is_open or block.positions.start in miscounted):
            _report_stray_code(report, block, is_open)
            edges.unsure.add(number)
        elif is_open and block.positions.stop < len(body.statements):  # or else the closing brace is missing
            _report_open_end(report, number)
        if not last.is_terminator:
            edges.unsure.add(number)
        for label in last.instruction.labels if last.instruction and last.is_terminator else ():
            target = body.block_named.get(label.text)
            if target is None:
                edges.unsure.add(number)
                if label.text in body.definitions or not _may_be_unread(report, label.text):
                    report_undefined(report, position, label, wants_label=True)
            elif target:
                edges.successors[number].append(target)
            else:
                message = "Nothing may jump to a function's first block. Put a new block, which jumps to it, in front"
                related = [(1, None, "the first block starts here")]
                report.add(position, Mistake(message, label.range, "jump-to-entry"), related, is_clear=True)
        if is_open and (block.has_label or not number) and number + 1 < len(body.blocks):  # it was meant to go on
            edges.successors[number].append(number + 1)
    return edges


def _may_be_unread(report: Report, label: str) -> bool:
    """Whether a line that is not understood may have been meant to define it."""
    obscure = (each.tokens.words[0] for each in report.body.statements if each.is_obscure)
    return label[1:] in obscure


def _report_stray_code(report: Report, block: Block, is_open: bool) -> None:
    start, indexes = block.positions.start, report.indexes
    terminator = report.body.statements[start - 1].instruction
    assert terminator
    trouble = "needs a terminator of its own" if is_open else "takes a number, so the numbers after it are one too low"
    message = f"This code comes after {terminator.opcode}, which ends its block"
    message += f". LLVM makes a new block of it, which {trouble}"
    mistake = Mistake(message, report.body.statements[start].tokens.whole, "code-after-terminator")
    edits: list[Edit] = [Renumber(0), *map(Cut, range(indexes[start], indexes[block.positions.stop]))]
    repair = f"Remove the code after {terminator.opcode}", edits
    report.add(start, mistake, [(start - 1, None, "the block ends here")], repair)
    report.doubt(block.positions)


def _report_open_end(report: Report, number: int) -> None:
    body = report.body
    block, head = body.blocks[number], body.statements[0].declaration
    position, end = block.positions[-1], report.indexes[block.positions.stop]
    message = f"Expected a terminator, such as br or ret, to end {report.block(number)}"
    repair: tuple[str, list[Edit]] | None = None
    if number + 1 < len(body.blocks):
        following = body.blocks[number + 1].name
        message += ". In LLVM, a block never runs on into the next"
        repair = f"Add br label {following}", [Insert(end, New(Kind.GOTO, targets=(following,)))]
    elif head and head.type and head.type.parts[0] is VOID:
        repair = "Add ret void", [Insert(end, New(Kind.RETURN))]
    mistake = Mistake(message, body.statements[position].tokens.whole, "missing-terminator")
    report.add(position, mistake, [(block.positions.start, None, "the block starts here")], repair)
