"""A function's body as the statements that take the place of a call, with each `return` turned into an assignment."""

from collections.abc import Mapping, Sequence

from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.writing.copying import Copier, unbraced
from tacls.represent.text.source import Span


class InlinedStatements(Copier):
    """An early `return` puts the rest into an `else`. Where that is not possible, it jumps to the label `end`."""

    def __init__(
        self, function: ToyFunction, indent: str, renamed: Mapping[Span, str], result: str | None, end: str
    ) -> None:
        super().__init__(function, indent, renamed)
        self._result, self._end = result, end
        self.jumps = False

    def ending(self, statements: Sequence[Statement]) -> list[str]:
        """Statements after which the function has nothing left to do."""
        for position, statement in enumerate(statements):
            before, rest = statements[:position], statements[position + 1 :]
            if statement.kind == "if" and (not rest or self._can_take_the_rest(statement)):
                then, *other = statement.children
                otherwise = [*other, *rest] if rest and _declares(other) else [*(other and unbraced(other[0])), *rest]
                return self.rows(before) + self.branching(
                    statement, self.ending(unbraced(then)), self.ending(otherwise)
                )
            if not rest and statement.kind == "return":
                return self.rows(before) + self._giving(statement)
            if not rest and statement.kind == "open":
                return self.rows(before) + self.braced("", self.ending(statement.children))
        return self.rows(statements)

    def _can_take_the_rest(self, statement: Statement) -> bool:
        return _always_returns(statement.children[0]) and not self._function.leaps

    def rows_of(self, statement: Statement) -> list[str]:
        if statement.kind != "return":
            return super().rows_of(statement)
        self.jumps = True
        return [*self._giving(statement), f"goto {self._end};"]

    def _giving(self, statement: Statement) -> list[str]:
        values = self._function.pieces[statement.first][0].node.nodes[0].nodes
        follows_label = self._function.pieces[statement.first - 1][0].kind == "label"
        if not values or not (self._result or has_effects(values[0])):
            return [";"] * follows_label
        text = self.text(statement.first, values[0])
        if not self._result:
            return [f"{text};"]
        return [f"{self._result} = {f'({text})' if values[0].kind == 'comma' else text};"]


def _declares(arms: Sequence[Statement]) -> bool:
    return any(each.kind == "declare" for arm in arms for each in unbraced(arm))


def _always_returns(statement: Statement) -> bool:
    if statement.kind == "if":
        return len(statement.children) == 2 and all(map(_always_returns, statement.children))
    if statement.kind == "open":
        return bool(statement.children) and _always_returns(statement.children[-1])
    return statement.kind == "return"
