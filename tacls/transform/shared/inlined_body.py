"""The statements that take the place of a call, in a language with jumps."""

from collections import Counter

from tacls.analyse.analyses.webs import Webs
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New, Quote, borrowed
from tacls.represent.ir.expressions import Const, Expr, const, is_hidden, substituted, variables
from tacls.represent.ir.instructions import JUMPS, Kind
from tacls.represent.ir.storage import accesses, addressed_names, indexed_names
from tacls.transform.shared.arguments import Arguments
from tacls.transform.shared.callees import Callee
from tacls.transform.shared.placement import goto, label


class InlinedBody:
    """The books copy each argument and the result. A `thrifty` body uses the caller's variables where it can."""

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
