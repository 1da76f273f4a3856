"""The question's own sentences, which may be pasted with its program."""

import re
from collections.abc import Collection, Sequence

from tacls.represent.ir.expressions import is_hidden
from tacls.represent.ir.program import Occurrence, Problem, Unit
from tacls.represent.text.source import Span

NAMES = r"(?P<names>\b\w++(?:(?:,? and |, ?)\w++)*+)"
_ALL = "all variables"
_ADVICE = "List the variables that are live at the exit in a comment, as in # outputs: a, b"

_WORD = r"(?!(?i:if|then|else|goto|and|or|not|mod|print|return|call)\b)[^\W\d]+,?"
_SENTENCE = re.compile(rf"(?<!\w){_WORD} {_WORD} [^\W\d]{{2}}|[\u4e00-\u9fff]{{4}}")
_QUESTION = re.compile(r"\?$|\b(?:which|what|whether|no|none|nothing|each|show|prove|explain|why)\b", re.IGNORECASE)
_EVERY_VARIABLE = "all (?:the )?variables"
_WHOLE = r"(?:the|this) (?:\w+ )?(?:program|code|fragment|function|procedure|graph|cfg)"
_AT_EXIT = rf"(?:on|at|upon|after) (?:the )?(?:exit|end)(?: (?:of|from) {_WHOLE})?\b(?! (?:of|from) )"
_LIVE = rf"live[- ](?:out\b(?! (?:of|from|at|in) )|{_AT_EXIT})"
_LIVE_AT_EXIT = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<names>{_EVERY_VARIABLE}) are {_LIVE}",
        rf"{NAMES} (?:is|are) (?:the only variables? )?{_LIVE}",
        rf"{_AT_EXIT},? (?:only )?{NAMES} (?:is|are) live",
        rf"(?:{_LIVE}|live variables? {_AT_EXIT})(?: is| are|:) \{{?{NAMES}\W*$",
    )
]


def is_sentence(text: str) -> bool:
    """Code never has three plain words in a row."""
    return _SENTENCE.search(text) is not None


def is_question(sentence: str) -> bool:
    """Or anything else that states no fact about a variable."""
    return _QUESTION.search(sentence) is not None


def live_at_exit(text: str, line: int = 0, column: int = 0) -> list[tuple[str, Span]]:
    """As in "Only a and b are live on exit". A line may state that, and then ask something."""
    statements = (each for each in re.finditer(r"[^.?]+[.?]?", text) if not is_question(each[0]))
    matches = (pattern.search(text, *each.span()) for each in statements for pattern in _LIVE_AT_EXIT)
    match = next(filter(None, matches), None)
    if match is None:
        return []
    words = re.compile(r"\w+").finditer(text, *match.span("names"))
    found = [(each[0], Span(line, column + each.start(), line, column + each.end())) for each in words]
    is_all = re.fullmatch(_EVERY_VARIABLE, match["names"], re.IGNORECASE)
    return [(_ALL, found[0][1])] if is_all else [each for each in found if each[0] != "and"]


def take_outputs(unit: Unit, stated: Sequence[tuple[str, Span]], known: Collection[str]) -> list[Problem]:
    """Does what `# outputs:` would. Gives a remark if a word is no variable, as in "all of them are live on exit"."""
    function = unit.function
    if function.outputs or not stated:
        return []
    if odd := next((span for name, span in stated if name not in known and not (name == _ALL and known)), None):
        why = f"line {odd.line + 1} may say which variables are live at the exit"
        function.guesses = function.guesses._replace(doubt=function.guesses.doubt or why)
        return [Problem("unsure-reading", odd, _ADVICE)]
    names = dict(stated)
    function.outputs = tuple(sorted(each for each in known if not is_hidden(each)) if _ALL in names else names)
    function.open_ended = False
    function.mentions += [Occurrence("variable", name, at.shifted(-unit.line)) for name, at in stated if name != _ALL]
    return []
