"""Writes IR expressions with the signs that the user's own text has."""

from collections.abc import Container
from functools import cache
from typing import NamedTuple

from tacls.read.parsing.literals import quoted
from tacls.read.pseudo.recognising import Dialect
from tacls.represent.ir.expressions import Address, Const, Expr, Op
from tacls.represent.ir.operators import ADD, AND, DIV, ELEMENT, NOT, OR, POW, REM, ROW, SUB, XOR, Operator
from tacls.represent.ir.program import Notation

# Each operator of the IR, with its spellings. The first is for a text that has none of them.
_SPELLINGS = {
    "||": "or || ∨ \\/", "&&": "and && ∧ /\\", "|": "|", "^": "xor ^", "&": "&", "==": "== =", "!=": "!= ≠ <> ~=",
    "<": "<", "<=": "<= ≤ ⩽ =<", ">": ">", ">=": ">= ≥ ⩾", "<<": "<<", ">>": ">>", "+": "+", "-": "-", "*": "*",
    "/": "/ div //", "%": "% mod rem", "**": "** ↑",
}  # fmt: skip
OPERATOR_OF = {word: op for op, words in _SPELLINGS.items() for word in words.split()}
_LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "prefix", "**", "atom"]
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops.split()}
PREFIX, ATOM = _PRECEDENCE["prefix"], _PRECEDENCE["atom"]
_PREFIXES = {"neg": "-", "~": "~", "load": "*", "!": "!"}


def floored(op: Operator, left: Expr, right: Expr) -> Op:
    """Python's `//` and `%`, from the IR's operators, which round towards zero."""
    remainder = Op(REM, (Op(ADD, (Op(REM, (left, right)), right)), right))
    return remainder if op is REM else Op(DIV, (Op(SUB, (left, remainder)), right))


def floored_operands(expr: Op) -> tuple[Expr, Expr] | None:
    """What `floored` made this of, if it did."""
    match expr:
        case Op(op, (Op(_, (Op(_, (left, _)), _)), right)) if op is REM:
            return (left, right) if floored(op, left, right) == expr else None
        case Op(op, (Op(_, (left, _)), right)) if op is DIV:
            return (left, right) if floored(op, left, right) == expr else None
    return None


class Printer(NamedTuple):
    signs: tuple[tuple[str, str], ...]  # for the operators that are not written as the IR has them
    is_python: bool

    @staticmethod
    def of(words: Container[str], dialect: Dialect) -> "Printer":
        signs = {op: next((w for w in each.split() if w in words), each.split()[0]) for op, each in _SPELLINGS.items()}
        signs["=="] = "=" if "==" not in words and (":=" in words or "←" in words) else "=="
        if dialect.is_c or dialect.is_python:
            signs |= {"^": "^", "||": "||", "&&": "&&"} if dialect.is_c else {"^": "^"}
        else:
            signs |= {"^": "xor", "**": "^" if "^" in words else signs["**"]}
        return Printer(tuple((op, sign) for op, sign in signs.items() if sign != op), dialect.is_python)

    def with_precedence(self, expr: Expr) -> tuple[str, int]:
        if isinstance(expr, Const):
            text = quoted(expr.value, '"') if isinstance(expr.value, str) else repr(expr.value)
            return text, PREFIX if text[0] == "-" else ATOM
        if not isinstance(expr, Op):
            name = expr if isinstance(expr, str) else expr.name
            return ("&" + name, PREFIX) if isinstance(expr, Address) else (name, ATOM)
        op = expr.op.symbol
        if expr.op in (ELEMENT, ROW):
            return f"{self._operand(expr.args[0], ATOM)}[{self._operand(expr.args[1], 0)}]", ATOM
        if expr.op is NOT and self.is_python:
            return f"not {self._operand(expr.args[0], ATOM)}", 0
        if op in _PREFIXES:
            return _PREFIXES[op] + self._operand(expr.args[0], ATOM), PREFIX
        if op not in _PRECEDENCE:
            return f"{op}({self._operand(expr.args[0], 0)})", ATOM
        level, sign = _PRECEDENCE[op], dict(self.signs).get(op, op)
        floors = floored_operands(expr) if self.is_python else None
        left, right = floors or expr.args
        sign = "//" if floors and expr.op is DIV else sign
        # Languages differ on how these bind, so their operands get brackets.
        is_chain = sign.strip("=!<>≤≥≠") == "" and isinstance(left, Op) and left.op.compares
        at_least = PREFIX + 2 if expr.op is POW else PREFIX if is_chain or expr.op in (AND, OR, XOR) else level
        return f"{self._operand(left, at_least)} {sign} {self._operand(right, max(at_least, level + 1))}", level

    def _operand(self, expr: Expr, at_least: int) -> str:
        text, level = self.with_precedence(expr)
        return text if level >= at_least else f"({text})"

    def can_write(self, expr: Expr) -> bool:
        """Python has no sign for a division that rounds towards zero."""
        if not isinstance(expr, Op):
            return True
        floors = floored_operands(expr) if self.is_python else None
        is_lacking = self.is_python and expr.op in (DIV, REM) and not floors
        return not is_lacking and all(map(self.can_write, floors or expr.args))


@cache
def notation_of(printer: Printer) -> Notation:
    """The same object for equal printers, so that a function's analyses outlive an edit elsewhere."""
    return Notation(lambda expr, instr: printer.with_precedence(expr)[0], jumps=False, implicit_return=True)
