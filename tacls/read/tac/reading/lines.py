"""Reads one line by the grammar. The result depends on nothing else, so equal lines share it."""

import re
from typing import TYPE_CHECKING, NamedTuple

from tacls.read.parsing.directives import Directive, directive_in
from tacls.read.parsing.grammar import Failure, Mistake, Node, Tokens, walk
from tacls.read.parsing.look_alikes import plain
from tacls.read.parsing.mistakes import explain, too_long, unread
from tacls.read.tac.habits import NO_HABITS
from tacls.read.tac.reading.byte_statements import ByteStatements
from tacls.read.tac.reading.byte_words import with_byte_words
from tacls.read.tac.reading.names import GRAMMAR, Sigils, tokenized
from tacls.read.tac.reading.statements import Statements
from tacls.represent.ir.instructions import JUMPS, Instr, Kind, Range
from tacls.support import limits

if TYPE_CHECKING:
    from tacls.read.tac.notation.teaching import Spelling
    from tacls.read.tac.notation.translation import Setting

# Before the number may stand a block column, or labels. It may be a table's first cell, or a row's first field.
NUMBER = re.compile(
    r"(?P<head>\s*(?:B\d+\s+(?=[(\d])|(?:[^\W\d]\w*\s*:\s*)*))"
    r"(?:(?P<inside>(?=[(\[]\s*(?:[0-9]+|'[0-9]+')\s*,\s*[^\w\s]|\(\s*[0-9]+\s*,(?:[^,]*,){3})))?"
    r"(?P<open>(?P<cell>[|│]\s*`?[(\[]?)|[(\[<]\s*'?|\"(?=[0-9]+\",)|(?i:quad|line|step)\s*#?(?=\s*[0-9]+\s*:)\s*)?"
    r"(?P<digits>[0-9]{1,9})"
    r"(?P<close>(?(inside)'?\s*,|(?(cell)[)\].]?`?\s*[|│]|(?(open)\s*(?:[)\]>][:.]?|:|\",)"
    r"|(?:\s*(?:[),]|:(?!=)|-(?=\s*\()|[|│](?=.*[|│])|[~;](?=.*[~;].*[~;]))|\.(?!\d)|(?=\s(?!\s*->\s*\w+\s*$)|$|\((?!\w+\)\s*:?=)))))))(?P<gap>\s*)"
)
_DOUBLED_OPERATOR = re.compile(r"(?<=[\w\])])\s*(?P<first>([-+*&])\s+)\2\s")  # `a - - b` may be a slip for `a - b`
_HEADER_WORDS = ("func", "function", "begin_func", "func_begin")
_NEVER_MEANT_AS_NAMES = ("goto", "if", "else", "return")

Parameters = tuple[tuple[str, Range], ...]


class Dialect(NamedTuple):
    """What must be known before any line is read."""

    bits: int = 64
    typed_values: bool = False
    cmm: bool = False  # it is the IR of the C-- course
    decaf: bool = False
    sigils: Sigils = Sigils()
    spellings: "tuple[Spelling, ...]" = ()  # those that the user taught
    result_column: str | None = None  # "first" or "last", if the user said
    first_statement: int | None = None  # its number, if the user said
    typed_memory: bool = False  # it says `# addresses: bytes`, and so is in the house notation


class Header(NamedTuple):
    name: str
    name_range: Range | None  # None if only its calls name the function
    params: Parameters | None  # None if the notation has no parameter list
    cmm: bool = False
    params_line: int = 0  # counted from the name's line
    scoped: bool = False  # a name is local unless it is declared global, or the top level has it too
    is_label: bool = False


