"""Quadruples: `(operator, first, second, result)`."""

from typing import TYPE_CHECKING

from tacls.ir.expressions import NEGATED, Op
from tacls.ir.instructions import Kind
from tacls.languages.grammar import Mistake, Node
from tacls.languages.tac.operands import BINARY, UNARY
from tacls.support.words import shortened

if TYPE_CHECKING:
    from tacls.languages.tac.statements import Statements

_OPERATORS = {*NEGATED, "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "&&", "||"}
_WORDS = {"add": "+", "sub": "-", "mul": "*", "div": "/", "lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}
_WORDS |= {"ne": "!=", **BINARY}
_ONE_OPERAND = {"param": Kind.PARAM, "arg": Kind.PARAM, "return": Kind.RETURN, "ret": Kind.RETURN}
_ONE_OPERAND |= dict.fromkeys(("print", "write", "output"), Kind.PRINT)


def lower_quadruple(out: "Statements", node: Node) -> None:
    tokens, operation = out.tokens, node.nodes[0]
    written = "".join(tokens.words[operation.first : operation.last + 1])
    op = written.lower()
    fields = [field.nodes[0] if field.nodes and out.word(field.last) != "_" else None for field in node.nodes[1:]]
    first, second, result = fields
    given = [field for field in fields if field]
    for field, content in zip(node.nodes[1:], fields, strict=True):
        if content is None:
            out.habits["blank"] = tokens.words[field.first] if field.first >= 0 else ""

    def need(field: Node | None, what: str, *kinds: str) -> Node:
        if field is None or (kinds and field.kind not in kinds):
            raise Mistake(f"Expected {what} in this {written} quadruple", tokens.range(field or node))
        return field

    def dest(field: Node | None = result) -> int:
        return need(field, "a variable for the result", "variable").first

    def target() -> Node:
        label = need(result, "a label or statement number as the last field", "variable", "literal", "group")
        return need(label if label.last - label.first in (0, 2) else None, "a label as the last field")

    def operands() -> tuple[Node, Node]:
        return need(first, "two operands"), need(second, "two operands")

    relation = _WORDS.get(op[1:], op[1:])
    if op in ("j", "jmp", "goto"):
        out.habits["jump"] = written
        out.emit(Kind.GOTO, **out.targets(target()))
    elif op in ("jnz", "jz"):
        targets = out.targets(target(), None) if op == "jnz" else out.targets(None, target())
        out.emit(Kind.BRANCH, None, (out.operand(need(first, "a condition")),), **targets)
    elif op.startswith("j") and relation in NEGATED:
        out.habits["j" + relation] = written
        test = out.placed(Op(relation, tuple(map(out.operand, operands()))), node)
        out.emit(Kind.BRANCH, None, (test,), **out.targets(target(), None))
    elif op in ("=", ":=", "←", "<-") and second is None:
        out.habits["copy"] = written
        value = out.operand(need(first, "an operand"))
        if result and result.kind == "element":
            out.emit(Kind.STORE, None, (*out.address(result), value))
        else:
            out.emit(Kind.ASSIGN, dest(), (value,))
    elif op == "[]=":  # (value, index, array)
        value, index = map(out.operand, operands())
        out.emit(Kind.STORE, None, (out.operand(need(result, "an array", "variable")), index, value))
    elif second is None and op in UNARY and op != "*":
        out.emit(Kind.ASSIGN, dest(), (out.unary(UNARY[op], need(first, "an operand"), node),))
    elif op == "=[]" or _WORDS.get(op, op) in _OPERATORS:
        computed = Op("[]" if op == "=[]" else _WORDS.get(op, op), tuple(map(out.operand, operands())))
        out.emit(Kind.ASSIGN, dest(), (out.placed(computed, node),))
    elif op in _ONE_OPERAND and (len(given) == 1 or (not given and _ONE_OPERAND[op] is Kind.RETURN)):
        out.emit(_ONE_OPERAND[op], None, tuple(map(out.operand, given)), name="arg" if op in ("param", "arg") else "")
    elif op in ("read", "scan", "input") and len(given) == 1:
        out.emit(Kind.READ, dest(given[0]))
    elif op == "call":
        count = second and out.count(second.first, "the number of arguments")
        callee = need(first, "a function", "variable").first
        out.emit(Kind.CALL, result and dest(), count=count, **out.named(callee))
    elif op in ("halt", "exit", "nop"):
        out.emit(Kind.NOP if op == "nop" else Kind.HALT)
    else:
        raise Mistake(f"'{shortened(written)}' with these fields is not a known quadruple", tokens.range(operation))
