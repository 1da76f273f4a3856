"""Nests a function's pieces into statements, and lowers them."""

from collections.abc import Hashable, Mapping

from tacls.ir.expressions import Const, Op, const
from tacls.ir.instructions import Instr, Kind
from tacls.languages.grammar import Mistake, Node, ungrouped
from tacls.languages.linking import problem
from tacls.languages.toy.declarations import constant_value, declared, initializer, lower_declarator
from tacls.languages.toy.emitting import OUT, Emitter
from tacls.languages.toy.expressions import Expressions
from tacls.languages.toy.function import Lowered, Part, Statement, ToyFunction
from tacls.languages.toy.pieces import ToyPiece
from tacls.languages.toy.recovery import Reach, reach_of
from tacls.languages.toy.symbols import UNKNOWN, Symbol
from tacls.languages.toy.values import converted
from tacls.support import limits

_SWITCHED = " switched"
_NOTHING = Lowered([], [], False)


def _effects(out: Expressions, node: Node, _: Hashable) -> None:
    out.discard(node)


def _condition(out: Expressions, node: Node, how: Hashable) -> None:
    if how != "if" and ungrouped(node).kind == "literal":  # `while (1)` says that there is no test
        value = out.scalar(node).expr
        if isinstance(value, Const) and (value.value or how == "do"):
            if value.value and how == "do":
                out.goto(OUT)
            return
    out.jump(node, how == "do", OUT, out.statement)


def _switched(out: Expressions, node: Node, _: Hashable) -> None:
    value = out.scalar(node)
    if value.type == "double":
        raise Mistake("switch takes an integer, not double", out.tokens.range(node), "type-error")
    out.emit(Kind.ASSIGN, _SWITCHED, value)


def _returned(out: Expressions, node: Node, type: Hashable) -> None:
    if node.nodes and type == "void":
        raise Mistake("A void function cannot return a value", out.tokens.range(node), "type-error")
    values = [out.scalar(child) for child in node.nodes]
    out.emit(Kind.RETURN, None, *[converted(value, str(type)) if type else value for value in values])


def _leave(out: Expressions, node: Node, _: Hashable) -> None:
    out.emit(Kind.GOTO, None, targets=(OUT,))


def _declarator(out: Expressions, node: Node, how: Hashable) -> None:
    assert isinstance(how, tuple)
    lower_declarator(out, how[0], node, how[1])


