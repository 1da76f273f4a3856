"""What the analyses of expressions, copies and the like share: facts that end when what they mention is written."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Generic

from tacls.analyse.framework.analysis import BitAnalysis, Fact, T
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.expressions import Op
from tacls.represent.ir.instructions import Instr
from tacls.support.caching import Memo
from tacls.support.cancel import interruptible


class Killers:
    """For facts that stop holding when something that they mention is written."""

    def __init__(self, flow: Flow, mentioned: Iterable[Iterable[str]]) -> None:
        self._instrs = flow.instrs
        self._may_write = flow.get(Effects).may_write
        self._facts: dict[str | None, int] = {}
        for position, names in enumerate(interruptible(mentioned)):
            for name in names:
                self._facts[name] = self._facts.get(name, 0) | 1 << position
        self._by_names: Memo[frozenset[str], int] = Memo(self._mentioning)

    def _mentioning(self, names: frozenset[str]) -> int:
        bits = 0
        for name in names:
            bits |= self._facts.get(name, 0)
        return bits

    def killed_by(self, index: int) -> int:
        killed = self._facts.get(self._instrs[index].dest, 0)
        return killed | self._by_names[self._may_write[index]] if index in self._may_write else killed


class Availability(BitAnalysis, Generic[T]):
    """A fact is available if every path to here makes it true, and writes nothing that it mentions afterwards."""

    must = True

    def __init__(self, flow: Flow, made: Iterable[tuple[T, int]]) -> None:
        """`made` has each fact with an instruction that makes it true."""
        super().__init__(flow)
        self.made_at: dict[T, list[int]] = {}
        for fact, index in made:
            self.made_at.setdefault(fact, []).append(index)
        self.universe = list(self.made_at)
        self.size = len(self.universe)
        self._made_by: dict[int, list[int]] = {}
        for position, indexes in enumerate(self.made_at.values()):
            for index in indexes:
                self._made_by.setdefault(index, []).append(position)
        self._killers = Killers(flow, map(self.mentions, self.universe))

    @abstractmethod
    def mentions(self, fact: T) -> Iterable[str]: ...

    def gen_kill(self, index: int) -> tuple[int, int]:
        gen = sum(1 << position for position in self._made_by[index]) if index in self._made_by else 0
        return gen, self._killers.killed_by(index) & ~gen


class Expressions:
    """In order of first appearance, compared as written."""

    def __init__(self, flow: Flow) -> None:
        self._function = flow.function
        written: Memo[Instr, list[Op]] = Memo(lambda instr: list(dict.fromkeys(instr.expressions)))
        self.at = [written[instr] if instr.operations else [] for instr in interruptible(flow.instrs)]
        self.computations: dict[Op, list[int]] = {}
        for index, exprs in enumerate(interruptible(self.at)):
            for expr in exprs:
                self.computations.setdefault(expr, []).append(index)
        self.universe = list(self.computations)
        self.position = {expr: position for position, expr in enumerate(self.universe)}
        self.killed_by = Killers(flow, map(flow.get(Effects).inputs_of, self.universe)).killed_by
        self.text: Memo[int, str] = Memo(self._text)

    def computed_by(self, index: int) -> int:
        bits = 0
        for expr in self.at[index]:
            bits |= 1 << self.position[expr]
        return bits

    def _text(self, position: int) -> str:
        expr = self.universe[position]
        return self._function.show(expr, self.computations[expr][0])


class ExpressionAnalysis(BitAnalysis):
    def __init__(self, flow: Flow) -> None:
        super().__init__(flow)
        self.expressions = flow.get(Expressions)
        self.size = len(self.expressions.universe)

    def fact(self, member: int) -> str:
        return self.expressions.text[member]

    def synonyms(self, member: int) -> list[Fact]:
        """As the program writes it, where the tables leave out its commas."""
        expr = self.expressions.universe[member]
        instr = self.instrs[self.expressions.computations[expr][0]]
        where = instr.place(expr) if self.flow.notation.single_assignment else None
        return [instr.text[where[0] : where[1]]] if where else []
