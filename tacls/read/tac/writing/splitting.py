"""The hint on a statement with several operators, and its fix: one operator a line, through temporaries."""

from bisect import bisect_left, bisect_right
from functools import lru_cache

from tacls.read.parsing.grammar import Node, Tokens, ungrouped
from tacls.read.tac.parsed_listing import ParsedListing
from tacls.read.tac.reading.lines import Line
from tacls.read.tac.reading.statements import Statements
from tacls.represent.ir.edits import Delete, Edit, Insert, New, fresh
from tacls.represent.ir.expressions import Expr, const
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Problem
from tacls.represent.text.source import Span
from tacls.support import limits

_OPERATORS = {"binary", "unary", "cast", "element", "apply", "alloc", "incoming"}
_MESSAGE = "This statement has more than three addresses. It is analysed as it is written"


def long_expressions(program: ParsedListing) -> list[Problem]:
    found = []
    for number in program.landmarks.nested[: limits.LONG_EXPRESSION_HINTS]:
        function, first = [unit for unit in program.units if 0 <= number - unit.line <= unit.function.last_line][-1]
        on_line = range(bisect_left(function.lines, number - first), bisect_right(function.lines, number - first))
        line = program.lines[number]
        indexes = [at for at in on_line if function.instrs[at].is_statement]
        if not indexes or line.mistake or line.unsure:
            continue
        start, end = function.instrs[indexes[0]].range or (0, 0)
        repair = None
        if (news := _split(line)) and all(function.instrs[at].range == (start, end) for at in indexes):
            *earlier, last = news  # the last takes the line's comment along
            edits: list[Edit] = [Insert(indexes[0], new) for new in (*earlier, last._replace(copy_of=indexes[-1]))]
            repair = "Split into temporaries", (*edits, *map(Delete, indexes))
        found.append(Problem("long-expression", Span(number, start, number, end), _MESSAGE, repair=repair))
    return found


@lru_cache(limits.LONG_EXPRESSION_HINTS)
def _split(line: Line) -> list[New]:
    """The statement as several. Each is the user's own text, as strings among new names."""
    statements = [node for node in line.tree.nodes if node.kind != "label"] if line.tree else []
    if line.is_translated or line.tokens is None or len(statements) != 1:
        return []
    tokens: Tokens = line.tokens
    statement, operands = statements[0], Statements(tokens, 64, False)
    lines: list[New] = []
    moved: list[Node] = []

    def rewritten(node: Node, inside_operator: bool) -> list[Expr]:
        position = tokens.starts[node.first]
        parts: list[Expr] = []
        polarity = statement.kind == "branch" and not inside_operator and operands.word(node.first) in ("!", "not")
        takes_operands = node.kind in _OPERATORS or (node.kind == "print" and len(node.nodes) > 1)
        nested = inside_operator or (takes_operands and not polarity)
        for child in (child for child in node.nodes if child.first >= 0):
            inner = ungrouped(child)
            simple = operands.is_operand(child) and (node.kind != "element" or inner.kind != "element")
            start, end = tokens.range(child)
            parts.append(const(tokens.text[position:start]))
            if nested and not simple and inner.kind in _OPERATORS and inner.kind != "incoming":
                value = rewritten(inner, True)
                lines.append(New(Kind.UNREAD, fresh(len(lines)), tuple(value)))
                moved.append(inner)
                parts.append(lines[-1].dest or "")
            else:
                parts += rewritten(child, nested)
            position = end
        return [*parts, const(tokens.text[position : tokens.ends[node.last]])]

    last = New(Kind.UNREAD, None, tuple(rewritten(statement, False)))
    # A run makes the calls first. What is computed before a call might read a variable that the call changes.
    calls = [node.first for node in moved if node.kind == "apply"]
    overtakes_a_call = any(node.last < max(calls, default=0) for node in moved if node.kind != "apply")
    return [] if overtakes_a_call or not lines else [*lines, last]
