"""Lowers the statements of one line: each rule of the grammar has a method of the same name."""

from typing import Any

from tacls.read.parsing.grammar import Mistake, Node, ungrouped
from tacls.read.tac.reading.operands import TYPES, Operands
from tacls.represent.ir.expressions import Expr, Op, const
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind, Range
from tacls.represent.ir.library import BRING_FLOATS
from tacls.represent.ir.operators import ELEMENT, LOAD

SKIP = " skip"  # the label after `if c return x`; made unique when the function is put together
_VALUE = " value"  # holds what is read or returned on its way to memory
_NEGATIVE = ("iffalse", "if_false", "ifnot", "ifz")


class Statements(Operands):
    instrs: list[Instr]
    _statement: Node

    def lower(self, node: Node) -> list[Instr]:
        self.instrs, self._statement, self.nested = [], node, False
        getattr(self, "_" + node.kind)(node)
        return self.instrs

    def emit(self, kind: Kind, dest: int | str | None = None, args: tuple[Expr, ...] = (), **fields: Any) -> None:
        """`dest` is a token position, or a made-up name."""
        if isinstance(dest, int):
            fields["dest_range"] = self.tokens.range(dest) if self.tokens.is_written(dest) else None
            dest = self.tokens.words[dest]
        self.non_integers |= kind is Kind.CALL and fields["name"] in BRING_FLOATS
        fields.setdefault("range", self.tokens.range(self._statement))
        self.instrs.append(Instr(kind, dest, args, text=self.tokens.text, places=self.take_places(), **fields))

    def named(self, position: int) -> dict[str, Any]:
        return {"name": self.tokens.words[position], "name_range": self._place_of(position)}

    def _place_of(self, position: int | None) -> Range | None:
        return self.tokens.range(position) if position is not None and self.tokens.is_written(position) else None

    def targets(self, *nodes: Node | None) -> dict[str, Any]:
        positions = [node and node.first + (node.last > node.first) for node in nodes]
        words = [None if position is None else self.tokens.words[position] for position in positions]
        for node, word in zip(nodes, words, strict=True):
            if node and word and word.isdecimal():
                self.habits["number"] = "({})" if node.last > node.first else "{}"
        names = tuple(
            (word.lstrip("0") or "0") if word and word.isdecimal() else word and word.lstrip("#") for word in words
        )
        return {"targets": names, "target_ranges": tuple(map(self._place_of, positions))}

    def _label(self, node: Node) -> None:
        keyword = self.tokens.words[node.last] != ":" or len(node.leaves) == 3
        position = node.first + keyword
        text, (start, end) = self.tokens.text, self.tokens.range(node)
        name_start, name_end = self.tokens.range(position)
        self.habits["label"] = text[start:name_start] + "{}" + text[name_end:end]
        self.emit(Kind.LABEL, name=self.tokens.words[position].lstrip("#"), name_range=self._place_of(position))

    def _assign(self, node: Node) -> None:
        self.habits["assign"] = "".join(self.tokens.words[leaf] for leaf in node.leaves[1:])
        self._compute(node.first, node.nodes[0])

    def _compute(self, dest: int | str, value: Node) -> None:
        value = ungrouped(value)
        if value.kind == "apply":
            self._apply(value, dest)
        elif value.kind == "stack_call":
            self._stack_call(value, dest)
        elif value.kind == "opaque":
            self._opaque(value, dest)
        elif value.kind == "phi":
            self._phi(value, dest)
        elif value.kind in ("alloc", "undef"):
            self.emit(Kind[value.kind.upper()], dest, tuple(map(self.operand, value.nodes)))
        else:
            self.emit(Kind.ASSIGN, dest, (self.value(value),))

    def _store(self, node: Node) -> None:
        target, value = node.nodes
        stored: Expr = _VALUE
        if ungrouped(value).kind in ("apply", "stack_call", "opaque"):
            self._compute(_VALUE, value)
        else:
            stored = self.value(value)
        self.emit(Kind.STORE, None, (*self.address(target), stored))

    def _apply(self, node: Node, dest: int | str | None = None) -> None:
        args = tuple(map(self.operand, node.nodes))
        self.emit(Kind.CALL, dest, args, count=len(args), **self.named(node.first))

    def call_result(self, node: Node) -> Expr:
        outer = self.take_places()
        self._apply(node, name := f" call{node.first}")
        self._places += outer
        return name

    def _stack_call(self, node: Node, dest: int | str | None = None) -> None:
        if node.nodes:
            self._apply(node.nodes[0], dest)
            return
        if self.word(node.first) == INDIRECT.lower():
            self.emit(Kind.CALL, dest, (self.placed(self.tokens.words[node.last], node.last),), name=INDIRECT)
            return
        callee, *rest = (leaf for leaf in node.leaves[1:] if self.tokens.words[leaf] not in "(,)")
        count = self.count(rest[0], "the number of arguments") if rest else None
        self.emit(Kind.CALL, dest, count=count, **self.named(callee))

    def count(self, position: int, what: str) -> int:
        digits = self.tokens.words[position].lstrip("#")
        if not digits.isdecimal() or len(digits) > 18:
            raise Mistake(f"Expected a whole number for {what}", self.tokens.range(position))
        return int(digits)

    def _phi(self, node: Node, dest: int | str) -> None:
        args = tuple(self.operand(incoming.nodes[0]) for incoming in node.nodes)
        labels = [incoming.first for incoming in node.nodes if incoming.leaves]
        if 0 < len(labels) < len(args):
            raise Mistake("Name the block of every argument of phi, or of none", self.tokens.range(node))
        names = tuple(self.tokens.words[position] for position in labels)
        self.emit(Kind.PHI, dest, args, targets=names, target_ranges=tuple(map(self.tokens.range, labels)))

    def _push(self, node: Node) -> None:
        self.emit(Kind.PARAM, None, (self.value(node.nodes[0]),), name=self.word(node.first))

    def _pop(self, node: Node) -> None:
        self.emit(Kind.PARAM, None, (self.placed(self.tokens.words[node.last], node.last),), name="popparam")

    def _stack_cleanup(self, node: Node) -> None:
        """The call has taken its arguments already."""

    def _jump(self, node: Node) -> None:
        self.habits["goto"] = self.tokens.words[node.first]
        self.emit(Kind.GOTO if len(node.nodes) == 1 else Kind.CHOOSE, **self.targets(*node.nodes))

    def _choice(self, node: Node) -> None:
        self.emit(Kind.CHOOSE, **self.targets(node.nodes[1] if len(node.nodes) > 1 else None, node.nodes[0]))

    def _branch(self, node: Node) -> None:
        keyword, test = self.tokens.words[node.first], ungrouped(node.nodes[0])
        negated = keyword.lower() in _NEGATIVE
        while test.kind == "stated" or (test.kind == "unary" and self.word(test.first) in ("!", "not")):
            negated ^= self.word(test.first) != "true"
            keyword += " " + self.tokens.words[test.first] if test.kind == "stated" else ""
            test = ungrouped(test.nodes[0])
        if self.word(node.first) != "if" or not negated or " " in keyword:
            self.habits["unless" if negated else "if"] = keyword
        condition = self.value(test)
        if node.nodes[1].kind == "exit":
            targets = (SKIP, None) if negated else (None, SKIP)
            where = self.tokens.starts[node.first], self.tokens.starts[node.nodes[1].first]
            self.emit(Kind.BRANCH, None, (condition,), targets=targets, target_ranges=(None, None), range=where)
            self._statement = node.nodes[1]
            self._exit(node.nodes[1])
            self.instrs.append(Instr(Kind.LABEL, name=SKIP))
            return
        gotos = [self.tokens.words[leaf] for leaf in node.leaves if self.word(leaf) == "goto"]
        self.habits |= {"goto": gotos[0], "if-goto": gotos[0]} if gotos else {}
        taken, otherwise = node.nodes[1], node.nodes[2] if len(node.nodes) > 2 else None
        targets_ = self.targets(otherwise, taken) if negated else self.targets(taken, otherwise)
        self.emit(Kind.BRANCH, None, (condition,), **targets_)

    def _exit(self, node: Node) -> None:
        if self.word(node.first) in ("exit", "halt"):
            self.emit(Kind.HALT)
        else:
            self.emit(Kind.RETURN, None, tuple(map(self.value, node.nodes)))

    def _read(self, node: Node) -> None:
        target = ungrouped(node.nodes[0])
        if target.kind == "variable":
            self.emit(Kind.READ, target.first)
            return
        place = self.value(target)
        if not isinstance(place, Op) or place.op not in (ELEMENT, LOAD):
            raise Mistake(f"Expected a variable after {self.tokens.words[node.first]}", self.tokens.range(target))
        places = self.take_places()[:-1]
        self.emit(Kind.READ, _VALUE)
        self.emit(Kind.STORE, None, (*place.args, _VALUE))
        self.instrs[-1].places = places

    def _print(self, node: Node) -> None:
        # `write(x)` is a call instead if the file defines a function of that name.
        like_a_call = len(node.nodes) == 1 and node.nodes[0].kind == "group"
        args = tuple(map(self.value if len(node.nodes) == 1 else self.operand, node.nodes))
        self.emit(Kind.PRINT, None, args, **(self.named(node.first) if like_a_call else {}))

    def _free(self, node: Node) -> None:
        like_a_call = node.nodes[0].kind == "group"
        self.emit(Kind.FREE, None, (self.operand(node.nodes[0]),), **(self.named(node.first) if like_a_call else {}))

    def _nop(self, node: Node) -> None:
        self.emit(Kind.NOP)

    def _declare(self, node: Node) -> None:
        typed = node.nodes[0].first > node.first + 1
        type = TYPES.get(self.word(node.first + 1), self.word(node.first + 1)) if typed else ""
        self.non_integers |= type == "float"
        scope = "global " if self.word(node.first) == "global" else ""
        for declared in node.nodes:
            shape = "[]" if len(declared.leaves) > 1 else ""
            words = self.tokens.words[declared.first + 1 : declared.last + 1]
            sizes = tuple(const(int(word)) for word in words if word.isdecimal())
            sizes = sizes if len(sizes) == words.count("[") else ()
            self.emit(Kind.DECLARE, None, sizes, type=scope + type + shape, **self.named(declared.first))

    def _reserve(self, node: Node) -> None:
        size = self.count(node.last, "the size")
        scope = "global " if self.word(node.first) == "global_dec" else ""
        self.emit(Kind.DECLARE, type=scope, count=size, **self.named(node.first + 1))

    def _opaque(self, node: Node, dest: int | str | None = None) -> None:
        self.non_integers = True  # it may be what brings floats in
        args = tuple(self.placed(self.tokens.words[position], position) for position in node.leaves[1:])
        self.emit(Kind.OPAQUE, dest, args, **self.named(node.first))
