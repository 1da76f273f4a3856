"""Reads a set as people type it: `{a, b}`, `a b`, `∅`, `0110`, `d1`, `x ↦ 5`."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from tacls.analyse.analyses.conditional_constants import ConditionalConstants
from tacls.analyse.analyses.constant_propagation import Constants
from tacls.analyse.analyses.global_value_numbering import Partitions
from tacls.analyse.analyses.intervals import Intervals
from tacls.analyse.analyses.next_uses import NextUses
from tacls.analyse.analyses.points_to import PointsTo
from tacls.analyse.analyses.reaching_definitions import Reaching
from tacls.analyse.analyses.signs import Signs
from tacls.analyse.analyses.symbolic_analysis import AffineValues
from tacls.analyse.analyses.value_analysis import UNREACHABLE
from tacls.analyse.catalog import Kind, result_of
from tacls.analyse.framework.analysis import BitAnalysis, Definition
from tacls.present.places import Places
from tacls.present.typed_facts import members_by_spelling, normalised, typed_interval, universe_of
from tacls.read.parsing.symbols import BY_SYMBOL
from tacls.represent.control_flow.flow import Flow
from tacls.represent.ir.program import Unit
from tacls.support.caching import Memo, lazy
from tacls.support.words import plural, shortened

_LITERAL = r"""(?<==)\s*(?:"(?:[^"\\]|\\.)*"|'\\?.')"""  # a constant's value
_NAME = re.compile(rf"{_LITERAL}|(?P<word>\b[^\W\d]\w*)")
_JOINER = re.compile(rf"{_LITERAL}|(?P<joiner>\s(?:and|&)\s)", re.IGNORECASE)
_LEAD_IN = re.compile(r"[?:=>→⇒]|-+>|_+\s|\.\.\.|…|(?P<word>answer|ans|is|are|only|just)\b", re.IGNORECASE)
_LAST_NAME = re.compile(r"[^\s,;{}()→=]*$")
_WRAPPED = re.compile(r"""(["'`$]|\*\*)([^"'`$]+)\1""")
_NOISE = re.compile(r"^and\s|\b(?P<line>lines?)\s+(?=\d)", re.IGNORECASE)
BLANK = "?"
_BLANK = re.compile(r"[?_.…\s]*|\{\s*[?_.…][?_.…\s]*\}")
_EMPTY = re.compile(
    r"[∅Øø⌀ϕφΦ0-]|\{\s*\}|\[\s*\]|\\(?:emptyset|varnothing)|(?:the )?empty(?:[- ]?set)?|none|nothing|nil|null|空集?",
    re.IGNORECASE,
)
_BITS = re.compile(r"[01][01\s_]*")
_PAIR = re.compile(r"\((.+?),(.+)\)|(.+?)(?:↦|→|:=|:|=)(.+)")
_BINARY = re.compile(r"([\w.$%#']+)(\W{1,2}?)([\w.$%#']+)")
_PIECE = re.compile(r"""@<[\w, ]*>|"(?:[^"\\]|\\.)*"|'.'|.""")
_WORD = re.compile(r"(?:=\[[^][]*,[^][]*\]|\S)+")  # an interval has a space in it
_LINE = re.compile(r"(?<=@)\d{1,9}\b")
_LINE_OF_PAIR = re.compile(r"(?<=,)\s*\d{1,9}(?=(?:\.\d+)?\s*\)$)")
_LINE_ALONE = re.compile(r"(?:^|(?<=^\())\d{1,9}(?=(?:\.\d+)?\)?$)")
_VALUE_WORD = re.compile(r"NAC|unreachable|later|alloc|entry|true|false|k\d+")
_COMMUTING = {symbol for symbol, op in BY_SYMBOL.items() if op.commutes}
_CLOSING = {"{": "}", "[": "]", "(": ")", "<": ">"}
_SIGNS = {"pos": "+", "neg": "-", "zero": "0", "⊤": "?", "top": "?"}


