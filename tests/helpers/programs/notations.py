"""Prints a house program in a notation that is composed at random, from parts that course compilers use."""

import random
import re

_RELATIONS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge", "==": "eq", "!=": "ne"}
_WORDS = _RELATIONS | {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod"}
_WORDS |= {"&": "bit_and", "|": "bit_or", "^": "xor", "<<": "shl", ">>": "shr"}


class _Notation:
    def __init__(self, seed):
        self.random = random.Random(seed)
        pick = self.random.choice
        self.form = pick(["infix", "infix", "rows", "rows", "rows", "table", "arrows"])
        self.case = pick([str.lower, str.upper])
        self.uses_words = self.form == "arrows" or pick([True, False])
        self.result_first = self.form != "arrows" and pick([True, False, False])
        self.separator = pick([", ", ",", " ", "\t", "    "])
        self.brackets = pick(["{}", "{}", "({})", "({})", "[{}]"])
        self.blank = pick(["_", "-", "NULL", "None", "--"] + [""] * ("," in self.separator))
        self.has_blanks = self.form == "table" or not self.uses_words or pick([True, False])
        self.quotes = self.form == "rows" and "," in self.separator and self.brackets != "{}" and pick([0, 0, 1])
        self.numbering = pick(["labels", "labels", "printed", "implicit"])
        self.first = pick([0, 1] if self.numbering == "implicit" else [0, 1, 100])
        self.number = pick(["{}: ", "({}) ", "{}) ", "[{}] ", "{}. ", "{:03}: "])
        self.sigil = pick(["", "", "%", "@", "$", "#", "_"])
        self.words = {
            "copy": pick(["assign", "mov", "copy"] if self.uses_words else ["=", ":="]),
            "goto": pick(["goto", "jmp", "jump"]),
            "branch": pick(["j", "if_", "br", "b"] if self.uses_words else ["j", "if"]),
            "read": pick(["read", "in", "scan", "read_int"]),
            "print": pick(["print", "out", "write", "println"]),
        }
        self.go = pick(["goto {}", "go to {}", "GOTO {}", "then goto {}", "jump {}"])
        self.prefix = pick([True, False])

    def word(self, what):
        return self.case(self.words[what])

    def operator(self, op):
        return self.case(_WORDS[op]) if self.uses_words or (op == "|" and self.form == "table") else op

    def infix(self, kind, *parts):
        if kind == "binary":
            result, left, op, right = parts
            if self.uses_words and self.prefix:
                return f"{result} = {self.operator(op)} {left}, {right}"
            if result == left and op not in _RELATIONS and self.prefix:
                return f"{result} {op}= {right}"
            return f"{result} = {left} {self.operator(op)} {right}"
        if kind == "branch":
            left, op, right, target = parts
            return f"if {left} {self.operator(op)} {right} {self.go.format(target)}"
        forms = {"copy": "{} = {}", "label": "{}:", "nop": "skip", "goto": self.go.removeprefix("then ")}
        return forms.get(kind, f"{self.words.get(kind)} {{}}").format(*parts)

    def arrows(self, kind, *parts):
        if kind == "binary":
            return f"{self.operator(parts[2])} {parts[1]}, {parts[3]} => {parts[0]}"
        if kind == "branch":
            return f"cmp_{_RELATIONS[parts[1]]} {parts[0]}, {parts[2]} => r0\ncbr r0 -> {parts[3]}"
        if kind == "copy":
            return f"{'loadI' if parts[1].lstrip('-').isdigit() else 'i2i'} {parts[1]} => {parts[0]}"
        return f"jumpI -> {parts[0]}" if kind == "goto" else self.infix(kind, *parts)

    def fields(self, kind, *parts):
        """The operator, two operands and the result."""
        if kind == "binary":
            return self.operator(parts[2]), parts[1], parts[3], parts[0]
        if kind == "branch":
            return self.word("branch") + self.operator(parts[1]), parts[0], parts[2], parts[3]
        if kind == "copy":
            return self.word("copy"), parts[1], None, parts[0]
        if kind in ("goto", "label", "read"):
            return self.word(kind) if kind != "label" else self.case("label"), None, None, parts[0]
        return (self.word(kind), parts[0], None, None) if kind == "print" else (self.case("nop"), None, None, None)

    def cells(self, op, first, second, result):
        return [op, result, first, second] if self.result_first else [op, first, second, result]

    def rows(self, *statement):
        cells = [cell or self.blank for cell in self.cells(*self.fields(*statement)) if cell or self.has_blanks]
        return self.brackets.format(self.separator.join(f"'{cell}'" if self.quotes else cell for cell in cells))

    def table(self, *statement):
        return "".join(f"| {cell or '':<8} " for cell in self.cells(*self.fields(*statement))) + "|"

    def printed(self, statements):
        if self.form == "arrows":
            self.numbering = "labels"
        if self.numbering != "labels":
            numbers, kept = {}, []
            for statement in statements:
                if statement[0] == "label":
                    numbers[statement[1]] = str(self.first + len(kept))
                else:
                    kept.append(statement)
            statements = [tuple(numbers.get(part, part) for part in statement) for statement in kept]
        lines = [getattr(self, self.form)(*statement) for statement in statements]
        number = "| {:<3} " if self.form == "table" else self.number
        if self.numbering == "printed":
            lines = [number.format(at) + line for at, line in enumerate(lines, self.first)]
        if self.form == "table" and self.random.random() < 0.7:
            heading = (
                "| #   " * (self.numbering == "printed") + "| " + " | ".join(self.cells("op", "arg1", "arg2", "result"))
            )
            lines[:0] = [heading + " |", "|---|---|---|---|"]
        return self.decorated(re.sub(r"\bt(?=\d)", self.sigil + "t", "\n".join(lines)))

    def decorated(self, text):
        around = ["{}", "{}", "=== Intermediate Code ===\n{}", "Here is the listing:\n```\n{}\n```\nThat is all of it."]
        around.append("\x1b[1mGenerated three address code\x1b[0m\n{}\n\nTotal instructions: 12")
        return self.random.choice(around).format(text) + "\n"


def _statement(line):
    words = line.split()
    if line.endswith(":"):
        return "label", line[:-1]
    if words[0] == "if":
        return "branch", *words[1:4], words[5]
    if words[1:2] == ["="]:
        return ("binary" if len(words) == 5 else "copy", words[0], *words[2:])
    return tuple(words)


def in_random_notation(lines, seed):
    return _Notation(seed).printed(list(map(_statement, lines)))
