"""The public Python API. Only the names in `__all__` are promised to stay; docs/api.md describes them."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

from tacls.analyse import catalog
from tacls.analyse.analyses.value_analysis import outcome_on
from tacls.analyse.framework import analysis as framework
from tacls.analyse.framework import widening
from tacls.analyse.shared.effects import Effects
from tacls.analyse.solvers.trace import ORDERS
from tacls.diagnose.settings import settings_for
from tacls.present.caveat import Caveat
from tacls.present.places import Places, has_own_numbers, statements_on
from tacls.present.reports.dags import Dags
from tacls.present.reports.phi_functions import PhiFunctions
from tacls.present.reports.registers import Registers
from tacls.present.reports.slices import BackwardSlice
from tacls.present.set_tables import LAYOUTS, sets_of, tables_of
from tacls.present.sets import Request
from tacls.present.structure import structure_of
from tacls.present.tables import WRITERS
from tacls.present.why import explanation
from tacls.read.document import Document
from tacls.read.files.decoding import read_file
from tacls.represent.ir.conventions import BOOKS, Conventions, Preferences
from tacls.represent.ir.expressions import Address, Const, Expr, Named, is_hidden
from tacls.represent.ir.program import Unit
from tacls.support.errors import TaclsError
from tacls.support.words import one_of, unknown

__all__ = [
    "Analysis", "Function", "Operand", "Operation", "Program", "Statement", "TaclsError", "WideningAnalysis", "load",
    "parse",
]  # fmt: skip

T = TypeVar("T")


class Operation(NamedTuple):
    operator: str
    operands: "tuple[Operand, ...]"


Operand: TypeAlias = str | int | float | Operation  # a string is a variable


class Statement(NamedTuple):
    kind: str
    target: str | None
    operands: tuple[Operand, ...]
    reads: tuple[str, ...]
    may_write: frozenset[str]  # through a pointer or a call
    line: int
    text: str


class Analysis(ABC, Generic[T]):
    """Subclass this to define an analysis. Values are compared with `==`, and must not be changed in place."""

    title: ClassVar[str] = ""
    forward: ClassVar[bool] = True

    def __init__(self, function: "Function") -> None:
        self.function = function

    def boundary(self) -> T:
        """The value at the entry, or at the exit for a backward analysis."""
        return self.initial()

    @abstractmethod
    def initial(self) -> T:
        """The top of the lattice."""

    @abstractmethod
    def meet(self, a: T, b: T) -> T: ...

    @abstractmethod
    def transfer(self, statement: Statement, value: T) -> T: ...

    def facts(self, value: T) -> Iterable[str]:
        """How a value is shown. The default suits dictionaries and sets."""
        if isinstance(value, dict):
            return sorted(f"{key}={each}" for key, each in value.items() if not is_hidden(str(key)))
        if isinstance(value, set | frozenset):
            return sorted(str(each) for each in value if not is_hidden(str(each)))
        return [str(value)]


class WideningAnalysis(Analysis[T]):
    """For a lattice too tall to iterate over. The heads of loops widen until nothing changes, and then narrow."""

    @abstractmethod
    def widen(self, old: T, new: T) -> T:
        """old ∇ new: a value that covers both. Repeating this must come to an end."""

    def narrow(self, old: T, new: T) -> T:
        """old Δ new: a value between the two. Repeating this must come to an end too."""
        return old

    def assume(self, branch: Statement, outcome: bool, value: T) -> T:
        """The value on the edge that a branch takes when its test has this outcome."""
        return value


class Function:
    def __init__(self, document: Document, unit: Unit) -> None:
        self._unit, self._flow, self._places = unit, document.taught_flow(unit), Places(unit, own_numbers=False)
        self._document, self._caveat = document, Caveat(document, unit, own_numbers=False)
        self.name = unit.function.name
        self.inputs = (*unit.function.params, *unit.function.inputs, *sorted(unit.function.globals))
        self.variables = tuple(name for name in unit.function.names if not is_hidden(name))

    def cfg(self) -> dict[str, Any]:
        """One function's part of `tacls cfg --format json`."""
        return self._caveat.on_data(structure_of(self._unit, self._flow))

    def analyze(
        self,
        analysis: str | type[Analysis[Any]],
        *,
        by: str | None = None,
        solver: str = "iterative",
        trace: bool = False,
        order: str = "rpo",
    ) -> dict[str, Any]:
        """One function's part of `tacls analyze --format json`."""
        request = self._request(analysis, by, solver, trace, order)._replace(for_json=True)
        return sets_of(self._document, self._unit, request)

    def table(
        self,
        analysis: str | type[Analysis[Any]],
        *,
        by: str | None = None,
        solver: str = "iterative",
        trace: bool = False,
        order: str = "rpo",
        format: str = "table",
        layout: str | None = None,
    ) -> str:
        write = WRITERS[one_of("format", format, WRITERS)]
        request = self._request(analysis, by, solver, trace or layout is not None, order)
        layout = one_of("layout", layout or "list", LAYOUTS)
        request = request._replace(own_numbers=has_own_numbers(format), layout=layout)
        return write(tables_of(self._document, self._unit, request))

    def why(self, analysis: str, fact: str, line: int, *, after: bool = False) -> dict[str, Any]:
        """What `tacls analyze --why FACT --line N --format json` prints."""
        return self._caveat.on_data(explanation(self._places, self._flow, analysis, fact, line, after))

    def registers(self, k: int | None = None) -> dict[str, Any]:
        """One function's part of `tacls registers --format json`."""
        return self._caveat.on_data(Registers(self._places, self._flow, k).data())

    def dag(self, *, simplify: bool = False) -> dict[str, Any]:
        """One function's part of `tacls dag --format json`."""
        return self._caveat.on_data(Dags(self._places, self._flow, simplify).data())

    def phi_placement(self, form: str = "pruned") -> dict[str, Any]:
        """One function's part of `tacls lower --placement --format json`."""
        return self._caveat.on_data(PhiFunctions(self._places, self._flow, form).data())

    def slice(self, line: int, variable: str | None = None) -> dict[str, Any]:
        """One function's part of `tacls slice --format json`."""
        statements = statements_on(self._unit, self._flow, line)
        return self._caveat.on_data(BackwardSlice(self._places, self._flow, statements, variable).data())

    def _request(
        self, analysis: str | type[Analysis[Any]], by: str | None, solver: str, trace: bool, order: str
    ) -> Request:
        one_of("order", order, ORDERS)
        one_of("grouping", by or "block", ("statement", "block"))
        kind = catalog.named(analysis) if isinstance(analysis, str) else self._adapted(analysis)
        return Request(kind, by, solver, trace, order)

    def _statement(self, index: int) -> Statement:
        instr = self._flow.instrs[index]
        hidden = self._flow.get(Effects).may_write.get(index, frozenset())
        operands = tuple(map(_operand, instr.args))
        may_write = frozenset(name for name in hidden if not is_hidden(name))
        line = self._places.line(index)
        return Statement(instr.kind.name.lower(), instr.dest, operands, instr.reads, may_write, line, instr.source)

    def _adapted(self, defined: type[Analysis[T]]) -> type[framework.Analysis[T]]:
        own, statements = defined(self), [self._statement(index) for index in range(len(self._flow.instrs))]

        class Adapter(framework.Analysis[Any]):
            name = defined.__name__
            title = defined.title or defined.__name__
            forward = defined.forward

            def boundary(self) -> Any:
                return own.boundary()

            def initial(self) -> Any:
                return own.initial()

            def meet(self, a: Any, b: Any) -> Any:
                return own.meet(a, b)

            def transfer(self, index: int, value: Any) -> Any:
                return value if statements[index].kind == "label" else own.transfer(statements[index], value)

            def facts(self, value: Any) -> Sequence[str]:
                return list(own.facts(value))

        if not isinstance(own, WideningAnalysis):
            return Adapter
        tall = own

        class WideningAdapter(Adapter, widening.WideningAnalysis[Any]):
            def widen(self, head: int, old: Any, new: Any) -> Any:
                return tall.widen(old, new)

            def narrow(self, head: int, old: Any, new: Any) -> Any:
                return tall.narrow(old, new)

            def edge(self, source: int, target: int, value: Any) -> Any:
                graph = self.flow.graph
                outcome = outcome_on(graph, source, target)
                return value if outcome is None else tall.assume(statements[graph.ranges[source][-1]], outcome, value)

        return WideningAdapter


