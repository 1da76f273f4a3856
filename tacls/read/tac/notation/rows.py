"""Cuts a line into fields: those of a row, whatever separates them, or the items of an infix statement."""

import re
from itertools import pairwise, takewhile
from typing import NamedTuple

from tacls.read.parsing.look_alikes import QUOTED
from tacls.read.tac.notation.vocabulary import (
    ARROWS,
    ASSIGNMENT_SIGNS,
    BLANKS,
    LINKS,
    RELATIONS,
    Role,
    is_type,
    meaning,
)
from tacls.read.tac.reading.names import Sigils, tokenized
from tacls.represent.ir.expressions import is_temporary

_SYMBOL = re.compile(r"<=>|>>>|<<=|>>=|===|!==|\*\*|//|\+\+|--(?!\d)|\.\.(?!\.)|\^\^|\?\?|[-+*/%&|^]=|=>|->|<-|:-")
# `a +i b` adds integers.
_TYPED_SYMBOL = re.compile(r"(?<=\s)(?:[if](?:[-+*/<>]|[<>=!]=)|(?:[-+*/<>]|[<>=!]=)[ifr.])(?=\s+[\w%$@#])")
_SIGNS = ("-", "+", "*", "&", "!", "~")
_OPERAND_END = re.compile(r"""[\w\]"'`]$|^\d+\(\w+\)$""")


class Field(NamedTuple):
    """A piece of a line. One that a translation made up has no place, and starts at -1."""

    text: str
    start: int = -1

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def part(self, start: int, stop: int | None = None) -> "Field":
        return Field(self.text[start:stop], self.start + start)

    def from_column(self, line: str, start: int) -> "Field":
        """With all of the line from that column up to it."""
        return Field(line[start : self.end], start)

    def stripped(self, characters: str | None = None) -> "Field":
        rest = self.text.lstrip(characters)
        return Field(rest.rstrip(characters), self.end - len(rest))


_ARITIES = {Role.COPY: 2, Role.UNARY: 2, Role.BINARY: 3, Role.GET_ELEMENT: 3, Role.SET_ELEMENT: 3}
_WITH_ONE_OPERAND = (Role.GOTO, Role.LABEL, Role.PARAM, Role.FORMAL, Role.RETURN, Role.RESULT, Role.POP, Role.END)
_MOST_OPERANDS = dict.fromkeys((*_WITH_ONE_OPERAND, Role.READ, Role.PRINT), 1) | _ARITIES


class Row:
    """`fields` has the empty ones too, and `operands` has not. `results` are those after an arrow."""

    __slots__ = ("bracketed", "fields", "meaning", "op", "operands", "results", "role", "separator")

    def __init__(
        self,
        op: Field,
        fields: list[Field],
        results: list[Field] | None = None,
        separator: str = " ",
        bracketed: bool = False,
    ) -> None:
        self.op = op
        self.meaning = meaning(op.text)
        self.role = self.meaning.role
        self.fields = fields
        self.operands = [field for field in fields if not is_blank(field)]
        self.results = results
        self.separator = separator
        self.bracketed = bracketed

    @property
    def is_tabular(self) -> bool:
        """Whether its form alone shows that it is a row, and not some words."""
        return self.bracketed or self.separator != " " or len(self.operands) < len(self.fields)

    @property
    def filled(self) -> str:
        """Which fields hold something: `x_x` for `(=, a, _, b)`."""
        return "".join("_" if is_blank(field) else "x" for field in self.fields)

    def values(self, wanted: int) -> list[Field]:
        """The operands, without the names of types if there are more than wanted."""
        if len(self.operands) <= wanted:
            return self.operands
        return [field for field in self.operands if not is_type(field.text)]

    @property
    def most_operands(self) -> int:
        """With its result or target."""
        if self.role is Role.BRANCH:
            return 2 if self.meaning.detail in ("true", "false") and len(self.fields) == 3 else 5
        return _MOST_OPERANDS.get(self.role, 3)

    @property
    def surplus(self) -> int:
        """How many numbers follow the operands that its word takes."""
        extra = self.operands[_ARITIES.get(self.role, len(self.operands)) :]
        return len(extra) if self.results is None and all(field.text.lstrip("-").isdecimal() for field in extra) else 0

    def without(self, idle: list[Field]) -> "Row":
        fields = [field._replace(text="") if field in idle else field for field in self.fields]
        fields = fields if self.is_tabular else [field for field in fields if field.text]
        return Row(self.op, fields, self.results, self.separator, self.bracketed) if idle else self

    def without_last(self, count: int) -> "Row":
        fields = self.fields[: max(len(self.fields) - count, 0)]
        return Row(self.op, fields, self.results, self.separator, self.bracketed)

    def without_extra_columns(self, count: int) -> "Row":
        """Where only spaces part the columns, an empty one leaves no trace, so only numbers are dropped."""
        if not count or self.separator == "|" or (self.separator == "," and len(self.fields) == 3 + count):
            return self.without_last(count) if count and len(self.fields) > 3 else self
        numbers = len(list(takewhile(lambda field: field.text.lstrip("-").isdecimal(), reversed(self.fields))))
        needed = {**_ARITIES, Role.GOTO: 1, Role.BRANCH: 3 if self.meaning.detail in RELATIONS else 2}.get(self.role, 0)
        return self.without_last(max(min(count, numbers, len(self.operands) - needed), 0))


