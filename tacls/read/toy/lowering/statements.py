"""Nests a function's pieces into statements, and lowers them."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tacls.read.parsing.function_checks import check_labels
from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.made_up import written_goto, written_label
from tacls.read.parsing.mistakes import problem, too_deep
from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.emitting import Emitter
from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.lowering.memory import keeping
from tacls.read.toy.lowering.scoping import Bypasses, Jumps, Scopes
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.specifiers import Declared
from tacls.read.toy.meaning.symbols import FollowOn, Scope, Symbols
from tacls.read.toy.meaning.types import INT, CType, promoted
from tacls.read.toy.meaning.values import on_type
from tacls.read.toy.syntax.pieces import HEADS, LABELS, ToyPiece, statement_end
from tacls.read.toy.syntax.recovery import Reach, declared_names, mistake_in, reach_of
from tacls.read.toy.syntax.unsupported import feature_of
from tacls.represent.ir.expressions import Expr, Named, Op, by_value, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import EQ
from tacls.represent.ir.values import Wide, wrap
from tacls.support import limits

Statements = tuple[Statement, ...]


class Surroundings(NamedTuple):
    symbols: Symbols
    type_words: frozenset[str]
    returns: CType | None = None  # None for the code outside functions
    params: Sequence[Declared] = ()
    declared: Mapping[int, list[Declared]] = {}  # by piece: the declarations that have been read already


def lowered(make: Callable[[], ToyFunction], surroundings: Surroundings) -> ToyFunction:
    """Which declarations are jumped over is known only at the end. If any is, the function is lowered again."""
    lowerer = Lowerer(function := make(), surroundings, Bypasses({}, {}))
    lowerer.lower()
    bypasses = lowerer.jumps.bypasses(lowerer.scopes.declarations)
    if bypasses.names:
        Lowerer(function := make(), surroundings, bypasses).lower()
    return function


def _given_as(type: CType) -> str:
    """What a run must be given for a parameter, by Bril's names."""
    if type.is_number:
        return "float" if type.is_float else "long" if type.is_wide else "int"
    cell = type.inner.innermost if type.of else type
    return f"ptr<{_given_as(cell) if cell.is_number and not cell.is_wide else 'other'}>"


