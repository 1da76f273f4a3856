"""Lays a C program out again, with odd spacing, comments and line splices wherever C allows them."""

import re

_TOKEN = re.compile(
    r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.?\d(?:[eEpP][-+]|[\w.])*|\w+|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!]=|\S"""
)
_BRACKETS = set("()[]{},;")
_INLINE = ["  ", "\t", "/**/", ' /* it\'s "a" // note */', " \\\n"]
_BREAKING = ["\n", " // note /* \n", " /* two\nlines */ ", " // see C:\\\nx = 2;\n"]


def _can_touch(left, right):
    is_word = [bool(re.match(r"""[\w."']""", each)) for each in (left, right)]
    is_exponent = re.match(r"\.?\d.*[eEpP]$", left) and right[0] in "+-"
    return left in _BRACKETS or right in _BRACKETS or (is_word[0] != is_word[1] and not is_exponent)


def respaced(text, chooser):
    tight, noisy = chooser.choice([0, 0.5, 1]), chooser.choice([0, 0.02, 0.1])
    lines = []
    for line in text.splitlines():
        tokens, is_directive = _TOKEN.findall(line), line.startswith("#")
        result = "" if is_directive else " " * chooser.randrange(5)
        for position, token in enumerate(tokens):
            gap = " "
            if chooser.random() < noisy:
                gap = chooser.choice(_INLINE if is_directive else _INLINE + _BREAKING)
                gap = " " + gap if result.endswith("/") else gap
            elif position and _can_touch(tokens[position - 1], token) and chooser.random() < tight:
                gap = " " if is_directive and position == 3 else ""  # or the macro would have parameters
            if len(token) > 1 and chooser.random() < noisy / 10:
                cut = chooser.randrange(1, len(token))
                token = f"{token[:cut]}\\\n{token[cut:]}"
            result += (gap if position else "") + token
        lines.append(result)
    return "\n".join(lines) + "\n"
