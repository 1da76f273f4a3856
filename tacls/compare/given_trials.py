"""The inputs that the user gives, and those that a file suggests."""

import re
from collections.abc import Sequence

from tacls.compare.running.pair import Pair
from tacls.compare.running.trial import ARGUMENT, LINE, WIDER, Item, Trial
from tacls.represent.text.searching import LineSearch
from tacls.support.errors import TaclsError
from tacls.support.words import plural

_ARGUMENTS_COMMENT = re.compile(r"\s*#\s*ARGS:(.*)")  # Bril's benchmarks say in this way how to run them
_NUMBERS = {"int": re.compile(r"-?\d{1,40}", re.ASCII), "float": re.compile(r"-?\d*\.\d+(e-?\d+)?", re.ASCII)}


def _item(place: str, word: str, declared: str = "") -> Item:
    by_form = next((type for type, form in _NUMBERS.items() if form.fullmatch(word)), "text")
    is_as_declared = declared in ("bool", "char") or (declared, by_form) == ("float", "int")
    return Item(place, declared if is_as_declared else by_form, word)


def _trial(pair: Pair, arguments: Sequence[str], text: str) -> Trial:
    """Where the arguments are not given apart, they are the first words of the input."""
    types, is_text = list(pair.before.arguments_given.values()), pair.interface.reads_text
    lines = text.removesuffix("\n").split("\n") if is_text and text else text.split()
    if not arguments:
        arguments, lines = lines[: len(types)], lines[len(types) :]
    elif len(arguments) != len(types):
        raise TaclsError(f"{pair.interface.last.name} takes {plural(len(types), 'argument')}, not {len(arguments)}")
    items = [_item(ARGUMENT, word, WIDER.get(type, type)) for word, type in zip(arguments, types, strict=False)]
    return (*items, *(Item(LINE, "text", line) if is_text else _item(LINE, line) for line in lines))


def given_trials(pair: Pair, inputs: Sequence[str], arguments: Sequence[str]) -> list[Trial]:
    return [_trial(pair, arguments, text) for text in inputs or [""] * bool(arguments)]


def hinted_trials(pair: Pair) -> list[Trial]:
    lines = LineSearch(pair.documents[0].source.lines).texts_containing("ARGS:")
    hints = [match[1].split() for line in lines if (match := _ARGUMENTS_COMMENT.match(line))]
    hints = [[word for word in words if word != "-p"] for words in hints]  # a flag of Bril's interpreter
    wanted = len(pair.before.arguments_given) if pair.function is None else 0
    return [_trial(pair, words, "") for words in hints if words and len(words) == wanted]
