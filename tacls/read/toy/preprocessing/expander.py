"""Replaces macros with their text, by gcc's rules for rescanning, `#`, `##` and the spaces between tokens."""

import re
from collections.abc import Callable, Container
from typing import NamedTuple, Protocol

from tacls.read.toy.preprocessing.definitions import Definition, Item
from tacls.read.toy.syntax.pieces import GRAMMAR
from tacls.support import limits
from tacls.support.words import plural, shortened

# The pragmas that change what a program means, and that a directive or `_Pragma` must not hide.
MEANINGFUL_PRAGMA = re.compile(r'"?\s*(pack|scalar_storage_order|redefine_extname|weak|push_macro|pop_macro)\b')
_JOINED_BY_GCC_ALONE = re.compile(r"##|(?:L|u8?|U)[\"'].*")


class Token(NamedTuple):
    word: str  # empty for padding, which only says whether `#` writes a space here
    is_spaced: bool | None  # None for the padding after an expansion or an argument
    line: int = 0  # counts from the first that is being expanded
    origin: int = -1  # where the code has it, unless it comes from a definition
    is_painted: bool = False  # it named a macro inside that macro's own expansion, so it stays as it is
    is_unknown: bool = False  # gcc would have replaced it, with a text that tacls does not have


_AFTER = Token("", None)


def too_large() -> str:
    return f"Expanding the macros on this line takes more than the limit of {limits.EXPANDED_TOKENS:,} tokens"


class Fault(Exception):
    """The text cannot be expanded."""

    @property
    def message(self) -> str:
        return str(self.args[0])


class Unclosed(Fault):
    """The arguments of a macro do not end."""


class Supply(Protocol):
    """The text that is being expanded, and what holds at that point of the file."""

    def take(self) -> Token | None: ...

    def is_bracket_next(self) -> bool: ...

    def definition(self, name: str) -> Definition | None: ...

    def place(self, line: int) -> tuple[int, str]:
        """The values of `__LINE__` and `__FILE__`."""


class _Context(NamedTuple):
    tokens: list[Token]  # those that are left, last first
    macro: str  # empty for an argument, whose end nothing reads past


