"""Recognises what surrounds code in notes and in a compiler's output."""

import re

from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.represent.ir.expressions import is_temporary

_TITLE_WORDS = (
    r"(?:three|3)[- _]address|intermedi\w+|quadruples?|quads|cu[aá]druplos|qu[aá]druplas|triples|tac|icg|ir|3ac"
    r"|code|c[oó]digo|listing|optimi[sz]\w+|generated|symbol|table|output|input|source|expression|solution|answer"
    r"|example|exercise|statement|functions|globals?_\w+|四元式\w*|三地址\w*|中间代码\w*|三元式\w*"
)
_TITLE = re.compile(rf"(?<![^\W_])(?:{_TITLE_WORDS})(?![^\W_])|四元式|三地址|中间代码|三元式", re.IGNORECASE)
_TITLE_LABEL = re.compile(rf"(?:(?:{_TITLE_WORDS})_?)+", re.IGNORECASE)
_NEW_LISTING = re.compile(
    r"address|intermedi|quad|cu[aá]dru|triple|optimi[sz]|\b(?:tac|before|after|example|exercise|test)\b|元式|代码|```|~~~",
    re.I,
)
_RULER = re.compile(
    r"\s*(?:[-=*_~+─━═|:,┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬╪╒╕╘╛╞╡╤╧ ]{3,}|\.(?:code|text|data)"
    r"|[-*>{]?[\s`]*|[\[\])]+[,;]?|(?:←|--)\s.*)\s*"
)
_FRAMED = re.compile(r"\s*[-=*_~+─━═]{2}.*[-=*_~+─━═]{2}:?\s*")
_BLOCK_TITLE = re.compile(r"\s*(?:basic\s+)?block\s*#?\w?\d+\s*:?\s*", re.IGNORECASE)
_NUMBERED_TITLE = re.compile(
    r"\s*(?:Example|Exercise|Test(?: [Cc]ase)?|Question|Problem|Ejemplo|Exemplo) #?\d+\b(?!\s*:?=)"
)
_ELLIPSIS = re.compile(r"(?:\. ?){3,}|[…⋮⋯]+")
_FENCE = re.compile(r"\s*(?:```+|~~~+)\s*([\w+#-]*)\s*")
_SOURCE_LANGUAGES = ("c", "cpp", "c++", "java", "python", "py", "js", "javascript", "pascal", "bash", "sh", "console")
_STARTS_LIKE_CODE = re.compile(
    r"[*(]?[\w$.#%@]+(?:\[.*)?\s*(?:[-+*/:]?=|←|<-)|(?:if\w*|goto|[(\[|])(?:\W|$)|[^\w\s]+\s*,"
    r"|(?-i:(?:for|while)\s.*[(\[<>=].*(?::|\{|\bdo)$)",
    re.IGNORECASE,
)
_SIGNS_OF_CODE = re.compile(r"[=<>]|\s[-+*/%]\s")
_SHORT_WORDS = ("in", "of", "is", "to", "by", "de", "an", "we", "it", "as")

_HEADINGS = {
    "operand": r"(?:a|arg(?:ument)?o?|op(?:erand|nd)?[oe]?|src|source|操作数)[ _]?[12]|left|right|lhs|rhs",
    "number": r"#|№|(?:s|sr|sl)?\.? ?no\.?|n[º°]|num(?:ber)?|index|idx|id|line|pos(?:ition)?"
    r"|addr(?:ess)?|loc(?:ation)?|序号|编号",
    "operator": r"op(?:erator|eration|code|era[dt](?:or|eur)|r)?|运算符|操作符",
    "result": r"r[eé]s(?:ult(?:ado|at)?)?|dest(?:ination|ino)?|dst|target|结果",
}
_HEADING = re.compile("|".join(rf"(?P<{role}>(?<!\w)(?:{words})(?!\w))" for role, words in _HEADINGS.items()), re.I)


def is_ruler(text: str) -> bool:
    return _RULER.fullmatch(text.strip()) is not None


def is_title(text: str) -> bool:
    is_whole_line = _FRAMED.fullmatch(text) or _BLOCK_TITLE.fullmatch(text) or _FENCE.fullmatch(text)
    return bool(is_whole_line or _NUMBERED_TITLE.match(text))


def has_title_word(text: str) -> bool:
    return _TITLE.search(text) is not None


def is_title_label(name: str) -> bool:
    """`Quadruples:` parses as a label."""
    return _TITLE_LABEL.fullmatch(name) is not None and not name.islower()


