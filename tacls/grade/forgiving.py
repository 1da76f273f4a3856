"""Takes away what people write around a set, as in `? a and B.`

Nothing here knows the right answer, and nothing that names a fact is taken away. So a wrong set stays wrong.
"""

import re
from collections.abc import Callable, Iterable

_LITERAL = r"""(?<==)\s*(?:"(?:[^"\\]|\\.)*"|'\\?.')"""  # a constant's value
_WORD = re.compile(rf"{_LITERAL}|(?P<word>\b[^\W\d]\w*)")
_JOINER = re.compile(rf"{_LITERAL}|(?P<joiner>\s(?:and|&)\s)", re.IGNORECASE)
_LEAD_IN = re.compile(r"[?:=>→⇒]|-+>|_+\s|\.\.\.|…|(?P<word>answer|ans|is|are|only|just)\b", re.IGNORECASE)
_LAST_NAME = re.compile(r"[^\s,;{}()→=]*$")
_WRAPPED = re.compile(r"""(["'`$]|\*\*)([^"'`$]+)\1""")
_NOISE = re.compile(r"^and\s|\b(?P<line>lines?)\s+(?=\d)", re.IGNORECASE)


class Forgiver:
    def __init__(self, names: Iterable[str], is_fact: Callable[[str], bool]) -> None:
        """`names` are the program's variables, and the spellings of its facts."""
        self._names, self._is_fact = set(names), is_fact
        self._words = {word for name in self._names for word in re.findall(r"\w+", name)}
        self._by_case: dict[str, list[str]] = {}
        for word in self._words:
            self._by_case.setdefault(word.casefold(), []).append(word)

    def foreign_words(self, text: str) -> list[str]:
        return [match["word"] for match in _WORD.finditer(text) if match["word"] and match["word"] not in self._words]

    def tidied(self, text: str) -> str:
        text = self._without_ending(self._without_lead_in(text))
        text = (wrapped[2] if (wrapped := _WRAPPED.fullmatch(text)) else text).strip()
        text = text.replace("\\{", "{").replace("\\}", "}")
        text = _WORD.sub(self._in_its_own_case, text)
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
