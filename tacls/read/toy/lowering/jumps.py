"""Lowers `switch`, `goto` and the labels that they jump to."""

from abc import ABC, abstractmethod

from tacls.read.parsing.grammar import Mistake
from tacls.read.parsing.mistakes import problem
from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.building import keeping
from tacls.read.toy.lowering.bypasses import Bypasses, Jumps
from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.lowering.scoping import Scoper
from tacls.read.toy.meaning.constants import Evaluator
from tacls.read.toy.meaning.symbols import FollowOn, Symbols
from tacls.read.toy.syntax.pieces import ToyPiece, statement_end
from tacls.represent.ir.expressions import Expr, Named, Op, by_value, const
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.operators import EQ
from tacls.represent.ir.values import wrap


class Jumper(Scoper, ABC):
    def __init__(self, function: ToyFunction, symbols: Symbols, returns: str | None, bypasses: Bypasses) -> None:
        super().__init__(function, symbols, returns, bypasses)
        self.jumps = Jumps()
        self._breaks: list[str] = []
        self._cases: list[dict[int, str]] = []  # for each open switch: labels by piece

    @abstractmethod
    def _body(self) -> tuple[Statement, ...]:
        """The one statement after the current piece."""

    def _switch(self, piece: ToyPiece) -> tuple[Statement, ...]:
        done, labels = self._new_label(), {at: clauses.CASE + self._new_label() for at in self._case_pieces()}
        self._jumped_to.update(labels.values())
        self.jumps.sources += [(at, self._here) for at in labels]
        compares = any(self._pieces[at][0].node.nodes for at in labels)
        self._part(clauses.switched if compares else clauses.effects, piece.node.nodes[0], compares)
        self._create_bypassed(self._at)
        default, seen = done, set[Expr | None]()
        for at, label in labels.items():
            case, line = self._pieces[at]
            try:
                value = self._case_value(case)
                if (value and by_value(value)) in seen:
                    raise Mistake("The switch has this case already", case.tokens.whole, "duplicate-label")
            except (Mistake, FollowOn) as error:
                self._function.problems += (
                    [problem(error, case.tokens.text, line)] if isinstance(error, Mistake) else []
                )
                self._emit(self._unread(case), at)
                continue
            seen.add(value and by_value(value))
            if value is None:
                default = label
            else:
                self._emit(Instr(Kind.BRANCH, None, (Op(EQ, (clauses.SWITCHED, value)),), (label, None)))
        self._jump(default, self._at)
        self._breaks.append(done)
        self._cases.append(labels)
        body = self._body()
        self._breaks.pop()
        self._cases.pop()
        self._mark(done)
        return body

    def _case_value(self, case: ToyPiece) -> Expr | None:
        """None for the default."""
        if not case.node.nodes:
            return None
        evaluator = Evaluator(case.tokens, self._symbols)
        value = const(wrap(evaluator.required_integer(case.node.nodes[0], "A case"), 32))
        if evaluator.mentioned:
            self._emit(keeping(list(evaluator.mentioned)))
        return Named(value.key, value) if case.names else value

    def _case_pieces(self) -> list[int]:
        """The cases of the switch at the current piece, however deep they stand in its body."""
        found, at, end = [], self._at + 1, statement_end(self._pieces, self._at)
        while at < end:
            kind = self._pieces[at][0].kind
            found += [at] * (kind == "case")
            at = statement_end(self._pieces, at) if kind == "switch" else at + 1
        return found

    def _case(self, piece: ToyPiece) -> None:
        if self._cases and self._at in self._cases[-1]:
            self.jumps.targets[self._at] = self._here
            self._note_names(piece.node)
            self._mark(self._cases[-1][self._at], self._at)
        else:
            self._misplaced("This case is not inside a switch")

    def _label(self, piece: ToyPiece) -> None:
        tokens = piece.tokens
        self.jumps.targets.setdefault(tokens.words[0], self._here)
        self._emit(
            Instr(Kind.LABEL, name=tokens.words[0], text=tokens.text, range=tokens.whole, name_range=tokens.range(0))
        )

    def _goto(self, piece: ToyPiece) -> None:
        tokens, name = piece.tokens, piece.tokens.words[1]
        self.jumps.sources.append((name, self._here))
        self._create_bypassed(self._at)
        where = tokens.starts[0], tokens.ends[1]
        self._emit(Instr(Kind.GOTO, targets=(name,), text=tokens.text, range=where, target_ranges=(tokens.range(1),)))
