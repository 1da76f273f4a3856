"""Cuts an infix statement into its operands, words and symbols. `a[i]`, `-5` and `*p` are one item each."""

import re

from tacls.read.tac.notation.rows import Field
from tacls.read.tac.reading.names import Sigils, tokenized

_SYMBOL = re.compile(r"<=>|>>>|<<=|>>=|===|!==|\*\*|//|\+\+|--(?!\d)|\.\.(?!\.)|\^\^|\?\?|[-+*/%&|^]=|=>|->|<-|:-")
# `a +i b` adds integers.
_TYPED_SYMBOL = re.compile(r"(?<=\s)(?:[if](?:[-+*/<>]|[<>=!]=)|(?:[-+*/<>]|[<>=!]=)[ifr.])(?=\s+[\w%$@#])")
_SIGNS = ("-", "+", "*", "&", "!", "~")
_OPERAND_END = re.compile(r"""[\w\]"'`]$|^\d+\(\w+\)$""")


def items_in(body: Field, sigils: Sigils) -> list[Field]:
    tokens, items = tokenized(body.text.replace("//", "\0\0"), sigils), list[Field]()
    words, position = tokens.words, 0
    while position < len(words):
        start, last = tokens.starts[position], position
        if symbol := _SYMBOL.match(body.text, start) or _TYPED_SYMBOL.match(body.text, start):
            while last + 1 < len(words) and tokens.starts[last + 1] < symbol.end():
                last += 1
        else:
            is_tight = position + 1 < len(words) and tokens.starts[position + 1] == tokens.ends[position]
            is_apart = not items or not is_operand(items[-1]) or items[-1].end < body.start + start
            if words[position] in _SIGNS and is_tight and is_apart and words[position + 1][0] not in "([":
                last += 1
            while words[last + 1 : last + 2] == ["["] and is_operand(Field(words[last])):
                last = _closing(words, last + 1)
        items.append(body.part(start, tokens.ends[last]))
        position = last + 1
    return items


def _closing(words: list[str], opening: int) -> int:
    depth = 0
    for position in range(opening, len(words)):
        depth += (words[position] == "[") - (words[position] == "]")
        if not depth:
            return position
    return len(words) - 1


def is_operand(item: Field) -> bool:
    return _OPERAND_END.search(item.text) is not None
