"""Spells IR edits as changes to pseudo-code.

Where layout decides the nesting, a small change can move a statement into another body. So the new text is nested
again, and the fix is dropped unless each statement is where it was meant to be.
"""

import re
from collections.abc import Sequence

from tacls.read.front_end import Changes
from tacls.read.pseudo.nesting import CLOSERS, GROUPS, OPENERS, Statement, within
from tacls.read.pseudo.printing import ATOM
from tacls.read.pseudo.recognising import DIRECTIVE, recognises
from tacls.read.pseudo.structure import Routine, Structure
from tacls.read.pseudo.words import label_of_block
from tacls.read.writing.text_changes import BLOCK_COMMENT, GAP, Splicer, comment_finder, insertions, places_of
from tacls.represent.ir.edits import Cut, Decide, Delete, Edit, Insert, New, SetDest, Substitute, Unspellable, is_fresh
from tacls.represent.ir.expressions import Expr, is_hidden, variables
from tacls.represent.ir.instructions import Kind
from tacls.represent.ir.program import Unit
from tacls.represent.ir.storage import loads_in
from tacls.represent.text.source import Source, Span, TextEdit, indentation

_AFTER_A_BODY = ("else", "elif", "nothing", *CLOSERS)
_HEADS = ("if", "elif", "else", "while", "for", "count", "repeat", "loop", "function", "label")
_BEFORE_A_BODY = ("nothing", *_HEADS, *OPENERS, *GROUPS)

# Only these can stand inside a piece, since a piece runs on to the next line only after an operator or a comma.
_COMMENTS = comment_finder(rf"{BLOCK_COMMENT}|\(\*\s.*?\*\)|(?:#|//|▷|⊳|--\s)[^\n]*(?=\n)")
_OPENS_EXPRESSION = re.compile(r"(?:[(\[,←]|^[^=]*=|\b(?:return|print|write|output|to|downto))\s*$")
_CLOSES_EXPRESSION = re.compile(r"\s*(?:$|[)\],]|to\b|downto\b)")
_LOWERING_ONLY = (Kind.LABEL, Kind.GOTO, Kind.BRANCH, Kind.ASSIGN)


class Editor:
    """Adds and removes whole statements, and keeps the separators, brackets and indentation around them right."""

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
            has_semicolon = self._terminates and self._kinds[statement.last + 1] == ";"
            end = self.placed[statement.last + 1] if has_semicolon else last
            self.splicer.insert(line, column, opening + "".join(f"{text}; " for text in texts))
            self.splicer.insert(*end.span[2:], closing)
        elif first.starts_line and not statement.labels:
            margin = "".join(each if each == "\t" else " " for each in self.splicer.source.lines[line][:column])
            self.splicer.insert(line, 0, "".join(f"{margin}{text}{';' * (';' in self._words)}\n" for text in texts))
        else:
            self.splicer.insert(line, column, "".join(f"{text}; " for text in texts))

    def _mend_separators(self) -> None:
        """Between two pieces that stay, one semicolon stays if they need one. `else` and `od` need none before them."""
        kept = (at for at in range(len(self._kinds)) if at not in self.gone or at in self._written)
        staying = [at for at in kept if self._kinds[at] != ";"]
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


def _would_join(left: str, right: str) -> bool:
    return re.fullmatch(r"\w\w|--|\+\+|<-|\*\*|/\*", left[-1:] + right[:1]) is not None


def spell(source: Source, text: Structure, units: list[Unit], changes: Changes) -> list[TextEdit]:
    editor = Editor(text, Splicer(source, _COMMENTS, _would_join))
    for unit, edits in changes:
        _Speller(text, editor, unit, text.routines[units.index(unit)]).spell(edits)
    editor.finish()
    text_edits = editor.splicer.text_edits()
    lines = source.edited(text_edits).lines
    result = Structure(lines)
    if Editor(result, editor.splicer).outline(result.nesting.statements) != editor.outline(text.nesting.statements):
        raise Unspellable
    if not recognises(lines):  # with its last loop or branch gone, it would be read as a listing
        text_edits.insert(0, TextEdit(Span(0, 0, 0, 0), f"{text.comment} {DIRECTIVE}{source.newline}"))
    return text_edits