class Forgiver:
    """Takes away what people write around a set, as in `? a and B.`

    It does not know the right answer, and takes away nothing that names a fact. So a wrong set stays wrong.
    """

    def __init__(self, names: Iterable[str], is_fact: Callable[[str], bool]) -> None:
        """`names` are the program's variables, and the spellings of its facts."""
        self._names, self._is_fact = set(names), is_fact
        self._words = {word for name in self._names for word in re.findall(r"\w+", name)}
        self._by_case: dict[str, list[str]] = {}
        for word in self._words:
            self._by_case.setdefault(word.casefold(), []).append(word)

    def foreign_words(self, text: str) -> list[str]:
        return [match["word"] for match in _NAME.finditer(text) if match["word"] and match["word"] not in self._words]

    def tidied(self, text: str) -> str:
        text = self._without_ending(self._without_lead_in(text))
        text = (wrapped[2] if (wrapped := _WRAPPED.fullmatch(text)) else text).strip()
        text = text.replace("\\{", "{").replace("\\}", "}")
        text = _NAME.sub(self._in_its_own_case, text)
        return ",".join(map(self._without_joiners, text.split(","))).strip()

    def _is_name(self, word: str) -> bool:
        return any(each in self._names for each in self._by_case.get(word.casefold(), ()))

    def _without_lead_in(self, text: str) -> str:
        """Such as the `?` of the blank, or an arrow."""
        start = 0
        while (match := _LEAD_IN.match(text, start)) and not self._is_name(match["word"] or ""):
            start = len(text) - len(text[match.end() :].lstrip())
        return text[start:]

    def _without_ending(self, text: str) -> str:
        """A full stop, or the `?` of the blank. But `x=?` is a fact, and `a, ?` and `a...` are not finished."""
        body = text[:-1].rstrip()
        if not text.endswith((".", "。", "!", "?")) or body.endswith((",", ".")):
            return text
        if text.endswith("?") and body.endswith(("=", "@", "→", "↦", ">", ":", "∈")):
            return text
        last = _LAST_NAME.search(text[-100:])
        return text if last and last[0] in self._names else body

    def _in_its_own_case(self, match: re.Match[str]) -> str:
        """In a program with both `a` and `A`, neither stands for the other."""
        known = self._by_case.get((match["word"] or "").casefold(), [])
        return known[0] if len(known) == 1 else match[0]

    def _without_joiners(self, part: str) -> str:
        """`and` may be a variable, or an operator as in Bril's `and a b`."""
        if self._is_fact(part) or self._is_name("and"):
            return part
        pieces = _JOINER.sub(lambda match: "\n" if match["joiner"] else match[0], part.strip()).split("\n")
        return ", ".join(piece if self._is_fact(piece) else _NOISE.sub(self._unless_a_name, piece) for piece in pieces)

    def _unless_a_name(self, match: re.Match[str]) -> str:
        return match[0] if self._is_name(match["line"] or "") else ""


class Unreadable(Exception):
    """The message says why the text is not a set."""


class Numbering(NamedTuple):
    """A student who adds a line to the sheet may count the lines of either file."""

    moves: Mapping[int, int]  # from the student's lines to the sheet's, counted from 0
    is_own: bool


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def _parts(text: str) -> list[str]:
    """At the commas that are not inside brackets, a string, or a name such as `a@<1,1>`."""
    parts, depth = [""], 0
    for piece in _PIECE.findall(text):
        depth += (piece in ("{", "[", "(")) - (piece in ("}", "]", ")"))
        if piece in (",", ";") and depth <= 0:
            parts.append("")
        else:
            parts[-1] += piece
    return [part.strip() for part in parts if part.strip()]


def _unwrapped(text: str) -> Iterator[str]:
    """Without its outer brackets if it has any, and then as it is, since a fact may have brackets of its own."""
    if (_CLOSING.get(text[:1]) == text[-1:] and len(_parts(text)) == 1) or text[:1] + text[-1:] == "<>":
        yield text[1:-1].strip()
    yield text


