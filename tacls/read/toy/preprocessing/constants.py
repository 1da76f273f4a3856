"""Finds the macros that are named constants. Code keeps their names wherever that reads the same as their text."""

from collections.abc import Container, Sequence
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Mistake, Node, walk
from tacls.read.toy.meaning.expressions import Evaluator
from tacls.read.toy.meaning.headers import PREDEFINED
from tacls.read.toy.meaning.symbols import Macro, Symbol
from tacls.read.toy.meaning.types import VOID
from tacls.read.toy.preprocessing.definitions import Definition, directive_tokens, is_name
from tacls.read.toy.preprocessing.directives import Directives
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.read.toy.syntax.type_names import SPECIFIERS
from tacls.read.toy.writing.printing import PRECEDENCE
from tacls.support import limits

# How tightly the outermost operator of a constant binds, beyond the levels of those between two operands.
_PREFIX = max(PRECEDENCE.values()) + 1
_GROUP, _STRING, NUMBER = _PREFIX + 1, _PREFIX + 2, _PREFIX + 3
_CONSTANT_KINDS = {"literal", "variable", "group", "binary", "logical", "unary", "ternary", "cast", "sizeof"}
_CONSTANT_KINDS |= {"parameter", "type", "pointer"}
_ASSIGNING = ("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=")
_OPENERS = frozenset({"(", "[", "{", "}", ",", ";", "?", "return", "case", "else", *_ASSIGNING})
_CLOSERS = frozenset({")", "]", "}", ",", ";", ":"})
_POSTFIX = ("[", "(", ".", "->", "++", "--")


class Constant(NamedTuple):
    definition: Definition
    start: int  # the stage after its own definition
    stage: int  # from here on, the macros in its text are defined too
    power: int
    depth: int


@lru_cache(maxsize=20_000)
def _macro(text: str) -> Macro | None:
    """None unless its text has the form of a constant expression."""
    if not text:  # it is the system's
        return None
    tokens = directive_tokens(text)
    body = tokens.part(3, len(tokens.words))
    body.add("SEMICOLON", ";", tokens.ends[-1], tokens.ends[-1])  # so that it parses as a statement
    tree = GRAMMAR.parse(body) if tokens.kinds[2] == "NAME" and "STRAY" not in body.kinds else None
    if not isinstance(tree, Node) or tree.kind != "simple" or not tree.nodes[0].nodes or "TYPE_NAME" in body.kinds:
        return None
    value = tree.nodes[0].nodes[0]
    return Macro(tokens, body, value) if all(node.kind in _CONSTANT_KINDS for node in walk(value)) else None


