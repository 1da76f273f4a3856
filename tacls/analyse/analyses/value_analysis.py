"""Value analysis: each variable gets a value from a lattice. Constants, signs and intervals differ in that lattice.

Direction   forward                      `x = e` gives x the value of e. Whatever else a statement
Meet        variable by variable         may write goes to the bottom: it may be anything.
OUT[ENTRY]  what is given, or is live there, may be anything

A subclass passes its lattice to `__init__`, and defines `evaluate`. There are two options:
- To learn from the tests of branches, set `follows_branches`, and define `assumed`.
- If the lattice is very tall, inherit from `WideningAnalysis` too.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, TypeVar, cast

from tacls.analyse.analyses.live_variables import Live, live_at_entry
from tacls.analyse.analyses.sure_targets import ByName
from tacls.analyse.framework.analysis import Analysis, Fact, members
from tacls.analyse.lattices.lattice import Lattice
from tacls.analyse.lattices.map import LiftedMapLattice, MapLattice
from tacls.analyse.shared.effects import Effects
from tacls.analyse.shared.variables import given_variables, is_shown
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import Graph
from tacls.represent.ir.expressions import Expr
from tacls.represent.ir.instructions import Kind
from tacls.support import limits
from tacls.support.errors import TaclsError

Values = dict[Any, Any]  # from each variable to a member of the lattice
Map = TypeVar("Map", bound=Values | None)  # None where no run gets, if branches are followed
UNREACHABLE = "unreachable"
PHI_SLOT = " phi"
# Looking a member of an enum up takes longer than the rest of a step.
_ASSIGN, _PHI, _BRANCH = Kind.ASSIGN, Kind.PHI, Kind.BRANCH


class ValueAnalysis(Analysis[Map]):
    follows_branches: ClassVar[bool] = False
    names_sure_targets: ClassVar[bool] = True  # after `p = &x`, it takes `*p` for x

    def __init__(self, flow: Flow, lattice: Lattice[Any]) -> None:
        super().__init__(flow)
        self.lattice = lattice
        self._maps = cast(Lattice[Map], LiftedMapLattice(lattice) if self.follows_branches else MapLattice(lattice))
        self._left_out = lattice.bottom if self.follows_branches else lattice.top
        self._may_write = flow.get(Effects).may_write
        if self.names_sure_targets:
            by_name = flow.get(ByName)
            self.instrs = by_name.instrs
            self._may_write = self._may_write | dict.fromkeys(by_name.stores, frozenset[str]())

    @abstractmethod
    def evaluate(self, expr: Expr, values: Values) -> Any:
        """The value of an expression, given those of the variables."""

    def assumed(self, branch: int, outcome: bool, values: Values) -> Any:
        """The values for which the branch's test has this outcome. None if it cannot."""
        return values

    def shown(self, value: Any) -> str:
        return str(value)

    def boundary(self) -> Any:
        if self.follows_branches:
            return {}
        live = (self.flow.get(Live).universe[member] for member in members(live_at_entry(self.flow)))
        return dict.fromkeys((*given_variables(self.flow), *live), self.lattice.bottom)

    def initial(self) -> Map:
        return self._maps.top

    def meet(self, a: Map, b: Map) -> Map:
        return self._maps.meet(a, b)

    def edge(self, source: int, target: int, value: Map) -> Map:
        graph = self.flow.graph
        if self.follows_branches and value is not None and (outcome := outcome_on(graph, source, target)) is not None:
            value = self.assumed(graph.ranges[source][-1], outcome, value)
        if value is None or target not in graph.phis:
            return value
        # The φ-functions take their operands here, all at once.
        values = value.copy()
        for index, operand in graph.phi_inputs(source, target):
            self.assign(values, phi_slot(index), self.evaluate(operand, value))
        return cast(Map, values)

    def transfer(self, index: int, value: Map) -> Map:
        return value if value is None else self.stepped([index], value)

    def transfer_all(self, indexes: range, value: Map) -> Map:
        return value if value is None else self.stepped(indexes, value)

    def stepped(self, indexes: Sequence[int], before: Values) -> Any:
        values = before.copy()
        for index in indexes:
            self.step(index, values)
        return values

    def step(self, index: int, values: Values) -> None:
        """Changes the values in place."""
        dest = self.instrs[index].dest
        result = self.result_of(index, values) if dest else None
        if index in self._may_write:
            self.forget(values, self._may_write[index])
        if dest:
            self.assign(values, dest, result)

    def result_of(self, index: int, values: Values) -> Any:
        """What an instruction gives its target."""
        instr = self.instrs[index]
        if instr.kind is _ASSIGN:
            return self.evaluate(instr.args[0], values)
        return values.pop(phi_slot(index), self._left_out) if instr.kind is _PHI else self.lattice.bottom

    def assign(self, values: Values, name: object, value: object) -> None:
        if value == self._left_out:
            values.pop(name, None)
        else:
            values[name] = value

    def forget(self, values: Values, names: frozenset[str]) -> None:
        for name in names.intersection(values) if self.follows_branches else names:
            self.assign(values, name, self.lattice.bottom)

    def facts(self, value: Map) -> Sequence[Fact]:
        if value is None:
            return [UNREACHABLE]
        return [f"{name}={self.shown(value[name])}" for name in sorted(value) if is_shown(self.flow, name)]

    def refuse_if_too_large(self, one_value: str) -> None:
        function = self.flow.function
        if self.flow.graph.count * len(function.names) > limits.TABLE_FACTS:
            limit = f"the limit of {limits.TABLE_FACTS:,} facts"
            raise TaclsError(f"{one_value} for each variable in each block of {function.name} is more than {limit}.")


def phi_slot(index: int) -> str:
    """Holds a φ-function's operand from the edge, where it is taken, to the function itself."""
    return f"{PHI_SLOT}{index}"


def outcome_on(graph: Graph, source: int, target: int) -> bool | None:
    """Which way a branch went. None unless the edge is one of a branch's two."""
    successors = graph.successors[source]
    if len(successors) != 2 or source >= graph.count or graph.last(source).kind is not _BRANCH:
        return None
    return target == successors[0]