class Line:
    __slots__ = (
        "begins", "block", "directive", "doubt", "footer", "guessed", "habits", "header", "instrs", "is_caption",
        "is_nested", "is_row", "is_translated", "jumps_to_number", "mistake", "non_integers", "notable", "number",
        "otherwise", "plain", "shape", "skipped", "text", "tokens", "tree",
    )  # fmt: skip

    def __init__(self, text: str) -> None:
        self.text = text
        self.number: re.Match[str] | None = None
        self.instrs: list[Instr] = []
        self.header: Header | None = None
        self.begins: Node | None = None  # `BeginFunc`: the label before it names a function
        self.footer: Node | None = None
        self.directive: Directive | None = None
        self.is_caption = False  # a comment or a title, which may name a function or a listing
        self.mistake: Mistake | None = None
        self.is_nested = False  # it has more than three addresses
        self.tokens: Tokens | None = None
        self.tree: Node | None = None
        self.non_integers = False
        self.jumps_to_number = False
        self.habits = NO_HABITS
        self.notable = False  # finding the functions has to look at it
        self.plain = False  # its instructions go into any function as they are, and it tells nothing else
        self.is_translated = False  # from another notation; the next five are as in `Translation`
        self.is_row = False
        self.block = ""
        self.doubt = ""
        self.guessed: Range | None = None
        self.otherwise: tuple[Setting, Line] | None = None
        self.shape = ""  # of an opaque statement: its text without its operands
        self.skipped = ""  # what it is, if it is not code: "ruler", "title", "prose" or "ellipsis"


def read_line(text: str, dialect: Dialect) -> Line:
    """By the grammar alone."""
    line = Line(plain(text))
    if len(text) > limits.LINE_CHARACTERS:
        line.mistake = Mistake(too_long(), (0, 1))
        line.instrs = [unread(line.text, (0, 1), re.findall(r"\w+", line.text))]
        return line
    line.number = NUMBER.match(line.text)
    code = unnumbered(line)
    tokens = tokenized("" if code.lstrip().startswith(";") else code, dialect.sigils)
    tokens = with_byte_words(tokens) if dialect.typed_memory else tokens
    tokens.text = line.text
    tree = GRAMMAR.parse(tokens)
    if isinstance(tree, Failure) and tokens.kinds[tree.position : tree.position + 1] == ["IMMEDIATE"]:
        tokens = tokens.part(0, tree.position)  # `#5` starts a comment where no operand can stand
        tree = GRAMMAR.parse(tokens)
    if not tokens.kinds:
        _read_comment(line, code)
    elif isinstance(tree, Node):
        lower_line(line, tokens, tree, dialect)
    else:
        _recover(line, tokens, tree, dialect.cmm)
        _classify(line)
    return line


def _read_comment(line: Line, code: str) -> None:
    line.directive = directive_in(code)
    _classify(line)
    if not line.directive and code.strip():
        line.is_caption = line.notable = True


def unnumbered(line: Line) -> str:
    """Its text with the number blanked, so that the labels on both sides of that are read together."""
    text, number = line.text, line.number
    if not number:
        return text
    start = number.end("head") if ":" in number["head"] else 0
    return text[:start] + " " * (number.end() - start) + text[number.end() :]


def _classify(line: Line) -> None:
    kinds = {instr.kind for instr in line.instrs}
    named = any(instr.name or instr.kind is Kind.LABEL for instr in line.instrs if instr.kind is not Kind.PARAM)
    line.notable = bool(named or line.header or line.begins or line.footer or line.directive)
    names_only_labels = not named or all(each.kind is Kind.LABEL and each.range for each in line.instrs if each.name)
    line.plain = names_only_labels and not (line.mistake or line.doubt or Kind.PARAM in kinds)
    if kinds & JUMPS:
        line.jumps_to_number = any(target and target.isdecimal() for target in line.instrs[-1].targets)


def lower_line(line: Line, tokens: Tokens, tree: Node, dialect: Dialect) -> None:
    line.tokens, line.tree = tokens, tree
    statements = (ByteStatements if dialect.typed_memory else Statements)(tokens, dialect.bits, dialect.typed_values)
    for node in tree.nodes:
        if node.kind == "header":
            line.header = _header(tokens, node, dialect.cmm)
        elif node.kind == "begin":
            line.begins = node
        elif node.kind == "footer":
            line.footer = node
        else:
            _lower_statement(line, statements, node)
    line.non_integers, line.habits = statements.non_integers, statements.habits
    _classify(line)