class Constants:
    def __init__(self, directives: Directives, used_too_early: Container[str]) -> None:
        self.found: dict[str, Constant] = {}
        self.symbols: dict[str, Symbol] = {}
        self._directives = directives
        self._known = PREDEFINED.copy()
        self._evaluator = Evaluator(directive_tokens("#"), self._known)
        candidates: dict[str, tuple[int, Definition, Macro]] = {}
        for name, (*earlier, (stage, definition)) in directives.history.items():
            is_only = not any(each and each.text for _, each in earlier) and name not in used_too_early
            macro = _macro(definition.text) if is_only and definition and definition.params is None else None
            if definition and macro and all(map(_may_be_constant, directives.alternatives.get(name, ()))):
                candidates[name] = stage, definition, macro
        for name in _inner_first({name: macro.text.names for name, (_, _, macro) in candidates.items()}):
            self._consider(*candidates[name])

    def _consider(self, start: int, definition: Definition, macro: Macro) -> None:
        name, words, body = definition.name, macro.text.words, macro.body
        assert body
        inner = [self.found[word] for word in words if word in self.found]
        if not all(map(self._is_settled, filter(is_name, words))):
            return
        if any(word in self.found and not self.reads_as_text(("(", *words), at) for at, word in enumerate(words, 1)):
            return
        depth = max((each.depth + 1 for each in inner), default=0)
        if depth <= limits.MACRO_DEPTH and not self._has_a_value(macro):  # a deeper one gets its error where it is used
            return
        stage = max([start, *(each.stage for each in inner)])
        power = inner[0].power if body.kind == "variable" and inner else _power(macro, body)
        self.found[name] = Constant(definition, start, stage, power, depth)
        through = (
            word
            for each in inner
            if depth <= limits.MACRO_DEPTH
            for word in self.symbols[each.definition.name].mentions
        )
        mentions = tuple(dict.fromkeys([*macro.text.names, *through]))
        self.symbols[name] = self._known[name] = Symbol(name, VOID, role="macro", macro=macro, mentions=mentions)

    def _is_settled(self, word: str) -> bool:
        """Whether it is a keyword or a constant all through the file."""
        is_left_alone = all(each and each.is_kept for _, each in self._directives.history.get(word, ()))
        is_constant = word in PREDEFINED and PREDEFINED[word].value is not None
        return word in self.found or (is_left_alone and (is_constant or word in SPECIFIERS or word == "sizeof"))

    def _has_a_value(self, macro: Macro) -> bool:
        try:
            return self._evaluator.is_constant_macro(macro)
        except Mistake:
            return False

    def reads_as_text(self, words: Sequence[str], at: int) -> bool:
        """Whether the constant at this position may stay a name. What stands beyond the ends is not known."""
        power = self.found[words[at]].power
        before, after = words[at - 1] if at else "", words[at + 1] if at + 1 < len(words) else ""
        if power == NUMBER:
            return True
        if power == _STRING:  # it may join its neighbour, or fill an array
            return before in ("(", ",") and after in (")", ",") and _is_in_a_call(words, at)
        follows_a_value = (
            before == "]"
            or (before[-1:].isalnum() and before not in (*_OPENERS, "sizeof"))
            or before[-1:] in ("_", "'")
        )
        if power == _GROUP or follows_a_value:
            return not follows_a_value
        if power == _PREFIX:
            return before != "sizeof" and after not in _POSTFIX
        is_between_values = (
            at > 1
            and (words[at - 2][-1].isalnum() or words[at - 2] == "]")
            and words[at - 2] not in (*_OPENERS, "sizeof")
        )
        is_infix = before in PRECEDENCE and (before not in ("+", "-", "*", "&") or is_between_values)
        is_free_before = before in _OPENERS or (is_infix and PRECEDENCE[before] < power)
        return is_free_before and (after in _CLOSERS or (power > 0 and PRECEDENCE.get(after, _PREFIX) <= power))


def _is_in_a_call(words: Sequence[str], at: int) -> bool:
    depth = 0
    for position in range(at - 1, max(at - 200, 0), -1):
        depth += (words[position] in (")", "}", "]")) - (words[position] in ("(", "{", "["))
        if depth < 0:
            return words[position] == "(" and is_name(words[position - 1])
    return False


def _power(macro: Macro, body: Node) -> int:
    if body.kind in ("binary", "logical", "ternary"):
        return PRECEDENCE[macro.text.words[body.leaves[0]]]
    if "STRING" in macro.text.kinds and body.kind == "literal":
        return _STRING
    return {"literal": NUMBER, "variable": _GROUP, "group": _GROUP}.get(body.kind, _PREFIX)


def _may_be_constant(definition: Definition) -> bool:
    """Of a definition that is left out. A name in small letters may be a variable's."""
    macro = _macro(definition.text) if definition.params is None else None
    return macro is not None and all(name.isupper() for name in macro.text.names)


def _inner_first(needs: dict[str, list[str]]) -> list[str]:
    """Those that need themselves are left out."""
    waiting = {name: needs.keys() & names for name, names in needs.items()}
    users: dict[str, list[str]] = {}
    for name, names in waiting.items():
        for each in names:
            users.setdefault(each, []).append(name)
    order = [name for name, names in waiting.items() if not names]
    for name in order:
        for user in users.get(name, ()):
            waiting[user].remove(name)
            order += [user] * (not waiting[user])
    return order
