"""Each use of a value: it has a definition, of the type that the use states, on every path to the use."""

from collections.abc import Sequence
from itertools import pairwise

from tacls.read.llvm.checking.blocks import Edges
from tacls.read.llvm.checking.names import report_undefined
from tacls.read.llvm.checking.report import Related, Report
from tacls.read.llvm.module import Module
from tacls.read.llvm.rows import Row, Use
from tacls.read.llvm.syntax.names import Name
from tacls.read.llvm.syntax.types import Type, same
from tacls.read.parsing.grammar import Mistake
from tacls.represent.control_flow.dominators import DominatorTree
from tacls.support import limits
from tacls.support.caching import Memo, lazy
from tacls.support.words import shortened

_MOST_STEPS = 8


class Uses:
    def __init__(self, report: Report, rows: Sequence[Row], edges: Edges, module: Module) -> None:
        self._report, self._body, self._rows, self._edges, self._module = report, report.body, rows, edges, module
        head = self._body.statements[0].declaration
        types = [each.type for each in head.parameters] if head else []
        self._parameters = dict(zip(self._body.parameters, types, strict=True))
        self._defined_twice = {name.text for _, name in self._body.redefinitions}
        self._paths: Memo[int, dict[int, int]] = Memo(self._paths_around)

    def check(self) -> None:
        """Nearly every use is right, so this loop only makes sure of that, and leaves the rest to `_check_closely`."""
        body, rows = self._body, self._rows
        definitions, block_of, block_named = body.definitions, body.block_of, body.block_named
        keys, extents = [row.key for row in rows], self._extents
        for position, row in enumerate(rows):
            for use in row.uses:
                name, key, edge, _, _ = use
                source = definitions.get(name)
                if source and keys[source] == key and name not in block_named:
                    home, block = block_of[source], block_named.get(edge, 0) if edge else block_of[position]
                    if (source < position or edge) if home == block else extents[block].start in extents[home]:
                        continue
                self._check_closely(position, use)

    @lazy
    def _extents(self) -> list[range]:
        """By block: where it and all that it dominates come in the dominator tree's preorder."""
        found, starts, count = [range(-1, -1)] * len(self._body.blocks), [], 0
        for block, entering in self._tree.walk() if found else ():
            if entering:
                starts.append(count)
                count += 1
            else:
                found[block] = range(starts.pop(), count)
        return found

    def _check_closely(self, position: int, use: Use) -> None:
        name = use.name
        source = self._body.definitions.get(name)
        if name in self._defined_twice:
            return
        if source is None or name in self._body.block_named:
            if use.type or name not in self._module.types:
                report_undefined(self._report, position, Name(name, use.range), wants_label=False)
            return
        type = self._rows[source].type if source else self._parameters[name]
        if type and use.type:
            self._compare_types(position, use, type)
        if source:
            self._check_dominance(position, use, source)

    def _compare_types(self, position: int, use: Use, type: Type) -> None:
        assert use.type
        if not same(type, use.type, self._module.types):
            name, actual = shortened(use.name), shortened(type.text)
            message = f"{name} is {actual}, but it is used here as {shortened(use.type.text)}{_advice(type, use.type)}"
            related = self._report.definition(use.name, f"{name} is defined here, as {actual}")
            self._report.add(position, Mistake(message, use.range, "type-error"), [related])

    @lazy
    def _tree(self) -> DominatorTree:
        return DominatorTree(self._edges.successors, 0)

    def _check_dominance(self, position: int, use: Use, source: int) -> None:
        """A φ-function uses a value at the end of the block that it comes from. Code that never runs may use any."""
        body = self._body
        home, block = body.block_of[source], body.block_named.get(use.edge) if use.edge else body.block_of[position]
        is_invoke = body.statements[source].is_terminator
        if block is None or (home == block and (use.edge or source < position)):
            return
        if not self._edges.are_blocks_known or block not in self._tree.idom:
            return
        if home == block:
            self._report_too_early(position, use, source)
        elif not self._tree.dominates(home, block):
            self._report_path(position, use, home, block)
        elif is_invoke and (instruction := body.statements[source].instruction) and instruction.opcode == "invoke":
            normal = body.block_named.get(instruction.labels[0].text)
            if normal is not None and not self._tree.dominates(normal, block):
                why = "An invoke gives its result only on the edge to its first label"
                self._add(position, use, f"{shortened(use.name)} has no value here if the call unwinds. {why}")

    def _add(self, position: int, use: Use, message: str, steps: Sequence[Related] = ()) -> None:
        definition = self._report.definition(use.name, f"{shortened(use.name)} is defined here")
        self._report.add(position, Mistake(message, use.range, "undominated-use"), [definition, *steps])

    def _report_too_early(self, position: int, use: Use, source: int) -> None:
        where = "in its own definition, which only a phi may do" if source == position else "above its definition"
        self._add(position, use, f"{shortened(use.name)} is used {where}, so the definition does not dominate this use")

    def _report_path(self, position: int, use: Use, home: int, block: int) -> None:
        called, steps = self._report.block, []
        place = f"the end of {called(block)}, where this phi takes it" if use.edge else "this use"
        message = f"{shortened(use.name)} is defined in {called(home)}, which does not dominate {place}"
        if home in self._paths or len(self._paths) < limits.LLVM_PATHS:
            path, earlier = [block], self._paths[home]
            while path[-1]:
                path.append(earlier[path[-1]])
            path.reverse()
            names = [*map(called, path)]
            names[2 : 2 - _MOST_STEPS] = ["…"] * (len(names) > _MOST_STEPS)
            message += f": the path {' → '.join(names)} gets there without it"
            for source, target in pairwise(path):
                if len(self._edges.successors[source]) > 1:
                    text = f"the path that skips the definition goes to {called(target)} here"
                    steps.append((self._body.blocks[source].positions[-1], None, text))
        self._add(position, use, message, steps[-4:])

    def _paths_around(self, avoided: int) -> dict[int, int]:
        """For each block that can be reached without this one, the block before it on a shortest path."""
        earlier, pending = {0: 0}, [0]
        for block in pending:
            for target in self._edges.successors[block]:
                if target != avoided and target not in earlier:
                    earlier[target] = block
                    pending.append(target)
        return earlier


def _advice(actual: Type, wanted: Type) -> str:
    if actual.kind == "pointer" and wanted.kind in ("integer", "float"):
        return ". It is an address: load the value first"
    if actual.kind == wanted.kind == "integer":
        how = "zext or sext" if actual.count < wanted.count else "icmp ne" if wanted.count == 1 else "trunc"
        return f". Convert it with {'zext' if actual.count == 1 else how}"
    conversions = {("integer", "float"): "sitofp", ("float", "integer"): "fptosi"}
    conversions["float", "float"] = "fpext" if actual.count < wanted.count else "fptrunc"
    opcode = conversions.get((actual.kind, wanted.kind))
    return f". Convert it with {opcode}" if opcode else ""