class Lowerer(Emitter):
    """Each kind of piece has a method of the same name, which returns the statements inside it."""

    def __init__(self, function: ToyFunction, symbols: Mapping[str, Symbol], returns: str | None) -> None:
        super().__init__(function, symbols, returns)
        self._ever_declared: set[str] = set()
        self._depth = 0
        self._breaks: list[str] = []
        self._continues: list[str] = []
        self._cases: list[dict[int, str]] = []  # for each open switch: labels by piece

    def lower(self, params: list[tuple[Symbol, Node]]) -> None:
        """A function's pieces start with its header and opening brace."""
        for symbol, node in params:
            self._function.params += (self._bind(symbol, node.leaves[0]).name,)
            self._function.parts.append(Part(0, _NOTHING, 0, node, self._scope))
        self._at = 0 if self._returns is None else 2
        body = self._statements()
        while self._returns is None and self._at < len(self._pieces):
            self._error("This '}' closes nothing")
            self._function.garbled = True
            self._at += 1
            body += self._statements()
        self._function.body = body
        if rest := range(self._function_doubt_start, len(self._function.instrs)):
            self._function.doubted.append(rest)

    def _statements(self) -> tuple[Statement, ...]:
        found, pieces = [], self._pieces
        outer, self._doubt_start = self._doubt_start, None
        while self._at < len(pieces) and pieces[self._at][0].kind != "close":
            found.append(self._statement())
        if self._doubt_start is not None and outer is None:
            self._function.doubted.append(range(self._doubt_start, len(self._function.instrs)))
        self._doubt_start = outer
        return tuple(found)

    def _statement(self) -> Statement:
        first, instrs, scope = self._at, self._function.instrs, self._scope
        piece, start = self._pieces[first][0], len(instrs)
        children: tuple[Statement, ...] = ()
        if piece.kind == "simple":  # by far the most common
            self._simple(piece)
            self._at += 1
        elif self._depth >= limits.NESTING:
            self._error(f"This is nested deeper than the limit of {limits.NESTING:,} levels")
            self._function.garbled, self._at = True, len(self._pieces)
        else:
            self._depth += 1
            children = getattr(self, "_" + piece.kind)(piece) or ()
            self._depth -= 1
            self._at = max(self._at, first + 1)
        return Statement(piece.kind, first, self._at - 1, start, len(instrs), children, scope)

    def _simple(self, piece: ToyPiece) -> None:
        function, start = self._function, len(self._function.instrs)
        for node in piece.node.nodes[0].nodes:
            self._part(_effects, node)
            if function.problems and self._may_continue_a_mistake():
                function.doubted.append(range(start, len(function.instrs)))
            if node.kind == "comma" and function.parts[-1].lowered.mistake:
                self._doubt_the_block()  # `a = 1, b = 2;` may be a declaration that has lost its type

    def _may_continue_a_mistake(self) -> bool:
        previous = self._pieces[self._at - 1][0]
        return self._at > 0 and previous.kind == "bad" and previous.tokens.words[-1] != ";"

    def _misplaced(self, message: str) -> None:
        """The piece is well-formed, so the mistake is somewhere before it."""
        if self._function.problems:  # and has probably been reported
            self._emit(self._unread(self._pieces[self._at][0]))
            self._doubt_the_block()
        else:
            self._error(message)
            self._doubt_the_function()

    def _next_kind(self) -> str:
        return self._pieces[self._at][0].kind if self._at < len(self._pieces) else "close"

    def _body(self) -> tuple[Statement, ...]:
        """The one statement after the current piece."""
        self._at += 1
        if self._next_kind() == "close":
            self._at -= 1
            if self._pieces[self._at][0].kind != "bad":
                self._error("Expected a statement after this")
                self._doubt_the_block()
            self._at += 1
            return ()
        return (self._statement(),)

    def _open(self, piece: ToyPiece) -> tuple[Statement, ...]:
        saved, first = self._enter_scope(), self._at
        self._at += 1
        children = self._statements()
        if self._at >= len(self._pieces):
            self._at = first
            self._error("This '{' is never closed")
            self._function.garbled, self._at = True, len(self._pieces) - 1
        self._at += 1
        self._leave_scope(saved)
        return children

    def _declare(self, piece: ToyPiece) -> None:
        self._declaration(piece, piece.node.nodes[0])

    def _declaration(self, piece: ToyPiece, declaration: Node) -> None:
        type, *declarators = declaration.nodes
        for declarator in declarators:
            try:
                symbol = declared(piece.tokens, type, declarator)
            except Mistake as mistake:
                self._hide(piece.tokens.words[declarator.first])
                self._error("", mistake)
                continue
            is_global = (
                self._returns is None
                and self._depth == 1
                and piece.kind == "declare"
                and symbol.name in self._function.globals
            )
            if not is_global:
                symbol = self._bind(symbol, declarator.first)
            initial = initializer(declarator)
            stale = symbol.name in self._ever_declared or (
                initial is not None
                and piece.tokens.words[initial.first : initial.last + 1].count(piece.tokens.words[declarator.first]) > 0
            )
            self._ever_declared.add(symbol.name)
            self._part(_declarator, declarator, (symbol, not is_global and (stale or not initial)))

    def _prototype(self, piece: ToyPiece) -> None:
        """Functions are visible everywhere, so this adds nothing."""

    def _if(self, piece: ToyPiece) -> tuple[Statement, ...]:
        done, chain = self._new_label(), []
        while True:  # a chain of `else if` is no deeper than one `if`
            head, start, otherwise = self._at, len(self._function.instrs), self._new_label()
            self._part(_condition, self._pieces[head][0].node.nodes[0], "if", otherwise)
            chain.append((head, start, self._body()))
            rest: tuple[Statement, ...] = ()
            if self._next_kind() != "else":
                self._mark(otherwise)
                break
            self._jump(done)
            self._mark(otherwise, self._at)
            if self._at + 1 >= len(self._pieces) or self._pieces[self._at + 1][0].kind != "if":
                rest = self._body()
                break
            self._at += 1
        self._mark(done)
        for head, start, then in reversed(chain[1:]):
            rest = (Statement("if", head, self._at - 1, start, len(self._function.instrs), then + rest, self._scope),)
        return chain[0][2] + rest

    def _else(self, piece: ToyPiece) -> tuple[Statement, ...]:
        self._misplaced("This else has no if before it")
        return self._body()

    def _loop_body(self, done: str, again: str) -> tuple[Statement, ...]:
        self._breaks.append(done)
        self._continues.append(again)
        body = self._body()
        self._breaks.pop()
        self._continues.pop()
        return body

    def _while(self, piece: ToyPiece) -> tuple[Statement, ...]:
        test, done = self._new_label(), self._new_label()
        self._mark(test, self._at, starts_block=True)
        self._part(_condition, piece.node.nodes[0], "while", done)
        body = self._loop_body(done, test)
        self._jump(test)
        self._mark(done)
        return body

    def _for(self, piece: ToyPiece) -> tuple[Statement, ...]:
        head, saved = self._at, self._enter_scope()
        setup, condition, step = (clause.nodes[0] if clause.nodes else None for clause in piece.node.nodes)
        test, again, done = self._new_label(), self._new_label(), self._new_label()
        if setup and setup.kind == "declaration":
            self._declaration(piece, setup)
        elif setup:
            self._part(_effects, setup)
        self._mark(test, head, starts_block=True)
        if condition:
            self._part(_condition, condition, "while", done)
        body = self._loop_body(done, again)
        self._mark(again, head)
        if step:
            self._part(_effects, step, at=head)
        self._jump(test, head)
        self._mark(done)
        self._leave_scope(saved)
        return body

    def _do(self, piece: ToyPiece) -> tuple[Statement, ...]:
        top, again, done = self._new_label(), self._new_label(), self._new_label()
        self._mark(top, self._at, starts_block=True)
        body = self._loop_body(done, again)
        self._mark(again)
        if self._next_kind() == "while":
            self._part(_condition, self._pieces[self._at][0].node.nodes[0], "do", top)
            self._at += 1
            if self._at < len(self._pieces) and self._pieces[self._at][0].tokens.words == [";"]:
                self._at += 1
            else:
                self._error_at_previous("Expected ';' after do … while")
        elif self._next_kind() != "bad":
            self._error_at_previous("Expected 'while' after the body of do")
        self._mark(done)
        return body

    def _error_at_previous(self, message: str) -> None:
        self._at -= 1
        self._error(message)
        self._doubt_the_function()
        self._at += 1

    def _switch(self, piece: ToyPiece) -> tuple[Statement, ...]:
        done, labels = self._new_label(), {at: self._new_label() for at in self._case_pieces()}
        self._jumped_to.update(labels.values())
        compares = any(self._pieces[at][0].node.nodes for at in labels)
        self._part(_switched if compares else _effects, piece.node.nodes[0], compares)
        default, seen = done, set()
        for at, label in labels.items():
            case, line = self._pieces[at]
            try:
                value = constant_value(case.tokens, case.node.nodes[0], "A case") if case.node.nodes else None
                if value in seen:
                    raise Mistake("The switch has this case already", case.tokens.whole, "duplicate-label")
            except Mistake as mistake:
                self._function.problems.append(problem(mistake, case.tokens.text, line))
                self._emit(self._unread(case), at)
                continue
            seen.add(value)
            if value is None:
                default = label
            else:
                self._emit(Instr(Kind.BRANCH, None, (Op("==", (_SWITCHED, const(value))),), (label, None)))
        self._jump(default, self._at)
        self._breaks.append(done)
        self._cases.append(labels)
        body = self._body()
        self._breaks.pop()
        self._cases.pop()
        self._mark(done)
        return body

    def _case_pieces(self) -> list[int]:
        """The cases directly inside the block after the current piece."""
        found, depth = [], 0
        for at in range(self._at + 1, len(self._pieces)):
            kind = self._pieces[at][0].kind
            depth += (kind == "open") - (kind == "close")
            if depth <= 0:
                break
            if kind == "case" and depth == 1:
                found.append(at)
        return found

    def _case(self, piece: ToyPiece) -> None:
        if self._cases and self._at in self._cases[-1]:
            self._mark(self._cases[-1][self._at], self._at)
        else:
            self._misplaced("A case must stand directly inside the braces of a switch")

    def _break(self, piece: ToyPiece) -> None:
        targets = self._breaks if piece.kind == "break" else self._continues
        if targets:
            self._part(_leave, piece.node, out=targets[-1])
        else:
            self._misplaced(f"{piece.kind} is not inside a loop" + (" or a switch" if piece.kind == "break" else ""))

    _continue = _break

    def _return(self, piece: ToyPiece) -> None:
        self._part(_returned, piece.node.nodes[0], self._returns)

    def _bad(self, piece: ToyPiece) -> None:
        reach = reach_of(piece, self._pieces[self._at + 1][0] if self._at + 1 < len(self._pieces) else None)
        for word in piece.names:  # it may have declared them
            self._symbols.setdefault(word, UNKNOWN)
        self._error("", piece.mistake())
        for word in piece.names if reach is Reach.NAMES else ():
            self._hide(word)
        if reach is Reach.BLOCK:
            self._doubt_the_block()
        elif reach is Reach.FUNCTION:
            self._doubt_the_function(self._start_of_head())

    def _start_of_head(self) -> int:
        """In `if (a) + b)`, the bracket that is one too many is in what seemed a whole condition."""
        parts = self._function.parts
        is_after_head = self._at and self._pieces[self._at - 1][0].kind in ("if", "while", "for", "switch")
        own = (part.start for part in parts if part.piece == self._at - 1) if is_after_head else iter(())
        return next(own, len(self._function.instrs) - 1)
