"""Takes a toy file from lines to pieces. Each step reuses its work on the last version of the text.

Spaces take the place of each comment that may span lines, so that the lines can be parsed one by one.
Then the lines that start with `#` are read, and taken out of the text. A macro holds for the whole file.
That is what it means in C too, as long as nothing else has its name.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.chunking import Chunked
from tacls.read.parsing.grammar import Mistake, Node, Tokens
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import problem
from tacls.read.toy.meaning.effects import has_effects
from tacls.read.toy.meaning.symbols import UNKNOWN, Macro, Symbol
from tacls.read.toy.meaning.types import VOID
from tacls.read.toy.syntax.lexing import QUOTED_OR_COMMENT, is_spliced
from tacls.read.toy.syntax.pieces import CHUNKER, GRAMMAR, ToyPiece
from tacls.read.toy.syntax.unsupported import NOT_A_CONSTANT, feature_in, feature_of, outside
from tacls.represent.ir.program import Problem
from tacls.represent.text.per_line import LinesWhere

_HARMLESS = re.compile(r"\s*#\s*(?:$|include|pragma\s+once\b)")
_OUR_OWN = re.compile(r"\s*#\s*(?:inputs|outputs|tacls):")
_OPENS = ("if", "ifdef", "ifndef")
_KNOWN = (*_OPENS, "elif", "else", "endif", "undef", "pragma", "error", "warning", "line", "ident", "import")


class Scan:
    def __init__(self, lines: list[str], earlier: "Scan | None") -> None:
        self._unusual: LinesWhere[str] = LinesWhere(_needs_preparing, lines, earlier._unusual if earlier else None)
        unusual = self._unusual.numbers
        self._uncommented: Uncommented = Uncommented(lines, unusual, earlier._uncommented if earlier else None)
        self.unclosed_comment = self._uncommented.unclosed
        texts, self.directives = _without_directives(self._uncommented.lines, unusual)
        self.chunked: Chunked[ToyPiece] = Chunked(CHUNKER, texts, earlier.chunked if earlier else None)


class _Blanked(NamedTuple):
    lines: list[str]
    unclosed: tuple[int, int] | None  # where a comment starts that does not end


def _needs_preparing(line: str) -> bool:
    """Whether it may hold a directive, start a comment that spans lines, or be joined to the next line."""
    return "#" in line or "/*" in line or ("\\" in line and is_spliced(line))


class Uncommented:
    """`unusual` has the numbers of the lines that need preparing. Only the stretches that start there are read."""

    def __init__(self, lines: list[str], unusual: list[int], earlier: "Uncommented | None") -> None:
        self.lines = lines.copy() if unusual else lines
        self.unclosed: tuple[int, int] | None = None
        self._stretches: dict[str, _Blanked] = {}
        known, stop = earlier._stretches if earlier else {}, 0
        for first in unusual:
            if first >= stop:
                stretch = self._from(first, lines, known)
                stop = first + len(stretch)
                self.lines[first:stop] = stretch

    def _from(self, first: int, lines: list[str], known: dict[str, _Blanked]) -> list[str]:
        """The lines up to some line that ends outside any comment."""
        stop = first
        while True:
            stop = min(max(2 * stop - first, first + 1), len(lines))  # doubling keeps a long comment linear
            while stop < len(lines) and is_spliced(lines[stop - 1]):
                stop += 1
            text = "\n".join(lines[first:stop])
            found = self._stretches[text] = known.get(text) or _blanked(text + "\n")
            if found.unclosed is None or stop == len(lines):
                self.unclosed = found.unclosed and (first + found.unclosed[0], found.unclosed[1])
                return found.lines


def _blanked(text: str) -> _Blanked:
    unclosed = None

    def spaces_for(match: re.Match[str]) -> str:
        nonlocal unclosed
        found, start = match[0], match.start()
        if found[0] != "/" or (found[1] == "/" and "\n" not in found):  # the grammar skips a plain `//`
            return found
        if match["unclosed"] is not None:
            unclosed = text.count("\n", 0, start), start - text.rfind("\n", 0, start) - 1
        return "\n".join(" " * len(line) for line in found.split("\n"))

    return _Blanked(QUOTED_OR_COMMENT.sub(spaces_for, text).split("\n")[:-1], unclosed)


class Directives(NamedTuple):
    macros: dict[str, Symbol]
    definitions: list[tuple[int, Macro]]  # each with its line
    problems: list[Problem]


def _without_directives(lines: list[str], unusual: list[int]) -> tuple[list[str], Directives]:
    """Only the lines whose numbers are in `unusual` can hold one."""
    found, result = Directives({}, [], []), lines.copy() if unusual else lines
    # For each open `#if`: where its current arm starts, unless that is its first.
    later_arms: list[int | None] = []
    for first, stop in _extents(lines, unusual):
        result[first:stop] = [""] * (stop - first)
        text = plain("\n".join(lines[first:stop]))
        if _HARMLESS.match(text):
            continue
        word = _tokens(text).words[1]
        if later_arms and word in ("else", "elif", "endif"):
            # The `#if` has the error. Only its first arm is kept, since the others may clash with it.
            if start := later_arms.pop():
                result[start:first] = [""] * (first - start)
            later_arms += [] if word == "endif" else [stop]
        else:
            later_arms += [None] if word in _OPENS else []
            _read(found, first, text)
    macros = {name: macro._replace(mentions=_mentions(macro, found.macros)) for name, macro in found.macros.items()}
    return result, found._replace(macros=macros)


def _read(found: Directives, line: int, text: str) -> None:
    tokens = _tokens(text)
    if tokens.words[1] != "define":
        found.problems.append(problem(_unread(tokens), text, line))
        return
    name = tokens.words[2]
    try:
        macro, earlier = _macro(text), found.macros.get(name)
        if earlier and earlier.macro and earlier.macro.tokens.words != tokens.words:
            raise outside("A macro that is defined again", tokens.range(2))
    except Mistake as mistake:
        found.problems.append(problem(mistake, text, line))
        found.macros[name] = UNKNOWN._replace(name=name, feature=feature_of(mistake.message))
    else:
        found.macros[name] = Symbol(name, VOID, role="macro", macro=macro)
        found.definitions.append((line, macro))


def _extents(lines: list[str], unusual: list[int]) -> Iterator[tuple[int, int]]:
    for first in unusual:
        is_continuation = first > 0 and is_spliced(lines[first - 1])
        if lines[first].lstrip().startswith("#") and not is_continuation and not _OUR_OWN.match(lines[first]):
            stop = first + 1
            while stop < len(lines) and is_spliced(lines[stop - 1]):
                stop += 1
            yield first, stop


@lru_cache(maxsize=10_000)
def _tokens(text: str) -> Tokens:
    """With a `;` at the end, so that a macro's text parses as a statement."""
    tokens = GRAMMAR.tokenize(text + " \n;")
    tokens.starts[-1], tokens.ends[-1] = tokens.starts[-2], tokens.ends[-2]
    return tokens


