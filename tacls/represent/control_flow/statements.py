"""The source statements of a function. In toy, one may be several instructions."""

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.drawn_function import DrawnFunction
from tacls.represent.ir.instructions import Kind
from tacls.support.cancel import interruptible


def statements_of(flow: Flow) -> list[range]:
    """In order of execution within a block. Labels and made-up instructions are in none."""
    found: list[range] = []
    instrs, lines, block_of = flow.instrs, flow.function.lines, flow.graph.block_of
    for index, instr in enumerate(interruptible(instrs)):
        if instr.is_statement:
            first = found[-1].start if found and found[-1].stop == index else None
            place = instr.range, lines[index], block_of[index]
            if first is not None and (instrs[first].range, lines[first], block_of[first]) == place:
                found[-1] = range(first, index + 1)
            else:
                found.append(range(index, index + 1))
    return found


def statement_starts(flow: Flow) -> list[int]:
    """Where blocks start if each statement is one. A label goes with the statement after it."""
    starts = {indexes.start for indexes in (flow.graph.original or flow.graph).ranges}
    for statement in flow.get(statements_of):
        is_labelled = statement.start > 0 and flow.instrs[statement.start - 1].kind is Kind.LABEL
        if not is_labelled and flow.instrs[statement.start].kind is not Kind.PHI:  # φ-functions run together
            starts.add(statement.start)
    return sorted(starts)


def by_statement(flow: Flow) -> Flow:
    """The same function with a node for each statement, as the books' iteration tables have it."""
    return flow.with_blocks(statement_starts(flow))


def instructions_by_line(flow: Flow) -> dict[int, list[int]]:
    """Those whose text touches each line of the function."""
    found: dict[int, list[int]] = {}
    for index, (instr, line) in enumerate(zip(flow.instrs, flow.function.lines, strict=True)):
        if instr.range and "\n" not in instr.text:
            found.setdefault(line, []).append(index)
        elif instr.range:
            span = flow.function.span(index)
            for touched in range(span.line, span.end_line + 1):
                found.setdefault(touched, []).append(index)
    if isinstance(flow.function, DrawnFunction):  # a line of arrows names several blocks, and is about the first
        for line, label in flow.function.block_on_line.items():
            found[line] = [label, *(at for at in found.get(line, ()) if flow.instrs[at].kind is not Kind.LABEL)]
    return found
