"""Collects the assignments that a rewrite needs in front of a statement or a loop."""

from collections.abc import Hashable

from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New, fresh
from tacls.represent.ir.expressions import Const, Expr, Op, const
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.values import wrap


class NewStatements:
    def __init__(self, flow: Flow, key: Hashable) -> None:
        self._flow, self._key = flow, key
        self.news: list[New] = []

    def assign(self, value: Expr, name: str | None = None) -> str:
        name = name or fresh((self._key, value))
        if (new := New(Kind.ASSIGN, name, (value,))) not in self.news:
            self.news.append(new)
        return name

    def operand(self, value: Expr) -> Expr:
        needs_name = isinstance(value, Op) or (isinstance(value, Const) and not self._flow.notation.immediates)
        return self.assign(value) if needs_name else value

    def number(self, value: int) -> Expr:
        return self.operand(const(wrap(value, self._flow.semantics.bits)))