class Vocabulary:
    """The ways to write the facts of one analysis of one function. A fact's key is the same for all of them."""

    def __init__(self, unit: Unit, flow: Flow, kind: Kind, numbering: Numbering | None = None) -> None:
        self._kind, self._flow, self._places, self._numbering = kind, flow, Places(unit), numbering
        self._keys: Memo[str, str | None] = Memo(self._key)
        result = result_of(flow, kind)
        self._bits, facts = result.bit_analysis, universe_of(unit, result)
        # In the order of a bit vector. None if the values are not sets.
        self.universe = None if facts is None else self._places.facts(facts)
        self._spellings = dict(self._known_spellings(unit, self._bits))

    def _known_spellings(self, unit: Unit, analysis: BitAnalysis | None) -> Iterator[tuple[str, str]]:
        """Later ones win."""
        exact = {normalised(fact): fact for fact in self.universe or ()}
        if analysis:
            members = members_by_spelling(unit, analysis)
            exact = {text: self._places.fact(analysis.fact(member)) for text, member in members.items()} | exact
        for text, fact in exact.items():
            if (binary := _BINARY.fullmatch(text)) and binary[2] in _COMMUTING:
                yield binary[3] + binary[2] + binary[1], fact
            if isinstance(analysis, Reaching) and (label := re.fullmatch(r"d(\d+)", text)):
                yield from ((f"D{label[1]}", fact), (f"d_{label[1]}", fact))
        for member, (name, index) in enumerate(analysis.universe if isinstance(analysis, Reaching) else ()):
            if index is not None:  # by its line alone, as `5` or `(5)`
                assert isinstance(analysis, Reaching)
                place = self._places.fact(Definition(name, index)).rpartition("@")[2]
                number = place.strip("()")
                ways = (place, number, f"({number})", f"{name}@{number}", f"({name},{number})")
                yield from dict.fromkeys(ways, self._places.fact(analysis.fact(member))).items()
        yield from exact.items()

    def _key(self, fact: str) -> str | None:
        """None for what says nothing, such as `x=UNDEF`."""
        text = normalised(fact)
        if self.universe is not None:
            return self._spellings.get(text) or self._spellings.get(unicodedata.normalize("NFKC", text), fact)
        if self._kind is Partitions:  # nobody can guess the numbers, so a class is its variables
            names = sorted(set(_parts(next(_unwrapped(fact)))) & self._flow.function.names.keys())
            return "{" + ", ".join(names) + "}" if names else None
        if self._kind is NextUses:
            return None if text.endswith("@never") else re.sub(r"@\((\d+)\)|@(\d+)", self._use, text)
        if self._kind is Intervals:
            return self._interval_key(text)
        pair = _PAIR.fullmatch(text)
        if pair is None:
            return text
        name, value = pair[1] or pair[3], self._value(pair[2] or pair[4])
        return value and f"{name}{'→' if self._kind is PointsTo else '='}{value}"

    def _interval_key(self, text: str) -> str | None:
        """A variable that may be any integer can be listed or left out."""
        if text.lower() in (UNREACHABLE, "⊥"):
            return UNREACHABLE
        pair, arithmetic = _PAIR.fullmatch(text.replace("∈", "=")), self._flow.get(Intervals).values.arithmetic
        interval = pair and typed_interval(pair[2] or pair[4], arithmetic.everything)
        if not pair or not interval:
            return text
        return None if interval == arithmetic.everything else f"{pair[1] or pair[3]}={arithmetic.shown(interval)}"

    def _use(self, match: re.Match[str]) -> str:
        return f"@({match[1] or match[2]})" if self._places.is_numbered else f"@{match[1] or match[2]}"

    def _value(self, text: str) -> str | None:
        if self._kind in (Constants, ConditionalConstants):
            # Nielson's book has the lattice the other way up.
            top, bottom = "⊥⊤" if self._flow.conventions.convention == "nielson" else "⊤⊥"
            return None if text.lower() in ("undef", top) else "NAC" if text.lower() in ("nac", bottom) else text
        if self._kind is Signs:
            signs = {_SIGNS.get(each.lower(), each) for each in _parts(next(_unwrapped(text)))}
            if not signs <= set("-0+?"):
                return text
            ordered = [sign for sign in "-0+" if sign in signs or "?" in signs]
            if self._flow.conventions.book.sign_sets:
                return "{" + ",".join(ordered) + "}"
            return ordered[0] if len(ordered) == 1 else "?"
        if self._kind is AffineValues:
            return "".join(sorted(re.findall(r"[-+][^-+]+", text if text[0] in "+-" else "+" + text)))
        return text

    def keyed(self, facts: Sequence[str]) -> dict[str, str]:
        return {key: fact for fact in facts if (key := self._keys[fact])}

    def read(self, text: str) -> dict[str, str]:
        """The facts by their keys. Of several ways to read the text, the one with the most known facts is taken."""
        return max(self._readings(text), key=self._likelihood)

    def read_forgivingly(self, text: str) -> dict[str, str]:
        """Without what people write around a set."""
        as_typed = self.read(text)
        if self.universe is not None and all(map(self.is_fact, as_typed)):
            return as_typed
        tidy = self._forgiver.tidied(text)
        facts = self.read(tidy)
        # Only a word or a sign for it makes the empty set, never the lack of anything else.
        says_something = facts or re.search(r"[^\W_]", tidy) or _EMPTY.fullmatch(next(_unwrapped(tidy)) or tidy)
        return facts if says_something else as_typed

    @lazy
    def _forgiver(self) -> Forgiver:
        function = self._flow.function
        written = [each.name for each in function.occurrences() if each.kind == "variable"]  # also the x of `&x`
        names = [*function.names, *written, *function.context.globals]
        return Forgiver([*names, *self._spellings, *["later"] * (self._kind is NextUses)], self._is_spelling)

    def _is_spelling(self, text: str) -> bool:
        return normalised(text) in self._spellings

    def _readings(self, text: str) -> Iterator[dict[str, str]]:
        for body in _unwrapped(text):
            if not body or (_EMPTY.fullmatch(body) and not self._is_spelling(body)):
                yield {}
                return
            digits, words = re.sub(r"[\s_,]", "", body), body.replace(",", " ").split()
            can_be_lines = all(map(self._can_be_a_line, words))
            are_lines = can_be_lines and len(set(words)) == len(words) and not text.startswith("<")
            is_vector = self.universe is not None and _BITS.fullmatch(digits) and len(digits) == len(self.universe)
            if is_vector and not are_lines:
                yield {fact: fact for fact, bit in zip(self.universe or (), digits, strict=True) if bit == "1"}
                return
            if _BITS.fullmatch(body) and not can_be_lines:
                raise Unreadable(self._about_bits(len(digits)))
            yield self._typed(self._spread(_parts(body)))
            if self._kind not in (AffineValues, Partitions):
                yield self._typed([word for part in _parts(body) for word in _WORD.findall(part)])

    def _can_be_a_line(self, word: str) -> bool:
        """In either file, so that the choice between their numberings never makes bits of a line."""
        return word in self._spellings or (word[0] != "0" and self._in_sheet_lines(word) in self._spellings)

    def _typed(self, facts: list[str]) -> dict[str, str]:
        is_moved = self._numbering and self._numbering.is_own
        return self.keyed([self._in_sheet_lines(fact) for fact in facts] if is_moved else facts)

    def _in_sheet_lines(self, fact: str) -> str:
        """A name at the top of the file makes `x@4`, `(x,4)` and `4` of the sheet's `x@3`."""
        if self._numbering is None or self._flow.function.own_labels:  # labels do not move
            return fact
        moves = self._numbering.moves

        def moved(number: re.Match[str]) -> str:
            line = int(number[0]) - 1
            return str(moves[line] + 1) if line in moves else f"{line + 1} (no statement of the sheet)"

        if isinstance(self._bits, Reaching):
            fact = _LINE_OF_PAIR.sub(moved, fact)
            if not self._places.is_numbered:  # or else a number alone is a statement's, which does not move
                fact = _LINE_ALONE.sub(moved, fact)
        return _LINE.sub(moved, fact)

    def _spread(self, parts: list[str]) -> list[str]:
        """`p→{a, b}` is two facts."""
        facts: list[str] = []
        for part in parts:
            pair = self._kind is PointsTo and re.fullmatch(r"(.+→)\{(.*)\}", normalised(part))
            facts += [pair[1] + target for target in _parts(pair[2])] if pair else [part]
        return facts

    def _likelihood(self, reading: dict[str, str]) -> tuple[bool, int]:
        known = sum(map(self.is_fact, reading))
        return known == len(reading), known

    def is_fact(self, key: str) -> bool:
        """Whether it could be in some set."""
        if self.universe is not None:
            return self._spellings.get(normalised(key)) == key
        if self._kind is Intervals and key == UNREACHABLE:
            return True
        return self._kind is Partitions or re.fullmatch(r"[^=→@(]+(?:=[^=]+|→[^→]+|@[^@]+)|alloc.*→.+", key) is not None

    def is_understood(self, key: str) -> bool:
        """A fact may be wrong, and still be one that this program could have."""
        if self.universe is not None or self._kind is Partitions:
            return self.is_fact(key)
        return self.is_fact(key) and all(map(_VALUE_WORD.fullmatch, self._forgiver.foreign_words(key)))

    def _about_bits(self, count: int) -> str:
        if self.universe is None:
            return f"{self._kind.title} are not sets, so there are no bit vectors for them"
        order = shortened(", ".join(self.universe), 200)
        return f"This has {plural(count, 'bit')}, but a vector here has {len(self.universe)}. From the left: {order}"
