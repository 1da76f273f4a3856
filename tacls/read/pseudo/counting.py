"""Lowers `for i := a to b` and `for i in range(a, b)`, as the books do: `i := a`, a test, and `i := i + 1`.

Python and Pascal compute the bound only once, and Python does not count with `i` itself.
Where a program could tell the difference, a hidden variable holds the bound or the count.
"""

from collections.abc import Container

from tacls.read.parsing.grammar import Mistake, Node, walk
from tacls.read.parsing.made_up import OUT, Value, shown_as
from tacls.read.pseudo.actions import Actions, operation
from tacls.read.pseudo.nesting import Statement, assigned_in
from tacls.read.pseudo.pieces import Placed
from tacls.represent.ir.expressions import Const, const
from tacls.represent.ir.instructions import Kind, Range


class Counting:
    def __init__(self, placed: list[Placed], loop: Statement, named_elsewhere: Container[str], prefix: str) -> None:
        piece = placed[loop.first].piece
        assert piece.tree
        self._tokens, self._node = piece.tokens, piece.tree.nodes[0]
        self._is_python = self._node.kind == "python_range"
        self._place, *bounds = self._node.nodes
        bounds = list(bounds[0].nodes) if self._is_python else bounds
        is_called_range = self._tokens.words[self._node.nodes[1].first] in ("range", "xrange") and 0 < len(bounds) < 4
        self._is_range = self._place.kind == "variable" and (is_called_range or not self._is_python)
        self._first, self._bound, self._amount = (*[None] * (len(bounds) < 2), *bounds, None, None)[:3]
        self.variable = self._tokens.words[self._place.first]
        assigned = assigned_in(placed, *loop.bodies[0])
        parts = walk(self._bound) if self._bound else []
        names = {self._tokens.words[each.first] for each in parts if each.kind == "variable"}
        self._is_changed = bool(names & assigned) or self.variable in names
        # A call may change a global, and a store may change what is loaded.
        is_plain = all(each.kind in ("variable", "literal", "binary", "group") for each in parts)
        may_change = self._is_changed or not is_plain or (names and self._acts_unseen(placed, loop))
        self._held_bound = prefix + " bound" if may_change else ""
        is_seen = self._is_python and (self.variable in assigned or self.variable in named_elsewhere)
        self._counter = prefix + " count" if is_seen else self.variable
        self.key = self._held_bound, self._counter, self._is_changed

    def _acts_unseen(self, placed: list[Placed], loop: Statement) -> bool:
        trees = filter(None, (placed[at].piece.tree for at in range(loop.first + 1, loop.last + 1)))
        return any(node.kind in ("apply", "call", "pointee") for tree in trees for node in walk(tree))

    def _text(self, node: Node | None, otherwise: str = "") -> str:
        return self._tokens.text[slice(*self._tokens.range(node))] if node else otherwise

    @property
    def _becomes(self) -> str:
        sign = self._tokens.words[self._place.last + 1]
        return sign if not sign.isalpha() else "=" if self._is_python else ":="

    def _step_size(self, out: Actions) -> int:
        if not self._is_range:
            raise Mistake("tacls reads only loops over a range of numbers in pseudo-code", self._tokens.whole)
        amount = out.value(self._amount).expr if self._amount else const(1)
        if not isinstance(amount, Const) or not isinstance(amount.value, int) or not amount.value:
            raise Mistake("The step of this loop must be a whole number other than 0", self._tokens.whole)
        return -abs(amount.value) if "DOWNTO" in self._tokens.kinds else amount.value

    def _row(self, out: Actions, meaning: str) -> None:
        """These steps have no text of their own, so their rows say what they do."""
        out.instrs = [shown_as(each, meaning) if each.range == out.statement else each for each in out.instrs]

    def _stretch(self, last: int) -> Range:
        """All three rows start where the loop does, so that a table has them in the order in which they run."""
        return self._tokens.starts[0], self._tokens.ends[last]

    def start(self, out: Actions) -> None:
        self._step_size(out)
        assert self._bound
        out.statement = self._stretch((self._first or self._place).last)
        first = out.value(self._first) if self._first else Value(const(0))
        if self._held_bound:
            first = out.held(first)
            out.emit(Kind.ASSIGN, self._held_bound, out.value(self._bound))
        if self._is_changed and not self._is_python:
            out.doubt = "its bound changes in the loop, and may be computed once or each time round"
        if self._counter == self.variable:
            out.assign(self._place, first)
        else:
            out.emit(Kind.ASSIGN, self._counter, first)
        self._row(out, f"{self.variable} {self._becomes} {self._text(self._first, '0')}")

    def test(self, out: Actions) -> None:
        sign = ("<" if self._step_size(out) > 0 else ">") + "=" * (not self._is_python)
        assert self._bound
        out.statement = self._stretch(self._node.last)
        bound = Value(self._held_bound) if self._held_bound else out.value(self._bound)
        out.emit(Kind.BRANCH, None, operation(sign, None, Value(self._counter), bound), targets=(None, OUT))
        self._row(out, f"{self.variable} {sign} {self._text(self._bound)}")
        if self._counter != self.variable:
            out.statement = self._stretch(self._place.last + 1)
            out.assign(self._place, Value(self._counter))

    def step(self, out: Actions) -> None:
        size = self._step_size(out)
        sign, out.statement = "+-"[size < 0], self._stretch(self._place.last)
        value = operation(sign, None, Value(self._counter), Value(const(abs(size))))
        out.emit(Kind.ASSIGN, self._counter, value)
        self._row(out, f"{self.variable} {self._becomes} {self.variable} {sign} {abs(size)}")


def named_outside_loops(placed: list[Placed], body: list[Statement], bound: frozenset[str] = frozenset()) -> set[str]:
    """The names that stand anywhere but in a loop over them."""
    found: set[str] = set()
    for statement in body:
        heads = {*statement.heads, statement.first, statement.last} if statement.kind != "count" else ()
        ends = [at for at in heads if at != statement.last or statement.is_closed or not statement.bodies]
        names = placed[statement.first].piece.tokens.names if statement.kind == "count" else []
        found.update(set(names[1:]).union(*(placed[at].piece.tokens.names for at in ends)) - bound)
        for inner in statement.bodies:
            found |= named_outside_loops(placed, inner, bound.union(names[:1]))
    return found
