"""Lowers the statements of one line, and their operands. Each kind of statement has a method of the same name."""

from typing import Any

from tacls.read.parsing.grammar import Mistake, Node, Tokens, ungrouped
from tacls.read.parsing.literals import number_value, unquoted, wrapped
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.tac.habits import Habits
from tacls.represent.ir.expressions import Address, Const, Expr, Named, Op, const
from tacls.represent.ir.instructions import INDIRECT, Instr, Kind, Place, Range
from tacls.represent.ir.library import BRING_FLOATS
from tacls.represent.ir.operators import ELEMENT, LOAD, ROW
from tacls.represent.ir.values import Char, Member

BINARY = {"and": "&&", "or": "||", "xor": "^", "mod": "%", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">=", "=": "=="}
UNARY = {"-": "neg", "minus": "neg", "uminus": "neg", "!": "!", "not": "!", "~": "~", "*": "load"}
UNARY |= {"inttofloat": "float", "inttoreal": "float"}
TYPES = {"double": "float", "real": "float"}
_ROW_BITS = 20
_NOT_INTEGER = {"float", "float32", "char", "bits2float"}

SKIP = " skip"  # the label after `if c return x`; made unique when the function is put together
_VALUE = " value"  # holds what is read or returned on its way to memory
_NEGATIVE = ("iffalse", "if_false", "ifnot", "ifz")


