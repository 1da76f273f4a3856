"""Nests a function's pieces into statements, and lowers them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tacls.read.parsing.function_checks import check_labels
from tacls.read.parsing.grammar import Node
from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.bypasses import Bypasses
from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.lowering.jumps import Jumper
from tacls.read.toy.meaning.declarations import Declared
from tacls.read.toy.meaning.symbols import Symbol, Symbols
from tacls.read.toy.syntax.pieces import HEADS, LABELS, Reach, ToyPiece, declared_names, reach_of
from tacls.read.toy.syntax.unsupported import feature_of
from tacls.support import limits


class Surroundings(NamedTuple):
    symbols: Symbols
    returns: str | None = None  # None for the code outside functions
    params: Sequence[tuple[Symbol, Node]] = ()
    declared: Mapping[int, list[Declared]] = {}  # by piece: the declarations that have been read already


def lowered(make: Callable[[], ToyFunction], surroundings: Surroundings) -> ToyFunction:
    """Which declarations are jumped over is known only at the end. If any is, the function is lowered again."""
    lowerer = Lowerer(function := make(), surroundings, Bypasses({}, {}))
    lowerer.lower()
    bypasses = lowerer.jumps.bypasses(lowerer.declarations)
    if bypasses.names:
        Lowerer(function := make(), surroundings, bypasses).lower()
    return function


class Lowerer(Jumper):
    """Each kind of piece has a method of the same name, which returns the statements inside it."""

    def __init__(self, function: ToyFunction, surroundings: Surroundings, bypasses: Bypasses) -> None:
        super().__init__(function, surroundings.symbols, surroundings.returns, bypasses)
        self._surroundings = surroundings
        self._depth = 0
        self._continues: list[str] = []

    def lower(self) -> None:
        """A function's pieces start with its header and opening brace."""
        function = self._function
        for symbol, node in self._surroundings.params:
            function.params += (self._bind_variable(symbol, node.leaves[0]).name,)
            # Types have Bril's names here, and say what a run must be given.
            type = "float" if symbol.type in ("float", "double") else "int"
            function.param_types[function.params[-1]] = f"ptr<{type}>" if symbol.dimensions else type
            self._note_names(node)
        self._create_bypassed(self._blocks[0])
        self._at = 0 if self._returns is None else 2
        body = self._statements()
        while self._returns is None and self._at < len(self._pieces):
            self._error("This '}' closes nothing")
            function.garbled = True
            self._at += 1
            body += self._statements()
        function.body = body
        if rest := range(self._function_doubt_start, len(function.instrs)):
            function.doubted.append(rest)
        targets = self.jumps.targets
        function.leaps = [(source.piece, targets[key].piece) for key, source in self.jumps.sources if key in targets]
        if (targets or self.jumps.sources) and not function.garbled:
            check_labels(function)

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
            self._part(clauses.effects, node)
            if function.problems and self._may_continue_a_mistake():
                function.doubted.append(range(start, len(function.instrs)))
            if node.kind == "comma" and function.parts[-1].lowered.mistake:
                self._doubt_the_block()  # `a = 1, b = 2;` may be a declaration that has lost its type

    def _may_continue_a_mistake(self) -> bool:
        previous = self._pieces[self._at - 1][0]
        return self._at > 0 and previous.kind == "bad" and previous.tokens.words[-1] != ";"

    def _next_kind(self) -> str:
        return self._pieces[self._at][0].kind if self._at < len(self._pieces) else "close"

    def _body(self) -> tuple[Statement, ...]:
        self._at += 1
        if self._next_kind() == "close":
            self._at -= 1
            if self._pieces[self._at][0].kind != "bad":
                self._error("Expected a statement after this")
                self._doubt_the_block()
            self._at += 1
            return ()
        return (self._labelled() if self._next_kind() in LABELS else self._statement(),)

    def _labelled(self) -> Statement:
        """Where only one statement can stand, labels belong to the one after them."""
        first, start, scope, children = self._at, len(self._function.instrs), self._scope, []
        while self._next_kind() in LABELS:
            children.append(self._statement())
        self._at -= 1
        body = self._body()
        return Statement("labelled", first, self._at - 1, start, len(self._function.instrs), (*children, *body), scope)

    def _open(self, piece: ToyPiece) -> tuple[Statement, ...]:
        saved, first = self._enter_block(), self._at
        self._create_bypassed(first)
        self._at += 1
        children = self._statements()
        if self._at >= len(self._pieces):
            self._at = first
            self._error("This '{' is never closed")
            self._function.garbled, self._at = True, len(self._pieces) - 1
        self._at += 1
        self._leave_block(saved)
        return children

    def _declare(self, piece: ToyPiece) -> None:
        self._declaration(piece, piece.node.nodes[0], self._surroundings.declared.get(self._at))

    def _needless(self, piece: ToyPiece) -> None:
        """The prototype of a library function."""

    def _if(self, piece: ToyPiece) -> tuple[Statement, ...]:
        done, chain = self._new_label(), []
        while True:  # a chain of `else if` is no deeper than one `if`
            head, start, otherwise = self._at, len(self._function.instrs), self._new_label()
            self._part(clauses.condition, self._pieces[head][0].node.nodes[0], "if", otherwise)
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
        self._part(clauses.condition, piece.node.nodes[0], "while", done)
        body = self._loop_body(done, test)
        self._jump(test)
        self._mark(done)
        return body

    def _for(self, piece: ToyPiece) -> tuple[Statement, ...]:
        head, saved = self._at, self._enter_block()
        setup, condition, step = (clause.nodes[0] if clause.nodes else None for clause in piece.node.nodes)
        test, again, done = self._new_label(), self._new_label(), self._new_label()
        if setup and setup.kind == "declaration":
            self._declaration(piece, setup)
        elif setup:
            self._part(clauses.effects, setup)
        self._mark(test, head, starts_block=True)
        if condition:
            self._part(clauses.condition, condition, "while", done)
        body = self._loop_body(done, again)
        self._mark(again, head)
        if step:
            self._part(clauses.effects, step, at=head)
        self._jump(test, head)
        self._mark(done)
        self._leave_block(saved)
        return body

    def _do(self, piece: ToyPiece) -> tuple[Statement, ...]:
        top, again, done = self._new_label(), self._new_label(), self._new_label()
        self._mark(top, self._at, starts_block=True)
        body = self._loop_body(done, again)
        self._mark(again)
        if self._next_kind() == "while":
            self._part(clauses.condition, self._pieces[self._at][0].node.nodes[0], "do", top)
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

    def _break(self, piece: ToyPiece) -> None:
        targets = self._breaks if piece.kind == "break" else self._continues
        if targets:
            self._part(clauses.leave, piece.node, out=targets[-1])
        else:
            self._misplaced(f"{piece.kind} is not inside a loop" + (" or a switch" if piece.kind == "break" else ""))

    _continue = _break

    def _return(self, piece: ToyPiece) -> None:
        self._part(clauses.returned, piece.node.nodes[0], self._returns)

    def _bad(self, piece: ToyPiece) -> None:
        reach = reach_of(piece, self._pieces[self._at + 1][0] if self._at + 1 < len(self._pieces) else None)
        mistake = piece.mistake_among(self._symbols)
        self._take_as_unknown(piece, feature := feature_of(mistake.message))  # it may have declared them
        self._error("", mistake)
        for word in piece.names if reach is Reach.NAMES else declared_names(piece):
            self._hide(word, feature)
        if reach is Reach.BLOCK:
            self._doubt_the_block()
        elif reach is Reach.FUNCTION:
            self._doubt_the_function(self._start_of_head())

    def _start_of_head(self) -> int:
        """In `if (a) + b)`, the bracket that is one too many is in what seemed a whole condition."""
        parts = self._function.parts
        is_after_head = self._at and self._pieces[self._at - 1][0].kind in HEADS
        own = (part.start for part in parts if part.piece == self._at - 1) if is_after_head else iter(())
        return next(own, len(self._function.instrs) - 1)
