"""Makes a function from its last version, where an edit has changed only expression statements in one block.

Such a statement declares nothing and jumps nowhere. So all the others keep their instructions, and only move.
"""

from bisect import bisect_left
from operator import attrgetter, itemgetter

from tacls.read.toy.lowering import clauses
from tacls.read.toy.lowering.emitting import Emitter
from tacls.read.toy.lowering.function import Part, Statement, ToyFunction
from tacls.read.toy.meaning.symbols import Scope, chain
from tacls.read.toy.meaning.types import VOID
from tacls.read.toy.syntax.pieces import ToyPiece
from tacls.represent.ir.instructions import Kind
from tacls.represent.text.diffing import Stretch


def patched(
    old: ToyFunction, pieces: list[tuple[ToyPiece, int]], addressed: frozenset[str], lines: Stretch
) -> ToyFunction | None:
    """None if the function has to be lowered afresh. `lines` are those that have changed."""
    if old.problems or old.as_unread or old.is_unreadable or Kind.UNREAD in old.kinds or old.addressed != addressed:
        return None
    first, stop = (bisect_left(old.pieces, line, key=itemgetter(1)) for line in (lines.start, lines.old_stop))
    if first == stop:  # an insertion takes a neighbour with it, which says where it stands
        first, stop = (first, stop + 1) if old.pieces[first][0].kind == "simple" else (first - 1, stop)
    new_pieces = range(first, stop + len(pieces) - len(old.pieces))
    replaced = _statements_of(old, first, stop)
    are_simple = all(pieces[at][0].kind == "simple" for at in new_pieces)
    if not replaced or not are_simple or replaced[0].start == replaced[-1].stop:
        return None
    if old.has_rereadings:  # the other pieces stay as they were read
        same = [*old.pieces[:first], *pieces[first : new_pieces.stop], *old.pieces[stop:]]
        pieces = [(piece, line) for (piece, _), (_, line) in zip(same, pieces, strict=True)]
    parts = _parts_of(old, replaced)
    function = _up_to(old, replaced[0], parts.start, pieces)
    written = _add_statements(function, replaced[0].scope, new_pieces)
    if written is None:
        return None
    changed = (*old.parts[parts.start : parts.stop], *function.parts[parts.start :])
    # Labels are numbered through the whole function.
    if any(part.lowered.has_labels or part.lowered.is_unread for part in changed):
        return None
    _Rest(old, function, replaced).add(written, parts.stop, lines)
    return function


def _statements_of(function: ToyFunction, first: int, stop: int) -> tuple[Statement, ...]:
    """The statements that these pieces are, if they are expression statements that stand directly in one block."""
    statements, is_block = function.body, True
    while (at := bisect_left(statements, first, key=attrgetter("last"))) < len(statements):
        if statements[at].kind == "simple":
            found = statements[at : at + stop - first]
            is_whole = [each.first for each in found if each.kind == "simple"] == [*range(first, stop)]
            return found if is_block and is_whole else ()
        statements, is_block = statements[at].children, statements[at].kind == "open"
    return ()


def _parts_of(function: ToyFunction, statements: tuple[Statement, ...]) -> range:
    parts, pieces = function.parts, range(statements[0].first, statements[-1].last + 1)
    start = bisect_left(parts, statements[0].start, key=attrgetter("start"))
    while parts[start].piece not in pieces:  # a part may have no instructions
        start += 1
    stop = start
    while stop < len(parts) and parts[stop].piece in pieces:
        stop += 1
    return range(start, stop)


def _up_to(old: ToyFunction, statement: Statement, parts: int, pieces: list[tuple[ToyPiece, int]]) -> ToyFunction:
    function = ToyFunction(old.name, old.context, pieces, old.addressed)
    function.types, function.has_rereadings = old.types, old.has_rereadings
    function.params, function.param_types = old.params, old.param_types
    function.statics, function.outer_symbols = old.statics, old.outer_symbols
    function.instrs, function.lines = old.instrs[: statement.start], old.lines[: statement.start]
    function.parts = old.parts[:parts]
    return function