class Statements:
    instrs: list[Instr]
    _statement: Node

    def __init__(self, tokens: Tokens, bits: int, typed_values: bool) -> None:
        self.tokens = tokens
        self._bits = bits
        self._typed_values = typed_values
        self._places: list[Place] = []
        self.non_integers = False
        self.nested = False  # an operand turned out to have operators of its own
        self.habits = Habits()

    def word(self, position: int) -> str:
        return self.tokens.words[position].lower()

    def take_places(self) -> tuple[Place, ...]:
        places, self._places = tuple(self._places), []
        return places

    def placed(self, expr: Expr, item: Node | int) -> Expr:
        if self.tokens.is_written(item):
            self._places.append((expr, *self.tokens.range(item)))
        return expr

    def is_operand(self, node: Node) -> bool:
        """Whether it can stand beside an operator: a name, a literal, `&y`, `*p` or `a[i]`."""
        node = ungrouped(node)
        if node.kind in ("element", "member", "access"):
            return all(map(self._is_simple, node.nodes))
        if node.kind == "unary" and self.word(node.first) == "&":
            return self.is_operand(node.nodes[0])
        if node.kind == "unary" and self.word(node.first) == "*":
            return self._is_simple(node.nodes[0]) or self._is_displaced(node)
        return self._is_simple(node)

    def _is_displaced(self, node: Node) -> bool:
        """Whether it is `*(p + 4)` or `*(p - 4)`, which mean `p[4]` and `p[-4]`."""
        if node.kind != "unary" or self.word(node.first) != "*" or ungrouped(node.nodes[0]).kind != "binary":
            return False
        inner = ungrouped(node.nodes[0])
        (base, offset), sign = inner.nodes, self.word(inner.leaves[0])
        fits = sign == "+" or (sign == "-" and self.word(offset.first).isdecimal())
        return base.kind == "variable" and fits and self._is_simple(offset)

    def _is_simple(self, node: Node) -> bool:
        node = ungrouped(node)
        signed = node.kind == "unary" and self.word(node.first) in "+-" and node.last == node.first + 1
        return node.kind in ("variable", "literal") or (signed and self.tokens.kinds[node.last] == "NUMBER")

    def operand(self, node: Node) -> Expr:
        self.nested |= not self.is_operand(node)
        return self.value(node)

    def value(self, node: Node) -> Expr:
        """An operand, or one operator applied to operands."""
        node = ungrouped(node)
        words = self.tokens.words
        if node.kind == "variable":
            return self.placed(words[node.first], node)
        if node.kind == "literal" and self.tokens.kinds[node.first] == "NULL":
            return self.placed(Named(words[node.first], const(0)), node)
        if self._is_simple(node):
            return self.placed(self._literal(node), node)
        if node.kind in ("element", "member") or self._is_displaced(node):
            return self.placed(Op(ELEMENT, self.address(node)), node)
        if node.kind == "binary":
            symbol, left = self.word(node.leaves[0]), node.nodes[0]
            if symbol == "**" and left.kind == "unary" and not self.is_operand(left):
                raise Mistake("Expected brackets, to show which operator comes first", self.tokens.range(node))
            return self.placed(Op(BY_SYMBOL[BINARY.get(symbol, symbol)], tuple(map(self.operand, node.nodes))), node)
        if node.kind == "cast":
            return self.unary(TYPES.get(self.word(node.first + 1), self.word(node.first + 1)), node.nodes[0], node)
        if node.kind == "apply":
            self.nested = True
            return self.call_result(node)
        symbol, inner = self.word(node.first), ungrouped(node.nodes[0])
        if symbol == "&":
            if inner.kind == "element" and len(inner.nodes) == 1:
                return self.placed(Op(ROW, (*self.address(inner), const(1))), node)
            if inner.kind != "variable":
                raise Mistake("Expected a variable after '&'", self.tokens.range(inner))
            return self.placed(Address(words[inner.first]), node)
        if symbol == "**":
            self.nested |= not self._is_simple(inner)
            return self.placed(Op(LOAD, (Op(LOAD, (self.value(inner),)),)), node)
        return self.operand(inner) if symbol == "+" else self.unary(UNARY[symbol], inner, node)

    def unary(self, op: str, inner: Node, whole: Node) -> Expr:
        if op == "string":
            raise Mistake("There is no conversion to string", self.tokens.range(whole))
        self.non_integers |= op in _NOT_INTEGER
        return self.placed(Op(BY_SYMBOL[op], (self.operand(inner),)), whole)

    def address(self, node: Node) -> tuple[Expr, ...]:
        """The operands of `a[i]`, `a[i][j]`, `p.x` or `*p`."""
        words = self.tokens.words
        self.nested |= not self.is_operand(node)
        if self._is_displaced(node):
            self.habits.element = "*({} + {})"
            inner = ungrouped(node.nodes[0])
            base, offset = inner.nodes
            if self.word(inner.leaves[0]) == "+":
                return self.value(base), self.value(offset)
            return self.value(base), const(-int(self._literal(offset).value))
        if node.kind == "unary":
            return (self.value(node.nodes[0]),)
        if node.kind == "member":
            first, *index = map(self.value, node.nodes) if node.nodes else [self.placed(words[node.first], node.first)]
            return first, (index[0] if index else const(Member(words[node.last])))
        self.habits.element = "{}[{}]"
        array = self.placed(words[node.first], node.first)
        *rows, last = map(self.value, node.nodes)
        # The text does not say how long a row is, so rows lie far apart.
        row_bits = min(self._bits // (len(rows) + 1), _ROW_BITS)
        for depth, row in enumerate(rows):
            array = Op(ROW, (array, row, const(1 << row_bits * (len(rows) - depth))))
        return array, last

    def _literal(self, node: Node) -> Const:
        kind, text = self.tokens.kinds[node.last], "".join(self.tokens.words[node.first : node.last + 1])
        value: int | float | str
        if kind in ("NUMBER", "IMMEDIATE"):
            self.habits.immediate = "#" if kind == "IMMEDIATE" else ""
            value = wrapped(number_value(text.lstrip("#"), self.tokens.range(node)), self._bits)
        elif kind in ("STRING", "CHARACTER"):
            value = unquoted(text)
            value = Char(ord(value)) if kind == "CHARACTER" and len(value) == 1 else value
        else:
            value = text.lower() == "true" if self._typed_values else int(text.lower() == "true")
        self.non_integers |= type(value) is not int
        return const(value)

    def lower(self, node: Node) -> list[Instr]:
        self.instrs, self._statement, self.nested = [], node, False
        getattr(self, "_" + node.kind)(node)
        return self.instrs

    def emit(self, kind: Kind, dest: int | str | None = None, args: tuple[Expr, ...] = (), **fields: Any) -> None:
        """`dest` is a token position, or a made-up name."""
        if isinstance(dest, int):
            fields["dest_range"] = self._place_of(dest)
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
                self.habits.number = "({})" if node.last > node.first else "{}"
        names = tuple(
            (word.lstrip("0") or "0") if word and word.isdecimal() else word and word.lstrip("#") for word in words
        )
        return {"targets": names, "target_ranges": tuple(map(self._place_of, positions))}

    def _label(self, node: Node) -> None:
        keyword = self.tokens.words[node.last] != ":" or len(node.leaves) == 3
        position = node.first + keyword
        text, (start, end) = self.tokens.text, self.tokens.range(node)
        name_start, name_end = self.tokens.range(position)
        self.habits.label = text[start:name_start] + "{}" + text[name_end:end]
        self.emit(Kind.LABEL, name=self.tokens.words[position].lstrip("#"), name_range=self._place_of(position))

    def _assign(self, node: Node) -> None:
        self.habits.assign = "".join(self.tokens.words[leaf] for leaf in node.leaves[1:])
        self._compute(node.first, node.nodes[0])

    def _compute(self, dest: int | str, value: Node) -> None:
        value = ungrouped(value)
        if value.kind in ("apply", "stack_call", "opaque", "phi"):
            getattr(self, "_" + value.kind)(value, dest)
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
        """The value of a call that stands inside an expression."""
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
        self.habits.goto = self.tokens.words[node.first]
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
        if not negated:
            self.habits.if_true = keyword
        elif self.word(node.first) != "if" or " " in keyword:  # `if !c` has no word for it
            self.habits.if_false = keyword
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
        if gotos:
            self.habits.goto = self.habits.goto_after_if = gotos[0]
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