def _lower_statement(line: Line, statements: Statements, node: Node) -> None:
    tokens, where = statements.tokens, statements.tokens.range(node)
    try:
        instrs = statements.lower(node)
        if statements.nested and (doubled := _DOUBLED_OPERATOR.search(line.text, *where)):
            raise Mistake(f"'{doubled[2]}' stands twice", doubled.span("first"), "syntax-error", ("Remove one", ""))
    except Mistake as error:
        statements.take_places()
        line.instrs.append(unread(line.text, where, tokens.part(node.first, node.last + 1).names))
        line.mistake = line.mistake or error.with_traceback(None)
        return
    if node.kind != "label":
        statements.habits.end = (" ;" if " ;" in line.text else ";") if tokens.words[-1] == ";" else ""
    if statements.nested:
        line.is_nested = True
        line.doubt = line.doubt or _may_stop_early(tokens, node)
    line.instrs += instrs


def _may_stop_early(tokens: Tokens, statement: Node) -> str:
    """TAC computes both sides of `&&`, and C may not. That shows only if the right side calls or divides."""
    for node in walk(statement):
        if node.kind == "binary" and (word := tokens.words[node.leaves[0]]).lower() in ("&&", "||", "and", "or"):
            for inner in walk(node.nodes[1]):
                if inner.kind == "apply" or any(tokens.words[leaf] in ("/", "%", "mod") for leaf in inner.leaves):
                    return f"nothing shows whether the right side of {word} is always computed"
    return ""


def parameters_in(tokens: Tokens, node: Node) -> Parameters | None:
    positions = node.nodes[0].leaves[1:-1:2] if node.nodes else None
    return None if positions is None else tuple((tokens.words[at], tokens.range(at)) for at in positions)


def _header(tokens: Tokens, node: Node, is_cmm: bool) -> Header:
    params = parameters_in(tokens, node)
    cmm = is_cmm and tokens.words[0] == "FUNCTION" and params is None
    return Header(tokens.words[1], tokens.range(1), params, cmm, scoped=cmm or params is not None)


def _recover(line: Line, tokens: Tokens, failure: Failure, is_cmm: bool) -> None:
    """Keep the labels in front, and a function's name, so that the mistake costs this line alone."""
    words, start = tokens.words, 0
    while words[start + 1 : start + 2] == [":"] and words[start].isidentifier() and start + 2 < len(words):
        where = tokens.starts[start], tokens.ends[start + 1]
        label = Instr(Kind.LABEL, name=words[start], text=line.text, range=where, name_range=tokens.range(start))
        line.instrs.append(label)
        start += 2
    if words[0].lower() in _HEADER_WORDS and tokens.kinds[1:2] == ["NAME"]:
        line.header = Header(words[1], tokens.range(1), (), is_cmm and words[0] == "FUNCTION", scoped=True)
    names = [word for word in words[start:] if word.isidentifier() or not word.isascii()]
    line.instrs.append(unread(line.text, (tokens.starts[start], tokens.ends[-1]), names))
    strict = GRAMMAR.parse_exactly(tuple(tokens.kinds))
    if isinstance(strict, Failure) and tokens.word_at(strict.position).lower() in _NEVER_MEANT_AS_NAMES:
        failure = strict
    line.mistake = explain(GRAMMAR, tokens, failure)
    is_stray = failure.position < len(words) and tokens.kinds[failure.position] == "STRAY"
    if is_stray and not words[failure.position].isascii():
        symbol = words[failure.position]
        message = f"'{symbol}' (U+{ord(symbol[0]):04X}) is not an operator, and cannot be part of a name"
        line.mistake = Mistake(message, tokens.range(failure.position))
    line.non_integers = True  # it may be the line that brings floats in
