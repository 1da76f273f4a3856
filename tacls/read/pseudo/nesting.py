"""Nests pieces into statements: finds where the body of each loop, branch and function ends.

Brackets and closing words such as `od` say that plainly. Without them the layout must say it, which can be known only
once no closing word is left to come. So a head waits on a stack, while the statements after it gather in one list.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from tacls.read.parsing.mistakes import too_deep
from tacls.read.pseudo.pieces import Placed, assigned_names
from tacls.read.pseudo.recognising import Dialect
from tacls.support import limits
from tacls.support.caching import Memo

GROUPS = ("open", "begin")
OPENERS = ("then", "do", "colon")
_LOOPS = ("while", "for", "count", "loop")
# The heads that each closing piece can close.
CLOSERS = {
    "end_if": ("if",),
    "end_loop": _LOOPS,
    "end_function": ("function",),
    "end": ("begin", "if", "function", *_LOOPS),
    "close": ("open",),
    "until": ("repeat", "do"),
}
_MUST_CLOSE = {"open": "bracket", "begin": "'end'", "repeat": "'until'", "do": "'while' at its end"}
_BRACKETS = {"{": "}", "(": ")"}


@dataclass(eq=False)
class Statement:
    """`first`, `last` and `heads` are positions of pieces. Only an `if` has several heads, each with its body."""

    kind: str
    first: int
    last: int
    heads: list[int] = field(default_factory=list)
    bodies: "list[list[Statement]]" = field(default_factory=list)
    labels: list[int] = field(default_factory=list)  # those in front of it, for jumps
    is_closed: bool = False  # by its last piece
    depth: int = 0
    instrs: range = range(0)  # set by lowering
    tests: dict[int, range] = field(default_factory=dict)  # the instructions of each head's condition


@dataclass
class _Open:
    statement: Statement
    start: int  # of its last body, in the list of statements
    opener: int  # the last piece of its last head


class Nesting:
    def __init__(self, placed: list[Placed], dialect: Dialect) -> None:
        self._placed, self._dialect = placed, dialect
        self._kinds = [*(each.piece.kind for each in placed), "nothing"]
        self._counts = Counter(self._kinds)
        if self._counts["end"] <= self._counts["begin"]:  # then no `end` closes anything else
            self._counts["end"] = 0
        # A text that has brackets elsewhere, or is C, may be in a language that ignores indentation.
        self.layout_may_mislead = dialect.is_c or bool(self._counts["open"] or self._counts["begin"])
        self._has_unclosed = Memo(self._outnumber_their_closers)
        self._stack: list[_Open] = []
        self._labels: list[int] = []
        self._open_dos = 0
        self.statements: list[Statement] = []
        self.errors: list[tuple[int, str]] = []  # each with its piece
        self.doubts: list[tuple[int, str]] = []
        self._at = 0
        while self._at < len(placed):
            self._take(self._kinds[self._at])
            self._at += 1
        self._settle_above(-1)

    def _take(self, kind: str) -> None:
        at = self._at
        if kind == "label":
            self._labels.append(at)
        elif kind == ";":
            if self._stack and self._stack[-1].opener == at - 1:
                self._empty_statement(self._stack[-1].statement)
        elif kind in CLOSERS:
            self._close(self._partner(CLOSERS[kind] if kind != "end" or self._counts["end"] else ("begin",)))
        elif kind in ("else", "elif"):
            self._next_arm()
        elif kind == "while" and (partner := self._loop_that_ends_here()) is not None:
            self._close(partner)
        elif kind in ("if", "function", *_LOOPS, *_MUST_CLOSE) or self._is_bare_header():
            statement = self._new("function" if kind == "simple" else kind)
            statement.heads.append(at)
            self._open_dos += kind in ("do", "repeat")
            self._stack.append(_Open(statement, len(self.statements), self._past_opener()))
        elif kind in OPENERS:
            self._stray("This has no 'if' or loop before it")
        elif kind != "program":
            self.statements.append(self._new(kind))

    def _new(self, kind: str) -> Statement:
        labels, self._labels = self._labels, []
        return Statement(kind, self._at, self._at, labels=labels)

    def _is_bare_header(self) -> bool:
        """Only `{` or an indented body shows that `f(a)` is no call."""
        here = self._placed[self._at]
        if not here.piece.is_like_a_header or self._kinds[self._at + 1] == "nothing":
            return False
        below = self._placed[self._at + 1]
        if self._stack or not below.starts_line or below.margin <= here.margin:
            return below.piece.word == "{"
        return here.piece.tokens.words[0][0].isupper() or below.piece.word == "{" or self._is_all_indented_below()

    def _is_all_indented_below(self) -> bool:
        return all(each.margin > self._placed[self._at].margin for each in self._placed[self._at + 1 :])

    def _past_opener(self) -> int:
        kind, following = self._kinds[self._at : self._at + 2]
        if kind in GROUPS or (following == "do" and kind not in _LOOPS):
            return self._at
        self._at += following in OPENERS or (following == "loop" and kind in _LOOPS)
        return self._at

    def _empty_statement(self, owner: Statement) -> None:
        if owner.kind in ("if", *_LOOPS):
            self.doubts.append((self._at, "the ';' straight after this head makes its body empty"))
            self.statements.append(self._new("empty"))

    def _stray(self, message: str) -> None:
        self.errors.append((self._at, message))
        self.statements.append(self._new("bad"))

    def _loop_that_ends_here(self) -> int | None:
        """A `while` that has no body of its own ends a `do`."""
        partner = self._partner(("do", "repeat")) if self._open_dos else None
        following = self._kinds[self._at + 1]
        if partner is None or following in OPENERS:
            return None
        if following in (";", "nothing", "else", *CLOSERS):
            return partner
        here, below, start = self._placed[self._at], self._placed[self._at + 1], self._stack[partner]
        is_aligned = here.margin <= self._placed[start.opener].margin and start.statement.kind == "do"
        return partner if is_aligned and below.starts_line and below.margin <= here.margin else None

    def _candidates(self) -> range:
        return range(len(self._stack) - 1, -1, -1)

    def _partner(self, kinds: tuple[str, ...]) -> int | None:
        """Where the head is on the stack that the current piece belongs to: the one above it, or else the nearest."""
        here, nearest = self._placed[self._at], None
        is_one_of_several = self._kinds[self._at + 1] in CLOSERS and not self._placed[self._at + 1].starts_line
        # If each head has its closing word, then the layout has no say.
        trusts_layout = self._has_unclosed[kinds] and not is_one_of_several
        for depth in self._candidates():
            statement = self._stack[depth].statement
            head = statement.heads[-1]
            fits = statement.kind in kinds and not (self._kinds[head] == "else" and here.piece.kind in ("else", "elif"))
            if fits and (not (trusts_layout and here.starts_line) or self._placed[head].margin == here.margin):
                return depth
            nearest = depth if fits and nearest is None else nearest
            if statement.kind in _MUST_CLOSE or (nearest is not None and self._placed[head].margin < here.margin):
                break
        return nearest

    def _outnumber_their_closers(self, kinds: tuple[str, ...]) -> bool:
        closers = (closer for closer, heads in CLOSERS.items() if not set(heads).isdisjoint(kinds))
        return sum(self._counts[kind] for kind in kinds) > sum(self._counts[closer] for closer in closers)

    def _close(self, partner: int | None) -> None:
        word = self._placed[self._at].piece.word
        opening = self._placed[self._stack[partner].statement.first].piece.word if partner is not None else ""
        if partner is None or _BRACKETS.get(opening, word) != word:
            self._stray(f"This '{word}' closes nothing")
            return
        statement = self._end_body(partner).statement
        self._stack.pop()
        self._open_dos -= statement.kind in ("do", "repeat")
        statement.last, statement.is_closed = self._at, True
        self._finish(statement, len(self.statements))

    def _end_body(self, depth: int) -> _Open:
        self._settle_above(depth)
        owner = self._stack[depth]
        owner.statement.bodies.append(self.statements[owner.start :])
        del self.statements[owner.start :]
        return owner

    def _next_arm(self) -> None:
        partner, here = self._partner(("if",)), self._placed[self._at]
        nearest = next((at for at in self._candidates() if self._takes_else(self._stack[at].statement)), None)
        if partner is None or self._is_else_of_a_loop(here):
            self._stray(f"This '{here.piece.word}' has no 'if' before it")
            return
        if nearest is not None and nearest != partner and self._may_dangle(self._stack[nearest]):
            self.doubts.append((self._at, "this 'else' is indented under one 'if', but follows another"))
            partner = nearest if self._is_real_c else partner
        owner = self._end_body(partner)
        owner.statement.heads.append(self._at)
        owner.start, owner.opener = len(self.statements), self._past_opener()

    def _takes_else(self, statement: Statement) -> bool:
        return statement.kind == "if" and self._kinds[statement.heads[-1]] != "else"

    def _is_else_of_a_loop(self, here: Placed) -> bool:
        """Python has that, and tacls does not read it."""
        above = (each for each in reversed(self._stack) if self._placed[each.opener].margin <= here.margin)
        owner = next(above, None)
        is_python_loop = owner and owner.statement.kind in _LOOPS and self._kinds[owner.opener] == "colon"
        return bool(is_python_loop and here.starts_line)

    def _may_dangle(self, inner: _Open) -> bool:
        """Whether a language that ignores the layout would give the `else` to this `if`."""
        is_last = len(self.statements) - inner.start <= 1
        return is_last and self.layout_may_mislead and self._kinds[inner.opener] != "colon"

    @property
    def _is_real_c(self) -> bool:
        return self._dialect.is_c and bool(self._counts["open"])

    def _settle_above(self, depth: int) -> None:
        """The heads above this place on the stack will get no closing word."""
        if self._labels:
            self.statements.append(Statement("empty", self._labels[0], self._labels[-1], labels=self._labels))
            self._labels = []
        while len(self._stack) > depth + 1:
            owner = self._stack.pop()
            statement, word = owner.statement, self._placed[owner.statement.first].piece.word
            if statement.kind in _MUST_CLOSE:
                closing = f"'{_BRACKETS[word]}'" if word in _BRACKETS else _MUST_CLOSE[statement.kind]
                self.errors.append((statement.first, f"This '{word}' has no {closing}"))
            stop = len(self.statements) if statement.kind in _MUST_CLOSE else self._end_by_layout(owner)
            statement.bodies.append(self.statements[owner.start : stop])
            del self.statements[owner.start : stop]
            statement.last = max([owner.opener, *(each.last for each in statement.bodies[-1])])
            self._check_earlier_arms(statement)
            self._finish(statement, owner.start)

    def _finish(self, statement: Statement, position: int) -> None:
        statement.depth = 1 + max((each.depth for body in statement.bodies for each in body), default=0)
        if statement.depth > limits.NESTING:
            self.errors.append((statement.first, too_deep(limits.NESTING)))
            statement = Statement("bad", statement.first, statement.last)
        self.statements.insert(position, statement)

    def _check_earlier_arms(self, statement: Statement) -> None:
        """An `else` has ended each of them, but the layout may show that it ended before."""
        for head, body, following in zip(statement.heads, statement.bodies, statement.heads[1:], strict=False):
            lines = [self._placed[each.first] for each in body[1:] if self._placed[each.first].starts_line]
            is_outdented = any(each.margin <= self._placed[head].margin for each in lines)
            if not body:
                self.errors.append((head, "Expected a statement after this"))
            elif is_outdented and self._kinds[head + 1] != "then":
                self.errors.append((following, "This does not follow the body of an 'if'"))

    def _end_by_layout(self, owner: _Open) -> int:
        """Where its last body ends, in the list of statements."""
        found, start, head = self.statements, owner.start, owner.statement.heads[-1]
        if owner.statement.kind == "function":
            if (stop := self._end_of_function(owner)) is not None:
                return stop
        elif start == len(found):
            self.errors.append((head, "Expected a statement after this"))
            return start
        elif found[start].kind in (*GROUPS, "empty"):
            return start + 1
        first, margin = self._placed[found[start].first], self._placed[head].margin
        if first.starts_line and first.margin <= margin:
            return self._end_of_flat_body(owner)
        stop = start + 1
        if not first.starts_line and self._kinds[owner.opener] != "colon":
            stop = self._end_on_its_line(owner)
            if stop < len(found) and not self._placed[found[stop].first].starts_line:
                return stop
        while stop < len(found) and not ((at := self._placed[found[stop].first]).starts_line and at.margin <= margin):
            if at.starts_line and first.starts_line and at.margin < first.margin:
                self.doubts.append((found[stop].first, "this is indented less than the body above it"))
            stop += 1
        if stop > start + 1 and self._kinds[owner.opener] != "colon" and self.layout_may_mislead:
            self.doubts.append((found[start + 1].first, "this is indented as part of a body, but has no brackets"))
            return start + 1 if self._is_real_c else stop
        return stop

    def _end_of_function(self, owner: _Open) -> int | None:
        """None if its indentation must say. Pascal declares variables between a header and its `begin`."""
        found, at = self.statements, owner.start
        following = self._kinds[owner.opener + 1]
        while at < len(found) and self._placed[found[at].first].piece.declares:
            at += 1
        is_c = self._placed[owner.opener].piece.tokens.kinds[0] == "TYPE"
        if is_c and following == ";":  # a prototype
            owner.statement.kind = "empty"
            return owner.start
        if at < len(found) and (found[at].kind == "begin" or (found[at].kind == "open" and at == owner.start)):
            return at + 1
        if owner.start == len(found):
            self.errors.append((owner.opener, "Expected the body of the function after this"))
            return owner.start
        return None

    def _end_of_flat_body(self, owner: _Open) -> int:
        """Its first statement is on the next line, and is not indented."""
        statement, head = owner.statement, owner.statement.heads[-1]
        closers = (kind for kind, heads in CLOSERS.items() if self._counts[kind] and statement.kind in heads)
        if self._kinds[owner.opener] == "colon" or statement.kind == "function":
            self.errors.append((head, "Expected an indented body after this"))
        elif closer := next(closers, ""):
            word = self._placed[self._kinds.index(closer)].piece.word
            self.errors.append((statement.first, f"This has no '{word}', and no indented body"))
        elif not self._dialect.is_c and owner.start + 1 < len(self.statements):
            self.doubts.append((head, "nothing shows where the body of this statement ends"))
        return owner.start + 1

    def _end_on_its_line(self, owner: _Open) -> int:
        """In `while b do S1; S2` the books leave S2 outside. But the brackets are often lost in copying."""
        found, statement, start = self.statements, owner.statement, owner.start
        stop = start + 1
        while stop < len(found) and not self._placed[found[stop].first].starts_line:
            stop += 1
        is_like_its_other_arms = len(statement.heads) > 1 and all(len(body) == 1 for body in statement.bodies)
        is_plain = self.layout_may_mislead or found[start].is_closed
        if stop == start + 1 or is_plain or is_like_its_other_arms:
            return start + 1
        self.doubts.append((found[start + 1].first, "this may be inside the body before it, or after that body"))
        tested = set(self._placed[statement.first].piece.tokens.names) if statement.kind == "while" else set()
        changing = [at for at in range(start, stop) if tested & assigned_in(self._placed, found[at])]
        return changing[0] + 1 if changing else start + 1  # a loop must change what it tests


def within(body: list[Statement]) -> Iterator[tuple[Statement, Statement | None]]:
    """Each statement with its parent, parents first."""
    pending: list[tuple[Statement, Statement | None]] = [(each, None) for each in body]
    for statement, parent in pending:
        yield statement, parent
        pending += [(child, statement) for inner in statement.bodies for child in inner]


def assigned_in(placed: list[Placed], *statements: Statement) -> set[str]:
    pieces = (placed[at].piece for each in statements for at in range(each.first, each.last + 1))
    return set().union(*map(assigned_names, pieces))
