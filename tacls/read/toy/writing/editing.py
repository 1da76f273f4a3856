"""Removes, replaces and copies whole statements in the text of a toy function, so that the result is still C."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence

from tacls.read.parsing.grammar import Node
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.toy.lowering.function import Statement, ToyFunction, inside
from tacls.read.toy.syntax.lexing import is_spliced
from tacls.read.toy.syntax.pieces import HEADS, LABELS
from tacls.read.toy.writing.frozen import require_whole_invocations
from tacls.read.writing.text_changes import GAP, Splice, Splicer
from tacls.represent.ir.edits import Unspellable
from tacls.represent.ir.operators import NEGATED
from tacls.represent.ir.program import Unit
from tacls.represent.text.source import Span, span_in


class StatementEditor:
    def __init__(self, splicer: Splicer, unit: Unit) -> None:
        assert isinstance(unit.function, ToyFunction)
        self.splicer, self.unit, self.function = splicer, unit, unit.function
        self.statements = inside(unit.function.body)  # parents first
        self.parents: dict[Statement, Statement | None] = dict.fromkeys(unit.function.body)
        self.owners: dict[int, Statement] = {}  # by piece
        self.gone: set[int] = set()  # pieces
        self._removed: set[Statement] = set()
        self._unbraced: dict[Statement, tuple[Statement, ...]] = {}  # what stands in the place of an `if`
        splicer.frozen.update(span.shifted(unit.line) for span in self.function.frozen())
        splicer.unwritten_words.update(word for _, each in self.function.invocations for word in each.words)
        for statement in self.statements:
            self.parents |= dict.fromkeys(statement.children, statement)
            self.owners[statement.first] = statement
            if statement.kind == "do":
                self.owners[statement.last - 1] = statement

    def span(self, first: int, last: int | None = None) -> Span:
        require_whole_invocations(self.function, first, first if last is None else last)
        return self.function.piece_span(first, last).shifted(self.unit.line)

    def release(self, span: Span) -> None:
        """This text goes as a whole, so the invocations in it may go too."""
        inner, expansions = span.shifted(-self.unit.line), self.function.expansions()
        for each in expansions[bisect_left(expansions, inner[:2]) : bisect_left(expansions, inner[2:])]:
            if each not in self.function.fixed:
                self.splicer.frozen.discard(each.shifted(self.unit.line))

    def splice(self, piece: int, splices: Sequence[Splice]) -> None:
        found, line = self.function.pieces[piece]
        for start, end, text in splices:
            self.splicer.replace(span_in(found.tokens.text, line + self.unit.line, start, end), text)

    def is_in_block(self, statement: Statement) -> bool:
        parent = self.parents[statement]
        return parent is None or parent.kind == "open"

    def siblings(self, statement: Statement) -> tuple[Statement, ...]:
        parent = self.parents[statement]
        return parent.children if parent else self.function.body

    @property
    def indent_unit(self) -> str:
        """One level of the function's own indentation."""
        first = self.function.piece_span(self.function.body[0].first).shifted(self.unit.line)
        head = self.splicer.indentation(self.unit.line)
        own = self.splicer.indentation(first.line).removeprefix(head) if self.splicer.starts_line(first) else ""
        return own or "    "

    def replace_with_rows(self, statement: Statement, rows: list[str], needs_braces: bool, indent: str = "") -> None:
        """`indent` is what another edit adds to the statement's own line."""
        text = self.laid_out(statement, rows, needs_braces).replace("\n", "\n" + indent)
        self.splicer.replace(self.span(statement.first, statement.last), text or GAP)

    def laid_out(self, statement: Statement, rows: list[str], needs_braces: bool) -> str:
        """The rows as they are written where the statement starts."""
        span = self.span(statement.first)
        if needs_braces:
            rows = ["{", *(self.indent_unit + row for row in rows), "}"]
        return ("\n" + self.splicer.indentation(span.line)).join(rows)

    def has_directive(self, first_line: int, last_line: int) -> bool:
        return any(line.lstrip().startswith("#") for line in self.splicer.source.lines[first_line : last_line + 1])

    def remove(self, statement: Statement) -> None:
        if statement.kind in LABELS and not self.is_in_block(statement):
            return  # braces in its place would take that of the statement after it
        self.gone.update(range(statement.first, statement.last + 1))
        if statement.kind == "open" and not self.is_in_block(statement):
            for child in statement.children:
                self.remove(child)
        else:
            self._removed.add(statement)
            text = GAP if self.is_in_block(statement) else "{}"
            self.release(span := self.span(statement.first, statement.last))
            self.splicer.replace(span, text)

    def require_no_entry(self, statement: Statement, has_its_switch: bool = False) -> None:
        """Code that a test skips may still be jumped into."""
        if statement.kind == "label" or (statement.kind == "case" and not has_its_switch):
            raise Unspellable
        for child in statement.children:
            self.require_no_entry(child, has_its_switch or statement.kind == "switch")

    def keep_arm(self, statement: Statement, arm: Statement | None) -> None:
        """Replace an `if` by one of its arms."""
        for other in statement.children:
            if other is not arm:
                self.require_no_entry(other)
                self.release(self.span(other.first, other.last))
        if arm is None:
            self.remove(statement)
            return
        self.gone.update(range(statement.first, arm.first), range(arm.last + 1, statement.last + 1))
        whole, kept = self.span(statement.first, statement.last), self.span(arm.first, arm.last)
        kinds = {child.kind for child in arm.children}
        if arm.kind == "open" and self.is_in_block(statement) and "declare" not in kinds:
            opening, closing = self.span(arm.first), self.span(arm.last)
            self.splicer.remove(whole._replace(end_line=opening.end_line, end_column=opening.end_column))
            self.splicer.remove(whole._replace(line=closing.line, column=closing.column))
            lines = self.splicer.source.lines
            within = [number for number in range(opening.line + 1, closing.line) if not is_spliced(lines[number - 1])]
            self.splicer.dedent(within, self.splicer.indentation(whole.line))
            self._unbraced[statement] = arm.children
            return
        self.splicer.replace(whole._replace(end_line=kept.line, end_column=kept.column), "")
        if arm.last < statement.last:
            self.splicer.remove(whole._replace(line=kept.end_line, column=kept.end_column))
        # What is left stands where the `if` stood.
        self.parents[arm] = self.parents[statement]
        self._unbraced[statement] = (arm,)

    def finish(self) -> None:
        """Before C23, a label needs a statement after it, and a declaration does not count."""
        if self._removed or self._unbraced:
            blocks = (each.children for each in self.statements if each.kind == "open" and each.first not in self.gone)
            for block in (self.function.body, *blocks):
                left = self._left_of(block)
                for label, following in zip(left, [*left[1:], None], strict=False):
                    is_bare = following is None or following.kind == "declare"
                    if label.kind in LABELS and is_bare and label.last + 1 in self.gone:
                        span = self.span(label.first)
                        self.splicer.insert(span.end_line, span.end_column, ";")

    def _left_of(self, block: Sequence[Statement]) -> list[Statement]:
        left = (each for each in block if each not in self._removed)
        return [
            inner
            for each in left
            for inner in (self._left_of(self._unbraced[each]) if each in self._unbraced else [each])
        ]


