"""Labels and jumps, and where new code goes among them: in front of statements and loops, and on edges."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from tacls.represent.control_flow.flow import Flow
from tacls.represent.control_flow.loops import Loop, entries_of
from tacls.represent.control_flow.mending import marks
from tacls.represent.ir.edits import (
    AFTER_JUMP,
    AFTER_STATEMENT,
    BEFORE_BLOCK,
    BLOCK_LABEL,
    FALLING_THROUGH,
    Delete,
    Edit,
    Insert,
    New,
    Retarget,
    fresh,
)
from tacls.represent.ir.expressions import Const, Expr, Op, const, is_hidden
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.values import wrap

Edge = tuple[int, int]


def label_uses(flow: Flow) -> dict[str | None, list[int]]:
    """The jumps that name each label. A φ-function counts too, unless it can be given another label."""
    found: dict[str | None, list[int]] = {}
    for index, instr in enumerate(flow.instrs):
        for target in instr.targets if instr.kind is not Kind.PHI or not flow.can_restructure else ():
            found.setdefault(target, []).append(index)
    return found


def gotos(flow: Flow) -> Iterator[tuple[int, int]]:
    """Each block that ends in a `goto` that may be rearranged, with the block that it goes to."""
    graph = flow.graph
    for block in graph.order if flow.can_restructure else ():
        if graph.last(block).kind is Kind.GOTO and graph.successors[block][0] < graph.count:
            yield block, graph.successors[block][0]


class Placed(NamedTuple):
    edits: list[Edit]
    adds_jump: bool = False


def inserted(index: int, news: Iterable[New], *rank: int) -> list[Edit]:
    return [Insert(index, new, (*rank, position)) for position, new in enumerate(news)]


def goto(label: str) -> New:
    return New(Kind.GOTO, targets=(label,))


def label(name: str) -> New:
    return New(Kind.LABEL, name=name)


def copy_of(flow: Flow, index: int, targets: tuple[str | None, ...] = ()) -> New:
    return New(flow.instrs[index].kind, targets=targets, copy_of=index)


def can_copy(flow: Flow, indexes: Iterable[int]) -> bool:
    """As part of a whole block. A φ-function is mended to suit its new place."""
    return all(flow.instrs[at].can_be_copied or flow.instrs[at].kind is Kind.PHI for at in indexes)


def copy_of_block(flow: Flow, block: int) -> list[New]:
    """Without its labels. Its jump, if it has one, comes last."""
    news = [copy_of(flow, index) for index in flow.graph.body(block)]
    end = len(news) - flow.graph.ends_in_jump(block)
    return [*news[:end], *marks(flow, block), *news[end:]]


def replacing_with(index: int, news: Iterable[New]) -> list[Edit]:
    return [*inserted(index, news, BLOCK_LABEL + 1), Delete(index)]


def moved(flow: Flow, indexes: Sequence[int], to: int) -> list[Edit]:
    """Move statements within their block, to just before the instruction at `to`."""
    return [*inserted(to, [copy_of(flow, at) for at in indexes], AFTER_STATEMENT), *map(Delete, indexes)]


def label_of(flow: Flow, block: int, edits: list[Edit]) -> str:
    """A label to jump to the block by. If it has none, the edit that adds one goes into `edits`."""
    start = flow.graph.start_of(block)
    if block < flow.graph.count:
        body = flow.graph.body(block).start
        for instr in flow.instrs[start:body]:
            if not is_hidden(instr.name):
                return instr.name
        start = body
    edits.append(Insert(start, label(fresh(("block", block))), (BLOCK_LABEL,)))
    return fresh(("block", block))


def redirected(flow: Flow, source: int, labels: dict[int, str]) -> Retarget:
    """Make a block's jumps to some blocks go to these labels instead."""
    graph = flow.graph
    targets = tuple(to and labels.get(graph.destination(source, to), to) for to in graph.last(source).targets)
    return Retarget(graph.ranges[source][-1], targets)


def at_end(flow: Flow, block: int, news: Sequence[New], order: int = 0) -> list[Edit]:
    """Before the block's jump, if it has one."""
    stop = flow.graph.ranges[block].stop
    if flow.graph.ends_in_jump(block):
        return inserted(stop - 1, news, BLOCK_LABEL + 1, order)
    return inserted(stop, news, FALLING_THROUGH, order)


