"""Turns a DAG back into code.

Each node that is needed is computed once, into a live variable that is attached to it if there is one. Between two
barriers the nodes may come in any order, so one whose variable is still needed waits until it is free.
"""

from collections import Counter
from collections.abc import Callable

from tacls.analyse.dags.building import Dag
from tacls.analyse.dags.nodes import Barrier, Node, Role
from tacls.analyse.shared.effects import Effects
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.edits import New
from tacls.represent.ir.expressions import Expr, Op, is_comparison, is_temporary
from tacls.represent.ir.instructions import Kind
from tacls.support.cancel import checkpoint


class Regeneration:
    def __init__(self, flow: Flow, dag: Dag, new_temporary: Callable[[], str]) -> None:
        """In `code`, `copy_of` is the instruction that a statement stands for, unless it is an assignment."""
        self._instrs, self._shared, self._new_temporary = flow.instrs, flow.get(Effects).shared, new_temporary
        self._final = dag.barriers[-1].wanted
        self._uses = _count_uses(dag)  # those that are still to come
        self._holds: dict[str, Node] = {}
        self._holders: dict[Node, list[str]] = {}
        self.code: list[New] = []
        self._reveal(dag.at_start)
        for barrier in dag.barriers:
            self._compute([node for node in barrier.operations if self._uses[node]], barrier)
            self._make_copies(barrier.wanted)
            self._run(barrier)

    def _compute(self, waiting: list[Node], barrier: Barrier) -> None:
        while waiting:
            checkpoint()
            ready = (node for node in waiting if all(map(self._has_value, node.children)))
            node = next((each for each in ready if not self._is_blocked(each, barrier)), waiting[0])
            names = (*self._live_names(node, barrier), *(name for name in node.held_by if name not in self._shared))
            dest = next((name for name in names if self._is_free(name, node.children)), None) or self._new_temporary()
            assert node.op
            value = Op(node.op, self._take(node.children, node.op.loads))
            self._set(dest, node)
            self.code.append(New(Kind.ASSIGN, dest, (value,)))
            waiting.remove(node)

    def _live_names(self, node: Node, barrier: Barrier) -> list[str]:
        """A shared variable must not get its value before the last barrier that could see the old one."""
        names = (
            name for name in node.held_by if (barrier.wanted if name in self._shared else self._final).get(name) is node
        )
        return sorted(names, key=is_temporary)

    def _is_blocked(self, node: Node, barrier: Barrier) -> bool:
        names = self._live_names(node, barrier)
        return bool(names) and not any(self._is_free(name, node.children) for name in names)

    def _is_free(self, name: str, last_uses: tuple[Node, ...] = ()) -> bool:
        held = self._holds.get(name)
        return held is None or held.role is Role.CONSTANT or self._uses[held] == last_uses.count(held)

    def _make_copies(self, wanted: dict[str, Node]) -> None:
        missing = [name for name, node in wanted.items() if self._holds.get(name) is not node]
        while missing:
            name = next((each for each in missing if not self._is_last_holder(each)), missing[0])
            self._save(name)
            self.code.append(New(Kind.ASSIGN, name, (self._operand(wanted[name]),)))
            self._set(name, wanted[name])
            missing.remove(name)
        self._uses.subtract(wanted.values())

    def _run(self, barrier: Barrier) -> None:
        if barrier.at is None:
            return
        instr = self._instrs[barrier.at]
        operands = self._take(barrier.operands or (), instr.kind is Kind.STORE)
        for name in sorted(self._holds.keys() & {*barrier.changed, instr.dest}):
            self._save(name)
            self._set(name, None)
        if barrier.operands is None:
            self.code.append(New(Kind.UNREAD, copy_of=barrier.at))
        else:
            test = instr.args[0] if instr.kind is Kind.BRANCH else None
            args = (Op(test.op, operands),) if isinstance(test, Op) and is_comparison(test) else operands
            self.code.append(New(instr.kind, instr.dest, args, instr.targets, instr.name, copy_of=barrier.at))
        self._reveal(barrier.revealed)
        if instr.dest and barrier.result:
            self._set(instr.dest, barrier.result)

    def _is_last_holder(self, name: str) -> bool:
        return not self._is_free(name) and self._holders[self._holds[name]] == [name]

    def _save(self, name: str) -> None:
        """Keep a value that is still needed, before the only variable that holds it is changed."""
        if self._is_last_holder(name):
            self.code.append(New(Kind.ASSIGN, temporary := self._new_temporary(), (name,)))
            self._set(temporary, self._holds[name])

    def _reveal(self, leaves: dict[str, Node]) -> None:
        for name, leaf in leaves.items():
            self._set(name, leaf)

    def _set(self, name: str, node: Node | None) -> None:
        if name in self._holds:
            self._holders[self._holds.pop(name)].remove(name)
        if node:
            self._holds[name] = node
            self._holders.setdefault(node, []).append(name)

    def _has_value(self, node: Node) -> bool:
        return node.role is Role.CONSTANT or node in self._holders

    def _operand(self, node: Node) -> Expr:
        return node.value if node.role is Role.CONSTANT else self._holders[node][0]

    def _take(self, nodes: tuple[Node, ...], accesses_memory: bool) -> tuple[Expr, ...]:
        self._uses.subtract(nodes)
        operands = list(map(self._operand, nodes))
        if accesses_memory and operands and not isinstance(operands[0], str):  # there is no `*&a`
            if not self._holders.get(nodes[0]):
                self.code.append(New(Kind.ASSIGN, temporary := self._new_temporary(), (operands[0],)))
                self._set(temporary, nodes[0])
            operands[0] = self._holders[nodes[0]][0]
        return tuple(operands)


def _count_uses(dag: Dag) -> Counter[Node]:
    """A node that nothing live depends on has none, and is dead code."""
    uses = Counter(node for each in dag.barriers for node in (*each.wanted.values(), *(each.operands or ())))
    for node in reversed(dag.nodes):
        if uses[node] and node.role is Role.OPERATION:
            uses.update(node.children)
    return uses
