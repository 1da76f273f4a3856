"""Adds and removes whole statements, and keeps the separators, brackets and indentation around them right."""

from tacls.read.pseudo.nesting import CLOSERS, GROUPS, OPENERS, Statement, within
from tacls.read.pseudo.structure import Structure
from tacls.read.pseudo.words import label_of_block
from tacls.read.writing.text_changes import GAP, Splicer
from tacls.represent.ir.edits import Unspellable
from tacls.represent.text.source import Span, indentation

_AFTER_A_BODY = ("else", "elif", "nothing", *CLOSERS)
_HEADS = ("if", "elif", "else", "while", "for", "count", "repeat", "loop", "function", "label")
_BEFORE_A_BODY = ("nothing", *_HEADS, *OPENERS, *GROUPS)


class Editor:
    def __init__(self, text: Structure, splicer: Splicer) -> None:
        self.splicer, self.placed = splicer, text.placed
        self._text, self._words = text, text.words
        self._kinds = [*(each.piece.kind for each in self.placed), "nothing"]
        self.parents = dict(within(text.nesting.statements))
        self.gone: set[int] = set()  # pieces
        self._in_place_of: dict[Statement, list[Statement]] = {}
        self._without_arms: dict[Statement, set[int]] = {}
        self._added: dict[Statement, list[str]] = {}  # in front of it
        self._skipped: set[Statement] = set()
        self._written: dict[int, str] = {}  # in the place of a piece
        # C ends each statement with a semicolon. The WHILE language only puts one between two statements.
        ends = (at for at, kind in enumerate(self._kinds) if kind in ("simple", "return"))
        self._terminates = ";" in self._words and all(self._kinds[at + 1] == ";" for at in ends)

    def assignment(self, dest: str, value: str) -> str:
        sign = next((each for each in (":=", "←", "≔", "<-") if each in self._words), "=")
        return f"{dest} {sign} {value}"

    def add_before(self, statement: Statement, text: str) -> None:
        self._added.setdefault(statement, []).append(text)

    def remove(self, statement: Statement) -> None:
        """A labelled block stays, as `skip`, since the question and its answers refer to the label."""
        piece = self.placed[statement.first].piece
        if statement.kind == "simple" and self._has_labelled_block(statement.first):
            inside = (piece.tokens.starts[1], piece.tokens.ends[-2])
            self.splicer.replace(self.placed[statement.first].span_of(inside), "skip")
            self._skipped.add(statement)
        else:
            self._drop(range(statement.first, statement.last + 1))
            self._in_place_of[statement] = []

    def remove_arm(self, statement: Statement, arm: int) -> None:
        body = statement.bodies[arm]
        self._drop(range(statement.heads[arm], body[-1].last + 1))
        self._without_arms.setdefault(statement, set()).add(arm)
        if arm == 0:  # the next `elif` becomes the `if`
            old, new = (self.placed[head] for head in statement.heads[:2])
            self._drop(range(body[-1].last + 1, statement.heads[1]))
            self.splicer.replace(new.span_of(new.piece.tokens.range(0)), old.piece.tokens.words[0])

    def keep_only(self, statement: Statement, body: list[Statement]) -> None:
        """Put one arm of an `if` in the place of the whole."""
        if len(body) == 1 and body[0].kind in GROUPS and self._can_have_neighbours(statement):
            body = body[0].bodies[0]
        if not body:
            self.remove(statement)
            return
        first = min([body[0].first, *body[0].labels])
        self._drop(range(statement.first, first))
        self._drop(range(body[-1].last + 1, statement.last + 1))
        self._in_place_of[statement] = body
        self._dedent(range(first, body[-1].last + 1), self.placed[statement.first].margin)

    def _has_labelled_block(self, at: int) -> bool:
        tokens = self.placed[at].piece.tokens
        return tokens.kinds[-1] == "CLOSE_BLOCK" and bool(label_of_block(tokens.words[-1]))

    def _drop(self, pieces: range) -> None:
        if any(self._kinds[at] == "label" or self._has_labelled_block(at) for at in pieces):
            raise Unspellable
        self.gone.update(pieces)

    def _dedent(self, pieces: range, margin: int) -> None:
        starts = [self.placed[at] for at in pieces if self.placed[at].starts_line]
        excess = min((each.margin for each in starts), default=margin) - margin
        columns = {each.line: each.span.column for each in reversed(starts)}
        for line in range(starts[0].line, starts[-1].line + 1) if excess > 0 else ():
            text = self.splicer.source.lines[line]
            end = columns.get(line, len(indentation(text)))
            start = end - (excess // 8 if text[end - 1 : end] == "\t" else excess)
            if 0 <= start < end and not text[start:end].strip():
                self.splicer.overwrite(Span(line, start, line, end), "")

    def _can_have_neighbours(self, statement: Statement) -> bool:
        """Whether the body that it is in could hold another statement, with no new brackets."""
        parent = self.parents[statement]
        if parent is None or parent.is_closed or parent.kind == "function" or self._kinds[parent.first + 1] == "colon":
            return True
        return self.placed[statement.first].starts_line and not self._text.nesting.layout_may_mislead

    def finish(self) -> None:
        for owner in {self.parents[each] for each, left in self._in_place_of.items() if not left}:
            for body in owner.bodies if owner and owner.first not in self.gone else ():
                is_empty = all(self._in_place_of.get(each) == [] and each not in self._added for each in body)
                if body and is_empty and owner and self.placed[owner.first].piece.word != "{":
                    self._written[body[0].first] = self._empty_statement
        for statement, texts in self._added.items():
            self._insert(statement, texts)
        self._mend_separators()
        for at in self.gone | self._written.keys():
            follows_code = self._kinds[at] == ";" and (at - 1 in self._written or at - 1 not in self.gone)
            rest = (self.placed[each].piece.word for each in range(at, len(self.placed)) if each not in self.gone)
            keeps_space = follows_code and next(rest, "") != ")"
            self.splicer.replace(self.placed[at].span, self._written.get(at, "" if keeps_space else GAP))
        emptied = {self.placed[at].line for at in self.gone}
        emptied -= {each.line for at, each in enumerate(self.placed) if at not in self.gone or at in self._written}
        for number, line in self._text.lines:
            if number in emptied and line.label:
                self.splicer.remove(Span(number, 0, number, line.label.end()))

    @property
    def _empty_statement(self) -> str:
        return "pass" if self._text.dialect.is_python else "{}" if self._text.dialect.is_c else "skip"

    def _insert(self, statement: Statement, texts: list[str]) -> None:
        first, last = self.placed[statement.first], self.placed[statement.last]
        line, column = first.span[:2]
        is_replaced = self._in_place_of.get(statement) == []
        if is_replaced and statement.kind == "simple" and len(texts) == 1:
            self._written[statement.first] = texts[0]
            return
        if statement.first in self.gone:
            raise Unspellable
        if not self._can_have_neighbours(statement):
            has_braces = self._text.dialect.is_c or "{" in self._words
            opening, closing = ("{ ", " }") if has_braces else ("begin ", " end") if "begin" in self._words else "()"
            end = (
                self.placed[statement.last + 1] if self._terminates and self._kinds[statement.last + 1] == ";" else last
            )
            self.splicer.insert(line, column, opening + "".join(f"{text}; " for text in texts))
            self.splicer.insert(*end.span[2:], closing)
        elif first.starts_line and not statement.labels:
            margin = "".join(each if each == "\t" else " " for each in self.splicer.source.lines[line][:column])
            self.splicer.insert(line, 0, "".join(f"{margin}{text}{';' * (';' in self._words)}\n" for text in texts))
        else:
            self.splicer.insert(line, column, "".join(f"{text}; " for text in texts))

    def _mend_separators(self) -> None:
        """Between two pieces that stay, one semicolon stays if they need one. `else` and `od` need none before them."""
        staying = [
            at for at, kind in enumerate(self._kinds) if kind != ";" and (at not in self.gone or at in self._written)
        ]
        loop_ends = {each.last for each in self.parents if each.kind == "do"}
        for before, after in zip([-1, *staying], staying, strict=False):
            between = range(before + 1, after)
            if self.gone.isdisjoint(between) and before not in self._written:
                continue
            separators = [at for at in between if self._kinds[at] == ";"]
            has_own = separators[:1] == [before + 1]
            is_statement = before in self._written or self._kinds[before] not in _BEFORE_A_BODY or before in loop_ends
            if self._terminates:
                is_wanted = self._written[before] != "{}" if before in self._written else has_own
            else:
                is_last = self._kinds[after] in _AFTER_A_BODY and after not in self._written
                is_wanted = is_statement and bool(separators) and (not is_last or separators[-1] == after - 1)
            self.gone.update(separators)
            if is_wanted and has_own:
                self.gone.remove(before + 1)
            elif is_wanted and before in self._written:
                self._written[before] += ";"
            elif is_wanted:
                self.splicer.insert(*self.placed[before].span[2:], ";")

    def outline(self, body: list[Statement]) -> list[object]:
        """How the statements are to be nested once they are edited. Brackets and `skip` make no difference."""
        found: list[object] = []
        for each in body:
            found += ["simple"] * len(self._added.get(each, ()))
            tree = self.placed[each.first].piece.tree
            is_skip = each in self._skipped or (each.kind == "simple" and tree and tree.nodes[0].kind == "skip")
            if each in self._in_place_of or each.kind in GROUPS:
                found += self.outline(self._in_place_of.get(each, each.bodies[0] if each.bodies else []))
            elif each.bodies:
                arms = (inner for arm, inner in enumerate(each.bodies) if arm not in self._without_arms.get(each, ()))
                found.append((each.kind, [*map(self.outline, arms)]))
            elif each.kind != "empty" and not is_skip:
                found.append(each.kind)
        return found