def on_edges(flow: Flow, edges: Sequence[Edge], news: Sequence[New], order: int = 0) -> Placed | None:
    """Run `news` on each edge, splitting the critical ones. Code of several rewrites goes in `order`."""
    graph, edits, adds_jump = flow.graph, list[Edit](), False
    for source in dict.fromkeys(source for source, _ in edges):
        targets = [target for at, target in edges if at == source]
        if source != graph.entry and len(targets) == len(graph.successors[source]):
            edits += at_end(flow, source, news, order)
            continue
        jumped = [target for target in targets if not graph.falls_to(source, target)]
        for target in set(targets).difference(jumped):
            edits += inserted(graph.start_of(target), news, FALLING_THROUGH, order)
        if len(jumped) > 1 or len(jumped) < len(targets) > 1:
            return None
        if jumped:
            split = _split(flow, source, jumped[0], news, order)
            edits, adds_jump = edits + split.edits, adds_jump or split.adds_jump
    return Placed(edits, adds_jump)


def _split(flow: Flow, source: int, target: int, news: Sequence[New], order: int) -> Placed:
    """Put a block on an edge that is one of several jumps out of its source."""
    graph, name, edits = flow.graph, fresh((source, target)), list[Edit]()
    last, stop = graph.last(source), graph.ranges[source].stop
    jumpers = [at for at in graph.predecessors[target] if len(graph.successors[at]) > 1]
    if not graph.is_fallen_into(target) and source == min(jumpers, key=lambda at: graph.search.retreats(at, target)):
        start = graph.start_of(target)  # one edge can have the place from which it falls into its target
        edits += [redirected(flow, source, {target: name}), Insert(start, label(name), (BEFORE_BLOCK, -1))]
        return Placed(edits + inserted(start, news, BEFORE_BLOCK, order))
    onward = goto(label_of(flow, target, edits))
    head = [label(name)]
    if not last.falls_through:
        edits.append(redirected(flow, source, {target: name}))
    else:
        # The new block goes where the branch fell through, so the rest has to be jumped to.
        skip = fresh((source, "skip"))
        edits.append(Insert(stop, label(skip), (AFTER_STATEMENT, target, 3)))
        if last.kind is Kind.BRANCH:
            edits.append(Retarget(stop - 1, tuple(None if to else skip for to in last.targets)))
            head = []
        else:
            edits.append(redirected(flow, source, {target: name}))
            head.insert(0, goto(skip))
    # With a skip label, code for the edge that falls through must come after all this.
    rank = AFTER_STATEMENT if last.falls_through else AFTER_JUMP
    edits += inserted(stop, head, rank, target, 0) + inserted(stop, news, rank, target, 1, order)
    return Placed([*edits, Insert(stop, onward, (rank, target, 2))], True)


def before_loop(flow: Flow, loop: Loop, news: Sequence[New], order: int) -> Placed | None:
    """Run `news` each time the loop is entered, making a preheader if there is none."""
    graph, header, entries = flow.graph, loop.header, entries_of(flow, loop)
    one_way = all(at == graph.entry or len(graph.successors[at]) == 1 for at in entries)
    latch_above = header > 0 and header - 1 in loop.blocks and graph.is_fallen_into(header)
    if latch_above or (len(entries) == 1 and one_way):
        return on_edges(flow, [(source, header) for source in entries], news, order)
    start, name = graph.ranges[header].start, fresh(("preheader", header))
    labels = {flow.instrs[at].name for at in range(start, graph.body(header).start)}
    jumpers = [at for at in entries if graph.ends_in_jump(at) and not labels.isdisjoint(graph.last(at).targets)]
    edits: list[Edit] = [redirected(flow, source, {header: name}) for source in jumpers]
    if jumpers:
        edits.append(Insert(start, label(name), (BEFORE_BLOCK, -1)))
    return Placed(edits + inserted(start, news, BEFORE_BLOCK, order))


class NewStatements:
    """Collects the assignments that a rewrite needs in front of a statement or a loop."""

    def __init__(self, flow: Flow, key: Hashable) -> None:
        self._flow, self._key = flow, key
        self.news: list[New] = []

    def assign(self, value: Expr, name: str | None = None) -> str:
        name = name or fresh((self._key, value))
        if (new := New(Kind.ASSIGN, name, (value,))) not in self.news:
            self.news.append(new)
        return name

    def operand(self, value: Expr) -> Expr:
        needs_name = isinstance(value, Op) or (isinstance(value, Const) and not self._flow.notation.immediates)
        return self.assign(value) if needs_name else value

    def number(self, value: int) -> Expr:
        return self.operand(const(wrap(value, self._flow.semantics.bits)))