def unbraced(statement: Statement) -> tuple[Statement, ...]:
    return statement.children if statement.kind in ("open", "labelled") else (statement,)


class Copier:
    """Writes statements again, as rows of text, with other words for some names. Comments stay with the original."""

    def __init__(self, function: ToyFunction, indent: str, renamed: Mapping[Span, str] | None = None) -> None:
        self._function, self._indent, self._renamed = function, indent, renamed or {}

    def text(self, piece: int, part: Node | None = None) -> str:
        """A piece or a part of it, on one line."""
        tokens, text = self._function.pieces[piece][0].tokens, ""
        first, last = (part.first, part.last) if part else (0, len(tokens.words) - 1)
        for at in range(first, last + 1):
            if not tokens.is_written(at):
                raise Unspellable
            gap = " " * (at > first and tokens.starts[at] > tokens.ends[at - 1] and tokens.words[at] not in (",", ")"))
            text += gap + self._renamed.get(self._function.token_span(piece, at), tokens.words[at])
        return text

    def braced(self, head: str, rows: list[str]) -> list[str]:
        return [f"{head} {{".lstrip(), *(self._indent + row for row in rows), "}"]

    def rows(self, statements: Sequence[Statement]) -> list[str]:
        return [row for statement in statements for row in self.rows_of(statement)]

    def rows_of(self, statement: Statement) -> list[str]:
        kind = statement.kind
        if kind == "open":
            return self.braced("", self.rows(statement.children))
        arms = [self.rows(unbraced(child)) for child in statement.children]
        if kind == "if":
            return self.branching(statement, *arms)
        if kind in (*HEADS, "do"):
            return self.with_body(statement, arms[0])
        # A declaration cannot follow a label, and nor can the end of a block.
        is_bare = kind in LABELS and self._function.pieces[statement.first + 1][0].kind in ("declare", "close")
        return [self.text(statement.first) + ";" * is_bare]

    def with_body(self, statement: Statement, body: list[str]) -> list[str]:
        """A loop or a switch."""
        rows = self.braced(self.text(statement.first), body)
        return [*rows[:-1], f"}} {self.text(statement.last - 1)};"] if statement.kind == "do" else rows

    def branching(self, statement: Statement, then: list[str], otherwise: Sequence[str] = ()) -> list[str]:
        if otherwise and not then:
            return self.braced(f"if ({self._negated(statement.first)})", list(otherwise))
        rows = self.braced(self.text(statement.first), then)
        if not otherwise:
            return rows
        outermost = [row for row in otherwise[1:] if not row.startswith((self._indent, "}"))]
        if otherwise[0].startswith("if") and otherwise[0][2:3] in " (" and not outermost:
            return [*rows[:-1], "} else " + otherwise[0], *otherwise[1:]]
        return [*rows[:-1], *self.braced("} else", list(otherwise))]

    def _negated(self, piece: int) -> str:
        """Only an equality can be turned round: with a NaN, `a < b` and `a >= b` are both false."""
        found = self._function.pieces[piece][0]
        test = found.node.nodes[0]
        if test.kind == "binary" and (symbol := found.tokens.words[test.leaves[0]]) in ("==", "!="):
            return f" {NEGATED[BY_SYMBOL[symbol]].symbol} ".join(self.text(piece, side) for side in test.nodes)
        return f"!({self.text(piece, test)})"
