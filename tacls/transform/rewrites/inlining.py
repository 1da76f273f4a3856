"""Inlining: put a copy of a function's body in the place of a call. The copied names start with the function's.

Before:
    func square(x)
        y = x * x
        return y
    end
    read a
    b = square(a)
    print b
After:
    func square(x)
        y = x * x
        return y
    end
    read a
    square_x = a
    square_y = square_x * square_x
    b = square_y
    print b
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from tacls.analyse.analyses.conditional_constants import Certainties
from tacls.analyse.calls.call_graph import CallGraph, WholeFile
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.graph import DepthFirst
from tacls.represent.ir.edits import Delete, InlineCall, New, Quote, borrowed
from tacls.represent.ir.expressions import Const, Expr, Named, Op, const, is_hidden, substituted, variables
from tacls.represent.ir.instructions import JUMPS, OBSERVABLE, Kind
from tacls.represent.ir.storage import accesses, addressed_names, indexed_names, loads_in
from tacls.support import limits
from tacls.support.words import plural
from tacls.transform.shared.calls import Arguments, Callee, arguments_of, is_fully_known, statement_count
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import goto, label, replacing_with


class Inline(Opportunity):
    copies_code = True

    def __init__(self, flow: Flow, index: int, callee: Callee, arguments: Arguments) -> None:
        super().__init__(flow, index)
        self.callee = callee
        self.arguments = arguments

    @classmethod
    def find(cls, flow: Flow) -> tuple[()]:
        """A function alone does not have the code of those that it calls."""
        return ()

    @classmethod
    def find_in(cls, document: WholeFile, flow: Flow) -> Iterator[Self]:
        if Kind.CALL not in flow.function.kinds or document.program.errors or not is_fully_known(flow):
            return
        units = document.get(CallGraph).units
        for index in flow.function.indexes(Kind.CALL):
            unit = units.get(flow.instrs[index].name)
            if unit and len(unit.function.instrs) <= limits.INLINED_STATEMENTS and flow.get(Certainties).runs(index):
                callee = document.flow(unit).get(Callee)
                arguments = callee.is_ordinary and arguments_of(flow, index, unit.function)
                if arguments and (found := cls(flow, index, callee, arguments))._keeps_its_meaning():
                    yield found

    @property
    def growth(self) -> int:
        return self.callee.flow.get(statement_count)

    @property
    def _result(self) -> str | None:
        """Where the value goes, if anything reads it."""
        flow, dest = self.flow, self.flow.instrs[self.index].dest
        is_dead = dest and flow.get(Webs).is_plain(dest) and not flow.get(Webs).is_live_after(dest, self.index)
        return None if is_dead and flow.notation.jumps else dest

    def _keeps_its_meaning(self) -> bool:
        callee, caller = self.callee, self.flow.function
        if callee.flow.graph.phis:  # only the caller's own φ-functions can be mended
            return False
        if callee.function.statics or (self._result and not callee.always_gives_a_value):
            return False
        # A run that halts in a callee ends without printing the outputs.
        if Kind.HALT in callee.function.kinds and (caller.outputs or caller.open_ended):
            return False
        return not self.flow.notation.jumps or self._can_be_copied()

    def _can_be_copied(self) -> bool:
        callee, flow, call = self.callee, self.flow, self.flow.instrs[self.index]
        storage = flow.get(Effects).storage
        own = {*flow.function.names, *storage.addressed} - flow.function.globals - storage.outside
        if not own.isdisjoint(callee.outer) or not call.can_be_copied or (call.dest and not call.dest_range):
            return False
        if callee.in_memory and _may_run_twice(flow, self.index):  # the second run would find the first one's cells
            return False
        return callee.is_plain_code

    def covers(self, index: int) -> bool:
        return index == self.index or index in self.arguments.pushes

    def reason(self) -> str:
        name = self.callee.function.name
        return f"{name} has {plural(self.growth, 'statement')}, and a copy of them needs no call and no return"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, title = self.flow, f"Inline the call to {self.callee.function.name}"
        if not flow.notation.jumps:
            yield from _structured_ways(flow, self.index, self.callee, title)
            return
        for thrifty in (False, True):
            body = _InlinedBody(flow, self.index, self.callee, self.arguments, self._result, thrifty)
            edits = [*replacing_with(self.index, body.news), *map(Delete, self.arguments.pushes)]
            yield Rewrite(title, edits, Cost.MORE if body.extra_instructions > 0 else Cost.FREE)


def _may_run_twice(flow: Flow, index: int) -> bool:
    graph, block = flow.graph, flow.graph.block_of[index]
    reached = DepthFirst(graph.successors, block).number
    return any(source in reached for source in graph.predecessors[block])


class _InlinedBody:
    """The statements that take the place of a call, in a language with jumps.

    The books copy each argument and the result. A `thrifty` body uses the caller's variables where it can.
    """

    def __init__(
        self, flow: Flow, index: int, callee: Callee, arguments: Arguments, result: str | None, thrifty: bool
    ) -> None:
        self._flow, self._index, self._callee, self._result = flow, index, callee, result
        function = callee.function
        self._given = dict(zip(function.params, arguments.values, strict=True))
        self._names: dict[str, Expr] = {name: self._borrowed(name) for name in callee.locals}
        if thrifty:
            self._share_variables()
        self._end = "end"
        while self._end in function.labels:
            self._end += "_"
        self.news = self._start()
        saved, set_up = 1 + len(arguments.pushes), len(self.news)
        self._dearest_end = 0 if callee.runs_off_its_end or not callee.returns else -1
        self.news += self._body()
        self.extra_instructions = set_up + self._dearest_end - saved  # in one call, at most

    def _borrowed(self, name: str) -> str:
        return borrowed((self._flow.function.name, self._index), self._callee.function.name, name.strip())

    def _share_variables(self) -> None:
        callee, webs = self._callee, self._flow.get(Webs)
        shared = {name: value for name, value in self._given.items() if self._can_stand_for(name, value)}
        self._names |= shared
        values = (callee.flow.instrs[at].args[:1] for at in callee.returns)
        returned = Counter(value for each in values for value in each if value in callee.locals)
        if self._result and returned and webs.is_plain(self._result) and self._result not in shared.values():
            name = str(returned.most_common(1)[0][0])
            if name not in self._given and callee.flow.get(Webs).is_plain(name):
                self._names[name] = self._result

    def _can_stand_for(self, parameter: str, value: Expr) -> bool:
        callee, webs = self._callee, self._flow.get(Webs)
        if not callee.flow.get(Webs).is_plain(parameter):
            return False
        if isinstance(value, Const):
            instrs = callee.flow.instrs
            bases = [address[0] for each in instrs for address in accesses(each)]
            is_address = parameter in bases or any(parameter in indexed_names(each) for each in instrs)
            return type(value.value) is int and parameter not in callee.assigned and not is_address
        if not isinstance(value, str) or not webs.is_plain(value):
            return False
        if parameter not in callee.assigned:
            return True
        is_passed_once = sum(value in variables(each) for each in self._given.values()) == 1
        return is_passed_once and (value == self._result or not webs.is_live_after(value, self._index))

    def _start(self) -> list[New]:
        types = self._callee.function.param_types
        values = {name: value for name, value in self._given.items() if self._names[name] != value}
        values |= dict.fromkeys(self._callee.zeroed, const(0))
        return [
            New(Kind.ASSIGN, str(self._names[name]), (value,), type=types.get(name)) for name, value in values.items()
        ]

    def _body(self) -> list[New]:
        flow, news = self._callee.flow, list[New]()
        graph = flow.graph
        runs = [at for at, instr in enumerate(flow.instrs) if graph.is_reachable(graph.block_of[at])]
        for at in sorted({*runs, *flow.function.indexes(Kind.DECLARE)}):
            instr = flow.instrs[at]
            if instr.kind is Kind.LABEL:
                news.append(label(self._borrowed(instr.name)))
            elif instr.kind is Kind.RETURN:
                news += self._returning(instr.args, is_last=at == runs[-1])
            elif instr.kind is not Kind.DECLARE or instr.name not in (*self._given, *self._callee.outer):
                news.append(self._copy(at))
        news.append(label(self._borrowed(self._end)))
        targets = {target for new in news for target in new.targets}
        return [new for new in news if new.kind is not Kind.LABEL or new.name in targets]

    def _returning(self, values: tuple[Expr, ...], is_last: bool) -> list[New]:
        news = [] if is_last else [goto(self._borrowed(self._end))]
        if self._result and (value := self._renamed(values[0])) != self._result:
            news.insert(0, New(Kind.ASSIGN, self._result, (value,), type=self._flow.instrs[self._index].type))
        self._dearest_end = max(self._dearest_end, len(news) - 1)
        return news

    def _copy(self, at: int) -> New:
        function = self._callee.function
        instr = function.instrs[at]
        targets = tuple(to and self._borrowed(to if to in function.labels else self._end) for to in instr.targets)
        if instr.kind in JUMPS and any(is_hidden(to or "") for to in instr.targets):  # as in `if c return x`
            return New(instr.kind, None, tuple(map(self._renamed, instr.args)), targets)
        declared = [instr.name] if instr.kind is Kind.DECLARE else []
        names = dict.fromkeys([*instr.reads, *addressed_names(instr), *declared, instr.dest or ""])
        renamed = tuple((name, self._names[name]) for name in names if name in self._names)
        return New(instr.kind, targets=targets, quote=Quote(function.name, at, renamed))

    def _renamed(self, expr: Expr) -> Expr:
        return substituted(expr, self._names)


def _structured_ways(flow: Flow, index: int, callee: Callee, title: str) -> Iterator[Rewrite]:
    """For a language without jumps, where the callee's statements stay as they are written. The most readable first."""
    call, instrs = flow.instrs[index], callee.flow.instrs
    given = dict(zip(callee.function.params, call.args, strict=True))
    touches_memory = any(instr.touches_memory for instr in instrs)
    has_effects = bool(callee.function.kinds & {*OBSERVABLE, Kind.STORE, Kind.HALT} or callee.assigned & callee.outer)
    edit = InlineCall(index, reads_state=touches_memory or bool(callee.outer), has_effects=has_effects)
    line = {("line", flow.function.lines[index])}  # two calls of one statement take turns

    def way(extra_instructions: int, **fields: object) -> Rewrite:
        cost = Cost.MORE if extra_instructions > 0 else Cost.FREE
        return Rewrite(title, [replace(edit, **fields)], cost, changes=line, assumes=line)  # type: ignore[arg-type]

    if call.dest and (value := _as_one_expression(callee, given)):
        yield way(0, value=value)
    shared = tuple((name, value) for name, value in given.items() if _can_stand_for(flow, callee, name, value))
    copies = sum(not isinstance(value, Op) for name, value in given.items() if name not in dict(shared))
    # A call and its return cost two. Now a return is an assignment, unless it computes, and all but the last jump.
    ends = [
        (call.dest is not None and not instrs[at].operations) + (at != len(instrs) - 1) - 1 for at in callee.returns
    ]
    extra = copies - 1 + max(ends + [0] * callee.runs_off_its_end, default=0)
    for may_jump in (False, True):
        if call.dest_range:
            yield way(extra + may_jump * len(instrs), substituted=shared, assigns_target=True, may_jump=may_jump)
        yield way(extra + bool(call.dest_range) + may_jump * len(instrs), substituted=shared, may_jump=may_jump)