def starts_a_listing(text: str) -> bool:
    return _NEW_LISTING.search(text) is not None


def is_ellipsis(text: str) -> bool:
    return _ELLIPSIS.fullmatch(text.strip()) is not None


def starts_like_code(text: str) -> bool:
    return _STARTS_LIKE_CODE.match(text) is not None


def is_prose(text: str, variables: set[str], is_inside: bool) -> bool:
    """`is_inside` says that code stands above and below it. There, a statement is the likelier reading."""
    words = re.findall(r"[^\W\d][\w$]*", re.sub(r'"[^"]*"', "", text))
    plain = [word for word in words if word not in variables and _is_plain_word(word)]
    if not plain:
        return False
    starts_with_keyword = _is_keyword(words[0])
    if starts_with_keyword and (is_inside or any(is_temporary(word) and word in variables for word in words)):
        return False
    has_operator = _SIGNS_OF_CODE.search(text) is not None
    if len(plain) >= (4 if starts_with_keyword or has_operator else 3) and 2 * len(plain) > len(words):
        return True  # a sentence
    if starts_with_keyword or words[0] != plain[0] or (is_inside and has_operator):
        return False
    only_words, is_capitalised = len(plain) == len(words), not words[0].islower()
    if text[-1] in ":.!。" or ": " in text or (has_title_word(text) and is_capitalised and only_words):
        return only_words or not is_inside  # a heading, or a line of statistics
    is_caption = (words[0].istitle() or not text.isascii()) and not re.search(r"\d$|,", text)
    return only_words and is_caption and not is_inside


def is_about_something_else(text: str, variables: set[str]) -> bool:
    """For a line outside the code: whether it has several words, and they are not those of a statement."""
    words = re.findall(r"[^\W\d][\w$]*", re.sub(r'"[^"]*"', "", text))
    plain = [word for word in words if word not in variables and not is_temporary(word) and len(word) > 1]
    if re.match(r"(?i)(?:param|local|var|temp|arg)\w*s\s*:[^=]*$", text):
        return True
    starts_with_word = bool(words) and _is_keyword(words[0])
    has_enough = len(plain) > max(1, 0.7 * len(words)) or (plain == words and not text.isascii())
    return has_enough and not starts_with_word and "=" not in text


def _is_keyword(word: str) -> bool:
    """With one capital letter, it more likely starts a sentence."""
    return meaning(word).role is not Role.UNKNOWN and not word.istitle()


def _is_plain_word(word: str) -> bool:
    """Whether it is more like a word of a sentence than like the name of a variable."""
    return word.isalpha() and (len(word) > 2 or word.lower() in _SHORT_WORDS or not word.isascii())


def column_headings(text: str) -> tuple[str, ...]:
    """The roles of a table's columns, if this line is its header. Those after the last known one are "other"."""
    may_be_code = len(text) >= 300 or re.search(r"[=+*/<>]", text.replace("**", ""))
    known = [] if may_be_code else list(_HEADING.finditer(text))
    roles = [match.lastgroup or "" for match in known]
    if "operator" not in roles or "operand" not in roles:
        return ()
    last = max(at for at, role in enumerate(roles) if role != "number")
    between = _HEADING.sub("", text[known[0].start() : known[last].end()])
    if re.search(r"\w", between) or len(text[: known[0].start()].split()) > 2:
        return ()
    return (*roles[: last + 1], *["other"] * len(re.findall(r"\w+(?: \w+)?", text[known[last].end() :])))


def has_reversed_operands(header: str) -> bool:
    operands = [match[0] for match in _HEADING.finditer(header) if match.lastgroup == "operand"]
    return operands[0].lower().endswith(("2", "right"))


def outside_listings(texts: list[str], with_backticks: list[int]) -> set[int]:
    """In Markdown: the lines outside the fences, and inside those of a source language."""
    fences = [(at, match[1].lower()) for at in with_backticks if (match := _FENCE.fullmatch(texts[at]))]
    pairs = list(zip(fences[::2], fences[1::2], strict=False))
    listings = [(start, stop) for (start, language), (stop, _) in pairs if language not in _SOURCE_LANGUAGES]
    inside = {at for start, stop in listings or [(a, b) for (a, _), (b, _) in pairs] for at in range(start + 1, stop)}
    is_markdown = len(fences) % 2 == 0 and any(texts[at].strip() for at in inside)
    return set(range(len(texts))) - inside if is_markdown else set()
