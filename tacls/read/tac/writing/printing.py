"""Writes expressions and statements in a file's own notation. The defaults are the house notation."""

from tacls.read.parsing.literals import quoted
from tacls.read.tac.habits import Habits
from tacls.read.tac.reading.byte_words import CELL_NAMES, CELLS, LOADS, POINTERS, STORING, access_of
from tacls.read.tac.reading.names import NULLS
from tacls.represent.ir.edits import New, Unspellable
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind
from tacls.represent.ir.operators import ADD, DIV, ELEMENT, LOAD, MUL, NEGATED, REM, ROW, SUB, Operator
from tacls.represent.ir.program import Notation
from tacls.represent.ir.values import Callee, Char, Member

_PREFIXES = {"neg": "-", "!": "!", "~": "~", "load": "*"}
_WORDS = {Kind.PARAM: "param", Kind.PRINT: "print", Kind.RETURN: "return", Kind.HALT: "halt"}
_WORDS |= {Kind.NOP: "nop", Kind.FREE: "free", Kind.ALLOC: "alloc", Kind.UNDEF: "undef"}


def literal(value: int | float | str, immediate: str = "") -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Char):
        return quoted(chr(value), "'")
    if isinstance(value, Callee):
        return "&" + value
    return quoted(value, '"') if isinstance(value, str) else immediate + repr(value)


def written(expr: Expr, instr: Instr | None = None, immediate: str = "") -> str:
    """With single spaces, and with the literals and operator words of `instr`."""
    where = instr.place(expr) if instr else None
    if isinstance(expr, Const):
        if instr and where:
            return instr.text[where[0] : where[1]].replace(" ", "", expr.key[0] == "-")
        return literal(expr.value, immediate)
    if isinstance(expr, Named):
        is_a_word = (expr.name in NULLS or expr.name in POINTERS) and not isinstance(expr.constant.value, Callee)
        return expr.name if is_a_word else written(expr.constant, None, immediate)
    if not isinstance(expr, Op):
        return "&" + expr.name if isinstance(expr, Address) else expr
    op, args = expr.op.symbol, [written(arg, instr, immediate) for arg in expr.args]
    words = instr.text[where[0] : where[1]].split() if instr and where else []
    # Away from its store, a value needs the cast that the store implied.
    if expr.op.is_implied and expr.op is not ROW and (instr or expr.op not in STORING.values()):
        return args[0]
    if op == "[]" and (name := member_of(expr)):
        return args[0] + name
    if op in ("[]", "row"):
        return f"{'&' * (expr.args[2:] == (const(1),))}{args[0]}[{args[1]}]"
    has_several_operators = any(isinstance(arg, Op) and not arg.op.loads and arg.op is not ROW for arg in expr.args)
    if has_several_operators:
        pairs = zip(expr.args, args, strict=True)
        args = [f"({text})" if _needs_brackets(arg, expr.op) else text for arg, text in pairs]
    if len(args) == 2:
        return f"{args[0]} {words[1] if words[::2] == args and len(words) == 3 else op} {args[1]}"
    if expr.op in LOADS.values():
        return f"{access_of(CELL_NAMES[expr.op.type])} {args[0]}"
    if words[1:] == args and words[0].isalpha():
        return " ".join(words)
    return _PREFIXES.get(op, f"({op}) ") + args[0]


def written_alone(op: Operator) -> str:
    """A conversion stands in brackets, as in a cast."""
    return f"({op.symbol})" if op.symbol[0].isalpha() else op.symbol


def member_of(element: Op) -> str:
    """`.x` for `p.x`, and nothing for `a[i]`."""
    index = element.args[-1]
    return index.value.written if isinstance(index, Const) and isinstance(index.value, Member) else ""


def _needs_brackets(inner: Expr, outer: Operator) -> bool:
    if not isinstance(inner, Op) or inner.op.loads or len(inner.args) == 1:
        return False
    return not (inner.op in (MUL, DIV, REM) and outer.untyped in (ADD, SUB, *NEGATED))


def declaration(instr: Instr, name: str) -> str:
    words = (instr.type or "").removesuffix("[]").split()
    size = f"[{instr.count or ''}]" if instr.count is not None or "[]" in (instr.type or "") else ""
    return " ".join([*["declare"] * ("global" not in words), *words, name + size])


NOTATION = Notation(written)


class Style:
    """Writes with a file's habits, and in the house notation where it has none."""

    def __init__(self, habits: Habits, integers: bool = True) -> None:
        self.habits = habits
        self._integers = integers

    def expr(self, expr: Expr) -> str:
        if isinstance(expr, Op) and expr.op is ELEMENT and isinstance(expr.args[0], str) and not member_of(expr):
            return (self.habits.element or "{}[{}]").format(*map(self.expr, expr.args))
        return written(expr, None, self.habits.immediate or "")

    def label(self, name: str) -> str:
        return (self.habits.label or "{}:").replace("{}", name)

    def statement(self, new: New) -> str:
        """Targets are written as given, so a statement number comes with its brackets."""
        return self._plain(new if self.habits.if_false else self.inverted(new) or new)

    def inverted(self, branch: New) -> New | None:
        """Notations with no `ifFalse` turn the comparison round, which a NaN would notice."""
        test = branch.args[0] if branch.kind is Kind.BRANCH and branch.targets[0] is None else None
        if isinstance(test, Op) and test.op in NEGATED and self._integers:
            return branch._replace(args=(Op(NEGATED[test.op], test.args),), targets=branch.targets[::-1])
        return None

    def _plain(self, new: New) -> str:
        args, goto = [self.expr(arg) for arg in new.args], self.habits.goto or "goto"
        assign = f" {self.habits.assign or '='} "
        dest = new.dest + assign if new.dest else ""
        if new.kind is Kind.ASSIGN:
            return dest + args[0]
        if new.kind is Kind.STORE and new.type in CELLS:
            return self.expr(Op(LOADS[CELLS[new.type]], new.args[:1])) + assign + args[1]
        if new.kind is Kind.STORE:
            return self.expr(Op(LOAD if len(args) == 2 else ELEMENT, new.args[:-1])) + assign + args[-1]
        if new.kind is Kind.CALL and new.name == INDIRECT and args:
            return f"{dest}call *{args[0]}({', '.join(args[1:])})"
        if new.kind is Kind.CALL:
            return f"{dest}{new.name}({', '.join(args)})"
        if new.kind is Kind.READ:
            return f"read {new.dest}"
        if new.kind is Kind.PHI:
            return f"{dest}phi({', '.join(f'{label}: {arg}' for label, arg in zip(new.targets, args, strict=True))})"
        if new.kind is Kind.GOTO or (new.kind is Kind.CHOOSE and None not in new.targets):
            return f"{goto} {', '.join(target or '' for target in new.targets)}"
        goto = self.habits.goto_after_if or "goto"
        if new.kind is Kind.CHOOSE and new.targets[0] is None:
            return f"if ? {goto} {new.targets[1]}"
        if new.kind is Kind.BRANCH:
            yes, no = new.targets
            if yes is None:
                return f"{self.habits.if_false or 'ifFalse'} {args[0]} {goto} {no}"
            word = self.habits.if_true or ("IF" if goto.isupper() else "if")
            return f"{word} {args[0]} {goto} {yes}" + (f" else {goto} {no}" if no else "")
        if new.kind not in _WORDS:
            raise Unspellable
        return f"{dest}{_WORDS[new.kind]} {', '.join(args)}".rstrip()


HOUSE = Style(Habits(if_false="ifFalse"))
