"""The question's own sentences, which may be pasted with its program."""

import re

NAMES = r"(?P<names>\b\w++(?:(?:,? and |, ?)\w++)*+)"
ALL_VARIABLES = "all variables"
OUTPUTS_ADVICE = "List the variables that are live at the exit in a comment, as in # outputs: a, b"

_WORD = r"(?!(?i:if|then|else|goto|and|or|not|mod|print|return|call)\b)[^\W\d]+,?"
_SENTENCE = re.compile(rf"(?<!\w){_WORD} {_WORD} [^\W\d]{{2}}|[\u4e00-\u9fff]{{4}}")
_QUESTION = re.compile(r"\?$|\b(?:which|what|whether|no|none|nothing|each|show|prove|explain|why)\b", re.IGNORECASE)
_WHOLE = r"(?:the|this) (?:\w+ )?(?:program|code|fragment|function|procedure|graph|cfg)"
_AT_EXIT = rf"(?:on|at|upon|after) (?:the )?(?:exit|end)(?: (?:of|from) {_WHOLE})?\b(?! (?:of|from) )"
_LIVE = rf"live[- ](?:out\b(?! (?:of|from|at|in) )|{_AT_EXIT})"
_LIVE_AT_EXIT = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?P<all>all (?:the )?variables) are {_LIVE}",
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


def names_in(match: re.Match[str]) -> list[tuple[str, int]]:
    """Those that `NAMES` has matched, each with its column."""
    words = re.finditer(r"\w+", match["names"])
    return [(word[0], match.start("names") + word.start()) for word in words if word[0] != "and"]


def live_at_exit(text: str) -> list[tuple[str, int]]:
    """As in "Only a and b are live on exit". Each name has its column."""
    matches = (pattern.search(text, *each.span()) for each in _statements(text) for pattern in _LIVE_AT_EXIT)
    match = next(filter(None, matches), None)
    if match is None:
        return []
    return [(ALL_VARIABLES, match.start())] if match.lastgroup == "all" else names_in(match)


def _statements(text: str) -> list[re.Match[str]]:
    """A line may state a fact, and then ask something."""
    return [each for each in re.finditer(r"[^.?]+[.?]?", text) if not is_question(each[0])]