def _add_statements(function: ToyFunction, scope: Scope | None, pieces: range) -> list[Statement] | None:
    """Lowers expression statements at the end of the function. None if a typedef makes something else of one."""
    out, found = Emitter(function, function.outer_symbols, VOID, frozenset()), []
    out.scope = scope
    out.symbols.update((each.word, each.symbol) for each in reversed(chain(scope)))
    for at in pieces:
        start, piece = len(function.instrs), function.pieces[at][0]
        if piece.among(out.symbols) is not piece:
            return None
        for node in piece.node.nodes[0].nodes:
            out.part(clauses.effects, node, at=at)
        found.append(Statement("simple", at, at, start, len(function.instrs), (), scope))
    return found


class _Rest:
    """Adds what follows the replaced statements. Whatever counts pieces, instructions or lines moves."""

    def __init__(self, old: ToyFunction, new: ToyFunction, replaced: tuple[Statement, ...]) -> None:
        self._old, self._new = old, new
        self._first, self._stop = replaced[0].first, replaced[-1].last + 1
        self._next_instr = replaced[-1].stop
        self._more_pieces = len(new.pieces) - len(old.pieces)
        self._more_instrs = len(new.instrs) - self._next_instr
        self._scopes: dict[int, Scope] = {}  # by the identity of the old one

    def add(self, written: list[Statement], next_part: int, lines: Stretch) -> None:
        old, new, next_instr = self._old, self._new, self._next_instr
        below, more_lines = lines.old_stop, lines.new_stop - lines.old_stop
        new.instrs += old.instrs[next_instr:]
        # The step of a `for` comes after its body, but is written above it.
        new.lines += [line + more_lines if line >= below else line for line in old.lines[next_instr:]]
        new.landings = [at + self._more_instrs if at >= next_instr else at for at in old.landings]
        new.leaps = [(self._piece(source), self._piece(target)) for source, target in old.leaps]
        new.parts += map(self._part, old.parts[next_part:]) if self._moves else old.parts[next_part:]
        new.body = self._body(written)

    @property
    def _moves(self) -> bool:
        return bool(self._more_pieces or self._more_instrs)

    def _piece(self, at: int) -> int:
        return at + self._more_pieces if at >= self._stop else at

    def _part(self, old: Part) -> Part:
        start = old.start + self._more_instrs
        return Part(start, old.lowered, self._piece(old.piece), old.node, self._scope(old.scope))

    def _scope(self, scope: Scope | None) -> Scope | None:
        if scope is None or scope.place[0] < self._stop:
            return scope
        later = []
        while scope and scope.place[0] >= self._stop and id(scope) not in self._scopes:
            later.append(scope)
            scope = scope.outer
        scope = self._scopes.get(id(scope), scope)
        for each in reversed(later):
            place = self._piece(each.place[0]), each.place[1]
            scope = self._scopes[id(each)] = each._replace(outer=scope, place=place, block=self._piece(each.block))
        return scope

    def _body(self, written: list[Statement]) -> tuple[Statement, ...]:
        whole = Statement("open", 0, 0, 0, 0, self._old.body, None)
        copies = [whole]
        for parent in copies:  # no recursion, since a chain of `else if` may be of any length
            children = parent.children
            start = bisect_left(children, self._first, key=attrgetter("last"))
            stop = bisect_left(children, self._stop, key=attrgetter("first"))
            below = [*map(self._moved, children[stop:])] if self._moves else children[stop:]
            is_their_block = start < stop and children[start].kind == "simple"
            middle = written if is_their_block else [*map(self._grown, children[start:stop])]
            parent.children = (*children[:start], *middle, *below)
            copies += [each for each in (*middle, *(below if self._moves else ())) if each.children]
        return whole.children

    def _grown(self, old: Statement) -> Statement:
        """One that holds the replaced statements."""
        last, stop = old.last + self._more_pieces, old.stop + self._more_instrs
        return Statement(old.kind, old.first, last, old.start, stop, old.children, old.scope)

    def _moved(self, old: Statement) -> Statement:
        pieces, instrs, scope = self._more_pieces, self._more_instrs, self._scope(old.scope)
        first, last = old.first + pieces, old.last + pieces
        return Statement(old.kind, first, last, old.start + instrs, old.stop + instrs, old.children, scope)
