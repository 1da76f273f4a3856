"""The rules of signs. A result is the string of the signs that it may have, and is empty if the run stops."""

from tacls.represent.ir.expressions import NEGATED, plain_operator

ANY = "-0+"

# A row for each sign of the left operand, and a column for each of the right, both in the order -, 0, +.
_TABLES = {
    "+": [["-",  "-",  ANY],
          ["-",  "0",  "+"],
          [ANY,  "+",  "+"]],
    "-": [[ANY,  "-",  "-"],
          ["+",  "0",  "-"],
          ["+",  "+",  ANY]],
    "*": [["+",  "0",  "-"],
          ["0",  "0",  "0"],
          ["-",  "0",  "+"]],
    "/": [["0+", "",   "-0"],
          ["0",  "",   "0"],
          ["-0", "",   "0+"]],
    "%": [["-0", "",   "-0"],
          ["0",  "",   "0"],
          ["0+", "",   "0+"]],
    "&&": [["+", "0",  "+"],
           ["0", "0",  "0"],
           ["+", "0",  "+"]],
    "||": [["+", "+",  "+"],
           ["+", "0",  "+"],
           ["+", "+",  "+"]],
}  # fmt: skip
# The result for -, 0 and +.
_UNARY = {
    "neg": ["+", "0", "-"],
    "~": ["0+", "-", "-"],
    "!": ["0", "+", "0"],
    "bool": ["+", "0", "+"],
    "int": ["-0", "0", "0+"],
    "float": ["-", "0", "+"],
    "float32": ["-", "0", "+"],
}
_TRUE_WHEN = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "==": "=", "!=": "<>"}


def sign_of(value: int | float | str) -> str:
    return ANY if isinstance(value, str) else "-" if value < 0 else "+" if value > 0 else "0"


def signs_of_operation(op: str, *signs: str) -> str:
    name, positions = plain_operator(op), [ANY.index(sign) for sign in signs]
    if name in NEGATED:
        return _compared(name, *positions)
    if name in _TABLES:
        return _TABLES[name][positions[0]][positions[1]] or (ANY if op != name else "")  # a float may be divided by 0
    return _UNARY[name][positions[0]] if name in _UNARY else ANY


def _compared(op: str, left: int, right: int) -> str:
    """False is 0, and true is positive."""
    orders = "<" if left < right else ">" if left > right else "=" if ANY[left] == "0" else "<=>"
    return "".join({"+" if order in _TRUE_WHEN[op] else "0" for order in orders})