def is_blank(field: Field) -> bool:
    return field.text.lower() in BLANKS


_PIECE = rf"{QUOTED}|`[^`]*`|@<[\w, ]*>|\[[^\[\]]*\]"
_CHUNK = re.compile(rf",|=>|->(?![^\W\d]\w*[\s,)]*\S)|[→⇒]|(?:{_PIECE}|(?!=>)[^\s,→⇒])+")
_COMMENT = re.compile(rf"{QUOTED}|//(?!\s*,)|;|#|(?<=\s)←\s")
_REMARK = re.compile(r"#\s+[^\W\d]\w*\s+\w")  # words, which no field holds after a lone `#`
_AFTER_A_WORD = re.compile(r"^\s*\S+$|(?i:goto)$")
_AFTER_A_NAME = (["begin"], ["start"], ["end"], ["proc"], ["enter"], ["endp"])
_IN_WORDS = (Role.BRANCH, Role.GOTO, Role.BLOCK, Role.FUNCTION, Role.END, Role.HALT, Role.PARAM)
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
_CALL_FORM = re.compile(r"[A-Za-z_]\w*(?=\(.*\)$)")
_KEY = re.compile(
    rf"""(?<![\w$#%@])['"]?([a-z]+\d?)(?:['"](?=\s*:))?\s*(?::(?![=:])|=(?![=>]))(?!\s*['"]\s*(?:,|$))|{QUOTED}""",
    re.IGNORECASE,
)
_KEYS = re.compile(
    r"op|opcode|operator|(?:a|arg|op|operand|src)\d|src|res|result|dest|dst|target|cond|left|lhs|name|label"
)
_IN_BRACKETS = re.compile(r"(?:\[(?:'.'|[^\[\]])*\]\s*){3,}")


def without_comment(body: Field, sigils: Sigils) -> Field:
    for match in _COMMENT.finditer(body.text):
        before, rest = body.text[: match.start()].rstrip(), body.text[match.start() :]
        if match[0] == "#":
            name = re.match(r"#[-+]?[\w.]*", rest)
            assert name
            starts_field = before[-1:] in (",", "|") or (_AFTER_A_WORD.search(before) and len(name[0]) > 1)
            in_field = starts_field or before.count("(") > before.count(")")
            in_field = in_field and not _REMARK.match(rest)
            if in_field or is_temporary(name[0]) or name[0].lstrip("#-+")[:1].isdecimal() or sigils.is_hashed(name[0]):
                continue
        if match[0][0] not in "\"'" and (match[0][0] != "←" or len(before.split()) > 1):
            return body.part(0, match.start()).stripped()
    return body.stripped()


def row_in(body: Field, opened: bool = False) -> Row | None:
    """`opened` says that the statement's number stood inside its brackets or bars."""
    row = _cut(body, opened)
    return row and without_filling(_with_operator_first(row))


def without_filling(row: Row) -> Row:
    """A row with more fields than its word takes may be filled up with 0, or have words such as `to` between them."""
    surplus = [*row.operands, *(row.results or ())][row.most_operands :]
    if row.bracketed and row.op.text != "=" and len(row.fields) == 3 and all(field.text == "0" for field in surplus):
        return row.without(surplus)
    has_links = row.role is Role.CALL or (surplus and row.role not in (Role.UNKNOWN, Role.PRINT))
    return row.without([field for field in row.operands if has_links and field.text.lower() in LINKS])