class Lowerer:
    """Each kind of piece has a method of the same name, which returns the statements inside it."""

    def __init__(self, function: ToyFunction, surroundings: Surroundings, bypasses: Bypasses) -> None:
        self._function, self._pieces, self._surroundings = function, function.pieces, surroundings
        self._out = Emitter(function, surroundings.symbols, surroundings.returns, surroundings.type_words)
        self.scopes = Scopes(self._out, bypasses)
        self.jumps = Jumps()
        self._depth = 0
        self._breaks: list[str] = []
        self._continues: list[str] = []
        self._cases: list[dict[int, str]] = []  # for each open switch: labels by piece
        self._unread_start: int | None = None  # the first instruction of this block that is in doubt
        self._function_unread_start = sys.maxsize

    def lower(self) -> None:
        """A function's pieces start with its header and opening brace."""
        function = self._function
        if self._out.returns and self._out.settled(0).kind == "function":
            self._out.note_names(self._out.piece.node.nodes[0])
        for param in self._surroundings.params:
            self._parameter(param)
        self.scopes.create_bypassed(self.scopes.blocks[0])
        self._out.at = 0 if self._out.returns is None else 2
        body = self._statements()
        while self._out.returns is None and self._out.at < len(self._pieces):
            self._out.error("This '}' closes nothing")
            function.is_unreadable = True
            self._out.at += 1
            body += self._statements()
        function.body = body
        if rest := range(self._function_unread_start, len(function.instrs)):
            function.as_unread.append(rest)
        targets = self.jumps.targets
        function.leaps = [(source.piece, targets[key].piece) for key, source in self.jumps.sources if key in targets]
        if (targets or self.jumps.sources) and not function.is_unreadable:
            check_labels(function)

    def _parameter(self, declared: Declared) -> None:
        function, symbol = self._function, self.scopes.bind_variable(declared.symbol, declared.position)
        function.params += (symbol.name,)
        function.param_types[symbol.name] = _given_as(symbol.type)
        if symbol.is_split or declared.lengths:
            self._out.part(clauses.parameter, declared.node, (symbol, declared.lengths))
        else:
            self._out.note_names(declared.node)

    def _statements(self) -> Statements:
        found, pieces, out = [], self._pieces, self._out
        outer, self._unread_start = self._unread_start, None
        while out.at < len(pieces) and pieces[out.at][0].kind != "close":
            found.append(self._statement())
        if self._unread_start is not None and outer is None:
            self._function.as_unread.append(range(self._unread_start, len(self._function.instrs)))
        self._unread_start = outer
        return tuple(found)

    def _statement(self) -> Statement:
        first, instrs, scope = self._out.at, self._function.instrs, self._out.scope
        piece, start = self._out.settled(first), len(instrs)
        children: Statements = ()
        if piece.kind == "simple":  # by far the most common
            self._simple(piece)
            self._out.at += 1
        elif self._depth >= limits.NESTING:
            self._out.error(too_deep(limits.NESTING))
            self._function.is_unreadable, self._out.at = True, len(self._pieces)
        else:
            self._depth += 1
            children = getattr(self, "_" + piece.kind)(piece) or ()
            self._depth -= 1
            self._out.at = max(self._out.at, first + 1)
        return Statement(piece.kind, first, self._out.at - 1, start, len(instrs), children, scope)

    def _ending_here(self, kind: str, first: int, start: int, children: Statements, scope: Scope | None) -> Statement:
        return Statement(kind, first, self._out.at - 1, start, len(self._function.instrs), children, scope)

    def _simple(self, piece: ToyPiece) -> None:
        function, start = self._function, len(self._function.instrs)
        for node in piece.node.nodes[0].nodes:
            self._out.part(clauses.effects, node)
            if function.problems and self._may_continue_a_mistake():
                function.as_unread.append(range(start, len(function.instrs)))
            if node.kind == "comma" and function.parts[-1].lowered.mistake:
                self._leave_block_unread()  # `a = 1, b = 2;` may be a declaration that has lost its type

    def _may_continue_a_mistake(self) -> bool:
        previous = self._pieces[self._out.at - 1][0]
        return self._out.at > 0 and previous.kind == "bad" and previous.tokens.words[-1] != ";"

    def _next_kind(self, ahead: int = 0) -> str:
        at = self._out.at + ahead
        return self._out.settled(at).kind if at < len(self._pieces) else "close"

    def _body(self) -> Statements:
        """The one statement after the current piece."""
        is_missing = self._next_kind(1) == "close"
        if is_missing and self._out.piece.kind != "bad":
            self._out.error("Expected a statement after this")
            self._leave_block_unread()
        self._out.at += 1
        if is_missing:
            return ()
        return (self._labelled() if self._next_kind() in LABELS else self._statement(),)

    def _labelled(self) -> Statement:
        """Where only one statement can stand, labels belong to the one after them."""
        first, start, scope, children = self._out.at, len(self._function.instrs), self._out.scope, []
        while self._next_kind() in LABELS:
            children.append(self._statement())
        self._out.at -= 1
        body = self._body()
        return self._ending_here("labelled", first, start, (*children, *body), scope)

    def _open(self, piece: ToyPiece) -> Statements:
        saved, first = self.scopes.enter_block(), self._out.at
        self.scopes.create_bypassed(first)
        self._out.at += 1
        children = self._statements()
        if self._out.at >= len(self._pieces):
            self._out.at = first
            self._out.error("This '{' is never closed")
            self._function.is_unreadable, self._out.at = True, len(self._pieces) - 1
        self._out.at += 1
        self.scopes.leave_block(saved)
        return children

    def _declare(self, piece: ToyPiece) -> None:
        self.scopes.declaration(piece, piece.node.nodes[0], self._surroundings.declared.get(self._out.at))

    def _if(self, piece: ToyPiece) -> Statements:
        done, chain = self._out.new_label(), []
        while True:  # a chain of `else if` is no deeper than one `if`
            head, start, otherwise = self._out.at, len(self._function.instrs), self._out.new_label()
            self._out.part(clauses.condition, self._pieces[head][0].node.nodes[0], "if", otherwise)
            chain.append((head, start, self._body()))
            rest: Statements = ()
            if self._next_kind() != "else":
                self._out.mark(otherwise)
                break
            self._out.jump(done)
            self._out.mark(otherwise, self._out.at)
            if self._next_kind(1) != "if":
                rest = self._body()
                break
            self._out.at += 1
        self._out.mark(done)
        for head, start, then in reversed(chain[1:]):
            rest = (self._ending_here("if", head, start, then + rest, self._out.scope),)
        return chain[0][2] + rest

    def _else(self, piece: ToyPiece) -> Statements:
        self._misplaced("This else has no if before it")
        return self._body()

    def _loop_body(self, done: str, again: str) -> Statements:
        self._breaks.append(done)
        self._continues.append(again)
        body = self._body()
        self._breaks.pop()
        self._continues.pop()
        return body

    def _while(self, piece: ToyPiece) -> Statements:
        test, done = self._out.new_label(), self._out.new_label()
        self._out.mark(test, self._out.at, starts_block=True)
        self._out.part(clauses.condition, piece.node.nodes[0], "while", done)
        body = self._loop_body(done, test)
        self._out.jump(test)
        self._out.mark(done)
        return body

    def _for(self, piece: ToyPiece) -> Statements:
        head, saved = self._out.at, self.scopes.enter_block()
        setup, condition, step = (clause.nodes[0] if clause.nodes else None for clause in piece.node.nodes)
        test, again, done = self._out.new_label(), self._out.new_label(), self._out.new_label()
        if setup and setup.kind == "declaration":
            self.scopes.declaration(piece, setup)
        elif setup:
            self._out.part(clauses.effects, setup)
        self._out.mark(test, head, starts_block=True)
        if condition:
            self._out.part(clauses.condition, condition, "while", done)
        body = self._loop_body(done, again)
        self._out.mark(again, head)
        if step:
            self._out.part(clauses.effects, step, at=head)
        self._out.jump(test, head)
        self._out.mark(done)
        self.scopes.leave_block(saved)
        return body

    def _do(self, piece: ToyPiece) -> Statements:
        top, again, done = self._out.new_label(), self._out.new_label(), self._out.new_label()
        self._out.mark(top, self._out.at, starts_block=True)
        body = self._loop_body(done, again)
        self._out.mark(again)
        if self._next_kind() == "while":
            self._out.part(clauses.condition, self._out.piece.node.nodes[0], "do", top)
            self._out.at += 1
            if self._out.at < len(self._pieces) and self._out.piece.tokens.words == [";"]:
                self._out.at += 1
            else:
                self._error_at_previous("Expected ';' after do … while")
        elif self._next_kind() != "bad":
            self._error_at_previous("Expected 'while' after the body of do")
        self._out.mark(done)
        return body

    def _error_at_previous(self, message: str) -> None:
        self._out.at -= 1
        self._out.error(message)
        self._leave_function_unread()
        self._out.at += 1

    def _break(self, piece: ToyPiece) -> None:
        targets = self._breaks if piece.kind == "break" else self._continues
        if targets:
            self._out.part(clauses.leave, piece.node, out=targets[-1])
        else:
            self._misplaced(f"{piece.kind} is not inside a loop" + (" or a switch" if piece.kind == "break" else ""))

    _continue = _break

    def _return(self, piece: ToyPiece) -> None:
        self._out.part(clauses.returned, piece.node.nodes[0], self._out.returns)

    def _switch(self, piece: ToyPiece) -> Statements:
        done, labels = self._out.new_label(), {at: clauses.CASE + self._out.new_label() for at in self._case_pieces()}
        self._out.jumped_to.update(labels.values())
        self.jumps.sources += [(at, self.scopes.here) for at in labels]
        compares = any(self._pieces[at][0].node.nodes for at in labels)
        self._out.part(clauses.switched if compares else clauses.effects, piece.node.nodes[0], compares)
        self.scopes.create_bypassed(self._out.at)
        default, seen, type = done, set[Expr | None](), self._switched_type(piece)
        for at, label in labels.items():
            case, line = self._out.settled(at), self._pieces[at][1]
            try:
                value = self._case_value(case, type)
                if (value and by_value(value)) in seen:
                    raise Mistake("The switch has this case already", case.tokens.whole, "duplicate-label")
            except (Mistake, FollowOn) as error:
                if isinstance(error, Mistake):
                    self._function.problems.append(problem(error, case.tokens.text, line))
                self._out.emit(self._out.unread(case), at)
                continue
            seen.add(value and by_value(value))
            if value is None:
                default = label
            else:
                test = Op(on_type(EQ, type), (clauses.SWITCHED, value))
                self._out.emit(Instr(Kind.BRANCH, None, (test,), (label, None)))
        self._out.jump(default, self._out.at)
        self._breaks.append(done)
        self._cases.append(labels)
        body = self._body()
        self._breaks.pop()
        self._cases.pop()
        self._out.mark(done)
        return body

    def _switched_type(self, head: ToyPiece) -> CType:
        try:
            type = promoted(Evaluator(head.tokens, self._out.symbols).value(head.node.nodes[0]).type)
        except (Mistake, FollowOn):  # lowering it has said so
            return INT
        return type if type.is_wide else INT

    def _case_value(self, case: ToyPiece, type: CType) -> Expr | None:
        """None for the default."""
        if case.kind != "case":
            raise FollowOn
        if not case.node.nodes:
            return None
        evaluator = Evaluator(case.tokens, self._out.symbols)
        number = evaluator.required_integer(case.node.nodes[0], "A case")
        value = const(Wide(number, type.cell) if type.is_wide else wrap(number, 32))
        if evaluator.mentioned:
            self._out.emit(keeping(list(evaluator.mentioned)))
        return Named(str(value.value), value) if case.names else value

    def _case_pieces(self) -> list[int]:
        """The cases of the switch at the current piece, however deep they stand in its body."""
        found, at, end = [], self._out.at + 1, statement_end(self._pieces, self._out.at)
        while at < end:
            kind = self._pieces[at][0].kind
            found += [at] * (kind == "case")
            at = statement_end(self._pieces, at) if kind == "switch" else at + 1
        return found

    def _case(self, piece: ToyPiece) -> None:
        if self._cases and self._out.at in self._cases[-1]:
            self.jumps.targets[self._out.at] = self.scopes.here
            self._out.note_names(piece.node)
            self._out.mark(self._cases[-1][self._out.at], self._out.at)
        else:
            self._misplaced("This case is not inside a switch")

    def _label(self, piece: ToyPiece) -> None:
        self.jumps.targets.setdefault(piece.tokens.words[0], self.scopes.here)
        self._out.emit(written_label(piece.tokens))

    def _goto(self, piece: ToyPiece) -> None:
        self.jumps.sources.append((piece.tokens.words[1], self.scopes.here))
        self.scopes.create_bypassed(self._out.at)
        self._out.emit(written_goto(piece.tokens))

    def _bad(self, piece: ToyPiece) -> None:
        reach = reach_of(piece, self._pieces[self._out.at + 1][0] if self._out.at + 1 < len(self._pieces) else None)
        mistake = mistake_in(piece, self._out.symbols)
        self._out.take_as_unknown(piece, feature := feature_of(mistake.message))  # it may have declared them
        self._out.report(mistake)
        for word in piece.names if reach is Reach.NAMES else declared_names(piece):
            self.scopes.hide(word, feature)
        if reach is Reach.BLOCK:
            self._leave_block_unread()
        elif reach is Reach.FUNCTION:
            self._leave_function_unread(self._start_of_head())

    def _start_of_head(self) -> int:
        """In `if (a) + b)`, the bracket that is one too many is in what seemed a whole condition."""
        parts = self._function.parts
        is_after_head = self._out.at and self._pieces[self._out.at - 1][0].kind in HEADS
        own = (part.start for part in parts if part.piece == self._out.at - 1) if is_after_head else iter(())
        return next(own, len(self._function.instrs) - 1)

    def _misplaced(self, message: str) -> None:
        """The piece is well-formed, so the mistake is somewhere before it."""
        if self._function.problems:  # and has probably been reported
            self._out.report(None)
            self._leave_block_unread()
        else:
            self._out.error(message)
            self._leave_function_unread()

    def _leave_block_unread(self) -> None:
        """From here to the closing brace."""
        if self._unread_start is None:
            self._unread_start = max(len(self._function.instrs) - 1, 0)

    def _leave_function_unread(self, start: int = 0) -> None:
        self._function_unread_start = min(start, self._function_unread_start)
