"""A φ-function stands at the top of its block, and has one value for each edge that leads there."""

from collections import Counter

from tacls.read.llvm.checking.blocks import Edges
from tacls.read.llvm.checking.names import report_undefined
from tacls.read.llvm.checking.report import Related, Report
from tacls.read.llvm.syntax.instructions import Instruction
from tacls.read.llvm.syntax.operands import Operand
from tacls.read.parsing.grammar import Mistake
from tacls.represent.ir.instructions import Range
from tacls.support.words import listed, plural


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
            _compare(report, position, phi, predecessors[block], edges.unsure)
        right = labels if report.count == count and len(set(labels[1])) == len(labels[1]) else None


def _add(report: Report, position: int, message: str, where: Range, related: list[Related]) -> None:
    report.add(position, Mistake(message, where, "phi-mismatch"), related)


def _compare(report: Report, position: int, phi: Instruction, predecessors: list[int], unsure: set[int]) -> None:
    body, name = report.body, report.block
    sources = [body.block_named[label.text] for label in phi.labels]
    if sorted(set(sources)) == predecessors and len(sources) == len(predecessors):
        return
    wanted = Counter(block for block in predecessors if block not in unsure)
    given, own = Counter(block for block in sources if block not in unsure), name(body.block_of[position])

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