class _Speller:
    def __init__(self, text: Structure, editor: Editor, unit: Unit, routine: Routine) -> None:
        self._text, self._editor, self._unit = text, editor, unit
        self._instrs = unit.function.instrs
        self._statements = [statement for statement, _ in within(routine.body)]
        self._owners = {index: statement for statement in self._statements for index in statement.instrs}
        self._removed: set[int] = set()  # instructions

    def spell(self, edits: Sequence[Edit]) -> None:
        if not all(isinstance(edit, Substitute | Delete | SetDest | Insert | Decide | Cut) for edit in edits):
            raise Unspellable
        self._decide({edit.index: edit.outcome for edit in edits if isinstance(edit, Decide)})
        self._cut({edit.index for edit in edits if isinstance(edit, Cut)})
        deleted = {edit.index for edit in edits if isinstance(edit, Delete)}
        for edit in edits:
            if isinstance(edit, Delete | SetDest) and not self._is_gone(edit.index):
                self._delete(edit, deleted)
        for edit in edits:
            if isinstance(edit, Substitute) and not self._is_gone(edit.index):
                self._substitute(edit)
        added = [(index, new) for index, news in insertions(edits).items() for new in news]
        for index, new in added:
            self._insert(index, new, is_only_one=sum(other.dest == new.dest for _, other in added) == 1)

    def _is_gone(self, index: int) -> bool:
        return index in self._removed or (index in self._owners and self._owners[index].first in self._editor.gone)

    def _remove(self, statement: Statement) -> None:
        self._editor.remove(statement)
        self._removed.update(statement.instrs)

    def _decide(self, outcomes: dict[int, bool]) -> None:
        """A test that is only partly known is left as it is."""
        for statement in dict.fromkeys(self._owners[index] for index in sorted(outcomes)):
            if statement.first in self._editor.gone:
                continue
            known = [self._holds(statement, head, outcomes) for head in statement.heads]
            taken = next((arm for arm, holds in enumerate(known) if holds is not False), None)
            if taken is None and statement.kind in ("if", "while"):
                self._remove(statement)
            elif statement.kind == "if" and taken is not None and known[taken]:
                self._editor.keep_only(statement, statement.bodies[taken])
            elif statement.kind == "if" and False in known:
                self._editor.remove_arm(statement, known.index(False))
            else:
                raise Unspellable

    def _holds(self, statement: Statement, head: int, outcomes: dict[int, bool]) -> bool | None:
        """Whether control goes into the body of this head, found by following the known branches."""
        if self._editor.placed[head].piece.kind == "else":
            return True
        test = statement.tests.get(head, range(0))
        index, labels = test.start, self._unit.function.labels
        while index in test:
            instr = self._instrs[index]
            if instr.kind is not Kind.LABEL and index not in outcomes:
                return None
            target = instr.targets[not outcomes[index]] if instr.targets else None
            if target and labels.get(target) not in test:
                return False
            index = labels[target] if target else index + 1
        return True if test else None

    def _cut(self, cut: set[int]) -> None:
        for statement in self._statements if cut else ():
            is_cut = all(index in cut or self._instrs[index].range is None for index in statement.instrs)
            is_whole = is_cut and not cut.isdisjoint(statement.instrs) and statement.kind not in GROUPS
            if is_whole and statement.first not in self._editor.gone:
                self._remove(statement)

    def _delete(self, edit: Delete | SetDest, deleted: set[int]) -> None:
        instr, statement = self._instrs[edit.index], self._owners[edit.index]
        placed = self._editor.placed[statement.first]
        if is_hidden(instr.dest or "") and instr.kind is Kind.ASSIGN:  # it goes with its statement
            return
        if statement.kind != "simple" or placed.piece.tree is None or (isinstance(edit, SetDest) and edit.dest):
            raise Unspellable
        tokens, (action, *others) = placed.piece.tokens, placed.piece.tree.nodes
        staying = [index for index in statement.instrs if index not in deleted and not self._is_made_up(index)]
        has_one_for_each_name = len(statement.instrs) == len(action.nodes)
        if action.kind == "declaration" and instr.dest_range and (not staying or has_one_for_each_name):
            declarator = next(each for each in action.nodes if tokens.range(each.nodes[0]) == instr.dest_range)
            if instr.kind is not Kind.ASSIGN or declarator.nodes[-1].kind in ("variable", "dimension"):
                raise Unspellable
            initializer = tokens.ends[declarator.leaves[-1] - 1], tokens.ends[declarator.last]
            self._editor.splicer.replace(placed.span_of(initializer), "")
            self._removed.update(statement.instrs if not staying else (edit.index,))
        elif not staying:
            self._remove(statement)
        elif isinstance(edit, SetDest) and action.kind == "assign" and not others and action.nodes[1].kind == "apply":
            target = tokens.starts[action.first], tokens.starts[action.nodes[1].first]
            self._editor.splicer.replace(placed.span_of(target), "")
        else:
            raise Unspellable

    def _is_made_up(self, index: int) -> bool:
        instr = self._instrs[index]
        return instr.kind in _LOWERING_ONLY and is_hidden(instr.dest or " ")

    def _written(self, expr: Expr) -> tuple[str, int]:
        if not self._text.printer.can_write(expr):
            raise Unspellable
        return self._text.printer.with_precedence(self._editor.splicer.named(self._unit, expr, "t"))

    def _substitute(self, edit: Substitute) -> None:
        instr, new_names = self._instrs[edit.index], variables(edit.new)
        # `x += x` reads x once more than it says, so x cannot be renamed there.
        if edit.old == instr.dest and any(map(is_fresh, new_names)) and re.search(r"[-+*/%&|^<>]=", instr.source):
            raise Unspellable
        self._require_inside_their_loops(new_names, self._owners[edit.index])
        places, (text, precedence) = places_of(instr, edit.old), self._written(edit.new)
        old_precedence = self._text.printer.with_precedence(edit.old)[1]
        (first, last), piece = instr.range or (0, len(instr.text)), self._owners[edit.index].kind
        for start, end in places:
            before, after = instr.text[first:start], instr.text[end:last]
            is_compared = piece != "simple" and before.rstrip().endswith("=")
            is_alone = _OPENS_EXPRESSION.search(before) and _CLOSES_EXPRESSION.match(after) and not is_compared
            binds_enough = precedence == ATOM or (precedence >= old_precedence and instr.text[start] != "(")
            bare = is_alone or binds_enough
            self._editor.splicer.replace(self._unit.span(edit.index, (start, end)), text if bare else f"({text})")

    def _require_inside_their_loops(self, names: list[str], statement: Statement | None) -> None:
        """After `for i in range(n)`, i does not hold what the loop's own count does."""
        counts = (self._counted_by(each) for each in self._statements if each.kind == "count")
        outside = set(names).intersection(counts) if names else set()
        while outside and (statement := self._editor.parents[statement] if statement else None):
            outside.discard(self._counted_by(statement) if statement.kind == "count" else "")
        if outside:
            raise Unspellable

    def _counted_by(self, loop: Statement) -> str:
        return self._editor.placed[loop.first].piece.tokens.names[0]

    def _insert(self, index: int, new: New, is_only_one: bool) -> None:
        """In front of the instruction's statement, if what that does first makes no difference."""
        statement = self._owners.get(index)
        if statement is None or new.kind is not Kind.ASSIGN or new.copy_of is not None or not new.dest:
            raise Unspellable
        if statement.kind in GROUPS:
            raise Unspellable
        for skipped in self._instrs[statement.instrs.start : index]:
            is_independent = skipped.dest not in (new.dest, *variables(new.args[0])) and new.dest not in skipped.reads
            if skipped.kind not in (Kind.ASSIGN, Kind.DECLARE) or not is_independent or loads_in(new.args[0]):
                raise Unspellable
        is_declared = is_fresh(new.dest) and is_only_one and self._text.dialect.is_c and "int" in self._text.words
        text = self._editor.assignment(self._written(new.dest)[0], self._written(new.args[0])[0])
        self._editor.add_before(statement, "int " * is_declared + text)
