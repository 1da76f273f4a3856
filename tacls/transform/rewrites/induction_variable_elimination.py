"""Induction-variable elimination: test a multiple of the variable instead, and stop stepping it.

A multiple can overflow where the variable does not, so this is unsafe unless the whole range is known.

Before:
    i = 0
    t = 0
    L1: print t
        i = i + 1
        t = t + 4
        if i < 9 goto L1
After:
    t = 0
    L1: print t
        t = t + 4
        if t < 36 goto L1
"""

from collections.abc import Container, Iterator
from itertools import islice
from typing import NamedTuple, Self

from tacls.analyse.analyses.live_variables import phi_reads
from tacls.analyse.analyses.uninitialized_variables import Initialization
from tacls.analyse.analyses.variable_types import Integers
from tacls.analyse.queries.induction_variables import integer_at
from tacls.analyse.queries.webs import Webs
from tacls.analyse.shared.loop_parts import writes_in
from tacls.analyse.shared.variables import Mentions, within
from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, entries_of, loops_of
from tacls.represent.ir.edits import Delete, Edit, Insert, Substitute
from tacls.represent.ir.expressions import Expr, Op, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.operators import ADD, EQ, MIRRORED, MUL, NE
from tacls.transform.shared.inductions import Induction, affine_values, inductions, trips_of, value_on_entry
from tacls.transform.shared.opportunity import Cost, Opportunity, Rewrite
from tacls.transform.shared.placement import NewStatements, before_loop


class Multiple(NamedTuple):
    """name = factor × (the induction variable) + offset"""

    name: str
    factor: int
    offset: int


class ReplaceTest(Opportunity):
    expr: Op

    def __init__(self, flow: Flow, index: int, test: Op, loop: Loop, multiples: dict[Expr, Multiple]) -> None:
        super().__init__(flow, index, test)
        self.loop = loop
        self.multiples = multiples

    @classmethod
    def find(cls, flow: Flow) -> Iterator[Self]:
        for block, inner in sorted(flow.get(loops_of).innermost.items()) if flow.can_restructure else ():
            for index in flow.graph.ranges[block]:
                test = flow.instrs[index].args[0] if flow.instrs[index].operations else None
                if isinstance(test, Op) and test.op in MIRRORED:
                    found = (cls._in_loop(flow, index, test, loop) for loop in inner.outward())
                    yield from islice(filter(None, found), 1)

    @classmethod
    def _in_loop(cls, flow: Flow, index: int, test: Op, loop: Loop) -> Self | None:
        multiples = _replacements(flow, index, test, loop)
        return cls(flow, index, test, loop, multiples) if multiples else None

    def reason(self) -> str:
        variable, (name, factor, offset) = next(iter(self.multiples.items()))
        shift = f" {'-' if offset < 0 else '+'} {abs(offset)}" if offset else ""
        return f"{name} is always {factor} * {variable}{shift}, and the loop needs {variable} only to test it"

    def rewrites(self) -> Iterator[Rewrite]:
        flow, before = self.flow, NewStatements(self.flow, ("bound", self.index))
        _, factor, offset = next(iter(self.multiples.values()))
        sides = [self._scaled(side, factor, offset, before) for side in self.expr.args]
        test = Op(self.expr.op if factor > 0 else MIRRORED[self.expr.op], tuple(sides))
        edits = [*self._preparations(), Substitute(self.index, self.expr, test)]
        placed = before_loop(flow, self.loop, before.news, self.index) if before.news else None
        if before.news and (placed is None or placed.adds_jump):
            return
        edits += placed.edits if placed else []
        edits += [Delete(at) for name in self.multiples for at in self._left_unneeded(str(name), edits)]
        yield Rewrite(
            self._title(),
            edits,
            Cost.SETUP if before.news else Cost.FREE,
            unsafe=not self._cannot_overflow(factor, offset),
            changes={each for name in self.multiples for each in flow.get(inductions, self.loop)[str(name)].versions},
            assumes={each.name for each in self.multiples.values()},
        )

    def _title(self) -> str:
        tested = " and ".join(each.name for each in self.multiples.values())
        return f"Test {tested} instead of {' and '.join(map(str, self.multiples))}"

    def _preparations(self) -> list[Edit]:
        """The edits that make the multiples. Here the loop has them already."""
        return []

    def _left_unneeded(self, name: str, edits: list[Edit]) -> list[int]:
        """The variable's steps if the edits leave the loop no use for it, and its start if they leave none at all."""
        flow, replaced = self.flow, {edit.index for edit in edits if isinstance(edit, Substitute)}
        if not replaced.issuperset(other_reads(flow, self.loop, name)):
            return []
        steps, web = _stepping(flow, self.loop, name), flow.get(Webs).read_at(name, self.index)
        if flow.get(inductions, self.loop)[name].start != name:  # in SSA form, the start is another variable
            return steps
        added = (arg for edit in edits if isinstance(edit, Insert) for arg in edit.new.args)
        is_read_elsewhere = web.to_exit or not replaced.union(steps).issuperset(web.uses)
        if is_read_elsewhere or any(name in variables(arg) for arg in added):
            return steps
        return sorted({*steps, *(at for at in web.definitions if flow.instrs[at].kind is Kind.ASSIGN)})

    def _scaled(self, side: Expr, factor: int, offset: int, before: NewStatements) -> Expr:
        if side in self.multiples:
            return self.multiples[side].name
        if (number := integer_at(self.flow, side, self.index)) is not None:
            return before.number(factor * number + offset)
        product = before.operand(Op(MUL, (before.number(factor), side))) if factor != 1 else side
        return before.operand(Op(ADD, (product, before.number(offset)))) if offset else product

    def _cannot_overflow(self, factor: int, offset: int) -> bool:
        if (factor, offset) == (1, 0):
            return True
        if self.expr.op in (EQ, NE) and factor % 2 and _compares_integers(self.flow, self.expr):
            return True  # no two integers have the same multiple
        flow, values = self.flow, list[int | None]()
        trips = trips_of(flow, self.loop)
        for side in self.expr.args:
            if side not in self.multiples:
                values.append(integer_at(flow, side, self.index))
                continue
            induction = flow.get(inductions, self.loop)[str(side)]
            steps, first = induction.steps, value_on_entry(flow, self.loop, induction)
            once = all(flow.get(loops_of).innermost[flow.graph.block_of[at]] is self.loop for at in steps)
            if first is None or trips is None or not once:
                return False
            values += [first + trips * sum(step for step in steps.values() if step * sign > 0) for sign in (1, -1)]
        half = 1 << flow.semantics.bits - 1
        return all(v is not None and abs(v) < half and abs(factor * v + offset) < half for v in values)


