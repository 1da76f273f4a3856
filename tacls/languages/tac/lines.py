"""Reads one line. The result depends on nothing else, so equal lines share it."""

import re
from typing import NamedTuple

from tacls.ir.edits import New
from tacls.ir.instructions import Instr, Kind, Range
from tacls.languages.explaining import explain
from tacls.languages.grammar import Failure, Grammar, Mistake, Node, Tokens
from tacls.languages.lexical import Directive, directive_in, plain
from tacls.languages.linking import unread
from tacls.languages.tac.splitting import split
from tacls.languages.tac.statements import Statements
from tacls.support import limits

GRAMMAR = Grammar("tac", soft_keywords=True)

# Before the number may stand a block column, or labels.
NUMBER = re.compile(
    r"(?P<head>\s*(?:B\d+\s+(?=[(\d])|(?:[^\W\d]\w*\s*:\s*)*))"
    r"(?P<open>[(\[]\s*)?(?P<digits>[0-9]{1,9})(?P<close>(?(open)\s*[)\]][:.]?|(?:\s*[):]|\.(?!\d)|(?=[\s(]|$))))(?P<gap>\s*)"
)
_BANNER = re.compile(
    r"\s*(?:[-=*_~+─━═]{3,}|[-=*_~+─━═]{2}.*[-=*_~+─━═]{2}|\.(?:code|text|data)"
    r"|[a-z ]{0,40}(?:(?:three|3)[- ]address|intermediate) code[a-z() ]{0,40}:?)\s*",
    re.IGNORECASE | re.ASCII,
)
_HEADER_WORDS = ("func", "function", "begin_func", "func_begin")
_NEVER_MEANT_AS_NAMES = ("goto", "if", "else", "return")

Parameters = tuple[tuple[str, Range], ...]


class Header(NamedTuple):
    name: str
    name_range: Range
    params: Parameters | None  # None if the notation has no parameter list
    cmm: bool = False
    params_line: int = 0  # counted from the name's line


class Line:
    __slots__ = (
        "begins", "directive", "footer", "habits", "header", "instrs", "mistake", "non_integers", "notable",
        "number", "plain", "split", "text", "tokens", "tree",
    )  # fmt: skip

    def __init__(self, text: str) -> None:
        self.text = text
        self.number: re.Match[str] | None = None
        self.instrs: list[Instr] = []
        self.header: Header | None = None
        self.begins: Node | None = None  # `BeginFunc`: the label before it names a function
        self.footer: Node | None = None
        self.directive: Directive | None = None
        self.mistake: Mistake | None = None
        self.split: list[New] = []
        self.tokens: Tokens | None = None
        self.tree: Node | None = None
        self.non_integers = False
        self.habits: dict[str, str] = {}  # how it spells things, so that a fix can do likewise
        self.notable = False  # finding the functions has to look at it
        self.plain = False  # its instructions go into any function as they are


def read_line(text: str, bits: int, bril_style: bool) -> Line:
    line = Line(plain(text))
    if len(text) > limits.LINE_CHARACTERS:
        line.mistake = Mistake(f"This line is longer than the limit of {limits.LINE_CHARACTERS:,} characters", (0, 1))
        line.instrs = [unread(line.text, (0, 1), re.findall(r"\w+", line.text))]
    else:
        _read(line, bits, bril_style)
    kinds = {instr.kind for instr in line.instrs}
    named = any(instr.name or instr.kind is Kind.LABEL for instr in line.instrs if instr.kind is not Kind.PARAM)
    line.notable = bool(named or line.header or line.begins or line.footer or line.directive)
    line.plain = not (line.number or line.mistake or Kind.PARAM in kinds) and (
        not named or all(instr.kind is Kind.LABEL and instr.range for instr in line.instrs if instr.name)
    )
    return line


