"""The names of three-address code: how they are cut out of a line, and what their form suggests."""

import re
import unicodedata
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from tacls.read.parsing.grammar import Grammar, Tokens
from tacls.read.parsing.look_alikes import QUOTED
from tacls.read.tac.notation.vocabulary import Role, meaning
from tacls.represent.ir.expressions import is_temporary
from tacls.represent.ir.instructions import DECAF_RUNTIME, INDIRECT
from tacls.represent.ir.library import LIBRARY, NEEDING_C_TYPES

GRAMMAR = Grammar("tac", soft_keywords=True)

STACK_REGISTER = re.compile(r"[$%]?(?:[re]?[sb]p|fp|gp|rarp|r_arp)|\$(?:ra|zero|[avs]\d)|%vr[0-3]", re.IGNORECASE)
# Where compilers leave the result of a call that names no target.
RESULT = " result"
RESULT_NAMES = (
    "return_value",
    "retval",
    "ret_val",
    "_ret",
    "RET",
    "RV",
    RESULT,
    "returnValue",
    "returnvalue",
    "RETVAL",
    "_RET",
    "$ret",
)
# These may as well be plain variables.
RESULT_REGISTERS = ("$v0", "v0", "eax", "rax", "%eax", "%rax", "rret", "ret", "rv", "r0", "R0")

# `buf@<1,1>`, `x@main`, `@f`, `x#2`, `p->next` and `004(Rx)`. No operator could stand there instead.
_DECORATED = (
    r"(?<![\w$.@])(?:[\w$]+(?:@(?:<[\w, ]*>|\w+)|::[^\W\d]\w*|(?:#\d+)?(?:->[^\W\d]\w*)+|(?<=[^\W\d])#\d+\b)|@[\w.]+"
    rf"|\d+\((?!(?i:{STACK_REGISTER.pattern})\))[^\W\d]\w*\))"
)
NULLS = ("null", "NULL", "nullptr", "nil", "None")
MEMBER = re.compile(r"(?:\.|->)[^\W\d]\w*")
_OPERAND_POSITION = re.compile(
    r"(?:^|[-+*/%=<>!&|^~,(\[:←])\s*$|\b(?:if\w*|print\w*|write|out\w*|ret\w*|read|param|arg|goto|label|j\w+|b\w*z)\s+$",
    re.I,
)
_MAY_HAVE_SIGIL = re.compile(r"[#%^~]\w|^\s*&\d")
_SIGIL_TARGET = re.compile(
    r"\s*(?:[(\[]?\d+[)\]:.]?\s*)?(?:[\w.$]+\s*:\s*)*([#%^~]|&(?=\d))(\w[\w.]*)\s*(?:\[[^\]]*\]\s*)?(?:[-+*:]?=(?!=)|←|<-)"
)
_SIGIL_AFTER_ARROW = re.compile(r"=>\s*([%^~])\w")
_HASHED_LABEL = re.compile(r"^\s*#([^\W\d]\w*)\s*:(?!=)")
_HASHED = re.compile(r"(?<=.)#(\w[\w.]*)")
_DRESSED = re.compile(
    r"[_$.@]*(?:(?i:func?|function|fn?|proc|procedure|method|sub|l|label|start|begin|entry|main)[_.]+)?"
    r"([^\W\d_]\w*?)(?i:[_.](?:start|begin|entry|func))?"
)
_BUILT_IN = {*LIBRARY.keys() - NEEDING_C_TYPES, *DECAF_RUNTIME, INDIRECT, "geti", "getf", "puti", "putc", "free"}
_LABEL_WORDS = (
    "l lab label lbl b bb block loop end else then if while for do exit done next true false case default body cond "
    "top out skip break continue after start begin switch endif endwhile endfor etiq line entry return ret"
)


class Sigils(NamedTuple):
    """What this file puts in front of names, where others have an operator or a comment."""

    marks: str = ""  # some of % ^ ~
    hashed: frozenset[str] = frozenset()  # `#T0` gives "T"

    def is_hashed(self, word: str) -> bool:
        return word[:1] == "#" and word[1:].rstrip("0123456789") in self.hashed


class _Signs(NamedTuple):
    """What one line shows of sigils. All but the marks are names that follow a `#`."""

    marks: tuple[str, ...]
    assigned: tuple[str, ...]
    operands: tuple[str, ...]
    temporaries: tuple[str, ...]


