"""The shape of a function: each block ends with one terminator, and each jump goes to a block.

A φ-function stands at the top of its block, and has one value for each edge that leads there.
"""

from collections import Counter

from tacls.read.llvm.body import Block
from tacls.read.llvm.checking.names import follows_stray_code, report_undefined
from tacls.read.llvm.checking.report import Related, Report
from tacls.read.llvm.syntax.instructions import Instruction, Operand
from tacls.read.llvm.syntax.types import VOID
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.edits import Cut, Edit, Insert, New, Renumber
from tacls.represent.ir.instructions import Kind, Range
from tacls.support.words import listed, plural


class Edges:
    """Between the blocks of a body, with one for each time that a terminator names its target."""

    def __init__(self, count: int) -> None:
        self.successors: list[list[int]] = [[] for _ in range(count)]
        self.open_ended: set[int] = set()  # an error leaves it open where these blocks go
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
            edges.open_ended.add(number)
        elif is_open and block.positions.stop < len(body.statements):  # or else the closing brace is missing
            _report_open_end(report, number)
        if not last.is_terminator:
            edges.open_ended.add(number)
        for label in last.instruction.labels if last.instruction and last.is_terminator else ():
            target = body.block_named.get(label.text)
            if target is None:
                edges.open_ended.add(number)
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


def check_phis(report: Report, edges: Edges, positions: list[int]) -> None:
    body, predecessors = report.body, edges.predecessors() if positions else []
    right: tuple[int, list[str]] | None = None  # the last block and labels with no error, which the next mostly shares
    for position in positions:
        phi, above = body.statements[position].instruction, body.statements[position - 1]
        block = body.block_of[position]
        assert phi
        is_first = position == body.blocks[block].positions.start or above.kind in ("label", "bad")
        if not is_first and above.form != "phi":
            message = "A phi must stand at the top of its block, before every other instruction"
            _add(report, position, message, phi.opcode_range, [(position - 1, None, "this comes before it")])
        labels = block, [label.text for label in phi.labels]
        if labels == right:
            continue
        count = report.count
        undefined = [label for label in phi.labels if label.text not in body.block_named]
        for label in undefined:
            report_undefined(report, position, label, wants_label=True)
        if not undefined and edges.are_blocks_known:
            _compare(report, position, phi, predecessors[block], edges.open_ended)
        right = labels if report.count == count and len(set(labels[1])) == len(labels[1]) else None


def _add(report: Report, position: int, message: str, where: Range, related: list[Related]) -> None:
    report.add(position, Mistake(message, where, "phi-mismatch"), related)


def _compare(report: Report, position: int, phi: Instruction, predecessors: list[int], open_ended: set[int]) -> None:
    body, name = report.body, report.block
    sources = [body.block_named[label.text] for label in phi.labels]
    if sorted(set(sources)) == predecessors and len(sources) == len(predecessors):
        return
    wanted = Counter(block for block in predecessors if block not in open_ended)
    given, own = Counter(block for block in sources if block not in open_ended), name(body.block_of[position])

    def end_of(block: int, text: str) -> Related:
        return body.blocks[block].positions[-1], None, text

    missing = [block for block in wanted if block not in given]
    extra = [at for at, block in enumerate(sources) if block in given and block not in wanted]
    jumps = [end_of(block, f"{name(block)} jumps to {own} here") for block in (missing or list(wanted))[:5]]
    if extra:
        block = sources[extra[0]]
        those = f"Control comes here from {listed([*map(name, wanted)], 5)}" if wanted else "Nothing does"
        message = f"This phi has a value for {name(block)}, but that does not jump to {own}. {those}"
        if block + 1 in wanted and not body.blocks[block + 1].has_label:
            message += f". The code after the terminator of {name(block)} is a block of its own, {name(block + 1)}"
        _add(report, position, message, phi.labels[extra[0]].range, [end_of(block, f"{name(block)} ends here"), *jumps])
    elif missing:
        verb = "jumps" if len(missing) == 1 else "jump"
        message = f"This phi has no value for {listed([*map(name, missing)], 5)}, which {verb} to {own}"
        _add(report, position, message, phi.range, jumps)
    elif given != wanted:
        block = next(block for block in given if given[block] != wanted[block])
        values, edges = plural(given[block], "value"), plural(wanted[block], "edge")
        message = f"This phi has {values} for {name(block)}, which has {edges} to {own}. It needs one for each edge"
        _add(report, position, message, phi.range, [end_of(block, f"{name(block)} ends here")])
    else:
        firsts: dict[int, Operand] = {}
        for block, operand in zip(sources, phi.operands, strict=True):
            if _differ(firsts.setdefault(block, operand), operand):
                _add(report, position, f"This phi has two different values for {name(block)}", operand.range, [])


def _differ(a: Operand, b: Operand) -> bool:
    """A constant can be written in several ways, so only the plain cases count."""
    if a.integer is not None and b.integer is not None and a.type.kind == "integer":
        return bool((a.integer - b.integer) % (1 << min(a.type.count, 2_048)))
    return a.word != b.word and ("LOCAL" in (a.kind, b.kind) or {a.word, b.word} == {"true", "false"})