def _operand(expr: Expr) -> Operand:
    if isinstance(expr, Const):
        return Operation("string", ()) if isinstance(expr.value, str) else expr.value
    if isinstance(expr, Named):
        return _operand(expr.constant)
    if isinstance(expr, Address):
        return Operation("address", (expr.name,))
    return expr if isinstance(expr, str) else Operation(expr.op.untyped.symbol, tuple(map(_operand, expr.args)))


class Program:
    def __init__(self, document: Document) -> None:
        document.program.require_readable()
        self.functions = [Function(document, unit) for unit in document.units]

    def function(self, name: str) -> Function:
        known = {function.name: function for function in self.functions}
        if name not in known:
            raise TaclsError(unknown("function", name, known))
        return known[name]


def parse(text: str, language: str = "tac", *, convention: str | None = None) -> Program:
    return Program(Document.of(text, language, (), Preferences(flags=_chosen(convention))))


def load(
    path: str | os.PathLike[str],
    language: str | None = None,
    encoding: str | None = None,
    *,
    convention: str | None = None,
) -> Program:
    name = os.fspath(path)
    text = read_file(name, encoding).text
    return Program(settings_for(name).document_of(name, text, language, _chosen(convention)))


def _chosen(convention: str | None) -> Conventions:
    return Conventions("" if convention is None else one_of("convention", convention, BOOKS))