@lru_cache(4096)
def _signs_in(text: str) -> _Signs:
    marks, assigned, operands, temporaries = _SIGIL_AFTER_ARROW.findall(text), [], [], []
    if target := _SIGIL_TARGET.match(text):
        if target[1] == "#":
            assigned.append(target[2])
        else:
            marks.append(target[1])
    assigned += _HASHED_LABEL.findall(text)
    for match in _HASHED.finditer(text := text.strip()):
        if _OPERAND_POSITION.search(text[: match.start()].rstrip(": ") + " "):
            operands.append(match[1])
        if is_temporary(match[1]) and not re.match(r"#\s|//", text):
            temporaries.append(match[1])
    return _Signs(tuple(marks), tuple(assigned), tuple(operands), tuple(temporaries))


def sigils_in(texts: list[str]) -> Sigils:
    """A sigil shows on a name that is assigned. `#x = 1` may be a comment, so `#x` must be an operand too."""
    signs = list(map(_signs_in, filter(_MAY_HAVE_SIGIL.search, texts)))
    marks = {mark for each in signs for mark in each.marks}
    assigned = {name for each in signs for name in each.assigned}
    hashed = {name for each in signs for name in each.operands}
    temporaries = Counter(name for each in signs for name in each.temporaries)
    names = (hashed & assigned) | {name for name, count in temporaries.items() if count > 1}
    return Sigils("".join(sorted(marks)), frozenset(name.rstrip("0123456789") for name in names))


@lru_cache(16)
def _odd_names(sigils: Sigils) -> re.Pattern[str]:
    hashed = "".join(rf"|#{re.escape(stem)}\d{'*' if stem else '+'}(?!\w)" for stem in sorted(sigils.hashed))
    marked = rf"|(?P<marked>[{re.escape(sigils.marks)}]\w[\w.]*)" if sigils.marks else ""
    return re.compile(f"{QUOTED}|(?P<name>{_DECORATED}{hashed}){marked}")


_MAY_BE_DECORATED = re.compile(r"[@#]|->|::|\d\(")


def tokenized(text: str, sigils: Sigils) -> Tokens:
    """The grammar's tokens, with each decorated name as one, and with no symbol inside a name."""
    masked = text
    if sigils.marks or _MAY_BE_DECORATED.search(text):
        masked = _odd_names(sigils).sub(_masked, text)
    tokens = GRAMMAR.tokenize(masked)
    if masked != text:
        tokens.text = text
        tokens.words = [text[start:end] for start, end in zip(tokens.starts, tokens.ends, strict=True)]
    return tokens if text.isascii() else _without_symbols(tokens)


def _masked(match: re.Match[str]) -> str:
    before = match.string[max(match.start() - 1, 0) : match.start()]
    # In `a%3` the sign is an operator, and in `a + %3` it is not.
    is_name = match.lastgroup == "name" or (match.lastgroup == "marked" and not re.match(r"[\w\])]", before))
    return "_" * len(match[0]) if is_name else match[0]


def _without_symbols(tokens: Tokens) -> Tokens:
    found = Tokens(tokens.text, [], [], [], [])
    for kind, word, start in zip(tokens.kinds, tokens.words, tokens.starts, strict=True):
        odd = "".join(filter(_is_symbol, word)) if kind == "NAME" else ""
        for part in filter(None, re.split(f"([{odd}])", word)) if odd else (word,):
            found.add("STRAY" if part in odd else kind, part, start, start + len(part))
            start += len(part)
    return found


def _is_symbol(char: str) -> bool:
    is_suffix = "₀" <= char <= "₉" or char in "′″\u200c\u200d"
    is_picture = char >= "\U0001f000"  # no one would take an emoji for an operator
    return not (char.isascii() or is_suffix or is_picture or char.isdecimal() or unicodedata.category(char)[0] in "LM")


@lru_cache(4096)
def is_generated_label(name: str) -> bool:
    """Whether it looks like `L3`, `else_2` or `Lend`, and not like the name of a function."""
    parts = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)
    known = _LABEL_WORDS.split()
    if len(parts) == 1 and len(parts[0]) == 1 and parts[0].isupper():
        return True
    ends = parts[:1] + parts[-1:] * (len(parts) < 3 or name[-1].isdecimal())
    has_label_word = any(part.lower() in known or part.lower().removeprefix("l") in known for part in ends)
    return has_label_word or not any(map(str.isalpha, name))


@lru_cache(4096)
def bare_name(label: str) -> str:
    """The function that a label such as `func_f`, `_f` or `f_start` may stand for."""
    return match[1] if (match := _DRESSED.fullmatch(label)) else label


def is_built_in(callee: str) -> bool:
    return callee in _BUILT_IN or meaning(callee).role in (Role.PRINT, Role.READ, Role.HALT)
