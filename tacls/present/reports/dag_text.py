"""A DAG's nodes and its regenerated code, written in the house notation."""

from itertools import count

from tacls.analyse.dags.nodes import Node
from tacls.read.tac.writing.printing import HOUSE, written_alone
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Expr, Named, Op, is_hidden
from tacls.represent.ir.instructions import INDIRECT, Kind
from tacls.represent.ir.operators import ELEMENT, LOAD, NEG
from tacls.support.caching import Memo

_LABELS = {ELEMENT: "=[]", LOAD: "=*", NEG: "minus"}
_VERBS = {Kind.STORE: "store", Kind.CALL: "call", Kind.GOTO: "br", Kind.BRANCH: "br", Kind.RETURN: "ret"}
_VERBS |= {Kind.ALLOC: "alloca", Kind.HALT: "unreachable"}


class DagText:
    def __init__(self, flow: Flow) -> None:
        self._flow = flow
        self._keeps_its_words = flow.notation.single_assignment  # TAC has no way to write its types
        taken = {*flow.function.names, *flow.function.context.globals}
        self._free_names = (name for number in count(1) if (name := f"t{number}") not in taken)
        self._stand_ins: Memo[str, str] = Memo(lambda _: self.new_temporary())  # for variables that lowering made up

    def new_temporary(self) -> str:
        return next(self._free_names)

    def label(self, node: Node) -> str:
        if self._keeps_its_words:
            return self._own_label(node)
        if node.is_leaf:
            return HOUSE.expr(self._plain(node.value))
        if node.op:
            return _LABELS.get(node.op.untyped) or written_alone(node.op)
        instr = self._flow.instrs[node.at]
        if instr.kind is Kind.STORE:
            return "[]=" if len(node.children) == 3 else "*="
        if instr.kind is Kind.BRANCH:
            return f"if {instr.operations[0].op.symbol}"
        return f"call {instr.name}" if instr.kind is Kind.CALL else instr.kind.name.lower()

    def statement(self, new: New) -> str:
        """Empty for what has no text, such as the start of a variable's scope in toy."""
        original = None if new.copy_of is None else self._flow.instrs[new.copy_of]
        if original and new.kind is Kind.UNREAD:
            return "" if original.kind is Kind.DECLARE and original.dest else original.source
        if self._keeps_its_words:
            return self._in_own_words(new)
        if original and new.kind is Kind.CHOOSE and new.targets[-1] is None:  # TAC cannot write this choice
            return original.source
        dest, args = new.dest and self._name(new.dest), tuple(map(self._plain, new.args))
        if original and new.kind is Kind.CALL and (new.name == INDIRECT or not (args or original.count == 0)):
            pushed = "" if original.count is None else f", {original.count}"
            call = f"{INDIRECT} {HOUSE.expr(args[0])}" if args else f"call {new.name}{pushed}"
            return f"{dest} = {call}" if dest else call
        return HOUSE.statement(new._replace(dest=dest, args=args, targets=tuple(map(self._target, new.targets))))

    def _own_label(self, node: Node) -> str:
        instr = self._flow.instrs[node.at]
        if node.is_leaf:
            return self._flow.function.show(node.value)
        if node.op:
            return self._flow.function.show(Op(node.op, ()))
        return self._verb(instr.kind, instr.name)

    def _verb(self, kind: Kind, name: str) -> str:
        return f"call {name}" if kind is Kind.CALL and name != INDIRECT else _VERBS.get(kind, name)

    def _in_own_words(self, new: New) -> str:
        """With single spaces between the operands, as in the tables."""
        show, dest = self._flow.function.show, f"{self._name(new.dest)} = " if new.dest else ""
        if new.kind is Kind.ASSIGN:
            return dest + show(new.args[0])
        args = (*new.args[1:], new.args[0]) if new.kind is Kind.STORE else new.args
        return dest + " ".join([self._verb(new.kind, new.name), *map(show, args), *filter(None, new.targets)])

    def _name(self, name: str) -> str:
        return self._stand_ins[name] if is_hidden(name) else name

    def _plain(self, expr: Expr) -> Expr:
        if isinstance(expr, Op):
            return Op(expr.op.untyped, tuple(map(self._plain, expr.args)))
        return self._name(expr) if isinstance(expr, str) else expr.name if isinstance(expr, Named) else expr

    def _target(self, label: str | None) -> str | None:
        if label is not None and is_hidden(label):
            return self._flow.graph.names[self._flow.graph.destination(0, label)]
        return f"({label})" if label and label.isdigit() else label
