"""The names that directives hold, and whether a rename can be complete in a file with macros."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import chain

from tacls.read.toy.lowering.function import ToyFunction
from tacls.read.toy.meaning.symbols import Symbol
from tacls.read.toy.preprocessing.definitions import directive_tokens, is_name
from tacls.read.toy.preprocessing.scan import Scan
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.read.toy.syntax.type_names import WITH_MEMBERS
from tacls.represent.ir.expressions import source_name
from tacls.represent.ir.program import Context, Function, Occurrence, Unit
from tacls.represent.text.source import Span, span_in
from tacls.support.errors import TaclsError

_NAMING = ("define", "undef", "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "line")
_KINDS = {
    "variable": "variable",
    "function": "function",
    "library": "function",
    "typedef": "type",
    "constant": "constant",
}


class NamesInDirectives(Function):
    """It has no code, and its lines are those of the file."""

    def __init__(self, context: Context, scan: Scan, symbols: Mapping[str, Symbol]) -> None:
        super().__init__("", context)
        self._scan, self._symbols = scan, symbols

    def occurrences(self) -> Iterator[Occurrence]:
        directives = self._scan.directives
        macros = directives.own_macros
        for number, tokens in enumerate(map(directive_tokens, directives.texts)):
            if number in directives.skipped or tokens.word_at(1) not in _NAMING:
                continue
            is_definition = tokens.words[1] == "define"
            has_params = is_definition and tokens.word_at(3) == "(" and tokens.starts[3] == tokens.ends[2]
            params = tokens.words[4 : tokens.words.index(")")] if has_params and ")" in tokens.words else []
            for at, word in enumerate(tokens.words[2:], 2):
                is_free = (
                    is_definition and tokens.words[at - 1] not in (".", "->", *WITH_MEMBERS) and word in self._symbols
                )
                kind = "constant" if word in macros else _KINDS.get(self._symbols[word].role) if is_free else None
                if kind and (at == 2 or word not in params):
                    span = span_in(tokens.text, self._scan.starts[number], *tokens.range(at))
                    yield Occurrence(kind, word, span, defines=is_definition and at == 2)


def require_complete_rename(
    scan: Scan, before: list[Unit], after: list[Unit], place: tuple[Unit, Occurrence], new: str
) -> None:
    """Refuses where macros or `#if`s would hide a use, or would give the names other meanings."""
    unit, occurrence = place
    old, is_local = source_name(occurrence.name), occurrence.kind == "label" or isinstance(occurrence.binding, int)
    if new == old:
        return
    if new in scan.directives.history or new in scan.directives.alternatives:
        raise TaclsError(f"The name {new} is already in use.")
    if any(isinstance(function, ToyFunction) and old in function.varying_names for function, _ in before):
        raise TaclsError(f"{old} cannot be renamed: what it means depends on an #if.")
    line = _place_out_of_sight(scan, [unit] if is_local else before, is_local, {old, new})
    if line is not None:
        raise TaclsError(f"{old} cannot be renamed: line {line + 1} has {old} or {new} in text that is not compiled.")
    if _reading(after, old, new) != _reading(before, old, new):
        raise TaclsError(f"Renaming {old} to {new} would change what a macro does.")


def _place_out_of_sight(scan: Scan, units: Sequence[Unit], is_local: bool, words: set[str]) -> int | None:
    """A line where other settings would compile one of these words. `units` are the functions that may see them."""
    extents = [range(line, line + function.last_line + 1) for function, line in units]
    variants = scan.expanded.macros.variants
    for line in chain(*scan.left_out):
        found = GRAMMAR.tokenize(scan.uncommented[line].replace("#", " ")).words
        is_in_reach = not is_local or any(line in each for each in extents)
        if is_in_reach and any(not words.isdisjoint(variants[word]) for word in found):
            return line
    for function, line in units:
        assert isinstance(function, ToyFunction)
        seen = {each.span[:2] for each in function.occurrences()} if function.invocations else set()
        for span, expansion in function.invocations:
            written = _tokens_in(scan, span.shifted(line), line)
            dropped = {word for word, start in written if start not in seen}
            own = {word for word, _ in written}
            if not words.isdisjoint(dropped) or not words.isdisjoint(set(expansion.variants or ()) - own):
                return span.line + line
    return None


def _tokens_in(scan: Scan, span: Span, origin: int) -> list[tuple[str, tuple[int, int]]]:
    """The names there, each with its start. Those lines count from `origin`."""
    tokens = GRAMMAR.tokenize("\n".join(scan.uncommented[span.line : span.end_line + 1]))
    starts = (span_in(tokens.text, span.line, start, start) for start in tokens.starts)
    inside = ((word, at) for word, at in zip(tokens.words, starts, strict=True) if span[:2] <= at[:2] < span[2:])
    return [(word, (at.line - origin, at.column)) for word, at in inside if is_name(word)]


def _reading(units: Sequence[Unit], old: str, new: str) -> object:
    """The code with the two names as one, and which of its names mean the same."""
    words: list[str] = []
    firsts: dict[Hashable, int] = {}
    meanings: list[int] = []
    for number, (function, _) in enumerate(units):
        assert isinstance(function, ToyFunction)
        words += [old if word == new else word for piece, _ in function.pieces for word in piece.tokens.words]
        for kind, name, _, _, binding in function.occurrences():
            key = (number, binding) if isinstance(binding, int) else (kind, name, number if kind == "label" else None)
            meanings.append(firsts.setdefault(key, len(firsts)))
    return words, meanings