class Expander:
    def __init__(self, supply: Supply, keeps: Callable[[Definition], bool], work: int = 0) -> None:
        """`keeps` picks the macros that stay as names."""
        self._supply, self._keeps = supply, keeps
        self._contexts: list[_Context] = []
        self._open: set[str] = set()  # the macros that are being expanded
        self.work = work  # how many tokens it has made
        self.invoked: list[Token] = []  # the name of each macro that it has expanded
        self.reads_spellings = False  # the result may differ if a name that it has kept were expanded

    def invocation(self) -> list[Token]:
        """What the next token of the supply turns into, with any arguments."""
        found = []
        while token := self._expanded():
            found.append(token)
            if not any(each.tokens for each in self._contexts):
                break
        return _without_padding(found)

    def next(self, expands: bool = True) -> Token | None:
        while (token := self._expanded() if expands else self._plain()) and not token.word:
            pass
        return token

    def _plain(self) -> Token | None:
        if not self._contexts:
            return self._supply.take()
        tokens, macro = self._contexts[-1]
        if tokens:
            token = tokens.pop()
            return token._replace(is_painted=True) if token.word in self._open else token
        if not macro:
            return None
        self._contexts.pop()
        self._open.remove(macro)
        return _AFTER

    def _expanded(self) -> Token | None:
        token = self._plain()
        definition = self._supply.definition(token.word) if token and token.word and not token.is_painted else None
        if token and definition and definition.body is None:
            return token._replace(is_unknown=True)
        if not (token and definition) or self._keeps(definition):
            return token
        arguments: list[list[Token] | None] = []
        if definition.params is not None:
            if not self._skip_to_bracket():
                return token
            arguments = self._arguments(definition)
        self.invoked.append(token)
        self._enter(self._replacement(token, definition, arguments), token.word)
        self._open.add(token.word)
        return Token("", token.is_spaced)

    def _enter(self, tokens: list[Token], macro: str) -> None:
        self._spend(len(tokens) + 1)
        if len(self._contexts) >= limits.MACRO_DEPTH:
            raise Fault(f"Macros are nested deeper than the limit of {limits.MACRO_DEPTH} levels")
        self._contexts.append(_Context(tokens[::-1], macro))

    def _spend(self, tokens: int) -> None:
        self.work += tokens
        if self.work > limits.EXPANDED_TOKENS:
            raise Fault(too_large())

    def _skip_to_bracket(self) -> bool:
        for tokens, macro in reversed(self._contexts):
            following = next((each.word for each in reversed(tokens) if each.word), "")
            if following or not macro:
                break
        else:
            following = "(" if self._supply.is_bracket_next() else ""
        if following == "(":
            self.next(expands=False)
        elif following and self._supply.definition(following):  # its text may start with a bracket
            self.reads_spellings = True
        return following == "("

    def _arguments(self, definition: Definition) -> list[list[Token] | None]:
        """None stands for variable arguments that are left out, comma and all."""
        name, count = definition.name, len(definition.params or ())
        found, depth = [list[Token]()], 0
        while (token := self._plain()) is None or depth or token.word != ")":
            if token is None:
                raise Unclosed(f"Expected ')' to end the arguments of {name}")
            depth += (token.word == "(") - (token.word == ")")
            if token.word == "," and not depth and not (definition.is_variadic and len(found) == count):
                found.append([])
            elif token.word or found[-1]:
                found[-1].append(token)
        for argument in found:
            while argument and not argument[-1].word:
                argument.pop()
        if found == [[]] and count == definition.is_variadic:
            return [None] * count
        if len(found) != count and not (definition.is_variadic and len(found) == count - 1):
            takes = "at least " * definition.is_variadic + plural(count - definition.is_variadic, "argument")
            raise Fault(f"The macro {name} takes {takes}, not {len(found)}")
        return [*found, None][:count]

    def _replacement(self, name: Token, definition: Definition, arguments: list[list[Token] | None]) -> list[Token]:
        if not definition.text and name.word in ("__LINE__", "__FILE__"):
            line, file = self._supply.place(name.line)
            return [Token(str(line) if name.word == "__LINE__" else file, False, name.line)]
        expanded: dict[int, list[Token]] = {}

        def value_of(param: int) -> list[Token]:
            if param not in expanded:
                self._enter(arguments[param] or [], "")
                expanded[param] = list(iter(self._expanded, None))
                self._contexts.pop()
            self._spend(len(expanded[param]) // 2)
            return expanded[param]

        if name.word == "_Pragma" and any(MEANINGFUL_PRAGMA.match(each.word) for each in value_of(0)):
            raise Fault("This pragma changes what the program means, and tacls cannot follow it")
        body = definition.body or ()
        if definition.without_options is not None and not _without_padding(value_of(len(arguments) - 1)):
            body = definition.without_options
        variadic = [len(arguments) - 1] * definition.is_variadic
        return self._substituted(body, name.line, arguments, value_of, variadic)

    def _substituted(
        self,
        body: tuple[Item, ...],
        line: int,
        arguments: list[list[Token] | None],
        value_of: Callable[[int], list[Token]],
        variadic: Container[int],
    ) -> list[Token]:
        result: list[Token] = []
        follows_paste = has_left = False  # whether `##` stands before the item, and has a token before it
        for position, (word, is_spaced, param, is_stringified, is_pasted) in enumerate(body):
            if param < 0:
                tokens = [Token(word, is_spaced, line)] if word else []
            elif is_stringified:
                tokens = [Token(self._string(arguments[param] or []), False, line)]
            else:
                tokens = (arguments[param] or []) if follows_paste or is_pasted else value_of(param)
                tokens = [each if each.line == line else each._replace(line=line) for each in tokens]
            if (param >= 0 or not word) and position and not follows_paste:
                result.append(Token("", is_spaced))
            if not (follows_paste and has_left):
                result += tokens
            elif param in variadic and not is_stringified and result[-1].word == ",":
                result[-1:] = [] if arguments[param] is None else [result[-1], *tokens]
            elif tokens:
                result[-1:] = [self._pasted(result[-1], tokens[0], line), *tokens[1:]]
            has_left = bool(tokens) or (follows_paste and has_left and bool(result and result[-1].word))
            follows_paste = is_pasted
            if param >= 0 and not is_pasted:
                result.append(_AFTER)
        return result

    def _spelling(self, token: Token) -> str:
        self.reads_spellings = True
        self._spend(len(token.word) // 8)
        if token.is_unknown:
            raise Fault(unknown_text(token.word))
        return token.word

    def _string(self, tokens: list[Token]) -> str:
        self._spend(len(tokens))
        words = (" " * bool(each.is_spaced) + _escaped(self._spelling(each)) for each in _without_padding(tokens))
        return f'"{"".join(words).lstrip(" ")}"'

    def _pasted(self, left: Token, right: Token, line: int) -> Token:
        word = self._spelling(left) + self._spelling(right)
        if GRAMMAR.tokenize(word).words != [word] and not _JOINED_BY_GCC_ALONE.fullmatch(word):
            raise Fault(f"'##' cannot make one token of {shortened(left.word)} and {shortened(right.word)}")
        return Token(word, left.is_spaced, line)


def unknown_text(name: str) -> str:
    return f"tacls does not know the text of the system's macro {name}"


def _escaped(word: str) -> str:
    return word.replace("\\", "\\\\").replace('"', '\\"') if word[-1] in "\"'" else word


def _without_padding(tokens: list[Token]) -> list[Token]:
    """Each token has a space before it if the first padding before it says so."""
    found, pending = [], None
    for token in tokens:
        if token.word:
            found.append(token if pending in (None, token.is_spaced) else token._replace(is_spaced=pending))
            pending = None
        elif pending is None or (not pending and token.is_spaced is None):
            pending = token.is_spaced
    return found
