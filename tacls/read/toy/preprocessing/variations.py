"""Finds the code that other settings of the preprocessor would change, so that fixes and warnings hold for those too.

Such code is an `#if` with its branches, or a statement with a macro that has other definitions. A *seam* stands on
each side of it. A seam does nothing in tables and runs. To rules and rewrites, it is a call that is given the address
of each variable that the code names in any setting. If the code may jump, it is text that was not read.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Tokens
from tacls.read.toy.lowering.function import Lowered, ToyFunction
from tacls.read.toy.meaning.symbols import chain
from tacls.read.toy.meaning.top_level import Summary, TopLevel
from tacls.read.toy.preprocessing.definitions import is_name
from tacls.read.toy.preprocessing.directives import Group
from tacls.read.toy.preprocessing.scan import Scan
from tacls.read.toy.syntax.pieces import GRAMMAR, HEADS, LABELS, ExpandedChunks, ToyPiece
from tacls.read.toy.syntax.type_names import SPECIFIERS
from tacls.read.writing.text_changes import touches
from tacls.represent.ir.expressions import Address, is_hidden, source_name
from tacls.represent.ir.instructions import Instr, Kind
from tacls.represent.ir.library import LIBRARY, NEVER_RETURN
from tacls.represent.ir.storage import is_local_object
from tacls.represent.text.source import Span, span_in
from tacls.support.caching import lazy

Pieces = list[tuple[ToyPiece, int]]
_JUMPING = frozenset({"return", "goto", "break", "continue", "case", "default", "##"})  # `##` may make any word
_RETURNING = (LIBRARY.keys() | {"print", "write", "input", "read"}) - {*NEVER_RETURN, "assert"}
_CALLEE = "#if"


class _Others(NamedTuple):
    """The text that other settings would put somewhere."""

    words: frozenset[str] = frozenset()
    declared: frozenset[str] = frozenset()  # the names that it may declare
    is_whole: bool = True  # it is a number of statements
    is_balanced: bool = True  # its brackets match


class Variation(NamedTuple):
    span: Span
    others: _Others
    is_macro: bool = False


class Dependence(NamedTuple):
    """How a function depends on the settings, beyond what its own lines say."""

    variations: tuple[Variation, ...] = ()
    has_other_types: bool = False


@lru_cache(maxsize=2_000)
def _left_out(text: str) -> _Others:
    """What the text of one branch would do."""
    words = GRAMMAR.tokenize(text).words
    declared, depth, lowest, is_declaration = set(), 0, 0, False
    for previous, word, following in zip([";", *words], words, [*words[1:], ""], strict=False):
        if previous in (";", "}") and not depth:
            is_typedef = (
                is_name(word) and word not in ("return", "goto", "else") and (is_name(following) or following == "*")
            )
            is_declaration = word in SPECIFIERS or is_typedef or (is_declaration and previous == "}")
        elif is_declaration and not depth and (is_name(previous) or previous in ("*", ",", "}")):
            declared.add(word)
        depth += (word in ("(", "{")) - (word in (")", "}"))
        lowest = min(lowest, depth)
    is_whole = not words or (words[-1] in (";", "}") and words[0] != "else")
    return _Others(frozenset(words), frozenset(declared), is_whole, depth == lowest == 0)


class Conditionals:
    """The `#if`s of a file, and what they mean for each function."""

    def __init__(self, scan: Scan, top: Pieces, top_level: TopLevel, earlier: "Conditionals | None") -> None:
        self._scan, groups = scan, scan.directives.groups
        self._known: dict[tuple[str, ...], _Others] = {}  # by the texts that are left out
        known = earlier._known if earlier and earlier._scan.expanded.macros is scan.expanded.macros else {}
        self._groups = [self._variation(group, known) for group in groups]
        edges = ((at, number) for number, group in enumerate(groups) for at in (*group.starts, group.end))
        # The line of each directive, and its group.
        self._edges = sorted((scan.starts[at], number) for at, number in edges if at < len(scan.starts))
        self._naming: dict[str, list[Span]] = {}  # the groups that have a word in what they leave out
        for span, others, _ in self._groups:
            for word in others.words:
                self._naming.setdefault(word, []).append(span)
        self._outer = set(self._declared_in_other_ways(top, top_level))
        self._types_vary = any(top_level.symbols[word].role in ("typedef", "tag") for word in self._outer)

    def _variation(self, group: Group, known: dict[tuple[str, ...], _Others]) -> Variation:
        scan = self._scan
        texts = tuple(["\n".join(scan.code_on(scan.lines_between(*pair))) for pair in group.left_out])
        others = self._known[texts] = known.get(texts) or self._others(texts)
        end = scan.extents[group.end].stop if group.end < len(scan.extents) else len(scan.uncommented)
        return Variation(Span(scan.starts[group.starts[0]], 0, end - 1, len(scan.uncommented[end - 1])), others)

    def _others(self, texts: tuple[str, ...]) -> _Others:
        branches, variants = list(map(_left_out, texts)), self._scan.expanded.macros.variants
        return _Others(
            frozenset().union(*(variants[word] for each in branches for word in each.words)),
            frozenset().union(*(each.declared for each in branches)),
            all(each.is_whole for each in branches),
            all(each.is_balanced for each in branches),
        )

    def _declared_in_other_ways(self, top: Pieces, top_level: TopLevel) -> Iterator[str]:
        for number, declared in top_level.declared.items():
            piece, line = top[number]
            names = (
                word for word in self._naming.keys() & piece.tokens.words if is_name(word) and word not in SPECIFIERS
            )
            groups = (span for word in names for span in self._naming[word])
            has_others = any(_overlap(each, span_in(piece.tokens.text, line, *piece.tokens.whole)) for each in groups)
            if has_others or any(not SPECIFIERS.isdisjoint(each.variants or ()) for each in piece.expansions):
                yield from (
                    word for word, symbol, *_ in declared if not symbol.is_function and word in top_level.symbols
                )

    def within(self, first: int, last: int, origin: int) -> tuple[Variation, ...]:
        """Those with a directive on these lines. Their own lines count from `origin`."""
        edges = self._edges[bisect_left(self._edges, (first,)) : bisect_left(self._edges, (last + 1,))]
        groups = (self._groups[number] for number in sorted({number for _, number in edges}))
        return tuple([Variation(each.span.shifted(-origin), each.others) for each in groups])

    def for_function(self, summary: Summary, name: str, line: int) -> Dependence:
        (last, last_line), header = summary.pieces[-1], summary.header.tokens
        first = line + header.text.count("\n", 0, header.starts[0])
        variations = self.within(first, line + last_line + last.tokens.text.count("\n", 0, last.tokens.ends[-1]), line)
        if any(span.line <= first <= span.end_line for span in self._naming.get(name, ())):
            # It has another version. A seam at its end says that a call of it may do anything.
            variations += (Variation(span_in(last.tokens.text, last_line, *[last.tokens.starts[0]] * 2), _Others()),)
        return Dependence(variations, self._types_vary or bool(self._outer and self._outer & summary.names))


def of_macros(chunks: ExpandedChunks) -> Iterator[Variation]:
    for line, chunk in chunks:
        for each in chunk.expansions:
            if each.variants is not None:
                # What is empty here may be the start of the next statement there.
                others = _Others(frozenset(each.variants), is_whole=bool(each.words))
                yield Variation(span_in(chunk.text, line, each.start, each.end), others, is_macro=True)


def _overlap(one: Span, other: Span) -> bool:
    return one[:2] < other[2:] and other[:2] < one[2:]


class Seam(ToyPiece):
    """An expression statement with no text, whose instruction is there already."""

    __slots__ = ("words",)

    def __init__(self, text: str, at: int, words: frozenset[str]) -> None:
        tokens = Tokens(text, ["NUMBER", "SEMICOLON"], ["0", ";"], [at, at], [at, at])
        super().__init__(tokens, GRAMMAR.parse(tokens))
        self.words = words
        nothing = Instr(Kind.NOP)
        nothing.weight = 0
        self.lowered[0] = None, [], Lowered([nothing], [None], has_labels=False)


class Seamed:
    """The pieces of a function, with seams around its variations. The first `start` pieces are no statements."""

    def __init__(self, pieces: Pieces, variations: Sequence[Variation], start: int) -> None:
        self._written, self._start, self._stop = pieces, start, len(pieces) - (start > 0)
        self._frozen: list[Span] = []
        self._unchecked: list[Span] = []
        self._may_jump = self._has_other_types = False
        self._seams: dict[int, set[str]] = {}  # by the piece that each stands before
        for variation in variations if pieces else ():
            self._add(variation)
        self.pieces = pieces.copy() if self._seams else pieces
        for at, words in sorted(self._seams.items(), reverse=True):
            piece, line = pieces[min(at, len(pieces) - 1)]
            seam = Seam(piece.tokens.text, piece.tokens.whole[at == len(pieces)], frozenset(words))
            self.pieces.insert(at, (seam, line))

    def position(self, at: int) -> int:
        """Where that piece is now."""
        return at + sum(seam <= at for seam in self._seams)

    @lazy
    def _spans(self) -> list[Span]:
        return [span_in(piece.tokens.text, line, *piece.tokens.whole) for piece, line in self._written]

    @lazy
    def _names(self) -> set[str]:
        return {word for piece, _ in self._written for word in piece.names}

    def _add(self, variation: Variation) -> None:
        spans, others = self._spans, variation.others
        first = bisect_right(spans, variation.span[:2], key=lambda span: span[2:])
        stop = max(bisect_left(spans, variation.span[2:], key=lambda span: span[:2]), first)
        is_exact = first == stop or (
            variation.span[:2] <= spans[first][:2] and spans[stop - 1][2:] <= variation.span[2:]
        )
        start, end = (
            self._widened(first, stop + (not others.is_whole)) if others.is_balanced else (self._start, self._stop)
        )
        run = [piece for piece, _ in self._written[start:end]]
        covered = [variation.span, *spans[start:end][:1], *spans[start:end][-1:]]
        span = Span(*min(each[:2] for each in covered), *max(each[2:] for each in covered))
        self._frozen.append(span)
        self._unchecked += [span] * ((start, end) != (first, stop) or not is_exact)
        words = others.words.union(*(piece.tokens.words for piece in run))
        self._may_jump |= not _JUMPING.isdisjoint(words) or not others.is_balanced or _may_not_go_on(run)
        declares = (
            variation.is_macro
            and not SPECIFIERS.isdisjoint(others.words)
            and any(piece.kind == "declare" for piece in run)
        )
        self._has_other_types |= declares or first < self._start or not self._names.isdisjoint(others.declared)
        for at in (start, end):
            self._seams.setdefault(at, set()).update(words)

    def _kind(self, at: int) -> str:
        return self._written[at][0].kind if at < len(self._written) else ""

    def _can_hold_a_statement(self, at: int) -> bool:
        """Whether one could stand before this piece, and leave the others nested as they are."""
        before = at - 1
        while before >= self._start and self._kind(before) in LABELS:
            before -= 1
        if before >= self._start and self._kind(before) in (*HEADS, "else", "do"):
            return False
        ends_a_do = self._kind(at) == "while" and self._kind(at + 1) and self._written[at + 1][0].tokens.words == [";"]
        return self._kind(at) != "else" and not ends_a_do

    def _widened(self, first: int, stop: int) -> tuple[int, int]:
        """The fewest statements of one block that have these pieces."""
        first, stop = (min(max(at, self._start), self._stop) for at in (first, stop))
        unopened = unclosed = 0
        for at in range(first, stop):
            unclosed += (self._kind(at) == "open") - (self._kind(at) == "close")
            unopened, unclosed = unopened + (unclosed < 0), max(unclosed, 0)
        while first > self._start and (unopened > 0 or not self._can_hold_a_statement(first)):
            first -= 1
            unopened += (self._kind(first) == "close") - (self._kind(first) == "open")
        while stop < self._stop and (unclosed > 0 or not self._can_hold_a_statement(stop)):
            unclosed += (self._kind(stop) == "open") - (self._kind(stop) == "close")
            stop += 1
        return first, stop

    def finish(self, function: ToyFunction) -> None:
        """Once the function has been lowered from these pieces."""
        if not self._seams:
            return
        function.varying, function.unchecked = self._frozen, self._unchecked
        seams = [(part, piece) for part in function.parts if isinstance(piece := function.pieces[part.piece][0], Seam)]
        # A declaration that other settings lack leaves its name to an outer variable.
        hiding = {each.place: each.word for part, _ in seams for each in chain(part.scope) if each.shadowed}
        function.varying_names = {
            word for at, word in hiding.items() if touches([function.token_span(*at)], self._frozen)
        }
        function.has_other_types |= self._has_other_types or bool(function.varying_names)
        arrays = {each.dest for each in function.instrs if is_local_object(each)}
        by_word: dict[str, list[str]] = {}
        for name in function.names:
            if not is_hidden(name) and name not in function.globals:  # any call may reach a global
                by_word.setdefault(source_name(name).partition(".")[0].rstrip("'"), []).append(name)
        for part, seam in seams:
            names = sorted(name for word in seam.words for name in by_word.get(word, ()))
            if self._may_jump:
                function.gaps[part.start] = Instr(Kind.UNREAD, args=tuple(map(Address, names)))
                continue
            existing = (name for name in names if name not in arrays or function.is_in_scope(name, part.scope))
            args = tuple([name if name in arrays else Address(name) for name in existing])
            function.gaps[part.start] = Instr(Kind.CALL, args=args, name=_CALLEE, count=len(args))


def _may_not_go_on(run: list[ToyPiece]) -> bool:
    """Then what follows may be reached only with other settings."""
    for piece in run:
        words, kinds = piece.tokens.words, piece.tokens.kinds
        if piece.kind in ("for", "while", "label") and words != ["while", "(", "0", ")"]:
            return True
        if any(
            kinds[at - 1] == "NAME" and words[at - 1] not in _RETURNING
            for at in range(1, len(words))
            if words[at] == "("
        ):
            return True
    return False