def _unread(tokens: Tokens) -> Mistake:
    word, where = tokens.words[1], (tokens.starts[0], tokens.ends[1])
    if word not in _KNOWN:
        return Mistake("Expected a directive after '#'. A comment starts with //", where)
    return outside(f"The preprocessor directive #{word}", where)


@lru_cache(maxsize=10_000)
def _macro(text: str) -> Macro:
    tokens = _tokens(text)
    name, where = tokens.words[2], tokens.range(2)
    if name == ";":
        raise Mistake("Expected a name after #define", where)
    if tokens.kinds[2] != "NAME" or name == "NDEBUG":  # that one would switch `assert` off
        raise outside(f"A macro named {name}", where)
    if tokens.words[3] == "(" and tokens.starts[3] == tokens.ends[2]:
        raise outside("A macro with parameters", where)
    body = tokens.part(3, len(tokens.words))
    tree = GRAMMAR.parse(body)
    if not isinstance(tree, Node):
        raise feature_in(body, tree.position) or outside(NOT_A_CONSTANT, where)
    if tree.kind != "simple" or has_effects(tree) or any(node.kind == "comma" for node in tree.nodes[0].nodes):
        raise outside(NOT_A_CONSTANT, where)
    return Macro(tokens, body, next(iter(tree.nodes[0].nodes), None))


def _mentions(symbol: Symbol, macros: dict[str, Symbol]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    pending = [symbol]
    for each in pending:
        for name in each.macro.text.names if each.macro else ():
            pending += [macros[name]] if name in macros and name not in found else []
            found[name] = None
    return tuple(found)
