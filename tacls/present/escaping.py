"""How each format is kept from interpreting a program's text."""

import re
import unicodedata

_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_MATH = {"∅": "emptyset", "∪": "cup", "∩": "cap", "∧": "wedge", "−": "-", "←": "leftarrow", "→": "rightarrow"}
_MATH |= {"≤": "leq", "≥": "geq", "≠": "neq", "φ": "varphi", "ϕ": "phi", "κ": "kappa", "…": "ldots"}
_MATH |= {"∞": "infty"}
_MATH |= {"●": "bullet", "○": "circ", "×": "times", "│": "vert", "├": "vdash", "└": "lfloor", "─": "-"}


def printable(text: str) -> str:
    """Without what could drive a terminal or break a line."""
    return _CONTROL.sub("\ufffd", text)


def display_width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|~&$#!]|(?<=\w):(?=//)", lambda match: "\\" + match[0], printable(text))


def code_span(text: str, in_table: bool = False) -> str:
    text = printable(text)
    if in_table:  # renderers disagree about a backslash before an escaped bar, so keep the two apart
        text = text.replace("\\|", "\\\u200b|").replace("|", "\\|")
    if "`" not in text:
        return f"`{text}`" if text else ""
    fence = "`" * (max(map(len, re.findall("`+", text))) + 1)
    return f"{fence} {text} {fence}"


def latex(text: str, typewriter: bool = False) -> str:
    """For pdfLaTeX with its default fonts. A character that they lack is shown as its code point."""

    def escaped(char: str) -> str:
        if char == "\u00a0":
            return "~"
        if char in _MATH:
            return "$-$" if _MATH[char] == "-" else f"$\\{_MATH[char]}$"
        if char in '\\{}$&#^_~%<>|"`[]':
            symbol = f"\\symbol{{{ord(char)}}}"
            return symbol if typewriter else f"\\texttt{{{symbol}}}"
        accented = "À" <= char <= "ÿ" and unicodedata.decomposition(char)
        return char if char.isascii() or accented else f"(U+{ord(char):04X})"

    return "".join(map(escaped, printable(text)))


def csv_cell(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    text = printable(text)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def dot(text: str) -> str:
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def mermaid(text: str) -> str:
    return re.sub(r"[^\w .,:=+/@-]", lambda match: f"#{ord(match[0])};", printable(text))
