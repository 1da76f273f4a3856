"""Writes the statements of a toy function again, as rows of text, with other words for some of its names."""

from collections.abc import Mapping, Sequence

from tacls.read.parsing.grammar import Node
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.read.toy.lowering.function import Statement, ToyFunction
from tacls.read.toy.syntax.pieces import HEADS, LABELS
from tacls.read.toy.writing.editing import StatementEditor
from tacls.read.writing.text_changes import GAP
from tacls.represent.ir.operators import NEGATED
from tacls.represent.text.source import Span


def inside(statements: Sequence[Statement]) -> list[Statement]:
    """The statements and all within them."""
    found = list(statements)
    for statement in found:
        found += statement.children
    return found


def unbraced(statement: Statement) -> tuple[Statement, ...]:
    return statement.children if statement.kind in ("open", "labelled") else (statement,)


def indent_unit(editor: StatementEditor) -> str:
    """One level of the function's own indentation."""
    function = editor.function
    first, head = editor.span(function.body[0].first), editor.splicer.indentation(editor.unit.line)
    own = editor.splicer.indentation(first.line).removeprefix(head) if editor.splicer.starts_line(first) else ""
    return own or "    "


def replace_with_rows(
    editor: StatementEditor, statement: Statement, rows: list[str], needs_braces: bool, indent: str = ""
) -> None:
    """`indent` is what another edit adds to the statement's own line."""
    text = laid_out(editor, statement, rows, needs_braces).replace("\n", "\n" + indent)
    editor.splicer.replace(editor.span(statement.first, statement.last), text or GAP)


def laid_out(editor: StatementEditor, statement: Statement, rows: list[str], needs_braces: bool) -> str:
    """The rows as they are written where the statement starts."""
    span = editor.span(statement.first)
    if needs_braces:
        rows = ["{", *(indent_unit(editor) + row for row in rows), "}"]
    return ("\n" + editor.splicer.indentation(span.line)).join(rows)


class Copier:
    """Comments are not copied: they stay with the original."""

    def __init__(self, function: ToyFunction, indent: str, renamed: Mapping[Span, str] | None = None) -> None:
        self._function, self._indent, self._renamed = function, indent, renamed or {}

    def text(self, piece: int, part: Node | None = None) -> str:
        """A piece or a part of it, on one line."""
        tokens, text = self._function.pieces[piece][0].tokens, ""
        first, last = (part.first, part.last) if part else (0, len(tokens.words) - 1)
        for at in range(first, last + 1):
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
        if kind == "do":
            return [*self.braced("do", arms[0])[:-1], f"}} {self.text(statement.last - 1)};"]
        if kind in HEADS:
            return self.braced(self.text(statement.first), arms[0])
        # A declaration cannot follow a label, and nor can the end of a block.
        is_bare = kind in LABELS and self._function.pieces[statement.first + 1][0].kind in ("declare", "close")
        return [self.text(statement.first) + ";" * is_bare]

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