def _as_one_expression(callee: Callee, given: dict[str, Expr]) -> Expr | None:
    """The value of a function that only returns one, if no argument would then be computed twice."""
    instrs = callee.flow.instrs
    if len(instrs) != 1 or instrs[0].kind is not Kind.RETURN or callee.in_memory:
        return None
    uses = variables(instrs[0].args[0])
    for name, value in given.items():
        is_computed = isinstance(value, Op) and not _only_names_memory(value)
        if any(map(is_hidden, variables(value))) or (is_computed and uses.count(name) > 1):
            return None
    return substituted(instrs[0].args[0], given)


def _only_names_memory(value: Expr) -> bool:
    """As `a` and `m[i]` do, where they are given for a pointer."""
    while isinstance(value, Op) and value.op.stays_inside:
        value = value.args[0]
    return isinstance(value, str)


def _can_stand_for(flow: Flow, callee: Callee, parameter: str, value: Expr) -> bool:
    """Whether the argument keeps its value all through the call, as the parameter does."""
    if parameter in callee.assigned or parameter in callee.in_memory or any(map(is_hidden, variables(value))):
        return False
    arrays = {name for name, static in flow.function.statics.items() if static.size}  # their names never change
    changing = flow.get(Effects).shared - arrays
    is_pointer = callee.function.param_types.get(parameter, "").startswith("ptr")
    is_simple = _only_names_memory(value) if is_pointer else isinstance(value, str | Const | Named)
    return is_simple and changing.isdisjoint(variables(value)) and not loads_in(value)
