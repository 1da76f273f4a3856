"""Puts Bril's functions together from their pieces, whether those were read from text or from JSON."""

from collections.abc import Iterable, Iterator

from tacls.read.bril.instructions import GRAMMAR, OPERATIONS, BrilPiece, parameters_in, type_of
from tacls.read.bril.opcodes import NOTATION
from tacls.read.bril.speculation import add_speculation
from tacls.read.bril.splitting import Pieces
from tacls.read.bril.typecheck import Signature, check_types
from tacls.read.parsing.function_checks import check_labels
from tacls.read.parsing.grammar import Node
from tacls.read.parsing.unread_text import problem, unread
from tacls.represent.ir.instructions import COMMIT, GUARD, SPECULATE, Kind
from tacls.represent.ir.program import Context, Function, Problem, Semantics, Unit
from tacls.represent.text.source import span_in
from tacls.support.words import nearest, shortened

CONTEXT = Context(Semantics(typed_values=True, fixed_decimals=True), NOTATION)


class BrilFunction(Function):
    remarks: list[Problem]


def signatures_of(headers: Iterable[BrilPiece]) -> dict[str, Signature]:
    return {header.tokens.words[0][1:]: header.signature for header in headers if header.signature}


def function_of(pieces: Pieces, signatures: dict[str, Signature]) -> BrilFunction:
    """The pieces go from its header to its closing brace."""
    header, first_line = pieces[0]
    function = _headed_by(header)
    opcodes = []
    for piece, line in pieces:
        instr = piece.instr
        if instr:
            function.instrs.append(instr)
            function.lines.append(line - first_line)
            opcodes.append("" if instr.kind is Kind.UNREAD else piece.opcode)
            if instr.kind is Kind.UNREAD and not instr.name:
                mistake = piece.error or piece.mistake(GRAMMAR)
                function.problems.append(problem(mistake, piece.tokens.text, line - first_line))
    last, line = pieces[-1]
    function.last_line = span_in(last.tokens.text, line - first_line, *last.tokens.whole).end_line
    if last.kind != "close":
        assert function.name_span
        function.problems.append(Problem("syntax-error", function.name_span, f"Expected '}}' to end @{function.name}"))
        function.instrs.append(unread(last.tokens.text, last.tokens.whole, ()))
        function.lines.append(line - first_line)
        opcodes.append("")
    if not {SPECULATE, COMMIT, GUARD}.isdisjoint(opcodes):
        add_speculation(function)
        written = iter(opcodes)
        opcodes = [next(written) if instr.range else "" for instr in function.instrs]
    check_labels(function)
    check_types(function, opcodes, signatures)
    function.remarks = list(_remarks(function))
    return function


def _headed_by(header: BrilPiece) -> BrilFunction:
    tokens = header.tokens
    function = BrilFunction(tokens.words[0][1:], CONTEXT)
    function.name_span = span_in(tokens.text, 0, tokens.starts[0] + 1, tokens.ends[0])
    for parameter in parameters_in(header.tree) if isinstance(header.tree, Node) else ():
        name, type = tokens.words[parameter.first], type_of(tokens, parameter)
        function.params += (name,)
        function.param_spans[name] = span_in(tokens.text, 0, *tokens.range(parameter.first))
        function.param_types |= {name: type} if type else {}
    return function


def _remarks(function: Function) -> Iterator[Problem]:
    if function.guesses.unsure and function.name_span:
        message = f"@{function.name} gets no warnings or fixes: {function.guesses.unsure}"
        yield Problem("unsure-reading", function.name_span, message)
    if function.kinds.isdisjoint((Kind.UNKNOWN, Kind.UNREAD)):
        return
    unknown: dict[str, int] = {}
    for index, instr in enumerate(function.instrs):
        if instr.kind in (Kind.UNKNOWN, Kind.UNREAD) and instr.name and instr.name not in OPERATIONS:
            unknown.setdefault(instr.name, index)
    for name, index in unknown.items():
        guess = nearest(name, OPERATIONS, 0.7)
        message = f"tacls does not know the operation {shortened(name)}, so it may have any effect"
        yield Problem("opaque-statement", function.span(index), message + (f". Did you mean {guess}?" if guess else ""))


def remarks_on(units: list[Unit]) -> list[Problem]:
    """Each unknown operation is named once in a file."""
    found: dict[str, Problem] = {}
    for function, line in units:
        assert isinstance(function, BrilFunction)
        for remark in function.remarks:
            found.setdefault(remark.message, remark.shifted(line))
    return list(found.values())