def _stepping(flow: Flow, loop: Loop, name: str) -> list[int]:
    """The statements that step it or pass it on: also the first half of `t = i + 1; i = t`, if nothing else reads t."""
    webs, induction = flow.get(Webs), flow.get(inductions, loop)[name]
    halves = ((at, webs.defined_at(at - 1)) for at in induction.steps if flow.instrs[at].is_copy)
    own = [at for version in induction.versions for at in flow.get(writes_in, loop)[version]]
    return own + [at - 1 for at, web in halves if web.uses == [at] and web.is_internal and webs.is_plain(web.name)]


def other_reads(flow: Flow, loop: Loop, name: str) -> list[int]:
    """In the loop, apart from its own steps."""
    steps, versions = _stepping(flow, loop, name), flow.get(inductions, loop)[name].versions
    reads = (at for version in versions for at in flow.get(Mentions).reads[version])
    return [at for at in reads if flow.graph.block_of[at] in loop.blocks and at not in steps]


def is_only_tested(flow: Flow, loop: Loop, name: str, apart_from: Container[int] = ()) -> bool:
    graph, webs, versions = flow.graph, flow.get(Webs), flow.get(inductions, loop)[name].versions
    values = (flow.instrs[at].args[0] for at in other_reads(flow, loop, name) if at not in apart_from)
    if not all(isinstance(value, Op) and value.op in MIRRORED for value in values) or not webs.is_plain(name):
        return False
    exits = [
        (block, target) for block in loop.blocks for target in graph.successors[block] if target not in loop.blocks
    ]
    return not any(
        webs.is_live_entering(version, target) or version in phi_reads(flow, block, target)
        for version in versions
        for block, target in exits
    )


def tested_variables(flow: Flow, index: int, test: Op, loop: Loop) -> list[str]:
    """The sides of the test that vary, if they are induction variables and the other side can be scaled."""
    written = flow.get(writes_in, loop)
    varying = [side for side in test.args if integer_at(flow, side, index) is None and side in written]
    fixed = [side for side in test.args if side not in varying and integer_at(flow, side, index) is None]
    if any(side not in flow.get(inductions, loop) for side in varying) or len(set(varying)) < len(varying):
        return []
    if any(not isinstance(side, str) or side in flow.get(Initialization).maybe_unassigned for side in fixed):
        return []
    return [] if any(map(flow.get(Integers).is_float, fixed)) else list(map(str, varying))


def _compares_integers(flow: Flow, test: Op) -> bool:
    return all(map(flow.get(Integers).holds, test.args))


def _replacements(flow: Flow, index: int, test: Op, loop: Loop) -> dict[Expr, Multiple]:
    """For each side that varies, a variable that can stand in for it. They must be the same multiple."""
    varying = tested_variables(flow, index, test, loop)
    if not varying or not all(is_only_tested(flow, loop, name) for name in varying):
        return {}
    first, last = (_multiples(flow, index, loop, name) for name in (varying[0], varying[-1]))
    # In a program with floats, a bound from outside may be one. Multiplying keeps it on its side of each integer,
    # but adding could round it onto one.
    first = [each for each in first if each.offset == 0 or _compares_integers(flow, test)]
    pair = next(((a, b) for a in first for b in last if a[1:] == b[1:]), None)
    return dict(zip(varying, pair, strict=False)) if pair else {}


def _multiples(flow: Flow, index: int, loop: Loop, variable: str) -> list[Multiple]:
    """The variables that move in proportion to it in every block, and that the loop needs anyway."""
    graph, bits, by_name = flow.graph, flow.semantics.bits, flow.get(inductions, loop)
    entries, basic, found = entries_of(flow, loop), by_name[variable], []

    def moved(induction: Induction, start: int, stop: int) -> int:
        return sum(induction.steps[at] for at in within(list(induction.steps), start, stop))

    for name, other in by_name.items() if len(entries) == 1 else ():
        if other is basic or is_only_tested(flow, loop, name):
            continue
        if len(other.versions) > 1 and not flow.get(Webs).is_live_before(name, index):
            continue  # another version has the value here
        blocks = [graph.ranges[graph.block_of[at]] for at in (*other.steps, *basic.steps)]
        stretches = [(each.start, each.stop) for each in blocks] + [(graph.ranges[graph.block_of[index]].start, index)]
        moves = [(moved(basic, *stretch), moved(other, *stretch)) for stretch in stretches]
        factor = next((multiple // own for own, multiple in moves if own), 0)
        if factor and all(multiple == factor * own for own, multiple in moves):
            values = affine_values(flow)
            own, multiple = (values.on_edge(entries[0], loop.header, each.entering) for each in (basic, other))
            difference = multiple.plus(own, -factor, bits)
            found += [] if difference.terms else [Multiple(name, factor, difference.constant)]
    return found