def _cut(body: Field, opened: bool) -> Row | None:
    body, written = _without_keys(body), body
    if re.match(r"\[[(\[{].*[)\]}],$|[(\[{].*[)\]}]\]$", body.text) and not _is_bracketed(body.text):
        body = body.part(1) if body.text[-1] == "," else body.part(0, -1)  # it opens or closes a list of rows
    inner = body.part(0, len(body.text.rstrip(" \t,.")))
    if _IN_BRACKETS.fullmatch(inner.text):
        return _delimited(inner._replace(text=inner.text.replace("[", "|").replace("]", " ")), "|", False)
    if name := _CALL_FORM.match(inner.text):  # `ADD(a, b, t)`, or `Quad(ADD, a, b, t)`
        cells = _cells(inner.part(name.end() + 1, -1))
        is_record = meaning(name[0]).role is Role.UNKNOWN and len(cells) > 2
        is_record &= name[0].lower() in ("quad", "tac") or meaning(_unquoted(cells[0][0]).text).role is not Role.UNKNOWN
        return _from_cells(cells if is_record else [[body.part(0, name.end())], *cells], True)
    bracketed = _is_bracketed(inner.text)
    if delimiter := delimiter_in(body.text):
        return _delimited(inner.part(1, -1) if bracketed else body, delimiter, opened)
    if opened and body.text[-1:] in ")]":
        return _from_cells(_cells(body.part(0, -1)), True)
    return _from_cells(_cells(inner.part(1, -1) if bracketed else body), bracketed or body != written)


def _without_keys(body: Field) -> Field:
    """`op: +, arg1: a` and `MOVE dst=x src=1`. What stands at the start of a line may as well be assigned."""
    keys = [key for key in _KEY.finditer(body.text) if key[1] and _KEYS.fullmatch(key[1].lower())]
    if len(keys) < (2 if keys and keys[0].start() == 0 else 1) or (len(keys) == 1 and keys[0][0][-2] == " "):
        return body
    return body._replace(text=_KEY.sub(lambda key: " " * len(key[0]) if key[1] else key[0], body.text)).stripped()


def _with_operator_first(row: Row) -> Row:
    """`(t1, a, +, b)` has an operand where other rows have their operator, and `BINOP t1, a, +, b` its kind."""
    words = [each.text.lower() for each in row.operands if not each.text.isdecimal()]
    if row.role is Role.UNKNOWN and words in _AFTER_A_NAME:
        return Row(row.operands[0], [row.op])
    if (row.role is not Role.UNKNOWN and row.op.text != "b") or len(row.fields) < 3:
        return row
    has_kind = len(row.fields) == 4 and row.op.text.isalpha() and row.op.text.isupper() and len(row.op.text) > 2
    if row.separator == " " and not (has_kind and not any(field.text in ASSIGNMENT_SIGNS for field in row.fields)):
        return row
    known = [field for field in row.fields if meaning(field.text).role is not Role.UNKNOWN and field.text != "b"]
    symbols = [field for field in known if not is_blank(field) and not field.text[0].isalpha()]
    starts_with_operand = is_temporary(row.op.text) or row.op.text[0].isdecimal() or len(row.op.text) == 1
    candidates = symbols or (known if starts_with_operand and row.op.text != "b" else [])
    if len(candidates) != 1:
        return row
    fields = [row.op, *(field for field in row.fields if field is not candidates[0])]
    return Row(candidates[0], fields[has_kind:], row.results, row.separator, row.bracketed)


def _is_bracketed(text: str) -> bool:
    if len(text) < 3 or _CLOSING.get(text[0]) != text[-1]:
        return False
    if text[0] == "<":
        return "," in text
    depth = 0
    for char in re.sub(QUOTED, "", text[1:-1]):
        depth += (char == text[0]) - (char == text[-1])
        if depth < 0:
            return False
    return True


def delimiter_in(text: str) -> str | None:
    """What parts the cells of this row, if it is neither commas nor spaces."""
    bare = re.sub(rf"{QUOTED}|^\W?\s*\|\|?\s*,", "", text)
    if bare.count("|") - 2 * bare.count("||") >= 2 or bare.count("|") >= 3:
        return "|"
    for sign in "~;":
        first_cell = bare.partition(sign)[0].strip("([{ \t")
        if bare.count(sign) >= 3 and re.fullmatch(r"\S+", first_cell) and not re.search(r"\w\s*=", bare[2:]):
            return sign
    return None


