"""Cuts pseudo-code into tokens, and gives all the spellings of one thing the same kind.

Most words are keywords only where a keyword can stand. So `end`, `input` and `to` can name variables too.
"""

import re
import unicodedata

from tacls.read.parsing.grammar import Tokens
from tacls.read.parsing.look_alikes import QUOTED
from tacls.read.pseudo.recognising import LABEL, Dialect


def _by_spelling(**spellings: str) -> dict[str, str]:
    return {word: kind for kind, words in spellings.items() for word in words.split()}


# Those in small letters are pieces of their own. The others have their names from the grammar.
_SIGNS = _by_spelling(
    ASSIGN=":= ← ≔ ⇐", EQUAL="=", UPDATE="+= -= *= /= //= %= &= |= ^= <<= >>=", STEP="++ --", POWER="** ↑",
    EQUALITY="== != ≠ <> ~=", ORDER="< <= > >= ≤ ≥ ⩽ ⩾ =<", SHIFT="<< >>", DIVISION="/ // %", AND="&& ∧ /\\",
    OR="|| ∨ \\/", NOT="¬", XOR="^", PLUS="+", MINUS="-", STAR="*", BANG="!", TILDE="~", AMPERSAND="&", VBAR="|",
    LPAR="(", RPAR=")", LSQB="[", RSQB="]", COMMA=",", SEMICOLON=";", ANY="? ... …", TO="..", colon=": ->",
    open="{", close="}",
)  # fmt: skip
_RESERVED = _by_spelling(
    IF="if", ELIF="elif elsif elseif", WHILE="while", UNTIL="until", FOR="for", GOTO="goto", BREAK="break",
    CONTINUE="continue", RETURN="return", AND="and", OR="or", NOT="not", TRUTH="true false null nil none",
    then="then", do="do", STRAY="switch case",
) | {"else": "else"}  # fmt: skip
_AFTER_AN_OPERAND = _by_spelling(
    TO="to upto", DOWNTO="downto", BY="by step", IN="in", FROM="from", DIVISION="div mod rem", XOR="xor"
)
_UNLESS_A_VARIABLE = _by_spelling(
    PRINT="print println write writeln output", READ="read readln input", SKIP="skip pass nop", HALT="halt stop",
    CALL="call", VAR="var let local", GLOBAL="global", PROGRAM="program", begin="begin", repeat="repeat", loop="loop",
    FUNCTION="def fun func function proc procedure algorithm", end="end", end_if="fi endif",
    end_loop="od done endwhile endfor enddo endloop wend pool", end_function="endfunction endprocedure endproc",
    TYPE="int integer bool boolean void long short char const unsigned float double real",
)  # fmt: skip
KEYWORDS = (*_RESERVED, *_AFTER_AN_OPERAND, *_UNLESS_A_VARIABLE)

NOT_AN_INTEGER = re.compile(r"\d+[.eE].*|[\"'].*")
OPERAND_ENDS = frozenset({"NAME", "NUMBER", "STRING", "TRUTH", "RPAR", "RSQB"})
BECOMES = frozenset({"ASSIGN", "EQUAL", "UPDATE"})
OPERATORS = frozenset({"POWER", "EQUALITY", "ORDER", "SHIFT", "DIVISION", "AND", "OR", "XOR", "PLUS", "MINUS", "STAR"})
_BEFORE_AN_OPERAND = OPERATORS | BECOMES | {"IF", "ELIF", "WHILE", "UNTIL", "RETURN", "PRINT", "READ", "GOTO", "NOT"}
_BEFORE_AN_OPERAND |= {*_AFTER_AN_OPERAND.values(), "LSQB", "BANG", "AMPERSAND", "VBAR", "VAR", "FUNCTION", "CALL"}
_AFTER_A_VARIABLE = (OPERATORS | BECOMES | {"STEP"}) - {"STAR", "MINUS"}

_SIGN = "|".join(map(re.escape, sorted(_SIGNS, key=len, reverse=True)))
_TOKEN = re.compile(
    rf"(?P<STRING>{QUOTED})|(?P<TYPE>(?i:array\s*\[[^]]*\]\s*of\s+\w+))|(?P<GOTO>(?i:go\s+to\b))"
    r"|(?P<DOWNTO>(?i:down\s+to\b))|(?P<NUMBER>0[xX][0-9a-fA-F]+|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<NAME>^[A-Z]{{2,}}(?:-[A-Z][A-Za-z]+)+(?=\()|[^\W\d¹²³⁰-⁹][^\W¹²³⁰-⁹]*)|<-|{_SIGN}|\S"
)
_BLOCK_END = re.compile(
    rf"\](?:[ ]?[\^_]?(?:[{{(](?P<wrapped>{LABEL})[}})]|(?P<bare>{LABEL})(?!\w|\s*(?::?=|←)))|(?P<small>[¹²³⁰-⁹₀-₉]+))?"
)
_GUARD = re.compile(r"[^:;←]*\s->\s")  # Dijkstra's `do b -> S od` is a while loop
# `plain` has made `&` of `∧`, but the two bind differently.
_LOGICAL_SIGNS = "∧∨¬"


