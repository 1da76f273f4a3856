"""Reads the look-alike characters of PDFs and input methods as ASCII."""

import re

# One character for one, so that columns stay true.
_LOOK_ALIKES = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans(
    "∶·−–—‐‑×∗⋅÷⟵∧∨¬“”‘’【】、\u00a0\u3000\u200b\u200e\u200f\u2060\ufeff\u202f\x1a", ":*-----***/←&|!\"\"''[],         "
)
QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_QUOTED_OR_ODD = re.compile(QUOTED + r"|[^\x00-\x19\x1b-\x7f]")


def plain(text: str) -> str:
    """Outside quotes, replace what PDFs and input methods put in place of ASCII."""
    if text.isascii() and "\x1a" not in text:
        return text
    return _QUOTED_OR_ODD.sub(lambda match: match[0] if len(match[0]) > 1 else match[0].translate(_LOOK_ALIKES), text)
