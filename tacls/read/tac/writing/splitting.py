"""The fix for a source-level expression: one operator a line, through temporaries."""

from tacls.read.parsing.grammar import Node, ungrouped
from tacls.read.tac.reading.operands import Operands
from tacls.represent.ir.edits import New, fresh
from tacls.represent.ir.expressions import Expr, const
from tacls.represent.ir.instructions import Kind

_OPERATORS = {"binary", "unary", "cast", "element", "apply", "alloc", "incoming"}


def split(operands: Operands, statement: Node) -> list[New]:
    """The statement as several. Each is the user's own text, as strings among new names."""
    tokens = operands.tokens
    lines: list[New] = []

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
                parts.append(lines[-1].dest or "")
            else:
                parts += rewritten(child, nested)
            position = end
        return [*parts, const(tokens.text[position : tokens.ends[node.last]])]

    last = New(Kind.UNREAD, None, tuple(rewritten(statement, False)))
    return [*lines, last]