def label_of_block(word: str) -> str:
    """From the end of a block, such as `]^{3}`. Empty if it has none."""
    match = _BLOCK_END.match(word)
    return unicodedata.normalize("NFKC", match["wrapped"] or match["bare"] or match["small"] or "") if match else ""


def tokenized(text: str, code: str, dialect: Dialect) -> Tokens:
    """`code` is the text in plain characters, with spaces in the place of all that is not code."""
    tokens, brackets, position = Tokens(text, [], [], [], []), list[str](), 0
    while match := _TOKEN.search(code, position):
        (start, position), previous = match.span(), tokens.kinds[-1] if tokens.kinds else ""
        word = text[start] if text[start] in _LOGICAL_SIGNS else match[0]
        kind = match.lastgroup or _SIGNS.get(word, "STRAY")
        if word == "<-":  # or else it is `x < -1`
            is_test = any(each in ("IF", "ELIF", "WHILE", "UNTIL", *BECOMES) for each in _statement_so_far(tokens))
            kind, word, position = ("ORDER", "<", start + 1) if is_test else ("ASSIGN", word, position)
        elif word == "**" and (previous not in OPERAND_ENDS or tokens.words[-1] in _UNLESS_A_VARIABLE):  # `**p`
            kind, word, position = "STAR", "*", start + 1
        elif word == "^" and not (dialect.is_c or dialect.is_python):
            kind = "POWER"
        elif word in ("[", "{"):
            is_list = previous in BECOMES
            is_index = previous == "RSQB" or (previous == "NAME" and _is_indexed(tokens, start))
            kind = ("OPEN_LIST" if is_list else kind) if word == "{" else kind if is_list or is_index else "OPEN_BLOCK"
            brackets.append(kind)
        elif word in ("]", "}") and brackets and (opening := brackets.pop()).startswith("OPEN"):
            kind = opening.replace("OPEN", "CLOSE")
            if end := _BLOCK_END.match(code, start):
                word, position = end[0], end.end()
        elif kind == "NAME":
            kind = _RESERVED.get(word.lower(), kind)
            kind = "WHILE" if kind == "do" and _GUARD.match(code, position) else kind
        tokens.add(kind, word, start, position)
    for at, kind in enumerate(tokens.kinds):
        tokens.kinds[at] = _in_context(tokens, at) if kind in ("NAME", "STAR", "colon") else kind
    return tokens


def _statement_so_far(tokens: Tokens) -> list[str]:
    kinds, words = tokens.kinds[-50:], tokens.words[-50:]
    if len(words) > 1 and words[-2].lower() in ("loop", "begin"):  # these have no kind of their own yet
        return kinds[-1:]
    starts = (at for at, kind in enumerate(kinds) if kind.islower() or kind == "SEMICOLON" or _ends_test(kinds, at))
    return kinds[max(starts, default=0) :]


def _ends_test(kinds: list[str], at: int) -> bool:
    """As in `if (c) x <- 1`."""
    return kinds[at] in ("RPAR", "CLOSE_BLOCK") and kinds[at + 1 : at + 2] in (["NAME"], ["OPEN_BLOCK"])


def _is_indexed(tokens: Tokens, start: int) -> bool:
    """In `begin [x := 1]1`, it is not."""
    return tokens.ends[-1] == start or tokens.words[-1].lower() not in _UNLESS_A_VARIABLE


def _in_context(tokens: Tokens, at: int) -> str:
    kinds, word = tokens.kinds, tokens.words[at].lower()
    previous = kinds[at - 1] if at else ""
    following, after = (*kinds[at + 1 : at + 3], "", "")[:2]
    if kinds[at] == "STAR":  # as in `if (*)`, it may stand for any value
        is_operator = previous in OPERAND_ENDS or previous in ("TYPE", "STAR") or following in ("NAME", "LPAR", "STAR")
        return "STAR" if is_operator else "ANY"
    if kinds[at] == "colon":
        has_type = following == "TYPE" or (following and _UNLESS_A_VARIABLE.get(tokens.words[at + 1].lower()) == "TYPE")
        return "OF" if has_type and after != "NAME" else "colon"
    if word in _AFTER_AN_OPERAND and previous in OPERAND_ENDS and following not in BECOMES:
        return _AFTER_AN_OPERAND[word]
    if word == "returns" and previous == "RPAR":
        return "OF"
    if word == "alloc" and following in ("NAME", "NUMBER", "TRUTH", "AMPERSAND"):
        return "ALLOC"
    kind = _UNLESS_A_VARIABLE.get(word, "NAME")
    if kind == "TYPE":
        is_type = previous in ("OF", "TYPE") or following in ("NAME", "STAR") or word in ("void", "int")
        is_used = previous in _BEFORE_AN_OPERAND or following == "LPAR" or (following in BECOMES and previous != "OF")
        return kind if is_type and not is_used else "NAME"
    is_argument = previous == "COMMA" or following == "COMMA" or (previous == "LPAR" and following == "RPAR")
    is_used = previous in _BEFORE_AN_OPERAND or following in _AFTER_A_VARIABLE or following == "LSQB"
    is_named = previous in ("TYPE", "FOR", "GLOBAL") or following == "colon"
    is_value = previous == "LPAR" and kind != "SKIP" and following != "NAME"  # as in `int(input())`
    return "NAME" if is_used or is_named or is_value or (is_argument and kind != "SKIP") else kind