def _delimited(body: Field, sign: str, opened: bool) -> Row | None:
    # With spaces around the bars that part the cells, `||` is an operator.
    edge = r"(?<![\\|])\|(?!\|)" if " | " in body.text else rf"(?<!\\)[{sign}]"
    edges = [match.start() for match in re.finditer(f"{QUOTED}|({edge})", body.text) if match[1]]
    cells = [body.part(start + 1, stop) for start, stop in zip([-1, *edges], [*edges, len(body.text)], strict=True)]
    cells = [cell.stripped(" \t`") if cell.text.strip() else cell.part(len(cell.text) > 0, 1) for cell in cells]
    is_framed = opened or body.text[0] == "|"
    cells = cells[body.text[0] == "|" : len(cells) - (is_framed and body.text[-1] == "|")]
    if not cells or not cells[0].text:
        return None
    return Row(cells[0]._replace(text=cells[0].text.replace("\\", "")), cells[1:], None, "|")


def _cells(body: Field) -> list[list[Field]]:
    """The words between commas. A cell with none holds one empty field."""
    cells: list[list[Field]] = [[]]
    for match in _CHUNK.finditer(body.text):
        if match[0] == ",":
            cells[-1] = cells[-1] or [Field("", body.start + match.start())]
            cells.append([])
        else:
            cells[-1].append(body.part(*match.span()))
    cells[-1] = cells[-1] or [Field("", body.end)]
    return cells


def _from_cells(cells: list[list[Field]], bracketed: bool) -> Row | None:
    op, *fields = _operator_first(cells[0], len(cells) > 1)
    alone = not fields  # so commas part all fields, and a space can be inside one
    for cell in cells[1:]:
        is_spaced_name = alone and len(cell) == 2 and cell[0].text.isalpha() and cell[1].text.isdecimal()
        is_element = len(cell) > 1 and cell[1].text.startswith("[")
        fields += [_joined(cell)] if is_spaced_name or is_element else cell
    if op.text[:1] in ("'", '"') and len(op.text) > 1:  # a tuple that Python printed
        op, *fields = map(_unquoted, (op, *fields))
    fields = [field.part(0, -1) if re.fullmatch(r"\w+:", field.text) else field for field in fields]
    if not op.text:
        return None
    if len(fields) > 3 and not fields[-1].text:  # a trailing comma
        fields.pop()
    arrow = next((at for at, field in enumerate(fields) if field.text in ARROWS), None)
    if arrow is None:
        return Row(op, fields, None, "," if alone and len(cells) > 1 else " ", bracketed)
    return Row(op, fields[:arrow], fields[arrow + 1 :], " ", bracketed)


def _unquoted(field: Field) -> Field:
    """What has spaces inside is a string, and keeps its quotes."""
    if field.text[:1] not in ("'", '"'):
        return field
    inner = field.part(1, -1).stripped()
    is_string = " " in inner.text and inner.text[0] not in "\"'" and meaning(inner.text).role is Role.UNKNOWN
    return field if is_string else inner


def _operator_first(cell: list[Field], has_commas: bool) -> list[Field]:
    """An operator may be several words, as in `JUMP FALSE`, `end function` or `Mul *`."""
    if has_commas and len(cell) == 2 and not any(map(str.isalnum, cell[1].text)) and not is_blank(cell[1]):
        return cell[:1] if meaning(cell[0].text).role is not Role.UNKNOWN else cell[1:]
    if has_commas and len(cell) == 2 and meaning(cell[0].text) == meaning(cell[1].text) == (Role.BINARY, cell[1].text):
        return cell[1:]  # `Sub -`
    for count in (3, 2):
        words = cell[:count]
        if len(words) == count and all(len(word.text) > 1 and word.text.rstrip(":").isalpha() for word in words):
            joined = _joined(words)
            may_be_an_operand = words[-1].text in ("val", "value", "var", "op", "expr") or is_type(words[-1].text)
            if meaning(joined.text).role in _IN_WORDS and not may_be_an_operand:
                return [joined, *cell[count:]]
    return cell


def _joined(fields: list[Field]) -> Field:
    text = "".join(field.text.ljust(following.start - field.start) for field, following in pairwise(fields))
    return Field(text + fields[-1].text, fields[0].start)


def items_in(body: Field, sigils: Sigils) -> list[Field]:
    """The operands, words and symbols of an infix statement. `a[i]`, `-5` and `*p` are one item each."""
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
