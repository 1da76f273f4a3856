"""Lowers the statements of one function, with a label and a jump for each place where control must go."""

from collections import Counter
from collections.abc import Callable, Hashable
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, ungrouped, walk
from tacls.read.parsing.made_up import (
    EITHER_WAY,
    OUT,
    made_up_goto,
    made_up_label,
    with_labels,
    written_goto,
    written_label,
)
from tacls.read.parsing.mistakes import problem, unread
from tacls.read.pseudo.actions import Actions, Setting
from tacls.read.pseudo.counting import Counting, named_outside_loops
from tacls.read.pseudo.nesting import Statement
from tacls.read.pseudo.pieces import Piece, Placed, block_label
from tacls.read.pseudo.structure import Routine
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.program import TOP, Context, Function, Occurrence, Unit
from tacls.represent.text.source import Span
from tacls.support.caching import lazy


class _Lowered(NamedTuple):
    instrs: list[Instr]
    has_jumps: bool
    doubt: str
    mistake: Mistake | None = None


class Lowerer:
    """Each kind of statement has a method of the same name."""

    def __init__(self, placed: list[Placed], routine: Routine, context: Context, setting: Setting) -> None:
        self._function, self._placed, self._setting = Function(TOP, context), placed, setting
        self._first_line = placed[routine.pieces[0]].line
        self._function.last_line = placed[routine.pieces[-1]].span.end_line - self._first_line
        self._made_up = 0
        self._jumped_to: set[str | None] = set()
        self._loops: list[tuple[str, str]] = []  # where `break` and `continue` go
        self._scopes: list[set[str]] = []
        self._body = routine.body
        self.declared: set[str] = set()
        self.said_global: set[str] = set()
        self.doubts: list[tuple[int, str]] = []  # each with its piece
        self.unit = Unit(self._function, self._first_line)
        if routine.header is not None:
            self._header(routine.header)
        self._block(routine.body)
        labelled = {(self._function.lines[index], label) for index, label in self._function.own_labels.items()}
        counts = Counter(line for line, _ in labelled)
        self._function.numbers = {line: label for line, label in sorted(labelled) if counts[line] == 1}

    def _header(self, at: int) -> None:
        function, piece = self._function, self._placed[at].piece
        function.name = next(iter(piece.tokens.names), f"the function on line {self._first_line + 1}")
        if piece.mistake or not piece.tree:
            function.is_unreadable = True
            self._bad(Statement("bad", at, at))
            return
        function.name_span = self._span(at, piece.tokens.kinds.index("NAME"))
        lists = [node for node in walk(piece.tree) if node.kind in ("parameter", "apply")]
        for node in (node for each in lists for node in each.nodes[: 1 if each.kind == "parameter" else None]):
            if node.kind != "variable" or piece.tokens.words[node.first] in function.param_spans:
                self._report(at, Mistake("Expected the name of a new parameter", piece.tokens.range(node)))
            function.param_spans[piece.tokens.words[node.first]] = self._span(at, node.first)
        function.params = tuple(function.param_spans)
        if "VAR" in piece.tokens.kinds:
            self.doubts.append((at, "a 'var' parameter may change the caller's variable"))

    def _span(self, at: int, token: int) -> Span:
        placed = self._placed[at]
        return placed.span_of(placed.piece.tokens.range(token)).shifted(-self._first_line)

    @lazy
    def _named_outside_loops(self) -> set[str]:
        return named_outside_loops(self._placed, self._body)

    def _block(self, body: list[Statement]) -> None:
        self._scopes.append(set())
        instrs = self._function.instrs
        for statement in body:
            for at in statement.labels:
                self._emit(at, written_label(self._placed[at].piece.tokens))
            start, is_read = len(instrs), self._placed[statement.first].piece.tree
            kind = "while" if statement.kind == "for" and not is_read else statement.kind
            getattr(self, "_inner_function" if kind == "function" else "_" + kind)(statement)
            statement.instrs = range(start, len(instrs))
        self._scopes.pop()

    def _emit(self, at: int, *instrs: Instr, label: str = "") -> None:
        function, placed = self._function, self._placed[at]
        if label := label or placed.label:
            indexed = enumerate(instrs, len(function.instrs))
            function.own_labels |= {index: label for index, each in indexed if each.is_statement}
        function.instrs += instrs
        function.lines += [placed.line - self._first_line] * len(instrs)

    def _new_label(self) -> str:
        self._made_up += 1
        return f" L{self._made_up}"

    def _mark(self, at: int, label: str, starts_loop: bool = False) -> None:
        if starts_loop or label in self._jumped_to:
            self._emit(at, made_up_label(label, starts_loop))

    def _jump(self, at: int, label: str) -> None:
        self._jumped_to.add(label)
        self._emit(at, made_up_goto(label))

    def _part(self, at: int, key: Hashable, lower: Callable[[Actions], object], last: int = -1, out: str = "") -> None:
        """Lower a part of a piece, which ends with the token `last`, or reuse what was made of it before."""
        piece = self._placed[at].piece
        lowered = piece.lowered.get((key, self._setting))
        if lowered is None:
            lowered = piece.lowered[key, self._setting] = self._lowered(piece, lower, bool(out))
        instrs = lowered.instrs
        if lowered.has_jumps:
            prefix = self._new_label()
            instrs = [with_labels(each, prefix, out) for each in instrs]
            self._jumped_to.update(target for each in instrs for target in each.targets)
        self._emit(at, *instrs, label=block_label(piece, last % len(piece.tokens.kinds)))
        self.doubts += [(at, lowered.doubt)] if lowered.doubt else []
        if lowered.mistake:
            self._report(at, lowered.mistake)

    def _lowered(self, piece: Piece, lower: Callable[[Actions], object], jumps: bool) -> _Lowered:
        out, mistake = Actions(piece.tokens, self._setting), piece.mistake
        try:
            if not mistake:
                lower(out)
                return _Lowered(out.instrs, any(each.targets for each in out.instrs), out.doubt)
        except Mistake as error:
            mistake = error.with_traceback(None)
        return _Lowered([_unread(piece), *[EITHER_WAY] * jumps], jumps, "", mistake)

    def _report(self, at: int, mistake: Mistake) -> None:
        """Once for a line. The rest of a line with a mistake seldom makes sense."""
        placed, problems = self._placed[at], self._function.problems
        found = problem(mistake, placed.piece.tokens.text, placed.line - self._first_line)
        if not problems or problems[-1].span.line != found.span.line:
            problems.append(found)

    def _refuse(self, at: int, message: str) -> None:
        piece = self._placed[at].piece
        self._report(at, piece.mistake or Mistake(message, piece.tokens.whole))
        self._emit(at, _unread(piece))

    def _bad(self, statement: Statement) -> None:
        piece = self._placed[statement.first].piece
        self._emit(statement.first, _unread(piece))
        if piece.mistake:
            self._report(statement.first, piece.mistake)

    def _empty(self, statement: Statement) -> None:
        """It only has labels, or is a prototype."""

    def _inner_function(self, statement: Statement) -> None:
        self._refuse(statement.first, "tacls does not read a function inside another statement")

    def _open(self, statement: Statement) -> None:
        self._block(statement.bodies[0])

    _begin = _open

    def _tree(self, at: int) -> Node:
        tree = self._placed[at].piece.tree
        assert tree
        return tree

    def _simple(self, statement: Statement) -> None:
        self._actions(statement.first, self._tree(statement.first))

    def _actions(self, at: int, clause: Node) -> None:
        def lower(out: Actions) -> None:
            out.statement = out.tokens.range(clause)
            for node in clause.nodes:
                out.act(node)

        if clause.nodes:
            self._part(at, clause.first, lower, clause.last)
            if clause.nodes[0].kind in ("declaration", "typed"):
                self._declare(at, [(each.nodes or (each,))[0].first for each in clause.nodes[0].nodes])

    def _declare(self, at: int, positions: list[int]) -> None:
        """A function has one variable of each name."""
        for name in map(self._placed[at].piece.tokens.words.__getitem__, positions):
            if name in self._function.params or any(name in scope for scope in self._scopes[:-1]):
                self.doubts.append((at, f"its {name} may be a new variable, or the {name} that is declared above"))
            self._scopes[-1].add(name)
            self.declared.add(name)

    def _global(self, statement: Statement) -> None:
        for node in self._tree(statement.first).nodes:
            self.said_global.add(name := self._placed[statement.first].piece.tokens.words[node.first])
            self._function.mentions.append(Occurrence("variable", name, self._span(statement.first, node.first)))

    def _return(self, statement: Statement) -> None:
        nodes = tuple(map(ungrouped, self._tree(statement.first).nodes))
        self._part(statement.first, "return", lambda out: out.emit(Kind.RETURN, None, *out.values(nodes)))

    def _goto(self, statement: Statement) -> None:
        self._emit(statement.first, written_goto(self._placed[statement.first].piece.tokens))

    def _break(self, statement: Statement) -> None:
        if self._loops:
            target = self._loops[-1][statement.kind == "continue"]
            self._part(statement.first, "leave", lambda out: out.emit(Kind.GOTO, None, targets=(OUT,)), out=target)
        else:
            self._refuse(statement.first, f"This '{statement.kind}' is not inside a loop")

    _continue = _break

    def _condition(self, statement: Statement, at: int, when: bool, label: str, node: Node | None = None) -> None:
        """Go to `label` if the condition of this head is `when`."""
        piece, start = self._placed[at].piece, len(self._function.instrs)
        test = node or (piece.tree.nodes[0] if piece.tree else None)

        def lower(out: Actions) -> None:
            assert test
            out.statement = out.tokens.range(node) if node else out.statement
            inner = ungrouped(test.nodes[0] if test.kind == "block" else test)
            is_endless = statement.kind != "if" and out.word(inner.first) in ("true", "1") and inner.kind == "literal"
            if is_endless and piece.kind != "until":  # `while true` says that there is no test
                out.emit(Kind.GOTO if when else Kind.NOP, None, targets=(OUT,) * when)
            else:
                out.jump(inner, when, OUT, out.statement)

        self._part(at, ("test", when, statement.kind), lower, test.last if test else -1, label)
        statement.tests[at] = range(start, len(self._function.instrs))

    def _if(self, statement: Statement) -> None:
        if self._is_lone_jump(statement):
            return
        done = self._new_label()
        for head, body, following in zip(statement.heads, statement.bodies, [*statement.heads[1:], 0], strict=True):
            otherwise = self._new_label() if following else done
            if self._placed[head].piece.kind != "else":
                self._condition(statement, head, False, otherwise)
            self._block(body)
            if following:
                if self._function.instrs[-1].falls_through:
                    self._jump(body[-1].last if body else head, done)
                self._mark(following, otherwise)
        self._mark(statement.last, done)

    def _is_lone_jump(self, statement: Statement) -> bool:
        """Lowers `if c goto L` as the one statement that it is in a listing."""
        body, head, instrs = statement.bodies[0], self._placed[statement.first], self._function.instrs
        jump = self._placed[body[0].first] if len(statement.bodies) == len(body) == 1 else None
        if jump is None or body[0].kind != "goto" or jump.line != head.line or body[0].labels:
            return False
        start, tokens = len(instrs), jump.piece.tokens
        self._condition(statement, statement.first, True, tokens.words[1])
        for index in range(start, len(instrs)):
            instr, whole = instrs[index], head.piece.tokens.whole
            places = tuple(tokens.range(1) if target == tokens.words[1] else None for target in instr.targets)
            where = (whole[0], tokens.ends[-1]) if instr.range == whole else instr.range
            instrs[index] = instr.changed(target_ranges=places, range=where)
        statement.tests.clear()
        return True

    def _loop_body(self, statement: Statement, done: str, again: str) -> None:
        self._loops.append((done, again))
        self._block(statement.bodies[0])
        self._loops.pop()

    def _while(self, statement: Statement) -> None:
        top, done = self._new_label(), self._new_label()
        self._mark(statement.first, top, starts_loop=True)
        if statement.kind != "loop":
            self._condition(statement, statement.first, False, done)
        self._loop_body(statement, done, top)
        self._jump(statement.last, top)
        self._mark(statement.last, done)

    _loop = _while

    def _do(self, statement: Statement) -> None:
        top, again, done = self._new_label(), self._new_label(), self._new_label()
        self._mark(statement.first, top, starts_loop=True)
        self._loop_body(statement, done, again)
        self._mark(statement.last, again)
        if statement.is_closed:
            self._condition(statement, statement.last, self._placed[statement.last].piece.kind == "while", top)
        self._mark(statement.last, done)

    _repeat = _do

    def _for(self, statement: Statement) -> None:
        at, (setup, guard, step) = statement.first, self._tree(statement.first).nodes

        def test(done: str) -> None:
            if guard.nodes:
                self._condition(statement, at, False, done, guard.nodes[0])

        self._scopes.append(set())
        self._actions(at, setup)
        self._stepping_loop(statement, test, lambda: self._actions(at, step))
        self._scopes.pop()

    def _count(self, statement: Statement) -> None:
        at, loop = statement.first, Counting(self._placed, statement, self._named_outside_loops, self._new_label())
        self._part(at, ("start", loop.key), loop.start)
        self._stepping_loop(
            statement,
            lambda done: self._part(at, ("test", loop.key), loop.test, out=done),
            lambda: self._part(at, ("step", loop.key), loop.step),
        )

    def _stepping_loop(self, statement: Statement, test: Callable[[str], None], step: Callable[[], None]) -> None:
        top, again, done = self._new_label(), self._new_label(), self._new_label()
        self._mark(statement.first, top, starts_loop=True)
        test(done)
        self._loop_body(statement, done, again)
        self._mark(statement.first, again)
        step()
        self._jump(statement.first, top)
        self._mark(statement.last, done)


def _unread(piece: Piece) -> Instr:
    return unread(piece.tokens.text, piece.tokens.whole, piece.tokens.names)