def _read(line: Line, bits: int, bril_style: bool) -> None:
    text = line.text
    line.number = number = NUMBER.match(text)
    if number:  # blank it, so that the labels on both sides of it are read together
        start = number.end("head") if ":" in number["head"] else 0
        text = text[:start] + " " * (number.end() - start) + text[number.end() :]
    tokens = GRAMMAR.tokenize("" if text.lstrip().startswith(";") else text)
    tokens.text = line.text
    tree = GRAMMAR.parse(tokens)
    if isinstance(tree, Failure) and tokens.kinds[tree.position : tree.position + 1] == ["IMMEDIATE"]:
        tokens = tokens.part(0, tree.position)  # `#5` starts a comment where no operand can stand
        tree = GRAMMAR.parse(tokens)
    if not tokens.kinds:
        line.directive = directive_in(text)
    elif isinstance(tree, Node):
        line.tokens, line.tree = tokens, tree
        _lower(line, Statements(tokens, bits, bril_style), tree)
    elif not _BANNER.fullmatch(line.text):
        _recover(line, tokens, tree)


def _lower(line: Line, statements: Statements, tree: Node) -> None:
    tokens = statements.tokens
    for node in tree.nodes:
        if node.kind == "header":
            line.header = _header(tokens, node)
        elif node.kind == "begin":
            line.begins = node
        elif node.kind == "footer":
            line.footer = node
        else:
            _lower_statement(line, statements, node)
    line.non_integers, line.habits = statements.non_integers, statements.habits


def _lower_statement(line: Line, statements: Statements, node: Node) -> None:
    tokens, where = statements.tokens, statements.tokens.range(node)
    try:
        instrs = statements.lower(node)
    except Mistake as error:
        statements.take_places()
        line.instrs.append(unread(line.text, where, tokens.part(node.first, node.last + 1).names))
        line.mistake = line.mistake or error.with_traceback(None)
        return
    if node.kind != "label":
        statements.habits["form"] = "quadruple" if node.kind == "quadruple" else "statement"
        statements.habits["end"] = (" ;" if " ;" in line.text else ";") if tokens.words[-1] == ";" else ""
    if statements.nested:
        if any(instr.range != where for instr in instrs):  # `if a + b > c return` is more than can be split
            instrs = [unread(line.text, where, tokens.part(node.first, node.last + 1).names)]
        if not line.mistake:
            line.mistake = Mistake("Three-address code takes one operator a line", where)
            line.split = split(statements, node)
    line.instrs += instrs


def parameters_in(tokens: Tokens, node: Node) -> Parameters | None:
    positions = node.nodes[0].leaves[1:-1:2] if node.nodes else None
    return None if positions is None else tuple((tokens.words[at], tokens.range(at)) for at in positions)


def _header(tokens: Tokens, node: Node) -> Header:
    params = parameters_in(tokens, node)
    cmm = tokens.words[0] == "FUNCTION" and params is None
    return Header(tokens.words[1], tokens.range(1), params, cmm)


def _recover(line: Line, tokens: Tokens, failure: Failure) -> None:
    """Keep the labels in front, and a function's name, so that the mistake costs this line alone."""
    words, start = tokens.words, 0
    while words[start + 1 : start + 2] == [":"] and words[start].isidentifier() and start + 2 < len(words):
        where = tokens.starts[start], tokens.ends[start + 1]
        line.instrs.append(
            Instr(Kind.LABEL, name=words[start], text=line.text, range=where, name_range=tokens.range(start))
        )
        start += 2
    if words[0].lower() in _HEADER_WORDS and tokens.kinds[1:2] == ["NAME"]:
        line.header = Header(words[1], tokens.range(1), (), words[0] == "FUNCTION")
    names = [word for word in words[start:] if word.isidentifier() or not word.isascii()]
    line.instrs.append(unread(line.text, (tokens.starts[start], tokens.ends[-1]), names))
    strict = GRAMMAR.parse_exactly(tuple(tokens.kinds))
    if (
        isinstance(strict, Failure)
        and "".join(words[strict.position : strict.position + 1]).lower() in _NEVER_MEANT_AS_NAMES
    ):
        failure = strict
    line.mistake = explain(GRAMMAR, tokens, failure)
    line.non_integers = True  # it may be the line that brings floats in
